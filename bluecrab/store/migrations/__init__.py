"""Alembic migrations, which every command applies by itself."""

from pathlib import Path

import sqlalchemy as sa

from bluecrab.errors import BluecrabError
from bluecrab.store.database import Database

LATEST = "0006"
VERSION_TABLE = "bluecrab_version"


def revision_of(database: Database) -> str | None:
    """The layout of the store, or None if it has no tables."""
    with database.read() as connection:
        return revision(connection)


def upgrade(database: Database, to: str = LATEST) -> None:
    """One transaction, so a second process waits and then finds nothing to do."""
    if revision_of(database) == to:
        return

    # Alembic is slow to load, and seldom needed.
    from alembic import command, config, util

    options = config.Config()
    options.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    try:
        with database.write("migrations") as connection:
            options.attributes["connection"] = connection
            revision(connection)  # another process may have got here first
            command.upgrade(options, to)
    except (sa.exc.ProgrammingError, util.CommandError) as error:
        reason = str(getattr(error, "orig", error)).partition("\n")[0]
        raise BluecrabError(f"The store's tables cannot be made: {reason}") from error


def revision(connection: sa.Connection) -> str | None:
    """Refuses a layout that is later than this version knows."""
    if not sa.inspect(connection).has_table(VERSION_TABLE):
        return None
    found: str | None = connection.scalar(sa.text(f"SELECT version_num FROM {VERSION_TABLE}"))
    if found and found > LATEST:
        raise BluecrabError(
            f"This store was made by a later bluecrab: its layout is {found}, and this "
            f"version knows up to {LATEST}. Upgrade, or restore an earlier backup."
        )
    return found
