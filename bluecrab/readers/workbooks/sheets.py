"""What the formats of workbook share: choosing a sheet, and spelling a cell."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from xlsxwriter.utility import xl_rowcol_to_cell

from bluecrab.readers.errors import FileTooLarge, choose, listed, quoted
from bluecrab.readers.text import tidy

_MOST_SHEETS = 200
_BLOCK_BYTES = 2**13  # so few that the garbage collector seldom runs

Place = tuple[int, int]  # a line, from 1, and a column, from 0


def chosen_sheets(is_visible: Mapping[str, bool], wanted: str | None) -> list[str]:
    """The sheet that the option names, by its name or its number, or else all that are visible."""
    names, key = [name for name, shown in is_visible.items() if shown], (wanted or "").strip()
    if wanted:
        names = [name for name in is_visible if name.strip().casefold() == key.casefold()]
        names = names or (list(is_visible)[int(key) - 1 : int(key)] if key.isdecimal() else [])
    if wanted and not names:
        message = f"sheet is {quoted(wanted)}. It must be one of {listed(is_visible)}."
        raise choose(message, "sheet", is_visible)
    if len(names) > _MOST_SHEETS:
        raise FileTooLarge(f"The workbook has over {_MOST_SHEETS} sheets. Choose one with sheet.")
    return names


def elements(xml: bytes, *names: str) -> Iterator[Element]:
    """The elements of these names, with any prefix. Each is emptied when the next is asked for."""
    builder, parser, ended = TreeBuilder(), expat.ParserCreate(), list[Element]()
    parser.StartElementHandler, parser.CharacterDataHandler = builder.start, builder.data
    parser.EndElementHandler = lambda name: ended.append(builder.end(name))
    for start in range(0, len(xml), _BLOCK_BYTES):
        parser.Parse(xml[start : start + _BLOCK_BYTES], start + _BLOCK_BYTES >= len(xml))
        for element in [each for each in ended if each.tag.rpartition(":")[2] in names]:
            yield element
            element.clear()
        ended.clear()


@lru_cache
def is_percent(number_format: str) -> bool:
    """A sign that is quoted, escaped or only makes room does not multiply by 100."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format[:300])


def number_text(value: float) -> str:
    """Spelled so as to be read one way: a fourth decimal keeps 1.234 from being 1,234."""
    text = f"{value:.15g}"
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def percent_text(fraction: float) -> str:
    """As a cell formatted as a percentage shows it."""
    return number_text(fraction * 100) + "%"


@lru_cache(2**14, typed=True)
def cell_text(value: object) -> str:
    """Any cell's value, as a CSV file would have it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return number_text(value)
    if isinstance(value, datetime):
        rounded = min(value, datetime.max - timedelta(seconds=1)) + timedelta(seconds=0.5)
        return rounded.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return tidy(str(value)).replace("\0", "")


def unsaved_formulas(places: Sequence[Place]) -> list[str]:
    """The warning, if any cells hold formulas that no spreadsheet has yet worked out."""
    cells = "1 cell holds a formula" if len(places) == 1 else f"{len(places):,} cells hold formulas"
    first = ", ".join(xl_rowcol_to_cell(line - 1, column) for line, column in places[:5])
    advice = "Open the workbook in a spreadsheet and save it again."
    return [f"{cells} with no saved value ({first}), read as blank. {advice}"] * bool(places)
