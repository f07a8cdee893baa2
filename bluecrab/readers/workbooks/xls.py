"""The workbooks of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from typing import Any

from bluecrab.errors import UnreadableFile
from bluecrab.readers.errors import quoted, unpacking
from bluecrab.readers.grid import EPOCH_1900, EPOCH_1904, Grid, Row, check_bytes
from bluecrab.readers.workbooks.sheets import cell_text, chosen_sheets, is_percent, percent_text

_PASSWORD = "EncryptedPackage".encode("utf-16-le")


def sheets(data: bytes, wanted: str | None, most_bytes: int) -> Iterator[tuple[str, Grid]]:
    """The sheet that is wanted, or each visible one."""
    import xlrd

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
    percent_styles = {
        number
        for number, style in enumerate(book.xf_list)
        if is_percent(getattr(book.format_map.get(style.format_key), "format_str", None) or "")
    }
    # The library's public way to a sheet's visibility loads the sheet.
    shown = zip(book.sheet_names(), book._sheet_visibility, strict=True)
    for name in chosen_sheets({name: not hidden for name, hidden in shown}, wanted):
        sheet = book.sheet_by_name(name)
        grid = Grid(
            f"xls sheet {quoted(name)}",
            _rows(sheet, percent_styles, most_bytes),
            merges=[(column, top + 1, end) for top, end, column, _ in sheet.merged_cells],
            epoch=EPOCH_1904 if book.datemode else EPOCH_1900,
        )
        yield name, grid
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
    import xlrd

    def text(row: int, column: int, kind: int, value: Any) -> str:
        if kind == xlrd.XL_CELL_DATE and 0 <= value < 2_000_000:
            moment = xlrd.xldate_as_datetime(value, sheet.book.datemode)
            return cell_text(moment.time() if value < 1 else moment)
        if kind == xlrd.XL_CELL_NUMBER and sheet.cell_xf_index(row, column) in percent_styles:
            return percent_text(value)
        if kind == xlrd.XL_CELL_ERROR:
            return ""
        return cell_text(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value)

    size = 0
    with unpacking("xls workbook"):
        for row in range(sheet.nrows):
            pairs = enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True))
            cells = [
                value if value == "" else text(row, n, kind, value) for n, (kind, value) in pairs
            ]
            size += sum(map(len, cells))
            check_bytes(size, most_bytes)  # one long text may fill every cell
            yield row + 1, cells
