"""Whether 01/02/03 starts with its month, its day or its year."""

import re

import numpy as np

from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.readers.dates import ORDERS, looks_like_date, read_day, split_time
from bluecrab.readers.errors import UnreadableFile, choose, quoted
from bluecrab.readers.frame import Column, Frame

_SAMPLE_ROWS = 1000
_NAMES = {"mdy": "monthfirst|us|american", "dmy": "dayfirst|uk|european", "ymd": "yearfirst|iso"}


def date_order(frame: Frame, column: Column, days: dict[str, Floats], rows: Indices) -> str | None:
    """The one order in which every date exists; None if the order makes no difference.

    `days` has the column's distinct dates as read in each order, and `rows` each row's place there.
    """
    stated = _order_named(option := frame.options.date_order or "")
    if option and not stated:
        message = f"date_order is {quoted(option)}. It must be mdy, dmy or ymd."
        raise choose(message, "date_order", ORDERS)
    if all(np.array_equal(days["mdy"], days[order], equal_nan=True) for order in ORDERS):
        return None
    exists = {order: ~np.isnan(days[order]) for order in ORDERS}
    real = exists["mdy"] | exists["dmy"] | exists[stated or "mdy"]
    real = real if real.sum() >= exists["ymd"].sum() else real | exists["ymd"]
    unfit: dict[str, Mask] = {order: (real & ~exists[order])[rows] for order in ORDERS}
    fits = [order for order in ORDERS if not unfit[order].any()]
    hint = re.search(r"[dmy]+([-/. _][dmy]+){2}", column.header.meaning.lower())
    if stated or (hint and (stated := _order_named(hint[0])) in fits):
        fault = f"is not a date in the order {stated}. Change date_order."
        frame.refuse(column, unfit[str(stated)], fault)
        return stated
    if not fits:
        first, second = unfit["mdy"].argmax(), unfit["dmy"].argmax()
        raise UnreadableFile(
            f"{frame.where(column, first)} cannot be month first, and "
            f"{quoted(column.cells[second])} on line {frame.lines[second]} cannot be day first. "
            "No date_order reads both: write the dates one way."
        )
    # Most dd/mm/yy dates also exist as yy/mm/dd, which is rare, and would scatter them over years.
    if fits[1:] and fits[-1] == "ymd":
        spans = [np.ptp(days[order][real]) for order in fits]
        fits = fits if spans[-1] < min(spans[:-1]) else fits[:-1]
    if fits[1:]:
        fits = [order for order in fits if order in _orders_allowed(frame)] or fits
    differ = (real & np.any([days[order] != days[fits[0]] for order in fits], axis=0))[rows]
    if not differ[row := differ.argmax()]:
        return fits[0]
    ways = " or ".join(f"{o} for {np.datetime64(int(days[o][rows[row]]), 'D')}" for o in fits)
    fault = "is ambiguous: no date in the file shows whether the day or the month comes first."
    message = f"{frame.where(column, row)} {fault} Set date_order to {ways}."
    raise choose(message, "date_order", fits)


def _orders_allowed(frame: Frame) -> set[str]:
    """By every column of dates: the day of a recapture may settle that of a release."""
    if frame.date_orders is None:
        frame.date_orders = set(ORDERS)
        for column in [column for column in frame.columns if column.mostly(looks_like_date)]:
            for day, _ in map(split_time, set(column.cells[:_SAMPLE_ROWS])):
                exists = {order for order in ORDERS if read_day(day, order) is not None}
                frame.date_orders &= exists or set(ORDERS)
    return frame.date_orders


def _order_named(text: str) -> str | None:
    """From dmy, DD/MM/YYYY, day-first, day month year and the like."""
    letters = re.sub("[^a-z]", "", text.lower())
    initials = re.sub(r"(.)\1+", r"\1", re.sub("(d)ay|(m)onth|(y)ear", r"\1\2\3", letters))
    found = (o for o in ORDERS if initials in (o, o[0], o[:2]) or re.fullmatch(_NAMES[o], letters))
    return next(found, None)
