"""A request's body while it waits: in memory if it is small, and otherwise in a temporary file."""

import io
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_IN_MEMORY_BYTES = 1 << 16
_PREFIX = "bluecrab-body-"
_STALE_SECONDS = 86_400


class Spool:
    """Unlike a `SpooledTemporaryFile`, it has a name on disk, by which a helper can read it."""

    def __init__(self) -> None:
        self.size = 0
        self._held = b""
        self._file: Path | None = None

    def append(self, chunk: bytes) -> None:
        self.size += len(chunk)
        self._held += chunk
        if self.size > _IN_MEMORY_BYTES:
            if self._file is None:
                with tempfile.NamedTemporaryFile(prefix=_PREFIX, delete=False) as new:
                    self._file = Path(new.name)
            with self._file.open("ab") as file:
                file.write(self._held)
            self._held = b""

    def open(self) -> BinaryIO:
        return self._file.open("rb") if self._file else io.BytesIO(self._held)

    def read(self, count: int = -1) -> bytes:
        with self.open() as file:
            return file.read(count)

    def close(self) -> None:
        if self._file:
            with suppress(OSError):  # on Windows, a helper that is being stopped may have it open
                self._file.unlink()


def remove_leftovers() -> None:
    """Remove the files of a service that was killed. Newer ones may be a running service's."""
    with suppress(OSError):
        for file in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
            with suppress(OSError):
                if file.stat().st_mtime < time.time() - _STALE_SECONDS:
                    file.unlink()
