"""The four crabs of Bryant (1991), chapter 5. The numbers in `source` are his equations."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from api_schemas.base import Schema, parameter, refuse

MOST_INSTARS = 100


def _his(
    description: str, unit: str | None, where: str, ge: float, le: float, default: Any = ...
) -> Any:
    """With no default, each species gives its own."""
    return parameter(default, description, unit=unit, source=f"Bryant 1991, {where}", ge=ge, le=le)


FirstSize = Annotated[
    float, _his("Carapace size in the first instar, L₁.", "mm", "section 5.2", 0.01, 100)
]
GrowthIntercept = Annotated[
    float,
    _his(
        "The intercept α of size after a molt, L′ = α + βL, where L is the size before it.",
        "mm",
        "equations 11, 18",
        0,
        100,
    ),
]
GrowthSlope = Annotated[
    float,
    _his(
        "The slope β of size after a molt, L′ = α + βL, where L is the size before it.",
        None,
        "equations 11, 18",
        1,
        3,
    ),
]
LastIntercept = Annotated[
    float,
    _his(
        "The intercept α of size after the last molt, L′ = α + βL, where L is the size before it.",
        "mm",
        "equation 20",
        0,
        100,
    ),
]
LastSlope = Annotated[
    float,
    _his(
        "The slope β of size after the last molt, L′ = α + βL, where L is the size before it.",
        None,
        "equation 20",
        1,
        3,
    ),
]
_INTERMOLT = "equations 2, 13, 21"
IntermoltBase = Annotated[
    float,
    _his(
        "The intercept of the intermolt period: its length before the terms in size and "
        "temperature.",
        "days",
        _INTERMOLT,
        0,
        3650,
    ),
]
IntermoltPerMm = Annotated[
    float,
    _his(
        "The days that each mm of carapace size adds to the intermolt period.",
        "days/mm",
        _INTERMOLT,
        0,
        100,
    ),
]
IntermoltPerDegree = Annotated[
    float,
    _his(
        "The days by which each degree of sea temperature shortens the intermolt period.",
        "days/°C",
        _INTERMOLT,
        0,
        100,
    ),
]
Incubation = Annotated[
    float, _his("The time taken to incubate one batch of eggs.", "days", "section 5.2", 1, 3650)
]
EggsPerVolume = Annotated[
    float,
    _his(
        "The coefficient f in a batch's eggs, fL³, where L is carapace size. Spider crabs "
        "subtract an offset from this.",
        "eggs/mm³",
        "equations 6, 26",
        0,
        1000,
    ),
]
EggsOffset = Annotated[
    float,
    _his(
        "The offset g in a batch's eggs, fL³ − g, where L is carapace size.",
        "eggs",
        "equation 26",
        0,
        1e7,
    ),
]
StartDay = Annotated[
    float, _his("The day of the year on which instar 1 starts.", "days", "section 5.2.3", 0, 366)
]
LayingDelay = Annotated[
    float,
    _his(
        "The time from the last molt to the laying of the first batch of eggs.",
        "days",
        "section 5.2.3",
        0,
        3650,
    ),
]
LastMature = Annotated[
    int,
    _his(
        "The latest instar of maturity, Bryant's p, that the search tries.",
        None,
        "section 5.3",
        2,
        MOST_INSTARS,
    ),
]


class Species(Schema):
    first_size_mm: FirstSize
    intermolt_base_days: IntermoltBase
    intermolt_days_per_mm: IntermoltPerMm
    eggs_per_mm3: EggsPerVolume


class MoltingAdult(Species):
    """A crab that goes on molting after it matures."""

    incubation_days: Incubation
    last_penultimate_instar: int = _his(
        "The latest instar to end in the last molt, Bryant's n, that the search tries.",
        None,
        "appendix 3",
        1,
        MOST_INSTARS,
        default=50,
    )


class CarcinusMaenas(MoltingAdult):
    """It lays in several instars, then stops molting for good."""

    first_size_mm: FirstSize = 2
    intermolt_base_days: IntermoltBase = 12
    intermolt_days_per_mm: IntermoltPerMm = 0.75
    eggs_per_mm3: EggsPerVolume = 1
    incubation_days: Incubation = 30
    growth_per_molt: float = _his(
        "Proportional growth of the smallest crabs at a molt: μ in L′ = L(1 + μ exp(−L/λ)), "
        "where L is the size before it.",
        "fraction",
        "equation 1",
        0,
        2,
        default=0.5,
    )
    growth_scale_mm: float = _his(
        "The size over which growth at a molt falls by a factor of e: λ in L′ = L(1 + μ "
        "exp(−L/λ)).",
        "mm",
        "equation 1",
        1,
        10_000,
        default=91,
    )
    terminal_batches: int = _his(
        "The number of batches of eggs laid after the last molt.",
        None,
        "equation 3",
        3,
        50,
        default=6,
    )


class CancerPagurus(MoltingAdult):
    """It never stops molting, so its last instar is like any other."""

    first_size_mm: float = parameter(
        2.69,
        "Carapace width in the first instar, L₁.",
        unit="mm",
        source="Not printed by Bryant 1991: this gives his 99.1 mm at instar 19",
        ge=0.01,
        le=100,
    )
    intermolt_base_days: IntermoltBase = 0
    intermolt_days_per_mm: IntermoltPerMm = 3.43
    eggs_per_mm3: EggsPerVolume = 1
    incubation_days: Incubation = 365
    growth_intercept_mm: GrowthIntercept = 0.445
    growth_slope: GrowthSlope = 1.18


class SeaTemperature(Schema):
    """T = ε − γ cos(η(t − δ)). The defaults are for the sea bed off Port Erin, Isle of Man."""

    mean_c: float = _his(
        "The yearly mean of sea temperature, ε.", "°C", "equation 15", 1, 40, default=10.2
    )
    amplitude_c: float = _his(
        "The amplitude of the yearly cycle of sea temperature, γ: half its range.",
        "°C",
        "equation 15",
        0,
        20,
        default=3.2,
    )
    coldest_day: float = _his(
        "The day of the year on which the sea is coldest, δ.",
        "days",
        "equation 15",
        0,
        366,
        default=78,
    )
    radians_per_day: float = _his(
        "The angular frequency of the yearly cycle of sea temperature, η. Bryant's text has "
        "2π/365.",
        "per day",
        "appendix 5",
        0.015,
        0.02,
        default=0.0172,
    )
    year_days: float = _his(
        "The length of a year. Bryant's text has 365, and his program 365.25.",
        "days",
        "appendix 5",
        360,
        370,
        default=365.25,
    )

    @model_validator(mode="after")
    def _stays_above_zero(self) -> Self:
        # Larval life and incubation are negative powers of the temperature.
        if self.mean_c - self.amplitude_c < 0.5:
            allowed = f"at most {self.mean_c - 0.5:g}, to keep the coldest day at 0.5 °C or more"
            refuse("amplitude_c", self.amplitude_c, allowed)
        return self


class SpiderCrab(Species):
    """A crab that matures at its last molt, and grows faster in warm water."""

    intermolt_days_per_c: IntermoltPerDegree
    growth_intercept_mm: GrowthIntercept
    growth_slope: GrowthSlope
    last_molt_intercept_mm: LastIntercept
    last_molt_slope: LastSlope
    eggs_offset: EggsOffset
    start_day: StartDay
    laying_delay_days: LayingDelay
    last_mature_instar: LastMature
    survival_cutoff: float = _his(
        "The share of settlers still alive at which the model stops counting batches of eggs.",
        "fraction",
        "appendix 5",
        1e-30,
        1,
        default=1e-4,
    )
    most_batches: int = parameter(
        1000, "The most batches of eggs that the model counts for one female.", ge=1, le=1000
    )
    temperature: SeaTemperature = parameter(
        SeaTemperature(), "The yearly cycle of sea temperature."
    )

    @model_validator(mode="after")
    def _every_instar_takes_time(self) -> Self:
        warmest = self.temperature.mean_c + self.temperature.amplitude_c
        least = (
            1
            + self.intermolt_days_per_c * warmest
            - self.intermolt_days_per_mm * self.first_size_mm
        )
        if self.intermolt_base_days < least:
            allowed = f"at least {least:g}, so that an instar lasts a day or more at {warmest:g} °C"
            refuse("intermolt_base_days", self.intermolt_base_days, allowed)
        return self


class HyasCoarctatus(SpiderCrab):
    """It lays one batch a year. The defaults are those of his program."""

    first_size_mm: FirstSize = 2.74
    intermolt_base_days: IntermoltBase = 57.1
    intermolt_days_per_mm: IntermoltPerMm = 2.12
    intermolt_days_per_c: IntermoltPerDegree = 3.34
    growth_intercept_mm: GrowthIntercept = 0.007
    growth_slope: GrowthSlope = 1.33
    last_molt_intercept_mm: LastIntercept = 0.555
    last_molt_slope: LastSlope = 1.23
    eggs_per_mm3: EggsPerVolume = 0.217
    eggs_offset: EggsOffset = 8.01
    start_day: StartDay = 165
    laying_delay_days: LayingDelay = 0
    last_mature_instar: LastMature = 16
    incubation_days: Incubation = 365.25
    larval_scale_days: float = _his(
        "The coefficient a in the length of larval life, aT^−m, where T is sea temperature.",
        "days",
        "equation 27",
        1,
        1e6,
        default=926,
    )
    larval_exponent: float = _his(
        "The exponent m in the length of larval life, aT^−m, where T is sea temperature.",
        None,
        "equation 27",
        0,
        5,
        default=1.197,
    )
    hatching_days: list[Annotated[float, Field(ge=0, le=366)]] = parameter(
        [60.0, 90.0, 121.0],
        "The days of the year on which larvae hatch, for the table of settlement dates. They do "
        "not move `start_day`.",
        unit="days",
        source="Our reading of the March to April of Bryant 1991, section 5.2.3",
        max_length=366,
    )


class InachusDorsettensis(SpiderCrab):
    """It lays batch after batch all year, and the first is smaller."""

    first_size_mm: FirstSize = 1.61
    intermolt_base_days: IntermoltBase = 221
    intermolt_days_per_mm: IntermoltPerMm = 0
    intermolt_days_per_c: IntermoltPerDegree = 11.4
    growth_intercept_mm: GrowthIntercept = 0.08
    growth_slope: GrowthSlope = 1.27
    last_molt_intercept_mm: LastIntercept = 1.68
    last_molt_slope: LastSlope = 1.2
    eggs_per_mm3: EggsPerVolume = 0.355
    eggs_offset: EggsOffset = 790
    first_batch_eggs_per_mm3: EggsPerVolume = 0.068
    first_batch_eggs_offset: EggsOffset = 99.7
    start_day: StartDay = 1
    laying_delay_days: LayingDelay = 60
    last_mature_instar: LastMature = 20
    incubation_scale_days: float = _his(
        "The coefficient a in the incubation time, a(T − d)^−b, where T is sea temperature.",
        "days",
        "equation 29",
        1,
        1e6,
        default=25_000,
    )
    incubation_exponent: float = _his(
        "The exponent b in the incubation time, a(T − d)^−b, where T is sea temperature.",
        None,
        "equation 29",
        0,
        5,
        default=2.3,
    )
    incubation_zero_c: float = _his(
        "The temperature d in the incubation time, a(T − d)^−b, at which eggs do not develop "
        "at all.",
        "°C",
        "equation 29",
        -50,
        0,
        default=-3.5,
    )
