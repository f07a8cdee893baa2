"""The assumptions and warnings of an outlook."""

import calendar
from collections.abc import Iterator, Sequence

import numpy as np

from api_schemas.advice.outlook import AIMS_OF_FLEETS, Option, OutlookResult
from api_schemas.advice.releases import RECREATIONAL
from bluecrab.advice.fishery.measure_warnings import measure_warnings
from bluecrab.advice.fit.biology import biology_warnings, held_warning
from bluecrab.advice.fit.observations import CATCHES
from bluecrab.advice.outlook.new_year import across_new_year
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.words import notes as bay_notes
from bluecrab.advice.words.found_values import AIMS, WORDS, value_in_words
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE
from bluecrab.export.figures import day
from bluecrab.sentences import NOT_OFFICIAL, listed, significant

SURPRISING_LANDINGS = 3.0  # standard deviations


def assumptions(
    question: Question, options: Sequence[Option], result: OutlookResult
) -> Iterator[str]:
    request, basis = question.request, question.basis
    yield NOT_OFFICIAL
    yield (
        f"Every interval comes from {min(request.replicates, basis.fit.draws):,} draws of the fit "
        "and of this January's stock, each run under the baseline and under every option. Catches "
        "are means over them. "
    ) + (
        "Next winter's count is of the crabs alive on 1 January, and includes the survey's own "
        "error."
        if basis.survey
        else "No winter survey counts the stock, so its adult females are the model's mature "
        "females of 1 January. Exploitation is the catch of females, as a share of those and of "
        "half the immature crabs that would live to 100 mm."
    )
    yield _effort(question)
    yield from bay_notes.calendar_assumptions(request.baseline, basis.stock)
    if len(options) > 1:
        yield (
            "Each option holds the baseline's effort, so a shorter season means less fishing. It "
            "lasts twelve months from effective_from. The catch is this calendar year's, with that "
            "of any season that runs on past New Year; next year's is given apart. Next summer's "
            "eggs assume juveniles at the current level."
        )
        yield (
            "Eggs are those laid, fertilised or not, so a rule on males shows only in sperm per "
            "female. That comes from the individual engine of Rains (2014)."
        )
    yield from bay_notes.measure_assumptions(request, basis.stock, options)
    yield from bay_notes.trips_notes(request, (row.basis for row in result.bushel_limits))
    if request.losses:
        yield (
            f"The losses are taken as known, come in {basis.year} only, and add to natural "
            "mortality in the baseline and in every option (losses)."
        )
    if request.include_savings and request.replicates > question.savings_draws:
        yield (
            f"Each week of savings is run on the first {question.savings_draws} draws. Its effect "
            "in each other draw is predicted from that draw's stock, and its catch in that week."
        )
    yield from bay_notes.price_assumptions(request, basis)
    yield from bay_notes.unreplaced(
        request, {("bushel_lb",): "A bushel is assumed to weigh {:g} lb"}
    )
    yield from bay_notes.assumptions(request, basis)


def _effort(question: Question) -> str:
    request, is_known = question.request, question.landings.is_known
    if not (question.rules.open_months(question.basis.year) & ~is_known).any():
        return "The landings set every fleet's effort, and also correct the estimate of January."
    caught = [row.year for row in question.basis.rows if row.series.measure in CATCHES]
    record = f", whose last catch is of {caught[-1]}" if caught else ", which has no catches"
    if request.female_exploitation is None:
        usual = (
            f"the fleets fish at the effort that the fit finds in the record{record} "
            "(female_exploitation)."
        )
    else:
        usual = (
            "effort on both sexes is scaled to the female_exploitation that was given, which says "
            "nothing about the stock."
        )
    if not is_known.any():
        return f"Under the baseline, {usual}"
    return (
        "The landings set the effort of their fleets and months, and also correct the "
        "estimate of January and of effort: a draw that could not give them is replaced. In other "
        f"months, {usual}"
    )


def warnings(
    question: Question,
    options: Sequence[Option],
    result: OutlookResult,
    of_the_start: Sequence[str],
    unsolved: Sequence[str],
) -> Iterator[str]:
    request, basis = question.request, question.basis
    baseline, *others = result.summary
    yield from basis.warnings
    yield from of_the_start
    yield from question.temperature_warnings
    yield from biology_warnings(request, basis.stock)
    if request.catch_log_sd is not None:
        yield held_warning(["catch_log_sd"])
    if unsolved:
        yield (
            "A search for the effort that takes a catch or meets a quota did not converge, for "
            f"{listed(unsolved)}. Compare the catch tables with what was asked before relying on "
            "them."
        )
    asked, reached = result.female_exploitation_asked, result.female_exploitation_reached or 0
    if asked is not None and reached < 0.99 * asked:
        yield (
            f"The stock cannot give a female exploitation of {asked:.1%} under these rules. The "
            f"rate reached is {reached:.1%}, and every figure is for that rate."
        )
    yield from _unmet_shares(question, result)
    yield from bay_notes.calendar_warnings(question.planners[0])
    yield from bay_notes.added_days_warning(
        question.planners[0], {each.name: each for each in options}
    )
    for option in options:
        trips = question.planners[0].bushel_limits.trips
        yield from measure_warnings(option.name, option, question.rules, trips)
    yield from _after_landings(question)
    yield from across_new_year(question, options, result)
    yield from _unmet_aims(question, result)
    yield from _unmet_quotas(result)
    if baseline.females_change_percent is None:
        yield "No female survives the baseline, so changes in females are undefined."
    if not baseline.catch_lb:
        yield "The baseline lands nothing, so changes in catch are undefined."
    elif same := [
        f"“{r.option}”" for r in others if r.catch_change_percent == r.females_change_percent == 0
    ]:
        yield f"These options land exactly what the baseline does this season: {listed(same)}."
    yield from bay_notes.few_draws_warning(min(request.replicates, basis.fit.draws))


def _after_landings(question: Question) -> Iterator[str]:
    asked = question.request.options
    if start := question.options_start:
        late = [f"“{each.name}”" for each in asked if each.effective_from < start]
        names = "every option" if len(late) == len(asked) > 1 else listed(late)
        yield (
            f"The landings run through {calendar.month_name[question.landings.last_month]}, and no "
            f"rule can change a catch that has been landed. So these start on {day(start)}, which "
            f"is later than their effective_from: {names}."
        )
    elif asked and question.is_over:
        yield (
            "The landings reach the season's last month, so the options show what would have "
            "happened had they held from their effective_from. For rules that can still be made, "
            "start from next year's January."
        )


def _unmet_shares(question: Question, result: OutlookResult) -> Iterator[str]:
    rules = question.rules
    if rules.catch_shares is None or question.landings.is_known[:, FEMALE].any():
        return
    caught = np.zeros(len(rules.fleets))
    for row in result.catch_by_shell:
        if (row.option, row.sex) == (result.summary[0].option, "female"):
            caught[rules.fleets.index(row.fleet)] += row.catch_millions
    missed = [
        f"{name} {share / caught.sum():.0%}, not {wanted:.0%}"
        for name, share, wanted in zip(rules.fleets, caught, rules.catch_shares, strict=True)
        if caught.any() and abs(share / caught.sum() - wanted) > 0.01
    ]
    if missed:
        yield (
            "The fleets cannot take the shares of the females that were given: "
            f"{listed(missed, '; ')}."
        )


def _unmet_aims(question: Question, result: OutlookResult) -> Iterator[str]:
    aims = {option.name: option.solve for option in question.options if option.solve}
    for row in result.solutions:
        if not row.is_reached:
            aim = aims[row.option]
            whose = f" for {row.fleet}" if aim.each_fleet else ""
            instead = "Try another measure, a change to more fleets, or a smaller aim."
            if row.fleet == RECREATIONAL and aim.quantity in AIMS_OF_FLEETS:
                instead = "That aim is for the commercial catch: try recreational_catch."
            if not row.reached_percent:
                most = f"{WORDS[row.field][1].capitalize()} does not move it at all"
            else:
                most = (
                    f"The nearest that {WORDS[row.field][1]} can come is "
                    f"{row.reached_percent:+.1f}%, with {WORDS[row.field][0]} "
                    f"{value_in_words(row.field, row.value, row.day)}"
                )
            yield (
                f"“{row.option}” cannot reach its aim of {aim.change_percent:+g}% in "
                f"{AIMS[aim.quantity]}{whose}. {most}, and the tables are for that value. "
                f"{instead}"
            )


def _unmet_quotas(result: OutlookResult) -> Iterator[str]:
    for row in result.quotas:
        whose = f"the quota of {row.quota_lb:,.0f} lb" + (f" for {row.fleet}" if row.fleet else "")
        if row.catch_lb < 0.99 * row.quota_lb:
            yield (
                f"In “{row.option}”, {whose} is not reached in {1 - row.probability_reached:.0%} "
                f"of the draws. On average {row.catch_lb:,.0f} lb are landed."
            )
        elif row.catch_lb > 1.01 * row.quota_lb + 1:
            yield (
                f"In “{row.option}”, {whose} is passed before effective_from, so "
                f"{row.catch_lb:,.0f} lb are landed."
            )


def landings_warnings(
    question: Question, monthly_million_lb: Floats, surprise: Floats
) -> Iterator[str]:
    """`monthly_million_lb` is the baseline's, as [fleet, sex, month]."""
    landings, pounds = question.landings, monthly_million_lb * 1e6
    yield from landings.warnings
    if not landings.rows:
        return
    if abs(surprise) > SURPRISING_LANDINGS:
        yield (
            f"The landings are far {'above' if surprise > 0 else 'below'} what the record led the "
            "model to expect. Check their unit, and that they are the whole catch of their fleets "
            "and months."
        )
    if blanks := np.count_nonzero(
        question.rules.open_months(question.basis.year) & ~landings.is_known
    ):
        yield (
            f"Landings are not known for {blanks} open months of a fleet and sex. Those are "
            f"fished at the usual effort, and land "
            f"{significant(pounds[~landings.is_known].sum(), 2)} lb. Give 0 for none."
        )
    missed = []
    for row, cells in zip(landings.rows, landings.cells, strict=True):
        landed, asked = pounds[cells].sum(), row.catch_lb or 0
        if abs(landed - asked) > 0.02 * asked:
            when = f" in {calendar.month_name[row.month]}" if row.month else ""
            missed.append(
                f"{row.fleet}'s {row.sex or 'crab'}s{when}, {landed:,.0f} lb of {asked:,.0f}"
            )
    if missed:
        yield f"The stock cannot give these landings. It reached: {listed(missed, '; ')}."
