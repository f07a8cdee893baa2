"""How many juveniles must settle at 10 mm for one to live to 100 mm.

No record can tell how many settle, since more would do if more died small. So where juveniles
settle through the year, a recruit is one that lives to 100 mm, and with no winter count so is each
juvenile that is reported. The figures here only set that unit: they follow a crab that molts on
time, and the stock's own crabs are spread about it.
"""

import numpy as np

from api_schemas.biology import Biology
from bluecrab.arrays import Floats
from bluecrab.stock.grid import GROWN_MM
from bluecrab.stock.parameters import Parameters

_WIDTHS_MM = GROWN_MM / 1.25 ** np.arange(10, 0, -1)  # between one molt and the next
_MOST_YEARS = 6


def chances_to_grow(values: Parameters, temperature_c: Floats) -> tuple[Floats, Floats]:
    """[run]: the chance that a settler lives to 100 mm, and that a juvenile of 1 January does.

    `recruits_by_month` gives the shares that settle in each month.
    """
    biology, days = Biology(), len(temperature_c)
    warmth = np.tile(np.maximum(temperature_c - biology.growth_threshold_c, 1e-3), _MOST_YEARS)
    degree_days, years = np.cumsum(warmth), np.arange(len(warmth)) / days
    waits = biology.mean_intermolt_degree_days * biology.mean_intermolt_factor**_WIDTHS_MM
    needed = np.cumsum([0, *waits]) / values.molt_speed[:, None, None]
    middles = (np.arange(12)[:, None] + 0.5) / 12
    settled = np.interp(middles, years, degree_days)
    # A crab that is nearly due as the water cools molts either then or in spring, so blur the wait.
    spent = np.mean(
        [
            np.diff(np.interp(settled + needed * x, degree_days, years))
            for x in np.linspace(0.7, 1.3, 25)
        ],
        axis=0,
    )  # [run, month, molt]
    smallness = (GROWN_MM / _WIDTHS_MM) ** values.mortality_width_power[:, None, None]

    def survival(years_spent: Floats) -> Floats:
        hazard = values.juvenile_mortality[:, None] * (years_spent * smallness).sum(axis=-1)
        return np.asarray(values.recruits_by_month * np.exp(-np.minimum(hazard, 25)))

    # By January after settling: the years that a crab has spent at each width, and whether it is
    # still small. Last year's settlers are all taken to be.
    left = np.arange(1, _MOST_YEARS)[:, None, None, None] - middles - spent.cumsum(axis=2)
    is_small = left[..., -1] < 0
    is_small[0] = True
    grown, alive = survival(spent), survival((left + spent).clip(0, spent))
    of_january = (grown * is_small).sum(axis=(0, 2)) / (alive * is_small).sum(axis=(0, 2))
    return grown.sum(axis=1), of_january
