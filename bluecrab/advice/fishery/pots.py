"""Turns a calendar, and changes to it, into each fleet's pot fishing in a given year."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from api_schemas.advice.measures import AddedFishery, BayChange
from api_schemas.advice.releases import RECREATIONAL
from api_schemas.harvest import Regulation, RuleChange, SpongeBan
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

    fitted_months: Floats | None = None
    """[fleet of the stock, month]: what a fit multiplies the effort by, at its medians."""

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
    """One gear for each fleet, sex and shell, and any of the recreational fishers' own."""
    gears = [
        gear
        for fleet, name in enumerate(rules.fleets)
        for own in [[x for x in rules.regulations if (x.fleet or UNNAMED_FLEET) == name]]
        for gear in _gears(own, rules, fleet, waters)
    ]
    if not rules.recreational and RECREATIONAL not in rules.ring_mm:
        return gears
    leisure = []
    for usual in (gear for gear in gears if gear.sex == MALE):
        own = [usual]
        if rules.recreational:
            # They have the same share of the fleet's effort on hard males, in their own season.
            own = list(_gears(rules.recreational, rules, usual.fleet, waters)) * (
                usual.shell == HARD
            )
            most = max((each.open_effort.sum() for each in own), default=0) or math.inf
            own = [replace(x, effort=x.effort * usual.open_effort.sum() / most) for x in own]
        for gear in own:
            ring_mm = gear.ring_mm
            if gear.shell == HARD and RECREATIONAL in rules.ring_mm:
                ring_mm = np.full(len(gear.is_open), rules.ring_mm[RECREATIONAL])
            leisure.append(
                replace(
                    gear,
                    fishers="recreational",
                    ring_mm=ring_mm,
                    retention=None if rules.recreational else gear.retention,
                )
            )
    return [*(replace(gear, fishers="commercial") for gear in gears), *leisure]


def _gears(own: Sequence[Regulation], rules: Rules, fleet: int, waters: Waters) -> Iterator[Gear]:
    """Rules that overlap open a day only once."""
    seasons: dict[tuple[int, int], list[Regulation]] = defaultdict(list)
    for rule in own:
        seasons[SEXES.index(rule.sex), SHELLS.index(rule.shell)].append(rule)
    ring_mm = rules.ring_mm.get(rules.fleets[fleet], 0.0)
    for (sex, shell), season in seasons.items():
        holds = np.array([days_between(each.opens, each.closes, waters.year) for each in season])
        is_open = np.asarray(holds.any(axis=0))
        limits, limits_on = _limits(season, holds)
        yield Gear(
            fleet=fleet,
            sex=sex,
            shell=shell,
            is_open=is_open,
            limits=limits,
            limits_on=limits_on,
            effort=_effort(rules, fleet, is_open, waters),
            retention=rules.like[fleet] if shell == HARD else None,
            fishers="all" if sex == MALE else "commercial",
            ring_mm=np.full(len(is_open), ring_mm * (shell == HARD)),
            is_sponge_banned=banned_days(season, waters.year),
        )


def banned_days(bans: Iterable[SpongeBan], year: int) -> Mask:
    """[day]: whether any of these rules or changes bans sponge crabs."""
    is_banned = np.zeros(len(calendar_days(year)), dtype=bool)
    for each in bans:
        if each.sponge_ban_from and each.sponge_ban_to:
            is_banned |= days_between(each.sponge_ban_from, each.sponge_ban_to, year)
    return is_banned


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
    """Whether `change` is to one of the baseline's gears. One of all fishers goes by its fleet."""
    return (
        change.fleet in (None, rules.fleets[gear.fleet] if gear.is_commercial else RECREATIONAL)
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
        if (gear.sex, gear.shell) == (sex, HARD) and gear.is_commercial
        if gear.open_effort[place].any()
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
    changes: Sequence[BayChange],
    rules: Rules,
    waters: Waters,
    *,
    in_force: Mask,
    carries_over: bool,
    displaced: float,
    kept_share: Floats | float,
) -> tuple[Gear, Mask]:
    """The gear under `changes` on the days `in_force`, and the days that they carry past New Year.

    Those days are open only if the changes held last year too, which `carries_over` says.
    `kept_share` is what new bushel limits keep of each day's catch.
    """
    dates = changed_dates(gear.is_open, changes, waters.year)
    carried = dates.is_carried_over & carries_over
    is_open, in_force = dates.is_open & (~dates.is_carried_over | carried), in_force | carried
    effort = gear.effort[:, dates.like]
    if not fishes_evenly(rules, gear.fleet, gear.is_open, waters):
        effort = effort * np.where(is_open & ~gear.is_open, waters.warmth, 1)
    months = (
        np.ones(12)
        if waters.fitted_months is None
        else waters.fitted_months[rules.like[gear.fleet]]
    )
    before, after = (
        x.sum(axis=0) * months[calendar_months(waters.year)] for x in (gear.open_effort, effort)
    )
    moved = displacement(before, after, is_open, in_force, displaced)
    relative = effort_multiplier(changes) * np.where(is_open, moved, 1)

    ring_mm, is_banned = gear.ring_mm, gear.is_sponge_banned
    rings = [each.cull_ring_mm for each in changes if each.cull_ring_mm is not None]
    if rings and ring_mm is not None and gear.shell == HARD:
        ring_mm = np.where(in_force, rings[-1], ring_mm)
    if any(each.sponge_ban_from or each.lift_sponge_ban for each in changes):
        is_banned = np.where(in_force, banned_days(changes, waters.year), is_banned)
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
        effort=np.where(in_force, effort * relative, gear.effort),
        ring_mm=ring_mm,
        is_sponge_banned=is_banned,
        kept_share=np.where(in_force, kept_share, 1),
        relative_effort=np.where(in_force, relative * kept_share, 1),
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
