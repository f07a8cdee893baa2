"""The real release 0.1.0 is upgraded a process at a time, with jobs in flight."""

from contextlib import ExitStack

import pytest

from bluecrab.version import ENGINE_VERSION
from tests.support.probe import undisturbed
from tests.support.processes import ROOT, Deployment
from tests.support.release import NoHistory, unpacked_release
from tests.support.waiting import wait_until

pytestmark = pytest.mark.slow


@pytest.fixture
def first_release(tmp_path, redis, postgres):
    servers = {"broker_url": redis.url, "database_url": postgres.new_database()}
    service = Deployment(tmp_path / "service", probe=True, workers=1, **servers)
    with ExitStack() as stack:
        try:
            service.use_source(stack.enter_context(unpacked_release()))
        except NoHistory as error:
            pytest.skip(str(error))
        yield stack.enter_context(service)


def stop(command):
    command.process.terminate()
    assert command.process.wait(60) == 0


def test_an_old_worker_takes_no_new_job_and_a_new_one_restarts_the_old(first_release, new_gate):
    service, early, late = first_release, new_gate("piece"), new_gate("merge")
    finished_by_old = service.submit("probe", early.request)
    early.next_worker()
    restarted = service.submit("probe", late.request | {"pieces": 8, "step": 8})

    stop(service.api)
    service.use_source(ROOT)
    service.start_api()
    service.wait_for("/healthz")
    # The old worker would fail the second for good, since it does not know the field.
    new_requests = [{"seed": 1}, {"seed": 1, "rounds": [2, 1]}]
    new_jobs = [service.submit("probe", request) for request in new_requests]
    early.open()
    late.next_worker()  # so it has passed over the new jobs many times
    assert "earlier version" in service.http.get("/readyz").json()["detail"]
    for job_id in new_jobs:
        assert service.http.get(f"/v1/jobs/{job_id}").json()["status"] == "queued"

    old_workers = service.celery
    service.start_celery()
    for job_id, request in zip(new_jobs, new_requests, strict=True):
        assert service.result(job_id)["draws"] == undisturbed(request)
    stop(old_workers)
    wait_until(lambda: "restarts under a new engine" in service.log.read_text("utf-8"))
    late.open()

    results = [service.result(job_id) for job_id in (finished_by_old, restarted, *new_jobs)]
    engines = [result["provenance"]["engine_version"] for result in results]
    assert engines == ["1", *[ENGINE_VERSION] * 3]
    assert results[1]["draws"] == undisturbed(late.request | {"pieces": 8})
