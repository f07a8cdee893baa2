"""The model, and its extended Kalman filter on logs, for many sets of parameters at once.

    N(t+1) = (N(t) + s·R(t))·(1 − u(t))·e^−M · process error     adult females
    R(t)   = its median · recruitment error                       juveniles of both sexes
    counts = N(t) · adult count error,  q·R(t) · juvenile count error

Every error is lognormal and independent. Every array holds one value for each set of parameters.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from api_schemas.advice.assessment import AssessmentSettings
from bluecrab.advice.assessment.series import SurveyWinter
from bluecrab.arrays import Floats

Array = Floats

_FIRST_LOG_SD = 2.0  # next to no knowledge of the adults before they are counted


class AssessmentValues(NamedTuple):
    juvenile_catchability: Array
    median_juvenile_count_millions: Array
    recruitment_log_sd: Array
    process_log_sd: Array
    adult_count_log_sd: Array
    juvenile_count_log_sd: Array


class StagesBelief(NamedTuple):
    """A normal distribution of a log."""

    mean: Array
    variance: Array

    def plus(self, mean: Array | float, variance: Array | float = 0.0) -> "StagesBelief":
        return StagesBelief(self.mean + mean, self.variance + variance)


class JanuaryEstimate(NamedTuple):
    adults: StagesBelief
    juveniles: StagesBelief


class Filtered(NamedTuple):
    log_likelihood: Array
    predicted: list[JanuaryEstimate]
    """Each winter, before its survey."""
    updated: list[JanuaryEstimate]
    """Each winter, after its survey."""


def run_filter(
    winters: Sequence[SurveyWinter], parameters: AssessmentValues, settings: AssessmentSettings
) -> Filtered:
    log_q = np.log(parameters.juvenile_catchability)
    recruits = StagesBelief(
        np.log(parameters.median_juvenile_count_millions) - log_q, parameters.recruitment_log_sd**2
    )
    first = next(winter.log_adults for winter in winters if winter.log_adults is not None)
    adults = StagesBelief(np.full_like(log_q, first), np.full_like(log_q, _FIRST_LOG_SD**2))
    adult_error = parameters.adult_count_log_sd**2
    juvenile_error = parameters.juvenile_count_log_sd**2
    log_likelihood = np.zeros_like(log_q)
    predicted, updated = [], []
    for winter in winters:
        predicted.append(JanuaryEstimate(adults, recruits))
        juveniles = recruits
        if winter.log_adults is not None:
            adults, log_density = _observe(adults, winter.log_adults, adult_error)
            log_likelihood += log_density
        if winter.log_juveniles is not None:
            juveniles, log_density = _observe(
                recruits, winter.log_juveniles - log_q, juvenile_error
            )
            log_likelihood += log_density
        updated.append(JanuaryEstimate(adults, juveniles))
        adults = unfished_survivors(updated[-1], parameters, settings).plus(
            winter.log_uncaught, winter.uncaught_variance
        )
    return Filtered(log_likelihood, predicted, updated)


def unfished_survivors(
    january: JanuaryEstimate, parameters: AssessmentValues, settings: AssessmentSettings
) -> StagesBelief:
    """Next January's adult females, if none were caught."""
    log_females, share = _all_females(january, settings)
    variance = share**2 * january.adults.variance + (1 - share) ** 2 * january.juveniles.variance
    return StagesBelief(
        log_females - settings.natural_mortality, variance + parameters.process_log_sd**2
    )


def smooth(filtered: Filtered, settings: AssessmentSettings) -> list[JanuaryEstimate]:
    """Each winter given all of them, by the backward pass of Rauch, Tung and Striebel."""
    smoothed = [filtered.updated[-1]]
    for january, expected in zip(filtered.updated[-2::-1], filtered.predicted[:0:-1], strict=True):
        _, share = _all_females(january, settings)
        before, after = expected.adults, smoothed[-1].adults
        stages = []
        for stage, slope in ((january.adults, share), (january.juveniles, 1 - share)):
            gain = stage.variance * slope / before.variance
            shift, narrowing = after.mean - before.mean, after.variance - before.variance
            stages.append(stage.plus(gain * shift, gain**2 * narrowing))
        smoothed.append(JanuaryEstimate(*stages))
    return smoothed[::-1]


def _all_females(january: JanuaryEstimate, settings: AssessmentSettings) -> tuple[Array, Array]:
    """log(N + s·R), and the adults' share of it, which is also its slope against log N."""
    juvenile_females = january.juveniles.mean + math.log(settings.female_share)
    log_females = np.logaddexp(january.adults.mean, juvenile_females)
    return log_females, np.exp(january.adults.mean - log_females)


def _observe(belief: StagesBelief, seen: Array | float, error: Array) -> tuple[StagesBelief, Array]:
    """The belief after a count, and the count's log density less a constant."""
    surprise, variance = seen - belief.mean, belief.variance + error
    gain = belief.variance / variance
    log_density = -0.5 * (np.log(variance) + surprise**2 / variance)
    return StagesBelief(belief.mean + gain * surprise, gain * error), log_density
