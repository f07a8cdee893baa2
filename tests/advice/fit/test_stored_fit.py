"""The stored fit's draws, run afresh and set beside the published record."""

import csv

import numpy as np
import pytest

from bluecrab.advice.fit import history
from bluecrab.advice.fit.problem import to_scale
from bluecrab.advice.fit.unknowns import LEVEL
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.stocks.chesapeake import published
from tests.support.bay import one
from tests.support.stocks import problem_for


@pytest.fixture(scope="module")
def problem():
    return problem_for({})


@pytest.fixture(scope="module")
def points(problem):
    fit = stored_fit()
    yearly = dict(fit.yearly)
    yearly[LEVEL] = (
        yearly[LEVEL] + fit.values["recruitment_slope"][:, None] * problem.usual_log_eggs
    )
    lasting = [to_scale(each, fit.values[name]) for name, each in problem.free.items()]
    return np.column_stack([*lasting, *(yearly[name] for name in problem.design.yearly)])


@pytest.fixture(scope="module")
def fitted(problem, points):
    return problem.fitted(*problem.unpack(points[:40]))


def test_it_was_fitted_to_todays_published_record(problem):
    assert stored_fit().rows == problem.rows


def test_each_series_mean_is_within_15_percent(problem, fitted):
    ratios = {}
    for amount, values in zip(problem.figures.amounts, fitted.amounts.T, strict=True):
        ratios.setdefault(amount.series, []).append([values.mean(), amount.observed])
    assert len(ratios) > 10
    for series, pairs in ratios.items():
        ours, theirs = np.mean(pairs, axis=0)
        assert ours == pytest.approx(theirs, rel=0.15), series
        if series.measure == "mature_female_width_mm":
            assert 140 < ours < 150


def test_at_most_6_percent_of_a_states_pounds_are_in_the_wrong_month(problem, fitted):
    misplaced = {}
    for pattern, shares in zip(
        problem.figures.patterns, problem.pattern_shares(fitted), strict=True
    ):
        key = pattern.series.place, pattern.rows[0].year < 2008
        misplaced.setdefault(key, []).append(shares.mean(axis=0) - pattern.shares)
    assert len(misplaced) == 4
    assert max(np.abs(np.mean(each, axis=0)).sum() / 2 for each in misplaced.values()) <= 0.06


def test_its_forecasts_beat_last_years_figure(problem, points):
    errors = np.array([np.median(stored_fit().values[name]) for name in problem.error_names])
    scores = list(history.skill_scores(list(history.history(problem, points.mean(0), errors, 0.9))))
    for quantity, most in {
        "adult_females_millions": 0.36,
        "adult_males_millions": 0.38,
        "catch_million_lb": 0.19,
    }.items():
        score = one(scores, quantity=quantity, first_year=2006)
        assert score.log_error < min(most, score.last_value_log_error)
        assert score.covered >= 0.8 * score.forecasts


def test_the_dredge_and_the_greater_effort_on_females_end_with_2007(problem):
    point = problem.first_point()  # a steady stock, at the priors' medians
    years = {past.year: past for past, _ in problem.replay.run(*problem.unpack(point[None]))}
    for year, is_earlier in ((2006, True), (2007, True), (2008, False), (2009, False)):
        past = years[year]
        maryland = past.effort[0, past.rules.fleets.index("Maryland"), :, 5]
        assert maryland[FEMALE] / maryland[MALE] == pytest.approx(1.5 if is_earlier else 1)
        assert ("dredge" in past.rules.fleets) == is_earlier


@pytest.mark.parametrize("period", [published.WITH_THE_DREDGE, published.SINCE_THE_DREDGE])
def test_the_published_figures_are_those_of_the_agencies_files(shared_data, period):
    def rows(name):
        with (shared_data / "landings" / name).open() as file:
            every = csv.DictReader(file)
            return [r for r in every if period.first_year <= int(r["year"]) <= period.last_year]

    for name, typed in (("pounds", period.percent_of_catch), ("effort", period.percent_of_effort)):
        # A month with no row had no fishing, and nor had one whose few pounds were withheld.
        cells = np.zeros((period.last_year - period.first_year + 1, 2, 12))
        for row in rows("mainstem_monthly_2002_2016.csv"):
            at = (
                int(row["year"]) - period.first_year,
                ["Maryland", "Virginia"].index(row["fleet"]),
                int(row["month"]) - 1,
            )
            cells[at] = float(row[name] or ("nan" if name == "effort" else 0))
        means = np.nanmean(cells, axis=0)
        percent = 100 * means / means.sum(axis=1, keepdims=True)
        assert percent == pytest.approx(np.array(typed), abs=0.01)
    yearly = rows("noaa_by_state_1990_2019.csv")
    maryland = sum(float(row["landings_lb"]) for row in yearly if row["state"] == "Maryland")
    share = maryland / sum(float(row["landings_lb"]) for row in yearly)
    assert share == pytest.approx(period.share_of_pounds[0], abs=0.001)
