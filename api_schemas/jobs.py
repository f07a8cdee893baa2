"""A job: one request to one model, from submission to result."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from api_schemas.base import Name, Schema, column, parameter
from api_schemas.pages import Paging

JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]


class JobOptions(Schema):
    label: Name | None = parameter(
        None, "A name that later jobs may share. Labelled jobs never expire."
    )


class JobFilter(Paging):
    status: JobStatus | None = parameter(None, "Only jobs with this status.")
    model: Name | None = parameter(None, "Only jobs of this model.")
    label: Name | None = parameter(None, "Only jobs with this label.")


class JobLinks(BaseModel):
    self: str
    result: str
    tables: str
    charts: str
    report: str
    cancel: str


class Job(BaseModel):
    id: str
    model: str
    label: str | None
    status: JobStatus
    progress: float = column("From 0 to 1.")
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    error: str | None = column("Why it failed.")
    links: JobLinks
