"""Finds each draw's January, and the effort of the fleets under the baseline."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from api_schemas.advice.measures import Measures
from bluecrab.advice.fit.unknowns import EGGS, RECRUITS
from bluecrab.advice.outlook.landings import KnownLandings
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.setting.past_rounds import draws_needed
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.statistics.draws import paired_deviates
from bluecrab.stock import crabs, efforts
from bluecrab.stock.efforts import YearAhead

# A part of the season says less about the stock than the whole does. Half of it is assumed to have
# this much more error, in logs, and a tenth of it three times as much.
_ERROR_OF_HALF_A_SEASON = 0.15
# Landings further than this from what the model expects, in standard deviations, are more likely a
# slip than a fact about the stock.
_MOST_SURPRISE = 4.0
_NEARLY_LANDED, _FEWEST_ABLE = 0.98, 0.25  # shares of a landing, and of the draws


class Found(NamedTuple):
    """What takes many runs of the year to find. A piece may hand it on to the others."""

    replicates: Indices
    """Each one's own number, or another's where the landings rule it out."""

    effort: Floats  # [draw of the fit, fleet, sex, month]
    next_effort: Floats  # [replicate, fleet, sex, month]
    factors: Floats  # [draw of the fit, what]: how the landings correct the start
    landings_surprise: Floats
    has_converged: Mask

    @classmethod
    def of(cls, question: Question) -> Self:
        request, landings = question.request, question.landings
        start, replicates = Start.of(question.basis, draws_needed(request)), request.replicates
        factors, surprise = np.zeros(0), 0.0
        if landings.rows:
            factors, surprise = _corrections(question, start)
            start = _corrected(start, factors)
        year, usual = _season(question, start.for_replicates(range(replicates)))
        this_year, able = usual, np.arange(replicates)
        if landings.rows:
            distinct = able[: len(start.life)]
            year = year.take(distinct)
            this_year = efforts.for_landings(
                year, usual.effort[distinct], landings.cells, landings.million_lb
            )
            able = _able_replicates(year.catch(this_year.effort)[1], landings, replicates)
        has_converged = np.array(usual.has_converged and this_year.has_converged)
        return cls(able, this_year.effort, usual.effort, factors, np.array(surprise), has_converged)


@dataclass(frozen=True)
class Baseline:
    start: Start
    year: YearAhead

    draws: Indices
    """The number of each among the fit's draws. They may repeat."""

    effort: Floats
    """[draw, fleet, sex, month], this year."""

    next_effort: Floats
    """Next year's, which no landings alter."""

    next_recruits: Floats
    """[draw]: the true millions, at the current level of recruitment and this year's usual eggs."""

    price_deviates: Floats
    has_converged: bool

    landings_surprise: float
    """How many standard deviations the landings were above what the model expected."""

    @classmethod
    def of(cls, question: Question, found: Found, seed: int) -> Self:
        start, kept = Start.of(question.basis, draws_needed(question.request)), found.replicates
        numbers = kept % len(start.life)
        start = (_corrected(start, found.factors) if found.factors.size else start).take(numbers)
        return cls(
            start=start,
            year=_year(question, start),
            draws=numbers,
            effort=found.effort[numbers],
            next_effort=found.next_effort[kept],
            next_recruits=np.exp(start.log_recruits(start.yearly[EGGS][:, -1])),
            price_deviates=paired_deviates(seed, range(len(kept)), 0, 1)[kept, 0],
            has_converged=bool(found.has_converged),
            landings_surprise=float(found.landings_surprise),
        )

    def only(self, draws: range) -> Self:
        """Those of these draws that it has."""
        own = np.arange(len(self.effort))[draws.start : draws.stop]
        start = self.start.take(own)
        return replace(
            self,
            start=start,
            year=start.year(self.year.schedule, self.year.temperature_c),
            draws=self.draws[own],
            effort=self.effort[own],
            next_effort=self.next_effort[own],
            next_recruits=self.next_recruits[own],
            price_deviates=self.price_deviates[own],
        )


def at_risk(start: Start) -> Floats:
    """[draw, sex]: the millions that exploitation is a share of.

    They are from the winter survey's counts, or with no such survey, from each draw's own crabs.
    """
    counts = crabs.counted(start.crabs, start.life)
    if start.basis.survey:
        counts[:] = start.counts
    juveniles = counts[:, [crabs.JUVENILES]] * start.life.constants.females_per_juvenile
    return np.asarray(counts[:, [crabs.ADULT_MALES, crabs.ADULT_FEMALES]] + juveniles)


def _year(question: Question, start: Start) -> YearAhead:
    return start.year(question.plan(Measures(), 0).schedule, question.temperatures_c[0])


def _season(question: Question, start: Start) -> tuple[YearAhead, efforts.Solved]:
    """The year under the baseline's rules, and the effort before any landings set it."""
    request, shares = question.request, question.rules.catch_shares
    year, rate = _year(question, start), request.female_exploitation
    return year, efforts.for_mean_catch(
        year,
        start.effort(question.rules, request.bay.male_effort),
        females=None if rate is None else rate * at_risk(start)[:, FEMALE].mean(),
        shares=None if shares is None else np.array(shares),
    )


def _able_replicates(pounds: Floats, landings: KnownLandings, count: int) -> Indices:
    """Each draw's own number, or another's where its stock could not have given the landings.

    The landings rule out such a draw. If they rule out nearly all, they are more likely a slip, so
    every draw is kept, and the result reports the shortfall.
    """
    draws, landed = np.arange(count), np.einsum("dfsm,lfsm->dl", pounds, landings.cells)
    is_able = np.resize((landed >= _NEARLY_LANDED * landings.million_lb).all(axis=1), count)
    if is_able.mean() >= _FEWEST_ABLE:
        draws[~is_able] = np.resize(draws[is_able], np.count_nonzero(~is_able))
    return draws


def _corrections(question: Question, start: Start) -> tuple[Floats, float]:
    """The factors by which the landings correct the start, and how far they surprised the model.

    The landings of males, of females and of both together are each one figure. The draws show how
    January's crabs, the effort, the year's mortality and the recruits yet to settle go with it.
    Each draw is moved accordingly, as an ensemble square root filter does (Whitaker and Hamill
    2002).
    """
    landings, (year, usual) = question.landings, _season(question, start)
    (_, pounds), figures = year.catch(np.maximum(usual.effort, 1e-3)), []
    for sex in ("male", "female", None):
        rows = [at for at, row in enumerate(landings.rows) if row.sex == sex and row.catch_lb]
        landed = (pounds * landings.cells[rows].any(axis=0)).sum(axis=(1, 3))
        if landed.sum(axis=1).all():
            whole = (pounds.sum(axis=(1, 3)) * (landed > 0)).sum() / landed.sum()
            variance = np.mean(question.errors.catch_log_sd**2)
            variance += min(_ERROR_OF_HALF_A_SEASON**2 * max(whole - 1, 0), 1)
            figures.append((np.log(landed.sum(axis=1)), landings.million_lb[rows].sum(), variance))
    effort = np.column_stack([start.log_effort_drift(sex) for sex in (MALE, FEMALE)])
    counts = np.log(np.maximum(crabs.counted(start.crabs, start.life), 1e-300))
    of_the_year = np.log(start.mortality), start.yearly[RECRUITS][:, -1]
    before = np.column_stack([counts, effort, *of_the_year, *(x[0] for x in figures)])
    state, surprises = before.copy(), [0.0]
    for column, (_, observed, variance) in enumerate(figures, 7):
        mean, apart = state[:, column].mean(), state - state.mean(axis=0)
        in_all = max(apart[:, column].var() + variance, 1e-12)
        surprises.append(float((np.log(observed) - mean + variance / 2) / np.sqrt(in_all)))
        gain = apart.T @ apart[:, column] / len(apart) / in_all
        off = np.clip(surprises[-1], -_MOST_SURPRISE, _MOST_SURPRISE) * np.sqrt(in_all)
        state += np.outer(off - apart[:, column] / (1 + np.sqrt(variance / in_all)), gain)
    return np.exp(state - before), max(surprises, key=abs)


def _corrected(start: Start, factors: Floats) -> Start:
    return replace(
        start,
        crabs=crabs.rescaled(start.crabs, factors[:, :3], start.life.constants),
        effort_factor=factors[:, 3:5],
        mortality=start.mortality * factors[:, 5],
        settling=None if start.settling is None else start.settling * factors[:, 6:7],
    )
