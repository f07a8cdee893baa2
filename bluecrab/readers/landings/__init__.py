"""Commercial landings, by year, month, fleet and sex.

Any of those four may run down a column (`labels`) or across the top (`figures`). Each figure of the
file becomes an entry with all its labels. Totals are set aside (`totals`), and the rest summed.
"""

from collections import defaultdict
from itertools import chain, product

import numpy as np

from api_schemas.datasets import Cell
from bluecrab.readers import across, bay_scale, catch, grades, periods, roles
from bluecrab.readers.errors import FileTooLarge, NothingToRead
from bluecrab.readers.frame import Frame
from bluecrab.readers.landings import figures, labels
from bluecrab.readers.landings.totals import TOTAL, Entry, Key, without_totals

_MOST_FIGURES = 1_000_000
_NAMES = {"catch": "catch_lb", "dollars": "value_dollars", "effort": "effort"}

Sums = dict[Key, float | None]


def read_landings(frame: Frame) -> dict[str, list[Cell]]:
    """A row for each year, month, fleet and sex. Rows split by gear or area are summed."""
    frame.require_header()
    across.turn_under_year(frame, f"years|{periods.YEAR}")
    down = (*periods.ROLES, *grades.ROLES, catch.fleet_role(frame), catch.UNIT, labels.PART)
    roles.give_roles(frame, (*down, *figures.ROLES))
    columns, year = figures.find_figures(frame), frame.options.year
    if not frame.all("year", "date") and not all(each.year for each in columns):
        if not year:
            advice = "If the file is of one season, give the option year."
            roles.need(frame, "year", advice, "Which year are these landings of?")
        season = "the season that is asked about" if year == "any" else year
        frame.warn(f"These landings name no year, and were taken to be of {season}.")
    if len(frame.lines) * len(columns) > _MOST_FIGURES:
        raise FileTooLarge(f"The landings have over {_MOST_FIGURES:,} figures. Sum them first.")
    rows, sums = labels.read_labels(frame, has_sexes=any(each.sex for each in columns)), {}
    for role, name in _NAMES.items():
        own = [each for each in columns if each.column.role == role]
        entries = [entry for each in own for entry in _entries(frame, each, name, rows)]
        sums[name] = _summed(frame, name, without_totals(frame, entries, is_told=role == "catch"))
    if {key.fleet for key in sums["catch_lb"]} == {TOTAL}:
        catch.need_fleet(frame, "landings")
    if all(value is None for value in sums["catch_lb"].values()):
        raise NothingToRead(f"{frame.heading} has no catches under it.")
    frame.warn_of_unused()
    _warn_of_odd_years(frame, sums["catch_lb"])
    for name in ("value_dollars", "effort"):
        sums[name] = _shared_by_catch(frame, name, sums[name], sums["catch_lb"])
    keys = [*{key for each in sums.values() for key in each}]
    keys.sort(key=lambda key: (key.year or 0, key.month or 0, key.fleet, key.sex or ""))
    return {name: [getattr(key, name) for key in keys] for name in Key._fields[:4]} | {
        name: [None if value is None else round(value, 4) + 0.0 for value in map(each.get, keys)]
        for name, each in sums.items()
    }


def _entries(frame: Frame, top: figures.Figures, name: str, rows: list[Key]) -> list[Entry]:
    values, entries = figures.read_figures(frame, top, name).tolist(), []
    year = None if frame.options.year == "any" else frame.options.year
    for row, value, line in zip(rows, values, frame.lines.tolist(), strict=True):
        key = Key(
            top.year or row.year or year,
            (row.month if top.month is None else top.month) or None,
            top.fleet or row.fleet or frame.options.fleet or TOTAL,
            (row.sex if top.sex is None else top.sex) or None,
            (*row.parts, top.column.header.text if top.month == 0 else top.part),
        )
        entries.append(Entry(key, None if np.isnan(value) else value, top.column.line or line))
    return entries


def _summed(frame: Frame, name: str, entries: list[Entry]) -> Sums:
    groups: dict[Key, list[Entry]] = defaultdict(list)
    for entry in entries:
        year, month, fleet, sex, _ = entry.key
        key = Key(year, None if month == TOTAL else month, fleet, None if sex == TOTAL else sex)
        groups[key].append(entry)
    known = {key: [e.value for e in group if e.value is not None] for key, group in groups.items()}
    partial = [group for key, group in groups.items() if 0 < len(known[key]) < len(group)]
    if lines := [entry.line for group in partial for entry in group if entry.value is None]:
        lack = f"lack a part that is blank or confidential, as on line {min(lines)}"
        frame.warn(f"{len(partial):,} of the sums of {name} {lack}, and may be too low.")
    alike = [each[-1].line for each in groups.values() if len({e.key for e in each}) < len(each)]
    if alike and name == "catch_lb":
        summed = f"Rows of one year, month, fleet and sex were summed, as on line {min(alike)}"
        frame.warn(f"{summed}, though no column of labels tells them apart.")
    return {key: sum(sorted(values)) if values else None for key, values in known.items()}


def _warn_of_odd_years(frame: Frame, pounds: Sums) -> None:
    """A month's catch varies more than a year's, so it must be further from the rest."""
    sums: dict[tuple[str, object], dict[object, float]] = defaultdict(lambda: defaultdict(float))
    for key, value in pounds.items():
        for month in {None, key.month}:
            sums[key.fleet, month][key.year] += value or 0
    yearly = [bay_scale.odd_years(f"{f} catches", sums[f, m]) for f, m in sums if not m]
    monthly = [bay_scale.odd_years(f"{f} catches in month {m}", sums[f, m], 900) for f, m in sums]
    frame.warnings += [*chain(*yearly)] or [*chain(*monthly)][:3]


def _shared_by_catch(frame: Frame, name: str, sums: Sums, pounds: Sums) -> Sums:
    """Dollars or effort that are given for several rows of catch together go to each by weight."""
    within: dict[Key, list[Key]] = defaultdict(list)
    for key in pounds:
        for month, fleet, sex in product({key.month, None}, {key.fleet, TOTAL}, {key.sex, None}):
            within[Key(key.year, month, fleet, sex)].append(key)
    shared = dict(sums)
    for key, value in sums.items():
        parts = within.get(key, [key])
        if parts == [key] or any(part in sums for part in parts if part != key):
            continue
        del shared[key]
        if value is not None and (whole := sum(pounds[part] or 0 for part in parts)):
            shared |= {part: value * (pounds[part] or 0) / whole for part in parts}
            how = "so it was shared out in proportion to the pounds"
            frame.warn(f"The file does not split {name} as finely as the catch, {how}.")
    return shared
