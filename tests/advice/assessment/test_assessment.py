import math
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from api_schemas.advice.reference_points import ReferencePoints
from bluecrab.advice.assessment import ASSESSMENT
from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.readers.dataset import Dataset
from verification.assessment import Truth, simulate

ROWS = [row.model_dump() for row in simulate(Truth(), 12, seed=5)[0]]  # 1900 to 1911
QUICK = {"skill_years": 0, "retrospective_years": 0}


def assess(rows=ROWS, **body):
    return run(ASSESSMENT, {"survey": {"rows": rows}, **QUICK, **body})


def findings(result):
    return result.model_dump(exclude={"provenance"})


def changed(year, **cells):
    return [row | cells if row["year"] == year else row for row in ROWS]


@pytest.fixture(scope="module")
def published():
    return run(ASSESSMENT, {"year": 2020})


def test_by_default_it_forecasts_the_winter_after_the_newest_survey():
    result = run(ASSESSMENT, QUICK)
    assert [row.year for row in result.forecast] == [2027]
    assert result.estimates[-1].exploitation_status is None
    assert result.female_exploitation == pytest.approx((0.17 + 0.19 + 0.22) / 3)
    assert (ReferencePoints().target_exploitation, ReferencePoints().threshold_exploitation) == (
        0.28,
        0.37,
    )


def test_the_published_survey_is_assessed_with_its_caveats(published):
    assert [row.year for row in published.forecast] == [2021]
    assert published.female_exploitation == 0.19
    assert "No survey was given" in published.warnings[0]
    assert "not the official" in published.assumptions[0]
    judged = {row.year: row.exploitation_status for row in published.estimates}
    assert [judged[year] for year in (1992, 1994, 2019)] == [
        "above threshold",
        "above target",
        "at or below target",
    ]


def test_it_forecasts_the_real_survey_better_than_the_naive_rules(published):
    model, last_value, running_mean = published.skill_scores
    assert [row.year for row in published.skill] == list(range(2006, 2021))
    assert (last_value.log_rmse, running_mean.log_rmse) == pytest.approx((0.45, 0.43), abs=0.005)
    assert model.log_rmse < min(last_value.log_rmse, running_mean.log_rmse)
    assert model.covered >= 12


def test_past_forecasts_and_the_retrospective_are_assessments_of_those_years(published):
    then = run(ASSESSMENT, {"year": 2019, **QUICK})
    past = published.skill[-1]
    assert (past.low, past.high) == pytest.approx((then.forecast[0].low, then.forecast[0].high))
    ends = [row for row in published.retrospective if row.year == row.last_year]
    difference = then.estimates[-1].adult_females_millions / (
        published.estimates[-2].adult_females_millions
    )
    assert ends[-1].relative_difference == pytest.approx(difference - 1)
    assert published.mohns_rho == pytest.approx(sum(row.relative_difference for row in ends) / 5)


def test_rows_after_the_year_have_no_effect():
    record = {"skill_years": 2, "retrospective_years": 2}
    cut = assess(ROWS[:9], **record)
    cut.answer += " The 1909 survey then counted 178.6 million."
    assert findings(assess(year=1908, **record)) == findings(cut)


def test_a_dataset_and_the_recorded_request_give_the_same_result():
    survey = Dataset("survey", {name: [row[name] for row in ROWS] for name in ROWS[0]})
    result = run(ASSESSMENT, {"survey": {"dataset": "a"}, **QUICK}, {"a": survey})
    assert run(ASSESSMENT, result.provenance.request, {"a": survey}) == result
    assert findings(result) == findings(assess(ROWS[::-1]))


def test_the_forecast_is_in_proportion_to_the_females_left():
    none, half, every = (assess(female_exploitation=rate) for rate in (0, 0.5, 1))
    assert half.forecast[0].high == pytest.approx(none.forecast[0].high / 2)
    assert every.status[-1].probability_below_threshold == 1
    assert none.estimates == every.estimates


def test_probabilities_agree_with_the_interval():
    forecast = assess().forecast[0]
    points = {"threshold_females_millions": forecast.low, "target_females_millions": forecast.high}
    status = assess(reference_points=points).status[-1]
    assert status.probability_below_threshold == pytest.approx(0.05)
    assert status.probability_above_target == pytest.approx(0.05)


def test_a_zero_is_not_a_blank():
    zero, blank = (assess(changed(1911, adult_females_millions=count)) for count in (0, None))
    assert zero.estimates[-1].adult_females_millions < blank.estimates[-1].adult_females_millions
    assert "zero in 1911" in zero.warnings[0]
    assert "missing in 1911" in blank.warnings[0]
    assert zero.status[0].probability_below_threshold == 1
    assert blank.status[0].quantity == "estimated stock"


def test_a_past_season_that_took_every_crab_is_treated_as_unknown():
    every, blank = (assess(changed(1905, female_exploitation=rate)) for rate in (1, None))
    assert every.forecast == blank.forecast
    assert "1905" in every.warnings[0]


def test_a_survey_with_no_exploitation_runs_on_the_assumed_one():
    rows = [row | {"female_exploitation": None} for row in ROWS]
    with pytest.raises(InvalidRequest, match="no female_exploitation"):
        assess(rows)
    as_reported = assess([row | {"female_exploitation": 0.2} for row in ROWS])
    assert assess(rows, female_exploitation=0.2).forecast == as_reported.forecast


def test_the_shortest_survey_has_no_record_to_show():
    result = assess(ROWS[:5], skill_years=15, retrospective_years=5)
    assert (result.mohns_rho, result.skill) == (None, [])
    assert any("priors" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"rows": ROWS[:4]}, "survey"),
        ({"rows": []}, "survey"),
        ({"year": 1902}, "survey"),
        ({"year": 1912}, "year"),
        ({"female_exploitation": 17}, "female_exploitation"),
        (
            {"reference_points": {"target_females_millions": 50}},
            "reference_points.threshold_females_millions",
        ),
    ],
)
def test_bad_requests_are_refused_by_name(body, field):
    with pytest.raises(InvalidRequest) as refusal:
        assess(**body)
    assert refusal.value.errors[0].field == field


def test_changed_reference_points_lose_the_defaults_date():
    points = ReferencePoints(target_females_millions=215)
    assert (points.females_as_of, points.exploitation_as_of) == (None, 2021)


def test_the_entry_loads_without_scipy():
    code = "import sys, bluecrab.advice.assessment; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


counts = st.none() | st.floats(0, 1e6)
cells = {
    "juveniles_millions": counts,
    "adult_females_millions": counts,
    "female_exploitation": st.none() | st.floats(0, 1),
}


@settings(max_examples=10)
@given(st.lists(st.fixed_dictionaries(cells), min_size=1, max_size=5))
def test_any_further_rows_give_a_finite_forecast(more):
    rows = ROWS[:5] + [row | {"year": 1905 + 2 * index} for index, row in enumerate(more)]
    forecast = assess(rows, skill_years=1).forecast[0]
    assert 0 < forecast.low < forecast.high < math.inf


def test_the_answer_says_when_lean_years_of_juveniles_make_its_forecast_too_high():
    lean, usual = (
        run(ASSESSMENT, {"year": year, "skill_years": 0, "retrospective_years": 0}).answer
        for year in (2025, 2014)
    )
    assert "That forecast is probably too hopeful: the last 5 counts of juveniles" in lean
    assert "too hopeful" not in usual
    assert "where the survey counted 108 million" in lean
    assert lean.endswith("The 2026 survey then counted 81 million.")
    assert "below Chesapeake Bay's threshold of 72.5 million" in usual
