"""The January that the outlook, the closed loop and the reference points all start from."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.advice.presets import DEFAULT_PRESET
from api_schemas.survey import SurveyYear
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.fishing_plans import USUAL_YEAR, usual_fishing, usual_temperatures
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.setting.bay_setting import BaySetting
from bluecrab.advice.setting.surprises import surprises_of
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import MALE
from bluecrab.inputs.survey import COUNT_NAMES, FEMALES_PER_JUVENILE_COUNTED, female_catch_millions
from bluecrab.stock import filtering
from bluecrab.stock import stock as stocks
from bluecrab.stock.filtering import MORTALITY, Belief, RecordYear
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Errors
from bluecrab.stock.response import Response
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.stock import ADULT_FEMALES, ADULT_MALES, JUVENILES, Stock

# The last few tables are kept, since a job's pieces share theirs, and most jobs the stored fit's.
_RESPONSES: dict[bytes, Response] = {}
_MOST_RESPONSES = 3


@dataclass(frozen=True)
class January:
    """One draw for each run of all that the filter is unsure of."""

    stock: Stock
    effort: Floats  # [run, sex], as a multiple of the fitted effort
    mortality: Floats  # [run]: multiplies the first year's natural mortality
    long_term_recruitment: Floats  # [run]: the log of the mean count of juveniles
    recruitment_drift: Floats  # [run]: the log of the current level over that mean

    def effort_of_fleets(self, fleets: int, male_effort: float) -> Floats:
        """[run, fleet, sex, month]: today's effort, with that on males times `male_effort`."""
        effort = np.tile(self.effort[:, None, :, None], (1, fleets, 1, 12))
        effort[:, :, MALE] *= male_effort
        return effort


@dataclass(frozen=True)
class Start:
    """What the record says of the first January, under each draw of the fit."""

    life: Life
    errors: Errors
    response: Response

    belief: Belief
    """After that winter's survey, and before its season."""

    counts: Floats
    """[count]: that winter's survey. One that is missing is the Bay's own estimate."""

    surprises: Floats
    """The figures that are far from what the Bay expected, as `surprises_of` gives them."""

    @classmethod
    def of(cls, setting: BaySetting, errors: Errors) -> Self:
        life = Life(setting.parameters, setting.constants)
        response = usual_response(life, setting.fit.effort_by_month)
        *earlier, last = record_of(setting.survey)
        # The season's own catch is what is being forecast.
        record = [*earlier, RecordYear(last.year, last.counts)]
        years = list(filtering.follow(record, response, errors))
        now = years[-1]
        estimates = np.exp(now.january.mean[:, filtering.COUNTS].mean(axis=0))
        counts = np.array(
            [e if c is None else c for c, e in zip(last.counts, estimates, strict=True)]
        )
        return cls(life, errors, response, now.january, counts, surprises_of(years, errors))

    @property
    def females_counted(self) -> float:
        """Millions: what the committee's exploitation is a share of."""
        return float(committee_females(self.counts))

    def take(self, draws: Indices) -> Self:
        """One run for each of these draws, which may repeat."""
        parts = self.life.take(draws), self.errors.take(draws), self.response.take(draws)
        return type(self)(*parts, self.belief.take(draws), self.counts, self.surprises)

    def for_replicates(self, replicates: range) -> Self:
        """Replicates take the fit's draws in turn, and begin again if there are more of them."""
        return self.take(np.array(replicates) % len(self.life))

    def january(self, deviates: Floats, belief: Belief | None = None) -> January:
        """From standard normal `deviates`, [run, state]. `belief` replaces the survey's own."""
        state = (belief or self.belief).draw(deviates)
        seen = np.exp(state[:, filtering.COUNTS]) * (self.counts > 0)
        true = seen / self.life.parameters.survey_catchability
        adults = stocks.with_adults(
            self.response.make_up, true[:, ADULT_MALES], true[:, ADULT_FEMALES]
        )
        # The filter takes the year's mortality as normal. Here it is lognormal, and so positive.
        log_sd, variance = (
            self.errors.mortality_log_sd,
            self.belief.covariance[:, MORTALITY, MORTALITY],
        )
        deviate = state[:, MORTALITY] / np.sqrt(variance)
        return January(
            stock=stocks.add_juveniles(adults, self.life, true[:, JUVENILES]),
            effort=np.exp(state[:, filtering.EFFORTS]),
            mortality=np.exp(log_sd * deviate - log_sd**2 / 2),
            long_term_recruitment=state[:, filtering.LONG_TERM_RECRUITMENT],
            recruitment_drift=state[:, filtering.RECRUITMENT_DRIFT],
        )


def committee_females(counts: Floats) -> Floats:
    """What the committee's exploitation is a share of, from counts on a last axis."""
    return counts[..., ADULT_FEMALES] + counts[..., JUVENILES] * FEMALES_PER_JUVENILE_COUNTED


def start_deviates(seed: int, replicates: range, stream: int = 0) -> tuple[Floats, Floats]:
    """Each replicate's standard normal deviates: those of its January, and that of its prices."""
    deviates = paired_deviates(seed, replicates, stream, filtering.STATES + 1)
    return deviates[:, :-1], deviates[:, -1]


def paired_deviates(seed: int, replicates: range, stream: int, count: int) -> Floats:
    """[replicate, count], standard normal. Each odd replicate mirrors the one before it.

    Mirroring steadies a mean. A replicate's deviates do not depend on how many others there are.
    """
    pairs = range(replicates[0] // 2, replicates[-1] // 2 + 1)
    drawn = np.array(
        [np.random.default_rng([seed, stream, at]).standard_normal(count) for at in pairs]
    )
    numbers = np.array(replicates)
    return np.asarray(drawn[numbers // 2 - pairs[0]] * np.where(numbers % 2, -1, 1)[:, None])


def record_of(survey: Sequence[SurveyYear]) -> list[RecordYear]:
    """A row for every year from the survey's first to its last."""
    known = {}
    for row in survey:
        juveniles, males, females = (getattr(row, name) for name in COUNT_NAMES)
        catches = female_catch_millions(row), row.harvest_million_lb
        known[row.year] = RecordYear(row.year, (juveniles, males, females), *catches)
    years = range(survey[0].year, survey[-1].year + 1)
    return [known.get(year) or RecordYear(year, (None, None, None)) for year in years]


def usual_schedule(life: Life, effort_by_month: Floats) -> Schedule:
    """Today's rules, at the fitted effort."""
    waters = Waters.of(USUAL_YEAR, effort_by_month, usual_temperatures())
    return Schedule.of(usual_fishing(Rules.of(DEFAULT_PRESET), waters), life.constants)


def usual_response(life: Life, effort_by_month: Floats) -> Response:
    """Under today's rules and usual temperatures, which the filter assumes of every past season."""
    arrays = *vars(life.parameters).values(), effort_by_month
    key = hashlib.sha256(b"".join([*(a.tobytes() for a in arrays), repr(life.constants).encode()]))
    if (response := _RESPONSES.get(key.digest())) is None:
        response = Response.of(life, usual_schedule(life, effort_by_month), usual_temperatures())
        if len(_RESPONSES) >= _MOST_RESPONSES:
            _RESPONSES.pop(next(iter(_RESPONSES)), None)
        _RESPONSES[key.digest()] = response
    return response
