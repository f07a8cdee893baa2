"""A job's request, as its team may read it back."""

import gzip

import sqlalchemy as sa
from pydantic_core import from_json, to_json

from bluecrab.store.database import Database
from bluecrab.store.tables import jobs, requests
from bluecrab.upgrades.requests import may_be_upgraded, upgraded_request


def read_request(
    database: Database, team: str, job_id: str, *, as_sent: bool = False
) -> bytes | None:
    """As JSON in today's form, with its defaults, unless it is wanted `as_sent` and was kept so."""
    ours = sa.select(jobs.c.model).join(requests).where(jobs.c.id == job_id, jobs.c.team == team)
    query = ours.add_columns(requests.c.json, requests.c.gzipped_as_sent)
    with database.read() as connection:
        row = connection.execute(query).first()
    if row is None:
        return None
    model, filled, sent = row
    request: bytes = gzip.decompress(sent) if as_sent and sent else filled
    if may_be_upgraded(model):  # Others may be large, and are not parsed.
        return to_json(upgraded_request(model, from_json(request)))
    return request
