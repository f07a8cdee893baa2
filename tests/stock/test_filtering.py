"""The filter, against the Bay that it tabulates and against records with a known truth."""

import numpy as np
import pytest

from bluecrab.advice.fishery.fishing_plans import usual_temperatures
from bluecrab.advice.fit.comparison import Regime
from bluecrab.advice.setting.bay_start import usual_schedule
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.stock import filtering
from bluecrab.stock import stock as stocks
from bluecrab.stock.filtering import RecordYear
from bluecrab.stock.life import Life
from bluecrab.stock.response import CRABS, POUNDS, SURVIVORS, Response
from bluecrab.stock.year import advance
from tests.stock.bays import rains_life
from verification.bay.simulated import simulated_years

FIRST = np.arange(1)


@pytest.fixture(scope="module")
def bay():
    life = Life(stored_fit().parameters.take(FIRST), rains_life().constants)
    schedule = usual_schedule(life, stored_fit().effort_by_month)
    return life, schedule, Response.of(life, schedule, usual_temperatures())


@pytest.mark.parametrize(("effort", "mortality"), [(0.1, 1), (0.7, 0.8), (1.8, 1.3), (5, 1)])
def test_the_table_gives_what_the_bay_does(bay, effort, mortality):
    life, schedule, response = bay
    counts, seen = np.array([[300.0, 40, 90]]), life.parameters.survey_catchability
    juveniles, males, females = (counts / seen).T
    january = stocks.add_juveniles(
        stocks.with_adults(response.make_up, males, females), life, juveniles
    )
    outcome = advance(
        january,
        life=life,
        schedule=schedule,
        temperature_c=usual_temperatures(),
        effort=effort,
        mortality=mortality,
    )
    logs, _ = response.at(
        np.log(counts), np.full((1, 2), np.log(effort)), np.array([mortality - 1])
    )
    expected = {
        SURVIVORS: (stocks.census(outcome.stock) * seen)[:, 1:],
        CRABS: schedule.by_sex(outcome.crabs),
        POUNDS: schedule.by_sex(outcome.pounds),
    }
    for what, values in expected.items():
        assert np.exp(logs[:, what]) == pytest.approx(values, rel=0.04)


def test_the_tables_slopes_are_those_of_its_values(bay):
    response, point = bay[2], np.log([300, 40, 90, 0.8, 1.4, 1.1])

    def at(x):
        return response.at(x[None, :3], x[None, 3:5], x[5:])

    logs, slopes = at(point)
    for sex in range(2):
        for slope, entry in enumerate((0, 1 + sex, 3 + sex, 5)):
            moved = at(point + 1e-6 * np.eye(6)[entry])[0]
            assert (moved - logs)[0, :, sex] / 1e-6 == pytest.approx(
                slopes[0, :, sex, slope], abs=1e-4
            )


def test_on_a_simulated_record_it_beats_the_counts_and_knows_its_own_error(bay):
    life, schedule, response = bay
    errors = stored_fit().errors.take(FIRST)
    years = simulated_years(
        {2009: Regime(life, schedule)}, errors, range(2009, 2309), np.random.default_rng(1)
    )
    filtered = list(filtering.follow([each.record for each in years], response, errors))[10:]
    truth = np.log([each.exact for each in years[10:]])
    estimates = np.array([each.january.mean[0, :3] for each in filtered])
    sds = np.array([np.diag(each.january.covariance[0])[:3] ** 0.5 for each in filtered])
    counted = np.log([each.record.counts for each in filtered])
    assert np.all((estimates - truth).std(axis=0) < 0.8 * (counted - truth).std(axis=0))
    assert (np.abs(estimates - truth) < 1.645 * sds).mean(axis=0) == pytest.approx(
        [0.9] * 3, abs=0.08
    )


def test_a_season_with_no_catch_is_not_one_with_an_unknown_catch(bay):
    errors, counts = stored_fit().errors.take(FIRST), (250, 60, 150)

    def next_females(catch):
        record = [RecordYear(2020, counts, catch, catch), RecordYear(2021, (None,) * 3)]
        return list(filtering.follow(record, bay[2], errors))[-1].january.mean[0, 2]

    assert next_females(0) > next_females(None) + 0.15


def test_effort_on_females_falls_by_34_percent_in_2008_and_in_no_other_year(bay):
    record = [RecordYear(year, (None,) * 3) for year in range(2006, 2011)]
    filtered = filtering.follow(record, bay[2], stored_fit().errors.take(FIRST))
    males, females = np.exp([each.january.mean[0, filtering.EFFORTS] for each in filtered]).T
    assert females == pytest.approx([1 / 0.66, 1 / 0.66, 1, 1, 1])
    assert males == pytest.approx([1] * 5)
