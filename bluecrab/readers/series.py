"""What records of temperature and of wind share: one station, one column, one value a time."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Floats, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers.cells import is_missing_number, is_number, number
from bluecrab.readers.dates import lacks_year
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.flags import is_flag, rejected
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import bracketed, read_header
from bluecrab.readers.layouts import spread_variables
from bluecrab.readers.numbers import Numbers, is_code, read_numbers, unit_option
from bluecrab.readers.stations import keep_one_station
from bluecrab.readers.times import Times, find_times
from bluecrab.readers.units import Quantity, Unit, take_step, unit_named, words_of

# Columns that are about a reading, and are not the reading.
NOT_READINGS = (
    r"qc|qa|qartod|flags?|cd|code|quality|source|uncert\w*|sd|std\w*|se|err(?:or)?|units?"
    r"|count|(?<!from )n|m[aá]x\w*|(?<!\d )min|m[ií]nim\w+|high|low|median|range|anomaly"
)

_UNITS = r"(?:\w*temp\w* |speed |result (?:measure )+)?units?(?: of measure| code)?|uom"
# Words that may share a unit's brackets, and change nothing.
_BESIDE_A_UNIT = (
    r"in|at|of|the|°|deg(?:rees?)?|mean|avg|average|daily|hourly|water|sea|surface|bottom|wind|temp\w*"
    r"|speed|depth|height|\d+(?:c?m|ft|min)|c?m|ft|min|its|ipts|90|68"
)
_MOST_UNITS = 20
_LOGGER_CODES_FROM = 800  # such as 32767 and -7999, which say nothing of the unit


class Series:
    """The rows of one station. Each that is left out is reported once, for its first fault."""

    def __init__(self, frame: Frame, *, may_be_typical: bool = False) -> None:
        self.frame = frame
        self.has_other_variables = spread_variables(frame)
        self.times: Times = find_times(frame, may_be_typical=may_be_typical)
        if keep_one_station(frame, self.times.seconds):
            self.times = find_times(frame, may_be_typical=may_be_typical)
        self.kept = np.ones(len(frame.lines), bool)
        undated = np.isnan(self.times.seconds)
        if undated.sum() > len(undated) / 2:
            where = frame.where(self.times.sources[0], undated.argmax())
            if lacks_year(self.times.sources[0].cells[undated.argmax()]):
                raise UnreadableFile(f"{where} has no year, and a year is needed. Add one.")
            raise UnreadableFile(f"{where} is not a date and time. Mend it, or set time_column.")
        self.drop(undated, "no date, or one that does not exist")

    def drop(self, rows: Mask, reason: str, *, warn: bool = True) -> None:
        self.frame.note_skipped(self.frame.lines[rows & self.kept], reason, warn=warn)
        self.kept &= ~rows

    def column(
        self, option: str, what: str, candidates: list[Column], values: Callable[[Column], Floats]
    ) -> Column:
        """The one that the option names, or the only candidate, or the first of some that agree."""
        frame = self.frame
        if named := frame.chosen(option):
            return named
        candidates = [
            c for c in candidates if c not in self.times.sources and not is_flag(frame, c)
        ]
        if not candidates:
            raise NothingToRead(
                f"{frame.heading} has no column of {what}. {frame.found()} Name one with {option}."
            )
        filled = [column for column in candidates if _has_readings(column)] or candidates[:1]
        filled = [column for column in filled if any(map(is_number, column.sample()))] or filled
        if len(filled) > 1:
            told = len(frame.warnings)
            try:
                first = values(filled[0])
                agree = all(_agree(first, values(column)) for column in filled[1:])
            except UnreadableFile:
                agree = False
            del frame.warnings[told:]
            if not agree:
                raise UnreadableFile(
                    f"{frame.heading} has more than one column of {what}: "
                    f"{listed(column.header.text for column in filled)}. Choose one with {option}."
                )
        return min(filled, key=_needs_converting)

    def numbers(self, column: Column, quantity: Quantity) -> tuple[Numbers, Unit | None]:
        """Its readings, and their unit if the user or the file states it."""
        frame = self.frame
        step, meaning = take_step(column.header.meaning)
        header = read_header(column.header.text, meaning, quantity)
        named = [header.unit, *(unit_named(word, quantity) for word in header.words[1:])]
        stated = next((unit for unit in named if unit and unit.quantity == quantity), None)
        given = unit_option(frame, quantity)
        numbers = read_numbers(frame, column, quantity, small=True)
        values = numbers.values
        is_whole = step == 1 and (not given or take_step(frame.options.unit or "")[0] == 1)
        values[is_code(values) | np.isin(values, (99, 99.9, 99.99) if is_whole else ())] = np.nan
        if given and (take_step(frame.options.unit or "")[0] != 1 or np.isnan(step)):
            step = 1  # the option has settled it
        values *= self.step(column, step, values)
        if given and stated and given != stated:
            frame.warnings.append(
                f"The column {quoted(header.text)} was read in {given.name}, as unit asks, "
                f"though the file says {stated.name}."
            )
        if stated and not given:
            _warn_of_other_words(frame, column, meaning, stated)
        units = frame.called(_UNITS)
        frame.consulted += [units] if units else []
        if unit := given or stated:
            return numbers, unit
        if units:
            for name in list(dict.fromkeys(units.cells))[:_MOST_UNITS]:
                if (unit := unit_named(name, quantity)) and unit.quantity == quantity:
                    rows = units.cells == name
                    numbers.cell_units[unit] = rows | numbers.cell_units.get(unit, False)
        return numbers, next(iter(numbers.cell_units), None) or _unit_in_titles(frame, quantity)

    def step(self, column: Column, step: float, values: Floats) -> float:
        """What to multiply by, where a header says "tenths of °C" or "10s deg"."""
        name = quoted(column.header.text)
        if np.isnan(step):
            raise UnreadableFile(
                f"The header {name} does not show whether its values are still to be multiplied. "
                'Set unit, as in "C" or "0.1 C", or mend the header.'
            )
        if step < 1 and np.nan_to_num(values % 1).any():
            return 1  # with decimals in the values, "0.1 °C" says only how fine they are
        if step != 1:
            self.frame.warn(
                f"The values of {name} were multiplied by {step:g}, as its header says."
            )
        return step

    def drop_rejected(self, column: Column) -> None:
        """Leave out the rows whose reading the source itself has flagged as bad."""
        present = self.kept & (column.cells != "")
        self.drop(
            rejected(self.frame, column, present), f"{quoted(column.header.text)} is flagged as bad"
        )

    def screen(self, column: Column, values: Floats, low: float, high: float, unit: str) -> None:
        """Drop what is impossible. Much of it means a wrong unit."""
        frame, present = self.frame, self.kept & ~np.isnan(values)
        impossible = present & ((values < low) | (values > high))
        telling = impossible & (np.abs(values) < _LOGGER_CODES_FROM)
        if telling.sum() > min(max(2, present.sum() / 4), present.sum() - 1) >= 0:
            raise UnreadableFile(
                f"{frame.where(column, telling.argmax())} is not within {low:g} to {high:g} "
                f"{unit}, and {impossible.sum():,} of {present.sum():,} values are not. "
                "Check the column and its unit, and set value_column or unit."
            )
        self.drop(impossible, f"not within {low:g} to {high:g} {unit}")

    def require_rows(self, column: Column, what: str) -> None:
        if not self.kept.any():
            reasons = "; ".join(f"{each.reason} ({each.count:,})" for each in self.frame.dropped)
            raise UnreadableFile(
                f"No row has a {what} in the column {quoted(column.header.text)}. "
                f"The rows were left out as: {reasons}."
            )

    def repeats(
        self, instants: Floats, *readings: Floats
    ) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """A kept row for each distinct instant, in order, and the instant of each kept row."""
        rows = np.flatnonzero(self.kept)
        _, first, place = np.unique(instants[rows], return_index=True, return_inverse=True)
        is_repeat, differs = np.zeros((2, len(rows)), bool)
        for values in readings:
            given = np.flatnonzero(~np.isnan(values[rows]))
            _, earliest, among = np.unique(place[given], return_index=True, return_inverse=True)
            is_repeat[given] |= given != given[earliest][among]
            differs[given] |= values[rows[given]] != values[rows[given[earliest][among]]]
        lines = self.frame.lines[rows]
        self.frame.note_skipped(lines[is_repeat & ~differs], "a repeat of an earlier row")
        if differs.any():
            self.frame.warnings.append(
                f"Different readings for one time were averaged: {differs.sum():,}, "
                f"from line {lines[differs][0]}."
            )
        return rows[first], place

    def use_times(self, name: str, zone: str) -> None:
        notes = [note for note in (self.times.order, zone) if note]
        self.frame.use(name, self.times.sources, ", ".join(notes) or None)


def means(groups: NDArray[np.intp], values: Floats) -> Floats:
    """Of each group's values that are not NaN. The order of the rows changes no digit."""
    order = np.argsort(values)
    known = ~np.isnan(values[order])
    totals = np.bincount(groups[order], np.where(known, values[order], 0))
    counts = np.bincount(groups[order], known)
    return np.asarray(totals / np.where(counts > 0, counts, np.nan))


def _warn_of_other_words(frame: Frame, column: Column, meaning: str, unit: Unit) -> None:
    """As in "log m/s" or "°C above 10", where the unit that was found is only part of one."""
    for phrase in bracketed(re.sub(r"(?<=\d)[.,]?\d* (?=(?:c?m|ft|min)\b(?!/))", "", meaning)):
        words = words_of(phrase.replace("/", " per "))
        runs = [(a, b) for a in range(len(words)) for b in range(len(words), a, -1)]
        for start, end in runs:
            if unit_named(" ".join(words[start:end]), unit.quantity) == unit:
                if not all(re.fullmatch(_BESIDE_A_UNIT, w) for w in words[:start] + words[end:]):
                    frame.warn(
                        f"The column {quoted(column.header.text)} was read in {unit.name}: "
                        f"the rest of {quoted(phrase)} is not understood."
                    )
                break


def _has_readings(column: Column) -> bool:
    if column.is_empty:
        return False
    cells = (cell for cell in column.cells if cell and not is_missing_number(cell))
    return any(not abs(number(cell)[0]) >= 999 for cell in cells)


def _agree(first: Floats, second: Floats) -> bool:
    """Whether they are one series, perhaps rounded in two units."""
    apart = np.abs(first - second)
    either = ~np.isnan(first) | ~np.isnan(second)
    return bool(not (apart > 0.06).any() and (apart <= 0.06).sum() > 0.9 * either.sum())


def _needs_converting(column: Column) -> bool:
    return column.header.unit is None or not column.header.unit.is_ours


def _unit_in_titles(frame: Frame, quantity: Quantity) -> Unit | None:
    words = words_of(" ".join(cell for row in frame.titles for cell in row)[:2000])
    named = {
        unit_named(" ".join(words[n : n + size])) for n in range(len(words)) for size in (1, 2)
    }
    units = [unit for unit in named if unit and unit.quantity == quantity]
    if len(units) != 1:
        return None
    frame.warnings.append(f"The unit, {units[0].name}, was taken from the text above the header.")
    return units[0]
