"""The record of jobs, results, datasets and keys, on SQLite or PostgreSQL.

Every method blocks, is safe from any thread, and raises `StorageUnavailable` when the database
cannot be reached or written. What belongs to another team is treated as absent.
"""

from pathlib import Path
from typing import Self

from bluecrab.errors import BluecrabError
from bluecrab.settings import Settings
from bluecrab.store import backups, lineage, migrations
from bluecrab.store.database import Database, StorageFull, StorageUnavailable
from bluecrab.store.datasets import Datasets, StoredDataset
from bluecrab.store.figures import Figures, read_figures
from bluecrab.store.jobs import Idempotency, IdempotencyMismatch, Job, Jobs, QueueFull
from bluecrab.store.keys import OPEN_TEAM, Access, Keys
from bluecrab.store.leases import Lease, Leases
from bluecrab.store.space import Space
from bluecrab.store.workers import Workers

__all__ = [
    "OPEN_TEAM",
    "Access",
    "Idempotency",
    "IdempotencyMismatch",
    "Job",
    "Lease",
    "NoStore",
    "QueueFull",
    "StorageFull",
    "StorageUnavailable",
    "Store",
    "StoredDataset",
    "existing_store",
    "named_store",
    "open_store",
]


class NoStore(BluecrabError):
    """A command that needs a store has been pointed at a place that has none."""


class Store:
    """Connects when first used. `open_store` also creates the tables."""

    def __init__(self, settings: Settings) -> None:
        self.database = Database.named_by(settings)
        self.jobs = Jobs(self.database, settings.max_unfinished_jobs)
        self.datasets = Datasets(self.database)
        self.keys = Keys(self.database)
        self.leases = Leases(self.database, settings.lease_seconds)
        self.workers = Workers(self.database)
        self.space = Space(self.database)

    def figures(self) -> Figures:
        return read_figures(self.database)

    def is_empty(self) -> bool:
        with self.database.read() as connection:
            return backups.is_empty(connection)

    def backup(self, file: Path) -> None:
        """Write the store as it is at one instant, while the service runs."""
        backups.backup(self.database, file)

    def restore(self, file: Path) -> None:
        """Fill this store, which must be empty, from a backup of either kind of database."""
        backups.restore(self.database, file)

    def close(self) -> None:
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def existing_store(settings: Settings) -> Store:
    """The store as it is, which is neither created nor migrated. Raises `NoStore`."""
    store = Store(settings)
    file = store.database.file
    if (file and not file.is_file()) or migrations.revision_of(store.database) is None:
        store.close()
        raise NoStore(
            f"There is no store at {store.database.place}. Name the service's own, with "
            "--data-dir, BLUECRAB_DATA_DIR or BLUECRAB_DATABASE_URL. Only `bluecrab serve` makes "
            "a store in a folder that was not named."
        )
    return store


def named_store(settings: Settings) -> Store:
    """As `open_store`, but it creates a store only in a place that the user named.

    The default place depends on the working folder, which may be the wrong one. Raises `NoStore`.
    """
    is_in_data_dir = Database.named_by(settings).file == Database.file_in(settings.data_dir)
    if is_in_data_dir and "data_dir" not in settings.model_fields_set:
        existing_store(settings).close()
    return open_store(settings)


def open_store(settings: Settings) -> Store:
    """The store, created or migrated if need be. Several processes may do this at once."""
    store = Store(settings)
    store.database.make_folder()
    migrations.upgrade(store.database)
    lineage.give_an_id(store.database)
    return store
