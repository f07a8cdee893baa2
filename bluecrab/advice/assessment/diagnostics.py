"""The model against its own past: residuals, the retrospective and rolling forecasts."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from api_schemas.advice.assessment import (
    AssessmentRequest,
    PastForecast,
    RetrospectiveEstimate,
    SkillScore,
    SurveyResidual,
)
from api_schemas.survey import SurveyYear
from bluecrab.advice.assessment import series
from bluecrab.advice.assessment.fit import Assessment, LogNormal, fit
from bluecrab.arrays import Floats


def females_columns(year: int, females: LogNormal, level: float) -> dict[str, Any]:
    low, high = females.interval(level)
    return {"year": year, "adult_females_millions": females.median, "low": low, "high": high}


class EarlierFit(NamedTuple):
    """What the checks need of a fit that left out the last years."""

    females: Floats  # [year]: the median millions of adults
    forecast: LogNormal

    @classmethod
    def unpacked(cls, numbers: Floats) -> "EarlierFit":
        return cls(numbers[2:], LogNormal(*numbers[:2].tolist()))


def earlier_fit(rows: Sequence[SurveyYear], request: AssessmentRequest) -> Floats:
    """As `EarlierFit.unpacked` takes it. The forecast knows its season's exploitation."""
    past = fit(rows, request.settings)
    forecast = past.forecast(-math.expm1(past.years[-1].winter.log_uncaught))
    females = (each.adult_females.median for each in past.years)
    return np.array([forecast.log_mean, forecast.log_sd, *females])


def residuals(fitted: Assessment) -> Iterator[SurveyResidual]:
    """The first count of adults has none, as nothing comes before it."""
    adults = [(each, each.winter.log_adults, each.expected_adult_count) for each in fitted.years]
    juveniles = [(e, e.winter.log_juveniles, e.expected_juvenile_count) for e in fitted.years]
    for counts in (adults, juveniles):
        seen = [(each.winter.year, log, guess) for each, log, guess in counts if log is not None]
        for year, log_count, expected in seen[1:] if counts is adults else seen:
            yield SurveyResidual(
                year=year,
                stage="adult females" if counts is adults else "juveniles",
                counted_millions=math.exp(log_count),
                predicted_millions=expected.median,
                residual=log_count - expected.log_mean,
                standardized=(log_count - expected.log_mean) / expected.log_sd,
            )


def retrospective(
    fitted: Assessment, earlier: Mapping[int, EarlierFit], years: int
) -> Iterator[RetrospectiveEstimate]:
    for last_year, shorter in earlier.items():
        if last_year >= fitted.years[-1].winter.year - years:
            for then, now in zip(shorter.females.tolist(), fitted.years, strict=False):
                yield RetrospectiveEstimate(
                    last_year=last_year,
                    year=now.winter.year,
                    adult_females_millions=then,
                    relative_difference=then / now.adult_females.median - 1,
                )


def mohns_rho(estimates: Sequence[RetrospectiveEstimate]) -> float | None:
    ends = [each.relative_difference for each in estimates if each.year == each.last_year]
    return fmean(ends) if ends else None


def past_forecasts(
    rows: Sequence[SurveyYear], earlier: Mapping[int, EarlierFit], request: AssessmentRequest
) -> Iterator[PastForecast]:
    """A winter with no count above zero cannot be scored."""
    for row in rows[max(len(rows) - request.skill_years, 0) :]:
        past = earlier.get(row.year - 1)
        if past is None or not row.adult_females_millions:
            continue
        columns = females_columns(row.year, past.forecast, request.interval_level)
        winters = series.winters(rows[: len(past.females)], request.settings)
        logs = [each.log_adults for each in winters if each.log_adults is not None]
        yield PastForecast(
            **columns,
            counted_millions=row.adult_females_millions,
            covered=columns["low"] <= row.adult_females_millions <= columns["high"],
            last_value_millions=math.exp(logs[-1]),
            running_mean_millions=fmean(map(math.exp, logs)),
        )


def skill_scores(forecasts: Sequence[PastForecast]) -> Iterator[SkillScore]:
    methods: dict[Any, list[float]] = {
        "model": [each.adult_females_millions for each in forecasts],
        "last value": [each.last_value_millions for each in forecasts],
        "running mean": [each.running_mean_millions for each in forecasts],
    }
    for method, medians in methods.items() if forecasts else ():
        errors = [
            math.log(median) - math.log(each.counted_millions)
            for median, each in zip(medians, forecasts, strict=True)
        ]
        yield SkillScore(
            method=method,
            forecasts=len(errors),
            log_rmse=math.sqrt(fmean(error**2 for error in errors)),
            log_bias=fmean(errors),
            covered=sum(each.covered for each in forecasts) if method == "model" else None,
        )
