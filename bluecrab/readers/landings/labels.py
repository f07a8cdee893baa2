"""The labels that run down a table of landings: year, month, fleet, sex, gear and area."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bluecrab.arrays import Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers import catch, dates, grades
from bluecrab.readers.cells import is_blank, is_number, number
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.landings.totals import TOTAL
from bluecrab.readers.times import holds_dates, read_months
from bluecrab.readers.units import plain

_YEAR = r"(?:(?:calendar|landings?|harvest|catch|fishing) )?(?:year|yr|yyyy)|season"
_MONTH = r"(?:(?:landings?|harvest|catch) )?(?:month|mon|mo|mm|mth)(?: (?:name|no|num|number))?"
_PERIOD = r"date|period|time|year ?(?:month|mo)|month ?(?:year|yr)|yyyy ?mm|\w+ date"
_MARKED_YEAR = re.compile(r"\d{4} ?(?:[*†‡]+|\(.*\)|[a-zA-Z])")
_SPLITS = rf"{catch.GEARS_AND_AREAS}|market|grade|category|type|week|quarter|day|state|jurisdiction"
_REMARKS = r"notes?|comments?|remarks?|source|status|confidential\w*|flags?"


class RowLabels(NamedTuple):
    """What a row says of its figures. A label that it does not give is None or empty."""

    year: int | None
    month: int | str | None
    fleet: str
    sex: str
    parts: tuple[str, ...]


@dataclass(frozen=True)
class Keys:
    """The columns of labels. A column of dates is both `year` and `month`."""

    year: Column | None
    month: Column | None
    fleet: Column | None
    sex: Column | None


def find_keys(frame: Frame) -> Keys:
    """Which column holds each label, by its header or by what is under it."""
    if frame.header_line is None:
        raise NothingToRead(
            f"Line {frame.lines[0]} holds data, and no header above it names the columns."
        )
    month = frame.called(_MONTH) or frame.called(_PERIOD)
    year = frame.chosen("time_column") or frame.called(_YEAR) or month
    first = frame.columns[0]
    if not first.header.words and (sample := first.sample()):  # the corner of a table is often bare
        if not year and all(map(year_in, sample)):
            year = first
        elif not month and all(dates.month_number(cell) for cell in sample if not cell.isdigit()):
            month = None if sample[0].isdigit() else first
    year = year or next(filter(holds_dates, frame.columns), None)
    if (
        year
        and year is month
        and not any(year_in(cell) or holds_dates(year) for cell in year.sample())
    ):
        year = None  # months down the side, and years across the top
    return Keys(year, month or year, catch.fleet_column(frame), grades.sex_column(frame))


def read_labels(frame: Frame, keys: Keys, figures: list[Column]) -> list[RowLabels]:
    """The labels of each row. Rows of other species, with no year or repeated are removed."""
    _remove_repeats(frame, figures)
    _fill_down(frame, keys, figures)
    grades.keep_commercial_crabs(frame)
    if keys.year:
        _refuse_winters(frame, keys.year)
        undated = np.array([year is None for year, _ in _periods(frame, keys.year)])
        is_total = np.array([bool(catch.TOTAL.fullmatch(cell)) for cell in keys.year.cells])
        frame.remove(undated & is_total, "a total of other rows", warn=False)
        frame.remove(undated[~(undated & is_total)], "no year")
        if not len(frame.lines):
            raise NothingToRead(f"{frame.heading} has no years under it. {frame.found()}")
        _warn_of_marks(frame, keys.year)
    for name, column in vars(keys).items():
        if column and name != "sex" and (name != "month" or column is not keys.year):
            frame.use(name, [column], None)
    count = len(frame.lines)
    periods = _periods(frame, keys.year) if keys.year else [(None, None)] * count
    months: list[int | str | None] = [month for _, month in periods]
    if keys.month and keys.month is not keys.year:
        months = _months(frame, keys.month)
    elif keys.year and holds_dates(keys.year) and _are_yearly(periods):
        frame.warn("Every date is in the same month, so each was taken to stand for its year.")
        months = [None] * count
    splits = _splits(frame, figures)
    sexes = grades.row_sexes(frame)
    if not (keys.sex or sexes.any() or any(grades.sex_in_text(c.header.meaning) for c in figures)):
        sexes[:] = _sex_in_titles(frame)
    parts = [tuple(_label(column.cells[row]) for column in splits) for row in range(count)]
    rows = [
        RowLabels(year, month, "", sex, part)
        for (year, _), month, sex, part in zip(periods, months, sexes, parts, strict=True)
    ]
    rows = _with_fleets(frame, keys.fleet, rows) if keys.fleet else rows
    _warn_of_sums(frame, splits, rows)
    return rows


@lru_cache(2**12)
def period_in(text: str) -> tuple[int | None, int | None]:
    """The year and month of 2019, May, 2019-05, 5/2019, 201905 or May-19, as far as it has them."""
    parts = re.findall(r"[a-z]+|[0-9]+", re.sub(r"\.0+$|^(\d{4})m", r"\1 ", plain(text).lower()))
    if len(parts) == 1 and re.fullmatch(r"(?:19|20)\d{4}", parts[0]):
        parts = [parts[0][:4], parts[0][4:]]
    names = [part for part in parts if part.isalpha()]
    digits = sorted((part for part in parts if part.isdigit()), key=len)
    if len(parts) == 1:
        month = dates.month_number(parts[0])
        return _year(text), month if 1 <= month <= 12 else None
    if len(parts) == 2 and digits and len(digits[-1]) in ((2, 4) if names else (4,)):
        month = dates.month_number([*names, *digits][0])
        if 1 <= month <= 12 and (year := _year(digits[-1])):
            return year, month
        if names and len(digits[0]) == 2 and (year := dates.full_year(int(digits[0]))) and month:
            return year, month
    return _year(text), None


def year_in(text: str) -> int | None:
    """The year of a year, or of a month of a year."""
    return period_in(text)[0]


def _year(text: str) -> int | None:
    value, rest = number(text, "," if re.fullmatch(r"\d\.\d{3}", text) else ".")
    is_year = value.is_integer() and 1800 <= value <= 2200 and re.fullmatch(r"|\(.*\)|[a-z]", rest)
    return int(value) if is_year else None


def _periods(frame: Frame, column: Column) -> list[tuple[int | None, int | None]]:
    if not holds_dates(column):
        is_short = column.header.is_just(_YEAR)
        return [
            (dates.full_year(int(cell)), None)
            if is_short and re.fullmatch("[0-9]{2}", cell)
            else period_in(cell)
            for cell in column.cells
        ]
    has_month = not column.header.is_just(_YEAR)
    return [
        (period[0], period[1] if has_month else None) if period else period_in(cell)
        for cell, period in zip(column.cells, read_months(frame, column), strict=True)
    ]


def _sex_in_titles(frame: Frame) -> str:
    sex = grades.sex_in_text(" ".join(cell for row in frame.titles for cell in row)[:2000])
    if sex not in ("male", "female"):
        return ""
    frame.warn(f"Every catch was taken to be of {sex}s, from the text above the header.")
    return sex


def _are_yearly(periods: Sequence[tuple[int | None, int | None]]) -> bool:
    """A spreadsheet or a data frame often holds a year as its first day or its last."""
    return len(set(periods)) > 1 and {month for _, month in periods} in ({1}, {12})


def _refuse_winters(frame: Frame, years: Column) -> None:
    """2009-10 is October only among other months."""
    cells = [re.fullmatch(r"(\d{4}) ?[-–/] ?(\d\d|\d{4})", cell) for cell in years.sample()]
    is_winter = [(int(cell[1]) + 1 - int(cell[2])) % 100 == 0 for cell in cells if cell]
    if len(is_winter) > len(cells) / 2 and all(is_winter) and not years.header.has("month|date"):
        raise UnreadableFile(
            f"The column {quoted(years.header.text)} has seasons that run across New Year, such as "
            f"{quoted(next(filter(None, cells))[0])}. Give the calendar year of each catch."
        )


def _months(frame: Frame, column: Column) -> list[int | str | None]:
    months: list[int | str | None] = []
    for row, (_, month) in enumerate(_periods(frame, column)):
        cell = column.cells[row]
        is_unknown = is_blank(cell) or re.fullmatch("0+|unk(?:nown)?", cell.lower())
        if not (month or is_unknown or catch.TOTAL.fullmatch(cell)):
            raise UnreadableFile(
                f"{frame.where(column, row)} is not a month. Mend it, or leave it blank."
            )
        months.append(month or (TOTAL if catch.TOTAL.fullmatch(cell) else None))
    return months


def _label(cell: str) -> str:
    return "" if is_blank(cell) else TOTAL if _is_total(cell) else cell


@lru_cache(2**12)
def _is_total(cell: str) -> bool:
    return bool(catch.TOTAL.fullmatch(cell)) and "other" not in cell.lower()


def _warn_of_marks(frame: Frame, years: Column) -> None:
    """A mark on a year, as in 2020*, usually says that its figures are not yet complete."""
    marked = [cell for cell in dict.fromkeys(years.cells) if _MARKED_YEAR.fullmatch(cell)]
    if marked:
        frame.warn(
            f"These years are marked, and were used like the rest: {listed(marked)}. If one is "
            "preliminary or incomplete, its catch may be too low."
        )


def _fill_down(frame: Frame, keys: Keys, figures: list[Column]) -> None:
    """A blank is the label above, unless that would repeat a row: then it may be a total."""
    labels = [c for c in frame.columns if c not in figures and c.sample()]
    labels = [c for c in labels if c in vars(keys).values() or not any(map(is_number, c.sample()))]
    written = {column: column.cells for column in labels}
    catch.fill_down(frame, labels[:-1])
    is_repeat = _repeats(labels)
    for column, cells in written.items():
        if column.cells is not cells:
            column.cells[is_repeat] = cells[is_repeat]
    if year := keys.year:
        rows = np.where(year.cells != "", np.arange(len(year.cells)), 0)
        year.cells = year.cells[np.maximum.accumulate(rows)]


def _with_fleets(frame: Frame, column: Column, rows: list[RowLabels]) -> list[RowLabels]:
    """A blank is the fleet above, unless that fleet has this row already: then it is a total."""
    seen: set[RowLabels] = set()
    above, named = "", []
    for row, cell in zip(rows, column.cells, strict=True):
        if cell or frame.options.fleet:
            above = _label(cell) or frame.options.fleet or cell
        labelled = row._replace(fleet=above)
        if not above:
            raise UnreadableFile(
                f"Line {frame.lines[0]} has no fleet in the column {quoted(column.header.text)}. "
                "Fill it in, or name one with the option fleet."
            )
        named.append(row._replace(fleet=TOTAL) if not cell and labelled in seen else labelled)
        seen.add(labelled)
    if {row.fleet for row in named} == {TOTAL}:  # the file's only fleet, such as "Baywide"
        return [row._replace(fleet=column.cells[0]) for row in rows]
    return named


def _splits(frame: Frame, figures: list[Column]) -> list[Column]:
    """The other columns of labels, over which rows are summed."""
    splits, units = [], catch.unit_column(frame)
    for column in frame.unused():
        if column in figures or column is units or column is grades.sex_column(frame):
            continue
        is_words = not any(map(is_number, column.sample())) and not column.header.has(_REMARKS)
        if is_words or column.header.has(_SPLITS):
            frame.consulted.append(column)
            splits += [column] if len(set(column.cells)) > 1 else []
    return splits


def _warn_of_sums(frame: Frame, splits: list[Column], rows: list[RowLabels]) -> None:
    """Two labels may be two parts of a catch, but also two accounts of it, or two seas."""
    for place, column in enumerate(splits):
        labelled = [row for row in rows if row.parts[place] != TOTAL]
        is_summed = len({(*row[:4], row.parts[place]) for row in labelled}) > len(
            {row[:4] for row in labelled}
        )
        labels = dict.fromkeys(row.parts[place] for row in labelled)
        if is_summed and not all(map(grades.is_understood, labels)):
            frame.warn(
                f"Rows were summed whatever their {quoted(column.header.text)}: {listed(labels)}."
            )


def _repeats(columns: list[Column]) -> Mask:
    first: dict[tuple[str, ...], int] = {}
    rows = zip(*(column.cells for column in columns), strict=True)
    return np.array([first.setdefault(row, n) != n for n, row in enumerate(rows)], bool)


def _remove_repeats(frame: Frame, figures: list[Column]) -> None:
    """A row that is the same in every cell was pasted twice, unless it leans on the row above."""
    labels = [column for column in frame.columns if column not in figures]
    is_repeat = _repeats(frame.columns)
    if labels:
        is_repeat &= labels[0].cells != ""
    frame.remove(is_repeat, "a repeat of an earlier row")
