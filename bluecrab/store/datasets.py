"""Each team's uploaded datasets."""

import gzip
import io
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, Self

import sqlalchemy as sa
from pydantic_core import from_json, to_json

from api_schemas.datasets import DatasetKind, HowRead
from api_schemas.service.pages import Page
from api_schemas.survey import SurveyYear
from bluecrab.readers.dataset import Dataset, Origin
from bluecrab.store.database import Database, Now, upsert
from bluecrab.store.pages import next_number, read_page
from bluecrab.store.tables import as_time, datasets, job_datasets, job_fits, jobs


@dataclass(frozen=True)
class StoredDataset:
    """All that is known of a dataset but its values."""

    id: str
    kind: DatasetKind
    row_count: int
    created_at: datetime
    warnings: list[str]
    how_read: HowRead
    name: str | None
    columns: list[str]

    @classmethod
    def from_row(cls, row: Any) -> Self:
        how_read = HowRead.model_validate(row.how_read)
        return cls(
            id=row.id,
            kind=row.kind,
            row_count=row.row_count,
            created_at=as_time(row.created_at),
            warnings=row.warnings,
            how_read=how_read,
            name=row.name,
            columns=row.column_names or _columns_read(row.kind, how_read),
        )


_COLUMNS = [column for column in datasets.c if not column.name.startswith("gzipped")]
_VALUES = sa.select(*datasets.c["kind", "gzipped_json", "name", "warnings"])
_IS_NAMED_BY_JOB = (
    (job_datasets.c.dataset_id == datasets.c.id)
    & (job_datasets.c.job_id == jobs.c.id)
    & (jobs.c.team == datasets.c.team)
)
_IS_FIT_OF_JOB = (
    (job_fits.c.dataset_id == datasets.c.id)
    & (job_fits.c.job_id == jobs.c.id)
    & (jobs.c.team == datasets.c.team)
)
_IS_UNUSED = sa.and_(
    *(~sa.exists().where(use).correlate(datasets) for use in (_IS_NAMED_BY_JOB, _IS_FIT_OF_JOB))
)
_IS_UNWANTED = datasets.c.number.is_(None) & _IS_UNUSED


class Datasets:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(
        self, team: str, dataset: Dataset, warnings: Sequence[str], how_read: HowRead
    ) -> StoredDataset:
        """Store a dataset. If the team has these values already, the new reading replaces its.

        The name is that of `dataset.origin`. With none, an earlier name is kept.
        """
        values = _as_row(team, dataset)
        reading = {
            "number": next_number(datasets, team),
            "created_at": Now(),
            "warnings": list(warnings),
            "how_read": how_read.model_dump(mode="json"),
            "column_names": list(dataset.columns),
            "gzipped_lines": _gzipped([to_json(list(dataset.origin.lines))]),
        }
        if dataset.origin.name:
            reading["name"] = dataset.origin.name
        with self._database.write(team, adds=len(values["gzipped_json"])) as connection:
            insert = upsert(connection, datasets).values(values | reading)
            insert = insert.on_conflict_do_update(index_elements=["team", "id"], set_=reading)
            return StoredDataset.from_row(connection.execute(insert.returning(*_COLUMNS)).one())

    def get(self, team: str, dataset_id: str) -> StoredDataset | None:
        with self._database.read() as connection:
            row = connection.execute(sa.select(*_COLUMNS).where(_named(team, dataset_id))).first()
        return None if row is None else StoredDataset.from_row(row)

    def values(self, team: str, dataset_id: str) -> Dataset | None:
        """With the team bound, this is the `find_dataset` of `execution.prepare`."""
        with self._database.read() as connection:
            query = _VALUES.add_columns(datasets.c.gzipped_lines).where(_named(team, dataset_id))
            if (row := connection.execute(query).first()) is None:
                return None
        lines = from_json(gzip.decompress(row.gzipped_lines)) if row.gzipped_lines else ()
        return _from_row(row, Origin(row.name, row.warnings, array("I", lines)))

    def kept_fit(
        self, team: str, named: Literal["dataset_id", "fit_job"], id: str
    ) -> Dataset | None:
        """A fit that one of the team's jobs names, even if its own job or file was deleted."""
        query = sa.select(*datasets.c["kind", "gzipped_json"], job_fits.c.origin)
        query = query.where(_IS_FIT_OF_JOB, datasets.c.team == team, job_fits.c[named] == id)
        with self._database.read() as connection:
            row = connection.execute(query.limit(1)).first()
        return None if row is None else _from_row(row, Origin(**row.origin))

    def list(
        self, team: str, *, kind: str | None = None, limit: int = 50, cursor: str | None = None
    ) -> Page[StoredDataset]:
        """Newest first. Raises `InvalidRequest` for a cursor that is not one."""
        query = sa.select(*_COLUMNS).where(datasets.c.team == team, datasets.c.number.is_not(None))
        if kind is not None:
            query = query.where(datasets.c.kind == kind)
        with self._database.read() as connection:
            return read_page(connection, query, StoredDataset.from_row, limit, cursor)

    def delete(self, team: str, dataset_id: str) -> bool:
        """False if there is none. Its values stay, unseen, for as long as a job needs them."""
        is_named = _named(team, dataset_id)
        # Hiding rewrites all of the values, for which a full disk has no room, so it comes second.
        remove = datasets.delete().where(is_named, _IS_UNUSED)
        hide = datasets.update().where(is_named).values(number=None)
        with self._database.write(team, is_vital=True) as connection:
            return any(connection.execute(each).rowcount for each in (remove, hide))

    def purge(self) -> None:
        """Remove the values of deleted datasets that no job needs any longer."""
        with self._database.read() as connection:
            teams = connection.scalars(sa.select(datasets.c.team).where(_IS_UNWANTED)).all()
        for team in set(teams):
            with self._database.write(team, is_vital=True) as connection:
                connection.execute(datasets.delete().where(datasets.c.team == team, _IS_UNWANTED))


def hold(
    connection: sa.Connection, team: str, dataset: Dataset, job_id: str, fit_job: str | None
) -> None:
    """Keep the values for a job, inside a write on the team, even if they were just deleted.

    A fit is kept until the job is removed, and any other dataset until the job ends.
    """
    if not connection.scalar(sa.select(datasets.c.id).filter_by(team=team, id=dataset.id)):
        unseen = {"created_at": Now(), "warnings": [], "how_read": {}}
        connection.execute(datasets.insert().values(_as_row(team, dataset) | unseen))
    origin = {"name": dataset.origin.name, "warnings": list(dataset.origin.warnings)}
    held = {"job_id": job_id, "dataset_id": dataset.id, "origin": origin}
    connection.execute(job_datasets.insert(), held)
    if dataset.kind == "fit":
        connection.execute(job_fits.insert(), held | {"fit_job": fit_job})


def held_by(connection: sa.Connection, job_id: str) -> dict[str, Dataset]:
    """The datasets that a job names, by id."""
    query = _VALUES.add_columns(datasets.c.id, job_datasets.c.origin)
    rows = connection.execute(query.where(_IS_NAMED_BY_JOB, jobs.c.id == job_id)).all()
    return {
        row.id: _from_row(row, Origin(**row.origin or {"warnings": row.warnings})) for row in rows
    }


def _named(team: str, dataset_id: str) -> sa.ColumnElement[bool]:
    return (
        (datasets.c.team == team) & (datasets.c.id == dataset_id) & datasets.c.number.is_not(None)
    )


def _as_row(team: str, dataset: Dataset) -> dict[str, Any]:
    return {
        "team": team,
        "id": dataset.id,
        "kind": dataset.kind,
        "row_count": dataset.row_count,
        "gzipped_json": _gzipped(dataset.json_parts()),
    }


def _gzipped(parts: Iterable[bytes]) -> bytes:
    output = io.BytesIO()
    with gzip.GzipFile(fileobj=output, mode="wb", compresslevel=1, mtime=0) as file:
        file.writelines(parts)
    return output.getvalue()


def _from_row(row: Any, origin: Origin) -> Dataset:
    return Dataset.from_json(row.kind, gzip.decompress(row.gzipped_json), origin)


def _columns_read(kind: DatasetKind, how_read: HowRead) -> list[str]:
    """The columns of a dataset that release 0.1.0 stored, without loading its values."""
    if kind == "survey":
        return list(SurveyYear.model_fields)
    names = list(dict.fromkeys(column.name for column in how_read.columns))
    return sorted(names) if kind == "table" else names
