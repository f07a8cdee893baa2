"""A worker in this process, on the probe model."""

import gzip
import json
import socket

import pytest

from bluecrab.catalogue import MODELS
from bluecrab.settings import Settings
from bluecrab.store import open_store
from tests.store.making import HOW_READ, TABLE, change_jobs, submit, submit_on_table
from tests.support.probe import PROBE, plan, undisturbed
from worker.turns import Worker


@pytest.fixture
def worker(tmp_path, monkeypatch):
    monkeypatch.setitem(MODELS.modules, PROBE.name, "tests.support.probe")
    settings = Settings(data_dir=tmp_path)
    open_store(settings).close()
    lifeline, other_end = socket.socketpair()  # Windows cannot wait on a pipe
    worker = Worker(settings, "w", lifeline.fileno())
    yield worker
    other_end.close()
    worker.minder.join()
    lifeline.close()
    worker.store.close()


def take_turns(worker, *job_ids):
    """As Celery would. Returns the turns in the order taken."""
    turns = list(job_ids)
    for job_id in turns:
        worker.take_turn(job_id, turns.append)
    return turns


def result(worker, job_id):
    return json.loads(gzip.decompress(worker.store.jobs.result("a", job_id)))


def test_one_message_carries_a_job_to_its_end_and_lets_a_short_one_past(worker):
    request = {"seed": 1, "pieces": 3}
    long, short = worker.store.jobs.submit("a", plan(**request))[0].id, submit(worker.store)
    assert take_turns(worker, long, short) == [long, short, long, long, long]
    assert result(worker, long)["draws"] == undisturbed(request)
    assert len(result(worker, short)["draws"]) == 3
    assert take_turns(worker, long, "gone") == [long, "gone"]  # spare turns are harmless


def test_one_message_carries_a_job_through_its_rounds(worker):
    request = {"seed": 1, "rounds": [1, 2, 1, 3]}
    job, _ = worker.store.jobs.submit("a", plan(**request))
    assert len(take_turns(worker, job.id)) == 8
    assert result(worker, job.id)["draws"] == undisturbed(request)


def test_the_piece_that_ends_last_queues_the_merge_even_if_it_began_first(worker):
    job_id, turns = submit(worker.store, pieces=2), []

    def another_worker_overtakes(job_id):
        if not turns:
            worker.store.leases.complete(worker.store.leases.claim(job_id, "other"), b"")
        turns.append(job_id)

    worker.take_turn(job_id, another_worker_overtakes)
    assert turns == [job_id, job_id]


@pytest.mark.parametrize("step", [1, 3], ids=["piece", "merge"])
def test_an_exception_fails_the_job_and_only_the_log_has_the_traceback(worker, caplog, step):
    job, _ = worker.store.jobs.submit("a", plan(pieces=3, trouble="raise", step=step))
    take_turns(worker, job.id)
    job = worker.store.jobs.get("a", job.id)
    assert job.status == "failed"
    assert "probe model met an unexpected error" in job.error
    assert "secret" not in job.error
    assert "Traceback" in caplog.text
    assert "secret" in caplog.text


def test_a_job_for_a_model_that_is_gone_fails_with_that_reason(worker):
    job_id = submit(worker.store)
    change_jobs(worker.store, model="retired")
    take_turns(worker, job_id)
    assert 'model is "retired"' in worker.store.jobs.get("a", job_id).error


def test_an_upgrade_restarts_an_unfinished_job_and_merges_none_of_its_old_pieces(worker):
    store, request = worker.store, {"seed": 1, "pieces": 3}
    job, _ = store.jobs.submit("a", plan(**request))
    store.leases.complete(store.leases.claim(job.id, "old"), b"from the old version")
    change_jobs(store, engine_version="0", pieces=2)
    take_turns(worker, job.id)
    assert result(worker, job.id)["draws"] == undisturbed(request)


def test_a_job_outlives_its_dataset(worker):
    worker.store.datasets.add("a", TABLE, [], HOW_READ)
    job_id = submit_on_table(worker.store)
    worker.store.datasets.delete("a", TABLE.id)
    take_turns(worker, job_id)
    assert result(worker, job_id)["answer"] == "The table has 2 rows."


def test_a_job_is_read_once_for_the_pieces_that_follow_each_other(worker, monkeypatch):
    read, inputs = [], worker.store.leases.inputs
    monkeypatch.setattr(worker.store.leases, "inputs", lambda x: read.append(x.job_id) or inputs(x))
    long, short = submit(worker.store, pieces=4), submit(worker.store)
    assert take_turns(worker, long, short) == [long, short, long, long, long, long]
    assert read == [long, short, long]
