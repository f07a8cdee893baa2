"""Tells a header, a row of units and a note from data, by the look of a file's first rows."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import chain, pairwise, takewhile, zip_longest

from bluecrab.readers.cells import is_blank, is_missing_number, is_value, number
from bluecrab.readers.classes import size_class
from bluecrab.readers.dates import looks_like_date
from bluecrab.readers.units import unit_named

NOTE = re.compile(r"# (?![1-4]\b)|\*+ |```|(?:notes?|sources?)\s*(?::|$)", re.IGNORECASE)

_MOST_UNIT_ROWS = 3
_SETTLED_AFTER = 5  # so many full rows of data in a run, and the header is not further down

_USUAL_NAMES = re.compile(
    r"date|time|year|temp|wind|speed|dir|width|length|size|sex|age|site|station|count|juv|male",
    re.IGNORECASE,
)
_CORNER_NAMES = re.compile(
    r"year|month|state|fleet|jurisdiction|sex|gear|length|width|size|class|stage|category|group|crabs"
    r"|millions|abundance|estimate|grade|market|species|survey|source|index",
    re.IGNORECASE,
)
# Besides the units that are converted. 5s and 14n are the widths of USGS's columns.
_UNIT_LIKE = re.compile(
    r"[(\[].*[)\]]|[-=:_ ]+|#?yr|mo|dy|hr|mn|\d+[sdn]|deg\w*|°\w?|[hk]pa|mbar|sec|n?mi|ft|psu|ppt"
    r"|[mk]?g|lbs?|\w+/\w+|utc|gmt|[ecmp][sd]t|millions?( lbs?)?|days|years|ts|rn|avg|smp"
    r"|[ymdh]{2,4}[-/.:][-/.: ymdhs]+|[cfkms]|in|kt|h|ml",
    re.IGNORECASE,
)
_VAGUE_NUMBER = re.compile(r"(?:about|approx\.?|ca?\.|[~<>≤≥]=?) ?\d.*|-?inf", re.IGNORECASE)
_PROSE = re.compile(r"(?:\S+ ){3}|[^:]*[a-z]:(?: |$)", re.IGNORECASE)
_TALLY = re.compile(r"(?:total|number|sum|mean|average)\b|.*:$", re.IGNORECASE)


class Outline:
    """A header has words where the rows under it have values: numbers, dates and times."""

    def __init__(self, rows: list[list[str]]) -> None:
        self.rows = rows
        self.values = [set() if NOTE.match(row[0]) else _values(row) for row in rows]
        data = [row for row, places in zip(rows, self.values, strict=True) if places]
        values = Counter(chain.from_iterable(self.values))
        filled = Counter(
            n for row in data or rows for n, cell in enumerate(row) if not is_missing_number(cell)
        )
        # The columns that are mostly values, and those that are seldom empty.
        self.numeric = {n for n, count in values.items() if count >= filled[n] / 2}
        self.filled = {n for n, count in filled.items() if count > len(data or rows) / 4}
        # The last row of values in which each column has each text.
        self.labels = {
            label: at for at, row in enumerate(rows) if self.values[at] for label in enumerate(row)
        }
        self.is_data = [self._is_data(at) for at in range(len(rows))]

    def header_row(self) -> int | None:
        """The row that names the columns, if there is one."""
        named = self._row_of_names()
        first = next((at for at, values in enumerate(self.values) if len(values) > 1), None)
        if first is None or not self._runs_across(first):
            return named
        is_title = named is None or len(_places(self.rows[named], bool)) < len(self.filled) / 2 + 1
        return first if is_title else named

    def _runs_across(self, at: int) -> bool:
        """Whether a row heads its columns with dates, years, months or sizes, and not words."""
        row, places = self.rows[at], sorted(self.values[at])
        below = [other for other, values in zip(self.rows, self.values, strict=True) if values]
        below = below[below.index(row) + 1 :]
        if not below or 0 in places:
            return False
        if all(looks_like_date(row[n]) for n in places):
            return not any(looks_like_date(each[n]) for each in below for n in places if each[n:])
        if self._are_classes(row, places, below):
            return True
        steps = {number(row[b])[0] - number(row[a])[0] for a, b in pairwise(places)}
        start = number(row[places[0]])[0]
        is_year = 1800 <= start <= 2200 and all(0 < abs(step) <= 10 for step in steps)
        is_month = steps == {1} and 1 <= start <= 13 - len(places) and len(places) > 2
        if 20_000 <= start < 60_000 and all(0 < step <= 400 for step in steps):  # serial numbers
            return bool(re.search("(?i)width|length|size", row[0]))
        if is_year and steps == {1} and not _is_near(below[0][places[0] :], start):
            return True
        return (is_year or is_month) and (not row[0] or bool(_CORNER_NAMES.search(row[0])))

    def _are_classes(self, row: list[str], places: list[int], below: list[list[str]]) -> bool:
        """Whether its numbers rise as size classes do, after words that are names and not data."""
        sizes = [each.low for each in map(size_class, row[places[0] :]) if each]
        if len(sizes) < 3 or not all(low < high for low, high in pairwise(sizes)):
            return False
        names = [(row[n], below[0][n]) for n in range(min(places[0], len(below[0])))]
        if not any(name for name, _ in names):
            return looks_like_date(below[0][0])
        return any(
            not is_missing_number(name)
            and (is_value(cell) or _USUAL_NAMES.fullmatch(name) or _CORNER_NAMES.fullmatch(name))
            for name, cell in names
        )

    def _row_of_names(self) -> int | None:
        ranks: dict[int, tuple[int, ...]] = {}
        run = 0
        for at, row in enumerate(self.rows):
            is_full = self.values[at] and self.values[at] >= self.numeric & self.filled
            run = run + 1 if is_full else 0
            # Lines such as "Latitude,37.2" above the header have one value each.
            if run == _SETTLED_AFTER and (len(self.numeric) > 1 or len(self.filled) == 1):
                break
            covered = len(_places(row, bool) & self.filled)
            if self.is_data[at] or self.values[at] or covered < min(len(self.filled), 2):
                continue
            below = self.after_units(at)
            rank = (
                not self._is_units(row),
                covered > len(self.filled) / 2,
                bool(_places(row, bool) & self.numeric),
                self.is_data[below : below + 1] == [True],
                covered,
                sum(bool(_USUAL_NAMES.search(cell)) for cell in row) if self.numeric else 0,
            )
            # Where files were joined, the first of the headers is the one.
            if not any(ranks[n][2] and len({*row} & {*self.rows[n]} - {""}) > 1 for n in ranks):
                ranks[at] = rank
        return max(ranks, key=ranks.__getitem__, default=None)

    def after_units(self, at: int) -> int:
        """The first row below the header at `at` and its units."""
        below = self.rows[at + 1 : at + 1 + _MOST_UNIT_ROWS] if self.numeric else []
        return at + 1 + len(list(takewhile(self._is_units, below)))

    def names(self, at: int) -> list[str]:
        names, below = list(self.rows[at]), self.rows[self.after_units(at) :]
        if re.match(r"# ?(?!of )[A-Za-z]{2}", names[0]):
            names[0] = names[0].lstrip("# ")
        if below and all(
            len(row) == len(names) + 1 and row[0] == str(n) for n, row in enumerate(below, 1)
        ):
            return ["", *names]  # R writes no name above its row numbers
        above = self.rows[at - 1] if at else []
        if sum(map(bool, above)) > 1 and not self.values[at - 1]:  # cells merged down two rows
            pairs = list(zip_longest(names, above, fillvalue=""))
            groups = [next(filter(None, above[n::-1]), "") for n in range(len(pairs))]
            # Two columns of one name are told apart by the cells merged across them.
            names = [
                f"{group} {name}".strip() if name and names.count(name) > 1 else name or upper
                for (name, upper), group in zip(pairs, groups, strict=True)
            ]
        return names

    def is_footnote(self, row: list[str], first_row: list[str]) -> bool:
        """Whether a row at the foot of the table is a remark. `first_row` is data."""
        filled = _places(row, bool)
        first = min(filled, default=0)
        if is_value(row[first]) or is_missing_number(row[first]):
            return False
        if _PROSE.match(row[first]) and not _PROSE.match(first_row[first]):
            if first not in self.numeric and _places(row, is_value) & self.numeric:
                return bool(_TALLY.match(row[first]))  # or else a site with a long name
            return first in self.numeric or not self.filled <= filled or len(self.filled) < 3
        if _places(row, is_value) or any((n, row[n]) in self.labels for n in filled):
            return False
        return first in self.numeric or len(filled) == 1 < len(self.filled)

    def _is_data(self, at: int) -> bool:
        """A row with no value is data if its values are blank, or a label recurs below it."""
        row = self.rows[at]
        if self.values[at] & self.numeric:
            return True
        filled = _places(row, bool)
        gaps = [
            is_blank(row[n]) or bool(_VAGUE_NUMBER.fullmatch(row[n])) for n in filled & self.numeric
        ]
        known = [self.labels.get((n, row[n]), 0) > at for n in filled - self.numeric]
        return not self._is_units(row) and (any(known) or (bool(gaps) and all(gaps)))

    def _is_units(self, row: list[str]) -> bool:
        filled = _places(row, bool)
        has_sex = any(row[n].lower() in ("m", "f") for n in filled & self.filled - self.numeric)
        if has_sex or _values(row):
            return False
        alike = [bool(_UNIT_LIKE.fullmatch(row[n]) or unit_named(row[n])) for n in filled]
        are_blank = all(is_blank(row[n]) for n in filled & self.numeric)
        has_sure_unit = any(unit_named(row[n]) and row[n].lower() != "mm" for n in filled)
        if has_sure_unit and not any(map(_USUAL_NAMES.search, row)):
            return True
        return all(alike) or (sum(alike) > len(alike) / 2 and not are_blank)


def _is_near(cells: list[str], value: float) -> bool:
    """Whether the first of the cells is a number of much the same size."""
    return any(abs(number(cell)[0] - value) < value / 10 for cell in cells[:1])


def _values(row: list[str]) -> set[int]:
    """In ERDDAP's row of units, which gives times in UTC, 1e-3 is the unit of salinity."""
    found = _places(row, is_value)
    return set() if "UTC" in row and {row[n] for n in found} <= {"1", "1e-3"} else found


def _places(row: list[str], test: Callable[[str], bool]) -> set[int]:
    return {place for place, cell in enumerate(row) if test(cell)}
