"""The two ways in: a runner for `bluecrab serve`, and the process of `bluecrab worker`."""

import os
import signal
from typing import NoReturn

from bluecrab.errors import BluecrabError
from bluecrab.execution.processes import ONE_THREAD, python_command
from bluecrab.settings import Settings
from bluecrab.store import Store, named_store
from worker.embedded import EmbeddedRunner
from worker.runner import Runner

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def make_runner(settings: Settings, store: Store, workers: int) -> Runner:
    """Celery if a broker is set. Otherwise `workers` embedded processes, which may be none."""
    if settings.broker_url is None:
        return EmbeddedRunner(settings, store, workers)
    from worker.broker import CeleryRunner  # slow to load

    return CeleryRunner(settings, store)


def become_celery_worker(settings: Settings, workers: int) -> NoReturn:
    """Replace this process with a Celery worker, which runs until SIGTERM or Ctrl-C."""
    import billiard  # Celery's own library of processes

    # Each worker inherits its task and its lifeline, which a new interpreter would lack.
    if not hasattr(os, "fork") or billiard.get_start_method() != "fork":
        raise BluecrabError(
            "Celery's workers must be forked, so they do not run on Windows or macOS. Leave "
            "BLUECRAB_BROKER_URL unset, and `bluecrab serve` runs its own workers; or run "
            "`bluecrab worker` on Linux."
        )
    if settings.broker_url is None:
        raise BluecrabError(
            "A worker needs BLUECRAB_BROKER_URL, such as redis://localhost:6379/0. "
            "With no broker, `bluecrab serve` runs its own workers."
        )
    named_store(settings).close()
    command = python_command("worker.celery_worker", workers)
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)  # held while the new program loads
    os.execve(command[0], command, settings.environment() | ONE_THREAD)
