"""Finds the rows that are parts of one trip. A bushel limit bears on their sum."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Indices, Mask
from bluecrab.readers import catch
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import listed
from bluecrab.readers.frame import Column, Frame, distinct
from bluecrab.readers.roles import Role
from bluecrab.readers.values import Values

_NUMBER = r"no|num|nbr|number|id|identifier"
_LICENCE = rf"(?:\w+ )?(?:licen[cs]e|lic|permit)(?: (?:{_NUMBER}))?"
_FISHER = rf"(?:waterman|harvester|fisher(?:man)?|licensee)(?: (?:{_NUMBER}|name))?"
_BOAT = rf"(?:vessel|boat)(?: (?:{_NUMBER}|name))?"
_TRIP = rf"(?:trip|(?:trip )?(?:ticket|report)|vtr)(?: (?:{_NUMBER}))?"
_SPLITS = r"gears?|areas?|regions?|zones?|county|port|water ?body|river|tributary|dealer|buyer"
_SEVERAL = r"(?:(?:number|no|n|total) (?:of )?)?(?:trips|boats|vessels)"
# Limits are set for a kind of licence, so its kind serves better than its number.
_KINDS = r"(?:\w+ )?(?:licen[cs]e|lic|permit) (?:type|class|category|code)"

ROLES = (
    Role("licence", "licences", _KINDS, _LICENCE, _FISHER, _BOAT, settle=catch.code_and_name),
    Role("trip", "trips' numbers", _TRIP, takes="any"),
    Role("boat", "boats or watermen", f"{_LICENCE}|{_FISHER}|{_BOAT}", takes="any"),
)


def first_rows(frame: Frame, dates: Values, fleets: Values, sexes: NDArray[np.int32]) -> Indices:
    """For each row, the first of its trip and sex; or −1, if it only totals the trip's others."""
    own, sorts = np.arange(len(frame.lines)), frame.all("grade", "species", "sex")
    names = [c for c in frame.all("licence", "trip", "boat") if c.sample and not c.is_just(_KINDS)]
    if numbers := frame.all("trip"):
        sorts += [column for column in frame.all(None) if column.has(_SPLITS)]
    for column in frame.all(None):
        if column.is_just(_SEVERAL) and {*column.sample} - {"1"}:
            doubt = "If a row sums several, a bushel limit will seem to save more than it would"
            frame.warn(f"Each row was taken for one trip, whatever its {column}. {doubt}.")
    if not (sorts or numbers):
        return own

    def in_any(columns: list[Column], test: Callable[[str], bool]) -> Mask:
        return np.asarray(np.any([own < 0, *(column.where(test) for column in columns)], axis=0))

    trips = _firsts(dates.places, fleets.places, *names)
    is_total = in_any(sorts, lambda cell: "total" in cell.lower())
    is_total &= np.isin(trips, trips[~is_total])
    frame.note_skipped(frame.lines[is_total], "a total of other rows", warn=False)
    # Parts of one trip differ in their grade. If two do not, they may be two boats or two trips.
    is_repeat = (_firsts(trips, *sorts) != own) & ~is_total
    is_known = in_any(names, lambda cell: not is_blank(cell))
    if not any(c.is_given or c.has(f"{_NUMBER}|{_TRIP}|{_FISHER}|{_BOAT}") for c in names):
        is_known &= not is_repeat.any()  # it may then be a kind of licence, which many boats hold
    is_known &= ~np.isin(trips, trips[is_repeat]) & ~is_total
    first = _firsts(trips, sexes, is_total.astype(np.int8))
    is_part = (_firsts(first, *sorts) != first) & ~is_total
    for units in frame.all("unit"):  # bushels cannot be added to pounds
        is_known &= ~np.isin(first, first[_firsts(first, units) != first])
    for column in numbers[:1]:
        what = "repeats one of the same day and grade, but was taken for a trip of its own"
        frame.warn_of(column, is_repeat & ~column.where(is_blank), what)
    if len(lines := frame.lines[is_part & is_known]):
        how = f"summed as one trip ({len(lines):,} in all, from line {lines[0]})"
        frame.warn(f"Rows with the same day, sex and {listed(names)} were {how}.")
    for row in np.flatnonzero(is_part & ~is_known)[:1]:
        column = next(c for c in sorts if c.cells[row] != c.cells[first[row]])
        frame.warn(
            f"Rows such as line {frame.lines[row]} were each taken for a whole trip, whatever "
            f"their {column}. If some are parts of one trip, add a column Trip ID, or a bushel "
            "limit will seem to save less than it would."
        )
    return np.where(is_total, -1, np.where(is_known, first, own))


def _firsts(*labels: NDArray[np.integer[Any]] | Column) -> Indices:
    """For each row, the first that has all the same labels."""
    firsts: Any = np.int64(0)
    for label in labels:
        places = distinct(label.cells)[1] if isinstance(label, Column) else label
        keys = firsts * (int(places.max()) + 1) + places
        _, first, place = np.unique(keys, return_index=True, return_inverse=True)
        firsts = first[place]
    return np.asarray(firsts)
