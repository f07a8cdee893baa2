"""The time of each row, from one column or several."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Floats, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers import dates
from bluecrab.readers.cells import is_number, number
from bluecrab.readers.date_order import date_order
from bluecrab.readers.dates import DAY_SECONDS, ORDERS
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.frame import Column, Frame, Texts, distinct, texts
from bluecrab.readers.grid import EPOCH_1900
from bluecrab.readers.headers import read_header

_DATE_WORDS = r"\w*date\w*|time ?stamp|datum|epoch|unix|yyyymmdd\w*"
# When a record was handled is not when its reading was taken.
CLERICAL = (
    r"modified|updated?|created|retrieved|download(?:ed)?|entered|entry|submitted|received"
    r"|processed|approved|analy[sz]\w*|preparation|report(?:ed)?|sold|sale|invoice|signed"
)
_DAY_OF_YEAR = (
    r"doy|yday|jday|jd|(?:julian|ordinal)(?: day| date)?|(?:julian )?day of (?:the )?year|year ?day"
    r"|day (?:no|number)"
)
_DAY_IN_FIGURES = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}")
_BLOCK_ROWS = 2**16
_COMMON_YEAR, _LEAP_YEAR = 2025, 2024  # that a typical year is given


@dataclass(frozen=True)
class Times:
    sources: list[Column]
    seconds: Floats  # since 1970 by the file's own clock; NaN where there is no date
    utc_offsets: Floats  # in seconds; NaN where the file does not say
    has_clock: bool
    order: str | None = None  # of day and month, where it had to be settled


def find_times(frame: Frame, *, may_be_typical: bool = False) -> Times:
    """`may_be_typical` lets days with no year stand for a typical year."""
    named = frame.chosen("time_column")
    clocks = [column for column in frame.columns if _mostly(column, _is_clock)]
    if named and named in clocks:
        clocks = [named]
        named = None
    dated = [named] if named else [c for c in frame.columns if holds_dates(c)]
    dated = [column for column in dated if not column.header.has(CLERICAL)] or dated
    day = (
        named
        if named and not holds_dates(named) and not named.header.is_just("y+|yr|year")
        else None
    )
    if day and (parts := _from_parts(frame, day) or _typical_year(frame, day, may_be_typical)):
        return _with_zone(frame, parts if parts.has_clock else _with_clock(frame, parts, clocks))
    found = [read_times(frame, column) for column in dated]
    if (not named or named.header.is_just("y+|yr|year")) and (parts := _from_parts(frame)):
        found = [parts] if named else [*found, parts]
    if not found and (parts := _typical_year(frame, None, may_be_typical)):
        found = [parts]
    if not found and (column := frame.called("date|time|date ?time|timestamp")):
        found = [read_times(frame, column)]  # whose first fault will be shown
    if not found:
        raise NothingToRead(
            f"{frame.heading} has no column of dates. {frame.found()} Name one with time_column."
        )
    times = max(found, key=lambda times: times.has_clock)
    frame.consulted += [column for each in found for column in each.sources]
    for other in found:
        both = times.has_clock and other.has_clock
        apart = times.seconds - other.seconds
        if np.any(np.abs(apart) >= 60 if both else (apart < 0) | (apart > DAY_SECONDS)):
            names = listed(each.sources[0].header.text for each in found)
            raise UnreadableFile(
                f"{frame.heading} has more than one column of dates, and they differ: {names}. "
                "Choose one with time_column."
            )
    return _with_zone(frame, times if times.has_clock else _with_clock(frame, times, clocks))


def holds_dates(column: Column) -> bool:
    """A number, such as a spreadsheet's serial, is a date only under a header that says so."""
    is_named = column.header.has(_DATE_WORDS) or column.header.is_just("day|time(?: utc| gmt)?")
    return _mostly(column, dates.looks_like_date) or (
        is_named and _mostly(column, _is_numbered_date)
    )


def read_times(frame: Frame, column: Column, *, by_month: bool = False) -> Times:
    """`by_month` is for dates that may stand for whole months, and so all fall on the first."""
    places: dict[str, int] = {}  # of each distinct date

    @lru_cache(2**15)
    def read(cell: str) -> tuple[int, float, float, bool]:
        day, clock = dates.split_time(cell)
        seconds, offset = dates.read_clock(clock) if clock else (0, np.nan)
        if not clock and (serial := _serial_seconds(cell, frame.epoch)):
            day, (seconds, offset) = "1970-01-01", serial
        has_clock = bool(clock or seconds % DAY_SECONDS)
        return places.setdefault(day, len(places)), seconds, offset, has_clock

    fields = [("day", np.int32), ("seconds", float), ("offset", float), ("has_clock", bool)]
    rows = np.zeros(len(column.cells), fields)
    for start in range(0, len(rows), _BLOCK_ROWS):
        cells, block = column.cells[start : start + _BLOCK_ROWS], rows[start : start + _BLOCK_ROWS]
        rest = ~_read_usual_times(cells, block, places)
        block[rest] = np.fromiter(map(read, cells[rest]), fields)
    readings = dates.read_days(list(places))
    if by_month and not frame.options.date_order:
        firsts = [days for days in readings.values() if _are_firsts_of_months(days)]
        readings = dict.fromkeys(ORDERS, firsts[0]) if firsts else readings
    order = date_order(frame, column, readings, lambda day: int((rows["day"] == day).argmax()))
    seconds = readings[order or "mdy"][rows["day"]] * DAY_SECONDS + rows["seconds"]
    return Times([column], seconds, rows["offset"].copy(), bool(rows["has_clock"].any()), order)


def read_months(frame: Frame, column: Column) -> list[tuple[int, int] | None]:
    """The year and month of each date, where dates may stand for whole months or years."""
    days = read_times(frame, column, by_month=True).seconds // DAY_SECONDS
    serials = days[~np.isnan(days)] + EPOCH_1900
    if ((serials > 1900) & (serials < 2100)).all():  # formatted as a date, 2018 is 10 July 1905
        return [None if np.isnan(day) else (int(day) + EPOCH_1900, 1) for day in days]
    months = np.nan_to_num(days).astype(np.int64).astype("datetime64[D]").astype("datetime64[M]")
    return [
        None if np.isnan(day) else (1970 + n // 12, n % 12 + 1)
        for day, n in zip(days, months.astype(int).tolist(), strict=True)
    ]


def _read_usual_times(cells: Texts, rows: NDArray[Any], places: dict[str, int]) -> Mask:
    """Fill in, all at once, the `rows` whose cells are a day in figures and perhaps a time.

    A long record has few different days and times of day, and each is read only once.
    """
    if (iso_days := dates.iso_days(cells)) is not None:
        rows["day"] = places.setdefault("1970-01-01", len(places))
        rows["seconds"], rows["offset"] = iso_days * DAY_SECONDS, np.nan
        return np.ones(len(cells), bool)
    gap = np.array("T" if cells[0][10:11] == "T" else " ", cells.dtype)
    before, _, after = np.strings.partition(cells, gap)
    (days, day_of), (clocks, clock_of) = distinct(before), distinct(after)
    times = np.array([dates.read_clock(c.lower()[:40]) if c else (0, np.nan) for c in clocks])
    is_day = np.array([bool(_DAY_IN_FIGURES.fullmatch(day)) for day in days])
    is_usual: Mask = is_day[day_of] & ~np.isnan(times[clock_of, 0])
    numbers = np.zeros(len(days), np.int32)
    for day in np.unique(day_of[is_usual]).tolist():
        numbers[day] = places.setdefault(days[day], len(places))
    rows["day"], rows["has_clock"] = numbers[day_of], after != ""
    rows["seconds"], rows["offset"] = times[clock_of].T
    return is_usual


def iso_texts(seconds: Floats, *, has_clock: bool, ending: str = "") -> list[str]:
    moments = seconds.astype(np.int64).astype("datetime64[s]")
    moments = moments if has_clock else moments.astype("datetime64[D]")
    return list(
        np.strings.add(moments.astype("S19").astype(np.dtypes.StringDType()), ending).tolist()
    )


def _are_firsts_of_months(days: Floats) -> bool:
    known = days[~np.isnan(days)].astype(np.int64).astype("datetime64[D]")
    return len(known) > len(days) / 2 and bool((known == known.astype("datetime64[M]")).all())


def _mostly(column: Column, test: Callable[[str], bool]) -> bool:
    sample = column.sample()
    return sum(map(test, sample)) >= max(len(sample) / 2, 1)


def _is_clock(cell: str) -> bool:
    day, clock = dates.split_time(cell)
    return bool(clock) and not day


def _is_numbered_date(cell: str) -> bool:
    return is_number(cell) and bool(
        _serial_seconds(cell) or dates.read_day(dates.split_time(cell)[0], "ymd") is not None
    )


def _serial_seconds(cell: str, epoch: int = EPOCH_1900) -> tuple[float, float] | None:
    """From a spreadsheet's serial number, or Unix time, with the offset that is implied."""
    if not cell.replace(".", "").replace(",", "").isdecimal():
        return None
    value = number(cell)[0]
    if 10_000 < value < 80_000:
        return round((value - epoch) * DAY_SECONDS), np.nan
    if 1e8 < value < 4e9 or 4e11 < value < 4e12:
        return int(value if value < 4e9 else value / 1000), 0
    return None


def _day_columns(frame: Frame, named: Column | None) -> tuple[Column | None, Column | None]:
    """The columns of months and of their days, or none and that of the days of the year."""
    month = frame.called("(?:month|mon|mo)(?: mo)?") or _month_and_minute(frame)[0]
    day = frame.called("(?:dd|dy|day)(?: dy| of month)?")
    if month and day and named in (None, month, day):
        return month, day
    day = named or frame.called(_DAY_OF_YEAR) or (None if month else day)
    is_named_day = named and not month and named.header.is_just("day")
    if day and not day.header.is_just(_DAY_OF_YEAR) and not is_named_day:
        # A bare "day" must show that it is no month's.
        values = [number(cell)[0] for cell in set(day.cells) if is_number(cell)]
        return None, day if values and 31 < max(values) <= 366 else None
    return None, day


def _typical_year(frame: Frame, named: Column | None, is_allowed: bool) -> Times | None:
    """From days that have no year."""
    month, day = _day_columns(frame, named)
    if not day or not _mostly(day, is_number):
        return None
    if not is_allowed:
        raise UnreadableFile(
            f"The days in the column {quoted(day.header.text)} have no year, and a year is needed. "
            "Add a column called year."
        )
    pairs = set(zip(month.cells if month else day.cells, day.cells, strict=True))
    is_leap = any(
        (dates.month_number(m), number(d)[0]) == (2, 29) if month else number(d)[0] == 366
        for m, d in pairs
    )
    year = _LEAP_YEAR if is_leap else _COMMON_YEAR
    frame.warn(f"The days have no year, so they were read as a typical year, and dated {year}.")
    years = Column(read_header("year"), texts([str(year)]).repeat(len(frame.lines)))
    times = _on_days(frame, years, month, day)
    return replace(times, sources=times.sources[1:])


def _from_parts(frame: Frame, named: Column | None = None) -> Times | None:
    """From columns of years, and of months and days or days of the year."""
    year = frame.called("(?:yy|yyyy|yr|year)(?: yr| utc)?")
    month, day = _day_columns(frame, named) if year else (None, None)
    return _on_days(frame, year, month, day) if year and day else None


def _on_days(frame: Frame, year: Column, month: Column | None, day: Column) -> Times:
    is_by_month = month is not None

    @lru_cache(2**12)
    def read(year: str, month: str, day: str) -> float | None:
        numbers = number(year)[0], number(day)[0]
        if not all(value.is_integer() and 0 <= value < 10_000 for value in numbers):
            return None
        whole_year, whole_day = map(int, numbers)
        if is_by_month:
            return dates.day_number(whole_year, dates.month_number(month), whole_day)
        first, last = dates.day_number(whole_year, 1, 1), dates.day_number(whole_year, 12, 31)
        is_in_year = first is not None and last is not None and 0 < whole_day <= last - first + 1
        return (first or 0) + whole_day - 1 if is_in_year else None

    sources = [year, month, day] if month else [year, day]
    days = np.array(list(map(read, year.cells, sources[1].cells, day.cells)), float)
    times = Times(sources, days * DAY_SECONDS, np.full(len(days), np.nan), has_clock=False)
    return _with_clock(frame, times, [])


def _month_and_minute(frame: Frame) -> tuple[Column | None, Column | None]:
    """NDBC calls them MM and mm."""
    both = [column for column in frame.columns if column.header.is_just("mm(?: mo| mn)?")]
    both.sort(key=lambda column: column.header.text.islower())
    if frame.called("month|mon|mo"):
        return None, next(iter(both), None)
    return next(iter(both), None), next(iter(both[1:]), None)


def _with_clock(frame: Frame, times: Times, clocks: list[Column]) -> Times:
    """Add the time of day, where it has a column or two of its own."""
    clocks = [c for c in clocks if c.header.has(r"\w*time|hour|hh|hr")] or clocks
    if len(clocks) > 1:
        raise UnreadableFile(
            f"{frame.heading} has more than one column of times: "
            f"{listed(clock.header.text for clock in clocks)}. Choose one with time_column."
        )
    offsets = times.utc_offsets
    hour = frame.called(r"(?:hh|hr|hour|hhmm|time)(?: \w{2,4})?")
    if clocks:
        read = lru_cache(2**12)(
            lambda cell: dates.read_clock(dates.split_time(cell)[1] if cell else "0:00")
        )
        half = frame.called("am ?pm")
        cells = clocks[0].cells + half.cells if half else clocks[0].cells
        seconds, offsets = np.fromiter(map(read, cells), (float, 2)).T
    elif hour and hour not in times.sources and _mostly(hour, is_number):
        minute = frame.called("(?:minutes?|mn)(?: mn)?") or _month_and_minute(frame)[1]
        minute = minute or (None if frame.called("max") else frame.called("min"))
        clocks = [hour, minute] if minute else [hour]
        hours = np.array([number(cell)[0] for cell in hour.cells])
        minutes = np.nan_to_num([number(cell)[0] for cell in minute.cells]) if minute else 0
        if np.nanmedian(hours) > 24 or (np.nanmax(hours) >= 100 and hour.header.has("time|hhmm")):
            hours, minutes = np.divmod(hours, 100)  # 1330
        elif np.nanmax(hours) < 1 and hour.header.has("time"):
            hours = hours * 24  # a spreadsheet's fraction of a day
        seconds = np.round(hours * 3600 + minutes * 60)
        seconds[(seconds < 0) | (seconds > DAY_SECONDS)] = np.nan
    else:
        return times
    return Times(times.sources + clocks, times.seconds + seconds, offsets, True, times.order)


def _with_zone(frame: Frame, times: Times) -> Times:
    """Fill in the offsets from a column of zones, a header or the layout."""
    offsets = times.utc_offsets
    stated: list[Floats | float] = [dates.offset_in(c.header.meaning) for c in times.sources]
    if zones := frame.called("tz(?: cd)?|time ?zone|zone"):
        frame.consulted.append(zones)
        stated.insert(0, np.fromiter(map(lru_cache(2**12)(dates.offset_in), zones.cells), float))
    for offset in (*stated, frame.utc_offset):
        offsets = np.where(np.isnan(offsets), offset, offsets)
    return Times(times.sources, times.seconds, offsets, times.has_clock, times.order)
