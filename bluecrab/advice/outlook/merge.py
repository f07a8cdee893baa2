"""Joins the pieces into the outlook's tables."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from api_schemas.advice.outlook import Option, OutlookRequest, OutlookResult
from api_schemas.advice.outlook_tables import (
    OpenSpell,
    OptionCatch,
    OptionOutlook,
    OptionSummary,
    SeasonLanding,
    SexCatch,
    Solution,
)
from api_schemas.advice.varying import OTHER_END, day_number, day_of
from bluecrab.advice.fishery.found_days import found_day
from bluecrab.advice.outlook import calendars, explanation, record, savings, solving
from bluecrab.advice.outlook.answer import answer
from bluecrab.advice.outlook.catches import Catches
from bluecrab.advice.outlook.option_run import January, OptionRun
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.outlook.stock_ahead import StockAhead
from bluecrab.advice.words import notes as bay_notes
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE
from bluecrab.execution.pieces import PieceOutputs, unpacked_rows
from bluecrab.inputs.case import Case
from bluecrab.statistics.draws import change, paired_deviates


def merge(case: Case[OutlookRequest], outputs: PieceOutputs) -> OutlookResult:
    """Compare each option with the baseline draw by draw, which gives each change its interval."""
    question = case.once(Question.of)
    request, basis, draws = question.request, question.basis, range(case.request.replicates)
    named, january, weeks, calendar = _sorted(outputs, request.interval_level)
    runs = [named[str(number)] for number in range(len(question.options))]
    ahead, log_sd = (
        StockAhead(question, january, runs[0]),
        question.errors.catch_log_sd[january.draws],
    )
    reporting_errors = np.exp(
        log_sd * paired_deviates(case.seed, draws, 1, 1)[:, 0] - log_sd**2 / 2
    )

    tables: dict[str, list[Any]] = defaultdict(list, calendar=calendar)
    plain_options = []
    for number, (asked, run) in enumerate(zip(question.options, runs, strict=True)):
        option = solving.with_values(asked, question.rules, run.solved_values.tolist())
        catches = Catches(question, option, run, runs[0], reporting_errors)
        outlook = ahead.under(option, run)
        moved = named.get(f"moved {number}")
        in_all, by_sex = catches.in_all(), list(catches.by_sex())
        of_option: dict[str, Iterable[Any]] = {
            "summary": [_summary(outlook, in_all, by_sex[FEMALE])],
            "outlook": [outlook],
            "if_effort_moves": [ahead.under(option, moved)] if moved else [],
            "solutions": _solutions(question, asked, option, run, runs[0]),
            "catch": catches.by_fleet_and_sex(),
            "catch_by_fleet": catches.by_fleet(),
            "catch_by_sex": by_sex,
            "catch_by_option": [in_all],
            "catch_by_shell": catches.by_shell(),
            "catch_by_month": catches.by_month(),
            "bushel_limits": calendars.bushel_limits(question, option),
            "quotas": calendars.quotas(question, option, run),
        }
        for name, rows in of_option.items():
            tables[name].extend(rows)
        plain_options.append(option)
    usual = np.array([runs[0].females, runs[0].eggs, runs[0].next_year_eggs])
    tables["savings"] = list(savings.rows(question, weeks[0], weeks[1], usual)) if weeks else []

    baseline = tables["outlook"][0]
    sets_females = question.landings.is_known[:, FEMALE].any()
    columns: dict[str, Any] = tables
    threshold = basis.points.threshold_females_millions if january.females_at_target.size else None
    result = OutlookResult(
        answer="",
        assumptions=[],
        warnings=[],
        provenance=case.provenance,
        stock_name=basis.stock.name,
        interval_level=request.interval_level,
        female_exploitation_asked=None if sets_females else request.female_exploitation,
        female_exploitation_reached=baseline.female_exploitation,
        trigger_male_exploitation=basis.points.trigger_male_exploitation,
        probability_below_threshold_at_target=ahead.chance_below(
            january.females_at_target, threshold
        )[0],
        options_start=question.options_start,
        forecasts=list(record.forecasts(question, baseline)),
        estimates=list(record.past_females(question, january.females)),
        scorecard=list(record.scorecard(question, baseline)),
        landings=[SeasonLanding(**dict(row)) for row in question.landings.rows],
        survey=bay_notes.survey_counts(basis.survey),
        **columns,
        **bay_notes.common_fields(basis),
    )
    unsolved = ["the baseline"] * (not january.has_converged) + [
        f"“{each.name}”"
        for each, run in zip(plain_options, runs, strict=True)
        if not run.has_converged
    ]
    result.answer = answer(question, plain_options, result, january)
    result.assumptions += dict.fromkeys(explanation.assumptions(question, plain_options, result))
    result.warnings += explanation.warnings(
        question, plain_options, result, january.warnings.tolist(), unsolved
    )
    result.warnings += explanation.landings_warnings(
        question, runs[0].monthly_lb[0, 0], january.landings_surprise
    )
    return result


def _sorted(
    outputs: PieceOutputs, level: float
) -> tuple[dict[str, OptionRun], January, list[Floats], list[OpenSpell]]:
    """Each option's run, the start, the savings' closures and effects, and the calendars."""
    parts: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    runs = {}
    for output in itertools.chain(outputs, [{}]):
        for key, array in output.items():
            part, name = key.split("/")
            parts[part][name].append(array)
        # An option's pieces come together, and its draws are let go once they have all come.
        others = {
            "start",
            "savings",
            "solve",
            "found",
            "calendar",
            *(key.split("/")[0] for key in output),
        }
        for part in parts.keys() - others:
            runs[part] = OptionRun.joined(parts.pop(part), level)
    january = January(**{name: arrays[0] for name, arrays in parts["start"].items()})
    weeks = [np.concatenate(arrays) for _, arrays in sorted(parts["savings"].items())]
    spells = unpacked_rows(OpenSpell, (each for [each] in parts["calendar"].values()))
    return runs, january, weeks, spells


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
        next_year_eggs_change_percent=outlook.next_year_eggs_change_percent,
        sperm_per_female_change_percent=outlook.sperm_per_female_change_percent,
    )


def _solutions(
    question: Question, option: Option, solved: Option, run: OptionRun, baseline: OptionRun
) -> Iterator[Solution]:
    if (aim := option.solve) is None:
        return
    fleets = solving.solved_fleets(option, question.rules)
    found = zip(
        fleets, solved.changes[-len(fleets) :], run.solved_values, run.is_reached, strict=True
    )
    for fleet, last, value, is_reached in found:
        ours, theirs = (each.quantity(aim.quantity, fleet) for each in (run, baseline))
        reached = change(ours, theirs, question.request.interval_level)
        yield Solution(
            option=option.name,
            fleet=last.fleet,
            field=aim.vary,
            value=day_number(day_of(value)) if aim.vary in OTHER_END else value,
            reached_percent=reached.value,
            reached_low=reached.low,
            reached_high=reached.high,
            is_reached=bool(is_reached) and reached.value is not None,
            day=found_day(question.planners[0], solved.changes, last, aim.vary),
        )
