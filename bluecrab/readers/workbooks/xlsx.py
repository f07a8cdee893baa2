"""Excel workbooks. python-calamine reads the values, and `xlsx_parts` what it leaves out."""

import io
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import compress, count, islice
from operator import itemgetter
from typing import Any
from zipfile import ZipFile

from pydantic_core import to_json

from bluecrab.readers.errors import quoted, unpacking
from bluecrab.readers.grid import Grid, Row
from bluecrab.readers.workbooks import xlsx_parts
from bluecrab.readers.workbooks.sheets import (
    cell_text,
    chosen_sheets,
    number_text,
    number_texts,
    percent_text,
    unsaved_formulas,
)

_BATCH_ROWS = 128  # so few that the garbage collector seldom runs


def sheets(
    data: bytes, archive: ZipFile, wanted: str | None, most_bytes: int
) -> Iterator[tuple[str, Grid]]:
    """The sheet that is wanted, or each visible one."""
    from python_calamine import CalamineWorkbook

    book = xlsx_parts.Book.of(archive)
    values = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for name in chosen_sheets(book.is_visible, wanted):
        notes = book.look_over(name, most_bytes)
        sheet = values.get_sheet_by_name(name)
        merges = [
            (column, top + 1, bottom + 1)
            for (top, column), (bottom, _) in sheet.merged_cell_ranges or []
        ]
        grid = Grid(
            f"xlsx sheet {quoted(name)}",
            _rows(sheet, notes),
            merges=merges,
            epoch=book.epoch,
            warnings=unsaved_formulas(notes.unsaved),
        )
        yield name, grid


def _rows(sheet: Any, notes: xlsx_parts.SheetNotes) -> Iterator[Row]:
    if sheet.start is None:
        return
    left = sheet.start[1]
    unsaved, percents = xlsx_parts.by_line(notes.unsaved), xlsx_parts.by_line(notes.percents)
    # The rows start at the top of the sheet, but the columns at the first that is used.
    every_row, line_numbers = sheet.iter_rows(), count(1)
    with unpacking("workbook"):
        while rows := list(islice(every_row, _BATCH_ROWS)):
            lines = list(islice(line_numbers, len(rows)))
            if "" in map(itemgetter(0), rows):
                is_filled = [row.count("") < len(row) for row in rows]
                lines, rows = list(compress(lines, is_filled)), list(compress(rows, is_filled))
            columns = [[""] * len(rows)] * left + list(map(_texts, zip(*rows, strict=True)))
            texts = list(map(list, zip(*columns, strict=True)))
            for line, row, cells in (
                zip(lines, rows, texts, strict=True) if percents or unsaved else ()
            ):
                for column in percents.get(line, ()):
                    if left <= column < len(cells) and type(row[column - left]) in (int, float):
                        cells[column] = percent_text(row[column - left])
                for column in unsaved.get(line, ()):
                    cells[column : column + 1] = [""]
            yield from zip(lines, texts, strict=True)


def _texts(column: tuple[Any, ...]) -> Sequence[str]:
    """`cell_text` of each value. A column is usually of one type, which allows a quicker way."""
    types = set(map(type, column))
    if types == {str} and (joined := "".join(column)).isascii() and "\0" not in joined:
        return column
    if types == {float}:
        return number_texts(column)
    if types <= {date, datetime}:
        joined = to_json(column).decode()[2:-2]  # much quicker than isoformat
        if "." not in joined:  # or else they are to be rounded to the second
            return joined.replace("T00:00:00", "").replace("T", " ").split('","')
    return [number_text(value) if type(value) is float else cell_text(value) for value in column]
