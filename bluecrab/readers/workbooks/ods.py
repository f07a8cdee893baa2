"""OpenDocument workbooks, as LibreOffice saves them."""

import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from xml.etree.ElementTree import Element

from pydantic import TypeAdapter

from bluecrab.readers import grid
from bluecrab.readers.errors import FileTooLarge, UnreadableFile, quoted
from bluecrab.readers.workbooks import sheets as shared
from bluecrab.readers.workbooks.sheets import Place

_BYTES_A_CELL = 8  # a repeated cell takes no room in the file, so it is counted here
_GAPS = ("text:s", "text:tab", "text:line-break")
_ERROR = re.compile(r"#(?:N/A|NAME\?|[A-Z/0]+!)|Err:\d+")
_DURATION = TypeAdapter(timedelta)


def sheets(xml: bytes, wanted: str | None, most_bytes: int) -> Iterator[grid.Grid]:
    """The sheet that is wanted, or each visible one. Empty cells are only counted."""
    if b"<" not in xml[:4]:
        raise UnreadableFile("The workbook has a password, or is damaged. Save a plain copy.")
    found, is_visible, hidden, epoch, size = {}, {}, set(), grid.EPOCH_1900, 0
    rows, merges, unsaved, line = list[grid.Row](), list[grid.Merge](), list[Place](), 1
    for each in shared.elements(xml, "style", "null-date", "table-row", "table"):
        if each.tag == "table:table-row":
            repeats = _count(each, "table:number-rows-repeated")
            if cells := _cells(each, line, merges, unsaved):
                grid.check_cells(line + repeats - 1, 1)
                size += repeats * (sum(map(len, cells)) + _BYTES_A_CELL * len(cells))
                grid.check_bytes(size, most_bytes)
                rows += [(number, cells) for number in range(line, line + repeats)]
            line += repeats
        elif each.tag == "table:table":
            name, copies = each.get("table:name", ""), ((n, list(cells)) for n, cells in rows)
            is_visible[name] = each.get("table:style-name") not in hidden
            form, notes = f"ods sheet {quoted(name)}", shared.unsaved_formulas(unsaved)
            found[name] = grid.Grid(form, copies, name, "", 0, merges, epoch, notes)
            rows, merges, unsaved, line = [], [], [], 1
        elif day := each.get("table:date-value"):
            epoch = (date(1970, 1, 1) - date.fromisoformat(day[:10])).days
        elif any(part.get("table:display") == "false" for part in each):
            hidden.add(each.get("style:name"))
    return map(found.__getitem__, shared.chosen_sheets(is_visible, wanted))


def _cells(row: Element, line: int, merges: list[grid.Merge], unsaved: list[Place]) -> list[str]:
    cells, column = list[str](), 0
    for cell in row:
        repeats = _count(cell, "table:number-columns-repeated")
        if text := _text(cell):
            if column + repeats > grid.MOST_COLUMNS:
                raise FileTooLarge(f"Line {line} has more than {grid.MOST_COLUMNS:,} columns.")
            cells += [""] * (column - len(cells)) + [text] * repeats
            if (lines := _count(cell, "table:number-rows-spanned")) > 1:
                merges.append((column, line, min(line + lines - 1, grid.MOST_ROWS)))
        elif cell.get("table:formula") and not (len(cell) or "office:string-value" in cell.attrib):
            unsaved.append((line, min(column, grid.MOST_COLUMNS)))
        column += repeats
    return cells


def _count(element: Element, name: str) -> int:
    return 1 if (count := element.get(name)) is None else max(int(count), 1)


def _text(cell: Element) -> str:
    kind, value = cell.get("office:value-type"), cell.get("office:value")
    words = "\n".join([_words(part) for part in cell if part.tag == "text:p"]) if len(cell) else ""
    if _ERROR.fullmatch(words) or cell.get("calcext:value-type") == "error":  # its value may be 0
        return "#N/A"
    if value and kind in ("float", "currency", "percentage"):
        return (shared.percent_text if kind == "percentage" else shared.number_text)(float(value))
    if kind == "date" and (day := cell.get("office:date-value")):
        return shared.cell_text(datetime.fromisoformat(day).replace(tzinfo=None))
    if kind == "time" and (duration := cell.get("office:time-value")):
        return shared.cell_text(_DURATION.validate_python(duration))
    truth = cell.get("office:boolean-value", "").upper()
    return shared.cell_text(truth or words or cell.get("office:string-value", ""))


def _words(part: Element) -> str:
    inner = "".join([_words(each) + (each.tail or "") for each in part]) if len(part) else ""
    return " " if part.tag in _GAPS else (part.text or "") + inner
