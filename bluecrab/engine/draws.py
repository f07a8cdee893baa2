"""The engine's random draws, which give each crab the same chances under every set of rules.

A draw is not the next number in a stream. It is a hash of five things: the seed, the replicate, the
crab, the decision (such as growth) and the occurrence (such as the crab's third molt). It therefore
depends neither on the scenario nor on how many draws came before it. Two scenarios are identical
until the day their rules differ, so their difference has little random noise.

A key is a 64-bit number that stands for the first few of those five. `replicate_key` makes one from
the seed and the replicate, and `subkey` makes a crab's key from that and the crab's id. Each kind
of draw takes the crab's key, the decision and the occurrence, for one crab or for an array.
A key or seed is a whole number from 0 to 2**64 - 1, of any type; anything else raises `ValueError`.
"""

from collections.abc import Sequence
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.engine.compiling import shared
from bluecrab.engine.keys import as_key, as_keys

# The decisions that a draw can be for. Add new ones at the end: renumbering the others would change
# every seeded result.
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

# A molt needs a normal draw for growth and an exponential one for the next intermolt period.
# Computing them exactly would take most of its time, so they are interpolated in tables that cut
# each distribution into equally likely slices. Each outermost slice has the mean of the tail that
# it stands for. Normal draws then end at 4 standard deviations, and waits at 10.3 times their mean.
_SLICES = 2**12
_INNER = np.arange(1, _SLICES) / _SLICES
_NORMAL = np.array([NormalDist().inv_cdf(share) for share in _INNER])
_FURTHEST = 2 * NormalDist().pdf(_NORMAL[-1]) * _SLICES - _NORMAL[-1]
_NORMAL = np.concatenate(([-_FURTHEST], _NORMAL, [_FURTHEST]))
_WAIT = np.concatenate(([0], -np.log1p(-_INNER), [np.log(_SLICES) + 2]))


def replicate_key(seed: int, replicate: int) -> np.uint64:
    """Return the key from which all the draws of one replicate follow."""
    return np.uint64(replicate_keys(seed, [replicate])[0])


def replicate_keys(seed: int, replicates: Sequence[int]) -> NDArray[np.uint64]:
    """Return the `replicate_key` of each of many replicates, which is quicker done at once."""
    seed_key = subkey(np.uint64(0), as_key(seed, "seed"))
    return np.asarray(subkey(seed_key, as_keys(replicates, "replicate")))


@shared
def subkey(key: Any, number: Any) -> Any:
    """Derive an independent key from `key` for each `number`, such as a crab's id.

    It is output `number` of the SplitMix64 generator started at `key` (Steele, Lea and Flood 2014).
    """
    # These sums and products are meant to wrap around. With `+` and `*`, numpy would warn of it.
    steps = np.add(as_keys(number, "number"), _ONE)
    bits = np.add(as_keys(key, "key"), np.multiply(steps, _STEP))
    bits = np.multiply(bits ^ (bits >> _30), _FIRST_MULTIPLIER)
    bits = np.multiply(bits ^ (bits >> _27), _SECOND_MULTIPLIER)
    return bits ^ (bits >> _31)


@shared
def uniform(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Draw from the uniform distribution, strictly between 0 and 1."""
    return (np.int64(_bits(crab_key, decision, occurrence) >> _12) + 0.5) * 2.0**-52


@shared
def exponential(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Draw from the exponential distribution with a mean of 1."""
    return -np.log(uniform(crab_key, decision, occurrence))


@shared
def wait(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Draw like `exponential`, but faster and with the far tail cut off, for intermolt periods."""
    return _quantile(_WAIT, _bits(crab_key, decision, occurrence))


@shared
def normal(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Draw from the standard normal distribution, cut off at about 4 standard deviations."""
    return _quantile(_NORMAL, _bits(crab_key, decision, occurrence))


@shared
def _bits(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Return the 64 random bits for one occurrence of one of a crab's decisions."""
    return subkey(crab_key, occurrence * 64 + decision)


@shared
def _quantile(quantiles: Any, bits: Any) -> Any:
    """Interpolate in a table of quantiles: 12 bits choose the slice, and the rest a place in it."""
    below, place = bits >> _52, np.int64(bits << _12 >> _12)
    step = (quantiles[below + _ONE] - quantiles[below]) * 2.0**-52
    return quantiles[below] + place * step
