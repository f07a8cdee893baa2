"""Turns harvest rules, and changes to them, into each day's fishing in a given year."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from api_schemas.harvest import HarvestRule, Regulation, RuleChange, RuleChanges
from bluecrab.common.arrays import Floats, Mask
from bluecrab.engine.season import Harvest
from bluecrab.errors import InvalidRequest

UNNAMED_FLEET = "unnamed"


def fleet_names(rules: Iterable[Regulation]) -> list[str]:
    """In the order in which the engine numbers them."""
    return list(dict.fromkeys(rule.fleet or UNNAMED_FLEET for rule in rules))


@lru_cache(maxsize=64)
def calendar_days(year: int) -> NDArray[np.str_]:
    """Each day of the year as MM-DD, which sort in order."""
    dates = np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[D]")
    return np.array([text[5:] for text in dates.astype(str)])


def days_between(first: str, last: str, year: int) -> Mask:
    """Both included. If `last` comes before `first`, the span crosses New Year."""
    days = calendar_days(year)
    return (days >= first) & (days <= last) if first <= last else (days >= first) | (days <= last)


def harvest(rule: Regulation, fleets: Sequence[str], daily_rate: Floats) -> Harvest:
    return Harvest(
        fleet=fleets.index(rule.fleet or UNNAMED_FLEET),
        sex=rule.sex,
        shell=rule.shell,
        daily_rate=daily_rate,
        mature=rule.mature,
        min_width_mm=rule.min_width_mm or 0.0,
        max_width_mm=rule.max_width_mm or math.inf,
    )


def daily_rates(rule: HarvestRule, year: int) -> Floats:
    is_open = days_between(rule.opens, rule.closes, year)
    rate = rule.daily_fishing_mortality
    if rate is None:
        rate = (rule.fishing_mortality or 0.0) / max(int(is_open.sum()), 1)
    return np.where(is_open, rate, 0.0)


def matches_a_rule(change: RuleChange, rules: Sequence[Regulation]) -> bool:
    return any(_matches(change, rule.fleet or UNNAMED_FLEET, rule) for rule in rules)


def check_changes(changes: Sequence[RuleChange], rules: Sequence[Regulation], field: str) -> None:
    """Refuse a change that would silently do nothing."""
    fleets = fleet_names(rules)
    for index, change in enumerate(changes):
        where = f"{field}.changes[{index}]"
        if change.fleet is not None and change.fleet not in fleets:
            allowed = f"one of {', '.join(fleets)}" if fleets else "left out: there are no rules"
            raise InvalidRequest.at(f"{where}.fleet", change.fleet, allowed)
        if not matches_a_rule(change, rules):
            kinds = dict.fromkeys(f"{rule.fleet or ''} {rule.sex} {rule.shell}" for rule in rules)
            listed = ", ".join(kind.strip() for kind in kinds) or "none"
            allowed = f"a change that matches a rule, and it matches no rule of these: {listed}"
            raise InvalidRequest.at(where, change.model_dump(exclude_none=True), allowed)


def apply_changes(
    harvests: Sequence[Harvest],
    option: RuleChanges,
    fleets: Sequence[str],
    year: int,
    *,
    is_first_year: bool = True,
) -> list[Harvest]:
    """The same daily rates, on the days and widths that the changes leave open.

    The rules of one fleet, sex and shell make one season, however many they are: a later opening
    does not move the day on which a size limit rises.
    """
    in_force = calendar_days(year) >= (option.effective_from if is_first_year else "01-01")
    seasons: dict[tuple[int, str, str], list[int]] = defaultdict(list)
    for index, each in enumerate(harvests):
        seasons[each.fleet, each.sex, each.shell].append(index)

    parts = [[each] for each in harvests]
    for indices in seasons.values():
        before = [harvests[index] for index in indices]
        fleet = fleets[before[0].fleet]
        changes = [change for change in option.changes if _matches(change, fleet, before[0])]
        if not changes:
            continue
        rates = _changed_rates(before, changes, option.effort_displaced, in_force, year)
        for index, old, rate in zip(indices, before, rates, strict=True):
            new = _with_width_limits(old, changes)
            if new is old:
                parts[index] = [replace(old, daily_rate=np.where(in_force, rate, old.daily_rate))]
            else:
                earlier = replace(old, daily_rate=old.daily_rate * ~in_force)
                parts[index] = [earlier, replace(new, daily_rate=rate * in_force)]
    return [each for part in parts for each in part]


def _matches(change: RuleChange, fleet: str, rule: Regulation | Harvest) -> bool:
    return (
        change.fleet in (None, fleet)
        and change.sex in (None, rule.sex)
        and change.shell in (None, rule.shell)
    )


def _with_width_limits(old: Harvest, changes: Sequence[RuleChange]) -> Harvest:
    new = old
    for change in changes:
        if change.min_width_mm is not None:
            new = replace(new, min_width_mm=change.min_width_mm)
        if change.max_width_mm is not None:
            new = replace(new, max_width_mm=change.max_width_mm)
    return new


def _changed_rates(
    season: Sequence[Harvest],
    changes: Sequence[RuleChange],
    displaced: float,
    in_force: Mask,
    year: int,
) -> Floats:
    """[rule, day]"""
    rates = np.array([each.daily_rate for each in season])
    is_open = np.asarray(rates.any(axis=0))
    if not is_open.any():
        return rates
    opening, closing = _season_ends(is_open)
    closed = np.zeros_like(is_open)
    start, stop = opening, closing
    for change in changes:
        rates *= 1.0 if change.effort_multiplier is None else change.effort_multiplier
        start = _day_near(change.opens, opening, closing, year, "left") if change.opens else start
        stop = _day_near(change.closes, opening, closing, year, "right") if change.closes else stop
        if change.opens and change.closes:  # read as a rule's are
            stop = start + int(days_between(change.opens, change.closes, year).sum()) - 1
        start += change.delay_opening_days or 0
        stop -= change.close_early_days or 0
        if change.closed_from and change.closed_to:
            closed |= days_between(change.closed_from, change.closed_to, year)

    # Days gained are fished as the nearest day of the old season was.
    days = len(is_open)
    added = [day for day in range(start, stop + 1) if (day - opening) % days > closing - opening]
    for day in added:
        rates[:, day % days] = rates[:, min(max(day, opening), closing) % days]
    closed |= ~np.isin(np.arange(days), np.arange(start, stop + 1) % days)

    lost, left = rates[:, in_force & closed].sum(), rates[:, in_force & ~closed].sum()
    return np.asarray(rates * ~closed * (1 + displaced * lost / left if left else 1.0))


def _season_ends(is_open: Mask) -> tuple[int, int]:
    """The days after and before the longest closed spell, from 0.

    In a season that crosses New Year, the second is counted on into the next year.
    """
    open_days = np.flatnonzero(is_open)
    first = int(np.argmax(np.diff(open_days, prepend=open_days[-1] - len(is_open))))
    return int(open_days[first]), int(open_days[first - 1]) + (len(is_open) if first else 0)


def _day_near(calendar_day: str, opening: int, closing: int, year: int, side: str) -> int:
    """The first day from `calendar_day` ("left") or the last up to it ("right"), from 0.

    It is taken in this year or the next, whichever is nearer the season's middle. But a season
    within one year always opens in that year.
    """
    days = calendar_days(year)
    day = int((days < calendar_day).sum() if side == "left" else (days <= calendar_day).sum() - 1)
    may_be_next_year = side == "right" or closing >= len(days)
    if may_be_next_year and (opening + closing) / 2 - day > len(days) / 2:
        return day + len(days)
    return day
