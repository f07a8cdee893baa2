"""A calendar's fleets at work for a year, and what each of them lands."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from api_schemas.bay import Bay
from api_schemas.harvest import RuleChanges
from bluecrab.common.arrays import Counts, Floats
from bluecrab.engine.season import SEXES, Harvest, Season, calendar_months
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import Tally
from bluecrab.engine.year import advance
from bluecrab.inputs.harvest import apply_changes, days_between, harvest
from bluecrab.models.bay.setting import Rules

# Marks a day as open though nobody fishes, so that a later opening still counts from the first.
_IDLE = 1e-40


def harvests(
    rules: Rules,
    daily_rates: Floats,
    year: int,
    option: RuleChanges | None = None,
    *,
    is_first_year: bool = True,
) -> list[Harvest]:
    """The rules at `daily_rates`, [fleet, sex, month], and then changed with those rates held."""
    by_day = np.maximum(daily_rates, _IDLE)[:, :, calendar_months(year)]
    opened = [
        harvest(rule, rules.fleets, days_between(rule.opens, rule.closes, year).astype(float))
        for rule in rules.regulations
    ]
    fished = [
        replace(each, daily_rate=each.daily_rate * by_day[each.fleet, SEXES.index(each.sex)])
        for each in opened
    ]
    if option:
        fished = apply_changes(fished, option, rules.fleets, year, is_first_year=is_first_year)
    return [
        replace(each, daily_rate=np.where(each.daily_rate > _IDLE**0.5, each.daily_rate, 0.0))
        for each in fished
    ]


@dataclass(frozen=True)
class Fishery:
    """Fleets that take the same class of crabs fish as one, and share each day's catch by effort.

    That is what drawing a fleet for each crab would give on average, without the noise, which in a
    small fleet would hide the effect of its neighbours' rules.
    """

    classes: Sequence[Harvest]
    """Each is a fleet to the engine. The rates on males include the recreational catch."""

    shares: Floats  # [class, fleet, day]

    @classmethod
    def of(cls, harvests: Sequence[Harvest], fleets: int, bay: Bay) -> Self:
        alike: dict[str, list[Harvest]] = {}
        for each in harvests:
            if each.daily_rate.any():
                kind = each.sex, each.shell, each.mature, each.min_width_mm, each.max_width_mm
                alike.setdefault(repr(kind), []).append(each)
        classes, shares = [], np.zeros((len(alike), fleets, len(harvests[0].daily_rate)))
        for index, (_, members) in enumerate(sorted(alike.items())):
            for each in members:
                shares[index, each.fleet] += each.daily_rate
            rate = shares[index].sum(axis=0)
            rate *= 1 + bay.recreational_share * (members[0].sex == "male")
            shares[index] /= np.where(rate > 0, rate, 1)
            classes.append(replace(members[0], fleet=index, daily_rate=rate))
        return cls(classes, shares)

    @property
    def of_females(self) -> Self:
        """Those sort first, so they keep their numbers."""
        females = [each for each in self.classes if each.sex == "female"]
        return type(self)(females, self.shares[: len(females)])

    def fish(self, stock: Stock, season: Season, key: np.uint64, effort: float = 1.0) -> Tally:
        """Take `stock` through the year, with every rate multiplied by `effort`."""
        classes = [replace(each, daily_rate=each.daily_rate * effort) for each in self.classes]
        fished = replace(season, harvests=classes if effort else [], fleets=len(classes))
        return advance(stock, fished, key)

    def landed(self, catch: Counts, year: int) -> Floats:
        """A tally's catch or its weight, as the commercial fleets' [fleet, sex, month]."""
        by_day = np.einsum("dcs,cfd->fsd", catch, self.shares)
        first_days = np.searchsorted(calendar_months(year), np.arange(12))
        return np.add.reduceat(by_day, first_days, axis=2)
