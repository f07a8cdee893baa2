"""A backup is itself a SQLite store, so the migrations bring an old one up to date."""

import re
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import sqlalchemy as sa

from bluecrab.errors import BluecrabError
from bluecrab.store import lineage, migrations
from bluecrab.store.database import Database, StorageFull, StorageUnavailable
from bluecrab.store.tables import counters, datasets, jobs, keys, leases, metadata, teams, workers

_IN_WAL_MODE = b"\2\2"  # Bytes 18 and 19 of SQLite's header. Every store has these, and no backup.


def backup(database: Database, file: Path) -> None:
    """`file` appears whole or not at all, and only its owner can read it.

    It has the store's own layout, so that the release which made the store can restore it.
    It replaces only an earlier backup of this store.
    """
    place = file.resolve()  # a link keeps pointing at the backup
    if database.file and re.fullmatch(
        f"{re.escape(str(database.file.resolve()))}(-wal|-shm|-reserve)?", str(place)
    ):
        raise BluecrabError(f"{file} is the store itself. Name another file for the backup.")
    try:
        if file.exists() and not file.is_file():
            raise BluecrabError(
                f"The backup {file} cannot be written: it is a folder, a pipe or a device. "
                "Name an ordinary file."
            )
        with tempfile.TemporaryDirectory(prefix=".bluecrab-", dir=place.parent) as folder:
            draft = Path(folder, "backup")
            with database.snapshot() as source, closing(Database.in_file(draft)) as copy:
                if fault := _why_kept(place, source):
                    raise BluecrabError(
                        f"{file} is left as it is, because {fault}. Check that {database.place} "
                        "is the service's store. If it is, move that file or name another."
                    )
                migrations.upgrade(copy, migrations.revision(source) or migrations.LATEST)
                with copy.write("backup") as target:
                    _copy(source, target)
                    lineage.end(target)
                with copy.read() as target:  # closing does this too, but hides a full disk
                    target.exec_driver_sql("PRAGMA journal_mode = DELETE")
            draft.chmod(0o600)
            draft.replace(place)
    except OSError as error:
        raise BluecrabError(f"The backup {file} cannot be written: {error.strerror}.") from error
    except StorageFull as error:
        raise BluecrabError(f"The backup {file} cannot be written: its disk is full.") from error


def restore(database: Database, file: Path) -> None:
    """All or nothing. `file` is left as it is."""
    with tempfile.TemporaryDirectory(prefix="bluecrab-") as folder:
        try:
            draft = shutil.copyfile(file, Path(folder, "backup"))
            _refuse_part_of_a_store(file)
        except OSError as error:
            raise BluecrabError(f"The backup {file} cannot be read: {error.strerror}.") from error
        with closing(Database.in_file(draft)) as copy:
            if not _is_whole(copy):
                raise BluecrabError(f"{file} is not a bluecrab backup, or it is damaged.")
            migrations.upgrade(copy)
            with copy.write("restore") as source:
                lineage.end(source)  # in case it is a store's own file
            with copy.snapshot() as source, database.write("restore") as target:
                if not is_empty(target):
                    raise BluecrabError(
                        "This store already holds jobs, datasets or keys. A backup is restored "
                        "only into an empty one: name another with BLUECRAB_DATA_DIR or "
                        "BLUECRAB_DATABASE_URL."
                    )
                for table in (counters, teams):
                    target.execute(table.delete())
                lineage.end(target)
                lineage.forget(target, lineage.times(source))
                _copy(source, target)
                lineage.begin(target)


def is_empty(connection: sa.Connection) -> bool:
    firsts = (sa.select(table.c.id).limit(1) for table in (jobs, datasets, keys))
    return not any(map(connection.scalar, firsts))


def _refuse_part_of_a_store(file: Path) -> None:
    """A store that is open, or whose service was killed, has its latest work in a second file."""
    log = Path(f"{file.resolve()}-wal")
    if log.is_file() and log.stat().st_size:
        raise BluecrabError(
            f"{file} is a store and not a backup, and its latest work is in {log.name}. Run "
            "`bluecrab backup` with --data-dir set to its folder, and restore the file that makes."
        )


def _why_kept(file: Path, store: sa.Connection) -> str | None:
    """Why a backup of `store` must not replace this file, or None if it may."""
    if not file.is_file() or not file.stat().st_size:
        return None
    with file.open("rb") as opened:
        if opened.read(20)[18:] == _IN_WAL_MODE:
            return "it is a database that may be in use, and not a backup"
    address = f"{file.as_uri()}?immutable=1"  # so that reading it leaves no mark
    engine = sa.create_engine(
        "sqlite://", creator=lambda: sqlite3.connect(address, uri=True), poolclass=sa.NullPool
    )
    with suppress(sa.exc.DBAPIError), engine.connect() as earlier:
        if sa.inspect(earlier).has_table(migrations.VERSION_TABLE):
            if is_empty(store) and not is_empty(earlier):
                return "the store is empty and that backup is not"
            if not lineage.goes_on_from(store, earlier):
                return "it cannot be shown to be an earlier backup of this store"
            return None
    return "it is not a bluecrab backup, or it is damaged"


def _is_whole(copy: Database) -> bool:
    try:
        with copy.read() as connection:
            sound = connection.exec_driver_sql("PRAGMA quick_check").scalar() == "ok"
            return sound and sa.inspect(connection).has_table(migrations.VERSION_TABLE)
    except StorageUnavailable:
        return False


def _copy(source: sa.Connection, target: sa.Connection) -> None:
    """Both have one layout, which may be an earlier one, with fewer tables and columns."""
    layout = sa.inspect(target)
    for table in metadata.sorted_tables:
        if table is not workers and layout.has_table(table.name):
            columns = [table.c[each["name"]] for each in layout.get_columns(table.name)]
            # A result can be tens of megabytes, so few are in memory at a time.
            is_bulky = any(isinstance(column.type, sa.LargeBinary) for column in table.c)
            query = sa.select(*columns).execution_options(yield_per=8 if is_bulky else 1000)
            for rows in source.execute(query).mappings().partitions():
                target.execute(table.insert(), [dict(row) for row in rows])
    target.execute(leases.update().values(worker=None, expires_at=0))
