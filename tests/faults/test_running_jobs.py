"""Real processes meet real faults, and each job ends with the table of an undisturbed run.

Most faults strike while one worker is inside a piece of one job, and the other inside the merge
of another.
"""

import os
import re
import signal
import subprocess
import sys
import time
from dataclasses import dataclass

import psutil
import pytest

from tests.faults.conftest import LEASE_SECONDS
from tests.support.probe import undisturbed
from tests.support.processes import is_running, needs_signals
from tests.support.waiting import wait_until

pytestmark = pytest.mark.slow


@pytest.fixture(params=["embedded", "celery"])
def service(request):
    return request.getfixturevalue(request.param)


# A spawned worker is slow to start, so these meet only the faults in which its start plays a part.
also_spawned = pytest.mark.parametrize("service", ["embedded", "spawned", "celery"], indirect=True)


@dataclass
class Held:
    gate: object
    job_id: str
    worker: int


def hold(service, gate):
    return Held(gate, service.submit("probe", gate.request), gate.next_worker())


def hold_both(service, new_gate):
    """The merge first, since its job needs a free worker for its pieces."""
    return [hold(service, new_gate("merge")), hold(service, new_gate("piece"))]


def assert_undisturbed(service, *jobs):
    for job in jobs:
        job.gate.open()
    for job in jobs:
        assert service.result(job.job_id)["draws"] == undisturbed(job.gate.request)


def assert_refused(service):
    assert service.http.post("/v1/models/probe/jobs", json={}).status_code == 503


def lost_leases(service):
    return float(re.search(r"^\w*lost_leases\w* (\S+)", service.http.get("/metrics").text, re.M)[1])


def wait_for_exit(processes):
    wait_until(lambda: not any(map(is_running, processes)), what="processes to end")


@also_spawned
def test_workers_are_killed(service, new_gate):
    lost, jobs = lost_leases(service), hold_both(service, new_gate)
    for job in jobs:
        psutil.Process(job.worker).kill()
    wait_for_exit([job.worker for job in jobs])
    assert_undisturbed(service, *jobs)
    assert lost_leases(service) >= lost + 2


def test_both_workers_join_a_later_round_and_are_killed_in_it(service, new_gate):
    gate = new_gate("piece")
    gate.request |= {"rounds": [2, 1, 2, 1], "step": 3, "other_step": 4}
    job = hold(service, gate)
    workers = [job.worker, gate.next_worker()]
    assert service.http.get(f"/v1/jobs/{job.job_id}").json()["progress"] == pytest.approx(
        3 / 7, 0.01
    )
    for worker in workers:
        psutil.Process(worker).kill()
    assert_undisturbed(service, job)


def test_the_api_is_killed(service, new_gate):
    jobs, family = hold_both(service, new_gate), service.api.family()
    service.api.process.kill()
    wait_for_exit(family)  # embedded workers do not outlive it
    service.start_api()
    assert_undisturbed(service, *jobs)


def test_all_that_runs_jobs_is_killed_at_once(service, new_gate):
    lost, jobs = lost_leases(service), hold_both(service, new_gate)
    service.parent_of_workers.kill_all()
    service.start_workers()
    assert_undisturbed(service, *jobs)
    assert lost_leases(service) >= lost + 2


def test_the_embedded_workers_supervisor_is_killed(embedded, new_gate):
    jobs = hold_both(embedded, new_gate)
    psutil.Process(jobs[0].worker).parent().kill()
    wait_for_exit([job.worker for job in jobs])
    assert_undisturbed(embedded, *jobs)


@pytest.mark.parametrize("step", ["piece", "merge"])
@needs_signals
def test_a_worker_is_paused_past_its_lease_and_resumed(service, new_gate, step):
    job = hold(service, new_gate(step))
    service.pause(job.worker)
    job.gate.next_worker()
    assert_undisturbed(service, job)
    before = service.ended(job.job_id), service.result(job.job_id)
    os.kill(job.worker, signal.SIGCONT)
    assert_undisturbed(service, *hold_both(service, new_gate))  # so it is back at work
    assert (service.ended(job.job_id), service.result(job.job_id)) == before


def test_a_step_longer_than_a_lease_keeps_it(embedded, new_gate):
    lost, job = lost_leases(embedded), hold(embedded, new_gate("piece"))
    time.sleep(LEASE_SECONDS + 0.5)
    assert_undisturbed(embedded, job)
    assert lost_leases(embedded) == lost


def test_a_piece_that_kills_every_worker_fails_its_own_job_and_no_other(service, new_gate):
    job = hold(service, new_gate("piece"))
    poison = service.ended(service.submit("probe", {"pieces": 3, "trouble": "die", "step": 1}))
    assert poison["status"] == "failed"
    assert "5 workers died or stopped answering while running piece 2 of 3" in poison["error"]
    assert_undisturbed(service, job)


@also_spawned
def test_cancelling_or_deleting_frees_a_worker_in_the_middle_of_a_step(service, new_gate):
    deleted, cancelled = hold_both(service, new_gate)
    service.http.delete(f"/v1/jobs/{deleted.job_id}").raise_for_status()
    service.http.post(f"/v1/jobs/{cancelled.job_id}/cancel").raise_for_status()
    assert_undisturbed(service, *hold_both(service, new_gate))
    assert service.ended(cancelled.job_id)["status"] == "cancelled"


@pytest.mark.parametrize("how", ["SIGTERM", "Ctrl-C"])
@also_spawned
@needs_signals
def test_a_clean_stop_leaves_no_process_and_loses_no_lease(service, new_gate, how):
    job = hold(service, new_gate("piece"))  # one worker is busy, and one idle
    lost, logged = lost_leases(service), len(service.log.read_text("utf-8"))
    command = service.parent_of_workers
    family = command.family()
    if how == "Ctrl-C":
        command.signal_all(signal.SIGINT)
    else:
        command.process.terminate()
    status, left = command.process.wait(60), list(filter(is_running, family))
    service.start_workers()
    assert (status, left) == (0, [])
    assert "Traceback" not in service.log.read_text("utf-8")[logged:]
    assert_undisturbed(service, job)
    assert lost_leases(service) == lost


@pytest.mark.parametrize(("fault", "repair"), [("kill", "start"), ("freeze", "thaw")])
def test_redis_fails_while_jobs_are_submitted(celery, redis, new_gate, fault, repair):
    job = hold(celery, new_gate("piece"))
    getattr(redis, fault)()
    try:
        meanwhile = {celery.submit("probe", {"seed": n, "pieces": n}): n for n in (1, 2, 3)}
        assert celery.http.get("/readyz").status_code == 503
    finally:
        getattr(redis, repair)()
    assert_undisturbed(celery, job)
    for job_id, n in meanwhile.items():
        assert celery.result(job_id)["draws"] == undisturbed({"seed": n, "pieces": n})
    assert_undisturbed(celery, *hold_both(celery, new_gate))  # so neither slot was lost


def test_the_database_restarts(celery, postgres, new_gate):
    jobs = hold_both(celery, new_gate)
    postgres.kill()
    try:
        for job in jobs:
            job.gate.open()  # so that one worker has an output to write, and one outputs to read
        assert_refused(celery)
        assert celery.http.get("/readyz").status_code == 503
        wait_for_complaints(celery, jobs)
    finally:
        postgres.start()
    assert celery.http.get("/v1/jobs").status_code == 200
    assert_undisturbed(celery, *jobs)


def test_the_database_freezes(celery, postgres, new_gate):
    jobs = hold_both(celery, new_gate)
    with postgres.frozen():
        assert_refused(celery)
    assert_undisturbed(celery, *jobs)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of another process's files")
def test_the_disk_fills(embedded, new_gate):
    jobs, family = hold_both(embedded, new_gate), embedded.api.family()
    unlimited = psutil.RLIM_INFINITY
    for process in family:
        process.rlimit(psutil.RLIMIT_FSIZE, (1, unlimited))
    try:
        for job in jobs:
            job.gate.open()
        assert_refused(embedded)
        wait_until(lambda: "disk" in embedded.http.get("/readyz").text)
        listed = embedded.http.get("/v1/jobs", params={"limit": 2}).json()["items"]
    finally:
        for process in family:
            process.rlimit(psutil.RLIMIT_FSIZE, (unlimited, unlimited))
    assert {each["id"]: each["status"] for each in listed} == {j.job_id: "running" for j in jobs}
    assert_undisturbed(embedded, *jobs)


def wait_for_complaints(service, jobs):
    def complaining():
        return {line.get("job_id") for line in service.log_lines() if line["level"] == "warning"}

    wait_until(lambda: complaining() >= {job.job_id for job in jobs})


@also_spawned
def test_workers_have_one_blas_thread_and_log_the_request_that_made_the_job(service):
    reply = service.http.post("/v1/models/probe/jobs", json={})
    job_id = reply.json()["id"]
    assert service.result(job_id)["blas_threads"] == "1"
    wanted = {"job_id": job_id, "request_id": reply.headers["X-Request-Id"], "piece": "merge"}
    wait_until(lambda: any(wanted.items() <= line.items() for line in service.log_lines()))


def test_a_worker_containers_health_check(celery):
    check = [sys.executable, "-m", "worker.health"]
    assert subprocess.run(check, env=celery.env).returncode == 0
