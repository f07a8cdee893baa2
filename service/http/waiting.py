"""Long polls. Each is only an event: one task watches the store for all of them."""

import asyncio
import re
import time
from contextlib import suppress
from dataclasses import dataclass, field

from bluecrab.store import StorageUnavailable, Store

# A short job must be noticed at once. One that has already taken a while is looked at less often.
_TICK_SECONDS = 0.01
_YOUNG_SECONDS = 0.5
_TICKS_BETWEEN_FULL_LOOKS = 10
_WAIT = re.compile(r'(?:^|,)\s*wait\s*=\s*"?(\d+(?:\.\d+)?)', re.IGNORECASE | re.ASCII)


def preferred_wait(prefer: str | None) -> float:
    """The seconds in a `Prefer` header. What is not understood is ignored, as RFC 7240 asks."""
    match = _WAIT.search(prefer or "")
    return float(match[1]) if match else 0


@dataclass(eq=False)
class _Poll:
    job_id: str
    since: float = field(default_factory=time.monotonic)
    over: asyncio.Event = field(default_factory=asyncio.Event)


class Watcher:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._polls: set[_Poll] = set()
        self._task: asyncio.Task[None] | None = None
        self._is_closed = False

    async def wait(self, job_id: str, seconds: float) -> None:
        """Returns when the job ends or is deleted, the time is up, or the service is stopping."""
        if self._is_closed:
            return
        self._polls.add(poll := _Poll(job_id))
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._watch())
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(seconds):
                    await poll.over.wait()
        finally:
            self._polls.remove(poll)

    def job_ended(self, job_id: str) -> None:
        for poll in self._polls:
            if poll.job_id == job_id:
                poll.over.set()

    def close(self) -> None:
        self._is_closed = True
        for poll in self._polls:
            poll.over.set()

    async def _watch(self) -> None:
        tick = 0
        while self._polls:
            await asyncio.sleep(_TICK_SECONDS)
            tick = (tick + 1) % _TICKS_BETWEEN_FULL_LOOKS
            young_since = time.monotonic() - _YOUNG_SECONDS
            if due := [poll for poll in self._polls if tick == 0 or poll.since > young_since]:
                await self._look(due)

    async def _look(self, polls: list[_Poll]) -> None:
        ids = {poll.job_id for poll in polls}
        try:
            statuses = await asyncio.to_thread(self._store.jobs.statuses, ids)
        except StorageUnavailable:
            await asyncio.sleep(0.5)  # the polls outlast a restart of the database
            return
        for poll in polls:
            if statuses.get(poll.job_id) not in ("queued", "running"):
                poll.over.set()
