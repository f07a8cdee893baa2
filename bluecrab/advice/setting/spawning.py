"""How a stock's eggs are fertilised and give recruits, as a request has it."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology
from api_schemas.advice.operating_models import Dynamics, Spawning
from bluecrab.advice.fishery.fishing_plans import usual_fishing
from bluecrab.advice.fit.biology import constants_of
from bluecrab.advice.fit.unknowns import EGGS, RECRUITS, SPAWNERS
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.recruitment_years import chosen_years, counted_juveniles, record_turns
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import FEMALE
from bluecrab.inputs.season_dates import USUAL_YEAR
from bluecrab.sentences import significant
from bluecrab.stock import crabs
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import REFERENCE_WIDTH_MM, Constants
from bluecrab.stock.recruitment import RecruitmentCurve
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.sperm import SpermTable

_RECENT = np.arange(-4, -1)  # the last three summers, before that of the first year


class Level(NamedTuple):
    """A point that each draw's recruitment curve passes through, with its fitted slope there."""

    recruits: Floats
    eggs: Floats
    """The millions of fertilised eggs that give so many millions of recruits, on average."""

    juveniles: Floats
    """Those recruits, as results give them."""

    spawners: float


@dataclass(frozen=True)
class Reproduction:
    """Its arrays have one value for each of the start's draws."""

    curve: RecruitmentCurve
    sperm: SpermTable

    usual_sperm: Floats
    usual_fertilised_share: Floats
    usual_exploitation: float
    """Each of these three is that of the first year, at today's effort."""

    level: Level
    """Today's, unless the request sets another. Today's carries on from the fit's last years."""

    long_term: Level
    """The mean of the whole record, whatever the request sets."""

    @classmethod
    def of(cls, spawning: Spawning, start: Start, life: Life) -> Self:
        """`life` is the biology of the years to come, which may differ from the record's."""
        basis = start.basis
        today, temperature_c = basis.fit.design.today, basis.fit.climate.usual_in(USUAL_YEAR)
        schedule = Schedule.of(
            usual_fishing(today, basis.waters(USUAL_YEAR, temperature_c)), life.constants
        )
        sperm = sperm_table(spawning, life, basis)
        year, effort, parts = start.year(schedule, temperature_c), start.effort(today, 1), []
        for runs in year.batches():
            batch = year.take(runs).in_single_precision()
            outcome = batch.run(schedule.spread(effort[runs]))
            parts.append([*sperm.of_year(outcome), schedule.by_sex(outcome.crabs)[:, FEMALE]])
        sperm_per_female, fertilised, caught = np.concatenate(parts, axis=1)

        # The record's eggs were counted with the fit's broods, which the request may have changed.
        fitted = constants_of(basis.fit.design, BayBiology(), Bay())
        broods = _eggs_of_a_female(life.constants) / _eggs_of_a_female(fitted)
        level, long_term = _levels(spawning, start, broods * np.nan_to_num(fertilised, nan=1))
        slope = spawning.recruitment_elasticity or life.parameters.recruitment_slope
        curve = RecruitmentCurve(spawning.recruitment_form, slope)
        at_risk = crabs.females_at_risk(crabs.counted(start.crabs, start.life), life.constants)
        exploitation = float(np.mean(caught / at_risk.clip(1e-300)))
        return cls(curve, sperm, sperm_per_female, fertilised, exploitation, level, long_term)


def _levels(spawning: Spawning, start: Start, fertile_per_egg: Floats) -> tuple[Level, Level]:
    """The request's level and the long-term one. A year's recruits come of the summer before."""
    basis, log_eggs = start.basis, start.yearly[EGGS]

    def level(recruits: Floats, summers: Indices) -> Level:
        eggs = np.exp(log_eggs[:, summers].mean(axis=1)) * fertile_per_egg
        spawners = float(np.exp(start.yearly[SPAWNERS][:, summers]).mean())
        return Level(recruits, eggs, recruits * start.juveniles_per_recruit, spawners)

    def fitted(summers: Indices, turns: slice) -> Floats:
        return np.exp(start.log_recruits(log_eggs[:, summers].mean(axis=1), turns))

    record = record_turns(basis)
    long_term = level(fitted(record - 1, slice(record[0], None)), record - 1)
    turns = np.array(chosen_years(spawning, basis)) - basis.year - 1
    if (juveniles := counted_juveniles(spawning, basis)) is not None:
        recruits, summers = juveniles / start.juveniles_per_recruit, turns - 1
    elif spawning.recruitment_years:
        recruits, summers = np.exp(start.yearly[RECRUITS][:, turns]).mean(axis=1), turns - 1
    elif is_long_term(spawning):
        recruits, summers = long_term.recruits, record - 1
    else:
        summers = np.intersect1d(_RECENT, record - 1)
        recruits = fitted(summers, slice(-1, None))
    return level(recruits * spawning.recruitment_multiplier, summers), long_term


def is_long_term(spawning: Spawning) -> bool:
    return isinstance(spawning, Dynamics) and spawning.recruitment_level == "long-term"


def is_todays(spawning: Spawning) -> bool:
    """Whether the level starts from today's, before any multiplier."""
    is_set = spawning.mean_juveniles_millions is not None or spawning.recruitment_years
    return not (is_set or is_long_term(spawning))


def level_in_words(spawning: Spawning, basis: Basis, juveniles: float) -> str:
    """Such as "today's level, 160 million juveniles counted a year"."""
    what = "recruits"
    if not basis.constants.recruits_settle:
        what = "juveniles counted" if basis.survey else "juveniles"
    whose = "the level given"
    if is_todays(spawning):
        whose = "today's level"
    elif spawning.mean_juveniles_millions is None:
        whose = "the chosen years' level" if spawning.recruitment_years else "its long-term level"
    if (times := spawning.recruitment_multiplier) != 1:
        whose = f"{times:g} times {whose}"
    return f"{whose}, {significant(juveniles, 2)} million {what} a year"


def sperm_table(spawning: Spawning, life: Life, basis: Basis) -> SpermTable:
    """For a typical draw, in the stock's usual year."""
    typical = ("molt_speed", "female_maturity_width_mm")
    medians = {name: float(np.median(getattr(life.parameters, name))) for name in typical}
    medians["natural_mortality"] = float(np.median(life.parameters.juvenile_mortality))
    temperature_c = basis.fit.climate.usual_in(USUAL_YEAR)
    today = usual_fishing(basis.fit.design.today, basis.waters(USUAL_YEAR, temperature_c))
    return SpermTable.of(
        life.constants,
        life.constants.biology.model_copy(update=medians),
        temperature_c,
        today.gears,
        mate_choice=spawning.mate_choice,
        sperm_needed_per_egg=spawning.sperm_needed_per_egg,
    )


def _eggs_of_a_female(constants: Constants) -> float:
    biology = constants.biology
    brood = biology.eggs_intercept + biology.eggs_per_mm * REFERENCE_WIDTH_MM
    return max(brood, 1e-9) * constants.broods_per_season
