"""A backup is itself a SQLite store, so the migrations bring an old one up to date."""

import shutil
import tempfile
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from bluecrab.errors import BluecrabError
from bluecrab.store import migrations
from bluecrab.store.database import Database, StorageUnavailable
from bluecrab.store.tables import counters, datasets, jobs, keys, leases, metadata, workers


def backup(database: Database, file: Path) -> None:
    """`file` appears whole or not at all, and only its owner can read it."""
    if database.file and file.resolve() == database.file.resolve():
        raise BluecrabError(f"{file} is the store itself. Name another file for the backup.")
    try:
        with tempfile.TemporaryDirectory(prefix=".bluecrab-", dir=file.parent) as folder:
            draft = Path(folder, "backup")
            with closing(Database.in_file(draft)) as copy:
                migrations.upgrade(copy)
                with database.snapshot() as source, copy.write("backup") as target:
                    _copy(source, target)
                with copy.read() as target:  # closing does this too, but hides a full disk
                    target.exec_driver_sql("PRAGMA journal_mode = DELETE")
            draft.chmod(0o600)
            draft.replace(file)
    except OSError as error:
        raise BluecrabError(f"The backup {file} cannot be written: {error.strerror}.") from error


def restore(database: Database, file: Path) -> None:
    """All or nothing. `file` is left as it is."""
    with tempfile.TemporaryDirectory(prefix="bluecrab-") as folder:
        try:
            draft = shutil.copyfile(file, Path(folder, "backup"))
        except OSError as error:
            raise BluecrabError(f"The backup {file} cannot be read: {error.strerror}.") from error
        with closing(Database.in_file(draft)) as copy:
            if not _is_whole(copy):
                raise BluecrabError(f"{file} is not a bluecrab backup, or it is damaged.")
            migrations.upgrade(copy)
            with copy.snapshot() as source, database.write("restore") as target:
                if not is_empty(target):
                    raise BluecrabError(
                        "This store already holds jobs, datasets or keys. A backup is restored "
                        "only into an empty one: name another with BLUECRAB_DATA_DIR or "
                        "BLUECRAB_DATABASE_URL."
                    )
                target.execute(counters.delete())
                _copy(source, target)


def is_empty(connection: sa.Connection) -> bool:
    firsts = (sa.select(table.c.id).limit(1) for table in (jobs, datasets, keys))
    return not any(map(connection.scalar, firsts))


def _is_whole(copy: Database) -> bool:
    try:
        with copy.read() as connection:
            sound = connection.exec_driver_sql("PRAGMA quick_check").scalar() == "ok"
            return sound and sa.inspect(connection).has_table(migrations.VERSION_TABLE)
    except StorageUnavailable:
        return False


def _copy(source: sa.Connection, target: sa.Connection) -> None:
    for table in metadata.sorted_tables:
        if table is not workers:
            # A result can be tens of megabytes, so few are in memory at a time.
            is_bulky = any(isinstance(column.type, sa.LargeBinary) for column in table.c)
            query = table.select().execution_options(yield_per=8 if is_bulky else 1000)
            for rows in source.execute(query).mappings().partitions():
                target.execute(table.insert(), [dict(row) for row in rows])
    target.execute(leases.update().values(worker=None, expires_at=0))
