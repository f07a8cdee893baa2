"""The OpenAPI document: the routes, and a typed operation for each model of the catalogue."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Body, FastAPI, Query
from fastapi.openapi.models import Example
from fastapi.openapi.utils import get_openapi

from api_schemas.advice.calendars import CalendarRequest, OptionCalendar
from api_schemas.problems import Problem
from api_schemas.service.jobs import Job, JobOptions
from bluecrab.catalogue import MODELS
from bluecrab.execution.model import AnyModel
from service.http.problems import MEDIA_TYPE
from service.http.replies import PngResponse, SvgResponse, WorkbookResponse
from service.routes.jobs import IdempotencyKey, Prefer

_SCHEMAS = "#/components/schemas/"
_KEYS = {
    "bearer": {"type": "http", "scheme": "bearer", "description": "Needed once a key exists."},
    "basic": {"type": "http", "scheme": "basic", "description": "The key is the password."},
}
_PROBLEMS = {
    "401": "No key, or a wrong one",
    "403": "The key is read-only, or the caller's origin is not allowed",
    "404": "Not found, or another team's",
    "422": "A bad request or file: `errors` names each field, its value and what is allowed",
}
_SUBMISSION_PROBLEMS = {"413": "The body is too large", "429": "The team's queue is full"}
_FILE_TYPES = {each.media_type for each in (PngResponse, SvgResponse, WorkbookResponse)}


def describe(app: FastAPI) -> dict[str, Any]:
    submissions = APIRouter(prefix="/v1/models", tags=["submit"])
    for model in MODELS.values():
        submissions.post(
            f"/{model.name}/jobs",
            status_code=202,
            operation_id=f"submit_{model.name.replace('-', '_')}",
            summary=model.title,
            description=f"{model.description}\n\nSource: {model.source}\n\n"
            f"The job's result is a `{model.result.__name__}`.",
            response_description="The job, whose address is in `Location`",
        )(_signature_of_submission(model))
    calendars = APIRouter(prefix="/v1", tags=["models"])
    calendars.post("/calendars", operation_id="option_calendar")(_option_calendar)
    document = get_openapi(
        title=app.title,
        version=app.version,
        description=app.description,
        routes=[*submissions.routes, *calendars.routes, *app.routes],
    )
    _add_keys_and_problems(document)
    _suit_generated_clients(document)
    return document


def _signature_of_submission(model: AnyModel) -> Callable[..., Any]:
    """Only described, never called: `submit_job` serves every model."""
    examples = {
        each.name: Example(summary=each.name, description=each.description, value=each.request)
        for each in model.examples
    }

    def submit(
        options: Annotated[JobOptions, Query()],
        body: Any = Body(default_factory=dict, openapi_examples=examples),  # noqa: B008
        idempotency_key: IdempotencyKey = None,
        prefer: Prefer = None,
    ) -> Any: ...

    submit.__annotations__ |= {"body": model.request, "return": Job}
    return submit


def _option_calendar(body: CalendarRequest) -> OptionCalendar:
    """The open days and size limits that one option of `season-outlook` gives. Nothing is kept."""
    raise NotImplementedError("Only described, never called: `post_calendars` serves it.")


def _add_keys_and_problems(document: dict[str, Any]) -> None:
    schemas, problem = document["components"]["schemas"], _problem_schemas()
    del schemas["HTTPValidationError"], schemas["ValidationError"]
    schemas |= problem
    document["components"]["securitySchemes"] = _KEYS
    content = {MEDIA_TYPE: {"schema": {"$ref": f"{_SCHEMAS}Problem"}}}
    for path, operations in document["paths"].items():
        for operation in operations.values():
            problems = {"503": "The database, or another part, is unavailable"}
            if path.startswith("/v1/"):
                operation["security"] = [{"bearer": []}, {"basic": []}, {}]
                problems |= _PROBLEMS
            if "requestBody" in operation:
                problems |= _SUBMISSION_PROBLEMS
            if path.startswith("/v1/jobs/{id}/") and operation["tags"] != ["jobs"]:
                problems["409"] = "The job has no result"
            for status, description in sorted(problems.items()):
                operation["responses"][status] = {"description": description, "content": content}


def _suit_generated_clients(document: dict[str, Any]) -> None:
    """Generators know a file only as plain bytes."""
    for operations in document["paths"].values():
        content = operations.get("get", {}).get("responses", {}).get("200", {}).get("content", {})
        if content.keys() & _FILE_TYPES:
            content["application/octet-stream"] = {}
            for form in content.values():
                form["schema"] = {"type": "string", "format": "binary"}


def _problem_schemas() -> dict[str, Any]:
    problem = Problem.model_json_schema(ref_template=_SCHEMAS + "{model}")
    return {**problem.pop("$defs"), "Problem": problem}
