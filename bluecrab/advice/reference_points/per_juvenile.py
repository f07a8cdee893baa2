"""Settles the Bay at each effort, and keeps what one juvenile gives over its life."""

from typing import NamedTuple

import numpy as np

from api_schemas.advice.measures import AssumedTrips, Measures
from api_schemas.advice.reference_curve import ReferencePointsRequest
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.reference_points import AGES, efforts_of
from bluecrab.advice.setting.bay_setting import BaySetting, yearly_temperatures
from bluecrab.advice.setting.bay_spawning import Reproduction
from bluecrab.advice.setting.bay_start import Start, committee_females, start_deviates
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.stock import efforts
from bluecrab.stock import stock as stocks
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.settled import settle
from bluecrab.stock.stock import ADULT_FEMALES


class PerJuvenile(NamedTuple):
    """By [effort, draw], for each million juveniles that the survey would count every year."""

    female_exploitation: Floats
    million_lb: Floats
    adult_females: Floats
    eggs: Floats

    usual_eggs: Floats
    """The fertilised eggs of the long-term juveniles, over the eggs that it takes to get them."""


def planner_of(case: Case[ReferencePointsRequest]) -> Planner:
    setting = case.once(BaySetting.of)
    [temperature_c], _ = yearly_temperatures(case, setting.year, 1)
    waters = Waters.of(setting.year, setting.fit.effort_by_month, temperature_c)
    no_limits = BushelLimits(None, AssumedTrips())
    return Planner.of(Rules.of(case.request.baseline), waters, setting.constants, no_limits)


def run_piece(case: Case[ReferencePointsRequest], piece: Piece) -> PieceOutput:
    """Today's effort and the long-term juveniles are those that the closed loop starts from."""
    request, setting, planner = case.request, case.once(BaySetting.of), planner_of(case)
    [temperature_c], _ = yearly_temperatures(case, setting.year, 1)
    start, draws = (
        Start.of(setting, setting.fit.errors),
        range(request.replicates),
    )
    reproduction = Reproduction.of(request, setting, start, start.life)
    usual_eggs = reproduction.usual_eggs[np.array(draws) % len(start.life)]
    start = start.for_replicates(draws)
    deviates, _ = start_deviates(case.seed, draws)
    january = start.january(deviates)
    juveniles, life = reproduction.long_term_juveniles(january), start.life

    schedule, shares = planner.plan(Measures(), "later").schedule, planner.rules.catch_shares
    year = YearAhead(january.stock, life, schedule, temperature_c, january.mortality)
    today = january.effort_of_fleets(len(planner.rules.fleets), request.bay.male_effort)
    solved = efforts.for_mean_catch(
        year, today, females=None, shares=None if shares is None else np.array(shares)
    )

    rows, seen, multipliers = [], life.parameters.survey_catchability, efforts_of(request)
    for at in piece.share(len(multipliers)):
        effort = schedule.spread(np.minimum(solved.effort * multipliers[at], year.most_effort()))
        settled = settle(life, schedule, temperature_c, effort, ages=AGES)
        outcome, true = settled.outcome, 1 / life.parameters.juvenile_catchability
        counts = stocks.census(settled.january) * seen
        fertilised = np.nan_to_num(reproduction.sperm.of_year(outcome)[1])
        rows.append(
            PerJuvenile(
                female_exploitation=schedule.by_sex(outcome.crabs)[:, FEMALE]
                / committee_females(counts),
                million_lb=outcome.pounds.sum(axis=(1, 2)) * true,
                adult_females=counts[:, ADULT_FEMALES] * true,
                eggs=outcome.eggs * true,
                usual_eggs=outcome.eggs
                * true
                * fertilised
                * juveniles
                / np.maximum(usual_eggs, 1e-100),
            )
        )
    return {
        "per_juvenile": np.array(rows),
        "juveniles": juveniles,
        "surprises": start.surprises,
        "has_converged": np.array(solved.has_converged),
    }
