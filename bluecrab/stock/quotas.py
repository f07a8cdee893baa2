"""Fishes a year in which some gears must stop at a quota, or must land one by their last day."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE
from bluecrab.stock.crabs import Crabs
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import Outcome

_MOST_TRIALS = 12
_TOLERANCE = 0.001
_FIRST_DAILY_RATE = 3e-4


class Quota(NamedTuple):
    """These gears close once they have together landed so much since 1 January."""

    gears: list[int]
    million_lb: float
    in_force: Mask
    """[day]: the days that the quota may close."""


class SeasonQuota(NamedTuple):
    """One year's part of an added fishery's season, which lands its quota at one daily rate."""

    fishery: int
    gears: list[int]
    million_lb: float
    is_new: bool
    """False for the part after New Year, of a season that opened the year before."""


@dataclass(frozen=True)
class FishingPlan:
    """A year's schedule, with the catches that it must not pass and those that it must reach."""

    schedule: Schedule
    quotas: Sequence[Quota]
    seasons: Sequence[SeasonQuota]

    is_carried_over: Mask
    """[gear, day]: the days that belong to a season that opened the year before."""


@dataclass(frozen=True)
class Fished:
    outcome: Outcome

    closing_days: list[Floats] = field(default_factory=list)
    """For each quota, [run]: the day, from 0, on which it is reached; NaN if it is not."""

    quota_left: Mapping[int, Floats] = field(default_factory=dict)
    """By added fishery, [run]: the million lb that it has yet to land after New Year."""

    has_converged: bool = True

    fishery_is_short: Mask | bool = False
    """[run]: whether the stock could not give an added fishery its quota."""


def fish(
    plan: FishingPlan,
    year: YearAhead,
    effort: Floats,
    *,
    females_only: bool = False,
    quota_left: Mapping[int, Floats] | None = None,
    next_year: tuple[FishingPlan, Callable[[Crabs, Floats, slice], Outcome]] | None = None,
) -> Fished:
    """Run the year, again and again if need be, until every quota is met in every run.

    Args:
        plan: This year's fishing.
        year: The stock on 1 January, with that plan's schedule.
        effort: [run, spell, gear], before any quota. An added fishery's is ignored.
        females_only: Leaves the males out, unless a quota may count them.
        quota_left: What last year's `Fished` left for each added fishery to land.
        next_year: The plan of the year after, and a function that runs survivors through some of
            its spells at a given effort. It shows what a season will land after New Year.
    """
    if not plan.quotas and not plan.seasons:
        return Fished(year.run(effort, females_only=females_only))
    runs, quota_left = len(effort), quota_left or {}
    most_daily_rate = year.life.constants.max_fishing_mortality / 365
    counted = [gear for each in plan.quotas for gear in each.gears]
    counted += [gear for each in plan.seasons for gear in each.gears]
    females_only &= bool(np.all(plan.schedule.gear_sex[counted] == FEMALE))
    wanted = [
        np.full(runs, each.million_lb)
        if each.is_new
        else quota_left.get(each.fishery, np.zeros(runs))
        for each in plan.seasons
    ]
    rates: list[Floats] = [np.where(each > 0, _FIRST_DAILY_RATE, 0.0) for each in wanted]
    shares = [np.ones(effort.shape[:2]) for _ in plan.quotas]
    for _ in range(_MOST_TRIALS):
        tried, is_open = _with_rates(effort, plan.seasons, rates), np.ones(effort.shape)
        for quota, share in zip(plan.quotas, shares, strict=True):
            is_open[:, :, quota.gears] *= share[:, :, None]
        pots_out = tried * plan.schedule.pots_out(is_open)
        outcome = year.run(tried * is_open, pots_out=pots_out, females_only=females_only)
        landed = [outcome.pounds[:, :, each.gears].sum(axis=(1, 2)) for each in plan.seasons]
        later = _after_new_year(plan, outcome, rates, next_year)

        better_rates = [
            np.minimum(rate * goal / np.maximum(now + then, 1e-300), most_daily_rate)
            for rate, goal, now, then in zip(rates, wanted, landed, later, strict=True)
        ]
        unclosed_lb = outcome.pounds_per_effort * effort
        better_shares = [_open_share(plan, at, unclosed_lb, shares) for at in range(len(shares))]
        is_met = np.ones(runs, dtype=bool)
        for rate, better in zip(rates, better_rates, strict=True):
            is_met &= np.abs(better - rate) <= _TOLERANCE * rate
        for quota, share, better in zip(plan.quotas, shares, better_shares, strict=True):
            full = unclosed_lb[:, :, quota.gears].sum(axis=2)
            is_met &= (np.abs(better - share) * full).sum(axis=1) <= _TOLERANCE * quota.million_lb
        if is_met.all():
            break
        # A run that has met its quotas is left alone, so that no run depends on the others.
        rates = [np.where(is_met, *pair) for pair in zip(rates, better_rates, strict=True)]
        shares = [
            np.where(is_met[:, None], *pair) for pair in zip(shares, better_shares, strict=True)
        ]
    left = {
        each.fishery: np.maximum(each.million_lb - now, 0)
        for each, now in zip(plan.seasons, landed, strict=True)
        if each.is_new
    }
    closing_days = [_closing_day(plan.schedule, share) for share in shares]
    is_short = np.any([rate >= most_daily_rate for rate in rates], axis=0)
    return Fished(outcome, closing_days, left, bool(is_met.all()), is_short)


def _with_rates(effort: Floats, seasons: Sequence[SeasonQuota], rates: Sequence[Floats]) -> Floats:
    effort = effort.copy()
    for season, rate in zip(seasons, rates, strict=True):
        effort[:, :, season.gears] = rate[:, None, None]
    return effort


def _after_new_year(
    plan: FishingPlan,
    outcome: Outcome,
    rates: Sequence[Floats],
    next_year: tuple[FishingPlan, Callable[[Crabs, Floats, slice], Outcome]] | None,
) -> list[Floats | float]:
    """What each season that opens this year would go on to land next year, at the same rate."""
    later: list[Floats | float] = [0.0] * len(rates)
    if next_year is None:
        return later
    following, run_spells = next_year
    opened = {each.fishery: at for at, each in enumerate(plan.seasons) if each.is_new}
    going_on = [each for each in following.seasons if not each.is_new and each.fishery in opened]
    if not going_on:
        return later
    schedule = following.schedule
    effort = np.ones((len(outcome.survivors), len(schedule.month), len(schedule.gear_sex)))
    effort[:, :, [gear for each in following.seasons for gear in each.gears]] = 0
    effort = _with_rates(effort, going_on, [rates[opened[each.fishery]] for each in going_on])
    is_open = np.any([schedule.fishing.gears[each.gears[0]].is_open for each in going_on], axis=0)
    stop = int(np.flatnonzero(is_open[schedule.first_days])[-1]) + 1
    pounds = run_spells(outcome.survivors, effort, slice(stop)).pounds
    for each in going_on:
        later[opened[each.fishery]] = pounds[:, :, each.gears].sum(axis=(1, 2))
    return later


def _open_share(
    plan: FishingPlan, number: int, unclosed_lb: Floats, shares: Sequence[Floats]
) -> Floats:
    """[run, spell]: how much of each spell one quota leaves open, judged by the last trial."""
    quota = plan.quotas[number]
    pounds = unclosed_lb[:, :, quota.gears]
    for other, (each, share) in enumerate(zip(plan.quotas, shares, strict=True)):
        if other != number:
            pounds[:, :, [gear in each.gears for gear in quota.gears]] *= share[:, :, None]
    if_open = pounds.sum(axis=2)
    left = quota.million_lb - (np.cumsum(if_open, axis=1) - if_open)
    share = np.where(if_open > 0, np.clip(left, 0, if_open) / np.maximum(if_open, 1e-300), left > 0)
    return np.where(quota.in_force[plan.schedule.first_days], share, 1.0)


def _closing_day(schedule: Schedule, share: Floats) -> Floats:
    spell = np.argmax(share < 1, axis=1)
    into = share[np.arange(len(share)), spell] * np.diff(schedule.spell_starts)[spell]
    return np.where((share < 1).any(axis=1), schedule.first_days[spell] + into, np.nan)
