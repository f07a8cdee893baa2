"""Means over replicates, and how far to trust them."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bluecrab.common.arrays import Floats
from bluecrab.statistics.intervals import critical_value

INTERVAL_LEVEL = 0.95


@dataclass(frozen=True)
class Mean:
    """With Student's confidence interval. What too few values cannot give is None."""

    value: float | None = None
    standard_error: float | None = None
    low: float | None = None
    high: float | None = None

    @classmethod
    def of(cls, values: Floats, level: float = INTERVAL_LEVEL) -> Self:
        """Replicates in which the value is undefined, NaN, are left out."""
        values = values[~np.isnan(values)]
        if len(values) < 2:
            return cls(*values.tolist())
        mean, error = float(values.mean()), float(values.std(ddof=1)) / math.sqrt(len(values))
        margin = critical_value(level, len(values) - 1) * error
        return cls(mean, error, mean - margin, mean + margin)


def percentiles(values: Floats, *percents: float) -> list[float | None]:
    values = values[~np.isnan(values)]
    return np.percentile(values, percents).tolist() if len(values) else [None] * len(percents)


def standard_deviation(total: NDArray[np.int64], squares: NDArray[np.int64], count: int) -> Floats:
    """From sums of whole numbers and of their squares, of at least two replicates.

    The sums are moved to the nearest whole mean first, which is exact, so that a count that never
    varies has a deviation of exactly zero.
    """
    whole_mean, remainder = np.divmod(total, count)
    about_whole_mean = squares - whole_mean * (total + remainder)
    return np.asarray(np.sqrt((about_whole_mean - remainder**2 / count) / (count - 1)))
