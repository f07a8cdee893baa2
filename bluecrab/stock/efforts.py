"""Finds how hard the fleets must fish to take a given catch.

An effort is a multiple of the fitted one, and its axes are [run, fleet, sex, month].
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.engine.season import FEMALE
from bluecrab.stock.crabs import Crabs, in_single_precision
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import Outcome, advance

_MOST_TRIALS = 40
_TOLERANCE = 1e-4
_LANDINGS_TOLERANCE = 0.002
_NEAR = 0.15
_MOST_CELLS = 1_000_000
_FLATTEST, _LONGEST_STEP = 0.05, 3.0  # of the log of the catch, against the log of the effort


@dataclass(frozen=True)
class YearAhead:
    """One year of a stock before it is fished, on which any effort can be tried."""

    crabs: Crabs
    life: Life
    schedule: Schedule
    temperature_c: Floats
    mortality: Floats | float = 1.0
    loss_occurs: Floats | None = None
    settling: Floats | None = None

    is_surveyed: bool = False
    """Every run of both sexes then keeps its widths."""

    def run(
        self,
        effort: Floats,
        *,
        pots_out: Floats | None = None,
        females_only: bool = False,
        spells: slice = slice(None),
        by_width: bool = False,
        catch_only: bool = False,
    ) -> Outcome:
        """At an effort by [run, spell, gear]."""
        return advance(
            self.crabs,
            life=self.life,
            schedule=self.schedule,
            temperature_c=self.temperature_c,
            effort=effort,
            pots_out=pots_out,
            mortality=self.mortality,
            settling=self.settling,
            loss_occurs=self.loss_occurs,
            females_only=females_only,
            spells=spells,
            by_width=by_width or (self.is_surveyed and not females_only),
            catch_only=catch_only,
        )

    def catch(self, effort: Floats, *, females_only: bool = False) -> tuple[Floats, Floats]:
        """The millions and the million lb that an effort lands, by [run, fleet, sex, month]."""
        schedule, parts = self.schedule, []
        for runs in self.batches():
            tried = schedule.spread(effort[runs])
            outcome = self.take(runs).run(tried, females_only=females_only, catch_only=True)
            parts.append([schedule.by_month(each) for each in (outcome.crabs, outcome.pounds)])
        millions, million_lb = map(np.concatenate, zip(*parts, strict=True))
        return millions, million_lb

    def females_caught(self, effort: Floats) -> Floats:
        """[run]: the millions that an effort lands."""
        outcome = self.run(self.schedule.spread(effort), females_only=True, catch_only=True)
        return np.asarray(outcome.crabs.sum(axis=(1, 2)).clip(1e-200))

    def batches(self) -> list[Indices]:
        """The runs, in groups whose crabs, spells and removals fit in memory side by side."""
        runs = len(self.life)
        count = (runs * self.schedule.effort.size + self.crabs.size // 3) // _MOST_CELLS + 1
        return np.array_split(np.arange(runs), min(count, runs))

    def take(self, runs: Indices) -> Self:
        """Only these runs, which may repeat."""
        if np.array_equal(runs, np.arange(len(self.life))):
            return self
        temperature_c = self.temperature_c
        return replace(
            self,
            crabs=self.crabs[runs],
            life=self.life.take(runs),
            temperature_c=temperature_c[runs] if temperature_c.ndim == 2 else temperature_c,
            mortality=np.broadcast_to(self.mortality, len(self.life))[runs],
            loss_occurs=None if self.loss_occurs is None else self.loss_occurs[runs],
            settling=None if self.settling is None else self.settling[runs],
        )

    def in_single_precision(self) -> Self:
        return replace(self, crabs=in_single_precision(self.crabs))

    @cached_property
    def most_effort(self) -> Floats:
        """The effort at which a fleet's rate on a sex, over the year, is at its ceiling."""
        gears = self.schedule.fishing.gears
        most = np.full((len(self.life), self.schedule.fishing.fleets, 2, 1), np.inf)
        for gear in (gear for gear in gears if gear.is_pots and gear.is_commercial):
            fishing = np.ascontiguousarray(self.life.parameters.fishing.T[gear.sex])
            rate = (fishing * gear.open_effort.sum(axis=1, keepdims=True)).max(axis=0)
            own = self.life.constants.max_fishing_mortality / np.maximum(rate, 1e-9)
            most[:, gear.fleet, gear.sex, 0] = np.minimum(most[:, gear.fleet, gear.sex, 0], own)
        return np.asarray(np.minimum(most, 1e9))


class Solved(NamedTuple):
    effort: Floats
    has_converged: bool
    """False only if the search ran out of trials. It is true at the ceiling of effort."""

    scale: Floats | float = 1.0
    """[fleet]: what `for_mean_catch` multiplied each fleet's effort by."""


def for_mean_catch(
    year: YearAhead, effort: Floats, *, females: float | None, shares: Floats | None
) -> Solved:
    """Rescale each fleet's effort, on both sexes and alike in every run, to meet the runs' means.

    Args:
        year: The year to fish.
        effort: What to rescale.
        females: The millions of females to catch, or None to keep the catch that `effort` takes.
        shares: [fleet]: each fleet's share of them, or None to rescale all fleets alike. A fleet
            that can take no females keeps its effort, unless its share is zero.
    """
    if females is None and shares is None:
        return Solved(effort, True)
    most, scale = year.most_effort, np.ones(effort.shape[1])

    def scaled() -> Floats:
        return np.asarray(np.minimum(effort * scale[:, None, None], most))

    def caught() -> Floats:
        millions, _ = year.catch(scaled(), females_only=True)
        return np.asarray(millions[:, :, FEMALE].sum(axis=2).mean(axis=0))

    now = caught()
    wanted = now.sum() if females is None else females
    takes = now > 0
    if shares is not None:
        scale *= shares > 0
        takes &= shares > 0
        now = now * takes
    if not wanted or not takes.any():
        return Solved(scaled() * (females != 0), True, scale * (females != 0))
    slope, before = 0.8, (np.nan, np.nan)
    for _ in range(_MOST_TRIALS):
        balance = np.ones(len(scale))
        if shares is not None:
            balance[takes] = shares[takes] / shares[takes].sum() / (now[takes] / now.sum())
        shortfall = np.log(wanted / now.sum())
        is_spent = (scaled() >= most)[:, :, FEMALE].all(axis=(0, 2))
        is_met = np.abs(np.log(balance) + shortfall) < _TOLERANCE
        if (is_met | (is_spent & (np.log(balance) + shortfall > 0)))[takes].all():
            return Solved(scaled(), True, scale)
        last_step, last_shortfall = before
        if abs(last_step) > 1e-3:
            slope = float(np.clip((last_shortfall - shortfall) / last_step, _FLATTEST, 1))
        step = float(np.clip(shortfall / slope, -_LONGEST_STEP, _LONGEST_STEP))
        scale[takes if shares is not None else slice(None)] *= np.exp(step)
        scale *= balance
        scale = np.minimum(scale, 1e12)
        now, before = caught(), (step, shortfall)
    return Solved(scaled(), False, scale)


def for_each_catch(
    year: YearAhead, effort: Floats, females: Floats, guess: Floats, slope: Floats
) -> Floats:
    """[run]: what must multiply each run's effort for it to catch its own millions of `females`.

    A catch levels off as effort rises, nearly as a × e ÷ (1 + b × e). Each trial fixes that curve
    afresh, and once a trial is near, the curve's answer is taken on trust. A run that cannot give
    its catch gets the multiplier that brings all its fleets to their most. Where the rules allow no
    females to be taken, the effort stays as it is.

    Args:
        year: The year to fish.
        effort: What to multiply.
        females: [run]
        guess: [run]: the first multiplier to try.
        slope: [run]: about the slope there of the log of the catch against the log of the effort.
    """
    most = year.most_effort
    is_fished = (effort[:, :, FEMALE] > 0) & (most[:, :, FEMALE] < 1e9)
    highest = np.where(
        is_fished, most[:, :, FEMALE] / np.maximum(effort[:, :, FEMALE], 1e-9), 0
    ).max((1, 2))
    found = np.where(highest > 0, np.minimum(guess, highest), 1) * (females > 0)
    runs = np.flatnonzero((females > 0) & (highest > 0))
    slope, before = slope.copy(), np.full((2, len(females)), np.nan)
    for _ in range(_MOST_TRIALS):
        if not len(runs):
            break
        tried = found[runs]
        scaled = np.minimum(effort[runs] * tried[:, None, None, None], most[runs])
        caught = year.take(runs).females_caught(scaled)
        last_tried, last_caught = before[:, runs]
        with np.errstate(divide="ignore", invalid="ignore"):
            crowding = (tried / caught - last_tried / last_caught) / (tried - last_tried)
        slope[runs] = np.where(np.isfinite(crowding), 1 - crowding * caught, slope[runs]).clip(
            _FLATTEST, 1
        )
        before[:, runs] = tried, caught
        ratio = np.minimum(females[runs] / caught, 1e9)
        found[runs] = np.minimum(tried * levelling_step(ratio, slope[runs]), highest[runs])
        is_near = np.abs(np.log(ratio)) < _NEAR * slope[runs] ** 2
        runs = runs[~is_near & (found[runs] != tried)]
    return np.asarray(found)


def levelling_step(ratio: Floats, slope: Floats) -> Floats:
    """What multiplies the effort to multiply a catch by `ratio`, if it levels off as it rises."""
    return np.asarray(ratio * slope / np.maximum(1 - ratio * (1 - slope), 0.02))


def for_landings(year: YearAhead, effort: Floats, cells: Mask, million_lb: Floats) -> Solved:
    """Rescale the effort of each run so that it lands each of the given weights.

    Args:
        year: The year to fish.
        effort: What to rescale.
        cells: [landing, fleet, sex, month]: what each landing is of. No two overlap.
        million_lb: [landing]
    """
    landing_of = np.argmax(cells, axis=0)
    is_known, members = cells.any(axis=0), cells.reshape(len(cells), -1).T.astype(float)
    effort = np.where(is_known, np.maximum(effort, 1e-3) * (million_lb[landing_of] > 0), effort)
    most = np.concatenate([_most_in_each_month(year.take(runs)) for runs in year.batches()])
    for _ in range(_MOST_TRIALS):
        _, pounds = year.catch(effort)
        landed = np.einsum("rc,cl->rl", pounds.reshape(len(pounds), -1), members)
        ratio = np.where(landed > 0, million_lb / np.maximum(landed, 1e-300), 1)
        # A little over the plain ratio, since harder fishing leaves fewer crabs to catch.
        better = np.where(is_known, np.minimum(effort * ratio[:, landing_of] ** 1.2, most), effort)
        moved = np.abs(better - effort) * (pounds > 0)
        if np.all(moved <= _LANDINGS_TOLERANCE * effort):
            return Solved(effort, True)
        effort = better
    return Solved(effort, bool(np.mean(moved > 10 * _LANDINGS_TOLERANCE * effort) < 0.01))


def _most_in_each_month(year: YearAhead) -> Floats:
    """A month of little usual effort may be fished at the most's daily rate, if that is more."""
    schedule = year.schedule
    rates = year.run(np.ones((1, 1, 1)), spells=slice(0)).daily_rate
    daily = np.zeros((len(rates), schedule.fishing.fleets, 2, 12))
    at: Any = slice(None), schedule.gear_fleet, schedule.gear_sex, schedule.month[:, None]
    np.maximum.at(daily, at, rates * schedule.is_hard)
    by_day = year.life.constants.max_fishing_mortality / 365 / np.maximum(daily, 1e-9)
    return np.asarray(np.maximum(year.most_effort, by_day * (daily > 0)))
