"""A year of the Bay, against the individual engine and against closed forms."""

import math

import numpy as np
import pytest
from bluecrab.advice.setting.bay_start import usual_schedule

from api_schemas.biology import Biology
from api_schemas.studies.first_crabs import FirstCrabs
from bluecrab.advice.fishery.fishing_plans import USUAL_YEAR, usual_temperatures
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.engine import year as engine
from bluecrab.engine.season import FEMALE, MALE, PEELER, SOFT, Harvest, Season
from bluecrab.engine.stock import FirstStock
from bluecrab.engine.tally import MG_PER_LB
from bluecrab.inputs.season_dates import days_between
from bluecrab.stock import stock as stocks
from bluecrab.stock.fishing import ExtraDeaths, Limit, selectivity
from bluecrab.stock.grid import (
    EDGES_MM,
    MALES,
    MARYLAND,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    VIRGINIA,
    WIDTHS_MM,
)
from bluecrab.stock.life import Life
from bluecrab.stock.settled import settle
from bluecrab.stock.year import advance
from tests.stock.bays import gear, mature_females, rains_life, run_year, stock_of

COLD = 4
NO_DEATHS = {"natural_mortality": 0}


def test_two_years_agree_with_400_000_individual_crabs():
    biology = Biology(convention="text", soft_mortality_multiplier=1)
    rules = {
        MALE: (("04-01", "12-15"), Limit(min_width_mm=127)),
        FEMALE: (("04-01", "10-23"), Limit(mature=True)),
    }
    gears, harvests = [], []
    for sex, (dates, limit) in rules.items():
        is_open = days_between(*dates, USUAL_YEAR)
        gears.append(gear(sex, 1.05 / is_open.sum(), limit, dates=dates))
        name, rate = ("male", "female")[sex], 1.05 * is_open / is_open.sum()
        harvests += [Harvest(0, name, shell, rate, *limit) for shell in ("hard", "soft")]
    crabs = FirstStock(222_000, 178_000, FirstCrabs(), biology)(np.uint64(1))
    stock, life = stock_of(crabs), rains_life()
    for _ in range(2):
        tally = engine.advance(
            crabs, Season(USUAL_YEAR, usual_temperatures(), biology, harvests), 1
        )
        outcome = run_year(stock, life, *gears)
        stock, by_sex = outcome.stock, outcome.schedule.by_sex
        survivors = stock[0, :, MALES].sum(), stock[0, :, MALES + 1 :].sum()
        assert survivors == pytest.approx(tally.alive[-1], rel=0.05)
        assert by_sex(outcome.crabs)[0] == pytest.approx(tally.catch.sum(axis=(0, 1)), rel=0.05)
        pounds = tally.catch_mg.sum(axis=(0, 1)) / MG_PER_LB
        assert by_sex(outcome.pounds)[0] == pytest.approx(pounds, rel=0.05)
    mothers = crabs[crabs["alive"] & crabs["mature"] & (crabs["sex"] == FEMALE)]
    assert stocks.mature_female_width_mm(stock) == pytest.approx(
        mothers["width_mm"].mean(), rel=0.01
    )


@pytest.mark.parametrize("fishing", [0, 0.4, 20])
def test_mature_females_follow_baranovs_equation(fishing):
    outcome = run_year(mature_females(VIRGINIA), rains_life(), gear(FEMALE, fishing / 365))
    total = fishing + 0.9
    assert outcome.stock.sum() == pytest.approx(math.exp(-total))
    assert outcome.crabs.sum() == pytest.approx(fishing / total * -math.expm1(-total))


@pytest.mark.parametrize(
    "growth",
    [
        {},
        {"male_growth_per_molt": 1, "male_growth_sd": 0.3},
        {"female_growth_sd": 0, "molt_speed": 10},
    ],
)
def test_no_crab_is_lost_in_growing_or_moving(growth):
    life = rains_life(NO_DEATHS | growth)
    stock = stocks.add_juveniles(stocks.empty(1), life, 100)
    for _ in range(3):
        outcome = run_year(
            stock,
            life,
            gear(MALE, 0.003),
            gear(FEMALE, 0.1, shell=PEELER),
            gear(FEMALE, 0.1, shell=SOFT),
        )
        assert outcome.stock.sum() + outcome.crabs.sum() == pytest.approx(stock.sum(), rel=1e-9)
        assert outcome.stock.min() >= 0
        stock = outcome.stock


def test_a_limit_takes_its_share_of_the_class_that_it_cuts():
    middle = math.sqrt(EDGES_MM[60] * EDGES_MM[61])
    for limit in (Limit(min_width_mm=middle), Limit(max_width_mm=middle)):
        outcome = run_year(
            mature_females(VIRGINIA), rains_life(NO_DEATHS), gear(FEMALE, 1 / 365, limit)
        )
        assert outcome.stock.sum() == pytest.approx(math.exp(-0.5))


def test_limits_that_overlap_allow_a_crab_once():
    both = selectivity((Limit(min_width_mm=100), Limit(None, 90, 130)), MALES, 107)
    assert both == pytest.approx(selectivity((Limit(min_width_mm=90),), MALES, 107))


def test_peelers_are_judged_before_a_molt_and_soft_crabs_after():
    life, stock = rains_life(NO_DEATHS | {"male_terminal_width_mm": 105}), stocks.empty(1)
    stock[0, 0, MALES, 0, np.searchsorted(WIDTHS_MM, 97)] = 1  # about 100 mm, and then about 124
    for shell, taken in ((PEELER, 0), (SOFT, 1 - math.exp(-0.3))):
        outcome = run_year(
            stock, life, gear(MALE, 0.3, Limit(min_width_mm=107), shell=shell), temperature_c=25
        )
        assert outcome.crabs.sum() == pytest.approx(taken, abs=0.015)


def test_females_leave_in_autumn_stop_in_the_cold_and_arrive_in_spring():
    life = rains_life(NO_DEATHS, migration_start_day=300, migration_days=30)
    winter = run_year(mature_females(MARYLAND), life).stock
    assert winter[0, MARYLAND, MATURE_FEMALES].sum() < 1e-4
    assert 0.3 < winter[0, MARYLAND, MIGRATING_FEMALES].sum() < 0.6
    frozen = run_year(winter, life, temperature_c=COLD).stock
    assert frozen[0, VIRGINIA].sum() == pytest.approx(winter[0, VIRGINIA].sum())
    assert run_year(winter, life).stock[0, VIRGINIA].sum() > 0.99


@pytest.mark.parametrize(("days", "killed"), [(60, 0.3), (1, 0.9)])
def test_a_loss_kills_its_share_of_only_its_own_crabs(days, killed):
    rate = (np.arange(365) < days) * -math.log1p(-killed) / days
    loss = ExtraDeaths(places=(VIRGINIA,), sexes=(FEMALE,), limit=Limit(), daily_rate=rate)
    for place, left in ((VIRGINIA, 1 - killed), (MARYLAND, 1)):
        outcome = run_year(mature_females(place), rains_life(NO_DEATHS), losses=[loss])
        assert outcome.stock.sum() == pytest.approx(left, abs=5e-4)


@pytest.fixture(scope="module")
def fitted():
    life = Life(stored_fit().parameters.take(np.arange(3)), rains_life().constants)
    return life, usual_schedule(life, stored_fit().effort_by_month), usual_temperatures()


def test_a_run_does_not_depend_on_the_others_or_on_where_the_year_is_cut(fitted):
    life, schedule, temperature_c = fitted
    january = settle(*fitted).january
    year = {"schedule": schedule, "temperature_c": temperature_c}
    together, last = advance(january, life=life, **year), np.array([2])
    assert np.array_equal(
        advance(january[last], life=life.take(last), **year).stock, together.stock[last]
    )
    spring = advance(january, life=life, spells=slice(8), **year).stock
    assert advance(spring, life=life, spells=slice(8, None), **year).stock == pytest.approx(
        together.stock
    )
    females = advance(january, life=life, females_only=True, **year).stock
    assert np.array_equal(females[:, :, MALES + 1 :], together.stock[:, :, MALES + 1 :])


def test_the_settled_bay_is_where_many_years_lead(fitted):
    life, schedule, temperature_c = fitted
    stock = stocks.empty(3)
    for _ in range(25):
        january = stocks.add_juveniles(stock, life, 1.0)
        stock = advance(january, life=life, schedule=schedule, temperature_c=temperature_c).stock
    assert stocks.census(settle(*fitted).january) == pytest.approx(
        stocks.census(january), rel=0.005
    )


def test_a_year_in_single_precision_is_right_to_one_part_in_10_000():
    fit = stored_fit()
    life = Life(fit.parameters.take(np.arange(10)), rains_life().constants)
    year = {"life": life, "schedule": usual_schedule(life, fit.effort_by_month)}
    january = settle(**year, temperature_c=usual_temperatures()).january
    double, single = (
        advance(each, **year, temperature_c=usual_temperatures())
        for each in (january, stocks.in_single_precision(january))
    )
    assert single.stock.dtype == np.float32
    assert stocks.census(single.stock)[:, 1:] == pytest.approx(
        stocks.census(double.stock)[:, 1:], rel=1e-4
    )
    assert single.pounds.sum(axis=1) == pytest.approx(double.pounds.sum(axis=1), rel=1e-4)
    assert single.eggs == pytest.approx(double.eggs, rel=1e-4)
