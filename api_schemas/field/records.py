"""What the field analyses share: a table of measurements in, estimates and tests out."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, StrictBool, StringConstraints, model_validator

from api_schemas.base import Name, Request, Result, Schema, column, parameter, refuse, row
from api_schemas.datasets import DatasetKind, DatasetSource

MAX_ROWS = 200_000

Text = Annotated[str, StringConstraints(max_length=1000)]
Record = Annotated[dict[Name, StrictBool | int | float | Text | None], Field(max_length=200)]


class FieldData(DatasetSource):
    """An uploaded table, or its rows. With neither, the model's example, with a warning."""

    kind: ClassVar[DatasetKind] = "table"

    rows: list[Record] | None = parameter(
        None,
        "The measurements, as one object for each row that maps column names to values. A value "
        "that is null or left out is missing, never zero.",
        min_length=1,
        max_length=MAX_ROWS,
    )
    sex_codes: Name | None = parameter(
        None, "What the codes in the column of sexes mean, such as `1=male,2=female,3=unknown`."
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.dataset is not None and self.rows is not None:
            refuse("dataset", self.dataset, "left out when rows are given")
        return self


class Columns(Schema):
    """What the data call each column. Null leaves an optional column unused."""


def named(default: str, description: str) -> Any:
    """A field of a `Columns`: `width_mm: Name = named("width_mm", "carapace width.")`.

    `description` completes the sentence "The name of the column that holds ...". An optional
    column is declared `Name | None`.
    """
    return parameter(default, f"The name of the column that holds {description}")


class FieldRequest(Request):
    """Each analysis adds `columns`, of its own subclass of `Columns`."""

    data: FieldData = parameter(
        FieldData(), "The table of measurements to analyse: an uploaded dataset, or its rows."
    )
    interval_level: float = parameter(
        0.95,
        "The confidence level: how often each interval should hold the true value.",
        unit="fraction",
        ge=0.5,
        le=0.999,
    )


def low_end(quantity: str = "the estimate") -> Any:
    """The column that holds the lower end of the interval on `quantity`."""
    return column(f"Lower end of the interval on {quantity}; null if the data set no such limit.")


def high_end(quantity: str = "the estimate") -> Any:
    """The column that holds the upper end of the interval on `quantity`."""
    return column(f"Upper end of the interval on {quantity}; null if the data set no such limit.")


@row
class OfGroup:
    group: str = column("The label of the group of crabs, or `all`.")


@row
class GroupEstimate(OfGroup):
    parameter: str = column("The name of the quantity that is estimated.")
    estimate: float | None = column("The best estimate of the quantity named in `parameter`.")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class StatisticalTest:
    test: str = column("The statistical method, such as `likelihood ratio`.")
    term: str = column("The effect or difference that is tested.")
    statistic: float | None = column("The test's statistic, such as χ² or F.")
    df: float | None = column(
        "Degrees of freedom of the test statistic; for an F, those of the numerator."
    )
    residual_df: float | None = column("Degrees of freedom of the denominator, for an F test.")
    p_value: float | None = column("The chance of so large a statistic if there is no effect.")


@row
class NotFitted:
    analysis: str = column("The analysis or quantity that could not be estimated.")
    group: str = column(
        "The rows that the failed analysis was for: a group's label, a date, or `all`."
    )
    reason: str = column("Why the estimate could not be made.")


class FieldResult(Result):
    interval_level: float = column(
        "The confidence level of every interval in this result.", unit="fraction"
    )
    rows_used: int = column("The number of rows of data that were complete, and so were used.")
    rows_dropped: int = column(
        "The number of rows of data that were left out because a value was missing."
    )
    unused_columns: list[str] = column("The columns of the data that the analysis did not use.")
    not_fitted: list[NotFitted] = column(
        "Each fit that failed or had too few points. No other table has numbers for it."
    )
