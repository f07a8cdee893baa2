"""Settles the Bay at each effort, and keeps what one juvenile gives over its life."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from api_schemas.advice.measures import AssumedTrips, Measures
from api_schemas.advice.reference_curve import ReferencePointsRequest
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.reference_points import AGES, efforts_of
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.spawning import Reproduction
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.stock import crabs, efforts
from bluecrab.stock.crabs import ADULT_FEMALES
from bluecrab.stock.settled import settle


class PerJuvenile(NamedTuple):
    """By [effort, draw], for each million juveniles that the survey would count every year."""

    female_exploitation: Floats
    million_lb: Floats
    adult_females: Floats
    eggs: Floats

    usual_eggs: Floats
    """The fertilised eggs of the long-term juveniles, over the eggs that it takes to get them."""


def planner_of(case: Case[ReferencePointsRequest]) -> Planner:
    basis = case.once(Basis.of)
    [temperature_c], _ = yearly_temperatures(case, basis.year, 1)
    waters = basis.waters(basis.year, temperature_c)
    no_limits = BushelLimits(None, AssumedTrips())
    return Planner.of(basis.rules(case.request.baseline), waters, basis.constants, no_limits)


def run_piece(case: Case[ReferencePointsRequest], piece: Piece) -> PieceOutput:
    """Today's effort and the long-term juveniles are those that the closed loop starts from."""
    request, basis, planner = case.request, case.once(Basis.of), planner_of(case)
    [temperature_c], _ = yearly_temperatures(case, basis.year, 1)
    start = Start.of(basis, request.replicates).for_replicates(range(request.replicates))
    reproduction, life = Reproduction.of(request, start, start.life), start.life
    usual_eggs, per_recruit = reproduction.usual_eggs, start.juveniles_per_recruit
    juveniles = reproduction.long_term_recruits * per_recruit

    schedule, shares = planner.plan(Measures(), "later").schedule, planner.rules.catch_shares
    year, today = (
        start.year(schedule, temperature_c),
        start.effort(planner.rules, request.bay.male_effort),
    )
    solved = efforts.for_mean_catch(
        year, today, females=None, shares=None if shares is None else np.array(shares)
    )

    rows, multipliers = [], efforts_of(request)
    for at in piece.share(len(multipliers)):
        effort = schedule.spread(np.minimum(solved.effort * multipliers[at], year.most_effort()))
        settled = settle(replace(year, mortality=1.0), effort, ages=AGES)
        outcome, true = settled.outcome, 1 / per_recruit
        counts = crabs.counted(settled.january, life)
        fertilised = np.nan_to_num(reproduction.sperm.of_year(outcome)[1])
        rows.append(
            PerJuvenile(
                female_exploitation=schedule.by_sex(outcome.crabs)[:, FEMALE]
                / crabs.females_at_risk(counts, life.constants),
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
        "slopes": life.parameters.recruitment_slope,
        "warnings": np.array(start.warnings, dtype=str),
        "has_converged": np.array(solved.has_converged),
    }
