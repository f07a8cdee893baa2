"""Tuning a change to the rules, and the aim of rebuilding the stock by a given year."""

import numpy as np
import pytest

import bluecrab
from bluecrab.advice.management import MANAGEMENT
from tests.advice.management.runs import CALM, CONTROL, TODAY, UNFISHED, constant, mean, run
from tests.support.bay import find, one, refusal
from tests.support.stocks import made_up_fit

FEMALES = {"sex": "female"}
AIM = {"by_year": 2029, "adult_females_millions": 130}
SIZE = {"years": 3, "replicates": 200}
FREE = {"max_probability_below_threshold": 1, "max_probability_overfishing": 1}


def tuned(vary, low, high, change=FEMALES, like=TODAY, **more):
    tune = {"vary": vary, "low": low, "high": high, **more}
    return like | {"name": "plan", "changes": [] if change is None else [change], "tune": tune}


def closing(low=0, high=180, **aim):
    return tuned("close_early_days", low, high, rebuild=AIM | aim)


@pytest.fixture(scope="module")
def closed():
    return run(closing(), TODAY, **SIZE, single_runs=200)


def test_the_value_is_the_mildest_whole_one_tried_that_meets_the_aim(closed):
    [plan] = closed.rebuilding_plans
    enough = [row.value for row in closed.tuning if row.probability_rebuilt >= 0.5]
    assert plan.value == min(enough) == round(plan.value) > 0
    assert one(closed.tuning, is_chosen=True).probability_rebuilt < 0.52
    assert plan.verdict == "met"
    assert f"{plan.value:.0f} days earlier for females" in closed.answer


def test_a_rebuilding_value_meets_its_aim_as_a_plain_procedure_on_new_replicates(closed):
    plain = TODAY | {"changes": [FEMALES | {"close_early_days": closed.rebuilding_plans[0].value}]}
    [again] = run(plain, years=3, replicates=600, rebuild=AIM, seed=2).rebuilding
    error = np.sqrt(0.25 / 200 + 0.25 / 600)  # of the search, and of the new replicates
    assert abs(again.probability_rebuilt - 0.5) < 2.5 * error
    assert again.probability_under_todays_rules < 0.38


def test_the_chance_and_the_cost_are_those_of_the_single_runs(closed):
    def by_year(procedure, column):
        rows = find(closed.runs, procedure=procedure)
        return np.array([getattr(row, column) for row in rows], dtype=float).reshape(200, 4)

    row, females = one(closed.rebuilding, procedure="plan"), "adult_females_millions"
    ours, todays = (by_year(name, "catch_million_lb")[:, :3] for name in ("plan", "today"))
    chances = [
        each.probability_rebuilt for each in find(closed.rebuilding_by_year, procedure="plan")
    ]
    assert chances == pytest.approx((by_year("plan", females) >= 130).mean(axis=0))
    assert row.low < row.probability_rebuilt == chances[-1] < row.high
    assert row.probability_under_todays_rules == np.mean(by_year("today", females)[:, 3] >= 130)
    assert row.catch_change_percent == pytest.approx(100 * (ours.sum() / todays.sum() - 1))
    first = 100 * (ours[:, 0].sum() / todays[:, 0].sum() - 1)
    assert row.first_catch_change_percent == pytest.approx(first)
    assert f"{-row.catch_change_percent:.0f}% less than under today's rules" in closed.answer
    assert f"(95% interval {row.low:.0%} to {row.high:.0%})" in closed.answer


def test_the_aim_must_hold_under_every_operating_model():
    models = ["base", {"name": "worse", "mortality_multiplier": 1.05}]
    alone, both = (
        run(closing(high=250), years=3, replicates=20, operating_models=x)
        for x in (["base"], models)
    )
    assert both.rebuilding_plans[0].value > alone.rebuilding_plans[0].value
    assert one(both.tuning, is_chosen=True).worst_operating_model == "worse"


def test_an_aim_beyond_no_fishing_gets_the_earliest_year_that_could_be_met():
    calm = CALM | {"replicates": 1, "recruitment_drift_log_sd": 0}
    females = [row.adult_females_millions for row in run(UNFISHED, **calm).runs]
    aim = {"by_year": 2027, "adult_females_millions": (females[2] + females[3]) / 2}
    assert females == sorted(females)
    result = run(closing(**aim), years=1, **calm)
    [plan] = result.rebuilding_plans
    assert (plan.verdict, plan.earliest_year) == ("beyond_no_fishing", 2029)
    for said in (result.answer, " ".join(result.warnings)):
        assert "Even with no fishing" in said
        assert "The earliest year in which it could be met is 2029." in said


@pytest.mark.parametrize(
    ("procedure", "verdict", "words"),
    [
        (closing(adult_females_millions=5000), "beyond_no_fishing", "in any year up to 2059"),
        (closing(high=1, adult_females_millions=150), "beyond_range", "widen the range"),
        (closing(adult_females_millions=1), "met_by_mildest", "so no change is needed"),
        (
            tuned("rate", 0.5, 0.6, None, constant(0), rebuild=AIM | {"adult_females_millions": 1}),
            "beyond_limits",
            "breaks a limit on risk",
        ),
    ],
)
def test_a_search_that_finds_no_limit_says_why(procedure, verdict, words):
    result = run(procedure, replicates=10)
    assert result.rebuilding_plans[0].verdict == verdict
    assert words in result.answer


def test_where_no_value_has_any_chance_the_nearest_is_the_strictest():
    aim = {"by_year": 2027, "adult_females_millions": 5000}
    result = run(tuned("quota_lb", 1e6, 2e7, rebuild=aim), years=1, replicates=4)
    assert result.rebuilding_plans[0].value == 1e6


def test_a_measure_that_spares_no_female_is_named_as_such():
    aim = {"by_year": 2027, "adult_females_millions": 120}
    sport = tuned("effort_multiplier", 0, 1, {"fleet": "recreational"}, rebuild=aim)
    result = run(sport, years=1, replicates=20)
    for words in ("the same chance of rebuilding", "on the commercial catch alone"):
        assert any(words in each for each in result.warnings)


def test_a_stock_with_no_reference_points_can_be_rebuilt(tmp_path):
    request = {"fit": made_up_fit(), "years": 3, "replicates": 10, "seed": 1}
    runs = bluecrab.run("management", request | {"procedures": [TODAY]})["projections"]
    usual = next(row for row in runs if row["year"] == 2029)["p50"]
    procedure = closing(high=250, adult_females_millions=1.5 * usual)
    result = bluecrab.run("management", request | {"procedures": [procedure]})
    [plan] = result["rebuilding_plans"]
    last_day = np.datetime64("2026-11-30") - np.timedelta64(int(plan["value"]), "D")
    assert (plan["verdict"], plan["day"]) == ("met", str(last_day)[5:])
    result.save(tmp_path)
    assert {"rebuilding.svg", "tuning.svg"} <= {each.name for each in tmp_path.rglob("*.svg")}


@pytest.mark.parametrize(
    ("change", "vary", "low", "high"),
    [
        (FEMALES, "effort_multiplier", 0.2, 0.6),
        (FEMALES, "bushel_limit_multiplier", 0.2, 0.6),
        (FEMALES, "delay_opening_days", 60, 90),
        (FEMALES, "quota_lb", 2e6, 4e6),
        ({"sex": "male"}, "min_width_mm", 150, 160),
        (FEMALES | {"closed_from": "11-01"}, "closed_to", "11-15", "06-01"),
        (FEMALES | {"sponge_ban_from": "04-01"}, "sponge_ban_to", "07-01", "09-15"),
        ({}, "cull_ring_mm", 65, 75),
        (FEMALES | {"closed_to": "11-01"}, "closed_from", "06-01", "10-01"),
    ],
)
def test_a_tuned_change_gives_the_tables_of_the_same_plain_one(change, vary, low, high):
    result = run(tuned(vary, low, high, change, **FREE), years=2)
    chosen = one(result.tuning, is_chosen=True)
    value = chosen.day if isinstance(low, str) else chosen.value
    plain = run(TODAY | {"name": "plan", "changes": [change | {vary: value}]}, TODAY, years=2)
    assert find(plain.runs, procedure="plan") == result.runs
    assert mean(result, "catch_million_lb") < mean(plain, "catch_million_lb", procedure="today")


def test_an_effort_stays_the_procedures_own_beside_a_change_that_does_something():
    change = FEMALES | {"closes": "10-22"}
    result = run(tuned("effort_multiplier", 0.2, 0.6, change, **FREE))
    plain = TODAY | {"name": "plan", "changes": [change], "effort_multiplier": 0.6}
    assert result.runs == run(plain).runs


def test_a_steps_change_can_be_tuned():
    def rule(change):
        low = {"when": [{"count": "adult_females", "below": 1e4}], "changes": [change]}
        return {"name": "plan", "kind": "triggers", "steps": [low, {}]}

    result = run(tuned("close_early_days", 50, 90, None, rule(FEMALES), **FREE), years=1)
    assert result.runs == run(rule(FEMALES | {"close_early_days": 50}), years=1).runs


@pytest.mark.parametrize(
    ("procedure", "field", "words"),
    [
        (closing(by_year=2026), "tune.rebuild.by_year", "from 2027 to 2046"),
        (closing(by_year=2050), "tune.rebuild.by_year", "raise years"),
        (closing(probability=50), "tune.rebuild.probability", "at most 1"),
        (closing(high=400), "tune.high", "at most 366"),
        (closing(low=True), "tune.low", "a number"),
        (closing(high=10.5), "tune.high", "a whole number"),
        (closing(high="10-01"), "tune.high", "a number"),
        (closing() | {"changes": []}, "changes", "at least one change"),
        (closing() | {"changes": [{"closes": "10-01"}]}, "changes[0].closes", "earlier change"),
        (tuned("rate", -1, 0.5, None, CONTROL), "tune.low", "at least 0"),
        (tuned("closed_to", "03-01", "09-01", {"closed_from": "04-01"}), "tune.low", "not pass"),
        (tuned("closed_from", "03-01", "09-01", {"closed_to": "04-01"}), "tune.high", "not pass"),
        (tuned("cull_ring_mm", 5.5, 60, {"shell": "hard"}), "tune.low", "centimetres is 55.0 mm"),
        (tuned("cull_ring_mm", 55, 603, {"shell": "hard"}), "tune.high", "at most 120 (mm)"),
        (tuned("cull_ring_mm", 2.25, 2.5, {"shell": "hard"}), "tune.low", "looks like inches"),
        (
            tuned("sponge_ban_to", "05-01", "09-01", {"sex": "male", "sponge_ban_from": "04-01"}),
            "changes[0].sex",
            "males carry no eggs",
        ),
        (tuned("bushel_limits", 1, 20), "changes[0].bushel_limits[0]", "no trips"),
    ],
)
def test_bad_input_is_refused_by_name(procedure, field, words):
    error = refusal(MANAGEMENT, procedures=[procedure])
    assert error.field == f"procedures[0].{field}"
    assert words in error.message
