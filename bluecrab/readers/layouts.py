"""What agencies' files mean without saying it: their codes, units and clocks."""

import re
from functools import lru_cache

import numpy as np

from bluecrab.errors import UnreadableFile
from bluecrab.readers import noaa
from bluecrab.readers.cells import is_number, number
from bluecrab.readers.dates import looks_like_date
from bluecrab.readers.errors import listed
from bluecrab.readers.frame import Column, Frame, Texts
from bluecrab.readers.headers import read_header

_MOST_VARIABLES = 12
_WANTED = re.compile(r"te?mp|sst|wind|spd|dir|^(?:0001[01]|0003[56]|82127)", re.IGNORECASE)

_NDBC_RENAMED = {"yyyy": "yy", "wd": "wdir", "dir": "wdir", "spd": "wspd", "bar": "pres"}
_NDBC_UNITS = {"wspd": "m/s", "gst": "m/s", "wtmp": "°C", "otmp": "°C", "atmp": "°C", "dewp": "°C"}
_NERRS_UNITS = {"temp": "water temp (°C)", "wspd": "wspd (m/s)"}
_CBIBS_COLUMNS = "station time value variable group qc unit latitude longitude elevation"
# The series' own number, the parameter and the statistic.
_USGS_CODE = re.compile(r"(?:[Xx]_?)?(?:[1-9]\d*_|\d\d_)?(\d{5})(?:_(\d{5}))?")
_USGS_PARAMETERS = {
    "00010": "water temperature (°C)",
    "00011": "water temperature (°F)",
    "00020": "air temperature (°C)",
    "00035": "wind speed (mph)",
    "00036": "wind direction",
    "82127": "wind speed (knots)",
}
_USGS_STATISTICS = {"00001": "maximum", "00002": "minimum", "00003": "mean", "00008": "median"}


@lru_cache(maxsize=2**12)
def same_name(header: str) -> str:
    """One spelling for a column that NDBC has renamed over the years."""
    name = header.lstrip("# ").lower()
    return _NDBC_RENAMED.get(name, name)


def recognise(frame: Frame) -> None:
    """Name the layout, and spell out what it implies."""
    names = [same_name(column.header.text) for column in frame.columns]
    site = next((row for row in frame.titles if row[3:] and is_number(row[3])), None)
    if {"yy", "mm", "dd"} <= set(names) and {"wspd", "wtmp", "otmp"} & set(names):
        agency, frame.utc_offset = "NDBC", 0
        _spell_out_ndbc(frame)
    elif any(name.startswith("etrn") for name in names) and site:
        agency, hours = "TMY3", number(site[3])[0]
        frame.utc_offset = hours * 3600 if abs(hours) < 24 else np.nan
        frame.warnings.append(
            "A TMY3 file is a typical year, whose months come from different years. "
            "Each keeps its own date."
        )
    elif frame.header_line is None and _is_cbibs(frame):
        agency = "CBIBS"
        for name, column in zip(_CBIBS_COLUMNS.split(), frame.columns, strict=False):
            column.header = read_header(name)
    elif {"agency_cd", "site_no"} <= set(names) or "monitoring_location_id" in names:
        agency = "USGS"
    elif any(name in names and f"f_{name}" in names for name in _NERRS_UNITS):
        agency = "NERRS"
        for name, column in zip(names, frame.columns, strict=True):
            if name in _NERRS_UNITS and f"f_{name}" in names:
                column.header = read_header(column.header.text, _NERRS_UNITS[name])
    elif {"station", "date", "wnd"} <= set(names):
        agency, frame.utc_offset = noaa.HOURLY, 0
        noaa.split_hourly_wind(frame)
    elif "date" in names and noaa.DAILY_ELEMENTS.keys() & set(names) and _is_ghcn(names):
        agency = noaa.DAILY
        noaa.spell_out_daily(frame)
    else:
        return
    frame.layout = f"{agency}, {frame.layout}"


def spread_variables(frame: Frame) -> bool:
    """Give each temperature or wind a column of its own, under a header that says what it is.

    Returns whether the file has a row for each variable.
    """
    values = frame.called("(?:result )?(?:measure )?value|reading|result(?: measure)?")
    variables = frame.called(
        "(?:variable|parameter|measurement|(?:result )?characteristic)(?: name| code)?"
    )
    if values and variables:
        statistics = frame.called("statistic(?: id)?")
        names = _as_codes(frame, variables)
        if statistics:
            names = np.strings.rstrip(names + "_" + _as_codes(frame, statistics), "_")
        frame.consulted += filter(None, (variables, statistics))
        distinct = [name for name in dict.fromkeys(names) if _WANTED.search(name)]
        if len(distinct) > _MOST_VARIABLES:
            raise UnreadableFile(
                f"The file has more than {_MOST_VARIABLES} kinds of temperature and wind: "
                f"{listed(distinct)}. Send fewer."
            )
        frame.columns.remove(values)
        for name in distinct:
            frame.columns.append(
                Column(read_header(name), np.where(names == name, values.cells, ""))
            )
    for column in frame.columns:
        code = _USGS_CODE.fullmatch(column.header.text)
        if code and code[1] in _USGS_PARAMETERS:
            meaning = f"{_USGS_STATISTICS.get(code[2], '')} {_USGS_PARAMETERS[code[1]]}"
            column.header = read_header(column.header.text, meaning)
    return bool(values and variables)


def _as_codes(frame: Frame, column: Column) -> Texts:
    """A spreadsheet drops the zeros that start USGS's codes."""
    cells = column.cells
    if not frame.layout.startswith("USGS"):
        return cells
    return np.where(np.strings.isdecimal(cells), np.strings.zfill(cells, 5), cells)


def _spell_out_ndbc(frame: Frame) -> None:
    """The older files have no line of units. 99.0 is missing, but 99 is a direction and a year."""
    for column in frame.columns:
        name = same_name(column.header.text)
        if name in _NDBC_UNITS and not column.header.unit:
            column.header = read_header(column.header.text, f"{name} ({_NDBC_UNITS[name]})")
        if name not in ("yy", "wdir", "mwd") and not column.is_empty:
            column.cells[(column.cells == "99.0") | (column.cells == "99.00")] = ""


def _is_ghcn(names: list[str]) -> bool:
    """A logger in the water may have a TAVG too."""
    return bool({"awnd", "wdf2", "prcp"} & set(names)) or {"station", "name"} <= set(names)


def _is_cbibs(frame: Frame) -> bool:
    first = frame.row(0)
    return (
        len(first) >= 7 and looks_like_date(first[1]) and bool(re.fullmatch(r"[a-z_]+", first[3]))
    )
