"""Confidence intervals for estimates, means and shares. It needs scipy, so only workers load it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from bluecrab.statistics.estimates import Interval


def critical_value(level: float, df: float = np.inf) -> float:
    """Half a two-sided interval, in standard errors: Student's t, or normal with no `df`."""
    tail = (1 + level) / 2
    return float(special.ndtri(tail) if np.isinf(df) else special.stdtrit(df, tail))


def t_interval(estimate: float, error: float, level: float, df: float = np.inf) -> Interval:
    """From an estimate and its standard error."""
    half = critical_value(level, df) * error
    return Interval(float(estimate), float(estimate - half), float(estimate + half))


def mean_interval(values: NDArray[Any], level: float) -> Interval:
    """Of at least one value. One alone has no interval."""
    count = len(values)
    error = values.std(ddof=1) / np.sqrt(count) if count > 1 else np.nan
    return t_interval(values.mean(), error, level, max(count - 1, 1))


def positive_mean(values: NDArray[Any], level: float) -> Interval:
    """For skewed amounts: the interval is on the log of the mean, so it stays above 0."""
    mean, low, high = mean_interval(values, level)
    if mean == 0:
        return Interval(mean, low, high)
    with np.errstate(over="ignore"):
        return Interval(mean, mean * np.exp(low / mean - 1), mean * np.exp(high / mean - 1))


def share_interval(share: float, count: float, level: float, df: float = np.inf) -> Interval:
    """Wilson's interval for a share of `count`, which holds near 0 and 1 and for few crabs."""
    pull = critical_value(level, df) ** 2 / count
    middle = (share + pull / 2) / (1 + pull)
    half = np.sqrt(pull * max(share * (1 - share), 0) + pull**2 / 4) / (1 + pull)
    low, high = max(middle - half, 0.0), min(middle + half, 1.0)
    return Interval(float(share), float(min(low, share)), float(max(high, share)))
