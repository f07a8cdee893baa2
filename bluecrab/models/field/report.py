"""Estimates and failures on their way into a result.

report = Report(case, records)
for group, rows in records.groups("site"):
    with report.attempt("mean width", group):
        require(len(rows), 2)
        estimates.append(mean_interval(widths[rows], report.level).row(group, "mean_mm"))
return MyResult(answer=..., assumptions=[...], estimates=estimates, **report.fields())
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray

from api_schemas.field import GroupEstimate, NotFitted
from bluecrab.models.field.records import ALL, Records
from bluecrab.models.model import Case
from bluecrab.models.numbers import defined

MOST_POINTS = 2000
_MOST_FAILURES_WARNED_OF = 10


class IntervalCells(TypedDict):
    estimate: float | None
    low: float | None
    high: float | None


class Interval(NamedTuple):
    """An estimate and its interval. NaN and infinity become null in a table."""

    estimate: float
    low: float
    high: float

    def cells(self) -> IntervalCells:
        """For any row with these three columns: `Coefficient(term=term, **interval.cells())`."""
        return IntervalCells(
            estimate=defined(self.estimate), low=defined(self.low), high=defined(self.high)
        )

    def row(self, group: str, parameter: str) -> GroupEstimate:
        return GroupEstimate(group=group, parameter=parameter, **self.cells())

    def text(self, style: str = ".3g", unit: str = "") -> str:
        """For an answer: "187 mm (181 to 193)"."""
        text = f"{self.estimate:{style}} {unit}".strip()
        if defined(self.low) is None or defined(self.high) is None:
            return text
        return f"{text} ({self.low:{style}} to {self.high:{style}})"


class NoFit(Exception):
    """A fit that can give no numbers. Its text is the reason, as a clause with no full stop."""


def require(count: float, least: int, what: str = "points") -> None:
    """Give up a fit that has too little to go on."""
    if count < least:
        raise NoFit(f"too few {what} ({count:g}, and it needs {least})")


class Report:
    """Gathers a run's warnings and failures, and the rest of what every field result has."""

    def __init__(self, case: Case[Any], records: Records) -> None:
        self.level: float = case.request.interval_level
        self.warnings = list(records.warnings)
        self.not_fitted: list[NotFitted] = []
        self._case, self._records = case, records

    @contextmanager
    def attempt(self, analysis: str, group: str = ALL) -> Iterator[None]:
        """A `NoFit` inside ends the block, and is put in `not_fitted` and among the warnings."""
        try:
            yield
        except NoFit as failure:
            self.not_fitted.append(NotFitted(analysis=analysis, group=group, reason=str(failure)))

    def no_answer(self) -> str:
        """The `answer` of a run whose main fit was its first failure."""
        return _sentence(self.not_fitted[0])

    def fields(self) -> dict[str, Any]:
        """The fields of `FieldResult`, except `answer` and `assumptions`."""
        failures = [_sentence(each) for each in self.not_fitted[:_MOST_FAILURES_WARNED_OF]]
        if (more := len(self.not_fitted) - len(failures)) > 0:
            failures.append(f"The table not_fitted lists {more} more.")
        return {
            "interval_level": self.level,
            "rows_used": len(self._records),
            "rows_dropped": self._records.dropped,
            "not_fitted": self.not_fitted,
            "warnings": self.warnings + failures,
            "provenance": self._case.provenance,
        }


def thinned(values: NDArray[Any], most: int = MOST_POINTS) -> NDArray[np.intp]:
    """The indices of at most `most` points to draw, evenly spread in rank, extremes included."""
    if len(values) <= most:
        return np.arange(len(values))
    ranks = np.linspace(0, len(values) - 1, most).round().astype(int)
    return np.sort(np.argsort(values, kind="stable")[ranks])


def _sentence(failure: NotFitted) -> str:
    group = "" if failure.group == ALL else f" for {failure.group}"
    return f"No {failure.analysis}{group}: {failure.reason}."
