"""What the pieces hand on of one option."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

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

    @classmethod
    def joined(cls, parts: Mapping[str, Sequence[Floats]], level: float) -> Self:
        """From the arrays of each batch of draws, whose first axis is of draws or of their sums."""
        whole = {name: np.concatenate(each) for name, each in parts.items()}
        for name in [each for each in whole if each.startswith("summed ")]:
            whole[name.split()[1]] = whole.pop(name).sum(axis=0) / len(whole["females"])
        for name in ("monthly_lb", "shell_lb"):
            shares, mean = [(1 - level) / 2, (1 + level) / 2], whole[name]
            low, high = np.quantile(whole.pop(f"each {name}"), shares, axis=0)
            whole[name] = np.stack([mean, np.minimum(low, mean), np.maximum(high, mean)])
        whole["daily_rates"] /= np.maximum(whole.pop("open_days").max(axis=0), 1)
        whole |= {name: whole[name].T for name in ("quota_lb", "closing_days")}
        whole |= {name: whole[name][0] for name in ("solved_values", "is_reached")}
        return cls(**whole | {"has_converged": whole["has_converged"].min()})

    def quantity(self, aim: Aim, fleet: int | None) -> Floats:
        """[draw]: what an aim is measured by, for one fleet or for all."""
        if aim == "recreational_catch":
            return np.asarray(self.recreational.sum(axis=1))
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
