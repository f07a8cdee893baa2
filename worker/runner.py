"""What the API needs from either way of running jobs."""

import logging
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable

from bluecrab.settings import Settings
from bluecrab.store import StorageUnavailable, Store

log = logging.getLogger(__name__)

_TIDY_SECONDS = 2.0


class Runner(ABC):
    """Gets stored jobs to workers, and removes what has expired. `worker.launch` makes one."""

    def __init__(self, settings: Settings, store: Store) -> None:
        self._settings = settings
        self._store = store
        self._stopping = threading.Event()
        self._threads: list[threading.Thread] = []

    def start(self, on_job_end: Callable[[str], None] = lambda job_id: None) -> None:
        """Returns at once. Workers are ready when `store.workers.alive()` counts them.

        `on_job_end(job_id)` is called from another thread the moment that an embedded worker ends
        a job. It is only a hint: a job that ends elsewhere is found by looking in the store.
        """
        self._on_job_end = on_job_end
        self._repeat(self._tidy, _TIDY_SECONDS)
        self._repeat(self._shrink, _TIDY_SECONDS)

    def stop(self) -> None:
        """Returns when all that `start` began has ended. Unfinished jobs stay in the store."""
        self._stopping.set()
        for thread in self._threads:
            thread.join(timeout=5)

    @abstractmethod
    def notify(self, job_id: str) -> None:
        """Say that a job was committed. Never blocks and never fails."""

    def broker_reachable(self) -> bool | None:
        """None if there is no broker. May block for a second."""
        return None

    def _repeat(self, step: Callable[[], None], pause_seconds: float) -> None:
        """Call `step` over and over in a thread of its own, whatever goes wrong in it."""

        def loop() -> None:
            while not self._stopping.is_set():
                try:
                    step()
                except StorageUnavailable as error:
                    log.warning("%s", error)
                except Exception:
                    log.exception("A background task failed, and will be tried again")
                self._stopping.wait(pause_seconds)

        self._threads.append(threading.Thread(target=loop, daemon=True))
        self._threads[-1].start()

    def _shrink(self) -> None:
        while self._store.space.tidy() and not self._stopping.wait(0.05):
            pass  # the pause lets other writers in

    def _tidy(self) -> None:
        self._store.datasets.purge()
        if (days := self._settings.retention_days) is not None:
            # The pause between batches lets other writers in.
            while (count := self._store.jobs.expire(days)) and not self._stopping.wait(0.05):
                log.info("Expired jobs were removed", extra={"count": count})
