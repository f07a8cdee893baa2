"""Keeps compiled kernels on disk.

numba's own cache checks only the kernel's file, and would miss an edit to a function that the
kernel calls from another. To check more takes numba's private parts, which any release may change.
So whatever goes wrong in this module costs only time: the kernel is then compiled afresh.
"""

import contextlib
import functools
import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core import caching
from numba.core.runtime import rtsys

_ENGINE = Path(__file__).parent


def keep_on_disk(compiled: Any, function: Callable[..., Any]) -> None:
    """Give `compiled`, which numba made from `function`, a cache. Raises if that is not safe."""
    cache = _Cache(function)
    if _stamp(inspect.getfile(function)) not in cache._impl.filename_base:
        raise RuntimeError("This numba would not notice a change to the source.")
    compiled._cache = cache


@functools.cache
def _stamp(kernel_file: str) -> str:
    """A digest of all the source in the engine's folder and in the kernel's own."""
    files = [*sorted(_ENGINE.glob("*.py")), *sorted(Path(kernel_file).parent.glob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


class _Stamped:
    """Names each file of compiled code after its source, so that stale code is never opened."""

    _py_file: str
    _lineno: int

    def get_source_stamp(self) -> str:
        return _stamp(self._py_file)

    def get_disambiguator(self) -> str:
        return f"{self._lineno}-{self.get_source_stamp()}"


class _Chosen(_Stamped, caching.UserProvidedCacheLocator):  # type: ignore[misc]
    """Keeps compiled code in NUMBA_CACHE_DIR, if that is set."""


class _BesideSource(_Stamped, caching.InTreeCacheLocator):  # type: ignore[misc]
    def ensure_cache_path(self) -> None:
        """Accept a read-only folder if it holds kernels that were compiled during installation."""
        if not any(Path(self.get_cache_path()).glob(f"*-{self.get_source_stamp()}.*.nbi")):
            super().ensure_cache_path()


class _InHome(_Stamped, caching.UserWideCacheLocator):  # type: ignore[misc]
    pass


class _Places(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Chosen, _BesideSource, _InHome)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Places

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba's own would first load its whole compiler, which compiled code does not need."""
        try:
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:
            with contextlib.suppress(Exception):
                self.flush()  # so that a damaged file is replaced
            return None

    def save_overload(self, *arguments: Any, **options: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(*arguments, **options)
