"""Wind speeds and directions, in UTC."""

import re
from datetime import UTC
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from api_schemas.datasets import Cell
from bluecrab.arrays import Floats, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers import noaa
from bluecrab.readers.cells import is_number
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import bracketed
from bluecrab.readers.numbers import is_code, read_numbers
from bluecrab.readers.series import NOT_READINGS, Series, means
from bluecrab.readers.times import iso_texts
from bluecrab.readers.units import Unit, take_step, words_of
from bluecrab.readers.zones import zone_offsets, zone_option

_FASTEST_M_S = 90.0
_GALE_M_S = 17.0
_DECIMALS = 3
_MANY = 24  # readings, among which the wind would be expected to turn

_DIRECTION = r"(?:wind|w)?dir(?:ection)?|wd|drct|bearing|heading|from|towards?|wd\d+m"
_NOT_WIND = (
    rf"{NOT_READINGS}|gusts?|gst|wg|gdr|gsp|peak|fastest|currents?|waves?|swell|sound|chill|run|water|sea"
    r"|[uv]|wsp[uv]|[uv]w?i?nd|eastward|northward|zonal|meridional"  # a component is no speed
)
# The words that may stand in brackets after a direction without changing what it means.
_DEGREES = (
    r"°|deg(?:rees?)?t?|rad|radians?|t|true|north|n|from|to|towards?|compass|clockwise|cw|of|in"
    r"|at|avg|mean|\d+m?|m"
)
_OTHER_ANGLES = r"mag|magnetic|mils?|grads?|gons?|octants?|sectors?|relative|apparent"
_POINTS = (
    *("n", "nne", "ne", "ene", "e", "ese", "se", "sse"),
    *("s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw"),
)


def read_wind(frame: Frame) -> dict[str, list[Cell]]:
    series = Series(frame)
    columns = [column for column in frame.columns if not column.header.has(_NOT_WIND)]
    if any(column.header.has("hourly") for column in columns):  # NOAA's climate data has all three
        columns = [column for column in columns if not column.header.has("daily|monthly")]
    noaa.check_daily_wind(frame)
    directions = [column for column in columns if column.header.has(_DIRECTION)]
    speeds = [c for c in columns if c.header.measures == "speed" and c not in directions]
    # CO-OPS gives each direction twice, and degrees are finer than points of the compass.
    directions = [c for c in directions if any(map(is_number, c.sample()))] or directions
    speed_column = series.column(
        "value_column", "wind speeds", speeds, lambda column: _speeds(series, column)[0]
    )
    direction_column = series.column(
        "direction_column", "wind directions", directions, lambda c: _directions(series, c)[0]
    )
    series.drop_rejected(speed_column)
    series.drop_rejected(direction_column)
    speed, unit, bad_speed = _speeds(series, speed_column)
    direction, bad_direction = _directions(series, direction_column)
    series.drop(bad_speed | bad_direction, "not a number")
    series.screen(speed_column, speed, 0, _FASTEST_M_S, "m/s")
    series.screen(direction_column, direction, 0, 360, "degrees")
    is_toward = direction_column.header.has("to|towards?")
    if is_toward:
        direction = (direction + 180) % 360

    # A time's speed and its direction may be on different rows.
    utc = _utc(series)
    series.drop(~np.isin(utc, utc[series.kept & ~np.isnan(speed)]), "no speed")
    is_complete = series.kept & (~np.isnan(direction) | (speed == 0))
    series.drop(~np.isin(utc, utc[is_complete]), "no direction")
    series.require_rows(speed_column, "speed with a direction")
    rows, place = series.repeats(utc, speed, direction)
    _warn_of_doubts(frame, utc[rows], speed[series.kept])
    frame.use("speed_m_s", [speed_column], unit.name)
    frame.use("direction_deg", [direction_column], f"degrees {'toward' if is_toward else 'from'}")
    for column in frame.columns:  # they take as much memory as the result will
        column.cells = column.cells[:0].copy()
    speeds_m_s = _cells(means(place, speed[series.kept]))
    degrees = _cells(_mean_directions(place, direction[series.kept]))
    times: list[Cell] = [*iso_texts(utc[rows], has_clock=True, ending="Z")]
    return {"time": times, "speed_m_s": speeds_m_s, "direction_deg": degrees}


def _warn_of_doubts(frame: Frame, utc: Floats, speed: Floats) -> None:
    if len(utc) > 1 and np.median(np.diff(utc)) >= DAY_SECONDS:
        frame.warn(
            "There is about one reading a day or fewer, so the wind's turning within a day is not "
            "seen. Drift from a day's mean speed is too great where the wind turned."
        )
    if len(utc) >= _MANY and (usual := np.nanmedian(speed)) > _GALE_M_S:
        frame.warn(f"Half of the speeds are over {usual:.0f} m/s, which is a gale. Check the unit.")


def _cells(values: Floats) -> list[Cell]:
    """Rounded, with one object for each distinct value."""
    distinct, places = np.unique(values.round(_DECIMALS) + 0.0, return_inverse=True)
    cells = distinct.astype(object)
    cells[np.isnan(distinct)] = None
    return list(cells[places])


def _speeds(series: Series, column: Column) -> tuple[Floats, Unit, Mask]:
    cells = np.where(np.isin(column.cells, ("calm", "Calm", "CALM")), "0", column.cells)
    numbers, unit = series.numbers(Column(column.header, cells), "speed")
    if unit is None:
        raise UnreadableFile(
            f"{series.frame.where(column, (~np.isnan(numbers.values)).argmax())} has no unit that "
            "is known. Set unit to m/s, knots, mph or km/h."
        )
    return numbers.converted(unit).round(_DECIMALS), unit, numbers.unreadable


def _directions(series: Series, column: Column) -> tuple[Floats, Mask]:
    """From degrees, or from points of the compass."""
    spelled = {point: str(22.5 * n) for n, point in enumerate(_POINTS)}
    spelled |= dict.fromkeys(("calm", "vrb", "var", "variable"), "")

    def degrees(cell: str) -> str:
        point = cell.lower().replace("-", "").replace(" ", "").rstrip(".")
        for word in ("north", "east", "south", "west"):
            point = point.replace(word, word[0])
        return spelled.get(point, cell)

    cells = column.cells.copy()
    words = cells >= "A"  # letters sort after digits
    cells[words] = list(map(lru_cache(degrees), cells[words]))
    numbers = read_numbers(series.frame, Column(column.header, cells), small=True)
    numbers.values[is_code(numbers.values)] = np.nan
    _scale_directions(series, column, numbers.values)
    is_radians = column.header.has("rad|radians?")
    return np.degrees(numbers.values) if is_radians else numbers.values, numbers.unreadable


def _scale_directions(series: Series, column: Column, values: Floats) -> None:
    """Turn tens of degrees into degrees, and warn of any other unit."""
    step, meaning = take_step(column.header.meaning)
    frame, name, known = series.frame, quoted(column.header.text), values[~np.isnan(values)]
    if re.search(r"(?i)(?<![\d.])10[ _]?(?:deg|°)", meaning) and not (known > 36).any():
        step = 10
    if step == 10 and np.median(known if len(known) else 0) > 36:
        step = 1  # they are degrees, rounded to the nearest ten
    values *= series.step(column, step, values)
    loose = [word for word in words_of(meaning) if re.fullmatch(_OTHER_ANGLES, word)]
    unit = " ".join(loose or bracketed(meaning))
    if not all(re.fullmatch(_DEGREES, word) for word in words_of(unit)):
        frame.warn(
            f"The column {name} was read in degrees from true north: "
            f"{quoted(unit)} is not understood."
        )
    elif (
        step == 1
        and len(known) >= _MANY
        and known.max() <= 36
        and not column.header.has("rad|radians?")
    ):
        frame.warn(
            f"No direction in {name} is over 36. They were read as degrees, but may be "
            "tens of degrees or radians."
        )


def _mean_directions(place: NDArray[np.intp], degrees: Floats) -> Floats:
    """Round the circle, so that 350 and 10 give north. A lone 360 stays 360."""
    east, north = (means(place, part(np.radians(degrees))) for part in (np.sin, np.cos))
    around = np.degrees(np.arctan2(east, north)).round(_DECIMALS) % 360
    plain = means(place, degrees)
    return np.where(np.abs(plain - around) % 360 < 10**-_DECIMALS, plain, around)


def _utc(series: Series) -> Floats:
    frame, times = series.frame, series.times
    zone, offsets = zone_option(frame), times.utc_offsets
    if np.isnan(offsets[series.kept]).any():
        if zone is None:
            frame.warnings.append(
                "The times name no zone, and were taken as UTC. If they are local, set timezone."
            )
        local = zone_offsets(zone or UTC, times.seconds, are_utc=False)
        offsets = np.where(np.isnan(offsets), local, offsets)
        series.use_times("time", str(zone or UTC))
    else:
        hours = np.unique(offsets[series.kept])[:3] / 3600
        series.use_times("time", ", ".join(f"UTC{h:+g}" if h else "UTC" for h in hours))
    return times.seconds - offsets
