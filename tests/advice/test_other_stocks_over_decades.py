"""The closed loop, the reference points and their sensitivity, on a stock with no count, prices
or reference points."""

import json
import re

import numpy as np
import pytest

import bluecrab
from api_schemas.advice.operating_models import NAMED_MODELS
from tests.support.stocks import MADE_UP, made_up_fit

TODAY = {"name": "today", "kind": "fixed-rules"}
CONTROL = {"name": "control", "kind": "control-rule"}
CALM = dict.fromkeys(["recruitment_log_sd", "mortality_log_sd", "temperature_sd_c"], 0)
TUNE = {"vary": "effort_multiplier", "low": 0.2, "high": 3}
LAST_YEAR = max(row["year"] for row in MADE_UP["observations"]["rows"])


def run(model="management", **request):
    size = {"years": 5, "replicates": 8} if model == "management" else {"replicates": 8}
    return bluecrab.run(model, {"fit": made_up_fit(), "seed": 1} | size | request)


def find(rows, **wanted):
    return [row for row in rows if wanted.items() <= row.items()]


def means(result, metric):
    return [row["mean"] for row in find(result["performance"], metric=metric, period="all")]


@pytest.fixture(scope="module")
def plain():
    return run(single_runs=8)


@pytest.fixture(scope="module")
def females(plain):
    return plain["projections"][0]["mean"]


def test_with_no_points_or_prices_there_is_no_status_and_no_dollars(plain):
    for metric in ("below_threshold", "ever_below_threshold", "above_target", "overfishing"):
        assert means(plain, f"probability_{metric}") == [None] * 3
    assert means(plain, "value_million_dollars") == [None] * 3
    assert {row["probability_below_threshold"] for row in plain["kobe"]} == {None}
    none, today, less = means(plain, "adult_females_millions")
    assert none > less > today
    assert re.search("today's .* million mature females, the record's mean", plain["answer"])
    assert "“a quarter less effort” lands" in plain["answer"]


@pytest.mark.parametrize("model", ["management", "reference-points"])
def test_it_is_saved_whole_with_nothing_of_the_chesapeakes(model, tmp_path):
    result = run(model)
    result.save(tmp_path)
    assert len(list(tmp_path.rglob("*.svg"))) >= 4
    assert list(tmp_path.glob("*.xlsx"))
    for text in (json.dumps(result), *(x.read_text("utf-8") for x in tmp_path.glob("*.html"))):
        assert not re.search("Chesapeake|Maryland|Virginia|the Bay|dredge survey", text)


def test_each_point_is_used_without_the_others_and_judges_the_true_females(females):
    result = run(
        procedures=[TODAY], single_runs=8, reference_points={"threshold_females_millions": females}
    )
    later = [row for row in result["runs"] if row["year"] > result["year"]]
    share = np.mean([row["adult_females_millions"] < females for row in later])
    assert 0 < share < 1
    assert means(result, "probability_below_threshold") == [pytest.approx(share)]
    assert means(result, "probability_above_target") == [None]
    assert "mature females below the threshold" in result["answer"]

    result = run(procedures=[TODAY], reference_points={"threshold_exploitation": 0})
    assert means(result, "probability_overfishing") == [1]
    assert means(result, "probability_below_threshold") == [None]


def test_prices_that_are_given_value_the_catch():
    result = run(procedures=[TODAY], prices=[{"dollars_per_lb": 2}])
    [dollars], [pounds] = (means(result, x) for x in ("value_million_dollars", "catch_million_lb"))
    assert dollars == pytest.approx(2 * pounds)


@pytest.mark.parametrize(
    ("procedure", "words"),
    [
        (CONTROL, "reference_points.target_exploitation"),
        (CONTROL | {"rate": 0.1}, "reference_points.threshold_females_millions"),
        (TODAY | {"tune": TUNE}, "reference_points.threshold_females_millions is missing"),
    ],
)
def test_what_needs_a_point_is_refused_with_what_to_give(procedure, words):
    with pytest.raises(bluecrab.InvalidRequest, match=words):
        run(procedures=[procedure])


def test_a_rule_is_tuned_to_a_threshold_alone(females, tmp_path):
    points = {"threshold_females_millions": females / 2}
    result = run(procedures=[TODAY | {"tune": TUNE}], reference_points=points)
    risks = [row["probability_below_threshold"] for row in result["tuning"]]
    assert risks[0] < risks[-1]
    assert {row["probability_overfishing"] for row in result["tuning"]} == {None}
    result.save(tmp_path)
    assert list(tmp_path.rglob("tuning.svg"))


def test_a_procedure_sees_mature_females_with_the_error_of_the_best_index(plain):
    later = [row for row in plain["runs"] if row["year"] > plain["year"]]
    errors = np.log([x["counted_females_millions"] / x["adult_females_millions"] for x in later])
    assert 0.1 < errors.std() < 0.5


def test_a_procedure_on_an_old_survey_fishes_from_its_first_year():
    late = {"name": "late", "kind": "constant-exploitation", "rate": 0.02, "data_lag_years": 2}
    result = run(procedures=[late])
    assert result["runs"][0]["catch_million_lb"] > 0
    assert means(result, "probability_fallback") == [0]
    assert "of which today's effort takes" in result["answer"]


def test_every_named_operating_model_is_relative_to_the_stock():
    result = run(procedures=[TODAY], operating_models=list(NAMED_MODELS), years=8, replicates=4)
    females = dict(zip(NAMED_MODELS, means(result, "adult_females_millions"), strict=True))
    assert all(0.2 < each / females["base"] < 3 for each in females.values())
    assert max(females["low recruitment"], females["cold winters"]) < females["base"]


def test_a_long_run_with_no_noise_settles_on_the_curve():
    still = TODAY | {"implementation_error": 0}
    loop = run(procedures=[still], years=20, long_term_years=4, **CALM)
    [settled], [long] = (
        run("reference-points")["points"][:1],
        find(loop["tradeoffs"], period="long"),
    )
    for name in ("catch_million_lb", "adult_females_millions"):
        assert long[name] == pytest.approx(settled[name], rel=0.02)


def test_newer_rows_move_the_start_and_later_ones_do_not_move_an_earlier_year():
    last = find(MADE_UP["observations"]["rows"], year=LAST_YEAR, measure="index")
    newer = {"rows": [row | {"year": LAST_YEAR + 1, "value": row["value"] * 3} for row in last]}
    usual, richer = run(year=LAST_YEAR + 2), run(observations=newer)
    assert richer["year"] == LAST_YEAR + 2
    assert richer["projections"][0]["mean"] > 1.1 * usual["projections"][0]["mean"]
    earlier = {"year": LAST_YEAR - 2}
    assert run(observations=newer, **earlier)["runs"] == run(**earlier)["runs"]


@pytest.mark.parametrize("model", ["management", "reference-points", "sensitivity"])
def test_a_fit_that_has_not_settled_says_so_first(model):
    request = {"fit": dict(made_up_fit()) | {"is_settled": False}, "replicates": 2}
    if model == "sensitivity":
        where = {"procedure": "a quarter less effort", "period": "all"}
        request = {
            "model": "management",
            "request": request | {"years": 2},
            "parameters": [{"path": "recruitment_multiplier", "low": 0.5, "high": 1.5}],
            "output": {"table": "tradeoffs", "column": "catch_million_lb", "where": where},
            "samples": 8,
        }
    result = bluecrab.run(model, request | {"seed": 1})
    assert result["answer"].startswith("The fit has not settled")
    assert model != "sensitivity" or "depends most on recruitment_multiplier" in result["answer"]


@pytest.mark.parametrize("deviation", [0, 0.4])
def test_a_run_of_hard_years_that_is_taken_to_end_is_named(deviation):
    fit = json.loads(json.dumps(made_up_fit()))
    for years in fit["carried"]["yearly"]["mortality"]:
        years[-6:-1] = [deviation] * 5
    answer = run(fit=fit, years=1)["answer"]
    assert ("above its usual rate in the last 5 years" in answer) == bool(deviation)
