"""Shares a job's pieces between this process and helper processes.

This process starts on the pieces at once, and each helper joins in when it has loaded, so a short
job does not wait for them. A piece that a helper fails to do is done here. If the fault lies in
the piece, it is then raised here too, with its own traceback.
"""

import dataclasses
import heapq
import itertools
import os
import pickle
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from api_schemas.base import Result
from bluecrab import execution
from bluecrab.catalogue import find_model
from bluecrab.execution.helpers import Helper, HelperDied
from bluecrab.execution.model import AnyModel
from bluecrab.local.packing import pack
from bluecrab.local.progress import Progress

_PATIENCE_SECONDS = 0.2  # Windows heeds Ctrl-C only between waits


def run_shared(
    model: AnyModel,
    plan: execution.Plan,
    *,
    workers: int,
    progress: Progress,
) -> tuple[Result, list[str]]:
    """The result that `execution.run_whole` gives, and why any of the `workers` dropped out."""
    board = _Board(plan.rounds)
    with ExitStack() as stack:
        stack.callback(board.close)
        try:
            # `replace` leaves behind what the case has worked out so far, which may not pickle.
            packed = pack(execution.Plan(dataclasses.replace(plan.case), plan.size))
            for _ in range(workers - 1):
                helper = _start_helper()
                stack.callback(helper.kill)
                threading.Thread(target=_direct, args=(helper, packed, board), daemon=True).start()
        except Exception as error:
            board.give_up(None, _describe(error))
        # Kernels that must be compiled are compiled once, here, and the helpers find them on disk.
        execution.warm_up([model])
        board.has_kernels.set()
        with one_blas_thread(model):
            result: Result = execution.finish(model, plan, _outputs(model, plan, board, progress))
        troubles = list(board.troubles)
    progress(1.0)
    return result, troubles


def one_blas_thread(model: AnyModel) -> Any:
    """As every worker has, since a sum's last digit can depend on the number of threads."""
    model.science()  # only libraries that are loaded can be limited
    return threadpool_limits(1, user_api="blas")


class _Board:
    """The pieces that wait and the outputs of those that are done. Any thread may use it."""

    def __init__(self, rounds: tuple[int, ...]) -> None:
        firsts = itertools.accumulate(rounds, initial=0)
        self.needs = [first for first, n in zip(firsts, rounds, strict=False) for _ in range(n)]
        """For each piece, how many belong to the rounds before its own."""
        self.outputs: dict[int, bytes] = {}
        self.done = 0
        self.troubles: list[str] = []
        self.has_kernels = threading.Event()
        self.is_closed = False
        self._waiting = list(range(len(self.needs)))
        self._changed = threading.Condition()

    def take(self, *, unless_done: int | None = None) -> int | None:
        """The first piece that waits, if it can be begun within a moment."""
        with self._changed:
            if not self._has_one_ready() and unless_done not in self.outputs:
                self._changed.wait(_PATIENCE_SECONDS)
            if self._has_one_ready() and unless_done not in self.outputs:
                return heapq.heappop(self._waiting)
        return None

    def hand_in(self, index: int, output: bytes) -> None:
        with self._changed:
            self.outputs[index] = output
            self.done += 1
            self._changed.notify_all()

    def give_up(self, index: int | None, why: str) -> None:
        with self._changed:
            self.troubles.append(why)
            if index is not None:
                heapq.heappush(self._waiting, index)
            self._changed.notify_all()

    def close(self) -> None:
        self.is_closed = True
        self.has_kernels.set()

    def _has_one_ready(self) -> bool:
        return bool(self._waiting) and self.done >= self.needs[self._waiting[0]]


def _outputs(
    model: AnyModel, plan: execution.Plan, board: _Board, progress: Progress
) -> Iterator[bytes]:
    """Each piece's output in order. Until the next is there, this process does pieces too."""
    for wanted in range(plan.pieces):
        while wanted not in board.outputs:
            if (index := board.take(unless_done=wanted)) is not None:
                read = board.outputs.__getitem__
                board.hand_in(
                    index, execution.run_piece(model, plan, index=index, read_output=read)
                )
            progress(board.done / (plan.pieces + 1))
        # No piece reads an output of the last round, so those need not be kept.
        yield board.outputs[wanted] if wanted < board.needs[-1] else board.outputs.pop(wanted)


def _start_helper() -> Helper:
    """It finds modules where this process does, and never runs this process's script."""
    folders = (str(Path(folder).absolute()) for folder in sys.path)
    return Helper({**os.environ, "PYTHONPATH": os.pathsep.join(folders)})


def _direct(helper: Helper, packed_plan: bytes, board: _Board) -> None:
    """Keep one helper at work, until the job ends or the helper fails."""
    index, sent = None, 0
    try:
        helper.call(_load, packed_plan)
        board.has_kernels.wait()
        helper.call(_warm_up)
        while not board.is_closed:
            if (index := board.take()) is not None:
                earlier = [board.outputs[each] for each in range(sent, board.needs[index])]
                sent += len(earlier)
                board.hand_in(index, helper.call(_do_piece, index, earlier))
    except Exception as error:
        board.give_up(index, _describe(error))


def _describe(error: Exception) -> str:
    if isinstance(error, HelperDied):
        return "One of them died, perhaps for lack of memory."
    return f"The request could not be run in another process ({type(error).__name__}: {error})."


# What a helper holds between calls: its one job, and the outputs of that job's earlier rounds.
_job: list[tuple[AnyModel, execution.Plan]] = []
_earlier: list[bytes] = []


def _load(packed_plan: bytes) -> None:
    plan = pickle.loads(packed_plan)
    model = find_model(plan.case.model)
    model.science()
    _job.append((model, plan))


def _warm_up() -> None:
    execution.warm_up(model for model, _ in _job)


def _do_piece(index: int, more_earlier: list[bytes]) -> bytes:
    _earlier.extend(more_earlier)
    return execution.run_piece(*_job[0], index=index, read_output=_earlier.__getitem__)
