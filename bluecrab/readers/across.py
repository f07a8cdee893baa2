"""Reshapes a table whose labels run the other way: across the top, or down the side."""

from collections.abc import Iterable

import numpy as np

from bluecrab.readers import periods
from bluecrab.readers.errors import FileTooLarge
from bluecrab.readers.frame import Column, Frame, Texts, no_texts, texts
from bluecrab.readers.grid import check_cells
from bluecrab.readers.headers import Header, read_header

_MOST_FIGURES = 60  # kinds of figure, each of which is given a column


def stack(frame: Frame, labels: dict[Column, str], name: str) -> None:
    """Give each cell of these columns a row, with its label as `name` and its value as `count`."""
    check_cells(len(frame.lines) * len(labels), len(frame.columns) - len(labels) + 2)
    counts = np.concatenate([column.cells for column in labels])
    filled, count = counts != "", len(frame.lines)
    for column in labels:
        column.cells = no_texts(count)
    frame.keep(np.tile(np.arange(count), len(labels))[filled])
    frame.columns.append(Column(read_header(name), texts(labels.values()).repeat(count)[filled]))
    frame.columns.append(Column(read_header("count"), counts[filled]))


def spread(frame: Frame, values: Column, names: Texts, headers: Iterable[Header]) -> None:
    """Give the values of each name a column of their own, under the header that has that name."""
    headers = _few(frame, list(headers))
    frame.columns += [Column(h, np.where(names == h.text, values.cells, "")) for h in headers]


def turn(frame: Frame, years: list[Column], headers: list[Header]) -> None:
    """Make the years across the top a column, and each row a column under one of `headers`."""
    rows = zip(_few(frame, headers), frame.lines.tolist(), strict=True)
    cells = np.array([column.cells for column in years]).T
    frame.columns = [
        Column(read_header("year"), texts(c.header.text for c in years), line=frame.header_line),
        *(Column(header, cells[n].copy(), line=line) for n, (header, line) in enumerate(rows)),
    ]
    frame.lines = np.full(len(years), frame.header_line)


def turn_under_year(frame: Frame, corner: str) -> None:
    """If a row of years follows such a corner, the rows under it are columns on their sides."""
    first, *others = [column for column in frame.columns if not column.is_empty] or frame.columns
    years = [column for column in others if periods.year_of(column.header.text)]
    if years and first.is_just(corner) and not periods.holds_years(first):
        turn(frame, years, [read_header(cell) for cell in first.cells])


def _few(frame: Frame, headers: list[Header]) -> list[Header]:
    check_cells(len(frame.lines), len(headers))
    if len(headers) > _MOST_FIGURES:
        raise FileTooLarge(f"The file has over {_MOST_FIGURES} kinds of figure. Send fewer.")
    return headers
