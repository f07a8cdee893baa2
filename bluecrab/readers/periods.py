"""The year and month of each row, for the kinds whose figures are of whole months or years."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.readers import dates, roles
from bluecrab.readers.cells import is_number, number
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.grid import EPOCH_1900
from bluecrab.readers.times import CLERICAL, holds_dates, read_times
from bluecrab.readers.units import plain

Period = tuple[int | None, int | None]  # a year and a month, as far as they are known

YEAR = r"(?:(?:calendar|landings?|harvest|catch|survey) )?(?:year|yr|yyyy)"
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
    found = re.fullmatch(r"((?:18|19|2[01])\d\d) ?[-/] ?(\d\d|\d{4})\**", plain(text))
    return int(found[1]) + 1 if found and (int(found[1]) + 1 - int(found[2])) % 100 == 0 else None


@lru_cache(2**12)
def period_in(text: str) -> Period:
    """The year and month of 2019, May, 2019-05, 5/2019, 201905 or May-19, as far as it has them."""
    joined = r"\.0+$|^(\d{4})m(?=\d)|^((?:19|20)\d\d)(?=\d\d$)"
    parts = re.findall(r"[a-z]+|[0-9]+", re.sub(joined, r"\1\2 ", plain(text).lower()))
    parts.sort(key=lambda part: (part.isdigit(), len(part)))
    if not 1 <= (month := dates.month_number(parts[0]) if 0 < len(parts) < 3 else 0) <= 12:
        return year_of(text), None
    is_short = parts[0].isalpha() and re.fullmatch(r"\d\d", parts[-1])
    year = dates.full_year(int(parts[1])) if is_short else year_of(parts[-1])
    return (year, month) if year or not parts[1:] else (year_of(text), None)


def periods_of(frame: Frame, column: Column) -> list[Period]:
    """The year and month of each cell, however the column spells them."""
    if not holds_dates(column) and not column.mostly(re.compile(r"[2-5]\d{4}").fullmatch):
        is_short = column.role == "year" and column.mostly(re.compile("[0-9]{2}").fullmatch)
        return list(column.map(_short_year if is_short else period_in))
    days = read_times(frame, column, by_month=True).seconds // dates.DAY_SECONDS
    serials, whole = days + EPOCH_1900, np.nan_to_num(days).astype(np.int64).astype("datetime64[D]")
    months = whole.astype("datetime64[M]").astype(int)
    if not ((serials < 1900) | (serials > 2100)).any():  # formatted as a date, 2018 is 10 July 1905
        months = (np.nan_to_num(serials).astype(int) - 1970) * 12
    found = zip(np.isnan(days), months.tolist(), column.cells, strict=True)
    return [period_in(cell) if lacks else (1970 + n // 12, n % 12 + 1) for lacks, n, cell in found]


def _short_year(cell: str) -> Period:
    return (dates.full_year(int(cell)), None) if re.fullmatch("[0-9]{2}", cell) else period_in(cell)


def is_year(text: str) -> bool:
    return bool(year_of(text) or winter_of(text))


def holds_years(column: Column) -> bool:
    return column.mostly(is_year)


def _holds_periods(column: Column) -> bool:
    """Whole dates, or months that name their year. 2009-10 is October only among other months."""
    if column.mostly(winter_of) and not column.has("month|date"):
        return False
    is_clear = column.has(r"\w*(?:date|period|time|month|mm)\w*|mo") or not column.mostly(is_number)
    return holds_dates(column) or (is_clear and column.mostly(lambda cell: all(period_in(cell))))


def _holds_months(column: Column) -> bool:
    is_named = column.has(r"\w*month|mon|mo|mth") and not column.has("per|last|end|to")
    return column.mostly(lambda cell: period_in(cell)[1] and (is_named or cell[:3].isalpha()))


def _same_periods(frame: Frame, columns: list[Column]) -> Column | None:
    first, *others = (periods_of(frame, column) for column in columns)
    return columns[0] if all(other == first for other in others) else None


def _first_and_second_best(test: Callable[[Column], object], second: str) -> list[roles.Test]:
    return [lambda column: not column.has(second) and test(column), test]


def _is_some_year(column: Column) -> bool:
    is_named = column.has(rf"\w*year\w*|yr|{SEASON}") or not column.header.words
    return is_named and holds_years(column)


_role = partial(roles.Role, option="time_column", settle=_same_periods)
ROLES = (
    _role("year", "years", YEAR, *_first_and_second_best(_is_some_year, _SECOND_BEST)),
    _role("date", "dates or years", *_first_and_second_best(_holds_periods, CLERICAL)),
    _role("month", "months", _MONTH, *_first_and_second_best(_holds_months, CLERICAL)),
)


def read_periods(frame: Frame) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each row's year and month, or None. A date gives whichever has no column of its own."""
    date, parts = frame.one("date"), np.full((2, len(frame.lines)), None)
    for place, own in enumerate(map(frame.one, ("year", "month"))):
        if own and date:
            # The user's word goes first, and then a column that is of the catch itself.
            ranks = [(column.is_given, not column.has(_SECOND_BEST)) for column in (own, date)]
            pairs = zip(periods_of(frame, own), periods_of(frame, date), strict=True)
            differ = any(a[place] and b[place] and a[place] != b[place] for a, b in pairs)
            if ranks[0] < ranks[1]:
                own.role, own = None, None
            elif ranks[0] > ranks[1] and own.role == "year" and (differ or not ranks[1][1]):
                date.role, date = None, None
            elif ranks[0] == ranks[1] and not own.is_given and differ:
                raise roles.rivals(frame, "date", [own, date])
        if source := own or date or frame.one("year"):
            parts[place] = [period[place] for period in periods_of(frame, source)]
    if not frame.one("month") and any(map(holds_dates, frame.all("date", "year"))):
        # A spreadsheet or a data frame often holds a year as its first day or its last.
        if date and len(set(parts[0]) - {None}) > 1 and set(parts[1]) - {None} in ({1}, {12}):
            frame.warn("Every date is in the same month, so each was taken to stand for its year.")
            date = None
        parts[1] = parts[1] if date else None
    return parts[0], parts[1]
