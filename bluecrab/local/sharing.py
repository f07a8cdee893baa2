"""Shares a job's pieces between this process and helper processes.

This process starts on the pieces at once, and each helper joins in when it has loaded, so a short
job does not wait for them. A piece that a helper fails to do is done here. If the fault lies in
the piece, it is then raised here too, with its own traceback.
"""

import dataclasses
import itertools
import pickle
import queue
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from threading import Event, Thread

from api_schemas.base import Result
from bluecrab import execution
from bluecrab.catalogue import find_model
from bluecrab.execution.helpers import Helper, HelperDied
from bluecrab.execution.model import AnyModel
from bluecrab.local.packing import pack
from bluecrab.local.progress import Progress

_STOP = -1  # in the queue of pieces, it comes before them all
_GLANCE_SECONDS = 0.005  # between looks for a helper's output, when no piece is left to do here


class SharedRun:
    def __init__(self, model: AnyModel, plan: execution.Plan) -> None:
        self._troubles: list[str] = []
        self._model, self._plan = model, plan
        self._waiting: queue.PriorityQueue[int] = queue.PriorityQueue()
        self._outputs: dict[int, bytes] = {}
        self._before_this_round = 0
        self._has_kernels = Event()

    def run(self, workers: int, progress: Progress) -> tuple[Result, list[str]]:
        """The result that `execution.run_whole` gives, and why any of the `workers` dropped out."""
        plan = self._plan
        with ExitStack() as stack:
            try:
                # `replace` leaves behind what the case has worked out so far, which may not pickle.
                packed = pack(execution.Plan(dataclasses.replace(plan.case), plan.size))
                for _ in range(workers - 1):
                    helper = Helper()
                    stack.callback(helper.kill)
                    stack.callback(self._waiting.put, _STOP)
                    Thread(target=self._direct, args=(helper, packed), daemon=True).start()
            except Exception as error:
                self._note(error)
            # Kernels are compiled once, here, and the helpers then find them on disk.
            try:
                execution.warm_up([self._model])
            finally:
                self._has_kernels.set()
            result: Result = execution.finish(self._model, plan, self._in_order(progress))
            troubles = list(self._troubles)  # before the helpers are killed
        progress(1.0)
        return result, troubles

    def _in_order(self, progress: Progress) -> Iterator[bytes]:
        """Each piece's output. Until the next is there, this process does pieces too."""
        plan, outputs = self._plan, self._outputs
        for first, stop in itertools.pairwise(itertools.accumulate(plan.rounds, initial=0)):
            self._before_this_round = first
            for index in range(first, stop):
                self._waiting.put(index)
            for wanted in range(first, stop):
                while wanted not in outputs:
                    with suppress(queue.Empty):
                        index = self._waiting.get(timeout=_GLANCE_SECONDS)
                        outputs[index] = execution.run_piece(
                            self._model, plan, index=index, read_output=outputs.__getitem__
                        )
                        progress(len(outputs) / (plan.pieces + 1))
                yield outputs[wanted]
                if stop == plan.pieces:
                    outputs[wanted] = b""  # no piece reads an output of the last round

    def _direct(self, helper: Helper, packed_plan: bytes) -> None:
        """Keep one helper at work, until the job ends or the helper fails."""
        index, sent = _STOP, 0
        try:
            helper.call(_load, packed_plan)
            self._has_kernels.wait()
            helper.call(_warm_up)
            while (index := self._waiting.get()) != _STOP:
                earlier = [self._outputs[each] for each in range(sent, self._before_this_round)]
                sent += len(earlier)
                self._outputs[index] = helper.call(_do_piece, index, earlier)
        except Exception as error:
            self._note(error)
            if index != _STOP:
                self._waiting.put(index)

    def _note(self, error: Exception) -> None:
        self._troubles.append(
            "One of them died, perhaps for lack of memory."
            if isinstance(error, HelperDied)
            else "The request could not be run in another process "
            f"({type(error).__name__}: {error})."
        )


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
