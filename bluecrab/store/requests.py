"""A job's request, as its team may read it back."""

import sqlalchemy as sa

from bluecrab.store.database import Database
from bluecrab.store.tables import jobs, requests


def read_request(database: Database, team: str, job_id: str) -> bytes | None:
    """As JSON, with its defaults filled in."""
    query = sa.select(requests.c.json).join(jobs).where(jobs.c.id == job_id, jobs.c.team == team)
    with database.read() as connection:
        request: bytes | None = connection.scalar(query)
    return request
