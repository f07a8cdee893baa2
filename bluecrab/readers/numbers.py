"""A column of numbers, with its decimal mark, missing-value codes and unit."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.readers.cells import is_missing_number, number
from bluecrab.readers.errors import UnreadableFile, choose, quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import MEASURES, Header
from bluecrab.readers.units import Quantity, Unit, names_of, take_step, unit_named

_CODES = (999, 999.9, 999.99, 9999, 9999.9, 99999, 999999)
_LOW_CODES = (-99, -99.9, -99.99, -888.88, *(-code for code in _CODES))
_SAMPLE_ROWS = 1000

_AMOUNTS = (
    r"counts?|n|no|frequency|freq|numbers?|tally|abundance|catch|crabs|(?:fe)?males|juveniles|adults"
    r"|eggs|sperm|weight|wt|mass|volume|fecundity|fullness|height|ht"
)
_SIGNED = r"increment|growth|gain|loss|resid\w*|log\d*|ln|dev\w*|z|score|[uv]|\w+ward"
_SIGNED += "|level|tide|gau?ge|sea|water"  # a height may be measured from a datum
CHANGE_WORDS = "change|diff|difference|delta|rise|range|anomaly|sd|se"

_MARKS = {".": ".", "point": ".", "dot": ".", "period": ".", ",": ",", "comma": ","}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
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
    if (option := frame.options.decimal_mark) and option.lower() not in _MARKS:
        raise UnreadableFile(f"decimal_mark is {quoted(option)}. It must be point or comma.")
    mark = _MARKS[option.lower()] if option else ("." if small else _decimal_mark(frame, column))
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
    if (brackets := rest & (both["value"] < 0)).any():
        # Accountants bracket a loss, and field notes a doubt.
        brackets[brackets] = [cell[0] == "(" for cell in cells[brackets]]
        signed = not is_never_negative(column.header) if signed is None else signed
        both["value"][brackets] *= 1 if signed else -1
        reading = "as negative" if signed else "without its brackets, since it cannot be negative"
        frame.warn_of(column, brackets, f"was read {reading}")
    own_units = {unit: both["unit"] == place for place, unit in enumerate(units)}
    return Numbers(both["value"].copy(), both["unit"] == -2, own_units)


def is_never_negative(header: Header) -> bool:
    """Whether it heads sizes, weights or counts, and not their changes or their logs."""
    is_amount = header.has(f"{_AMOUNTS}|{MEASURES['length']}|age|speed")
    return is_amount and not header.has(f"{CHANGE_WORDS}|{_SIGNED}")


def blank_codes(frame: Frame, column: Column, values: Floats, *, may_be_high: bool = False) -> None:
    """−99, 999 and the like can be real, and are missing only if far from the other values."""
    missing = np.isin(values, _LOW_CODES if may_be_high else _LOW_CODES + _CODES)
    others = values[~missing & ~np.isnan(values)]
    missing &= (values < 2 * others.min(initial=0)) | (values > 2 * others.max(initial=0))
    values[missing] = np.nan
    frame.warn_of(column, missing, "was taken as missing")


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
    allowed = [name for quantity in quantities for name in names_of(quantity)]
    message = f"unit is {quoted(name)}. It must be one of {', '.join(allowed)}."
    raise choose(message, "unit", allowed)


def _marks_shown(cells: Iterable[str]) -> list[str]:
    text = "\n".join(cell for cell in cells if len(cell) < 40)
    return [mark for mark, pattern in _SHOWS.items() if pattern.search(text)]


def _decimal_mark(frame: Frame, column: Column) -> str:
    """From the column, else from the other columns, else from the kind of file."""
    cells, separator = column.cells, frame.grid.separator
    marked = cells[(np.strings.find(cells, ".") > 0) | (np.strings.find(cells, ",") > 0)]
    if not (either := next(filter(None, map(_EITHER.match, marked)), None)):
        return "," if len(marked) and "." not in marked[0] else "."
    if not (shown := _marks_shown(marked[:: len(marked) // _SAMPLE_ROWS + 1])):
        if frame.decimal_marks is None:
            neighbours = (c.cells[:_SAMPLE_ROWS] for c in frame.columns if not c.is_empty)
            frame.decimal_marks = _marks_shown(chain.from_iterable(neighbours))
        shown = frame.decimal_marks
    if len(shown) == 1 or (either[1] == "." and separator != ";"):
        return shown[0] if len(shown) == 1 else "."
    where = frame.where(column, (cells == either.string).argmax())
    if separator == "," and not shown:
        frame.warn(f"{where} was read as thousands. If not, set decimal_mark to comma.")
        return "."
    fault = "is ambiguous: it may have a decimal mark or a thousands separator."
    advice = "Set decimal_mark to point or comma."
    raise choose(f"{where} {fault} {advice}", "decimal_mark", ("point", "comma"))
