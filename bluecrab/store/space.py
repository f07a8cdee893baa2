"""How much room the store takes, whether it can take more, and how it gives room back."""

import time

import sqlalchemy as sa

from bluecrab.errors import BluecrabError
from bluecrab.store.database import Database, Now, upsert
from bluecrab.store.tables import counters, metadata

_TRIES = 100
_SQLITE_BYTES = (
    "SELECT page_size * {} FROM pragma_page_size, pragma_page_count, pragma_freelist_count"
)


class Space:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._disk = database.disk

    def stored_bytes(self) -> int:
        """The size of the database, with the room inside it that is not in use."""
        on_postgresql = "SELECT pg_database_size(current_database())"
        return self._number(_SQLITE_BYTES.format("page_count") if self._disk else on_postgresql)

    def free_bytes(self) -> int | None:
        """The room on SQLite's disk. PostgreSQL does not tell its own."""
        return self._disk.free_bytes() if self._disk else None

    def require_room(self) -> None:
        """Raise `StorageFull` if SQLite's disk has no room for a job. Nothing is written."""
        if self._disk:
            with self._database.read() as connection, self._disk.held_still():
                self._database.require_room(connection, 0)

    def try_writing(self) -> None:
        """Raise `StorageUnavailable`, with the database's reason, if it takes no writes."""
        with self._database.write("trial") as connection:
            insert = upsert(connection, counters).values(name="last trial", value=Now())
            connection.execute(
                insert.on_conflict_do_update(index_elements=["name"], set_={"value": Now()})
            )

    def tidy(self) -> bool:
        """Shrink SQLite's file by one short step, if it has room to spare. True if it has more."""
        return bool(self._disk and self._disk.tidy())

    def compact(self) -> None:
        """Rewrite the store without its unused room. Other writes wait until it is done."""
        if self._disk is None:
            with self._database.read() as connection:
                connection.exec_driver_sql(f"VACUUM FULL {', '.join(metadata.tables)}")
            return
        in_use = self._number(_SQLITE_BYTES.format("(page_count - freelist_count)"))
        if in_use > (free := self._disk.free_bytes()):
            raise BluecrabError(
                f"Compacting needs room for a copy of the {in_use / 1e6:,.1f} MB in use, and the "
                f"disk has {free / 1e6:,.1f} MB free. Delete more jobs, or back up to another disk "
                "and restore into an empty folder."
            )
        with self._database.read() as connection:
            connection.exec_driver_sql("PRAGMA auto_vacuum = INCREMENTAL")
            connection.exec_driver_sql("VACUUM")
        for _ in range(_TRIES):  # A running service may be in the middle of a read or a write.
            if self._disk.empty_log():
                break
            time.sleep(0.1)

    def _number(self, query: str) -> int:
        with self._database.read() as connection:
            return int(connection.execute(sa.text(query)).scalar_one())
