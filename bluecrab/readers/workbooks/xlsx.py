"""Excel workbooks. python-calamine reads the values.

It does not tell a sheet's epoch, its percentages or its formulas with no saved value, and it ends
the whole process if a sheet's rectangle will not fit in memory. So each sheet is looked over first.
"""

import io
import posixpath
import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import islice
from typing import Any
from zipfile import ZipFile

from pydantic_core import to_json
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from bluecrab.readers import grid
from bluecrab.readers.errors import FileTooLarge, UnreadableFile, quoted, unpacking
from bluecrab.readers.grid import Grid
from bluecrab.readers.workbooks import sheets as shared
from bluecrab.readers.workbooks.sheets import Place, elements

_BATCH_ROWS = 128  # so few that the garbage collector seldom runs
_MOST_STYLES = 1_000_000  # Excel itself allows 65,490
_MOST_INDEX_BYTES, _MOST_STYLE_BYTES = 5_000_000, 50_000_000
_MOST_IDLE_ELEMENTS = 200_000
_COPY_THE_VALUES = "Copy the table's values into a new workbook, or save it as CSV."


def sheets(data: bytes, archive: ZipFile, wanted: str | None, most_bytes: int) -> Iterator[Grid]:
    """The sheet that is wanted, or each visible one."""
    if not (index := _part(archive, "workbook.xml", _MOST_INDEX_BYTES)):
        raise UnreadableFile("The file is packed like xlsx, but is not. Save it as xlsx or CSV.")
    links = elements(_part(archive, "_rels/workbook.xml.rels", _MOST_INDEX_BYTES), "Relationship")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    listed = [{k.rpartition(":")[2]: v for k, v in e.items()} for e in elements(index, "sheet")]
    found = {each["name"]: each for each in listed if "chartsheets/" not in targets[each["id"]]}
    settings = {name for name, _ in re.findall(rb"(\w+)=.(1|true)\b", index)}
    epoch = grid.EPOCH_1904 if b"date1904" in settings else grid.EPOCH_1900
    styles = _percent_styles(_part(archive, "styles.xml", _MOST_STYLE_BYTES))
    lengths = list(map(len, re.split(rb"[/:]si>", _part(archive, "sharedStrings.xml"))))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    is_visible = {name: each.get("state", "visible") == "visible" for name, each in found.items()}
    for name in shared.chosen_sheets(is_visible, wanted):
        xml, is_stale = _part(archive, targets[found[name]["id"]]), b"fullCalcOnLoad" in settings
        percents, unsaved, full = list[Place](), list[Place](), xml.count(b"</c>")
        if xml.count(b"mergeCell ") > _MOST_IDLE_ELEMENTS + full:
            raise FileTooLarge(f"The sheet {quoted(name)} has more merged ranges than values.")
        if max(lengths) * full > most_bytes or not _is_plain(xml, full, is_stale):
            percents, unsaved = _look_over(xml, styles, lengths, most_bytes, is_stale)
        elif styles:
            cells = re.findall(rb'<c r="(\w+)"[^>]*? s="(?:%b)"' % "|".join(styles).encode(), xml)
            percents = [(row + 1, n) for row, n in map(xl_cell_to_rowcol, map(bytes.decode, cells))]
        del xml
        sheet, notes = book.get_sheet_by_name(name), shared.unsaved_formulas(unsaved)
        merged = sheet.merged_cell_ranges or []
        merges = [(left, top + 1, bottom + 1) for (top, left), (bottom, _) in merged]
        rows = _rows(sheet, set(percents), set(unsaved))
        yield Grid(f"xlsx sheet {quoted(name)}", rows, name, "", 0, merges, epoch, notes)


def _rows(sheet: Any, percents: set[Place], unsaved: set[Place]) -> Iterator[grid.Row]:
    # The rows start at the top of the sheet, but the columns at the first that is used.
    left, rows = (sheet.start or (0, 0))[1], enumerate(sheet.iter_rows() if sheet.start else (), 1)
    with unpacking("workbook"):
        while batch := list(islice(rows, _BATCH_ROWS)):
            batch = [(line, row) for line, row in batch if row[0] != "" or row.count("") < len(row)]
            for line, row in batch if percents or unsaved else ():
                for n, value in enumerate(row):
                    if (line, left + n) in unsaved:
                        row[n] = ""
                    elif (line, left + n) in percents and type(value) in (int, float):
                        row[n] = shared.percent_text(value)
            columns = map(_texts, zip(*(row for _, row in batch), strict=True))
            cells = map(list, zip(*[[""] * len(batch)] * left, *columns, strict=True))
            yield from zip((line for line, _ in batch), cells, strict=True)


def _texts(column: tuple[Any, ...]) -> Sequence[str]:
    """`cell_text` of each value. A column is usually of one type, which allows a quicker way."""
    types = set(map(type, column))
    if types == {str} and (joined := "".join(column)).isascii() and "\0" not in joined:
        return column
    if types == {float}:
        return re.sub(r",(?<=\.\d{3},)", "0,", "%.15g," * len(column) % column).split(",")[:-1]
    if types <= {date, datetime} and "." not in (joined := to_json(column).decode()[2:-2]):
        return joined.replace("T00:00:00", "").replace("T", " ").split('","')
    return list(map(shared.cell_text, column))


def _part(archive: ZipFile, path: str, most_bytes: float = float("inf")) -> bytes:
    """Empty if there is no such part. The library minds neither case nor the kind of slash."""
    path = posixpath.join("/xl", path)[1:].replace("xl/xl/", "xl/").lower()
    found = [p for p in archive.infolist() if p.filename.lower().replace("\\", "/") == path]
    if found[1:]:
        raise ValueError(f"The workbook has two parts called {path}.")
    if found and found[0].file_size > most_bytes:
        raise FileTooLarge(f"Its {path} is over {most_bytes:,} bytes. {_COPY_THE_VALUES}")
    return archive.read(found[0]) if found else b""


def _percent_styles(xml: bytes) -> set[str]:
    """The numbers of the cell styles that show a fraction as a percentage."""
    if xml.count(b"xf ") + xml.count(b"xf/") + xml.count(b"<xf>") > _MOST_STYLES:
        raise FileTooLarge(f"The workbook has over {_MOST_STYLES:,} styles. {_COPY_THE_VALUES}")
    formats, styles = {"9": "0%", "10": "0.00%"}, list[str]()
    for each in elements(xml, "numFmt", "cellXfs") if re.search(rb"%|Id=.(9|10)\b", xml) else ():
        formats.setdefault(each.get("numFmtId", "none"), each.get("formatCode", ""))
        styles += [formats.get(style.get("numFmtId", "0"), "") for style in each]
    return {str(number) for number, style in enumerate(styles) if shared.is_percent(style)}


def _is_plain(xml: bytes, full: int, is_stale: bool) -> bool:
    """Whether a search shows that there is nothing to look over, as it does for most sheets.

    Every cell must be written as Excel writes it, and be near the size that the sheet declares.
    """
    declared = re.search(rb'<dimension ref="\w+:([A-Z]?)([A-Z])(\d{1,6})"', xml[:5000])
    if not declared or b"<sheetData" not in xml or re.search(rb":c[\s/>]", xml):
        return False
    first, last, line = declared.groups()
    letters = b"[A-%b]?[A-Z]" % first if first else b"[A-%b]" % last
    width = xl_cell_to_rowcol(f"{(first + b'Z' if first else last).decode()}1")[1] + 1
    if width * 10 ** len(line) > min(grid.MOST_CELLS, grid.MOST_EMPTY_CELLS + 20 * full):
        return False
    usual = rb' r="%b\d{1,%d}"(?: [a-qs-z]\w*+="\w*+")*+ ?/?>' % (letters, len(line))
    unsaved = rb"<f\b[^>]*+>(?:[^<]*+</f>)?+(?!<v>[^<%b])" % (b"0" * is_stale)
    return not re.search(rb"<c(?!%b)[\s/>]" % usual, xml) and not re.search(unsaved, xml)


def _look_over(
    xml: bytes, styles: set[str], lengths: list[int], most_bytes: int, is_stale: bool
) -> tuple[list[Place], list[Place]]:
    """The percentages, and the formulas with no value. Refuses what would take too much memory."""
    if xml.count(b"<") > _MOST_IDLE_ELEMENTS + 20 * (xml.count(b"v>") + xml.count(b"is>")) // 2:
        raise FileTooLarge(f"The sheet has too many empty cells. {_COPY_THE_VALUES}")
    percents, formulas, line, bottom, right, full, size = [], {}, 0, 0, 0, 0, 0
    if re.search(rb"\sr\s*=\s*.[A-Za-z]{4}", xml):
        raise ValueError("A cell is in no column that a sheet can have.")
    unseen = len(re.findall(rb"<(?:[\w.-]+:)?c[\s/>]", xml))
    for row in elements(xml, "row"):
        unseen -= sum(cell.tag.rpartition(":")[2] == "c" for cell in row)
        place = (line := int(row.get("r", line + 1))), -1
        for cell in row:
            own = xl_cell_to_rowcol(cell.attrib["r"].upper()) if "r" in cell.attrib else None
            place = (own[0] + 1, own[1]) if own else (line, place[1] + 1)
            if not (parts := {part.tag.rpartition(":")[2]: part.text or "" for part in cell}):
                continue
            bottom, right, full = max(bottom, place[0]), max(right, place[1]), full + 1
            size += lengths[int(parts["v"])] if cell.get("t") == "s" and parts.get("v") else 0
            percents += [place] * (cell.get("s") in styles)
            if "f" in parts:  # one that gave empty text has no value either
                is_text = "is" in parts or (cell.get("t") == "str" and not is_stale)
                formulas[place] = parts.get("v") or "text" * is_text
    if unseen:
        raise ValueError("A cell is in no row.")
    what = f"The sheet, up to {xl_rowcol_to_cell(max(bottom - 1, 0), right)},"
    if right >= grid.MOST_COLUMNS:
        raise FileTooLarge(f"{what} has more than {grid.MOST_COLUMNS:,} columns.")
    grid.check_emptiness(bottom * (right + 1), full, what)
    grid.check_cells(bottom, right + 1)
    grid.check_bytes(size, most_bytes)  # one text may fill every cell
    # Some programs save no value for a formula. Others save 0, and ask for a calculation.
    none = {"", "0"} if is_stale and {*formulas.values()} <= {"", "0"} else {""}
    return percents, [place for place, value in formulas.items() if value in none]
