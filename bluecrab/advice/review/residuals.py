"""Runs, trends and lasting shifts in each source's residuals.

A fit bends towards its record, so its residuals are smaller than the errors and are not
independent. The tests of a trend and of a step allow for that, through the residuals' covariance.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from api_schemas.advice.fit_review import ResidualTest, SizeResidual, YearResidual
from bluecrab.advice.fit.observations import MEASURES
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.record import YEARS_BEFORE
from bluecrab.advice.fit.search import Search, errors_at
from bluecrab.advice.fit.unknowns import MORTALITY
from bluecrab.advice.review.sources import names_of
from bluecrab.advice.review.words import MEAN_WIDTH, MORTALITY_DEVIATIONS, RECRUITS_DEVIATIONS
from bluecrab.arrays import Floats, Indices
from bluecrab.statistics.least_squares import curvature
from bluecrab.statistics.lines import runs_test

FEWEST_TESTED, _FEWEST_A_SIDE = 6, 3


class Residuals(NamedTuple):
    """One source's, in the order of its years."""

    source: str
    years: Indices
    standardized: Floats
    log_sds: Floats
    covariance: Floats
    """Of the standardized residuals, if the model is right."""

    with_a_step: "Callable[[int], Residuals] | None" = None
    """Gives them under the errors that would be fitted if they might shift in that year. A true
    shift swells those of the whole fit, such as the drift of effort, until it hides in them."""

    def rows(self) -> Iterator[YearResidual]:
        for year, each in zip(self.years.tolist(), self.standardized.tolist(), strict=True):
            yield YearResidual(source=self.source, year=year, standardized=each)

    def effect(self, shape: Floats) -> tuple[float, float]:
        """How much of this shape by year the logs seem to have, and its p-value (a score test)."""
        weights = (shape - np.average(shape, weights=self.log_sds**-2)) / self.log_sds
        score = float(weights @ self.standardized)
        variance = max(float(weights @ self.covariance @ weights), 1e-9 * float(weights @ weights))
        return score / variance, float(2 * ndtr(-abs(score) / math.sqrt(variance)))

    def step(self) -> tuple[int, float, float]:
        """The first year of the clearest shift, its size in logs, and its p-value."""
        firsts = self.years[_FEWEST_A_SIDE : len(self.years) - _FEWEST_A_SIDE + 1].tolist()
        steps = {year: self.effect(1.0 * (self.years >= year)) for year in firsts}
        year = min(steps, key=lambda each: steps[each][1])
        return year, steps[year][0], min(steps[year][1] * len(steps), 1)

    def tested(self) -> ResidualTest:
        trend, trend_p = self.effect(self.years.astype(float))
        allowed = self.with_a_step(self.step()[0]) if self.with_a_step else self
        year, size, step_p = allowed.step()
        return ResidualTest(
            source=self.source,
            figures=len(self.years),
            runs_p_value=self._runs(),
            trend=trend,
            trend_p_value=trend_p,
            step_year=year,
            step=math.exp(min(max(size, -30), 30)),
            step_p_value=step_p,
        )

    def _runs(self) -> float | None:
        """A fit smooths the yearly deviations, so they have long runs even if it is right."""
        if self.source in (RECRUITS_DEVIATIONS, MORTALITY_DEVIATIONS):
            return None
        chance = runs_test(self.years.astype(float), self.standardized)[1]
        return 0.5 ** (len(self.years) - 1) if math.isnan(chance) else chance


def by_source(problem: Problem, best: Search) -> tuple[list[Residuals], list[SizeResidual]]:
    misfits, slopes = problem.linearised(best.point)
    layout, figures, design = problem.layout, problem.figures, problem.design
    standardized = -layout.standardized(misfits, best.errors)

    real = {at: x.rows[0] for at, x in enumerate(figures.amounts) if x.series.measure in MEASURES}
    groups: dict[str, dict[int, int]] = defaultdict(dict)
    for (at, row), name in zip(real.items(), names_of(list(real.values())), strict=True):
        groups[name][row.year] = at

    # After the figures come the recruits' misfits, then the random walks' and the other years'.
    first_size = len(figures.amounts) + sum(len(each.rows) for each in figures.patterns)
    first = first_size + sum(len(each.edges) for each in figures.sizes)
    count = len(problem.years)
    others = first + count + len(design.drifting) * (count - 1)
    deaths = others + list(design.independent).index(MORTALITY) * count
    for name, start in ((RECRUITS_DEVIATIONS, first), (MORTALITY_DEVIATIONS, deaths)):
        groups[name] = {x: start + at for at, x in list(enumerate(problem.years))[YEARS_BEFORE:-1]}

    def under(errors: Floats, name: str) -> Residuals:
        years, own = np.transpose(sorted(groups[name].items()))
        scaled, above = layout.scaled(slopes, errors), -layout.standardized(misfits, errors)
        taken_up = np.linalg.solve(curvature(scaled), scaled[own].T).T
        return Residuals(
            name,
            years,
            above[own] - taken_up @ (scaled.T @ above),
            np.sqrt(layout.variance(errors))[own],
            np.eye(len(own)) - taken_up @ scaled[own].T,
        )

    def with_a_step(name: str, first_year: int) -> Residuals:
        step = np.zeros(len(misfits))
        step[[at for year, at in groups[name].items() if year >= first_year]] = 1
        wider = np.column_stack([slopes, step])
        return under(errors_at(problem, misfits, wider, best.errors).best(), name)

    found = [under(best.errors, x)._replace(with_a_step=partial(with_a_step, x)) for x in groups]
    widths, classes = _of_sizes(problem, best.point, standardized[first_size:first])
    return [*found, *widths], classes


def _of_sizes(
    problem: Problem, point: Floats, standardized: Floats
) -> tuple[list[Residuals], list[SizeResidual]]:
    """A mean width's error is scaled to its source's own scatter, as Francis (2011) does."""
    samples, each_class, classes = problem.figures.sizes, iter(standardized.tolist()), []
    fitted = problem.fitted(*problem.unpack(point[None])).sizes if samples else []
    groups: dict[str, dict[int, tuple[float, float]]] = defaultdict(dict)
    for sample, name, [shares] in zip(
        samples, names_of([x.row for x in samples]), fitted, strict=True
    ):
        widths, year = sample.middles_mm, sample.row.year
        mean_mm = max(shares @ widths, 1)
        sd = math.sqrt(max(shares @ (widths - mean_mm) ** 2, 1) / sample.samples) / mean_mm
        groups[name][year] = math.log(sample.shares @ widths / mean_mm), sd
        classes += [
            SizeResidual(
                source=name,
                year=year,
                min_width_mm=least,
                max_width_mm=most if most < math.inf else None,
                standardized=next(each_class),
            )
            for least, most in sample.edges
        ]
    found = []
    for name, by_year in groups.items():
        years = np.array(sorted(by_year))
        logs, sds = np.transpose([by_year[year] for year in years])
        sds *= max(math.sqrt(np.mean((logs / sds) ** 2)), 1)
        found.append(Residuals(MEAN_WIDTH + name, years, logs / sds, sds, np.eye(len(years))))
    return found, classes
