"""Xu et al.'s model of juvenile and adult females: its dynamics, its sweeps and its fitting."""

from api_schemas.studies.stage_dynamics import StageDynamicsRequest, StageDynamicsResult
from api_schemas.studies.stage_sweep import StageSweepRequest, StageSweepResult
from api_schemas.studies.stock_recruit import StockRecruitRequest, StockRecruitResult
from bluecrab.execution.model import Model, Size, run_by, split_by
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs.case import Case
from bluecrab.studies.stages import charts, examples, observations
from bluecrab.studies.stages.equations import max_feeding_rate

_SOURCE = (
    "Xu, F., Shaw, L. B., Shi, J. and Lipcius, R. N. Impacts of density-dependent predation, "
    "cannibalism and fishing in a stage-structured population model of the blue crab in "
    "Chesapeake Bay."
)


def _dynamics_size(case: Case[StageDynamicsRequest]) -> Size:
    rows = case.request.years * case.request.rows_per_year
    return Size(result_rows=rows + 210, work=5e5 + 200 * rows)


def _calibrated(case: Case[StageDynamicsRequest]) -> StageDynamicsRequest:
    predation = case.request.predation
    if predation.form == "sigmoid":
        predation = predation.model_copy(update={"max_feeding_rate": max_feeding_rate(predation)})
    return case.request.model_copy(update={"predation": predation})


def _sweep_size(case: Case[StageSweepRequest]) -> Size:
    points, lines = case.request.x.points, case.request.y.points if case.request.y else 1
    work = 2000 * lines * (points + 50)  # finding a line's folds takes about fifty more points
    return Size(rounds=(count_pieces(work, 5e6, lines),), result_rows=5 * points * lines, work=work)


def _fitting_size(case: Case[StockRecruitRequest]) -> Size:
    points = len(case.request.pairs or []) + len(case.request.catch_pairs or []) + 500
    return Size(result_rows=8 * points, work=1000 * points)


STAGE_DYNAMICS = Model(
    name="stage-dynamics",
    title="Juveniles and adults through time",
    description="Where the female stock settles under predation and fishing, whether that state "
    "is stable, the fishing rate that it cannot survive, and its largest sustainable yield.",
    source=_SOURCE,
    request=StageDynamicsRequest,
    result=StageDynamicsResult,
    examples=examples.DYNAMICS,
    science=run_by("bluecrab.studies.stages.dynamics"),
    size=_dynamics_size,
    check=_calibrated,
    headline_tables=("equilibria",),
    charts=charts.STAGE_DYNAMICS,
)


STAGE_SWEEP = Model(
    name="stage-sweep",
    title="Where two stable states exist",
    description="The equilibria of stage-dynamics along one parameter or over a grid of two, "
    "with the folds at which the stock would jump from one state to another.",
    source=_SOURCE,
    request=StageSweepRequest,
    result=StageSweepResult,
    examples=examples.SWEEP,
    science=split_by("bluecrab.studies.stages.sweep"),
    size=_sweep_size,
    headline_tables=("folds", "extinction_boundaries"),
    charts=charts.STAGE_SWEEP,
)


STOCK_RECRUIT = Model(
    name="stock-recruit",
    title="How recruits and catch follow the stock",
    description="Six recruitment forms and two fishing forms, fitted to a survey or to given "
    "pairs and ranked by AICc. The best of each can be pasted into stage-dynamics.",
    source=_SOURCE,
    request=StockRecruitRequest,
    result=StockRecruitResult,
    examples=examples.STOCK_RECRUIT,
    science=run_by("bluecrab.studies.stages.stock_recruit"),
    size=_fitting_size,
    check=observations.check,
    headline_tables=("fits", "fishing_fits"),
    charts=charts.STOCK_RECRUIT,
)
