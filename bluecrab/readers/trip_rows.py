"""Finds the rows that are parts of one trip. A bushel limit bears on their sum."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Indices, Mask
from bluecrab.readers import catch, grades
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import listed, quoted
from bluecrab.readers.frame import Column, Frame, distinct
from bluecrab.readers.values import Values

_NUMBER = r"no|num|nbr|number|id|identifier"
LICENCE = rf"(?:\w+ )?(?:licen[cs]e|lic|permit)(?: (?:{_NUMBER}))?"
BOAT = rf"(?:waterman|harvester|fisher(?:man)?|licensee|vessel|boat)(?: (?:{_NUMBER}|name))?"
_TRIP = rf"(?:trip|(?:trip )?(?:ticket|report)|vtr)(?: (?:{_NUMBER}))?"


def first_rows(frame: Frame, dates: Values, fleets: Values, sexes: Values) -> Indices:
    """For each row, the first of its trip and sex; or −1, if it only totals the trip's others."""
    own = np.arange(len(frame.lines))
    sex = grades.sex_column(frame)
    sorts = [column for column in [*grades.grade_columns(frame), sex] if column]
    names = [
        c for c in frame.columns if c.header.is_just(f"{_TRIP}|{LICENCE}|{BOAT}") and c.sample()
    ]
    if numbers := [column for column in names if column.header.is_just(_TRIP)]:
        sorts += [
            c for c in frame.unused() if c.header.has(f"{catch.GEARS_AND_AREAS}|dealer|buyer")
        ]
    _warn_of_sums(frame)
    if not (sorts or numbers):
        return own
    trips = _firsts([dates.places, fleets.places, *map(_places, names)])
    is_total = _in_any(frame, sorts, _is_total)
    is_total &= np.isin(trips, trips[~is_total])
    frame.note_skipped(frame.lines[is_total], "a total of other rows", warn=False)

    # Parts of one trip differ in their grade. If two do not, they may be two boats or two trips.
    is_repeat = (_firsts([trips, *map(_places, sorts)]) != own) & ~is_total
    is_known = _in_any(frame, names, lambda cell: not is_blank(cell))
    if not any(column.header.has(f"{_NUMBER}|{_TRIP}|{BOAT}") for column in names):
        is_known &= not is_repeat.any()  # it may then be a kind of licence, which many boats hold
    is_known &= ~np.isin(trips, trips[is_repeat]) & ~is_total
    first = _firsts([trips, sexes.places, is_total.astype(np.int8)])
    is_part = (_firsts([first, *map(_places, sorts)]) != first) & ~is_total
    if units := catch.unit_column(frame):  # bushels cannot be added to pounds
        is_known &= ~np.isin(first, first[_firsts([first, _places(units)]) != first])
    if (again := is_repeat & _in_any(frame, numbers, lambda cell: not is_blank(cell))).any():
        frame.warn(
            f"{frame.where(numbers[0], again.argmax())} is that of an earlier row of the same day "
            "and grade. Each such row was taken for a trip of its own."
        )
    if (summed := is_part & is_known).any():
        frame.consulted += names + sorts
        frame.warn(
            f"Rows of one day and sex with the same {listed(c.header.text for c in names)} were "
            f"summed as one trip ({summed.sum():,} in all, from line {frame.lines[summed][0]})."
        )
    if (apart := is_part & ~is_known).any():
        row = int(apart.argmax())
        column = next(c for c in sorts if c.cells[row] != c.cells[first[row]])
        frame.warn(
            f"Rows such as line {frame.lines[row]} were each taken for a whole trip, whatever "
            f"their {quoted(column.header.text)}, since the file does not show which are of one "
            "trip. If some are, add a column Trip ID, or a bushel limit will seem to save less "
            "than it would."
        )
    return np.where(is_total, -1, np.where(is_known, first, own))


def _warn_of_sums(frame: Frame) -> None:
    column = frame.called(r"(?:(?:number|no|n|total) (?:of )?)?(?:trips|boats|vessels)")
    if column and set(column.sample()) - {"1"}:
        frame.warn(
            f"Each row was taken for one trip, whatever its {quoted(column.header.text)}. If "
            "a row sums several, a bushel limit will seem to save more than it would."
        )


def _in_any(frame: Frame, columns: list[Column], test: Callable[[str], bool]) -> Mask:
    rows = np.zeros(len(frame.lines), bool)
    for column in columns:
        rows |= grades.rows_where(column, test)
    return rows


def _is_total(cell: str) -> bool:
    return "total" in cell.lower()


def _places(column: Column) -> NDArray[np.int32]:
    return distinct(column.cells)[1]


def _firsts(labels: Sequence[NDArray[np.integer[Any]]]) -> Indices:
    """For each row, the first that has all the same labels."""
    firsts = np.zeros(len(labels[0]), np.intp)
    for places in labels:
        keys = firsts * (int(places.max()) + 1) + places
        _, first, place = np.unique(keys, return_index=True, return_inverse=True)
        firsts = first[place]
    return firsts
