"""Analysis of variance on one or two factors, its test on ranks, and Tukey's comparisons.

A factor is one label for each value. Designs need not be balanced or complete: each factor's sum
of squares is adjusted for the other's (type II). What the data cannot give is None.
"""

import dataclasses
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from bluecrab.arrays import Floats, Indices

_ROUNDING = 1e-12  # of the total sum of squares


@dataclass(frozen=True)
class Term:
    name: str
    degrees_of_freedom: int
    sum_of_squares: float
    statistic: float | None = None
    p_value: float | None = None


@dataclass(frozen=True)
class Anova:
    terms: list[Term]
    """Each factor in the order given, then their "interaction" if it was asked for."""
    model: Term
    """All the terms together."""
    residual: Term


@dataclass(frozen=True)
class Difference:
    """The mean of `first` less that of `second`. The interval and P allow for all the pairs."""

    first: str
    second: str
    estimate: float
    low: float
    high: float
    t: float
    p_value: float


def anova(
    values: ArrayLike, factors: Mapping[str, ArrayLike], *, interaction: bool = False
) -> Anova:
    """F tests of one or two factors, by name."""
    values = np.asarray(values, dtype=float)
    values = values - values[0]  # so that equal values give exactly no variation
    codes = [np.unique(labels, return_inverse=True)[1] for labels in factors.values()]
    nothing, additive = _unexplained(values, []), _unexplained(values, codes)
    steps = [
        (name, _unexplained(values, codes[:index] + codes[index + 1 :]), additive)
        for index, name in enumerate(factors)
    ]
    residual = additive
    if interaction:
        residual = _unexplained(values, [_cells(codes)])
        steps.append(("interaction", additive, residual))
    if residual.sum_of_squares <= _ROUNDING * nothing.sum_of_squares:
        residual = dataclasses.replace(residual, sum_of_squares=0.0)
    terms = [_f_test(*step, residual) for step in steps]
    return Anova(terms, _f_test("model", nothing, residual, residual), residual)


def scheirer_ray_hare(
    values: ArrayLike, factors: Mapping[str, ArrayLike], *, interaction: bool = False
) -> Anova:
    """The same table on ranks, with H against χ². For one factor it is Kruskal and Wallis's."""
    ranks = stats.rankdata(values)
    table = anova(ranks, factors, interaction=interaction)
    variance = float(np.var(ranks, ddof=1)) if len(ranks) > 1 else 0.0  # allows for ties

    def h_test(term: Term) -> Term:
        if term.degrees_of_freedom == 0 or variance == 0:
            return term
        h = term.sum_of_squares / variance
        p_value = float(stats.chi2.sf(h, term.degrees_of_freedom))
        return dataclasses.replace(term, statistic=h, p_value=p_value)

    return Anova([h_test(term) for term in table.terms], h_test(table.model), table.residual)


def tukey(
    values: ArrayLike, labels: ArrayLike, *, residual: Term, interval_level: float = 0.95
) -> list[Difference]:
    """Every pair of one factor's means (Tukey-Kramer), against an `Anova.residual`.

    The means are not adjusted for a second factor, so with two the design should be balanced.
    """
    names, codes, counts = np.unique(labels, return_inverse=True, return_counts=True)
    if len(names) < 2 or residual.sum_of_squares == 0:
        return []
    means = np.bincount(codes, np.asarray(values, dtype=float)) / counts
    variance = residual.sum_of_squares / residual.degrees_of_freedom
    ranges = stats.studentized_range(len(names), residual.degrees_of_freedom)
    critical_t = float(ranges.ppf(interval_level)) / 2**0.5
    differences = []
    for first, second in itertools.combinations(range(len(names)), 2):
        estimate = float(means[first] - means[second])
        error = float(np.sqrt(variance * (1 / counts[first] + 1 / counts[second])))
        differences.append(
            Difference(
                first=str(names[first]),
                second=str(names[second]),
                estimate=estimate,
                low=estimate - critical_t * error,
                high=estimate + critical_t * error,
                t=estimate / error,
                p_value=float(ranges.sf(abs(estimate) / error * 2**0.5)),
            )
        )
    return differences


def _cells(codes: Sequence[Indices]) -> Indices:
    """Numbers the combinations of levels that occur."""
    combined = np.ravel_multi_index(tuple(codes), [code.max() + 1 for code in codes])
    return np.unique(combined, return_inverse=True)[1]


def _unexplained(values: Floats, codes: Sequence[Indices]) -> Term:
    """What an additive model of these factors leaves. It is fitted to the cells' means."""
    cell = _cells(codes) if codes else np.zeros(len(values), dtype=np.intp)
    _, first, counts = np.unique(cell, return_index=True, return_counts=True)
    fitted, rank = np.bincount(cell, values) / counts, len(counts)
    if len(codes) > 1:
        design = np.hstack([np.eye(code.max() + 1)[code[first]] for code in codes])
        weight = np.sqrt(counts)
        effects, _, found, _ = np.linalg.lstsq(design * weight[:, None], fitted * weight, 1e-9)
        fitted, rank = design @ effects, int(found)
    return Term("residual", len(values) - rank, float(np.sum((values - fitted[cell]) ** 2)))


def _f_test(name: str, before: Term, after: Term, residual: Term) -> Term:
    freedom = before.degrees_of_freedom - after.degrees_of_freedom
    explained = max(before.sum_of_squares - after.sum_of_squares, 0.0) if freedom else 0.0
    if freedom == 0 or residual.sum_of_squares == 0:
        return Term(name, freedom, explained)
    f = (explained / freedom) / (residual.sum_of_squares / residual.degrees_of_freedom)
    p_value = float(stats.f.sf(f, freedom, residual.degrees_of_freedom))
    return Term(name, freedom, explained, f, p_value)
