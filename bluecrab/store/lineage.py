"""Which store this is, so that a backup can tell its own earlier copies from all other files.

A store has a random id. A backup holds that id with the time at which it was taken. A store that
is restored from it keeps both, and gets an id of its own, since the first may still be running.
"""

import math
import uuid
from collections.abc import Iterable

import sqlalchemy as sa

from bluecrab.store.database import Database, Now
from bluecrab.store.tables import jobs, keys, lineage

_IS_OWN = lineage.c.until.is_(None)
_HAS_ID = sa.select(sa.exists().where(_IS_OWN))
_JOBS_COMPARED = 500


def give_an_id(database: Database) -> None:
    """Do nothing if the store has one."""
    with database.read() as connection:
        if connection.scalar(_HAS_ID):
            return
    with database.write("lineage", is_vital=True) as connection:
        begin(connection)


def begin(connection: sa.Connection) -> None:
    if not connection.scalar(_HAS_ID):
        connection.execute(lineage.insert().values(store=uuid.uuid4().hex))


def end(connection: sa.Connection) -> None:
    """Note that this database holds the store's work up to now, and none that is done later."""
    if sa.inspect(connection).has_table(lineage.name):
        connection.execute(lineage.update().where(_IS_OWN).values(until=Now()))


def forget(connection: sa.Connection, stores: Iterable[str]) -> None:
    connection.execute(lineage.delete().where(lineage.c.store.in_(list(stores))))


def goes_on_from(store: sa.Connection, backup: sa.Connection) -> bool:
    """Whether `store` is the one that `backup` was taken of, or was restored from it or a later."""
    if theirs := times(backup):
        ours = times(store)
        return all(until <= ours.get(each, -math.inf) for each, until in theirs.items())
    # A backup in the layout of release 0.2.0 or before has no id, but its keys and jobs have random
    # ones. Keys are never deleted, so the store must have them all.
    if their_keys := set(backup.scalars(sa.select(keys.c.id))):
        return their_keys <= set(store.scalars(sa.select(keys.c.id)))
    newest = sa.select(jobs.c.id).order_by(jobs.c.created_at.desc()).limit(_JOBS_COMPARED)
    is_shared = jobs.c.id.in_(backup.scalars(newest).all())
    return bool(store.scalar(sa.select(sa.exists().where(is_shared))))


def times(connection: sa.Connection) -> dict[str, float]:
    """The id of each store whose work this database holds, and the time up to which it does."""
    if not sa.inspect(connection).has_table(lineage.name):
        return {}
    return {row.store: row.until or math.inf for row in connection.execute(lineage.select())}
