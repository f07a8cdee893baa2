"""The one function that takes the Bay through a year. `days` gives the order of a day."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import HARD
from bluecrab.stock.days import Removals, Totals, run_days
from bluecrab.stock.grid import (
    IMMATURE_FEMALES,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    PLACES,
    SPAWNING_PLACE,
)
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.stock import Stock

_AUTUMN_FROM_MONTH = 9  # October, counting from 0


@dataclass(frozen=True)
class Outcome:
    """What became of each run's crabs, in millions, and of their weight, in million lb."""

    stock: Stock
    """The survivors at the year's end. They include no new juveniles."""

    schedule: Schedule
    effort: Floats
    _rate_per_effort: Floats
    _totals: Totals

    @cached_property
    def crabs(self) -> Floats:
        """[run, spell, gear]: the commercial catch."""
        return self._by_gear(self._totals.crabs_per_rate) * self.effort

    @cached_property
    def pounds_per_effort(self) -> Floats:
        """[run, spell, gear]: known even where the effort was zero."""
        return self._by_gear(self._totals.pounds_per_rate)

    @cached_property
    def pounds(self) -> Floats:
        """[run, spell, gear]: the commercial catch."""
        return self.pounds_per_effort * self.effort

    @cached_property
    def daily_rate(self) -> Floats:
        """[run, spell, gear]: the fishing mortality of the legal crabs that stay in a place."""
        is_resident = self.schedule.group[self.schedule.of_gears] != MIGRATING_FEMALES
        rates = self._rate_per_effort * is_resident
        return np.asarray(np.maximum.reduceat(rates, self._first_removals, axis=2) * self.effort)

    @property
    def eggs_by_spell(self) -> Floats:
        """[run, spell]: millions laid, fertilised or not."""
        return self._counted[:, :, 0]

    @property
    def eggs(self) -> Floats:
        """[run]: millions laid in the whole summer."""
        return np.asarray(self.eggs_by_spell.sum(axis=1))

    @property
    def maturing_females(self) -> Floats:
        """[run, spell, place]"""
        return self._counted[:, :, 1 : 1 + len(PLACES)]

    @property
    def mature_male_days(self) -> Floats:
        """[run, spell, place]: the mature males of each day, summed over the spell."""
        return self._counted[:, :, 1 + len(PLACES) :]

    @property
    def _counted(self) -> Floats:
        return self._totals.crabs_per_rate[:, :, self.schedule.of_losses.stop :]

    @property
    def _first_removals(self) -> Indices:
        owners = self.schedule.owner[self.schedule.of_gears]
        return np.flatnonzero(np.diff(owners, prepend=-1))

    def _by_gear(self, per_rate: Floats) -> Floats:
        taken = per_rate[:, :, self.schedule.of_gears] * self._rate_per_effort
        return np.add.reduceat(taken, self._first_removals, axis=2)


def advance(
    stock: Stock,
    *,
    life: Life,
    schedule: Schedule,
    temperature_c: Floats,
    effort: Floats | float = 1.0,
    mortality: Floats | float = 1.0,
    loss_occurs: Floats | None = None,
    females_only: bool = False,
    spells: slice = slice(None),
) -> Outcome:
    """Take every run's crabs through one calendar year. `stock` is left as it was.

    Args:
        stock: The crabs alive on 1 January, the year's juveniles included. The year is worked in
            its precision: see `stock.in_single_precision`.
        life: The biology of each run.
        schedule: The year's fishing and losses.
        temperature_c: The water temperature, as [day] or [run, day].
        effort: Multiplies the schedule's effort: a number, or [run, spell, gear], where an axis
            may have a length of one.
        mortality: Multiplies natural mortality: a number, or [run].
        loss_occurs: [run, loss], 1 where a loss occurs this year and 0 where not. By default all
            do.
        females_only: Leaves the males as they are, which halves the time. No female's survival
            depends on the males.
        spells: Runs only these spells of the schedule. `stock` is then as at the first of them.
    """
    gears, losses = schedule.of_gears, schedule.of_losses
    effort = np.broadcast_to(effort, (len(life), len(schedule.month), len(schedule.gear_sex)))
    rate_per_effort = _rate_per_effort(life, schedule)
    # Recreational fishers take males wherever and whenever the fleets do.
    with_recreational = 1 + life.constants.recreational_share * (schedule.group[gears] == MALES)

    rate = np.zeros((len(life), *schedule.effort.shape))
    rate[:, :, gears] = rate_per_effort * effort[:, :, schedule.owner[gears]] * with_recreational
    rate[:, :, losses] = schedule.effort[:, losses]
    if loss_occurs is not None:
        rate[:, :, losses] *= loss_occurs[:, None, schedule.owner[losses]]
    removals = Removals(
        schedule.spell_starts,
        schedule.place,
        schedule.group,
        schedule.shell,
        schedule.selectivity_row,
        schedule.selectivity,
        rate,
    )
    run_spells = range(len(schedule.month))[spells]
    survivors, totals = run_days(
        stock,
        life.in_year(temperature_c, mortality),
        removals,
        first_group=IMMATURE_FEMALES if females_only else MALES,
        spells=run_spells,
    )
    survival = life.constants.male_winter_survival
    if survival < 1 and run_spells.stop == len(schedule.month):
        survivors[:, :, MALES] *= survival
    return Outcome(survivors, schedule, effort, rate_per_effort, totals)


def _rate_per_effort(life: Life, schedule: Schedule) -> Floats:
    """[run, spell, removal], for the gears' removals: the commercial fishing mortality."""
    values, fishing, gears = life.parameters, schedule.fishing, schedule.of_gears
    place, group, shell = schedule.place[gears], schedule.group[gears], schedule.shell[gears]
    is_pots = np.array([gear.is_pots for gear in fishing.gears])[schedule.owner[gears]]

    catchability = values.fishing[:, place, np.minimum(group, 1)]
    catchability[:, group == MIGRATING_FEMALES] *= values.migrating_catch_multiplier[:, None]
    # A day's share of the season's effort is about 1/365 on average, and a molt happens once.
    catchability[:, shell != HARD] = values.peeler_fishing[:, None] * 365
    catchability[:, ~is_pots] = 1
    rate = catchability[:, None, :] * schedule.effort[:, gears]

    given = fishing.sanctuary_share[schedule.first_days]
    inside = np.where(np.isnan(given), values.sanctuary_share[:, None], given)
    outside = 1 - inside * fishing.sanctuary_is_closed[schedule.first_days]
    autumn = np.where(
        schedule.month >= _AUTUMN_FROM_MONTH, values.autumn_catch_multiplier[:, None], 1
    )
    for removal in np.flatnonzero((place == SPAWNING_PLACE) & (group == MATURE_FEMALES)):
        rate[:, :, removal] *= outside * autumn if is_pots[removal] else outside
    return np.asarray(rate)
