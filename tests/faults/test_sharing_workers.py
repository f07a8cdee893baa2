"""No team and no job keeps the workers from the rest, under either runner."""

from contextlib import ExitStack
from datetime import datetime

import pytest

from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.support.fixtures import running
from tests.support.probe import plan
from tests.support.processes import Deployment
from tests.support.servers import Redis
from tests.support.waiting import wait_until

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=["embedded", "celery"])
def service(request, tmp_path_factory):
    settings = {"max_piece_seconds": 1.5, "max_job_seconds": 2}
    with ExitStack() as stack:
        if request.param == "celery":
            settings["broker_url"] = stack.enter_context(running(Redis())).url
        folder = tmp_path_factory.mktemp("sharing")
        yield stack.enter_context(Deployment(folder, probe=True, workers=1, **settings))


def test_one_teams_job_does_not_wait_behind_forty_of_anothers(service):
    with Store(Settings(**service.settings)) as store:
        flood = [store.jobs.submit("flood", plan(piece_seconds=0.5))[0].id for _ in range(40)]
        job = service.ended(service.submit("probe", {}))
        ahead = store.jobs.list("flood", status="succeeded").items
        for job_id in flood:
            store.jobs.cancel("flood", job_id)
    assert job["status"] == "succeeded"
    assert sum(each.started_at < datetime.fromisoformat(job["started_at"]) for each in ahead) <= 3


def test_a_piece_that_never_ends_fails_its_job_and_frees_its_worker(service, new_gate):
    gate = new_gate("piece")
    job = service.ended(service.submit("probe", gate.request))
    assert job["status"] == "failed"
    assert "1.5 seconds, the limit set by BLUECRAB_MAX_PIECE_SECONDS" in job["error"]
    assert service.result(service.submit("probe", {}))
    wait_until(lambda: "ran past a time limit" in service.log.read_text("utf-8"))


def test_a_job_of_many_short_pieces_has_a_limit_too(service):
    job = service.ended(service.submit("probe", {"pieces": 200, "piece_seconds": 0.1}))
    assert "BLUECRAB_MAX_JOB_SECONDS" in job["error"]
    assert 0 < job["progress"] <= 21 / 201
