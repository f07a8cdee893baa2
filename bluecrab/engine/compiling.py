"""How the engine's functions are compiled by numba, and where the compiled code is kept.

A kernel is a compiled function that Python calls. The functions that it calls in turn are compiled
into it.
"""

import contextlib
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching
from numba.extending import register_jitable

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without numba's counting of references to arrays,
# which would cost more than the model does.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}

_FOLDER = Path(__file__).parent
_SOURCE_DIGEST = hashlib.sha256(
    b"".join(path.read_bytes() for path in sorted(_FOLDER.glob("*.py")))
).hexdigest()


def inlined(function: FunctionT) -> FunctionT:
    """Mark a function that only compiled code calls. It is compiled into each kernel that does."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_OPTIONS}
    return cast(FunctionT, numba.njit(function, forceinline=True, **options))


def shared(function: FunctionT) -> FunctionT:
    """Mark a function that kernels call, and that Python may also call, uncompiled, with arrays."""
    return cast(FunctionT, register_jitable(forceinline=True, error_model="numpy")(function))


def kernel(function: FunctionT) -> FunctionT:
    """Mark a compiled function that Python calls. It is compiled once and kept on disk."""
    compiled = numba.njit(function, **_OPTIONS)
    with contextlib.suppress(RuntimeError):  # with nowhere to keep it, compile at each start
        compiled._cache = _Cache(function)
    return cast(FunctionT, compiled)


class _WholeEngine:
    """Treats compiled code as stale when any file of the engine changes.

    numba itself checks only the kernel's own file, and would miss an edit to a function that the
    kernel calls from another.
    """

    def get_source_stamp(self) -> str:
        return _SOURCE_DIGEST


class _Chosen(_WholeEngine, caching.UserProvidedCacheLocator):  # type: ignore[misc]
    """Keeps compiled code in NUMBA_CACHE_DIR, if that is set."""


class _BesideSource(_WholeEngine, caching.InTreeCacheLocator):  # type: ignore[misc]
    def ensure_cache_path(self) -> None:
        """Accept a read-only folder if it holds kernels that were compiled during installation."""
        if not any(Path(self.get_cache_path()).glob("*.nbi")):
            super().ensure_cache_path()


class _InHome(_WholeEngine, caching.UserWideCacheLocator):  # type: ignore[misc]
    pass


class _Places(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Chosen, _BesideSource, _InHome)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Places

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(signature, compiled)
