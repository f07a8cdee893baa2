"""The equilibria of Xu et al.'s model, along one parameter or over two."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Result, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.studies.stage_dynamics import (
    DENSITY,
    FORMS_WITHOUT_B,
    Adults,
    AdultsMillions,
    Catch,
    CatchMillions,
    Juveniles,
    JuvenilesMillions,
    StagesRequest,
)

SweptParameter = Literal[
    "fishing.rate",
    "fishing.half_saturation",
    "predation.rate",
    "predation.predators",
    "predation.half_saturation",
    "predation.max_feeding_rate",
    "recruitment.alpha",
    "recruitment.b",
    "maturation_rate",
    "natural_mortality",
]


class Axis(Schema):
    """The values that one parameter takes, in that parameter's unit."""

    start: float = parameter(0, "The first value of the swept parameter.", ge=0, le=1e10)
    stop: float = parameter(15, "The last value of the swept parameter.", ge=0, le=1e10)
    points: int = parameter(
        100, "The number of values that the swept parameter takes.", ge=2, le=2000
    )
    scale: Literal["linear", "log"] = parameter(
        "linear", "Whether the swept values are evenly spaced on a linear or a logarithmic scale."
    )
    parameter: SweptParameter = parameter(
        "fishing.rate", "The path of the request's field to sweep, such as fishing.rate."
    )

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.stop <= self.start:
            refuse("stop", self.stop, f"above start, {self.start:g}")
        if self.scale == "log" and self.start < 1e-30:
            refuse("start", self.start, "at least 1e-30 on a log scale")
        return self


class StageSweepRequest(StagesRequest):
    x: Axis = parameter(
        Axis(),
        "The parameter to sweep, and the values that it takes.",
        source="Xu et al., Figure 9(a)",
    )
    y: Axis | None = parameter(
        None, "A second parameter to sweep, which makes a grid with the first."
    )

    @model_validator(mode="after")
    def _axes_suit_the_model(self) -> Self:
        axes = {"x": self.x} | ({"y": self.y} if self.y else {})
        refuse_repeats("y.parameter", (axis.parameter for axis in axes.values()))
        for name, axis in axes.items():
            if reason := self._why_unused(axis.parameter):
                allowed = f"a parameter that has an effect, and this has none {reason}"
                refuse(f"{name}.parameter", axis.parameter, allowed)
            part, _, field = axis.parameter.rpartition(".")
            at_least, at_most = type(getattr(self, part, self)).model_fields[field].metadata
            for end, value in (("start", axis.start), ("stop", axis.stop)):
                if not at_least.ge <= value <= at_most.le:
                    allowed = f"from {at_least.ge:g} to {at_most.le:g}, like {axis.parameter}"
                    refuse(f"{name}.{end}", value, allowed)
        return self

    def _why_unused(self, swept: str) -> str | None:
        if swept == "recruitment.b" and self.recruitment.form in FORMS_WITHOUT_B:
            return f"when recruitment.form is {self.recruitment.form}"
        if swept == "fishing.half_saturation" and self.fishing.form == "linear":
            return "unless fishing.form is hyperbolic"
        if swept == "predation.rate":
            return None if self.predation.max_feeding_rate is None else "beside max_feeding_rate"
        if swept.startswith("predation.") and self.predation.form == "linear":
            return "unless predation.form is sigmoid"
        return None


@row
class Place:
    x: float = column("The value of the first swept parameter, named in x_parameter.")
    y: float | None = column(
        "The value of the second swept parameter, named in y_parameter; null if there is none."
    )


@row
class GridPoint(Place):
    positive_equilibria: int = column("The number of equilibria at which the stock is above zero.")
    stable_positive_equilibria: int = column(
        "The number of stable equilibria at which the stock is above zero."
    )
    extinction_stable: bool = column("Whether a very small stock dies out.")
    bistable: bool = column("Whether there are two stable states or more, extinction included.")


@row
class Fold(Place):
    juveniles: float = column(
        "The density of juveniles at the fold, where two equilibria meet.", unit=DENSITY
    )
    adults: float = column(
        "The density of adults at the fold, where two equilibria meet.", unit=DENSITY
    )


@row
class SweptEquilibrium(Place):
    stable: bool = column(
        "Whether the stock returns to this equilibrium after a small disturbance."
    )
    juveniles: Juveniles
    adults: Adults
    catch: Catch
    juveniles_millions: JuvenilesMillions
    adults_millions: AdultsMillions
    catch_millions: CatchMillions


class StageSweepResult(Result):
    x_parameter: str = column("The swept parameter whose values are in the columns named x.")
    y_parameter: str | None = column(
        "The swept parameter whose values are in the columns named y; null if there is none."
    )
    folds: list[Fold] = column("Where, along x, a stable and an unstable state meet and vanish.")
    extinction_boundaries: list[Place] = column("Where, along x, extinction changes stability.")
    grid: list[GridPoint] = column("The count of equilibria at each point.")
    equilibria: list[SweptEquilibrium] = column("Every equilibrium at each point.")
