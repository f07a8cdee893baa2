from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from api_schemas.service.health import Health, Readiness
from bluecrab.version import __version__
from service.context import Service
from service.http.problems import Refusal

router = APIRouter(tags=["operations"])


@router.get("/healthz")
async def get_health() -> Health:
    """Whether this process is alive. It asks nothing of the database."""
    return Health(status="ok", version=__version__)


@router.get("/readyz")
def get_readiness(service: Service) -> Readiness:
    """200 if the database, its disk, the broker and a worker are fit to work. If not, why."""
    store = service.store
    store.space.require_room()
    workers, broker = store.workers.alive(), service.runner.broker_reachable()
    if not store.workers.have_just_reported():  # perhaps because they cannot write
        store.space.try_writing()
    if broker is False:
        raise Refusal(503, "not-ready", "The broker cannot be reached. Jobs are kept until it can.")
    if not workers:
        raise Refusal(503, "not-ready", "No worker is running. Jobs are kept until one is.")
    if store.workers.outdated() >= workers:
        detail = "Every worker is of an earlier version. Jobs are kept until one is upgraded."
        raise Refusal(503, "not-ready", detail)
    return Readiness(status="ready", database=True, broker=broker, workers=workers)


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(service: Service) -> Response:
    """For Prometheus."""
    text = generate_latest(service.metrics.registry)
    return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)
