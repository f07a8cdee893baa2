"""Small stocks with known answers, for the tests of a stock's arithmetic."""

from dataclasses import replace

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology, BayRequest
from api_schemas.biology import Biology
from bluecrab.advice.fit.biology import constants_of, held_parameters
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.engine.season import HARD
from bluecrab.inputs.season_dates import USUAL_YEAR, days_between
from bluecrab.stock.fishing import Fishing, Gear, Limit
from bluecrab.stock.grid import CLASS_RATIO, CLASSES, GROUPS, MATURE_FEMALES, STAGES, WIDTHS_MM
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Constants, Parameters
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import advance

NURSERY, SPAWNING = range(2)  # the places, unless a test has its own

RAINS = {
    "natural_mortality": 0.9,
    "molt_speed": 1,
    "female_maturity_width_mm": 111,
    "large_male_wait": 1,
    "weight_coefficient_g": 0.0034865,
}

# No two of these values are equal and none is 0 or 1, so none can be dropped or mistaken unseen.
PARAMETERS = {
    "molt_speed": 1.13,
    "female_maturity_width_mm": 101.5,
    "large_male_wait": 1.7,
    "male_weight_lb": 0.37,
    "female_weight_lb": 0.29,
    "juvenile_mortality": 0.61,
    "female_mortality": 0.79,
    "male_mortality": 1.07,
    "mortality_width_power": 0.38,
    "juvenile_catchability": 0.33,
    "female_catchability": 0.83,
    "male_catchability": 0.47,
    "recruitment_slope": 0.21,
    "recruits_by_month": [0.03, 0.02, 0.04, 0.06, 0.01, 0.07, 0.09, 0.19, 0.31, 0.27, 0.13, 0.05],
    "settlement": [0.64, 0.36],
    "sanctuary_share": 0.41,
    "migration_start_day": 281.25,
    "migration_days": 23.0,
    "fishing": [[1.9, 0.53], [1.3, 0.97]],
    "peeler_fishing": 0.071,
    "migrating_catch_multiplier": 4.3,
    "autumn_catch_multiplier": 2.3,
    "retention_ratio": [0.94, 1.06],
    "retention_sd": [0.045, 0.08],
    "release_mortality": 0.17,
    "sponge_release_mortality": 0.44,
    "sponge_days": 16.0,
    "ring_width_ratio": 2.07,
}
BIOLOGY = {
    "growth_threshold_c": 9.4,
    "min_intermolt_degree_days": 88.0,
    "min_intermolt_factor": 1.016,  # the least wait is the longer one from about 120 mm
    "mean_intermolt_degree_days": 159.0,
    "mean_intermolt_factor": 1.011,
    "male_growth_per_molt": 0.235,
    "male_growth_sd": 0.052,
    "female_growth_per_molt": 0.26,
    "female_growth_sd": 0.044,
    "female_last_growth_per_molt": 0.34,
    "female_last_growth_sd": 0.058,
    "male_terminal_width_mm": 173.0,
    "male_maturity_width_mm": 109.0,
    "female_maturity_steepness": 26.0,
    "eggs_intercept": -310_000.0,
    "eggs_per_mm": 35_000.0,
}
CONSTANTS = {
    "weight_exponents": (2.8, 2.1),
    "juvenile_female_share": 0.56,
    "juvenile_width_log_mean": 3.1,
    "juvenile_width_log_sd": 0.43,
    "recreational_share": 0.11,
    "max_fishing_mortality": 5.9,
    "broods_per_season": 2.6,
    "mesh_width_mm": 93.0,
    "male_winter_survival": 0.91,
}
LAYOUT = {
    "places": 2,
    "spawning_place": SPAWNING,
    "spawning_season": ("05-16", "09-15"),
    "recruits_settle": False,
    "has_winter_counts": True,
    "females_per_juvenile": 1.25,
    "measured_fleets": (),
}


def distinct_life(**changes):
    """One run with the values above, but for these."""
    parameters, biology, constants = (
        {name: changes.pop(name, value) for name, value in each.items()}
        for each in (PARAMETERS, BIOLOGY, CONSTANTS | LAYOUT)
    )
    assert not changes
    return Life(
        Parameters(**{name: np.array([value], dtype=float) for name, value in parameters.items()}),
        Constants(biology=Biology(**biology), **constants),
    )


def rains_life(biology=None, **parameters):
    """One run with the biology of Rains (2014), no recreational catch, and these parameters."""
    given, bay = BayBiology(**RAINS | (biology or {})), Bay(recreational_share=0)
    held = held_parameters(fitted_life(1).parameters, BayRequest(biology=given, bay=bay))
    held = held.holding({"mortality_width_power": 0} | parameters)
    return Life(held, constants_of(stored_fit().design, given, bay))


def fitted_life(draws):
    """The first draws of the stored fit."""
    fit = stored_fit()
    parameters = fit.design.parameters(fit.values, fit.climate.usual_c).take(np.arange(draws))
    return Life(parameters, constants_of(fit.design, BayBiology(), Bay()))


def usual_temperatures():
    return stored_fit().climate.usual_in(USUAL_YEAR)


def gear(
    sex, daily_rate, *allowed, dates=("01-01", "12-31"), places=(1, 1), year=USUAL_YEAR, **more
):
    """For pots, `daily_rate` is the day's share of a usual season's effort."""
    is_open = days_between(*dates, year)
    plain = Gear(
        fleet=0,
        sex=sex,
        shell=HARD,
        is_open=is_open,
        limits=(allowed or (Limit(),),),
        limits_on=np.zeros(len(is_open), dtype=int),
        effort=np.outer(places, np.ones(len(is_open))) * daily_rate,
        is_pots=False,
    )
    return replace(plain, **more)


def fishing_of(*gears, **more):
    plain = Fishing(
        year=USUAL_YEAR,
        fleets=1,
        gears=gears or [gear(0, 0)],
        sanctuary_is_closed=np.zeros(365, dtype=bool),
        sanctuary_share=np.full(365, np.nan),
    )
    return replace(plain, **more)


def run_year(stock, life, *gears, temperature_c=None, settling=None, **fishing):
    schedule = Schedule.of(fishing_of(*gears, **fishing), life.constants)
    water = usual_temperatures() if temperature_c is None else np.full(365, float(temperature_c))
    return advance(stock, life=life, schedule=schedule, temperature_c=water, settling=settling)


def no_crabs(places=2):
    return np.zeros((1, places, GROUPS, STAGES, CLASSES))


def mature_females(place, width_class=60):
    stock = no_crabs()
    stock[0, place, MATURE_FEMALES, 0, width_class] = 1
    return stock


def stock_of(crabs):
    """Individual crabs that have just molted, shared between the two nearest classes."""
    stock = no_crabs()
    position = np.clip(
        np.log(crabs["width_mm"] / WIDTHS_MM[0]) / np.log(CLASS_RATIO), 0, CLASSES - 2
    )
    lower, upper_share = position.astype(int), position % 1
    np.add.at(stock[0, 0, :, 0], (crabs["sex"], lower), 1 - upper_share)
    np.add.at(stock[0, 0, :, 0], (crabs["sex"], lower + 1), upper_share)
    return stock
