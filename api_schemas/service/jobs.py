"""A job: one request to one model, from submission to result."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from api_schemas.base import Name, Schema, column, parameter
from api_schemas.service.pages import Paging

JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]


class JobOptions(Schema):
    label: Name | None = parameter(
        None, "A name for the job, which later jobs may share. Labelled jobs never expire."
    )


class JobFilter(Paging):
    status: JobStatus | None = parameter(None, "Only jobs with this status.")
    model: Name | None = parameter(None, "Only jobs of this model.")
    label: Name | None = parameter(None, "Only jobs with this label.")
    search: Name | None = parameter(
        None,
        "Only jobs whose label contains this text, in upper or lower case. No character is a "
        "wildcard.",
    )
    text: Name | None = parameter(
        None,
        "Only jobs that have this text, in upper or lower case, in their label or their model's "
        "name. A job with no label is also found by its model's title.",
    )


class RequestForm(Schema):
    as_sent: bool = parameter(
        False,
        "Gives the request as it was sent, with nothing filled in. A job that was stored "
        "without that gives its request filled in.",
    )


class JobLinks(BaseModel):
    self: str = column("The address of the job itself, to poll for its status.")
    result: str = column("The address of the job's result, as JSON.")
    tables: str = column("The address of the list of the result's tables.")
    charts: str = column("The address of the list of the result's charts.")
    report: str = column("The address of the result as one page to print.")
    cancel: str = column("The address at which to cancel the job.")


class Job(BaseModel):
    id: str = column("The job's identifier, as used in addresses.")
    model: str = column("The name of the model that the job runs.")
    label: str | None = column("The label given when the job was submitted, or null.")
    status: JobStatus = column("Whether the job is waiting or running, or how it ended.")
    progress: float = column("The share of the job's work that is done, from 0 to 1.")
    created_at: datetime = column("When the job was submitted.")
    started_at: datetime | None = column("When a worker began the job; null until then.")
    finished_at: datetime | None = column("When the job ended; null until then.")
    error: str | None = column("Why the job failed; null unless it did.")
    links: JobLinks = column("The addresses of the job and of its outputs.")
