"""Files that are packed: gzip, zip and xlsx."""

import gzip
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Any

from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.errors import listed, quoted
from bluecrab.readers.text import Grid, Row, text_grid, tidy

_MOST_SHEET_ROWS = 2**20  # Excel's own limit
_BYTES_A_CELL = 8


def grids(data: bytes, sheet: str | None, max_unpacked_bytes: int) -> dict[str, Grid]:
    """The sheets that may hold the table, by name. A text file is one sheet."""
    if data.startswith(b"\x1f\x8b"):
        with _unpacking("gzip file"), gzip.open(io.BytesIO(data)) as file:
            data = file.read(max_unpacked_bytes + 1)
        _check_size(len(data), max_unpacked_bytes)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnreadableFile(
            "The file is an old xls workbook, or has a password. Save it as plain xlsx or CSV."
        )
    if data.startswith(b"PK\3\4"):
        with _unpacking("workbook or zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile reads no further than the size that a member declares.
            _check_size(sum(part.file_size for part in archive.infolist()), max_unpacked_bytes)
            if "[Content_Types].xml" in archive.namelist():
                return _sheets(data, sheet, max_unpacked_bytes)
            names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
            if len(names) != 1:
                raise UnreadableFile(
                    f"The file is a zip of {listed(names)}. Send one table, as CSV or xlsx."
                )
            with archive.open(names[0]) as member:
                data = member.read(max_unpacked_bytes)
    return {"": text_grid(data)}


def _check_size(size: int, most: int) -> None:
    if size > most:
        raise FileTooLarge(f"The file unpacks to more than the limit of {most:,} bytes.")


@contextmanager
def _unpacking(what: str) -> Iterator[None]:
    """The libraries raise errors of every type on a damaged file."""
    try:
        yield
    except UnreadableFile:
        raise
    except Exception as error:
        raise UnreadableFile(f"The {what} is damaged or cut short. Save it again.") from error


def _sheets(data: bytes, wanted: str | None, most_bytes: int) -> dict[str, Grid]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it skips
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if wanted:
        name = wanted.strip().casefold()
        sheets = [sheet for sheet in book.worksheets if sheet.title.strip().casefold() == name]
        if not sheets and name.isdecimal() and int(name):
            sheets = book.worksheets[int(name) - 1 : int(name)]
        if not sheets:
            raise UnreadableFile(
                f"sheet is {quoted(wanted)}. It must be one of {listed(book.sheetnames)}."
            )
    return {
        sheet.title: Grid(f"xlsx sheet {quoted(sheet.title)}", _rows(sheet, most_bytes))
        for sheet in sheets
    }


def _rows(sheet: Any, most_bytes: int) -> Iterator[Row]:
    """A small sheet can repeat a long shared text, or put one cell very far out."""
    size = 0
    with _unpacking("workbook"):
        sheet.reset_dimensions()  # some programs write them wrongly
        for line, row in enumerate(sheet.iter_rows(), 1):
            cells = ["" if cell.value is None else _text(cell) for cell in row]
            size += sum(map(len, cells)) + _BYTES_A_CELL * len(cells)
            _check_size(size, most_bytes)
            if line > _MOST_SHEET_ROWS:
                raise FileTooLarge(f"The sheet {quoted(sheet.title)} has too many rows.")
            yield line, cells


@lru_cache
def _is_percent(number_format: str) -> bool:
    """A sign that is quoted, escaped or only makes room does not multiply by 100."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)


def _text(cell: Any) -> str:
    """As a CSV file would have it, in a spelling that can be read only one way."""
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        is_percent = _is_percent(cell.number_format)
        text = f"{value * 100 if is_percent else value:.15g}"
        # A fourth decimal keeps 1.234 from being taken for 1,234.
        return text + "0" * (text[-4:-3] == ".") + "%" * is_percent
    if isinstance(value, datetime):
        rounded = value + timedelta(seconds=0.5)
        return rounded.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return tidy(str(value))
