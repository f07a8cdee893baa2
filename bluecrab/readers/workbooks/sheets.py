"""What the formats of workbook share: choosing a sheet, and spelling a cell."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from pydantic_core import to_json

from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.errors import listed, quoted
from bluecrab.readers.text import tidy

MOST_SHEETS = 200
MOST_SHEET_ROWS = 2**20  # Excel's own limit
_SHORT_NUMBERS = re.compile(r"(?:[-\d.]{1,15}+,)*+")
_AFTER_THREE_DECIMALS = re.compile(r",(?<=\.\d{3},)")

Place = tuple[int, int]  # a line, from 1, and a column, from 0


def chosen_sheets(is_visible: Mapping[str, bool], wanted: str | None) -> list[str]:
    """The sheet that the option names, by its name or its number, or else all that are visible."""
    if not wanted:
        names = [name for name, visible in is_visible.items() if visible]
        if len(names) > MOST_SHEETS:
            raise FileTooLarge(
                f"The workbook has over {MOST_SHEETS} sheets. Choose one with sheet."
            )
        return names
    key = wanted.strip().casefold()
    names = [name for name in is_visible if name.strip().casefold() == key]
    if not names and key.isdecimal() and int(key):
        names = list(is_visible)[int(key) - 1 : int(key)]
    if not names:
        raise UnreadableFile(f"sheet is {quoted(wanted)}. It must be one of {listed(is_visible)}.")
    return names


@lru_cache
def is_percent(number_format: str) -> bool:
    """A sign that is quoted, escaped or only makes room does not multiply by 100."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format[:300])


def number_text(value: float) -> str:
    """Spelled so as to be read one way: a fourth decimal keeps 1.234 from being 1,234."""
    text = f"{value:.15g}"
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def number_texts(values: tuple[float, ...]) -> list[str]:
    """`number_text` of each value, in a fraction of the time."""
    joined = to_json(values).decode()[1:-1] + "," if len(repr(values[0])) < 15 else "?"
    if not _SHORT_NUMBERS.fullmatch(joined):
        joined = "%.15g," * len(values) % values
    return _AFTER_THREE_DECIMALS.sub("0,", joined.replace(".0,", ",")).split(",")[:-1]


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


def reference(line: int, column: int) -> str:
    """A cell's name, such as C6."""
    letters, column = "", column + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{line}"


def unsaved_formulas(places: Sequence[Place]) -> list[str]:
    """The warning, if any cells hold formulas that no spreadsheet has yet worked out."""
    if not places:
        return []
    cells = "1 cell holds a formula" if len(places) == 1 else f"{len(places):,} cells hold formulas"
    first = ", ".join(reference(*place) for place in places[:5]) + (", …" if places[5:] else "")
    return [
        f"{cells} with no saved value ({first}), read as blank. Open the workbook in a "
        "spreadsheet and save it again."
    ]
