"""Puts the service together."""

import asyncio
import functools
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import Depends, FastAPI, Request, Response
from fastapi.middleware.cors import CORSMiddleware
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline
from pydantic_core import to_json
from starlette.routing import Route

from bluecrab.version import __version__
from service.context import Parts
from service.http import openapi, problems
from service.http.access import authenticate
from service.http.middleware import Observed
from service.http.prefix import public
from service.http.spool import remove_leftovers
from service.routes import (
    access,
    calendars,
    charts,
    dashboard,
    datasets,
    jobs,
    models,
    operations,
    results,
    starting_points,
)

_DESCRIPTION = """Blue crab fishery models.

Submit a request to a model, wait for its job, then read the result or its tables as CSV.
This is not an official stock assessment."""


def create_app(parts: Parts) -> FastAPI:
    # Windows's registry may call JavaScript plain text, and a browser would then leave /docs blank.
    mimetypes.add_type("text/javascript", ".js")
    app = FastAPIOffline(
        separate_input_output_schemas=False,  # or a stock would have two schemas of one title
        title="bluecrab",
        version=__version__,
        description=_DESCRIPTION,
        redoc_url=None,
        swagger_ui_parameters={"defaultModelsExpandDepth": 0, "validatorUrl": None},
        generate_unique_id_function=_operation_id,
        lifespan=_run_jobs,
    )
    app.state.parts = parts
    # Routes are tried in order, and health checks and polls are most of the traffic.
    app.include_router(operations.router)
    app.include_router(jobs.polls, prefix="/v1")
    for module in (jobs, results, charts, datasets, models, starting_points, calendars, access):
        app.include_router(module.router, prefix="/v1", dependencies=[Depends(authenticate)])
    app.include_router(dashboard.router)
    _serve_openapi(app)
    problems.add_handlers(app)
    app.add_middleware(Observed, metrics=parts.metrics, root_path=parts.settings.root_path)
    if parts.settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=parts.settings.cors_origins,
            allow_methods=["GET", "HEAD", "POST", "DELETE"],
            allow_headers=["*"],
            allow_private_network=True,
            expose_headers=["Location", "ETag", "Retry-After", "X-Request-ID"],
        )
    return app


def _operation_id(route: APIRoute) -> str:
    return route.name


def _serve_openapi(app: FastAPI) -> None:
    """Ahead of FastAPI's own route, which would stall polls while it builds the document."""
    document = functools.cache(lambda: openapi.describe(app))

    def get_openapi(request: Request) -> Response:
        servers = {"servers": [{"url": prefix}]} if (prefix := public("")) else {}
        return Response(to_json(document() | servers), media_type="application/json")

    app.router.routes.insert(0, Route("/openapi.json", get_openapi))


@asynccontextmanager
async def _run_jobs(app: FastAPI) -> AsyncIterator[None]:
    parts: Parts = app.state.parts
    loop = asyncio.get_running_loop()

    def on_job_end(job_id: str) -> None:
        loop.call_soon_threadsafe(parts.watcher.job_ended, job_id)

    remove_leftovers()
    parts.runner.start(on_job_end)
    try:
        yield
    finally:
        await asyncio.to_thread(parts.close)
