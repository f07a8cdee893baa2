"""Each procedure's chance of rebuilding the stock, its cost, and how a search for it went."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from api_schemas.advice.management import ManagementResult
from api_schemas.advice.tuning import Rebuild, Rebuilding, RebuildingPlan, RebuildingYear, Verdict
from bluecrab.advice.management import preparation
from bluecrab.advice.management.history import COLUMNS, by_draw
from bluecrab.advice.management.operating_model import Study
from bluecrab.advice.management.sizing import YEARS_BEYOND
from bluecrab.advice.management.standings import day_found, found_in_words
from bluecrab.advice.management.tuning import Search
from bluecrab.advice.words.long_runs import females_in_words
from bluecrab.arrays import Floats
from bluecrab.export.figures import chance, percent
from bluecrab.sentences import significant
from bluecrab.statistics.draws import percent_change
from bluecrab.statistics.estimates import defined
from bluecrab.statistics.replicates import Mean

_MOST_NAMED = 4
_FEMALES, _POUNDS, _DOLLARS = map(
    COLUMNS.index, ("adult_females_millions", "catch_million_lb", "value_million_dollars")
)


def add_rows(
    result: ManagementResult,
    study: Study,
    names: dict[str, Any],
    aim: Rebuild,
    histories: Floats,
    todays: Floats,
) -> None:
    """For one procedure under one operating model. `todays` are the histories of today's rules."""
    assert aim.adult_females_millions
    first, turn = study.basis.year, aim.by_year - study.basis.year
    ours, theirs = (aim.is_met_by(x[:, :, _FEMALES]) for x in (histories, todays))
    chances = [Mean.of_shares(by_draw(each, len(study.start.life))) for each in ours.T * 1.0]
    result.rebuilding_by_year += [
        RebuildingYear(**names, year=year, probability_rebuilt=x.value or 0, low=x.low, high=x.high)
        for year, x in enumerate(chances, first)
    ]
    pounds, usual = histories[:, :turn, _POUNDS], todays[:, :turn, _POUNDS]
    result.rebuilding.append(
        Rebuilding(
            **names,
            by_year=aim.by_year,
            adult_females_millions=aim.adult_females_millions,
            probability_wanted=aim.probability,
            probability_rebuilt=ours[:, turn].mean(),
            standard_error=chances[turn].standard_error,
            low=chances[turn].low,
            high=chances[turn].high,
            probability_under_todays_rules=theirs[:, turn].mean(),
            catch_million_lb=pounds.mean(),
            catch_change_percent=percent_change(pounds, usual),
            first_catch_change_percent=percent_change(pounds[:, 0], usual[:, 0]),
            value_change_million_dollars=defined((histories - todays)[:, :turn, _DOLLARS].mean()),
        )
    )


def plan_of(study: Study, search: Search, aim: Rebuild, unfished: Floats) -> RebuildingPlan:
    """`unfished` has the females with no fishing, by operating model, replicate and January."""
    is_mildest = search.best == max(search.tried, key=search.merit)
    verdict: Verdict = "met_by_mildest" if is_mildest else "met"
    verdict, at_best, earliest = verdict if search.is_met else "beyond_limits", None, None
    if not search.can_rebuild:
        turn = aim.by_year - study.basis.year
        chances = aim.is_met_by(unfished).mean(axis=1).min(axis=0)
        is_met = chances[: turn + YEARS_BEYOND + 1] >= aim.probability - 1e-9
        verdict, at_best = "beyond_range" if is_met[turn] else "beyond_no_fishing", chances[turn]
        earliest = next(iter(study.basis.year + 1 + np.flatnonzero(is_met[1:])), None)
    return RebuildingPlan(
        procedure=search.procedure.name,
        field=search.tune.vary,
        value=search.best.value,
        day=day_found(study, search.procedure, search.best.value),
        verdict=verdict,
        probability_unfished=at_best,
        earliest_year=None if earliest is None else int(earliest),
    )


def sentences(study: Study, result: ManagementResult) -> Iterator[str]:
    """For the answer: the aim, how today's rules do, and then the procedures, tuned ones first."""
    plans = {each.procedure: each for each in result.rebuilding_plans}
    changed = [x for x in study.request.procedures if not preparation.is_todays_rules(x)]
    named = sorted(changed or study.request.procedures, key=lambda each: not each.tune)
    said = set[object]()
    for procedure in named[:_MOST_NAMED]:
        rows = [row for row in result.rebuilding if row.procedure == procedure.name]
        if (aim := _aim(study, rows, result.rebuilding_by_year)) not in said:
            said.add(aim)
            yield aim
        subject = f"“{procedure.name}”"
        if plan := plans.get(procedure.name):
            found = found_in_words(procedure, plan.value, plan.day)
            why = plan.verdict, aim
            shortfall = _shortfall(plan, rows[0]) * (why not in said)
            said.add(why)
            if plan.verdict == "met":
                yield f"{subject} meets the aim with {found}."
            elif plan.verdict == "met_by_mildest":
                yield f"{subject} meets the aim even with the mildest value tried: {found}."
            else:
                yield f"{shortfall} {subject} falls short, and comes nearest with {found}.".lstrip()
            subject = "On new replicates, that"
        if changed:
            yield f"{subject} {_chance_and_cost(rows)}."


def warnings(result: ManagementResult) -> Iterator[str]:
    for plan in result.rebuilding_plans:
        tried = {x.probability_rebuilt for x in result.tuning if x.procedure == plan.procedure}
        if plan.verdict == "beyond_range" and len(tried) == 1 and any(tried):
            yield (
                f"Every value that was tried gives “{plan.procedure}” the same chance of "
                "rebuilding, so a wider range may not help. Check that what is tuned spares "
                "females: a rule on males does not, nor does a change under a set rate."
            )
        row = _worst([each for each in result.rebuilding if each.procedure == plan.procedure])
        if shortfall := _shortfall(plan, row):
            yield f"{shortfall} The tables of “{plan.procedure}” are for its nearest value."
        elif (row.high or 1) < row.probability_wanted:
            yield (
                f"On replicates that the search did not see, the chance that “{plan.procedure}” "
                f"rebuilds the stock is {chance(row.probability_rebuilt)}, which is clearly short "
                "of its aim. Tune with more replicates."
            )


def _worst(rows: list[Rebuilding]) -> Rebuilding:
    return min(rows, key=lambda row: row.probability_rebuilt)


def _aim(study: Study, rows: list[Rebuilding], by_year: list[RebuildingYear]) -> str:
    row, todays = rows[0], min(each.probability_under_todays_rules for each in rows)
    now = significant(np.median(study.past_females[:, -1]), 2)
    already = next(x.probability_rebuilt for x in by_year if x.procedure == row.procedure)
    doubt = f", with a chance of {chance(already)} of that many already" * (0.1 < already < 0.9)
    needed = ", so no change is needed" * (todays >= row.probability_wanted)
    return (
        f"The aim is a chance of {percent(row.probability_wanted)} of at least "
        f"{row.adult_females_millions:g} million {females_in_words(study.basis)} in January "
        f"{row.by_year}, from about {now} million today{doubt}. "
        "Under today's rules the chance is"
        f"{', at worst,' * (len(rows) > 1)} {chance(todays)}{needed}."
    )


def _shortfall(plan: RebuildingPlan, row: Rebuilding) -> str:
    """Why a search did not meet its aim; empty if it did."""
    unfished, earliest = chance(plan.probability_unfished or 0), plan.earliest_year
    if plan.verdict == "beyond_limits":
        return f"Every value of “{plan.procedure}” that rebuilds the stock breaks a limit on risk."
    if plan.verdict == "beyond_range":
        return (
            f"No value in the range of “{plan.procedure}” meets the aim. With no fishing the "
            f"chance would be {unfished}, so widen the range or add another measure."
        )
    if plan.verdict != "beyond_no_fishing":
        return ""
    when = f"Nor could it be met in any year up to {row.by_year + YEARS_BEYOND}"
    if earliest:
        lapses = ", but it would not stay so" * (earliest < row.by_year)
        when = f"The earliest year in which it could be met is {earliest}{lapses}"
    return (
        f"Even with no fishing, the chance of {row.adult_females_millions:g} million in "
        f"{row.by_year} is {unfished}, so no rule can meet the aim. {when}."
    )


def _chance_and_cost(rows: list[Rebuilding]) -> str:
    row = _worst(rows)
    said = f"has a chance of {chance(row.probability_rebuilt)}"
    if row.low is not None and row.high is not None:
        said += f" (95% interval {row.low:.0%} to {row.high:.0%})"
        said += ", which is short of the aim" * (row.high < row.probability_wanted)
    said += f" under its worst operating model, “{row.operating_model}”" * (len(rows) > 1)
    if not row.catch_million_lb:
        return f"{said}, and lands nothing"
    said += f", and {'there ' * (len(rows) > 1)}lands {significant(row.catch_million_lb, 2)} "
    said += "million lb a year until then"
    if row.catch_change_percent is not None and row.first_catch_change_percent is not None:
        said += (
            f", which is {_against(row.catch_change_percent)} than under today's rules "
            f"({_against(row.first_catch_change_percent)} in the first season)"
        )
    return said


def _against(change_percent: float) -> str:
    size = f"{abs(change_percent):.0f}%"
    return "no less" if size == "0%" else f"{size} {'more' if change_percent > 0 else 'less'}"
