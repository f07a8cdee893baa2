"""Turns a calendar, and changes to it, into each fleet's pot fishing in a given year."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from api_schemas.advice.measures import AddedFishery
from api_schemas.harvest import Regulation, RuleChange
from bluecrab.advice.fishery.calendars import Rules, find_place
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.engine.season import FEMALE, HARD, MALE, SEXES, SHELLS, calendar_months
from bluecrab.inputs.harvest import UNNAMED_FLEET, changed_widths, displacement, effort_multiplier
from bluecrab.inputs.season_dates import calendar_days, changed_dates, days_between
from bluecrab.stock.fishing import Gear, Limit, Limits

# Crabs do not enter pots at or below the first temperature, and enter freely from the second. Both
# are assumptions, and matter only on days for which the record has no effort.
TOO_COLD_C, WARM_ENOUGH_C = 5.0, 10.0

# What an added fishery takes where the baseline has no rule for hard crabs.
_USUAL_LIMITS = {MALE: (Limit(min_width_mm=127),), FEMALE: (Limit(mature=True),)}


@dataclass(frozen=True)
class Waters:
    """One year as the pots meet it."""

    year: int

    effort: Floats
    """[place, day]: each day's share of the place's effort; 0 outside the usual season."""

    is_usual: Mask
    """[place, day]"""

    warmth: Floats
    """[day]: from 0 in water too cold for pots to 1."""

    patterns: tuple[tuple[float, ...] | None, ...]
    """[place]: the effort by month that is spread over the usual season, if any is given."""

    @classmethod
    def of(cls, year: int, usual: Rules, temperature_c: Floats) -> Self:
        """A place's usual season is that of its first fleet, under the stock's own rules."""
        is_usual, effort, patterns = [], [], []
        for place, first in enumerate((usual.share_of_effort > 0).argmax(axis=0)):
            days = usual.open_days(first, year)
            given = usual.effort_by_month[first] or usual.stock.all_places[place].effort_by_month
            evenly = np.bincount(calendar_months(year), weights=days).astype(float)
            is_usual.append(days)
            effort.append(_by_day(np.array(given) if given else evenly, days, year))
            patterns.append(tuple(given) if given else None)
        warmth = cls.warmth_of(temperature_c)
        return cls(year, np.array(effort), np.array(is_usual), warmth, tuple(patterns))

    @staticmethod
    def warmth_of(temperature_c: Floats) -> Floats:
        """In tenths, so that the year is not cut into a spell for every day."""
        warmth = np.clip((temperature_c - TOO_COLD_C) / (WARM_ENOUGH_C - TOO_COLD_C), 0, 1)
        return np.asarray(np.round(warmth, 1))


def baseline_gears(rules: Rules, waters: Waters) -> list[Gear]:
    """One gear for each fleet, sex and shell. Rules that overlap open a day only once."""
    seasons: dict[tuple[int, int, int], list[Regulation]] = defaultdict(list)
    for rule in rules.regulations:
        fleet = rules.fleets.index(rule.fleet or UNNAMED_FLEET)
        seasons[fleet, SEXES.index(rule.sex), SHELLS.index(rule.shell)].append(rule)
    gears = []
    for (fleet, sex, shell), season in seasons.items():
        holds = np.array([days_between(each.opens, each.closes, waters.year) for each in season])
        is_open = np.asarray(holds.any(axis=0))
        limits, limits_on = _limits(season, holds)
        gears.append(
            Gear(
                fleet=fleet,
                sex=sex,
                shell=shell,
                is_open=is_open,
                limits=limits,
                limits_on=limits_on,
                effort=_effort(rules, fleet, is_open, waters) * is_open,
                retention=rules.like[fleet] if shell == HARD else None,
            )
        )
    return gears


def fishes_evenly(rules: Rules, fleet: int, is_open: Mask, waters: Waters) -> bool:
    """A fleet of the user's own that is open mostly outside the pot season is taken as a dredge."""
    in_season = (is_open & waters.is_usual.any(axis=0)).sum()
    return not rules.is_known[fleet] and bool(in_season < is_open.sum() / 2)


def has_own_months(rules: Rules, fleet: int, waters: Waters) -> bool:
    """False for a fleet whose effort by month is that of every place that it fishes."""
    fished = np.flatnonzero(rules.share_of_effort[fleet])
    own = rules.effort_by_month[fleet]
    return own is not None and any(own != waters.patterns[place] for place in fished)


def place_of(fishery: AddedFishery, rules: Rules) -> int:
    return find_place(fishery.place, rules.stock, "place") or 0


def applies_to(change: RuleChange, rules: Rules, gear: Gear) -> bool:
    """Whether `change` is to one of the baseline's gears."""
    return (
        change.fleet in (None, rules.fleets[gear.fleet])
        and change.sex in (None, SEXES[gear.sex])
        and change.shell in (None, SHELLS[gear.shell])
    )


def fishery_limits(
    fishery: AddedFishery, place: int, sex: int, baseline: Sequence[Gear], year: int
) -> Limits:
    """Those of the place's latest rule when the fishery opens, but for any width of its own."""
    days = calendar_days(year)
    looking_back = np.roll(np.arange(len(days)), -int((days <= fishery.opens).sum()))[::-1]
    latest = (
        gear.limits[gear.limits_on[looking_back[gear.is_open[looking_back]][0]]]
        for gear in baseline
        if (gear.sex, gear.shell) == (sex, HARD) and gear.effort[place].any()
    )
    return tuple(
        Limit(
            mature,
            least if fishery.min_width_mm is None else fishery.min_width_mm,
            most if fishery.max_width_mm is None else fishery.max_width_mm,
        )
        for mature, least, most in next(latest, _USUAL_LIMITS[sex])
    )


def changed_gear(
    gear: Gear,
    changes: Sequence[RuleChange],
    waters: Waters,
    *,
    in_force: Mask,
    carries_over: bool,
    displaced: float,
    kept_share: Floats | float,
    is_held_back_by_cold: bool,
) -> tuple[Gear, Mask]:
    """The gear under `changes` on the days `in_force`, and the days that they carry past New Year.

    Those days are open only if the changes held last year too, which `carries_over` says.
    `kept_share` is what new bushel limits keep of each day's catch.
    """
    dates = changed_dates(gear.is_open, changes, waters.year)
    carried = dates.is_carried_over & carries_over
    is_open, in_force = dates.is_open & (~dates.is_carried_over | carried), in_force | carried
    effort = gear.effort[:, dates.like]
    if is_held_back_by_cold:
        effort = effort * np.where(gear.is_open, 1, waters.warmth)
    moved = displacement(gear.effort.sum(axis=0), effort.sum(axis=0), is_open, in_force, displaced)
    relative = effort_multiplier(changes) * moved * kept_share
    limits = tuple(
        tuple(Limit(mature, *changed_widths(least, most, changes)) for mature, least, most in each)
        for each in gear.limits
    )
    new_rows = len(gear.limits) * (limits != gear.limits)
    changed = replace(
        gear,
        is_open=np.where(in_force, is_open, gear.is_open),
        limits=gear.limits + limits,
        limits_on=np.where(in_force, gear.limits_on[dates.like] + new_rows, gear.limits_on),
        effort=np.where(in_force, effort * relative * is_open, gear.effort),
        relative_effort=np.where(in_force, relative, 1),
    )
    return changed, carried


def _limits(season: Sequence[Regulation], holds: Mask) -> tuple[tuple[Limits, ...], Indices]:
    """The distinct sets of rules that hold on some day, and which holds on each."""
    starts = np.flatnonzero(np.diff(holds, axis=1, prepend=~holds[:, :1]).any(axis=0))
    numbers: dict[Limits, int] = {}
    of_spells = []
    for day in starts:
        limits = dict.fromkeys(
            Limit(rule.mature, rule.min_width_mm or 0.0, rule.max_width_mm or math.inf)
            for rule, is_open in zip(season, holds[:, day], strict=True)
            if is_open
        )
        of_spells.append(numbers.setdefault(tuple(limits), len(numbers)))
    return tuple(numbers), np.repeat(of_spells, np.diff(starts, append=holds.shape[1]))


def _effort(rules: Rules, fleet: int, is_open: Mask, waters: Waters) -> Floats:
    """[place, day]"""
    share = rules.share_of_effort[fleet][:, None]
    if has_own_months(rules, fleet, waters):
        by_month, any_open = (
            np.array(rules.effort_by_month[fleet]),
            rules.open_days(fleet, waters.year),
        )
        return np.asarray(share * _by_day(by_month, any_open, waters.year))
    if fishes_evenly(rules, fleet, is_open, waters):
        return np.asarray(
            share / waters.is_usual.sum(axis=1, keepdims=True) * np.ones(len(is_open))
        )
    days, efforts = np.arange(len(is_open)), []
    for effort, is_usual in zip(waters.effort, waters.is_usual, strict=True):
        ends = days[is_usual & ~(np.roll(is_usual, 1) & np.roll(is_usual, -1))]
        apart = np.abs(days[:, None] - ends)
        nearest = effort[ends][np.minimum(apart, len(days) - apart).argmin(1)] if len(ends) else 0
        efforts.append(np.where(is_usual, effort, nearest * waters.warmth))
    return np.asarray(share * np.array(efforts))


def _by_day(by_month: Floats, is_open: Mask, year: int) -> Floats:
    """Each month's effort, spread over its open days, as shares that sum to one."""
    months = calendar_months(year)
    open_days = np.bincount(months, weights=is_open, minlength=12)
    daily = (by_month / np.maximum(open_days, 1))[months] * is_open
    return np.asarray(daily / max(daily.sum(), 1e-300))
