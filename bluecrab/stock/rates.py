"""How fast each removal of a schedule kills the crabs, and how fast it lands them.

A share of every crab that a pot holds would die if it were put back. A legal crab is landed
instead, and so also dies for the rest, unless she carries a sponge and a ban puts her back.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import HARD
from bluecrab.stock.grid import MATURE_FEMALES, MIGRATING_FEMALES
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule

_AUTUMN_FROM_MONTH = 9  # October, counting from 0


@dataclass(frozen=True)
class Rates:
    """Each array is [run, spell, removal], and is a rate by the day or by the molt."""

    kept: Floats
    """For the gears' removals: what one unit of a fleet's effort lands."""

    deaths: Floats
    """For all the removals, at the effort that was fished."""

    recreational_share: float
    _effort: Floats  # of the gears' removals, commercial and recreational
    _of_pots: slice

    @classmethod
    def of(
        cls,
        life: Life,
        schedule: Schedule,
        effort: Floats,
        pots_out: Floats,
        loss_occurs: Floats | None,
    ) -> Self:
        """`effort` and `pots_out` are [run, spell, gear], and `loss_occurs` is [run, loss]."""
        values, share = life.parameters, life.constants.recreational_share
        gears, pots, losses = schedule.of_gears, schedule.of_pots, schedule.of_losses
        owner, group = schedule.owner[: pots.stop], schedule.group[: pots.stop]
        caught = _per_effort(life, schedule, effort)
        is_own_sex = np.minimum(group, 1) == schedule.gear_sex[owner]
        fishers = (
            schedule.is_commercial[owner] + schedule.is_recreational[owner] * is_own_sex * share
        )
        fished = effort[:, :, owner[gears]] * fishers[gears]
        dying = values.release_mortality[:, None, None]
        has_pots = np.array([gear.ring_mm is not None for gear in schedule.fishing.gears])

        deaths, kept = np.zeros((len(life), *schedule.effort.shape)), caught[:, :, gears]
        deaths[:, :, pots] = (
            caught[:, :, pots] * pots_out[:, :, owner[pots]] * (fishers[pots] * dying)
        )
        deaths[:, :, gears] = kept * fished * (1 - dying * has_pots[owner[gears]])
        is_banned = (
            schedule.is_sponge_banned[:, owner[gears]] & _has_spawners(life, schedule)[gears]
        )
        is_banned &= schedule.shell[gears] == HARD
        if is_banned.any():
            carrying = np.minimum(schedule.sponges_a_day * values.sponge_days, 1)[:, None, None]
            spared = kept * carrying * is_banned
            deaths[:, :, gears] -= (
                spared * fished * (1 - values.sponge_release_mortality[:, None, None])
            )
            kept = kept - spared
        deaths[:, :, losses] = schedule.effort[:, losses]
        if loss_occurs is not None:
            deaths[:, :, losses] *= loss_occurs[:, None, schedule.owner[losses]]
        return cls(kept, deaths, share, fished, pots)

    def release_deaths(self, crabs_per_rate: Floats) -> Floats:
        """[run]: those that the gears kill and do not land."""
        rate = self.deaths[:, :, : self._of_pots.stop].copy()
        rate[:, :, : self._of_pots.start] -= self.kept * self._effort
        killed = np.einsum("rsx,rsx->r", rate, crabs_per_rate[:, :, : self._of_pots.stop])
        return np.asarray(np.maximum(killed, 0))


def selectivities(life: Life, schedule: Schedule) -> Floats:
    """[run, row, class]. Where no row differs from run to run, one run stands for all."""
    rows = np.repeat(schedule.selectivity[None], len(life) if schedule.by_run else 1, axis=0)
    for number, row in schedule.by_run.items():
        rows[:, number] = row.shares(life.constants, life.parameters)
    return rows


def _has_spawners(life: Life, schedule: Schedule) -> Mask:
    """[removal]"""
    is_there = schedule.place == life.constants.spawning_place
    return np.asarray(is_there & (schedule.group == MATURE_FEMALES))


def _per_effort(life: Life, schedule: Schedule, effort: Floats) -> Floats:
    """[run, spell, removal], for the gears and their pots: the rate at which a crab is caught."""
    values, fishing, ours = life.parameters, schedule.fishing, slice(schedule.of_pots.stop)
    place, group, shell = schedule.place[ours], schedule.group[ours], schedule.shell[ours]
    is_pots = np.array([gear.is_pots for gear in fishing.gears])[schedule.owner[ours]]

    per_effort = values.fishing[:, place, np.minimum(group, 1)]
    per_effort[:, group == MIGRATING_FEMALES] *= values.migrating_catch_multiplier[:, None]
    # A day's share of the season's effort is about 1/365 on average, and a molt happens once.
    per_effort[:, shell != HARD] = values.peeler_fishing[:, None] * 365
    per_effort[:, ~is_pots] = 1
    rate = per_effort[:, None, :] * schedule.effort[:, ours]

    def by_spell(daily: Floats | Mask | float) -> Floats:
        return np.asarray(np.broadcast_to(daily, fishing.days)[schedule.first_days], float)

    given, usual = by_spell(fishing.sanctuary_share), values.sanctuary_share[:, None]
    inside = np.where(np.isnan(given), usual, given) * by_spell(fishing.sanctuary_is_closed)
    displaced, days = by_spell(fishing.displaced), np.diff(schedule.spell_starts)
    shut_out = np.maximum(inside - usual * by_spell(fishing.sanctuary_was_closed), 0) * displaced
    autumn = np.where(
        schedule.month >= _AUTUMN_FROM_MONTH, values.autumn_catch_multiplier[:, None], 1
    )
    for removal in np.flatnonzero(_has_spawners(life, schedule)[ours]):
        outside = 1 - inside
        if is_pots[removal] and shut_out.any():
            gear = schedule.owner[removal]
            fished = (
                effort[:, :, gear]
                * days
                * by_spell(fishing.gears[gear].open_effort[place[removal]])
            )
            lost, left = ((fished * x).sum(axis=1) for x in (shut_out, outside * (displaced > 0)))
            outside = outside * (
                1 + np.outer(lost / np.where(left > 0, left, np.inf), displaced > 0)
            )
        rate[:, :, removal] *= outside * autumn if is_pots[removal] else outside
    return np.asarray(rate)
