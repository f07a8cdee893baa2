"""A job's request, as its team may read it back."""

import gzip

import sqlalchemy as sa

from bluecrab.store.database import Database
from bluecrab.store.tables import jobs, requests


def read_request(
    database: Database, team: str, job_id: str, *, as_sent: bool = False
) -> bytes | None:
    """As JSON, with its defaults filled in, unless it is wanted `as_sent` and was kept so."""
    ours = sa.select().join_from(requests, jobs).where(jobs.c.id == job_id, jobs.c.team == team)
    with database.read() as connection:
        if as_sent and (sent := connection.scalar(ours.add_columns(requests.c.gzipped_as_sent))):
            return gzip.decompress(sent)
        request: bytes | None = connection.scalar(ours.add_columns(requests.c.json))
    return request
