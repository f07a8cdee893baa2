"""What records of temperature and of wind share: one station, one column, one value a time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from itertools import pairwise
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.readers import across, dates, flags, layouts, roles, stations, times, units
from bluecrab.readers.cells import is_number, number
from bluecrab.readers.errors import UnreadableFile, choose, quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import bracketed, read_header, take
from bluecrab.readers.numbers import Numbers, is_code, read_numbers, unit_option
from bluecrab.readers.roles import Role
from bluecrab.readers.units import Quantity, Unit, take_step, unit_named

# Columns that are about a reading, and are not the reading.
NOT_READINGS = (
    r"qc|qa|qartod|flags?|cd|code|quality|source|uncert\w*|sd|std\w*|se|err(?:or)?|units?"
    r"|count|(?<!from )n|m[aá]x\w*|(?<!\d )min|m[ií]nim\w+|high|low|median|range|anomaly"
)

_WANTED = re.compile(r"te?mp|sst|wind|spd|dir|^(?:0001[01]|0003[56]|82127)", re.IGNORECASE)
_VARIABLE = "(?:variable|parameter|measurement|(?:result )?characteristic)"
_UNITS = r"(?:\w*temp\w* |speed |result (?:measure )+)?units?(?: of measure| code)?|uom"
_VALUE = "(?:result )?(?:measure )?value|result(?: measure)?|reading"
_BY_VARIABLE = (
    Role("variable", "variables' names", f"{_VARIABLE}(?: code)?", f"{_VARIABLE} name"),
    Role("statistic", "USGS's statistics", "statistic(?: id)?"),
    Role("value", "each variable's values", _VALUE),
)
# Words that may share a unit's brackets, and change nothing.
_BESIDE_A_UNIT = (
    r"in|at|of|the|°|deg(?:rees?)?|mean|avg|average|daily|hourly|water|sea|surface|bottom|wind|temp\w*"
    r"|speed|depth|height|\d+(?:c?m|ft|min)|c?m|ft|min|its|ipts|90|68"
)
_LOGGER_CODES_FROM = 800  # such as 32767 and -7999, which say nothing of the unit


class Series:
    """The rows of one station. Each that is left out is reported once, for its first fault."""

    def __init__(self, frame: Frame, readings: Sequence[Role]) -> None:
        flag = Role("flag", "quality flags", lambda c: flags.is_flag(frame, c), takes="any")
        about = (Role("unit", "units", _UNITS), stations.ROLE, flag)
        self.frame, table = frame, (*_BY_VARIABLE, *times.time_roles(frame), *about, *readings)
        roles.give_roles(frame, table, until="value")
        _spread_variables(frame)
        roles.give_roles(frame, table, until="zone")
        found = times.find_times(frame, may_be_typical=readings[0].name == "temperature")
        roles.give_roles(frame, table, until="flag")
        seconds, offsets = found.seconds, found.utc_offsets
        columns = [c for r in readings for c in frame.all(r.name) or r.fitting(frame.all(None))]
        rows = stations.keep_one_station(frame, seconds - np.nan_to_num(offsets), columns)
        self.times = replace(found, seconds=seconds[rows], utc_offsets=offsets[rows])
        roles.give_roles(frame, table)
        self.kept = np.ones(len(frame.lines), bool)
        self.drop(np.isnan(self.times.seconds), "no date, or one that does not exist")

    def drop(self, rows: Mask, reason: str, *, warn: bool = True) -> None:
        self.frame.note_skipped(self.frame.lines[rows & self.kept], reason, warn=warn)
        self.kept &= ~rows

    def drop_rejected(self, columns: list[Column]) -> None:
        """Leave out the rows whose reading the source itself has flagged as bad."""
        found = {column: flags.flags_on(self.frame, column) for column in columns}
        for column, own in found.items():
            bad = flags.rejected(self.frame, column, own, self.kept & (column.cells != ""))
            self.drop(bad, f"{column} is flagged as bad")
        for other in self.frame.all("flag"):
            other.role = "flag" if any(other in own for own in found.values()) else None

    def screen(self, column: Column, values: Floats, low: float, high: float, unit: str) -> None:
        """Drop what is impossible. Much of it means a wrong unit."""
        present, limits = self.kept & ~np.isnan(values), f"not within {low:g} to {high:g} {unit}"
        impossible = present & ((values < low) | (values > high))
        telling = impossible & (np.abs(values) < _LOGGER_CODES_FROM)
        if telling.sum() > min(max(2, present.sum() / 4), present.sum() - 1) >= 0:
            fault = f"is {limits}, and {impossible.sum():,} of {present.sum():,} values are not."
            advice = "Check the column and its unit, and set value_column or unit."
            self.frame.refuse(column, telling, f"{fault} {advice}")
        self.drop(impossible, limits)

    def repeats(self, column: Column, instants: Floats, *readings: Floats) -> tuple[Indices, ...]:
        """A kept row for each distinct instant, in order, and the instant of each kept row."""
        frame, rows = self.frame, np.flatnonzero(self.kept)
        if not len(rows):
            reasons = "; ".join(f"{each.reason} ({each.count:,})" for each in frame.how.dropped)
            message = f"No row has a {column.role} that can be used in the column {column}."
            raise UnreadableFile(f"{message} The rows were left out as: {reasons}.")
        _, first, place = np.unique(instants[rows], return_index=True, return_inverse=True)
        is_repeat, differs = np.zeros((2, len(rows)), bool)
        for values in readings:
            given = np.flatnonzero(~np.isnan(values[rows]))
            _, earliest, among = np.unique(place[given], return_index=True, return_inverse=True)
            is_repeat[given] |= given != given[earliest][among]
            differs[given] |= values[rows[given]] != values[rows[given[earliest][among]]]
        frame.note_skipped(frame.lines[rows[is_repeat & ~differs]], "a repeat of an earlier row")
        if len(lines := frame.lines[rows[differs]]):
            count = f"{len(lines):,}, from line {lines[0]}"
            frame.warn(f"Different readings for one time were averaged: {count}.")
        return rows[first], place

    def use_times(self, name: str, zone: str) -> None:
        notes = ", ".join(filter(None, (self.times.order, zone)))
        self.frame.use(name, self.times.sources, notes or None)


def _spread_variables(frame: Frame) -> None:
    """Where each row is of one variable, give each temperature or wind a column of its own."""
    if (values := frame.one("value")) and (variables := frame.one("variable")):
        width = 5 * (frame.agency == "USGS")  # a spreadsheet drops the zeros that start its codes
        codes = [
            column.respelled(lambda cell: cell.zfill(width * cell.isdecimal())).cells
            for column in (variables, *frame.all("statistic"))
        ]
        names = np.strings.rstrip(codes[0] + "_" + codes[1], "_") if codes[1:] else codes[0]
        wanted = filter(_WANTED.search, dict.fromkeys(names))
        across.spread(frame, values, names, map(read_header, wanted))
    for column in frame.columns:
        if column.role in ("variable", "statistic", "value") and not (values and variables):
            column.role = None
        if meaning := layouts.usgs_meaning(column.header.text):
            column.header = read_header(column.header.text, meaning)


def one_series(values: Callable[[Frame, Column], Floats]) -> roles.Settle:
    """Settles on one of several columns if they are one series, perhaps rounded in two units."""

    def settle(frame: Frame, columns: list[Column]) -> Column | None:
        filled = [c for c in columns if c.where(lambda cell: abs(number(cell)[0]) < 999).any()]
        filled = filled or [c for c in columns if not any(map(is_number, c.sample))] or columns[:1]
        try:
            for first, other in pairwise(values(frame, column) for column in filled if filled[1:]):
                apart, either = np.abs(first - other), ~np.isnan(first) | ~np.isnan(other)
                if (apart > 0.06).any() or (apart <= 0.06).sum() <= 0.9 * either.sum():
                    return None
        except UnreadableFile:
            return None
        return min(filled, key=lambda c: not (c.header.unit and c.header.unit.is_ours))

    return settle


def read_readings(frame: Frame, column: Column, quantity: Quantity) -> tuple[Numbers, Unit | None]:
    """Its readings, and their unit if the user or the file states it."""
    step, meaning = take_step(column.header.meaning)
    header = read_header(column.header.text, meaning, quantity)
    named = [header.unit, *(unit_named(word, quantity) for word in header.words[1:])]
    stated = next((unit for unit in named if unit and unit.quantity == quantity), None)
    given, is_stepped = unit_option(frame, quantity), take_step(frame.options.unit or "")[0] != 1
    numbers = read_numbers(frame, column, quantity, small=True)
    values, nines = numbers.values, (99, 99.9, 99.99) * (step == 1 and not is_stepped)
    values[is_code(values) | np.isin(values, nines)] = np.nan
    apply_step(frame, column, 1 if given and (is_stepped or np.isnan(step)) else step, values)
    if given and stated and given != stated:
        asked = f"was read in {given.name}, as unit asks, though the file says {stated.name}"
        frame.warn(f"The column {column} {asked}.")
    for phrase in bracketed(re.sub(r"(?<=\d)[.,]?\d* (?=(?:c?m|ft|min)\b(?!/))", "", meaning)):
        # As in "log m/s" or "°C above 10", the unit that was found may be only part of one.
        words = " ".join(units.words_of(phrase.replace("/", " per ")))
        found, rest = take(units.spellings(stated), words) if stated and not given else (None, "")
        if stated and found and take(_BESIDE_A_UNIT, rest)[1]:
            doubt = f"the rest of {quoted(phrase)} is not understood"
            frame.warn(f"The column {column} was read in {stated.name}: {doubt}.")
    if given or stated:
        return numbers, given or stated
    for each in frame.all("unit"):
        own = each.map(lambda cell: unit_named(cell, quantity))
        for unit in [unit for unit in dict.fromkeys(own) if unit and unit.quantity == quantity]:
            numbers.cell_units[unit] = (own == unit) | numbers.cell_units.get(unit, False)
    title = units.named_in(frame.title, quantity)
    if len(title) == 1 and not numbers.cell_units:
        frame.warn(f"The unit, {title[0].name}, was taken from the text above the header.")
        return numbers, title[0]
    return numbers, next(iter(numbers.cell_units), None)


def apply_step(frame: Frame, column: Column, step: float, values: Floats) -> None:
    """Multiply the values, where a header says "tenths of °C" or "10s deg"."""
    if np.isnan(step):
        message = f"The header {column} does not show if its values are still to be multiplied."
        raise choose(f'{message} Set unit, as in "C" or "0.1 C", or mend the header.', "unit")
    # With decimals in the values, "0.1 °C" says only how fine they are.
    if step > 1 or (step < 1 and not np.nan_to_num(values % 1).any()):
        frame.warn(f"The values of {column} were multiplied by {step:g}, as its header says.")
        values *= step


def means(groups: Indices, values: Floats) -> Floats:
    """Of each group's values that are not NaN. The order of the rows changes no digit."""
    order = np.argsort(values)
    known = ~np.isnan(values[order])
    totals = np.bincount(groups[order], np.where(known, values[order], 0))
    counts = np.bincount(groups[order], known)
    return np.asarray(totals / np.where(counts > 0, counts, np.nan))


def zone_option(frame: Frame) -> tzinfo | None:
    if (name := frame.options.timezone) is None:
        return None
    if key := next((key for key in available_timezones() if key.lower() == name.lower()), None):
        return ZoneInfo(key)
    if abs(offset := dates.offset_in(name)) < dates.DAY_SECONDS:
        return timezone(timedelta(seconds=offset))
    allowed = "a zone such as America/New_York, UTC or UTC-05:00"
    raise UnreadableFile(f"timezone is {quoted(name)}. It must be {allowed}.")


def zone_offsets(zone: tzinfo, seconds: Floats, clock: str) -> Floats:
    """The zone's offset at each time, which is by the `clock` of utc, local or standard time."""
    quarters, place = np.unique(np.nan_to_num(seconds) // 900, return_inverse=True)

    def offset(quarter: float) -> float:  # clocks change only on a quarter of an hour
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=quarter * 900)
        local = moment.astimezone(zone) if clock == "utc" else moment.replace(tzinfo=zone)
        summer = (local.dst() or timedelta()) * (clock == "standard")
        return ((local.utcoffset() or timedelta()) - summer).total_seconds()

    return np.fromiter(map(offset, quarters), float)[place]
