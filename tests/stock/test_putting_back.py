"""Crabs that are caught and put back, against closed forms and a count of every crab."""

from dataclasses import replace

import numpy as np
import pytest

from bluecrab.engine.season import FEMALE, MALE
from bluecrab.inputs.season_dates import days_between
from bluecrab.stock.fishing import Limit, Pot
from bluecrab.stock.grid import MATURE_FEMALES, WIDTHS_MM
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import advance
from tests.stock.bays import (
    NURSERY,
    SPAWNING,
    distinct_life,
    gear,
    mature_females,
    run_year,
)
from tests.stock.test_twin import busy_year, january_in, life_in, water

RATE, DAYS = 0.004, 123
SUMMER = "05-16", "09-15"  # the spawning season
NO_RING = np.zeros(365)


def summer(*gears, place=SPAWNING, **changes):
    """One million wide mature females, which die of nothing else and stay where they are."""
    life = distinct_life(female_mortality=0, migration_start_day=400, **changes)
    return run_year(mature_females(place, 64), life, *gears, temperature_c=0)


def pots(sex=FEMALE, *allowed, dates=SUMMER, **more):
    return gear(sex, RATE, *allowed, dates=dates, **{"ring_mm": NO_RING} | more)


def assert_fates(outcome, landed, killed):
    """`landed` and `killed` are the shares of the crabs caught, by Baranov's equation."""
    dead = -np.expm1(-RATE * DAYS * (landed + killed))
    assert outcome.crabs.sum() == pytest.approx(dead * landed / (landed + killed), rel=1e-5)
    assert outcome.release_deaths[0] == pytest.approx(dead * killed / (landed + killed), rel=1e-5)
    assert outcome.survivors.sum() == pytest.approx(1 - dead, rel=1e-5)


def test_a_ban_puts_back_the_share_that_carries_eggs():
    carrying = 2.6 * 16 / DAYS
    assert_fates(summer(pots(is_sponge_banned=True)), 1 - carrying, 0.44 * carrying)


def test_a_ban_spares_none_away_from_the_spawning_place():
    assert_fates(summer(pots(is_sponge_banned=True), place=NURSERY), 1, 1e-300)


def test_crabs_that_are_too_small_die_at_the_release_mortality():
    assert_fates(summer(pots(FEMALE, Limit(min_width_mm=250))), 0, 0.17)


def test_crabs_over_a_bushel_limit_are_put_back():
    assert_fates(summer(pots(kept_share=0.7)), 0.7, 0.3 * 0.17)


def test_pots_for_males_put_back_the_females():
    assert_fates(summer(pots(MALE)), 0, 0.17)
    assert_fates(summer(pots(MALE), pots(is_open=np.zeros(365, dtype=bool))), 0, 0.17)


def test_no_crab_is_put_back_while_the_pots_are_ashore():
    closed = pots(is_open=np.zeros(365, dtype=bool))
    outcome = summer(closed, replace(closed, sex=MALE))
    assert outcome.survivors[0, SPAWNING, MATURE_FEMALES].sum() == pytest.approx(1)


def test_rings_hold_half_of_the_crabs_where_the_trials_found():
    """Rudershausen and Hightower (2016) for males; females are held from 4 to 7 mm wider."""

    def half_mm(sex, ring_mm):
        held = Pot(sex, 0, ring_mm).held(100, np.array([2.13]))[0]
        return np.interp(0.5, held, WIDTHS_MM)

    assert half_mm(MALE, 58.7) < 127 < half_mm(MALE, 60.3)
    assert 4 < half_mm(FEMALE, 60.3) - half_mm(MALE, 60.3) < 7
    assert half_mm(MALE, 0) == pytest.approx(100, abs=0.2)


@pytest.mark.parametrize("places", [1, 2, 3])
def test_every_crab_is_landed_killed_on_release_dead_naturally_or_alive(places):
    life, (january, settling) = life_in(places), january_in(places)
    schedule = Schedule.of(busy_year(2023, places), life.constants)
    outcome = advance(
        january, life=life, schedule=schedule, temperature_c=water(365), settling=settling
    )
    fates = [
        outcome.crabs.sum(),
        outcome.recreational.sum(),
        outcome.release_deaths[0],
        outcome.natural_deaths[0],
        outcome.survivors.sum(),
    ]
    assert min(fates) > 0.001 * sum(fates)
    came = january.sum() + (0 if settling is None else settling.sum())
    assert sum(fates) == pytest.approx(came, rel=1e-9)


def test_effort_that_a_sanctuary_shuts_out_is_all_fished_on_other_days():
    """With no other deaths, the survivors depend only on the year's total of fishing."""
    life = distinct_life(female_mortality=0, autumn_catch_multiplier=1)
    year_round = gear(FEMALE, 1 / 365, is_pots=True)

    def left(**sanctuary):
        stock = mature_females(SPAWNING)
        return run_year(stock, life, year_round, temperature_c=0, **sanctuary).survivors.sum()

    closed = {"sanctuary_is_closed": days_between(*SUMMER, 2025)}
    assert left(**closed) == pytest.approx(np.exp(-0.97 * (1 - 0.41 * DAYS / 365)))
    assert left(**closed, displaced=1.0) == pytest.approx(np.exp(-0.97))
