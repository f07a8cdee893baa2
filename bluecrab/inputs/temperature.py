"""The water temperature on each day of a run, from whatever record a request gives."""

import calendar
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.temperature import TemperatureSource
from bluecrab.arrays import Dates, Floats
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.case import Case
from bluecrab.sentences import listed

DEFAULT_START_YEAR = 2025
DEFAULT_ASSUMPTION = (
    "Water temperatures are the usual year at NOAA's Thomas Point station, with no warm or cold "
    "spells."
)

_DAY = np.timedelta64(1, "D")
_MARGIN_DAYS = 366  # looked at on each side of a run, to see the whole of a gap at its edge


@dataclass(frozen=True)
class Temperatures:
    dates: Dates
    daily_c: Floats
    warnings: list[str]


def default_temperatures(dates: Dates) -> Floats:
    """One harmonic, fitted to 4,229 days at NOAA's Thomas Point station."""
    day_of_year = (dates - dates.astype("datetime64[Y]")).astype(int) + 1
    angle = 2 * np.pi * day_of_year / 365.25
    return np.asarray(15.05 - 10.317 * np.cos(angle) - 6.489 * np.sin(angle))


def monthly_temperatures(monthly_c: Sequence[float], dates: Dates) -> Floats:
    """A line through the middle of each month, placed so that each month keeps its mean."""
    middles = (np.arange(12) + 0.5) / 12
    # A month's mean on such a line is three quarters its own value, and an eighth each neighbour's.
    blend = 0.75 * np.eye(12) + (np.roll(np.eye(12), 1, 0) + np.roll(np.eye(12), -1, 0)) / 8
    into_year = ((dates - dates.astype("datetime64[Y]")).astype(int) + 0.5) / 365.25
    return np.asarray(np.interp(into_year, middles, np.linalg.solve(blend, monthly_c), period=1))


def last_days(months: Dates) -> Dates:
    return np.asarray((months + np.timedelta64(1, "M")).astype("datetime64[D]") - _DAY)


def is_default(source: TemperatureSource) -> bool:
    return (source.dataset, source.daily_c, source.monthly_c) == (None, None, None)


def first_year(case: Case[Any], source: TemperatureSource) -> int:
    """The year that a run starts in, unless the request says otherwise."""
    dataset = case.dataset(source)
    return int(str(dataset.columns["date"][0])[:4]) if dataset else DEFAULT_START_YEAR


def temperatures(
    case: Case[Any],
    source: TemperatureSource,
    first: date,
    last: date,
    *,
    field: str = "temperature",
    start_year: int | None = None,
    usual: Callable[[Dates], Floats] = default_temperatures,
) -> Temperatures:
    """Every day from `first` to `last`. A long gap is refused, as a fault of `field`.

    `daily_c` begins on 1 January of `start_year`, by default the year of `first`. `usual`
    gives the temperatures where there is no record.
    """
    margin = _MARGIN_DAYS * _DAY
    dates = np.arange(np.datetime64(first) - margin, np.datetime64(last) + margin + _DAY)
    run = slice(_MARGIN_DAYS, -_MARGIN_DAYS)
    if is_default(source):
        return Temperatures(dates[run], usual(dates[run]) + source.warming_c, [])
    if source.monthly_c is not None:
        daily_c = monthly_temperatures(source.monthly_c, dates[run])
        return Temperatures(dates[run], daily_c + source.warming_c, [])

    recorded_dates, recorded_c = recorded(case, source, start_year or first.year)
    taken_from = _same_day_in_record(dates, recorded_dates[0], recorded_dates[-1])
    place = np.searchsorted(recorded_dates, taken_from).clip(max=len(recorded_dates) - 1)
    daily_c = np.where(recorded_dates[place] == taken_from, recorded_c[place], np.nan)

    short: list[str] = []
    long: list[str] = []
    for start, stop in _gaps(daily_c):
        if stop <= run.start or start >= len(dates) + run.stop:
            continue
        is_short = stop - start <= source.max_gap_days
        if not is_short:
            daily_c[start:stop] = usual(dates[start:stop])
        start, stop = max(start, run.start), min(stop, len(dates) + run.stop)
        (short if is_short else long).append(_span(taken_from[start], taken_from[stop - 1]))
    if long and not source.fill_from_default:
        raise _long_gaps_refused(field, source, long)
    known = np.flatnonzero(~np.isnan(daily_c))
    daily_c = np.interp(np.arange(len(dates)), known, daily_c[known])

    warnings = []
    if short:
        warnings.append(f"Missing temperatures were interpolated: {_listed(short)}.")
    if long:
        warnings.append(f"Missing temperatures were filled from the default: {_listed(long)}.")
    if source.dataset and np.any(taken_from[run] != dates[run]):
        warnings.append(
            f"The temperature record covers {_span(recorded_dates[0], recorded_dates[-1])}. "
            "Other days of the run repeat it by calendar day."
        )
    return Temperatures(dates[run], daily_c[run] + source.warming_c, warnings)


def recorded(case: Case[Any], source: TemperatureSource, year: int) -> tuple[Dates, Floats]:
    """The days of a dataset or of `daily_c`, which begins in `year`. A gap is missing or NaN."""
    if dataset := case.dataset(source):
        dates = np.array(dataset.columns["date"], dtype="datetime64[D]")
        return dates, np.array(dataset.columns["temperature_c"], dtype=float)
    daily_c = np.array(source.daily_c, dtype=float)
    while len(daily_c) in (365, 366) and len(daily_c) != 365 + calendar.isleap(year):
        year -= 1  # one whole year of values keeps its calendar dates
    return np.datetime64(f"{year:04}-01-01") + np.arange(len(daily_c)), daily_c


def _same_day_in_record(dates: Dates, first: np.datetime64, last: np.datetime64) -> Dates:
    """Each date, moved by whole years into the record, whose years are used in turn.

    A calendar day that the record never reaches stays as it is. 29 February becomes the 28th
    where the record's year has none.
    """
    year, month, day = _parts(dates)
    (first_year, last_year), end_month, end_day = _parts(np.array([first, last]))
    calendar_day, (first_day, last_day) = month * 32 + day, end_month * 32 + end_day
    earliest = first_year + (calendar_day < first_day)
    count = last_year - (calendar_day > last_day) - earliest + 1
    year = np.where(count > 0, earliest + (year - earliest) % np.maximum(count, 1), year)
    months = (year * 12 + month).astype("datetime64[M]")
    return np.asarray(np.minimum(months.astype("datetime64[D]") + day, last_days(months)))


def _parts(dates: Dates) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """Years since 1970, and months and days from zero."""
    months = dates.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    return year, month, (dates - months).astype(np.int64)


def _gaps(daily_c: Floats) -> list[list[int]]:
    """The start and stop of each run of missing days."""
    edges = np.flatnonzero(np.diff(np.isnan(daily_c), prepend=False, append=False))
    gaps: list[list[int]] = edges.reshape(-1, 2).tolist()
    return gaps


def _span(first: np.datetime64, last: np.datetime64) -> str:
    return str(first) if first == last else f"{first} to {last}"


def _listed(spans: list[str]) -> str:
    return listed(dict.fromkeys(spans))


def _long_gaps_refused(field: str, source: TemperatureSource, gaps: list[str]) -> InvalidRequest:
    allowed = (
        f"a record with no gap longer than {source.max_gap_days} days in the run. Choose other "
        f"years, raise {field}.max_gap_days, or set {field}.fill_from_default to true"
    )
    name, value = ("dataset", source.dataset) if source.dataset else ("daily_c", source.daily_c)
    fault = f"has no temperatures for {_listed(gaps)}"
    return InvalidRequest([field_error(f"{field}.{name}", value, allowed, fault)])
