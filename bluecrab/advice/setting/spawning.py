"""How a stock's eggs are fertilised and give recruits, as a request has it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology
from api_schemas.advice.operating_models import Spawning
from bluecrab.advice.fishery.fishing_plans import usual_fishing
from bluecrab.advice.fit.biology import constants_of
from bluecrab.advice.fit.unknowns import EGGS, RECRUITS, SPAWNERS
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.recruitment_years import chosen_years, counted_juveniles
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats
from bluecrab.inputs.season_dates import USUAL_YEAR
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import REFERENCE_WIDTH_MM, Constants
from bluecrab.stock.recruitment import RecruitmentCurve
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.sperm import SpermTable


@dataclass(frozen=True)
class Reproduction:
    """Its arrays have one value for each of the start's draws."""

    curve: RecruitmentCurve
    sperm: SpermTable

    usual_eggs: Floats
    """The record's mean millions of fertilised eggs, at which the curve gives the level."""

    usual_sperm: Floats
    usual_fertilised_share: Floats
    mean_spawners: float

    current_recruits: Floats
    long_term_recruits: Floats
    """The mean millions of recruits from the usual eggs: today, and over the whole record. Both are
    the request's own, if it fixes them."""

    @classmethod
    def of(cls, spawning: Spawning, start: Start, life: Life) -> Self:
        """`life` is the biology of the years to come, which may differ from the record's."""
        basis = start.basis
        today, temperature_c = basis.fit.design.today, basis.fit.climate.usual_in(USUAL_YEAR)
        schedule = Schedule.of(
            usual_fishing(today, basis.waters(USUAL_YEAR, temperature_c)), life.constants
        )
        sperm = sperm_table(spawning, life, basis)
        outcome = start.year(schedule, temperature_c).run(schedule.spread(start.effort(today, 1)))
        sperm_per_female, fertilised = sperm.of_year(outcome)

        # A year's recruits come of the eggs of the year before.
        turns = np.array(chosen_years(spawning, basis)) - basis.year - 1
        log_eggs = start.yearly[EGGS][:, turns - 1].mean(axis=1)
        current = np.exp(start.log_recruits(log_eggs))
        long_term = np.exp(start.log_recruits(log_eggs, slice(turns[0], None)))
        if (juveniles := counted_juveniles(spawning, basis)) is not None:
            current = long_term = juveniles / start.juveniles_per_recruit
        elif spawning.recruitment_years:
            current = long_term = np.exp(start.yearly[RECRUITS][:, turns]).mean(axis=1)
        slope, fitted = (
            spawning.recruitment_elasticity,
            constants_of(basis.fit.design, BayBiology(), Bay()),
        )
        # The record's eggs were counted with the fit's broods, which the request may have changed.
        eggs = np.exp(log_eggs) * _eggs_of_a_female(life.constants) / _eggs_of_a_female(fitted)
        return cls(
            curve=RecruitmentCurve(
                spawning.recruitment_form,
                life.parameters.recruitment_slope if slope is None else slope,
            ),
            sperm=sperm,
            usual_eggs=eggs * np.nan_to_num(fertilised, nan=1),
            usual_sperm=sperm_per_female,
            usual_fertilised_share=fertilised,
            mean_spawners=float(np.exp(start.yearly[SPAWNERS][:, turns - 1]).mean()),
            current_recruits=current,
            long_term_recruits=long_term,
        )


def sperm_table(spawning: Spawning, life: Life, basis: Basis) -> SpermTable:
    """For a typical draw, in the stock's usual year."""
    typical = ("molt_speed", "female_maturity_width_mm")
    medians = {name: float(np.median(getattr(life.parameters, name))) for name in typical}
    medians["natural_mortality"] = float(np.median(life.parameters.juvenile_mortality))
    return SpermTable.of(
        life.constants,
        life.constants.biology.model_copy(update=medians),
        basis.fit.climate.usual_in(USUAL_YEAR),
        mate_choice=spawning.mate_choice,
        sperm_needed_per_egg=spawning.sperm_needed_per_egg,
    )


def _eggs_of_a_female(constants: Constants) -> float:
    biology = constants.biology
    brood = biology.eggs_intercept + biology.eggs_per_mm * REFERENCE_WIDTH_MM
    return max(brood, 1e-9) * constants.broods_per_season
