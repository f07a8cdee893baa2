"""What each year's hatch is multiplied by: Hester's W*."""

import numpy as np

from api_schemas.studies.cohorts import Series, Sine
from bluecrab.arrays import Floats


def hatch_factors(forcing: Sine | Series | None, years: int) -> tuple[Floats, list[str]]:
    """One factor a year, and what the user should know about how they were made."""
    if forcing is None:
        return np.ones(years), []
    if isinstance(forcing, Series):
        return _from_series(forcing, years)
    if forcing.period_years == 2:
        return np.ones(years), ["has a period of 2 years, so its sine is 0 at every hatch"]
    phase = 2 * np.pi * np.arange(1, years + 1) / forcing.period_years
    return 1 + forcing.amplitude * np.sin(phase), []  # equation 31


def _from_series(series: Series, years: int) -> tuple[Floats, list[str]]:
    values = np.array(series.values, dtype=float)
    known = values[~np.isnan(values)]
    if len(known) < 2 or np.ptp(known) == 0 or known.std() == 0:
        return np.ones(years), ["has no two values that differ, so it forces nothing"]

    notes = []
    if missing := len(values) - len(known):
        notes.append(f"lacks {missing} of its {len(values)} years, which are taken as average")
    spread = series.standard_deviations * known.std(ddof=1)
    anomalies = np.nan_to_num((values - known.mean()) / spread)  # equations 36 and 37
    if series.harmonics is not None:  # appendix B, equation 2
        anomalies = np.fft.irfft(np.fft.rfft(anomalies)[: series.harmonics + 1], len(values))

    # At whole years a Fourier series repeats with the period of the record.
    factors = 1 + np.resize(anomalies, years)
    if series.form == "series" and years > len(values):
        factors[len(values) :] = 1
        notes.append(f"ends in year {len(values)}, and later hatches are not forced")
    if lost := np.count_nonzero(factors < 0):
        notes.append(f"is so far below its mean that the hatch is lost in {lost} of the years")
    return np.maximum(factors, 0), notes
