"""The pieces of a fit: a search for the best values, and then chains that explore about them.

Round 0 finds the mode. In each later round, every piece walks some of the chains further. The
first rounds only warm up: after each, the guide to the proposals is improved from all the chains.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from api_schemas.bay_fit import BayFitRequest
from bluecrab.common.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.models.bay_fit import preparation
from bluecrab.models.bay_fit.comparison import LASTING, Comparison
from bluecrab.models.bay_fit.preparation import CHAINS, PIECES_A_ROUND
from bluecrab.models.bay_fit.record import record_of
from bluecrab.statistics import sampling
from bluecrab.statistics.sampling import Guide

_FIRST_STRIDE = 0.3
_STEPS_TO_FORGET = 60  # about how many steps make a chain's point independent of an earlier one
_MOST_KEPT_A_ROUND = 25  # of each chain's steps


def comparison_of(case: Case[BayFitRequest]) -> Comparison:
    return Comparison(case.once(record_of), case.request.priors)


def run_piece(case: Case[BayFitRequest], piece: Piece) -> PieceOutput:
    """Find the mode, in the first round. In a later one, walk half of the chains further.

    The output holds some of the points on their paths, and the guide that shaped their steps.
    """
    comparison = case.once(comparison_of)
    if piece.round == 0:
        guide, has_converged = sampling.find_mode(comparison.residuals, _start(comparison))
        return guide._asdict() | {"has_converged": np.array(has_converged)}
    random = np.random.default_rng([case.seed, piece.index])
    rounds, steps = preparation.walks(case.request)
    guide, stride, points = _where_it_stands(
        piece, steps, warms_up=piece.round - 1 <= _warm(rounds)
    )
    chains = piece.share(CHAINS)
    if points is None:
        spread = random.standard_normal((len(chains), len(LASTING)))
        start = guide.centre + 0.5 * spread @ guide.root.T
    else:
        start = points[chains]
    path, acceptance = sampling.walk(
        comparison.residuals, start, guide, stride=stride, steps=steps, random=random
    )
    kept = path[:: -math.ceil(steps / _MOST_KEPT_A_ROUND)][::-1]
    return guide._asdict() | {
        "path": kept,
        "stride": np.array(stride),
        "acceptance": np.array(acceptance),
    }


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
    rounds, _ = preparation.walks(request)
    kept = [_round(outputs, number) for number in range(_warm(rounds) + 1, rounds + 1)]
    return Sample(np.concatenate(kept), bool(outputs[0]["has_converged"]))


def _warm(rounds: int) -> int:
    return rounds // 3


def _round(outputs: Sequence[PieceOutput], number: int) -> Floats:
    """[step, chain, value] of one round, counted from 1."""
    pieces = outputs[1 + (number - 1) * PIECES_A_ROUND :][:PIECES_A_ROUND]
    return np.concatenate([each["path"] for each in pieces], axis=1)


def _where_it_stands(
    piece: Piece, steps: int, *, warms_up: bool
) -> tuple[Guide, float, Floats | None]:
    """The guide and stride for this round, and each chain's last point."""
    last = piece.earlier[-1]
    guide = Guide(last["centre"], last["root"])
    if piece.round == 1:
        return guide, _FIRST_STRIDE, None
    path, stride = _round(piece.earlier, piece.round - 1), float(last["stride"])
    if warms_up:
        acceptance = np.mean([each["acceptance"] for each in piece.earlier[-PIECES_A_ROUND:]])
        stride = sampling.next_stride(stride, float(acceptance))
        recent = [_round(piece.earlier, n) for n in range(max(piece.round // 2, 1), piece.round)]
        independent = CHAINS * len(recent) * steps / _STEPS_TO_FORGET
        guide = guide.improved(np.concatenate(recent).reshape(-1, len(LASTING)), independent)
    return guide, stride, path[-1]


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
