"""Any named columns, each read as numbers, dates, sexes or text."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache

import numpy as np

from api_schemas.datasets import Cell
from bluecrab.errors import UnreadableFile
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.frame import Column, Frame, Mask
from bluecrab.readers.numbers import Numbers, blank_codes, read_numbers, unit_option
from bluecrab.readers.times import holds_dates, iso_texts, read_times
from bluecrab.readers.units import PERCENT, Unit, plain, words_of

_SEXES: dict[str, Cell] = {
    **dict.fromkeys(("m", "male", "males", "♂", "jimmy"), "male"),
    **dict.fromkeys(("f", "fem", "female", "females", "♀", "sook", "sally"), "female"),
    **dict.fromkeys(("u", "unk", "unknown", "undetermined", "nd"), None),
}
_LABEL = "id|tag|code|no|number|site|station|label"
_ONLY_LOOKS_NUMERIC = re.compile(r"0\d|\d{16}")  # a number would lose some of these digits


def read_table(frame: Frame) -> dict[str, list[Cell]]:
    """Columns are in order of name and rows in order of value, so neither order changes the id."""
    if frame.header_line is None:
        raise NothingToRead(
            f"Line {frame.lines[0]} holds data, and no header above it names the columns."
        )
    given = _given_units(frame)
    dated = frame.chosen("time_column")
    names = Counter(column.header.name for column in frame.columns)
    columns: dict[str, list[Cell]] = {}
    for column in frame.columns:
        if not column.header.name:
            if column.sample() and column is not frame.columns[0]:
                frame.warnings.append(
                    f"{quoted(column.header.text)} has no name, and was left out."
                )
            continue
        if column in given:
            column.header = replace(column.header, unit=given[column])
        elif names[column.header.name] > 1:  # such as one width in two units: each keeps its own
            words = tuple(words_of(column.header.meaning))
            column.header = replace(column.header, words=words, unit=None)
        cells, unit = _typed(frame, column, is_dated=column is dated)
        name = column.header.name
        if name in columns and columns[name] != cells:
            raise UnreadableFile(
                f"{frame.heading} has more than one column called {quoted(name)}. Rename one."
            )
        columns[name] = cells
        frame.use(name, [column], unit)
        column.cells = column.cells[:1000]  # the rest are done with, and take much memory
    if not columns:
        raise NothingToRead(f"{frame.heading} names no columns.")
    return _in_order(frame, dict(sorted(columns.items())))


def _given_units(frame: Frame) -> dict[Column, Unit]:
    """The option is for `value_column`, or else for each column of its quantity that has none."""
    named = frame.chosen("value_column")
    if not (unit := unit_option(frame, "length", "temperature", "speed", "share")):
        return {}
    alike = [column for column in frame.columns if column.header.measures == unit.quantity]
    columns = [named] if named else [column for column in alike if not column.header.unit]
    if not columns and not any(column.header.unit == unit for column in alike):
        raise UnreadableFile(
            f"Name the column that is in {unit.name} with value_column. {frame.found()}"
        )
    return dict.fromkeys(columns, unit)


def _typed(frame: Frame, column: Column, *, is_dated: bool) -> tuple[list[Cell], str | None]:
    """Its values, and what they were read as."""
    header = column.header
    is_label = header.has(_LABEL) and not header.has("date")
    if is_dated or (not is_label and holds_dates(column)):
        return _dates(frame, column)
    if header.has("sex|gender") and not header.has("ratio"):
        return _sexes(frame, column), None
    if not (is_label and any(map(_ONLY_LOOKS_NUMERIC.match, column.cells))):
        numbers = read_numbers(frame, column)
        count = (~np.isnan(numbers.values)).sum()
        is_all_missing = header.unit or set(column.sample()) == {"MM"}
        if count >= numbers.unreadable.sum() and (count or is_all_missing):
            return _numbers(frame, column, numbers)
    return [None if is_blank(cell) else cell for cell in column.cells], None


def _numbers(frame: Frame, column: Column, numbers: Numbers) -> tuple[list[Cell], str | None]:
    header = column.header
    is_count = header.has(f"{_LABEL}|counts?|n|frequency")
    blank_codes(frame, column, numbers.values, may_be_high=is_count and not header.unit)
    unit = header.unit
    if not unit and header.has("%|percent|percentage|pct"):  # as in percent_mature
        numbers.cell_units.pop(PERCENT, None)
    elif not unit and (own := next(iter(numbers.cell_units), None)):
        column.header = replace(header, unit=own)
        unit = None if own == PERCENT else own  # beside 50%, a bare 0.5 is a fraction
    values = numbers.converted(unit)
    # Conversion leaves a tail of digits that the same figure, typed in our unit, would not have.
    is_converted = any(each and not each.is_ours for each in (unit, *numbers.cell_units))
    spelling = ".7g" if is_converted else ".15g"

    @lru_cache(maxsize=2**16)
    def cell(value: float) -> Cell:
        if value != value:
            return None
        value = float(format(round(value, 9) if is_converted else value, spelling))
        return int(value) if value.is_integer() and abs(value) < 2**53 else value

    cells = list(map(cell, map(float, values)))
    _keep_text(frame, column, cells, numbers.unreadable, "a number")
    return cells, column.header.unit.name if column.header.unit else None


def _dates(frame: Frame, column: Column) -> tuple[list[Cell], str | None]:
    times = read_times(frame, column)
    seconds, place = np.unique(
        times.seconds - np.nan_to_num(times.utc_offsets), return_inverse=True
    )
    known = seconds[~np.isnan(seconds)]
    has_zone = not np.isnan(times.utc_offsets).all()
    has_clock = has_zone or bool((known % 86_400).any())
    texts: list[Cell] = [*iso_texts(known, has_clock=has_clock, ending="Z" * has_zone), None]
    cells = [texts[n] for n in place]
    unreadable = np.isnan(times.seconds)
    for row in np.flatnonzero(unreadable):
        unreadable[row] = not is_blank(column.cells[row])
    _keep_text(frame, column, cells, unreadable, "a date")
    return cells, times.order


def _sexes(frame: Frame, column: Column) -> list[Cell]:
    spelled = {
        cell: None if is_blank(cell) else _SEXES.get(plain(cell).lower().rstrip("."), cell)
        for cell in set(column.cells)
    }
    if others := sorted(
        cell for cell, sex in spelled.items() if sex not in ("male", "female", None)
    ):
        frame.warnings.append(
            f"In the column {quoted(column.header.text)}, {listed(others)} could not be read as "
            "male or female, and stayed as text."
        )
    return [spelled[cell] for cell in column.cells]


def _keep_text(frame: Frame, column: Column, cells: list[Cell], rows: Mask, what: str) -> None:
    if rows.any():
        where = frame.where(column, rows.argmax())
        frame.warnings.append(f"{where} is not {what}, and stayed as text ({rows.sum():,} in all).")
        for row in np.flatnonzero(rows):
            cells[row] = column.cells[row]


def _in_order(frame: Frame, columns: dict[str, list[Cell]]) -> dict[str, list[Cell]]:
    """Sorted, less the rows that hold nothing."""
    order = np.arange(len(frame.lines))
    is_empty = np.ones(len(order), bool)
    for cells in reversed(columns.values()):
        words = sorted({cell for cell in cells if isinstance(cell, str)})
        ranks: dict[Cell, int] = {word: rank for rank, word in enumerate([*words, None], 1)}
        kinds = np.fromiter((ranks.get(cell, 0) for cell in cells), np.int32)
        values = np.fromiter((0 if cell in ranks else cell for cell in cells), float)
        order = order[np.lexsort((values[order], kinds[order]))]
        is_empty &= kinds == ranks[None]
    frame.report(frame.lines[is_empty], "no values", warn=False)
    if is_empty.all():
        raise NothingToRead(f"{frame.heading} has no values under it.")
    order = order[~is_empty[order]]
    for name, cells in columns.items():
        columns[name] = np.array(cells, object)[order].tolist()
    return columns
