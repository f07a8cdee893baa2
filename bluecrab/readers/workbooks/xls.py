"""The workbooks of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from bluecrab.readers.errors import UnreadableFile, quoted, unpacking
from bluecrab.readers.grid import EPOCH_1900, EPOCH_1904, Grid, Row, check_bytes
from bluecrab.readers.workbooks.sheets import cell_text, chosen_sheets, is_percent, percent_text

_PASSWORD = "EncryptedPackage".encode("utf-16-le")


def sheets(data: bytes, wanted: str | None, most_bytes: int) -> Iterator[Grid]:
    """The sheet that is wanted, or each visible one."""
    log = io.StringIO()
    _refuse_loops(xlrd.compdoc.CompDoc(data, logfile=log).SSAT)
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=log, formatting_info=True, on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        if _PASSWORD in data or "encrypted" in str(error):
            raise UnreadableFile("The workbook has a password. Save a copy without one.") from error
        raise
    formats = {key for key, each in book.format_map.items() if is_percent(each.format_str or "")}
    percents = {number for number, style in enumerate(book.xf_list) if style.format_key in formats}
    # The library's public way to a sheet's visibility loads the sheet.
    shown = zip(book.sheet_names(), book._sheet_visibility, strict=True)
    for name in chosen_sheets({name: not hidden for name, hidden in shown}, wanted):
        sheet = book.sheet_by_name(name)
        merges = [(column, top + 1, end) for top, end, column, _ in sheet.merged_cells]
        rows = _rows(sheet, percents, most_bytes)
        epoch = EPOCH_1904 if book.datemode else EPOCH_1900
        yield Grid(f"xls sheet {quoted(name)}", rows, name, merges=merges, epoch=epoch)
        book.unload_sheet(name)


def _refuse_loops(next_sectors: list[int]) -> None:
    """The library would follow a damaged file's circle of small sectors until memory ran out."""
    walk_that_reached: dict[int, int] = {}
    for walk in range(len(next_sectors)):
        sector = walk
        while 0 <= sector < len(next_sectors) and sector not in walk_that_reached:
            walk_that_reached[sector] = walk
            sector = next_sectors[sector]
        if walk_that_reached.get(sector) == walk:
            raise ValueError("The sectors form a loop.")


def _rows(sheet: Any, percent_styles: set[int], most_bytes: int) -> Iterator[Row]:
    def text(row: int, column: int, kind: int, value: Any) -> str:
        if kind == xlrd.XL_CELL_DATE and 0 <= value < 2_000_000:
            moment = xlrd.xldate_as_datetime(value, sheet.book.datemode)
            return cell_text(moment.time() if value < 1 else moment)
        if kind == xlrd.XL_CELL_NUMBER and sheet.cell_xf_index(row, column) in percent_styles:
            return percent_text(value)
        value = bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value
        return "" if kind == xlrd.XL_CELL_ERROR else cell_text(value)

    size = 0
    with unpacking("xls workbook"):
        for row in range(sheet.nrows):
            pairs = enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True))
            cells = [text(row, n, kind, value) for n, (kind, value) in pairs]
            check_bytes(size := size + sum(map(len, cells)), most_bytes)  # one text may fill all
            yield row + 1, cells
