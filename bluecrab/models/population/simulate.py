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
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import apply_changes, calendar_days, daily_rates, fleet_names, harvest
from bluecrab.models.population import preparation
from bluecrab.models.population.history import ReplicateHistory

Engine = Callable[[Stock, Season, np.uint64], Tally]


def run_piece(case: Case[PopulationRequest], piece: Piece) -> PieceOutput:
    """Follow the crabs of the replicates that fall to `piece`, under the case's scenarios."""
    return simulate_piece(case, case.request.scenarios, piece)


def simulate_piece(case: Case[Any], scenarios: Sequence[Scenario], piece: Piece) -> PieceOutput:
    """Arrays named "scenario/what": each replicate's metrics, and sums of whole numbers."""
    output = {}
    share = piece.replicates(scenarios=len(scenarios), each=case.request.replicates)
    for number, replicates in share.items():
        metrics = []
        sums: dict[str, NDArray[np.int64]] = {}
        for history in histories(case, scenarios[number], replicates):
            metrics.append(history.metrics)
            for name, counts in history.counts.items():
                sums[name] = sums[name] + counts if name in sums else counts
        output[f"{number}/metrics"] = np.array(metrics)
        output.update({f"{number}/{name}": total for name, total in sums.items()})
    return output


def histories(
    case: Case[Any], scenario: Scenario, replicates: range, *, engine: Engine = advance
) -> Iterator[ReplicateHistory]:
    """Follow the case's crabs under one `scenario`, once for each of `replicates`.

    `engine` takes the stock through a year: the fast engine, unless a test gives its twin.
    """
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
    """Load the compiled engine, by running two crabs."""
    request = PopulationRequest(males=1, females=1, replicates=1, seed=0)
    run_piece(Case("population", request), Piece())
