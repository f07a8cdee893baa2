"""The one function that takes a stock through a year. `days` gives the order of a day."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import HARD
from bluecrab.stock.crabs import Crabs
from bluecrab.stock.days import Removals, Totals, run_days
from bluecrab.stock.fishing import retention
from bluecrab.stock.grid import (
    IMMATURE_FEMALES,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
)
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule

_AUTUMN_FROM_MONTH = 9  # October, counting from 0


@dataclass(frozen=True)
class Outcome:
    """What became of each run's crabs, in millions, and of their weight, in million lb."""

    survivors: Crabs
    """The crabs alive at the year's end. They include none of next year's recruits."""

    schedule: Schedule
    effort: Floats
    _rate_per_effort: Floats
    _rate: Floats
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
        return self._totals.crabs_per_rate[:, :, self.schedule.of_losses.stop]

    @property
    def eggs(self) -> Floats:
        """[run]: millions laid in the whole summer."""
        return np.asarray(self.eggs_by_spell.sum(axis=1))

    @property
    def maturing_females(self) -> Floats:
        """[run, spell, place]"""
        return self._counted[:, :, 0]

    @property
    def mature_male_days(self) -> Floats:
        """[run, spell, place]: the mature males of each day, summed over the spell."""
        return self._counted[:, :, 1]

    @cached_property
    def fishing_mortality(self) -> Floats:
        """[run]: the year's, on the hard crabs of both sexes that are large enough to be kept.

        It is a mean over places and sexes, weighted each day by the mature crabs that are there.
        """
        schedule, gears = self.schedule, self.schedule.of_gears
        group = schedule.group[gears]
        is_counted = (schedule.shell[gears] == HARD) & (group != IMMATURE_FEMALES)
        is_open = (schedule.selectivity_row[:, gears] >= 0) & is_counted
        mature = self._counted[:, :, 1:]
        exposed = mature[:, :, np.maximum(group - 1, 0), schedule.place[gears]]
        rate = (self._rate[:, :, gears] * is_open * exposed).sum(axis=2)
        in_all = np.maximum(mature.sum(axis=(2, 3)), 1e-300)
        return np.asarray(rate / in_all @ np.diff(schedule.spell_starts))

    @property
    def alive_by_width(self) -> Floats:
        """[run, spell, place, group, class], as each spell begins. It needs `by_width`."""
        return self._totals.alive

    def landed(self, removals: Indices, *, in_pounds: bool = False) -> Floats:
        """[run, spell]: the commercial catch of some of the gears' removals."""
        per_rate = self._totals.pounds_per_rate if in_pounds else self._totals.crabs_per_rate
        return np.asarray((per_rate[:, :, removals] * self._commercial(removals)).sum(axis=2))

    def landed_by_width(self, removals: Indices) -> Floats:
        """[run, spell, removal, class]: their commercial catch in millions. It needs `by_width`."""
        per_rate = self._totals.widths_per_rate[:, :, removals]
        return np.asarray(per_rate * self._commercial(removals)[..., None].astype(per_rate.dtype))

    def _commercial(self, removals: Indices) -> Floats:
        effort = self.effort[:, :, self.schedule.owner[removals]]
        return np.asarray(self._rate_per_effort[:, :, removals] * effort)

    @property
    def _counted(self) -> Floats:
        """[run, spell, what, place], in the order that `Schedule` gives."""
        counted = self._totals.crabs_per_rate[:, :, self.schedule.of_losses.stop + 1 :]
        return counted.reshape(*counted.shape[:2], 4, -1)

    @property
    def _first_removals(self) -> Indices:
        owners = self.schedule.owner[self.schedule.of_gears]
        return np.flatnonzero(np.diff(owners, prepend=-1))

    def _by_gear(self, per_rate: Floats) -> Floats:
        taken = per_rate[:, :, self.schedule.of_gears] * self._rate_per_effort
        return np.add.reduceat(taken, self._first_removals, axis=2)


def advance(
    crabs: Crabs,
    *,
    life: Life,
    schedule: Schedule,
    temperature_c: Floats,
    effort: Floats | float = 1.0,
    mortality: Floats | float = 1.0,
    settling: Floats | None = None,
    loss_occurs: Floats | None = None,
    females_only: bool = False,
    spells: slice = slice(None),
    by_width: bool = False,
) -> Outcome:
    """Take every run's crabs through one calendar year. `crabs` is left as it was.

    Args:
        crabs: Those alive on 1 January, with any recruits that enter then. The year is worked in
            their precision: see `crabs.in_single_precision`.
        life: The biology of each run.
        schedule: The year's fishing and losses.
        temperature_c: The water temperature, as [day] or [run, day].
        effort: Multiplies the schedule's effort: a number, or [run, spell, gear], where an axis
            may have a length of one.
        mortality: Multiplies natural mortality: a number, or [run].
        settling: [run, month]: the millions of recruits that settle during the year.
        loss_occurs: [run, loss], 1 where a loss occurs this year and 0 where not. By default all
            do.
        females_only: Leaves the males as they are, which halves the time. No female's survival
            depends on the males.
        spells: Runs only these spells of the schedule. `crabs` is then as at the first of them.
        by_width: Also keeps the widths of the crabs alive and landed in each spell.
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
        _selectivity(life, schedule),
        rate,
    )
    run_spells = range(len(schedule.month))[spells]
    survivors, totals = run_days(
        crabs,
        life.in_year(temperature_c, mortality, settling),
        removals,
        first_group=IMMATURE_FEMALES if females_only else MALES,
        spells=run_spells,
        by_width=by_width,
    )
    survival = life.constants.male_winter_survival
    if survival < 1 and run_spells.stop == len(schedule.month):
        survivors[:, :, MALES] *= survival
    return Outcome(survivors, schedule, effort, rate_per_effort, rate, totals)


def _selectivity(life: Life, schedule: Schedule) -> Floats:
    """[run, row, class]. Where every size limit is exact, one run stands for all."""
    values = life.parameters
    rows = np.repeat(schedule.selectivity[None], len(life) if schedule.blurred else 1, axis=0)
    for row, (at, spans) in schedule.blurred.items():
        rows[:, row] = retention(spans, values.retention_ratio[:, at], values.retention_sd[:, at])
    return rows


def _rate_per_effort(life: Life, schedule: Schedule) -> Floats:
    """[run, spell, removal], for the gears' removals: the commercial fishing mortality."""
    values, fishing, gears = life.parameters, schedule.fishing, schedule.of_gears
    place, group, shell = schedule.place[gears], schedule.group[gears], schedule.shell[gears]
    is_pots = np.array([gear.is_pots for gear in fishing.gears])[schedule.owner[gears]]

    per_effort = values.fishing[:, place, np.minimum(group, 1)]
    per_effort[:, group == MIGRATING_FEMALES] *= values.migrating_catch_multiplier[:, None]
    # A day's share of the season's effort is about 1/365 on average, and a molt happens once.
    per_effort[:, shell != HARD] = values.peeler_fishing[:, None] * 365
    per_effort[:, ~is_pots] = 1
    rate = per_effort[:, None, :] * schedule.effort[:, gears]

    given = fishing.sanctuary_share[schedule.first_days]
    inside = np.where(np.isnan(given), values.sanctuary_share[:, None], given)
    outside = 1 - inside * fishing.sanctuary_is_closed[schedule.first_days]
    autumn = np.where(
        schedule.month >= _AUTUMN_FROM_MONTH, values.autumn_catch_multiplier[:, None], 1
    )
    has_spawners = (place == life.constants.spawning_place) & (group == MATURE_FEMALES)
    for removal in np.flatnonzero(has_spawners):
        rate[:, :, removal] *= outside * autumn if is_pots[removal] else outside
    return np.asarray(rate)
