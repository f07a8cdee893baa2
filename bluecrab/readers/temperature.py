"""Daily means of water temperature."""

import numpy as np

from api_schemas.datasets import Cell
from api_schemas.temperature import COLDEST_C, WARMEST_C
from bluecrab.arrays import Floats, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers import noaa
from bluecrab.readers.cells import is_number
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import listed, quoted
from bluecrab.readers.flags import is_flag
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.series import NOT_READINGS, Series, means
from bluecrab.readers.times import iso_texts
from bluecrab.readers.units import CELSIUS, FAHRENHEIT, KELVIN, Unit
from bluecrab.readers.zones import zone_offsets, zone_option

_WATER = r"water\w*|sea|sst|wte?mp|otmp|wt|tw"
# PTemp is a Campbell logger's own panel.
_NOT_WATER = r"air\w*|luft\w*|ate?mp|^at$|dew\w*|bulb|chill|heat|soil|internal|battery|panel|ptemp"
_AIR = r"air\w*|luft\w*|ate?mp"
_WEATHER = (
    r"dew\w*|dwp[fc]?|hum|humid\w*|rh|relh|chill|humidex|hmdx|visibility|precip\w*|rain\w*|bulb"
    r"|prcp|snow\w*|snwd|awnd"
)
_OF_WATER = r"sal|salinity|sp ?cond|conductivity|turb\w*|dissolved|ph"
_VAGUE = r"(?:daily )?(?:values?|reading|mean|average|avg)|t"
_SEA_FREEZES_F = 27.0
_HOTTEST_BAY_C, _MOST_CHANGE_C = 35.0, 12.0
_DECIMALS = 4


def read_temperature(frame: Frame) -> dict[str, list[Cell]]:
    series = Series(frame, may_be_typical=True)
    column = series.column(
        "value_column",
        "mean water temperatures",
        _candidates(series),
        lambda column: _celsius(series, column)[0],
    )
    series.drop_rejected(column)
    _warn_if_air(frame, column)
    celsius, unit, unreadable = _celsius(series, column)
    series.drop(unreadable, "not a number")
    if series.has_other_variables:
        series.drop(column.cells == "", "another variable, or no temperature", warn=False)
    series.drop(np.isnan(celsius), "no temperature")
    series.screen(column, celsius, COLDEST_C, WARMEST_C, "°C")
    series.require_rows(column, "temperature")

    times = series.times
    rows, place = series.repeats(times.seconds - np.nan_to_num(times.utc_offsets), celsius)
    days, day = np.unique(_clock(series)[rows] // DAY_SECONDS, return_inverse=True)
    daily_c = means(day, means(place, celsius[series.kept]))
    frame.use("temperature_c", [column], unit.name)
    _warn_if_unlikely(frame, days, daily_c)
    if absent := int(days[-1] - days[0]) + 1 - len(days):
        frame.warnings.append(f"Days between the first and last with no temperature: {absent:,}.")
    return {
        "date": list(iso_texts(days * DAY_SECONDS, has_clock=False)),
        "temperature_c": (daily_c.round(_DECIMALS) + 0.0).tolist(),
    }


def _candidates(series: Series) -> list[Column]:
    columns = [
        column
        for column in series.frame.columns
        if column not in series.times.sources
        and not column.header.has(f"{NOT_READINGS}|{_NOT_WATER}")
    ]
    named = [
        column
        for column in columns
        if column.header.measures == "temperature" or column.header.is_just(_WATER)
    ]
    others = [c for c in series.frame.columns if c not in series.times.sources]
    numeric = [column for column in others if any(map(is_number, column.sample()))]
    vague = [
        column
        for column in numeric
        if column in columns and (column.header.is_just(_VAGUE) or column.header.has("[cfk]$"))
    ]
    return named or vague or [c for c in numeric if len(numeric) == 1 and not c.header.words]


def _warn_if_air(frame: Frame, column: Column) -> None:
    """A weather station's "Temp" is the air's."""
    others = [
        other.header for other in frame.columns if other is not column and not is_flag(frame, other)
    ]
    weather = [header.text for header in others if header.has(_WEATHER)]
    has_its_own_air = any(
        header.has(_AIR) and header.measures == "temperature" for header in others
    )
    is_in_water = column.header.has(_WATER) or any(header.has(_OF_WATER) for header in others)
    if column.header.has(_AIR) or frame.layout.startswith(noaa.DAILY):
        frame.warn(f"The column {quoted(column.header.text)} is the air's, but was read as water.")
    elif weather and not has_its_own_air and not is_in_water:
        frame.warn(
            f"The column {quoted(column.header.text)} stands beside {listed(weather)}, so it is "
            "probably the temperature of the air. It was read as that of the water."
        )


def _warn_if_unlikely(frame: Frame, days: Floats, daily_c: Floats) -> None:
    """As when a logger was out of the water, a gap was filled with 0, or the unit is wrong."""
    is_leap = (np.abs(np.diff(daily_c)) > _MOST_CHANGE_C) & (np.diff(days) == 1)
    for what, rows in (
        (f"over {_HOTTEST_BAY_C:g} °C", daily_c > _HOTTEST_BAY_C),
        (f"over {_MOST_CHANGE_C:g} °C from the day before", np.append(False, is_leap)),
    ):
        if rows.any():
            frame.warn(
                f"Daily means that are {what} are unlikely in the Bay, but were kept: "
                f"{rows.sum():,}, from {np.datetime64(int(days[rows][0]), 'D')}."
            )


def _celsius(series: Series, column: Column) -> tuple[Floats, Unit, Mask]:
    numbers, unit = series.numbers(column, "temperature")
    unit = unit or _only_unit(series.frame, column, np.where(series.kept, numbers.values, np.nan))
    return numbers.converted(unit).round(_DECIMALS + 2), unit, numbers.unreadable


def _only_unit(frame: Frame, column: Column, values: Floats) -> Unit:
    """The unit in which the values could be water's, if there is just one."""
    known = ~np.isnan(values)
    evidence = {
        CELSIUS: ((values >= COLDEST_C) & (values < _SEA_FREEZES_F)).sum(),
        FAHRENHEIT: ((values > WARMEST_C) & (values < 110)).sum(),
        KELVIN: ((values > 260) & (values < 320)).sum(),
    }
    unit = max(evidence, key=evidence.__getitem__)
    against = sum(evidence.values()) - evidence[unit]
    # A spike or two in a summer's °C must not pass for °F.
    is_enough = unit == CELSIUS or evidence[unit] > known.sum() / 10
    if not known.any():
        return CELSIUS
    if evidence[unit] > 2 * against and is_enough:
        frame.warnings.append(
            f"The column {quoted(column.header.text)} gives no unit that is known. Its values were "
            f"read in {unit.name}, the only unit in which they could be water temperatures."
        )
        return unit
    raise UnreadableFile(
        f"{frame.where(column, known.argmax())} has no unit, and the values do not show whether "
        "they are Celsius or Fahrenheit. Set unit to C, F or K."
    )


def _clock(series: Series) -> Floats:
    """Each time, by the clock that divides the days."""
    frame, times = series.frame, series.times
    zone, utc = zone_option(frame), times.seconds - times.utc_offsets
    if zone is None or not times.has_clock:
        series.use_times("date", "")
        return times.seconds
    series.use_times("date", str(zone))
    if np.isnan(utc[series.kept]).any():
        frame.warnings.append(f"Times that name no zone were taken to be in {zone} already.")
    return np.where(np.isnan(utc), times.seconds, utc + zone_offsets(zone, utc, are_utc=True))
