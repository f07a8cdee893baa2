"""Each source's misfit, as natural mortality or the stock's scale is held at other values."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from api_schemas.advice.fit_review import Profiled, SourceProfile
from bluecrab.advice.fit.observations import MEASURES
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.unknowns import RECRUITS, Values
from bluecrab.advice.review.sources import names_of
from bluecrab.advice.review.words import DEVIATIONS, FACTS, PRIORS, TOTAL
from bluecrab.advice.setting.fit import Fit
from bluecrab.arrays import Floats

_HELD_LOG_SD = 0.001
_FIXED_LOG_SD = 0.02  # a prior this tight was meant to fix its value, so its profile sets it aside

# A profile reaches three of the posterior's standard deviations, but no less or more than these.
_REACH, _LEAST_REACH, _MOST_REACH = 3, 0.3, 1.0


@dataclass
class _Holding(Problem):
    """It has one more misfit, which holds a weighted sum of the unknowns at a value."""

    weights: Floats = field(kw_only=True)
    value: float = field(kw_only=True)

    def misfits(
        self, points: Floats, held: Values | None = None, *, is_rough: bool = False
    ) -> Floats:
        # The fit's own method calls this one again for each half of many points.
        misfits = super().misfits(points, held, is_rough=is_rough)
        if misfits.shape[1] == len(self.misfit_years):
            return misfits
        return np.column_stack([misfits, points @ self.weights - self.value])

    def _blocks(self) -> Iterator[tuple[Sequence[int], Floats | float, str | None, bool]]:
        yield from super()._blocks()
        yield [self.years[0] - 1], _HELD_LOG_SD, None, False

    def linearised(self, point: Floats) -> tuple[Floats, Floats]:
        misfits, slopes = super().linearised(point)
        slopes[-1] = self.weights
        return misfits, slopes


def _mortality(problem: Problem) -> str:
    return "natural_mortality" if "natural_mortality" in problem.free else "female_mortality"


def weights_of(problem: Problem, profile: Profiled) -> Floats:
    """What multiplies a point to give the log of the value that is held."""
    weights = np.zeros(len(problem.free) + len(problem.design.yearly) * len(problem.years))
    if profile == "scale":
        weights[problem.columns(RECRUITS)] = 1 / len(problem.years)
    else:
        weights[list(problem.free).index(_mortality(problem))] = 1
    return weights


def holding(problem: Problem, profile: Profiled, best: Floats, share: float, fit: Fit) -> Problem:
    """`share` is of the profile's reach, from −1 to 1."""
    weights, name = weights_of(problem, profile), _mortality(problem)
    logs = fit.yearly[RECRUITS].mean(axis=1) if profile == "scale" else np.log(fit.values[name])
    reach = min(max(_REACH * float(logs.std()), _LEAST_REACH), _MOST_REACH)
    held = _Holding(
        problem.design,
        problem.constants,
        problem.climate,
        problem.rows,
        problem.years,
        weights=weights,
        value=float(best @ weights) + share * reach,
    )
    held.usual_log_eggs = problem.usual_log_eggs
    if profile != "scale" and held.free[name].log_sd < _FIXED_LOG_SD:
        held.free[name] = held.free[name]._replace(log_sd=math.inf)
    return held


def _sources(problem: Problem) -> list[str]:
    """[misfit]. A catch's months count with its totals."""
    figures = problem.figures
    counted = [
        *((each.rows[0], 1) for each in figures.amounts),
        *((each.rows[0], len(each.rows)) for each in figures.patterns),
        *((each.row, len(each.edges)) for each in figures.sizes),
    ]
    real = [row for row, _ in counted if row.series.measure in MEASURES]
    names = dict(zip(real, names_of(real, by_part=False), strict=True))
    sources = [names.get(row, FACTS) for row, count in counted for _ in range(count)]
    yearly = len(problem.misfit_years) - len(sources) - len(problem.free)
    return sources + [DEVIATIONS] * yearly + [PRIORS] * len(problem.free)


def table(
    problem: Problem, profile: Profiled, fits: Sequence[tuple[Floats, Floats]]
) -> Iterator[SourceProfile]:
    """`fits` has each one's point and residuals, and the best fit comes first."""
    sources = np.array(_sources(problem))
    values = np.exp(np.array([point for point, _ in fits]) @ weights_of(problem, profile))
    halves = np.array([residuals[: len(sources)] ** 2 / 2 for _, residuals in fits])
    for source in (TOTAL, *dict.fromkeys(sources.tolist())):
        misfits = halves[:, (sources == source) | (source == TOTAL)].sum(axis=1)
        for at in values.argsort().tolist():
            yield SourceProfile(
                profile=profile,
                value=values[at],
                source=source,
                misfit=misfits[at] - misfits.min(),
                is_best_fit=not at,
            )
