"""The years of the record that the recruitment curve passes through."""

from statistics import fmean

import numpy as np

from api_schemas.advice.operating_models import Spawning
from bluecrab.advice.setting.basis import Basis
from bluecrab.arrays import Indices
from bluecrab.errors import InvalidRequest


def record_turns(basis: Basis) -> Indices:
    """Where the record's years lie among a start's yearly values, counted from the end."""
    return np.arange(basis.rows[0].year - basis.year - 1, 0)


def chosen_years(spawning: Spawning, basis: Basis) -> list[int]:
    """Raises `InvalidRequest` if the record has none of the years that are asked for."""
    known, years = range(basis.rows[0].year, basis.year + 1), spawning.recruitment_years
    if not years:
        return list(known)
    asked = range(min(years), max(years) + 1) if len(years) == 2 else years
    if not (chosen := [year for year in known if year in asked]):
        allowed = (
            f"years of the record, within {known[0]}-{known[-1]}. For other years, set "
            "mean_juveniles_millions instead"
        )
        raise InvalidRequest.at("recruitment_years", years, allowed)
    return chosen


def counted_juveniles(spawning: Spawning, basis: Basis) -> float | None:
    """The mean juveniles that the request fixes, as a number or by years that a survey counted."""
    if spawning.mean_juveniles_millions is not None or not spawning.recruitment_years:
        return spawning.mean_juveniles_millions
    years = () if basis.constants.recruits_settle else chosen_years(spawning, basis)
    counts = [row.juveniles_millions for row in basis.survey if row.year in years]
    known = [count for count in counts if count is not None]
    return fmean(known) if known else None
