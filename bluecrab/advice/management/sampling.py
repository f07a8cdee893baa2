"""What the surveys that a procedure names find in each simulated year."""

import zlib
from collections.abc import Sequence

import numpy as np

from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fit.replay import PastYear
from bluecrab.advice.fit.seen import Seen
from bluecrab.advice.management.deviations import mean_one
from bluecrab.advice.management.surveys import Survey
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats, Indices
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.year import Outcome


class Sampling:
    """A season is set on 1 January, from the surveys that ended in the year before."""

    def __init__(
        self, surveys: Sequence[Survey], start: Start, seeds: list[list[int]], years: int
    ) -> None:
        self.surveys, self._start = surveys, start
        # [run, survey, month], from the January before the first. The stock gives no earlier month.
        self._true = np.full((len(seeds), len(surveys), 12 * (years + 1)), np.nan)
        self._errors = np.ones((len(seeds), len(surveys), years))
        design = start.basis.fit.design
        for at, (name, rows, _) in enumerate(surveys):
            fitted = start.values[design.error_of[rows[-1].series]]
            variance = np.log1p(np.square([row.cv or 0 for row in rows])).mean() + fitted**2
            keys = ([*seed, zlib.crc32(name.encode())] for seed in seeds)
            deviates = np.array([np.random.default_rng(key).standard_normal(years) for key in keys])
            self._errors[:, at] = mean_one(deviates, np.sqrt(variance)[:, None])

    def record(self, first_year: int) -> Floats:
        """[January, survey], up to the run's first: the real figures, as they became known."""
        known = np.full((self._start.basis.year + 1 - first_year, len(self.surveys)), np.nan)
        for at, survey in enumerate(self.surveys):
            for row in survey.rows:
                if (january := row.span[-1] // 12 + 1 - first_year) < len(known):
                    known[january, at] = row.value
        return known

    def sample(
        self, turn: int, runs: Indices, rules: Rules, year: YearAhead, outcome: Outcome
    ) -> None:
        """Keeps what each survey would find in every month of the year, with no error."""
        if not self.surveys:
            return
        design = self._start.basis.fit.design
        values = {name: each[runs] for name, each in self._start.values.items()}
        past = PastYear(self._start.basis.year + turn, rules, year, outcome.effort)
        seen = Seen(design, values, past, outcome)
        for at, survey in enumerate(self.surveys):
            series = survey.rows[-1].series
            found = seen.by_month(series) * values[design.catchability[series]][:, None]
            self._true[runs, at, 12 * (turn + 1) : 12 * (turn + 2)] = found

    def newest(self, turn: int, *, is_exact: bool) -> Floats:
        """[run, survey]: the figures that have come in by the January of this turn, from 1."""
        figures = np.empty(self._errors.shape[:2])
        for at, survey in enumerate(self.surveys):
            months = np.array(survey.rows[-1].span)
            figures[:, at] = self._true[:, at, months + 12 * (turn - months[-1] // 12)].mean(axis=1)
            figures[:, at] *= 1 if is_exact else self._errors[:, at, turn - 1]
            for row in survey.rows:  # one that was made in the first winter is already on record
                if row.span[-1] // 12 + 1 == self._start.basis.year + turn and not is_exact:
                    figures[:, at] = row.value
        return figures
