"""Means over replicates, and how far to trust them."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Floats
from bluecrab.statistics.intervals import critical_value, share_interval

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

    @classmethod
    def of_shares(cls, values: Floats, level: float = INTERVAL_LEVEL) -> Self:
        """For values from 0 to 1, with Wilson's interval, which stays within those ends.

        A replicate that is a share of many years says more than one yes or no, so the interval is
        that of as many yes-or-no trials as would give the same standard error.
        """
        plain, replicates = cls.of(values, level), int(np.count_nonzero(~np.isnan(values)))
        if plain.value is None or plain.standard_error is None:
            return plain
        share = min(max(plain.value, 0), 1)
        if plain.standard_error < 1e-12 and 0 < share < 1:
            return plain.within(0, 1)
        trials = max(share * (1 - share) / max(plain.standard_error, 1e-12) ** 2, replicates - 1)
        _, low, high = share_interval(share, trials, level, replicates - 1)
        return cls(share, plain.standard_error, low, high)

    def within(self, least: float, most: float) -> Self:
        """With the interval cut to what is possible."""
        if self.low is None or self.high is None:
            return self
        return replace(self, low=max(self.low, least), high=min(self.high, most))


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
