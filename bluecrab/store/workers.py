"""Which workers are alive."""

import sqlalchemy as sa

from bluecrab.store.database import Database, Now, upsert
from bluecrab.store.tables import workers
from bluecrab.version import ENGINE_VERSION

REPORT_SECONDS = 2.0
is_alive = workers.c.seen_at > Now() - 5 * REPORT_SECONDS


class Workers:
    def __init__(self, database: Database) -> None:
        self._database = database

    def alive(self, prefix: str = "") -> int:
        """How many worker processes, on any machine, have reported in the last ten seconds."""
        with self._database.read() as connection:
            names = connection.scalars(sa.select(workers.c.name).where(is_alive))
            return sum(name.startswith(prefix) for name in names)

    def report(self, name: str) -> None:
        with self._database.write("workers") as connection:
            insert = upsert(connection, workers)
            insert = insert.values(name=name, engine_version=ENGINE_VERSION, seen_at=Now())
            connection.execute(
                insert.on_conflict_do_update(index_elements=["name"], set_={"seen_at": Now()})
            )

    def leave(self, name: str) -> None:
        """Forget this worker, and any that died without leaving."""
        with self._database.write("workers") as connection:
            connection.execute(workers.delete().where((workers.c.name == name) | ~is_alive))
