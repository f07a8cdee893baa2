"""Cuts a year's fishing into spells of days, and lists what removes crabs in each."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Counts, Floats, Indices, Mask
from bluecrab.engine.season import HARD, calendar_months
from bluecrab.stock.fishing import (
    Fishing,
)
from bluecrab.stock.parameters import Constants
from bluecrab.stock.removals import Row, Table, held_effort


@dataclass(frozen=True)
class Schedule:
    """A `Fishing`, ready to run. It serves any number of runs, at any effort.

    A removal is one gear or loss acting on one group in one place. First come those of the legal
    crabs that the gears catch, in the gears' order; then those of all the crabs that their pots
    hold, legal or not; and then the losses'. Last come some that remove nothing, and only count:
    the eggs, then for each place the maturing females, and then for each place the mature males,
    the mature females and the migrating females.
    """

    fishing: Fishing
    spell_starts: Counts  # [spell + 1]
    owner: Indices  # [removal]: the number of its gear or loss
    place: Counts  # [removal]
    group: Counts  # [removal]
    shell: Counts  # [removal]
    selectivity_row: Counts  # [spell, removal]
    selectivity: Floats  # [row, class]
    effort: Floats  # [spell, removal]
    by_run: dict[int, Row]  # the rows of `selectivity` that each run has its own of
    is_sponge_banned: Mask  # [spell, gear]: only in the spawning season
    sponges_a_day: float  # the broods that a spawner begins on each day of that season
    of_gears: slice
    of_pots: slice
    of_losses: slice

    @classmethod
    def of(cls, fishing: Fishing, constants: Constants) -> Self:
        is_spawning = constants.spawning_days(fishing.year)
        starts = _spell_starts(fishing, is_spawning)
        table = Table(constants, starts[:-1])
        gears = [each for at, gear in enumerate(fishing.gears) for each in table.of_gear(at, gear)]
        pots = [each for at in range(len(fishing.gears)) for each in table.of_pots(at, fishing)]
        losses = [
            each for at, loss in enumerate(fishing.losses) for each in table.of_loss(at, loss)
        ]
        removals = [*gears, *pots, *losses, *table.counters(is_spawning)]
        owner, place, group, shell, rows, effort = map(np.array, zip(*removals, strict=True))
        return cls(
            fishing=fishing,
            spell_starts=starts,
            owner=owner,
            place=place,
            group=group,
            shell=shell,
            selectivity_row=np.ascontiguousarray(rows.T),
            selectivity=np.array(table.rows),
            effort=np.ascontiguousarray(effort.T),
            by_run=table.by_run,
            is_sponge_banned=np.array([x.is_sponge_banned & is_spawning for x in fishing.gears]).T[
                starts[:-1]
            ],
            sponges_a_day=constants.broods_per_season / is_spawning.sum(),
            of_gears=slice(len(gears)),
            of_pots=slice(len(gears), len(gears) + len(pots)),
            of_losses=slice(len(gears) + len(pots), len(gears) + len(pots) + len(losses)),
        )

    @cached_property
    def first_days(self) -> Counts:
        """[spell], from 0."""
        return self.spell_starts[:-1]

    @cached_property
    def month(self) -> Counts:
        """[spell], from 0. No spell crosses the end of a month."""
        return calendar_months(self.fishing.year)[self.first_days]

    @cached_property
    def gear_fleet(self) -> Indices:
        return np.array([gear.fleet for gear in self.fishing.gears], dtype=np.intp)

    @cached_property
    def gear_sex(self) -> Indices:
        return np.array([gear.sex for gear in self.fishing.gears], dtype=np.intp)

    @cached_property
    def is_hard(self) -> Mask:
        """[gear]"""
        return np.array([gear.shell == HARD for gear in self.fishing.gears])

    @cached_property
    def is_commercial(self) -> Mask:
        """[gear]"""
        return np.array([gear.is_commercial for gear in self.fishing.gears])

    @cached_property
    def is_recreational(self) -> Mask:
        """[gear]. One may be both."""
        return np.array([gear.is_recreational for gear in self.fishing.gears])

    @cached_property
    def is_open(self) -> Mask:
        """[spell, gear]"""
        return np.array([x.open_effort.any(axis=0) for x in self.fishing.gears]).T[self.first_days]

    @cached_property
    def _partners(self) -> Indices:
        """[gear]: that of the same pots for the other sex, or -1 if there is none."""
        others = map(self.fishing.partner, self.fishing.gears)
        return np.array([-1 if other is None else other for other in others])

    def for_other_sex(self, by_gear: NDArray[Any]) -> NDArray[Any]:
        """For each gear on the last axis, the value of the same pots for the other sex, or 0."""
        return np.asarray(by_gear[..., self._partners] * (self._partners >= 0))

    def pots_out(self, open_share: Floats) -> Floats:
        """[run, spell, gear]: how much of a spell a gear's pots are out, for either sex.

        `open_share` has the same axes, and is what is left open of each gear's season.
        """
        fishes = open_share * self.is_open
        return np.asarray(np.maximum(fishes, self.for_other_sex(fishes)))

    def spread(self, effort: Floats) -> Floats:
        """Effort by [run, fleet, sex, month], as [run, spell, gear]."""
        by_month = np.moveaxis(effort, 0, -1)[self.gear_fleet, self.gear_sex]
        return np.asarray(by_month.take(self.month, axis=1).T)

    def by_month(self, catch: Floats) -> Floats:
        """A catch by [run, spell, gear], as [run, fleet, sex, month]."""
        months = np.add.reduceat(catch, np.searchsorted(self.month, np.arange(12)), axis=1)
        totals = np.zeros((len(catch), self.fishing.fleets, 2, 12))
        for index, gear in enumerate(self.fishing.gears):
            totals[:, gear.fleet, gear.sex] += months[:, :, index]
        return totals

    def by_sex(self, catch: Floats) -> Floats:
        """A catch by [run, spell, gear], as [run, sex]."""
        of_gears = np.einsum("rsg->rg", catch)
        return np.stack([(of_gears * (self.gear_sex == sex)).sum(axis=1) for sex in range(2)], 1)


def _spell_starts(fishing: Fishing, is_spawning: Mask) -> Counts:
    daily: list[NDArray[Any]] = [calendar_months(fishing.year), is_spawning]
    daily.append(fishing.sanctuary_is_closed * np.nan_to_num(fishing.sanctuary_share, nan=-1))
    none = np.zeros(fishing.days)
    daily += [none + fishing.displaced, (none + fishing.displaced) * fishing.sanctuary_was_closed]
    for gear in fishing.gears:
        held = held_effort(gear, fishing)
        daily += [(gear.limits_on + 1) * gear.is_open, *(gear.open_effort * gear.kept_share), *held]
        daily.append(gear.is_sponge_banned & is_spawning & gear.is_open)
        daily.append(held.any(axis=0) * (none if gear.ring_mm is None else gear.ring_mm))
    daily += [loss.daily_rate for loss in fishing.losses]
    changes = np.flatnonzero(np.diff(daily).any(axis=0)) + 1
    return np.unique(np.array([0, *changes, *fishing.breaks, fishing.days], dtype=np.int64))
