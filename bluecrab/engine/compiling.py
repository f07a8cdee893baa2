"""How the engine's functions are compiled by numba.

A kernel is a compiled function that Python calls. The functions that it calls in turn are compiled
into it.
"""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

log = logging.getLogger(__name__)

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without numba's counting of references to arrays,
# which would cost more than the model does.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}


def inlined(function: FunctionT) -> FunctionT:
    """Mark a function that only compiled code calls. It is compiled into each kernel that does."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_OPTIONS}
    return cast(FunctionT, numba.njit(function, forceinline=True, **options))


def shared(function: FunctionT) -> FunctionT:
    """Mark a function that kernels call, and that Python may also call, uncompiled, with arrays."""
    return cast(FunctionT, register_jitable(forceinline=True, error_model="numpy")(function))


def kernel(function: FunctionT) -> FunctionT:
    """Mark a compiled function that Python calls. It is compiled once and kept on disk.

    It is compiled again when any file changes in its own folder or in the engine's, so it may call
    functions from those two places only.
    """
    compiled = numba.njit(function, **_OPTIONS)
    try:
        from bluecrab.engine.kernel_cache import keep_on_disk

        keep_on_disk(compiled, function)
    except Exception as error:  # there is nowhere to keep it, or numba's private parts have changed
        log.info("%s will be compiled at each start: %r", function.__name__, error)
    return cast(FunctionT, compiled)
