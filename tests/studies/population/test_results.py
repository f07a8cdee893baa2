"""Includes faults that users of other simulators have reported."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from api_schemas.biology import Biology
from api_schemas.studies.first_crabs import FirstCrabs
from bluecrab import execution
from bluecrab.studies.population import POPULATION, preparation
from tests.studies.population.runs import SMALL, means, rule, run, table

TWO_FLEETS = [
    rule(fleet="Maryland", min_width_mm=127),
    rule(fleet="Virginia", min_width_mm=100),
    rule("female", "peeler", fleet="Virginia", daily_fishing_mortality=0.05),
]


def fished_days(harvest, **request):
    """Enough crabs, fished hard enough, that some are caught on every open day."""
    scenarios = [{"name": "a", "harvest": harvest}]
    daily = run(males=20_000, females=0, scenarios=scenarios, **request).daily
    return [row.date for row in daily if row.catch_males]


def test_an_empty_request_runs_and_its_provenance_gives_the_same_result():
    first = execution.run(POPULATION, {})
    assert first.provenance.request["start_year"] == 2025
    assert (
        execution.run(POPULATION, first.model_dump(mode="json")["provenance"]["request"]) == first
    )


def test_tables_do_not_depend_on_how_the_work_is_split(monkeypatch):
    request = {"replicates": 7, "scenarios": [{"name": "a"}, {"name": "b", "male_effort": 3}]}
    whole = run(**request)
    monkeypatch.setattr(preparation, "_PIECE_CRAB_YEARS", 6000)
    assert run(**request) == whole


def test_replicates_differ_and_more_of_them_keep_the_first():
    def sperm(replicates):
        rows = run(replicates=replicates, include_replicates=True).replicates
        return [row.value for row in rows if row.metric == "sperm_per_female"]

    assert len(set(sperm(50))) == 50
    assert sperm(50)[:5] == sperm(5)


@pytest.mark.parametrize("mate_choice", ["random", "size", "history"])
def test_scenarios_are_identical_until_their_rules_differ(mate_choice):
    later = [rule(opens="09-01", min_width_mm=100), rule("female", opens="09-01", fleet="other")]
    scenarios = [
        {"name": name, "harvest": [rule(min_width_mm=127), *more], "mate_choice": mate_choice}
        for name, more in [("a", []), ("b", later)]
    ]
    daily = run(males=2500, females=2000, scenarios=scenarios, biology={"molt_speed": 2}).daily
    a, b = table(daily, "a"), table(daily, "b")
    before = a.date < date(2025, 9, 1)
    assert a[before].equals(b[before])
    assert a.catch_males[before.sum()] < b.catch_males[before.sum()]


def test_a_change_that_changes_nothing_makes_no_difference():
    changes = [{"effort_multiplier": 1, "delay_opening_days": 0}]
    result = run(scenarios=[{"name": "a"}, {"name": "b", "changes": changes}])
    assert table(result.daily, "a").equals(table(result.daily, "b"))
    assert {row.mean for row in result.differences} == {0}


def test_a_male_size_limit_leaves_females_alone():
    changes = [{"sex": "male", "shell": "hard", "min_width_mm": 160}]
    result = run(scenarios=[{"name": "a"}, {"name": "b", "changes": changes}])
    difference = {row.metric: row.mean for row in result.differences}
    assert difference["catch_males"] < 0
    assert difference["catch_females"] == difference["matured_females"] == 0


@pytest.mark.parametrize("harvest", [[], [rule(fishing_mortality=0)]])
def test_no_fishing_lands_nothing_and_leaves_everything_defined(harvest):
    metrics = means(run(scenarios=[{"name": "current", "harvest": harvest}]))
    assert metrics["catch_males"] == metrics["catch_females"] == metrics["catch_lb"] == 0
    assert None not in metrics.values()


def test_the_answer_gives_a_change_from_nothing_in_its_own_unit():
    result = run(scenarios=[{"name": "none", "harvest": []}, {"name": "current"}])
    assert f"catch by weight by +{means(result)['catch_lb']:.0f} ± " in result.answer
    assert "survivors by -" in result.answer


def test_the_answer_puts_no_margin_on_a_catch_that_falls_to_nothing():
    result = run(scenarios=[{"name": "current"}, {"name": "none", "harvest": []}])
    assert "catch by weight by -100%, " in result.answer


def test_overwhelming_fishing_takes_no_more_crabs_than_there_are():
    harvest = [rule(sex, opens="01-01", daily_fishing_mortality=100) for sex in ("male", "female")]
    result = run(scenarios=[{"name": "current", "harvest": harvest}])
    assert means(result)["catch_males"] == 300
    assert table(result.daily).males.min() == means(result)["survivors"] == 0


@pytest.mark.parametrize(
    ("request_", "undefined", "zero"),
    [
        ({"males": 0}, ["sperm_per_male", "mates_per_male"], ["sperm_per_female", "males_mated"]),
        ({"females": 0}, ["sperm_per_female", "mature_sex_ratio"], ["matured_females"]),
        ({"males": 0, "females": 0}, ["operational_sex_ratio", "sperm_per_egg"], ["survivors"]),
    ],
)
def test_what_is_undefined_without_one_sex_is_null(request_, undefined, zero):
    metrics = means(run(**request_))
    assert [metrics[name] for name in undefined] == [None] * len(undefined)
    assert [metrics[name] for name in zero] == [0] * len(zero)


def test_one_replicate_of_one_year_has_no_spread():
    result = run(replicates=1, years=1, scenarios=[{"name": "a"}, {"name": "b"}])
    assert {row.standard_error for row in [*result.summary, *result.differences]} == {None}
    assert {row.males_sd for row in result.daily} == {None}
    assert len(result.daily) == 2 * 365


def test_asking_for_more_output_or_more_years_leaves_the_trajectory_alone():
    short, long = run(years=1), run(years=3, include_replicates=True)
    assert long.daily[:365] == short.daily


def test_a_run_across_29_february_has_every_date_once_and_seasons_on_their_dates():
    leap_record = {"daily_c": [15.0] * 366}
    result = run(start_year=2023, years=3, temperature=leap_record)
    assert [row.date for row in result.daily] == list(pd.date_range("2023", "2025-12-31").date)
    fished = fished_days([rule(opens="03-01", closes="03-02")], start_year=2023)
    assert fished == [date(year, 3, day) for year in (2023, 2024) for day in (1, 2)]


def test_a_season_is_open_across_new_year():
    fished = fished_days([rule(opens="12-01", closes="03-31")])
    assert {day.month for day in fished} == {12, 1, 2, 3}
    assert {date(2025, 12, 31), date(2026, 1, 1), date(2026, 3, 31)} <= set(fished)


def test_a_season_closing_on_31_december_fishes_that_day():
    assert fished_days([rule(opens="12-31", closes="12-31")], years=1) == [date(2025, 12, 31)]


def test_every_crab_is_counted_once():
    result = run(scenarios=[{"name": "current", "harvest": TWO_FLEETS}])
    metrics, daily, catch = means(result), table(result.daily), table(result.catch)
    caught = metrics["catch_males"] + metrics["catch_females"]
    assert caught + metrics["natural_deaths"] + metrics["survivors"] == pytest.approx(600)
    assert (daily.catch_males + daily.catch_females).sum() == pytest.approx(caught)
    assert catch.catch_crabs.sum() == pytest.approx(caught)
    assert catch.catch_lb.sum() == pytest.approx(metrics["catch_lb"])
    assert catch.query("fleet == 'Maryland' and sex == 'female'").catch_crabs.sum() == 0
    for widths in (table(result.widths), table(result.width_classes)):
        by_month = widths[widths.sex == "male"].groupby("date").crabs.sum()
        assert by_month.to_list() == pytest.approx(daily.set_index("date").males[by_month.index])


def test_daily_spreads_are_those_of_the_replicates():
    result = run(females=0, replicates=9, include_replicates=True)
    survivors = [row.value for row in result.replicates if row.metric == "survivors"]
    assert result.daily[-1].males_sd == pytest.approx(np.std(survivors, ddof=1))
    assert result.daily[0].males_sd == 0


def test_measured_widths_replace_the_drawn_ones():
    first_crabs = {"male_widths_mm": [150, 30], "female_widths_mm": [41]}
    result = run(first_crabs=first_crabs, biology={"natural_mortality": 0})
    assert [row.mean_width_mm for row in result.widths[:2]] == [90, 41]


def test_warmer_water_matures_more_females():
    warmer = means(run(temperature={"warming_c": 3}))
    assert warmer["matured_females"] > means(run())["matured_females"]


def at_their_bounds(schema):
    fields = {
        name: st.sampled_from([field["minimum"], field["maximum"]])
        for name, field in schema.model_json_schema()["properties"].items()
        if "minimum" in field
    }
    return st.fixed_dictionaries({}, optional=fields)


@given(
    at_their_bounds(Biology),
    at_their_bounds(FirstCrabs),
    st.sampled_from(["random", "size", "history"]),
    st.sampled_from([-15, 0, 15]),
)
def test_parameters_at_their_bounds_conserve_crabs(biology, first_crabs, mate_choice, warming_c):
    result = run(
        biology=biology,
        first_crabs=first_crabs,
        temperature={"warming_c": warming_c},
        scenarios=[{"name": "current", "mate_choice": mate_choice}],
        replicates=1,
    )
    fates = ["catch_males", "catch_females", "natural_deaths", "survivors"]
    assert sum(means(result)[fate] for fate in fates) == SMALL["males"] + SMALL["females"]
