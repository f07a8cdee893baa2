"""The rows of a request's `observations`, checked against the stock."""

import calendar
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn

import numpy as np

from api_schemas.advice.stock import Stock
from api_schemas.observations import ObservationsSource
from bluecrab.advice.fishery.calendars import Rules, find_place, fleets_of, usual_name
from bluecrab.advice.fit.observations import ALL_FLEETS, CATCHES, Observation, Series
from bluecrab.advice.fit.slips import check_classes
from bluecrab.engine.season import SEXES
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.case import Case
from bluecrab.inputs.season_dates import USUAL_YEAR
from bluecrab.stock.grid import EDGES_MM

WIDEST_MM = 250
_MOST_MILLIONS = 1e5  # of crabs, which is far more than any stock has


def given_rows(
    case: Case[Any], given: ObservationsSource | Sequence[ObservationsSource], stock: Stock
) -> list[Observation]:
    """Raises `InvalidRequest` for a row that the stock could not have given."""
    sources = {"observations": given} if isinstance(given, ObservationsSource) else {}
    if not isinstance(given, ObservationsSource):
        sources = {f"observations[{at}]": each for at, each in enumerate(given)}
    checker, rows = Checker(stock), dict[object, Observation]()
    for field, source in sources.items():
        for where, cells in _cells(case, source, field):
            row = checker.checked(cells, where)
            if rows.setdefault(row.key, row) != row:
                allowed = "given once: leave it out of one of the sources"
                _refuse(where, row, f"gives {row.in_words()} again, with another value", allowed)
    check_classes(list(rows.values()))
    return list(rows.values())


def _cells(case: Case[Any], source: ObservationsSource, field: str) -> Iterator[tuple[str, Any]]:
    if dataset := case.dataset(source):
        for cells in dataset.rows():
            yield f"{field} (line {cells['line']})", cells
    for at, row in enumerate(source.rows or []):
        yield f"{field}.rows[{at}]", dict(row)


def _refuse(where: str, row: Observation, fault: str, allowed: str) -> NoReturn:
    field, _, line = where.partition(" ")
    raise InvalidRequest([field_error(field, row.value, allowed, f"{line} {fault}".strip())])


class Checker:
    def __init__(self, stock: Stock) -> None:
        self._stock, self._fleets = stock, fleets_of(stock)
        self._sources: dict[str, str] = {}
        self._open: dict[tuple[object, ...], Any] = {}

    def checked(self, cells: dict[str, Any], where: str) -> Observation:
        """The row, under the stock's own names for its fleet and place."""
        stock, source, mature = self._stock, cells["source"], cells["mature"]
        if source not in self._sources:
            is_all = source.casefold() == ALL_FLEETS
            self._sources[source] = ALL_FLEETS if is_all else usual_name(source, stock)
        series = Series(
            self._sources[source],
            cells["measure"],
            cells["sex"],
            None if mature is None else bool(mature),
            cells["place"],
            cells["min_width_mm"] or None,
            cells["max_width_mm"],
        )
        row = Observation(series, *(cells[name] for name in Observation._fields[1:]))
        if series.place is not None:
            try:
                place = stock.place_names[find_place(series.place, stock, where) or 0]
            except InvalidRequest as error:
                _refuse(
                    where, row, f"has an unknown place in {row.in_words()}", error.errors[0].allowed
                )
            row = row._replace(series=series._replace(place=place if stock.places[1:] else None))
        least, most = series.min_width_mm or 0, series.max_width_mm or np.inf
        is_narrow = 0 < (most if series.max_width_mm else least) < 10 or most <= EDGES_MM[0]
        if row.value and series.measure != "size_share" and (least > WIDEST_MM or is_narrow):
            allowed = f"of crabs between 10 and {WIDEST_MM} mm wide: give widths in millimetres"
            _refuse(where, row, f"gives {row.in_words()}", allowed)
        if series.measure.endswith("_millions") and row.value > _MOST_MILLIONS:
            fault = f"gives {row.value:,.0f} as {row.in_words()}"
            _refuse(where, row, fault, "in millions of crabs, and not in crabs")
        is_fleets = series.source in (x.name for x in self._fleets if not x.reported_with)
        if series.measure in (*CATCHES, "effort") or (is_fleets and series.measure == "size_share"):
            self._check_fleet(row, where)
        elif series.measure == "count_millions" and not row.value:
            allowed = "above 0, since a count is fitted on a log scale. Leave out one not made"
            _refuse(where, row, f"gives 0 as {row.in_words()}", allowed)
        return row

    def is_out_of_season(self, row: Observation) -> bool:
        return bool(row.value) and not any(self._is_open(row.series, month) for month in row.span)

    def _check_fleet(self, row: Observation, where: str) -> None:
        names = [fleet.name for fleet in self._fleets if not fleet.reported_with]
        if row.series.source not in (*names, ALL_FLEETS):
            fault = f"gives {row.in_words()}, and {self._stock.name} has no such fleet"
            allowed = (
                f"from one of {', '.join(names)}, or from “{ALL_FLEETS}”. Rename the source, or "
                "give that fleet rules in the stock"
            )
            _refuse(where, row, fault, allowed)
        if self.is_out_of_season(row):
            first, last = (calendar.month_name[row.span[at] % 12 + 1] for at in (0, -1))
            months = f"in {first}" if first == last else f"from {first} to {last}"
            allowed = (
                "for a span with an open day. Give the rules of that year in the stock's "
                "earlier_rules, or correct the row's month and months"
            )
            fault = f"gives {row.in_words()}, but the stock's rules allow no such catch {months}"
            _refuse(where, row, fault, allowed)

    def _is_open(self, series: Series, month: int) -> bool:
        calendar = self._stock.rules_in(month // 12)
        key = id(calendar), series.source, series.sex, series.place
        if key not in self._open:
            rules = Rules.of(calendar, self._stock)
            fished = np.ones(len(rules.fleets), dtype=bool)
            if series.place is not None:
                fished = rules.share_of_effort[:, self._stock.place_names.index(series.place)] > 0
            own = [self._fleets[at] for at in rules.like]
            fished &= [series.source in (x.name, x.reported_with, ALL_FLEETS) for x in own]
            sexes = [at for at, sex in enumerate(SEXES) if series.sex in (None, sex)]
            self._open[key] = rules.open_months(USUAL_YEAR)[fished][:, sexes].any(axis=(0, 1))
        return bool(self._open[key][month % 12])
