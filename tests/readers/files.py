"""Makes files to read. Every figure in these tests is made up."""

import io

import openpyxl
import pytest

from api_schemas.datasets import ReadOptions
from bluecrab.errors import UnreadableFile
from bluecrab.readers import read


def reading(file, kind, **options):
    return read(file.encode() if isinstance(file, str) else file, kind, ReadOptions(**options))


def rows(file, kind, **options):
    return [tuple(row.values()) for row in reading(file, kind, **options).dataset.rows()]


def refusal(file, kind, **options):
    with pytest.raises(UnreadableFile) as caught:
        reading(file, kind, **options)
    return str(caught.value)


def workbook(**sheets):
    """A cell given as (value, number format) is formatted."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for r, line in enumerate(lines, 1):
            for c, given in enumerate(line, 1):
                value, style = given if isinstance(given, tuple) else (given, None)
                cell = sheet.cell(r, c, value)
                cell.number_format = style or cell.number_format
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
