"""What can be worked out about an outlook before any crab is followed."""

from api_schemas.outlook import BASELINE, DEFAULT_OPTIONS, Landing, Option, OutlookRequest
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import check_changes, matches_a_rule
from bluecrab.models.assessment import series
from bluecrab.models.bay import setting
from bluecrab.models.bay.setting import Rules

_PIECE_WORK = 2_000_000
_RUNS_TO_SOLVE, _RUNS_FOR_LANDINGS = 3, 8


def options(request: OutlookRequest) -> list[Option]:
    return [Option(name=BASELINE), *request.options]


def known_landings(request: OutlookRequest) -> list[Landing]:
    return [each for each in request.landings if each.catch_lb is not None]


def size(case: Case[OutlookRequest]) -> Size:
    request, rules = case.request, Rules.of(case.request.baseline)
    each_option = options(request)
    runs = len(each_option) + _RUNS_TO_SOLVE + _RUNS_FOR_LANDINGS * bool(request.landings)
    work = request.replicates * runs * (2 * request.crabs + 300 * len(rules.regulations))
    spells = len(rules.regulations) * sum(3 + len(option.changes) for option in each_option)
    return Size(
        rounds=(count_pieces(work, _PIECE_WORK, request.replicates),),
        crabs=request.crabs,
        years=1,
        replicates=request.replicates,
        scenarios=len(request.options),
        result_rows=spells + len(each_option) * (3 + 27 * len(rules.fleets)),
        work=work,
    )


def check(case: Case[OutlookRequest]) -> OutlookRequest:
    request, survey = case.request, setting.survey_so_far(case)
    year, exploitation = survey[-1].year, request.female_exploitation
    rows = series.through(survey, year)
    settings = series.checked_settings(rows, request.assessment, exploitation)
    setting.temperatures(case, year, 1)

    rules, chosen = Rules.of(request.baseline), request.options
    if chosen == DEFAULT_OPTIONS:  # a calendar of the user's may have no use for one
        chosen = [each for each in chosen if matches_a_rule(each.changes[0], rules.regulations)]
    for index, option in enumerate(chosen):
        check_changes(option.changes, rules.regulations, f"options[{index}]")
    _check_landings(request.landings, rules, year)

    choices = (exploitation, series.recent_exploitation(survey), settings.missing_exploitation)
    filled = {
        "year": year,
        "options": chosen,
        "baseline": setting.full_calendar(request.baseline),
        "female_exploitation": next(each for each in choices if each is not None),
        "assessment": settings,
    }
    return request.model_copy(update=filled)


def _check_landings(landings: list[Landing], rules: Rules, year: int) -> None:
    is_open = rules.open_months(year)
    for index, each in enumerate(landings):
        if each.fleet not in rules.fleets:
            allowed = f"one of {', '.join(rules.fleets)}"
            raise InvalidRequest.at(f"landings[{index}].fleet", each.fleet, allowed)
        if each.catch_lb and not is_open[rules.cells(each)].any():
            when = f"in month {each.month}" if each.month else "all year"
            allowed = f"0 or null: the baseline closes {each.fleet} to {each.sex}s {when}"
            raise InvalidRequest.at(f"landings[{index}].catch_lb", each.catch_lb, allowed)
