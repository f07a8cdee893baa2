"""Small Bays with known answers, for the tests of the Bay's arithmetic."""

from dataclasses import replace

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology
from bluecrab.advice.fishery.fishing_plans import USUAL_YEAR, usual_temperatures
from bluecrab.advice.setting.bay_biology import constants_of, held_parameters
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.engine.season import HARD
from bluecrab.inputs.season_dates import days_between
from bluecrab.stock import stock as stocks
from bluecrab.stock.fishing import Fishing, Gear, Limit
from bluecrab.stock.grid import CLASS_RATIO, CLASSES, MATURE_FEMALES, WIDTHS_MM
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import advance

RAINS = {
    "natural_mortality": 0.9,
    "molt_speed": 1,
    "female_maturity_width_mm": 111,
    "large_male_wait": 1,
    "weight_coefficient_g": 0.0034865,
}


def rains_life(biology=None, **parameters):
    """One run with the biology of Rains (2014), no recreational catch, and these parameters."""
    given, bay = BayBiology(**RAINS | (biology or {})), Bay(recreational_share=0)
    held = held_parameters(stored_fit().parameters.take(np.arange(1)), given, bay)
    return Life(held.holding(parameters), constants_of(given, bay))


def gear(sex, daily_rate, *limits, dates=("01-01", "12-31"), shell=HARD, places=(1, 1)):
    is_open = days_between(*dates, USUAL_YEAR)
    return Gear(
        fleet=0,
        sex=sex,
        shell=shell,
        is_open=is_open,
        limits=(limits or (Limit(),),),
        limits_on=np.zeros(365, dtype=int),
        effort=np.outer(places, is_open) * daily_rate,
        is_pots=False,
    )


def run_year(stock, life, *gears, temperature_c=None, **fishing):
    plain = Fishing(
        year=USUAL_YEAR,
        fleets=1,
        gears=gears or [gear(0, 0)],
        sanctuary_is_closed=np.zeros(365, dtype=bool),
        sanctuary_share=np.full(365, np.nan),
    )
    schedule = Schedule.of(replace(plain, **fishing), life.constants)
    water = usual_temperatures() if temperature_c is None else np.full(365, float(temperature_c))
    return advance(stock, life=life, schedule=schedule, temperature_c=water)


def mature_females(place, width_class=60):
    stock = stocks.empty(1)
    stock[0, place, MATURE_FEMALES, 0, width_class] = 1
    return stock


def stock_of(crabs):
    """Individual crabs that have just molted, shared between the two nearest classes."""
    stock = stocks.empty(1)
    position = np.clip(
        np.log(crabs["width_mm"] / WIDTHS_MM[0]) / np.log(CLASS_RATIO), 0, CLASSES - 2
    )
    lower, upper_share = position.astype(int), position % 1
    np.add.at(stock[0, 0, :, 0], (crabs["sex"], lower), 1 - upper_share)
    np.add.at(stock[0, 0, :, 0], (crabs["sex"], lower + 1), upper_share)
    return stock
