"""NOAA's weather stations: GHCN-Daily, and the hourly Integrated Surface Database."""

import numpy as np

from bluecrab.errors import UnreadableFile
from bluecrab.readers.errors import quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import read_header

DAILY, HOURLY = "GHCN-Daily", "NOAA ISD"
DAILY_ELEMENTS = {
    "awnd": "mean wind speed",
    "awdr": "mean wind direction",
    "tavg": "tavg",
    **{f"wdf{span}": "fastest wind direction" for span in "125gim"},
    **{f"wsf{span}": "fastest wind speed" for span in "125gim"},
}


def spell_out_daily(frame: Frame) -> None:
    """Each element may be followed by its flags, as AWND is by AWND_ATTRIBUTES."""
    for column in frame.columns:
        element, _, rest = column.header.text.lower().partition("_")
        if rest == "attributes":
            column.header = read_header(column.header.text, f"{element} flags")
        elif not rest and element in DAILY_ELEMENTS:
            column.header = read_header(column.header.text, DAILY_ELEMENTS[element])


def check_daily_wind(frame: Frame) -> None:
    """Most stations give the direction of the day's fastest wind alone, which may be a squall's."""
    if not frame.layout.startswith(DAILY):
        return
    fastest = frame.called("fastest wind direction")
    mean = frame.called("mean wind direction")
    if not (frame.options.direction_column or (mean and mean.sample())):
        raise UnreadableFile(
            "This GHCN-Daily file has no mean wind direction (AWDR), and drift cannot be worked "
            "out without one. Use the station's hourly record, from NOAA's Local Climatological "
            "Data or Integrated Surface Database."
            + (
                " To let the direction of each day's fastest wind stand for the whole day, set "
                f"direction_column to {fastest.header.text}."
                if fastest
                else ""
            )
        )
    if not frame.options.unit:
        raise UnreadableFile(
            "A GHCN-Daily file does not state its unit. Set unit to mph if it was ordered in "
            "standard units, to m/s if in metric, or to 0.1 m/s if its speeds are whole numbers."
        )
    for column in filter(None, map(frame.chosen, ("value_column", "direction_column"))):
        if column.header.has("fastest"):
            frame.warn(
                f"The column {quoted(column.header.text)} is of each day's fastest wind, but was "
                "taken for the whole day's. The drift may be wrong in size and in sign."
            )


def split_hourly_wind(frame: Frame) -> None:
    """WND holds the direction, its flag, the type, the speed in tenths of m/s and its flag."""
    if not (packed := frame.called("wnd")) or packed.is_empty:
        return
    rest, parts = packed.cells, []
    for _ in range(5):
        part, _, rest = np.strings.partition(rest, np.array(",", rest.dtype))
        parts.append(part)
    direction, direction_flag, kind, speed, speed_flag = parts
    speed = np.where(kind == "C", "0", speed)  # a calm, whose speed may be given as missing
    frame.columns.remove(packed)
    if process := frame.called("quality control"):  # it names a procedure, and is no flag
        frame.columns.remove(process)
    frame.columns += [
        Column(read_header("WND direction"), direction),
        Column(read_header("WND direction flag"), direction_flag),
        Column(read_header("WND speed (0.1 m/s)"), speed),
        Column(read_header("WND speed flag"), speed_flag),
    ]
