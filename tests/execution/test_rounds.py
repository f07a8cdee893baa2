"""Rounds of pieces, on a made-up search that narrows in on the square root of a number."""

import dataclasses
import math

import numpy as np
import pytest

from api_schemas.base import Request, Result
from bluecrab import InvalidRequest, execution
from bluecrab.execution.limits import Limits
from bluecrab.execution.model import Model, Science, Size


class SearchRequest(Request):
    square: float = 2
    rounds: tuple[int, ...] = (3, 2, 1, 4)


class SearchResult(Result):
    root: float
    seen: list[list[int]]


def best(case, outputs):
    tried = np.concatenate([output["tried"] for output in outputs])
    return tried[np.abs(tried**2 - case.request.square).argmin()]


def run_piece(case, piece):
    """Each round tries 41 points about the best so far, ten times closer than the last."""
    centre = best(case, piece.earlier) if piece.round else 2
    points = centre + np.linspace(-2, 2, 41) / 10**piece.round
    place = [piece.index, piece.round, piece.index_in_round, piece.pieces_in_round]
    seen = place + [output["seen"][0] for output in piece.earlier]
    for output in piece.earlier:
        output["tried"][:] = np.nan  # No other piece, nor the finish, may notice.
    return {"tried": points[piece.share(41)], "seen": np.array(seen)}


def finish(case, outputs):
    outputs = list(outputs)
    return SearchResult(
        answer="",
        assumptions=[],
        warnings=[],
        provenance=case.provenance,
        root=best(case, outputs),
        seen=[output["seen"].tolist() for output in outputs],
    )


SEARCH = Model(
    name="search",
    title="A search",
    description="For tests.",
    source="Made up.",
    request=SearchRequest,
    result=SearchResult,
    examples=[],
    science=lambda: Science(run_piece=run_piece, finish=finish),
    size=lambda case: Size(rounds=case.request.rounds),
    headline_tables=(),
)


def plan_of(**request):
    return execution.prepare(SEARCH, {"seed": 1, **request}, find_dataset={}.get, limits=Limits())


def test_each_round_builds_on_those_before():
    assert execution.run(SEARCH, {}).root == pytest.approx(math.sqrt(2), abs=5e-5)
    assert execution.run(SEARCH, {"rounds": [3]}).root == pytest.approx(1.4)


def test_a_piece_knows_its_place_and_gets_the_earlier_rounds_in_order():
    assert execution.run(SEARCH, {"rounds": [2, 1, 2]}).seen == [
        [0, 0, 0, 2],
        [1, 0, 1, 2],
        [2, 1, 0, 1, 0, 1],
        [3, 2, 0, 2, 0, 1, 2],
        [4, 2, 1, 2, 0, 1, 2],
    ]


def test_stored_pieces_done_in_any_order_within_a_round_give_the_same_result():
    plan, stored = plan_of(), {}
    for index in (2, 0, 1, 4, 3, 5, 9, 7, 8, 6):
        stored[index] = execution.run_piece(
            SEARCH, plan, index=index, read_output=stored.__getitem__
        )
    result = execution.finish(SEARCH, plan, map(stored.get, range(plan.pieces)))
    assert result == execution.run(SEARCH, {"seed": 1})


@pytest.mark.parametrize(
    ("asked", "rounds", "pieces"), [([1], (), 0), ([1, 1], (1, 1), 2), ([3, 2], (3, 2), 5)]
)
def test_the_plan_states_the_rounds_that_workers_must_do(asked, rounds, pieces):
    plan = plan_of(rounds=asked)
    assert (plan.rounds, plan.pieces) == (rounds, pieces)


def test_the_plan_follows_a_default_that_the_check_fills_in():
    model = dataclasses.replace(
        SEARCH, check=lambda case: case.request.model_copy(update={"rounds": (2, 5)})
    )
    assert execution.prepare(model, {}, find_dataset={}.get, limits=Limits()).rounds == (2, 5)


def test_the_limits_hold_for_a_default_that_the_check_fills_in():
    model = dataclasses.replace(
        SEARCH,
        size=lambda case: Size(replicates=sum(case.request.rounds)),
        check=lambda case: case.request.model_copy(update={"rounds": (2, 5)}),
    )
    with pytest.raises(InvalidRequest, match="BLUECRAB_MAX_REPLICATES"):
        execution.prepare(
            model, {"rounds": [1]}, find_dataset={}.get, limits=Limits(max_replicates=6)
        )


@pytest.mark.parametrize("rounds", [(), (2, 0)])
def test_a_round_cannot_be_empty(rounds):
    with pytest.raises(ValueError, match="each round a piece"):
        Size(rounds=rounds)


def test_a_run_is_sized_once_and_reports_its_progress():
    sized, shares = [], []
    model = dataclasses.replace(SEARCH, size=lambda case: sized.append(case) or SEARCH.size(case))
    execution.run(model, {"rounds": [2, 1]}, progress=shares.append)
    assert (len(sized), shares) == (1, [0.25, 0.5, 0.75, 1])
