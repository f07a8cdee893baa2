"""Mistakes that show only when a record's rows are taken together."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NoReturn

from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import Rules, fleets_of
from bluecrab.advice.fit.observations import (
    ALL_FLEETS,
    CATCHES,
    MEASURES,
    Observation,
    by_series,
)
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.sentences import listed

TOO_NARROW_MM = 25  # no crab is this many inches or centimetres wide
_JANUARY = 1, 1  # the month and months of a survey or a sample that gives neither
_LONGEST_LAST_GAP = 15  # years


def _refuse(row: Observation, fault: str, allowed: str) -> NoReturn:
    fault = f"gives {row.in_words()}, {fault}"
    raise InvalidRequest([field_error("observations", row.value, allowed, fault)])


def refuse_impossible(row: Observation) -> NoReturn:
    """For a row or a fact of crabs that the stock does not have."""
    if (name := row.series.measure) not in MEASURES:
        raise InvalidRequest.at(f"facts.{name}", row.value, "left out, since the stock has none")
    allowed = (
        "of crabs that the stock has and its rules allow. Check the row's sex, maturity, place and "
        "widths, and the stock's rules, effort_by_month and temperature"
    )
    _refuse(row, "but this stock would give none", allowed)


def check_classes(rows: Sequence[Observation]) -> None:
    """Refuses size classes that overlap, or that are not in millimetres."""
    for series, own in by_series(rows).items():
        if series.measure != "size_share":
            continue
        widest = max(own, key=_least_mm)
        if _least_mm(widest) < TOO_NARROW_MM and len(own) > 1:
            _refuse(widest, "and no wider class", "in millimetres, and not inches or cm")
        for one, other in itertools.pairwise(sorted(own, key=lambda x: (x[1:4], _least_mm(x)))):
            if one[1:4] == other[1:4] and _most_mm(one) > _least_mm(other) + 1e-3:
                allowed = "in classes that do not overlap: give each min_width_mm and max_width_mm"
                _refuse(one, f"which overlaps the class of {other.series.crabs}", allowed)


def check_record(stock: Stock, rows: Sequence[Observation]) -> None:
    """Refuses a record that would be fitted, but not as it was meant."""
    caught = {row.series.source for row in rows if row.series.measure in CATCHES and row.value}
    today = Rules.of(None, stock).fleets
    for fleet in fleets_of(stock):
        is_known = fleet.effort_share or caught & {fleet.name, fleet.reported_with, ALL_FLEETS}
        if fleet.name in today and not is_known:
            fault = f"has rules for {fleet.name}, and the record has no catch of that fleet"
            allowed = (
                "for fleets whose catch is known. Give that catch; or in stock.fleets give the "
                "fleet that it is reported_with, or its effort_share; or leave out its rules"
            )
            raise InvalidRequest([field_error("stock.baseline", fleet.name, allowed, fault)])

    spans = _spans(rows)
    for row in rows:
        source = row.series.source
        is_undated = row.series.measure == "size_share" and spans[source, True] == {_JANUARY}
        if is_undated and spans[source, False] - {_JANUARY}:
            fault = "and all its sizes are of January alone, though its other rows are not"
            allowed = "given with its month and months, which for a whole year are 1 and 12"
            _refuse(row, fault, allowed)

    real = sorted((x for x in rows if x.series.measure in MEASURES), key=lambda row: row.year)
    before = max(row.year for row in real if row.year < real[-1].year)
    if real[-1].year - before > _LONGEST_LAST_GAP:
        allowed = f"within {_LONGEST_LAST_GAP} years of the rest: check its year"
        _refuse(real[-1], f"and nothing else after {before}", allowed)


def doubts(stock: Stock, rows: Sequence[Observation]) -> Iterator[str]:
    """A warning of each reading that may not be what was meant."""
    spans, fleets = _spans(rows), {ALL_FLEETS, *(fleet.name for fleet in fleets_of(stock))}
    indices = sorted({row.series.source for row in rows if row.series.measure.endswith("index")})
    own = _spans([row for row in rows if row.series.measure.endswith("index")])
    if undated := [source for source in indices if own[source, False] == {_JANUARY}]:
        yield (
            f"These indices are taken to be of January alone: {listed(undated)}. If they are of "
            "other months, give month and months, which for a whole year are 1 and 12."
        )
    sized = sorted(source for source, is_size in spans if is_size)
    if alone := [x for x in sized if x not in fleets and not spans[x, False]]:
        yield (
            f"These sources give only sizes, and are taken to be surveys: {listed(alone)}. Sizes "
            "of a catch must have their fleet's name, and those of an index its survey's."
        )


def _spans(rows: Sequence[Observation]) -> dict[tuple[str, bool], set[tuple[int, int]]]:
    """By source, the month and months of its sizes (True), and of its other rows (False)."""
    spans = defaultdict(set)
    for row in rows:
        spans[row.series.source, row.series.measure == "size_share"].add((row.month, row.months))
    return spans


def _least_mm(row: Observation) -> float:
    return row.series.min_width_mm or 0


def _most_mm(row: Observation) -> float:
    return row.series.max_width_mm or math.inf
