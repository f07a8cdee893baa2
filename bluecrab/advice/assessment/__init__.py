"""A two-stage state-space model of a winter survey."""

from api_schemas.advice.assessment import AssessmentRequest, AssessmentResult
from bluecrab.advice.assessment import charts, series
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import Example, Model, Size, split_by
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import survey_years, with_published_catches

_PIECE_WORK = 10_000_000  # the published survey needs one piece


def _size(case: Case[AssessmentRequest]) -> Size:
    request = case.request
    rows = survey_years(case, request.survey)
    span = rows[-1].year - rows[0].year + 1 if rows else 0
    earlier = max(request.retrospective_years, request.skill_years)
    work = 15_000 * span * (1 + earlier)
    return Size(
        rounds=(max(count_pieces(work, _PIECE_WORK, earlier), 1),),
        result_rows=span * (request.retrospective_years + 4),
        work=work,
    )


def _check(case: Case[AssessmentRequest]) -> AssessmentRequest:
    request = case.request
    survey = survey_years(case, request.survey)
    counted = [row.year for row in survey if series.has_count(row)]
    if request.year is not None and counted and not counted[0] <= request.year <= survey[-1].year:
        allowed = f"a year of the survey, from {counted[0]} to {survey[-1].year}"
        raise InvalidRequest.at("year", request.year, allowed)
    year = request.year or max(counted, default=0)
    rows = series.through(with_published_catches(survey, year)[0], year) if counted else []
    recent, exploitation = series.recent_exploitation(rows), request.female_exploitation
    settings = series.checked_settings(rows, request.settings, exploitation)
    choices = (exploitation, rows[-1].female_exploitation, recent, settings.missing_exploitation)
    assumed = next(each for each in choices if each is not None)
    filled = {"year": rows[-1].year, "female_exploitation": assumed, "settings": settings}
    return request.model_copy(update=filled)


ASSESSMENT = Model(
    name="assessment",
    title="The state of the stock, and next winter's count",
    description="Adult females and juveniles estimated from a winter survey's counts, with their "
    "status, a forecast of next winter's count, and the record of past forecasts. It is not the "
    "official stock assessment.",
    source="This project's own two-stage catch-survey model.",
    request=AssessmentRequest,
    result=AssessmentResult,
    examples=[
        Example("base", "The published survey of 1990-2026.", {}),
        Example(
            "as-of-2014",
            "What could be said in 2014, with fishing at the target rate and that year's limits.",
            {
                "year": 2014,
                "female_exploitation": 0.255,
                "reference_points": {
                    "target_females_millions": 215,
                    "threshold_females_millions": 70,
                    "females_as_of": 2014,
                },
            },
        ),
    ],
    science=split_by("bluecrab.advice.assessment.result"),
    size=_size,
    check=_check,
    headline_tables=("forecast", "status", "skill_scores"),
    charts=charts.ASSESSMENT,
)
