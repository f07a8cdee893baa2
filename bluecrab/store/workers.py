"""Which workers are alive, and which jobs the workers of each version may take."""

import re

import sqlalchemy as sa

from bluecrab.store.database import Database, Now, upsert
from bluecrab.store.tables import jobs, workers
from bluecrab.version import ENGINE_VERSION, __version__

REPORT_SECONDS = 2.0
RELEASE = int("{:0>3}{:0>3}{:0>3}".format(*re.findall(r"\d+", __version__)))
"""This release as a number that sorts, so that 1.12.3 is 1,012,003. Rows of 0.1.0 hold 0."""

_EARLIER_ENGINES = [str(version) for version in range(int(ENGINE_VERSION))]
_IS_SILENT = workers.c.seen_at <= Now() - 5 * REPORT_SECONDS
_IS_ALIVE = ~_IS_SILENT
_HAS_ITS_OWN_WORKER = sa.exists().where(
    workers.c.engine_version == jobs.c.engine_version,
    workers.c.release >= jobs.c.release,
    _IS_ALIVE,
)

# A later release may have written models or fields that this one does not know, even under the
# same engine. An earlier engine's job is left to that engine's workers while any is alive.
may_take_job = (jobs.c.release <= RELEASE) & (
    (jobs.c.engine_version == ENGINE_VERSION)
    | (jobs.c.engine_version.in_(_EARLIER_ENGINES) & ~_HAS_ITS_OWN_WORKER)
)


class Workers:
    def __init__(self, database: Database) -> None:
        self._database = database

    def alive(self, prefix: str = "") -> int:
        """How many worker processes, on any machine, have reported in the last ten seconds."""
        with self._database.read() as connection:
            names = connection.scalars(sa.select(workers.c.name).where(_IS_ALIVE))
            return sum(name.startswith(prefix) for name in names)

    def have_just_reported(self) -> bool:
        """Whether any has in the last few seconds, which shows that the database takes writes."""
        is_fresh = workers.c.seen_at > Now() - 1.5 * REPORT_SECONDS
        with self._database.read() as connection:
            return bool(connection.scalar(sa.select(sa.exists().where(is_fresh))))

    def outdated(self) -> int:
        """How many of those that are alive are too old to take the jobs of this release."""
        is_older = (workers.c.release < RELEASE) | workers.c.engine_version.in_(_EARLIER_ENGINES)
        query = sa.select(sa.func.count()).select_from(workers).where(_IS_ALIVE, is_older)
        with self._database.read() as connection:
            return connection.execute(query).scalar_one()

    def report(self, name: str) -> None:
        with self._database.write("workers") as connection:
            insert = upsert(connection, workers).values(
                name=name, engine_version=ENGINE_VERSION, release=RELEASE, seen_at=Now()
            )
            connection.execute(
                insert.on_conflict_do_update(index_elements=["name"], set_={"seen_at": Now()})
            )

    def leave(self, name: str) -> None:
        """Forget this worker, and any that died without leaving."""
        with self._database.write("workers") as connection:
            connection.execute(workers.delete().where((workers.c.name == name) | _IS_SILENT))
