"""The compiled year against its plain twin, with every process at work at once."""

from dataclasses import replace

import numpy as np
import pytest

from bluecrab.engine.season import FEMALE, MALE, PEELER, SOFT
from bluecrab.inputs.season_dates import days_between
from bluecrab.stock import stock as stocks
from bluecrab.stock import twin
from bluecrab.stock.fishing import ExtraDeaths, Limit
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import advance
from tests.stock.bays import distinct_life, fishing_of, gear


def busy_year(year):
    """Pots for each sex and shell, a dredge, limits that change, a sanctuary and two losses."""

    def between(first, last):
        return days_between(first, last, year)

    def pots(sex, effort, *allowed, **more):
        busier = 1 + 0.6 * between("06-11", "08-20")
        return gear(sex, effort / 365 * busier, *allowed, year=year, is_pots=True, **more)

    males = pots(
        MALE,
        1.1,
        dates=("04-01", "12-15"),
        places=(0.9, 1.2),
        limits=((Limit(min_width_mm=127),), (Limit(min_width_mm=133), Limit(False, 90))),
        limits_on=between("07-15", "12-31").astype(int),
    )
    return fishing_of(
        males,
        pots(FEMALE, 1.4, Limit(True, 0, 165), dates=("03-17", "11-20"), places=(0.7, 1.3)),
        pots(FEMALE, 0.3, Limit(False, 100), places=(0, 1), fleet=1),
        pots(MALE, 0.8, Limit(min_width_mm=83), shell=PEELER, dates=("05-01", "10-31")),
        pots(FEMALE, 1.5, Limit(min_width_mm=76), shell=PEELER, places=(1.1, 0.6)),
        pots(MALE, 0.5, Limit(min_width_mm=89), shell=SOFT, places=(1, 0)),
        pots(FEMALE, 0.6, Limit(min_width_mm=95), shell=SOFT, fleet=1),
        gear(FEMALE, 0.002, Limit(True), dates=("12-01", "02-29"), places=(0.2, 1), year=year),
        year=year,
        fleets=2,
        sanctuary_is_closed=between("05-16", "09-15") | between("11-01", "12-10"),
        sanctuary_share=np.where(between("08-03", "08-28"), 0.73, np.nan),
        losses=[
            ExtraDeaths(
                places=(0,),
                sexes=(MALE, FEMALE),
                limit=Limit(min_width_mm=70),
                daily_rate=0.003 * between("01-10", "02-20"),
            ),
            ExtraDeaths(
                places=(0, 1),
                sexes=(FEMALE,),
                limit=Limit(max_width_mm=140),
                daily_rate=0.001 * between("09-07", "10-19"),
            ),
        ],
    )


def water(days, mean_c=15.5):
    day = np.arange(days)
    return mean_c - 12 * np.cos(2 * np.pi * (day - 25) / 365) + 1.5 * np.sin(day)


@pytest.fixture(scope="module")
def january():
    """Two years' survivors and new juveniles, so that there are crabs of every kind."""
    life, stock = distinct_life(), stocks.empty(1)
    schedule = Schedule.of(busy_year(2023), life.constants)
    for juveniles in (310, 470):
        stocks.add_juveniles(stock, life, juveniles)
        stock = advance(stock, life=life, schedule=schedule, temperature_c=water(365)).stock
    return stocks.add_juveniles(stock, life, 390)


def assert_alike(outcome, plain, rel):
    def by_spell(daily):
        return np.add.reduceat(daily, outcome.schedule.first_days)

    survivors = outcome.stock[0]
    assert survivors.sum(axis=3) == pytest.approx(plain.survivors.sum(axis=3), rel=rel)
    assert np.abs(survivors - plain.survivors).sum() < 3 * rel * survivors.sum()
    assert outcome.crabs[0] == pytest.approx(by_spell(plain.crabs), rel=rel)
    assert outcome.pounds[0] == pytest.approx(by_spell(plain.pounds), rel=rel)
    assert outcome.eggs_by_spell[0] == pytest.approx(by_spell(plain.eggs), rel=rel)


# The compiled year cuts off the far tails of growth, so the two are closest where nothing molts.
@pytest.mark.parametrize(("mean_c", "rel"), [(15.5, 2e-3), (-5, 1e-9)])
@pytest.mark.parametrize("year", [2023, 2024])
def test_the_compiled_year_agrees_with_the_twin(january, year, mean_c, rel):
    life, fishing = distinct_life(), busy_year(year)
    temperature_c, schedule = water(fishing.days, mean_c), Schedule.of(fishing, life.constants)
    outcome = advance(january, life=life, schedule=schedule, temperature_c=temperature_c)
    assert_alike(outcome, twin.advance(january[0], life, fishing, temperature_c), rel)


def test_multipliers_act_as_if_the_fishing_and_the_biology_had_been_changed(january):
    life, fishing = distinct_life(), busy_year(2023)
    effort = np.linspace(0.4, 1.8, len(fishing.gears))
    outcome = advance(
        january,
        life=life,
        schedule=Schedule.of(fishing, life.constants),
        temperature_c=water(365),
        effort=effort,
        mortality=1.35,
        loss_occurs=np.array([[0.0, 1.0]]),
    )
    gears = [
        replace(each, effort=each.effort * times)
        for each, times in zip(fishing.gears, effort, strict=True)
    ]
    changed = replace(fishing, gears=gears, losses=fishing.losses[1:])
    rates = ("juvenile_mortality", "female_mortality", "male_mortality")
    frailer = distinct_life(**{name: 1.35 * getattr(life.parameters, name)[0] for name in rates})
    assert_alike(outcome, twin.advance(january[0], frailer, changed, water(365)), 2e-3)
