"""Egg densities and energy contents of two spider crabs (Bryant 1991, Tables 4.1 and 4.4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.reproductive_investment import InvestmentRequest, Species
from bluecrab.arrays import Floats

_UNKNOWN = (np.nan, np.nan)

# The mean and standard deviation at egg stages 1 to 4, under the request's name for each constant.
_TABLES: dict[Species, dict[str, list[tuple[float, float]]]] = {
    "hyas-coarctatus": {
        "egg_density_mg_mm3": [(0.569, 0.035), (0.472, 0.031), (0.472, 0.031), _UNKNOWN],
        "soma_j_mg": [(6.14, 0.367), (6.89, 0.780), (6.89, 0.780), (7.31, 0.210)],
        "ovary_j_mg": [(23.7, 0.456), (23.5, 1.93), (23.5, 1.93), (24.3, 1.05)],
        "egg_j_mg": [(25.4, 1.81), (24.8, 1.46), (24.8, 1.46), _UNKNOWN],
    },
    "inachus-dorsettensis": {
        "egg_density_mg_mm3": [(0.472, 0.031), (0.440, 0.013), (0.264, 0.025), _UNKNOWN],
        "soma_j_mg": [(6.76, 0.389), (7.60, 0.716), (6.96, 0.327), _UNKNOWN],
        "ovary_j_mg": [(22.4, 0.911), (21.3, 1.84), (22.9, 1.45), _UNKNOWN],
        "egg_j_mg": [(23.3, 0.474), (23.2, 0.729), (20.2, 1.40), _UNKNOWN],
    },
}
_FEMALES_FOR_DENSITY = 5
_DETERMINATIONS_OF_ENERGY = 6


@dataclass(frozen=True)
class Constant:
    """For each female. NaN where Bryant has none for her stage."""

    mean: Floats
    relative_error: Floats
    """In taking the mean for her own value."""
    df: float


def constant(name: str, stages: NDArray[np.int64], request: InvestmentRequest) -> Constant:
    if (own := getattr(request, name)) is not None:
        ones = np.ones(len(stages))
        return Constant(own * ones, request.own_constants_cv * ones, np.inf)
    mean, sd = np.array(_TABLES[request.species][name])[stages - 1].T
    count = _FEMALES_FOR_DENSITY if name == "egg_density_mg_mm3" else _DETERMINATIONS_OF_ENERGY
    return Constant(mean, sd / mean * np.sqrt(1 + 1 / count), count - 1)
