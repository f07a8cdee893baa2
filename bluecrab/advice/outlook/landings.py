"""The season's own landings, as a request gives them in rows or in a dataset."""

import calendar
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from api_schemas.advice.bay_fit import LandingsSource
from api_schemas.advice.outlook import Landing, OutlookRequest
from bluecrab.advice.fishery.calendars import Rules, find_fleet
from bluecrab.advice.fishery.landings import Landed, Landings
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import SEXES
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.case import Case
from bluecrab.sentences import listed, years_from


@dataclass(frozen=True)
class KnownLandings:
    rows: list[Landing]

    cells: Mask
    """[row, fleet, sex, month]: what each row is of. No two overlap."""

    warnings: list[str]

    @property
    def million_lb(self) -> Floats:
        return np.array([(row.catch_lb or 0) / 1e6 for row in self.rows])

    @property
    def is_known(self) -> Mask:
        """[fleet, sex, month]"""
        return np.asarray(self.cells.any(axis=0))

    @property
    def last_month(self) -> int:
        """The last that is landed, or 0. Zeros count only as far as they follow on unbroken."""
        given = {row.month for row in self.rows}
        last = max((row.month or 0 for row in self.rows if row.catch_lb), default=0)
        while last + 1 in given:
            last += 1
        return last


def known_landings(case: Case[OutlookRequest], rules: Rules, year: int) -> KnownLandings:
    """Raises `InvalidRequest` for landings that the baseline's fleets could not have made."""
    given, is_open = case.request.landings, rules.open_months(year)
    if isinstance(given, LandingsSource):
        dataset = case.dataset(given)
        rows, warnings = (
            _of_season(Landings.of(dataset, rules.stock), given, rules, year)
            if dataset
            else ([], [])
        )
        closed = [row for row in rows if row.catch_lb and not is_open[_cells(row, rules)].any()]
        if closed:
            named = listed(f"{row.fleet} {_when(row)} ({row.catch_lb:,.0f} lb)" for row in closed)
            warnings.append(
                f"These landings fall where the baseline is closed, and are left out: {named}."
            )
        rows = [row for row in rows if row not in closed]
    else:
        rows, warnings = given, []
        for index, row in enumerate(rows):
            _check_row(row, rules, is_open, f"landings[{index}]")
    rows = [row for row in rows if row.catch_lb is not None]
    cells = np.array([_cells(row, rules) for row in rows], dtype=bool).reshape(-1, *is_open.shape)
    return KnownLandings(rows, cells, warnings)


def _cells(row: Landing, rules: Rules) -> Mask:
    cells = np.zeros((len(rules.fleets), 2, 12), dtype=bool)
    sexes = slice(None) if row.sex is None else SEXES.index(row.sex)
    cells[
        rules.fleets.index(row.fleet), sexes, slice(None) if row.month is None else row.month - 1
    ] = True
    return cells


def _when(row: Landing) -> str:
    return f"in {calendar.month_name[row.month]}" if row.month else "all year"


def _check_row(row: Landing, rules: Rules, is_open: Mask, field: str) -> None:
    if row.fleet not in rules.fleets:
        raise InvalidRequest.at(f"{field}.fleet", row.fleet, f"one of {', '.join(rules.fleets)}")
    if row.catch_lb and not is_open[_cells(row, rules)].any():
        allowed = f"0 or null: the baseline closes {row.fleet} to {row.sex or 'crab'}s {_when(row)}"
        raise InvalidRequest.at(f"{field}.catch_lb", row.catch_lb, allowed)


def _of_season(
    landings: Landings, source: LandingsSource, rules: Rules, year: int
) -> tuple[list[Landing], list[str]]:
    fleets = {name: find_fleet(name, rules.fleets, rules.stock) for name in landings.fleets}
    unknown = [name for name, number in fleets.items() if number is None]
    if len(unknown) == len(fleets):
        fault = f"names no known fleet, only {listed(unknown)}"
        allowed = (
            f"landings of the baseline's fleets, {', '.join(rules.fleets)}: rename them in the file"
        )
        raise InvalidRequest([field_error("landings.dataset", source.dataset, allowed, fault)])
    by_fleet: dict[str, list[Landed]] = defaultdict(list)
    for row in landings.rows:
        if (
            row.year in (year, None)
            and row.catch_lb is not None
            and (number := fleets[row.fleet]) is not None
        ):
            by_fleet[rules.fleets[number]].append(row)
    if not by_fleet:
        years = [row.year for row in landings.rows]
        fault = f"has no landings for {year} (it covers {years_from(min(years), max(years))})"
        allowed = (
            "landings of the season that is asked about. Change the winter to start from (year), "
            "or give past seasons to a new fit (bay-fit) instead"
        )
        raise InvalidRequest([field_error("landings.dataset", source.dataset, allowed, fault)])
    warnings = [f"The landings of {listed(unknown)} are left out: the baseline has no such fleet."]
    warnings *= bool(unknown)
    known = []
    for fleet, rows in by_fleet.items():
        undated = [row for row in rows if _lacks_its_month(row, rows)]
        known += _apart(fleet, [row for row in rows if row not in undated])
        if undated:
            warnings.append(
                f"{fleet}'s landings of {year} are by month, so these that have none are left out: "
                f"{listed(f'{row.catch_lb:,.0f} lb' for row in undated)}. Give each its month."
            )
    return known, warnings


def _lacks_its_month(row: Landed, rows: list[Landed]) -> bool:
    """Whether it has no month, where other rows give the same crabs by month."""
    return row.month is None and any(
        each.month and (None in (row.sex, each.sex) or row.sex == each.sex) for each in rows
    )


def _apart(fleet: str, rows: list[Landed]) -> list[Landing]:
    """Rows that do not overlap. One that has no sex takes in the others of its month."""
    unsexed = {row.month for row in rows if row.sex is None}
    totals: dict[tuple[int | None, str | None], float] = defaultdict(float)
    for row in rows:
        totals[row.month, None if row.month in unsexed else row.sex] += row.catch_lb or 0
    return [
        Landing.model_validate(
            {"fleet": fleet, "month": month, "sex": sex, "catch_lb": min(pounds, 1e12)}
        )
        for (month, sex), pounds in totals.items()
    ]
