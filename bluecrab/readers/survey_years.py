"""The years of a survey: how they are spelled, and whether they run down or across."""

import re

import numpy as np

from bluecrab.readers.cells import is_number, number
from bluecrab.readers.dates import full_year
from bluecrab.readers.errors import quoted
from bluecrab.readers.frame import Column, Frame, distinct, texts
from bluecrab.readers.grid import check_cells
from bluecrab.readers.headers import read_header
from bluecrab.readers.sexes import sex_named
from bluecrab.readers.times import holds_dates, read_months
from bluecrab.readers.units import plain

_STAGE = r"juv\w*|recruits?|yoy|adults?|spaw\w*|(?:fe)?males?|age ?[01]"
_FIGURE = r"abundance|estimate|value|numbers?|count|crabs|millions?|thousands?|mean|n"
_ABOUT_A_FIGURE = r"sd|se|cv|ci|error|lower|upper"
_MOST_STAGES = 50


def year_of(cell: str) -> int | None:
    """A winter, such as 1989-90, is known by the year in which it ends."""
    if winter := re.fullmatch(r"(\d{4}) ?[-/] ?(\d\d|\d{4})\**", plain(cell)):
        year = int(winter[1]) + 1
        return year if year % 100 == int(winter[2]) % 100 and 1800 <= year <= 2200 else None
    value, rest = number(cell, "," if re.fullmatch(r"\d\.\d{3}", cell) else ".")
    if not value.is_integer() or not re.fullmatch(r"|\(.*\)|[a-z]", rest):
        return None
    year = full_year(int(value)) if len(cell) == 2 else int(value)
    return year if 1800 <= year <= 2200 else None


def dates_to_years(frame: Frame, column: Column) -> None:
    """A workbook or a data frame may hold each year as a date."""
    is_serial = all(re.fullmatch(r"[2-5]\d{4}", cell) for cell in column.sample())
    if not (holds_dates(column) or is_serial):
        return
    periods = read_months(frame, column)
    years = [str(p[0]) if p else cell for p, cell in zip(periods, column.cells, strict=True)]
    if late := [row for row, period in enumerate(periods) if period and period[1] > 10]:
        frame.warn(
            f"{frame.where(column, late[0])} was read as the survey of {years[late[0]]}. A winter "
            f"is known by the year in which it ends: if this one ends in the next, put that year "
            f"in {quoted(column.header.text)}."
        )
    column.cells = texts(years)


def spread_stages(frame: Frame) -> None:
    """Give each stage a column, where the stages run down the side. A figure keeps its line."""
    if any(column.header.has(_STAGE) for column in frame.columns):
        return
    labels = [column for column in frame.columns if _names_stages(column)]
    others = [column for column in frame.columns if column not in labels]
    if not labels:
        return
    if across := [column for column in others if year_of(column.header.text)]:
        check_cells(len(frame.lines) * len(across), _MOST_STAGES)
        rows = np.tile(np.arange(len(frame.lines)), len(across))
        years = texts([column.header.text for column in across]).repeat(len(frame.lines))
        heading = labels[0].header.text if labels[0].header.has("millions?|thousands?") else ""
        values = np.concatenate([column.cells for column in across])
        kept = [Column(c.header, c.cells[rows]) for c in others if c not in across]
        kept.append(Column(read_header("year"), years))
    else:
        figures = [c for c in others if c.header.has(_FIGURE) and not c.header.has(_ABOUT_A_FIGURE)]
        if len(figures := [c for c in figures if any(map(is_number, c.sample()))]) != 1:
            return
        rows, heading, values = (
            np.arange(len(frame.lines)),
            figures[0].header.text,
            figures[0].cells,
        )
        kept = [column for column in others if column not in figures]
    if units := frame.called("units?"):
        labels.append(units)
        kept = [column for column in kept if column.header is not units.header]
    if sex := frame.called("sex"):
        labels = list(dict.fromkeys([*labels, sex]))
        kept = [column for column in kept if column.header is not sex.header]
        cells, places = distinct(sex.cells)
        sex.cells = texts([sex_named(cell, {}) or cell for cell in cells])[places]
    named = labels[0].cells
    for column in labels[1:]:
        named = named + " " + column.cells
    stages, places = distinct(np.strings.lower(np.strings.rstrip(named[rows], ".")))
    if len(stages) <= _MOST_STAGES:
        check_cells(len(rows), len(stages))
        frame.lines = frame.lines[rows]
        frame.columns = kept + [
            Column(read_header(stage, f"{stage} {heading}"), np.where(places == n, values, ""))
            for n, stage in enumerate(stages)
        ]


def _names_stages(column: Column) -> bool:
    cells = {cell for cell in column.sample() if len(cell) < 80}
    is_remark = column.header.has("notes?|comments?|remarks?")
    return not is_remark and any(read_header(cell).has(_STAGE) for cell in cells)
