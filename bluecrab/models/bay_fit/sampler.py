"""The pieces of a fit: a search for the best values, and then chains that explore about them.

Round 0 finds the mode. In each later round, every piece walks some of the chains further. The
first walks only warm up: after each, the guide to the proposals is improved from all the chains.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from api_schemas.bay_fit import BayFitRequest
from bluecrab.common.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.models.bay_fit.comparison import LASTING, Comparison
from bluecrab.models.bay_fit.preparation import CHAINS, PIECES_A_ROUND, Walks
from bluecrab.models.bay_fit.record import record_of
from bluecrab.statistics import sampling
from bluecrab.statistics.sampling import Guide, Step

_FIRST_STRIDE = 0.3
_STEPS_TO_FORGET = 60  # about how many steps make a chain's point independent of an earlier one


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
    walks, chains = Walks.of(case.request), piece.share(CHAINS)
    walk, leg = divmod(piece.round - 1, len(walks.legs))
    guide, stride = _proposals(walks, piece.earlier, walk, adjusts=leg == 0)

    # Every leg draws its whole walk's random numbers, so that the cuts do not alter the path.
    random = np.random.default_rng([case.seed, 1 + walk * PIECES_A_ROUND + piece.index_in_round])
    if walk == 0:
        spread = random.standard_normal((len(chains), len(LASTING)))
        start = guide.centre + 0.5 * spread @ guide.root.T
    if piece.round > 1:
        start = piece.earlier[piece.index - PIECES_A_ROUND]["path"][-1]
    steps = [Step.draw(random, *start.shape) for _ in range(walks.steps)]
    path, accepted = sampling.walk(
        comparison.residuals, start, guide, stride=stride, steps=steps[walks.legs[leg]]
    )
    return guide._asdict() | {
        "path": path[:: -walks.keeps_every][::-1],
        "stride": np.array(stride),
        "accepted": np.array(accepted),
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
    walks = Walks.of(request)
    path = _path(walks, outputs, range(walks.warm_up, walks.count))
    return Sample(path, bool(outputs[0]["has_converged"]))


def _pieces(walks: Walks, outputs: Sequence[PieceOutput], numbers: range) -> Sequence[PieceOutput]:
    """The outputs of the walks with these numbers, counted from 0."""
    each = len(walks.legs) * PIECES_A_ROUND
    return outputs[1 + numbers.start * each : 1 + numbers.stop * each]


def _path(walks: Walks, outputs: Sequence[PieceOutput], numbers: range) -> Floats:
    """[step, chain, value] of the walks with these numbers."""
    paths = [each["path"] for each in _pieces(walks, outputs, numbers)]
    shares = [np.concatenate(paths[share::PIECES_A_ROUND]) for share in range(PIECES_A_ROUND)]
    return np.concatenate(shares, axis=1)


def _proposals(
    walks: Walks, earlier: Sequence[PieceOutput], walk: int, *, adjusts: bool
) -> tuple[Guide, float]:
    """The guide and stride for a leg. Those of the leg before are kept, but for warming up."""
    last = earlier[-1]
    guide, stride = Guide(last["centre"], last["root"]), float(last.get("stride", _FIRST_STRIDE))
    if adjusts and 0 < walk <= walks.warm_up:
        accepted = sum(
            int(each["accepted"]) for each in _pieces(walks, earlier, range(walk - 1, walk))
        )
        stride = sampling.next_stride(stride, accepted / (walks.steps * CHAINS))
        recent = range((walk - 1) // 2, walk)
        independent = CHAINS * len(recent) * walks.steps / _STEPS_TO_FORGET
        guide = guide.improved(_path(walks, earlier, recent).reshape(-1, len(LASTING)), independent)
    return guide, stride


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
