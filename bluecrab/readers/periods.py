"""The year and month of each row, for the kinds whose figures are of whole months or years."""

import re
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.readers import dates, roles
from bluecrab.readers.cells import is_number, number
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.roles import Role
from bluecrab.readers.times import CLERICAL, holds_dates, read_months
from bluecrab.readers.units import plain

Period = tuple[int | None, int | None]  # a year and a month, as far as they are known

_YEAR = r"(?:(?:calendar|landings?|harvest|catch|survey) )?(?:year|yr|yyyy)"
_MONTH = r"(?:(?:landings?|harvest|catch) )?(?:month|mon|mo|mm|mth)(?: (?:name|no|num|number))?"
# Such a year need not start in January, so it gives way to a calendar year or a date.
SEASON = r"\w*season|winter|fiscal|fy|financial|fishing|fishery|licen[cs]e|permit|quota|biological"
_SECOND_BEST = f"{SEASON}|{CLERICAL}"


def year_of(text: str) -> int | None:
    """Of a year alone, which may be marked, as 2020* is."""
    value, rest = number(text, "," if re.fullmatch(r"\d\.\d{3}", text) else ".")
    is_year = value.is_integer() and 1800 <= value <= 2200 and re.fullmatch(r"|\(.*\)|[a-z]", rest)
    return int(value) if is_year else None


def winter_of(text: str) -> int | None:
    """The year in which a winter or a season such as 1989-90 ends."""
    if found := re.fullmatch(r"((?:18|19|2[01])\d\d) ?[-/] ?(\d\d|\d{4})\**", plain(text)):
        return int(found[1]) + 1 if (int(found[1]) + 1 - int(found[2])) % 100 == 0 else None
    return None


@lru_cache(2**12)
def period_in(text: str) -> Period:
    """The year and month of 2019, May, 2019-05, 5/2019, 201905 or May-19, as far as it has them."""
    spaced = re.sub(
        r"\.0+$|^(\d{4})m(?=\d)|^((?:19|20)\d\d)(?=\d\d$)", r"\1\2 ", plain(text).lower()
    )
    parts = sorted(re.findall(r"[a-z]+|[0-9]+", spaced), key=lambda p: (p.isdigit(), len(p)))
    month = dates.month_number(parts[0]) if 0 < len(parts) < 3 else 0
    if not 1 <= month <= 12:
        return year_of(text), None
    if not parts[1:]:
        return None, month
    is_short = parts[0].isalpha() and re.fullmatch(r"\d\d", parts[1])
    year = dates.full_year(int(parts[1])) if is_short else year_of(parts[1])
    return (year, month) if year else (year_of(text), None)


def periods_of(frame: Frame, column: Column) -> list[Period]:
    """The year and month of each cell, however the column spells them."""
    if holds_dates(column):
        found = zip(read_months(frame, column), column.cells, strict=True)
        is_yearly = column.is_just(_YEAR)
        return [(p[0], None if is_yearly else p[1]) if p else period_in(cell) for p, cell in found]
    if column.role != "month" and column.mostly(re.compile("[0-9]{2}").fullmatch):
        return list(column.map(lambda cell: (period_in(f"jan {cell}")[0], None)))
    return list(column.map(period_in))


def holds_years(column: Column) -> bool:
    return column.mostly(lambda cell: year_of(cell) or winter_of(cell))


def _holds_periods(column: Column) -> bool:
    """Whole dates, or months that name their year."""
    if column.is_just(_YEAR) or (column.mostly(winter_of) and not column.has("month|date")):
        return False
    is_named = column.has(r"\w*(?:date|period|time|month|yyyy ?mm)\w*|mo")
    is_clear = is_named or not column.mostly(is_number)
    return holds_dates(column) or (is_clear and column.mostly(lambda cell: all(period_in(cell))))


def _holds_months(column: Column) -> bool:
    is_named = column.has(r"\w*month|mon|mo|mth") and not column.has("per|months|last|end|to")
    return column.mostly(lambda cell: period_in(cell)[1] and (is_named or cell[:3].isalpha()))


def _same_periods(frame: Frame, columns: list[Column]) -> Column | None:
    first, *others = (periods_of(frame, column) for column in columns)
    return columns[0] if all(other == first for other in others) else None


def _role(name: str, about: str, *tests: roles.Test) -> Role:
    option = None if name == "month" else "time_column"
    return Role(name, about, tests, option=option, settle=_same_periods)


DATE = _role(
    "date",
    "dates, or months with their years",
    lambda column: not column.has(CLERICAL) and _holds_periods(column),
    _holds_periods,
)
YEAR = _role(
    "year",
    "years",
    _YEAR,
    lambda c: c.has(r"\w*year|yr") and not c.has(_SECOND_BEST) and holds_years(c),
    lambda c: (c.has(rf"\w*year|yr|{SEASON}") or not c.header.words) and holds_years(c),
)
MONTH = _role(
    "month",
    "months",
    _MONTH,
    lambda column: not column.has(CLERICAL) and _holds_months(column),
    _holds_months,
)
ROLES = (YEAR, DATE, MONTH)


def read_periods(frame: Frame) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each row's year and month, or None. A date gives whichever has no column of its own."""
    date = frame.one("date")
    parts = np.full((2, len(frame.lines)), None)
    for place, name in enumerate(("year", "month")):
        own = frame.one(name)
        if own and date:
            # The user's word goes first, and then a column that is of the catch itself.
            ranks = [(c.is_given, not c.has(_SECOND_BEST)) for c in (own, date)]
            pairs = zip(periods_of(frame, own), periods_of(frame, date), strict=True)
            if ranks[0] < ranks[1]:
                own.role, own = None, None
            elif ranks[0] > ranks[1] and name == "year":
                date.role, date = None, None
            elif ranks[0] == ranks[1] and any(0 != (a[place] or 0) != b[place] for a, b in pairs):
                raise roles.rivals(frame, "date", [own, date], None)
        if source := own or date or frame.one("year"):
            parts[place] = [period[place] for period in periods_of(frame, source)]
    if date and len(set(parts[0])) > 1 and set(parts[1]) in ({1}, {12}) and not frame.one("month"):
        frame.warn("Every date is in the same month, so each was taken to stand for its year.")
        parts[1] = None
    return parts[0], parts[1]
