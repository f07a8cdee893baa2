"""A fleet's open days as rows of a calendar. The API uses this, so it needs no numba or scipy."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from api_schemas.advice.calendars import CalendarRequest, OptionCalendar
from api_schemas.advice.outlook import BASELINE, Option
from api_schemas.advice.outlook_tables import OpenSpell
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.pots import (
    WARM_ENOUGH_C,
    Waters,
    applies_to,
    baseline_gears,
    changed_gear,
    fishery_limits,
    place_of,
)
from bluecrab.advice.fit.record import check_stock
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.arrays import Mask
from bluecrab.engine.season import SEXES, SHELLS
from bluecrab.inputs.harvest import check_changes, emptied_seasons
from bluecrab.inputs.season_dates import calendar_days
from bluecrab.stock.fishing import Gear
from bluecrab.stocks import BUILT_IN, built_in


def spells_of(option: str, fleet: str, gear: Gear, is_open: Mask, year: int) -> Iterator[OpenSpell]:
    """A row for each run of the days `is_open` that has one effort and one limit on size.

    The calendar is of the commercial fleets, so a recreational gear has none.
    """
    days, relative = calendar_days(year), gear.relative_effort * is_open * gear.is_commercial
    for limit in dict.fromkeys(limit for limits in gear.limits for limit in limits):
        effort = relative * np.array([limit in limits for limits in gear.limits])[gear.limits_on]
        for start, stop in itertools.pairwise(np.flatnonzero(np.diff(effort, prepend=0, append=0))):
            if effort[start] and limit.min_width_mm < limit.max_width_mm:
                yield OpenSpell(
                    option=option,
                    fleet=fleet,
                    sex=SEXES[gear.sex],
                    shell=SHELLS[gear.shell],
                    opens=str(days[start]),
                    closes=str(days[stop - 1]),
                    mature=limit.mature,
                    min_width_mm=limit.min_width_mm or None,
                    max_width_mm=limit.max_width_mm if np.isfinite(limit.max_width_mm) else None,
                    relative_effort=effort[start],
                )


def joined(this_year: Iterable[OpenSpell], next_year: Iterable[OpenSpell]) -> list[OpenSpell]:
    """Both years' spells. One that is carried past New Year is a single row."""
    rows = list(this_year)
    for row in next_year:
        before = (replace(row, opens=each.opens, closes="12-31") == each for each in rows)
        at = next(itertools.compress(itertools.count(), before), None)
        if row.opens == "01-01" and at is not None:
            rows[at] = replace(rows[at], closes=row.closes)
        else:
            rows.append(row)
    return rows


def option_calendar(request: CalendarRequest) -> OptionCalendar:
    """The dates, sizes and effort that an outlook's `calendar` would give, with no run."""
    stock = BUILT_IN[request.stock].stock if isinstance(request.stock, str) else request.stock
    check_stock(stock)
    option, rules = request.option, Rules.of(request.baseline, stock)
    check_changes(option.changes, rules.with_recreational, "option")
    return OptionCalendar(
        baseline=_pot_spells(Option(name=BASELINE), rules, request.year),
        option=[
            *_pot_spells(option, rules, request.year),
            *_added_spells(option, rules, request.year),
        ],
        warnings=emptied_seasons(option.name, option, rules.regulations),
    )


def _pot_spells(option: Option, rules: Rules, first_year: int) -> list[OpenSpell]:
    def of_year(year: int) -> Iterator[OpenSpell]:
        days, is_next = calendar_days(year), year > first_year
        waters = _warm_waters(rules, year)
        for gear in baseline_gears(rules, waters):
            fleet = rules.fleets[gear.fleet]
            changes = [change for change in option.changes if applies_to(change, rules, gear)]
            changed, is_carried_over = changed_gear(
                gear,
                changes,
                rules,
                waters,
                in_force=(days >= option.effective_from) != is_next,
                carries_over=is_next,
                displaced=option.effort_displaced,
                kept_share=1.0,
            )
            is_open = changed.is_open & (is_carried_over | (not is_next))
            yield from spells_of(option.name, fleet, changed, is_open, year)

    return joined(of_year(first_year), of_year(first_year + 1))


def _added_spells(option: Option, rules: Rules, year: int) -> Iterator[OpenSpell]:
    baseline = baseline_gears(rules, _warm_waters(rules, year))
    for fishery, sex in itertools.product(option.fisheries, SEXES):
        if fishery.sex in (None, sex):
            for limit in fishery_limits(
                fishery, place_of(fishery, rules), SEXES.index(sex), baseline, year
            ):
                yield OpenSpell(
                    option=option.name,
                    fleet=fishery.name,
                    sex=sex,
                    shell="hard",
                    opens=fishery.opens,
                    closes=fishery.closes,
                    mature=limit.mature,
                    min_width_mm=limit.min_width_mm or None,
                    max_width_mm=limit.max_width_mm if np.isfinite(limit.max_width_mm) else None,
                    relative_effort=1.0,
                )


def _warm_waters(rules: Rules, year: int) -> Waters:
    temperature_c = np.full(len(calendar_days(year)), WARM_ENOUGH_C)
    if built_in(rules.stock):
        return stored_fit().waters(year, temperature_c)
    return Waters.of(year, Rules.of(None, rules.stock), temperature_c)
