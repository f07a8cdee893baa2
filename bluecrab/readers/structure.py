"""Gathers a grid's rows into columns, under their header."""

import re
import unicodedata
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, islice, pairwise, zip_longest

import numpy as np

from api_schemas.datasets import ReadOptions
from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.cells import is_blank, is_value
from bluecrab.readers.errors import NothingToRead
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import Header, read_header
from bluecrab.readers.layouts import same_name
from bluecrab.readers.outline import NOTE, Outline
from bluecrab.readers.text import Grid, Row
from bluecrab.readers.units import words_of

MOST_COLUMNS = 1000
MOST_ROWS = 4_000_000
MOST_CELLS = 30_000_000

_SAMPLE_ROWS = 150
_MOST_COMMENTS = 5000
_BATCH_CELLS = 100_000

_SUMMARY = re.compile(
    r"(?:grand |sub-?|overall )?(?:totals?|sum|mean|average|avg|median|std ?dev)\b[^a-z]*",
    re.IGNORECASE,
)


def frame_of(grid: Grid, options: ReadOptions) -> Frame:
    rows = (row for row in grid.rows if "".join(row[1]).strip())
    if not (top := _top(rows)):
        raise NothingToRead("The file is empty.")
    outline = Outline([cells for _, cells in top])
    frame = Frame(grid.form, grid.separator, options)
    if (at := outline.header_row()) is None:
        at = first = outline.is_data.index(True) if any(outline.is_data) else 0
        names, units = [""] * max(map(len, outline.rows[first:])), []
    else:
        first, frame.header_line = outline.after_units(at), top[at][0]
        names, units = outline.names(at), outline.rows[at + 1] if first > at + 1 else []
    frame.titles = outline.rows[:at]
    looks_lost = sum(len(values) > 1 for values in outline.values[:at]) > 1
    frame.report([line for line, _ in top[:at]], "above the table", warn=looks_lost)
    units = [*units, *[""] * len(names)]
    frame.columns = [Column(_header(name, units[n], n), []) for n, name in enumerate(names)]
    _Body(frame, names, len(outline.numeric)).gather(chain(top[first:], rows))
    if not len(frame.lines):
        raise NothingToRead(f"{frame.heading} has no rows of data under it.")
    _remove_footnotes(frame, outline)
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


class _Pool(dict[str, str]):
    """Trims cells, and keeps one copy of each that recurs."""

    def __missing__(self, cell: str) -> str:
        self[cell] = trimmed = unicodedata.normalize("NFC", cell.replace("\xa0", " ").strip())
        return trimmed


class _Body:
    """Fills a frame's columns. Where files were joined, each part is read under its own header."""

    def __init__(self, frame: Frame, names: list[str], values_in_a_row: int) -> None:
        self.frame, self.values_in_a_row = frame, values_in_a_row
        self.keys = _keys(names)
        self.places = list(range(len(names)))  # of the frame's columns, for the cells of a row
        self.batch: list[list[str]] = []
        self.lines = array("q")

    def gather(self, rows: Iterator[Row]) -> None:
        skipped: dict[str, array[int]] = defaultdict(lambda: array("q"))
        for line, cells in rows:
            if reason := self._not_data(cells) or self._make_room(line, cells):
                skipped[reason].append(line)
                continue
            self.batch.append(cells)
            self.lines.append(line)
            if len(self.batch) * len(self.keys) > _BATCH_CELLS:
                self._flush()
        self._flush()
        self.frame.lines = np.frombuffer(self.lines, np.int64)
        for reason, lines in skipped.items():
            self.frame.report(np.frombuffer(lines, np.int64), reason, warn=False)

    def _not_data(self, cells: list[str]) -> str | None:
        first = cells[0].strip() or next(filter(None, map(str.strip, cells)))
        if first[0].isdigit():
            return None
        if _SUMMARY.fullmatch(first):
            return "a total or an average"
        if (same_name(first), 0) in self.keys and not any(is_value(c.strip()) for c in cells):
            names = [cell.strip() for cell in cells]
            if sum(key in self.keys for key in _keys(names)) >= min(len(self.places), 2) or len(
                names
            ) == len(self.places):
                self._flush()
                self.places = list(map(self._place, _keys(names), names))
                return "a repeated header"
        is_comment = first.startswith("#") and not is_blank(first) and not any(map(is_value, cells))
        return "a note" if is_comment or NOTE.match(first) else None

    def _make_room(self, line: int, cells: list[str]) -> str | None:
        """For cells past the last name, unless they show that the row is a note or is broken."""
        width, separator = len(self.places), self.frame.separator
        if not "".join(cells[width:]).strip():
            del cells[width:]
            return None
        values = sum(is_value(cell.strip()) for cell in cells)
        if values < (self.values_in_a_row if separator == " " else 1):
            return "a note"
        is_split_number = separator == "," and any(
            re.fullmatch(r" ?-?\d+,\d+(?:\.\d+)?", ",".join(pair)) for pair in pairwise(cells)
        )
        if is_split_number or separator == " ":
            raise UnreadableFile(
                f"Line {line} has {len(cells)} cells under {width} names, so a value may have been "
                "cut in two. Put quotation marks round values that hold "
                f"{'commas' if is_split_number else 'spaces'}, or name every column."
            )
        self._flush()
        self.places += [self._place(("", n), "") for n in range(width, len(cells))]
        return None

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


def _remove_footnotes(frame: Frame, outline: Outline) -> None:
    def cells(row: int) -> list[str]:
        return [column.cells[row] for column in frame.columns]

    end = len(frame.lines)
    lowest = max(end - _SAMPLE_ROWS, 1)
    while end > lowest and outline.is_footnote(cells(end - 1), cells(0)):
        end -= 1
    frame.remove(np.arange(len(frame.lines)) >= end, "below the table", warn=False)
