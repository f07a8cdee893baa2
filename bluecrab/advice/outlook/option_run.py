"""What a piece hands on of one option."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from api_schemas.advice.outlook import AIMS_OF_FLEETS, Aim
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import FEMALE, MALE


class January(NamedTuple):
    """What the first piece hands on of the start, and of the baseline."""

    draws: Indices  # [draw]: its number among the fit's
    at_risk: Floats  # [draw, sex]: the millions that exploitation is a share of
    females: Floats  # [draw, year]: the millions of adults in each January, up to this one
    females_at_target: Floats  # [draw]: next January's; empty unless the target can be taken
    warnings: NDArray[np.str_]
    landings_surprise: Floats
    has_converged: Floats


class OptionRun(NamedTuple):
    """Weights, values and crabs are in millions. `end` runs over the mean, the low and the high."""

    million_lb: Floats  # [draw, fleet, sex]
    million_dollars: Floats  # [draw, fleet, sex]: NaN with no prices
    crabs: Floats  # [draw, sex]: the commercial catch
    recreational: Floats  # [draw, sex]
    release_deaths: Floats  # [draw]: in this calendar year
    monthly_lb: Floats  # [end, year, fleet, sex, month]
    monthly_dollars: Floats  # [year, fleet, sex, month]
    daily_rates: Floats  # [year, fleet, sex, month]
    shell_lb: Floats  # [end, shell, fleet, sex]
    shell_crabs: Floats  # [shell, fleet, sex]
    shell_dollars: Floats  # [shell, fleet, sex]
    females: Floats  # [draw]: next January's adults, on the survey's scale
    males: Floats  # [draw]
    eggs: Floats  # [draw]
    next_year_eggs: Floats  # [draw]
    sperm_per_female: Floats  # [draw]: 0 where no female matured
    next_year_million_lb: Floats  # [draw]: all that is not counted in this season
    quota_lb: Floats  # [quota, draw]: what is landed against each change's quota
    closing_days: Floats  # [quota, draw]
    solved_values: Floats
    is_reached: Floats  # for each solved value
    has_converged: Floats

    def quantity(self, aim: Aim, fleet: int | None) -> Floats:
        """[draw]: what an aim is measured by, for one fleet or for all."""
        if aim not in AIMS_OF_FLEETS:
            return {"adult_females": self.females, "eggs": self.eggs}.get(aim, self.next_year_eggs)
        return of_catch(
            aim, fleet, self.million_dollars if aim == "value_dollars" else self.million_lb
        )


def of_catch(aim: Aim, fleet: int | None, catch: Floats) -> Floats:
    """[draw]: the part of a catch, [draw, fleet, sex], that an aim is about."""
    sexes = {"male_catch_lb": [MALE], "female_catch_lb": [FEMALE]}.get(aim, [MALE, FEMALE])
    fleets = slice(None) if fleet is None else slice(fleet, fleet + 1)
    return np.asarray(catch[:, fleets][:, :, sexes].sum(axis=(1, 2)))
