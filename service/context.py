"""What the routes work with."""

from collections.abc import Callable
from typing import Annotated, TypeVar, cast

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool

from bluecrab.settings import Settings
from bluecrab.store import Access, Job, Store
from service.http.bodies import Bodies
from service.http.metrics import Metrics
from service.http.polling import SharedPolls
from service.http.waiting import Watcher
from service.offload import Lanes
from service.work import Work
from worker.runner import Runner

T = TypeVar("T")


class Parts:
    def __init__(self, settings: Settings, store: Store, runner: Runner) -> None:
        self.settings = settings
        self.store = store
        self.runner = runner
        self.work = Work(settings, store)
        self.bodies = Bodies(settings)
        self.lanes = Lanes(settings)
        self.watcher = Watcher(store)
        self.metrics = Metrics(store)
        self._event_loops_store = Store(settings)
        self._shared_polls = SharedPolls(store)

    async def glance(self, read: Callable[[Store], T]) -> T:
        """Read one row by its key.

        On SQLite that waits for no writer and costs less than a change of thread, so the event
        loop does it, on a connection that nothing else can be holding.
        """
        if self.store.database.file:
            return read(self._event_loops_store)
        return await run_in_threadpool(read, self.store)

    async def poll(self, key: str, job_id: str) -> tuple[Access | None, Job | None]:
        """What the key may do, and its team's job of that id, in the quickest way there is."""
        if self.store.database.file:
            return self._event_loops_store.jobs.poll(key, job_id)
        return await self._shared_polls.poll(key, job_id)

    def close(self) -> None:
        self.lanes.close()
        self.runner.stop()
        self._event_loops_store.close()


def parts_of(request: Request) -> Parts:
    return cast(Parts, request.app.state.parts)


async def _parts(request: Request) -> Parts:
    return parts_of(request)


Service = Annotated[Parts, Depends(_parts)]
