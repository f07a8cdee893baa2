"""Makes files to read. Every figure in these tests is made up."""

import io
import zipfile

import openpyxl
import pytest
import xlwt

from api_schemas.datasets import ReadOptions
from bluecrab.errors import UnreadableFile
from bluecrab.readers import read


def reading(file, kind, **options):
    return read(file.encode() if isinstance(file, str) else file, kind, ReadOptions(**options))


def rows(file, kind, **options):
    return [tuple(row.values()) for row in reading(file, kind, **options).dataset.rows()]


def warnings(file, kind, **options):
    return " ".join(reading(file, kind, **options).warnings)


def refusal(file, kind, **options):
    with pytest.raises(UnreadableFile) as caught:
        reading(file, kind, **options)
    return str(caught.value)


def workbook(*, merge=(), epoch=None, **sheets):
    """A cell given as (value, number format) is formatted."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for r, line in enumerate(lines, 1):
            for c, given in enumerate(line, 1):
                value, style = given if isinstance(given, tuple) else (given, None)
                cell = sheet.cell(r, c, value)
                cell.number_format = style or cell.number_format
        for cells in merge:
            sheet.merge_cells(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def old_workbook(lines, *, merge=None, is_1904=False):
    """As xls. `merge` is the first and last row of a merged cell in the first column, from 0."""
    book, file = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = is_1904
    sheet = book.add_sheet("Data")
    for r, line in enumerate(lines):
        for c, given in enumerate(line):
            value, style = given if isinstance(given, tuple) else (given, "General")
            if value is not None:
                sheet.write(r, c, value, xlwt.easyxf(num_format_str=style))
    if merge:
        sheet.merge(*merge, 0, 0)
    book.save(file)
    return file.getvalue()


def open_workbook(*lines, settings=""):
    """As ods. Each line is the XML of a row's cells."""
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    table = f'{settings}<table:table table:name="Data">{body}</table:table>'
    return zipped(**{"content.xml": f"<office:document-content>{table}</office:document-content>"})


def open_cell(value, more=""):
    """The XML of one cell of an ods workbook."""
    if isinstance(value, str):
        return f"<table:table-cell {more}><text:p>{value}</text:p></table:table-cell>"
    return f'<table:table-cell office:value-type="float" office:value="{value}" {more}/>'


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return file.getvalue()


def members_of(file):
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(file, old, new, part="xl/worksheets/sheet1.xml"):
    """A workbook with some of its XML replaced."""
    members = members_of(file)
    assert old in members[part]
    return zipped(**members | {part: members[part].replace(old, new)})
