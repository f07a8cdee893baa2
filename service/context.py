"""What the routes work with."""

from dataclasses import dataclass
from typing import Annotated, cast

from fastapi import Depends, Request

from bluecrab.settings import Settings
from bluecrab.store import Store
from service.metrics import Metrics
from service.waiting import Watcher
from service.work import Work
from worker.runner import Runner


@dataclass
class Parts:
    settings: Settings
    store: Store
    runner: Runner

    def __post_init__(self) -> None:
        self.work = Work(self.settings, self.store)
        self.watcher = Watcher(self.store)
        self.metrics = Metrics(self.store)


def services_of(request: Request) -> Parts:
    return cast(Parts, request.app.state.parts)


async def _services(request: Request) -> Parts:
    return services_of(request)


Services = Annotated[Parts, Depends(_services)]
