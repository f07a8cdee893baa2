"""Juvenile and adult females as two differential equations (Xu et al.)."""

from functools import partial
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from api_schemas.base import Request, Result, Schema, column, parameter, refuse, row
from api_schemas.biology import RecruitmentForm
from api_schemas.quantities import yearly_rate

DENSITY = "females per 1,000 m²"
CATCH = "females per 1,000 m² a year"
XU = "Xu et al."
TABLE_1 = "Xu et al., Table 1"
MAX_COEFFICIENT = 1e9

FishingForm = Literal["linear", "hyperbolic"]

FORMS_WITHOUT_B = ("null", "linearm")
SIGMOID_FIELDS = (
    "predators",
    "half_saturation",
    "max_feeding_rate",
    "calibration_juveniles",
    "calibration_adults",
)

_coefficient = partial(parameter, source=TABLE_1, ge=0, le=MAX_COEFFICIENT)
_calibration = partial(parameter, unit=DENSITY, source=XU, ge=1, le=1e4)
_rate = partial(parameter, unit="per year", source=TABLE_1, ge=1e-3, le=100)


def _with_defaults(given: dict[str, Any], **defaults: float) -> dict[str, Any]:
    return given | {name: value for name, value in defaults.items() if given.get(name) is None}


def _refuse_unused(part: Schema, names: tuple[str, ...], form: str) -> None:
    for name in names:
        if (value := getattr(part, name)) != type(part).model_fields[name].default:
            refuse(name, value, f"left out unless form is {form}")


class Recruitment(Schema):
    """Juveniles produced in a year by adults A. `stock-recruit` fits these."""

    form: RecruitmentForm = parameter(
        "rickerm",
        'The form of the curve that gives juveniles from adults A. "null" (in quotes): α. '
        "linearm: αA. hyperm: αA/(1 + bA). hyperAm: αA²/(1 + bA²). rickerm: αA/(1 + bA²). "
        "rickerAm: αA²/(1 + bA³).",
        source="Xu et al., Table 2",
    )
    alpha: float | None = _coefficient(
        None,
        "The productivity α of the recruitment curve. For rickerm it is 30.62 a year by default; "
        "the other forms have no default.",
    )
    b: float | None = _coefficient(
        None,
        "The density dependence b of the recruitment curve. For rickerm it is 0.01256 by default; "
        "the other forms have no default, and null and linearm do not use it.",
    )

    @model_validator(mode="before")
    @classmethod
    def _ricker_has_defaults(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        if (form := given.get("form", "rickerm")) is None:  # as YAML reads a bare null
            refuse("form", None, 'the name of a form; constant recruitment is "null", in quotes')
        return _with_defaults(given, alpha=30.62, b=0.01256) if form == "rickerm" else given

    @model_validator(mode="after")
    def _other_forms_have_none(self) -> Self:
        allowed = f"given for {self.form}, as only rickerm has a default; stock-recruit fits it"
        if self.alpha is None:
            refuse("alpha", None, allowed)
        if self.b is None and self.form not in FORMS_WITHOUT_B:
            refuse("b", None, allowed)
        return self


class Predation(Schema):
    """Juveniles J lost to predators and to cannibal adults A."""

    form: Literal["linear", "sigmoid"] = parameter(
        "linear",
        "The form of the loss of juveniles J to predators p and cannibal adults A. linear: lJ. "
        "sigmoid: (p + A)·k·J²/(x² + J²).",
        source=XU,
    )
    rate: float = yearly_rate(
        1.5,
        "The death rate of juveniles under linear predation, l. The sigmoid form is calibrated to "
        "it.",
        source=XU,
        le=100,
    )
    predators: float = parameter(
        27.92,
        "The density of predators, p, in the sigmoid form of predation.",
        unit="per 1,000 m²",
        source=XU,
        ge=0,
        le=1e6,
    )
    half_saturation: float = parameter(
        74,
        "The density of juveniles, x, at which sigmoid predators feed at half their maximum rate.",
        unit=DENSITY,
        source="Xu et al.: the middle of their range, 30-118",
        ge=1e-3,
        le=1e4,
    )
    max_feeding_rate: float | None = yearly_rate(
        None,
        "The maximum feeding rate k of a predator, in the sigmoid form. By default it is "
        "calibrated, whatever `predators` is, so that juveniles die at `rate` at the calibration "
        "densities with as many predators as adults.",
        source=XU,
        le=1e10,
    )
    calibration_juveniles: float = _calibration(
        30.587,
        "The density of juveniles at which the maximum feeding rate is calibrated. The default is "
        "the equilibrium of the default linear model.",
    )
    calibration_adults: float = _calibration(
        27.923,
        "The density of adults at which the maximum feeding rate is calibrated. The default is "
        "the equilibrium of the default linear model.",
    )

    @model_validator(mode="after")
    def _fits_its_form(self) -> Self:
        if self.form == "linear":
            _refuse_unused(self, SIGMOID_FIELDS, "sigmoid")
        return self


class Fishing(Schema):
    """Adults A caught in a year."""

    form: FishingForm = parameter(
        "linear",
        "The form of the yearly catch from adults A. linear: fA. hyperbolic: fA/(s + A).",
        source=XU,
    )
    rate: float | None = parameter(
        None,
        "The fishing rate f. Linear: the fishing mortality, by default 0.294 a year. "
        f"Hyperbolic: the most that can be caught, by default 37.097 {CATCH}.",
        source=TABLE_1,
        ge=0,
        le=1e6,
    )
    half_saturation: float | None = parameter(
        None,
        "The density of adults, s, at which the hyperbolic catch is half its maximum: by default "
        "69.13. The linear form has none.",
        unit=DENSITY,
        source=TABLE_1,
        ge=1e-3,
        le=1e6,
    )

    @model_validator(mode="before")
    @classmethod
    def _defaults_follow_form(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        if given.get("form") == "hyperbolic":
            return _with_defaults(given, rate=37.097, half_saturation=69.13)
        return _with_defaults(given, rate=0.294)

    @model_validator(mode="after")
    def _fits_its_form(self) -> Self:
        if self.form == "linear":
            _refuse_unused(self, ("half_saturation",), "hyperbolic")
        return self


class RateChange(Schema):
    year: int = parameter(
        ..., "The year from whose start the new fishing rate holds.", ge=0, le=4000
    )
    rate: float = parameter(
        ..., "The new fishing rate, in the unit of `fishing.rate`.", ge=0, le=1e6
    )


class ChangingFishing(Fishing):
    """Adults A caught in a year, at a rate that may change."""

    changes: list[RateChange] = parameter(
        [],
        "Later changes of the fishing rate, in order of year. They affect the trajectory, and not "
        "the equilibria.",
        max_length=200,
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for index, (before, after) in enumerate(pairwise(self.changes), start=1):
            if after.year <= before.year:
                refuse(f"changes[{index}].year", after.year, f"after {before.year}")
        return self


class StagesRequest(Request):
    """What `stage-dynamics` and `stage-sweep` share."""

    recruitment: Recruitment = parameter(
        Recruitment.model_validate({}),
        "The production of juveniles as a function of adult density, R(A).",
    )
    predation: Predation = parameter(
        Predation(), "The loss of juveniles to predators and cannibal adults, P(A, J)."
    )
    fishing: Fishing = parameter(
        Fishing.model_validate({}), "The catch of adults as a function of their density, F(A)."
    )
    maturation_rate: float = _rate(
        1.09,
        "The rate at which juveniles become adults, β. At the default they mature in 11 months.",
    )
    natural_mortality: float = _rate(0.9, "Instantaneous natural mortality of adults, m.")
    bay_area_km2: float = parameter(
        9812,
        "The area of the Bay, which turns densities into millions of crabs.",
        unit="km²",
        source=XU,
        ge=1,
        le=1e7,
    )


class StageDynamicsRequest(StagesRequest):
    fishing: ChangingFishing = parameter(
        ChangingFishing.model_validate({}),
        "The catch of adults as a function of their density, F(A).",
    )
    initial_juveniles: float = parameter(
        23.6,
        "The density of juvenile females at the start of the trajectory.",
        unit=DENSITY,
        source="half the 1990 survey's count",
        ge=0,
        le=1e6,
    )
    initial_adults: float = parameter(
        11.9,
        "The density of adult females at the start of the trajectory.",
        unit=DENSITY,
        source="the 1990 survey",
        ge=0,
        le=1e6,
    )
    start_year: int = parameter(
        0, "The year in which the trajectory starts, such as 1990.", ge=0, le=3000
    )
    years: int = parameter(50, "How long the trajectory runs.", unit="years", ge=1, le=1000)
    rows_per_year: int = parameter(
        12, "The number of points in each year at which the trajectory is reported.", ge=1, le=366
    )

    @model_validator(mode="after")
    def _changes_fall_in_the_run(self) -> Self:
        first, last = self.start_year, self.start_year + self.years - 1
        for index, change in enumerate(self.fishing.changes):
            if not first <= change.year <= last:
                allowed = f"from {first} to {last}, as set by start_year and years"
                refuse(f"fishing.changes[{index}].year", change.year, allowed)
        return self


Juveniles = Annotated[float, column("The density of juvenile females.", unit=DENSITY)]
Adults = Annotated[float, column("The density of adult females.", unit=DENSITY)]
Catch = Annotated[float, column("The rate at which adults are caught.", unit=CATCH)]
JuvenilesMillions = Annotated[float, column("Juvenile females in the Bay.", unit="millions")]
AdultsMillions = Annotated[float, column("Adult females in the Bay.", unit="millions")]
CatchMillions = Annotated[
    float, column("The yearly catch of adult females in the whole Bay.", unit="millions a year")
]


@row
class TrajectoryPoint:
    year: float = column("The time along the trajectory, as a year and its fraction.", unit="years")
    fishing_rate: float = column("The `fishing.rate` in force at this time.")
    juveniles: Juveniles
    adults: Adults
    catch: Catch
    juveniles_millions: JuvenilesMillions
    adults_millions: AdultsMillions
    catch_millions: CatchMillions


@row
class State:
    juveniles: Juveniles
    adults: Adults
    catch: Catch
    juveniles_millions: JuvenilesMillions
    adults_millions: AdultsMillions
    catch_millions: CatchMillions


@row
class Equilibrium(State):
    stable: bool = column(
        "Whether the stock returns to this equilibrium after a small disturbance."
    )
    eigenvalue_1: float = column(
        "The larger real part of the two eigenvalues at the equilibrium, which is stable if this "
        "is negative.",
        unit="per year",
    )
    eigenvalue_2: float = column(
        "The smaller real part of the two eigenvalues at the equilibrium.", unit="per year"
    )
    eigenvalue_imaginary: float = column(
        "The size of the imaginary part of the eigenvalues. Above 0, the stock oscillates near "
        "the equilibrium.",
        unit="per year",
    )


@row
class YieldPoint(State):
    fishing_rate: float = column("The `fishing.rate` that makes this state an equilibrium.")


class StageDynamicsResult(Result):
    critical_fishing_rate: float | None = column(
        "The `fishing.rate` above which there is no positive equilibrium. Null if no rate is high "
        "enough, or if the stock dies out unfished."
    )
    largest_yield: float | None = column(
        "The largest catch at equilibrium. Null if it has no maximum.", unit=CATCH
    )
    largest_yield_millions: float | None = column(
        "The largest yearly catch at equilibrium, for the whole Bay.", unit="millions a year"
    )
    largest_yield_fishing_rate: float | None = column(
        "The `fishing.rate` that gives the largest catch at equilibrium."
    )
    largest_yield_adults: float | None = column(
        "The density of adults at the equilibrium with the largest catch.", unit=DENSITY
    )
    max_feeding_rate: float | None = column(
        "The maximum feeding rate k that was used; null unless predation is sigmoid.",
        unit="per year",
    )
    equilibria: list[Equilibrium] = column("Every equilibrium at `fishing.rate`, smallest first.")
    trajectory: list[TrajectoryPoint] = column("The stock through time.")
    yield_curve: list[YieldPoint] = column("The catch that each density of adults can sustain.")
