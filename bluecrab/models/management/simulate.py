"""Sets up the loops of one piece, and runs their replicates."""

import calendar
import itertools
from functools import cache, lru_cache, partial

import numpy as np

from api_schemas.bay import Bay
from api_schemas.biology import Biology
from api_schemas.management import ManagementRequest, Procedure
from api_schemas.operating_models import World
from bluecrab.common.arrays import Floats
from bluecrab.engine.season import Season
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.models.bay import setting
from bluecrab.models.bay.crabs import Crabs
from bluecrab.models.bay.effort import Trials
from bluecrab.models.bay.fishery import Fishery, harvests
from bluecrab.models.bay.setting import January, Rules
from bluecrab.models.management import metrics, plan
from bluecrab.models.management.loop import Fleets, Loop
from bluecrab.models.management.nature import Recruitment
from bluecrab.models.management.procedures import Ramp, advise

_HOLD_EFFORT = ("no-fishing", "fixed-rules")


def run_piece(case: Case[ManagementRequest], piece: Piece) -> PieceOutput:
    """Runs go by operating model, then procedure, then replicate."""
    request = case.request
    trials = list(itertools.product(plan.worlds(request).values(), request.procedures))
    share = piece.replicates(scenarios=len(trials), each=request.replicates)
    scores, histories = [], []
    for trial, replicates in share.items():
        loop = make_loop(case, *trials[trial])
        for replicate in replicates:
            history = loop.run(case.seed, replicate)
            scores.append(metrics.score(history, request))
            if replicate < plan.MOST_PROJECTED:
                histories.append(history)
    return {"metrics": np.array(scores), "histories": np.array(histories)}


def make_loop(case: Case[ManagementRequest], world: World, procedure: Procedure) -> Loop:
    request, survey = case.request, setting.survey_so_far(case)
    first_year = survey[-1].year
    lengths = [365 + calendar.isleap(first_year + turn) for turn in range(request.years - 1)]
    daily_c = setting.temperatures(case, first_year, request.years).daily_c
    temperatures_c = np.split(daily_c, list(itertools.accumulate(lengths)))

    rules, sets_catch = Rules.of(procedure.baseline), procedure.kind not in _HOLD_EFFORT
    exploitation = procedure.female_exploitation or 0.0
    if sets_catch:
        exploitation = Ramp.of(procedure, request.reference_points).rate
    effort, rates = _baseline(
        January.of(survey[-1], world.bay),
        world.bay,
        world.biology,
        first_year,
        tuple(temperatures_c[0].tolist()),
        rules,
        exploitation,
    )

    @cache
    def fishery(is_leap: bool, is_first: bool) -> Fishery:
        changed = harvests(
            rules, rates, 2024 if is_leap else 2025, procedure, is_first_year=is_first
        )
        return Fishery.of(changed, len(rules.fleets), world.bay)

    seasons = range(request.years)
    return Loop(
        world=world,
        recruitment=Recruitment.of(world, survey),
        survey=survey,
        temperatures_c=temperatures_c,
        crabs=request.crabs,
        procedure=procedure,
        fleets=Fleets(
            by_season=[fishery(calendar.isleap(first_year + turn), turn == 0) for turn in seasons],
            effort=effort,
            is_short=effort >= world.bay.max_fishing_mortality,
        ),
        advise=partial(advise, procedure, request.reference_points) if sets_catch else None,
        assumed_bay=request.bay,
    )


@lru_cache(maxsize=32)
def _baseline(
    january: January,
    bay: Bay,
    biology: Biology,
    year: int,
    temperature_c: tuple[float, ...],
    rules: Rules,
    exploitation: float,
) -> tuple[float, Floats]:
    """The effort and rates that take `exploitation` in a first year of average luck."""
    key, season = np.uint64(0), Season(year, np.array(temperature_c), biology)
    crabs = Crabs.of(january, plan.CRABS_TO_SOLVE, bay, biology, key)
    return Trials(crabs, season, key, bay).fleet_rates(exploitation, rules)
