"""The stored fit, run afresh and set beside the record. `make fit` remakes it."""

import csv
import json

import numpy as np
import pytest
from bluecrab.advice.fit.sampler import comparison_of

from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit import history
from bluecrab.advice.fit.comparison import CONSTANTS, LASTING
from bluecrab.advice.setting import bay_start
from bluecrab.advice.setting.fit import STORED_FIT, stored_fit
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import PUBLISHED
from bluecrab.stock.grid import PLACES
from bluecrab.stock.life import Life
from bluecrab.stocks.chesapeake import published

# The means of 2002-2007 and of 2009-2016, from the winter dredge survey's table.
OBSERVED = {
    "juveniles_millions": (177, 269),
    "adult_females_millions": (90, 162),
    "adult_males_millions": (50, 63),
    "female_catch_millions": (106, 82),
    "catch_million_lb": (53, 56),
}


@pytest.fixture(scope="module")
def periods():
    draws = json.loads(STORED_FIT.read_text())["draws"]
    values = {name: np.array([draw[name] for draw in draws]) for name in LASTING}
    fitted = comparison_of(Case("bay-fit", BayFitRequest(seed=1))).periods(values)
    return [{name: each.mean(axis=0) for name, each in one.quantities.items()} for one in fitted]


@pytest.mark.parametrize("quantity", OBSERVED)
def test_each_mean_is_within_15_percent_in_both_periods(periods, quantity):
    assert [each[quantity] for each in periods] == pytest.approx(OBSERVED[quantity], rel=0.15)


def test_at_most_6_percent_of_a_states_pounds_are_in_the_wrong_month(periods):
    misplaced = periods[1]["percent_of_catch"] - published.SINCE_THE_DREDGE.percent_of_catch
    assert np.all(np.abs(misplaced).sum(axis=1) / 2 <= 6)


def test_crabs_are_the_size_of_the_bays(periods):
    for each in periods:
        assert 140 < each["mature_female_width_mm"] < 150
        assert each["landed_male_lb"] == pytest.approx(0.42, rel=0.25)


def test_its_forecasts_have_their_stated_skill():
    fit = stored_fit()
    response = bay_start.usual_response(Life(fit.parameters, CONSTANTS), fit.effort_by_month)
    points = list(history.history(bay_start.record_of(PUBLISHED), response, fit.errors, 0.9))
    skill = {each.quantity: each for each in history.skill_scores(points)}
    females, males = skill["adult_females_millions"], skill["adult_males_millions"]
    pounds = skill["catch_million_lb"]
    assert (females.first_year, females.forecasts, males.forecasts, pounds.forecasts) == (
        2006,
        21,
        21,
        14,
    )
    assert females.log_error <= 0.35
    assert males.log_error <= 0.37
    assert pounds.log_error <= 0.18
    assert females.covered >= 17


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
                PLACES.index(row["fleet"]),
                int(row["month"]) - 1,
            )
            cells[at] = float(row[name] or ("nan" if name == "effort" else 0))
        means = np.nanmean(cells, axis=0)
        percent = 100 * means / means.sum(axis=1, keepdims=True)
        assert percent == pytest.approx(np.array(typed), abs=0.01)
    yearly = rows("noaa_by_state_1990_2019.csv")
    maryland = sum(float(row["landings_lb"]) for row in yearly if row["state"] == "Maryland")
    share = maryland / sum(float(row["landings_lb"]) for row in yearly)
    assert share == pytest.approx(period.maryland_share, abs=0.001)
