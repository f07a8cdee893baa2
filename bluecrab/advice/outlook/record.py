"""The stock's past and the model's, beside its forecast."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from api_schemas.advice.outlook_tables import (
    ModelForecast,
    OptionOutlook,
    PastFemales,
    ScoredForecast,
)
from api_schemas.survey import SurveyYear
from bluecrab.advice.assessment import series
from bluecrab.advice.assessment.fit import fit
from bluecrab.advice.fishery.fishing_plans import usual_fishing
from bluecrab.advice.fit.observations import SURVEYS, as_survey, in_order, known_by
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats
from bluecrab.statistics.draws import LogNormals, spread
from bluecrab.stock.crabs import ADULT_FEMALES, counted
from bluecrab.stock.schedule import Schedule

FEMALES = "adult_females_millions"
_YEARS_SCORED, _MOST_DRAWS_SCORED = 5, 200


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


def scorecard(question: Question, baseline: OptionOutlook) -> Iterator[ScoredForecast]:
    """The fit's latest forecasts, and this one if the record goes on to the winter after."""
    basis = question.basis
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
    fitted = as_survey(basis.fit.rows, basis.stock) if basis.survey and basis.fit.yearly else []
    if fitted and fitted[-1].year == basis.year - 1 and (came := counts[basis.year]):
        forecast, low, high = _last_forecast(basis, fitted).spread(question.request.interval_level)
        yield ScoredForecast(
            year=basis.year,
            quantity=FEMALES,
            source=None,
            forecast=forecast,
            low=low,
            high=high,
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


def _last_forecast(basis: Basis, fitted: list[SurveyYear]) -> LogNormals:
    """Of the winter after the fit's last, from the fit's own record and under its own rules."""
    fit, year = basis.fit, fitted[-1].year
    rows, temperature_c = in_order(known_by(fit.observed, year)), fit.climate.usual_in(year)
    start = Start.of(replace(basis, year=year, rows=rows, survey=fitted), _MOST_DRAWS_SCORED)
    rules = fit.design.today
    schedule = Schedule.of(usual_fishing(rules, basis.waters(year, temperature_c)), basis.constants)
    effort = schedule.spread(start.effort(rules, 1))
    outcome = start.year(schedule, temperature_c).run(effort, females_only=True)
    females = counted(outcome.survivors, start.life)[:, ADULT_FEMALES]
    return LogNormals.about(females, start.errors.adult_count_log_sd)
