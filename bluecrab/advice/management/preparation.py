"""What can be worked out about a closed loop before the stock is run."""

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
from api_schemas.advice.procedures import Procedure, Setting
from api_schemas.advice.reference_points import FemalePoints
from api_schemas.advice.tuning import Rebuild, Tune
from api_schemas.advice.varying import OTHER_END, day_number
from bluecrab.advice.fishery.calendars import full_calendar
from bluecrab.advice.fishery.measure_checks import check_losses, check_measures, check_prices
from bluecrab.advice.fishery.prices import Prices, price_slopes
from bluecrab.advice.management.procedures import POINT_OF, Ramp, points_lacking
from bluecrab.advice.management.surveys import named_by
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.fit import trips_of
from bluecrab.advice.setting.recruitment_years import chosen_years
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.validation import validate
from bluecrab.inputs.case import Case
from bluecrab.stocks import built_in

METRICS: tuple[Metric, ...] = get_args(Metric)
QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)
PERIODS: tuple[Period, ...] = get_args(Period)

MOST_PROJECTED = 1000  # replicates whose every year is kept

UNFISHED = Procedure(name="no fishing", kind="no-fishing")
_LESS_EFFORT = Procedure(name="a quarter less effort", kind="fixed-rules", effort_multiplier=0.75)


def tuned(request: ManagementRequest) -> list[Procedure]:
    return [each for each in request.procedures if each.tune]


def aims(request: ManagementRequest) -> dict[str, Rebuild]:
    """By procedure, the aim of rebuilding that it is reported against, if the request has any."""
    own = {each.name: each.tune.rebuild for each in tuned(request) if each.tune}
    usual = request.rebuild or next(filter(None, own.values()), None)
    return {each.name: own.get(each.name) or usual for each in request.procedures if usual}


def is_todays_rules(procedure: Procedure) -> bool:
    is_changed = procedure.changes or procedure.fisheries or procedure.tune
    is_fixed = procedure.kind == "fixed-rules" and procedure.effort_multiplier in (None, 1)
    return is_fixed and not is_changed


def reported(request: ManagementRequest) -> list[Procedure]:
    """The procedures, after today's rules if those are needed to say what rebuilding costs."""
    if not aims(request):
        return request.procedures
    like = min(request.procedures, key=lambda x: (not is_todays_rules(x), x.kind == "no-fishing"))
    todays = Procedure.model_construct(
        name="today's rules",
        kind="fixed-rules",
        baseline=like.baseline,
        female_exploitation=like.female_exploitation,
        implementation_error=like.implementation_error,
    )
    return [todays, *request.procedures]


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
    rebuild = request.rebuild and _checked_aim(request.rebuild, case, "rebuild")
    return request.model_copy(update=filled | {"rebuild": rebuild})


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
    basis, tune = case.once(Basis.of), procedure.tune
    calendar = full_calendar(procedure.baseline, basis.stock, f"{field}.baseline")
    rules, trips = basis.rules(calendar, f"{field}.baseline"), case.once(trips_of)
    named_by(procedure, basis, field)
    if tune:
        _check_limits(tune, basis.points, f"{field}.tune")
        aim = tune.rebuild and _checked_aim(tune.rebuild, case, f"{field}.tune.rebuild")
        tune = tune.model_copy(update={"rebuild": aim})
    for each in _at_each_end(procedure, f"{field}.tune"):
        check_measures(each, rules, trips, field)
        for index, step in enumerate(each.steps or []):
            own = Measures.model_construct(changes=step.changes, fisheries=step.fisheries)
            check_measures(own, rules, trips, f"{field}.steps[{index}]")
            check_measures(measures_of(each, step), rules, trips, f"{field}.steps[{index}]")
        if each.kind == "control-rule":
            _check_ramp(each, basis.points, field)
    filled = {} if procedure.kind == "no-fishing" else {"baseline": calendar, "tune": tune}
    return procedure.model_copy(update=filled)


def _at_each_end(procedure: Procedure, field: str) -> list[Procedure]:
    """At each end of any range that it tunes, both of which must be values that could be given."""
    if not (tune := procedure.tune):
        return [procedure]
    for name, end in zip(("low", "high"), tune.ends, strict=True):
        try:
            validate(Procedure, procedure.with_value(end).model_dump())
        except InvalidRequest as refusal:
            fault = f"is no value for {tune.vary}"
            error = field_error(f"{field}.{name}", end, refusal.errors[0].allowed, fault)
            raise InvalidRequest([error]) from None
    if other := OTHER_END.get(tune.vary):
        day, (low, high) = (
            getattr(procedure.part(procedure.tuned_step).changes[-1], other),
            tune.ends,
        )
        if (day_number(day) - low - tune.vary.endswith("_to")) % 365 < high - low:
            # A period's last day is sought after its first, and its first before its last.
            name = "low" if tune.vary.endswith("_to") else "high"
            allowed = f"a day such that the range does not pass {other}, {day}"
            raise InvalidRequest.at(f"{field}.{name}", getattr(tune, name), allowed)
    return [procedure.with_value(end) for end in tune.ends]


def _checked_aim(aim: Rebuild, case: Case[ManagementRequest], field: str) -> Rebuild:
    basis, years = case.once(Basis.of), case.request.years
    if not basis.year < aim.by_year <= basis.year + years:
        allowed = (
            f"from {basis.year + 1} to {basis.year + years}, since the run starts in January "
            f"{basis.year} and has {years} seasons. For a later year, raise years"
        )
        raise InvalidRequest.at(f"{field}.by_year", aim.by_year, allowed)
    target = basis.points.target_females_millions if basis.is_on_scale else None
    if not (females := aim.adult_females_millions or target):
        allowed = "given, since the stock has no target for adult females on this survey's scale"
        raise InvalidRequest.at(f"{field}.adult_females_millions", None, allowed)
    return aim.model_copy(update={"adult_females_millions": females})


def _check_limits(tune: Tune, points: FemalePoints, field: str) -> None:
    is_tuned_to_risk = not tune.rebuild or tune.max_probability_below_threshold < 1
    if points.threshold_females_millions is None and is_tuned_to_risk:
        allowed = (
            "given, since the stock has none and a rule is tuned to the risk of being below it. "
            "An aim of rebuilding, with no max_probability_below_threshold, needs none"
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
