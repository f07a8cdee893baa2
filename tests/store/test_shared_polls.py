"""Polls that share a query, on a real PostgreSQL."""

import asyncio

import pytest

from bluecrab.settings import Settings
from bluecrab.store import StorageUnavailable, open_store
from service.http import polling
from tests.store.making import submit


@pytest.fixture
def store(postgres):
    with open_store(Settings(database_url=postgres.new_database())) as store:
        yield store


def test_each_of_a_crowd_gets_its_own_answer_even_if_another_gives_up(store):
    keys = {team: store.keys.create(team) for team in "ab"}
    ids = [submit(store, team) for team in "abb"]
    asked = [(key, job_id) for key in (*keys.values(), "wrong") for job_id in ids] * 30

    async def crowd():
        polls, tasks = polling.SharedPolls(store), []
        for number, each in enumerate(asked):
            tasks.append(asyncio.create_task(polls.poll(*each)))
            if number < 40:  # these arrive during one another's queries, and the rest at once
                await asyncio.sleep(0)
        tasks[39].cancel()
        return await asyncio.gather(*tasks[:39], *tasks[40:])

    assert asyncio.run(crowd()) == [store.jobs.poll(*each) for each in asked[:39] + asked[40:]]


def test_polls_of_a_frozen_database_fail_and_later_ones_are_answered(store, postgres, monkeypatch):
    job_id = submit(store, "default")

    async def through_a_freeze():
        polls = polling.SharedPolls(store)
        with postgres.frozen(), monkeypatch.context() as patch:
            patch.setattr(polling, "_PATIENCE_SECONDS", 0.2)
            with pytest.raises(StorageUnavailable, match="not answering"):
                await polls.poll("", job_id)
        return await polls.poll("", job_id)

    assert asyncio.run(through_a_freeze())[1].id == job_id
