"""Annual series compared: their Fourier spectra, and their correlations at a lag."""

from collections.abc import Mapping

import numpy as np
from scipy import stats

from api_schemas.studies.wind import LaggedCorrelation, Wave, WindIndexRequest
from bluecrab.arrays import Floats
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import survey_years
from bluecrab.statistics.estimates import defined
from bluecrab.statistics.rows import rows_from

ByYear = Mapping[int, float]
"""The years that are known."""

FEWEST_YEARS = 4


def catch_by_year(case: Case[WindIndexRequest]) -> ByYear:
    given = {each.year: each.catch for each in case.request.catch}
    if survey := case.request.survey:
        given = {each.year: each.harvest_million_lb for each in survey_years(case, survey)}
    return {year: catch for year, catch in given.items() if catch is not None}


def spectrum(name: str, series: ByYear) -> list[Wave]:
    """Appendix B, equations 3-5. A missing year is taken as average."""
    if len(series) < FEWEST_YEARS:
        return []
    known = np.array(list(series.values()))
    if not _varies(known):
        return []
    span = max(series) - min(series) + 1
    anomalies = np.zeros(span)
    anomalies[np.array(list(series)) - min(series)] = known - known.mean()

    harmonics = np.arange(1, span // 2 + 1)
    sides = np.where(2 * harmonics == span, 1, 2)  # a two-year wave has no mirror image
    heights = np.abs(np.fft.rfft(anomalies)[1:]) / span
    variances = sides * heights**2
    return rows_from(
        Wave,
        series=name,
        period_years=span / harmonics,
        amplitude=sides * heights,
        variance_share=variances / variances.sum(),
    )


def correlation(
    name: str, index: ByYear, catch: ByYear, lag_years: int, level: float
) -> LaggedCorrelation:
    years = [year for year in index if year + lag_years in catch]
    wind = np.array([index[year] for year in years])
    later = np.array([catch[year + lag_years] for year in years])
    r = low = high = p_value = None
    if len(years) >= FEWEST_YEARS and _varies(wind) and _varies(later):
        fit = stats.pearsonr(wind, later)
        r, p_value, (low, high) = fit.statistic, fit.pvalue, fit.confidence_interval(level)
    return LaggedCorrelation(
        index=name,
        lag_years=lag_years,
        pairs=len(years),
        correlation=defined(r),
        low=defined(low),
        high=defined(high),
        p_value=defined(p_value),
    )


def _varies(values: Floats) -> bool:
    """By more than rounding error."""
    return bool(values.std() > max(1e-7 * np.abs(values).max(), 1e-100))
