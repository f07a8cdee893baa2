"""What can be worked out about a closed loop before any crab is followed."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any, get_args

from api_schemas.management import ManagementRequest, Metric, Period, Procedure, Quantity
from api_schemas.operating_models import NAMED_MODELS, OperatingModel, World
from api_schemas.survey import SurveyYear
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import check_changes
from bluecrab.inputs.validation import validate
from bluecrab.models.assessment.series import recent_exploitation
from bluecrab.models.bay import setting
from bluecrab.models.bay.setting import Rules
from bluecrab.models.management.procedures import Ramp

METRICS: tuple[Metric, ...] = get_args(Metric)
QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)
PERIODS: tuple[Period, ...] = get_args(Period)

MOST_PROJECTED = 1000  # replicates whose every year is kept

# Every replicate shares the error in the daily rates, so no standard error shows it. With this
# many crabs it is about 2%, however small the request.
CRABS_TO_SOLVE = 60_000

_PIECE_WORK = 3_000_000
_YEAR_OVERHEAD_CRABS = 1500


def size(case: Case[ManagementRequest]) -> Size:
    request = case.request
    trials = len(request.procedures) * len(request.operating_models)
    runs = trials * request.replicates
    crab_years = runs * request.years * (request.crabs + _YEAR_OVERHEAD_CRABS)
    work = 3 * (crab_years + trials * CRABS_TO_SOLVE)
    rows_a_year = len(QUANTITIES) + 1 + min(request.single_runs, request.replicates)
    rows_a_metric = 3 + request.replicates * request.include_replicates
    rows = (request.years + 1) * rows_a_year + len(PERIODS) * len(METRICS) * rows_a_metric
    return Size(
        rounds=(count_pieces(work, _PIECE_WORK, runs),),
        crabs=request.crabs,
        years=request.years,
        replicates=request.replicates,
        scenarios=trials,
        result_rows=trials * rows,
        work=work,
    )


def check(case: Case[ManagementRequest]) -> ManagementRequest:
    request, survey = case.request, setting.survey_so_far(case)
    setting.temperatures(case, survey[-1].year, request.years)
    base = world(request, OperatingModel(name="base"))
    mean_counts(base, survey)
    variants = [_variant(each) for each in request.operating_models]
    for index, variant in enumerate(variants):
        try:
            mean_counts(world(request, variant), survey)
        except InvalidRequest as refusal:
            [error] = refusal.errors
            field = f"operating_models[{index}].{error.field}"
            raise InvalidRequest.at(field, error.value, error.allowed) from None
    procedures = [
        _filled(each, request, survey, f"procedures[{index}]")
        for index, each in enumerate(request.procedures)
    ]
    filled = {"year": survey[-1].year, "procedures": procedures, "operating_models": variants}
    return request.model_copy(update=filled)


def worlds(request: ManagementRequest) -> dict[str, World]:
    variants = map(_variant, request.operating_models)
    return {variant.name: world(request, variant) for variant in variants}


def world(request: ManagementRequest, variant: OperatingModel) -> World:
    values: dict[str, Any] = request.model_dump(include=set(World.model_fields))
    for name, value in variant.model_dump(exclude={"name"}, exclude_none=True).items():
        values[name] = values[name] | value if isinstance(value, dict) else value
    return validate(World, values)


def mean_counts(world: World, survey: Sequence[SurveyYear]) -> tuple[float, float]:
    """Juveniles in the recruitment years, and adult females in the winters before them."""
    years = world.recruitment_years or [row.year for row in survey]
    chosen = range(min(years), max(years) + 1) if len(years) == 2 else years
    juveniles = {
        row.year: row.juveniles_millions
        for row in survey
        if row.year in chosen and row.juveniles_millions is not None
    }
    if not juveniles:
        allowed = (
            f"years in which the survey counts juveniles, within {survey[0].year}-"
            f"{survey[-1].year}. For other years, set mean_juveniles_millions instead"
        )
        raise InvalidRequest.at("recruitment_years", years, allowed)
    females = {
        row.year: row.adult_females_millions
        for row in survey
        if row.adult_females_millions is not None
    }
    spawners = [count for year, count in females.items() if year + 1 in juveniles]
    given = world.mean_juveniles_millions
    return fmean(juveniles.values()) if given is None else given, fmean(
        spawners or females.values()
    )


def periods(request: ManagementRequest) -> dict[Period, range]:
    """The seasons of each, from 0."""
    seasons, long = range(request.years), request.long_term_years or (request.years + 1) // 2
    return {"all": seasons, "short": seasons[: request.short_term_years], "long": seasons[-long:]}


def _variant(given: str | OperatingModel) -> OperatingModel:
    if isinstance(given, str):
        return OperatingModel(name=given, **NAMED_MODELS[given])
    is_bare = given == OperatingModel(name=given.name)
    return _variant(given.name) if is_bare and given.name in NAMED_MODELS else given


def _filled(
    procedure: Procedure, request: ManagementRequest, survey: Sequence[SurveyYear], field: str
) -> Procedure:
    calendar = setting.full_calendar(procedure.baseline, f"{field}.baseline")
    check_changes(procedure.changes, Rules.of(calendar).regulations, field)
    filled: dict[str, Any] = {} if procedure.kind == "no-fishing" else {"baseline": calendar}
    if procedure.kind == "fixed-rules" and procedure.female_exploitation is None:
        if (recent := recent_exploitation(survey)) is None:
            allowed = "given, since the survey has none up to that year"
            raise InvalidRequest.at(f"{field}.female_exploitation", None, allowed)
        filled["female_exploitation"] = recent
    if procedure.kind == "control-rule":
        ramp = Ramp.of(procedure, request.reference_points)
        if ramp.min_rate > ramp.rate:
            raise InvalidRequest.at(
                f"{field}.min_rate", ramp.min_rate, f"at most rate, {ramp.rate:g}"
            )
        if ramp.threshold_millions > ramp.target_millions:
            allowed = f"at most the target, {ramp.target_millions:g}"
            name = f"{field}.threshold_females_millions"
            raise InvalidRequest.at(name, ramp.threshold_millions, allowed)
    return procedure.model_copy(update=filled)
