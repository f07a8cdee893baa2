"""The labels that run down a table of landings: year, month, fleet, sex, gear and area."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from bluecrab.arrays import Mask
from bluecrab.readers import catch, grades, periods, roles
from bluecrab.readers.cells import is_blank, is_number
from bluecrab.readers.errors import NothingToRead, listed
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take
from bluecrab.readers.landings import figures
from bluecrab.readers.landings.totals import TOTAL, Key

_MARKED_YEAR = re.compile(r"\d{4} ?(?:[*†‡]+|\(.*\)|[a-zA-Z])")
_REMARKS = "notes?|comments?|remarks?"
_SPLITS = (
    r"(?:gear|(?:sub)?area|region|zone|county|water|river|trib|dealer|vessel)\w*|port|system|basin"
    r"|location|noaa ?code|week|quarter|day|state|jurisdiction|licen[cs]e|permit|ticket|trip|boat"
)


def _holds_parts(column: Column) -> bool:
    """Gears, areas, boats and the like: each takes a catch of its own, so they can be summed."""
    if column.mostly(is_number):  # a code, and not the catch of the Potomac River
        rest = take(rf"{_SPLITS}|code|cd|id|no|number|noaa|stat\w*", " ".join(column.header.words))
        return column.has(_SPLITS) and not rest[1]
    known = (figures.is_known(catch.spaced(cell)) or _is_total(cell) for cell in column.sample)
    return bool(column.sample) and (column.has(_SPLITS) or all(known))


PART = roles.Role("part", "gears, areas or other parts to sum", _holds_parts, takes="any")


def read_labels(frame: Frame, *, has_sexes: bool) -> list[Key]:
    """The labels of each row. Rows of other species, with no year or repeated are removed."""
    amounts = frame.all("catch", "dollars", "effort")
    first = next((column.cells for column in frame.columns if column not in amounts), "?")
    # A row that is the same in every cell was pasted twice, unless it leans on the row above.
    frame.remove(_repeats(frame.columns) & (first != ""), "a repeat of an earlier row")
    _fill_down(frame, amounts)
    grades.keep_commercial_crabs(frame)
    years, months = _periods(frame)
    sexes, titled = grades.row_sexes(frame), grades.take_sex(catch.spaced(frame.title))[0]
    if titled in ("male", "female") and not (frame.one("sex") or has_sexes or sexes.any()):
        frame.warn(f"Every catch was taken to be of {titled}s, from the text above the header.")
        sexes[:] = titled
    splits = frame.all("part", "grade", "species", "use", "date")
    splits = [column for column in splits if len(set(column.cells)) > 1]
    parts = [c.map(lambda x: "" if is_blank(x) else TOTAL if _is_total(x) else x) for c in splits]
    found = zip(years, months, sexes, *parts, strict=True)
    rows = [Key(year, month, "", sex, tuple(rest)) for year, month, sex, *rest in found]
    if column := catch.fleets(frame):
        rows = _with_fleets(frame, column, rows)
    _check_sums(frame, splits, rows)
    return rows


def _periods(frame: Frame) -> tuple[Sequence[Any], Sequence[Any]]:
    years, months = periods.read_periods(frame)
    if column := frame.one("month"):
        months[column.where(_is_total)] = TOTAL
        is_unknown = column.where(lambda c: is_blank(c) or re.fullmatch("(?i)0+|unk(?:nown)?", c))
        fault = "is not a month. Mend it, or leave it blank."
        frame.refuse(column, ~months.astype(bool) & ~is_unknown, fault)
        frame.use("month", [column])
    if not (column := frame.one("year") or frame.one("date")):
        return list(years), list(months)
    frame.use("year", [column])
    if column.role == "year" and column.mostly(periods.winter_of):
        fault = (
            "is a season that runs across New Year. Give the calendar year of each catch, or "
            "read the file as observations, with a column of months such as Jul-Jun."
        )
        frame.refuse(column, column.where(periods.winter_of), fault)
    is_special = column.has(rf"{periods.SEASON}|\w+ (?:year|yr)")  # as a "Crab year" is
    if column.role == "year" and is_special and not column.is_just(periods.YEAR) and months.any():
        frame.warn(f"{column} was read as the calendar year. Check that it starts in January.")
    if marked := listed(dict.fromkeys(column.cells[column.where(_MARKED_YEAR.fullmatch)])):
        doubt = "If one is preliminary or incomplete, its catch may be too low"
        frame.warn(f"These years are marked, and were used like the rest: {marked}. {doubt}.")
    is_dated, is_total = years.astype(bool), column.where(_is_total)
    frame.note_skipped(frame.lines[~is_dated & is_total], "a total of other rows", warn=False)
    frame.note_skipped(frame.lines[~is_dated & ~is_total], "no year")
    if not is_dated.any():
        raise NothingToRead(f"{frame.heading} has no years under it. {frame.found()}")
    frame.keep(is_dated)
    return list(years[is_dated]), list(months[is_dated])


def _is_total(cell: str) -> bool:
    return bool(catch.TOTAL.fullmatch(cell)) and "other" not in cell.lower()


def _fill_down(frame: Frame, amounts: list[Column]) -> None:
    """A blank is the label above, unless that would repeat a row: then it may be a total."""
    labels = [c for c in frame.columns if c not in amounts and c.sample]
    written = {c: c.cells for c in labels if c.role or not any(map(is_number, c.sample))}
    catch.fill_down(frame, list(written)[:-1])
    is_repeat = _repeats(list(written))
    for column, cells in written.items():
        column.cells = np.where(is_repeat, cells, column.cells)
    for year in (frame.all("year") or frame.all("date"))[:1]:
        rows = np.where(year.cells != "", np.arange(len(year.cells)), 0)
        year.cells = year.cells[np.maximum.accumulate(rows)]


def _with_fleets(frame: Frame, column: Column, rows: list[Key]) -> list[Key]:
    """A blank is the fleet above, unless that fleet has this row already: then it is a total."""
    seen: set[Key] = set()
    above, given, named = "", frame.options.fleet, []
    for row, cell in zip(rows, column.cells, strict=True):
        if cell or given:
            above = TOTAL if _is_total(cell) else given if given and is_blank(cell) else cell
        if not above:
            frame.refuse(column, column.cells == "", catch.NO_FLEET)
        labelled = row._replace(fleet=above)
        named.append(row._replace(fleet=TOTAL) if not cell and labelled in seen else labelled)
        seen.add(labelled)
    is_only = {row.fleet for row in named} == {TOTAL}  # the file's only fleet, such as "Baywide"
    return [row._replace(fleet=column.cells[0]) for row in rows] if is_only else named


def _check_sums(frame: Frame, splits: list[Column], rows: list[Key]) -> None:
    """Two labels may be two parts of a catch, but also two accounts of it, or two species."""
    caught = np.any([column.where(re.compile(r"\d").search) for column in frame.all("catch")], 0)
    used = [n for n, row in enumerate(rows) if caught[n] and TOTAL not in row.labels]

    def is_summed_over(column: Column, width: int) -> bool:
        """Whether rows that have their first few labels in common differ in this column."""
        keys = [rows[n][:width] for n in used]
        return len(set(zip(keys, column.cells[used], strict=True))) > len(set(keys))

    for column in [c for c in frame.all(None) if c.sample and not c.has(_REMARKS)]:
        is_read = any(role.fitting([column]) for role in periods.ROLES) or figures.is_amount(column)
        # Numbers may be one more figure of each row, so they count only if nothing else parts them.
        if not is_read and is_summed_over(column, 5 if column.mostly(is_number) else 4):
            message = (
                f"Rows of one year, month, fleet and sex differ in the column {column}, which is "
                f"not understood: {listed(dict.fromkeys(column.cells))}. Keep only the rows that "
                "count. If it holds parts of one catch, or has another role, say so with columns"
            )
            could_be = ["part", "species", "fleet"] + ["month"] * column.mostly(is_number)
            raise roles.ask(frame, message, [{column: role} for role in could_be])
    for column in [column for column in splits if column.role != "date"]:
        labels = dict.fromkeys(column.cells[used])
        if is_summed_over(column, 4) and not all(grades.is_ours(c, column) for c in labels):
            frame.warn(f"Rows were summed whatever their {column}: {listed(labels)}.")


def _repeats(columns: list[Column]) -> Mask:
    first: dict[tuple[str, ...], int] = {}
    rows = enumerate(zip(*(column.cells for column in columns), strict=True))
    return np.array([first.setdefault(row, n) != n for n, row in rows], bool)
