"""The second step of the fit: how the years vary, each year's stock, and the forecasts' skill."""

import math
from collections.abc import Iterator, Sequence
from typing import get_args

import numpy as np

from api_schemas.advice.bay_fit import BaySkill, HistoryPoint, HistoryQuantity
from api_schemas.advice.bay_priors import BayPriors
from bluecrab.advice.fit.comparison import YEARLY_ERRORS, values_at
from bluecrab.arrays import Floats
from bluecrab.statistics.draws import LogNormals
from bluecrab.statistics.importance import effective_count, weighted_points
from bluecrab.stock import filtering
from bluecrab.stock.filtering import Belief, Expected, RecordYear
from bluecrab.stock.parameters import Errors
from bluecrab.stock.response import Response

FIRST_SCORED_YEAR = 2006
_YEARS_TO_LEARN = 5  # a short record is scored only after so many years
_POINTS, _FEWEST_EFFECTIVE_POINTS = 1024, 100
_LOG_SDS = 1e-4, 3.0  # beyond these, the filter's arithmetic fails
_QUANTITIES: tuple[HistoryQuantity, ...] = get_args(HistoryQuantity)


def yearly_errors(
    record: Sequence[RecordYear],
    typical: Response,
    priors: BayPriors,
    count: int,
    random: np.random.Generator,
) -> tuple[dict[str, Floats], bool]:
    """`count` draws of the log-sds, from the filter's likelihood, and whether they can be trusted.

    `typical` has one run: the Bay at the posterior's medians.
    """

    def log_sds(points: Floats) -> dict[str, Floats]:
        values = values_at(points.clip(-6, 6), YEARLY_ERRORS, priors)
        return {name: each.clip(*_LOG_SDS) for name, each in values.items()}

    def log_density(points: Floats) -> Floats:
        errors = Errors.of(log_sds(points))
        response = typical.take(np.zeros(len(points), dtype=np.intp), with_make_up=False)
        years = filtering.follow(record, response, errors)
        return np.asarray(sum(each.log_likelihood for each in years) - (points**2).sum(axis=1) / 2)

    points, weights = weighted_points(log_density, len(YEARLY_ERRORS), _POINTS)
    # At even steps through the weights, which is steadier than drawing each at random.
    chosen = np.searchsorted(np.cumsum(weights), (np.arange(count) + random.random()) / count)
    drawn = random.permutation(points[chosen.clip(max=len(points) - 1)])
    is_sound = effective_count(weights) >= _FEWEST_EFFECTIVE_POINTS
    return log_sds(drawn), is_sound


def history(
    record: Sequence[RecordYear], response: Response, errors: Errors, level: float
) -> Iterator[HistoryPoint]:
    def expected(belief: Belief) -> list[Expected]:
        counts = [filtering.expected_count(belief, errors, index) for index in range(3)]
        catches = filtering.expected_females, filtering.expected_pounds
        return [*counts, *(each(belief, response, errors) for each in catches)]

    # A blind forecast of a count starts from the January before, without that season's catch.
    blind: Belief | None = None
    for each in filtering.follow(record, response, errors):
        observed = [*each.record.counts, each.record.female_catch, each.record.pounds]
        known, after = expected(each.january), expected(each.after_season)
        for index, quantity in enumerate(_QUANTITIES):
            is_count = index < 3
            belief, now = (
                (each.january, known[index]) if is_count else (each.after_season, after[index])
            )
            estimate = LogNormals(now.mean, np.sqrt(belief.variance_of(now.slopes))).spread(level)
            ahead = blind if is_count else each.january
            forecast: tuple[float | None, ...] = None, None, None
            if ahead is not None:
                mean, variance = expected(ahead)[index].recorded(ahead)
                forecast = LogNormals(mean, np.sqrt(variance)).spread(level)
            yield HistoryPoint(
                year=each.record.year,
                quantity=quantity,
                observed=observed[index],
                estimate=estimate.value,
                low=estimate.low,
                high=estimate.high,
                forecast=forecast[0],
                forecast_low=forecast[1],
                forecast_high=forecast[2],
            )
        unknown_season = RecordYear(each.record.year, each.record.counts)
        blind = filtering.next_january(each.january, unknown_season, response, errors)


def skill_scores(points: Sequence[HistoryPoint]) -> Iterator[BaySkill]:
    first = max(FIRST_SCORED_YEAR, points[0].year + _YEARS_TO_LEARN)
    for quantity in _QUANTITIES:
        rows = {row.year: row for row in points if row.quantity == quantity and row.observed}
        scored = [row for year, row in rows.items() if year >= first and row.forecast]
        if not scored:
            continue
        pairs = [
            (rows[row.year - 1].observed, row.observed) for row in scored if row.year - 1 in rows
        ]
        yield BaySkill(
            quantity=quantity,
            first_year=scored[0].year,
            last_year=scored[-1].year,
            forecasts=len(scored),
            log_error=_log_error([(row.forecast, row.observed) for row in scored]),
            last_value_log_error=_log_error(pairs) if pairs else None,
            covered=sum(
                (row.forecast_low or 0) <= (row.observed or 0) <= (row.forecast_high or 0)
                for row in scored
            ),
        )


def _log_error(pairs: Sequence[tuple[float | None, float | None]]) -> float:
    forecast, observed = np.log(np.array(pairs, dtype=float)).T
    return math.sqrt(np.mean((forecast - observed) ** 2))
