"""The stock's past and the model's, beside its forecast."""

from collections.abc import Iterator

import numpy as np

from api_schemas.advice.outlook_tables import (
    ModelForecast,
    OptionOutlook,
    PastFemales,
    ScoredForecast,
)
from bluecrab.advice.assessment import series
from bluecrab.advice.assessment.fit import fit
from bluecrab.advice.fit.observations import SURVEYS
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.setting.basis import Basis
from bluecrab.arrays import Floats
from bluecrab.statistics.draws import spread

FEMALES = "adult_females_millions"
_YEARS_SCORED = 5


def forecasts(question: Question, baseline: OptionOutlook) -> Iterator[ModelForecast]:
    """The assessment, which needs winter counts, is told the exploitation of the baseline."""
    request, basis = question.request, question.basis
    yield ModelForecast(
        model="bay",
        adult_females_millions=baseline.adult_females_millions,
        low=baseline.low,
        high=baseline.high,
        probability_below_threshold=baseline.probability_below_threshold,
    )
    rows = series.through(basis.survey, basis.year)
    if not series.is_long_enough(rows):
        return
    taken = min(baseline.female_exploitation or 0, 0.99)
    forecast = fit(rows, series.checked_settings(rows, request.assessment, taken)).forecast(taken)
    low, high = forecast.interval(request.interval_level)
    threshold = basis.points.threshold_females_millions if basis.is_on_scale else None
    yield ModelForecast(
        model="assessment",
        adult_females_millions=forecast.median,
        low=low,
        high=high,
        probability_below_threshold=threshold and forecast.probability_below(threshold),
    )


def past_females(question: Question, females: Floats) -> Iterator[PastFemales]:
    """For a stock with no winter count. `females` is [draw, year], up to the first January."""
    basis = question.basis
    years = range(basis.rows[0].year, basis.year + 1)[-females.shape[1] :]
    for year in () if basis.survey else years:
        each = females[:, year - basis.year - 1]
        median, low, high = spread(each, question.request.interval_level, float(np.median(each)))
        yield PastFemales(year=year, adult_females_millions=median, low=low, high=high)


def scorecard(basis: Basis, baseline: OptionOutlook) -> Iterator[ScoredForecast]:
    """The fit's latest forecasts, and this one if the record goes on to the winter after."""
    if not basis.is_on_scale:
        return
    counts = {row.year: row.adult_females_millions for row in basis.survey}
    wanted = (FEMALES, "catch_million_lb", *(() if basis.survey else (*SURVEYS, "catch_lb")))
    for row in sorted(basis.fit.history, key=lambda row: row.year):
        came = counts.get(row.year) if row.quantity == FEMALES else row.observed
        last = basis.year - (row.quantity != FEMALES)
        is_recent = row.quantity in wanted and last - _YEARS_SCORED < row.year <= last
        if is_recent and came and row.forecast and row.forecast_low and row.forecast_high:
            yield ScoredForecast(
                year=row.year,
                quantity=row.quantity,
                source=row.source,
                forecast=row.forecast,
                low=row.forecast_low,
                high=row.forecast_high,
                observed=came,
                is_this_forecast=False,
            )
    if basis.next_count is not None:
        yield ScoredForecast(
            year=basis.year + 1,
            quantity=FEMALES,
            source=None,
            forecast=baseline.adult_females_millions,
            low=baseline.low,
            high=baseline.high,
            observed=basis.next_count,
            is_this_forecast=True,
        )
