"""Commercial landings, by year, month, fleet and sex.

Any of those four may run down a column (`labels`) or across the top (`figures`). Each figure of the
file becomes an entry with all its labels. Totals are set aside (`totals`), and the rest summed.
"""

from collections import defaultdict

import numpy as np

from api_schemas.datasets import Cell
from bluecrab.errors import FileTooLarge
from bluecrab.readers import catch
from bluecrab.readers.errors import NothingToRead
from bluecrab.readers.frame import Frame
from bluecrab.readers.landings.figures import MEASURES, Figures, find_figures, read_figures
from bluecrab.readers.landings.labels import RowLabels, find_keys, read_labels
from bluecrab.readers.landings.totals import TOTAL, Entry, Key, without_totals

_MOST_FIGURES = 1_000_000
_DECIMALS = 4

Sums = dict[Key, float | None]


def read_landings(frame: Frame) -> dict[str, list[Cell]]:
    """A row for each year, month, fleet and sex. Rows split by gear or area are summed."""
    keys = find_keys(frame)
    columns = find_figures(frame, keys)
    if keys.year is None and not all(each.year for each in columns):
        if not frame.options.year:
            raise NothingToRead(
                f"{frame.heading} has no column of years. {frame.found()} Name one with "
                "time_column, or if the file is of one season, give the option year."
            )
        frame.warn(f"These landings name no year, and were taken to be of {frame.options.year}.")
    if not (keys.fleet or frame.options.fleet or any(each.fleet for each in columns)):
        raise catch.no_fleet(frame)
    if len(frame.lines) * len(columns) > _MOST_FIGURES:
        raise FileTooLarge(
            f"The landings have more than {_MOST_FIGURES:,} figures. Sum them first."
        )
    labels = read_labels(frame, keys, [each.column for each in columns])
    sums = {}
    for measure in MEASURES:
        own = [each for each in columns if each.measure == measure]
        entries = [entry for each in own for entry in _entries(frame, each, labels)]
        sums[measure] = _summed(frame, measure, without_totals(frame, measure, entries))
    frame.warn_of_unused()
    pounds = sums["catch_lb"]
    if all(value is None for value in pounds.values()):
        raise NothingToRead(f"{frame.heading} has no catches under it.")
    for measure in MEASURES[1:]:
        sums[measure] = _shared_by_catch(frame, measure, sums[measure], pounds)
    rows = sorted({key for each in sums.values() for key in each}, key=_in_order)
    return {
        "year": [key.year for key in rows],
        "month": [key.month for key in rows],
        "fleet": [key.fleet for key in rows],
        "sex": [key.sex for key in rows],
        **{name: [_rounded(sums[name].get(key)) for key in rows] for name in MEASURES},
    }


def _entries(frame: Frame, figures: Figures, labels: list[RowLabels]) -> list[Entry]:
    values = read_figures(frame, figures).tolist()
    return [
        Entry(
            Key(
                figures.year or row.year or frame.options.year,
                (row.month if figures.month is None else figures.month) or None,
                figures.fleet or row.fleet or frame.options.fleet or TOTAL,
                (row.sex if figures.sex is None else figures.sex) or None,
                (*row.parts, figures.part),
            ),
            None if np.isnan(value) else value,
            line,
        )
        for row, value, line in zip(labels, values, frame.lines.tolist(), strict=True)
    ]


def _summed(frame: Frame, measure: str, entries: list[Entry]) -> Sums:
    groups: dict[Key, list[Entry]] = defaultdict(list)
    for entry in entries:
        year, month, fleet, sex, _ = entry.key
        key = Key(year, None if month == TOTAL else month, fleet, None if sex == TOTAL else sex)
        groups[key].append(entry)
    sums: Sums = {}
    partial, alike = [], []
    for key, group in groups.items():
        known = [entry.value for entry in group if entry.value is not None]
        sums[key] = sum(sorted(known)) if known else None
        if known and len(known) < len(group):
            partial.append(next(entry.line for entry in group if entry.value is None))
        if len({entry.key for entry in group}) < len(group):
            alike.append(group[-1].line)
    if partial:
        frame.warnings.append(
            f"{len(partial):,} of the sums of {measure} lack a part that is blank or confidential, "
            f"as on line {min(partial)}, and may be too low."
        )
    if alike and measure == "catch_lb":
        frame.warnings.append(
            f"Rows of one year, month, fleet and sex were summed, as on line {min(alike)}, though "
            "no column of labels tells them apart."
        )
    if TOTAL in (fleets := {key.fleet for key in sums}) and len(fleets) == 1:
        raise catch.no_fleet(frame)
    return sums


def _shared_by_catch(frame: Frame, measure: str, sums: Sums, pounds: Sums) -> Sums:
    """Dollars or effort that are given for several rows of catch together go to each by weight."""
    within: dict[Key, list[Key]] = defaultdict(list)
    for key in pounds:
        for month in {key.month, None}:
            for fleet in {key.fleet, TOTAL}:
                for sex in {key.sex, None}:
                    within[Key(key.year, month, fleet, sex)].append(key)
    shared, is_shared = dict(sums), False
    for key, value in sums.items():
        parts = within.get(key, [key])
        if parts == [key] or any(part in sums for part in parts if part != key):
            continue
        del shared[key]
        if value is not None and (whole := sum(pounds[part] or 0 for part in parts)):
            shared |= {part: value * (pounds[part] or 0) / whole for part in parts}
            is_shared = True
    if is_shared:
        frame.warnings.append(
            f"The file does not split {measure} as finely as the catch, so it was shared out in "
            "proportion to the pounds."
        )
    return shared


def _in_order(key: Key) -> tuple[int, int, str, str]:
    return key.year or 0, int(key.month or 0), key.fleet, key.sex or ""


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, _DECIMALS) + 0.0
