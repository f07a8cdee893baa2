"""Runs the closed loops that fall to one piece: those of a search, or those that are reported."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.procedures import Procedure
from bluecrab.advice.management import history, preparation, tuning
from bluecrab.advice.management.fleets import Fleets
from bluecrab.advice.management.loop import REPORTED, SEARCHED, run_loop
from bluecrab.advice.management.operating_model import OperatingStock, Study
from bluecrab.advice.management.preparation import METRICS, MOST_PROJECTED, VALUES_A_ROUND
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case

_JUDGED_BY = [
    METRICS.index(name)
    for name in ("catch_million_lb", "probability_below_threshold", "probability_overfishing")
]


def run_piece(case: Case[ManagementRequest], piece: Piece) -> PieceOutput:
    """Run some batches of replicates through every year.

    In a round of tuning, the output is the catch and risks of each value tried. In the last round,
    it is each replicate's metrics and years, with every tuned procedure at its best value.
    """
    request, searching = case.request, preparation.tuned(case.request)
    tried = tuning.tried_values(request, piece.earlier)
    if searching and piece.round < len(VALUES_A_ROUND):
        candidates = [
            (number, value)
            for number, each in enumerate(searching)
            if each.tune
            for value in tuning.next_values(each.tune, tried[number], piece.round)
        ]
        procedures = [searching[number].with_value(value) for number, value in candidates]
        rows = [
            (
                *candidates[at],
                world,
                len(histories),
                *history.score(histories, request)[:, 0, _JUDGED_BY].sum(axis=0),
            )
            for world, at, _, histories in _loops(case, piece, procedures, SEARCHED)
        ]
        return {"tried": np.array(rows)}

    scores, kept, steps = [], [], []
    most_steps = max(len(each.steps or []) for each in request.procedures)
    for _, _, replicates, histories in _loops(
        case, piece, tuning.as_tuned(request, tried), REPORTED
    ):
        scores.append(history.score(histories, request))
        kept.append(histories[: max(MOST_PROJECTED - replicates.start, 0)])
        in_step = histories[:, :-1, history.COLUMNS.index("step"), None] == np.arange(
            1, most_steps + 1
        )
        steps.append(in_step.mean(axis=1))
    return {
        "metrics": np.concatenate(scores),
        "histories": np.concatenate(kept),
        "steps": np.concatenate(steps),
    }


def _loops(
    case: Case[ManagementRequest], piece: Piece, procedures: Sequence[Procedure], stream: int
) -> Iterator[tuple[int, int, range, Floats]]:
    """A round goes by operating model, then procedure, then batch of replicates."""
    study, worlds = case.once(Study.of), list(preparation.worlds(case.request).values())
    batches = preparation.batches(case.request)
    shape = len(worlds), len(procedures), len(batches)
    units = [
        tuple(map(int, np.unravel_index(at, shape))) for at in piece.share(int(np.prod(shape)))
    ]
    for world, of_world in itertools.groupby(units, key=lambda unit: unit[0]):
        model = OperatingStock.of(study, worlds[world])
        for procedure, of_procedure in itertools.groupby(of_world, key=lambda unit: unit[1]):
            fleets = Fleets(model, procedures[procedure])
            for *_, batch in of_procedure:
                yield world, procedure, batches[batch], run_loop(fleets, batches[batch], stream)
