"""One measurement against another, after Bryant (1991) and Puckett (2006)."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Name, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.field.records import (
    FieldRequest,
    FieldResult,
    GroupEstimate,
    OfGroup,
    StatisticalTest,
    high_end,
    low_end,
    named,
)
from api_schemas.temperature import TemperatureSource

MAX_BREAKPOINTS = 3


class MoltDates(Schema):
    """The columns that hold the dates of two successive molts."""

    first: Name = named("first_molt", "the date of the first of two successive molts.")
    second: Name = named("second_molt", "the date of the second of two successive molts.")


class SizeRegressionRequest(FieldRequest):
    x: Name = named("premolt_mm", "the size to regress on, x.")
    y: Name = named("postmolt_mm", "the measurement to explain, y.")
    method: Literal["least-squares", "geometric-mean"] = parameter(
        "least-squares",
        "How the line is fitted. Least squares predicts y from x. The geometric mean (reduced "
        "major axis) describes how two measurements go together when both have error.",
        source="Bryant 1991, section 3.2",
    )
    response: Literal["y", "percent-increment", "fulton-condition"] = parameter(
        "y",
        "What is fitted: y itself; 100·(y − x)/x, for sizes after and before a molt; or y/x³, for "
        "weight and width.",
        source="Bryant 1991, section 3.2; Puckett 2006, Figure 2.8",
    )
    log_x: bool = parameter(False, "Whether to regress on the natural logarithm of x.")
    log_y: bool = parameter(False, "Whether to fit the natural logarithm of the response.")
    x_power: float = parameter(
        1.0,
        "The power to which x is raised before fitting, such as 3 for egg number against width.",
        source="Bryant 1991, section 4.3.1",
        ge=0.25,
        le=4,
    )
    group: Name | None = parameter(
        None, "The name of a column of labels. Each group gets its own fit."
    )
    covariates: list[Name] = parameter(
        [], "The names of further columns of numbers to regress on, by least squares.", max_length=8
    )
    breakpoints: Annotated[int, Field(ge=0, le=MAX_BREAKPOINTS)] | Literal["auto"] = parameter(
        0,
        "The number of breakpoints, at which the line changes. `auto` takes the number with the "
        "lowest BIC.",
        source="Puckett 2006, chapter 2",
    )
    segments: Literal["joined", "separate"] | None = parameter(
        None,
        "Whether lines meet at a breakpoint, as Puckett's do, or are fitted apart, as Bryant's "
        "are. By default, least-squares lines join and geometric-mean lines do not.",
    )
    min_segment_points: int = parameter(
        5, "The fewest data points that a line segment may have.", unit="points", ge=3, le=10_000
    )
    molt_dates: MoltDates | None = parameter(
        None,
        "The columns that hold the dates of two successive molts. Giving them adds the columns "
        "`intermolt_days` and `mean_temperature_c`, for use as x, y or a covariate. Given empty "
        "(`{}`), it takes the default column names.",
    )
    temperature: TemperatureSource = parameter(
        TemperatureSource(),
        "The daily temperatures of the water that the crabs were in between their molts.",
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
class Coefficient(OfGroup):
    segment: int = column("The number of the line segment, counted from the smallest x.")
    term: str = column("The name of the coefficient: `intercept`, `slope`, or a covariate's name.")
    estimate: float | None = column(
        "The coefficient's value on the scale of the fit, after any logarithm or power."
    )
    low: float | None = low_end("the coefficient")
    high: float | None = high_end("the coefficient")
    p_value: float | None = column(
        "The chance of a coefficient so far from zero if there is no effect; null for an intercept."
    )


@row
class Breakpoint(OfGroup):
    number: int = column("The number of the breakpoint, counted from the smallest x.")
    estimate: float | None = column("Where the line changes, in the units of x as measured.")
    low: float | None = low_end("the breakpoint")
    high: float | None = high_end("the breakpoint")


@row
class FitSummary(OfGroup):
    breakpoints: int = column("The number of breakpoints in this fit.")
    chosen: bool = column("Whether this is the fit that the other tables describe.")
    points: int = column("The number of rows of data that were fitted.")
    r_squared: float | None = column("The squared correlation of fitted and observed values.")
    rss: float = column("The sum of the squared residuals in y.")
    bic: float | None = column("The fit's Bayesian information criterion. Lower is better.")
    runs_z: float | None = column(
        "The z score of the runs test on the signs of the residuals. Well below 0, the line "
        "misses a bend."
    )
    runs_p_value: float | None = column(
        "The chance of so few runs of residuals with one sign if the line is right."
    )


@row
class ProfilePoint(OfGroup):
    x: float = column("The value of x at which a single breakpoint is tried.")
    rss: float = column("The sum of the squared residuals when the breakpoint is at this x.")


@row
class LinePoint(OfGroup):
    segment: int = column("The number of the line segment, counted from the smallest x.")
    x: float = column("The value of x, in the units in which it was measured.")
    estimate: float | None = column(
        "The fitted response, not logged, with any covariates at their means."
    )
    low: float | None = low_end("the fitted response")
    high: float | None = high_end("the fitted response")


@row
class DataPoint(OfGroup):
    x: float = column("The crab's value of x, as it was measured.")
    y: float = column("The crab's value of the response, not logged.")
    residual: float | None = column(
        "The observed response minus the fitted one, on the scale of the fit; null where there is "
        "no fit."
    )


@row
class Intermolt:
    row: int = column("The crab's row in the data, counted from 1.")
    first_molt: date = column(
        "The date of the first molt, which is the first day of the intermolt period."
    )
    second_molt: date = column(
        "The date of the second molt, which is the day after the intermolt period ends."
    )
    intermolt_days: int = column("The length of the intermolt period.", unit="days")
    mean_temperature_c: float = column(
        "Mean water temperature over the days of the intermolt period.", unit="°C"
    )


class SizeRegressionResult(FieldResult):
    equation: str = column("The equation that was fitted, written with the data's column names.")
    coefficients: list[Coefficient] = column("The coefficients of the fitted lines.")
    breakpoints: list[Breakpoint] = column("Where the lines change.")
    fits: list[FitSummary] = column("How well each number of breakpoints fits.")
    tests: list[StatisticalTest] = column("Differences between groups and between segments.")
    means: list[GroupEstimate] = column("The mean response in each group, not logged.")
    breakpoint_profile: list[ProfilePoint] = column("How well each place for one breakpoint fits.")
    curve: list[LinePoint] = column("Points along the fitted lines, for drawing.")
    points: list[DataPoint] = column("The data and their residuals, thinned for drawing.")
    intermolts: list[Intermolt] = column("Each crab's period between molts.")
