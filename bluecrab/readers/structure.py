"""Finds the header among a grid's rows, and gathers the columns under it."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, pairwise, zip_longest

import numpy as np

from api_schemas.datasets import ReadOptions
from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.cells import is_blank, is_missing_number, is_value
from bluecrab.readers.errors import NothingToRead
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import Header, read_header
from bluecrab.readers.layouts import same_name
from bluecrab.readers.text import Grid, Row
from bluecrab.readers.units import unit_named, words_of

MOST_COLUMNS = 1000
MOST_CELLS = 30_000_000
MOST_ROWS = 5_000_000

_SAMPLE_ROWS = 150
_MOST_COMMENTS = 5000
_BATCH_CELLS = 100_000
_SETTLED_AFTER = 5  # so many rows of data in a run, and the header is not further down

_USUAL_NAMES = re.compile(
    r"date|time|year|temp|wind|speed|dir|width|length|size|sex|age|site|station|count|juv|male",
    re.IGNORECASE,
)
# Besides the units that are converted. 5s and 14n are the widths of USGS's columns.
_UNIT_LIKE = re.compile(
    r"[(\[].*[)\]]|[-=:_ ]+|#?yr|mo|dy|hr|mn|\d+[sdn]|deg\w*|°\w?|[hk]pa|mbar|sec|n?mi|ft|psu|ppt"
    r"|[mk]?g|lbs?|\w+/\w+|utc|gmt|[ecmp][sd]t|millions?( lbs?)?|days|years|ts|rn|avg|smp"
    r"|[ymdh]{2,4}[-/.:][-/.: ymdhs]+|[cfkm]|in|kt",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    r"(?:grand |sub-?|overall )?(?:totals?|sum|mean|average|avg|median|std ?dev)\b[^a-z]*",
    re.IGNORECASE,
)
_NOTE = re.compile(r"# |[*†]+ ?[a-z]|```|(?:notes?|sources?|comments?)\s*:", re.IGNORECASE)


def frame_of(grid: Grid, options: ReadOptions) -> Frame:
    rows = (row for row in grid.rows if "".join(row[1]).strip())
    top = _top(rows)
    if not top:
        raise NothingToRead("The file is empty.")
    sample = _Sample([cells for _, cells in top])
    frame = Frame(grid.form, grid.separator, options)
    at = sample.header_row()
    if at is None:
        first = titles = next((n for n, is_data in enumerate(sample.is_data) if is_data), 0)
        names, units = [""] * max(map(len, sample.rows[first:])), []
    else:
        first, titles, frame.header_line = sample.after_units(at), at, top[at][0]
        names, units = sample.names(at), sample.rows[at + 1] if first > at + 1 else []
    frame.titles = sample.rows[:titles]
    frame.report([line for line, _ in top[:titles]], "above the table", warn=False)
    frame.columns = [
        Column(_header(name, unit, place), [])
        for place, (name, unit) in enumerate(
            zip(names, chain(units, [""] * len(names)), strict=False)
        )
    ]
    _Body(frame, names, sample).gather(chain(top[first:], rows))
    _remove_footnotes(frame, sample)
    if not len(frame.lines):
        raise NothingToRead(f"{frame.heading} has no rows of data under it.")
    return frame


def _top(rows: Iterator[Row]) -> list[Row]:
    top: list[Row] = []
    wanted = _SAMPLE_ROWS
    for line, cells in islice(rows, _MOST_COMMENTS):
        if any(cells[MOST_COLUMNS:]):
            raise FileTooLarge(f"Line {line} has more than {MOST_COLUMNS:,} columns.")
        top.append((line, [cell.strip() for cell in cells[:MOST_COLUMNS]]))
        if not (wanted := wanted - (not cells[0].startswith("#"))):
            break
    return top


def _header(name: str, unit: str, place: int) -> Header:
    if not name:
        return Header(f"column {place + 1}", "", (), None)
    header, spelling = read_header(name), words_of(unit)
    if header.unit or not spelling or re.fullmatch(r"\d+[sdn]", unit):
        return header
    is_repeat = list(header.words[-len(spelling) :]) == spelling
    return header if is_repeat else read_header(name, f"{name} ({unit.strip('()[]')})")


class _Sample:
    """The first rows. A header has words where they have numbers and dates."""

    def __init__(self, rows: list[list[str]]) -> None:
        self.rows = rows
        self.shapes = [
            frozenset(n for n, cell in enumerate(row) if is_value(cell))
            if not _NOTE.match(row[0])
            else frozenset()
            for row in rows
        ]
        data = [row for row, shape in zip(rows, self.shapes, strict=True) if shape]
        values = Counter(chain.from_iterable(self.shapes))
        filled = Counter(
            n for row in data for n, cell in enumerate(row) if not is_missing_number(cell)
        )
        self.filled = {n for n, count in filled.items() if count > len(data) / 4}
        self.numeric = {n for n, count in values.items() if count >= filled[n] / 2}
        if not data:
            width = Counter(sum(map(bool, row)) for row in rows).most_common(1)[0][0]
            self.filled = {n for row in rows for n, cell in enumerate(row) if cell and width > 1}
        self.labels = {(n, cell) for row in data for n, cell in enumerate(row) if cell}
        self.is_data = [
            bool(shape & self.numeric) or self._is_data_with_gaps(row)
            for row, shape in zip(rows, self.shapes, strict=True)
        ]

    def _is_data_with_gaps(self, row: list[str]) -> bool:
        cells = [(n, cell) for n, cell in enumerate(row) if cell]
        return not self.is_units(row) and (
            all(is_missing_number(cell) for n, cell in cells if n in self.numeric)
            and any(n in self.numeric for n, _ in cells)
            or all((n, cell) in self.labels for n, cell in cells if n not in self.numeric)
            and any(n not in self.numeric for n, _ in cells)
        )

    def is_units(self, row: list[str]) -> bool:
        cells = [(n, cell) for n, cell in enumerate(row) if cell]
        if any(is_value(cell) or cell in ("M", "F") and n not in self.numeric for n, cell in cells):
            return False
        alike = [bool(_UNIT_LIKE.fullmatch(cell) or unit_named(cell)) for _, cell in cells]
        are_blank = all(is_blank(cell) for n, cell in cells if n in self.numeric)
        return all(alike) or (sum(alike) > len(alike) / 2 and not are_blank)

    def after_units(self, at: int) -> int:
        at += 1
        while self.numeric and at < len(self.rows) and self.is_units(self.rows[at]):
            at += 1
        return at

    def header_row(self) -> int | None:
        ranks = {}
        run = 0
        for at, row in enumerate(self.rows):
            run = (
                run + 1 if self.shapes[at] and self.shapes[at] >= self.numeric & self.filled else 0
            )
            if run == _SETTLED_AFTER and (len(self.numeric) > 1 or len(self.filled) == 1):
                break
            named = {n for n, cell in enumerate(row) if cell} - self.shapes[at]
            covered = len(named & self.filled)
            if self.is_data[at] or self.shapes[at] or covered < min(len(self.filled), 2):
                continue
            following = self.after_units(at)
            ranks[at] = (
                not self.is_units(row),
                covered > len(self.filled) / 2,
                self.is_data[following : following + 1] == [True],
                covered,
                sum(bool(_USUAL_NAMES.search(cell)) for cell in row) if self.numeric else 0,
            )
        return max(ranks, key=ranks.__getitem__, default=None)

    def names(self, at: int) -> list[str]:
        names, below = list(self.rows[at]), self.rows[self.after_units(at) :]
        if re.match(r"# ?[A-Za-z]{2}", names[0]) and not names[0].lower().startswith("# of"):
            names[0] = names[0].lstrip("# ")
        if below and all(
            len(row) == len(names) + 1 and row[0] == str(n) for n, row in enumerate(below, 1)
        ):
            return ["", *names]  # R writes no name above its row numbers
        above = self.rows[at - 1] if at else []
        if sum(map(bool, above)) > 1 and not self.shapes[at - 1]:  # cells merged down two rows
            names = [name or upper for name, upper in zip_longest(names, above, fillvalue="")]
        return names


class _Pool(dict[str, str]):
    """Trims cells, and keeps one copy of each that recurs."""

    def __missing__(self, cell: str) -> str:
        self[cell] = trimmed = unicodedata.normalize("NFC", cell.replace("\xa0", " ").strip())
        return trimmed


class _Body:
    """Fills a frame's columns. Where files were joined, each part is read under its own header."""

    def __init__(self, frame: Frame, names: list[str], sample: _Sample) -> None:
        self.frame, self.sample = frame, sample
        self.keys = _keys(names)
        self.places = list(range(len(names)))  # of the frame's columns, for the cells of a row
        self.batch: list[list[str]] = []
        self.lines = array("q")
        self.skipped: dict[str, array[int]] = {}

    def gather(self, rows: Iterator[Row]) -> None:
        for line, cells in rows:
            first = cells[0].strip() or next(filter(None, map(str.strip, cells)))
            if not first[0].isdigit() and (reason := self._not_data(first, cells)):
                self.skipped.setdefault(reason, array("q")).append(line)
                continue
            if len(cells) > len(self.places):
                cells = self._overflow(line, cells)
            self.batch.append(cells)
            self.lines.append(line)
            if len(self.batch) * len(self.keys) > _BATCH_CELLS:
                self._flush()
        self._flush()
        self.frame.lines = np.frombuffer(self.lines, np.int64)
        for reason, lines in self.skipped.items():
            self.frame.report(lines.tolist(), reason, warn=False)

    def _not_data(self, first: str, cells: list[str]) -> str | None:
        if _SUMMARY.fullmatch(first):
            return "a total or an average"
        if (same_name(first), 0) in self.keys and not any(is_value(c.strip()) for c in cells):
            self._flush()
            names = [cell.strip() for cell in cells]
            self.places = [
                self._place(key, name) for key, name in zip(_keys(names), names, strict=True)
            ]
            return "a repeated header"
        if _NOTE.match(first) or (first[0] == "#" and not any(map(is_value, cells))):
            return None if is_blank(first) else "a note"
        return None

    def _overflow(self, line: int, cells: list[str]) -> list[str]:
        if not "".join(cells[len(self.places) :]).strip():
            return cells[: len(self.places)]
        values = [is_value(cell.strip()) for cell in cells]
        if not any(values) or (
            self.frame.separator == " "
            and not all(map(values.__getitem__, self.sample.numeric & set(range(len(cells)))))
            and sum(values) < len(cells) / 2
        ):
            return [" ".join(cells)]  # a note
        is_split_number = self.frame.separator == "," and any(
            re.fullmatch(r" ?-?\d+,\d+(?:\.\d+)?", ",".join(pair)) for pair in pairwise(cells)
        )
        if is_split_number or self.frame.separator == " ":
            raise UnreadableFile(
                f"Line {line} has {len(cells)} cells under {len(self.places)} names, so a value "
                "may have been cut in two. Put quotation marks round values that hold "
                f"{'commas' if is_split_number else 'spaces'}, or name every column."
            )
        self._flush()
        self.places += [self._place(("", n), "") for n in range(len(self.places), len(cells))]
        return cells

    def _place(self, key: tuple[str, int], name: str) -> int:
        if key not in self.keys:
            if len(self.keys) == MOST_COLUMNS:
                raise FileTooLarge(f"The file has more than {MOST_COLUMNS:,} columns.")
            self._check_size(len(self.keys) + 1)
            header = _header(name, "", len(self.keys))
            self.frame.columns.append(Column(header, [""] * len(self.lines)))
            self.keys[key] = len(self.keys)
        return self.keys[key]

    def _check_size(self, width: int) -> None:
        if len(self.lines) > MOST_ROWS or len(self.lines) * width > MOST_CELLS:
            raise FileTooLarge(
                f"The file has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells."
            )

    def _flush(self) -> None:
        self._check_size(len(self.keys))
        pool = _Pool()
        for place, cells in zip(self.places, zip_longest(*self.batch, fillvalue=""), strict=False):
            self.frame.columns[place].cells += map(pool.__getitem__, cells)
        for column in self.frame.columns if self.batch else ():
            column.cells += [""] * (len(self.lines) - len(column.cells))
        self.batch = []


def _keys(names: list[str]) -> dict[tuple[str, int], int]:
    """Each column's place, by its name and the count of earlier columns of that name."""
    seen: Counter[str] = Counter()
    keys = {}
    for place, name in enumerate(map(same_name, names)):
        keys[name, seen[name] if name else place] = place
        seen[name] += 1
    return keys


def _remove_footnotes(frame: Frame, sample: _Sample) -> None:
    """Last rows that have words where the others have values, or that are a lone remark."""
    notes = np.zeros(len(frame.lines), bool)
    for row in range(len(notes) - 1, max(len(notes) - _SAMPLE_ROWS, 0), -1):
        cells = {n: c.cells[row] for n, c in enumerate(frame.columns) if c.cells[row]}
        words = [n for n, cell in cells.items() if not (is_value(cell) or is_missing_number(cell))]
        first = min(cells, default=0)
        is_remark = first in words and (first, cells[first]) not in sample.labels
        is_sentence = is_remark and (" " in cells[first] or cells[first].endswith(":"))
        is_full = len(cells) >= len(sample.filled) > 1
        has_values = any(is_value(cell) for n, cell in cells.items() if n in sample.numeric)
        if has_values:
            is_note = is_sentence and first in sample.numeric and not is_full
        else:
            is_note = is_remark and (
                (len(cells) == 1 and (len(sample.filled) > 1 or first in sample.numeric))
                or (is_sentence and bool(sample.numeric & set(words)))
            )
        if not is_note:
            break
        notes[row] = True
    frame.remove(notes, "below the table", warn=False)
