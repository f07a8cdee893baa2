"""Length frequencies kept as a grid, with their dates or their size classes across the top."""

import re

import numpy as np

from bluecrab.readers import dates
from bluecrab.readers.cells import is_number
from bluecrab.readers.frame import Column, Frame, texts
from bluecrab.readers.grid import check_cells
from bluecrab.readers.headers import read_header
from bluecrab.readers.times import holds_dates

_SIZE = r"\w*length|\w*width|size|class|bin|mid\w*|c[wl]|t?l"
_MONTH_OF_A_YEAR = re.compile(r"([a-z]{3,9})\.?[ _-]?(\d{4})|(\d{4})[-/_](\d\d)", re.IGNORECASE)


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
    if name == "date" and any(_MONTH_OF_A_YEAR.fullmatch(c.header.text) for c in stacked):
        frame.warn("Each sample that gives only its month was dated the 15th.")


def _date(header: str, *, is_by_size: bool) -> str:
    """The date that heads a column, or empty text. R puts an X before one."""
    if is_by_size and (month := _MONTH_OF_A_YEAR.fullmatch(header)):
        number = dates.month_number(month[1] or month[4])
        return f"{month[2] or month[3]}-{number:02}-15" if 1 <= number <= 12 else ""
    text = re.sub(r"^X(?=\d)", "", header) if is_by_size else header
    return text if dates.looks_like_date(text) else ""
