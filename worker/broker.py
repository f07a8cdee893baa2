"""Turns as Celery messages on Redis. Each only wakes a worker, so losing one costs only time."""

import logging
import os
import queue
import threading
from collections.abc import Callable
from contextlib import suppress

from celery import Celery
from kombu import Connection
from kombu.exceptions import OperationalError
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from bluecrab.addresses import BrokerAddress, read_broker_address
from bluecrab.settings import Settings
from bluecrab.store import Store
from worker.runner import Runner

log = logging.getLogger(__name__)

QUEUE = "bluecrab"
TURN = "bluecrab.turn"
MOST_WAITING = 64  # A worker that is woken goes on until no work is left, so more would be idle.

_TIMEOUTS = {"socket_timeout": 0.5, "socket_connect_timeout": 0.5}
_SWEEP_SECONDS = 1.0
# Celery lets these override what a program tells it. They are meant for some other program.
_FOREIGN_VARIABLES = (
    "CELERY_BROKER_URL",
    "CELERY_BROKER_READ_URL",
    "CELERY_BROKER_WRITE_URL",
    "CELERY_RESULT_BACKEND",
    "CELERY_CONFIG_MODULE",
    "CELERY_LOADER",
)


def broker_address(settings: Settings) -> BrokerAddress:
    assert settings.broker_url is not None
    return read_broker_address(settings.broker_url)


def celery_app(address: BrokerAddress) -> Celery:
    for name in _FOREIGN_VARIABLES:
        if os.environ.pop(name, None):
            log.warning("%s is ignored: the broker is the one in BLUECRAB_BROKER_URL", name)
    app = Celery("bluecrab", broker=address.url)
    app.conf.update(
        broker_use_ssl=address.tls or False,
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        # A worker fetches a turn only for a process that is free. A prefetch count of 1 would do
        # that too, but loses a slot for good with each acknowledgement that Redis fails to take.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=0,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_redirect_stdouts=False,
        worker_proc_alive_timeout=60,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 5}
        | address.timeouts,
    )
    return app


class Publisher:
    """Fails at once, or in half a second if Redis is frozen. By default Celery takes over 15 s."""

    def __init__(self, app: Celery, address: BrokerAddress) -> None:
        self._app = app
        self._timeouts = _TIMEOUTS | address.timeouts
        self._redis = Redis.from_url(
            address.url, retry=Retry(NoBackoff(), 1), **self._timeouts, **address.tls
        )
        self._connection = self._connect()
        self._sending = threading.Lock()

    def waiting(self) -> int | None:
        """How many turns are queued. None, with the reason in the log, if Redis does not say."""
        try:
            return int(self._redis.llen(QUEUE))
        except (RedisError, OSError) as error:
            log.warning("The broker is unreachable: %s", error)
            return None

    def queue_turn(self, job_id: str) -> bool:
        """Returns whether the broker was reached. The job's id serves only the logs."""
        if (waiting := self.waiting()) is None or waiting >= MOST_WAITING:
            return waiting is not None
        with self._sending:
            try:
                self._app.send_task(
                    TURN, [job_id], headers={"job_id": job_id}, connection=self._connection
                )
            except (OperationalError, RedisError, OSError) as error:
                log.warning("The broker is unreachable: %s", error, extra={"job_id": job_id})
                self.close()
                self._connection = self._connect()
                return False
        return True

    def close(self) -> None:
        with suppress(RedisError, OSError):
            self._connection.collect()
        self._redis.close()

    def _connect(self) -> Connection:
        options = {"max_retries": 0, **self._timeouts}
        return self._app.connection_for_write(transport_options=options)


class CeleryRunner(Runner):
    def __init__(self, settings: Settings, store: Store) -> None:
        super().__init__(settings, store)
        address = broker_address(settings)
        self._publisher = Publisher(celery_app(address), address)
        self._submitted: queue.SimpleQueue[str] = queue.SimpleQueue()

    def start(self, on_job_end: Callable[[str], None] = lambda job_id: None) -> None:
        super().start(on_job_end)
        self._repeat(self._publish, pause_seconds=0)
        self._repeat(self.sweep, _SWEEP_SECONDS)

    def stop(self) -> None:
        super().stop()
        self._publisher.close()

    def notify(self, job_id: str) -> None:
        self._submitted.put(job_id)

    def broker_reachable(self) -> bool:
        return self._publisher.waiting() is not None

    def sweep(self) -> None:
        """Top the queue up to one turn for each job that has work which nobody has taken."""
        unserved = self._store.leases.unserved_jobs(_SWEEP_SECONDS, MOST_WAITING)
        if not unserved or (waiting := self._publisher.waiting()) is None:
            return
        for job_id in unserved[: max(len(unserved) - waiting, 0)]:
            if not self._publisher.queue_turn(job_id):
                return

    def _publish(self) -> None:
        with suppress(queue.Empty):
            if not self._publisher.queue_turn(self._submitted.get(timeout=0.2)):
                while True:  # the rest would each wait and fail: leave them to the sweep
                    self._submitted.get_nowait()
