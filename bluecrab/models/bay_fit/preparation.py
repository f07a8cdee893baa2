"""What can be worked out about a fit before the Bay is run."""

import itertools
import math
from dataclasses import dataclass
from typing import Self, TypeVar

from api_schemas.base import Schema
from api_schemas.bay_fit import BayFitRequest
from bluecrab.execution.model import Size
from bluecrab.inputs.case import Case
from bluecrab.models.bay_fit.record import record_of

PriorsT = TypeVar("PriorsT", bound=Schema)

CHAINS = 32
PIECES_A_ROUND = 2
_MOST_STEPS_A_WALK = 200
_MOST_STEPS_A_LEG = 40  # about a second
_MOST_KEPT_A_WALK = 25  # of each chain's steps
_FEWEST_WALKS = 3
_WORK_A_POINT = 7000


@dataclass(frozen=True)
class Walks:
    """The chains' steps, cut into walks. The proposals are adjusted only between one and the next.

    A walk is cut again into legs, each a round of pieces, so that no piece holds a worker for long.
    """

    count: int
    steps: int
    """In each walk."""

    @classmethod
    def of(cls, request: BayFitRequest) -> Self:
        count = max(math.ceil(request.steps / _MOST_STEPS_A_WALK), _FEWEST_WALKS)
        return cls(count, math.ceil(request.steps / count))

    @property
    def warm_up(self) -> int:
        """How many of the first walks are left out of the sample."""
        return self.count // 3

    @property
    def keeps_every(self) -> int:
        """One step in so many is kept, counting back from the last."""
        return math.ceil(self.steps / _MOST_KEPT_A_WALK)

    @property
    def legs(self) -> list[slice]:
        """The steps of each leg of a walk. Every leg ends on a step that is kept."""
        longest = _MOST_STEPS_A_LEG // self.keeps_every * self.keeps_every
        ends = [0, *reversed(range(self.steps, 0, -longest))]
        return list(itertools.starmap(slice, itertools.pairwise(ends)))


def size(case: Case[BayFitRequest]) -> Size:
    request, walks = case.request, Walks.of(case.request)
    return Size(
        rounds=(1, *[PIECES_A_ROUND] * (walks.count * len(walks.legs))),
        replicates=request.draws,
        result_rows=request.draws + 3000,
        work=request.steps * CHAINS * _WORK_A_POINT,
    )


def check(case: Case[BayFitRequest]) -> BayFitRequest:
    request = case.request
    filled = {"priors": _filled(request.priors), "facts": _filled(request.facts)}
    request = request.model_copy(update=filled)
    record_of(Case(case.model, request, case.datasets))
    return request


def _filled(priors: PriorsT) -> PriorsT:
    """Each prior's median or spread that was left out takes its default."""
    defaults = type(priors)()
    return priors.model_copy(
        update={
            name: getattr(defaults, name).model_copy(update=given.model_dump(exclude_none=True))
            for name, given in priors
        }
    )
