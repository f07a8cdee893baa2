"""What the routes work with."""

from collections.abc import Callable
from typing import Annotated, TypeVar, cast

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool

from bluecrab.settings import Settings
from bluecrab.store import Store
from service.metrics import Metrics
from service.waiting import Watcher
from service.work import Work
from worker.runner import Runner

T = TypeVar("T")


class Parts:
    def __init__(self, settings: Settings, store: Store, runner: Runner) -> None:
        self.settings = settings
        self.store = store
        self.runner = runner
        self.work = Work(settings, store)
        self.watcher = Watcher(store)
        self.metrics = Metrics(store)
        self._event_loops_store = Store(settings)

    async def glance(self, read: Callable[[Store], T]) -> T:
        """Read one row by its key.

        On SQLite that waits for no writer and costs less than a change of thread, so the event
        loop does it, on a connection that nothing else can be holding.
        """
        if self.store.database.file:
            return read(self._event_loops_store)
        return await run_in_threadpool(read, self.store)

    def close(self) -> None:
        self.runner.stop()
        self._event_loops_store.close()


def parts_of(request: Request) -> Parts:
    return cast(Parts, request.app.state.parts)


async def _parts(request: Request) -> Parts:
    return parts_of(request)


Service = Annotated[Parts, Depends(_parts)]
