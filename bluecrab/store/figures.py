"""Figures for monitoring. Kept in the database, they cover every process and outlive the jobs."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass

import sqlalchemy as sa

from bluecrab.store.database import Database, Now, upsert
from bluecrab.store.tables import UNFINISHED, counters, is_unfinished, jobs

_BOUNDS_SECONDS = (0.01, 0.05, 0.25, 1, 5, 15, 60, 300, 1800, 7200, math.inf)


@dataclass(frozen=True)
class Histogram:
    buckets: list[tuple[float, int]]
    """Each upper bound in seconds, the last infinite, with the count at or below it."""

    sum: float


@dataclass(frozen=True)
class Figures:
    unfinished: dict[str, int]
    """Jobs that are now queued, and running."""

    oldest_queued_seconds: float
    ended: dict[str, int]
    """Jobs that have ever succeeded, failed and been cancelled."""

    lost_leases: int
    waiting: Histogram
    """From submission to the first claim."""

    running: Histogram
    """From the first claim to the end."""


def read_figures(database: Database) -> Figures:
    queue = sa.select(jobs.c.status, sa.func.count(), Now() - sa.func.min(jobs.c.created_at))
    with database.read() as connection:
        rows = connection.execute(queue.where(is_unfinished).group_by(jobs.c.status)).all()
        totals = {row.name: row.value for row in connection.execute(sa.select(counters))}
    return Figures(
        unfinished=dict.fromkeys(UNFINISHED, 0) | {status: count for status, count, _ in rows},
        oldest_queued_seconds=sum(age for status, _, age in rows if status == "queued"),
        ended={name: int(totals.get(name, 0)) for name in ("succeeded", "failed", "cancelled")},
        lost_leases=int(totals.get("lost_leases", 0)),
        waiting=_histogram(totals, "waiting"),
        running=_histogram(totals, "running"),
    )


def count_start(connection: sa.Connection, waiting_seconds: float) -> None:
    _add(connection, _observation("waiting", waiting_seconds))


def count_end(connection: sa.Connection, status: str, running_seconds: float | None) -> None:
    timing = {} if running_seconds is None else _observation("running", running_seconds)
    _add(connection, {status: 1.0} | timing)


def count_lost_lease(connection: sa.Connection) -> None:
    _add(connection, {"lost_leases": 1})


def _observation(name: str, seconds: float) -> dict[str, float]:
    bound = next(bound for bound in _BOUNDS_SECONDS if seconds <= bound)
    return {f"{name} {bound}": 1, f"{name} sum": max(seconds, 0)}


def _histogram(totals: Mapping[str, float], name: str) -> Histogram:
    counts = (int(totals.get(f"{name} {bound}", 0)) for bound in _BOUNDS_SECONDS)
    buckets = list(zip(_BOUNDS_SECONDS, itertools.accumulate(counts), strict=True))
    return Histogram(buckets, totals.get(f"{name} sum", 0.0))


def _add(connection: sa.Connection, amounts: Mapping[str, float]) -> None:
    insert = upsert(connection, counters)
    total = {"value": counters.c.value + insert.excluded.value}
    # Rows are locked in one order, so that two transactions never wait for each other.
    rows = [{"name": name, "value": amounts[name]} for name in sorted(amounts)]
    connection.execute(insert.on_conflict_do_update(index_elements=["name"], set_=total), rows)
