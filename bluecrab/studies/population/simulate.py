"""Runs the replicates of one piece, and sums what the result needs from them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from api_schemas.studies.population import CohortRequest, PopulationRequest, Scenario
from bluecrab.engine.draws import replicate_keys
from bluecrab.engine.keys import Keys
from bluecrab.engine.season import Season
from bluecrab.engine.stock import FirstStock, Stock
from bluecrab.engine.sums import YearSums, add_replicate
from bluecrab.engine.tally import Tally
from bluecrab.engine.year import advance_many
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import apply_changes, daily_rates, fleet_names, harvest
from bluecrab.inputs.season_dates import calendar_days
from bluecrab.studies.population import preparation
from bluecrab.studies.population.metrics import ReplicateRecord

Engine = Callable[[Stock, Season, Keys], list[Tally]]

# Small replicates go to the engine in batches, since each call has a cost of its own. A batch is
# kept small enough to stay in the processor's cache.
_BATCH_REPLICATES = 8
_BATCH_CRABS = 75_000
_YEARS_WITH_THE_DEAD = 4


def run_piece(case: Case[PopulationRequest], piece: Piece) -> PieceOutput:
    """Follow the crabs of the replicates that fall to `piece`, under the case's scenarios.

    A run is one replicate of one scenario, and a piece is a share of the runs. A replicate meets
    the same random draws in every scenario and on any worker, so the scenarios can be compared in
    pairs. `bluecrab.engine.twin.advance` describes what happens to a crab each day.

    Returns:
        The arrays of `simulate` for each scenario that has runs in this piece, for `merge` to join.
    """
    return simulate_piece(case, case.request.scenarios, piece)


def simulate_piece(case: Case[Any], scenarios: Sequence[Scenario], piece: Piece) -> PieceOutput:
    """Return what `simulate` gives for each scenario of the piece, named like "0/metrics"."""
    share = piece.replicates(scenarios=len(scenarios), each=case.request.replicates)
    return {
        f"{number}/{name}": array
        for number, replicates in share.items()
        for name, array in simulate(case, scenarios[number], replicates).items()
    }


def simulate(
    case: Case[Any], scenario: Scenario, replicates: range, *, engine: Engine = advance_many
) -> PieceOutput:
    """Follow the case's crabs under one `scenario`, once for each of `replicates`.

    `engine` takes the stocks through a year: the fast engine, unless a test gives its twin.

    Returns:
        "metrics", with a row for each replicate, and each field of `YearSums`, joined over the
        years. The sums are of whole numbers, so they add up alike however a job is split.
    """
    request: CohortRequest = case.request
    calendar = seasons(case, scenario)
    first_stock = FirstStock(request.males, request.females, request.first_crabs, request.biology)
    ratio_day = int((calendar_days(calendar[-1].year) <= request.sex_ratio_day).sum()) - 1
    sums = [YearSums.empty(season.days, season.fleets) for season in calendar]
    metrics = []
    crabs = request.males + request.females
    at_once = max(min(_BATCH_CRABS // (crabs + 1), _BATCH_REPLICATES), 1)
    all_keys = replicate_keys(case.seed, replicates)
    for keys in np.split(all_keys, range(at_once, len(all_keys), at_once)):
        stocks = first_stock.many(keys)
        records = [ReplicateRecord() for _ in keys]
        years = _years(stocks, calendar, keys, engine)
        for tallies, year_sums in zip(years, sums, strict=True):
            for record, tally in zip(records, tallies, strict=True):
                record.add_year(tally, add_replicate(year_sums, tally))
        metrics += [
            record.metrics(stock, males=request.males, sex_ratio_day=ratio_day)
            for record, stock in zip(records, stocks, strict=True)
        ]
    return {
        "metrics": np.array(metrics),
        "daily": np.vstack([year.daily for year in sums]).T,
        "daily_squares": np.vstack([year.daily_squares for year in sums]).T,
        "catch": np.array([year.catch for year in sums]),
        "catch_squares": np.array([year.catch_squares for year in sums]),
        "catch_mg": np.array([year.catch_mg for year in sums]),
        "width_classes": np.vstack([year.width_classes for year in sums]),
        "width_total_um": np.vstack([year.width_total_um for year in sums]),
    }


def _years(
    stocks: Stock, calendar: Sequence[Season], keys: Keys, engine: Engine
) -> Iterator[list[Tally]]:
    """Each year's tallies. Whenever most of the crabs have died, only the living are run on."""
    for done, season in enumerate(calendar):
        if done >= _YEARS_WITH_THE_DEAD:
            living = np.flatnonzero(stocks["alive"].any(axis=0))
            if len(living) < stocks.shape[1] / 4:
                few = np.ascontiguousarray(stocks[:, living])
                yield from _years(few, calendar[done:], keys, engine)
                stocks[:, living] = few
                return
        yield engine(stocks, season, keys)


def seasons(case: Case[Any], scenario: Scenario) -> list[Season]:
    """Return each year's temperatures and fishing under the scenario."""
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
