"""What can be worked out about a closed loop before the stock is run."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from api_schemas.advice.management import (
    DEFAULT_PROCEDURES,
    ManagementRequest,
    Metric,
    Period,
    Quantity,
)
from api_schemas.advice.measures import Measures
from api_schemas.advice.operating_models import WINTER_KILL, OperatingModel, World
from api_schemas.advice.procedures import Procedure, Setting, Tune
from api_schemas.advice.reference_points import FemalePoints
from bluecrab.advice.fishery.calendars import full_calendar
from bluecrab.advice.fishery.measure_checks import check_losses, check_measures, check_prices
from bluecrab.advice.fishery.prices import Prices, price_slopes
from bluecrab.advice.fit.preparation import YEAR_WORK
from bluecrab.advice.management.procedures import POINT_OF, Ramp, points_lacking
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.fit import trips_of
from bluecrab.advice.setting.recruitment_years import chosen_years
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.execution.validation import validate
from bluecrab.inputs.case import Case
from bluecrab.stocks import built_in

METRICS: tuple[Metric, ...] = get_args(Metric)
QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)
PERIODS: tuple[Period, ...] = get_args(Period)

MOST_PROJECTED = 1000  # replicates whose every year is kept
VALUES_A_ROUND = (7, 3, 3)  # of a search: across the range, and then twice about the best

_LESS_EFFORT = Procedure(name="a quarter less effort", kind="fixed-rules", effort_multiplier=0.75)

_YEARS_A_PIECE = 6000  # about a second, so that no other job waits long
_MOST_AT_ONCE, _MOST_YEARS_AT_ONCE = 200, 8000


def batches(request: ManagementRequest) -> list[range]:
    """The replicates that are run side by side."""
    most = min(_MOST_AT_ONCE, max(_MOST_YEARS_AT_ONCE // request.years, 1))
    return [
        range(at, min(at + most, request.replicates)) for at in range(0, request.replicates, most)
    ]


def tuned(request: ManagementRequest) -> list[Procedure]:
    return [each for each in request.procedures if each.tune]


def size(case: Case[ManagementRequest]) -> Size:
    request, worlds = case.request, len(case.request.operating_models)
    searches = [[_cost(each) for each in tuned(request)] * values for values in VALUES_A_ROUND]
    costs = [*filter(None, searches), [_cost(each) for each in request.procedures]]
    years = [sum(each) * worlds * request.replicates * request.years for each in costs]
    most = math.ceil(
        request.replicates / min(_MOST_AT_ONCE, max(_MOST_YEARS_AT_ONCE // request.years, 1))
    )
    trials = len(request.procedures) * worlds
    rows_a_year = len(QUANTITIES) + 1 + min(request.single_runs, request.replicates)
    rows_a_metric = 3 + request.replicates * request.include_replicates
    rows = (request.years + 1) * rows_a_year + len(PERIODS) * len(METRICS) * rows_a_metric
    return Size(
        rounds=tuple(
            count_pieces(work, _YEARS_A_PIECE, len(each) * worlds * most)
            for work, each in zip(years, costs, strict=True)
        ),
        years=request.years,
        replicates=request.replicates,
        scenarios=trials,
        result_rows=trials * rows,
        work=(sum(years) + 1000 * worlds) * YEAR_WORK,
    )


def _cost(procedure: Procedure) -> float:
    """About how many years of the stock one season needs."""
    has_quota = any(
        each.fisheries or any(change.quota_lb is not None for change in each.changes)
        for each in all_measures(procedure)
    )
    return (1 if procedure.kind in ("no-fishing", "fixed-rules") else 1.7) + 3 * has_quota


def for_its_stock(case: Case[ManagementRequest]) -> ManagementRequest:
    """The request, with the default procedures and named operating models that suit its stock."""
    request, basis = case.request, case.once(Basis.of)
    procedures = request.procedures
    if procedures == DEFAULT_PROCEDURES:
        procedures = [_LESS_EFFORT if points_lacking(x, basis.points) else x for x in procedures]
    models, cold = variants(request), OperatingModel(name="cold winters")
    if known := built_in(basis.stock):
        kills = [
            WINTER_KILL | {"place": x, "share_killed": y} for x, y in known.winter_kill.items()
        ]
        own = validate(OperatingModel, {"name": cold.name, "losses": kills})
        models = [own if each == cold else each for each in models]
    return request.model_copy(update={"procedures": procedures, "operating_models": models})


def check(case: Case[ManagementRequest]) -> ManagementRequest:
    request, basis = for_its_stock(case), case.once(Basis.of)
    yearly_temperatures(case, basis.year, request.years + 1)
    chosen_years(request, basis)
    check_losses(request.losses, basis.stock)
    price_slopes(request.market, basis.stock)
    for index, variant in enumerate(variants(request)):
        try:
            chosen_years(world(request, variant), basis)
            check_losses(variant.losses or [], basis.stock)
        except InvalidRequest as refusal:
            error = refusal.errors[0]
            field = f"operating_models[{index}].{error.field}"
            raise InvalidRequest.at(field, error.value, error.allowed) from None
    procedures, fleets = [], list[str]()
    for index, given in enumerate(request.procedures):
        procedure = _checked(given, case, f"procedures[{index}]")
        fleets += basis.rules(procedure.baseline).fleets
        fleets += [each.name for part in all_measures(procedure) for each in part.fisheries]
        procedures.append(procedure)
    check_prices(request.prices, fleets)
    for procedure in procedures:
        for measures in all_measures(procedure):
            rules = basis.rules(procedure.baseline)
            Prices.of(request, basis.fit.usual_catch_lb, rules, measures.fisheries)
    filled = {"year": basis.year, "procedures": procedures, "reference_points": basis.points}
    return request.model_copy(update=filled)


def variants(request: ManagementRequest) -> list[OperatingModel]:
    """The operating models, with each built-in one written out."""
    given = request.operating_models
    return [OperatingModel(name=each) if isinstance(each, str) else each for each in given]


def worlds(request: ManagementRequest) -> dict[str, World]:
    return {variant.name: world(request, variant) for variant in variants(request)}


def world(request: ManagementRequest, variant: OperatingModel) -> World:
    values: dict[str, Any] = request.model_dump(include=set(World.model_fields))
    for name, value in variant.model_dump(exclude={"name"}, exclude_none=True).items():
        if name == "losses":
            value = values[name] + value
        values[name] = values[name] | value if isinstance(value, dict) else value
    return validate(World, values)


def periods(request: ManagementRequest) -> dict[Period, range]:
    """The seasons of each, from 0."""
    seasons, long = range(request.years), request.long_term_years or (request.years + 1) // 2
    return {"all": seasons, "short": seasons[: request.short_term_years], "long": seasons[-long:]}


def measures_of(procedure: Procedure, setting: Setting) -> Measures:
    """The procedure's own measures, and then those of one season's setting."""
    return Measures.model_construct(
        changes=[*procedure.changes, *setting.changes],
        fisheries=[*procedure.fisheries, *setting.fisheries],
        effective_from=procedure.effective_from,
        effort_displaced=procedure.effort_displaced,
    )


def all_measures(procedure: Procedure) -> Iterator[Measures]:
    """Those of each step, or just the procedure's own if it has no steps."""
    settings: Sequence[Setting] = procedure.steps or [Setting()]
    return (measures_of(procedure, each) for each in settings)


def _checked(procedure: Procedure, case: Case[ManagementRequest], field: str) -> Procedure:
    basis = case.once(Basis.of)
    calendar = full_calendar(procedure.baseline, basis.stock, f"{field}.baseline")
    rules, trips = basis.rules(calendar, f"{field}.baseline"), case.once(trips_of)
    check_measures(procedure, rules, trips, field)
    for index, step in enumerate(procedure.steps or []):
        own = Measures.model_construct(changes=step.changes, fisheries=step.fisheries)
        check_measures(own, rules, trips, f"{field}.steps[{index}]")
        check_measures(measures_of(procedure, step), rules, trips, f"{field}.steps[{index}]")
    if procedure.tune:
        _check_tune(procedure.tune, basis.points, f"{field}.tune")
    if procedure.kind == "control-rule":
        ends = (procedure.tune.low, procedure.tune.high) if procedure.tune else ()
        for each in [procedure.with_value(value) for value in ends] or [procedure]:
            _check_ramp(each, basis.points, field)
    return (
        procedure
        if procedure.kind == "no-fishing"
        else procedure.model_copy(update={"baseline": calendar})
    )


def _check_tune(tune: Tune, points: FemalePoints, field: str) -> None:
    if points.threshold_females_millions is None:
        allowed = (
            "given, since the stock has none and a rule is tuned to the risk of being below it"
        )
        name = "reference_points.threshold_females_millions"
        raise InvalidRequest(
            [field_error(name, None, allowed, f"is missing, and {field} needs it")]
        )
    most, name = tune.max_probability_overfishing, "max_probability_overfishing"
    if points.threshold_exploitation is None and most not in (Tune.model_fields[name].default, 1):
        allowed = "left out, unless reference_points.threshold_exploitation is given"
        raise InvalidRequest.at(f"{field}.{name}", most, allowed)


def _check_ramp(procedure: Procedure, points: FemalePoints, field: str) -> None:
    if lacking := points_lacking(procedure, points):
        allowed = "given for a control rule, here or as reference_points.{}: the stock has none"
        raise InvalidRequest(
            [
                field_error(f"{field}.{name}", None, allowed.format(POINT_OF[name]), "is missing")
                for name in lacking
            ]
        )
    ramp = Ramp.of(procedure, points)
    if ramp.min_rate > ramp.rate:
        raise InvalidRequest.at(f"{field}.min_rate", ramp.min_rate, f"at most rate, {ramp.rate:g}")
    if ramp.threshold_millions > ramp.target_millions:
        allowed = f"at most the target, {ramp.target_millions:g}"
        raise InvalidRequest.at(
            f"{field}.threshold_females_millions", ramp.threshold_millions, allowed
        )
