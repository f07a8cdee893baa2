"""The stock, its recruits and its fishing in each year of the record."""

from dataclasses import replace

import numpy as np

from bluecrab.advice.fit.replay import Replay
from bluecrab.advice.fit.unknowns import RECRUITS, Values
from bluecrab.arrays import Floats
from bluecrab.stock import crabs
from bluecrab.stock.settled import settle

# The first four are in the order of the result's `estimates`.
MATURE_FEMALES, YEARS_RECRUITS, FISHING, POTENTIAL, EGGS, SPAWNERS = range(6)
_AGES = 3


def by_year(replay: Replay, values: Values, yearly: Values) -> Floats:
    """[run, what, year]. A year's spawning potential is at its fishing, and the usual all else."""
    years, unfished = [], dict[int, Floats]()
    for turn, (past, outcome) in enumerate(replay.run(values, yearly, is_rough=True)):
        life, effort = past.ahead.life, past.ahead.schedule.spread(past.effort)
        usual = replace(past.ahead, temperature_c=replay.climate.usual_in(past.year), mortality=1.0)
        if (era := id(past.ahead.schedule)) not in unfished:
            unfished[era] = settle(usual, effort * 0, ages=_AGES, females_only=True).outcome.eggs
        eggs = settle(usual, effort, ages=_AGES, females_only=True).outcome.eggs
        years.append(
            (
                crabs.mature_females(past.ahead.crabs).sum(axis=1),
                np.exp(yearly[RECRUITS][:, turn]),
                outcome.fishing_mortality,
                eggs / np.maximum(unfished[era], 1e-300),
                outcome.eggs,
                crabs.counted(past.ahead.crabs, life)[:, crabs.ADULT_FEMALES],
            )
        )
    return np.transpose(years, (2, 1, 0))
