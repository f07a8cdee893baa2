"""Alembic migrations, which every command applies by itself."""

from pathlib import Path

import sqlalchemy as sa

from bluecrab.errors import BluecrabError
from bluecrab.store.database import Database

LATEST = "0004"
VERSION_TABLE = "bluecrab_version"


def upgrade(database: Database) -> None:
    """One transaction, so a second process waits and then finds nothing to do."""
    with database.read() as connection:
        if _revision(connection) == LATEST:
            return

    # Alembic is slow to load, and seldom needed.
    from alembic import command, config, util

    options = config.Config()
    options.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    try:
        with database.write("migrations") as connection:
            options.attributes["connection"] = connection
            if (revision := _revision(connection)) and revision > LATEST:
                raise BluecrabError(
                    f"This store was made by a later bluecrab: its layout is {revision}, and this "
                    f"version knows up to {LATEST}. Upgrade, or restore an earlier backup."
                )
            command.upgrade(options, LATEST)
    except (sa.exc.ProgrammingError, util.CommandError) as error:
        reason = str(getattr(error, "orig", error)).partition("\n")[0]
        raise BluecrabError(f"The store's tables cannot be made: {reason}") from error


def _revision(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table(VERSION_TABLE):
        return None
    return connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()
