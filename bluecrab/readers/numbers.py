"""A column of numbers, with its decimal mark, missing-value codes and unit."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers.cells import is_missing_number, number
from bluecrab.readers.errors import quoted
from bluecrab.readers.frame import Column, Frame, Lines, Texts
from bluecrab.readers.units import Quantity, Unit, names_of, take_step, unit_named

_CODES = (999, 999.9, 999.99, 9999, 9999.9, 99999, 999999)
_LOW_CODES = (-99, -99.9, -99.99, -888.88, *(-code for code in _CODES))
_SAMPLE_ROWS = 1000
_BLOCK_ROWS = 5000

_NEVER_NEGATIVE = (
    r"counts?|n|no|frequency|freq|numbers?|tally|abundance|catch|crabs|(?:fe)?males|juveniles|adults"
    r"|eggs|sperm|weight|wt|mass|volume|height|depth"
)
CHANGE_WORDS = "change|diff|difference|delta|rise|range|anomaly|sd|se"

_MARKS = {".": ".", "point": ".", "dot": ".", "period": ".", ",": ",", "comma": ","}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_THREE_DIGITS = re.compile(r"\.\d\d\d(?!\d)")
# Lines that show the mark: it is not followed by three digits, or the other is used as well.
_SHOWS = {
    mark: re.compile(
        rf"^[-+]?(?:[\d {other}]*\{mark}(?:\d\d?|\d{{4,}})|(?:0|\d{{4,}}|[\d ]+[{other} ]\d{{3}})"
        rf"\{mark}\d+|\d{{1,3}}(?:[{other}]\d{{3}}){{2,}}) ?%?$",
        re.MULTILINE,
    )
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class Numbers:
    values: Floats  # as written; NaN where there is none
    unreadable: Mask  # neither a number nor a way of saying that there is none
    cell_units: dict[Unit, Mask]  # the rows that give their own unit, as 12 mm does

    @property
    def bare(self) -> Floats:
        """The values that give no unit of their own."""
        rows = ~np.isnan(self.values)
        for own in self.cell_units.values():
            rows &= ~own
        return self.values[rows]

    def converted(self, unit: Unit | None) -> Floats:
        """In our own unit, from each cell's or else from `unit`."""
        values = (self.values - unit.zero) * unit.scale if unit else self.values.copy()
        for own, rows in self.cell_units.items():
            values[rows] = (self.values[rows] - own.zero) * own.scale
        return values


def read_numbers(
    frame: Frame,
    column: Column,
    quantity: Quantity | None = None,
    *,
    small: bool = False,
    signed: bool | None = None,
) -> Numbers:
    """The numbers of a column.

    `small` values never reach a thousand, so 1,234 and 1.234 are both about one. `signed` says
    whether they can be negative, and so whether (120) is −120. Left out, the header decides.
    """
    mark = _mark_option(frame) or ("." if small else _decimal_mark(frame, column))
    quantity = quantity or column.header.measures
    units: list[Unit] = []

    @lru_cache(maxsize=2**16)
    def read(cell: str) -> tuple[float, int]:
        """The value, with the place of its unit in `units`, or -1 for none, or -2 for a fault."""
        value, rest = number(cell, "," if small and "," in cell else mark)
        if value != value:
            return value, -1 if is_missing_number(cell) else -2
        if not rest or rest in ("°", "deg", *column.header.words[-1:]):
            return value, -1
        unit = unit_named(rest, quantity)
        if unit is None or unit.quantity != (quantity or unit.quantity):
            return np.nan, -2
        if unit not in units:
            units.append(unit)
        return value, units.index(unit)

    cells, both = column.cells, np.zeros(len(column.cells), [("value", float), ("unit", np.int8)])
    both[:] = np.nan, -1
    # Plain numbers, which are nearly all, are converted at once.
    digits = np.strings.replace(np.strings.replace(cells, "-", "", 1), mark, "", 1)
    is_plain = np.strings.isdecimal(digits) & (np.strings.find(cells, "-") <= 0)
    if (is_long := is_plain & (np.strings.str_len(digits) > 15)).any():
        is_plain[is_long] = np.strings.str_len(np.strings.lstrip(digits[is_long], "0")) <= 15
        is_plain &= np.strings.str_len(digits) < 30
    pointed = cells if mark == "." else np.strings.replace(cells, ",", ".")
    np.copyto(both["value"], pointed, casting="unsafe", where=is_plain)
    rest = ~is_plain & (cells != "")
    both[rest] = np.fromiter(map(read, cells[rest]), both.dtype)
    if len(negative := np.flatnonzero(rest & (both["value"] < 0))):
        bracketed = negative[np.strings.find(cells[negative], "-") < 0]
        bracketed = bracketed[np.strings.endswith(np.strings.rstrip(cells[bracketed], "*†‡"), ")")]
        both["value"][bracketed] *= _sign_of_brackets(frame, column, bracketed, quantity, signed)
    own_units = {unit: both["unit"] == place for place, unit in enumerate(units)}
    return Numbers(both["value"].copy(), both["unit"] == -2, own_units)


def _sign_of_brackets(
    frame: Frame, column: Column, rows: Lines, quantity: Quantity | None, signed: bool | None
) -> int:
    """Accountants bracket a loss, and field notes a doubt. Gives −1 to undo the first reading."""
    if signed is None:
        is_size = quantity in ("length", "age", "speed") or column.header.has(_NEVER_NEGATIVE)
        signed = not is_size or column.header.has(f"{CHANGE_WORDS}|increment|growth|gain|residual")
    if len(rows):
        reading = "as negative" if signed else "without its brackets, since it cannot be negative"
        frame.warn(f"{frame.where(column, rows[0])} was read {reading} ({len(rows):,} in all).")
    return 1 if signed else -1


def blank_codes(frame: Frame, column: Column, values: Floats, *, may_be_high: bool = False) -> None:
    """−99, 999 and the like can be real, and are missing only if far from the other values."""
    missing = np.isin(values, _LOW_CODES if may_be_high else _LOW_CODES + _CODES)
    others = values[~missing & ~np.isnan(values)]
    missing &= (values < 2 * others.min(initial=0)) | (values > 2 * others.max(initial=0))
    if missing.any():
        values[missing] = np.nan
        where = frame.where(column, missing.argmax())
        frame.warnings.append(f"{where} was taken as missing ({missing.sum():,} in all).")


def is_code(values: Floats) -> Mask:
    """For readings, such as of wind, that are never near any code."""
    return np.isin(values, _LOW_CODES + _CODES)


def unit_option(frame: Frame, *quantities: Quantity) -> Unit | None:
    if (name := frame.options.unit) is None:
        return None
    step, spelling = take_step(name)
    for quantity in quantities:
        unit = unit_named(spelling, quantity)
        if unit and unit.quantity == quantity and not math.isnan(step):
            return unit.in_steps_of(step)
    allowed = ", ".join(name for quantity in quantities for name in names_of(quantity))
    raise UnreadableFile(f"unit is {quoted(name)}. It must be one of {allowed}.")


def _mark_option(frame: Frame) -> str | None:
    if (option := frame.options.decimal_mark) and option.lower() not in _MARKS:
        raise UnreadableFile(f"decimal_mark is {quoted(option)}. It must be point or comma.")
    return _MARKS[option.lower()] if option else None


def _marks_shown(cells: Iterable[str]) -> list[str]:
    text = "\n".join(cell for cell in cells if len(cell) < 40)
    return [mark for mark, pattern in _SHOWS.items() if pattern.search(text)]


def _first_ambiguous(cells: Texts, marked: Lines) -> int | None:
    """The first of these rows that is like 1,234. One search clears a whole block of them."""
    for start in range(0, len(marked), _BLOCK_ROWS):
        rows = marked[start : start + _BLOCK_ROWS]
        block = cells[rows[0] : rows[-1] + 1].tolist()
        if _THREE_DIGITS.search(" ".join(block).replace(",", ".")):
            for row, cell in enumerate(block, int(rows[0])):
                if _EITHER.match(cell):
                    return row
    return None


def _decimal_mark(frame: Frame, column: Column) -> str:
    """From the column, else from the other columns, else from the kind of file."""
    cells = column.cells
    marked = np.flatnonzero((np.strings.find(cells, ".") > 0) | (np.strings.find(cells, ",") > 0))
    if (row := _first_ambiguous(cells, marked)) is None:
        return "," if len(marked) and "." not in cells[marked[0]] else "."
    if not (shown := _marks_shown(cells[marked[:: len(marked) // _SAMPLE_ROWS + 1]])):
        if frame.decimal_marks is None:
            neighbours = (c.cells[:_SAMPLE_ROWS] for c in frame.columns if not c.is_empty)
            frame.decimal_marks = _marks_shown(chain.from_iterable(neighbours))
        shown = frame.decimal_marks
    if len(shown) == 1:
        return shown[0]
    if _EITHER.findall(cells[row])[0] == "." and frame.separator != ";":
        return "."
    where = frame.where(column, row)
    if frame.separator == "," and not shown:
        frame.warnings.append(f"{where} was read as thousands. If not, set decimal_mark to comma.")
        return "."
    raise UnreadableFile(
        f"{where} is ambiguous: it may have a decimal mark or a thousands separator. "
        "Set decimal_mark to point or comma."
    )
