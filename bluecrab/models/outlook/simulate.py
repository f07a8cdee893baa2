"""Runs one season under every option, on the same crabs with the same luck."""

from collections.abc import Iterator

import numpy as np

from api_schemas.outlook import OutlookRequest
from bluecrab.common.arrays import Floats
from bluecrab.engine.draws import replicate_key
from bluecrab.engine.season import Season
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.models.bay import setting
from bluecrab.models.bay.crabs import Crabs, copy_of
from bluecrab.models.bay.effort import Trials
from bluecrab.models.bay.fishery import Fishery, harvests
from bluecrab.models.bay.setting import January, Rules
from bluecrab.models.outlook import plan


def run_piece(case: Case[OutlookRequest], piece: Piece) -> PieceOutput:
    """Arrays whose first axis is the replicate, except the sums by month."""
    request, first = case.request, setting.survey_so_far(case)[-1]
    rules, january = Rules.of(request.baseline), January.of(first, request.bay)
    season = Season(first.year, setting.temperatures(case, first.year, 1).daily_c, request.biology)
    assert request.female_exploitation is not None

    replicates = []
    shares = np.array_split(range(request.replicates), piece.pieces_in_round)
    for replicate in shares[piece.index]:
        key = replicate_key(case.seed, replicate)
        crabs = Crabs.of(january, request.crabs, request.bay, request.biology, key)
        trials = Trials(crabs, season, key, request.bay)
        effort, rates = trials.fleet_rates(request.female_exploitation, rules)
        rates = trials.rates_for_landings(request.landings, rules, effort * rates)
        outcomes = zip(*_outcomes(request, trials, rules, rates), strict=True)
        replicates.append((rates, *outcomes))
    rates, pounds, exploitation, females = map(np.array, zip(*replicates, strict=True))
    return {
        "pounds": pounds.sum(axis=-1),  # [replicate, option, fleet, sex]
        "exploitation": exploitation,  # [replicate, option, sex]
        "females": females,  # [replicate, option]
        "sum_of_pounds": pounds.sum(axis=0),  # [option, fleet, sex, month]
        "sum_of_rates": rates.sum(axis=0),  # [fleet, sex, month]
    }


def _outcomes(
    request: OutlookRequest, trials: Trials, rules: Rules, rates: Floats
) -> Iterator[tuple[Floats, Floats, float]]:
    for option in plan.options(request):
        changed = harvests(rules, rates, trials.season.year, option)
        fishery = Fishery.of(changed, len(rules.fleets), request.bay)
        crabs = Crabs(copy_of(trials.crabs.stock), trials.crabs.millions_each)
        tally = fishery.fish(crabs.stock, trials.season, trials.key)
        yield trials.pounds(fishery, tally), crabs.exploitation(tally), crabs.census().adult_females


def warm_up() -> None:
    request = OutlookRequest(female_exploitation=0.2, crabs=1000, replicates=1, seed=0)
    run_piece(Case("season-outlook", request), Piece())
