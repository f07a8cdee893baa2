"""The stock, its recruits and its fishing in each year of the record."""

from dataclasses import replace

import numpy as np

from bluecrab.advice.fit.replay import PastYear, Replay
from bluecrab.advice.fit.unknowns import RECRUITS, Values
from bluecrab.arrays import Floats
from bluecrab.stock import crabs
from bluecrab.stock.settled import settle
from bluecrab.stock.year import Outcome

# The first four are in the order of the result's `estimates`.
MATURE_FEMALES, YEARS_RECRUITS, FISHING, POTENTIAL, EGGS, SPAWNERS = range(6)
_AGES = 3


def by_year(replay: Replay, values: Values, yearly: Values) -> Floats:
    """[run, what, year]. A year's spawning potential is at its fishing, and the usual all else."""
    years, unfished = [], dict[int, Floats]()
    for turn, (past, outcome) in enumerate(replay.run(values, yearly, is_rough=True)):
        effort = past.ahead.schedule.spread(past.effort)
        usual = replace(past.ahead, temperature_c=replay.climate.usual_in(past.year), mortality=1.0)
        if (era := id(past.ahead.schedule)) not in unfished:
            unfished[era] = settle(usual, effort * 0, ages=_AGES, females_only=True).outcome.eggs
        eggs = settle(usual, effort, ages=_AGES, females_only=True).outcome.eggs
        years.append(
            (
                *_followed(past, outcome, yearly[RECRUITS][:, turn]),
                eggs / np.maximum(unfished[era], 1e-300),
                outcome.eggs,
                crabs.counted(past.ahead.crabs, past.ahead.life)[:, crabs.ADULT_FEMALES],
            )
        )
    return np.transpose(years, (2, 1, 0))


def paths(replay: Replay, values: Values, yearly: Values) -> Floats:
    """Only the first three of `by_year`, which take a third of the time."""
    years = zip(replay.run(values, yearly, is_rough=True), yearly[RECRUITS].T, strict=True)
    return np.transpose([_followed(*each, recruits) for each, recruits in years], (2, 1, 0))


def _followed(past: PastYear, outcome: Outcome, log_recruits: Floats) -> tuple[Floats, ...]:
    females = crabs.mature_females(past.ahead.crabs).sum(axis=1)
    return females, np.exp(log_recruits), outcome.fishing_mortality
