"""The process that `bluecrab worker` becomes: Celery's prefork pool, taking turns."""

import logging
import os
import secrets
import signal
import socket
import sys
from typing import Any

from celery import signals
from celery.utils.log import current_process_index

from bluecrab.settings import Settings
from bluecrab.store import StorageUnavailable
from worker.broker import TURN, Publisher, broker_address, celery_app
from worker.launch import STOP_SIGNALS
from worker.logs import configure_logging
from worker.turns import Worker, warm_up

log = logging.getLogger("worker.celery_worker")


class Pool:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._name = f"{socket.gethostname()}/{secrets.token_hex(6)}"
        self._lifeline = [os.fdopen(end, mode) for end, mode in zip(os.pipe(), "rw", strict=True)]
        self._address = broker_address(settings)
        self._app = celery_app(self._address)

    def supervise(self, count: int) -> int:
        signals.setup_logging.connect(self._configure_logging)
        signals.worker_ready.connect(_replace_workers_promptly)
        signals.worker_process_init.connect(self._start_worker)
        signals.worker_process_shutdown.connect(self._end_worker)
        signals.worker_shutting_down.connect(self._close_lifeline)

        def turn(job_id: str) -> None:
            """The store says whose turn it is, whichever job the message was sent for."""
            worker = self._worker
            try:
                while not worker.stopping.is_set() and (due := worker.store.leases.next_job()):
                    worker.take_turn(due, self._publisher.queue_turn)
            except StorageUnavailable as error:  # the sweep will queue another
                log.warning("%s", error, extra={"job_id": job_id})

        self._app.task(name=TURN)(turn)
        pool = self._app.Worker(
            hostname=self._name,
            concurrency=count,
            quiet=True,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        log.info("The worker started", extra={"workers": count})
        pool.start()
        was_asked_to_stop = self._lifeline[1].closed
        return 0 if was_asked_to_stop else 1

    def _configure_logging(self, **_: Any) -> None:
        configure_logging(self._settings)
        logging.getLogger("celery.worker.request").addFilter(_is_a_real_loss)

    def _start_worker(self, **_: Any) -> None:
        self._close_lifeline()
        name = f"{self._name}-{current_process_index()}"
        self._worker = Worker(self._settings, name, self._lifeline[0].fileno())
        self._publisher = Publisher(self._app, self._address)
        self._worker.take_over(self._publisher.queue_turn)

    def _end_worker(self, **_: Any) -> None:
        self._worker.stopping.set()
        self._worker.minder.join(timeout=2)

    def _close_lifeline(self, **_: Any) -> None:
        self._lifeline[1].close()


def _replace_workers_promptly(sender: Any, **_: Any) -> None:
    """Celery looks as a worker's pipe closes, often too soon to see its exit, and then in 5 s."""
    sender.timer.call_repeatedly(0.1, sender.pool.maintain_pool)


def _is_a_real_loss(record: logging.LogRecord) -> bool:
    """A worker that ends itself, to stop unwanted work, has already said so."""
    return "exited prematurely: exitcode 0 " not in record.getMessage()


def main(count: int) -> int:
    for number in STOP_SIGNALS:  # until Celery takes them over, there is nothing to tidy
        signal.signal(number, lambda *_: os._exit(0))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    settings = Settings()
    configure_logging(settings)
    warm_up(settings)
    return Pool(settings).supervise(count)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
