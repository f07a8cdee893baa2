"""The closed loop, under procedures of fixed rules, constant exploitation and a control rule."""

import itertools

import numpy as np
import pytest

from api_schemas.advice.management import Procedure
from api_schemas.advice.reference_points import ReferencePoints
from bluecrab import execution
from bluecrab.advice.management import MANAGEMENT, sizing
from bluecrab.advice.management.procedures import KnownPast, advise
from bluecrab.advice.outlook import SEASON_OUTLOOK
from tests.advice.management.runs import (
    CALM,
    CONTROL,
    EXACT,
    SEEN_EXACTLY,
    SMALL,
    TODAY,
    UNFISHED,
    constant,
    mean,
    refitted,
    row,
    run,
)
from tests.support.bay import find, one, refusal, survey, tables


@pytest.fixture(scope="module")
def result():
    procedures = [TODAY, TODAY | {"name": "again"}, UNFISHED, CONTROL]
    procedures += [constant(0.1), constant(0.25), constant(0.4, **EXACT)]
    procedures.append(TODAY | {"name": "shorter", "changes": [{"close_early_days": 45}]})
    return run(*procedures, years=8, replicates=20, single_runs=20)


def test_by_default_it_compares_no_fishing_todays_rules_and_the_control_rule():
    result = execution.run(MANAGEMENT, SMALL)
    names = [row.procedure for row in find(result.tradeoffs, period="all")]
    assert names == ["no fishing", "today's rules", "control rule"]
    assert execution.run(MANAGEMENT, result.provenance.request) == result


def test_equal_procedures_give_equal_results(result):
    differences = find(result.differences, procedure="again")
    assert {(row.mean, row.standard_error) for row in differences} == {(0, 0)}


def test_heavier_fishing_leaves_fewer_females(result):
    names = ("none", "0.1", "0.25", "0.4")
    females = [mean(result, "adult_females_millions", procedure=name) for name in names]
    assert females == sorted(females, reverse=True)


def test_a_shorter_season_at_the_same_rates_leaves_more_and_pairing_shows_it(result):
    names = {"procedure": "shorter", "period": "all", "metric": "adult_females_millions"}
    paired = one(result.differences, **names)
    assert paired.low > 0
    assert paired.standard_error < one(result.performance, **names).standard_error / 2


def test_a_constant_exploitation_is_achieved_within_its_error(result):
    for rate in (0.1, 0.25):
        achieved = row(result, "female_exploitation", procedure=str(rate))
        assert abs(achieved.mean - rate) < 3 * achieved.standard_error < 0.15 * rate
    exact = one(result.projections, procedure="0.4", quantity="female_exploitation", year=2029)
    assert exact.p50 == pytest.approx(0.4, rel=0.03)


def test_no_fishing_lands_nothing_and_settles_at_a_finite_stock():
    result = run(UNFISHED, years=40, replicates=1, recruitment_level="long-term", **CALM)
    assert mean(result, "catch_millions") == mean(result, "female_exploitation") == 0
    assert mean(result, "catch_variability") is None
    females = [row.adult_females_millions for row in result.runs]
    assert np.mean(females[-15:]) == pytest.approx(np.mean(females[10:25]), rel=0.01)
    assert 200 < females[-1] < 500


def test_with_no_natural_mortality_every_crab_that_goes_is_caught():
    years = run(TODAY, replicates=1, biology={"natural_mortality": 0}).runs
    assert len(years) == SMALL["years"] + 1
    for year, following in itertools.pairwise(years):
        gone = year.crabs_millions + following.recruits_millions - following.crabs_millions
        caught = year.catch_millions + year.recreational_catch_millions
        assert gone == pytest.approx(caught + year.release_deaths_millions, rel=1e-3)
        assert year.natural_deaths_millions < 1e-3 * caught < year.recreational_catch_millions


def test_with_no_fishing_natural_mortality_takes_its_share_every_year():
    years = run(UNFISHED, replicates=1, biology={"natural_mortality": 0.7}, **CALM).runs
    died = [year.natural_deaths_millions / year.crabs_millions for year in years[:-1]]
    assert died == pytest.approx([1 - np.exp(-0.7)] * SMALL["years"], rel=1e-3)


def test_the_first_winter_agrees_with_the_outlook():
    forecast = execution.run(SEASON_OUTLOOK, {"seed": 1, "options": []}).outlook[0]
    result = run(TODAY, years=1, replicates=600, seed=2)
    counted = one(result.projections, quantity="counted_females_millions", year=2027)
    assert counted.p50 == pytest.approx(forecast.adult_females_millions, rel=0.05)
    assert mean(result, "probability_below_threshold") == pytest.approx(
        forecast.probability_below_threshold, abs=0.04
    )


def test_intervals_on_probabilities_stay_within_zero_and_one():
    result = run(TODAY, constant(0.5), replicates=3)
    for table, least in ((result.performance, 0), (result.differences, -1)):
        shares = [row for row in table if row.metric.startswith("probability")]
        assert all(least <= row.low <= row.mean <= row.high <= 1 for row in shares)
        assert any(0 < abs(row.mean) < 1 for row in shares)


def test_the_answer_names_the_safest_and_the_richest_at_an_acceptable_risk():
    procedures = constant(0.02), constant(0.1), constant(0.7)
    result = run(*procedures, years=10, replicates=40, acceptable_risk=0.2)
    assert "The safest procedure is “0.02”" in result.answer
    assert "most catch within the limit is from “0.1”" in result.answer


def test_the_timing_of_the_catch_and_the_sanctuary_count_for_recruits():
    def closed(name, first, last):
        change = {"sex": "female", "closed_from": first, "closed_to": last}
        return TODAY | {"name": name, "changes": [change]}

    opened = TODAY | {"name": "no sanctuary", "changes": [{"sanctuary_share": 0}]}
    procedures = (
        TODAY,
        closed("spring", "03-01", "05-15"),
        closed("autumn", "09-16", "12-31"),
        opened,
    )
    today, spring, autumn, no_sanctuary = find(run(*procedures).runs, year=2027, replicate=1)
    assert no_sanctuary.recruits_millions < today.recruits_millions < spring.recruits_millions
    assert autumn.recruits_millions == pytest.approx(today.recruits_millions)


def test_a_procedure_can_hold_a_quota_a_bushel_limit_and_a_winter_fishery():
    dredge = {
        "name": "d",
        "place": "Virginia",
        "opens": "12-01",
        "closes": "02-28",
        "quota_lb": 2e6,
    }
    result = run(
        TODAY,
        TODAY | {"name": "quota", "changes": [{"quota_lb": 15e6}]},
        TODAY | {"name": "limits", "changes": [{"bushel_limit_multiplier": 0.5}]},
        TODAY | {"name": "dredge", "changes": [{"effort_multiplier": 0}], "fisheries": [dredge]},
        replicates=1,
        **CALM,
    )
    today, quota, limits, winter = (
        [row.catch_million_lb for row in find(result.runs, procedure=name)[:-1]]
        for name in ("today", "quota", "limits", "dredge")
    )
    assert quota == pytest.approx([15] * 4, rel=0.01)
    assert 0.68 < limits[0] / today[0] < 0.9
    assert winter[0] < 1
    assert winter[1:] == pytest.approx([2] * 3, rel=0.1)


def test_replicates_differ_but_share_their_survey_errors_across_procedures(result):
    def errors(procedure):
        rows = find(result.runs, procedure=procedure, year=2030)
        return [row.counted_females_millions / row.adult_females_millions for row in rows]

    assert errors("none") == pytest.approx(errors("control"))
    assert len(set(errors("none"))) == 20


def test_a_procedure_is_beaten_by_one_with_more_catch_and_no_more_risk():
    result = run(constant(0.02), constant(0.05), constant(0.6, **EXACT), **CALM | SEEN_EXACTLY)
    assert [row.is_unbeaten for row in find(result.tradeoffs, period="all")] == [False, True, True]


def test_the_tables_do_not_depend_on_how_the_work_is_split(monkeypatch):
    request = {"replicates": 3, "years": 2, "operating_models": ["base", "warming"]}
    whole = run(TODAY, CONTROL, **request)
    monkeypatch.setattr(sizing, "_YEARS_A_PIECE", 1)
    monkeypatch.setattr(sizing, "_MOST_AT_ONCE", 2)
    assert run(TODAY, CONTROL, **request) == whole


def test_a_replicate_does_not_depend_on_how_many_there_are():
    few, more = (run(TODAY, replicates=count, single_runs=1) for count in (1, 3))
    assert few.runs == more.runs


def test_a_longer_run_begins_as_a_shorter_one_does_and_sees_no_later_rows():
    short = refitted(CONTROL, year=2015, years=2, replicates=1)
    assert short.runs[:2] == refitted(CONTROL, year=2015, replicates=1).runs[:2]
    assert tables(short) == tables(refitted(CONTROL, survey=survey(2015), years=2, replicates=1))


@pytest.mark.parametrize("procedure", [TODAY, CONTROL])
def test_a_tiny_implementation_error_is_next_to_none(procedure):
    none, tiny = (run(procedure | {"implementation_error": error}) for error in (0, 1e-9))
    assert mean(tiny, "catch_million_lb") == pytest.approx(mean(none, "catch_million_lb"), rel=1e-6)


@pytest.mark.parametrize(
    ("fields", "counted", "last_catch", "expected"),
    [
        ({}, 250, 0, 112),
        ({}, 72.5, 0, 0),
        ({}, (72.5 + 196) / 2, 0, 56),
        ({"min_rate": 0.1}, 10, 0, 40),
        ({"data_lag_years": 1}, 10, 0, 56),
        ({"max_catch_change": 0.2}, 250, 50, 60),
        ({"max_catch_change": 0.1}, 100, 80, 72),
        ({"max_catch_change": 0.1}, 32, 80, 0),
        ({"max_catch_change": 0.1, "closure_comes_first": False}, 32, 80, 72),
        ({"kind": "constant-exploitation", "rate": 0.3}, 10, 0, 120),
    ],
)
def test_a_procedure_sets_the_catch_from_records_alone(fields, counted, last_catch, expected):
    """The committee's females are 200 million in the first winter, and then 400 million."""
    counts = np.array([[[0, 50, 200], [(400 - counted) * 0.8, 50, counted]]])
    records = KnownPast(2020, counts, np.zeros((1, 1, 2)), np.array([last_catch]), 1.25)
    advice = advise(Procedure(**CONTROL | fields), ReferencePoints(), records)
    assert advice.female_catch_millions == pytest.approx([expected])


def test_a_limit_on_change_holds_for_the_catch_allowed_in_every_year():
    steady = constant(0.25, max_catch_change=0.1, implementation_error=0)
    runs = run(steady, years=15, replicates=10, single_runs=10).runs
    allowed = np.array([row.female_catch_allowed_millions for row in runs], float).reshape(10, 16)
    changes = allowed[:, 1:-1] / allowed[:, :-2] - 1
    assert (changes.min(), changes.max()) == pytest.approx((-0.1, 0.1))


def test_a_closure_comes_before_a_limit_on_change():
    lean = {"operating_models": ["low recruitment"], "years": 10}
    result = run(CONTROL | {"max_catch_change": 0.1}, replicates=30, single_runs=30, **lean)
    low = [row for row in result.runs if row.counted_females_millions < 72.5 and row.year < 2036]
    assert {row.female_catch_millions for row in low} == {0}


def test_the_catch_follows_the_survey_and_not_the_stock():
    result = run(constant(0.2, implementation_error=0, data_lag_years=1), replicates=1)
    for seen, season in itertools.pairwise(result.runs[:-1]):
        implied = seen.counted_females_millions + 0.5 * seen.counted_juveniles_millions / 0.4
        assert season.female_catch_asked_millions == pytest.approx(0.2 * implied)


def test_a_limit_on_effort_is_spared_the_surveys_errors():
    result = run(constant(0.2, implementation_error=0, limits="effort"), replicates=1)
    exploitation = [row.female_exploitation for row in result.runs[:-1]]
    assert exploitation == pytest.approx([0.2] * 4, rel=0.01)


def test_a_failed_survey_falls_back_on_the_last_and_is_counted():
    result = run(CONTROL | {"implementation_error": 0}, survey_failure_probability=1)
    assert len({row.female_catch_asked_millions for row in result.runs} - {None}) == 1
    assert mean(result, "probability_fallback") == 0.75
    assert any("6 of 8" in warning for warning in result.warnings)


def test_a_catch_that_cannot_be_taken_is_cut_and_counted():
    result = run(constant(1, **EXACT), bay={"max_fishing_mortality": 3})
    assert mean(result, "probability_catch_shortfall") == 1
    assert 0.3 < mean(result, "female_exploitation") < 0.95
    assert any("could not be taken" in each and "8 of 8" in each for each in result.warnings)


def test_a_shortfall_is_counted_for_a_fishery_and_behind_a_quota_on_males_only():
    fishery = {"name": "d", "place": "Virginia", "opens": "12-01", "closes": "12-31"}
    result = run(
        TODAY | {"fisheries": [fishery | {"quota_lb": 1e9}]},
        constant(1, changes=[{"sex": "male", "quota_lb": 1e6}], **EXACT),
        constant(0.9, changes=[{"sex": "female", "quota_lb": 1e6}], **EXACT),
        years=2,
        bay={"max_fishing_mortality": 3},
    )
    rows = find(result.performance, metric="probability_catch_shortfall", period="all")
    assert [row.mean for row in rows] == [1, 1, 0]


def test_males_are_still_fished_where_the_rules_allow_no_females():
    closed = {"changes": [{"sex": "female", "effort_multiplier": 0}], "implementation_error": 0}
    result = run(TODAY | closed, constant(0.1, **closed))
    assert one(result.differences, metric="catch_million_lb", period="all").mean == 0


def test_an_earlier_winter_that_counts_nothing_is_skipped_with_a_warning():
    rows = survey()["rows"]
    counts = ("juveniles_millions", "adult_females_millions", "adult_males_millions")
    zero, blank = (
        refitted(CONTROL | {"data_lag_years": 1}, survey={"rows": [*rows[:-2], gap, rows[-1]]})
        for gap in (rows[-2] | dict.fromkeys(counts, value) for value in (0, None))
    )
    assert zero.performance == blank.performance
    assert any("counts of 0 in 2025" in each for each in zero.warnings)


def test_a_stock_that_dies_out_is_counted():
    result = run(CONTROL, mean_juveniles_millions=0, years=40)
    assert mean(result, "probability_died_out") == 1
    assert any("died out" in each and "2 of 2" in each for each in result.warnings)


def test_a_boom_stays_finite():
    boom = {"recruitment_form": "linearm", "mean_juveniles_millions": 1e5, "years": 30}
    result = run(UNFISHED, replicates=1, **boom)
    assert 1e6 < mean(result, "adult_females_millions", "long") < 1e10
    assert "far beyond" in result.warnings[-1]


@pytest.mark.parametrize("none", [["adult_males"], ["adult_females", "juveniles"]])
def test_one_year_of_one_replicate_runs_without_a_sex(none):
    rows = survey(**{f"{name}_millions": 0 for name in none})
    result = refitted(TODAY, CONTROL, survey=rows, years=1, replicates=1)
    assert {row.standard_error for row in result.performance} == {None}
    assert (mean(result, "female_exploitation", procedure="today") is None) == (len(none) == 2)


@pytest.mark.parametrize(
    ("request_", "field"),
    [
        ({"replicates": 100_000, "years": 100}, "work"),
        ({"procedures": [constant(None)]}, "procedures[0].rate"),
        ({"procedures": [TODAY | {"rate": 0.2}]}, "procedures[0].rate"),
        ({"procedures": [CONTROL | {"min_rate": 0.5}]}, "procedures[0].min_rate"),
        ({"procedures": [TODAY, TODAY]}, "procedures.name"),
        ({"procedures": [TODAY | {"changes": [{"fleet": "x"}]}]}, "procedures[0].changes[0].fleet"),
        ({"procedures": [TODAY | {"baseline": "x"}]}, "procedures[0].baseline"),
        ({"operating_models": ["hot"]}, "operating_models[0]"),
        (
            {"operating_models": [{"name": "a", "biology": {"molt_speed": 0}}]},
            "operating_models[0].biology.molt_speed",
        ),
        (
            {"operating_models": [{"name": "a", "recruitment_years": [2031, 2034]}]},
            "operating_models[0].recruitment_years",
        ),
        ({"recruitment_index": [0, 0]}, "recruitment_index"),
    ],
)
def test_bad_input_is_refused_by_name(request_, field):
    assert refusal(MANAGEMENT, **request_).field == field
