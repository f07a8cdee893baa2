"""Gathers a grid's rows into columns, under their header."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice, pairwise, zip_longest

import numpy as np

from api_schemas.datasets import HowRead, ReadOptions
from bluecrab.readers.cells import is_blank, is_value
from bluecrab.readers.errors import FileTooLarge, NothingToRead, UnreadableFile
from bluecrab.readers.frame import Column, Frame, no_texts, texts
from bluecrab.readers.grid import MOST_COLUMNS, Grid, Merge, Row, check_cells, check_emptiness
from bluecrab.readers.headers import Header, read_header
from bluecrab.readers.layouts import recognise, same_name
from bluecrab.readers.outline import NOTE, Outline
from bluecrab.readers.units import words_of

_SAMPLE_ROWS = 150
_MOST_COMMENTS = 5000
_BATCH_CELLS = 20_000
_MOST_BATCHES = 2500
_MOST_SECTIONS = 500
_MOST_LABELS = 2**16
_LONGEST_MERGED_TEXT = 200

_A_SUMMARY, _REPEATED_HEADER = "a total or an average", "a repeated header"
_SUMMARY = re.compile(
    r"(?:grand |sub-?|overall )?(?:totals?|sum|mean|average|avg|median|std ?dev)\b[^a-z]*",
    re.IGNORECASE,
)
# How a summary, a note and NDBC's older names for columns begin.
_STARTS = {"gr", "su", "ov", "to", "me", "av", "st", "no", "so", "yy", "wd", "di", "sp", "ba"}
# These may also be a site or an observer, so they count only at the foot, beside a summary.
_STATISTIC = re.compile(
    r"(?:s\.?[de]\.?m?|st(?:d|andard)?\.? ?(?:dev|err)\w*|cv|m(?:in|ax)(?:imum)?|range|count|n):?",
    re.IGNORECASE,
)


def frame_of(grid: Grid, options: ReadOptions) -> Frame:
    if not (top := _top(row for row in grid.rows if "".join(row[1]).strip())):
        raise NothingToRead("The file is empty.")
    outline = Outline([cells for _, cells in top])
    how = HowRead(layout=grid.form, columns=[], dropped=[])
    frame = Frame(grid, options, how, [*grid.warnings])
    if (at := outline.header_row()) is None:
        at = first = outline.is_data.index(True) if any(outline.is_data) else 0
        names, units = [""] * max(map(len, outline.rows[first:])), []
    else:
        first, frame.header_line = outline.after_units(at), top[at][0]
        names, units = outline.names(at), outline.rows[at + 1] if first > at + 1 else []
    check_cells(grid.line_count - top[first - 1][0] - 1, len(names))
    frame.titles = outline.rows[:at]
    looks_lost = sum(len(values) > 1 for values in outline.values[:at]) > 1
    frame.note_skipped([line for line, _ in top[:at]], "above the table", warn=looks_lost)
    units = [*units, *[""] * len(names)]
    headers = [_header(name, units[n], n) for n, name in enumerate(names)]
    body = _Body(frame, names, headers, len(outline.numeric))
    left_out = body.gather(chain(top[first:], grid.rows))
    if not len(frame.lines):
        raise NothingToRead(f"{frame.heading} has no rows of data under it.")
    _fill_merged(frame, grid.merges)
    _remove_footnotes(frame, outline, has_summary=_A_SUMMARY in left_out)
    _name_sections(frame, left_out.get(_REPEATED_HEADER, []))
    recognise(frame)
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
        # Each column's batches, by their first row. Joined into one text, they take little memory.
        self.parts: list[dict[int, str]] = [{} for _ in names]
        self.keys = _keys(names)
        self.places = list(range(len(names)))  # of the frame's columns, for the cells of a row
        self.batch: list[tuple[str, ...]] = []
        self.batches = 0
        self.labels: set[str] = set()  # first cells that can only start data
        self.starts = _STARTS | {name[:2] for name, _ in self.keys}  # of cells that may not
        self.full_cells = 0
        self.full_columns: set[int] = set()
        self.lines = array("q")

    def gather(self, rows: Iterator[Row]) -> Mapping[str, Sequence[int]]:
        """Gives the lines that are not data, by reason."""
        skipped: dict[str, array[int]] = defaultdict(lambda: array("q"))
        for line, cells in rows:
            start = cells[0] if 0 < len(cells) <= len(self.places) else ""
            is_data = start[:1].isdigit() or start in self.labels  # as nearly every row is
            if not (is_data or (start[:2].isalnum() and start[:2].lower() not in self.starts)):
                if not "".join(cells).strip():
                    continue
                if reason := self._not_data(cells) or self._make_room(line, cells):
                    skipped[reason].append(line)
                    continue
            self.batch.append(tuple(cells))  # the garbage collector passes over such tuples
            self.lines.append(line)
            if len(self.batch) * len(self.keys) > _BATCH_CELLS:
                self._flush()
        self._flush()
        self.frame.lines = np.frombuffer(self.lines, np.int64)
        for header in self.headers:
            column = Column(header, no_texts(len(self.lines)))
            if parts := self.parts.pop(0):
                column.cells = np.zeros(len(self.lines), np.dtypes.StringDType())
            for row, joined in parts.items():
                cells = joined.split("\0")
                column.cells[row : row + len(cells)] = cells
            self.frame.columns.append(column)
        for reason, lines in skipped.items():
            self.frame.note_skipped(np.frombuffer(lines, np.int64), reason, warn=False)
        return skipped

    def _not_data(self, cells: list[str]) -> str | None:
        first = cells[0].strip() or next(filter(None, map(str.strip, cells)))
        if first[0].isdigit():
            return None
        if _SUMMARY.fullmatch(first):
            return _A_SUMMARY
        is_name = (same_name(first), 0) in self.keys
        if is_name and not any(is_value(cell.strip()) for cell in cells):
            names = [cell.strip() for cell in cells]
            if len(names) == len(self.places) or len(_keys(names).keys() & self.keys) > 1:
                self._turn_to(names)
                return _REPEATED_HEADER
        is_marked = first[0] in "#*†" and not is_blank(first)
        if NOTE.match(first) or (is_marked and not any(map(is_value, cells))):
            return "a note"
        if first == cells[0] and not is_name and not is_marked and len(self.labels) < _MOST_LABELS:
            self.labels.add(first)
        return None

    def _turn_to(self, names: list[str]) -> None:
        if [self.keys.get(key) for key in _keys(names)] != self.places:
            self._flush()
            self.places = list(map(self._place, _keys(names), names))

    def _make_room(self, line: int, cells: list[str]) -> str | None:
        """For cells past the last name, unless they show that the row is a note or is broken."""
        width, separator = len(self.places), self.frame.grid.separator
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
            check_cells(len(self.lines), len(self.keys) + 1)
            self.labels.clear()
            self.starts.add(key[0][:2])
            self.headers.append(_header(name, "", len(self.keys)))
            self.parts.append({})
            self.keys[key] = len(self.keys)
        return self.keys[key]

    def _flush(self) -> None:
        check_cells(len(self.lines), len(self.keys))
        self.batches += 1
        if self.batches > _MOST_BATCHES:
            raise UnreadableFile("The header changes too often. Send one table, under one header.")
        row = len(self.lines) - len(self.batch)
        for place, cells in zip(self.places, zip_longest(*self.batch, fillvalue=""), strict=False):
            if full := len(cells) - cells.count(""):
                self.parts[place][row] = "\0".join(map(str.strip, cells))
                self.full_cells += full
                self.full_columns.add(place)
        if not self.frame.grid.separator:  # a sheet can repeat a row at no cost; text cannot
            check_emptiness(len(self.lines) * len(self.full_columns), self.full_cells, "The file")
        self.batch = []


def _keys(names: list[str]) -> dict[tuple[str, int], int]:
    """Each column's place, by its name and the count of earlier columns of that name."""
    seen: Counter[str] = Counter()
    keys = {}
    for place, name in enumerate(map(same_name, names)):
        keys[name, seen[name] if name else place] = place
        seen[name] += 1
    return keys


def _fill_merged(frame: Frame, merges: Sequence[Merge]) -> None:
    """A cell that is merged down several rows of data belongs to each of them."""
    spans: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for place, top, bottom in sorted(merges):
        if top < bottom and place < len(frame.columns) and not frame.columns[place].is_empty:
            spans[place].append((top, bottom))
    for place, pairs in spans.items():
        column, lines, (tops, bottoms) = frame.columns[place], frame.lines, np.array(pairs).T
        span = np.searchsorted(tops, lines, "right") - 1
        sources = np.searchsorted(lines, tops).clip(max=len(lines) - 1)
        is_usable = lines[sources] == tops
        is_usable &= np.strings.str_len(column.cells[sources]) <= _LONGEST_MERGED_TEXT
        rows = (span >= 0) & is_usable[span] & (lines <= bottoms[span]) & (column.cells == "")
        column.cells[rows] = column.cells[sources[span[rows]]]
        column.merged_lines = lines[rows]


def _name_sections(frame: Frame, header_lines: Sequence[int]) -> None:
    """Tables one under another, each with its own title, are told apart by a column of titles."""
    if not (frame.titles and frame.columns[1:] and 0 < len(header_lines) <= _MOST_SECTIONS):
        return
    rows = np.searchsorted(frame.lines, header_lines) - 1
    above = [list(filter(None, cells)) for cells in (frame.titles[-1], *map(frame.row, rows))]
    if any(len(cells) != 1 or is_value(cells[0]) for cells in above):
        return
    titles = [cells[0] for cells in above]
    if len(set(titles)) > 1:
        section = np.searchsorted(rows, np.arange(len(frame.lines)))
        frame.columns.append(Column(read_header("section"), texts(titles)[section]))
    frame.remove(np.isin(np.arange(len(frame.lines)), rows), "a section's title", warn=False)


def _remove_footnotes(frame: Frame, outline: Outline, *, has_summary: bool) -> None:
    def is_below(row: int) -> bool:
        column = next((c for c in frame.columns if c.cells[row]), frame.columns[0])
        if has_summary and _STATISTIC.fullmatch(label := column.cells[row]):
            return bool((column.cells == label).sum() == 1)
        return outline.is_footnote(frame.row(row), frame.row(0))

    end = len(frame.lines)
    lowest = max(end - _SAMPLE_ROWS, 1)
    while end > lowest and is_below(end - 1):
        end -= 1
    frame.remove(np.arange(len(frame.lines)) >= end, "below the table", warn=False)
