"""One measurement against another, after Bryant (1991) and Puckett (2006)."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Name, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.field import (
    FieldRequest,
    FieldResult,
    GroupEstimate,
    StatisticalTest,
    high_end,
    low_end,
    named,
)
from api_schemas.temperature import TemperatureSource

MAX_BREAKPOINTS = 3


class MoltDates(Schema):
    """The columns that hold the dates of two successive molts."""

    first: Name = named("first_molt", "The date of the first molt.")
    second: Name = named("second_molt", "The date of the next.")


class SizeRegressionRequest(FieldRequest):
    x: Name = named("premolt_mm", "The size to regress on.")
    y: Name = named("postmolt_mm", "The measurement to explain.")
    method: Literal["least-squares", "geometric-mean"] = parameter(
        "least-squares",
        "Least squares predicts y from x. The geometric mean (reduced major axis) describes how "
        "two measurements go together when both have error.",
        source="Bryant 1991, section 3.2",
    )
    response: Literal["y", "percent-increment", "fulton-condition"] = parameter(
        "y",
        "What is fitted: y itself; 100·(y − x)/x, for sizes after and before a molt; or y/x³, for "
        "weight and width.",
        source="Bryant 1991, section 3.2; Puckett 2006, Figure 2.8",
    )
    log_x: bool = parameter(False, "Fit to the natural logarithm of x.")
    log_y: bool = parameter(False, "Fit the natural logarithm of the response.")
    x_power: float = parameter(
        1.0,
        "Fit to this power of x, such as 3 for egg number.",
        source="Bryant 1991, section 4.3.1",
        ge=0.25,
        le=4,
    )
    group: Name | None = parameter(None, "A column of labels. Each gets its own fit.")
    covariates: list[Name] = parameter(
        [], "More columns of numbers to regress on, by least squares.", max_length=8
    )
    breakpoints: Annotated[int, Field(ge=0, le=MAX_BREAKPOINTS)] | Literal["auto"] = parameter(
        0,
        "How many times the line changes. `auto` takes the number with the lowest BIC.",
        source="Puckett 2006, chapter 2",
    )
    segments: Literal["joined", "separate"] | None = parameter(
        None,
        "Whether lines meet at a breakpoint, as Puckett's do, or are fitted apart, as Bryant's "
        "are. By default, least-squares lines join and geometric-mean lines do not.",
    )
    min_segment_points: int = parameter(
        5, "The fewest points between breakpoints.", unit="points", ge=3, le=10_000
    )
    molt_dates: MoltDates | None = parameter(
        None,
        "Adds the columns `intermolt_days` and `mean_temperature_c`, for use as x, y or a "
        "covariate. `{}` takes the default column names.",
    )
    temperature: TemperatureSource = parameter(
        TemperatureSource(), "The water that the crabs were in between their molts."
    )

    @property
    def is_joined(self) -> bool:
        return self.segments == "joined" if self.segments else self.method == "least-squares"

    @model_validator(mode="after")
    def _one_scale(self) -> Self:
        if self.log_x and self.x_power != 1:
            refuse("x_power", self.x_power, "1 when log_x is true")
        if self.log_y and self.response == "percent-increment":
            refuse("log_y", "true", "false for a percent increment, which can be 0 or less")
        return self

    @model_validator(mode="after")
    def _a_model_that_can_be_fitted(self) -> Self:
        refuse_repeats("covariates", self.covariates)
        if self.method == "geometric-mean" and self.covariates:
            refuse("method", self.method, "least-squares when there are covariates")
        if self.breakpoints and self.method == "geometric-mean" and self.is_joined:
            refuse("segments", self.segments, "separate for geometric-mean lines")
        if self.breakpoints and self.covariates and not self.is_joined:
            refuse("segments", self.segments, "joined when there are covariates")
        if self.molt_dates is None and self.temperature != TemperatureSource():
            refuse("molt_dates", None, "given with a temperature record, which has no other use")
        return self


@row
class Coefficient:
    group: str = column("The group's label, or `all`.")
    segment: int = column("The line, counted from the smallest x.")
    term: str = column("`intercept`, `slope`, or a covariate's name.")
    estimate: float | None = column("On the scale of the fit, after any logarithm or power.")
    low: float | None = low_end()
    high: float | None = high_end()
    p_value: float | None = column("Against no effect; null for an intercept.")


@row
class Breakpoint:
    group: str = column("The group's label, or `all`.")
    number: int = column("Counted from the smallest x.")
    estimate: float | None = column("Where the line changes, in the units of x as measured.")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class FitSummary:
    group: str = column("The group's label, or `all`.")
    breakpoints: int = column("How many this fit has.")
    chosen: bool = column("Whether it is the fit that the other tables describe.")
    points: int = column("The rows fitted.")
    r_squared: float | None = column("The squared correlation of fitted and observed values.")
    rss: float = column("The sum of the squared residuals in y.")
    bic: float | None = column("Bayesian information criterion. Lower is better.")
    runs_z: float | None = column("Randomness of residuals. Well below 0, the line misses a bend.")
    runs_p_value: float | None = column("The chance of so few runs if the line is right.")


@row
class ProfilePoint:
    group: str = column("The group's label, or `all`.")
    x: float = column("A place for a single breakpoint.")
    rss: float = column("The sum of the squared residuals, with the breakpoint there.")


@row
class LinePoint:
    group: str = column("The group's label, or `all`.")
    segment: int = column("The line, counted from the smallest x.")
    x: float = column("As measured.")
    estimate: float | None = column("The response, not logged, with covariates at their means.")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class DataPoint:
    group: str = column("The group's label, or `all`.")
    x: float = column("As measured.")
    y: float = column("The response, not logged.")
    residual: float | None = column("On the scale of the fit; null where there is no fit.")


@row
class Intermolt:
    row: int = column("The row of the data, from 1.")
    first_molt: date = column("The first day of the period.")
    second_molt: date = column("The day after its last.")
    intermolt_days: int = column("Its length.", unit="days")
    mean_temperature_c: float = column("The mean of its days.", unit="°C")


class SizeRegressionResult(FieldResult):
    equation: str = column("What was fitted, in the data's column names.")
    coefficients: list[Coefficient] = column("The fitted lines.")
    breakpoints: list[Breakpoint] = column("Where the lines change.")
    fits: list[FitSummary] = column("How well each number of breakpoints fits.")
    tests: list[StatisticalTest] = column("Differences between groups and between segments.")
    means: list[GroupEstimate] = column("The mean response in each group, not logged.")
    breakpoint_profile: list[ProfilePoint] = column("How well each place for one breakpoint fits.")
    curve: list[LinePoint] = column("The fitted lines, to draw.")
    points: list[DataPoint] = column("The data, thinned to draw.")
    intermolts: list[Intermolt] = column("Each crab's period between molts.")
