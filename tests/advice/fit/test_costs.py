"""No piece of a fit or of its review is large, whatever the record."""

import tracemalloc

import numpy as np
import pytest

from bluecrab import execution
from bluecrab.advice.fit import BAY_FIT, costs
from bluecrab.advice.fit.costs import Costs
from bluecrab.advice.review import FIT_REVIEW
from bluecrab.advice.review.plan import Plan
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.inputs.case import Case
from tests.support.stocks import large, problem_for


def prepared(request, model=BAY_FIT, **limits):
    return execution.prepare(model, request, find_dataset={}.get, limits=Limits(**limits))


def with_ragged_classes():
    """No two years share a class, so each sample has the classes of all the years."""
    request = large(60, classes=10)
    for row in request["observations"]["rows"]:
        for end in {"min_width_mm", "max_width_mm"} & row.keys():
            row[end] += row["year"] % 100 / 10
    return request


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: large(98, places=8, fleets=8), "join some of its places"),
        (lambda: large(5, places=8, fleets=20, roam=True, dates=5), "MAX_PIECE_WORK"),
        (lambda: large(30, fleets=20, months=4), "MAX_PIECE_WORK"),
        (lambda: large(40, surveys=120), "MAX_PIECE_WORK"),
        (lambda: large(98, classes=100), "join size classes"),
        (with_ragged_classes, "MAX_PIECE_MEMORY_MB"),
        (lambda: large(98, fleets=2, surveys=70) | {"draws": 1000}, "fewer draws"),
        (lambda: large(5, surveys=600), "has 601 series"),
    ],
)
def test_a_record_whose_step_is_too_large_is_refused_with_what_to_do(make, words):
    with pytest.raises(InvalidRequest, match=words):
        prepared(make())


def test_a_larger_record_has_more_and_smaller_pieces_and_a_setting_admits_any():
    small, big = (prepared(large(20, places=x, fleets=x) | {"draws": 1000}).size for x in (1, 8))
    assert (len(small.rounds), small.rounds[-1]) == (3 + 25 + 4 + 2, 25)
    assert len(big.rounds) == 6 + 50 + 8 + 2
    assert big.rounds[-1] > 50
    assert prepared(large(40, places=8, fleets=8), max_piece_work=10**9).size.rounds[-1] > 10


@pytest.mark.parametrize(
    "layout",
    [{"classes": 10}, {"places": 3, "fleets": 4, "roam": True, "dates": 5, "months": 1}],
)
def test_the_sizes_that_are_foreseen_are_no_less_than_those_of_the_stock_itself(layout):
    problem = problem_for(large(5, **layout))
    spells, removals = problem.replay.rules_in(2025)[1].effort.shape
    rules = problem.design.today
    assert removals <= costs._removals(rules) + 4 * len(rules.stock.all_places) < 2 * removals
    assert spells <= costs._spells(rules) < 1.5 * spells
    slopes = problem.linearised(problem.first_point())[1]
    assert Costs.of(problem.design, problem.rows, problem.years).search_numbers > 5 * slopes.size


def test_many_runs_of_a_stock_with_many_gears_are_not_held_in_memory_together():
    problem = problem_for(large(5, places=4, fleets=10, dates=5, roam=True))
    points = np.tile(problem.first_point(), (12, 1))  # together they would take 200 MB
    tracemalloc.start()
    misfits, peak = problem.misfits(points), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6
    assert np.allclose(misfits, problem.misfits(points[:1]))


def test_a_review_at_the_schemas_limits_has_no_piece_of_many_steps_or_draws():
    request = {"seed": 1, "peels": 31, "jitters": 100, "profile_points": 10, "self_tests": 200}
    plan = Plan.of(Case("fit-review", FIT_REVIEW.request.model_validate(request)))
    assert max(x for stage in plan.stages for x in stage.steps) <= 3
    assert max(np.diff([*(each.number for each in plan.stages[-1].refits), plan.fit.draws])) <= 100


@pytest.mark.slow
def test_a_fit_is_the_same_in_pieces_of_one_step_and_one_draw(monkeypatch):
    request = large(5) | {"seed": 1, "draws": 10}
    usual = execution.run(BAY_FIT, request)
    monkeypatch.setattr(costs, "PIECE_WORK", 1)
    assert prepared(request).size.rounds == (*[4] * 6, *[2] * 58, 3, 10)
    for one, other in zip(usual.estimates, execution.run(BAY_FIT, request).estimates, strict=True):
        assert (other.estimate, other.low) == pytest.approx((one.estimate, one.low), rel=1e-3)
