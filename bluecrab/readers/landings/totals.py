"""Finds the figures that only sum others, so that no pound is counted twice."""

import re
from collections import defaultdict
from math import isclose
from typing import NamedTuple

from bluecrab.readers.frame import Frame

TOTAL = "total"  # the label of a month, fleet, sex or part that stands for all of them

_ROUNDING = 0.02  # a total may differ from the sum of its rounded parts by this share
_WHOLE_BAY = re.compile(r"(?:chesapeake|ches\.?|cb|bay|chesapeake bay)", re.IGNORECASE)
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


def without_totals(frame: Frame, measure: str, entries: list[Entry]) -> list[Entry]:
    """A total stays only where the file gives none of its parts.

    A figure with a label left blank is a total too, if it is the sum of those that have the label.
    """
    entries = _with_the_bay_marked(entries)
    by_open_places: dict[tuple[int, ...], list[Entry]] = defaultdict(list)
    for entry in entries:
        places = [n for n, label in enumerate(entry.key.labels) if label in (TOTAL, None, "")]
        by_open_places[tuple(places)].append(entry)
    sums = _Sums()
    # The finest figures come first, so that each total is set against figures that are kept.
    for open_places in sorted(by_open_places, key=lambda places: (len(places), places)):
        within: dict[tuple[object, ...], list[Entry]] = defaultdict(list)
        candidates = by_open_places[open_places]
        for entry in sums.kept:
            within[_other_labels(entry, open_places)].append(entry)
        for entry in sorted(candidates, key=lambda entry: entry.key.labels.count(TOTAL)):
            parts = within[_other_labels(entry, open_places)]
            if sums.add(entry, parts) and TOTAL not in entry.key.labels[:_SEX]:
                parts.append(entry)
    sums.set_aside_sums_of_sexes()
    if measure == "catch_lb":
        sums.report(frame)
    return sums.entries()


class _Sums:
    """The figures kept so far, and what became of the totals."""

    def __init__(self) -> None:
        self.kept: list[Entry] = []
        self.replaced: set[Entry] = set()
        self.left_out: list[int] = []
        self.unequal: list[int] = []
        self.unsexed: list[int] = []

    def entries(self) -> list[Entry]:
        return [entry for entry in self.kept if entry not in self.replaced]

    def add(self, entry: Entry, within: list[Entry]) -> bool:
        """Keep `entry`, unless it is the total of the figures `within` it. Says which it did."""
        is_marked = TOTAL in entry.key.labels
        if within and not is_marked and within[0].key.labels == entry.key.labels:
            within = []  # nothing finer is given, and these are rows of one kind
        parts = [each for each in within if each.key.labels != entry.key.labels]
        known = [each.value for each in parts if each.value is not None]
        if parts and entry.value is None:
            return False
        if known and entry.value is not None:
            whole = sum(known)
            rest, tolerance = entry.value - whole, _ROUNDING * whole
            lacks_month = entry.key.month is None and any(each.key.month for each in parts)
            is_sum = abs(rest) <= tolerance and len(parts) > 1
            if is_marked or is_sum or (lacks_month and rest >= -tolerance):
                self._set_aside(entry, parts, rest if abs(rest) > tolerance else 0)
                return False
        elif entry.key.fleet != TOTAL:
            self.replaced.update(parts)
        self.kept.append(entry)
        return True

    def set_aside_sums_of_sexes(self) -> None:
        """Such as a grade called "Hard crabs", whose figure is just that of males and females."""
        by_sex: dict[tuple[object, ...], float] = defaultdict(float)
        for entry in self.entries():
            by_sex[entry.key[: _SEX + 1]] += entry.value or 0
        kept, self.kept = self.kept, []
        for entry in kept:
            males, females = (by_sex[(*entry.key[:_SEX], sex)] for sex in ("male", "female"))
            may_be_sum = entry.key.sex == TOTAL or (
                entry.key.sex is None and "hard" in " ".join(entry.key.parts).lower()
            )
            is_equal = isclose(entry.value or 0, males + females, rel_tol=1e-4)
            if may_be_sum and males and females and is_equal:
                self.left_out.append(entry.line)
            else:
                self.kept.append(entry)

    def _set_aside(self, total: Entry, parts: list[Entry], rest: float) -> None:
        is_of_sexes = any(each.key.sex in ("male", "female") for each in parts) and all(
            each.key[:_SEX] == total.key[:_SEX] for each in parts
        )
        self.left_out.append(total.line)
        if rest > 0 and is_of_sexes and total.key.sex not in ("male", "female"):
            self.kept.append(Entry(total.key._replace(sex=None), rest, total.line))
            self.unsexed.append(total.line)
        elif rest:
            self.unequal.append(total.line)

    def report(self, frame: Frame) -> None:
        lines = sorted(set(self.left_out) - {entry.line for entry in self.kept})
        frame.note_skipped(lines, "a total of other rows", warn=False)
        if self.unequal:
            frame.warnings.append(
                f"{len(self.unequal):,} of the totals are not the sum of their parts, as on line "
                f"{min(self.unequal)}. The parts were used."
            )
        if self.unsexed:
            frame.warnings.append(
                f"{len(self.unsexed):,} of the totals are more than the catch given by sex, as on "
                f"line {min(self.unsexed)}. The rest was kept with no sex."
            )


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
