"""A result as one Excel workbook: a sheet for each table, then the answer and the columns."""

import datetime
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import xlsxwriter

from api_schemas.tables import ColumnDescription, TableDescription

_MOST_ROWS = 1_048_575  # under a header. This and the next two are Excel's limits.
_LONGEST_TEXT = 32_767
_LONGEST_SHEET_NAME = 31
_LARGEST_WHOLE_NUMBER = 10**15  # Excel keeps 15 digits
_FIRST_DAY = datetime.datetime(1900, 3, 1)  # Excel's calendar is wrong before it
_DATE_FORMATS = {"date": "yyyy-mm-dd", "date-time": "yyyy-mm-dd hh:mm:ss"}
_ROWS_MEASURED = 200


def to_workbook(result: Mapping[str, Any], tables: Iterable[TableDescription]) -> bytes:
    """The tables of a result that was read from JSON."""
    tables, output = list(tables), io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as book:
        # Files are the same each time that they are made.
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        for table in tables:
            rows, names = result[table.name], [each.name for each in table.columns]
            for part, start in enumerate(range(0, len(rows) or 1, _MOST_ROWS), 1):
                cells = [[row[n] for n in names] for row in rows[start : start + _MOST_ROWS]]
                _add_sheet(book, _sheet_name(table.name, part), table.columns, cells)
        about = list(_about(result, {table.name for table in tables}))
        _add_sheet(book, "about this result", _text_columns("item", "value"), about, wrap=True)
        columns = [
            (table.name, each.name, each.unit, each.type, each.description)
            for table in tables
            for each in table.columns
        ]
        heads = _text_columns("table", "column", "unit", "type", "description")
        _add_sheet(book, "columns and units", heads, columns, wrap=True)
    return output.getvalue()


def _sheet_name(table: str, part: int) -> str:
    ending = f" {part}" if part > 1 else ""
    if table.lower() == "history":  # Excel keeps this name for itself
        ending = ending or " table"
    return table[: _LONGEST_SHEET_NAME - len(ending)] + ending


def _text_columns(*names: str) -> list[ColumnDescription]:
    return [
        ColumnDescription(name=name, type="string", nullable=True, unit=None, description=None)
        for name in names
    ]


def _about(result: Mapping[str, Any], tables: set[str]) -> Iterator[tuple[str, object]]:
    """All that is not a table. Text that is too long for one cell goes on in the next row."""
    singles = {name: value for name, value in result.items() if name not in tables}
    singles.pop("carried", None)  # a fit's arrays, which only other models read
    provenance = singles.pop("provenance", {})
    for name, value in [*singles.items(), *provenance.items()]:
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, dict | list):
                each = json.dumps(each, ensure_ascii=False)
            if isinstance(each, str):
                half = _LONGEST_TEXT // 2  # Excel counts some characters twice
                yield from ((name, each[at : at + half]) for at in range(0, len(each), half))
            else:
                yield name, each


def _add_sheet(
    book: Any,
    name: str,
    columns: Sequence[ColumnDescription],
    rows: Sequence[Sequence[object]],
    *,
    wrap: bool = False,
) -> None:
    sheet = book.add_worksheet(name)
    # Formatted as text, a cell stays text when it is edited, but Excel may show a long one as ####.
    wrapped = {"text_wrap": True, "valign": "top"} if wrap else {}
    text, long_text = book.add_format({"num_format": "@", **wrapped}), book.add_format(wrapped)
    dates = {kind: book.add_format({"num_format": code}) for kind, code in _DATE_FORMATS.items()}
    for at, column in enumerate(columns):
        # The unit is shown by the cell's format, so a program reads the same name as in the CSV.
        unit = f" ({column.unit})".replace('"', "″") if column.unit else ""
        head = {"bold": True, "bottom": 1, "num_format": f'@"{unit}"' if unit else "@"}
        sheet.write_string(0, at, column.name, book.add_format(head))
        cells = (row[at] for row in rows[:_ROWS_MEASURED])
        texts = (len(cell) for cell in cells if isinstance(cell, str))
        sheet.set_column(at, at, min(max(len(column.name + unit) + 2, 10, *texts) + 2, 100))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    for number, row in enumerate(rows, 1):
        for at, (column, value) in enumerate(zip(columns, row, strict=True)):
            if isinstance(value, bool):
                sheet.write_boolean(number, at, value)
            elif isinstance(value, float) or _is_short_integer(value):
                sheet.write_number(number, at, value)
            elif column.type in dates and (moment := _as_excels_date(value)):
                sheet.write_datetime(number, at, moment, dates[column.type])
            elif value is not None:
                words = str(value)
                _write_text(sheet, number, at, words, text if len(words) < 256 else long_text)


def _is_short_integer(value: object) -> bool:
    return isinstance(value, int) and abs(value) < _LARGEST_WHOLE_NUMBER


def _as_excels_date(value: object) -> datetime.datetime | None:
    """None for a time with a zone, or a day that is too early, which are written as text."""
    if not isinstance(value, str):
        return None
    moment = datetime.datetime.fromisoformat(value)
    return moment if moment.tzinfo is None and moment >= _FIRST_DAY else None


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Never as a formula, a link or a number."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # xlsxwriter would copy such text into the file as XML. In parts, it is escaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
