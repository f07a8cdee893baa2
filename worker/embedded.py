"""The API's side of the embedded workers: it keeps one `worker.pool` process running."""

import logging
import os
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress

from bluecrab.execution.processes import python_command, start_child
from bluecrab.settings import Settings
from bluecrab.store import Store
from worker.runner import Runner

log = logging.getLogger(__name__)


class EmbeddedRunner(Runner):
    """Speaks to the workers through their supervisor's standard input and output.

    A byte on its input rouses an idle worker, and a line on its output names a job that has ended.
    They all stop when its input closes, as it does however this process ends.
    """

    def __init__(self, settings: Settings, store: Store, workers: int) -> None:
        super().__init__(settings, store)
        self._workers = workers
        self._pool: subprocess.Popen[bytes] | None = None
        self._using_pool = threading.Lock()
        self._submitted = threading.Semaphore(0)

    def start(self, on_job_end: Callable[[str], None] = lambda job_id: None) -> None:
        super().start(on_job_end)
        if self._workers:
            self._repeat(self._run_pool, pause_seconds=0.5)
            self._repeat(self._wake_a_worker, pause_seconds=0)

    def stop(self) -> None:
        self._stopping.set()
        self._submitted.release()
        # A supervisor that is frozen can hold up a write, and with it the lock.
        if self._using_pool.acquire(timeout=1):
            if self._pool and self._pool.stdin:
                self._pool.stdin.close()
            self._using_pool.release()
        super().stop()

    def notify(self, job_id: str) -> None:
        self._submitted.release()

    def _wake_a_worker(self) -> None:
        """In a thread of its own, since on Windows a write to a pipe may always block."""
        self._submitted.acquire()
        with self._using_pool, suppress(OSError):  # the next supervisor's workers will look anyway
            if self._pool and self._pool.stdin and not self._stopping.is_set():
                os.write(self._pool.stdin.fileno(), b".")

    def _run_pool(self) -> None:
        command = python_command("worker.pool", self._workers)
        with self._using_pool:
            if self._stopping.is_set():
                return
            pool = self._pool = start_child(command, self._settings.environment())
        with pool:
            try:
                for line in pool.stdout or ():  # until the supervisor has ended
                    self._on_job_end(line.decode().strip())
            finally:
                with self._using_pool:
                    self._pool = None
        if not self._stopping.is_set():
            log.warning("The workers' supervisor died", extra={"exit_code": pool.returncode})
