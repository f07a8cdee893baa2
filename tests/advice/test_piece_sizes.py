"""No request that starts from a fit makes a piece that is long or large."""

import dataclasses
import math
import tracemalloc

import pytest

from api_schemas.advice.varying import day_of
from bluecrab import execution
from bluecrab.advice import reference_points
from bluecrab.advice.management import MANAGEMENT
from bluecrab.advice.management import sizing as loops
from bluecrab.advice.outlook import SEASON_OUTLOOK, sizing
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.reference_points import REFERENCE_POINTS
from bluecrab.advice.sensitivity import SENSITIVITY
from bluecrab.advice.setting import past, past_rounds
from bluecrab.execution.limits import Limits
from bluecrab.execution.pieces import Piece
from tests.advice.outlook.runs import run
from tests.support.bay import refusal

KINDS = [(sex, shell) for sex in ("male", "female") for shell in ("hard", "soft", "peeler")]
LOSSES = [{"share_killed": 0.01, "from": day_of(3 * x), "to": day_of(200 + x)} for x in range(50)]
FAIR = {"quantity": "female_catch_lb", "change_percent": -20, "each_fleet": True}
SOLVED = {"name": "a", "changes": [{"sex": "female"}], "solve": FAIR | {"vary": "quota_lb"}}
# A plain year has about 500 spells times removals, and takes a fifth of a millisecond.
MOST_CELLS_AT_ONCE, MOST_CELLS_A_PIECE = 1_000_000, 50_000_000


def twenty_fleets(days_apart=0):
    rules = [
        {"fleet": f"f{at // 6}", "sex": sex, "shell": shell}
        | {"opens": day_of(80 + days_apart * at), "closes": day_of(335 - days_apart * at)}
        for at, (sex, shell) in enumerate(KINDS * 20)
    ]
    return {"fleets": [{"name": f"f{at}", "place": "all"} for at in range(20)], "rules": rules}


def plan_of(model, /, **request):
    return execution.prepare(model, request | {"seed": 1}, find_dataset={}.get, limits=Limits())


def cells_of(changes, **request):
    """The spells times the removals of a real schedule, which its time and memory follow."""
    case = plan_of(SEASON_OUTLOOK, **request, replicates=1, options=[{"name": "a", **changes}]).case
    return Question.of(case).planners[0].plan(case.request.options[0], "first").schedule.effort.size


@pytest.mark.parametrize(
    ("setting", "replicates"),
    [
        ({"baseline": twenty_fleets()}, 1000),
        ({"losses": LOSSES}, 500),
        ({"baseline": twenty_fleets(1), "losses": LOSSES}, 50),
    ],
)
def test_an_outlooks_pieces_are_small_and_run_every_draw_once(setting, replicates):
    case = plan_of(SEASON_OUTLOOK, **setting, options=[SOLVED], replicates=replicates).case
    cells = cells_of({"changes": [{"quota_lb": 1}]}, **setting)
    tasks = [task for task, _ in sizing.placed(case) if 1 in task.options]
    assert sum(task.trials for task in tasks if task.kind == "solve") >= sizing.MOST_TRIALS
    for task in tasks:
        pieces = [task.batches(part, replicates) for part in range(task.pieces)]
        assert [x for piece in pieces for batch in piece for x in batch] == [*range(replicates)]
        assert max(len(batch) for piece in pieces for batch in piece) * cells < MOST_CELLS_AT_ONCE
        # A quota takes about four runs of the year.
        runs = 4 * task.trials * max(sum(map(len, piece)) for piece in pieces)
        assert runs * cells < MOST_CELLS_A_PIECE


@pytest.mark.parametrize(("years", "replicates"), [(100, 2), (1, 3000), (20, 200)])
@pytest.mark.parametrize("baseline", [None, twenty_fleets()], ids=["three", "twenty"])
def test_a_closed_loops_pieces_are_small_and_run_every_replicate_once(years, replicates, baseline):
    fixed = {"kind": "fixed-rules", "baseline": baseline}
    quota = {"changes": [{"quota_lb": 1e7}]}
    procedures = [fixed | {"name": str(at)} | (quota if at % 2 else {}) for at in range(10)]
    request = {"years": years, "replicates": replicates, "operating_models": ["base", "warming"]}
    plan = plan_of(MANAGEMENT, procedures=procedures, **request)
    cells = [cells_of({}, baseline=baseline), cells_of(quota, baseline=baseline)]
    [pieces], done = plan.size.rounds, []
    for at in range(pieces):
        shares = list(loops.shares(plan.case, Piece(index_in_round=at, pieces_in_round=pieces)))
        batches = [(x.world, x.procedure, batch) for x in shares for batch in x.batches]
        done += [(world, procedure, each) for world, procedure, batch in batches for each in batch]
        sizes = [len(batch) * cells[procedure % 2] for _, procedure, batch in batches]
        assert max(sizes, default=0) < MOST_CELLS_AT_ONCE
        assert 4 * years * sum(sizes) < 2 * MOST_CELLS_A_PIECE
        assert years * len(batches) <= 600  # each season of a batch has a cost of its own
    assert done == [(x, y, z) for x in range(2) for y in range(10) for z in range(replicates)]


def test_a_baseline_too_long_for_one_piece_is_refused():
    request = {"baseline": twenty_fleets(1), "female_exploitation": 0.2, "options": []}
    assert "MAX_PIECE_WORK" in refusal(SEASON_OUTLOOK, **request, replicates=1000).message
    plan_of(SEASON_OUTLOOK, **request, replicates=100)


def test_a_finish_too_long_for_one_piece_is_refused():
    options = [{"name": str(at)} for at in range(100)]
    plan_of(SEASON_OUTLOOK, options=options, replicates=1000)
    error = refusal(SEASON_OUTLOOK, options=options, baseline=twenty_fleets())
    assert "MAX_PIECE_WORK" in error.message
    procedures = [each | {"kind": "fixed-rules"} for each in options]
    plan_of(MANAGEMENT, procedures=procedures, replicates=1000, years=100)
    error = refusal(MANAGEMENT, procedures=procedures, replicates=50_000, years=1)
    assert "MAX_PIECE_WORK" in error.message


@pytest.mark.parametrize("vary", ["close_early_days", "effort_multiplier"])
def test_a_solve_in_many_rounds_and_pieces_finds_what_it_does_in_one(vary, monkeypatch):
    request = {"options": [SOLVED | {"solve": FAIR | {"vary": vary}}], "replicates": 30}
    whole = [row.value for row in run(**request).solutions]
    monkeypatch.setattr(sizing, "_YEARS_A_PIECE", 1)
    assert plan_of(SEASON_OUTLOOK, **request).size.rounds[:-1] == (2,) * sizing.MOST_TRIALS
    assert [row.value for row in run(**request).solutions] == pytest.approx(whole, rel=1e-6)


@pytest.mark.slow
def test_a_piece_of_the_largest_solve_needs_little_memory():
    plan = plan_of(SEASON_OUTLOOK, baseline=twenty_fleets(), options=[SOLVED], replicates=1000)
    run()
    tracemalloc.start()
    execution.run_piece(SEASON_OUTLOOK, plan, index=0, read_output=bytes)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 150e6


def on_new_workers(model, plan):
    """Each piece, and the finish, is done as by a worker that has seen nothing of the job."""

    def afresh():
        past._kept.clear()
        return execution.Plan(dataclasses.replace(plan.case), plan.size)

    outputs = []
    for at in range(plan.pieces):
        outputs.append(
            execution.run_piece(model, afresh(), index=at, read_output=outputs.__getitem__)
        )
    return execution.finish(model, afresh(), outputs)


WINTER = {"added_rows": [{"year": 2027, "adult_females_millions": 900, "juveniles_millions": 150}]}
FEW = {"replicates": 4, "survey": WINTER}
VARIED = {
    "model": "season-outlook",
    "request": FEW | {"options": []},
    "parameters": [{"path": "bay.male_effort", "low": 0.5, "high": 2}],
    "output": {"table": "summary", "column": "catch_lb"},
    "samples": 8,
}


@pytest.mark.parametrize(
    ("model", "asked"),
    [
        (SEASON_OUTLOOK, FEW | {"options": []}),
        (REFERENCE_POINTS, FEW | {"effort_multipliers": [0, 1]}),
        pytest.param(MANAGEMENT, FEW | {"years": 2}, marks=pytest.mark.slow),
        pytest.param(SENSITIVITY, VARIED, marks=pytest.mark.slow),
    ],
)
def test_a_refit_in_rounds_of_its_own_is_made_once_and_changes_no_result(model, asked, monkeypatch):
    past._kept.clear()
    monkeypatch.setattr(past_rounds, "_LONG_WORK", math.inf)
    uncut = plan_of(model, **asked)
    whole = execution.run_whole(model, uncut)

    monkeypatch.setattr(past_rounds, "_LONG_WORK", 0)
    made, refit = [], past._refit
    monkeypatch.setattr(past, "_refit", lambda *given: made.append(given[1]) or refit(*given))
    plan = plan_of(model, **asked)
    assert on_new_workers(model, plan) == whole
    assert made == list(range(sum(plan.size.rounds) - sum(uncut.size.rounds)))


def test_a_long_refit_leads_the_job_and_the_fits_own_rows_need_none():
    assert len(plan_of(MANAGEMENT).size.rounds) == 1
    *searched, drawn, _ = plan_of(MANAGEMENT, survey=WINTER).size.rounds
    assert len(searched) > 1
    assert drawn > 1


def test_each_run_of_a_sensitivity_that_alters_the_record_has_the_rounds_of_its_own_refit():
    count = {"path": "survey.added_rows[0].juveniles_millions", "low": 100, "high": 200}
    request = {"survey": WINTER, "options": []}
    plan = plan_of(SENSITIVITY, **VARIED | {"request": request, "parameters": [count]})
    alone = plan_of(SEASON_OUTLOOK, **request)
    assert plan.size.rounds[:-1] == tuple(24 * pieces for pieces in alone.size.rounds)


def test_a_baseline_that_is_handed_on_gives_what_one_found_in_each_piece_does(monkeypatch):
    landings = [{"fleet": "Maryland", "month": 5, "catch_lb": 3e6}]
    request = {"landings": landings, "replicates": 6, "options": [], "female_exploitation": 0.2}
    monkeypatch.setattr(sizing, "_YEARS_A_PIECE", 10**6)
    whole = execution.run_whole(SEASON_OUTLOOK, plan_of(SEASON_OUTLOOK, **request))
    monkeypatch.setattr(sizing, "_YEARS_A_PIECE", 100)
    plan = plan_of(SEASON_OUTLOOK, **request)
    assert plan.rounds == (1, 1)
    assert on_new_workers(SEASON_OUTLOOK, plan) == whole


def test_reference_points_of_many_fleets_are_cut_by_draw_with_the_same_result(monkeypatch):
    case = plan_of(REFERENCE_POINTS, baseline=twenty_fleets(), replicates=1000).case
    at_once = max(map(len, reference_points.batches_of(case)))
    assert at_once * cells_of({}, baseline=twenty_fleets()) < MOST_CELLS_AT_ONCE
    request = {"replicates": 5, "effort_multipliers": [0, 1]}
    whole = execution.run_whole(REFERENCE_POINTS, plan_of(REFERENCE_POINTS, **request))
    monkeypatch.setattr(reference_points, "_YEARS_A_PIECE", 25)
    plan = plan_of(REFERENCE_POINTS, **request)
    assert plan.pieces > len(reference_points.efforts_of(plan.case.request))
    cut = execution.run_whole(REFERENCE_POINTS, plan)
    for one, other in zip(whole.curve, cut.curve, strict=True):
        assert dataclasses.astuple(other) == pytest.approx(dataclasses.astuple(one))
