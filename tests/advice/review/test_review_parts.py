"""The parts of a review that need no fit to be made."""

import copy

import numpy as np
import pytest

from bluecrab import execution
from bluecrab.advice.fit.observations import MEASURES, Observation, Series
from bluecrab.advice.review import FIT_REVIEW, bridge
from bluecrab.advice.review.hindcast import scaled_error
from bluecrab.advice.review.plan import WHOLE, Plan, Refit
from bluecrab.advice.review.records import is_fact, last_years, made_of, peeled, record_of
from bluecrab.advice.review.residuals import Residuals
from bluecrab.advice.review.result import _retrospective
from bluecrab.advice.review.sources import names_of
from bluecrab.advice.setting.fit import Fit, stored_fit
from bluecrab.execution.limits import Limits
from bluecrab.readers.fit import SavedFit, read_fit
from tests.support.stocks import stored_result

YEARS = np.arange(2001, 2021)


def test_the_scaled_error_is_in_logs():
    observed, forecast, last = np.array([[10, 40], [20, 40], [40, 10]], dtype=float)
    assert scaled_error(observed, forecast, last) == pytest.approx(0.25)
    assert scaled_error(observed, forecast, observed) is None


def test_a_step_is_found_with_its_year_and_size():
    logs = np.log(3) * ((YEARS >= 2011) - 0.5)
    row = Residuals("a", YEARS, logs / 0.3, np.full(20, 0.3), np.eye(20)).tested()
    assert (row.step_year, row.step) == (2011, pytest.approx(3))
    assert max(row.step_p_value, row.trend_p_value, row.runs_p_value) < 0.001


def test_sound_residuals_fail_by_chance_alone_even_where_the_fit_takes_up_most_of_a_trend():
    slopes = np.column_stack([np.ones(20), (YEARS - YEARS.mean()) / 10])
    left = np.eye(20) - slopes @ np.linalg.solve(slopes.T @ slopes + np.diag([0, 1]), slopes.T)
    drawn = np.random.default_rng(1).multivariate_normal(np.zeros(20), left, 1000)
    rows = [Residuals("a", YEARS, each, np.ones(20), left).tested() for each in drawn]
    assert 0.035 < np.mean([row.trend_p_value < 0.05 for row in rows]) < 0.065
    assert np.mean([row.step_p_value < 0.05 for row in rows]) < 0.05
    assert np.mean([row.runs_p_value < 0.05 for row in rows]) < 0.065


def test_series_that_share_a_source_have_their_own_names():
    kinds = [
        ("pots", "catch_lb", 1),
        ("pots", "effort", 1),
        ("net", "index", 5),
        ("net", "index", 9),
    ]
    rows = [Observation(Series(name, what), 2020, month, 1, 1) for name, what, month in kinds]
    assert names_of(rows) == [
        "pots (pounds)",
        "pots (effort)",
        "net, from May",
        "net, from September",
    ]


def test_a_peel_ends_with_a_winter_survey_and_spreads_its_facts_over_its_own_years():
    whole = record_of(stored_fit())
    assert made_of(whole.design.stock, whole.rows, whole.climate).rows == whole.rows
    peel = peeled(whole, 5)
    last = [x for x in peel.rows if x.year == peel.years[-1] and x.series.measure in MEASURES]
    assert peel.years[-1] == whole.years[-1] - 5 == max(row.year for row in peel.rows)
    assert sorted(row.winter_count for row in last) == [0, 1, 2]
    assert {row.year for row in peel.rows if is_fact(row)} == set(peel.years[2:])


def test_peels_begin_at_the_records_end_though_its_winter_survey_stopped_long_before():
    whole = record_of(stored_fit())
    rows = [row for row in whole.rows if row.winter_count is None or row.year <= 2005]
    whole = made_of(whole.design.stock, [x for x in rows if x.year <= 2018], whole.climate)
    assert last_years(whole) == (2018, 2018, 2018)
    assert last_years(peeled(whole, 1))[2] == 2016


def test_mohns_rho_counts_a_year_once_though_a_gap_in_the_catches_makes_peels_end_alike():
    whole = record_of(stored_fit())
    peels = {number: peeled(whole, number) for number in (3, 4, 5, 6)}
    assert [last_years(each)[2] for each in peels.values()] == [2020, 2020, 2020, 2019]
    settled = {WHOLE: {"paths": np.ones((1, 3, len(whole.years)))}} | {
        Refit("peel", x): {"paths": np.full((1, 3, len(each.years)), 1 + x / 10)}
        for x, each in peels.items()
    }
    settled[Refit("draws")] = {"paths": np.ones((3, 3, len(whole.years)))}
    plan = Plan(stored_fit(), None, whole, [peels.get(x) for x in range(1, 7)], [], [], None)
    rhos = {x.quantity: x.mohns_rho for x in _retrospective(plan, settled, 0.9)}
    assert rhos["fishing_mortality"] == pytest.approx((0.5 + 0.6) / 2)
    assert rhos["mature_females_millions"] == pytest.approx(0.45)


def test_peels_that_are_left_out_are_as_many_as_the_record_can_spare():
    result = stored_result(slice(2))
    rows = [row for row in result["carried"]["rows"] if row[7] < 1998]
    result["carried"] = result["carried"] | {"rows": rows}
    fit = read_fit(SavedFit.model_validate(result).model_dump_json().encode())
    body = {"fit": {"dataset": fit.id}}
    plan = execution.prepare(FIT_REVIEW, body, find_dataset={fit.id: fit}.get, limits=Limits())
    assert plan.case.request.peels == 2


def changes(edit):
    """The steps to the stored fit, from an edited copy of it."""
    earlier = copy.deepcopy(stored_result(slice(2)))
    edit(earlier)
    return bridge.steps(Fit.of("earlier", SavedFit.model_validate(earlier)), stored_fit())


def test_the_bridge_takes_the_data_first_and_then_each_setting():
    def edit(fit):
        rows = fit["carried"]["rows"] = [x for x in fit["carried"]["rows"] if x[7] < 2026]
        next(row for row in rows if row[1] == "count_millions")[10] *= 2
        fit["stock"] |= {"name": "The Bay", "recreational_share": 0.5}
        fit["stock"]["priors"]["large_male_wait"] = {"median": 7}

    steps = changes(edit)
    beginnings = [
        "The earlier fit",
        "Revised 1 row of 1990 (winter survey)",
        "Added 3 rows of 2026 (winter survey)",
        "Changed stock.recreational_share from 0.5 to",
        "Changed priors.large_male_wait from median 7 to",
        "Changed name, on which no fit depends",
    ]
    assert [x.change[: len(y)] for x, y in zip(steps, beginnings, strict=True)] == beginnings
    assert [step.record.years[-1] for step in steps[1:4]] == [2025, 2026, 2026]
    stocks = [step.record.design.stock for step in steps[2:4]]
    assert stocks[0].recreational_share == 0.5 != stocks[1].recreational_share
    assert stocks[1].priors.large_male_wait.median == 7
    assert steps[4].record is None


def test_a_change_that_cannot_stand_alone_joins_the_next():
    def edit(fit):
        """It had no fishing of females in the years whose catches are new."""
        fit["carried"]["rows"] = [row for row in fit["carried"]["rows"] if row[7] > 1995]
        only_males = [x for x in fit["stock"]["baseline"]["rules"] if x["sex"] == "male"]
        early = {"until_year": 1995, "rules": only_males}
        fit["stock"]["earlier_rules"].insert(0, early)

    _, step = changes(edit)
    assert step.change.startswith("Added")
    assert step.change.endswith("; Changed stock.earlier_rules")
