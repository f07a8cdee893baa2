"""What a new request can start from: a stock, a preset calendar, or an earlier job's request."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from api_schemas.advice.presets import Preset
from api_schemas.advice.stock import Stock
from api_schemas.service.jobs import RequestForm
from api_schemas.service.pages import Page, Paging
from bluecrab.stocks import BUILT_IN
from bluecrab.store.requests import read_request
from service.context import Service
from service.http.access import Team
from service.http.problems import no_job
from service.http.queries import page_of
from service.routes.jobs import NamedJob

router = APIRouter()


@router.get("/stocks", tags=["models"])
def list_stocks(paging: Annotated[Paging, Query()]) -> Page[Stock]:
    """The stocks that are built in, whole. Edit one, and give it as the `stock` of `bay-fit`."""
    return page_of({name: each.stock for name, each in BUILT_IN.items()}, paging)


@router.get("/presets", tags=["models"])
def list_presets(paging: Annotated[Paging, Query()]) -> Page[Preset]:
    """Dated calendars of rules. Give one's name as a `baseline`, or edit it and give that."""
    return page_of({x.name: x for each in BUILT_IN.values() for x in each.presets}, paging)


@router.get("/jobs/{id}/request", tags=["jobs"], response_model=dict[str, Any])
def get_request(
    service: Service, team: Team, job: NamedJob, wanted: Annotated[RequestForm, Query()]
) -> Response:
    """The job's request with its seed and all defaults filled in, whatever its status."""
    request = read_request(service.store.database, team, job.id, as_sent=wanted.as_sent)
    if request is None:
        raise no_job(job.id)  # deleted a moment ago
    return Response(request, media_type="application/json")
