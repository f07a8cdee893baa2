"""An estimate with its interval, and a fit that can give none. It needs no scipy."""

import math
from typing import NamedTuple, SupportsFloat, TypedDict

from api_schemas.field.records import GroupEstimate


def defined(value: SupportsFloat | None) -> float | None:
    """The value, or None where it is NaN or infinite."""
    return float(value) if value is not None and math.isfinite(value) else None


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
