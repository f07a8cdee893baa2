"""Cuts a year's fishing into spells of days, and lists what removes crabs in each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from api_schemas.biology import Biology
from bluecrab.arrays import Counts, Floats, Indices, Mask
from bluecrab.engine.season import HARD, MALE, PEELER, SOFT, calendar_months
from bluecrab.stock.fishing import (
    Fishing,
    Gear,
    Limit,
    Limits,
    Pot,
    Spans,
    legal_widths,
    retention,
    selectivity,
)
from bluecrab.stock.grid import (
    CLASSES,
    IMMATURE_FEMALES,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    WIDTHS_MM,
)
from bluecrab.stock.parameters import Constants, Parameters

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


class Row(NamedTuple):
    """The crabs that a removal takes: those that a pot holds, and that are kept as legal."""

    spans: Spans
    retention: int | None
    pot: Pot | None

    @property
    def differs_by_run(self) -> bool:
        return self.retention is not None or bool(self.pot and self.pot.ring_mm)

    def shares(self, constants: Constants, values: Parameters | None = None) -> Floats:
        """[run, class]. With no `values`, it is one run with exact limits and no cull ring."""
        shares, ratio = selectivity(self.spans)[None], np.zeros(1)
        if values is not None:
            ratio = values.ring_width_ratio
            if (at := self.retention) is not None:
                ratios, sds = values.retention_ratio[:, at], values.retention_sd[:, at]
                shares = retention(self.spans, ratios, sds)
        return shares * self.pot.held(constants.mesh_width_mm, ratio) if self.pot else shares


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
        table = _Table(constants, starts[:-1])
        gears = [each for at, gear in enumerate(fishing.gears) for each in table.of_gear(at, gear)]
        pots = [each for at in range(len(fishing.gears)) for each in table.of_pots(at, fishing)]
        losses = [
            _Removal(at, place, group, HARD, rows, loss.daily_rate[starts[:-1]])
            for at, loss in enumerate(fishing.losses)
            for sex in loss.sexes
            for group in _groups(sex, HARD)
            for rows in [np.full(len(starts) - 1, table.row((loss.limit,), group))]
            for place in loss.places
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
    def partners(self) -> Indices:
        """[gear]: that of the same pots for the other sex, or its own number if there is none."""
        others = (self.fishing.partner(gear) for gear in self.fishing.gears)
        return np.array([at if other is None else other for at, other in enumerate(others)])

    def pots_out(self, open_share: Floats) -> Floats:
        """[run, spell, gear]: how much of a spell a gear's pots are out, for either sex.

        `open_share` has the same axes, and is what is left open of each gear's season.
        """
        fishes = open_share * self.is_open
        return np.asarray(np.maximum(fishes, fishes[:, :, self.partners]))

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


def mature_male_mm(biology: Biology) -> float:
    """The width from which a male can mate. Under Rains's listing it is a molt further on."""
    growth = biology.male_growth_per_molt * (biology.convention == "listing")
    return biology.male_maturity_width_mm * (1 + growth)


def _spell_starts(fishing: Fishing, is_spawning: Mask) -> Counts:
    daily: list[NDArray[Any]] = [calendar_months(fishing.year), is_spawning]
    daily.append(fishing.sanctuary_is_closed * np.nan_to_num(fishing.sanctuary_share, nan=-1))
    none = np.zeros(fishing.days)
    daily += [none + fishing.displaced, (none + fishing.displaced) * fishing.sanctuary_was_closed]
    for gear in fishing.gears:
        held = _held_effort(gear, fishing)
        daily += [(gear.limits_on + 1) * gear.is_open, *(gear.open_effort * gear.kept_share), *held]
        daily.append(gear.is_sponge_banned & is_spawning & gear.is_open)
        daily.append(held.any(axis=0) * (none if gear.ring_mm is None else gear.ring_mm))
    daily += [loss.daily_rate for loss in fishing.losses]
    changes = np.flatnonzero(np.diff(daily).any(axis=0)) + 1
    return np.unique(np.array([0, *changes, *fishing.breaks, fishing.days], dtype=np.int64))


def _held_effort(gear: Gear, fishing: Fishing) -> Floats:
    """[place, day]: the effort of its pots while they are out, for this sex or for the other."""
    partner = fishing.partner(gear)
    is_out = gear.is_open | (partner is not None and fishing.gears[partner].open_effort > 0)
    return np.asarray(
        gear.effort * is_out * np.maximum(gear.kept_share, 1) * (gear.ring_mm is not None)
    )


def _groups(sex: int, shell: int) -> tuple[int, ...]:
    return (MALES,) if sex == MALE else _FEMALE_GROUPS[shell]


class _Table:
    """Collects the distinct selectivities, and makes removals that point to them."""

    def __init__(self, constants: Constants, first_days: Counts) -> None:
        self.rows: list[Floats] = []
        self.by_run: dict[int, Row] = {}
        self._numbers: dict[Row, int] = {}
        self._constants, self._first_days = constants, first_days

    def row(
        self, limits: Limits, group: int, retention: int | None = None, pot: Pot | None = None
    ) -> int:
        """-1 if the limits allow none of the group."""
        spans = legal_widths(limits, group, self._constants.biology.male_maturity_width_mm)
        row = Row(spans, retention if retention in self._constants.measured_fleets else None, pot)
        if row not in self._numbers:
            shares = row.shares(self._constants)[0]
            number = self._numbers[row] = self._add(shares) if shares.any() else -1
            if row.differs_by_run and number >= 0:
                self.by_run[number] = row
        return self._numbers[row]

    def of_gear(self, number: int, gear: Gear) -> list[_Removal]:
        """At least one, so that every gear has a place in the totals."""
        days = self._first_days
        limits = [gear.limits[at] for at in gear.limits_on[days]]
        effort = gear.open_effort * gear.kept_share
        removals = self._removals(number, gear, gear.sex, limits, gear.retention, effort)
        idle = _Removal(number, 0, gear.sex, HARD, np.full(len(days), -1), np.zeros(len(days)))
        return removals or [idle]

    def of_pots(self, number: int, fishing: Fishing) -> list[_Removal]:
        """A fleet with no rule for one sex catches it all the same."""
        gear, any_crab = fishing.gears[number], [(Limit(),)] * len(self._first_days)
        is_alone = gear.is_commercial and fishing.partner(gear) is None
        return [
            removal
            for sex in (gear.sex, 1 - gear.sex)[: 1 + is_alone]
            for removal in self._removals(
                number, gear, sex, any_crab, None, _held_effort(gear, fishing)
            )
        ]

    def _removals(
        self,
        number: int,
        gear: Gear,
        sex: int,
        limits: Sequence[Limits],
        retention: int | None,
        daily_effort: Floats,
    ) -> list[_Removal]:
        days, removals = self._first_days, []
        rings = [None] * len(days) if gear.ring_mm is None else gear.ring_mm[days].tolist()
        kinds = list(zip(limits, rings, strict=True))
        for group in _groups(sex, gear.shell):
            numbers = {
                (each, ring): self.row(
                    each, group, retention, None if ring is None else Pot(sex, gear.shell, ring)
                )
                for each, ring in dict.fromkeys(kinds)
            }
            rows = np.array([numbers[kind] for kind in kinds])
            for place, effort in enumerate(daily_effort[:, days]):
                can_be_there = (place, group) != (self._constants.spawning_place, MIGRATING_FEMALES)
                if can_be_there and (taking := np.where(effort > 0, rows, -1)).max() >= 0:
                    removals.append(_Removal(number, place, group, gear.shell, taking, effort))
        return removals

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
