"""How many juveniles must settle at 10 mm for one to live to 100 mm.

No record can tell how many settle, since more would do if more died small. So where juveniles
settle through the year, a recruit is one that lives to 100 mm. The figure here only sets that unit:
it follows a crab that molts exactly on time, and the stock's own crabs are spread about it.
"""

import numpy as np

from api_schemas.biology import Biology
from bluecrab.arrays import Floats
from bluecrab.stock.grid import GROWN_MM
from bluecrab.stock.parameters import Parameters

_WIDTHS_MM = GROWN_MM / 1.25 ** np.arange(10, 0, -1)  # between one molt and the next
_MOST_YEARS = 6


def settlers_per_recruit(values: Parameters, temperature_c: Floats) -> Floats:
    """[run]. `recruits_by_month` gives the shares that settle in each month."""
    biology, days = Biology(), len(temperature_c)
    warmth = np.tile(np.maximum(temperature_c - biology.growth_threshold_c, 1e-3), _MOST_YEARS)
    degree_days, years = np.cumsum(warmth), np.arange(len(warmth)) / days
    waits = biology.mean_intermolt_degree_days * biology.mean_intermolt_factor**_WIDTHS_MM
    needed = np.cumsum([0, *waits]) / values.molt_speed[:, None, None]
    settled = np.interp((np.arange(12) + 0.5) / 12, years, degree_days)[:, None]
    # A crab that is nearly due as the water cools molts either then or in spring, so blur the wait.
    spent = np.mean(
        [
            np.diff(np.interp(settled + needed * x, degree_days, years))
            for x in np.linspace(0.7, 1.3, 25)
        ],
        axis=0,
    )  # [run, month, molt]
    smallness = (GROWN_MM / _WIDTHS_MM) ** values.mortality_width_power[:, None, None]
    hazard = values.juvenile_mortality[:, None] * (spent * smallness).sum(axis=2)
    survival = (values.recruits_by_month * np.exp(-np.minimum(hazard, 25))).sum(axis=1)
    return np.asarray(1 / survival)
