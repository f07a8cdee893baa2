"""The API's side of the embedded workers: it keeps one `worker.pool` process running."""

import logging
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from subprocess import PIPE

from bluecrab.settings import Settings
from bluecrab.store import Store
from worker.runner import Runner

log = logging.getLogger(__name__)

# Workers fill the cores already, and a sum's last digit can depend on the number of threads.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def worker_command(
    module: str, settings: Settings, *arguments: int
) -> tuple[list[str], dict[str, str]]:
    """A new interpreter and its environment: BLAS reads its limit only when it is loaded."""
    command = [sys.executable, "-P", "-m", module, *map(str, arguments)]
    return command, settings.environment() | _ONE_THREAD


class EmbeddedRunner(Runner):
    """Speaks to the workers through three pipes.

    A byte on `wake` rouses an idle worker. A line on their standard output names a job that has
    ended. They stop when their standard input closes, as it does however this process ends.
    """

    def __init__(self, settings: Settings, store: Store, workers: int) -> None:
        super().__init__(settings, store)
        self._workers = workers
        self._pool: subprocess.Popen[bytes] | None = None
        self._changing_pool = threading.Lock()
        self._wake = os.pipe()
        for end in self._wake:
            os.set_blocking(end, False)

    def start(self, on_job_end: Callable[[str], None] = lambda job_id: None) -> None:
        super().start(on_job_end)
        if self._workers:
            self._repeat(self._run_pool, pause_seconds=0.5)

    def stop(self) -> None:
        with self._changing_pool:
            self._stopping.set()
            if self._pool:
                self._pool.terminate()
        super().stop()
        for end in self._wake:
            os.close(end)

    def notify(self, job_id: str) -> None:
        if not self._stopping.is_set():
            with suppress(OSError):  # a full pipe wakes the workers just as well
                os.write(self._wake[1], b".")

    def _run_pool(self) -> None:
        # The pool inherits this, so that Ctrl-C reaches it only as an orderly `stop`.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        command, environment = worker_command(
            "worker.pool", self._settings, self._workers, *self._wake
        )
        with self._changing_pool:
            if self._stopping.is_set():
                return
            pool = self._pool = subprocess.Popen(
                command, env=environment, pass_fds=self._wake, stdin=PIPE, stdout=PIPE
            )
        with pool:
            for line in pool.stdout or ():  # until the pool and all its workers are gone
                self._on_job_end(line.decode().strip())
        if not self._stopping.is_set():
            log.warning("The workers' supervisor died", extra={"exit_code": pool.returncode})
