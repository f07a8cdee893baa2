"""The embedded workers' supervisor, which `EmbeddedRunner` starts.

It loads the compiled code, forks the workers, and replaces any that ends.
"""

import logging
import multiprocessing
import os
import secrets
import select
import signal
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from bluecrab.settings import Settings
from bluecrab.store import StorageUnavailable
from worker.logs import configure_logging
from worker.turns import Worker, warm_up

log = logging.getLogger("worker.pool")

_IDLE_SECONDS = 0.25  # nothing announces that a lease has run out
_STOP_SECONDS = 3


class Pool:
    def __init__(self, settings: Settings, wake_read: int, wake_write: int) -> None:
        self._settings = settings
        self._name = secrets.token_hex(6)
        self._wake_read, self._wake_write = wake_read, wake_write
        self._lifeline_read, self._lifeline_write = os.pipe()
        # Standard output is kept for the ids of jobs; whatever a library prints joins the log.
        self._ended = os.dup(1)
        os.dup2(2, 1)

    def supervise(self, count: int) -> None:
        stopping = threading.Event()
        signal.signal(signal.SIGTERM, lambda *_: stopping.set())
        workers = [self._fork(slot) for slot in range(count)]
        while not stopping.is_set():
            for slot, process in enumerate(workers):
                if not process.is_alive():
                    if process.exitcode:
                        log.warning("A worker died", extra={"exit_code": process.exitcode})
                        time.sleep(0.05)  # one that dies as it starts must not take a whole core
                    workers[slot] = self._fork(slot)
            wait([process.sentinel for process in workers], timeout=0.1)
        os.close(self._lifeline_write)
        deadline = time.monotonic() + _STOP_SECONDS
        for process in workers:
            process.join(max(deadline - time.monotonic(), 0))
            process.kill()
            process.join()

    def _fork(self, slot: int) -> BaseProcess:
        process = multiprocessing.get_context("fork").Process(target=self._work, args=[slot])
        process.start()
        return process

    def _work(self, slot: int) -> None:
        os.close(self._lifeline_write)
        worker = Worker(self._settings, f"{self._name}-{slot}", self._lifeline_read)
        signal.signal(signal.SIGTERM, lambda *_: worker.stopping.set())
        worker.take_over(self._wake_another)
        while not worker.stopping.is_set():
            try:
                self._take_next_turn(worker)
            except StorageUnavailable as error:
                log.warning("%s", error)
                select.select([self._lifeline_read], [], [], 1)
        worker.minder.join()

    def _take_next_turn(self, worker: Worker) -> None:
        with suppress(BlockingIOError):
            os.read(self._wake_read, 1)
        job_id = worker.store.leases.next_job()
        if job_id is None:
            if self._lifeline_read in self._wait_for_news():
                worker.stopping.set()
            return
        worker.take_turn(job_id, self._wake_another)
        if worker.store.jobs.statuses([job_id]).get(job_id) in ("succeeded", "failed"):
            with suppress(BrokenPipeError):
                os.write(self._ended, f"{job_id}\n".encode())

    def _wait_for_news(self) -> list[int]:
        return select.select([self._wake_read, self._lifeline_read], [], [], _IDLE_SECONDS)[0]

    def _wake_another(self, job_id: str) -> None:
        with suppress(BlockingIOError):
            os.write(self._wake_write, b".")


def _stop_with_parent() -> None:
    os.read(0, 1)
    os.kill(os.getpid(), signal.SIGTERM)


def main(count: int, wake_read: int, wake_write: int) -> None:
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    settings = Settings()
    configure_logging(settings)
    pool = Pool(settings, wake_read, wake_write)
    warm_up(settings)
    pool.supervise(count)
    os._exit(0)  # there is nothing to save, and numba takes a while to unload


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
