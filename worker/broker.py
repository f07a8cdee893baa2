"""Turns as Celery messages on Redis. Each is only a job's id, so losing one costs only time."""

import json
import logging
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

from bluecrab.settings import Settings
from bluecrab.store import Store
from worker.runner import Runner

log = logging.getLogger(__name__)

QUEUE = "bluecrab"
TURN = "bluecrab.turn"

_TIMEOUTS = {"socket_timeout": 0.5, "socket_connect_timeout": 0.5}
_SWEEP_SECONDS = 1.0
_MOST_SWEPT = 200


def celery_app(settings: Settings) -> Celery:
    app = Celery("bluecrab", broker=settings.broker_url)
    app.conf.update(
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
        broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 5},
    )
    return app


class Publisher:
    """Fails at once, or in half a second if Redis is frozen. By default Celery takes over 15 s."""

    def __init__(self, app: Celery) -> None:
        self._app = app
        self._connection = self._connect()
        self._sending = threading.Lock()

    def queue_turn(self, job_id: str) -> bool:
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

    def _connect(self) -> Connection:
        return self._app.connection_for_write(transport_options={"max_retries": 0, **_TIMEOUTS})


class CeleryRunner(Runner):
    def __init__(self, settings: Settings, store: Store) -> None:
        super().__init__(settings, store)
        assert settings.broker_url is not None
        self._redis = Redis.from_url(settings.broker_url, retry=Retry(NoBackoff(), 1), **_TIMEOUTS)
        self._publisher = Publisher(celery_app(settings))
        self._submitted: queue.SimpleQueue[str] = queue.SimpleQueue()

    def start(self, on_job_end: Callable[[str], None] = lambda job_id: None) -> None:
        super().start(on_job_end)
        self._repeat(self._publish, pause_seconds=0)
        self._repeat(self.sweep, _SWEEP_SECONDS)

    def stop(self) -> None:
        super().stop()
        self._publisher.close()
        self._redis.close()

    def notify(self, job_id: str) -> None:
        self._submitted.put(job_id)

    def broker_reachable(self) -> bool:
        try:
            return bool(self._redis.ping())
        except RedisError:
            return False

    def sweep(self) -> None:
        """Queue turns for jobs that have work which nobody has taken, and no turn waiting."""
        if not (unserved := self._store.leases.unserved_jobs(_SWEEP_SECONDS)):
            return
        try:
            messages = self._redis.lrange(QUEUE, 0, -1)
        except RedisError:
            return
        waiting = {json.loads(message)["headers"].get("job_id") for message in messages}
        for job_id in [each for each in unserved if each not in waiting][:_MOST_SWEPT]:
            if not self._publisher.queue_turn(job_id):
                return

    def _publish(self) -> None:
        with suppress(queue.Empty):
            if not self._publisher.queue_turn(self._submitted.get(timeout=0.2)):
                while True:  # the rest would each wait and fail: leave them to the sweep
                    self._submitted.get_nowait()
