"""What a boat lands in a day under a new bushel limit.

A trip at the old limit hides what it could have caught. To raise a limit, a day's possible catch is
taken as lognormal, and is fitted to the trips with those at the limit counted as "at least so
much".
"""

from typing import NamedTuple, Self

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from bluecrab.arrays import Floats, Indices, Mask

_AT_THE_LIMIT = 0.995  # records in pounds are rounded
_FEWEST_BELOW_THE_LIMIT = 10
_MOST_STEPS = 100


class PossibleCatch(NamedTuple):
    """The lognormal distribution of what a boat could catch in a day, in bushels."""

    log_mean: Floats | float
    log_sd: Floats | float

    @classmethod
    def assumed(
        cls, log_sd: float, share_at_limit: Floats | float, limit: Floats | float = 1.0
    ) -> Self:
        return cls(np.log(limit) + log_sd * ndtri(share_at_limit), log_sd)

    @classmethod
    def fitted(
        cls, bushels: Floats, limits: Floats, assumed_log_sd: float, licences: Indices | None = None
    ) -> Self:
        """By maximum likelihood, from trips with a catch, and with a value for each trip.

        Each of the numbered `licences` is fitted alone. Where few of its trips are below their
        limit, the spread is the assumed one.
        """
        codes = np.zeros(len(bushels), int) if licences is None else licences
        names, group = np.unique(codes, return_inverse=True)
        is_capped = is_at_limit(bushels, limits)
        is_below = ~is_capped & (bushels > 0)
        below = _Logs(group[is_below], np.log(bushels[is_below]), len(names))
        capped = _Logs(group[is_capped], np.log(limits[is_capped]), len(names))
        share = (capped.count + 0.5) / (capped.count + below.count + 1)
        mean = cls.assumed(assumed_log_sd, share, np.exp(capped.mean)).log_mean
        can_fit = (below.count >= _FEWEST_BELOW_THE_LIMIT) & (below.variance > 1e-12)
        fitted_mean, fitted_sd = _censored_fit(below, capped, can_fit)
        return cls(
            np.where(can_fit, fitted_mean, mean)[group],
            np.where(can_fit, fitted_sd, assumed_log_sd)[group],
        )

    def of_trips(self, rows: Mask) -> "PossibleCatch":
        """The part of a fitted distribution that belongs to some of its trips."""
        return PossibleCatch(np.asarray(self.log_mean)[rows], np.asarray(self.log_sd)[rows])

    def share_above(self, bushels: Floats) -> Floats:
        return np.asarray(ndtr((self.log_mean - np.log(np.maximum(bushels, 1e-300))) / self.log_sd))

    def mean_landed(self, limit: Floats) -> Floats:
        """The mean of the lesser of the possible catch and the limit."""
        reach = (np.log(np.maximum(limit, 1e-300)) - self.log_mean) / self.log_sd
        below = np.exp(self.log_mean + self.log_sd**2 / 2) * ndtr(reach - self.log_sd)
        return np.asarray(below + limit * ndtr(-reach))

    def gain(self, old: Floats, new: Floats) -> Floats:
        """The mean extra bushels of a trip that had reached the old limit."""
        more = self.mean_landed(new) - self.mean_landed(old)
        return np.asarray(more / np.maximum(self.share_above(old), 1e-12))


def is_at_limit(bushels: Floats, limits: Floats) -> Mask:
    """False where the limit is not known, or is zero."""
    return np.asarray((bushels >= _AT_THE_LIMIT * limits) & (limits > 0))


class _Logs:
    """The logs of catches or of limits, each with the number of its licence."""

    def __init__(self, group: Indices, values: Floats, groups: int) -> None:
        self.group, self.values, self._groups = group, values, groups
        self.count = self.totals(np.ones(len(values)))
        self.mean = self.totals(values) / np.maximum(self.count, 1)
        self.variance = self.totals((values - self.mean[group]) ** 2) / np.maximum(self.count, 1)

    def totals(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.group, values, self._groups), float)


def _censored_fit(below: _Logs, capped: _Logs, can_fit: Mask) -> tuple[Floats, Floats]:
    """Each licence's mean and spread, all at once, by Newton's method.

    The unknowns are the mean over the spread and one over the spread, in which the likelihood is
    concave (Olsen 1978). The logs are measured from the mean of those below the limit.
    """
    count, variance = np.where(can_fit, below.count, 1), np.where(can_fit, below.variance, 1)
    caps = capped.values - below.mean[capped.group]
    shift, precision = np.zeros(len(count)), 1 / np.sqrt(variance + capped.totals(caps**2) / count)
    for _ in range(_MOST_STEPS):
        z = shift[capped.group] - precision[capped.group] * caps
        hazard = np.exp(-(z**2) / 2 - log_ndtr(z)) / np.sqrt(2 * np.pi)
        bend = hazard * (hazard + z)
        by_shift = capped.totals(hazard) - count * shift
        by_precision = count * (1 / precision - precision * variance) - capped.totals(hazard * caps)
        a, b = count + capped.totals(bend), -capped.totals(bend * caps)
        c = count * (1 / precision**2 + variance) + capped.totals(bend * caps**2)
        shift_step = (c * by_shift - b * by_precision) / (a * c - b**2)
        precision_step = (a * by_precision - b * by_shift) / (a * c - b**2)
        shift += shift_step
        precision = np.maximum(precision + precision_step, precision / 10)
        if (np.abs(shift_step) + np.abs(precision_step / precision)).max() < 1e-9:
            break
    return below.mean + shift / precision, 1 / precision
