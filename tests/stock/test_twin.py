"""The compiled year against its plain twin, with every process at work at once."""

import functools
from dataclasses import replace

import numpy as np
import pytest

from bluecrab.engine.season import FEMALE, MALE, PEELER, SOFT
from bluecrab.inputs.season_dates import days_between
from bluecrab.stock import crabs as stocks
from bluecrab.stock import twin
from bluecrab.stock.fishing import ExtraDeaths, Limit
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import advance
from tests.stock.bays import (
    distinct_life,
    fishing_of,
    gear,
    no_crabs,
)

# One place; two, as in the Chesapeake; and three, of which the first is for spawning.
LAYOUTS = {
    1: {
        "spawning_place": 0,
        "settlement": [1],
        "fishing": [[1.9, 0.53]],
        "recruits_settle": True,
        "measured_fleets": (0, 1),
    },
    2: {},
    3: {
        "spawning_place": 0,
        "spawning_season": ("10-20", "03-05"),
        "settlement": [0, 0.64, 0.36],
        "fishing": [[1.9, 0.53], [1.3, 0.97], [0.7, 1.6]],
        "recruits_settle": True,
        "measured_fleets": (1,),
    },
}


def life_in(places, **changes):
    return distinct_life(places=places, **LAYOUTS[places], **changes)


def busy_year(year, places):
    """Pots of each kind, rings, a ban, a dredge, limits that change, a sanctuary and two losses."""

    def between(first, last):
        return days_between(first, last, year)

    def pots(sex, effort, *allowed, by_place=(1, 1, 0.8), fleet=0, **more):
        daily = effort / 365 * (1 + 0.6 * between("06-11", "08-20"))
        more |= {"places": by_place[:places], "fleet": fleet, "retention": fleet}
        more.setdefault("ring_mm", np.zeros(len(daily)))
        return gear(sex, daily, *allowed, year=year, is_pots=True, **more)

    males = pots(
        MALE,
        1.1,
        dates=("04-01", "12-15"),
        by_place=(0.9, 1.2, 0.4),
        limits=((Limit(min_width_mm=127),), (Limit(min_width_mm=133), Limit(False, 90))),
        limits_on=between("07-15", "12-31").astype(int),
        ring_mm=np.where(between("06-03", "12-31"), 61.0, 55.0),
        kept_share=np.where(between("09-12", "10-31"), 0.7, 1.08),
    )
    return fishing_of(
        males,
        pots(
            FEMALE,
            1.4,
            Limit(True, 0, 165),
            dates=("03-17", "11-20"),
            by_place=(0.7, 1.3, 1.1),
            is_sponge_banned=between("02-01", "07-22") | between("11-04", "11-30"),
            ring_mm=np.where(between("06-03", "12-31"), 61.0, 0),
        ),
        pots(MALE, 0.9, Limit(min_width_mm=120), dates=("05-20", "09-05"), fishers="recreational"),
        pots(FEMALE, 0.3, Limit(False, 100), by_place=(0, 1, 2), fleet=1),
        pots(MALE, 0.4, Limit(None, 121, 150), fleet=1, fishers="commercial"),
        pots(MALE, 0.8, Limit(min_width_mm=83), shell=PEELER, dates=("05-01", "10-31")),
        pots(FEMALE, 1.5, Limit(min_width_mm=76), shell=PEELER, by_place=(1.1, 0.6, 0)),
        pots(MALE, 0.5, Limit(min_width_mm=89), shell=SOFT, by_place=(1, 0, 1)),
        pots(FEMALE, 0.6, Limit(min_width_mm=95), shell=SOFT, fleet=1),
        gear(
            FEMALE,
            0.002,
            Limit(True),
            dates=("12-01", "02-29"),
            places=(0.2, 1, 0)[:places],
            fleet=2,
            year=year,
        ),
        year=year,
        fleets=3,
        sanctuary_is_closed=between("05-16", "09-15") | between("11-01", "12-10"),
        sanctuary_share=np.where(between("08-03", "08-28"), 0.73, np.nan),
        sanctuary_was_closed=between("05-16", "08-31"),
        displaced=0.6 * between("04-20", "12-31"),
        losses=[
            ExtraDeaths(
                places=(0,),
                sexes=(MALE, FEMALE),
                limit=Limit(min_width_mm=70),
                daily_rate=0.003 * between("01-10", "02-20"),
            ),
            ExtraDeaths(
                places=tuple(range(places)),
                sexes=(FEMALE,),
                limit=Limit(max_width_mm=140),
                daily_rate=0.001 * between("09-07", "10-19"),
            ),
        ],
    )


def water(days, mean_c=15.5):
    day = np.arange(days)
    return mean_c - 12 * np.cos(2 * np.pi * (day - 25) / 365) + 1.5 * np.sin(day)


@functools.cache
def january_in(places):
    """Two years' survivors and new recruits, so that there are crabs of every kind."""
    life, stock = life_in(places), no_crabs(places)
    year = {"life": life, "schedule": Schedule.of(busy_year(2023, places), life.constants)}
    for recruits in (310, 470):
        settling = stocks.recruit(stock, life, recruits)
        stock = advance(stock, **year, temperature_c=water(365), settling=settling).survivors
    return stock, stocks.recruit(stock, life, 390)


def assert_alike(outcome, plain, rel):
    schedule = outcome.schedule

    def by_spell(daily):
        return np.add.reduceat(daily, schedule.first_days)

    def assert_close_in_all(found, expected):
        assert np.abs(found - expected).sum() < 3 * rel * expected.sum()

    survivors = outcome.survivors[0]
    assert survivors.sum(axis=3) == pytest.approx(plain.survivors.sum(axis=3), rel=rel)
    assert_close_in_all(survivors, plain.survivors)
    assert outcome.crabs[0] == pytest.approx(by_spell(plain.crabs).sum(axis=2), rel=rel)
    assert outcome.pounds[0] == pytest.approx(by_spell(plain.pounds), rel=rel)
    assert outcome.recreational.sum() == pytest.approx(plain.recreational, rel=rel)
    assert outcome.release_deaths[0] == pytest.approx(plain.release_deaths, rel=rel)
    assert outcome.natural_deaths[0] == pytest.approx(plain.natural_deaths, rel=rel)
    assert outcome.eggs_by_spell[0] == pytest.approx(by_spell(plain.eggs), rel=rel)
    assert outcome.fishing_mortality[0] == pytest.approx(plain.fishing_mortality, rel=5e-3)
    assert_close_in_all(outcome.alive_by_width[0], plain.alive[schedule.first_days])
    for number, widths in enumerate(by_spell(plain.crabs).swapaxes(0, 1)):
        own = np.flatnonzero(schedule.owner[schedule.of_gears] == number)
        assert outcome.landed(own)[0] == pytest.approx(widths.sum(axis=1), rel=rel)
        pounds = by_spell(plain.pounds)[:, number]
        assert outcome.landed(own, in_pounds=True)[0] == pytest.approx(pounds, rel=rel)
        if widths.any():
            assert_close_in_all(outcome.landed_by_width(own)[0].sum(axis=1), widths)


# The compiled year cuts off the far tails of growth, so the two are closest where nothing molts.
@pytest.mark.parametrize(("mean_c", "rel"), [(15.5, 2e-3), (-5, 1e-9)])
@pytest.mark.parametrize(
    ("year", "places"),
    [(2023, 1), *(pytest.param(x, 2, marks=pytest.mark.slow) for x in (2023, 2024)), (2024, 3)],
)
def test_the_compiled_year_agrees_with_the_twin(year, places, mean_c, rel):
    life, fishing, (january, settling) = (
        life_in(places),
        busy_year(year, places),
        january_in(places),
    )
    temperature_c, schedule = water(fishing.days, mean_c), Schedule.of(fishing, life.constants)
    outcome = advance(
        january,
        life=life,
        schedule=schedule,
        temperature_c=temperature_c,
        settling=settling,
        by_width=True,
    )
    by_month = None if settling is None else settling[0]
    assert_alike(outcome, twin.advance(january[0], life, fishing, temperature_c, by_month), rel)


@pytest.mark.parametrize("more_in_last_place", [1, 1.6])
@pytest.mark.parametrize("places", [2, 3])
def test_small_crabs_that_nothing_removes_agree_with_the_twin(places, more_in_last_place):
    """They are worked out only once, unless the places hold them in other shares than settled."""
    life = distinct_life(places=places, **LAYOUTS[places] | {"measured_fleets": ()})
    fishing, january = replace(busy_year(2023, places), losses=[]), no_crabs(places)
    year = {"life": life, "schedule": Schedule.of(fishing, life.constants)}
    settling = stocks.recruit(january, life, 310)
    january = advance(january, **year, temperature_c=water(365), settling=settling).survivors
    settling = stocks.recruit(january, life, 470)
    january[:, -1, ..., 12:] *= more_in_last_place
    outcome = advance(january, **year, temperature_c=water(365), settling=settling, by_width=True)
    by_month = None if settling is None else settling[0]
    assert_alike(outcome, twin.advance(january[0], life, fishing, water(365), by_month), 2e-3)


def test_multipliers_act_as_if_the_fishing_and_the_biology_had_been_changed():
    life, fishing, (january, _) = (
        life_in(2, mortality_width_power=0),
        busy_year(2023, 2),
        january_in(2),
    )
    effort = np.linspace(0.4, 1.8, len(fishing.gears))
    outcome = advance(
        january,
        life=life,
        schedule=Schedule.of(fishing, life.constants),
        temperature_c=water(365),
        effort=effort,
        mortality=1.35,
        loss_occurs=np.array([[0.0, 1.0]]),
        by_width=True,
    )
    gears = [
        replace(each, effort=each.effort * times)
        for each, times in zip(fishing.gears, effort, strict=True)
    ]
    changed = replace(fishing, gears=gears, losses=fishing.losses[1:])
    rates = ("juvenile_mortality", "female_mortality", "male_mortality")
    frailer = life_in(
        2,
        mortality_width_power=0,
        **{name: 1.35 * getattr(life.parameters, name)[0] for name in rates},
    )
    assert_alike(outcome, twin.advance(january[0], frailer, changed, water(365)), 2e-3)
