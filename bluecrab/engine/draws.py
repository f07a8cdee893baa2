"""Random draws, each a hash of the seed, replicate, crab, decision and occurrence.

No draw depends on the scenario, or on how many were made before it. So a crab has the same luck
under every set of rules, and two scenarios are identical until the day their rules differ.
"""

import math
from typing import Any

import numpy as np
from numba.extending import register_jitable

from bluecrab.engine.compiling import inlined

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


def replicate_key(seed: int, replicate: int) -> np.uint64:
    with np.errstate(over="ignore"):
        return np.uint64(subkey(subkey(np.uint64(0), seed), replicate))


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def subkey(key: Any, number: Any) -> Any:
    """Output `number` of SplitMix64 started at `key` (Steele, Lea and Flood 2014).

    Like `uniform`, it takes single values in a kernel, and arrays in numpy.
    """
    bits = key + np.multiply(np.uint64(number) + np.uint64(1), _STEP)  # `*` warns as it wraps
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MULTIPLIER
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MULTIPLIER
    return bits ^ (bits >> np.uint64(31))


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def uniform(crab_key: Any, decision: int, occurrence: Any) -> Any:
    """Strictly between 0 and 1."""
    bits = subkey(crab_key, np.int64(occurrence) * 64 + decision)
    return (np.int64(bits >> np.uint64(12)) + 0.5) * 2.0**-52


@inlined
def exponential(crab_key: Any, decision: int, occurrence: int) -> float:
    return -math.log(uniform(crab_key, decision, occurrence))


# Acklam's (2003) rational approximations to the normal quantile, good to about 1e-9.
_MIDDLE_ABOVE = (
    -3.969683028665376e01, 2.209460984245205e02, -2.759285104469687e02,
    1.383577518672690e02, -3.066479806614716e01, 2.506628277459239e00,
)  # fmt: skip
_MIDDLE_BELOW = (
    -5.447609879822406e01, 1.615858368580409e02, -1.556989798598866e02,
    6.680131188771972e01, -1.328068155288572e01, 1.0,
)  # fmt: skip
_TAIL_ABOVE = (
    -7.784894002430293e-03, -3.223964580411365e-01, -2.400758277161838e00,
    -2.549732539343734e00, 4.374664141464968e00, 2.938163982698783e00,
)  # fmt: skip
_TAIL_BELOW = (
    0.0, 7.784695709041462e-03, 3.224671290700398e-01,
    2.445134137142996e00, 3.754408661907416e00, 1.0,
)  # fmt: skip
_TAIL = 0.02425


@inlined
def normal(crab_key: Any, decision: int, occurrence: int) -> float:
    from_middle: float = uniform(crab_key, decision, occurrence) - 0.5
    if abs(from_middle) <= 0.5 - _TAIL:
        x = from_middle * from_middle
        return from_middle * _quintic(_MIDDLE_ABOVE, x) / _quintic(_MIDDLE_BELOW, x)
    x = math.sqrt(-2 * math.log(0.5 - abs(from_middle)))
    return math.copysign(_quintic(_TAIL_ABOVE, x) / _quintic(_TAIL_BELOW, x), from_middle)


@inlined
def _quintic(c: tuple[float, ...], x: float) -> float:
    return ((((c[0] * x + c[1]) * x + c[2]) * x + c[3]) * x + c[4]) * x + c[5]
