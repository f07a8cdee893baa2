"""Hester's (1983) May and August cohorts, driven by wind."""

from api_schemas.studies.cohorts import CohortsRequest, CohortsResult
from bluecrab.execution.model import Model, Size, run_by
from bluecrab.inputs.case import Case
from bluecrab.studies.cohorts import charts
from bluecrab.studies.cohorts.examples import EXAMPLES


def _size(case: Case[CohortsRequest]) -> Size:
    # `Size.years` is left at 0: its limit guards models that follow single crabs.
    return Size(result_rows=13 * case.request.years, work=1000 * case.request.years)


def _choose_first_spawners(case: Case[CohortsRequest]) -> CohortsRequest:
    request = case.request
    if request.august_spawners_include_may is not None:
        return request
    as_in_text = request.catch_equation == "baranov"
    return request.model_copy(update={"august_spawners_include_may": as_in_text})


COHORTS = Model(
    name="cohorts",
    title="May and August cohorts",
    description="How much of the catch hatched in May and how much in August, whether each "
    "cohort replaces itself, and what good and bad winds for the larvae do to the harvest.",
    source="Hester 1983, chapters 3 and 4",
    request=CohortsRequest,
    result=CohortsResult,
    examples=EXAMPLES,
    science=run_by("bluecrab.studies.cohorts.result"),
    size=_size,
    check=_choose_first_spawners,
    headline_tables=("cohorts", "annual"),
    charts=charts.COHORTS,
)
