import json

import pytest
from redis import Redis

import bluecrab
from bluecrab.settings import Settings
from bluecrab.store import open_store
from tests.store.making import change_jobs, submit, succeed
from tests.support.processes import Deployment
from tests.support.waiting import wait_until
from worker.broker import MOST_WAITING, QUEUE
from worker.launch import make_runner


def test_the_sweep_keeps_as_many_turns_queued_as_there_are_jobs_waiting(tmp_path, redis):
    settings = Settings(data_dir=tmp_path, broker_url=redis.url)
    with open_store(settings) as store, Redis.from_url(redis.url) as client:
        succeed(store)
        store.leases.claim(submit(store), "busy")
        lost = [submit(store) for _ in range(3)]
        change_jobs(store, served_at=1)
        runner = make_runner(settings, store, workers=0)
        runner.sweep()
        client.rpop(QUEUE)
        runner.sweep()
        runner.sweep()
        turns = [json.loads(each)["headers"]["job_id"] for each in client.lrange(QUEUE, 0, -1)]
        assert len(turns) == 3
        assert set(turns) <= set(lost)
        for _ in range(MOST_WAITING):
            submit(store)
        change_jobs(store, served_at=1)
        runner.sweep()
        assert client.llen(QUEUE) == MOST_WAITING
        assert runner.broker_reachable()
        redis.kill()
        assert not runner.broker_reachable()
        runner.stop()


def test_a_runner_removes_expired_jobs_by_itself(tmp_path):
    settings = Settings(data_dir=tmp_path, retention_days=1)
    with open_store(settings) as store:
        old, labelled = succeed(store), succeed(store, label="keep")
        change_jobs(store, finished_at=1)
        runner = make_runner(settings, store, workers=0)
        runner.start()
        wait_until(lambda: store.jobs.get("a", old) is None)
        runner.stop()
        assert store.jobs.get("a", labelled)


@pytest.mark.slow
def test_two_celery_workers_give_the_tables_of_one_process(tmp_path, redis, postgres):
    """tests/service/test_catalogue.py holds the embedded runner to the same."""
    request = {"seed": 5, "replicates": 400}
    servers = {"broker_url": redis.url, "database_url": postgres.new_database()}
    with Deployment(tmp_path, log_level="debug", **servers) as service:
        result = service.result(service.submit("population", request))
        assert len({line["piece"] for line in service.log_lines() if "piece" in line}) > 2
        api = service.api.family()[0]
        if hasattr(api, "memory_maps"):  # not on macOS
            assert not [each.path for each in api.memory_maps() if "llvmlite" in each.path]
    assert result == bluecrab.run("population", request)
