"""The points that `stock-recruit` fits: the user's, or a survey's moved to the paper's dates."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from api_schemas.studies.stock_recruit import StockRecruitRequest, Years
from api_schemas.survey import SurveyYear
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import is_published, survey_years

FEWEST_POINTS = 5  # AICc divides by n − K − 1, and K is up to 3
_SMALLEST_DENSITY = 1e-3


class Observation(NamedTuple):
    year: int | None
    stock: float
    outcome: float
    """The juveniles that the stock produced, or the catch from it."""


def check(case: Case[StockRecruitRequest]) -> StockRecruitRequest:
    request = case.request
    if request.pairs is None and is_published(request.survey):
        paper = {"spawning_years": request.spawning_years or Years(first=1990, last=2017)}
        if not request.catch_pairs:
            paper["fishing_years"] = request.fishing_years or Years(first=1990, last=2008)
        request = request.model_copy(update=paper)
        case = Case(case.model, request, case.datasets)
    points = recruitment_points(case)
    if lack := what_is_lacking(points):
        if request.pairs is not None:
            raise _lacking("pairs", len(points), f"a list with {lack}")
        allowed = (
            f"a survey that gives, within spawning_years, {lack}. A pair is a year's adult females "
            "and exploitation, with the next year's juveniles"
        )
        raise _lacking("survey", len(points), allowed)
    if request.catch_pairs is not None and (lack := what_is_lacking(catch_points(case))):
        raise _lacking("catch_pairs", len(request.catch_pairs), f"a list with {lack}")
    return request


def _lacking(field: str, count: int, allowed: str) -> InvalidRequest:
    pairs = f"{count} pair{'s' * (count != 1)}"
    return InvalidRequest([field_error(field, pairs, allowed, f"gives {pairs}")])


def what_is_lacking(points: list[Observation]) -> str | None:
    if len(points) < FEWEST_POINTS:
        return f"at least {FEWEST_POINTS} pairs"
    if not any(min(point.stock, point.outcome) >= _SMALLEST_DENSITY for point in points):
        return f"a pair in which both densities are at least {_SMALLEST_DENSITY}"
    return None


def recruitment_points(case: Case[StockRecruitRequest]) -> list[Observation]:
    """Adults carried forward to spawning, and the next winter's juveniles back to settlement."""
    request = case.request
    if request.pairs is not None:
        return [Observation(pair.year, pair.adults, pair.juveniles) for pair in request.pairs]
    juveniles = {row.year: row.juveniles_millions for row in survey_years(case, request.survey)}
    to_density = 1000 / request.bay_area_km2
    to_settlement = math.exp(request.juvenile_mortality * request.months_from_settlement / 12)
    points = []
    for row in _within(case, request.spawning_years):
        adults, taken = row.adult_females_millions, row.female_exploitation
        counted = juveniles.get(row.year + 1)
        if adults is None or taken is None or counted is None:
            continue
        uncaught = 1 - taken if request.fishing_mortality == "instantaneous" else math.exp(-taken)
        yearly_survival = uncaught * math.exp(-request.natural_mortality)
        spawners = adults * yearly_survival ** (request.months_to_spawning / 12)
        settled = counted * request.female_share * request.juvenile_correction * to_settlement
        points.append(Observation(row.year, spawners * to_density, settled * to_density))
    return points


def catch_points(case: Case[StockRecruitRequest]) -> list[Observation]:
    """All the females that the survey counted, and the share of them that was caught."""
    request = case.request
    if request.catch_pairs is not None or request.pairs is not None:
        return [Observation(row.year, row.females, row.catch) for row in request.catch_pairs or []]
    points = []
    for row in _within(case, request.fishing_years):
        adults, juveniles = row.adult_females_millions, row.juveniles_millions
        if adults is not None and juveniles is not None and row.female_exploitation is not None:
            females = (adults + request.female_share * juveniles) * 1000 / request.bay_area_km2
            points.append(Observation(row.year, females, row.female_exploitation * females))
    return points


def _within(case: Case[StockRecruitRequest], span: Years | None) -> Iterator[SurveyYear]:
    span = span or Years()
    for row in survey_years(case, case.request.survey):
        if (span.first or 0) <= row.year and (span.last is None or row.year <= span.last):
            yield row
