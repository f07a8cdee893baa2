"""Every error leaves the service as a problem document."""

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.routing import iter_route_contexts
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from api_schemas.problems import FieldError, Problem
from bluecrab.errors import BluecrabError, FileTooLarge, InvalidRequest, UnreadableFile, field_error
from bluecrab.store import IdempotencyMismatch, QueueFull, StorageFull, StorageUnavailable
from service.http.prefix import public
from service.work import ResultGone

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
TRY_LATER = {"Retry-After": "5"}
_NO_DATABASE = "The database is unreachable, or is taking no writes. Try again shortly."
_DISK_FULL = (
    "The disk of the service's database is full. Delete jobs or datasets that are no longer "
    "needed, or ask the service's operator to free some room."
)


class Refusal(Exception):
    """Raise this to answer with a problem document."""

    def __init__(
        self,
        status: int,
        type: str,
        detail: str,
        errors: Sequence[FieldError] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        title = type.replace("-", " ").capitalize()
        self.problem = Problem(
            type=type, title=title, status=status, detail=detail, errors=list(errors)
        )
        self.headers = headers

    def response(self) -> Response:
        return Response(
            self.problem.model_dump_json(exclude_unset=True),
            self.problem.status,
            self.headers,
            MEDIA_TYPE,
        )


def not_found(field: str, value: str, allowed: str) -> Refusal:
    """What belongs to another team is refused in the same words as what never existed."""
    error = field_error(field, value, allowed)
    return Refusal(404, "not-found", error.message, [error])


def no_job(job_id: str) -> Refusal:
    return not_found("id", job_id, "the id of one of your team's jobs")


def add_handlers(app: FastAPI) -> None:
    for kind in (Refusal, BluecrabError, HTTPException, ClientDisconnect, ResultGone):
        app.add_exception_handler(kind, _respond)


async def _respond(request: Request, error: Exception) -> Response:
    return _as_refusal(request, error).response()


def _as_refusal(request: Request, error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case InvalidRequest():
            return Refusal(422, "invalid-request", str(error), error.errors)
        case FileTooLarge():
            return Refusal(413, "too-large", str(error))
        case UnreadableFile():
            parts = ("question", "choices", "file_columns", "roles")
            asked = {name: getattr(error, name) for name in parts}
            refusal = Refusal(422, "unreadable-file", str(error))
            refusal.problem = refusal.problem.model_copy(update=asked)
            return refusal
        case IdempotencyMismatch():
            key = request.headers["idempotency-key"]
            fault = field_error("Idempotency-Key", key, "new, or sent with its first request")
            return Refusal(422, "idempotency-mismatch", str(error), [fault])
        case QueueFull():
            return Refusal(429, "queue-full", str(error), headers=TRY_LATER)
        case StorageUnavailable():
            log.error("%s", error)  # its text names files and hosts
            detail = _DISK_FULL if isinstance(error, StorageFull) else _NO_DATABASE
            return Refusal(503, "unavailable", detail, headers=TRY_LATER)
        case ResultGone():
            return no_job(*error.args)
        case HTTPException():
            return _no_route(request, HTTPStatus(error.status_code))
        case ClientDisconnect():
            return Refusal(400, "incomplete-body", "The connection closed before the reply.")
    raise error


def _no_route(request: Request, status: HTTPStatus) -> Refusal:
    kind = status.phrase.lower().replace(" ", "-")
    if status != HTTPStatus.METHOD_NOT_ALLOWED:
        return Refusal(
            status, kind, f"Nothing is at this address. {public('/docs')} lists the routes."
        )
    # The router knows only the methods of the first route that matched.
    path = request.scope["path"].removeprefix(public(""))
    methods = {
        method
        for route in iter_route_contexts(request.app.routes)
        if route.methods and route.path_regex.match(path)
        for method in route.methods
    }
    allow = ", ".join(sorted(methods or {"GET"}))
    return Refusal(status, kind, f"This address takes {allow}.", headers={"Allow": allow})
