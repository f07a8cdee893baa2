"""The disk under a SQLite store. Even a deletion must first be written, so some room is kept.

The store stops growing just before it would fill the disk. In case something else fills it, a
reserve file holds room that is lent only to the writes that free space.
"""

import os
import shutil
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from bluecrab.store import checkpoints

_MIB = 2**20
_LONGEST_LOG_BYTES = 4 * _MIB
_SHORT_LOG_BYTES = 2**13  # It holds a single page.
_PLENTY_BYTES = 2**30
_LARGEST_SHARE_RESERVED = 1 / 8
_INCREMENTAL = 2  # SQLite's number for that kind of auto_vacuum


@dataclass(frozen=True)
class _Pages:
    """What SQLite's pages add up to, in bytes."""

    each: int
    unused: int
    growth: int
    """By this much the file will grow, or shrink, when its write-ahead log is copied into it."""

    can_shrink: bool
    """False for a store made by release 0.1.0, until it has been compacted."""

    @classmethod
    def of(cls, connection: sqlite3.Connection, file: Path) -> Self:
        each, count, unused, vacuum = (
            connection.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("page_size", "page_count", "freelist_count", "auto_vacuum")
        )
        return cls(each, each * unused, each * count - _size(file), vacuum == _INCREMENTAL)


class Disk:
    def __init__(self, file: Path, reserve_bytes: int) -> None:
        self._file = file
        self._log = Path(f"{file.resolve()}-wal")
        self._reserve = Path(f"{file}-reserve")
        self._most_reserved = reserve_bytes
        self._moving_room = threading.RLock()

    def free_bytes(self) -> int:
        return shutil.disk_usage(self._file.parent).free

    def bytes_lacking(self, connection: sqlite3.Connection, adds: int) -> int:
        """How much more room the store needs before it takes `adds` bytes, or 0 if it has enough.

        They are written twice: to the log, and then to the file.
        """
        if self._has_plenty(adds):
            return 0
        reserve, pages = self._reserve_bytes(), _Pages.of(connection, self._file)
        needed = max(2 * adds, reserve // 4) + max(reserve - _size(self._reserve), 0)
        return max(needed + pages.growth - self.free_bytes() - pages.unused, 0)

    def held_still(self, adds: int = 0) -> AbstractContextManager[object]:
        """If room is short, no other thread tidies or borrows the reserve until the `with` ends.

        Either takes up room for a moment, during which the disk would seem fuller than it is.
        """
        return nullcontext() if self._has_plenty(adds) else self._moving_room

    def log_limit(self) -> int:
        """The log is copied into the file before the reserve is too small to make room for that."""
        return min(self._reserve_bytes() // 4 or _LONGEST_LOG_BYTES, _LONGEST_LOG_BYTES)

    def keep_log_short(self) -> None:
        """Call this after each write. The next write then cuts the log back to its limit."""
        if _size(self._log) > self.log_limit():
            with suppress(sqlite3.OperationalError):  # busy or full, so the next write tries again
                self._copy_log()

    def empty_log(self) -> bool:
        """Copy the log into the file, and give the disk its room. False if that has to wait."""
        with suppress(sqlite3.OperationalError):
            if self._copy_log():
                if _size(self._log) > _SHORT_LOG_BYTES:
                    checkpoints.cut_log(self._file)
                return True
        return False

    @contextmanager
    def lending_reserve(self) -> Iterator[None]:
        """If the disk is nearly full, the reserve's room is free until the `with` ends."""
        if not self._reserve.exists() or not self._is_nearly_full():
            yield
            return
        with self._moving_room:
            with suppress(OSError):
                os.truncate(self._reserve, 0)
            try:
                yield
            finally:
                self._fill_reserve()

    def tidy(self) -> bool:
        """Give the disk some unused pages back, and fill the reserve. True if more pages remain.

        It waits only a moment for other connections, since it holds up writers meanwhile.
        """
        has_more = False
        with (
            self.held_still(),
            suppress(sqlite3.OperationalError),  # busy or full, so it is left until the next time
            checkpoints.connect(self._file) as connection,
        ):
            pages, is_nearly_full = _Pages.of(connection, self._file), self._is_nearly_full()
            shrinks = pages.can_shrink and pages.unused > (0 if is_nearly_full else _MIB)
            if shrinks or is_nearly_full:
                with self.lending_reserve() if shrinks or pages.growth > 0 else nullcontext():
                    step = max(self._reserve_bytes() // 4, _MIB // 4)
                    if shrinks := shrinks and self.free_bytes() > 2 * step:
                        connection.executescript(f"PRAGMA incremental_vacuum({step // pages.each})")
                    has_more = self.empty_log() and shrinks
        self._fill_reserve()
        return has_more

    def _copy_log(self) -> bool:
        """It is not tried if the file cannot grow enough, since trying would use up all room."""
        with checkpoints.connect(self._file) as connection:
            growth = _Pages.of(connection, self._file).growth
        return growth <= self.free_bytes() and checkpoints.copy_log(self._file)

    def _has_plenty(self, adds: int) -> bool:
        return self.free_bytes() > 2 * (adds + self._most_reserved) + _PLENTY_BYTES

    def _is_nearly_full(self) -> bool:
        return self.free_bytes() < self._reserve_bytes()

    def _reserve_bytes(self) -> int:
        total = shutil.disk_usage(self._file.parent).total
        return min(self._most_reserved, int(total * _LARGEST_SHARE_RESERVED))

    def _fill_reserve(self) -> None:
        """As far as there is room. Random bytes take their room even on a disk that compresses."""
        with self._moving_room, suppress(OSError):
            if (wanted := self._reserve_bytes()) == _size(self._reserve):
                return
            with self._reserve.open("ab", buffering=0) as file:
                file.truncate(min(wanted, _size(self._reserve)))
                block = os.urandom(_MIB)
                while (missing := wanted - _size(self._reserve)) > 0:
                    file.write(block[:missing])


def _size(file: Path) -> int:
    with suppress(FileNotFoundError):
        return file.stat().st_size
    return 0
