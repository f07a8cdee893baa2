"""What an xlsx workbook says and python-calamine does not pass on.

That is its epoch, its percentages, its formulas with no saved value, and the size of each sheet,
which must be known before the library fills the sheet's whole rectangle. A sheet is searched with
patterns, in a fraction of the time that parsing it again would take.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from html import unescape
from typing import Self
from xml.parsers import expat
from zipfile import ZipFile

from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.errors import quoted
from bluecrab.readers.grid import (
    EMPTY_CELLS_FOR_EACH_FULL,
    EPOCH_1900,
    EPOCH_1904,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_EMPTY_CELLS,
    check_bytes,
    check_cells,
    check_emptiness,
)
from bluecrab.readers.workbooks.sheets import Place, is_percent, reference

MOST_STYLES = 1_000_000  # Excel itself allows 65,490
MOST_STYLE_BYTES = 50_000_000
_MOST_INDEX_BYTES = 5_000_000
_MOST_IDLE_ELEMENTS = 200_000
_COPY_THE_VALUES = "Copy the table's values into a new workbook, or save it as CSV."
_BLOCK_BYTES = 2**20
_BUILT_IN_PERCENTS = {b"9", b"10"}

# Excel and nearly every library write a cell in one way. Any other is first rewritten in that way.
_UNUSUAL_CELL = re.compile(
    rb'<(?:c(?! r="[A-Z]{1,3}\d{1,7}"(?: [a-qs-z]\w*="\w*")*+ ?/?>)|[\w.-]++:c)[\s/>]'
)
_PREFIXED_CELL = re.compile(rb":c[\s/>]")
_IS_FULL = rb'"[^>/]*+>(?!</c>)'
_COLUMNS = re.compile(rb'<c r="([A-Z]+)\d+' + _IS_FULL)
_LINES = re.compile(rb'<c r="[A-Z]+(\d+)' + _IS_FULL)
_CELL = rb'<c r="([A-Z]+)(\d+)"'
_STYLED = re.compile(_CELL + rb'[^>]*? s="(\d+)"')
_FORMULA = re.compile(
    _CELL + rb"([^>/]*+)>\s*+<f\b[^<>]*+>(?:[^<]*+</f>)?\s*+(?:<v[^<>/]*>([^<]*))?"
)
_FORMAT_USED = re.compile(rb"numFmtId=[\"'](\d+)")
_STYLE = re.compile(rb"<(?:\w+:)?xf\b(?:[^<>]*?numFmtId=[\"'](\d+))?")
_VALUE = re.compile(rb"</(?:\w+:)?(v|t)>")
_SHARED_TEXT = re.compile(rb' t="s"[^<>]*+>(?:\s*+<v>(\d{1,9})<)?')


@dataclass(frozen=True)
class SheetNotes:
    """The cells of a sheet that do not mean what their values say."""

    percents: list[Place]
    unsaved: list[Place]


@dataclass(frozen=True)
class Book:
    """A workbook's list of sheets, and what all of them share."""

    archive: ZipFile
    paths: dict[str, str]
    is_visible: dict[str, bool]
    epoch: int
    awaits_calculation: bool
    percent_styles: set[bytes]
    text_bytes: list[int]  # the length of each shared text

    @classmethod
    def of(cls, archive: ZipFile) -> Self:
        """Reads every part but the sheets."""
        if not (index := _part(archive, "xl/workbook.xml", _MOST_INDEX_BYTES)):
            raise UnreadableFile(
                "The file is not an xlsx workbook, though it is packed like one. Save the table as "
                "xlsx or CSV."
            )
        found = _elements(index)
        links = _elements(_part(archive, "xl/_rels/workbook.xml.rels", _MOST_INDEX_BYTES))
        targets = {link.get("Id"): link.get("Target", "") for link in links["Relationship"]}
        sheets = [each for each in found["sheet"] if "chartsheets/" not in targets[each["id"]]]
        texts = re.split(rb"[/:]si>", _part(archive, "xl/sharedStrings.xml"))
        return cls(
            archive,
            {each["name"]: posixpath.join("/xl", targets[each["id"]])[1:] for each in sheets},
            {each["name"]: each.get("state", "visible") == "visible" for each in sheets},
            EPOCH_1904 if _is_set(found["workbookPr"], "date1904") else EPOCH_1900,
            _is_set(found["calcPr"], "fullCalcOnLoad"),
            _percent_styles(_part(archive, "xl/styles.xml", MOST_STYLE_BYTES)),
            list(map(len, texts)),
        )

    def look_over(self, name: str, most_bytes: int) -> SheetNotes:
        """Raises `FileTooLarge` if the sheet would take too much memory to read."""
        xml = _part(self.archive, self.paths[name].replace("xl/xl/", "xl/"))
        if b"<sheetData" not in xml and (prefix := re.search(rb"<(\w+:)sheetData", xml)):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        if not _is_surely_small(xml, full := xml.count(b"</c>")):
            if b"<sheetData" not in xml or _UNUSUAL_CELL.search(xml):
                xml = _rewritten(xml)
            full = _check_rectangle(xml, f"The sheet {quoted(name)}")
        if xml.count(b"mergeCell ") > _MOST_IDLE_ELEMENTS + full:
            raise FileTooLarge(f"The sheet {quoted(name)} has more merged ranges than values.")
        if (longest := max(self.text_bytes)) * full > most_bytes:  # one text may fill every cell
            sizes = dict(enumerate(self.text_bytes))
            used = (match[1] or -1 for match in _SHARED_TEXT.finditer(xml))
            check_bytes(sum(sizes.get(int(place), longest) for place in used), most_bytes)
        styled = _STYLED.finditer(xml) if self.percent_styles else ()
        percents = [_place(cell) for cell in styled if cell[3] in self.percent_styles]
        return SheetNotes(percents, self._unsaved(xml))

    def _unsaved(self, xml: bytes) -> list[Place]:
        """Some programs save no value for a formula. Others save 0, and ask for a calculation."""
        unsaved, zeros, has_values = [], [], False
        for cell in _FORMULA.finditer(xml) if b"<f" in xml else ():
            if cell[4] == b"0":
                zeros.append(_place(cell))
            elif cell[4] or b't="inlineStr"' in cell[3]:
                has_values = True
            elif b't="str"' not in cell[3] or self.awaits_calculation:  # else it gave empty text
                unsaved.append(_place(cell))
        return sorted(unsaved + zeros) if self.awaits_calculation and not has_values else unsaved


def by_line(places: Iterable[Place]) -> dict[int, list[int]]:
    """The columns of each line."""
    columns = defaultdict(list)
    for line, column in places:
        columns[line].append(column)
    return columns


def _part(archive: ZipFile, path: str, most_bytes: float = float("inf")) -> bytes:
    """Empty if there is no such part. The library minds neither case nor the kind of slash."""
    found = [
        part
        for part in archive.infolist()
        if part.filename.lower().replace("\\", "/") == path.lower()
    ]
    if found[1:]:
        raise ValueError(f"The workbook has two parts called {path}.")
    if found and found[0].file_size > most_bytes:
        raise FileTooLarge(
            f"The workbook's {path} is over {most_bytes:,} bytes. {_COPY_THE_VALUES}"
        )
    return archive.read(found[0]) if found else b""


def _elements(xml: bytes) -> dict[str, list[dict[str, str]]]:
    """The attributes of each element, by its name. Prefixes are left off."""
    found = defaultdict(list)

    def start(name: str, attributes: dict[str, str]) -> None:
        bare = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        found[name.rpartition(":")[2]].append(bare)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return found


def _is_set(elements: list[dict[str, str]], attribute: str) -> bool:
    return any(each.get(attribute) in ("1", "true") for each in elements)


def _percent_styles(styles: bytes) -> set[bytes]:
    """The numbers of the cell styles that show a fraction as a percentage."""
    if styles.count(b"xf ") + styles.count(b"xf/") + styles.count(b"<xf>") > MOST_STYLES:
        raise FileTooLarge(f"The workbook has over {MOST_STYLES:,} styles. {_COPY_THE_VALUES}")
    formats = set(_BUILT_IN_PERCENTS)
    for tag in re.findall(rb"[<:]numFmt\s(?:[^<>\"]|\"[^\"<]*+\")*+", styles):
        number = re.search(rb"numFmtId=[\"'](\d+)", tag)
        code = re.search(rb"formatCode=(?:\"([^\"]*)|'([^']*))", tag)
        if number and code:
            shown = is_percent(unescape((code[1] or code[2] or b"").decode(errors="replace")))
            (formats.add if shown else formats.discard)(number[1])
    span = styles.find(b"cellXfs"), styles.rfind(b"cellXfs")
    if not any(match[1] in formats for match in _FORMAT_USED.finditer(styles, *span)):
        return set()
    used = enumerate(_STYLE.finditer(styles, *span))
    return {b"%d" % number for number, style in used if style[1] in formats}


def _is_surely_small(xml: bytes, full: int) -> bool:
    """Whether every cell is written in the usual way, and is near the size that the sheet declares.

    One search settles this for most sheets, where finding their exact size would take three.
    """
    declared = re.search(rb'<dimension ref="\w+:([A-Z]?)([A-Z])(\d{1,7})"', xml[:5000])
    if not declared or b"<sheetData" not in xml or _PREFIXED_CELL.search(xml):
        return False
    first, last, line = declared.groups()
    letters, width = (
        (b"[A-%b]?[A-Z]" % first, _column(first + b"Z"))
        if first
        else (b"[A-%b]" % last, _column(last))
    )
    cells = (width + 1) * 10 ** len(line)
    usual = rb' r="%b\d{1,%d}"(?: [a-qs-z]\w*+="\w*+")*+ ?/?>' % (letters, len(line))
    is_small = cells <= min(MOST_CELLS, MOST_EMPTY_CELLS + EMPTY_CELLS_FOR_EACH_FULL * full)
    return is_small and len(line) < 7 and not re.search(rb"<c(?!%b)[\s/>]" % usual, xml)


def _check_rectangle(xml: bytes, sheet: str) -> int:
    """Gives the number of cells that hold something."""
    columns: set[bytes] = set()
    last_line = full = 0
    for start, end in _blocks(xml):
        columns.update(letters := _COLUMNS.findall(xml, start, end))
        last_line = max([last_line, *map(int, set(_LINES.findall(xml, start, end)))])
        full += len(letters)
    width = max(map(_column, columns), default=0) + 1
    if width > MOST_COLUMNS:
        raise FileTooLarge(
            f"{sheet} has more than {MOST_COLUMNS:,} columns: it reaches "
            f"{reference(last_line, width - 1)}."
        )
    check_emptiness(last_line * width, full, f"{sheet}, up to {reference(last_line, width - 1)},")
    check_cells(last_line, width)
    return full


def _blocks(xml: bytes) -> Iterator[tuple[int, int]]:
    """Stretches that end between cells, so that a search of each gives a short list."""
    start = 0
    while (end := xml.find(b"<c ", start + _BLOCK_BYTES)) > 0:
        yield start, end
        start = end
    yield start, len(xml)


def _place(cell: re.Match[bytes]) -> Place:
    return int(cell[2]), _column(cell[1])


@lru_cache(2**12)
def _column(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**n for n, letter in enumerate(reversed(letters))) - 1


def _rewritten(xml: bytes) -> bytes:
    """A sheet's cells as Excel writes them: with no prefix, and each with its own reference."""
    if xml.count(b"<") > _MOST_IDLE_ELEMENTS + EMPTY_CELLS_FOR_EACH_FULL * len(_VALUE.findall(xml)):
        raise FileTooLarge(f"The sheet has too many empty cells. {_COPY_THE_VALUES}")
    out, line, column, is_value = bytearray(), 0, -1, False

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal line, column, is_value
        name = name.rpartition(":")[2]
        is_value = name == "v"
        if name == "row":
            line, column = int(attributes.get("r", line + 1)), -1
        elif name == "c":
            own = re.fullmatch(rb"([A-Z]{1,7})(\d+)", attributes.get("r", "").upper().encode())
            own_line, column = _place(own) if own else (line, column + 1)
            if "r" in attributes and not own:
                raise ValueError("A cell's reference is not one.")
            style, kind = (re.sub(r"\W", "", attributes.get(key, "")) for key in "st")
            out.extend(f'<c r="{reference(own_line, column)}" s="{style}" t="{kind}">'.encode())
        elif name in ("f", "v", "is"):
            out.extend(b"<v>" if is_value else f"<{name}/>".encode())

    def end(name: str) -> None:
        nonlocal is_value
        if is_value or name.rpartition(":")[2] == "c":
            out.extend(b"</v>" if is_value else b"</c>")
        is_value = False

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: out.extend(text.encode() if is_value else b"")
    parser.Parse(xml, True)
    return bytes(out)
