"""Joins the pieces into the outlook's tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from api_schemas.advice.outlook import Option, OutlookRequest, OutlookResult
from api_schemas.advice.outlook_tables import (
    ModelForecast,
    OptionCatch,
    OptionOutlook,
    OptionSummary,
    SexCatch,
    Solution,
)
from bluecrab.advice.assessment import series
from bluecrab.advice.assessment.fit import fit
from bluecrab.advice.outlook import calendars, explanation, savings, solving
from bluecrab.advice.outlook.catches import Catches
from bluecrab.advice.outlook.option_run import OptionRun
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.words import notes as bay_notes
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.execution.pieces import PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.statistics.draws import LogNormals, change, paired_deviates, spread
from bluecrab.stock.crabs import females_at_risk
from bluecrab.stock.parameters import Errors


def merge(case: Case[OutlookRequest], outputs: PieceOutputs) -> OutlookResult:
    """Compare each option with the baseline draw by draw, which gives each change its interval."""
    question = case.once(Question.of)
    request, basis, draws = question.request, question.basis, range(case.request.replicates)
    runs, start, weeks = _sorted(outputs)
    errors = question.errors.take(np.array(draws) % len(question.errors))
    log_sd = errors.catch_log_sd
    reporting_errors = np.exp(
        log_sd * paired_deviates(case.seed, draws, 1, 1)[:, 0] - log_sd**2 / 2
    )

    tables: dict[str, list[Any]] = defaultdict(list)
    plain_options = []
    for asked, run in zip(question.options, runs, strict=True):
        option = solving.with_values(asked, question.rules, run.solved_values.tolist())
        catches = Catches(question, option, run, runs[0], reporting_errors)
        outlook = _outlook(question, option, run, runs[0], errors, start)
        in_all, by_sex = catches.in_all(), list(catches.by_sex())
        of_option: dict[str, Iterable[Any]] = {
            "summary": [_summary(outlook, in_all, by_sex[FEMALE])],
            "outlook": [outlook],
            "solutions": _solutions(question, asked, run, runs[0]),
            "catch": catches.by_fleet_and_sex(),
            "catch_by_fleet": catches.by_fleet(),
            "catch_by_sex": by_sex,
            "catch_by_option": [in_all],
            "catch_by_shell": catches.by_shell(),
            "catch_by_month": catches.by_month(),
            "bushel_limits": calendars.bushel_limits(question, option),
            "quotas": calendars.quotas(question, option, run),
            "calendar": calendars.spells(question, option),
        }
        for name, rows in of_option.items():
            tables[name].extend(rows)
        plain_options.append(option)
    usual = np.array([runs[0].females, runs[0].eggs, runs[0].next_year_eggs])
    tables["savings"] = list(savings.rows(question, weeks[0], weeks[1], usual)) if weeks else []

    baseline = tables["outlook"][0]
    sets_females = question.landings.is_known[:, FEMALE].any()
    columns: dict[str, Any] = tables
    result = OutlookResult(
        answer="",
        assumptions=[],
        warnings=[],
        provenance=case.provenance,
        interval_level=request.interval_level,
        female_exploitation_asked=None if sets_females else request.female_exploitation,
        female_exploitation_reached=baseline.female_exploitation,
        forecasts=list(_forecasts(question, baseline)),
        survey=bay_notes.survey_counts(basis.survey),
        **columns,
        **bay_notes.common_fields(basis),
    )
    unsolved = ["the baseline"] * (not start["has_converged"]) + [
        f"“{each.name}”"
        for each, run in zip(plain_options, runs, strict=True)
        if not run.has_converged
    ]
    result.answer = explanation.answer(question, result)
    result.assumptions += explanation.assumptions(question, plain_options, result)
    result.warnings += explanation.warnings(
        question, plain_options, result, start["warnings"].tolist(), unsolved
    )
    result.warnings += explanation.landings_warnings(
        question, runs[0].monthly_lb[0, 0], start["landings_surprise"]
    )
    return result


def _sorted(outputs: PieceOutputs) -> tuple[list[OptionRun], dict[str, Floats], list[Floats]]:
    """Each option's run, what is kept of the start, and the savings' closures and effects."""
    parts: dict[str, dict[str, list[Floats]]] = defaultdict(lambda: defaultdict(list))
    for output in outputs:
        for key, array in output.items():
            part, name = key.split("/")
            parts[part][name].append(array)
    start = {name: arrays[0] for name, arrays in parts.pop("start").items()}
    weeks = [np.concatenate(arrays) for _, arrays in sorted(parts.pop("savings", {}).items())]
    runs = [
        OptionRun(**{name: arrays[0] for name, arrays in parts[str(number)].items()})
        for number in range(len(parts))
    ]
    return runs, start, weeks


def _outlook(
    question: Question,
    option: Option,
    run: OptionRun,
    baseline: OptionRun,
    errors: Errors,
    start: dict[str, Floats],
) -> OptionOutlook:
    level, points = question.request.interval_level, question.request.reference_points
    threshold = points.threshold_females_millions
    females = LogNormals.about(run.females, errors.adult_count_log_sd)
    gained, risk = (
        change(run.females, baseline.females, level),
        females.probability_below(threshold),
    )

    def risk_at(percent: float) -> float:
        moved = baseline.females * (1 + percent / 100)
        return LogNormals.about(moved, errors.adult_count_log_sd).probability_below(threshold)

    columns: dict[str, Any] = {}
    males_caught = run.crabs[:, MALE] * (1 + question.basis.constants.recreational_share)
    counted = females_at_risk(start["counts"], question.basis.constants)
    for name, caught, of in (
        ("female", run.crabs[:, FEMALE], counted),
        ("male", males_caught, start["males"]),
    ):
        ends = spread(caught / of, level) if np.all(of > 0) else [None] * 3
        columns |= zip(
            (f"{name}_exploitation{end}" for end in ("", "_low", "_high")), ends, strict=True
        )
    for names, ends in {
        ("adult_females_millions", "low", "high"): females.spread(level),
        ("adult_males_millions", "males_low", "males_high"): LogNormals.about(
            run.males, errors.male_count_log_sd
        ).spread(level),
        ("eggs_trillions", "eggs_low", "eggs_high"): spread(run.eggs / 1e6, level),
    }.items():
        columns |= zip(names, ends, strict=True)
    for name in ("males", "eggs", "next_year_eggs"):
        columns |= savings.as_columns(
            f"{name}_change", change(getattr(run, name), getattr(baseline, name), level)
        )
    later = spread(1e6 * (run.next_year_million_lb - baseline.next_year_million_lb), level)
    columns |= zip(
        (f"next_year_catch_change_{end}" for end in ("lb", "low", "high")), later, strict=True
    )
    is_over = run.crabs[:, FEMALE] > points.threshold_exploitation * counted
    return OptionOutlook(
        option=option.name,
        **savings.as_columns("change", gained),
        change_standard_error=gained.standard_deviation,
        probability_below_threshold=risk,
        probability_low=None if gained.high is None else min(risk_at(gained.high), risk),
        probability_high=None if gained.low is None else max(risk_at(gained.low), risk),
        probability_above_target=1 - females.probability_below(points.target_females_millions),
        probability_overfishing=float(is_over.mean()) if counted > 0 else None,
        **columns,
    )


def _summary(outlook: OptionOutlook, catch: OptionCatch, females: SexCatch) -> OptionSummary:
    return OptionSummary(
        option=outlook.option,
        catch_lb=catch.catch_lb,
        catch_change_percent=catch.change_percent,
        adult_females_millions=outlook.adult_females_millions,
        females_change_percent=outlook.change_percent,
        probability_below_threshold=outlook.probability_below_threshold,
        female_exploitation=outlook.female_exploitation,
        female_catch_change_percent=females.change_percent,
        value_change_dollars=catch.value_change_dollars,
    )


def _solutions(
    question: Question, option: Option, run: OptionRun, baseline: OptionRun
) -> Iterator[Solution]:
    if (aim := option.solve) is None:
        return
    fleets = solving.solved_fleets(option, question.rules)
    for fleet, value, is_reached in zip(fleets, run.solved_values, run.is_reached, strict=True):
        ours, theirs = (each.quantity(aim.quantity, fleet) for each in (run, baseline))
        reached = change(ours, theirs, question.request.interval_level)
        yield Solution(
            option=option.name,
            fleet=option.changes[-1].fleet if fleet is None else question.rules.fleets[fleet],
            field=aim.vary,
            value=value,
            reached_percent=reached.value,
            reached_low=reached.low,
            reached_high=reached.high,
            is_reached=bool(is_reached) and reached.value is not None,
        )


def _forecasts(question: Question, baseline: OptionOutlook) -> Iterator[ModelForecast]:
    """The assessment is told the exploitation that the Bay's baseline reached."""
    request, basis = question.request, question.basis
    yield ModelForecast(
        model="bay",
        adult_females_millions=baseline.adult_females_millions,
        low=baseline.low,
        high=baseline.high,
        probability_below_threshold=baseline.probability_below_threshold,
    )
    taken, rows = (
        min(baseline.female_exploitation or 0, 0.99),
        series.through(basis.survey, basis.year),
    )
    forecast = fit(rows, series.checked_settings(rows, request.assessment, taken)).forecast(taken)
    low, high = forecast.interval(request.interval_level)
    threshold = request.reference_points.threshold_females_millions
    yield ModelForecast(
        model="assessment",
        adult_females_millions=forecast.median,
        low=low,
        high=high,
        probability_below_threshold=forecast.probability_below(threshold),
    )
