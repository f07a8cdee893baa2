"""A file's columns, and the account of how they are being read."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.datasets import (
    ColumnUsed,
    FileColumn,
    HowRead,
    ReadOptions,
    RoleOffered,
    RowsDropped,
)
from bluecrab.arrays import Mask
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import NothingToRead, UnreadableFile, listed, quoted
from bluecrab.readers.grid import EPOCH_1900
from bluecrab.readers.headers import Header, column_name
from bluecrab.readers.units import words_of

Lines = NDArray[np.int64]
Texts = NDArray[Any]  # of numpy's strings, which take a quarter of the memory of Python's

_SAMPLE_CELLS = 60
_LINES_NAMED = 10


def texts(cells: Sequence[str]) -> Texts:
    return np.array(cells, np.dtypes.StringDType())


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
    merged_lines: Lines | None = None  # where a cell only repeats one that is merged down to it
    role: str | None = None
    is_given: bool = False  # whether the user chose its role

    def __str__(self) -> str:
        return quoted(self.header.text)

    def has(self, pattern: str) -> bool:
        return self.header.has(pattern)

    def is_just(self, pattern: str) -> bool:
        return self.header.is_just(pattern)

    def give(self, role: str) -> None:
        self.role, self.is_given = role, True

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether at least half of its first few cells pass the test."""
        sample = self.sample()
        return sum(bool(test(cell)) for cell in sample) >= max(len(sample) / 2, 1)

    def map(self, meaning: Callable[[str], Any], dtype: Any = object) -> NDArray[Any]:
        """What each cell means. Each distinct cell is read only once."""
        cells, places = distinct(self.cells)
        return np.asarray(np.fromiter(map(meaning, cells), dtype, len(cells))[places])

    def where(self, test: Callable[[str], object]) -> Mask:
        return self.map(lambda cell: bool(test(cell)), bool)

    @property
    def is_empty(self) -> bool:
        """Whether its cells are those of `no_texts`."""
        return self.cells.strides == (0,)

    def sample(self) -> list[str]:
        """Its first few cells that are not blank."""
        if self.is_empty:
            return []
        top, rest = self.cells[:_SAMPLE_CELLS].tolist(), self.cells[_SAMPLE_CELLS:]
        if not any(map(is_blank, top)):  # as is usual, and then the rest need not be searched
            return list(top)
        filled = chain(top, (rest[row] for row in np.flatnonzero(rest != "")))
        return list(islice((cell for cell in filled if not is_blank(cell)), _SAMPLE_CELLS))


@dataclass
class Frame:
    layout: str
    separator: str
    options: ReadOptions
    columns: list[Column] = field(default_factory=list)
    lines: Lines = field(default_factory=lambda: np.zeros(0, np.int64))
    header_line: int | None = None
    titles: list[list[str]] = field(default_factory=list)  # the rows above the header
    utc_offset: float = np.nan  # in seconds, where the layout fixes it
    epoch: int = EPOCH_1900  # of a spreadsheet's serial numbers
    decimal_marks: list[str] | None = None  # that any of its numbers show, once that has been asked
    date_orders: set[str] | None = None  # that all its dates allow, once that has been asked
    roles: list[RoleOffered] = field(default_factory=list)
    used: list[ColumnUsed] = field(default_factory=list)
    consulted: list[Column] = field(default_factory=list)  # every column that had a part to play
    dropped: list[RowsDropped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def how(self) -> HowRead:
        idle = {*self.unused(), *self.all("none")}
        unused = [
            column.header.text for column in self.columns if column in idle and column.header.words
        ]
        return HowRead(
            layout=self.layout,
            columns=self.used,
            dropped=self.dropped,
            unused=unused,
            file_columns=self.file_columns(),
            roles=self.roles,
        )

    def file_columns(self) -> list[FileColumn]:
        counts = Counter(column.header.text for column in self.columns)
        return [
            FileColumn(
                name=text if counts[text := column.header.text] == 1 else f"column {number}",
                header=column.header.text,
                role=None if column.role == "none" else column.role,
            )
            for number, column in enumerate(self.columns, 1)
        ]

    def name_of(self, column: Column) -> str:
        """What the option `columns` can call it."""
        text = column.header.text
        return text if self.named(text) is column else f"column {self.columns.index(column) + 1}"

    def all(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def one(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def refuse(self, column: Column, rows: Mask, fault: str) -> None:
        """If there are any such rows, refuse the file for the first."""
        if rows.any():
            raise UnreadableFile(f"{self.where(column, rows.argmax())} {fault}")

    @property
    def heading(self) -> str:
        """The start of a sentence about the columns."""
        return f"The header on line {self.header_line}" if self.header_line else "The file"

    def require_header(self) -> None:
        if self.header_line is None:
            raise NothingToRead(
                f"Line {self.lines[0]} holds data, and no header above it names the columns."
            )

    def found(self) -> str:
        return f"Its columns are {listed(column.header.text for column in self.columns)}."

    def where(self, column: Column, row: int | np.integer) -> str:
        """The start of a sentence about one cell."""
        cell, name = quoted(column.cells[row]), quoted(column.header.text)
        return f"On line {self.lines[row]}, {cell} in the column {name}"

    def row(self, row: int | np.integer) -> list[str]:
        return [column.cells[row] for column in self.columns]

    def called(self, pattern: str) -> Column | None:
        return next((column for column in self.columns if column.header.is_just(pattern)), None)

    def named(self, name: str | None) -> Column | None:
        """The one column that has this header, in any spelling, or else this number."""
        if name is None:
            return None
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

    def chosen(self, option: str) -> Column | None:
        """The column that an option names, if the option is given."""
        if (column := self.named(name := getattr(self.options, option))) or name is None:
            return column
        raise UnreadableFile(
            f"{option} is {quoted(name)}. It must be the name or the number of one column of the "
            f"file. {self.found()}"
        )

    def use(self, name: str, sources: list[Column], unit: str | None) -> None:
        source = ", ".join(column.header.text for column in sources)
        self.used.append(ColumnUsed(name=name, source=source, unit=unit))
        self.consulted += sources

    def unused(self) -> list[Column]:
        """The columns that have had no part to play so far."""
        consulted = set(self.consulted)
        return [column for column in self.columns if not column.role and column not in consulted]

    def warn(self, warning: str) -> None:
        """Add a warning, unless it has been given already."""
        if warning not in self.warnings:
            self.warnings.append(warning)

    def warn_of_unused(self) -> None:
        """Name the columns that hold something and were not used."""
        if names := [c.header.text for c in self.unused() if c.header.words and c.sample()]:
            self.warnings.append(f"These columns were not used: {listed(names)}.")

    def note_skipped(self, lines: Lines | list[int], reason: str, *, warn: bool = True) -> None:
        """Record that these lines were left out."""
        if total := len(lines):
            first = [int(line) for line in lines[:_LINES_NAMED]]
            self.dropped.append(RowsDropped(reason=reason, count=total, lines=first))
            if warn:
                rows = "1 row was" if total == 1 else f"{total:,} rows were"
                self.warnings.append(f"{rows} left out, from line {first[0]}: {reason}.")

    def remove(self, rows: Mask, reason: str, *, warn: bool = True) -> None:
        if rows.any():
            self.note_skipped(self.lines[rows], reason, warn=warn)
            self.lines = self.lines[~rows]
            for column in self.columns:
                column.cells = no_texts(len(self.lines)) if column.is_empty else column.cells[~rows]
