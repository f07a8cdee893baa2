"""Excel workbooks. python-calamine reads the values, and `xlsx_parts` what it leaves out."""

import io
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from bluecrab.readers.errors import quoted, unpacking
from bluecrab.readers.grid import Grid, Row
from bluecrab.readers.workbooks import xlsx_parts
from bluecrab.readers.workbooks.sheets import (
    cell_text,
    chosen_sheets,
    number_text,
    percent_text,
    unsaved_formulas,
)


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
    top, left = sheet.start
    unsaved, margin = xlsx_parts.by_line(notes.unsaved), [""] * left
    percents = xlsx_parts.by_line(notes.percents)
    with unpacking("workbook"):
        # The rows start at the top of the sheet, but the columns at the first that is used.
        for line, row in enumerate(sheet.iter_rows(), 1):
            if line <= top or row.count("") == len(row):
                continue
            cells = margin + [
                number_text(value) if type(value) is float else cell_text(value) for value in row
            ]
            for column in percents.get(line, ()):
                if left <= column < len(cells) and type(row[column - left]) in (int, float):
                    cells[column] = percent_text(row[column - left])
            for column in unsaved.get(line, ()):
                cells[column : column + 1] = [""]
            yield line, cells
