"""Hester's (1983) May and August cohorts."""

from math import log
from typing import Annotated, Literal

from pydantic import Field, field_validator

from api_schemas.base import Request, Result, Schema, column, parameter, row

MAX_YEARS = 1000
SPAWNING_AGE_MONTHS = 24
SECOND_SPAWNING_AGE_MONTHS = 27  # May crabs spawn again in August

_HESTER = "Hester 1983, chapter 3"
_UNROUNDED = "Hester 1983, Table 1, derived again without rounding"


class Sine(Schema):
    """Each hatch is multiplied by 1 + amplitude × sin(2π × year / period)."""

    form: Literal["sine"] = parameter(
        ..., "`sine` forces the hatch with a sine wave, which stands for a simulated wind."
    )
    period_years: float = parameter(
        4,
        "The period of the sine wave, Hester's T.",
        unit="years",
        source="Hester 1983, equation 31",
        ge=2,
        le=10_000,
    )
    amplitude: float = parameter(
        0.5,
        "The largest share of a hatch that the sine wave adds or takes away.",
        source="Hester 1983, equation 31",
        ge=0,
        le=1,
    )


class Series(Schema):
    """Each hatch is multiplied by 1 + (W − mean) / 4σ, where W is that year's value."""

    form: Literal["series", "fourier"] = parameter(
        ...,
        "How the forcing goes on after the last of `values`: `series` stops forcing, and "
        "`fourier` continues as the values' Fourier series.",
    )
    values: list[Annotated[float, Field(ge=-1e12, le=1e12)] | None] = parameter(
        ...,
        "The wind index for each year from year 1, in any unit. A year that is null is taken as "
        "average.",
        min_length=1,
        max_length=MAX_YEARS,
    )
    standard_deviations: float = parameter(
        4,
        "The number of standard deviations above the mean at which a year's index doubles the "
        "hatch.",
        source="Hester 1983, equations 36 and 37",
        ge=0.01,
        le=1000,
    )
    harmonics: int | None = parameter(
        None,
        "The number of the longest Fourier waves to keep. With all of them, `fourier` repeats the "
        "values exactly.",
        ge=1,
        le=MAX_YEARS,
    )


class Forcing(Schema):
    """What the wind does to each hatch. A result of `wind-index` holds one, ready to paste."""

    may: Annotated[Sine | Series, Field(discriminator="form")] | None = parameter(
        None, "The effect of the wind on each May hatch. Left out, there is none."
    )
    august: Annotated[Sine | Series, Field(discriminator="form")] | None = parameter(
        None, "The effect of the wind on each August hatch. Left out, there is none."
    )

    @field_validator("may", "august", mode="before")
    @classmethod
    def _form_follows_from_the_fields(cls, given: object) -> object:
        if isinstance(given, dict):
            return {"form": "series" if "values" in given else "sine", **given}
        return given


def _rate(description: str) -> object:
    return parameter(..., description, unit="per month", source=_UNROUNDED, ge=0, le=10)


JuvenileRate = Annotated[float, _rate("Instantaneous mortality from egg to maturity, Hester's M.")]
RateBefore = Annotated[
    float,
    _rate("Total mortality, fishing included, from maturity to first spawning: Hester's Z′₁."),
]
RateAfter = Annotated[
    float, _rate("Total mortality, fishing included, after first spawning: Hester's Z′₂.")
]
MaturityAge = Annotated[
    int,
    parameter(
        ...,
        "The age of mating and of entering the fishery.",
        unit="months",
        source=_HESTER,
        ge=1,
        le=SPAWNING_AGE_MONTHS,
    ),
]
LastAge = Annotated[
    int,
    parameter(
        ...,
        "The age at which the last crabs of a hatch die.",
        unit="months",
        source=_HESTER,
        ge=SECOND_SPAWNING_AGE_MONTHS,
        le=120,
    ),
]


class Cohort(Schema):
    first_spawners: float = parameter(
        1e7,
        "The number of females that spawn in the cohort's month in each of years 1 and 2, to "
        "found it.",
        unit="crabs",
        source="Our assumption: Hester prints none",
        ge=0,
        le=1e15,
    )
    maturity_age_months: MaturityAge
    last_age_months: LastAge
    juvenile_mortality: JuvenileRate
    mortality_before_spawning: RateBefore
    mortality_after_spawning: RateAfter


# Exact replacement. One egg in a million matures, so a spawner leaves 1.35 recruits, and one
# spawner in a thousand lives to the last age. Rounded to four places, these rates drift.
class MayCohort(Cohort):
    """Crabs hatched at the end of May. They spawn in May and again in August."""

    maturity_age_months: MaturityAge = 15
    last_age_months: LastAge = 33
    juvenile_mortality: JuvenileRate = log(1e6) / 15
    mortality_before_spawning: RateBefore = log(1.35) / 9
    mortality_after_spawning: RateAfter = log(1000) / 9


class AugustCohort(Cohort):
    """Crabs hatched at the end of August. They spawn once, in August."""

    maturity_age_months: MaturityAge = 21
    last_age_months: LastAge = 39
    juvenile_mortality: JuvenileRate = log(1e6) / 21
    # May crabs are a tenth of August's spawners, so its own recruits need supply only 0.9.
    mortality_before_spawning: RateBefore = log(1.35 / 0.9) / 3
    mortality_after_spawning: RateAfter = log(1000) / 15


class CohortsRequest(Request):
    years: int = parameter(
        100,
        "The number of years to simulate. The first hatch is in year 1.",
        unit="years",
        ge=1,
        le=MAX_YEARS,
    )
    may: MayCohort = parameter(
        MayCohort(), "The ages and mortality rates of the cohort that hatches in May."
    )
    august: AugustCohort = parameter(
        AugustCohort(), "The ages and mortality rates of the cohort that hatches in August."
    )
    adult_mortality: float | None = parameter(
        None,
        "One total mortality rate Z′, fishing included, for both cohorts at all adult ages. It "
        "replaces the cohorts' own adult rates.",
        unit="per month",
        ge=0,
        le=10,
    )
    fishing_share: float = parameter(
        0.95,
        "The share of adult deaths that are due to fishing, F / Z′.",
        source=_HESTER,
        ge=0,
        le=1,
    )
    eggs_per_spawning: float = parameter(
        1.35e6,
        "The eggs that a female produces at each spawning, Hester's α.",
        unit="eggs",
        source=_HESTER,
        ge=0,
        le=1e8,
    )
    die_after_spawning: bool = parameter(
        False,
        "Whether crabs die after their last spawning, May crabs at 27 months and August crabs at "
        "24. This is Hester's Case II.",
    )
    catch_equation: Literal["baranov", "listing"] = parameter(
        "baranov",
        "How each month's catch is computed. `baranov` is the equation in Hester's text. "
        "`listing` is her program, which applies it to the crabs left at the month's end, and "
        "gives her published figures.",
    )
    august_spawners_include_may: bool | None = parameter(
        None,
        "Whether `august.first_spawners` counts the May crabs that spawn again, as in her text "
        "(equation 15B), or they are added to it, as in her program. By default, true with "
        "`baranov` and false with `listing`.",
    )
    smallest_number: float = parameter(
        0,
        "The number of crabs below which a hatch's adults, or its catch in a month, are set to 0. "
        "Hester's program uses 1.",
        unit="crabs",
        ge=0,
        le=1e9,
    )
    forcing: Forcing = parameter(Forcing(), "What the wind does to each hatch.")


@row
class CohortYear:
    year: int = column("The year of the run, where the first hatch is in year 1.")
    may_catch: float | None = column("Catch of crabs hatched in May.", unit="crabs")
    august_catch: float | None = column("Catch of crabs hatched in August.", unit="crabs")
    total_catch: float | None = column(
        "Catch of the May and August cohorts together.", unit="crabs"
    )
    may_spawners: float | None = column("Females that spawn in May.", unit="crabs")
    august_spawners: float | None = column(
        "Females of both cohorts that spawn in August.", unit="crabs"
    )
    may_forcing: float = column("The factor by which the wind multiplied this year's May hatch.")
    august_forcing: float = column(
        "The factor by which the wind multiplied this year's August hatch."
    )


@row
class CohortMonth:
    year: int = column("The year of the run, where the first hatch is in year 1.")
    month: int = column("The month of the year, where January is 1.")
    may_abundance: float | None = column(
        "Adults of the May cohort alive at the month's end.", unit="crabs"
    )
    august_abundance: float | None = column(
        "Adults of the August cohort alive at the month's end.", unit="crabs"
    )
    abundance: float | None = column(
        "Adults of both cohorts alive at the month's end.", unit="crabs"
    )
    mean_age_months: float | None = column(
        "Mean age of the adults alive at the month's end.", unit="months"
    )
    may_catch: float | None = column("Catch of crabs hatched in May.", unit="crabs")
    august_catch: float | None = column("Catch of crabs hatched in August.", unit="crabs")


@row
class CohortSummary:
    cohort: str = column("The cohort, named for its month of hatching: may or august.")
    survival_to_maturity: float = column(
        "The share of the cohort's eggs that survive to maturity.", unit="fraction"
    )
    replacement: float = column(
        "Spawners of this cohort that each spawning leaves two years later, without forcing."
    )
    last_catch_year: int | None = column("The last year with a catch of at least one crab.")


class CohortsResult(Result):
    may_share: float | None = column(
        "The share of the last year's catch that hatched in May.", unit="fraction"
    )
    cohorts: list[CohortSummary] = column("Whether each cohort replaces itself.")
    annual: list[CohortYear] = column("Catch, spawners and forcing, by calendar year.")
    monthly: list[CohortMonth] = column("Adults, their mean age and their catch, by month.")
