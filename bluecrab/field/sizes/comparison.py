"""One column compared between the levels of two factors (Bryant 1991, Tables 2.1, 2.2 and 3.3)."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from api_schemas.field.size_structure import Comparison, ComparisonCell, ComparisonTest
from bluecrab.arrays import Floats
from bluecrab.field.notes import FitNotes
from bluecrab.field.records import ALL
from bluecrab.field.sizes.structure_data import SizeSample
from bluecrab.statistics.anova import anova, scheirer_ray_hare
from bluecrab.statistics.estimates import Interval, NoFit, require
from bluecrab.statistics.intervals import mean_interval

Factors = dict[str, NDArray[Any]]

# Each transform, and the way back.
_TRANSFORMS: dict[str, tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]]] = {
    "none": (np.asarray, np.asarray),
    "log": (np.log, np.exp),
    "angular": (
        lambda percent: np.arcsin(np.sqrt(percent / 100)),
        lambda angle: 100 * np.sin(angle.clip(0, np.pi / 2)) ** 2,
    ),
}


def compare(
    sample: SizeSample, comparison: Comparison, notes: FitNotes
) -> tuple[list[ComparisonTest], list[ComparisonCell]]:
    records = sample.crabs
    complete = ~np.isnan(records["value"])
    for column in sample.factors.values():
        complete &= records[column] != ""
    if lacking := int(np.sum(~complete)):
        notes.warnings.append(f"The comparison leaves out {lacking:,} crabs with blanks.")

    groups = [(ALL, np.arange(len(records)))]
    if comparison.by_stage and "stage" not in sample.factors.values():
        groups = list(records.groups("stage"))
    tests, cells = [], []
    for stage, rows in groups:
        rows = rows[complete[rows]]
        values = records["value"][rows]
        factors = {name: records[column][rows] for name, column in sample.factors.items()}
        with notes.attempt("comparison", stage):
            tests += _tests(stage, values, factors, comparison, notes)
            cells += _cells(stage, values, factors, comparison, notes.level)
    return tests, cells


def _tests(
    stage: str, values: Floats, factors: Factors, comparison: Comparison, notes: FitNotes
) -> list[ComparisonTest]:
    require(len(values), 4, "crabs")
    on_ranks = comparison.method == "scheirer-ray-hare"
    values = _TRANSFORMS[comparison.transform][0](values)
    # With one crab in each cell, the interaction is all that there is to test against.
    is_replicated = len(set(zip(*factors.values(), strict=True))) < len(values)
    table = (scheirer_ray_hare if on_ranks else anova)(
        values, factors, interaction=len(factors) == 2 and is_replicated
    )
    tests = [
        ComparisonTest(
            stage=stage,
            term=term.name,
            sum_of_squares=term.sum_of_squares,
            statistic=term.statistic,
            df=term.degrees_of_freedom,
            residual_df=None if on_ranks else table.residual.degrees_of_freedom,
            p_value=term.p_value,
        )
        for term in table.terms
        if term.statistic is not None and term.p_value is not None
    ]
    if not tests:
        raise NoFit("it needs groups to compare, and values that vary within them")
    if untested := [term.name for term in table.terms if term.statistic is None]:
        notes.warnings.append(
            f"The comparison for {stage} has too few groups to test {' or '.join(untested)}."
        )
    return tests


def _cells(
    stage: str, values: Floats, factors: Factors, comparison: Comparison, level: float
) -> list[ComparisonCell]:
    members = defaultdict(list)
    for value, *labels in zip(values.tolist(), *factors.values(), strict=True):
        members[tuple(labels)].append(value)
    return [
        ComparisonCell(
            stage=stage,
            first_factor=labels[0],
            second_factor=labels[1] if len(labels) > 1 else None,
            crabs=len(cell),
            **_typical(np.array(cell), comparison, level).cells(),
        )
        for labels, cell in sorted(members.items())
    ]


def _typical(values: Floats, comparison: Comparison, level: float) -> Interval:
    if comparison.method == "anova":
        there, back = _TRANSFORMS[comparison.transform]
        with np.errstate(over="ignore"):
            return Interval(*back(np.array(mean_interval(there(values), level))))
    # The median lies between two order statistics, whatever the distribution.
    outside = int(stats.binom.ppf((1 - level) / 2, len(values), 0.5))
    ordered = np.concatenate([[-np.inf], np.sort(values), [np.inf]])
    return Interval(float(np.median(values)), ordered[outside], ordered[-1 - outside])
