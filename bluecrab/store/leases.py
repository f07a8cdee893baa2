"""Jobs, as workers see them: pieces to lease, and writes that count only under a lease."""

import itertools
import json
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from pydantic_core import to_json

from bluecrab.execution import Plan
from bluecrab.readers.dataset import Dataset
from bluecrab.store import datasets, figures
from bluecrab.store.database import Database, Now, upsert
from bluecrab.store.jobs import end
from bluecrab.store.tables import is_unfinished, jobs, leases, outputs, requests, results, teams
from bluecrab.store.workers import RELEASE, may_take_job
from bluecrab.upgrades.requests import upgraded_request
from bluecrab.version import ENGINE_VERSION

MOST_LOSSES = 5


@dataclass(frozen=True)
class Lease:
    job_id: str
    request_id: str | None
    model: str
    engine_version: str
    piece: int
    pieces: int
    attempt: int
    """No other claim on the job has this number."""

    seconds_worked: float
    """The time that workers had spent on the job's finished pieces when this one was claimed."""

    @property
    def is_merge(self) -> bool:
        return self.piece == self.pieces


_IS_EXPIRED = leases.c.expires_at < Now()
_HAS_WORK = sa.and_(
    is_unfinished,
    (jobs.c.pieces_begun < jobs.c.pieces_open)
    | (jobs.c.pieces_begun == jobs.c.pieces_done)  # the next round, or the merge, may begin
    | sa.exists().where(leases.c.job_id == jobs.c.id, _IS_EXPIRED),
)
_IN_TURN = sa.select(jobs.c.id).where(_HAS_WORK).order_by(jobs.c.served_at, jobs.c.number)
_BUSY = (
    sa.select(jobs.c.team, sa.func.count().label("workers"))
    .join_from(leases, jobs)
    .where(is_unfinished, ~_IS_EXPIRED)
    .group_by(jobs.c.team)
    .subquery()
)
_NEXT_JOB = (
    sa.select(jobs.c.id)
    .outerjoin_from(jobs, _BUSY, _BUSY.c.team == jobs.c.team)
    .outerjoin(teams, teams.c.name == jobs.c.team)
    .where(_HAS_WORK, may_take_job)
    .order_by(
        _BUSY.c.workers.nulls_first(),
        teams.c.served_at.nulls_first(),
        jobs.c.served_at,
        jobs.c.number,
    )
    .limit(1)
)
_CLAIMABLE = sa.select(jobs, Now().label("now")).where(
    jobs.c.id == sa.bindparam("id"), _HAS_WORK, may_take_job
)
_EXPIRED = sa.select(leases).where(leases.c.job_id == sa.bindparam("id"), _IS_EXPIRED).limit(1)
_COUNT_PIECE = (
    jobs.update()
    .where(jobs.c.id == sa.bindparam("job"))
    .values(
        pieces_done=jobs.c.pieces_done + 1,
        seconds_worked=jobs.c.seconds_worked + sa.bindparam("seconds"),
    )
    .returning(jobs.c.pieces_done == jobs.c.pieces_open)
)


class Leases:
    def __init__(self, database: Database, seconds: float) -> None:
        self._database = database
        self._seconds = seconds

    def next_job(self) -> str | None:
        """The job whose turn it is, of those with a piece to claim.

        Teams come first: the one with the fewest workers now, and then the one served least
        recently. Within that team, it is the job served least recently.
        """
        with self._database.read() as connection:
            job_id: str | None = connection.scalar(_NEXT_JOB)
        return job_id

    def unserved_jobs(self, seconds: float, most: int | None = None) -> list[str]:
        """The jobs with a piece to claim and no claim for `seconds`, the longest waiting first."""
        query = _IN_TURN.where(jobs.c.served_at < Now() - seconds).limit(most)
        with self._database.read() as connection:
            return list(connection.scalars(query))

    def has_work(self, job_id: str) -> bool:
        with self._database.read() as connection:
            return connection.execute(_CLAIMABLE, {"id": job_id}).first() is not None

    def claim(self, job_id: str, worker: str) -> Lease | None:
        """Lease a piece whose last lease ran out, or else the job's next, if there is either."""
        with self._database.write(job_id) as connection:
            job = connection.execute(_CLAIMABLE, {"id": job_id}).first()
            if job is None:
                return None
            piece, losses = job.pieces_begun, 0
            if expired := connection.execute(_EXPIRED, {"id": job_id}).first():
                piece, losses = expired.piece, expired.losses
                _end_lease(connection, expired)
                if expired.worker is not None:
                    losses += 1
                    figures.count_lost_lease(connection)
            if losses >= MOST_LOSSES:
                end(connection, job_id, "failed", _lost_too_often(piece, job.pieces))
                return None
            attempt = job.attempts + 1
            _update_job(
                connection,
                job_id,
                status="running",
                started_at=job.started_at or job.now,
                served_at=job.now,
                attempts=attempt,
                pieces_begun=max(job.pieces_begun, piece + 1),
                pieces_open=_end_of_round(piece, job.rounds or [job.pieces]),
            )
            lease = {"job_id": job_id, "piece": piece, "attempt": attempt, "losses": losses}
            holder = {"worker": worker, "expires_at": job.now + self._seconds}
            connection.execute(leases.insert(), lease | holder)
            if job.started_at is None:
                figures.count_start(connection, job.now - job.created_at)
            _serve_team(connection, job.team, job.now)
        return Lease(
            job_id=job_id,
            request_id=job.request_id,
            model=job.model,
            engine_version=job.engine_version,
            piece=piece,
            pieces=job.pieces,
            attempt=attempt,
            seconds_worked=job.seconds_worked,
        )

    def is_held(self, lease: Lease) -> bool:
        """False once the job has ended, or the piece is done or has gone to another worker."""
        with self._database.read() as connection:
            return connection.scalar(sa.select(leases.c.piece).where(_row_of(lease))) is not None

    def renew(self, lease: Lease) -> None:
        self._update(lease, expires_at=Now() + self._seconds)

    def hand_back(self, lease: Lease) -> None:
        """Free the piece at once, without counting it as lost."""
        self._update(lease, expires_at=0, worker=None)

    def expire_all(self, worker: str) -> list[str]:
        """Free at once what a worker that is known to be dead was holding. Returns the jobs."""
        held = sa.select(leases).where(leases.c.worker == worker)
        with self._database.read() as connection:
            rows = connection.execute(held).all()
        for row in rows:
            self._update(row, expires_at=0)
        return [row.job_id for row in rows]

    def inputs(self, lease: Lease) -> tuple[object, dict[str, Dataset]]:
        """The job's request in today's form, and the datasets that it names."""
        query = sa.select(requests.c.json).filter_by(job_id=lease.job_id)
        with self._database.read() as connection:
            request = connection.execute(query).scalar_one()
            held = datasets.held_by(connection, lease.job_id)
        return upgraded_request(lease.model, json.loads(request)), held

    def output(self, lease: Lease, piece: int) -> bytes:
        query = sa.select(outputs.c.arrays).filter_by(job_id=lease.job_id, piece=piece)
        with self._database.read() as connection:
            arrays: bytes = connection.execute(query).scalar_one()
        return arrays

    # Each of the rest ends the lease. If it was no longer held, they return False and do nothing.

    def complete(self, lease: Lease, arrays: bytes, seconds: float = 0) -> bool:
        """True only if this piece completed its round, which opens the next round or the merge."""
        with self._database.write(lease.job_id, adds=len(arrays)) as connection:
            if not _end_lease(connection, lease):
                return False
            row = {"job_id": lease.job_id, "piece": lease.piece, "arrays": arrays}
            connection.execute(outputs.insert(), row)
            counted = {"job": lease.job_id, "seconds": seconds}
            completes_round = connection.scalar(_COUNT_PIECE, counted)
        return bool(completes_round)

    def succeed(self, lease: Lease, gzipped_json: bytes) -> bool:
        with self._database.write(lease.job_id, adds=len(gzipped_json)) as connection:
            if held := _end_lease(connection, lease):
                row = {"job_id": lease.job_id, "gzipped_json": gzipped_json}
                connection.execute(results.insert(), row)
                end(connection, lease.job_id, "succeeded")
        return held

    def fail(self, lease: Lease, reason: str) -> bool:
        with self._database.write(lease.job_id) as connection:
            if held := _end_lease(connection, lease):
                end(connection, lease.job_id, "failed", reason)
        return held

    def restart(self, lease: Lease, plan: Plan) -> bool:
        """Drop all the work of another engine version, and begin again under this one."""
        with self._database.write(lease.job_id) as connection:
            if held := _end_lease(connection, lease):
                for table in (leases, outputs):
                    connection.execute(table.delete().filter_by(job_id=lease.job_id))
                request = requests.update().filter_by(job_id=lease.job_id)
                connection.execute(request.values(json=to_json(plan.case.request)))
                _update_job(
                    connection,
                    lease.job_id,
                    engine_version=ENGINE_VERSION,
                    release=RELEASE,
                    seconds_worked=0,
                    pieces=plan.pieces,
                    rounds=plan.rounds,
                    pieces_open=0,
                    pieces_begun=0,
                    pieces_done=0,
                )
        return held

    def _update(self, lease: Any, **values: object) -> None:
        with self._database.write(lease.job_id) as connection:
            connection.execute(leases.update().where(_row_of(lease)).values(values))


def _end_of_round(piece: int, rounds: list[int]) -> int:
    """How many pieces there are up to the end of this piece's round. The merge comes after all."""
    return next((end for end in itertools.accumulate(rounds) if end > piece), piece)


def _serve_team(connection: sa.Connection, team: str, now: float) -> None:
    """Comes last in its transaction, so that this row is never held while another is awaited."""
    insert = upsert(connection, teams).values(name=team, served_at=now)
    connection.execute(
        insert.on_conflict_do_update(index_elements=["name"], set_={"served_at": now})
    )


def _row_of(lease: Any) -> sa.ColumnElement[bool]:
    return sa.and_(leases.c.job_id == lease.job_id, leases.c.attempt == lease.attempt)


def _end_lease(connection: sa.Connection, lease: Any) -> bool:
    return connection.execute(leases.delete().where(_row_of(lease))).rowcount > 0


def _update_job(connection: sa.Connection, job_id: str, **values: object) -> None:
    connection.execute(jobs.update().where(jobs.c.id == job_id).values(values))


def _lost_too_often(piece: int, pieces: int) -> str:
    step = "making its result" if piece == pieces else f"running piece {piece + 1} of {pieces}"
    return (
        f"The job was given up, because {MOST_LOSSES} workers died or stopped answering while "
        f"{step}. It may need more memory than a worker has: try a smaller request."
    )
