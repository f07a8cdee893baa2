"""What can be worked out about a run before any crab is followed."""

import math
from collections.abc import Sequence
from datetime import date
from typing import Any, TypeVar, get_args

from api_schemas.biology import Biology, MateChoice
from api_schemas.studies.population import CohortRequest, Metric, PopulationRequest
from bluecrab.engine.tally import WIDTH_CLASSES
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs import temperature
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import check_changes, fleet_names

CohortT = TypeVar("CohortT", bound=CohortRequest)

METRICS: tuple[Metric, ...] = get_args(Metric)

_PIECE_CRAB_YEARS = 3_000_000  # about half a second
_YEAR_OVERHEAD_CRABS = 500  # what a year costs with no crabs in it
_SEASON_CRAB_YEARS = 5_000  # what it costs to build a season, and its rows

# A mate is quickly found in a small stock with Rains's parameters. Otherwise the choice can add
# about this many crab-years for each crab, in each of the early years in which the females mature.
_CHOICE_CRAB_YEARS = 5
_YEARS_OF_MATURING = 3
_SMALL_STOCK_CRABS = 10_000
_CHOICE_PARAMETERS: dict[MateChoice, tuple[str, ...]] = {
    "size": ("partner_width_intercept_mm", "partner_width_slope", "partner_width_variance"),
    "history": ("history_days", "history_max_matings"),
}


def size(case: Case[PopulationRequest]) -> Size:
    """Size a job of `population`, for the limits and for splitting it into pieces."""
    request = case.request
    fleets = sum(len(fleet_names(scenario.harvest)) for scenario in request.scenarios)
    rows_a_year = 366 + 12 * 2 * (1 + WIDTH_CLASSES)
    rows_a_scenario = request.years * rows_a_year + len(METRICS) * (
        2 + request.replicates * request.include_replicates
    )
    rows = len(request.scenarios) * rows_a_scenario + request.years * 2 * fleets
    return cohort_size(request, [scenario.mate_choice for scenario in request.scenarios], rows)


def cohort_size(
    request: CohortRequest, mate_choices: Sequence[MateChoice], result_rows: int
) -> Size:
    """Size a job that runs the request's crabs under one scenario for each of `mate_choices`."""
    crabs, scenarios = request.males + request.females, len(mate_choices)
    work_a_run = (crabs + _YEAR_OVERHEAD_CRABS) * request.years
    runs = scenarios * request.replicates
    work = runs * work_a_run + scenarios * request.years * _SEASON_CRAB_YEARS
    work += request.replicates * sum(_choice_work(request, choice) for choice in mate_choices)
    mortality = request.biology.natural_mortality
    years_lived = sum(math.exp(-mortality * year) for year in range(request.years))
    return Size(
        rounds=(count_pieces(work, _PIECE_CRAB_YEARS, runs),),
        crabs=crabs,
        years=request.years,
        replicates=request.replicates,
        scenarios=scenarios,
        result_rows=result_rows,
        work=work,
        # A replicate cannot be split. In a large stock, it takes far longer if mates are chosen.
        piece_work=crabs * years_lived * (2 if set(mate_choices) == {"random"} else 12),
    )


def _choice_work(request: CohortRequest, mate_choice: MateChoice) -> int:
    """Return the crab-years that choosing mates can add to one replicate."""
    crabs = request.males + request.females
    is_as_published = all(
        getattr(request.biology, name) == Biology.model_fields[name].default
        for name in _CHOICE_PARAMETERS.get(mate_choice, ())
    )
    if mate_choice == "random" or (is_as_published and crabs <= _SMALL_STOCK_CRABS):
        return 0
    return _CHOICE_CRAB_YEARS * crabs * min(request.years, _YEARS_OF_MATURING)


def check(case: Case[PopulationRequest]) -> PopulationRequest:
    """Refuse rule changes or temperatures that cannot be used, and fill in the starting year."""
    for index, scenario in enumerate(case.request.scenarios):
        check_changes(scenario.changes, scenario.harvest, f"scenarios[{index}]")
    return check_cohort(case)


def check_cohort(case: Case[CohortT]) -> CohortT:
    """Refuse temperatures that cannot be used, and fill in the starting year."""
    temperatures(case)
    return case.request.model_copy(update={"start_year": years(case)[0]})


def years(case: Case[Any]) -> range:
    """Return the calendar years of the run."""
    request: CohortRequest = case.request
    first = request.start_year or temperature.first_year(case, request.temperature)
    return range(first, first + request.years)


def temperatures(case: Case[Any]) -> temperature.Temperatures:
    """Return the water temperature on every day of the run."""
    first, last = date(years(case)[0], 1, 1), date(years(case)[-1], 12, 31)
    return temperature.temperatures(case, case.request.temperature, first, last)
