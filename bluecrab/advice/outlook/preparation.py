"""What can be worked out about an outlook before the stock is run."""

from collections.abc import Sequence

from api_schemas.advice.assessment import AssessmentSettings
from api_schemas.advice.outlook import BASELINE, DEFAULT_OPTIONS, Option, OutlookRequest
from api_schemas.advice.releases import RECREATIONAL
from api_schemas.advice.varying import with_value
from bluecrab.advice.assessment import series
from bluecrab.advice.fishery.calendars import Rules, full_calendar
from bluecrab.advice.fishery.measure_checks import (
    check_losses,
    check_measures,
    check_prices,
    limited_by,
)
from bluecrab.advice.fishery.prices import Prices, has_prices
from bluecrab.advice.fishery.trips import Trips
from bluecrab.advice.fit.observations import as_survey
from bluecrab.advice.outlook.landings import known_landings
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.fit import fit_of, trips_of
from bluecrab.errors import InvalidRequest
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import matches_a_rule


def options(request: OutlookRequest) -> list[Option]:
    return [Option(name=BASELINE), *request.options]


def may_move_effort(option: Option) -> bool:
    """Whether it closes days or waters, and does not already move all their effort."""
    solves_a_date = option.solve is not None and option.solve.vary.endswith("_days")
    return (solves_a_date or option.shuts_out_effort) and option.effort_displaced < 1


def rules_of(case: Case[OutlookRequest]) -> Rules:
    return Rules.of(case.request.baseline, case.once(fit_of).stock)


def check(case: Case[OutlookRequest]) -> OutlookRequest:
    request, basis = case.request, case.once(Basis.of)
    own = as_survey(basis.fit.rows, basis.stock)
    if series.is_long_enough(own):  # a survey may not be cut shorter than could be assessed
        rows = series.through(basis.survey, basis.year)
        series.require_enough(rows, AssessmentSettings(missing_exploitation=0))
    yearly_temperatures(case, basis.year, 2)

    rules, chosen = basis.rules(request.baseline), request.options
    if chosen == DEFAULT_OPTIONS:  # a calendar of the user's may have no use for one
        chosen = [each for each in chosen if matches_a_rule(each.changes[0], rules.regulations)]
    for index, option in enumerate(chosen):
        check_measures(option, rules, case.once(trips_of), f"options[{index}]")
        _check_solve(option, rules, case.once(trips_of), f"options[{index}]")
        aim = option.solve and option.solve.quantity
        if aim == "value_dollars" and not has_prices(request, basis.stock):
            allowed = f"another aim, unless you give prices: {basis.stock.name} has none"
            raise InvalidRequest.at(f"options[{index}].solve.quantity", aim, allowed)
    check_prices(request.prices, [*rules.fleets, *_fisheries(chosen)])
    check_losses(request.losses, basis.stock)
    for added in [[], *(option.fisheries for option in chosen if option.fisheries)]:
        Prices.of(request, basis.fit.usual_catch_lb, rules, added)
    known_landings(case, rules, basis.year)

    filled: dict[str, object] = {
        "year": basis.year,
        "options": chosen,
        "reference_points": basis.points,
    }
    filled["baseline"] = full_calendar(request.baseline, basis.stock)
    return request.model_copy(update=filled)


def _fisheries(chosen: Sequence[Option]) -> list[str]:
    return [fishery.name for option in chosen for fishery in option.fisheries]


def _check_solve(option: Option, rules: Rules, trips: Trips | None, field: str) -> None:
    """Refuses an aim that the last change could not move, whatever its value."""
    if (solve := option.solve) is None:
        return
    last, where = option.changes[-1], f"{field}.changes[{len(option.changes) - 1}]"
    if solve.vary.startswith("bushel") and not limited_by(last, rules):
        allowed = f"a field other than {solve.vary}, since the change is to no hard crabs"
        raise InvalidRequest.at(f"{field}.solve.vary", solve.vary, allowed)
    if solve.each_fleet and last.fleet == RECREATIONAL:
        allowed = "false for the recreational fleet, whose catch is in no commercial table"
        raise InvalidRequest.at(f"{field}.solve.each_fleet", True, allowed)
    if solve.vary == "cull_ring_mm" and last.shell not in (None, "hard"):
        allowed = "hard or left out, since peeler pots have no cull rings"
        raise InvalidRequest.at(f"{where}.shell", last.shell, allowed)
    if solve.vary in ("bushel_limits", "cull_ring_mm"):
        changes = [*option.changes[:-1], with_value(last, solve.vary, 60)]
        check_measures(option.model_copy(update={"changes": changes}), rules, trips, field)
    if solve.quantity == "recreational_catch":
        if not rules.has_recreation:
            allowed = f"another aim, since {rules.stock.name} has no recreational catch"
            raise InvalidRequest.at(f"{field}.solve.quantity", solve.quantity, allowed)
        return
    needed = {"male_catch_lb": "male", "catch_lb": None, "value_dollars": None}.get(
        solve.quantity, "female"
    )
    if needed is None:
        return
    on_that_sex = last.model_copy(update={"sex": needed})
    if last.sex not in (None, needed) or not matches_a_rule(on_that_sex, rules.with_recreational):
        other = "female" if needed == "male" else "male"
        allowed = (
            f"an aim that the change can move. {where} is only to {other}s, and cannot move "
            f"{solve.quantity}: give a change to {needed}s, or aim at catch_lb or {other}_catch_lb"
        )
        raise InvalidRequest.at(f"{field}.solve.quantity", solve.quantity, allowed)
