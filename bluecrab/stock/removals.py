"""What removes crabs in each spell of a year: the gears, the pots that hold them, and losses."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from api_schemas.biology import Biology
from bluecrab.arrays import Counts, Floats, Mask
from bluecrab.engine.season import HARD, MALE, PEELER, SOFT
from bluecrab.stock.fishing import (
    ExtraDeaths,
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


class Removal(NamedTuple):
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


def mature_male_mm(biology: Biology) -> float:
    """The width from which a male can mate. Under Rains's listing it is a molt further on."""
    growth = biology.male_growth_per_molt * (biology.convention == "listing")
    return biology.male_maturity_width_mm * (1 + growth)


def held_effort(gear: Gear, fishing: Fishing) -> Floats:
    """[place, day]: the effort of its pots while they are out, for this sex or for the other."""
    partner = fishing.partner(gear)
    is_out = gear.is_open | (partner is not None and fishing.gears[partner].open_effort > 0)
    return np.asarray(
        gear.effort * is_out * np.maximum(gear.kept_share, 1) * (gear.ring_mm is not None)
    )


def _groups(sex: int, shell: int) -> tuple[int, ...]:
    return (MALES,) if sex == MALE else _FEMALE_GROUPS[shell]


class Table:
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

    def of_gear(self, number: int, gear: Gear) -> list[Removal]:
        """At least one, so that every gear has a place in the totals."""
        days = self._first_days
        limits = [gear.limits[at] for at in gear.limits_on[days]]
        effort = gear.open_effort * gear.kept_share
        removals = self._removals(number, gear, gear.sex, limits, gear.retention, effort)
        idle = Removal(number, 0, gear.sex, HARD, np.full(len(days), -1), np.zeros(len(days)))
        return removals or [idle]

    def of_pots(self, number: int, fishing: Fishing) -> list[Removal]:
        """A fleet with no rule for one sex catches it all the same."""
        gear, any_crab = fishing.gears[number], [(Limit(),)] * len(self._first_days)
        is_alone = gear.is_commercial and fishing.partner(gear) is None
        return [
            removal
            for sex in (gear.sex, 1 - gear.sex)[: 1 + is_alone]
            for removal in self._removals(
                number, gear, sex, any_crab, None, held_effort(gear, fishing)
            )
        ]

    def of_loss(self, number: int, loss: ExtraDeaths) -> list[Removal]:
        days = self._first_days
        return [
            Removal(number, place, group, HARD, rows, loss.daily_rate[days])
            for sex in loss.sexes
            for group in _groups(sex, HARD)
            for rows in [np.full(len(days), self.row((loss.limit,), group))]
            for place in loss.places
        ]

    def _removals(
        self,
        number: int,
        gear: Gear,
        sex: int,
        limits: Sequence[Limits],
        retention: int | None,
        daily_effort: Floats,
    ) -> list[Removal]:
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
                    removals.append(Removal(number, place, group, gear.shell, taking, effort))
        return removals

    def counters(self, is_spawning: Mask) -> list[Removal]:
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
            Removal(0, self._constants.spawning_place, MATURE_FEMALES, HARD, eggs, none),
            *(
                Removal(0, place, group, shell, rows, none)
                for group, shell, rows in counted
                for place in range(self._constants.places)
            ),
        ]

    def _add(self, row: Floats) -> int:
        self.rows.append(row)
        return len(self.rows) - 1
