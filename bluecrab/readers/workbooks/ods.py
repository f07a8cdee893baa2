"""OpenDocument workbooks, as LibreOffice saves them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from xml.parsers import expat
from zipfile import ZipFile

from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.errors import quoted
from bluecrab.readers.grid import (
    EPOCH_1900,
    MOST_COLUMNS,
    Grid,
    Merge,
    Row,
    check_bytes,
    check_cells,
)
from bluecrab.readers.workbooks.sheets import (
    MOST_SHEET_ROWS,
    Place,
    cell_text,
    chosen_sheets,
    number_text,
    percent_text,
    unsaved_formulas,
)

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_BYTES_A_CELL = 8  # a repeated cell takes no room in the file, so it is counted here

Attributes = dict[str, str]


def sheets(archive: ZipFile, wanted: str | None, most_bytes: int) -> Iterator[tuple[str, Grid]]:
    """The sheet that is wanted, or each visible one."""
    content, parser = _Content(most_bytes), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.add_text
    xml = archive.read("content.xml")
    if b"<" not in xml[:4]:
        raise UnreadableFile("The workbook has a password, or is damaged. Save a plain copy.")
    parser.Parse(xml, True)
    for name in chosen_sheets({name: s.is_visible for name, s in content.sheets.items()}, wanted):
        sheet = content.sheets[name]
        grid = Grid(
            f"ods sheet {quoted(name)}",
            sheet.each_row(),
            merges=sheet.merges,
            epoch=content.epoch,
            warnings=unsaved_formulas(sheet.unsaved),
        )
        yield name, grid


@dataclass
class _Sheet:
    is_visible: bool = True
    rows: list[tuple[int, int, list[str]]] = field(default_factory=list)  # line, repeats, cells
    merges: list[Merge] = field(default_factory=list)
    unsaved: list[Place] = field(default_factory=list)

    def each_row(self) -> Iterator[Row]:
        for first, repeats, cells in self.rows:
            for line in range(first, first + repeats):
                yield line, list(cells)


class _Content:
    """Gathers the sheets as the parser meets their elements. Empty cells are only counted."""

    def __init__(self, most_bytes: int) -> None:
        self.sheets: dict[str, _Sheet] = {}
        self.epoch = EPOCH_1900
        self._most_bytes, self._size = most_bytes, 0
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._sheet = _Sheet()
        self._line, self._repeats, self._column = 1, 1, 0
        self._cells: list[str] = []
        self._cell: Attributes = {}
        self._words: list[str] = []
        self._paragraphs = self._asides = 0  # how many are open; a comment is an aside

    def start(self, name: str, attributes: Attributes) -> None:
        if name in _CELLS:
            self._cell, self._words = attributes, []
        elif name == "text:p":
            self._paragraphs += 1
            self.add_text("\n" if self._words else "")
        elif name in ("text:s", "text:tab", "text:line-break"):
            self.add_text(" ")
        elif name == "table:table-row":
            self._repeats = _count(attributes, "table:number-rows-repeated")
            self._cells, self._column = [], 0
        elif name in ("office:annotation", "draw:frame"):
            self._asides += 1
        else:
            self._start_setting(name, attributes)

    def end(self, name: str) -> None:
        if name in _CELLS:
            self._end_cell()
        elif name == "text:p":
            self._paragraphs -= 1
        elif name == "table:table-row":
            self._end_row()
        elif name in ("office:annotation", "draw:frame"):
            self._asides -= 1

    def add_text(self, text: str) -> None:
        if text and self._paragraphs and not self._asides:
            self._words.append(text)

    def _start_setting(self, name: str, attributes: Attributes) -> None:
        if name == "table:table":
            is_visible = attributes.get("table:style-name") not in self._hidden_styles
            self._sheet = self.sheets[attributes.get("table:name", "")] = _Sheet(is_visible)
            self._line = 1
        elif name == "style:style":
            self._style = attributes.get("style:name", "")
        elif name == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)
        elif name == "table:null-date" and (day := attributes.get("table:date-value")):
            self.epoch = (date(1970, 1, 1) - date.fromisoformat(day[:10])).days

    def _end_cell(self) -> None:
        cell, repeats = self._cell, _count(self._cell, "table:number-columns-repeated")
        if text := _text(cell, "".join(self._words)):
            if self._column + repeats > MOST_COLUMNS:
                raise FileTooLarge(f"Line {self._line} has more than {MOST_COLUMNS:,} columns.")
            self._cells += [""] * (self._column - len(self._cells)) + [text] * repeats
            if (lines := _count(cell, "table:number-rows-spanned")) > 1:
                last = min(self._line + lines - 1, MOST_SHEET_ROWS)
                self._sheet.merges.append((self._column, self._line, last))
        elif "table:formula" in cell and not self._words and "office:string-value" not in cell:
            self._sheet.unsaved.append((self._line, min(self._column, MOST_COLUMNS)))
        self._column += repeats

    def _end_row(self) -> None:
        if cells := self._cells:
            check_cells(self._line + self._repeats - 1, 1)
            self._size += self._repeats * (sum(map(len, cells)) + _BYTES_A_CELL * len(cells))
            check_bytes(self._size, self._most_bytes)
            self._sheet.rows.append((self._line, self._repeats, cells))
        self._line += self._repeats


def _count(attributes: Attributes, name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


def _text(cell: Attributes, words: str) -> str:
    kind, value = cell.get("office:value-type"), cell.get("office:value")
    if cell.get("calcext:value-type") == "error":
        return "#N/A"
    if value and kind in ("float", "currency", "percentage"):
        return (percent_text if kind == "percentage" else number_text)(float(value))
    if kind == "date" and (day := cell.get("office:date-value")):
        return cell_text(datetime.fromisoformat(day).replace(tzinfo=None))
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get("office:time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
        return cell_text(timedelta(days, seconds, minutes=minutes, hours=hours))
    if kind == "boolean":
        return cell.get("office:boolean-value", "").upper()
    return cell_text(words or cell.get("office:string-value", ""))
