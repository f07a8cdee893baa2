"""Daily means of water temperature."""

import numpy as np

from api_schemas.datasets import Cell
from api_schemas.temperature import COLDEST_C, WARMEST_C
from bluecrab.arrays import Floats, Mask
from bluecrab.readers import layouts, roles, series
from bluecrab.readers.cells import is_number
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import choose, listed
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.times import iso_texts
from bluecrab.readers.units import CELSIUS, FAHRENHEIT, KELVIN, Unit

_WATER = r"water\w*|sea|sst|wte?mp|otmp|wt|tw"
_AIR = r"air\w*|luft\w*|ate?mp"
# PTemp is a Campbell logger's own panel.
_OTHER = (
    rf"{series.NOT_READINGS}|{_AIR}|^at$|dew\w*|bulb|chill|heat|soil|internal|battery|panel|ptemp"
)
_WEATHER = r"dew\w*|dwp[fc]?|hum(?:id\w*)?|rh|relh|chill|hmdx|visibility|pre?ci?p\w*|rain\w*|bulb"
_WEATHER += r"|sno?w\w*|awnd"
_OF_WATER = r"sal|salinity|sp ?cond|conductivity|turb\w*|dissolved|ph"
_VAGUE = r"^(?:(?:daily )?(?:values?|reading|mean|average|avg)|t)$|[cfk]$"
_HOLDS = "mean water temperatures"
_SEA_FREEZES_F = 27.0
_HOTTEST_BAY_C, _MOST_CHANGE_C = 35.0, 12.0
_DECIMALS = 4

_TESTS: list[roles.Test] = [
    lambda c: (c.header.measures == "temperature" or c.is_just(_WATER)) and not c.has(_OTHER),
    lambda c: c.has(_VAGUE) and not c.has(_OTHER) and any(map(is_number, c.sample)),
    lambda c: not c.header.words and any(map(is_number, c.sample)),
]
_SETTLE = series.one_series(lambda frame, column: _celsius(frame, column, np.True_)[0])
_ROLE = roles.Role("temperature", _HOLDS, *_TESTS, option="value_column", settle=_SETTLE)


def read_temperature(frame: Frame) -> dict[str, list[Cell]]:
    record = series.Series(frame, [_ROLE])
    [column] = roles.need(frame, "temperature")
    record.drop_rejected([column])
    _warn_if_air(frame, column)
    celsius, unit, unreadable = _celsius(frame, column, record.kept)
    record.drop(unreadable, "not a number")
    if frame.one("variable"):
        record.drop(column.cells == "", "another variable, or no temperature", warn=False)
    record.drop(np.isnan(celsius), "no temperature")
    record.screen(column, celsius, COLDEST_C, WARMEST_C, "°C")

    clock, offsets = record.times.seconds, record.times.utc_offsets
    rows, place = record.repeats(column, clock - np.nan_to_num(offsets), celsius)
    zone, utc = series.zone_option(frame), clock - offsets
    record.use_times("date", str(zone) if zone and record.times.has_clock else "")
    if zone and record.times.has_clock:  # its clock divides the days
        if np.isnan(utc[record.kept]).any():
            frame.warn(f"Times that name no zone were taken to be in {zone} already.")
        clock = np.where(np.isnan(utc), clock, utc + series.zone_offsets(zone, utc, "utc"))
    days, day = np.unique(clock[rows] // DAY_SECONDS, return_inverse=True)
    daily_c = series.means(day, series.means(place, celsius[record.kept]))
    frame.use("temperature_c", [column], unit.name)
    _warn_if_unlikely(frame, days, daily_c)
    temperatures = (daily_c.round(_DECIMALS) + 0.0).tolist()
    return {"date": list(iso_texts(days * DAY_SECONDS)), "temperature_c": temperatures}


def _warn_if_air(frame: Frame, column: Column) -> None:
    """A weather station's "Temp" is the air's."""
    others = [other for other in frame.all(None, "none") if not other.has("f|qc|flags?")]
    weather = [other for other in others if other.has(_WEATHER)]
    has_its_own_air = any(c.has(_AIR) and c.header.measures == "temperature" for c in others)
    is_in_water = column.has(_WATER) or any(other.has(_OF_WATER) for other in others)
    if column.has(_AIR) or frame.agency == layouts.GHCN:
        frame.warn(f"The column {column} is the air's, but was read as water.")
    elif weather and not has_its_own_air and not is_in_water:
        doubt = "so it is probably the temperature of the air. It was read as that of the water"
        frame.warn(f"The column {column} stands beside {listed(weather)}, {doubt}.")


def _warn_if_unlikely(frame: Frame, days: Floats, daily_c: Floats) -> None:
    """As when a logger was out of the water, a gap was filled with 0, or the unit is wrong."""
    is_leap = (np.abs(np.diff(daily_c)) > _MOST_CHANGE_C) & (np.diff(days) == 1)
    for what, rows in (
        (f"over {_HOTTEST_BAY_C:g} °C", daily_c > _HOTTEST_BAY_C),
        (f"over {_MOST_CHANGE_C:g} °C from the day before", np.append(False, is_leap)),
    ):
        if rows.any():
            count = f"{rows.sum():,}, from {np.datetime64(int(days[rows][0]), 'D')}"
            frame.warn(f"Daily means that are {what} are unlikely, but were kept: {count}.")
    if absent := int(days[-1] - days[0]) + 1 - len(days):
        frame.warn(f"Days between the first and last with no temperature: {absent:,}.")


def _celsius(frame: Frame, column: Column, kept: Mask | np.bool) -> tuple[Floats, Unit, Mask]:
    numbers, unit = series.read_readings(frame, column, "temperature")
    unit = unit or _only_unit(frame, column, np.where(kept, numbers.values, np.nan))
    return numbers.converted(unit).round(_DECIMALS + 2), unit, numbers.unreadable


def _only_unit(frame: Frame, column: Column, values: Floats) -> Unit:
    """The unit in which the values could be water's, if there is just one."""
    if not (known := ~np.isnan(values)).any():
        return CELSIUS
    evidence = {
        CELSIUS: ((values >= COLDEST_C) & (values < _SEA_FREEZES_F)).sum(),
        FAHRENHEIT: ((values > WARMEST_C) & (values < 110)).sum(),
        KELVIN: ((values > 260) & (values < 320)).sum(),
    }
    unit = max(evidence, key=evidence.__getitem__)
    # A spike or two in a summer's °C must not pass for °F.
    is_enough = unit == CELSIUS or evidence[unit] > known.sum() / 10
    if evidence[unit] > 2 * (sum(evidence.values()) - evidence[unit]) and is_enough:
        read = f"read in {unit.name}, the only unit in which they could be water temperatures"
        frame.warn(f"The column {column} gives no unit that is known. Its values were {read}.")
        return unit
    fault = "has no unit, and the values do not show whether they are Celsius or Fahrenheit."
    where = frame.where(column, known.argmax())
    raise choose(f"{where} {fault} Set unit to C, F or K.", "unit", "CFK")
