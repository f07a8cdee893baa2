"""Length frequencies as they are kept: in size classes, and with their dates across the top."""

import re

import numpy as np

from bluecrab.readers import dates
from bluecrab.readers.cells import is_number
from bluecrab.readers.errors import quoted
from bluecrab.readers.frame import Column, Frame, distinct, texts
from bluecrab.readers.grid import check_cells
from bluecrab.readers.headers import read_header
from bluecrab.readers.times import holds_dates

_SIZE = r"\w*lengths?|\w*widths?|sizes?|class|bin|mid\w*|c[wl]|t?l"
_CLASS = re.compile(r"(\d{1,4}(?:\.\d{1,4})?) ?(?:[-–]|to) ?(\d{1,4}(?:\.\d{1,4})?)", re.ASCII)
_MONTH_OF_A_YEAR = re.compile(
    r"([a-z]{3,9})\.?[ _-]?(\d{4}|(?<=-)\d\d)|(\d{4})[-/_](\d\d)", re.IGNORECASE
)


def stack_columns(frame: Frame) -> None:
    """Give such a grid a row for each of its cells, with the cell's value as `count`."""
    first = next((column for column in frame.columns if column.sample()), frame.columns[0])
    is_by_size = first.header.has(_SIZE) or not first.header.words
    name, labels = "date", {c: _date(c.header.text, is_by_size=is_by_size) for c in frame.columns}
    if sum(map(bool, labels.values())) < 2:
        labels = {c: c.header.text * is_number(c.header.text) for c in frame.columns}
        is_years = all(re.fullmatch(r"(?:19|20)\d\d|", label) for label in labels.values())
        name = "year" if is_years else "width" if holds_dates(first) else "class"
    stacked = [column for column in frame.columns if labels[column]]
    if len(stacked) < 2:
        return
    kept = [c for c in frame.columns if not labels[c] and not c.header.has("totals?|sum")]
    check_cells(len(frame.lines) * len(stacked), len(kept) + 2)
    if not first.header.words and not labels[first]:
        first.header = read_header(
            "width" if name == "date" else "date" if name == "width" else "label"
        )
    counts = np.concatenate([column.cells for column in stacked])
    filled = counts != ""
    rows = np.tile(np.arange(len(frame.lines)), len(stacked))[filled]
    across = np.repeat(texts([labels[column] for column in stacked]), len(frame.lines))
    frame.columns = [
        *(Column(column.header, column.cells[rows]) for column in kept),
        Column(read_header(name), across[filled]),
        Column(read_header("count"), counts[filled]),
    ]
    frame.lines = frame.lines[rows]
    frame.warn(
        f"{frame.heading} has a {name} over each of {len(stacked):,} columns. The figures under "
        f"them were read as counts, in the columns {name} and count."
    )
    if name == "date" and (
        by_month := [c for c in stacked if _MONTH_OF_A_YEAR.fullmatch(c.header.text)]
    ):
        example = f"{quoted(by_month[0].header.text)} is {labels[by_month[0]]}"
        frame.warn(f"Each sample that gives only its month was dated the 15th: {example}.")


def take_midpoints(frame: Frame, column: Column) -> None:
    """Put the middle of each size class, such as 20-24, in its place."""
    sample = column.sample()
    if sum(bool(_CLASS.fullmatch(cell)) for cell in sample) <= len(sample) / 2:
        return
    written, places = distinct(column.cells)
    ends = [_CLASS.fullmatch(cell) for cell in written]
    middles = [
        f"{(float(end[1]) + float(end[2])) / 2:.4f}" if end else cell
        for cell, end in zip(written, ends, strict=True)
    ]
    row = int(np.array(list(map(bool, ends)))[places].argmax())
    frame.warn(
        f"{frame.where(column, row)} is a size class. Each was read as its middle, here "
        f"{float(middles[places[row]]):g}."
    )
    column.cells = texts(middles)[places]


def _date(header: str, *, is_by_size: bool) -> str:
    """The date that heads a column, or empty text. R puts an X before one."""
    if is_by_size and (month := _MONTH_OF_A_YEAR.fullmatch(header)):
        number = dates.month_number(month[1] or month[4])
        year = dates.full_year(int(month[2] or month[3]))
        return f"{year}-{number:02}-15" if 1 <= number <= 12 else ""
    if is_by_size and re.fullmatch(r"[2-5]\d{4}", header):  # a spreadsheet's serial number
        return header
    text = re.sub(r"^X(?=\d)", "", header) if is_by_size else header
    return text if dates.looks_like_date(text) else ""
