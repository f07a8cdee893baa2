"""Days of the year, and what a change of dates does to a season."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from api_schemas.harvest import RuleChange
from bluecrab.arrays import Indices, Mask

USUAL_YEAR = 2025  # any year that is not a leap year would serve


@lru_cache(maxsize=64)
def calendar_days(year: int) -> NDArray[np.str_]:
    """Each day of the year as MM-DD, which sort in order."""
    dates = np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[D]")
    return np.array([text[5:] for text in dates.astype(str)])


def days_between(first: str, last: str, year: int) -> Mask:
    """Both included. If `last` comes before `first`, the span crosses New Year."""
    days = calendar_days(year)
    return (days >= first) & (days <= last) if first <= last else (days >= first) | (days <= last)


@dataclass(frozen=True)
class ChangedDates:
    """A season's days after its dates are changed. Each array is by day of the year."""

    is_open: Mask

    like: Indices
    """The day of the old season whose rules and effort a day takes. An added day takes those of
    the nearest day that was open, and any other day keeps its own."""

    is_carried_over: Mask
    """Days added after New Year to a season that opened the year before. They are not open in the
    first year of a change, since the season before it ran under the old rules."""


def changed_dates(was_open: Mask, changes: Sequence[RuleChange], year: int) -> ChangedDates:
    """Apply each change's dates in turn to a season that was open on the days `was_open`."""
    days = len(was_open)
    like, is_carried_over = np.arange(days), np.zeros(days, dtype=bool)
    if not was_open.any():
        return ChangedDates(was_open, like, is_carried_over)
    opening, closing = season_ends(was_open)
    start, stop, is_closed = opening, closing, np.zeros(days, dtype=bool)
    for change in changes:
        if change.opens:
            start = _opening_day(change.opens, opening, closing, year)
        start += change.delay_opening_days or 0
        if change.opens and change.closes:  # read as a rule's are
            stop = start + int(days_between(change.opens, change.closes, year).sum()) - 1
        elif change.closes:
            stop = _closing_day(change.closes, min(start, opening), opening, closing, year)
        stop -= change.close_early_days or 0
        if change.closed_from and change.closed_to:
            is_closed |= days_between(change.closed_from, change.closed_to, year)

    season = np.arange(start, stop + 1)
    added = season[(season - opening) % days > closing - opening]
    like[added % days] = added.clip(opening, closing) % days
    if closing < days:
        is_carried_over[added[added >= days] % days] = True
        is_carried_over[added[added < days] % days] = False
    is_open = was_open[like] & np.isin(np.arange(days), season % days) & ~is_closed
    return ChangedDates(is_open, like, is_carried_over & is_open)


def season_ends(is_open: Mask) -> tuple[int, int]:
    """The days after and before the longest closed spell, from 0.

    In a season that crosses New Year, the second is counted on into the next year.
    """
    open_days = np.flatnonzero(is_open)
    first = int(np.argmax(np.diff(open_days, prepend=open_days[-1] - len(is_open))))
    return int(open_days[first]), int(open_days[first - 1]) + (len(is_open) if first else 0)


def _opening_day(calendar_day: str, opening: int, closing: int, year: int) -> int:
    """The first day from `calendar_day` on. A season within one year opens in that year."""
    days = calendar_days(year)
    day = int((days < calendar_day).sum())
    return _nearer(day, opening, closing, len(days)) if closing >= len(days) else day


def _closing_day(calendar_day: str, earliest: int, opening: int, closing: int, year: int) -> int:
    """The last day up to `calendar_day`. One that comes before the opening is in the next year."""
    days = calendar_days(year)
    day = int((days <= calendar_day).sum()) - 1
    if closing >= len(days):
        return _nearer(day, opening, closing, len(days))
    if day >= earliest:
        return day
    return day + len(days)


def _nearer(day: int, opening: int, closing: int, days: int) -> int:
    """The day in this year or the next, whichever is nearer the season's middle."""
    return day + days if (opening + closing) / 2 - day > days / 2 else day
