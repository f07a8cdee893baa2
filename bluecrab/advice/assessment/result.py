"""`assessment`: the fit, its forecast and its checks, as tables and words."""

from collections.abc import Iterator
from statistics import geometric_mean
from typing import Any

from api_schemas.advice.assessment import (
    AssessmentRequest,
    AssessmentResult,
    Estimate,
    ExploitationStatus,
    Females,
    ParameterEstimate,
    SkillScore,
    Status,
    SurveyResidual,
)
from api_schemas.advice.reference_points import ReferencePoints
from api_schemas.survey import SurveyYear
from bluecrab.advice.assessment import diagnostics, series
from bluecrab.advice.assessment.diagnostics import EarlierFit, females_columns
from bluecrab.advice.assessment.fit import Assessment, LogNormal, YearFit, fit
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs
from bluecrab.export.figures import chance
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import (
    PUBLISHED_WARNING,
    is_published,
    survey_years,
    with_published_catches,
)
from bluecrab.inputs.survey_scale import NOT_JUDGED, can_be_judged
from bluecrab.sentences import NOT_OFFICIAL, estimate, significant
from bluecrab.stocks import DEFAULT

_RECENT_YEARS, _LEAN = 5, 0.75  # juveniles under this share of their median are a lean spell
_OWN_LOWEST = "In the table estimates, the threshold is the survey's own lowest count."


def _survey(case: Case[AssessmentRequest]) -> tuple[list[SurveyYear], list[SurveyYear], list[str]]:
    """All its rows, those up to the request's year, and any warnings of catches filled in."""
    year = case.request.year
    assert year is not None
    survey, filled_in = with_published_catches(survey_years(case, case.request.survey), year)
    return survey, series.through(survey, year), filled_in


def run_piece(case: Case[AssessmentRequest], piece: Piece) -> PieceOutput:
    """Its share of the earlier fits, by last year, as far back as is asked and can be."""
    request, (_, rows, _) = case.request, case.once(_survey)
    reach = max(request.retrospective_years, request.skill_years)
    pasts = (rows[: max(len(rows) - reach + at, 0)] for at in piece.share(reach))
    return {
        str(past[-1].year): diagnostics.earlier_fit(past, request)
        for past in pasts
        if not series.what_is_lacking(past, request.settings)
    }


def finish(case: Case[AssessmentRequest], outputs: PieceOutputs) -> AssessmentResult:
    """Fit the two-stage model to the case's survey, and forecast next winter's count."""
    request, level = case.request, case.request.interval_level
    survey, rows, filled_in = case.once(_survey)
    year, exploitation = rows[-1].year, request.female_exploitation
    assert exploitation is not None
    fitted = fit(rows, request.settings)
    forecast = fitted.forecast(exploitation)
    females = list(_status(rows[-1], fitted.adult_females, forecast, request))
    threshold = request.reference_points.threshold_females_millions
    is_judged = can_be_judged(rows, request.reference_points)
    if not is_judged:
        threshold = min(filter(None, (row.adult_females_millions for row in rows)))
    residuals = list(diagnostics.residuals(fitted))
    earlier = {int(x): EarlierFit.unpacked(each[x]) for each in outputs for x in each}
    retrospective = list(diagnostics.retrospective(fitted, earlier, request.retrospective_years))
    skill = list(diagnostics.past_forecasts(rows, earlier, request))
    scores = list(diagnostics.skill_scores(skill))
    answer = [_answer(females, request, is_judged=is_judged), *_doubts(rows, fitted, scores)]
    for row in survey:
        if row.year == year + 1 and (came := row.adult_females_millions) is not None:
            answer.append(
                f"The {row.year} survey then counted {significant(came)}{' million' * is_judged}."
            )
    return AssessmentResult(
        answer=" ".join(answer),
        assumptions=_assumptions(request, rows),
        warnings=[
            *([] if is_judged else [f"{NOT_JUDGED} {_OWN_LOWEST}"]),
            *filled_in,
            *_warnings(request, fitted, residuals, scores),
        ],
        provenance=case.provenance,
        year=year,
        female_exploitation=exploitation,
        interval_level=level,
        mohns_rho=diagnostics.mohns_rho(retrospective),
        forecast=[Females(**females_columns(year + 1, forecast, level))],
        threshold_females_millions=threshold,
        status=females if is_judged else [],
        estimates=[
            _estimate(*pair, request, threshold) for pair in zip(rows, fitted.years, strict=True)
        ],
        parameters=[_parameter(name, each, level) for name, each in fitted.parameters.items()],
        residuals=residuals,
        retrospective=retrospective,
        skill=skill,
        skill_scores=scores,
    )


def _status(
    last: SurveyYear, stock: LogNormal, forecast: LogNormal, request: AssessmentRequest
) -> Iterator[Status]:
    threshold = request.reference_points.threshold_females_millions
    target = request.reference_points.target_females_millions
    if (count := last.adult_females_millions) is not None:
        yield Status(
            quantity="survey count",
            year=last.year,
            adult_females_millions=count,
            low=count,
            high=count,
            probability_below_threshold=float(count < threshold),
            probability_above_target=float(count > target),
        )
    uncertain: list[tuple[Any, int, LogNormal]] = [
        ("estimated stock", last.year, stock),
        ("next survey count", last.year + 1, forecast),
    ]
    for quantity, year, females in uncertain:
        yield Status(
            quantity=quantity,
            **females_columns(year, females, request.interval_level),
            probability_below_threshold=females.probability_below(threshold),
            probability_above_target=1 - females.probability_below(target),
        )


def _estimate(
    row: SurveyYear, fitted: YearFit, request: AssessmentRequest, threshold: float
) -> Estimate:
    points, females = request.reference_points, fitted.adult_females
    low, high = fitted.juveniles.interval(request.interval_level)
    return Estimate(
        **females_columns(row.year, females, request.interval_level),
        probability_below_threshold=females.probability_below(threshold),
        juveniles_millions=fitted.juveniles.median,
        juveniles_low=low,
        juveniles_high=high,
        counted_females_millions=row.adult_females_millions,
        counted_juveniles_millions=row.juveniles_millions,
        female_exploitation=row.female_exploitation,
        exploitation_status=_judge(row.female_exploitation, points),
    )


def _judge(exploitation: float | None, points: ReferencePoints) -> ExploitationStatus | None:
    if exploitation is None:
        return None
    if exploitation > points.threshold_exploitation:
        return "above threshold"
    return "above target" if exploitation > points.target_exploitation else "at or below target"


def _parameter(name: str, posterior: LogNormal, level: float) -> ParameterEstimate:
    low, high = posterior.interval(level)
    return ParameterEstimate(parameter=name, estimate=posterior.median, low=low, high=high)


def _answer(status: list[Status], request: AssessmentRequest, *, is_judged: bool) -> str:
    stock, forecast = status[-2:]
    unit = "million" if is_judged else "in the survey's unit"
    now = estimate(
        stock.adult_females_millions, stock.low, stock.high, unit, request.interval_level
    )
    if status[0].quantity == "survey count":
        now += f", where the survey counted {significant(status[0].adult_females_millions)} {unit}"
    then = estimate(forecast.adult_females_millions, forecast.low, forecast.high, unit)
    threshold = request.reference_points.threshold_females_millions
    is_built_in = threshold == DEFAULT.stock.reference_points.threshold_females_millions
    whose = f"{DEFAULT.stock.name}'s" if is_built_in else "the"
    ending = (
        f", with a chance of {chance(forecast.probability_below_threshold)} of being below "
        f"{whose} threshold of {threshold:g} million."
        if is_judged
        else ". The survey is not on the scale of the reference points, so no status is given."
    )
    return (
        f"Adult females in January {stock.year} are estimated at {now}. If "
        f"{significant(100 * (request.female_exploitation or 0), 2)}% of females are caught, "
        f"the {forecast.year} survey should count {then}{ending}"
    )


def _doubts(rows: list[SurveyYear], fitted: Assessment, scores: list[SkillScore]) -> Iterator[str]:
    """What the record itself says against the forecast."""
    counts = [row.juveniles_millions for row in rows if row.juveniles_millions][-_RECENT_YEARS:]
    share = geometric_mean(counts) / fitted.parameters["median_juvenile_count_millions"].median
    if share < _LEAN:
        yield (
            f"That forecast is probably too hopeful: the last {len(counts)} counts of juveniles "
            f"were about {share:.0%} of the level that this model assumes. Prefer the season's "
            "outlook, which follows their fall."
        )
    if scores and (best := min(scores, key=lambda score: score.log_rmse)).method != "model":
        yield f"Over {best.forecasts} winters the {best.method} was a better forecast."


def _assumptions(request: AssessmentRequest, rows: list[SurveyYear]) -> list[str]:
    settings = request.settings
    origins = {
        series.recent_exploitation(rows): "the mean of the last three known",
        rows[-1].female_exploitation: "as reported",
    }
    origin = origins.get(request.female_exploitation, "as given")
    return [
        NOT_OFFICIAL,
        f"The forecast takes the exploitation of {request.year} to be exactly "
        f"{request.female_exploitation:.1%}, {origin}.",
        f"Natural mortality is {settings.natural_mortality:g} a year, {settings.female_share:.0%} "
        "of juveniles are female, and all of those that survive are adults a year later. The "
        "fitted catchability absorbs any error in these.",
        "The survey counts adult females without bias, and reported exploitation is exact.",
        "Juveniles vary about one median, whatever the spawners or the year before. After a "
        "lasting fall in recruitment, the forecast will run high.",
        request.reference_points.in_words(),
    ]


def _warnings(
    request: AssessmentRequest,
    fitted: Assessment,
    residuals: list[SurveyResidual],
    scores: list[SkillScore],
) -> Iterator[str]:
    if is_published(request.survey):
        yield PUBLISHED_WARNING
    yield from fitted.warnings
    if odd := [f"{each.stage} in {each.year}" for each in residuals if abs(each.standardized) > 3]:
        yield f"Check these counts, which are far from what the model expects: {', '.join(odd)}."
    if scores and (best := min(scores, key=lambda score: score.log_rmse)).method != "model":
        yield f"Over {best.forecasts} winters the {best.method} was a better forecast than ours."
    if request.skill_years and not scores:
        yield "The survey is too short to test the model's forecasts on its past."
