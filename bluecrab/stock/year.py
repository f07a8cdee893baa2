"""The one function that takes a stock through a year. `spell` gives the order of a day."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import HARD
from bluecrab.stock.crabs import Crabs
from bluecrab.stock.days import Removals, Totals, run_days
from bluecrab.stock.grid import (
    IMMATURE_FEMALES,
    MALES,
    MIGRATING_FEMALES,
)
from bluecrab.stock.life import Life
from bluecrab.stock.rates import Rates, selectivities
from bluecrab.stock.schedule import Schedule


@dataclass(frozen=True)
class Outcome:
    """What became of each run's crabs, in millions, and of their weight, in million lb.

    Its arrays are laid out run by run, so that a run's sums do not depend on how many there are.
    """

    survivors: Crabs
    """The crabs alive at the year's end. They include none of next year's recruits."""

    schedule: Schedule
    effort: Floats
    _rates: Rates
    _totals: Totals
    _recreational_share: float
    _killed_by_winter: Floats

    @cached_property
    def crabs(self) -> Floats:
        """[run, spell, gear]: the commercial catch."""
        return np.asarray(self._crabs * self.schedule.is_commercial)

    @cached_property
    def pounds(self) -> Floats:
        """[run, spell, gear]: the commercial catch."""
        return np.asarray(self._pounds_per_effort * self.effort * self.schedule.is_commercial)

    @cached_property
    def pounds_per_effort(self) -> Floats:
        """[run, spell, gear]: what counts against a quota, known even where the effort was zero."""
        share = np.where(self.schedule.is_commercial, 1, self._recreational_share)
        return np.asarray(self._pounds_per_effort * share)

    def against_quota(self, gears: list[int]) -> Floats:
        """[run]: the million lb that count against a quota on these gears."""
        return np.asarray((self.pounds_per_effort * self.effort)[:, :, gears].sum(axis=(1, 2)))

    @property
    def recreational(self) -> Floats:
        """[run, sex]: the recreational catch."""
        shares = self.schedule.is_recreational * self._recreational_share
        return self.schedule.by_sex(np.einsum("rsg,g->rg", self._crabs, shares)[:, None])

    @property
    def release_deaths(self) -> Floats:
        """[run]: the crabs that any fisher put back, and that died of it."""
        killed = self._taken(self._rates.deaths, slice(self.schedule.of_pots.stop))
        return np.maximum(killed - self._taken(self._rates.landed, self.schedule.of_gears), 0)

    @property
    def natural_deaths(self) -> Floats:
        """[run], with those of any loss."""
        lost = self._taken(self._rates.deaths, self.schedule.of_losses)
        return np.asarray(self._totals.natural_deaths + lost + self._killed_by_winter)

    @cached_property
    def daily_rate(self) -> Floats:
        """[run, spell, gear]: a fleet's fishing mortality on the legal crabs that stay put."""
        is_resident = self.schedule.group[self.schedule.of_gears] != MIGRATING_FEMALES
        rates = np.maximum.reduceat(self._rates.kept.T * is_resident, self._first_removals, axis=2)
        return np.asarray(rates * self.effort * self.schedule.is_commercial)

    @property
    def eggs_by_spell(self) -> Floats:
        """[run, spell]: millions laid, fertilised or not."""
        return self._totals.crabs_per_rate[:, :, self.schedule.of_losses.stop].astype(float, "C")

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
        rate = (self._rates.landed.T * is_open * exposed).sum(axis=2)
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
        owners = self.schedule.owner[removals]
        effort = self.effort[:, :, owners] * self.schedule.is_commercial[owners]
        return np.asarray(self._rates.kept[removals].T * effort)

    @cached_property
    def _crabs(self) -> Floats:
        return self._by_gear(self._totals.crabs_per_rate) * self.effort

    @cached_property
    def _pounds_per_effort(self) -> Floats:
        return self._by_gear(self._totals.pounds_per_rate)

    @cached_property
    def _counted(self) -> Floats:
        """[run, spell, what, place], in the order that `Schedule` gives."""
        counted = self._totals.crabs_per_rate[:, :, self.schedule.of_losses.stop + 1 :]
        return counted.astype(float, "C").reshape(*counted.shape[:2], 4, -1)

    @property
    def _first_removals(self) -> Indices:
        owners = self.schedule.owner[self.schedule.of_gears]
        return np.flatnonzero(np.diff(owners, prepend=-1))

    def _by_gear(self, per_rate: Floats) -> Floats:
        taken, in_all = (
            per_rate.T[self.schedule.of_gears] * self._rates.kept,
            np.zeros(self.effort.T.shape, per_rate.dtype),
        )
        for gear, own in zip(self.schedule.owner, taken, strict=False):
            in_all[gear] += own
        return np.ascontiguousarray(in_all.T, float)

    def _taken(self, rate: Floats, removals: slice) -> Floats:
        """[run]: the crabs that some removals take in the year, at these rates."""
        taken = self._totals.crabs_per_rate.T[removals] * rate[removals]
        return np.asarray(taken.sum(axis=0).cumsum(axis=0, dtype=float)[-1])


def advance(
    crabs: Crabs,
    *,
    life: Life,
    schedule: Schedule,
    temperature_c: Floats,
    effort: Floats | float = 1.0,
    pots_out: Floats | None = None,
    mortality: Floats | float = 1.0,
    settling: Floats | None = None,
    loss_occurs: Floats | None = None,
    females_only: bool = False,
    spells: slice = slice(None),
    by_width: bool = False,
    catch_only: bool = False,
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
        pots_out: Replaces `effort` for the crabs that are put back. It is more than that where a
            quota has closed one sex, and the pots stay out for the other.
        mortality: Multiplies natural mortality: a number, or [run].
        settling: [run, month]: the millions of recruits that settle during the year.
        loss_occurs: [run, loss], 1 where a loss occurs this year and 0 where not. By default all
            do.
        females_only: Leaves the males as they are, which halves the time. No female's survival
            depends on the males.
        spells: Runs only these spells of the schedule. `crabs` is then as at the first of them.
        by_width: Also keeps the widths of the crabs alive and landed in each spell.
        catch_only: Keeps nothing but the catch, which is all that a trial of an effort needs.
    """
    shape = len(life), len(schedule.month), len(schedule.gear_sex)
    effort = np.broadcast_to(effort, shape)
    fished = np.ascontiguousarray(effort.T, crabs.dtype)
    held = fished if pots_out is None else np.ascontiguousarray(pots_out.T, crabs.dtype)
    rates = Rates.of(life, schedule, fished, held, loss_occurs)
    removals = Removals(
        schedule.spell_starts,
        schedule.month,
        schedule.place,
        schedule.group,
        schedule.shell,
        schedule.selectivity_row,
        selectivities(life, schedule),
        rates.deaths.T,
        schedule.of_gears.stop,
    )
    run_spells = range(len(schedule.month))[spells]
    survivors, totals = run_days(
        crabs,
        life.in_year(temperature_c, mortality, settling),
        removals,
        first_group=IMMATURE_FEMALES if females_only else MALES,
        spells=run_spells,
        by_width=by_width,
        only_count=schedule.of_gears.stop if catch_only else None,
    )
    survival, killed = life.constants.male_winter_survival, np.zeros(len(life))
    if survival < 1 and run_spells.stop == len(schedule.month) and not catch_only:
        killed += survivors[:, :, MALES].sum(axis=(1, 2, 3)) * (1 - survival)
        survivors[:, :, MALES] *= survival
    return Outcome(
        survivors, schedule, effort, rates, totals, life.constants.recreational_share, killed
    )
