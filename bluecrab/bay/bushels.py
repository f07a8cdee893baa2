"""What a boat lands in a day under a new bushel limit.

A trip at the old limit hides what it could have caught. To raise a limit, a day's possible catch is
taken as lognormal, and is fitted to the trips with those at the limit counted as "at least so
much".
"""

from typing import NamedTuple, Self

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr, ndtr, ndtri

from bluecrab.common.arrays import Floats, Mask

_AT_THE_LIMIT = 0.995  # records in pounds are rounded
_FEWEST_BELOW_THE_LIMIT = 10


class PossibleCatch(NamedTuple):
    """The lognormal distribution of what a boat could catch in a day, in bushels."""

    log_mean: float
    log_sd: float

    @classmethod
    def assumed(cls, log_sd: float, share_at_limit: float, limit: float = 1.0) -> Self:
        return cls(float(np.log(limit) + log_sd * ndtri(share_at_limit)), log_sd)

    @classmethod
    def fitted(cls, bushels: Floats, limits: Floats, assumed_log_sd: float) -> Self:
        """By maximum likelihood, from trips with a catch. With few below their limit, the spread is
        the assumed one."""
        is_capped = is_at_limit(bushels, limits)
        logs = np.log(bushels[~is_capped & (bushels > 0)])
        caps, counts = np.unique(np.log(limits[is_capped]), return_counts=True)
        if len(logs) < _FEWEST_BELOW_THE_LIMIT or logs.std() < 1e-6:
            share = (counts.sum() + 0.5) / (counts.sum() + len(logs) + 1)
            return cls.assumed(
                assumed_log_sd, share, float(np.exp(np.average(caps, weights=counts)))
            )
        mean, variance = logs.mean(), logs.var()

        def misfit(guess: Floats) -> float:
            sd = np.exp(guess[1])
            below = len(logs) * (guess[1] + (variance + (mean - guess[0]) ** 2) / (2 * sd**2))
            return float((below - counts @ log_ndtr((guess[0] - caps) / sd)) / len(bushels))

        best = minimize(misfit, [mean, np.log(variance) / 2], method="L-BFGS-B").x
        return cls(float(best[0]), float(np.exp(best[1])))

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
