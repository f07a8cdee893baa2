"""The mean of amounts that cannot be negative, and are skewed."""

import numpy as np
from numpy.typing import NDArray

from bluecrab.models.field.report import Interval
from bluecrab.models.field.statistics import mean_interval


def positive_mean(values: NDArray[np.float64], level: float) -> Interval:
    """The t interval is taken on the log of the mean, so it stays above 0 and leans upward."""
    mean, low, high = mean_interval(values, level)
    if mean == 0:
        return Interval(mean, low, high)
    with np.errstate(over="ignore"):
        return Interval(mean, mean * np.exp(low / mean - 1), mean * np.exp(high / mean - 1))
