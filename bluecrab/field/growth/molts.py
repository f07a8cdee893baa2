"""Puckett's molt-process model: widths, molts since settlement, and degree-days."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.juvenile_growth import Molting
from bluecrab.arrays import Floats

MOST_MOLTS = 40  # twice a blue crab's; it keeps widths finite however warm the water


def degree_days(molting: Molting, daily_c: Floats) -> Floats:
    """Their running total (equation 2.6)."""
    return np.cumsum(np.maximum(daily_c - molting.base_temperature_c, 0))


def mean_width_mm(molting: Molting, molts: NDArray[Any]) -> Floats:
    """Equation 2.5, from settlement."""
    early = np.minimum(molts, molting.early_molts)
    return np.asarray(
        molting.settlement_width_mm
        * (1 + molting.early_growth_per_molt) ** early
        * (1 + molting.growth_per_molt) ** (molts - early)
    )


def molts_at_width(molting: Molting, width_mm: Floats) -> NDArray[np.int64]:
    """Equation 2.5, solved for the number of molts."""
    early = np.log(width_mm / molting.settlement_width_mm) / np.log1p(molting.early_growth_per_molt)
    last_early_mm = mean_width_mm(molting, np.array(molting.early_molts))
    late = molting.early_molts + np.log(width_mm / last_early_mm) / np.log1p(
        molting.growth_per_molt
    )
    return _whole(np.where(width_mm < molting.early_below_mm, early, late))


def molts_after(molting: Molting, total: Floats) -> NDArray[np.int64]:
    """The molts made by a total of degree-days since settlement (Figure 2.17a)."""
    early = molting.early_intercept + molting.early_slope * total
    late = molting.late_intercept + molting.late_slope * total
    return _whole(np.where(total < molting.join_degree_days, early, late))


def degree_days_at(molting: Molting, molts: NDArray[Any]) -> Floats:
    """The same two lines, read backwards. A crab that has not molted has just settled."""
    early = (molts - molting.early_intercept) / molting.early_slope
    late = np.maximum(
        (molts - molting.late_intercept) / molting.late_slope, molting.join_degree_days
    )
    total = np.where(early <= molting.join_degree_days, early, late)
    return np.where(molts > 0, np.maximum(total, 0), 0.0)


def _whole(molts: Floats) -> NDArray[np.int64]:
    return np.floor(molts + 0.5).clip(0, MOST_MOLTS).astype(np.int64)
