"""Joins the replicates, and scales the assessment's forecast by each option's ratio."""

import math
from collections.abc import Iterator
from statistics import NormalDist
from typing import Any

import numpy as np

from api_schemas.outlook import (
    FleetCatch,
    FleetSexCatch,
    OptionCatch,
    OptionOutlook,
    OptionSummary,
    OutlookRequest,
    OutlookResult,
)
from bluecrab.common.arrays import Floats
from bluecrab.engine.season import FEMALE, MALE, SEXES
from bluecrab.execution.pieces import PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.models.assessment import series
from bluecrab.models.assessment.fit import LogNormal, fit
from bluecrab.models.bay import setting
from bluecrab.models.bay.setting import Rules
from bluecrab.models.bay.words import common_fields
from bluecrab.models.outlook import calendars, plan, words
from bluecrab.statistics.replicates import Mean


def merge(case: Case[OutlookRequest], pieces: PieceOutputs) -> OutlookResult:
    request, survey, runs = case.request, setting.survey_so_far(case), _joined(pieces)
    rules, year = Rules.of(request.baseline), survey[-1].year
    monthly_lb = runs["sum_of_pounds"] / request.replicates
    rates = runs["sum_of_rates"] / request.replicates
    is_known = np.zeros_like(rates, dtype=bool)
    for each in plan.known_landings(request):
        is_known |= rules.cells(each)

    by_landings = is_known[:, FEMALE].any()
    asked = None if by_landings else request.female_exploitation
    reached = Mean.of(runs["exploitation"][:, 0, FEMALE]).value
    is_short = asked is not None and (reached or 0) < 0.98 * asked - 0.001
    taken = asked if asked is not None and not is_short else reached or 0.0
    fitted = fit(series.through(survey, year), request.assessment)

    outlook = list(_outlook(request, runs, fitted.forecast(taken)))
    guessed_lb = (monthly_lb[0] * ~is_known).sum(axis=-1)
    catch = _catch_tables(request, rules, runs["pounds"], guessed_lb)
    summary = list(map(_summary, outlook, catch["catch_by_option"]))
    return OutlookResult(
        answer=words.answer(request, summary, outlook[0]),
        assumptions=list(words.assumptions(request, survey, is_known)),
        warnings=[
            *words.warnings(request, survey[-1], summary, is_short),
            *words.landings_warnings(request, rules, year, is_known, monthly_lb[0]),
            *setting.temperatures(case, year, 1).warnings,
            *fitted.warnings,
        ],
        provenance=case.provenance,
        interval_level=request.interval_level,
        female_exploitation_asked=asked,
        female_exploitation_reached=reached,
        summary=summary,
        outlook=outlook,
        catch_by_month=list(calendars.months(request, rules, year, rates, monthly_lb)),
        calendar=list(calendars.spells(request, rules, year)),
        **catch,
        **common_fields(request, survey),
    )


def _joined(pieces: PieceOutputs) -> dict[str, Floats]:
    joined: dict[str, Floats] = {}
    for piece in pieces:
        for name, array in piece.items():
            if name not in joined:
                joined[name] = array
            elif name.startswith("sum_"):
                joined[name] = joined[name] + array
            else:
                joined[name] = np.concatenate((joined[name], array))
    return joined


def _change(values: Floats, baseline: Floats, level: float) -> Mean:
    """The ratio of the means, as a change in percent. Its error is by the delta method."""
    if not baseline.any():
        return Mean()
    ratio = values.mean() / baseline.mean()
    return Mean.of(100 * (ratio - 1 + (values - ratio * baseline) / baseline.mean()), level)


def _outlook(
    request: OutlookRequest, runs: dict[str, Floats], forecast: LogNormal
) -> Iterator[OptionOutlook]:
    level, points = request.interval_level, request.reference_points

    def changed(percent: float | None) -> LogNormal:
        ratio = max(1 + (percent or 0) / 100, 1e-12)
        return LogNormal(forecast.log_mean + math.log(ratio), forecast.log_sd)

    def risk(percent: float | None) -> float:
        return changed(percent).probability_below(points.threshold_females_millions)

    for index, option in enumerate(plan.options(request)):
        change = _change(runs["females"][:, index], runs["females"][:, 0], level)
        females = changed(change.value)
        low, high = females.interval(level)
        exploitation = {}
        for sex in (MALE, FEMALE):
            mean = Mean.of(runs["exploitation"][:, index, sex], level)
            for end, value in (("", mean.value), ("_low", mean.low), ("_high", mean.high)):
                exploitation[f"{SEXES[sex]}_exploitation{end}"] = value and min(max(value, 0), 1)
        yield OptionOutlook(
            option=option.name,
            adult_females_millions=females.median,
            low=low,
            high=high,
            change_percent=change.value,
            change_low=change.low,
            change_high=change.high,
            change_standard_error=change.standard_error,
            probability_below_threshold=risk(change.value),
            probability_low=None if change.high is None else risk(change.high),
            probability_high=None if change.low is None else risk(change.low),
            probability_above_target=1 - females.probability_below(points.target_females_millions),
            **exploitation,
        )


def _catch_tables(
    request: OutlookRequest, rules: Rules, pounds: Floats, guessed_lb: Floats
) -> dict[str, Any]:
    """`guessed_lb`, [fleet, sex], is the part of the baseline's catch that no landings fix."""
    level = request.interval_level
    reach = NormalDist().inv_cdf((1 + level) / 2)
    by_option = np.moveaxis(pounds, 0, -1)  # [option, fleet, sex, replicate]

    def figures(option: int, *where: int) -> dict[str, Any]:
        values, baseline = (
            by_option[each][where].reshape(-1, len(pounds)).sum(axis=0) for each in (option, 0)
        )
        mean, change = Mean.of(values), _change(values, baseline, level)
        catch_lb = mean.value or 0.0
        guessed = guessed_lb[where].sum() / baseline.mean() if baseline.any() else 1
        noise = (mean.standard_error or 0) / (catch_lb or 1)
        factor = math.exp(reach * math.hypot(request.catch_log_sd * guessed, noise))
        in_lb = catch_lb, catch_lb / factor, catch_lb * factor
        names = "catch_lb", "low", "high", "catch_bushels", "bushels_low", "bushels_high"
        return {
            **dict(zip(names, [*in_lb, *np.divide(in_lb, request.bushel_lb)], strict=True)),
            "change_percent": change.value,
            "change_low": change.low,
            "change_high": change.high,
        }

    tables: dict[str, list[Any]] = {"catch": [], "catch_by_fleet": [], "catch_by_option": []}
    for index, option in enumerate(each.name for each in plan.options(request)):
        tables["catch_by_option"].append(OptionCatch(option=option, **figures(index)))
        for number, fleet in enumerate(rules.fleets):
            names: dict[str, Any] = {"option": option, "fleet": fleet}
            tables["catch_by_fleet"].append(FleetCatch(**names, **figures(index, number)))
            tables["catch"] += [
                FleetSexCatch(**names, sex=SEXES[sex], **figures(index, number, sex))
                for sex in (MALE, FEMALE)
            ]
    return tables


def _summary(outlook: OptionOutlook, catch: OptionCatch) -> OptionSummary:
    return OptionSummary(
        option=outlook.option,
        catch_lb=catch.catch_lb,
        catch_change_percent=catch.change_percent,
        adult_females_millions=outlook.adult_females_millions,
        females_change_percent=outlook.change_percent,
        probability_below_threshold=outlook.probability_below_threshold,
        female_exploitation=outlook.female_exploitation,
    )
