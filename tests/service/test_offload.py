"""The API's lanes of helper processes."""

import asyncio
import os
from types import SimpleNamespace

import pytest

from service import offload
from service.http.fairness import Places
from tests.support.processes import is_running
from tests.support.waiting import wait_until


@pytest.mark.parametrize("long_work", [False, True])
def test_a_helper_is_used_again_and_even_the_last_goes_when_idle(monkeypatch, long_work):
    monkeypatch.setattr(offload, "_IDLE_SECONDS", 0.5)
    monkeypatch.setattr(offload, "_IDLE_SECONDS_AFTER_LONG_WORK", 0.5)

    async def use():
        lane = offload.HelperLane(Places(2, 2), 60, long_work=long_work)
        request = SimpleNamespace(scope={"team": "a"}, receive=asyncio.Event().wait)
        first = await lane.run(request, os.getpid)
        assert await lane.run(request, os.getpid) == first
        await asyncio.to_thread(wait_until, lambda: not is_running(first))
        assert await lane.run(request, os.getpid) != first
        lane.close()

    asyncio.run(use())
