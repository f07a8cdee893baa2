"""What has been seen of a stock: its indices, counts, catches, effort and sizes, as rows."""

from collections.abc import Sequence
from typing import ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from api_schemas.base import Name, Schema, parameter, refuse
from api_schemas.datasets import DatasetKind, DatasetSource, Measure
from api_schemas.quantities import calendar_year

MOST_OBSERVATIONS = 100_000

_OF_A_FLEET = ("catch_lb", "catch_millions", "effort")


class ObservationRow(Schema):
    """One figure from a survey or a fleet. A label that is left out means all crabs."""

    source: Name = parameter(..., "The name of the survey or the fleet.")
    measure: Measure = parameter(
        ...,
        "What the value is: an index of numbers or of weight, in any unit; a count of the stock; a "
        "catch; fishing effort; or one size class's share or count of a sample.",
    )
    year: int = calendar_year(..., "The year of the first month.")
    month: int | None = parameter(None, "The first month. Left out, January.", ge=1, le=12)
    months: int | None = parameter(
        None,
        "How many months the value covers, which may run across New Year. Left out, 12 for a catch "
        "or effort and 1 for a survey. Sizes take the span of their source's other row of that "
        "year and month, if it has one.",
        unit="months",
        ge=1,
        le=12,
    )
    sex: Literal["male", "female"] | None = parameter(None, "The sex of the crabs, if only one.")
    mature: bool | None = parameter(
        None, "True for mature crabs alone, and false for immature crabs alone."
    )
    place: Name | None = parameter(None, "The place of the stock, if only one.")
    min_width_mm: float | None = parameter(
        None, "The least carapace width of the crabs.", unit="mm", ge=0, le=1000
    )
    max_width_mm: float | None = parameter(
        None, "The carapace width that the crabs are under.", unit="mm", gt=0, le=1000
    )
    value: float = parameter(..., "The figure, in the unit of its measure.", ge=0, le=1e15)
    cv: float | None = parameter(
        None, "The value's standard error divided by the value.", unit="fraction", gt=0, le=10
    )
    samples: float | None = parameter(
        None, "The effective number of crabs behind a distribution of sizes.", gt=0, le=1e9
    )

    @model_validator(mode="after")
    def _could_be_seen(self) -> Self:
        least, most = self.min_width_mm, self.max_width_mm
        if self.measure == "size_share" and least is None and most is None:
            refuse("min_width_mm", None, "given, or max_width_mm, as a size_share needs a class")
        if least is not None and most is not None and most <= least:
            refuse("max_width_mm", most, f"more than min_width_mm, which is {least:g}")
        if self.measure.endswith("index") and not self.value:
            allowed = (
                "above 0, since an index is fitted on a log scale. Leave the row out if there was "
                "no survey, or give a small value with a large cv if it caught nothing"
            )
            refuse("value", self.value, allowed)
        return self


def with_spans(rows: Sequence[ObservationRow]) -> list[ObservationRow]:
    """The rows, each with its `month` and `months` filled in."""

    def start(row: ObservationRow) -> tuple[str, int, int]:
        return row.source, row.year, row.month or 1

    def own_span(row: ObservationRow) -> int:
        return row.months or (12 if row.measure in _OF_A_FLEET else 1)

    # Where a source has several rows, its sizes are those of its catch, and not of its effort.
    others = sorted(rows, key=lambda row: (row.measure != "effort", own_span(row)))
    spans = {start(row): own_span(row) for row in others if row.measure != "size_share"}

    def span(row: ObservationRow) -> int:
        is_open = row.measure == "size_share" and not row.months
        return spans.get(start(row), 1) if is_open else own_span(row)

    return [row.model_copy(update={"month": row.month or 1, "months": span(row)}) for row in rows]


def first_repeat(rows: Sequence[ObservationRow]) -> tuple[int, int] | None:
    """The places, from 0, of the first two rows that are for the same thing.

    Two catches, or two efforts, are so if they have any month in common.
    """
    seen: dict[tuple[object, ...], int] = {}
    for place, row in enumerate(rows):
        first, months = 12 * row.year + (row.month or 1), row.months or 1
        times = range(first, first + months) if row.measure in _OF_A_FLEET else [(first, months)]
        crabs = row.sex, row.mature, row.place, row.min_width_mm or 0, row.max_width_mm
        for key in ((row.source, row.measure, time, *crabs) for time in times):
            if (earlier := seen.setdefault(key, place)) != place:
                return earlier, place
    return None


class ObservationsSource(DatasetSource):
    """An uploaded file of observations, or its rows."""

    kind: ClassVar[DatasetKind] = "observations"

    rows: list[ObservationRow] | None = parameter(
        None,
        "The observations, one row for each figure. Give these or a dataset, not both.",
        max_length=MOST_OBSERVATIONS,
    )

    @field_validator("rows")
    @classmethod
    def _filled_in(cls, rows: list[ObservationRow] | None) -> list[ObservationRow] | None:
        return rows and with_spans(rows)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.dataset is not None and self.rows is not None:
            refuse("dataset", self.dataset, "left out when rows are given")
        if self.rows and (pair := first_repeat(self.rows)):
            allowed = f"left out, or added to rows[{pair[0]}], which is for the same crabs and time"
            refuse(f"rows[{pair[1]}].value", self.rows[pair[1]].value, allowed)
        return self
