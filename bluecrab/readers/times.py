"""The time of each row, from one column or several."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import lru_cache, partial
from typing import Any

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.readers import dates, roles
from bluecrab.readers.cells import is_number, number
from bluecrab.readers.date_order import date_order
from bluecrab.readers.dates import DAY_SECONDS, ORDERS
from bluecrab.readers.errors import UnreadableFile
from bluecrab.readers.frame import Column, Frame, distinct, texts
from bluecrab.readers.grid import EPOCH_1900
from bluecrab.readers.roles import Role

# When a record was handled, or a boat left, is not when a reading was taken or crabs were caught.
CLERICAL = (
    r"modified|updated?|created|retrieved|download(?:ed)?|entered|entry|submi\w+|received"
    r"|process(?:ed)?|approved|analy[sz]\w*|preparation|report\w*|rpt|sold|sales?|invoice|signed"
    r"|filed|paid|sail\w*|depart\w*"
)
_DATE_WORDS = r"\w*date\w*|time ?stamp|datum|epoch|unix|yyyymmdd\w*"
_TIME, _MONTH = r"\w*time|hour|hh|hr", "(?:month|mon|mo)(?: mo)?"
_DAY_OF_YEAR = (
    r"doy|yday|jday|jd|(?:julian|ordinal)(?: day| date)?|(?:julian )?day of (?:the )?year|year ?day"
    r"|day (?:no|number)"
)
_DAY_IN_FIGURES = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}")
_COMMON_YEAR, _LEAP_YEAR = 2025, 2024  # that a typical year is given


@dataclass(frozen=True)
class Times:
    sources: list[Column]
    seconds: Floats  # since 1970 by the file's own clock; NaN where there is no date
    utc_offsets: Floats  # in seconds; NaN where the file does not say
    has_clock: bool
    order: str | None = None  # of day and month, where it had to be settled


def holds_dates(column: Column) -> bool:
    """A number, such as a spreadsheet's serial, is a date only under a header that says so."""
    is_date = column.has(_DATE_WORDS) or column.is_just("day|time(?: utc| gmt)?")
    is_time = column.has(r"\w*time|ts?|sec\w*|utc|gmt")  # where only Unix time is large enough

    def is_numbered(cell: str) -> bool:
        day = _split(cell).partition("|")[0] if is_date or number(cell)[0] > 1e8 else ""
        return is_number(cell) and dates.read_day(day, "ymd") is not None

    is_named = is_date or is_time
    return column.mostly(dates.looks_like_date) or (is_named and column.mostly(is_numbered))


def _is_own_date(column: Column) -> bool:
    return not column.has(CLERICAL) and holds_dates(column)


def _is_called_date(column: Column) -> bool:
    """It holds no dates, and its first fault will be shown."""
    return column.is_just("date|date ?time|timestamp") and not column.mostly(is_number)


def _holds_clocks(column: Column) -> bool:
    return column.mostly(lambda cell: dates.split_time(cell)[0] == "")


def _holds_zones(column: Column) -> bool:
    return column.has("zone") and column.mostly(lambda cell: abs(dates.offset_in(cell)) >= 0)


def _agreed(found: list[Times]) -> Times | None:
    """The finest of them, if the others are the same times, or their days."""
    times = max(found, key=lambda each: each.has_clock)
    for other in found:
        apart = times.seconds - other.seconds
        if np.any(np.abs(apart) >= 60 if other.has_clock else (apart < 0) | (apart > DAY_SECONDS)):
            return None
    return times


def _same_times(frame: Frame, columns: list[Column]) -> Column | None:
    times = _agreed([read_times(frame, column) for column in columns])
    return times.sources[0] if times else None


def _first_mm(frame: Frame, columns: list[Column]) -> Column | None:
    """NDBC calls the month MM, and the minute mm."""
    return columns[0] if columns[0].has("mm") else roles.same_cells(frame, columns)


def time_roles(frame: Frame) -> list[Role]:
    """With no column of dates, any header that has the word year, month or day may serve."""

    def loosely(words: str) -> roles.Test:
        return lambda c: not frame.one("date") and c.has(words) and c.mostly(is_number)

    named = partial(Role, option="time_column")
    return [
        named("date", "dates", _is_own_date, holds_dates, _is_called_date, settle=_same_times),
        named("clock", "times of day", lambda c: _holds_clocks(c) and c.has(_TIME), _holds_clocks),
        named(
            "year",
            "years",
            "(?:yy|yyyy|yr|year)(?: yr| utc)?",
            loosely("(?<!day of )(?<!of the )(?:year|yr)(?! day)"),
        ),
        named("day_of_year", "days of the year", _DAY_OF_YEAR),
        named("month", "months", _MONTH, "mm(?: mo)?", loosely("month"), settle=_first_mm),
        named("day", "days of the month", "(?:dd|dy|day)(?: dy| of month)?", loosely("day")),
        Role("hour", "hours", r"(?:hh|hr|hour|hhmm)(?: \w{2,4})?", r"time(?: \w{2,4})?"),
        Role("minute", "minutes", "(?:minutes?|mn)(?: mn)?", "mm(?: mn)?", "min"),
        Role("am_pm", "AM or PM", "am ?pm"),
        Role("zone", "time zones", "tz(?: cd)?|time ?zone", _holds_zones),
    ]


def find_times(frame: Frame, *, may_be_typical: bool = False) -> Times:
    """From the columns' roles. `may_be_typical` lets days with no year be a typical year."""
    date = frame.one("date")
    is_given = any(column.is_given for column in frame.all("year", "month", "day", "day_of_year"))
    if date and date.is_given and date.mostly(lambda c: is_number(c) and number(c)[0] <= 366):
        date.role, date = "day_of_year", None
    is_enough = date and (date.is_given or not (is_given or frame.one("year")))
    found = [parts] if not is_enough and (parts := _from_parts(frame, may_be_typical)) else []
    if not found or (date and not is_given and not date.has(CLERICAL)):
        found.append(read_times(frame, roles.need(frame, "date")[0]))
    if not (times := _agreed(found)):
        raise roles.rivals(frame, "date", [each.sources[0] for each in found])
    times = times if times.has_clock else _with_clock(frame, times)
    for column in frame.all(
        "date", "clock", "year", "month", "day", "day_of_year", "hour", "minute"
    ):
        is_used = any(column in each.sources for each in (times, *found))
        column.role = column.role if is_used else None
    offsets = times.utc_offsets
    stated: list[Any] = [zones.map(dates.offset_in, float) for zones in frame.all("zone")]
    for offset in stated + [dates.offset_in(column.header.meaning) for column in times.sources]:
        offsets = np.where(np.isnan(offsets), offset, offsets)
    undated, first = np.isnan(times.seconds), times.sources[0]
    if undated.sum() > len(undated) / 2:
        has_no_year = dates.looks_like_date(f"{dates.split_time(first.cells[0])[0]}-2024")
        fault = "has no year, and a year is needed" if has_no_year else "is not a date and time"
        frame.refuse(first, undated, f"{fault}. Mend it, or set time_column.")
    return replace(times, utc_offsets=np.where(np.isnan(offsets), frame.utc_offset, offsets))


def read_times(frame: Frame, column: Column, *, by_month: bool = False) -> Times:
    """`by_month` is for dates that may stand for whole months, and so all fall on the first.

    A long record has few different days and times of day, and each is read only once.
    """
    cells, first = column.cells, "".join(column.sample[:1])
    gap = "T" if first[10:11] == "T" else " "
    before, _, after = np.strings.partition(cells, texts([gap]))
    odd = np.ones(len(cells), bool)
    if _DAY_IN_FIGURES.fullmatch(first.partition(gap)[0]):
        (days, day_of), (clocks, clock_of) = distinct(before), distinct(after)
        odd = ~np.fromiter(map(bool, map(_DAY_IN_FIGURES.fullmatch, days)), bool)[day_of]
        odd |= np.isnan(_clocks(clocks)[clock_of, 0])
    if odd.any():
        split = texts(_split(cell, frame.grid.epoch) for cell in cells[odd])
        before[odd], _, after[odd] = np.strings.partition(split, texts(["|"]))
        (days, day_of), (clocks, clock_of) = distinct(before), distinct(after)
    del before, after, _  # they take twice the memory of the column
    readings, (seconds, offsets) = dates.read_days(days), _clocks(clocks)[clock_of].T
    if by_month and not frame.options.date_order:
        firsts = [each for each in readings.values() if _are_firsts_of_months(each)]
        readings = dict.fromkeys(ORDERS, firsts[0]) if firsts else readings
    order = date_order(frame, column, readings, day_of.astype(np.intp))
    seconds = readings[order or "mdy"][day_of] * DAY_SECONDS + seconds
    return Times([column], seconds, offsets.copy(), any(clocks), order)


def iso_texts(seconds: Floats, *, has_clock: bool = False, ending: str = "") -> list[str]:
    moments = seconds.astype(np.int64).astype("datetime64[s]")
    moments = moments if has_clock else moments.astype("datetime64[D]")
    return [*(moments.astype("S19").astype(np.dtypes.StringDType()) + ending).tolist()]


@lru_cache(2**15)
def _split(cell: str, epoch: int = EPOCH_1900) -> str:
    """Its day and time of day, with a bar between. A number may be a serial, or Unix time."""
    value = number(cell)[0] if cell.replace(".", "").replace(",", "").isdecimal() else 0
    if is_serial := 10_000 < value < 80_000:
        value = round((value - epoch) * DAY_SECONDS)
    elif not (1e8 < value < 4e9 or 4e11 < value < 4e12) or dates.split_time(cell)[1]:
        return "|".join(dates.split_time(cell.replace("|", "?")))
    moment = datetime(1970, 1, 1) + timedelta(seconds=int(value if value < 4e11 else value / 1000))
    return moment.isoformat("|").removesuffix("00:00:00" * is_serial) + "z" * (not is_serial)


def _clocks(clocks: list[str]) -> Floats:
    """The seconds and the offset of each. A day with no time starts at midnight."""
    return np.array([dates.read_clock(clock.lower()[:40] or "0:00") for clock in clocks])


def _are_firsts_of_months(days: Floats) -> bool:
    known = days[~np.isnan(days)].astype(np.int64).astype("datetime64[D]")
    return len(known) > len(days) / 2 and bool((known == known.astype("datetime64[M]")).all())


def _numbers(column: Column) -> Floats:
    return column.map(lambda cell: number(cell)[0], float)


def _from_parts(frame: Frame, may_be_typical: bool) -> Times | None:
    """From columns of years, and of months and days or days of the year."""
    year, month, day, ordinal = map(frame.one, ("year", "month", "day", "day_of_year"))
    if not (month and day) or (ordinal and ordinal.is_given):
        # A bare "day" must show that it is no month's.
        is_ordinal = day and not month and (day.is_given or (_numbers(day) > 31).any())
        month, day = None, ordinal or (day if is_ordinal else None)
    if not day or not day.mostly(is_number):
        return None
    days = _numbers(day)
    months = month.map(dates.month_number, float) if month else np.ones(len(days))
    if not (year or may_be_typical):
        message = f"The days in the column {day} have no year, and a year is needed."
        raise UnreadableFile(f"{message} Add a column called year.")
    typical = _LEAP_YEAR if ((months == 2) & (days == 29) | (days == 366)).any() else _COMMON_YEAR
    if not year:
        frame.warn(f"The days have no year, so they were read as a typical year, {typical}.")
    parts = np.array([_numbers(year) if year else np.full(len(days), typical), months, days])
    is_whole = ((parts % 1 == 0) & (parts >= 0) & (parts < 10_000)).all(0)
    years, months, days = np.where(is_whole, parts, 0).astype(np.int64)
    years += np.select([years < 50, years < 100], [2000, 1900])
    start = ((years - 1970) * 12 + months - 1).astype("datetime64[M]")
    found = start.astype("datetime64[D]") + (days - 1).astype("timedelta64[D]")
    is_real = found.astype("datetime64[M]" if month else "datetime64[Y]") == start
    is_real &= (months > 0) & (months < 13) & (abs(years - 2000) <= 300)
    seconds = np.where(is_real, found.astype(np.int64) * DAY_SECONDS, np.nan)
    sources = [column for column in (year, month, day) if column]
    return _with_clock(frame, Times(sources, seconds, np.full(len(days), np.nan), False))


def _with_clock(frame: Frame, times: Times) -> Times:
    """Add the time of day, where it has a column or two of its own."""
    offsets, hour, minute = times.utc_offsets, frame.one("hour"), frame.one("minute")
    if sources := frame.all("clock"):
        cells = sum((half.cells for half in frame.all("am_pm")), sources[0].cells)
        written, places = distinct(cells)
        seconds, offsets = _clocks([dates.split_time(c)[1] or c for c in written])[places].T
    elif hour and hour.mostly(is_number):
        is_least = minute and minute.is_just("min") and frame.named("max")
        sources = [hour, minute] if minute and not is_least else [hour]
        hours, minutes = _numbers(hour), sum(np.nan_to_num(_numbers(c)) for c in sources[1:])
        if np.nanmedian(hours) > 24 or (np.nanmax(hours) >= 100 and hour.has("time|hhmm")):
            hours, minutes = np.divmod(hours, 100)  # 1330
        elif np.nanmax(hours) < 1 and hour.has("time"):
            hours = hours * 24  # a spreadsheet's fraction of a day
        seconds = np.round(hours * 3600 + minutes * 60)
        seconds[(seconds < 0) | (seconds > DAY_SECONDS)] = np.nan
    else:
        return times
    return Times(times.sources + sources, times.seconds + seconds, offsets, True, times.order)
