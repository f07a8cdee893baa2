"""Runs the replicates of one piece, and sums what the result needs from them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.population import CohortRequest, PopulationRequest, Scenario
from bluecrab.engine.draws import replicate_key
from bluecrab.engine.season import Season
from bluecrab.engine.stock import FirstStock, Stock
from bluecrab.engine.tally import Tally
from bluecrab.engine.year import advance
from bluecrab.execution.pieces import PieceOutput, replicates_in_piece
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import apply_changes, calendar_days, daily_rates, fleet_names, harvest
from bluecrab.models.population import preparation
from bluecrab.models.population.history import ReplicateHistory

Engine = Callable[[Stock, Season, np.uint64], Tally]


def run_piece(case: Case[PopulationRequest], index: int) -> PieceOutput:
    return simulate_piece(case, case.request.scenarios, index)


def simulate_piece(case: Case[Any], scenarios: Sequence[Scenario], index: int) -> PieceOutput:
    """Arrays named "scenario/what": each replicate's metrics, and sums of whole numbers."""
    pieces = preparation.cohort_size(case.request, len(scenarios), result_rows=0).pieces
    share = replicates_in_piece(index, pieces, len(scenarios), case.request.replicates)
    piece = {}
    for number, replicates in share.items():
        metrics = []
        sums: dict[str, NDArray[np.int64]] = {}
        for history in histories(case, scenarios[number], replicates):
            metrics.append(history.metrics)
            for name, counts in history.counts.items():
                sums[name] = sums[name] + counts if name in sums else counts
        piece[f"{number}/metrics"] = np.array(metrics)
        piece.update({f"{number}/{name}": total for name, total in sums.items()})
    return piece


def histories(
    case: Case[Any], scenario: Scenario, replicates: range, engine: Engine = advance
) -> Iterator[ReplicateHistory]:
    request: CohortRequest = case.request
    calendar = seasons(case, scenario)
    first_stock = FirstStock(request.males, request.females, request.first_crabs, request.biology)
    days_after_ratio = int((calendar_days(calendar[-1].year) > request.sex_ratio_day).sum())
    for replicate in replicates:
        key = replicate_key(case.seed, replicate)
        stock = first_stock(key)
        tallies = [engine(stock, season, key) for season in calendar]
        yield ReplicateHistory.of(stock, tallies, request.males, days_after_ratio)


def seasons(case: Case[Any], scenario: Scenario) -> list[Season]:
    daily_c, years = preparation.temperatures(case).daily_c, preparation.years(case)
    fleets = fleet_names(scenario.harvest)
    effort = {"male": scenario.male_effort, "female": scenario.female_effort}
    calendar = []
    for year in years:
        days, is_first = len(calendar_days(year)), year == years[0]
        harvests = [
            harvest(rule, fleets, daily_rates(rule, year) * effort[rule.sex])
            for rule in scenario.harvest
        ]
        season = Season(
            year=year,
            temperature_c=daily_c[:days],
            biology=case.request.biology,
            harvests=apply_changes(harvests, scenario, fleets, year, is_first_year=is_first),
            fleets=len(fleets),
            mate_choice=scenario.mate_choice,
            starts_run=is_first,
        )
        calendar.append(season)
        daily_c = daily_c[days:]
    return calendar


def warm_up() -> None:
    run_piece(Case("population", PopulationRequest(males=1, females=1, replicates=1, seed=0)), 0)
