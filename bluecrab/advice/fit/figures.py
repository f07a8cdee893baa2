"""Turns rows of observations into the figures that are fitted, each with its own kind of error."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.observations import (
    CATCH_PATTERN,
    CATCHES,
    MEASURES,
    Observation,
    Series,
    by_series,
    is_monthly,
)
from bluecrab.arrays import Floats
from bluecrab.stock.grid import share_between

T = TypeVar("T")

USUAL_SAMPLES = 50  # the effective number of crabs in a size distribution that gives none
_USUAL_CATCH_CV = 0.1
# A month's share of the catch, as a mean over years, is assumed to be known to half a point plus a
# tenth of itself.
_MONTH_SD, _MONTH_RELATIVE_SD = 0.005, 0.1


class Amount(NamedTuple):
    """An index, a count, a catch or the like. Its error is lognormal."""

    series: Series
    rows: Sequence[Observation]
    own_log_sd: float
    error: str | None
    """The fitted log-sd that is added to its own."""

    @property
    def observed(self) -> float:
        return sum(row.value for row in self.rows)

    @property
    def months(self) -> list[int]:
        return [month for row in self.rows for month in row.span]

    @property
    def is_sum(self) -> bool:
        """A catch adds up over its months, and a survey is their mean."""
        return self.series.measure in (*CATCHES, "effort")


class Pattern(NamedTuple):
    """How one year's catch fell among its months."""

    series: Series
    rows: Sequence[Observation]
    shares: Floats

    mean_sd: Floats
    """The error of each share, as a mean over the years that had the same rules."""

    sd: Floats


class Sizes(NamedTuple):
    """One sample's widths. The classes that it left out are among them, as zeros."""

    series: Series
    row: Observation
    edges: list[tuple[float, float]]
    shares: Floats
    samples: float

    classes: Floats
    """[the stock's class, the sample's]: the share of one that falls in the other."""

    @property
    def middles_mm(self) -> Floats:
        return np.array([(least + min(most, least + 30)) / 2 for least, most in self.edges])


@dataclass
class Figures:
    amounts: list[Amount] = field(default_factory=list)
    patterns: list[Pattern] = field(default_factory=list)
    sizes: list[Sizes] = field(default_factory=list)

    closures: list[Observation] = field(default_factory=list)
    """Catches of zero, which say that a fleet did not fish."""

    @classmethod
    def of(cls, design: Design, all_rows: Sequence[Observation]) -> "Figures":
        figures = cls()
        for series, rows in by_series(all_rows).items():
            if series.measure == "size_share":
                figures.sizes += _sizes(series, rows)
                continue
            by_month = series.measure == CATCH_PATTERN or (
                series.measure in (*CATCHES, "effort") and is_monthly(rows)
            )
            groups = _grouped(rows, lambda row: row.year) if by_month else [[row] for row in rows]
            if by_month and series.measure != "effort":
                for era in _grouped(groups, lambda each: id(design.stock.rules_in(each[0].year))):
                    figures.patterns += _patterns(series, era)
            for group in groups if series.measure != CATCH_PATTERN else ():
                if any(row.value for row in group):
                    figures.amounts.append(_amount(design, series, group, len(groups)))
                elif series.measure in CATCHES and series[3:] == (None,) * 4:
                    figures.closures += group
        return figures


def _grouped(items: Iterable[T], key: Callable[[T], object]) -> list[list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _amount(design: Design, series: Series, rows: list[Observation], years: int) -> Amount:
    cvs = [row.cv for row in rows if row.cv is not None]
    if series.measure not in MEASURES:
        # It is a mean over many years. Each has a share of the weight, so together they count once.
        return Amount(series, rows, cvs[0] * math.sqrt(years), None)
    error = None if cvs and series.measure in CATCHES else design.error_of.get(series)
    cv = float(np.mean(cvs)) if cvs else 0 if error else _USUAL_CATCH_CV
    return Amount(series, rows, math.sqrt(math.log1p(cv**2)), error)


def _patterns(series: Series, years: list[list[Observation]]) -> Iterator[Pattern]:
    """The years under one set of rules together count as one mean."""
    years = [rows for rows in years if len(rows) > 1 and any(row.value for row in rows)]
    for rows in years:
        shares = np.array([row.value for row in rows]) / sum(row.value for row in rows)
        same = [each for each in years if [x.month for x in each] == [x.month for x in rows]]
        usual = np.sum([[row.value for row in each] for each in same], axis=0)
        sd = _MONTH_SD + _MONTH_RELATIVE_SD * usual / usual.sum()
        yield Pattern(series, rows, shares, sd, sd * math.sqrt(len(years)))


def _sizes(series: Series, rows: list[Observation]) -> Iterator[Sizes]:
    def ends(row: Observation) -> tuple[float, float]:
        return row.series.min_width_mm or 0.0, row.series.max_width_mm or math.inf

    every = sorted({0.0, math.inf, *(end for row in rows for end in ends(row))})
    for sample in _grouped(rows, lambda row: row.span):
        values = {ends(row): row.value for row in sample}
        if not (total := sum(values.values())):
            continue
        left_out = [
            (least, most)
            for least, most in itertools.pairwise(every)
            if not any(first <= least < last for first, last in values)
        ]
        edges = sorted([*values, *left_out])
        given = [row.samples for row in sample if row.samples]
        yield Sizes(
            series,
            sample[0],
            edges,
            np.array([values.get(each, 0) for each in edges]) / total,
            max(given) if given else USUAL_SAMPLES,
            np.stack([share_between(*each) for each in edges], axis=1),
        )
