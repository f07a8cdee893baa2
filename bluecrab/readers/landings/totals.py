"""Finds the figures that only sum others, so that no pound is counted twice."""

import re
from collections import defaultdict
from math import isclose
from typing import NamedTuple

from bluecrab.readers.frame import Frame

TOTAL = "total"  # the label of a month, fleet, sex or part that stands for all of them

_ROUNDING = 0.02  # a total may differ from the sum of its rounded parts by this share
_WHOLE_BAY = re.compile(r"(?:chesapeake|ches\.?|cb|bay|chesapeake bay)", re.IGNORECASE)
_MORE_THAN_BY_SEX = "are more than the catch given by sex. The rest was kept with no sex"
_SEXES = ("male", "female")
_SEX = 3  # its place among the labels


class Key(NamedTuple):
    """What a figure is of. `parts` are the gear, the area and whatever else splits the rows."""

    year: int | None
    month: int | str | None
    fleet: str
    sex: str | None
    parts: tuple[str, ...] = ()

    @property
    def labels(self) -> tuple[object, ...]:
        return (*self[:4], *self.parts)


class Entry(NamedTuple):
    """One figure of the file."""

    key: Key
    value: float | None
    line: int


def without_totals(frame: Frame, entries: list[Entry], *, is_told: bool) -> list[Entry]:
    """A total stays only where the file gives none of its parts. `is_told` reports what was done.

    A figure with a label left blank is a total too, if it is the sum of those that have the label.
    """
    by_open_places: dict[tuple[int, ...], list[Entry]] = defaultdict(list)
    for entry in _with_the_bay_marked(entries):
        places = [n for n, label in enumerate(entry.key.labels) if label in (TOTAL, None, "")]
        by_open_places[tuple(places)].append(entry)
    kept, replaced, doubts = list[Entry](), set[Entry](), defaultdict[str, list[int]](list)
    # The finest figures come first, so that each total is set against figures that are kept.
    for open_places in sorted(by_open_places, key=lambda places: (len(places), places)):
        within: dict[tuple[object, ...], list[Entry]] = defaultdict(list)
        for entry in kept:
            within[_other_labels(entry, open_places)].append(entry)
        for entry in sorted(by_open_places[open_places], key=lambda e: e.key.labels.count(TOTAL)):
            others = within[_other_labels(entry, open_places)]
            is_alike = others and others[0].key == entry.key and TOTAL not in entry.key.labels
            parts = [] if is_alike else [each for each in others if each.key != entry.key]
            if (rest := _beyond_its_parts(entry, parts)) is None:
                if all(each.value is None for each in parts) and entry.key.fleet != TOTAL:
                    replaced.update(parts)
                kept.append(entry)
                others += [entry] * (TOTAL not in entry.key[:_SEX])
            elif rest > 0 and _is_of_sexes(entry, parts):
                kept.append(Entry(entry.key._replace(sex=None), rest, entry.line))
                doubts[_MORE_THAN_BY_SEX].append(entry.line)
            elif rest:
                doubts["are not the sum of their parts. The parts were used"].append(entry.line)
    kept = _without_sums_of_sexes([entry for entry in kept if entry not in replaced])
    if is_told:
        lines = {e.line for e in entries if e.value is not None} - {entry.line for entry in kept}
        frame.note_skipped(sorted(lines), "a total of other rows", warn=False)
        for doubt, found in doubts.items():
            frame.warn(f"{len(found):,} of the totals, as on line {min(found)}, {doubt}.")
    return kept


def _beyond_its_parts(entry: Entry, parts: list[Entry]) -> float | None:
    """How much more a total is than its parts, or None if the entry is not their total."""
    known = [each.value for each in parts if each.value is not None]
    if entry.value is None or not known:
        return 0 if parts and entry.value is None else None
    rest, tolerance = entry.value - sum(known), _ROUNDING * sum(known)
    lacks_month = entry.key.month is None and any(each.key.month for each in parts)
    is_sum = (abs(rest) <= tolerance and len(parts) > 1) or (lacks_month and rest >= -tolerance)
    return rest * (abs(rest) > tolerance) if is_sum or TOTAL in entry.key.labels else None


def _is_of_sexes(total: Entry, parts: list[Entry]) -> bool:
    is_one_catch = all(each.key[:_SEX] == total.key[:_SEX] for each in parts)
    return is_one_catch and total.key.sex not in _SEXES and any(e.key.sex in _SEXES for e in parts)


def _without_sums_of_sexes(entries: list[Entry]) -> list[Entry]:
    """Such as a grade called "Hard crabs", whose figure is just that of males and females."""
    by_sex: dict[tuple[object, ...], float] = defaultdict(float)
    for entry in entries:
        by_sex[entry.key[: _SEX + 1]] += entry.value or 0

    def is_sum(key: Key, value: float | None) -> bool:
        both = [by_sex[(*key[:_SEX], sex)] for sex in _SEXES]
        may_be = key.sex == TOTAL or (key.sex is None and "hard" in " ".join(key.parts).lower())
        return may_be and all(both) and isclose(value or 0, sum(both), rel_tol=1e-4)

    return [entry for entry in entries if not is_sum(entry.key, entry.value)]


def _other_labels(entry: Entry, places: tuple[int, ...]) -> tuple[object, ...]:
    return tuple(label for n, label in enumerate(entry.key.labels) if n not in places)


def _with_the_bay_marked(entries: list[Entry]) -> list[Entry]:
    """Beside other fleets, the Bay is their total, unless it is smaller than they are."""
    sums: dict[bool, float] = defaultdict(float)
    bays = {fleet for fleet in {e.key.fleet for e in entries} if _WHOLE_BAY.fullmatch(fleet)}
    years = {entry.key.year for entry in entries if entry.key.fleet in bays}
    for entry in entries:
        if entry.key.year in years and entry.key.fleet != TOTAL:
            sums[entry.key.fleet in bays] += entry.value or 0
    if not sums[False] or sums[True] < (1 - _ROUNDING) * sums[False]:
        return entries
    return [
        entry._replace(key=entry.key._replace(fleet=TOTAL)) if entry.key.fleet in bays else entry
        for entry in entries
    ]
