"""Charts and the report. Rendering holds the interpreter's lock, so helper processes do it."""

from functools import lru_cache
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import HTMLResponse

from api_schemas.service.charts import ChartLinks, ChartOptions, JobChart
from api_schemas.service.pages import Page, Paging
from bluecrab.export import report
from bluecrab.export.charts import theme
from bluecrab.export.charts.pictures import Picture, to_png, to_svg
from bluecrab.store import Job
from bluecrab.version import __version__
from service.context import Parts, Service
from service.http.access import Team
from service.http.problems import not_found
from service.http.queries import page_of
from service.http.replies import PngResponse, SvgResponse, is_unchanged
from service.routes.jobs import address
from service.routes.results import UNCHANGED, SucceededJob, lane_for_result

router = APIRouter(tags=["charts"])

Options = Annotated[ChartOptions, Query()]

_IMAGE_POLICY = "default-src 'none'; sandbox"


@router.get("/jobs/{id}/charts")
async def list_charts(
    request: Request,
    service: Service,
    team: Team,
    job: SucceededJob,
    paging: Annotated[Paging, Query()],
) -> Page[JobChart]:
    """The charts that this result has the data for, the most telling first."""
    charts = {}
    for name, picture in (await _pictures(request, service, team, job)).items():
        at = f"{address(job)}/charts/{name}"
        links = ChartLinks(svg=f"{at}.svg", png=f"{at}.png", spec=f"{at}.json")
        charts[name] = JobChart(
            name=name, title=picture.title, description=picture.description, links=links
        )
    return page_of(charts, paging)


@router.get("/jobs/{id}/charts/{name}.svg", response_class=SvgResponse, responses=UNCHANGED)
async def get_chart_svg(
    request: Request, service: Service, team: Team, job: SucceededJob, name: str, options: Options
) -> Response:
    spec = await _spec(request, service, team, job, name, options)
    headers = _headers(job, f"{name}.svg")
    return _unchanged(request, headers) or SvgResponse(
        await service.lanes.results.run(request, to_svg, spec), headers=headers
    )


@router.get("/jobs/{id}/charts/{name}.png", response_class=PngResponse, responses=UNCHANGED)
async def get_chart_png(
    request: Request, service: Service, team: Team, job: SucceededJob, name: str, options: Options
) -> Response:
    spec = await _spec(request, service, team, job, name, options)
    headers = _headers(job, f"{name}.png")
    return _unchanged(request, headers) or PngResponse(
        await service.lanes.results.run(request, to_png, spec), headers=headers
    )


@router.get("/jobs/{id}/charts/{name}.json", responses=UNCHANGED)
async def get_chart_spec(
    request: Request, service: Service, team: Team, job: SucceededJob, name: str, options: Options
) -> Response:
    """The chart as Vega-Lite, with its data."""
    spec = await _spec(request, service, team, job, name, options)
    headers = _headers(job, f"{name}.json")
    return _unchanged(request, headers) or Response(spec, 200, headers, "application/json")


@router.get("/jobs/{id}/report.html", response_class=HTMLResponse, responses=UNCHANGED)
async def get_report(request: Request, service: Service, team: Team, job: SucceededJob) -> Response:
    """One self-contained page to print: answer, charts, assumptions, warnings and provenance."""
    headers = _headers(job, "report.html") | {"Content-Security-Policy": report.POLICY}
    if reply := _unchanged(request, headers):
        return reply
    page = await service.lanes.results.run(request, service.work.job_report, team, job)
    return HTMLResponse(page, headers=headers)


async def _pictures(
    request: Request, service: Parts, team: str, job: Job, width: int = theme.WIDTH
) -> dict[str, Picture]:
    if not (pictures := _recent(job.id, width)):
        lane = await lane_for_result(service, team, job)
        pictures |= await lane.run(request, service.work.job_pictures, team, job, width)
    return pictures


@lru_cache(16)  # a page asks for all of a job's charts at once, and a large result is slow to read
def _recent(job_id: str, width: int) -> dict[str, Picture]:
    """Empty until `_pictures` has filled it."""
    return {}


async def _spec(
    request: Request, service: Parts, team: str, job: Job, name: str, options: ChartOptions
) -> str:
    width = theme.PHONE_WIDTH if options.narrow else theme.WIDTH
    if name not in (pictures := await _pictures(request, service, team, job, width)):
        raise not_found("name", name, f"one of this job's charts: {', '.join(pictures) or 'none'}")
    return pictures[name].spec


def _headers(job: Job, file: str) -> dict[str, str]:
    stem, _, extension = file.partition(".")
    return {
        "ETag": f'W/"{job.id}-{__version__}"',  # another release may draw it differently
        "Content-Disposition": f'inline; filename="{job.model}-{stem}-{job.id[:8]}.{extension}"',
        "Content-Security-Policy": _IMAGE_POLICY,
    }


def _unchanged(request: Request, headers: dict[str, str]) -> Response | None:
    return Response(None, 304, headers) if is_unchanged(request, headers["ETag"]) else None
