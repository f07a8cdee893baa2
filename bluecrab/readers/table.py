"""Any named columns, each read as numbers, dates, sexes or text."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from api_schemas.datasets import Cell
from bluecrab.arrays import Floats, Mask
from bluecrab.readers import across, classes, dates, numbers, periods, roles, sexes, times
from bluecrab.readers.cells import is_blank, is_number
from bluecrab.readers.errors import NothingToRead, choose, listed, quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import read_header
from bluecrab.readers.units import FRACTION, PERCENT, words_of
from bluecrab.readers.values import Values

_LABEL = "id|tag|code|no|number|site|station|label"
_SIZE = r"\w*lengths?|\w*widths?|sizes?|class|bin|mid\w*|c[wl]|t?l"
_MOST_LABELS = 1000
_NEARLY_EMPTY = 0.05  # the share of its cells that hold something
_ONLY_LOOKS_NUMERIC = re.compile(r"0\d|\d{16}")  # a number would lose some of these digits


def _is_label(column: Column) -> bool:
    return column.has(_LABEL) and not column.has("date") and not column.header.unit


def _is_text(column: Column) -> bool:
    """Whether it is surely so. Any other column is tried as numbers first."""
    cells = column.cells[: 0 if column.is_empty else None]
    if not column.header.unit and (((cells >= "A") & (cells < "{")) | (cells == "")).all():
        return {*column.sample} != {"MM"}
    return _is_label(column) and any(map(_ONLY_LOOKS_NUMERIC.match, cells))


def _holds_dates(column: Column) -> bool:
    return not _is_label(column) and times.holds_dates(column)


_any = partial(roles.Role, takes="any")
_ROLES = (
    _any("count", "counts, for the date or size class in the header"),
    _any("date", "dates", _holds_dates, option="time_column"),
    _any("sex", "sexes", lambda column: column.has("sex|gender") and not column.has("ratio")),
    _any("text", "text", lambda column: column.header.words and _is_text(column)),
    _any("number", "numbers", lambda column: column.header.name),
)


def read_table(frame: Frame) -> dict[str, list[Cell]]:
    """Columns are in order of name and rows in order of value, so neither order changes the id."""
    frame.require_header()
    roles.give_roles(frame, _ROLES, until="count")
    _stack_counts(frame)
    roles.give_roles(frame, _ROLES)
    _settle_units(frame)
    columns: dict[str, Values] = {}
    nothing = Values([None], np.zeros(len(frame.lines), np.int32))
    for column in frame.all(None, "date", "sex", "text", "number"):
        if column.header.name:
            values = nothing if column.is_empty else _read_filled(frame, column)
            columns[name := _free_name(frame, column, values, columns)] = values
            frame.use(name, [column], values.read_as)
        elif column is not frame.columns[0] and column.sample:  # the first numbers the rows
            frame.warn(f"The values in {column.header.text} have no name, and were left out.")
        if not column.is_empty:  # the rest of its cells are done with, and take much memory
            column.cells = column.cells[:1000].copy()
    names = sorted(columns)
    filled = [columns[name] for name in reversed(names) if columns[name] is not nothing]
    if (is_empty := np.all([values.is_missing for values in [nothing, *filled]], axis=0)).all():
        raise NothingToRead(f"{frame.heading} has no values under it.")
    frame.note_skipped(frame.lines[is_empty], "no values", warn=False)
    order = np.lexsort([filled.pop(0).places for _ in range(len(filled))])
    order = order[~is_empty[order]]
    frame.lines, blanks = frame.lines[order], nothing.cells(order)
    return {n: blanks if columns[n] is nothing else columns.pop(n).cells(order) for n in names}


def _stack_counts(frame: Frame) -> None:
    """Give a grid of frequencies, with dates or sizes across the top, a row for each cell."""
    pool = frame.all("count") or frame.all(None)
    first = next((column for column in frame.columns if column.sample), frame.columns[0])
    is_by_size = first.has(_SIZE) or not first.header.words
    labels = {column: day for column in pool if (day := _date(frame, column, is_by_size))}
    name = "date"
    if len(labels) < 2:
        labels = {column: column.header.text for column in pool if _heads_a_class(column)}
        is_dated = any(c.has("year|month") or times.holds_dates(c) for c in frame.columns if labels)
        name = "width" if is_dated else "class"
        name = "year" if all(map(periods.year_of, labels.values())) else name
    if len(labels) < 2 and not frame.one("count"):
        return
    for column in frame.all(None):
        column.role = "count" if column in labels else "none" if column.has("totals?|sum") else None
    if not first.header.words and first not in labels:
        first.header = read_header({"class": "label", "width": "date"}.get(name, "width"))
    across.stack(frame, labels, name)
    what = f"The figures under them were read as counts, in the columns {name} and count"
    frame.warn(f"{frame.heading} has a {name} over each of {len(labels):,} columns. {what}.")


def _heads_a_class(column: Column) -> object:
    text = column.header.text
    return column.role or is_number(text) or (not text[:1].isalpha() and classes.size_class(text))


def _date(frame: Frame, column: Column, is_by_size: bool) -> str:
    """The date that heads a column, or empty text. R puts an X before one."""
    text = re.sub(r"^X(?=\d)", "", column.header.text) if is_by_size else column.header.text
    year, month = periods.period_in(text)
    if is_by_size and year and month and not is_number(text):
        frame.warn("Each sample that gives only its month was dated the 15th.")
        return f"{year}-{month:02}-15"
    is_serial = is_by_size and re.fullmatch(r"[2-5]\d{4}", text)
    return text if is_serial or dates.looks_like_date(text) else ""


def _read_filled(frame: Frame, column: Column) -> Values:
    """Of a column that is nearly empty, only the cells that hold something are read."""
    read = {"date": _dates, "sex": _sexes, "number": _numbers}.get(column.role or "", _texts)
    lines, rows = frame.lines, np.flatnonzero(column.cells)
    if not 0 < len(rows) < _NEARLY_EMPTY * len(lines):
        return read(frame, column)
    column.cells = column.cells[rows]
    values = read(replace(frame, lines=lines[rows]), column)
    places = np.full(len(lines), missing := len(values.distinct) - 1, np.min_scalar_type(missing))
    places[rows] = values.places
    return replace(values, places=places)


def _free_name(frame: Frame, column: Column, values: Values, columns: dict[str, Values]) -> str:
    """A second column of remarks is numbered. Of two of numbers, a model could take either."""
    name = column.header.name
    if not (earlier := columns.get(name)) or earlier is values or earlier.cells() == values.cells():
        return name
    if any(isinstance(each.distinct[0], int | float) for each in (earlier, values)):
        message = f"{frame.heading} has more than one column called {quoted(name)}, which differ."
        twins = [{each: "none"} for each in frame.columns if each.header.name == name]
        raise roles.ask(frame, f"{message} Rename one, or leave it out with columns", twins)
    return next(f"{name}_{n}" for n in count(2) if f"{name}_{n}" not in columns)


def _settle_units(frame: Frame) -> None:
    """The option is for `value_column`, or else for each column of its quantity that has none."""
    named = roles.chosen(frame, "value_column")
    names = Counter(column.header.name for column in frame.columns if column.role != "none")
    for column in [column for column in frame.columns if names[column.header.name] > 1]:
        words = tuple(words_of(column.header.meaning))  # one width in two units keeps each
        column.header = replace(column.header, words=words, unit=None)
    if unit := numbers.unit_option(frame, "length", "temperature", "speed", "share"):
        alike = [column for column in frame.columns if column.header.measures == unit.quantity]
        columns = [named] if named else [column for column in alike if not column.header.unit]
        if not columns and not any(column.header.unit == unit for column in alike):
            message = f"Name the column that is in {unit.name} with value_column. {frame.found()}"
            raise choose(message, "value_column", (c.header.text for c in frame.all("number")))
        for column in columns:
            column.header, column.role = replace(column.header, unit=unit), "number"


def _numbers(frame: Frame, column: Column) -> Values:
    header, unit = column.header, column.header.unit
    if header.measures == "length" or header.is_just(r"(?:size )?(?:class|bin)"):
        _take_middles(frame, column)
    read = numbers.read_numbers(frame, column)
    found, is_count = (~np.isnan(read.values)).sum(), header.has(f"{_LABEL}|counts?|n|frequency")
    is_numeric = found >= read.unreadable.sum() and (found or {*column.sample} == {"MM"})
    if not (is_numeric or unit or column.is_given):
        column.role = "text"
        return _texts(frame, column)
    if column.merged_lines is not None and header.has("counts?|n|frequency|number|catch"):
        frame.warn(f"Each merged cell of {column} was counted on every row that it spans.")
    numbers.blank_codes(frame, column, read.values, may_be_high=is_count and not unit)
    if numbers.is_never_negative(header):
        frame.warn_of(column, read.values < 0, "cannot be negative, and was taken as missing")
        read.values[read.values < 0] = np.nan
    if not unit and header.has("%|percent|percentage|pct"):  # as in percent_mature
        read.cell_units.pop(PERCENT, None)
    elif not unit and (own := next(iter(read.cell_units), None)):
        column.header = replace(header, unit=own)
        unit = None if own == PERCENT else own  # beside 50%, a bare 0.5 is a fraction
        what = f"has a unit. Values with none were read as {(unit or FRACTION).name}"
        frame.warn_of(column, read.cell_units[own] & bool(len(read.bare)), what)
    if unit and header.has(numbers.CHANGE_WORDS):
        unit = replace(unit, zero=0)  # a rise of 9 °F is one of 5 °C
    values, units = read.converted(unit), [unit, *read.cell_units]
    if any(each and not each.is_ours for each in units):  # converting leaves a tail of digits
        values = values.round(10 if PERCENT in units else 4)
    read_as = getattr(column.header.unit, "name", None)
    typed = replace(Values.of_numbers(values, _as_cells), read_as=read_as)
    return _with_text(frame, column, typed, read.unreadable, "a number")


def _take_middles(frame: Frame, column: Column) -> None:
    """Put the middle of each size class, such as 20-24, in its place."""
    if not any(classes.size_class(cell) for cell in column.sample if not is_number(cell)):
        return
    middles = classes.middles(found := classes.classes_in(set(column.cells)))
    is_open = column.where(lambda cell: cell in middles and found[cell].is_open)
    frame.warn_of(column, column.where(middles.get), "is a size class, and was read as its middle")
    frame.warn_of(column, is_open, "has an open end, and was taken to be as wide as the next class")
    column.cells = column.respelled(lambda c: f"{middles[c]:.4f}" if c in middles else c).cells


def _as_cells(values: Floats) -> list[Cell]:
    cells, is_whole = values.astype(object), (values % 1 == 0) & (np.abs(values) < 2**53)
    cells[is_whole] = values[is_whole].astype(np.int64)
    return list(cells.tolist())


def _dates(frame: Frame, column: Column) -> Values:
    found = times.read_times(frame, column)
    seconds = found.seconds - np.nan_to_num(found.utc_offsets)
    has_zone = not np.isnan(found.utc_offsets).all()
    has_clock = has_zone or bool(np.nan_to_num(seconds % dates.DAY_SECONDS).any())
    spelled = partial(times.iso_texts, has_clock=has_clock, ending="Z" * has_zone)
    typed = replace(Values.of_numbers(seconds, spelled), read_as=found.order)
    unreadable = np.isnan(seconds)
    unreadable[unreadable] = [not is_blank(cell) for cell in column.cells[unreadable]]
    return _with_text(frame, column, typed, unreadable, "a date")


def _sexes(frame: Frame, column: Column) -> Values:
    codes = sexes.sex_codes(frame.options.sex_codes)
    named = column.respelled(lambda c: c if (sex := sexes.sex_named(c, codes)) is None else sex)
    values = Values.of_texts(named.cells)
    if others := listed(sex for sex in values.distinct[:-1] if not sexes.sex_with_stage(str(sex))):
        what = f"could not be read as male or female, and stayed as text. {sexes.HOW_TO_GIVE_CODES}"
        frame.warn(f"In the column {column}, {others} {what}.")
    return values


def _texts(frame: Frame, column: Column) -> Values:
    values = Values.of_texts(column.cells)
    labels = [str(text) for text in values.distinct[:-1][:_MOST_LABELS]]
    spellings = Counter(map(str.casefold, labels))
    if alike := listed(label for label in labels if spellings[label.casefold()] > 1):
        frame.warn(f"In the column {column}, these differ only in their capitals: {alike}.")
    return values


def _with_text(frame: Frame, column: Column, values: Values, rows: Mask, what: str) -> Values:
    """Cells that are not what the rest are stay as they were written."""
    if not rows.any():
        return values
    frame.warn_of(column, rows, f"is not {what}, and stayed as text")
    words, missing = Values.of_texts(np.where(rows, column.cells, "")), len(values.distinct) - 1
    places = np.where(values.places == missing, missing + words.places, values.places)
    return Values([*values.distinct[:-1], *words.distinct], places, values.read_as)
