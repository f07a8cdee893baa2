"""The warnings and failed fits of a field analysis, gathered for its result.

notes = FitNotes(case, records)
for group, rows in records.groups("site"):
    with notes.attempt("mean width", group):
        require(len(rows), 2)
        estimates.append(mean_interval(widths[rows], notes.level).row(group, "mean_mm"))
return MyResult(answer=..., assumptions=[...], estimates=estimates, **notes.fields())
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.records import NotFitted
from bluecrab.field.records import ALL, Records
from bluecrab.inputs.case import Case
from bluecrab.statistics.estimates import NoFit

MOST_POINTS = 2000
_MOST_FAILURES_WARNED_OF = 10


class FitNotes:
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
            "unused_columns": list(self._records.unused),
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
