"""Wind speeds and directions, in UTC."""

import re
from collections.abc import Callable
from datetime import UTC

import numpy as np

from api_schemas.datasets import Cell
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.readers import layouts, roles, series
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import choose, quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import bracketed, take
from bluecrab.readers.numbers import is_code, read_numbers
from bluecrab.readers.times import iso_texts
from bluecrab.readers.units import Unit, take_step, words_of
from bluecrab.readers.values import Values

_FASTEST_M_S, _GALE_M_S = 90.0, 17.0
_DECIMALS = 3
_MANY = 24  # readings, among which the wind would be expected to turn

_DIRECTION = r"(?:wind|w)?dir(?:ection)?|wd|drct|bearing|heading|from|towards?|wd\d+m"
_NOT_WIND = (
    rf"{series.NOT_READINGS}|gusts?|gst|wg|gdr|gsp|peak|fastest|currents?|waves?|swell|sound|chill"
    r"|run|water|sea|[uv]|wsp[uv]|[uv]w?i?nd|eastward|northward|zonal|meridional"
)
# The words that may stand in brackets after a direction without changing what it means.
_DEGREES = r"°|deg(?:rees?)?t?|rad|radians?|t|true|north|n|from|to|towards?|compass|clockwise|cw"
_DEGREES += r"|of|in|at|avg|mean|\d+m?|m"
_OTHER_ANGLES = r"mag|magnetic|mils?|grads?|gons?|octants?|sectors?|relative|apparent"
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_POINTS = {point: str(22.5 * n) for n, point in enumerate(_COMPASS.split())}
_POINTS |= dict.fromkeys(("calm", "vrb", "var", "variable"), "")


def _tests(fits: Callable[[Column], bool]) -> list[roles.Test]:
    """An hourly wind goes before its daily summary."""
    hourly = f"{_NOT_WIND}|daily|monthly"
    return [lambda c: fits(c) and not c.has(hourly), lambda c: fits(c) and not c.has(_NOT_WIND)]


_SPEEDS = _tests(lambda column: column.header.measures == "speed" and not column.has(_DIRECTION))
_ANGLES = _tests(lambda column: column.has(_DIRECTION))
_SPEED = series.one_series(lambda frame, column: _speeds(frame, column)[0])
_ANGLE = series.one_series(lambda frame, column: _directions(frame, column)[0])
_ROLES = (
    roles.Role("speed", "wind speeds", *_SPEEDS, option="value_column", settle=_SPEED),
    roles.Role("direction", "wind directions", *_ANGLES, option="direction_column", settle=_ANGLE),
)


def read_wind(frame: Frame) -> dict[str, list[Cell]]:
    record = series.Series(frame, _ROLES)
    if frame.agency == layouts.GHCN:
        _check_daily_wind(frame)
    [speeds], [directions] = (roles.need(frame, role.name) for role in _ROLES)
    record.drop_rejected([speeds, directions])
    speed, unit, bad_speed = _speeds(frame, speeds)
    direction, bad_direction = _directions(frame, directions)
    record.drop(bad_speed | bad_direction, "not a number")
    record.screen(speeds, speed, 0, _FASTEST_M_S, "m/s")
    record.screen(directions, direction, 0, 360, "degrees")
    if is_toward := directions.has("to|towards?"):
        direction = (direction + 180) % 360

    # A time's speed and its direction may be on different rows.
    utc = _utc(record)
    record.drop(~np.isin(utc, utc[record.kept & ~np.isnan(speed)]), "no speed")
    is_complete = record.kept & (~np.isnan(direction) | (speed == 0))
    record.drop(~np.isin(utc, utc[is_complete]), "no direction")
    rows, place = record.repeats(speeds, utc, speed, direction)
    if len(rows) > 1 and np.median(np.diff(utc[rows])) >= DAY_SECONDS:
        frame.warn(
            "There is about one reading a day or fewer, so the wind's turning within a day is not "
            "seen. Drift from a day's mean speed is too great where the wind turned."
        )
    if len(rows) >= _MANY and (usual := np.nanmedian(speed[record.kept])) > _GALE_M_S:
        frame.warn(f"Half of the speeds are over {usual:.0f} m/s, which is a gale. Check the unit.")
    frame.use("speed_m_s", [speeds], unit.name)
    frame.use("direction_deg", [directions], f"degrees {'toward' if is_toward else 'from'}")
    frame.let_go()
    means = series.means(place, speed[record.kept]), _mean_angles(place, direction[record.kept])
    m_s, degrees = (Values.rounded(each, _DECIMALS).cells() for each in means)
    times: list[Cell] = [*iso_texts(utc[rows], has_clock=True, ending="Z")]
    return {"time": times, "speed_m_s": m_s, "direction_deg": degrees}


def _check_daily_wind(frame: Frame) -> None:
    """Most stations give the direction of the day's fastest wind alone, which may be a squall's."""
    fastest = [c.header.text for c in frame.columns if c.is_just("fastest wind direction")]
    if not any(column.sample for column in frame.all("direction")):
        message = "This GHCN-Daily file has no mean direction (AWDR). Use the hourly record."
        for name in fastest[:1]:
            message += f" To use that of each day's fastest wind, set direction_column to {name}."
        raise choose(message, "direction_column", fastest)
    if not frame.options.unit:
        message = (
            "A GHCN-Daily file does not state its unit. Set unit to mph if it was ordered in "
            "standard units, to m/s if in metric, or to 0.1 m/s if its speeds are whole numbers."
        )
        raise choose(message, "unit", ("mph", "m/s", "0.1 m/s"))
    for column in [column for column in frame.all("speed", "direction") if column.has("fastest")]:
        doubt = "but was taken for the whole day's. The drift may be wrong in size and in sign"
        frame.warn(f"The column {column} is of each day's fastest wind, {doubt}.")


def _speeds(frame: Frame, column: Column) -> tuple[Floats, Unit, Mask]:
    cells = np.where(np.isin(column.cells, ("calm", "Calm", "CALM")), "0", column.cells)
    numbers, unit = series.read_readings(frame, Column(column.header, cells), "speed")
    if unit is None:
        where = frame.where(column, (~np.isnan(numbers.values)).argmax())
        message = f"{where} has no unit that is known. Set unit to m/s, knots, mph or km/h."
        raise choose(message, "unit", ("m/s", "knots", "mph", "km/h"))
    return numbers.converted(unit).round(_DECIMALS), unit, numbers.unreadable


def _directions(frame: Frame, column: Column) -> tuple[Floats, Mask]:
    """From degrees, tens of degrees, radians or points of the compass."""
    letters = re.compile(r"[- .]|(?<=[ns])o[ru]th|(?<=[ew])[ae]st")
    spelled = column.respelled(lambda cell: _POINTS.get(letters.sub("", cell.lower()), cell))
    numbers = read_numbers(frame, spelled, small=True)
    values, is_radians = numbers.values, column.has("rad|radians?")
    values[is_code(values)] = np.nan
    (step, meaning), known = take_step(column.header.meaning), values[~np.isnan(values)]
    if re.search(r"(?i)(?<![\d.])10[ _]?(?:deg|°)", meaning) and not (known > 36).any():
        step = 10
    if step == 10 and np.median(known if len(known) else 0) > 36:
        step = 1  # they are degrees, rounded to the nearest ten
    series.apply_step(frame, column, step, values)
    unit = take(_OTHER_ANGLES, " ".join(words_of(meaning)))[0] or " ".join(bracketed(meaning))
    if take(_DEGREES, " ".join(words_of(unit)))[1]:
        doubt = f"{quoted(unit)} is not understood"
        frame.warn(f"The column {column} was read in degrees from true north: {doubt}.")
    elif step == 1 and len(known) >= _MANY and known.max() <= 36 and not is_radians:
        doubt = "They were read as degrees, but may be tens of degrees or radians"
        frame.warn(f"No direction in {column} is over 36. {doubt}.")
    return np.degrees(values) if is_radians else values, numbers.unreadable


def _mean_angles(place: Indices, degrees: Floats) -> Floats:
    """Round the circle, so that 350 and 10 give north. A lone 360 stays 360."""
    east, north = (series.means(place, part(np.radians(degrees))) for part in (np.sin, np.cos))
    around = np.degrees(np.arctan2(east, north)).round(_DECIMALS) % 360
    plain = series.means(place, degrees)
    return np.where(np.abs(plain - around) % 360 < 10**-_DECIMALS, plain, around)


def _utc(record: series.Series) -> Floats:
    frame, times = record.frame, record.times
    zone, offsets = series.zone_option(frame), times.utc_offsets
    if not np.isnan(offsets[record.kept]).any():
        hours = np.unique(offsets[record.kept])[:3] / 3600
        record.use_times("time", ", ".join(f"UTC{h:+g}" if h else "UTC" for h in hours))
        return times.seconds - offsets
    if zone is None:
        frame.warn("The times name no zone, and were taken as UTC. If local, set timezone.")
    # NERRS and NOAA's Local Climatological Data keep standard time all year, as others may say.
    is_said = any(c.has("lst|standard") and not c.has("ldt") for c in times.sources)
    is_standard = zone and (is_said or frame.agency in ("NERRS", layouts.LCD))
    record.use_times("time", f"{zone or UTC}{', standard time' * bool(is_standard)}")
    local = series.zone_offsets(zone or UTC, times.seconds, "standard" if is_standard else "local")
    return times.seconds - np.where(np.isnan(offsets), local, offsets)
