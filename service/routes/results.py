import functools
import operator
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from api_schemas.service.pages import Page, Paging
from api_schemas.tables import JobTable, TableDescription
from bluecrab.catalogue import MODELS, find_model
from bluecrab.export.tables import describe_tables, open_tables
from bluecrab.store import Job
from bluecrab.version import __version__
from service.context import Parts, Service
from service.http.access import Team
from service.http.problems import Refusal, no_job, not_found
from service.http.queries import page_of
from service.http.replies import CsvResponse, WorkbookResponse, gzipped_json, is_unchanged
from service.offload import HelperLane, ThreadLane
from service.routes.jobs import NamedJob, address

router = APIRouter(tags=["results"])

_LARGE_GZIPPED_BYTES = 150_000  # about a megabyte of JSON
_ANY_RESULT = functools.reduce(operator.or_, (model.result for model in MODELS.values()))
UNCHANGED: dict[int | str, dict[str, str]] = {304: {"description": "Unchanged"}}


async def _succeeded(job: NamedJob) -> Job:
    if job.status == "failed":
        raise Refusal(409, "job-failed", f"The job failed: {job.error}")
    if job.status == "cancelled":
        raise Refusal(409, "job-cancelled", "The job was cancelled, so it has no result.")
    if not job.finished:
        detail = f"The job is {job.status}. Ask again, or send `Prefer: wait=30`."
        raise Refusal(409, "job-unfinished", detail, headers={"Retry-After": "1"})
    return job


SucceededJob = Annotated[Job, Depends(_succeeded)]


@router.get("/jobs/{id}/result", response_model=_ANY_RESULT, responses=UNCHANGED)
async def get_result(request: Request, service: Service, team: Team, job: SucceededJob) -> Response:
    """The result of the job's model. Without one, 409: job-unfinished, -failed or -cancelled."""
    headers = {"ETag": f'W/"{job.id}"'}
    if is_unchanged(request, headers["ETag"]):
        return Response(status_code=304, headers=headers)
    if (result := await run_in_threadpool(service.store.jobs.result, team, job.id)) is None:
        raise no_job(job.id)  # deleted a moment ago
    return gzipped_json(request, result, headers)


@router.get("/jobs/{id}/tables")
async def list_tables(
    request: Request,
    service: Service,
    team: Team,
    job: SucceededJob,
    paging: Annotated[Paging, Query()],
) -> Page[JobTable]:
    """The result's tables, with their columns' types and units."""
    described = _tables(job)
    if open_tables(find_model(job.model).result):
        lane = await lane_for_result(service, team, job)
        described = await lane.run(request, service.work.job_tables, team, job)
    tables = {
        name: JobTable(**vars(table), csv=f"{address(job)}/tables/{name}.csv")
        for name, table in described.items()
    }
    return page_of(tables, paging)


@router.get("/jobs/{id}/tables.xlsx", response_class=WorkbookResponse, responses=UNCHANGED)
async def get_workbook(
    request: Request, service: Service, team: Team, job: SucceededJob
) -> Response:
    """The result as one Excel workbook: a sheet for each table, then the answer and the units."""
    headers = {
        "ETag": f'W/"{job.id}-{__version__}"',
        "Content-Disposition": f'attachment; filename="{job.model}-{job.id[:8]}.xlsx"',
    }
    if is_unchanged(request, headers["ETag"]):
        return Response(status_code=304, headers=headers)
    book = await service.lanes.results.run(request, service.work.job_workbook, team, job)
    return WorkbookResponse(book, headers=headers)


@router.get("/jobs/{id}/tables/{name}.csv", response_class=CsvResponse, responses=UNCHANGED)
async def get_table(
    request: Request, service: Service, team: Team, job: SucceededJob, name: str
) -> Response:
    return await _csv(request, service, team, job, name)


@router.get(
    "/labels/{label:path}/tables/{name}.csv", response_class=CsvResponse, responses=UNCHANGED
)
async def get_latest_table(
    request: Request, service: Service, team: Team, label: str, name: str
) -> Response:
    """A table of the label's newest success: an address for a BI tool to keep."""
    newest = service.store.jobs.newest_success
    if "\0" in label or (job := await run_in_threadpool(newest, team, label)) is None:
        raise not_found("label", label, "the label of one of your team's jobs that has succeeded")
    return await _csv(request, service, team, job, name)


async def lane_for_result(service: Parts, team: str, job: Job) -> ThreadLane | HelperLane:
    """Where to read a job's result: a large one would hold the interpreter's lock too long."""
    size = await run_in_threadpool(service.store.jobs.result_bytes, team, job.id)
    return service.lanes.results if size > _LARGE_GZIPPED_BYTES else service.lanes.quick


def _tables(job: Job) -> dict[str, TableDescription]:
    return describe_tables(find_model(job.model).result)


async def _csv(request: Request, service: Parts, team: str, job: Job, name: str) -> Response:
    if name not in (tables := _tables(job)):
        raise not_found("name", name, f"one of {', '.join(tables)}")
    headers = {
        "ETag": f'W/"{job.id}"',
        "Content-Location": f"{address(job)}/tables/{name}.csv",
        "Content-Disposition": f'attachment; filename="{job.model}-{name}-{job.id[:8]}.csv"',
    }
    if is_unchanged(request, headers["ETag"]):
        return Response(status_code=304, headers=headers)
    lane = await lane_for_result(service, team, job)
    text = await lane.run(request, service.work.table_csv, team, job, name)
    return CsvResponse(text, headers=headers)
