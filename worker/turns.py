"""One worker process, under either runner: it takes turns, and a thread minds its lease."""

import gc
import logging
import os
import select
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import ParamSpec, TypeVar

from bluecrab import execution
from bluecrab.catalogue import MODELS, find_model
from bluecrab.errors import BluecrabError
from bluecrab.execution.limits import Limits
from bluecrab.execution.validation import validate
from bluecrab.inputs.case import Case
from bluecrab.settings import Settings
from bluecrab.store import Lease, StorageUnavailable, Store
from bluecrab.store.workers import REPORT_SECONDS
from bluecrab.version import ENGINE_VERSION
from worker.logs import log_context
from worker.stopwatch import Stopwatch

log = logging.getLogger(__name__)

P = ParamSpec("P")
T = TypeVar("T")

_LOOK_SECONDS = 0.2
_GRACE_SECONDS = 0.4  # most pieces end by themselves in this time
_NO_LIMITS = Limits.model_validate(dict.fromkeys(Limits.model_fields, sys.maxsize))


class Worker:
    """`name` passes to the process that replaces this one. It stops when `lifeline` closes.

    Work that is no longer wanted is stopped by ending the process, which is the one way that is
    safe inside any library. The replacement is forked from a warm parent, so it costs little.
    """

    def __init__(self, settings: Settings, name: str, lifeline: int) -> None:
        self.store = Store(settings)
        self.stopping = threading.Event()
        self._settings = settings
        self._name = name
        self._lifeline = lifeline
        self._renew_seconds = min(settings.lease_seconds / 3, REPORT_SECONDS)
        self._lease: Lease | None = None
        self._plans: dict[str, execution.Plan] = {}  # only the last job's, for its next piece
        self._stopwatch = Stopwatch()
        self._claiming = threading.Lock()
        self.minder = threading.Thread(target=self._mind, daemon=True)
        self.minder.start()

    def take_over(self, queue_turn: Callable[[str], object]) -> None:
        """Free what the process before this one held when it died. Call before the first turn."""
        with suppress(StorageUnavailable):
            for job_id in self.store.leases.expire_all(self._name):
                queue_turn(job_id)

    def take_turn(self, job_id: str, queue_turn: Callable[[str], object]) -> None:
        """Do one piece of the job, if it has one to claim."""
        with self._claiming:
            if self.stopping.is_set():
                return
            lease = self.store.leases.claim(job_id, self._name)
            self._stopwatch = Stopwatch()
            self._lease = lease
        if lease is None:
            return
        try:
            # Before the work, so that free workers join in.
            if not lease.is_merge and self._patiently(self.store.leases.has_work, job_id):
                queue_turn(job_id)
            with log_context(**_fields(lease)):
                self._work(lease, queue_turn)
        finally:
            self._lease = None

    def _work(self, lease: Lease, queue_turn: Callable[[str], object]) -> None:
        log.debug("A step began")
        try:
            opened_more = self._do_step(lease)
        except Exception as error:
            if self._patiently(self.store.leases.fail, lease, _reason(error, lease)):
                log.exception("The job failed")
        else:
            if opened_more:
                queue_turn(lease.job_id)

    def _do_step(self, lease: Lease) -> bool:
        """Returns whether the step opened another that could not be claimed before."""
        if self._patiently(self._fail_if_overdue, lease):
            return False
        leases, model = self.store.leases, find_model(lease.model)
        if lease.engine_version != ENGINE_VERSION:
            log.info("The job restarts under a new engine version")
            self._plans.clear()
            request, datasets = self._patiently(leases.inputs, lease)
            plan = execution.prepare(model, request, find_dataset=datasets.get, limits=_NO_LIMITS)
            return self._patiently(leases.restart, lease, plan)
        if lease.job_id not in self._plans:
            self._plans.clear()
            request, datasets = self._patiently(leases.inputs, lease)
            case = Case(model.name, validate(model.request, request), datasets)
            self._plans[lease.job_id] = execution.Plan.of(model, case)
        plan = self._plans.pop(lease.job_id) if lease.is_merge else self._plans[lease.job_id]

        def read_output(piece: int) -> bytes:
            return self._patiently(leases.output, lease, piece)

        if not lease.is_merge:
            output = execution.run_piece(model, plan, index=lease.piece, read_output=read_output)
            return self._patiently(leases.complete, lease, output, self._stopwatch.seconds())
        outputs = map(read_output, range(lease.pieces))
        result = execution.gzipped(execution.finish(model, plan, outputs))
        if self._patiently(leases.succeed, lease, result):
            log.info("The job succeeded")
        return False

    def _patiently(self, action: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """A database that is away, or a disk that is full, is no fault of the job's: wait."""
        pause_seconds = 0.1
        with self._stopwatch.stopped():
            while True:
                try:
                    return action(*args, **kwargs)
                except StorageUnavailable as error:
                    log.warning("%s", error)
                time.sleep(pause_seconds)
                pause_seconds = min(2 * pause_seconds, 2)

    def _fail_if_overdue(self, lease: Lease) -> bool:
        """Fail the job if this step, or all its steps together, have run past their limit."""
        reason = _overdue(self._settings, lease, self._stopwatch.seconds())
        if reason and self.store.leases.fail(lease, reason):
            log.warning("The job ran past a time limit", extra=_fields(lease))
        return reason is not None

    def _mind(self) -> None:
        """Report in, renew the lease, and notice when the work is no longer wanted."""
        report_at = renew_at = 0.0
        while not self.stopping.is_set():
            with suppress(StorageUnavailable):  # the main thread says so
                now, lease = time.monotonic(), self._lease
                if lease:
                    self._fail_if_overdue(lease)
                if lease and not self.store.leases.is_held(lease) and self._outlasts_grace(lease):
                    log.info("A step that is no longer wanted was stopped", extra=_fields(lease))
                    os._exit(0)
                if lease and now >= renew_at:
                    self.store.leases.renew(lease)
                    renew_at = now + self._renew_seconds
                if now >= report_at:
                    self.store.workers.report(self._name)
                    report_at = now + REPORT_SECONDS
            if select.select([self._lifeline], [], [], min(_LOOK_SECONDS, self._renew_seconds))[0]:
                self.stopping.set()
        self._leave()

    def _leave(self) -> None:
        with self._claiming:
            lease = self._lease
        unfinished = lease if lease and self._outlasts_grace(lease) else None
        with suppress(StorageUnavailable):
            self.store.workers.leave(self._name)
            if unfinished:
                self.store.leases.hand_back(unfinished)
        if unfinished:
            os._exit(0)

    def _outlasts_grace(self, lease: Lease) -> bool:
        deadline = time.monotonic() + _GRACE_SECONDS
        while self._lease is lease and time.monotonic() < deadline:
            time.sleep(0.02)
        return self._lease is lease


def warm_up(settings: Settings) -> None:
    """Load once, in the parent of the workers, what each would otherwise load after its fork."""
    try:
        Store(settings).close()  # the database's driver
        execution.warm_up(MODELS.values())
    except Exception:
        log.exception("The models could not be loaded ahead of the first job")
    gc.freeze()  # so that no collection, such as Celery's before a fork, walks or copies it all


def _fields(lease: Lease) -> dict[str, object]:
    piece = "merge" if lease.is_merge else lease.piece
    ids = {"job_id": lease.job_id, "request_id": lease.request_id}
    return {**ids, "model": lease.model, "piece": piece, "attempt": lease.attempt}


def _overdue(settings: Settings, lease: Lease, seconds: float) -> str | None:
    if seconds > settings.max_piece_seconds:
        what, most, setting = "one step of it ran", settings.max_piece_seconds, "PIECE"
    elif lease.seconds_worked + seconds > settings.max_job_seconds:
        what, most, setting = "its steps together ran", settings.max_job_seconds, "JOB"
    else:
        return None
    return (
        f"The job was stopped, because {what} for more than {most:,g} seconds, the limit set by "
        f"BLUECRAB_MAX_{setting}_SECONDS. Try a smaller request."
    )


def _reason(error: Exception, lease: Lease) -> str:
    if isinstance(error, BluecrabError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The worker ran out of memory. Try a smaller request."
    return (
        f"The {lease.model} model met an unexpected error ({type(error).__name__}). This is a "
        "fault in bluecrab, not in the request. The worker's log has details under this job's id."
    )
