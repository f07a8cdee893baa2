"""A request's body while it waits: in memory if it is small, and otherwise in a temporary file."""

import os
import tempfile
import time
from contextlib import suppress
from pathlib import Path

_IN_MEMORY_BYTES = 1 << 16
_PREFIX = "bluecrab-body-"
_STALE_SECONDS = 86_400


class Spool:
    """Once it is on disk, it pickles as the name of its file, which a helper process can read."""

    def __init__(self) -> None:
        self.size = 0
        self._held = bytearray()
        self._file: Path | None = None

    def append(self, chunk: bytes) -> None:
        self.size += len(chunk)
        self._held += chunk
        if len(self._held) > _IN_MEMORY_BYTES:
            if self._file is None:
                descriptor, name = tempfile.mkstemp(prefix=_PREFIX)
                os.close(descriptor)
                self._file = Path(name)
            with self._file.open("ab") as file:
                file.write(self._held)
            self._held.clear()

    def read(self, start: int = 0, count: int | None = None) -> bytes:
        """`count` bytes from `start`, or as many as there are. By default, all of them."""
        end = self.size if count is None else start + count
        on_disk, first = self.size - len(self._held), b""
        if self._file and start < on_disk:
            with self._file.open("rb") as file:
                file.seek(start)
                first = file.read(min(end, on_disk) - start)
        return first + self._held[max(start - on_disk, 0) : max(end - on_disk, 0)]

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
