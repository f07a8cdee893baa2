"""Connections and transactions: all that differs between SQLite and PostgreSQL."""

import selectors
import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, Self, cast

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from bluecrab.addresses import DatabaseAddress, read_database_address
from bluecrab.errors import BluecrabError
from bluecrab.settings import Settings
from bluecrab.store import checkpoints
from bluecrab.store.disk import Disk

_LOCK_WAIT_SECONDS = 30
_ANSWER_SECONDS = 3
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)  # Windows has no poll
_POSTGRESQL_DEFAULTS = {
    "connect_timeout": str(_ANSWER_SECONDS),
    "keepalives_idle": "10",
    "tcp_user_timeout": "30000",
}
# Behind a pooler, each transaction may get another session, so nothing is set for a session.
# Each statement must see what was committed before the lock was won, whatever the server's
# default, and a process that is paused inside a transaction must not keep its locks.
_BEGIN_POSTGRESQL = (
    "BEGIN ISOLATION LEVEL READ COMMITTED;"
    " SET LOCAL idle_in_transaction_session_timeout = '10s';"
    f" SET LOCAL lock_timeout = '{_LOCK_WAIT_SECONDS}s';"
)
# SQLite calls it an error of input or output when a quota, and not the disk, is at its limit.
_FULL = {"SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE", "53100"}


class StorageUnavailable(BluecrabError):
    """The database is unreachable, locked or full. The text is for the operator."""


class StorageFull(StorageUnavailable):
    """The database's disk has no room for a write."""


class Now(FunctionElement[float]):
    """Seconds since 1970 on the database's clock, so that no two machines need agree."""

    type = sa.Double()
    inherit_cache = True


@compiles(Now, "sqlite")
def _sqlite_now(*_: Any, **__: Any) -> str:
    return "((julianday('now') - 2440587.5) * 86400.0)"


@compiles(Now, "postgresql")
def _postgresql_now(*_: Any, **__: Any) -> str:
    return "date_part('epoch', statement_timestamp())"


class Database:
    def __init__(self, url: sa.URL, reserve_bytes: int = 0, /, **libpq_options: str) -> None:
        self.file = Path(url.database or "") if url.drivername == "sqlite" else None
        self.disk = Disk(self.file, reserve_bytes) if self.file else None
        host = libpq_options.get("host") or url.query.get("host") or "this machine"
        self.place = str(self.file or f"{url.database} on {host}")
        # A pooler would hand a prepared statement's name to sessions that have never seen it.
        postgresql_options = {"prepare_threshold": None, **libpq_options}
        # Transactions are begun by hand, so that a read is a single statement.
        self._engine = sa.create_engine(
            url,
            isolation_level="AUTOCOMMIT",
            pool_size=10,
            max_overflow=30 if self.file else 10,
            hide_parameters=True,
            connect_args={"timeout": _LOCK_WAIT_SECONDS} if self.file else postgresql_options,
        )
        if self.file:
            sa.event.listen(self._engine, "connect", self._open_sqlite)
        else:
            sa.event.listen(self._engine, "checkout", _ping_postgres)

    @classmethod
    def named_by(cls, settings: Settings) -> Self:
        address = read_database_address(settings.database_url or "sqlite://")
        url = sa.make_url(address.url)
        if url.drivername != "sqlite":
            url = url.set(drivername="postgresql+psycopg", query=_POSTGRESQL_DEFAULTS | url.query)
            return cls(url, **_libpq_options(url, address))
        file = Path(url.database) if url.database else cls.file_in(settings.data_dir)
        return cls.in_file(file, settings.disk_reserve_bytes)

    @staticmethod
    def file_in(folder: Path) -> Path:
        return folder.expanduser().absolute() / "bluecrab.db"

    @classmethod
    def in_file(cls, file: Path, reserve_bytes: int = 0) -> Self:
        return cls(sa.URL.create("sqlite", database=str(file.absolute())), reserve_bytes)

    def make_folder(self) -> None:
        if self.file:
            try:
                self.file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            except OSError as error:
                raise StorageUnavailable(
                    f"The data folder {self.file.parent} cannot be made: {error.strerror}."
                ) from error

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (sa.exc.IntegrityError, sa.exc.ProgrammingError, sa.exc.DataError):
            raise  # our own mistakes, which waiting will not mend
        except (sa.exc.DBAPIError, sa.exc.TimeoutError, sqlite3.OperationalError) as error:
            cause = getattr(error, "orig", error)
            reason = str(cause).partition("\n")[0]
            if {getattr(cause, code, "") for code in ("sqlite_errorname", "sqlstate")} & _FULL:
                message = f"The disk of the database {self.place} is full, or failing: {reason}"
                raise StorageFull(message) from error
            message = f"The database {self.place} is unavailable: {reason}"
            raise StorageUnavailable(message) from error

    @contextmanager
    def write(
        self, subject: str, *, adds: int = 0, is_vital: bool = False
    ) -> Iterator[sa.Connection]:
        """A transaction. Those on one `subject`, such as a job's id, happen one after another.

        Args:
            subject: What is written to.
            adds: The bytes of users' data that it stores. It is refused if they would not fit.
            is_vital: Whether it must work even on a full disk, as a deletion must.
        """
        with self.read() as connection, ExitStack() as stack:
            if self.disk:
                if adds or is_vital:  # before SQLite's lock, which a step of tidying needs
                    stack.enter_context(self.disk.held_still(adds))
                # A plain BEGIN fails at once, rather than waits, if another writer gets in first.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                if adds:
                    self.require_room(connection, adds)
                if is_vital:
                    stack.enter_context(self.disk.lending_reserve())
            else:
                lock = zlib.crc32(subject.encode(errors="replace"))
                connection.exec_driver_sql(
                    f"{_BEGIN_POSTGRESQL} SELECT pg_advisory_xact_lock({lock})"
                )
            yield connection
            connection.commit()
            if self.disk:
                self.disk.keep_log_short()

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """Reads that all see one instant, and hold up no writer."""
        with self.read() as connection:
            connection.exec_driver_sql(
                "BEGIN"
                if self.file
                else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;"
                " SET LOCAL idle_in_transaction_session_timeout = 0"
            )
            yield connection

    def require_room(self, connection: sa.Connection, adds: int) -> None:
        """Raise `StorageFull` if SQLite's disk has no room for `adds` more bytes."""
        link = cast(sqlite3.Connection, connection.connection.driver_connection)
        if self.disk and (lacking := self.disk.bytes_lacking(link, adds)):
            raise StorageFull(
                f"The disk of the database {self.place} is full: it needs "
                f"{lacking / 1e6 + 0.05:,.1f} MB more. Delete jobs or datasets, or other files."
            )

    def close(self) -> None:
        self._engine.dispose()

    def _open_sqlite(self, connection: sqlite3.Connection, _: object) -> None:
        """The first connection must make an index of the log, even on a full disk."""
        assert self.disk
        is_first = not Path(f"{self.file}-shm").exists()
        with self.disk.lending_reserve() if is_first else nullcontext():
            _set_up_sqlite(connection)
        connection.execute(f"PRAGMA journal_size_limit = {self.disk.log_limit()}")


def upsert(connection: sa.Connection, table: sa.Table) -> sqlite.Insert | postgresql.Insert:
    """An insert that can be told what to do on a conflict."""
    return (sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert)(table)


def _set_up_sqlite(connection: sqlite3.Connection) -> None:
    deadline = time.monotonic() + _LOCK_WAIT_SECONDS
    while True:
        try:
            if not connection.execute("PRAGMA page_count").fetchone()[0]:
                connection.execute("PRAGMA auto_vacuum = INCREMENTAL")  # so that it can shrink
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:
            # A new file's switch to WAL is the one lock that SQLite does not wait for.
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
    checkpoints.set_up(connection)
    connection.execute("PRAGMA foreign_keys = ON")
    # Some builds write zeros over all that is deleted, which takes as much room again in the log.
    connection.execute("PRAGMA secure_delete = FAST")


def _libpq_options(url: sa.URL, address: DatabaseAddress) -> dict[str, str]:
    """The hosts to try in turn. Of several, the default is the first that takes writes."""
    from psycopg import pq  # slow to load, and SQLite does without it

    known = {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
    if unknown := url.query.keys() - known:
        raise BluecrabError(
            f"BLUECRAB_DATABASE_URL is not usable: {min(unknown)} is not an option of libpq."
        )
    given = {"host": ",".join(address.hosts), "port": ",".join(address.ports)}
    if len(address.hosts) > 1:
        given["target_session_attrs"] = "read-write"
    return {name: text for name, text in given.items() if text.strip(",") and name not in url.query}


def _ping_postgres(connection: Any, *_: object) -> None:
    """Replace a connection to a server that restarted or froze. `pool_pre_ping` has no timeout."""
    from psycopg import Error, pq  # slow to load, and SQLite does without it

    link = connection.pgconn
    with suppress(Error), _Selector() as answer:
        link.send_query(b"")
        answer.register(link.socket, selectors.EVENT_READ)
        if answer.select(_ANSWER_SECONDS):
            statuses = [result.status for result in iter(link.get_result, None)]
            if statuses == [pq.ExecStatus.EMPTY_QUERY]:
                return
    raise sa.exc.InvalidatePoolError
