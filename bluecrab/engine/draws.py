"""Random draws, each a hash of the seed, replicate, crab, decision and occurrence.

No draw depends on the scenario, or on how many were made before it. So a crab has the same luck
under every set of rules, and two scenarios are identical until the day their rules differ.
"""

from statistics import NormalDist
from typing import Any

import numpy as np

from bluecrab.engine.compiling import shared

# Decisions. New ones go at the end, so that seeded results stay as they are.
(
    FIRST_AGE,
    FIRST_WIDTH,
    DEATH,
    CAUSE_OF_DEATH,
    INTERMOLT,
    GROWTH,
    MATURITY,
    FULL_SPERM,
    SUITOR,
    ACCEPTANCE,
    RANKING,
) = range(11)

_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)
_ONE, _12, _27, _30, _31, _52 = np.array([1, 12, 27, 30, 31, 52], np.uint64)

# Most of a molt's cost would be in logarithms, so its two deviates are interpolated between
# quantiles. Each outermost slice is given the mean of the tail that it stands for: normal deviates
# end at 4 standard deviations, and waits at 10.3 times their mean.
_SLICES = 2**12
_INNER = np.arange(1, _SLICES) / _SLICES
_NORMAL = np.array([NormalDist().inv_cdf(share) for share in _INNER])
_FURTHEST = 2 * NormalDist().pdf(_NORMAL[-1]) * _SLICES - _NORMAL[-1]
_NORMAL = np.concatenate(([-_FURTHEST], _NORMAL, [_FURTHEST]))
_WAIT = np.concatenate(([0], -np.log1p(-_INNER), [np.log(_SLICES) + 2]))


def replicate_key(seed: int, replicate: int) -> np.uint64:
    with np.errstate(over="ignore"):
        return np.uint64(subkey(subkey(np.uint64(0), seed), replicate))


@shared
def subkey(key: Any, number: Any) -> Any:
    """Output `number` of SplitMix64 started at `key` (Steele, Lea and Flood 2014)."""
    bits = key + np.multiply(np.uint64(number) + _ONE, _STEP)  # `*` would warn as it wraps
    bits = (bits ^ (bits >> _30)) * _FIRST_MULTIPLIER
    bits = (bits ^ (bits >> _27)) * _SECOND_MULTIPLIER
    return bits ^ (bits >> _31)


@shared
def uniform(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Strictly between 0 and 1."""
    return (np.int64(_bits(crab_key, decision, occurrence) >> _12) + 0.5) * 2.0**-52


@shared
def exponential(crab_key: Any, decision: int, occurrence: Any) -> Any:
    return -np.log(uniform(crab_key, decision, occurrence))


@shared
def wait(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Exponential too, where the far tail does not matter."""
    return _quantile(_WAIT, _bits(crab_key, decision, occurrence))


@shared
def normal(crab_key: Any, decision: int, occurrence: Any) -> Any:
    return _quantile(_NORMAL, _bits(crab_key, decision, occurrence))


@shared
def _bits(crab_key: Any, decision: int, occurrence: Any) -> Any:
    return subkey(crab_key, occurrence * 64 + decision)


@shared
def _quantile(quantiles: Any, bits: Any) -> Any:
    """The top 12 bits choose a slice, and the rest a place in it."""
    below, place = bits >> _52, np.int64(bits << _12 >> _12)
    step = (quantiles[below + _ONE] - quantiles[below]) * 2.0**-52
    return quantiles[below] + place * step
