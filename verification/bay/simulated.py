"""Years of a Bay whose truth is known, and the record that a survey and its fleets would keep."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from bluecrab.stock.filtering import RECRUITMENT_PERSISTENCE, RecordYear
from bluecrab.stock.stock import Stock

from bluecrab.advice.fishery.fishing_plans import usual_temperatures
from bluecrab.advice.fit.comparison import Regime
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE
from bluecrab.stock import stock as stocks
from bluecrab.stock.parameters import Errors
from bluecrab.stock.settled import settle
from bluecrab.stock.year import Outcome, advance


class SimulatedYear(NamedTuple):
    record: RecordYear
    exact: Floats
    """The three counts, with no error."""

    january: Stock
    mortality: float
    outcome: Outcome


def simulated_years(
    regimes: Mapping[int, Regime], errors: Errors, years: range, random: np.random.Generator
) -> list[SimulatedYear]:
    """Each regime holds from the year that is its key. Every crab is run through every day."""

    def error(log_sd: Floats) -> Floats:
        return np.exp(log_sd * random.standard_normal(log_sd.shape) - log_sd**2 / 2)

    life, schedule, effort, juveniles = regimes[min(regimes)]
    settled = settle(life, schedule, usual_temperatures(), effort).outcome.stock
    stock, drift, simulated = settled * juveniles / life.parameters.juvenile_catchability, 0.0, []
    for year in years:
        life, schedule, effort, juveniles = regimes[max(each for each in regimes if each <= year)]
        seen = life.parameters.survey_catchability
        drift = RECRUITMENT_PERSISTENCE * drift + errors.recruitment_drift_log_sd * random.normal()
        recruits = juveniles * np.exp(drift) * error(errors.recruitment_log_sd) / seen[:, 0]
        january, mortality = (
            stocks.add_juveniles(stock.copy(), life, recruits),
            error(errors.mortality_log_sd),
        )
        outcome = advance(
            january,
            life=life,
            schedule=schedule,
            temperature_c=usual_temperatures(),
            effort=effort,
            mortality=mortality,
        )
        exact, stock = (stocks.census(january) * seen)[0], outcome.stock
        record = RecordYear(
            year,
            tuple((exact * error(errors.of_counts[0])).tolist()),
            (schedule.by_sex(outcome.crabs)[:, FEMALE] * error(errors.female_catch_log_sd)).item(),
            (outcome.pounds.sum() * error(errors.catch_log_sd)).item(),
        )
        simulated.append(SimulatedYear(record, exact, january, mortality.item(), outcome))
    return simulated
