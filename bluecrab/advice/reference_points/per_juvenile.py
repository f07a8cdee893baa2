"""Settles the stock at each effort, and keeps what one juvenile gives over its life."""

import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from api_schemas.advice.measures import AssumedTrips, Measures
from api_schemas.advice.reference_curve import ReferencePointsRequest
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fit.unknowns import SPAWNERS
from bluecrab.advice.reference_points import AGES, batches_of, efforts_of
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.recruitment_years import record_turns
from bluecrab.advice.setting.spawning import Reproduction
from bluecrab.advice.setting.start import Start
from bluecrab.advice.words.long_runs import recent_deaths
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.stock import crabs, efforts
from bluecrab.stock.crabs import ADULT_FEMALES
from bluecrab.stock.efforts import Solved, YearAhead
from bluecrab.stock.settled import settle


class PerJuvenile(NamedTuple):
    """By [effort, draw], for a million recruits every year."""

    female_exploitation: Floats
    million_lb: Floats
    adult_females: Floats
    eggs: Floats
    fertilised_eggs: Floats


def planner_of(case: Case[ReferencePointsRequest]) -> Planner:
    basis = case.once(Basis.of)
    [temperature_c], _ = yearly_temperatures(case, basis.year, 1)
    waters = basis.waters(basis.year, temperature_c)
    no_limits = BushelLimits(None, AssumedTrips())
    return Planner.of(basis.rules(case.request.baseline), waters, basis.constants, no_limits)


def _today(case: Case[ReferencePointsRequest]) -> tuple[Start, Reproduction, YearAhead, Solved]:
    """Today's effort and the level of recruitment are those that the closed loop starts from."""
    request, basis, planner = case.request, case.once(Basis.of), planner_of(case)
    [temperature_c], _ = yearly_temperatures(case, basis.year, 1)
    start = Start.of(basis, request.replicates).for_replicates(range(request.replicates))
    year = start.year(planner.plan(Measures(), "later").schedule, temperature_c)
    effort, shares = (
        start.effort(planner.rules, request.bay.male_effort),
        planner.rules.catch_shares,
    )
    solved = efforts.for_mean_catch(
        year, effort, females=None, shares=None if shares is None else np.array(shares)
    )
    return start, Reproduction.of(request, start, start.life), year, solved


def run_piece(case: Case[ReferencePointsRequest], piece: Piece) -> PieceOutput:
    """In "per_juvenile", [what, run], the runs go by effort and then by draw."""
    (start, reproduction, whole, solved), rows = case.once(_today), []
    runs = list(itertools.product(efforts_of(case.request), map(np.array, batches_of(case))))
    for multiplier, draws in (runs[at] for at in piece.share(len(runs))):
        year = whole.take(draws)
        schedule, life = year.schedule, year.life
        effort = schedule.spread(np.minimum(solved.effort[draws] * multiplier, year.most_effort))
        settled = settle(replace(year, mortality=1.0), effort, ages=AGES)
        outcome = settled.outcome
        counts = crabs.counted(settled.january, life)
        fertilised = np.nan_to_num(reproduction.sperm.of_year(outcome)[1])
        rows.append(
            PerJuvenile(
                female_exploitation=schedule.by_sex(outcome.crabs)[:, FEMALE]
                / crabs.females_at_risk(counts, life.constants),
                million_lb=outcome.pounds.sum(axis=(1, 2)),
                adult_females=counts[:, ADULT_FEMALES],
                eggs=outcome.eggs,
                fertilised_eggs=outcome.eggs * fertilised,
            )
        )
    return {
        "per_juvenile": np.concatenate(rows, axis=1),
        "levels": np.array([each[:3] for each in (reproduction.level, reproduction.long_term)]),
        "past_females": np.exp(start.yearly[SPAWNERS][:, record_turns(start.basis)]).mean(axis=0),
        "slopes": start.life.parameters.recruitment_slope,
        "deaths": np.array(list(recent_deaths(start)), dtype=str),
        "warnings": np.array(start.warnings, dtype=str),
        "has_converged": np.array(solved.has_converged),
    }
