"""The embedded workers' supervisor, which `EmbeddedRunner` starts.

It compiles the models' kernels, starts the workers, and replaces any that ends. On Linux a worker
is forked, and so starts with every model loaded. Elsewhere it is a new interpreter, which loads a
model when it first needs it. Nothing else differs: they are joined by pairs of sockets, which every
system can hand to a child and wait on.
"""

import logging
import multiprocessing
import os
import secrets
import select
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from bluecrab.execution.processes import connect_to_parent, ignore_ctrl_c
from bluecrab.settings import Settings
from bluecrab.store import StorageUnavailable
from worker.logs import configure_logging
from worker.turns import Worker, warm_up

log = logging.getLogger("worker.pool")

_FORKS = sys.platform == "linux" and hasattr(os, "fork")  # macOS can fork, but not safely
_IDLE_SECONDS = 0.25  # nothing announces that a lease has run out
_STOP_SECONDS = 3


class Shift:
    """What each worker does until it is stopped, and its ends of the sockets that all share."""

    def __init__(self, settings: Settings, lifeline: socket.socket, ended: socket.socket) -> None:
        self._settings = settings
        self._lifeline = lifeline
        self._ended = ended
        self._wake_read, self._wake_write = _socket_pair()
        self._never_wait_to_wake()

    def wake_a_worker(self, job_id: str = "") -> None:
        with suppress(BlockingIOError):  # a full socket wakes the workers just as well
            self._wake_write.send(b".")

    def work(self, name: str) -> None:
        self._never_wait_to_wake()
        worker = Worker(self._settings, name, self._lifeline.fileno())
        signal.signal(signal.SIGTERM, lambda *_: worker.stopping.set())
        worker.take_over(self.wake_a_worker)
        while not worker.stopping.is_set():
            try:
                self._take_next_turn(worker)
            except StorageUnavailable as error:
                log.warning("%s", error)
                select.select([self._lifeline], [], [], 1)
        worker.minder.join()

    def _never_wait_to_wake(self) -> None:
        """A socket that is handed to a new interpreter forgets this."""
        self._wake_read.setblocking(False)
        self._wake_write.setblocking(False)

    def _take_next_turn(self, worker: Worker) -> None:
        with suppress(BlockingIOError):
            self._wake_read.recv(1)
        job_id = worker.store.leases.next_job()
        if job_id is None:
            if self._lifeline in self._wait_for_news():
                worker.stopping.set()
            return
        worker.take_turn(job_id, self.wake_a_worker)
        if worker.store.jobs.statuses([job_id]).get(job_id) in ("succeeded", "failed"):
            with suppress(OSError):
                self._ended.sendall(f"{job_id}\n".encode())

    def _wait_for_news(self) -> list[socket.socket]:
        return select.select([self._wake_read, self._lifeline], [], [], _IDLE_SECONDS)[0]


class Pool:
    """Keeps the workers going, and passes news between them and the API."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._name = secrets.token_hex(6)
        self._has_workers = False
        self._stopping = threading.Event()
        # Nothing is sent on the lifeline. Workers see it close, however this process ends.
        self._lifeline, their_lifeline = _socket_pair()
        self._ended, their_ended = _socket_pair()
        self._shift = Shift(settings, their_lifeline, their_ended)

    def pass_on_submissions(self, from_api: int) -> None:
        while os.read(from_api, 1):
            self._shift.wake_a_worker()
        self._stopping.set()
        if not self._has_workers:  # so that a stop need not wait for the kernels to compile
            os._exit(0)

    def pass_on_ended_jobs(self, to_api: int) -> None:
        with suppress(OSError):
            while lines := self._ended.recv(4096):
                os.write(to_api, lines)

    def supervise(self, count: int) -> None:
        self._has_workers = True
        signal.signal(signal.SIGTERM, lambda *_: self._stopping.set())
        workers = [self._start(slot) for slot in range(count)]
        while not self._stopping.is_set():
            for slot, process in enumerate(workers):
                if not process.is_alive():
                    if process.exitcode:
                        log.warning("A worker died", extra={"exit_code": process.exitcode})
                        time.sleep(0.05)  # one that dies as it starts must not take a whole core
                    workers[slot] = self._start(slot)
            # Windows can wait on about 60 at once. The rest are looked at after the timeout.
            wait([process.sentinel for process in workers[:60]], timeout=0.1)
        self._lifeline.close()
        deadline = time.monotonic() + _STOP_SECONDS
        for process in workers:
            process.join(max(deadline - time.monotonic(), 0))
            process.kill()
            process.join()

    def _start(self, slot: int) -> BaseProcess:
        name = f"{self._name}-{slot}"
        process: BaseProcess
        if _FORKS:
            process = multiprocessing.get_context("fork").Process(target=self._forked, args=[name])
        else:
            arguments = [self._settings, self._shift, name]
            process = multiprocessing.get_context("spawn").Process(target=_spawned, args=arguments)
        process.start()
        return process

    def _forked(self, name: str) -> None:
        self._lifeline.close()
        self._ended.close()
        self._shift.work(name)


def _spawned(settings: Settings, shift: Shift, name: str) -> None:
    ignore_ctrl_c()
    configure_logging(settings)
    shift.work(name)
    os._exit(0)  # there is nothing to save, and numba takes a while to unload


def _socket_pair() -> tuple[socket.socket, socket.socket]:
    pair = socket.socketpair()
    for end in pair:
        if end.family == socket.AF_INET:  # as on Windows, where TCP would hold back a lone byte
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return pair


def main(count: int) -> None:
    from_api, to_api = connect_to_parent()
    settings = Settings()
    configure_logging(settings)
    pool = Pool(settings)
    threading.Thread(target=pool.pass_on_submissions, args=[from_api], daemon=True).start()
    threading.Thread(target=pool.pass_on_ended_jobs, args=[to_api], daemon=True).start()
    warm_up(settings)
    pool.supervise(count)
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))
