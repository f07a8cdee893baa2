"""Copies SQLite's write-ahead log into its file, while no other connection can write.

Before 3.51.3, SQLite can lose committed work if one connection starts the log afresh just as
another begins a checkpoint (see "The WAL-Reset Bug" at sqlite.org/wal.html). Its automatic
checkpoints take no lock against writers. Those that ask for one, such as TRUNCATE, go ahead without
it if they are kept waiting. So both are ruled out: here one connection holds the writers' lock
while a second copies. The checkpoint that SQLite makes at the last close locks the whole file.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

_WAIT_SECONDS = 0.1


def set_up(connection: sqlite3.Connection) -> None:
    """What every connection that writes to a store must be told."""
    connection.execute("PRAGMA wal_autocheckpoint = 0")
    connection.execute("PRAGMA synchronous = FULL")  # An accepted job outlives a power cut.
    connection.execute("PRAGMA fullfsync = ON")  # macOS would leave it in the disk's cache.


def connect(file: Path) -> "closing[sqlite3.Connection]":
    """A connection for upkeep, which waits only a moment for any other."""
    connection = sqlite3.connect(file, timeout=_WAIT_SECONDS, isolation_level=None)
    set_up(connection)
    return closing(connection)


def copy_log(file: Path) -> bool:
    """False if a reader still needs part of the log. Raises `OperationalError` if it is busy."""
    with connect(file) as holder, connect(file) as copier:
        holder.execute("BEGIN IMMEDIATE")
        is_busy, pages, copied = copier.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
    return not is_busy and pages == copied


def cut_log(file: Path) -> None:
    """The first write after a whole copy starts the log afresh, and gives its room back."""
    with connect(file) as connection:
        connection.execute("PRAGMA journal_size_limit = 0")
        connection.execute("PRAGMA user_version = 0")  # the smallest write, which changes nothing
