"""A file's columns, and the account of how they are being read."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain, count, filterfalse, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.datasets import ColumnUsed, FileColumn, HowRead, ReadOptions, RowsDropped
from bluecrab.arrays import Mask
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import NothingToRead, UnreadableFile, choose, listed, quoted
from bluecrab.readers.grid import Grid
from bluecrab.readers.headers import Header, column_name
from bluecrab.readers.units import words_of

Lines = NDArray[np.int64]
Texts = NDArray[Any]  # of numpy's strings, which take a quarter of the memory of Python's

_SAMPLE_CELLS = 60
_LINES_NAMED = 10
_CELLS_SHOWN, _LONGEST_SHOWN = 3, 40


def texts(cells: Iterable[str]) -> Texts:
    return np.array(list(cells), np.dtypes.StringDType())


def no_texts(rows: int) -> Texts:
    """The cells of a column that holds nothing. They take no memory, and cannot be changed."""
    return np.broadcast_to(texts([""]), rows)


def distinct(cells: Texts) -> tuple[list[str], NDArray[np.int32]]:
    """The different cells, in the order in which they first appear, and each row's place."""
    found: dict[str, int] = defaultdict(count().__next__)
    places = np.fromiter(map(found.__getitem__, cells), np.int32, len(cells))
    return list(found), places


@dataclass(eq=False)
class Column:
    header: Header
    cells: Texts
    role: str | None = None
    is_given: bool = False  # whether the user chose its role
    merged_lines: Lines | None = None  # where a cell only repeats one that is merged down to it
    line: int | None = None  # of all its cells, if it was a row of the file
    _sample: list[str] | None = None

    def __str__(self) -> str:
        return quoted(self.header.text)

    @property
    def is_empty(self) -> bool:
        """Whether its cells are those of `no_texts`."""
        return self.cells.strides == (0,)

    @property
    def sample(self) -> list[str]:
        """The first few cells that the file has in it, bar those that are blank."""
        if self._sample is None:
            top, rest = np.split(self.cells[: 0 if self.is_empty else None], [_SAMPLE_CELLS])
            filled = filterfalse(is_blank, chain(top, filter(None, rest)))
            self._sample = list(islice(filled, _SAMPLE_CELLS))
        return self._sample

    def has(self, pattern: str) -> bool:
        return self.header.has(pattern)

    def is_just(self, pattern: str) -> bool:
        return self.header.is_just(pattern)

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether at least half of its sample passes the test."""
        too_many = islice(filterfalse(test, self.sample), len(self.sample) // 2, None)
        return bool(self.sample) and next(too_many, None) is None

    def map(self, meaning: Callable[[str], Any], dtype: Any = object) -> NDArray[Any]:
        """What each cell means. Each distinct cell is read only once."""
        cells, places = distinct(self.cells)
        return np.asarray(np.fromiter(map(meaning, cells), dtype, len(cells))[places])

    def where(self, test: Callable[[str], object]) -> Mask:
        return self.map(lambda cell: bool(test(cell)), bool)

    def respelled(self, spelling: Callable[[str], str]) -> "Column":
        cells, places = distinct(self.cells)
        return Column(self.header, texts(map(spelling, cells))[places], line=self.line)


@dataclass
class Frame:
    grid: Grid
    options: ReadOptions
    how: HowRead
    warnings: list[str]
    columns: list[Column] = field(default_factory=list)
    lines: Lines = field(default_factory=lambda: np.zeros(0, np.int64))
    header_line: int | None = None
    titles: list[list[str]] = field(default_factory=list)  # the rows above the header
    agency: str = ""  # whose layout it has
    utc_offset: float = np.nan  # in seconds, where the layout fixes it
    roles: dict[str, Any] = field(default_factory=dict)  # each `Role` of its kind, by name
    roles_tried: int = 0  # how many of its kind's roles have been looked for
    decimal_marks: list[str] | None = None  # that any of its numbers show, once that has been asked
    date_orders: set[str] | None = None  # that all its dates allow, once that has been asked

    @property
    def heading(self) -> str:
        """The start of a sentence about the columns."""
        return f"The header on line {self.header_line}" if self.header_line else "The file"

    @property
    def title(self) -> str:
        return " ".join(cell for row in self.titles for cell in row)[:2000]

    def found(self) -> str:
        return f"Its columns are {listed(self.columns)}."

    def where(self, column: Column, row: int | np.integer) -> str:
        """The start of a sentence about one cell."""
        line = column.line or self.lines[row]
        return f"On line {line}, {quoted(column.cells[row])} in the column {column}"

    def row(self, row: int | np.integer) -> list[str]:
        return [column.cells[row] for column in self.columns]

    def all(self, *roles: str | None) -> list[Column]:
        """The columns that have any of these roles. Those of None have no role as yet."""
        return [column for column in self.columns if column.role in roles]

    def one(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def named(self, name: str) -> Column | None:
        """The one column that has this header, in any spelling, or else this number."""
        for is_it in (
            lambda header: header.text.strip() == name.strip(),
            lambda header: header.written == words_of(name),
            lambda header: column_name(header.text) == column_name(name),
            lambda header: list(header.words) == words_of(name),
        ):
            if len(matches := [c for c in self.columns if is_it(c.header)]) == 1:
                return matches[0]
        number = re.fullmatch(r"(?:column )?([1-9][0-9]{0,3})", name.strip())
        return next(iter(self.columns[int(number[1]) - 1 :]), None) if number else None

    def file_columns(self) -> list[FileColumn]:
        """Each column with its role, and a name by which the option `columns` would know it."""
        counts, found = Counter(column.header.text for column in self.columns), []
        for number, column in enumerate(self.columns, 1):
            text, role = column.header.text, None if column.role == "none" else column.role
            name = text if counts[text] == 1 else f"column {number}"
            cells = [cell[:_LONGEST_SHOWN] for cell in column.cells[:_CELLS_SHOWN]]
            found.append(FileColumn(name=name, header=text, role=role, first_cells=cells))
        return found

    def use(self, name: str, sources: list[Column], unit: str | None = None) -> None:
        source = ", ".join(column.header.text for column in sources)
        self.how.columns.append(ColumnUsed(name=name, source=source, unit=unit))

    def require_header(self) -> None:
        if self.header_line is None:
            message = f"Line {self.lines[0]} holds data, and no header above it names the columns."
            raise NothingToRead(message)

    def refuse(self, column: Column, rows: Mask, fault: str, option: str = "") -> None:
        """If there are any such rows, refuse the file for the first. `option` would settle it."""
        if rows.any():
            message = f"{self.where(column, rows.argmax())} {fault}"
            raise choose(message, option) if option else UnreadableFile(message)

    def warn(self, warning: str) -> None:
        """Add a warning, unless it has been given already."""
        self.warnings += [warning] * (warning not in self.warnings)

    def warn_of(self, column: Column, rows: Mask, what: str) -> None:
        """If there are any such rows, say what was done with the first, and how many there are."""
        if rows.any():
            self.warn(f"{self.where(column, rows.argmax())} {what} ({rows.sum():,} in all).")

    def warn_of_unused(self) -> None:
        if unused := [column for column in self.all(None) if column.header.words and column.sample]:
            self.warn(f"These columns were not used: {listed(unused)}.")

    def note_skipped(self, lines: Lines | list[int], reason: str, *, warn: bool = True) -> None:
        """Record that these lines were left out."""
        if total := len(lines):
            first = [int(line) for line in lines[:_LINES_NAMED]]
            self.how.dropped.append(RowsDropped(reason=reason, count=total, lines=first))
            rows = "1 row was" if total == 1 else f"{total:,} rows were"
            self.warnings += [f"{rows} left out, from line {first[0]}: {reason}."] * warn

    def remove(self, rows: Mask, reason: str, *, warn: bool = True) -> None:
        if rows.any():
            self.note_skipped(self.lines[rows], reason, warn=warn)
            self.keep(~rows)

    def keep(self, rows: NDArray[Any]) -> None:
        """Have just these rows, in this order."""
        self.lines = self.lines[rows]
        for column in self.columns:
            column.cells = no_texts(len(self.lines)) if column.is_empty else column.cells[rows]
            column._sample = None

    def let_go(self) -> None:
        """Free the cells once they have been read. They take as much memory as the result will."""
        for column in self.columns:
            column._sample, column.cells = column.sample, no_texts(len(self.lines))
