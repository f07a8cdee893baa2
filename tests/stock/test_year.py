"""A stock's year, against the individual engine and against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from api_schemas.biology import Biology
from api_schemas.studies.first_crabs import FirstCrabs
from bluecrab.engine import year as engine
from bluecrab.engine.season import FEMALE, MALE, PEELER, SOFT, Harvest, Season
from bluecrab.engine.stock import FirstStock
from bluecrab.engine.tally import MG_PER_LB
from bluecrab.inputs.season_dates import USUAL_YEAR, days_between
from bluecrab.stock import crabs as stocks
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.fishing import ExtraDeaths, Limit, legal_widths, selectivity
from bluecrab.stock.grid import (
    EDGES_MM,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    WIDTHS_MM,
)
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.settled import settle
from tests.stock.bays import (
    NURSERY,
    SPAWNING,
    gear,
    mature_females,
    no_crabs,
    rains_life,
    run_year,
    stock_of,
    usual_temperatures,
)
from tests.stock.test_twin import busy_year, life_in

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
        stock, by_sex = outcome.survivors, outcome.schedule.by_sex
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
    outcome = run_year(mature_females(SPAWNING), rains_life(), gear(FEMALE, fishing / 365))
    total = fishing + 0.9
    assert outcome.survivors.sum() == pytest.approx(math.exp(-total))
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
    stock = no_crabs()
    stocks.recruit(stock, life, 100)
    for _ in range(3):
        outcome = run_year(
            stock,
            life,
            gear(MALE, 0.003),
            gear(FEMALE, 0.1, shell=PEELER),
            gear(FEMALE, 0.1, shell=SOFT),
        )
        assert outcome.survivors.sum() + outcome.crabs.sum() == pytest.approx(stock.sum(), rel=1e-9)
        assert outcome.survivors.min() >= 0
        stock = outcome.survivors


def test_a_limit_takes_its_share_of_the_class_that_it_cuts():
    middle = math.sqrt(EDGES_MM[60] * EDGES_MM[61])
    for limit in (Limit(min_width_mm=middle), Limit(max_width_mm=middle)):
        outcome = run_year(
            mature_females(SPAWNING), rains_life(NO_DEATHS), gear(FEMALE, 1 / 365, limit)
        )
        assert outcome.survivors.sum() == pytest.approx(math.exp(-0.5))


def test_limits_that_overlap_allow_a_crab_once():
    both = selectivity(legal_widths((Limit(min_width_mm=100), Limit(None, 90, 130)), MALES, 107))
    assert both == pytest.approx(selectivity(((90, math.inf),)))


def test_peelers_are_judged_before_a_molt_and_soft_crabs_after():
    life, stock = rains_life(NO_DEATHS | {"male_terminal_width_mm": 105}), no_crabs()
    stock[0, 0, MALES, 0, np.searchsorted(WIDTHS_MM, 97)] = 1  # about 100 mm, and then about 124
    for shell, taken in ((PEELER, 0), (SOFT, 1 - math.exp(-0.3))):
        outcome = run_year(
            stock, life, gear(MALE, 0.3, Limit(min_width_mm=107), shell=shell), temperature_c=25
        )
        assert outcome.crabs.sum() == pytest.approx(taken, abs=0.015)


def test_females_leave_in_autumn_stop_in_the_cold_and_arrive_in_spring():
    life = rains_life(NO_DEATHS, migration_start_day=300, migration_days=30)
    winter = run_year(mature_females(NURSERY), life).survivors
    assert winter[0, NURSERY, MATURE_FEMALES].sum() < 1e-4
    assert 0.3 < winter[0, NURSERY, MIGRATING_FEMALES].sum() < 0.6
    frozen = run_year(winter, life, temperature_c=COLD).survivors
    assert frozen[0, SPAWNING].sum() == pytest.approx(winter[0, SPAWNING].sum())
    assert run_year(winter, life).survivors[0, SPAWNING].sum() > 0.99


@pytest.mark.parametrize(("days", "killed"), [(60, 0.3), (1, 0.9)])
def test_a_loss_kills_its_share_of_only_its_own_crabs(days, killed):
    rate = (np.arange(365) < days) * -math.log1p(-killed) / days
    loss = ExtraDeaths(places=(SPAWNING,), sexes=(FEMALE,), limit=Limit(), daily_rate=rate)
    for place, left in ((SPAWNING, 1 - killed), (NURSERY, 1)):
        outcome = run_year(mature_females(place), rains_life(NO_DEATHS), losses=[loss])
        assert outcome.survivors.sum() == pytest.approx(left, abs=5e-4)


@pytest.fixture(scope="module", params=[1, 2, 3])
def year(request):
    """Three runs that differ, each settled under a million recruits a year."""
    places = request.param
    life = life_in(places).take(np.zeros(3, int))
    differing = {
        "molt_speed": np.array([0.9, 1.1, 1.3]),
        "retention_ratio": np.array([[0.9, 1.1], [1, 1], [0.8, 0.95]]),
    }
    life = replace(life, parameters=replace(life.parameters, **differing))
    schedule = Schedule.of(busy_year(USUAL_YEAR, places), life.constants)
    empty = YearAhead(stocks.empty(life), life, schedule, usual_temperatures())
    settling = stocks.recruit(stocks.empty(life), life, 1.0)
    return replace(empty, crabs=settle(empty, 1.0).january, settling=settling)


def test_a_run_does_not_depend_on_the_others_or_on_where_the_year_is_cut(year):
    together, last = year.run(1.0).survivors, np.array([2])
    assert np.array_equal(year.take(last).run(1.0).survivors, together[last])
    spring = replace(year, crabs=year.run(1.0, spells=slice(8)).survivors)
    assert spring.run(1.0, spells=slice(8, None)).survivors == pytest.approx(together)
    females = year.run(1.0, females_only=True).survivors
    assert np.array_equal(females[:, :, MALES + 1 :], together[:, :, MALES + 1 :])


def test_a_settled_stock_is_where_many_years_lead(year):
    stock, constants = stocks.empty(year.life), year.life.constants
    for _ in range(25):
        january = stock
        stocks.recruit(january, year.life, 1.0)
        outcome = replace(year, crabs=january).run(1.0)
        stock = outcome.survivors
    settled = settle(year, 1.0)
    assert stocks.census(settled.january, constants) == pytest.approx(
        stocks.census(january, constants), rel=0.01
    )
    assert settled.outcome.eggs == pytest.approx(outcome.eggs, rel=0.02)
    assert settled.outcome.pounds.sum((1, 2)) == pytest.approx(outcome.pounds.sum((1, 2)), rel=0.01)


def test_a_year_in_single_precision_is_right_to_one_part_in_10_000(year):
    double = year.run(1.0)
    single = replace(year, crabs=stocks.in_single_precision(year.crabs)).run(1.0)
    assert single.survivors.dtype == np.float32
    found, expected = (stocks.census(x.survivors, year.life.constants) for x in (single, double))
    assert found[:, 1:] == pytest.approx(expected[:, 1:], rel=1e-4)
    assert single.pounds.sum(axis=1) == pytest.approx(double.pounds.sum(axis=1), rel=1e-4)
    assert single.eggs == pytest.approx(double.eggs, rel=1e-4)
