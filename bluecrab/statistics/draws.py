"""Estimates and intervals from the draws of a posterior."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from bluecrab.arrays import Floats, Indices
from bluecrab.statistics.intervals import share_interval

# Two runs that differ only in how their days are grouped differ by about 1e-14. A change in percent
# is rounded, so that a change of nothing is exactly zero.
_PERCENT_DECIMALS = 7
_HALVINGS = 45  # of the range that holds a quantile; scipy.optimize is too slow to import for this


class Spread(NamedTuple):
    """An estimate, and an interval that holds it."""

    value: float
    low: float
    high: float


class Change(NamedTuple):
    """In percent. What a baseline of zero, or a single draw, cannot give is None."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    standard_deviation: float | None = None


def spread(values: Floats, level: float, estimate: float | None = None) -> Spread:
    """The mean of the draws, unless another estimate is given, and their central interval."""
    value = float(values.mean()) if estimate is None else estimate
    low, high = np.quantile(values, [(1 - level) / 2, (1 + level) / 2]).tolist()
    return Spread(value, min(low, value), max(high, value))


def paired_deviates(seed: int, replicates: range, stream: int, count: int) -> Floats:
    """[replicate, count], standard normal. Each odd replicate mirrors the one before it.

    Mirroring steadies a mean. A replicate's deviates do not depend on how many others there are.
    """
    pairs = range(replicates[0] // 2, replicates[-1] // 2 + 1)
    drawn = np.array(
        [np.random.default_rng([seed, stream, at]).standard_normal(count) for at in pairs]
    )
    numbers = np.array(replicates)
    return np.asarray(drawn[numbers // 2 - pairs[0]] * np.where(numbers % 2, -1, 1)[:, None])


def percent_change(values: Floats, baseline: Floats) -> float | None:
    """Of the mean, so that it agrees with tables of means."""
    if not baseline.sum() > 0:
        return None
    return round(100 * float(values.sum() / baseline.sum() - 1), _PERCENT_DECIMALS) + 0.0


def change(values: Floats, baseline: Floats, level: float) -> Change:
    """The change in the mean, with the interval of the changes draw by draw."""
    value, is_defined = percent_change(values, baseline), baseline > 0
    if value is None or is_defined.sum() < 2:
        return Change(value)
    each = np.round(100 * (values[is_defined] / baseline[is_defined] - 1), _PERCENT_DECIMALS) + 0.0
    return Change(*spread(each, level, value), float(each.std(ddof=1)))


def chance_among(
    chances: Floats, draws: Indices, level: float
) -> tuple[float, float | None, float | None]:
    """The mean of each run's chance, and an interval for what endless draws would make of it.

    `draws` has the number of each run's draw. A draw that is repeated says nothing new, and a draw
    and its mirror are not independent, so the error is measured between pairs. The interval is
    Wilson's, for as many coin tosses as would have that error. One pair cannot give it.
    """
    mean, pairs = float(chances.mean()), np.unique(draws // 2, return_inverse=True)[1]
    apart = np.bincount(pairs, weights=chances - mean) / len(chances)
    if (count := len(apart)) < 2:
        return mean, None, None
    variance = (apart**2).sum() * count / (count - 1)
    tosses = mean * (1 - mean) / variance if variance > 1e-24 else len(np.unique(draws))
    return share_interval(mean, max(tosses, 1e-9), level, count - 1)


@dataclass(frozen=True)
class LogNormals:
    """An equal mixture of lognormal distributions, such as one for each draw."""

    log_means: Floats
    log_sds: Floats

    @classmethod
    def about(cls, means: Floats, log_sds: Floats) -> "LogNormals":
        """Each has this mean, and not this median."""
        return cls(np.log(np.maximum(means, 1e-300)) - log_sds**2 / 2, log_sds)

    def probability_below(self, value: float) -> float:
        return float(self.each_below(value).mean())

    def each_below(self, value: float) -> Floats:
        return self._each_below(float(np.log(max(value, 1e-300))))

    def quantile(self, probability: float) -> float:
        reach = 9 * self.log_sds + 1e-9
        least, most = (self.log_means - reach).min(), (self.log_means + reach).max()
        for _ in range(_HALVINGS):
            middle = (least + most) / 2
            is_short = self._each_below(middle).mean() < probability
            least, most = (middle, most) if is_short else (least, middle)
        found = float(np.exp((least + most) / 2))
        return found if found > 1e-200 else 0.0

    def spread(self, level: float) -> Spread:
        """The median and the central interval."""
        return Spread(*map(self.quantile, (0.5, (1 - level) / 2, (1 + level) / 2)))

    def _each_below(self, log_value: float) -> Floats:
        return np.asarray(ndtr((log_value - self.log_means) / np.maximum(self.log_sds, 1e-12)))
