"""Cuts a year's fishing into spells of days, and lists what removes crabs in each."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from api_schemas.biology import Biology
from bluecrab.arrays import Counts, Floats, Indices, Mask
from bluecrab.engine.season import HARD, MALE, PEELER, SOFT, calendar_months
from bluecrab.stock.fishing import Fishing, Gear, Limit, Limits, Spans, legal_widths, selectivity
from bluecrab.stock.grid import (
    CLASSES,
    IMMATURE_FEMALES,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    WIDTHS_MM,
)
from bluecrab.stock.parameters import Constants

_FEMALE_GROUPS = {
    HARD: (IMMATURE_FEMALES, MATURE_FEMALES, MIGRATING_FEMALES),
    SOFT: (IMMATURE_FEMALES, MATURE_FEMALES),
    PEELER: (IMMATURE_FEMALES,),
}


class _Removal(NamedTuple):
    owner: int
    place: int
    group: int
    shell: int
    rows: Counts  # [spell]
    effort: Floats  # [spell]


@dataclass(frozen=True)
class Schedule:
    """A `Fishing`, ready to run. It serves any number of runs, at any effort.

    A removal is one gear or loss acting on one group in one place. The gears' removals come first,
    in the gears' order, and then the losses'. Last come some that remove nothing, and only count:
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
    blurred: dict[int, tuple[int, Spans]]  # the rows that a fitted retention replaces, and which
    of_gears: slice
    of_losses: slice

    @classmethod
    def of(cls, fishing: Fishing, constants: Constants) -> Self:
        is_spawning = constants.spawning_days(fishing.year)
        starts = _spell_starts(fishing, is_spawning)
        table = _Table(constants, starts[:-1])
        gears = [each for at, gear in enumerate(fishing.gears) for each in table.of_gear(at, gear)]
        losses = [
            _Removal(at, place, group, HARD, rows, loss.daily_rate[starts[:-1]])
            for at, loss in enumerate(fishing.losses)
            for sex in loss.sexes
            for group in ((MALES,) if sex == MALE else _FEMALE_GROUPS[HARD])
            for rows in [np.full(len(starts) - 1, table.row((loss.limit,), group))]
            for place in loss.places
        ]
        removals = [*gears, *losses, *table.counters(is_spawning)]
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
            blurred=table.blurred,
            of_gears=slice(len(gears)),
            of_losses=slice(len(gears), len(gears) + len(losses)),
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

    def spread(self, effort: Floats) -> Floats:
        """Effort by [run, fleet, sex, month], as [run, spell, gear]."""
        return np.asarray(effort[:, self.gear_fleet, self.gear_sex, self.month[:, None]])

    def by_month(self, catch: Floats) -> Floats:
        """A catch by [run, spell, gear], as [run, fleet, sex, month]."""
        months = np.add.reduceat(catch, np.searchsorted(self.month, np.arange(12)), axis=1)
        totals = np.zeros((len(catch), self.fishing.fleets, 2, 12))
        for index, gear in enumerate(self.fishing.gears):
            totals[:, gear.fleet, gear.sex] += months[:, :, index]
        return totals

    def by_sex(self, catch: Floats) -> Floats:
        """A catch by [run, spell, gear], as [run, sex]."""
        of_gears = catch.sum(axis=1)
        return np.stack([(of_gears * (self.gear_sex == sex)).sum(axis=1) for sex in range(2)], 1)


def mature_male_mm(biology: Biology) -> float:
    """The width from which a male can mate. Under Rains's listing it is a molt further on."""
    growth = biology.male_growth_per_molt * (biology.convention == "listing")
    return biology.male_maturity_width_mm * (1 + growth)


def _spell_starts(fishing: Fishing, is_spawning: Mask) -> Counts:
    daily: list[NDArray[Any]] = [calendar_months(fishing.year), is_spawning]
    daily.append(fishing.sanctuary_is_closed * np.nan_to_num(fishing.sanctuary_share, nan=-1))
    for gear in fishing.gears:
        daily += [(gear.limits_on + 1) * gear.is_open, *(gear.effort * gear.is_open)]
    daily += [loss.daily_rate for loss in fishing.losses]
    changes = np.flatnonzero(np.diff(daily).any(axis=0)) + 1
    return np.unique(np.array([0, *changes, *fishing.breaks, fishing.days], dtype=np.int64))


class _Table:
    """Collects the distinct selectivities, and makes removals that point to them."""

    def __init__(self, constants: Constants, first_days: Counts) -> None:
        self.rows: list[Floats] = []
        self.blurred: dict[int, tuple[int, Spans]] = {}
        self._numbers: dict[tuple[Spans, int | None], int] = {}
        self._constants, self._first_days = constants, first_days

    def row(self, limits: Limits, group: int, retention: int | None = None) -> int:
        """-1 if the limits allow none of the group."""
        spans = legal_widths(limits, group, self._constants.biology.male_maturity_width_mm)
        retention = retention if retention in self._constants.measured_fleets else None
        if (spans, retention) not in self._numbers:
            allowed = selectivity(spans)
            number = self._numbers[spans, retention] = self._add(allowed) if allowed.any() else -1
            if retention is not None and number >= 0:
                self.blurred[number] = retention, spans
        return self._numbers[spans, retention]

    def of_gear(self, number: int, gear: Gear) -> list[_Removal]:
        """At least one, so that every gear has a place in the totals."""
        days, removals = self._first_days, []
        for group in (MALES,) if gear.sex == MALE else _FEMALE_GROUPS[gear.shell]:
            rows = np.array([self.row(each, group, gear.retention) for each in gear.limits])
            rows = rows[gear.limits_on[days]]
            for place, effort in enumerate(gear.effort[:, days] * gear.is_open[days]):
                can_be_there = (place, group) != (self._constants.spawning_place, MIGRATING_FEMALES)
                if can_be_there and (taking := np.where(effort > 0, rows, -1)).max() >= 0:
                    removals.append(_Removal(number, place, group, gear.shell, taking, effort))
        idle = _Removal(number, 0, gear.sex, HARD, np.full(len(days), -1), np.zeros(len(days)))
        return removals or [idle]

    def counters(self, is_spawning: Mask) -> list[_Removal]:
        biology, spells = self._constants.biology, len(self._first_days)
        brood = np.maximum(biology.eggs_intercept + biology.eggs_per_mm * WIDTHS_MM, 0)
        daily_eggs = self._add(brood * self._constants.broods_per_season / is_spawning.sum())
        eggs = np.where(is_spawning[self._first_days], daily_eggs, -1)
        males = np.full(spells, self.row((Limit(min_width_mm=mature_male_mm(biology)),), MALES))
        every, none = np.full(spells, self._add(np.ones(CLASSES))), np.zeros(spells)
        counted = (
            (MATURE_FEMALES, SOFT, every),
            (MALES, HARD, males),
            (MATURE_FEMALES, HARD, every),
            (MIGRATING_FEMALES, HARD, every),
        )
        return [
            _Removal(0, self._constants.spawning_place, MATURE_FEMALES, HARD, eggs, none),
            *(
                _Removal(0, place, group, shell, rows, none)
                for group, shell, rows in counted
                for place in range(self._constants.places)
            ),
        ]

    def _add(self, row: Floats) -> int:
        self.rows.append(row)
        return len(self.rows) - 1
