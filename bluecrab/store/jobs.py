"""Jobs, as the teams that submit them see them."""

import gzip
import uuid
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Self

import sqlalchemy as sa
from pydantic_core import to_json

from api_schemas.advice.bay_fit import FitSource
from api_schemas.service.jobs import JobStatus
from api_schemas.service.pages import Page
from bluecrab.errors import BluecrabError
from bluecrab.execution import Plan
from bluecrab.inputs.data_warnings import sources_in
from bluecrab.store import datasets, figures
from bluecrab.store.database import Database, Now
from bluecrab.store.keys import CALLER, CALLERS, Access, digest
from bluecrab.store.pages import next_number, read_page
from bluecrab.store.tables import (
    UNFINISHED,
    as_time,
    is_unfinished,
    job_datasets,
    jobs,
    leases,
    outputs,
    requests,
    results,
)
from bluecrab.store.workers import RELEASE
from bluecrab.version import ENGINE_VERSION

_BATCH = 500


class QueueFull(BluecrabError):
    """The team has as many unfinished jobs as it may."""


class IdempotencyMismatch(BluecrabError):
    """The key was first used with another request."""


@dataclass(frozen=True)
class Idempotency:
    key: str
    body_digest: str
    """Of all that must be the same in a replay, before a seed is assigned."""


@dataclass(frozen=True, slots=True)
class Job:
    id: str
    model: str
    label: str | None
    status: JobStatus
    progress: float
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    error: str | None

    @property
    def finished(self) -> bool:
        return self.status not in UNFINISHED

    @classmethod
    def from_row(cls, row: Any) -> Self:
        id, model, label, status, done, pieces, created, started, finished, error, *_ = row
        progress = 1.0 if status == "succeeded" else done / (pieces + 1)
        times = as_time(created), started and as_time(started), finished and as_time(finished)
        return cls(id, model, label, status, progress, *times, error)


_COLUMNS = jobs.c[
    *("id", "model", "label", "status", "pieces_done", "pieces"),
    *("created_at", "started_at", "finished_at", "error", "number", "body_digest"),
]
_IS_NAMED = (jobs.c.id == sa.bindparam("id")) & (jobs.c.team == sa.bindparam("team"))
_GET = sa.select(*_COLUMNS).where(_IS_NAMED)
_POLL = sa.select(*_COLUMNS, CALLER).outerjoin_from(
    CALLER, jobs, (jobs.c.id == sa.bindparam("id")) & (jobs.c.team == CALLER.c.team)
)
_POLL_MANY = sa.select(*_COLUMNS, CALLERS).outerjoin_from(
    CALLERS, jobs, jobs.c.id.in_(sa.bindparam("ids")) & (jobs.c.team == CALLERS.c.team)
)
_Polled = list[tuple[Access | None, Job | None]]
_RESULT = sa.select(results.c.gzipped_json).join(jobs).where(_IS_NAMED)
_STATUSES = sa.select(jobs.c.id, jobs.c.status).where(jobs.c.id.in_(sa.bindparam("ids")))
_COUNT_UNFINISHED = sa.select(sa.func.count()).where(
    jobs.c.team == sa.bindparam("team"), is_unfinished
)


class Jobs:
    def __init__(self, database: Database, max_unfinished: int) -> None:
        self._database = database
        self._max_unfinished = max_unfinished

    def submit(
        self,
        team: str,
        plan: Plan,
        *,
        label: str | None = None,
        request_id: str | None = None,
        idempotency: Idempotency | None = None,
        as_sent: object = None,
    ) -> tuple[Job, bool]:
        """Commit a job. Returns it, and whether it is new rather than a replay.

        `as_sent` is the request as parsed JSON, before any default was filled in.

        Raises `IdempotencyMismatch` or `QueueFull`.
        """
        job_id = uuid.uuid4().hex
        request = {"job_id": job_id, "json": to_json(plan.case.request)}
        if as_sent is not None:
            request["gzipped_as_sent"] = gzip.compress(to_json(as_sent), compresslevel=1)
        sources = (source for _, source in sources_in(plan.case.request))
        fit_jobs = {each.dataset: each.job for each in sources if isinstance(each, FitSource)}
        with self._database.write(team, adds=sum(map(len, request.values()))) as connection:
            if idempotency and (earlier := _replay(connection, team, idempotency)):
                return earlier, False
            unfinished = connection.execute(_COUNT_UNFINISHED, {"team": team}).scalar_one()
            if unfinished >= self._max_unfinished:
                raise QueueFull(
                    f"Your team has {unfinished:,} unfinished jobs, and the limit set by "
                    f"BLUECRAB_MAX_UNFINISHED_JOBS is {self._max_unfinished:,}. "
                    "Wait for some to end, or cancel some."
                )
            insert = jobs.insert().values(
                id=job_id,
                team=team,
                number=next_number(jobs, team),
                model=plan.case.model,
                label=label,
                folded_label=label and label.casefold(),
                status="queued",
                created_at=Now(),
                request_id=request_id,
                idempotency_key=idempotency and digest(idempotency.key),  # short, for the index
                body_digest=idempotency and idempotency.body_digest,
                engine_version=ENGINE_VERSION,
                release=RELEASE,
                pieces=plan.pieces,
                rounds=plan.rounds,
                pieces_begun=0,
                pieces_done=0,
                attempts=0,
                served_at=Now(),
            )
            job = Job.from_row(connection.execute(insert.returning(*_COLUMNS)).one())
            connection.execute(requests.insert(), request)
            for dataset in plan.case.datasets.values():
                datasets.hold(connection, team, dataset, job_id, fit_jobs.get(dataset.id))
        return job, True

    def replay(self, team: str, idempotency: Idempotency) -> Job | None:
        """The job that this key made, if any. Raises `IdempotencyMismatch`."""
        with self._database.read() as connection:
            return _replay(connection, team, idempotency)

    def get(self, team: str, job_id: str) -> Job | None:
        with self._database.read() as connection:
            return _get(connection, team, job_id)

    def poll(self, key: str, job_id: str) -> tuple[Access | None, Job | None]:
        """`Keys.access`, and `get` for that team, in one query."""
        with self._database.read() as connection:
            row = connection.execute(_POLL, {"digest": digest(key), "id": job_id}).first()
        if row is None:
            return None, None
        return Access(row.team, row.read_only), row.id and Job.from_row(row)

    def poll_many(self, asked: Sequence[tuple[str, str]]) -> _Polled:
        """What `poll` gives for each key and job id, all in one query."""
        pairs = [(digest(key), job_id) for key, job_id in asked]
        digests, ids = (list(set(each)) for each in zip(*pairs, strict=True))
        with self._database.read() as connection:
            rows = connection.execute(_POLL_MANY, {"digests": digests, "ids": ids}).all()
        callers = {row.digest: Access(row.team, row.read_only) for row in rows}
        found = {(row.team, row.id): Job.from_row(row) for row in rows if row.id}
        accesses = (callers.get(key_digest) for key_digest, _ in pairs)
        return [
            (access, found.get((access.team, job_id)) if access else None)
            for access, (_, job_id) in zip(accesses, pairs, strict=True)
        ]

    def statuses(self, job_ids: Collection[str]) -> dict[str, JobStatus]:
        """Of any team's jobs, for one watcher to serve all long polls. Deleted jobs are absent."""
        ids, found = list(job_ids), {}
        with self._database.read() as connection:
            for start in range(0, len(ids), _BATCH):
                rows = connection.execute(_STATUSES, {"ids": ids[start : start + _BATCH]})
                found.update({row.id: row.status for row in rows})
        return found

    def list(
        self,
        team: str,
        *,
        status: str | None = None,
        model: str | None = None,
        label: str | None = None,
        search: str | None = None,
        text: str | None = None,
        titled: Collection[str] = (),
        limit: int = 50,
        cursor: str | None = None,
    ) -> Page[Job]:
        """Newest first. Raises `InvalidRequest` for a cursor that is not one.

        `titled` are the models whose titles hold the `text`, and stand in for a missing label.
        """
        query = sa.select(*_COLUMNS).where(jobs.c.team == team)
        # A label picks out fewer jobs than a model. Adding "" keeps SQLite off the model's index.
        by_model = jobs.c.model if label is None else jobs.c.model + ""
        for column, value in ((jobs.c.status, status), (by_model, model), (jobs.c.label, label)):
            if value is not None:
                query = query.where(column == value)
        if search is not None:
            query = query.where(jobs.c.folded_label.contains(search.casefold(), autoescape=True))
        if text is not None:
            names = (jobs.c.folded_label, jobs.c.model)
            found = (name.contains(text.casefold(), autoescape=True) for name in names)
            query = query.where(sa.or_(*found, jobs.c.label.is_(None) & jobs.c.model.in_(titled)))
        with self._database.read() as connection:
            return read_page(connection, query, Job.from_row, limit, cursor)

    def newest_success(self, team: str, label: str) -> Job | None:
        """Of the label's jobs that have succeeded, the one that was submitted last."""
        return next(iter(self.list(team, status="succeeded", label=label, limit=1).items), None)

    def result(self, team: str, job_id: str) -> bytes | None:
        """The result as gzipped JSON, if the job has succeeded. It never changes."""
        with self._database.read() as connection:
            result: bytes | None = connection.scalar(_RESULT, {"team": team, "id": job_id})
        return result

    def result_bytes(self, team: str, job_id: str) -> int:
        """The size of the gzipped result, which is not read. It is 0 if there is none."""
        query = _RESULT.with_only_columns(sa.func.length(results.c.gzipped_json))
        with self._database.read() as connection:
            return connection.scalar(query, {"team": team, "id": job_id}) or 0

    def cancel(self, team: str, job_id: str) -> Job | None:
        """The job as it is afterwards. One that had already ended is left as it was."""
        with self._database.write(job_id, is_vital=True) as connection:
            job = _get(connection, team, job_id)
            if job is None or job.finished:
                return job
            end(connection, job_id, "cancelled")
            return _get(connection, team, job_id)

    def delete(self, team: str, job_id: str) -> bool:
        """Remove the job and its result, and stop any work on it. False if there is none."""
        with self._database.write(job_id, is_vital=True) as connection:
            delete = jobs.delete().where(_IS_NAMED)
            return connection.execute(delete, {"team": team, "id": job_id}).rowcount > 0

    def expire(self, days: float) -> int:
        """Remove a batch of the unlabelled jobs that ended over `days` ago. Returns how many."""
        old = sa.select(jobs.c.id).where(
            jobs.c.label.is_(None), jobs.c.finished_at < Now() - days * 86_400
        )
        with self._database.read() as connection:
            ids = connection.scalars(old.limit(100)).all()
        if ids:
            with self._database.write("retention", is_vital=True) as connection:
                connection.execute(jobs.delete().where(jobs.c.id.in_(ids)))
        return len(ids)


def end(
    connection: sa.Connection, job_id: str, status: JobStatus, error: str | None = None
) -> None:
    """End an unfinished job, inside a write on it. With its leases gone, no worker can write."""
    update = jobs.update().where(jobs.c.id == job_id)
    update = update.values(status=status, error=error, finished_at=Now())
    seconds = connection.scalar(update.returning(jobs.c.finished_at - jobs.c.started_at))
    for table in (leases, outputs, job_datasets):
        connection.execute(table.delete().where(table.c.job_id == job_id))
    figures.count_end(connection, status, seconds)


def _get(connection: sa.Connection, team: str, job_id: str) -> Job | None:
    row = connection.execute(_GET, {"team": team, "id": job_id}).first()
    return None if row is None else Job.from_row(row)


def _replay(connection: sa.Connection, team: str, idempotency: Idempotency) -> Job | None:
    query = sa.select(*_COLUMNS).filter_by(team=team, idempotency_key=digest(idempotency.key))
    row = connection.execute(query).first()
    if row is None:
        return None
    if row.body_digest != idempotency.body_digest:
        raise IdempotencyMismatch(
            f"This Idempotency-Key was used for job {row.id}, with another request. "
            "Send that request again, or use a new key."
        )
    return Job.from_row(row)
