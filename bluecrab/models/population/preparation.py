"""What can be worked out about a run before any crab is followed."""

from datetime import date
from typing import Any, TypeVar, get_args

from api_schemas.population import CohortRequest, Metric, PopulationRequest
from bluecrab.engine.tally import WIDTH_CLASSES
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs import temperature
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import check_changes, fleet_names

CohortT = TypeVar("CohortT", bound=CohortRequest)

METRICS: tuple[Metric, ...] = get_args(Metric)

_PIECE_CRAB_YEARS = 1_500_000  # about a quarter of a second
_YEAR_OVERHEAD_CRABS = 500  # what a year costs with no crabs in it
_SEASON_CRAB_YEARS = 5_000  # what it costs to build a season, and its rows


def size(case: Case[PopulationRequest]) -> Size:
    request = case.request
    fleets = sum(len(fleet_names(scenario.harvest)) for scenario in request.scenarios)
    rows_a_year = 366 + 12 * 2 * (1 + WIDTH_CLASSES)
    rows_a_scenario = request.years * rows_a_year + len(METRICS) * (
        2 + request.replicates * request.include_replicates
    )
    rows = len(request.scenarios) * rows_a_scenario + request.years * 2 * fleets
    return cohort_size(request, len(request.scenarios), rows)


def cohort_size(request: CohortRequest, scenarios: int, result_rows: int) -> Size:
    crabs = request.males + request.females
    work_a_run = (crabs + _YEAR_OVERHEAD_CRABS) * request.years
    runs = scenarios * request.replicates
    work = runs * work_a_run + scenarios * request.years * _SEASON_CRAB_YEARS
    return Size(
        rounds=(count_pieces(work, _PIECE_CRAB_YEARS, runs),),
        crabs=crabs,
        years=request.years,
        replicates=request.replicates,
        scenarios=scenarios,
        result_rows=result_rows,
        work=work,
    )


def check(case: Case[PopulationRequest]) -> PopulationRequest:
    for index, scenario in enumerate(case.request.scenarios):
        check_changes(scenario.changes, scenario.harvest, f"scenarios[{index}]")
    return check_cohort(case)


def check_cohort(case: Case[CohortT]) -> CohortT:
    temperatures(case)
    return case.request.model_copy(update={"start_year": years(case)[0]})


def years(case: Case[Any]) -> range:
    request: CohortRequest = case.request
    first = request.start_year or temperature.first_year(case, request.temperature)
    return range(first, first + request.years)


def temperatures(case: Case[Any]) -> temperature.Temperatures:
    first, last = date(years(case)[0], 1, 1), date(years(case)[-1], 12, 31)
    return temperature.temperatures(case, case.request.temperature, first, last)
