"""Any named columns, each read as numbers, dates, sexes or text."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from api_schemas.datasets import Cell
from bluecrab.arrays import Floats, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers.across import stack_columns, take_midpoints
from bluecrab.readers.cells import is_blank
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.frame import Column, Frame, Texts
from bluecrab.readers.numbers import CHANGE_WORDS, Numbers, blank_codes, read_numbers, unit_option
from bluecrab.readers.sexes import HOW_TO_GIVE_CODES, sex_codes, sex_named, sex_with_stage
from bluecrab.readers.times import holds_dates, iso_texts, read_times
from bluecrab.readers.units import FRACTION, PERCENT, Unit, words_of
from bluecrab.readers.values import Values

_LABEL = "id|tag|code|no|number|site|station|label"
_MOST_LABELS = 1000
_NEARLY_EMPTY = 0.05  # the share of its cells that hold something
_ONLY_LOOKS_NUMERIC = re.compile(r"0\d|\d{16}")  # a number would lose some of these digits


def read_table(frame: Frame) -> dict[str, list[Cell]]:
    """Columns are in order of name and rows in order of value, so neither order changes the id."""
    if frame.header_line is None:
        raise NothingToRead(
            f"Line {frame.lines[0]} holds data, and no header above it names the columns."
        )
    stack_columns(frame)
    dated = frame.chosen("time_column")
    _settle_units(frame)
    columns: dict[str, Values] = {}
    nothing = Values([None], np.zeros(len(frame.lines), np.int32))
    for column in frame.columns:
        if column.header.name:
            read = _dates if column is dated else _typed
            values = nothing if column.is_empty else _read_filled(frame, column, read)
            name = _free_name(frame, column.header.name, values, columns)
            columns[name] = values
            frame.use(name, [column], values.read_as)
        elif column is not frame.columns[0] and column.sample():  # the first numbers the rows
            frame.warnings.append(
                f"The values in {column.header.text} have no name, and were left out."
            )
        if not column.is_empty:  # the rest of its cells are done with, and take much memory
            column.cells = column.cells[:1000].copy()

    filled = [name for name in sorted(columns, reverse=True) if columns[name] is not nothing]
    is_empty = np.ones(len(frame.lines), bool)
    for name in filled:
        is_empty &= columns[name].is_missing
    if is_empty.all():
        raise NothingToRead(f"{frame.heading} has no values under it.")
    frame.note_skipped(frame.lines[is_empty], "no values", warn=False)
    order = np.lexsort([columns[name].places for name in filled])
    order = order[~is_empty[order]]
    frame.lines = frame.lines[order]
    blanks = nothing.cells(order)
    return {
        name: blanks if columns[name] is nothing else columns.pop(name).cells(order)
        for name in sorted(columns)
    }


def _read_filled(frame: Frame, column: Column, read: Callable[[Frame, Column], Values]) -> Values:
    """Of a column that is nearly empty, only the cells that hold something are read."""
    lines, rows = frame.lines, np.flatnonzero(column.cells)
    if not 0 < len(rows) < _NEARLY_EMPTY * len(lines):
        return read(frame, column)
    frame.lines, column.cells = lines[rows], column.cells[rows]
    values = read(frame, column)
    frame.lines = lines
    missing = len(values.distinct) - 1
    places = np.full(len(lines), missing, np.min_scalar_type(missing))
    places[rows] = values.places
    return replace(values, places=places)


def _free_name(frame: Frame, name: str, values: Values, columns: dict[str, Values]) -> str:
    """A second column of remarks is numbered. Of two of numbers, a model could take either."""
    if not (earlier := columns.get(name)) or earlier is values or earlier.cells() == values.cells():
        return name
    if any(isinstance(each.distinct[0], int | float) for each in (earlier, values)):
        raise UnreadableFile(
            f"{frame.heading} has more than one column called {quoted(name)}, and they differ. "
            "Rename one."
        )
    return next(f"{name}_{n}" for n in count(2) if f"{name}_{n}" not in columns)


def _settle_units(frame: Frame) -> None:
    """The option is for `value_column`, or else for each column of its quantity that has none."""
    named = frame.chosen("value_column")
    names = Counter(column.header.name for column in frame.columns)
    for column in frame.columns:
        if names[column.header.name] > 1:  # such as one width in two units: each keeps its own
            words = tuple(words_of(column.header.meaning))
            column.header = replace(column.header, words=words, unit=None)
    if unit := unit_option(frame, "length", "temperature", "speed", "share"):
        alike = [column for column in frame.columns if column.header.measures == unit.quantity]
        columns = [named] if named else [column for column in alike if not column.header.unit]
        if not columns and not any(column.header.unit == unit for column in alike):
            raise UnreadableFile(
                f"Name the column that is in {unit.name} with value_column. {frame.found()}"
            )
        for column in columns:
            column.header = replace(column.header, unit=unit)


def _typed(frame: Frame, column: Column) -> Values:
    header = column.header
    is_label = header.has(_LABEL) and not header.has("date") and not header.unit
    if not is_label and holds_dates(column):
        return _dates(frame, column)
    if header.has("sex|gender") and not header.has("ratio"):
        return _sexes(frame, column)
    if header.measures == "length" or header.is_just(r"(?:size )?(?:class|bin)"):
        take_midpoints(frame, column)
    if _may_be_numbers(column, is_label=is_label):
        numbers = read_numbers(frame, column)
        found = (~np.isnan(numbers.values)).sum()
        is_numeric = found >= numbers.unreadable.sum() and (found or {*column.sample()} == {"MM"})
        if is_numeric or header.unit:
            return _numbers(frame, column, numbers)
    values = _texts(column.cells)
    labels = [str(text) for text in values.distinct[:-1][:_MOST_LABELS]]
    spellings = Counter(map(str.casefold, labels))
    if alike := [label for label in labels if spellings[label.casefold()] > 1]:
        frame.warnings.append(
            f"In the column {quoted(header.text)}, these differ only in their capitals: "
            f"{listed(alike)}."
        )
    return values


def _may_be_numbers(column: Column, *, is_label: bool) -> bool:
    cells = column.cells
    is_words = not column.header.unit and (((cells >= "A") & (cells < "{")) | (cells == "")).all()
    if is_words:
        return {*column.sample()} == {"MM"}
    return not (is_label and any(map(_ONLY_LOOKS_NUMERIC.match, cells)))


def _numbers(frame: Frame, column: Column, numbers: Numbers) -> Values:
    header, unit = column.header, column.header.unit
    is_count = header.has(f"{_LABEL}|counts?|n|frequency")
    if column.merged_lines is not None and header.has("counts?|n|frequency|number|catch"):
        frame.warn(
            f"Each merged cell of {quoted(header.text)} was counted on every row that it spans."
        )
    blank_codes(frame, column, numbers.values, may_be_high=is_count and not unit)
    if not unit and header.has("%|percent|percentage|pct"):  # as in percent_mature
        numbers.cell_units.pop(PERCENT, None)
    elif not unit and (own := next(iter(numbers.cell_units), None)):
        column.header = replace(header, unit=own)
        unit = None if own == PERCENT else own  # beside 50%, a bare 0.5 is a fraction
        if len(numbers.bare):
            where = frame.where(column, numbers.cell_units[own].argmax())
            frame.warnings.append(
                f"{where} has a unit. Values with none were read as {(unit or FRACTION).name}."
            )
    read_as = column.header.unit
    if unit and header.has(CHANGE_WORDS):
        unit = replace(unit, zero=0)  # a rise of 9 °F is one of 5 °C
    values = _rounded(numbers.converted(unit), [unit, *numbers.cell_units])
    typed = replace(Values.of_numbers(values, _as_cells), read_as=read_as.name if read_as else None)
    return _with_text(frame, column, typed, numbers.unreadable, "a number")


def _as_cells(numbers: Floats) -> list[Cell]:
    cells, is_whole = numbers.astype(object), (numbers % 1 == 0) & (np.abs(numbers) < 2**53)
    cells[is_whole] = numbers[is_whole].astype(np.int64)
    return list(cells.tolist())


def _rounded(values: Floats, units: list[Unit | None]) -> Floats:
    """Converting leaves a tail of digits that the figure would not have if typed in our unit."""
    if all(unit is None or unit.is_ours for unit in units):
        return values
    return values.round(10 if PERCENT in units else 4)


def _dates(frame: Frame, column: Column) -> Values:
    times = read_times(frame, column)
    seconds = times.seconds - np.nan_to_num(times.utc_offsets)
    has_zone = not np.isnan(times.utc_offsets).all()
    has_clock = has_zone or bool(np.nan_to_num(seconds % DAY_SECONDS).any())
    typed = Values.of_numbers(
        seconds, partial(iso_texts, has_clock=has_clock, ending="Z" * has_zone)
    )
    unreadable = np.isnan(seconds)
    unreadable[unreadable] = [not is_blank(cell) for cell in column.cells[unreadable]]
    typed = replace(typed, read_as=times.order)
    return _with_text(frame, column, typed, unreadable, "a date")


def _sexes(frame: Frame, column: Column) -> Values:
    codes = sex_codes(frame.options.sex_codes)
    values = _texts(
        column.cells, lambda cell: cell if (sex := sex_named(cell, codes)) is None else sex
    )
    if others := [str(sex) for sex in values.distinct[:-1] if not sex_with_stage(str(sex))]:
        frame.warnings.append(
            f"In the column {quoted(column.header.text)}, {listed(others)} could not be read as "
            f"male or female, and stayed as text. {HOW_TO_GIVE_CODES}."
        )
    return values


def _texts(cells: Texts, respell: Callable[[str], str] = str) -> Values:
    return Values.of_texts(cells, lambda cell: "" if is_blank(cell) else respell(cell))


def _with_text(frame: Frame, column: Column, values: Values, rows: Mask, what: str) -> Values:
    """Cells that are not what the rest are stay as they were written."""
    if not rows.any():
        return values
    where = frame.where(column, rows.argmax())
    frame.warnings.append(f"{where} is not {what}, and stayed as text ({rows.sum():,} in all).")
    words, missing = _texts(np.where(rows, column.cells, "")), len(values.distinct) - 1
    places = np.where(values.places == missing, missing + words.places, values.places)
    return Values([*values.distinct[:-1], *words.distinct], places, values.read_as)
