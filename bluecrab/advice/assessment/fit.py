"""The fitted model, as other models use it.

    rows = series.through(survey, year)
    settings = series.checked_settings(rows, settings, exploitation)  # in a `check` hook
    fitted = fit(rows, settings)
    fitted.forecast(0.2).median, fitted.adult_females.median, fitted.juveniles.median

Every distribution here is of millions of crabs, and includes the parameters' own uncertainty.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import NormalDist, fmean

import numpy as np

from api_schemas.advice.assessment import AssessmentSettings
from api_schemas.survey import SurveyYear
from bluecrab.advice.assessment import kalman, series
from bluecrab.advice.assessment.kalman import Array, AssessmentValues, StagesBelief
from bluecrab.statistics.importance import effective_count, weighted_points

_JUVENILE_PRIOR_LOG_SD = 2.0  # so wide that the counts alone decide their median
_LEAST_LOG_SD = 0.005  # or counts with no scatter would have an unbounded likelihood
_LEAST_UNCAUGHT = 1e-12  # an exploitation of 1 leaves under one crab, and a finite log
_FEWEST_EFFECTIVE_POINTS = 100


@dataclass(frozen=True)
class LogNormal:
    log_mean: float
    log_sd: float

    @property
    def median(self) -> float:
        return math.exp(self.log_mean)

    def interval(self, level: float) -> tuple[float, float]:
        reach = self.log_sd * NormalDist().inv_cdf((1 + level) / 2)
        return math.exp(self.log_mean - reach), math.exp(self.log_mean + reach)

    def probability_below(self, value: float) -> float:
        return NormalDist(self.log_mean, self.log_sd).cdf(math.log(value))


@dataclass(frozen=True)
class YearFit:
    winter: series.SurveyWinter
    adult_females: LogNormal
    juveniles: LogNormal
    """Both sexes, whether the survey catches them or not."""
    expected_adult_count: LogNormal
    """From earlier winters, as is the next."""
    expected_juvenile_count: LogNormal


@dataclass(frozen=True)
class Assessment:
    years: list[YearFit]
    parameters: dict[str, LogNormal]
    unfished_count: LogNormal
    warnings: list[str]

    @property
    def adult_females(self) -> LogNormal:
        """In the last January."""
        return self.years[-1].adult_females

    @property
    def juveniles(self) -> LogNormal:
        """In the last January: both sexes, already divided by the catchability."""
        return self.years[-1].juveniles

    @property
    def catchability(self) -> LogNormal:
        return self.parameters["juvenile_catchability"]

    def forecast(self, female_exploitation: float) -> LogNormal:
        """Next winter's survey count of adult females, after the last year's season."""
        log_uncaught = math.log(max(1 - female_exploitation, _LEAST_UNCAUGHT))
        return LogNormal(self.unfished_count.log_mean + log_uncaught, self.unfished_count.log_sd)


def fit(rows: Sequence[SurveyYear], settings: AssessmentSettings | None = None) -> Assessment:
    """Fit the rows up to the latest, which may be blank. Raises `InvalidRequest` if too few."""
    settings = settings or AssessmentSettings()
    rows = series.through(rows, max(row.year for row in rows)) if rows else []
    series.require_enough(rows, settings)
    winters = series.winters(rows, settings)
    parameters, weights = _posterior(tuple(winters), settings)
    filtered = kalman.run_filter(winters, parameters, settings)

    def pooled(belief: StagesBelief) -> LogNormal:
        mean = float(weights @ belief.mean)
        return LogNormal(mean, math.sqrt(weights @ (belief.variance + (belief.mean - mean) ** 2)))

    def adult_count(adults: StagesBelief) -> LogNormal:
        return pooled(adults.plus(0, parameters.adult_count_log_sd**2))

    def years() -> Iterator[YearFit]:
        counting = np.log(parameters.juvenile_catchability), parameters.juvenile_count_log_sd**2
        smoothed = kalman.smooth(filtered, settings)
        for winter, known, expected in zip(winters, smoothed, filtered.predicted, strict=True):
            yield YearFit(
                winter,
                adult_females=pooled(known.adults),
                juveniles=pooled(known.juveniles),
                expected_adult_count=adult_count(expected.adults),
                expected_juvenile_count=pooled(expected.juveniles.plus(*counting)),
            )

    warnings = list(series.caveats(rows))
    if effective_count(weights) < _FEWEST_EFFECTIVE_POINTS:
        warnings.append("The fit did not settle on these counts, so its intervals are unreliable.")
    survivors = kalman.unfished_survivors(filtered.updated[-1], parameters, settings)
    return Assessment(
        years=list(years()),
        parameters={
            name: pooled(StagesBelief(np.log(values), np.zeros_like(values)))
            for name, values in parameters._asdict().items()
        },
        unfished_count=adult_count(survivors),
        warnings=warnings,
    )


@lru_cache(maxsize=4)  # most outlooks have the same survey
def _posterior(
    winters: tuple[series.SurveyWinter, ...], settings: AssessmentSettings
) -> tuple[AssessmentValues, Array]:
    juveniles = fmean(each.log_juveniles for each in winters if each.log_juveniles is not None)
    priors = [
        (math.log(settings.catchability_prior), settings.catchability_prior_log_sd),
        (juveniles, _JUVENILE_PRIOR_LOG_SD),
        *[(math.log(settings.error_prior), settings.error_prior_log_sd)] * 4,
    ]
    log_means, log_sds = np.transpose(priors)

    def parameters_at(points: Array) -> AssessmentValues:
        values = np.exp(np.clip(log_means + log_sds * points, -20, 20)).T
        return AssessmentValues(*values[:2], *np.hypot(values[2:], _LEAST_LOG_SD))

    def log_density(points: Array) -> Array:
        log_prior: Array = -0.5 * np.sum(points**2, axis=1)
        return (
            log_prior + kalman.run_filter(winters, parameters_at(points), settings).log_likelihood
        )

    points, weights = weighted_points(log_density, len(priors))
    return parameters_at(points), weights
