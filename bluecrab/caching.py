"""A cache that leaves a function's signature for mypy to check."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

P = ParamSpec("P")
T = TypeVar("T")


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """The same as `functools.cache`, whose own type hides the types of the arguments."""
    return cast(Callable[P, T], functools.cache(function))
