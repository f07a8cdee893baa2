"""The Chesapeake's forecasts, when the whole fit is made again each winter from its past alone."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit.history import history
from bluecrab.advice.fit.pieces import problem_of
from bluecrab.advice.fit.search import Search
from bluecrab.inputs.case import Case
from tests.support.bay import PUBLISHED, survey

_WINTERS = range(2005, 2026)
# What is forecast: its field in the survey, and how many years after the winter it is recorded.
_FORECASTS = {
    "adult_females_millions": ("adult_females_millions", 1),
    "adult_males_millions": ("adult_males_millions", 1),
    "catch_million_lb": ("harvest_million_lb", 0),
}


def _forecasts(winter: int) -> dict[tuple[str, int], float]:
    rows = survey(winter, female_exploitation=None, harvest_million_lb=None)
    problem = problem_of(Case("bay-fit", BayFitRequest(survey=rows, seed=1)))
    best = Search.start(problem).go_on(problem, 30, near_enough=0.1)
    # One more year, with no rows, gives the forecast of the next winter.
    longer = replace(problem, years=range(problem.years[0], winter + 2))
    longer.usual_log_eggs, free = problem.usual_log_eggs, len(problem.free)
    yearly = np.pad(best.point[free:].reshape(-1, len(problem.years)), ((0, 0), (0, 1)), "edge")
    point = np.concatenate([best.point[:free], yearly.ravel()])
    return {(x.quantity, x.year): x.forecast for x in history(longer, point, best.errors, 0.9)}


def report() -> Iterator[str]:
    record, errors = {row.year: row for row in PUBLISHED}, defaultdict(list)
    for winter in _WINTERS:
        forecasts = _forecasts(winter)
        for quantity, (field, later) in _FORECASTS.items():
            year = winter + later
            now, before = (getattr(record[each], field) for each in (year, year - 1))
            if year > _WINTERS[0] and now and before:
                errors[quantity].append(np.log([forecasts[quantity, year] / now, before / now]))
    yield "| forecast | years | log error | of last year's figure |\n|---|---|---|---|"
    for quantity, logs in errors.items():
        ours, last = np.sqrt(np.mean(np.square(logs), axis=0))
        yield f"| {quantity} | {len(logs)} | {ours:.3f} | {last:.3f} |"
