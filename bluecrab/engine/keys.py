"""Checks the keys of random draws, so that a number means the same whatever its type.

A key is a whole number from 0 to 2**64 - 1. The draws rely on arithmetic that wraps around at 64
bits, which only `np.uint64` has, so a key of any other type is converted before it is used.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numba.extending import overload
from numpy.typing import NDArray

Key = int | np.integer[Any]
Keys = Sequence[Key] | NDArray[np.integer[Any]]

_MOST = 2**64 - 1
_MOST_AS_FLOAT = 2**53  # a larger float may already have lost its last digits


def as_key(value: Any, name: str = "key") -> np.uint64:
    """Return one whole number as a key. Raise `ValueError`, using its `name`, for anything else."""
    if isinstance(value, np.uint64):
        return value
    is_numpy_number = isinstance(value, np.generic | np.ndarray) and not value.ndim
    number = value.item() if is_numpy_number else value
    if isinstance(number, float) and number.is_integer() and number > _MOST_AS_FLOAT:
        raise ValueError(f"A {name} above 2**53 must be an integer, not the float {value!r}.")
    if isinstance(number, float) and number.is_integer():
        number = int(number)
    if isinstance(number, bool) or not isinstance(number, int) or not 0 <= number <= _MOST:
        raise ValueError(f"A {name} must be a whole number from 0 to 2**64 - 1, not {value!r}.")
    return np.uint64(number)


def as_keys(values: Any, name: str) -> Any:
    """Do as `as_key` does, for either one number or an array of them."""
    if isinstance(values, np.ndarray | np.generic):
        kind = values.dtype.kind
        if kind == "u" or (kind == "i" and values.min(initial=0) >= 0):
            return values.astype(np.uint64, copy=False)
    each = np.array(values, dtype=object)
    return np.array([as_key(one, name) for one in each.flat], np.uint64).reshape(each.shape)[()]


@overload(as_keys, jit_options={"forceinline": True})  # type: ignore[untyped-decorator]
def _as_keys_when_compiled(values: Any, name: Any) -> Any:
    """Compiled code has only keys that were checked on their way in, so it only converts them."""

    def convert(values: Any, name: Any) -> Any:
        return np.uint64(values)

    return convert
