"""Runs the model at the points of a design, in pieces that hold no worker for long.

Short runs are done several to a piece. A long run is split as a job of its own would be: each of
its rounds is a round of the analysis, and a last round makes each run's result.
"""

import dataclasses
import functools
import math
from typing import cast

import numpy as np

from api_schemas.advice.sensitivity import SensitivityRequest
from api_schemas.base import Result
from bluecrab import execution
from bluecrab.advice.sensitivity.design import Design
from bluecrab.advice.sensitivity.output import read_output
from bluecrab.arrays import Floats
from bluecrab.errors import InvalidRequest
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case


def run_share(case: Case[SensitivityRequest], points: Floats, piece: Piece) -> PieceOutput:
    """Do this piece's share of the runs at `points`. Only the last round's pieces give outputs."""
    design = case.once(Design)
    if piece.round < len(design.slots):
        number, slot = divmod(piece.index_in_round, design.slots[piece.round])
        parts = _Run(design, number, points[number], piece).do_slot(slot)
        return {"outputs": np.empty(0), **parts}
    runs = (_Run(design, number, points[number], piece) for number in piece.share(design.runs))
    results = (run.result() for run in runs)
    output = case.request.output
    return {
        "outputs": np.array([read_output(each, output) if each else math.nan for each in results])
    }


class _Run:
    """One run of the model, as one piece of the analysis sees it.

    Every run has the same `design.slots`, since the analysis is sized before any run is. A run's
    own pieces, which may be more or fewer, are shared among the slots of their round.
    """

    def __init__(self, design: Design, number: int, point: Floats, piece: Piece) -> None:
        self._design = design
        self._number = number
        self._point = point
        self._piece = piece

    def do_slot(self, slot: int) -> PieceOutput:
        """The stored form of each of the run's pieces that fall to the slot, by its index."""
        if self._plan is None or not self._is_split:
            return {}
        outputs = {}
        for index in self._pieces_in(self._piece.round, slot):
            stored = execution.run_piece(
                self._design.model, self._plan, index=index, read_output=self._read
            )
            outputs[str(index)] = np.frombuffer(stored, np.uint8)
        return outputs

    def result(self) -> Result | None:
        """None if the model refuses this combination of parameters."""
        model, plan = self._design.model, self._plan
        if plan is None:
            return None
        if not self._is_split:
            return cast(Result, execution.run_whole(model, plan))
        return cast(Result, execution.finish(model, plan, map(self._read, range(plan.pieces))))

    @functools.cached_property
    def _plan(self) -> execution.Plan | None:
        design = self._design
        try:
            case = design.case(design.rounded(self._point.tolist()))
            case = dataclasses.replace(case, request=design.model.check(case))
        except InvalidRequest:
            return None
        return execution.Plan.of(design.model, case)

    @property
    def _is_split(self) -> bool:
        return self._plan is not None and 0 < len(self._plan.rounds) <= len(self._design.slots)

    def _pieces_in(self, round_: int, slot: int) -> range:
        assert self._plan
        rounds, slots = self._plan.rounds, self._design.slots[round_]
        first, pieces = sum(rounds[:round_]), sum(rounds[round_ : round_ + 1])
        return range(first + pieces * slot // slots, first + pieces * (slot + 1) // slots)

    @functools.cached_property
    def _holders(self) -> list[int]:
        """For each of the run's pieces, the index of the piece of the analysis that does it."""
        design, holders = self._design, []
        for round_, slots in enumerate(design.slots):
            first = design.runs * sum(design.slots[:round_]) + self._number * slots
            holders += [
                first + slot for slot in range(slots) for _ in self._pieces_in(round_, slot)
            ]
        return holders

    def _read(self, index: int) -> bytes:
        return self._piece.earlier[self._holders[index]][str(index)].tobytes()
