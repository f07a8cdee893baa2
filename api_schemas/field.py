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
        "One object a row, from column name to value. Null or left out is missing, never zero.",
        min_length=1,
        max_length=MAX_ROWS,
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.dataset is not None and self.rows is not None:
            refuse("dataset", self.dataset, "left out when rows are given")
        return self


class Columns(Schema):
    """What the data call each column. Null leaves an optional column unused."""


def named(default: str, description: str) -> Any:
    """A field of a `Columns`: `width_mm: Name = named("width_mm", "Carapace width.")`.

    An optional column is declared `Name | None`.
    """
    return parameter(default, f"The column that holds: {description}")


class FieldRequest(Request):
    """Each analysis adds `columns`, of its own subclass of `Columns`."""

    data: FieldData = parameter(FieldData(), "The measurements.")
    interval_level: float = parameter(
        0.95, "How often an interval should hold the truth.", unit="fraction", ge=0.5, le=0.999
    )


def low_end() -> Any:
    """The `low` column of a table."""
    return column("The lower end of the interval; null where the data set none.")


def high_end() -> Any:
    """The `high` column of a table."""
    return column("The upper end of the interval; null where the data set none.")


@row
class GroupEstimate:
    group: str = column("The rows that it is for: a group's label, or `all`.")
    parameter: str = column("What is estimated. Its name carries the unit.")
    estimate: float | None = column("The best estimate.")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class StatisticalTest:
    test: str = column("The method, such as `likelihood ratio`.")
    term: str = column("What is tested.")
    statistic: float | None = column("The test's statistic, such as χ² or F.")
    df: float | None = column("Its degrees of freedom.")
    residual_df: float | None = column("Those of the denominator, for an F.")
    p_value: float | None = column("The chance of so large a statistic if there is no effect.")


@row
class NotFitted:
    analysis: str = column("What could not be estimated.")
    group: str = column("The rows that it was for: a group's label, a date, or `all`.")
    reason: str = column("Why not.")


class FieldResult(Result):
    interval_level: float = column("The level of every interval.", unit="fraction")
    rows_used: int = column("The rows of data that were complete.")
    rows_dropped: int = column("The rows that were left out, for want of a value.")
    not_fitted: list[NotFitted] = column(
        "Each fit that failed or had too few points. No other table has numbers for it."
    )
