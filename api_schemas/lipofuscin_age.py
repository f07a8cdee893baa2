"""Age from the lipofuscin in a crab's eyestalk (Puckett 2006, chapter 3)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Name, Schema, column, parameter, refuse, row
from api_schemas.field import (
    Columns,
    FieldData,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    high_end,
    low_end,
    named,
)
from api_schemas.size_limits import SizeLimits

MODELS = "Puckett 2006, Table 3.1"
AGES = "Puckett 2006, Table 3.2"

SizeClass = Literal["all", "non-recruit", "peeler", "hard"]


class LipofuscinColumns(Columns):
    """The same names serve `data` and `calibration`."""

    lipofuscin_index: Name = named("lipofuscin_index", "The index, in µg per mg of protein.")
    age_years: Name | None = named("age_years", "Known age. A calibration must have it.")
    width_mm: Name | None = named("width_mm", "Carapace width.")
    date: Name | None = named("date", "The day of capture. Without it, the later limits apply.")
    id: Name | None = named("id", "A name for each crab, to repeat beside its age.")
    group: Name | None = named("group", "A site or season, whose age classes are counted apart.")


class Calibration(FieldData):
    """Crabs of known age, to fit ln(index) = slope · age + intercept to.

    With no `dataset` or `rows`, the other fields describe a line that is already fitted.
    """

    slope: float = parameter(1.74, "Of the line.", unit="per year", source=MODELS, ge=0.01, le=100)
    intercept: float = parameter(-3.82, "ln(index) at age 0.", source=MODELS, ge=-50, le=50)
    r_squared: float = parameter(0.72, "Of the line.", source="Puckett 2006", ge=0.01, le=1)
    crabs: int = parameter(132, "How many it was fitted to.", source=AGES, ge=3, le=1_000_000)
    mean_age_years: float = parameter(0.625, "Theirs.", unit="years", source=AGES, ge=0, le=50)
    age_sd_years: float = parameter(0.488, "Theirs.", unit="years", source=AGES, ge=0.001, le=50)
    oldest_years: float = parameter(1.84, "Of them.", unit="years", source=AGES, gt=0, le=50)


class WidthCurve(Schema):
    """The seasonal von Bertalanffy curve, unless the calibration has widths to fit one to."""

    asymptote_mm: float = parameter(187.0, "w∞.", unit="mm", source=MODELS, ge=1, le=1000)
    k: float = parameter(1.5, "K.", unit="per year", source=MODELS, ge=0.01, le=20)
    t0: float = parameter(0.2, "t0.", unit="years", source=MODELS, ge=-5, le=5)
    c: float = parameter(0.31, "The size of the yearly swing.", source=MODELS, ge=0, le=5)
    ts: float = parameter(
        1.12, "An age of fastest growth.", unit="years", source=MODELS, ge=-5, le=5
    )
    width_cv: float = parameter(
        0.15,
        "The scatter of widths about the curve.",
        unit="fraction",
        source="assumed; Puckett 2006, Table 2.1, has 0.20 to 0.28 at release",
        ge=0,
        le=1,
    )


class LipofuscinAgeRequest(FieldRequest):
    columns: LipofuscinColumns = LipofuscinColumns()
    calibration: Calibration = Calibration()
    width_curve: WidthCurve = WidthCurve()
    class_limits_years: list[Annotated[float, Field(gt=0, le=50)]] = parameter(
        [0.5, 1.5],
        "The oldest age in each class but the last.",
        unit="years",
        source="Puckett 2006, Table 3.8",
        min_length=1,
        max_length=20,
    )
    size_limits: SizeLimits = SizeLimits()

    @model_validator(mode="after")
    def _classes_in_order(self) -> Self:
        if self.class_limits_years != sorted(set(self.class_limits_years)):
            refuse("class_limits_years", self.class_limits_years, "in rising order")
        return self


@row
class CrabAge:
    row: int = column("Its place in the request's rows or in the dataset, from 1.")
    id: str | None = column("As given.")
    group: str = column("Its group's label, or `all`.")
    lipofuscin_index: float = column("As given.", unit="µg per mg of protein")
    age_years: float = column("From the index. Its interval is `low` to `high`.", unit="years")
    low: float | None = low_end()
    high: float | None = high_end()
    age_class: str = column("Of `age_years`.")
    width_mm: float | None = column("As given.", unit="mm")
    fishery: SizeClass | None = column("The largest size limit that it meets.")
    width_age_youngest_years: float | None = column(
        "When the growth curve first has this width; null if it never does.", unit="years"
    )
    width_age_oldest_years: float | None = column("When it last has.", unit="years")
    width_age_low: float | None = low_end()
    width_age_high: float | None = high_end()


@row
class AgeClass:
    group: str = column("A group's label, or `all`.")
    fishery: SizeClass = column("The crabs that it is a share of.")
    age_class: str = column("In years.")
    crabs: int = column("In the class.")
    share: float = column("Of that group and fishery.", unit="fraction")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class AgeError:
    method: Literal["lipofuscin", "width"] = column("What the age was read from.")
    age_class: str = column("Of the known age, or `all`.")
    crabs: int = column("That the method could age.")
    estimate: float | None = column("Their mean absolute error.", unit="years")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class CalibrationPoint:
    age_years: float = column("True age.", unit="years")
    lipofuscin_index: float | None = column(
        "On the line. `low` to `high` is where one crab's should fall.", unit="µg per mg of protein"
    )
    low: float | None = low_end()
    high: float | None = high_end()


class LipofuscinAgeResult(FieldResult):
    ages: list[CrabAge] = column("Each crab's age, from its index and from its width.")
    age_classes: list[AgeClass] = column("The age classes in each fishery.")
    errors: list[AgeError] = column(
        "Both methods against the known ages in `data`, or else those in `calibration`."
    )
    parameters: list[GroupEstimate] = column("The calibration's `slope` and `intercept`.")
    calibration_line: list[CalibrationPoint] = column("The line, for drawing.")
