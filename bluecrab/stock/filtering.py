"""Follows the Bay from winter to winter through the record, with an extended Kalman filter.

Each run has its own filter. What it tracks is on a log scale, and its crabs are on the survey's
scale: what a survey with no sampling error would count. Every error has a mean of one.

The order of a year:

1. The winter's three counts correct January's juveniles, males and females.
2. The season's female catch and pounds correct those, each sex's effort, and the year's mortality.
3. The survivors become next January's adults, and new juveniles come about the current level of
   recruitment. That level drifts, and reverts slowly to its long-term mean. Effort drifts too.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from api_schemas.advice.bay_fit import RULES_CHANGED
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import FEMALE
from bluecrab.stock.parameters import Errors
from bluecrab.stock.response import CRABS, POUNDS, SURVIVORS, Response

# The state. Its first three entries are the survey's three counts, in `stock`'s order.
STATES = 8
COUNTS, EFFORTS = slice(0, 3), slice(3, 5)
MORTALITY, LONG_TERM_RECRUITMENT, RECRUITMENT_DRIFT = 5, 6, 7

# This share of a departure from long-term recruitment is left a year later: half after seven years.
RECRUITMENT_PERSISTENCE = 0.9
# The rules of 2008 were written to cut the female catch by this much.
_CUT_IN_FEMALE_EFFORT = 0.34
_EFFORT_CORRELATION = 0.5  # between the yearly changes in the two sexes' efforts
_FIRST_EFFORT_LOG_SD = 0.3
_FIRST_COUNT_LOG_SD = 1.0
_NO_EFFORT = -30.0


class RecordYear(NamedTuple):
    """One winter's counts and the season that followed, in millions. What is not known is None."""

    year: int
    counts: tuple[float | None, float | None, float | None]
    female_catch: float | None = None
    pounds: float | None = None


@dataclass(frozen=True)
class Belief:
    """A normal distribution of the state, for each run."""

    mean: Floats  # [run, state]
    covariance: Floats  # [run, state, state]

    def take(self, runs: Indices) -> Self:
        return type(self)(self.mean[runs], self.covariance[runs])

    def variance_of(self, slopes: Floats) -> Floats:
        """[run]: of a quantity that has these slopes, [run, state], against the state."""
        return np.asarray(np.einsum("ri,rij,rj->r", slopes, self.covariance, slopes))

    def draw(self, deviates: Floats) -> Floats:
        """[run, state], from standard normal deviates of the same shape."""
        root = np.linalg.cholesky(self.covariance + 1e-14 * np.eye(STATES))
        return np.asarray(self.mean + np.einsum("rij,rj->ri", root, deviates))


class Expected(NamedTuple):
    """The log of something that the record may give, as a belief has it."""

    mean: Floats  # [run]
    slopes: Floats  # [run, state]
    error_log_sd: Floats  # [run]

    def recorded(self, belief: Belief) -> tuple[Floats, Floats]:
        """The mean and variance of the log of the figure that the record will give."""
        noise = self.error_log_sd**2
        return self.mean - noise / 2, belief.variance_of(self.slopes) + noise


class FilteredYear(NamedTuple):
    record: RecordYear
    before_survey: Belief
    january: Belief
    after_season: Belief
    log_likelihood: Floats
    """[run], of this year's figures, given all earlier ones."""

    catches_foreseen: list[tuple[Belief, Expected] | None]
    """What the female catch and the pounds were set against, where the record gives them."""


def follow(
    record: Sequence[RecordYear], response: Response, errors: Errors
) -> Iterator[FilteredYear]:
    """Filter a record that has a row for every year."""
    belief = _first_belief(record, response, errors)
    for each in record:
        before_survey, likelihood = belief, np.zeros(len(errors))
        for index, count in enumerate(each.counts):
            if count:
                belief, gain = corrected(belief, expected_count(belief, errors, index), count)
                likelihood += gain
        january = belief
        foreseen: list[tuple[Belief, Expected] | None] = []
        for caught, expect in (
            (each.female_catch, expected_females),
            (each.pounds, expected_pounds),
        ):
            if caught:
                expected = expect(belief, response, errors)
                foreseen.append((belief, expected))
                belief, gain = corrected(belief, expected, caught)
                likelihood += gain
            else:
                foreseen.append(None)
        yield FilteredYear(each, before_survey, january, belief, likelihood, foreseen)
        belief = next_january(belief, each, response, errors)


def corrected(
    belief: Belief, expected: Expected, observed: float, *, most_surprise: float = np.inf
) -> tuple[Belief, Floats]:
    """The belief after one figure of the record, and the log of that figure's likelihood.

    A figure more than `most_surprise` standard deviations away counts as if it were that far.
    """
    mean, variance = expected.recorded(belief)
    variance = np.maximum(variance, 1e-12)
    reach = most_surprise * np.sqrt(variance)
    surprise = np.clip(np.log(observed) - mean, -reach, reach)
    shared = np.einsum("rij,rj->ri", belief.covariance, expected.slopes)
    gain = shared / variance[:, None]
    covariance = belief.covariance - gain[:, :, None] * shared[:, None, :]
    likelihood = -(surprise**2 / variance + np.log(variance)) / 2
    return Belief(belief.mean + gain * surprise[:, None], covariance), likelihood


def expected_count(belief: Belief, errors: Errors, index: int) -> Expected:
    slopes = np.zeros(belief.mean.shape)
    slopes[:, index] = 1
    return Expected(belief.mean[:, index], slopes, errors.of_counts[:, index])


def expected_females(belief: Belief, response: Response, errors: Errors) -> Expected:
    """The season's catch of females, in millions."""
    logs, slopes = _outcomes(belief.mean, response)
    return Expected(logs[:, CRABS, FEMALE], slopes[:, CRABS, FEMALE], errors.female_catch_log_sd)


def expected_pounds(
    belief: Belief, response: Response, errors: Errors, shares: Floats | float = 1.0
) -> Expected:
    """The season's million lb, or only so much of each sex's: `shares` is [run, sex]."""
    logs, slopes = _outcomes(belief.mean, response)
    pounds = np.exp(logs[:, POUNDS]) * shares + 1e-300
    weights = pounds / pounds.sum(axis=1, keepdims=True)
    slope = np.einsum("rs,rsi->ri", weights, slopes[:, POUNDS])
    return Expected(np.log(pounds.sum(axis=1)), slope, errors.catch_log_sd)


def _outcomes(state: Floats, response: Response) -> tuple[Floats, Floats]:
    """The logs of the season's outcomes, [run, what, sex], and their slopes against the state."""
    logs, own = response.at(state[:, COUNTS], state[:, EFFORTS], state[:, MORTALITY])
    slopes = np.zeros((*logs.shape, STATES))
    slopes[..., 0], slopes[..., MORTALITY] = own[..., 0], own[..., 3]
    for sex in range(2):
        slopes[:, :, sex, 1 + sex] = own[:, :, sex, 1]
        slopes[:, :, sex, EFFORTS.start + sex] = own[:, :, sex, 2]
    return logs, slopes


def _first_belief(record: Sequence[RecordYear], response: Response, errors: Errors) -> Belief:
    """Wide, about the settled Bay that has the record's first count."""
    runs, usual = len(errors), np.log(response.usual_counts)
    counted = ((at, count) for each in record for at, count in enumerate(each.counts) if count)
    index, count = next(counted, (0, 1.0))
    mean, variance = np.zeros((runs, STATES)), np.zeros((runs, STATES))
    mean[:, COUNTS] = np.log(count) + usual - usual[:, index : index + 1]
    mean[:, LONG_TERM_RECRUITMENT] = mean[:, 0]
    if record[0].year < RULES_CHANGED:
        mean[:, EFFORTS.start + FEMALE] = -np.log1p(-_CUT_IN_FEMALE_EFFORT)
    variance[:, 1:3] = variance[:, LONG_TERM_RECRUITMENT] = _FIRST_COUNT_LOG_SD**2
    variance[:, EFFORTS] = _FIRST_EFFORT_LOG_SD**2
    variance[:, RECRUITMENT_DRIFT] = errors.recruitment_drift_log_sd**2 / (
        1 - RECRUITMENT_PERSISTENCE**2
    )
    return _with_juveniles(mean, variance[:, :, None] * np.eye(STATES), errors)


def next_january(belief: Belief, past: RecordYear, response: Response, errors: Errors) -> Belief:
    """The belief about the January after the year `past`, before its survey."""
    state = belief.mean.copy()
    if past.pounds == 0:
        state[:, EFFORTS] = _NO_EFFORT
    if past.female_catch == 0:
        state[:, EFFORTS.start + FEMALE] = _NO_EFFORT
    logs, slopes = _outcomes(state, response)
    mean, step = belief.mean.copy(), np.tile(np.eye(STATES), (len(errors), 1, 1))
    mean[:, 1:3], step[:, 1:3] = logs[:, SURVIVORS], slopes[:, SURVIVORS]
    mean[:, RECRUITMENT_DRIFT] *= RECRUITMENT_PERSISTENCE
    step[:, RECRUITMENT_DRIFT] *= RECRUITMENT_PERSISTENCE
    if past.year + 1 == RULES_CHANGED:
        mean[:, EFFORTS.start + FEMALE] += np.log1p(-_CUT_IN_FEMALE_EFFORT)
    covariance = step @ belief.covariance @ step.transpose(0, 2, 1)
    together = np.array([[1, _EFFORT_CORRELATION], [_EFFORT_CORRELATION, 1]])
    covariance[:, EFFORTS, EFFORTS] += errors.effort_drift_log_sd[:, None, None] ** 2 * together
    covariance[:, RECRUITMENT_DRIFT, RECRUITMENT_DRIFT] += errors.recruitment_drift_log_sd**2
    return _with_juveniles(mean, covariance, errors)


def _with_juveniles(mean: Floats, covariance: Floats, errors: Errors) -> Belief:
    """Puts in the year's new juveniles and its own natural mortality, in place."""
    level = slice(LONG_TERM_RECRUITMENT, RECRUITMENT_DRIFT + 1)
    mean[:, 0] = mean[:, level].sum(axis=1) - errors.recruitment_log_sd**2 / 2
    covariance[:, 0] = covariance[:, level].sum(axis=1)
    covariance[:, :, 0] = covariance[:, :, level].sum(axis=2)
    covariance[:, 0, 0] += errors.recruitment_log_sd**2
    mean[:, MORTALITY] = covariance[:, MORTALITY] = covariance[:, :, MORTALITY] = 0
    covariance[:, MORTALITY, MORTALITY] = np.expm1(errors.mortality_log_sd**2)
    return Belief(mean, covariance)
