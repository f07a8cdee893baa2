"""Gathers a grid's rows into columns, under their header."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, islice, pairwise, zip_longest

import numpy as np

from api_schemas.datasets import ReadOptions
from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.cells import is_blank, is_value
from bluecrab.readers.errors import NothingToRead
from bluecrab.readers.frame import Column, Frame, Texts, texts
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
_BATCH_CELLS = 20_000
_MOST_BATCHES = 2500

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
    headers = [_header(name, units[n], n) for n, name in enumerate(names)]
    _Body(frame, names, headers, len(outline.numeric)).gather(chain(top[first:], rows))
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


class _Body:
    """Fills a frame's columns. Where files were joined, each part is read under its own header."""

    def __init__(
        self, frame: Frame, names: list[str], headers: list[Header], values_in_a_row: int
    ) -> None:
        self.frame, self.headers, self.values_in_a_row = frame, headers, values_in_a_row
        self.parts: list[list[Texts]] = [[] for _ in names]  # of each column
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
        for header in self.headers:
            self.frame.columns.append(Column(header, np.concatenate(self.parts.pop(0))))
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
            if len(names) == len(self.places) or len(_keys(names).keys() & self.keys) > 1:
                self._turn_to(names)
                return "a repeated header"
        is_comment = first[0] in "#*†" and not is_blank(first) and not any(map(is_value, cells))
        return "a note" if is_comment or NOTE.match(first) else None

    def _turn_to(self, names: list[str]) -> None:
        if [self.keys.get(key) for key in _keys(names)] != self.places:
            self._flush()
            self.places = list(map(self._place, _keys(names), names))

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
            self.headers.append(_header(name, "", len(self.keys)))
            self.parts.append([texts([""] * len(self.lines))])
            self.keys[key] = len(self.keys)
        return self.keys[key]

    def _check_size(self, width: int) -> None:
        if len(self.lines) > MOST_ROWS or len(self.lines) * width > MOST_CELLS:
            raise FileTooLarge(
                f"The file has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells."
            )

    def _flush(self) -> None:
        self._check_size(len(self.keys))
        if len(self.parts[0]) > _MOST_BATCHES:
            raise UnreadableFile("The header changes too often. Send one table, under one header.")
        cells = dict(zip(self.places, zip_longest(*self.batch, fillvalue=""), strict=False))
        for place, parts in enumerate(self.parts):
            if self.batch or not parts:
                parts.append(np.strings.strip(texts(cells.get(place, [""] * len(self.batch)))))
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
