"""How fast each removal of a schedule kills the crabs, and how fast it lands them.

A share of every crab that a pot holds would die if it were put back. A legal crab is landed
instead, and so also dies for the rest, unless she carries a sponge and a ban puts her back.

The arrays here have the runs last, along which numpy is several times as fast.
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
    """Each array is [removal, spell, run], and is a rate by the day or by the molt."""

    kept: Floats
    """For the gears' removals: what one unit of a fleet's effort lands."""

    landed: Floats
    """For the same: what is landed at the effort that was fished, by all fishers."""

    deaths: Floats
    """For all the removals."""

    @classmethod
    def of(
        cls,
        life: Life,
        schedule: Schedule,
        effort: Floats,
        pots_out: Floats,
        loss_occurs: Floats | None,
    ) -> Self:
        """`effort` and `pots_out` are [gear, spell, run], and `loss_occurs` is [run, loss].

        The rates have the precision of `effort`.
        """
        values, share = life.parameters, life.constants.recreational_share
        gears, pots, losses = schedule.of_gears, schedule.of_pots, schedule.of_losses
        owner, group = schedule.owner[: pots.stop], schedule.group[: pots.stop]
        is_own_sex = np.minimum(group, 1) == schedule.gear_sex[owner]
        fishers = (
            schedule.is_commercial[owner] + schedule.is_recreational[owner] * is_own_sex * share
        )
        has_pots = np.array([gear.ring_mm is not None for gear in schedule.fishing.gears])

        number = effort.dtype
        released = values.release_mortality.astype(number)
        deaths = np.zeros((len(schedule.owner), *effort.shape[1:]), number)
        _fill_with_catch_rates(deaths[: pots.stop], life, schedule, effort)
        kept = deaths[gears].copy()
        deaths[: pots.stop] *= fishers[:, None, None].astype(number)
        deaths[gears] *= effort[owner[gears]]
        landed = deaths[gears].copy()
        deaths[gears] *= 1 - has_pots[owner[gears], None, None] * released
        deaths[pots] *= pots_out[owner[pots]]
        deaths[pots] *= released

        carrying = np.minimum(schedule.sponges_a_day * values.sponge_days, 1)
        is_ever_banned = schedule.is_sponge_banned[:, owner[gears]].any(axis=0)
        for removal in np.flatnonzero(_has_spawners(life, schedule)[gears] & is_ever_banned):
            is_banned = schedule.is_sponge_banned[:, owner[removal]]
            put_back = np.outer(is_banned * (schedule.shell[removal] == HARD), carrying)
            deaths[removal] -= landed[removal] * put_back * (1 - values.sponge_release_mortality)
            kept[removal] *= 1 - put_back
            landed[removal] *= 1 - put_back
        deaths[losses] = schedule.effort.T[losses, :, None]
        if loss_occurs is not None:
            deaths[losses] *= loss_occurs.T[schedule.owner[losses], None]
        return cls(kept, landed, deaths)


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


def _fill_with_catch_rates(rate: Floats, life: Life, schedule: Schedule, effort: Floats) -> None:
    """For the gears and their pots: the rate at which one unit of effort catches a crab."""
    values, fishing, ours = life.parameters, schedule.fishing, slice(len(rate))
    place, group, shell = schedule.place[ours], schedule.group[ours], schedule.shell[ours]
    is_pots = np.array([gear.is_pots for gear in fishing.gears])[schedule.owner[ours]]

    per_effort = values.fishing.T[np.minimum(group, 1), place]
    per_effort[group == MIGRATING_FEMALES] *= values.migrating_catch_multiplier
    # A day's share of the season's effort is about 1/365 on average, and a molt happens once.
    per_effort[shell != HARD] = values.peeler_fishing * 365
    per_effort[~is_pots] = 1
    share = schedule.effort.T[ours, :, None].astype(rate.dtype)
    np.multiply(share, per_effort[:, None].astype(rate.dtype), out=rate)

    def by_spell(daily: Floats | Mask | float) -> Floats:
        return np.asarray(daily + np.zeros(fishing.days))[schedule.first_days, None]

    given, usual = by_spell(fishing.sanctuary_share), values.sanctuary_share
    inside = np.where(np.isnan(given), usual, given) * by_spell(fishing.sanctuary_is_closed)
    displaced, is_autumn = by_spell(fishing.displaced), schedule.month >= _AUTUMN_FROM_MONTH
    for removal in np.flatnonzero(_has_spawners(life, schedule)[ours]):
        rate[removal] *= 1 - inside
        if is_pots[removal]:
            rate[removal, is_autumn] *= values.autumn_catch_multiplier
        if is_pots[removal] and displaced.any():
            gear, takes_it = schedule.owner[removal], displaced > 0
            daily = by_spell(fishing.gears[gear].open_effort[place[removal]])
            fished = effort[gear] * daily * np.diff(schedule.spell_starts)[:, None]
            shut_out = np.maximum(inside - usual * by_spell(fishing.sanctuary_was_closed), 0)
            lost = (fished * shut_out * displaced).sum(axis=0)
            left = (fished * (1 - inside) * takes_it).sum(axis=0)
            rate[removal] *= 1 + takes_it * lost / np.where(left > 0, left, np.inf)
