"""What can be worked out about a fit before the Bay is run."""

import math
from typing import TypeVar

from api_schemas.advice.bay_fit import BayFitRequest
from api_schemas.base import Schema
from bluecrab.advice.fit.record import record_of
from bluecrab.execution.model import Size
from bluecrab.inputs.case import Case

PriorsT = TypeVar("PriorsT", bound=Schema)

CHAINS = 32
PIECES_A_ROUND = 2
_MOST_STEPS_A_ROUND = 40  # about a second, so that no other job waits long
_FEWEST_ROUNDS = 3
_WORK_A_POINT = 7000


def walks(request: BayFitRequest) -> tuple[int, int]:
    """How many rounds the chains walk for, and how many steps they take in each."""
    rounds = max(math.ceil(request.steps / _MOST_STEPS_A_ROUND), _FEWEST_ROUNDS)
    return rounds, math.ceil(request.steps / rounds)


def size(case: Case[BayFitRequest]) -> Size:
    request = case.request
    return Size(
        rounds=(1, *[PIECES_A_ROUND] * walks(request)[0]),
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
