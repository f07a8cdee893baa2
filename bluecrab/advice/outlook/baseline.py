"""Finds each draw's January, and the effort of the fleets under the baseline."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from api_schemas.advice.measures import Measures
from bluecrab.advice.outlook.landings import KnownLandings
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.setting.bay_start import January, Start, start_deviates
from bluecrab.arrays import Floats, Indices
from bluecrab.stock import efforts, filtering
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.filtering import Belief
from bluecrab.stock.stock import JUVENILES

# A part of the season says less about the stock than the whole does. Half of it is assumed to have
# this much more error, in logs, and a tenth of it three times as much.
_ERROR_OF_HALF_A_SEASON = 0.15
# Landings further than this from what the Bay expects, in standard deviations, are more likely a
# slip than a fact about the stock.
_MOST_SURPRISE = 4.0
_NEARLY_LANDED, _FEWEST_ABLE = 0.98, 0.25  # shares of a landing, and of the draws


@dataclass(frozen=True)
class Baseline:
    start: Start
    year: YearAhead

    effort: Floats
    """[draw, fleet, sex, month], this year."""

    next_effort: Floats
    """Next year's, which no landings alter."""

    next_juveniles: Floats
    """[draw]: the true millions, at the current level of recruitment."""

    price_deviates: Floats
    has_converged: bool

    landings_surprise: float
    """How many standard deviations the landings were above what the Bay expected."""

    @classmethod
    def of(cls, question: Question, seed: int) -> Self:
        request, draws = question.request, range(question.request.replicates)
        used = np.arange(min(request.replicates, len(question.errors)))
        setting = replace(question.setting, parameters=question.setting.parameters.take(used))
        start = Start.of(setting, question.errors.take(used))
        start = start.for_replicates(draws)
        deviates, price_deviates = start_deviates(seed, draws)
        schedule = question.planners[0].plan(Measures(), "first").schedule

        def season_from(january: January) -> tuple[YearAhead, efforts.Solved]:
            year = YearAhead(
                january.stock, start.life, schedule, question.temperatures_c[0], january.mortality
            )
            effort = january.effort_of_fleets(len(question.rules.fleets), request.bay.male_effort)
            rate, shares = request.female_exploitation, question.rules.catch_shares
            return year, efforts.for_mean_catch(
                year,
                effort,
                females=None if rate is None else rate * start.females_counted,
                shares=None if shares is None else np.array(shares),
            )

        january = start.january(deviates)
        year, usual = season_from(january)
        this_year, landings, surprise = usual, question.landings, 0.0
        if landings.rows:
            belief, surprise = _after_landings(
                question, start, year, usual.effort / january.effort[:, None, :, None]
            )
            january = start.january(deviates, belief)
            year, usual = season_from(january)
            this_year = efforts.for_landings(
                year, usual.effort, landings.cells, landings.million_lb
            )
        level = january.long_term_recruitment + january.recruitment_drift
        baseline = cls(
            start=start,
            year=year,
            effort=this_year.effort,
            next_effort=usual.effort,
            next_juveniles=np.exp(level) / start.life.parameters.survey_catchability[:, JUVENILES],
            price_deviates=price_deviates,
            has_converged=usual.has_converged and this_year.has_converged,
            landings_surprise=surprise,
        )
        return baseline._take(_able_draws(baseline, landings)) if landings.rows else baseline

    def first(self, count: int) -> Self:
        """Only the first so many draws."""
        return self._take(np.arange(min(count, len(self.effort))))

    def _take(self, draws: Indices) -> Self:
        return replace(
            self,
            start=self.start.take(draws),
            year=self.year.take(draws),
            effort=self.effort[draws],
            next_effort=self.next_effort[draws],
            next_juveniles=self.next_juveniles[draws],
            price_deviates=self.price_deviates[draws],
        )


def _able_draws(baseline: Baseline, landings: KnownLandings) -> Indices:
    """Each draw's own number, or another's where its stock could not have given the landings.

    The landings rule out such a draw. If they rule out nearly all, they are more likely a slip, so
    every draw is kept, and the result reports the shortfall.
    """
    schedule, draws = baseline.year.schedule, np.arange(len(baseline.effort))
    pounds = schedule.by_month(baseline.year.run(schedule.spread(baseline.effort)).pounds)
    landed = np.einsum("dfsm,lfsm->dl", pounds, landings.cells)
    is_able = (landed >= _NEARLY_LANDED * landings.million_lb).all(axis=1)
    if is_able.mean() >= _FEWEST_ABLE:
        draws[~is_able] = np.resize(draws[is_able], np.count_nonzero(~is_able))
    return draws


def _after_landings(
    question: Question, start: Start, year: YearAhead, relative_effort: Floats
) -> tuple[Belief, float]:
    """What the filter believes after the season's landings, and how far they surprised it.

    The landings of males, of females and of both together are each one figure of the record. They
    are compared with the share of the season that their fleets and months would usually land.
    """
    belief, landings, schedule = start.belief, question.landings, year.schedule
    at_mean = start.january(np.zeros(belief.mean.shape))
    effort = np.maximum(relative_effort, 1e-3) * at_mean.effort[:, None, :, None]
    outcome = replace(year, stock=at_mean.stock, mortality=1.0).run(schedule.spread(effort))
    pounds = schedule.by_month(outcome.pounds)
    # The filter knows only today's rules at usual temperatures, so the rest is taken as a ratio.
    tabulated = [
        np.exp(filtering.expected_pounds(belief, start.response, start.errors, np.eye(2)[sex]).mean)
        for sex in range(2)
    ]
    surprises = [0.0]
    for sex in ("male", "female", None):
        rows = [at for at, row in enumerate(landings.rows) if row.sex == sex and row.catch_lb]
        landed = (pounds * landings.cells[rows].any(axis=0)).sum(axis=(1, 3))
        if not landed.sum(axis=1).all():
            continue
        shares = landed / np.transpose(tabulated)
        expected = filtering.expected_pounds(belief, start.response, start.errors, shares)
        whole = (pounds.sum(axis=(1, 3)) * (landed > 0)).sum(axis=1)
        partial = _ERROR_OF_HALF_A_SEASON**2 * np.maximum(whole / landed.sum(axis=1) - 1, 0)
        expected = expected._replace(
            error_log_sd=np.sqrt(expected.error_log_sd**2 + partial.clip(max=1))
        )
        observed = landings.million_lb[rows].sum()
        mean, variance = expected.recorded(belief)
        surprises.append(float(np.mean((np.log(observed) - mean) / np.sqrt(variance))))
        belief, _ = filtering.corrected(belief, expected, observed, most_surprise=_MOST_SURPRISE)
    return belief, max(surprises, key=abs)
