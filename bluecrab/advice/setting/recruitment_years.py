"""The survey's mean spawners and juveniles, which the recruitment curve passes through."""

from collections.abc import Sequence
from statistics import fmean

from api_schemas.advice.operating_models import Spawning
from api_schemas.survey import SurveyYear
from bluecrab.errors import InvalidRequest


def mean_counts(spawning: Spawning, survey: Sequence[SurveyYear]) -> tuple[float | None, float]:
    """The juveniles that the request fixes, or None, and the adult females a winter before.

    Raises `InvalidRequest` if the survey counts no juveniles in the years asked for.
    """
    years = spawning.recruitment_years or [row.year for row in survey]
    chosen = range(min(years), max(years) + 1) if len(years) == 2 else years
    juveniles = {
        row.year: row.juveniles_millions
        for row in survey
        if row.year in chosen and row.juveniles_millions is not None
    }
    if not juveniles:
        allowed = (
            f"years in which the survey counts juveniles, within {survey[0].year}-"
            f"{survey[-1].year}. For other years, set mean_juveniles_millions instead"
        )
        raise InvalidRequest.at("recruitment_years", years, allowed)
    females = {
        row.year: row.adult_females_millions
        for row in survey
        if row.adult_females_millions is not None
    }
    spawners = [count for year, count in females.items() if year + 1 in juveniles]
    fixed = spawning.mean_juveniles_millions
    if fixed is None and spawning.recruitment_years:
        fixed = fmean(juveniles.values())
    return fixed, fmean(spawners or females.values())
