"""Age from the lipofuscin in a crab's eyestalk (Puckett 2006, chapter 3)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Name, Schema, column, parameter, refuse, row
from api_schemas.field.records import (
    Columns,
    FieldData,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    OfGroup,
    high_end,
    low_end,
    named,
)
from api_schemas.field.size_limits import SizeLimits, size_limits
from api_schemas.quantities import fraction

MODELS = "Puckett 2006, Table 3.1"
AGES = "Puckett 2006, Table 3.2"

SizeClass = Literal["all", "non-recruit", "peeler", "hard"]


class LipofuscinColumns(Columns):
    """The same names serve `data` and `calibration`."""

    lipofuscin_index: Name = named(
        "lipofuscin_index", "the lipofuscin index, in µg per mg of protein."
    )
    age_years: Name | None = named(
        "age_years", "each crab's known age, in years. A calibration must have it."
    )
    width_mm: Name | None = named("width_mm", "carapace width, in mm.")
    date: Name | None = named(
        "date", "the day of capture. Without it, the size limits of later in the year apply."
    )
    id: Name | None = named("id", "a name for each crab, to repeat beside its age.")
    group: Name | None = named(
        "group", "a label such as site or season. Each group's age classes are counted apart."
    )


class Calibration(FieldData):
    """Crabs of known age, to fit ln(index) = slope · age + intercept to.

    With no `dataset` or `rows`, the other fields describe a line that is already fitted.
    """

    slope: float = parameter(
        1.74,
        "Slope of the calibration line of ln(lipofuscin index) on age.",
        unit="per year",
        source=MODELS,
        ge=0.01,
        le=100,
    )
    intercept: float = parameter(
        -3.82,
        "Intercept of the calibration line: ln(lipofuscin index) at age 0.",
        source=MODELS,
        ge=-50,
        le=50,
    )
    r_squared: float = parameter(
        0.72,
        "The share of the variance in ln(lipofuscin index) that the calibration line explains, r².",
        source="Puckett 2006",
        ge=0.01,
        le=1,
    )
    crabs: int = parameter(
        132,
        "The number of crabs that the calibration line was fitted to.",
        source=AGES,
        ge=3,
        le=1_000_000,
    )
    mean_age_years: float = parameter(
        0.625,
        "Mean age of the crabs that the calibration line was fitted to.",
        unit="years",
        source=AGES,
        ge=0,
        le=50,
    )
    age_sd_years: float = parameter(
        0.488,
        "Standard deviation of the ages of the crabs that the calibration line was fitted to.",
        unit="years",
        source=AGES,
        ge=0.001,
        le=50,
    )
    oldest_years: float = parameter(
        1.84,
        "Age of the oldest crab that the calibration line was fitted to.",
        unit="years",
        source=AGES,
        gt=0,
        le=50,
    )


class WidthCurve(Schema):
    """The seasonal von Bertalanffy curve, unless the calibration has widths to fit one to."""

    asymptote_mm: float = parameter(
        187.0,
        "The asymptotic carapace width of the von Bertalanffy curve, w∞.",
        unit="mm",
        source=MODELS,
        ge=1,
        le=1000,
    )
    k: float = parameter(
        1.5,
        "The growth coefficient of the von Bertalanffy curve, K.",
        unit="per year",
        source=MODELS,
        ge=0.01,
        le=20,
    )
    t0: float = parameter(
        0.2,
        "The age at which the von Bertalanffy curve, without its seasonal term, has zero width.",
        unit="years",
        source=MODELS,
        ge=-5,
        le=5,
    )
    c: float = parameter(
        0.31,
        "The amplitude of the seasonal swing in the von Bertalanffy curve.",
        source=MODELS,
        ge=0,
        le=5,
    )
    ts: float = parameter(
        1.12,
        "An age at which the seasonal swing makes growth fastest. It recurs every year.",
        unit="years",
        source=MODELS,
        ge=-5,
        le=5,
    )
    width_cv: float = fraction(
        0.15,
        "Coefficient of variation of widths about the growth curve.",
        source="assumed; Puckett 2006, Table 2.1, has 0.20 to 0.28 at release",
    )


class LipofuscinAgeRequest(FieldRequest):
    columns: LipofuscinColumns = parameter(
        LipofuscinColumns(), "The names of the columns in both `data` and `calibration`."
    )
    calibration: Calibration = parameter(
        Calibration(),
        "Crabs of known age to fit the lipofuscin line to, or a summary of a line already fitted. "
        "By default, Puckett's line.",
    )
    width_curve: WidthCurve = parameter(
        WidthCurve(),
        "The growth curve from which age is read from width, unless the calibration has widths to "
        "fit one to.",
    )
    class_limits_years: list[Annotated[float, Field(gt=0, le=50)]] = parameter(
        [0.5, 1.5],
        "The oldest age in each age class but the last, which has no upper limit.",
        unit="years",
        source="Puckett 2006, Table 3.8",
        min_length=1,
        max_length=20,
    )
    size_limits: SizeLimits = size_limits()

    @model_validator(mode="after")
    def _classes_in_order(self) -> Self:
        if self.class_limits_years != sorted(set(self.class_limits_years)):
            refuse("class_limits_years", self.class_limits_years, "in rising order")
        return self


@row
class CrabAge:
    row: int = column("The crab's row in the request or the dataset, counted from 1.")
    id: str | None = column("The crab's name, as the data give it.")
    group: str = column("The label of the crab's group, or `all`.")
    lipofuscin_index: float = column(
        "The crab's lipofuscin index, as the data give it.", unit="µg per mg of protein"
    )
    age_years: float = column("The crab's age, estimated from its lipofuscin index.", unit="years")
    low: float | None = low_end("the age from lipofuscin")
    high: float | None = high_end("the age from lipofuscin")
    age_class: str = column("The age class in which the age from lipofuscin falls.")
    width_mm: float | None = column("The crab's carapace width, as the data give it.", unit="mm")
    fishery: SizeClass | None = column(
        "The fishery with the largest size limit that the crab meets."
    )
    width_age_youngest_years: float | None = column(
        "The youngest age at which the growth curve has the crab's width; null if it never does.",
        unit="years",
    )
    width_age_oldest_years: float | None = column(
        "The oldest age at which the growth curve has the crab's width; null if it never does.",
        unit="years",
    )
    width_age_low: float | None = low_end("the age from width")
    width_age_high: float | None = high_end("the age from width")


@row
class AgeClass(OfGroup):
    fishery: SizeClass = column(
        "The crabs counted: all, those too small for either fishery, or those of peeler or hard "
        "crab size."
    )
    age_class: str = column("The range of ages in the class, in years.")
    crabs: int = column("The number of crabs of this group and fishery in the age class.")
    share: float = column(
        "The share of the crabs of this group and fishery that are in the age class.",
        unit="fraction",
    )
    low: float | None = low_end("the age class's share")
    high: float | None = high_end("the age class's share")


@row
class AgeError:
    method: Literal["lipofuscin", "width"] = column(
        "What age was estimated from: lipofuscin or width."
    )
    age_class: str = column("The age class by known age, or `all`.")
    crabs: int = column("The number of crabs that the method could age.")
    estimate: float | None = column(
        "Mean absolute difference between estimated and known age.", unit="years"
    )
    low: float | None = low_end("the mean absolute error")
    high: float | None = high_end("the mean absolute error")


@row
class CalibrationPoint:
    age_years: float = column("The true age at which the calibration line is read.", unit="years")
    lipofuscin_index: float | None = column(
        "The lipofuscin index that the calibration line gives at this age.",
        unit="µg per mg of protein",
    )
    low: float | None = low_end("one crab's lipofuscin index at this age")
    high: float | None = high_end("one crab's lipofuscin index at this age")


class LipofuscinAgeResult(FieldResult):
    ages: list[CrabAge] = column("Each crab's age, from its index and from its width.")
    age_classes: list[AgeClass] = column("The age classes in each fishery.")
    errors: list[AgeError] = column(
        "The error of ageing by lipofuscin and by width, against the known ages in `data`, or "
        "else those in `calibration`."
    )
    parameters: list[GroupEstimate] = column("The calibration's `slope` and `intercept`.")
    calibration_line: list[CalibrationPoint] = column(
        "Points along the calibration line, for drawing."
    )
