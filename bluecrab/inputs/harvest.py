"""Turns harvest rules, and changes to them, into each day's fishing in a given year."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from api_schemas.harvest import HarvestRule, Rule, RuleChange, RuleChanges
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import Harvest
from bluecrab.errors import InvalidRequest
from bluecrab.inputs.season_dates import calendar_days, changed_dates, days_between
from bluecrab.sentences import listed

UNNAMED_FLEET = "unnamed"
_A_YEAR = 2024  # a leap year, which has every date


def fleet_names(rules: Iterable[Rule]) -> list[str]:
    """In the order in which the engine numbers them."""
    return list(dict.fromkeys(rule.fleet or UNNAMED_FLEET for rule in rules))


def harvest(rule: Rule, fleets: Sequence[str], daily_rate: Floats) -> Harvest:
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


def matches_a_rule(change: RuleChange, rules: Sequence[Rule]) -> bool:
    return any(matches(change, rule.fleet or UNNAMED_FLEET, rule) for rule in rules)


def check_changes(changes: Sequence[RuleChange], rules: Sequence[Rule], field: str) -> None:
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
        changes = [change for change in option.changes if matches(change, fleet, before[0])]
        if not changes:
            continue
        displaced = option.effort_displaced
        rates = _changed_rates(before, changes, displaced, in_force, year, is_first_year)
        for index, old, rate in zip(indices, before, rates, strict=True):
            least_mm, most_mm = changed_widths(old.min_width_mm, old.max_width_mm, changes)
            new = replace(old, min_width_mm=least_mm, max_width_mm=most_mm)
            if (least_mm, most_mm) == (old.min_width_mm, old.max_width_mm):
                parts[index] = [replace(old, daily_rate=np.where(in_force, rate, old.daily_rate))]
            else:
                earlier = replace(old, daily_rate=old.daily_rate * ~in_force)
                parts[index] = [earlier, replace(new, daily_rate=rate * in_force)]
    return [each for part in parts for each in part]


def matches(change: RuleChange, fleet: str, rule: Rule | Harvest) -> bool:
    """Whether `change` applies to a rule of `fleet`."""
    return (
        change.fleet in (None, fleet)
        and change.sex in (None, rule.sex)
        and change.shell in (None, rule.shell)
    )


def changed_widths(
    least_mm: float | None, most_mm: float | None, changes: Iterable[RuleChange]
) -> tuple[float, float]:
    """A rule's width limits after the changes; 0 and infinity where it has none."""
    for change in changes:
        least_mm = least_mm if change.min_width_mm is None else change.min_width_mm
        most_mm = most_mm if change.max_width_mm is None else change.max_width_mm
    return least_mm or 0.0, most_mm or math.inf


def _changed_rates(
    season: Sequence[Harvest],
    changes: Sequence[RuleChange],
    displaced: float,
    in_force: Mask,
    year: int,
    is_first_year: bool,
) -> Floats:
    """[rule, day]"""
    rates = np.array([each.daily_rate for each in season])
    dates = changed_dates(np.asarray(rates.any(axis=0)), changes, year)
    is_open = dates.is_open & ~(dates.is_carried_over & is_first_year)
    rates = rates * effort_multiplier(changes)
    daily = rates.sum(axis=0)
    gain = displacement(daily, daily[dates.like], is_open, in_force, displaced)
    return np.asarray(rates[:, dates.like] * is_open * gain)


def effort_multiplier(changes: Iterable[RuleChange]) -> float:
    return math.prod(c.effort_multiplier for c in changes if c.effort_multiplier is not None)


def displacement(
    before: Floats, after: Floats, is_open: Mask, in_force: Mask, displaced: float
) -> float:
    """What multiplies the effort of the days left open, when a share of the lost effort moves.

    `before` and `after` are each day's effort under the old dates, and if open under the new.
    """
    lost, left = before[in_force & ~is_open].sum(), after[in_force & is_open].sum()
    return float(1 + displaced * lost / left) if left else 1.0


def emptied_seasons(name: str, option: RuleChanges, rules: Sequence[Rule]) -> list[str]:
    """Warnings if the option called `name` leaves a season no legal crab, or few or no days."""
    seasons: dict[tuple[str, str, str], list[Rule]] = defaultdict(list)
    for rule in rules:
        seasons[rule.fleet or UNNAMED_FLEET, rule.sex, rule.shell].append(rule)
    emptied, cut_short = [], []
    for (fleet, sex, shell), season in seasons.items():
        changes = [change for change in option.changes if matches(change, fleet, season[0])]
        was_open = np.any([days_between(r.opens, r.closes, _A_YEAR) for r in season], axis=0)
        limits = (changed_widths(r.min_width_mm, r.max_width_mm, changes) for r in season)
        has_crabs = any(least < most for least, most in limits)
        days = changed_dates(was_open, changes, _A_YEAR).is_open.sum()
        which = ("" if fleet == UNNAMED_FLEET else f"{fleet}'s ") + f"{sex} {shell} crabs"
        moves_one_end = any(bool(each.opens) != bool(each.closes) for each in changes)
        if changes and not (has_crabs and days):
            emptied.append(which)
        elif moves_one_end and days < was_open.sum() / 4:
            cut_short.append(f"{days} days for {which}")
    warnings = []
    if emptied:
        warnings.append(
            f"“{name}” closes the whole season for {listed(emptied)}: its dates leave no open day, "
            "or its size limits no legal crab. Check that this was meant."
        )
    if cut_short:
        warnings.append(
            f"“{name}” leaves a season of only {listed(cut_short)}, since its new date is read as "
            "being in the same year as the season's other end. If it is meant to fish through the "
            "winter, give both opens and closes, such as 04-01 and 03-31."
        )
    return warnings
