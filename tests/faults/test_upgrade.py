"""Real earlier releases are upgraded, with jobs in flight."""

from contextlib import ExitStack

import pytest

from bluecrab.version import ENGINE_VERSION
from tests.stability.released import kept_result
from tests.support.probe import undisturbed
from tests.support.processes import ROOT, Deployment
from tests.support.release import COMMITS, LAST_RELEASE, NoHistory, unpacked_release

pytestmark = pytest.mark.slow


@pytest.fixture
def service(release, tmp_path, redis, postgres):
    servers = {"broker_url": redis.url, "database_url": postgres.new_database()}
    service = Deployment(tmp_path / "service", probe=True, workers=1, **servers)
    with ExitStack() as stack:
        try:
            service.use_source(stack.enter_context(unpacked_release(release)))
        except NoHistory as error:
            pytest.skip(str(error))
        yield stack.enter_context(service)


def stop(command):
    command.process.terminate()
    assert command.process.wait(60) == 0


@pytest.mark.parametrize("release", COMMITS)
def test_its_jobs_are_finished_after_all_its_processes_are_replaced(service, new_gate):
    gate = new_gate("piece")
    requests = [gate.request, {"seed": 1, "pieces": 3}]
    jobs = [service.submit("probe", request) for request in requests]
    gate.next_worker()
    stop(service.api)
    stop(service.celery)
    gate.open()

    service.use_source(ROOT)
    service.start_api()
    service.start_celery()
    service.wait_for("/readyz")  # which no row left by the old workers may spoil
    for job_id, request in zip(jobs, requests, strict=True):
        assert service.result(job_id)["draws"] == undisturbed(request)
    assert "outdated_workers 0" in service.http.get("/metrics").text


@pytest.mark.parametrize("release", [LAST_RELEASE])
def test_one_process_at_a_time_an_old_worker_takes_no_new_job(service, release, new_gate):
    early, late = new_gate("piece"), new_gate("merge")
    finished_by_old = service.submit("probe", early.request)
    early.next_worker()
    restarted = service.submit("probe", late.request | {"pieces": 8, "step": 8})

    stop(service.api)
    service.use_source(ROOT)
    service.start_api()
    service.wait_for("/healthz")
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
    late.open()

    results = [service.result(job_id) for job_id in (finished_by_old, restarted, *new_jobs)]
    engines = [result["provenance"]["engine_version"] for result in results]
    old_engine = kept_result(release, "population")["provenance"]["engine_version"]
    assert engines == [old_engine, *[ENGINE_VERSION] * 3]
    assert results[1]["draws"] == undisturbed(late.request | {"pieces": 8})
