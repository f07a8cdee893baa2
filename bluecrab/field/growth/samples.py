"""Widths sorted into samples by date, each with its histogram and its fitted modes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from api_schemas.field.size_modes import SampleFit, SizeModesRequest, WidthClass
from bluecrab.field.growth import mixture
from bluecrab.field.growth.mixture import Modes, WidthHistogram
from bluecrab.field.records import Records
from bluecrab.statistics.estimates import NoFit

_EPOCH = date(1970, 1, 1)
_MOST_CLASSES_DRAWN = 80


@dataclass(frozen=True)
class FittedSample:
    date: date | None
    histogram: WidthHistogram
    modes: Modes

    @property
    def day(self) -> int:
        return ((self.date or _EPOCH) - _EPOCH).days


def histograms(
    request: SizeModesRequest, records: Records
) -> list[tuple[date | None, WidthHistogram]]:
    """Each sample's date and widths."""
    if not len(records):
        return []
    widths, counts = records["width_mm"], records.counts()
    edges = mixture.class_edges(widths, request.bin_width_mm)

    def histogram(rows: NDArray[np.intp]) -> WidthHistogram:
        crabs = np.bincount(np.digitize(widths[rows], edges[1:-1]), counts[rows], len(edges) - 1)
        return WidthHistogram(edges, crabs.astype(float))

    return [(day, histogram(rows)) for day, rows in _sampling_dates(records, request.pool_days)]


def fitted_modes(histogram: WidthHistogram, request: SizeModesRequest) -> NDArray[Any]:
    """A column for each mode, with the rows of `Modes`. If there is no fit, it is the reason."""
    try:
        if not histogram.crabs.any():
            raise NoFit("every count is 0, so it was skipped")
        if request.modes is None:
            return np.array(mixture.choose_modes(histogram, request.max_modes, request.separation))
        return np.array(mixture.fit_modes(histogram, request.modes))
    except NoFit as failure:
        return np.array(str(failure))


def _sampling_dates(
    records: Records, pool_days: int
) -> Iterator[tuple[date | None, NDArray[np.intp]]]:
    """Each sample's rows. Pooled dates take their mean, as in Table 2.8."""
    if "date" not in records:
        yield None, np.arange(len(records))
        return
    days = records["date"].astype(int)
    left = np.unique(days)
    while len(left):
        pooled, left = np.split(left, [np.searchsorted(left, left[0] + pool_days, "right")])
        rows = np.flatnonzero((days >= pooled[0]) & (days <= pooled[-1]))
        yield date_of(pooled.mean()), rows


def date_of(days: float) -> date:
    return _EPOCH + timedelta(round(days))


def fit_row(sample: FittedSample) -> SampleFit:
    chi_squared, df = mixture.goodness_of_fit(sample.histogram, sample.modes) or (None, None)
    return SampleFit(
        date=sample.date,
        crabs=sample.histogram.crabs.sum(),
        modes=len(sample.modes.shares),
        chi_squared=chi_squared,
        df=df,
        p_value=special.chdtrc(df, chi_squared) if df else None,
    )


def class_rows(sample: FittedSample) -> Iterator[WidthClass]:
    histogram = sample.histogram
    merged = -(-len(histogram.crabs) // _MOST_CLASSES_DRAWN)
    firsts = np.arange(0, len(histogram.crabs), merged)
    middles = histogram.edges_mm[firsts] + merged * histogram.step_mm / 2
    observed = np.add.reduceat(histogram.crabs, firsts)
    expected = np.add.reduceat(sample.modes.expected(histogram), firsts)
    for middle, crabs, fitted in zip(middles.round(6), observed, expected, strict=True):
        yield WidthClass(date=sample.date, width_mm=middle, crabs=crabs, expected=fitted)
