"""What agencies' files mean without saying it: their codes, units and clocks."""

import re
from functools import lru_cache

import numpy as np

from bluecrab.errors import UnreadableFile
from bluecrab.readers.cells import number
from bluecrab.readers.dates import looks_like_date
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import read_header

_MOST_VARIABLES = 40

_NDBC_RENAMED = {"yyyy": "yy", "wd": "wdir", "dir": "wdir", "spd": "wspd", "bar": "pres"}
_NDBC_UNITS = {"wspd": "m/s", "gst": "m/s", "wtmp": "°C", "otmp": "°C", "atmp": "°C", "dewp": "°C"}
_CBIBS_COLUMNS = "station time value variable group qc unit latitude longitude elevation"
_USGS_CODE = re.compile(r"(?:x_?)?(?:\d+_)??(\d{5})(?:_(000\d\d))?", re.IGNORECASE)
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
    titles = frame.titles[0] if frame.titles else []
    if {"yy", "mm", "dd"} <= set(names) and {"wspd", "wtmp", "otmp"} & set(names):
        agency, frame.utc_offset = "NDBC", 0
        for name, column in zip(names, frame.columns, strict=True):
            if name in _NDBC_UNITS and not column.header.unit:
                column.header = read_header(column.header.text, f"{name} ({_NDBC_UNITS[name]})")
    elif any(name.startswith("etrn") for name in names) and len(titles) > 3:
        agency, frame.utc_offset = "TMY3", number(titles[3])[0] % 24 * 3600
        frame.utc_offset -= 24 * 3600 * (frame.utc_offset > 14 * 3600)
        frame.warnings.append(
            "A TMY3 file is a typical year, whose months come from different years. "
            "Each keeps its own date."
        )
    elif frame.header_line is None and _is_cbibs(frame):
        agency = "CBIBS"
        for name, column in zip(_CBIBS_COLUMNS.split(), frame.columns, strict=False):
            column.header = read_header(name)
    elif {"agency_cd", "site_no"} <= set(names):
        agency = "USGS"
    else:
        return
    frame.layout = f"{agency}, {frame.layout}"


def spread_variables(frame: Frame) -> None:
    """Give each variable a column of its own, under a header that says what it is."""
    values = frame.called("(?:measure |result )?value|reading|result")
    variables = frame.called("(?:variable|parameter|measurement)(?: name| code)?")
    if values and variables:
        statistics = frame.called("statistic(?: id)?")
        names = variables.cells
        if statistics:
            names = [f"{a}_{b}" for a, b in zip(names, statistics.cells, strict=True)]
        distinct = dict.fromkeys(names)
        if len(distinct) > _MOST_VARIABLES:
            raise UnreadableFile(f"The file has more than {_MOST_VARIABLES} variables. Send fewer.")
        frame.columns.remove(values)
        each = np.array(names, object)
        for name in distinct:
            cells = np.where(each == name, np.array(values.cells, object), "").tolist()
            frame.columns.append(Column(read_header(name), cells))
    for column in frame.columns:
        code = _USGS_CODE.fullmatch(column.header.text)
        if code and code[1] in _USGS_PARAMETERS:
            meaning = f"{_USGS_STATISTICS.get(code[2], '')} {_USGS_PARAMETERS[code[1]]}"
            column.header = read_header(column.header.text, meaning)


def _is_cbibs(frame: Frame) -> bool:
    first = [column.cells[0] for column in frame.columns]
    return (
        len(first) >= 7 and looks_like_date(first[1]) and bool(re.fullmatch(r"[a-z_]+", first[3]))
    )
