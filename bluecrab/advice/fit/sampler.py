"""The pieces of a fit: a search for the best values, and then chains that explore about them.

Round 0 finds the mode, and runs the Bay at points scattered about it. In each later round, every
piece walks half of the chains further. Up to a third of those rounds only warm up. The points
tried in the first few improve the sketch that steers the chains, and after that it is fixed.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from threadpoolctl import threadpool_limits

from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit.comparison import LASTING, Comparison
from bluecrab.advice.fit.preparation import CHAINS, PIECES_A_ROUND, walks
from bluecrab.advice.fit.record import record_of
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.statistics import sampling
from bluecrab.statistics.sketches import Guide, Sketch, Trials, find_mode

_SCATTERED_BATCHES = 20  # of `CHAINS` points, so that they outnumber the terms of the sketch
_MOST_LEARNING_ROUNDS = 8


def comparison_of(case: Case[BayFitRequest]) -> Comparison:
    return Comparison(case.once(record_of), case.request.priors)


def run_piece(case: Case[BayFitRequest], piece: Piece) -> PieceOutput:
    """Find the mode, in the first round. In a later one, walk half of the chains further."""
    comparison = case.once(comparison_of)
    random = np.random.default_rng([case.seed, 1, piece.index])
    # More threads would change a last digit, which the chains magnify until every draw differs.
    with threadpool_limits(1, user_api="blas"):
        if piece.round == 0:
            return _about_the_mode(comparison, random)
        return _further(comparison, case.request, piece, random)


def _further(
    comparison: Comparison, request: BayFitRequest, piece: Piece, random: np.random.Generator
) -> PieceOutput:
    rounds, steps = walks(request)
    learning = min(_warm(rounds), _MOST_LEARNING_ROUNDS)
    sketch, stride = _learnt_from(piece.earlier[: 1 + learning * PIECES_A_ROUND])
    if piece.round == 1:
        spread = random.standard_normal((len(piece.share(CHAINS)), len(LASTING)))
        start = sketch.guide.points(0.5 * spread)
    else:
        start = piece.earlier[piece.index - PIECES_A_ROUND]["path"][-1]
    walk = sampling.walk(
        comparison.residuals, start, sketch, stride=stride, steps=steps, random=random
    )
    output = {"path": walk.path, "acceptance": np.array(walk.acceptance)}
    return output | walk.trials._asdict() if piece.round <= learning else output


@dataclass(frozen=True)
class Sample:
    path: Floats
    """[step, chain, value], after the warm-up."""

    has_found_mode: bool

    def draws(self, count: int) -> Floats:
        """Spread evenly over the steps and the chains, so that any first few are too."""
        steps = len(self.path) - 1 - np.arange(count) * len(self.path) // count
        return self.path[steps, np.arange(count) % CHAINS]


def sample_of(request: BayFitRequest, outputs: Sequence[PieceOutput]) -> Sample:
    kept = [each["path"] for each in outputs[1 + _warm(walks(request)[0]) * PIECES_A_ROUND :]]
    halves = [np.concatenate(kept[half::PIECES_A_ROUND]) for half in range(PIECES_A_ROUND)]
    return Sample(np.concatenate(halves, axis=1), bool(outputs[0]["has_converged"]))


def _warm(rounds: int) -> int:
    return rounds // 3


def _learnt_from(outputs: Sequence[PieceOutput]) -> tuple[Sketch, float]:
    """The sketch and the stride, from the search for the mode and the first rounds of walking."""
    guide, stride = Guide(outputs[0]["centre"], outputs[0]["root"]), 1.0
    for at in range(1, len(outputs), PIECES_A_ROUND):
        walked = outputs[at : at + PIECES_A_ROUND]
        path = np.concatenate([each["path"] for each in walked])
        guide = guide.improved(path.reshape(-1, len(LASTING)))
        stride = sampling.next_stride(stride, fmean(each["acceptance"] for each in walked))
    trials = Trials.joined(Trials(each["points"], each["residuals"]) for each in outputs)
    return Sketch.of(trials, guide), stride


def _about_the_mode(comparison: Comparison, random: np.random.Generator) -> PieceOutput:
    guide, has_converged = find_mode(comparison.residuals, _start(comparison))
    scattered = guide.points(random.standard_normal((_SCATTERED_BATCHES, CHAINS, len(LASTING))))
    trials = Trials.joined(Trials(batch, comparison.residuals(batch)) for batch in scattered)
    return guide._asdict() | trials._asdict() | {"has_converged": np.array(has_converged)}


def _start(comparison: Comparison) -> Floats:
    """The priors' medians, but with the juveniles that were counted."""
    start, periods = np.zeros(len(LASTING)), comparison.record.periods
    names = ("earlier_juveniles_counted_millions", "juveniles_counted_millions")
    for name, period in zip(names[-len(periods) :], periods, strict=True):
        prior = getattr(comparison.priors, name)
        counted = next(each for each in period.figures if each.quantity == "juveniles_millions")
        start[LASTING.index(name)] = math.log(counted.observed / prior.median) / max(
            prior.log_sd, 1
        )
    return start
