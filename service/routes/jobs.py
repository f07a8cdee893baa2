import zlib
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Depends, Header, Path, Query, Request, Response

from api_schemas.service.jobs import Job, JobFilter, JobLinks, JobOptions
from api_schemas.service.pages import Page
from bluecrab import store
from bluecrab.catalogue import MODELS, find_model
from service.context import Service, parts_of
from service.http.access import Team, admit, key_of, team_of
from service.http.parsing import OPENING_BYTES, refuse_bad_opening
from service.http.prefix import public
from service.http.problems import no_job
from service.http.replies import is_unchanged
from service.http.waiting import preferred_wait
from service.offload import LARGE_BYTES
from service.routes.models import NamedModel
from service.work import NamesLargeDataset, Submission

router = APIRouter(tags=["jobs"])
polls = APIRouter(tags=["jobs"])  # authenticates for itself, in the query that finds the job

JobId = Annotated[str, Path(alias="id")]
Prefer = Annotated[
    str | None,
    Header(description="`wait=N` holds the reply until the job ends, or for N seconds."),
]
IdempotencyKey = Annotated[
    str | None,
    Header(
        description="Sent again with the same request, it gives the first job and makes no other.",
    ),
]


async def _named_job(request: Request, job_id: JobId, prefer: Prefer = None) -> store.Job:
    return await _wait(request, await _find(request, job_id), prefer)


NamedJob = Annotated[store.Job, Depends(_named_job)]


@polls.get("/jobs/{id}", response_model=Job, responses={304: {"description": "Unchanged"}})
async def get_job(request: Request, job_id: JobId, prefer: Prefer = None) -> Response:
    """Poll a job. While it is unfinished, `Retry-After` says when to ask again."""
    access, job = await parts_of(request).poll(key_of(request), _without_nul(job_id))
    await admit(request, access)
    if job is None:
        raise no_job(job_id)
    reply = _reply(await _wait(request, job, prefer))
    if is_unchanged(request, reply.headers["ETag"]):
        del reply.headers["Content-Length"], reply.headers["Content-Type"]
        return Response(status_code=304, headers=reply.headers)
    return reply


# `service.http.openapi` shows this as one typed operation for each model.
@router.post("/models/{model}/jobs", include_in_schema=False)
async def submit_job(
    request: Request,
    service: Service,
    team: Team,
    model: NamedModel,
    options: Annotated[JobOptions, Query()],
    idempotency_key: IdempotencyKey = None,
    prefer: Prefer = None,
) -> Response:
    async with service.bodies.receive(request, is_file=False) as body:
        request_id = request.scope["request_id"]
        submission = Submission(team, model.name, body, options.label, idempotency_key, request_id)
        job = await _submit(request, submission)
    service.runner.notify(job.id)
    reply = _reply(await _wait(request, job, prefer), 202)
    reply.headers["Location"] = address(job)
    return reply


@router.get("/jobs")
def list_jobs(service: Service, team: Team, query: Annotated[JobFilter, Query()]) -> Page[Job]:
    """Newest first."""
    if query.model is not None:
        find_model(query.model)
    text = (query.text or "").casefold()
    titled = [name for name, model in MODELS.items() if text in model.title.casefold()]
    page = service.store.jobs.list(team, **query.model_dump(), titled=titled)
    return Page(items=[_shown(job) for job in page.items], next=page.next)


@router.post("/jobs/{id}/cancel")
def cancel_job(service: Service, team: Team, job_id: JobId) -> Job:
    """Stop a job. One that has already ended is left as it is."""
    if (job := service.store.jobs.cancel(team, _without_nul(job_id))) is None:
        raise no_job(job_id)
    return _shown(job)


@router.delete("/jobs/{id}", status_code=204)
def delete_job(service: Service, team: Team, job_id: JobId) -> None:
    """Remove a job and its result, and stop any work on it."""
    if not service.store.jobs.delete(team, _without_nul(job_id)):
        raise no_job(job_id)


def address(job: store.Job) -> str:
    return public(f"/v1/jobs/{job.id}")


async def _submit(request: Request, submission: Submission) -> store.Job:
    service = parts_of(request)
    quick, large_inputs = service.lanes.quick, service.lanes.large_inputs
    if submission.body.size > LARGE_BYTES:
        opening, schema = (
            submission.body.read(count=OPENING_BYTES),
            find_model(submission.model).request,
        )
        await quick.run(request, refuse_bad_opening, opening, schema, service.settings.max_nesting)
    else:
        with suppress(NamesLargeDataset):
            return await quick.run(request, service.work.submit, submission, False)
    return await large_inputs.run(request, service.work.submit, submission, True)


async def _find(request: Request, job_id: str) -> store.Job:
    team = await team_of(request)
    job = await parts_of(request).glance(lambda store: store.jobs.get(team, _without_nul(job_id)))
    if job is None:
        raise no_job(job_id)
    return job


async def _wait(request: Request, job: store.Job, prefer: str | None) -> store.Job:
    request.scope["job_id"] = job.id  # for the log
    if job.finished or not (seconds := preferred_wait(prefer)):
        return job
    service = parts_of(request)
    await service.watcher.wait(job.id, min(seconds, service.settings.max_wait_seconds))
    return await _find(request, job.id)


def _without_nul(job_id: str) -> str:
    """PostgreSQL cannot even be asked for text with a NUL in it."""
    return job_id.replace("\0", " ")


def _shown(job: store.Job) -> Job:
    at = address(job)
    return Job(
        **{name: getattr(job, name) for name in Job.model_fields if name != "links"},
        links=JobLinks(
            self=at,
            result=f"{at}/result",
            tables=f"{at}/tables",
            charts=f"{at}/charts",
            report=f"{at}/report.html",
            cancel=f"{at}/cancel",
        ),
    )


def _reply(job: store.Job, status: int = 200) -> Response:
    body = _shown(job).model_dump_json().encode()
    headers = {"ETag": f'"{zlib.crc32(body):08x}"'} | ({} if job.finished else {"Retry-After": "1"})
    return Response(body, status, headers, "application/json")
