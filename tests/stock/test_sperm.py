"""The Bay's sperm per female, against the individual engine with other crabs and other efforts."""

import numpy as np
import pytest

from api_schemas.biology import Biology
from bluecrab.engine.season import FEMALE, MALE, Harvest, Season
from bluecrab.engine.stock import crab_ids, new_crabs
from bluecrab.engine.year import advance
from bluecrab.inputs.season_dates import USUAL_YEAR, days_between
from bluecrab.stock.fishing import Limit
from bluecrab.stock.grid import WIDTHS_MM
from bluecrab.stock.sperm import SpermTable
from tests.stock.bays import (
    gear,
    rains_life,
    run_year,
    stock_of,
    usual_temperatures,
)

SEASON = ("04-01", "12-15")
GROWTH = {"female_maturity_width_mm": 98}


def juveniles(biology, year):
    widths = np.random.default_rng(year).lognormal(3.1, 0.4, 30_000).clip(WIDTHS_MM[0], 59)
    sex = np.arange(len(widths)) % 2
    return new_crabs(
        crab_ids(year, len(sex)), sex=sex, width_mm=widths, mature=False, biology=biology, key=1
    )


@pytest.mark.parametrize("mate_choice", ["random", "size"])
@pytest.mark.parametrize("times", [0.2, 1, 5])
def test_sperm_is_within_a_tenth_of_the_individual_engines(times, mate_choice):
    """Each gets four years of juveniles. The females that mature in the last are compared."""
    biology, life = Biology(**GROWTH), rains_life(GROWTH)
    is_open = days_between(*SEASON, USUAL_YEAR)
    daily = 1.05 * times / is_open.sum()
    table = SpermTable.of(
        life.constants,
        biology,
        usual_temperatures(),
        [gear(MALE, daily, Limit(min_width_mm=127), dates=SEASON)],
        mate_choice=mate_choice,
        sperm_needed_per_egg=100,
    )

    harvest = Harvest(0, "male", "hard", daily * is_open, min_width_mm=127)
    season = Season(USUAL_YEAR, usual_temperatures(), biology, [harvest], mate_choice=mate_choice)
    crabs, stock = juveniles(biology, 0)[:0], 0
    for year in range(4):
        young = juveniles(biology, year)
        males_or_immature = crabs["alive"] & ((crabs["sex"] == MALE) | ~crabs["mature"])
        crabs = np.concatenate([crabs[males_or_immature], young]).astype(young.dtype)
        advance(crabs, season, year)
        outcome = run_year(
            stock + stock_of(young), life, gear(MALE, daily, Limit(min_width_mm=127), dates=SEASON)
        )
        stock = outcome.survivors
    mothers = crabs[crabs["mature"] & (crabs["sex"] == FEMALE)]
    assert table.of_year(outcome)[0] == pytest.approx(mothers["sperm"].mean(), rel=0.1)
