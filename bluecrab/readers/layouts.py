"""What agencies' files mean without saying it: their codes, units and clocks."""

import re
from functools import lru_cache

import numpy as np

from bluecrab.readers.cells import is_number, number
from bluecrab.readers.dates import looks_like_date
from bluecrab.readers.frame import Column, Frame, texts
from bluecrab.readers.headers import read_header

GHCN, ISD, LCD = "GHCN-Daily", "NOAA ISD", "NOAA LCD"

_NDBC_RENAMED = {"yyyy": "yy", "wd": "wdir", "dir": "wdir", "spd": "wspd", "bar": "pres"}
_NDBC = {"wspd": "wspd (m/s)", "gst": "gst (m/s)"}
_NDBC |= {name: f"{name} (°C)" for name in ("wtmp", "otmp", "atmp", "dewp")}
_NERRS = {"temp": "water temp (°C)", "wspd": "wspd (m/s)"}
_GHCN = {"awnd": "mean wind speed", "awdr": "mean wind direction", "tavg": "tavg"}
_GHCN |= {f"wdf{span}": "fastest wind direction" for span in "125gim"}
_GHCN |= {f"wsf{span}": "fastest wind speed" for span in "125gim"}
_CBIBS = "station time value variable group qc unit latitude longitude elevation"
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


def usgs_meaning(header: str) -> str:
    """What one of USGS's codes stands for, or else empty text."""
    code = _USGS_CODE.fullmatch(header)
    parameter = code and _USGS_PARAMETERS.get(code[1])
    return f"{_USGS_STATISTICS.get(code[2], '')} {parameter}" if code and parameter else ""


def recognise(frame: Frame) -> None:
    """Name the agency whose layout it is, and spell out what its headers imply."""
    names, first = [same_name(column.header.text) for column in frame.columns], frame.row(0)
    site = next((number(row[3])[0] for row in frame.titles if row[3:] and is_number(row[3])), 99)
    has, has_any = set(names).issuperset, set(names).intersection
    is_weather = has_any({"awnd", "wdf2", "prcp"}) or has({"station", "name"})  # and no logger
    is_bare = not frame.header_line and len(first) > 6
    signs = {
        "NDBC": has({"yy", "mm", "dd"}) and has_any({"wspd", "wtmp", "otmp"}),
        "TMY3": any(name.startswith("etrn") for name in names) and abs(site) < 24,
        "CBIBS": is_bare and looks_like_date(first[1]) and first[3].islower(),
        "USGS": has({"agency_cd", "site_no"}) or "monitoring_location_id" in names,
        "NERRS": has({"temp", "f_temp"}) or has({"wspd", "f_wspd"}),
        ISD: has({"station", "date", "wnd"}),
        LCD: has({"date", "hourlywindspeed"}),
        GHCN: "date" in names and has_any(_GHCN) and is_weather,
    }
    frame.agency = agency = next((name for name, fits in signs.items() if fits), "")
    frame.how.layout = f"{agency}, {frame.how.layout}".removeprefix(", ")
    frame.utc_offset = {"NDBC": 0, ISD: 0, "TMY3": site * 3600}.get(agency, np.nan)
    meanings = {"NDBC": _NDBC, "NERRS": _NERRS, GHCN: _GHCN}.get(agency, {})
    for name, column, own in zip(names, frame.columns, _CBIBS.split() + names, strict=False):
        if agency == GHCN and name.endswith("_attributes"):
            column.header = read_header(column.header.text, f"{name[:-11]} flags")
        elif name in meanings and not column.header.unit:
            column.header = read_header(column.header.text, meanings[name])
        elif agency == "CBIBS":
            column.header = read_header(own)
        # NDBC's 99.0 is missing, but its 99 is a direction and a year.
        if agency == "NDBC" and name not in ("yy", "wdir", "mwd") and not column.is_empty:
            column.cells[(column.cells == "99.0") | (column.cells == "99.00")] = ""
    if agency == "TMY3":
        frame.warn("A TMY3 file's months come from different years. Each keeps its own date.")
    if agency == ISD:
        _split_hourly_wind(frame, frame.columns[names.index("wnd")])


def _split_hourly_wind(frame: Frame, packed: Column) -> None:
    """WND holds the direction, its flag, the type, the speed in tenths of m/s and its flag."""
    rest, parts = packed.cells, {}
    for name in ("direction", "direction flag", "type", "speed (0.1 m/s)", "speed flag"):
        parts[name], _, rest = np.strings.partition(rest, texts([","]))
    parts["speed (0.1 m/s)"][parts.pop("type") == "C"] = "0"  # a calm may give no speed
    frame.columns += [Column(read_header(f"WND {name}"), cells) for name, cells in parts.items()]
    for column in frame.columns:  # QUALITY_CONTROL names a procedure, and is no flag
        column.role = "none" if column is packed or column.is_just("quality control") else None
