"""Whether a survey is on the Bay's scale, and so can be set against the Bay's reference points.

Every result already carries `survey_warnings`. A model that gives a status asks `can_be_judged`.
"""

from collections.abc import Sequence

from api_schemas.advice.reference_points import FemalePoints, ReferencePoints
from api_schemas.survey import SurveyYear
from bluecrab.readers import bay_scale

NOT_JUDGED = (
    "No status is given for adult females, because the survey is not on the Bay's scale. To get "
    "one, give reference_points in the survey's own unit."
)


def is_on_bay_scale(years: Sequence[SurveyYear]) -> bool:
    """False for an index, a density, or counts that are not in millions."""
    return bay_scale.stage_off_scale(_columns(years)) is None


def can_be_judged(years: Sequence[SurveyYear], points: FemalePoints) -> bool:
    """Whether the survey is on the Bay's scale, or the request gives a threshold of its own."""
    is_default = points.threshold_females_millions == ReferencePoints().threshold_females_millions
    return not is_default or is_on_bay_scale(years)


def survey_warnings(years: Sequence[SurveyYear], *, is_of_the_bay: bool = True) -> list[str]:
    """What is wrong with the survey's scale, in the words that reading its file gives."""
    return (bay_scale.scale_warnings if is_of_the_bay else bay_scale.odd_counts)(_columns(years))


def _columns(years: Sequence[SurveyYear]) -> bay_scale.Survey:
    return {name: [getattr(year, name) for year in years] for name in SurveyYear.model_fields}
