"""The answer of an outlook, which a board may act on without reading further."""

from collections.abc import Iterator, Sequence
from math import fsum, log

from api_schemas.advice.outlook import Option, OutlookResult
from api_schemas.advice.outlook_tables import OptionOutlook, OptionSummary, Solution
from api_schemas.advice.releases import RECREATIONAL
from bluecrab.advice.fishery.measure_warnings import first_rings
from bluecrab.advice.outlook.explanation import SURPRISING_LANDINGS
from bluecrab.advice.outlook.new_year import cost_next_year_lb
from bluecrab.advice.outlook.option_run import January
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.outlook.record import FEMALES
from bluecrab.advice.words.found_values import WORDS, value_in_words
from bluecrab.advice.words.notes import unfished_places
from bluecrab.advice.words.status import SURPRISED, caveats, status_sentence
from bluecrab.export.figures import chance, counted, day, joined
from bluecrab.sentences import estimate, significant

_MOST_OPTIONS_READ_OUT = 3
_MOST_VALUES_READ_OUT = 4
_WORTH_SAYING = 0.05  # of a probability, or of a rise in one
_RUNS_HIGH = 0.15  # the mean log of the forecasts over the counts
_FEWEST_SCORED = 3
_LEAST_CHANGE = 0.5  # percentage points
_LEAST_SHOWN = 0.05  # percent; less would be read out as 0.0%
_GAINS = {
    "change_percent": "next winter's females",
    "next_year_eggs_change_percent": "next summer's eggs",
}


def answer(
    question: Question, options: Sequence[Option], result: OutlookResult, january: January
) -> str:
    """`options` have their solved values."""
    sentences = [
        *caveats(question.basis),
        status_sentence(question.basis, january.females[:, -1], result.interval_level),
        *_doubts(question, january),
        _season(question, result),
        _next_winter(result),
        *_too_much_fishing(result),
        *_past_forecasts(result),
        *_of_options(question, options, result),
    ]
    return " ".join(sentences).replace("\N{NO-BREAK SPACE}", " ")


def _doubts(question: Question, january: January) -> Iterator[str]:
    """The warnings that could overturn every figure."""
    if january.warnings.size or abs(january.landings_surprise) > SURPRISING_LANDINGS:
        yield SURPRISED
    if places := unfished_places(question.rules):
        yield f"These rules leave {joined(places)} mostly unfished, so the outlook is too hopeful."


def _season(question: Question, result: OutlookResult) -> str:
    catch, outlook = result.catch_by_option[0], result.outlook[0]
    level = result.interval_level if result.survey else None  # else the status has named it
    landed = estimate(catch.catch_lb / 1e6, catch.low / 1e6, catch.high / 1e6, "million lb", level)
    taken, target = outlook.female_exploitation, result.target_exploitation
    share = f" and takes {_share(taken)} of females" if taken else ""
    if not result.survey:
        # No agency reports this share, so it is given only to those who have set a figure for it.
        is_wanted = target or result.threshold_exploitation or question.request.female_exploitation
        share = share if is_wanted else ""
    if share and target is not None and not _is_target_riskier(result):
        share += f" (target {_share(target)})"
    if (asked := result.female_exploitation_asked) and (taken or 0) < 0.99 * asked:
        share += f", since it cannot take the {_share(asked)} that was asked"
    return f"In {result.year} the baseline lands {landed}{share}."


def _too_much_fishing(result: OutlookResult) -> Iterator[str]:
    outlook = result.outlook[0]
    if (overfishing := outlook.probability_overfishing or 0) >= _WORTH_SAYING:
        yield (
            f"The chance of overfishing, above {_share(result.threshold_exploitation)} of females, "
            f"is {chance(overfishing)}."
        )
    if (males := outlook.probability_above_male_trigger or 0) >= 2 * _WORTH_SAYING:
        yield (
            f"The baseline takes {_share(outlook.male_exploitation)} of males, with a chance of "
            f"{chance(males)} of passing their trigger of "
            f"{_share(result.trigger_male_exploitation)}."
        )


def _next_winter(result: OutlookResult) -> str:
    outlook = result.outlook[0]
    what = "count is" if result.survey else "mature females are"
    forecast = estimate(outlook.adult_females_millions, outlook.low, outlook.high, "million")
    sentence = f"Next winter's {what} forecast at {forecast}"
    if (risk := outlook.probability_below_threshold) is not None:
        sentence += f", with a chance of {chance(risk)} of being below the threshold"
    if _is_target_riskier(result):
        at_target = chance(result.probability_below_threshold_at_target or 0)
        target = _share(result.target_exploitation)
        sentence += f", or {at_target} if fishing rose to its target of {target}"
    return f"{sentence}."


def _past_forecasts(result: OutlookResult) -> Iterator[str]:
    counts = [row for row in result.scorecard if row.quantity == FEMALES]
    past = [log(row.forecast / row.observed) for row in counts if not row.is_this_forecast]
    if len(past) >= _FEWEST_SCORED and fsum(past) / len(past) > _RUNS_HIGH:
        yield f"Of the last {len(past)} forecasts, {sum(each > 0 for each in past)} were too high."
    for row in counts:
        if row.is_this_forecast:
            yield f"The {row.year} survey then counted {significant(row.observed)} million."


def _is_target_riskier(result: OutlookResult) -> bool:
    """A share of the females that is under its target would otherwise read as room to fish."""
    now, then = (
        result.outlook[0].probability_below_threshold,
        result.probability_below_threshold_at_target,
    )
    return now is not None and then is not None and then - now >= _WORTH_SAYING


def _of_options(
    question: Question, options: Sequence[Option], result: OutlookResult
) -> Iterator[str]:
    numbers = list(range(1, len(options)))
    if len(numbers) > _MOST_OPTIONS_READ_OUT:  # the user most wants to hear of those solved for
        numbers.sort(key=lambda at: question.options[at].solve is None)
    read = numbers[:_MOST_OPTIONS_READ_OUT]
    if numbers and result.options_start:
        yield f"No option starts before {day(result.options_start)}, after the landed months."
    for at in read:
        solutions = [row for row in result.solutions if row.option == options[at].name]
        cost_lb = cost_next_year_lb(options[at], result, at)
        option = options[at].model_copy(update={"solve": question.options[at].solve})
        yield from _effect(option, result.summary[at], result.outlook[at], solutions, cost_lb)
        for moved in result.if_effort_moves:
            if moved.option == options[at].name:
                yield from _if_effort_moves(result.outlook[at], moved)
    if more := len(numbers) - len(read):
        yield f"The summary has {counted(more, 'more option')}."
    assumed = {row.option for row in result.bushel_limits if row.basis == "assumed"}
    if any(options[at].name in assumed for at in read):
        yield "What a bushel limit does is assumed, for want of trip records."
    if any(first_rings(options[at], question.rules) for at in read):
        yield "Cull rings are judged against pots with none, and do less if pots have them today."


def _effect(
    option: Option,
    summary: OptionSummary,
    outlook: OptionOutlook,
    solutions: Sequence[Solution],
    cost_lb: float,
) -> Iterator[str]:
    if summary.catch_change_percent is None or outlook.change_percent is None:
        return
    changes = [f"the catch by {_percent(summary.catch_change_percent)}"]
    if solutions and summary.female_catch_change_percent:
        changes.append(f"the catch of females by {_percent(summary.female_catch_change_percent)}")
    leisure = outlook.recreational_catch_change_percent
    aim, fleets = option.solve and option.solve.quantity, {each.fleet for each in option.changes}
    if leisure and (aim == "recreational_catch" or RECREATIONAL in fleets):
        changes.append(f"the recreational catch by {_percent(leisure)}")
    # Much of what a ban on sponge crabs does is to the eggs that they carry now.
    is_on_sponges = any(each.sponge_ban_from or each.lift_sponge_ban for each in option.changes)
    if outlook.eggs_change_percent and (aim == "eggs" or is_on_sponges):
        changes.append(f"this summer's eggs by {_percent(outlook.eggs_change_percent)}")
    # Pots that are out for males alone also kill a few of the females that they put back.
    least = _LEAST_SHOWN * all(
        each.sex == "male" or each.fleet == RECREATIONAL for each in option.changes
    )
    gains = {name: x for name in _GAINS if abs(x := getattr(outlook, name) or 0) > least}
    for name, change in gains.items():
        ends = [getattr(outlook, name.replace("percent", end)) for end in ("low", "high")]
        ends = [_percent(x)[:-1] for x in ends if x is not None]
        # One interval is enough to read aloud, and it goes with the greater change.
        is_given = len(set(ends)) > 1 and abs(change) == max(map(abs, gains.values()))
        interval = f" ({' to '.join(ends)})" * is_given
        changes.append(f"{_GAINS[name]} by {_percent(change)}{interval}")
    # A rule on males alone acts on the stock only through their sperm.
    if outlook.sperm_per_female_change_percent and "next_year_eggs_change_percent" not in gains:
        changes.append(f"sperm per female by {_percent(outlook.sperm_per_female_change_percent)}")
    unchanged = ", but not the females or the eggs that they lay" * (not gains)
    later = f", and costs {significant(cost_lb / 1e6, 2)} million lb next year" * bool(cost_lb)
    yield f"“{summary.option}”{_found(solutions)} changes {joined(changes)}{unchanged}{later}."


def _if_effort_moves(still: OptionOutlook, moved: OptionOutlook) -> Iterator[str]:
    """Of a gain that would be halved or reversed, or of no change that would become a loss."""
    undone = []
    for name, what in _GAINS.items():
        now, then = getattr(still, name) or 0, getattr(moved, name) or 0
        if now > -_LEAST_CHANGE and then <= min(now / 2, now - _LEAST_CHANGE):
            undone.append((then, what))
    for then, what in sorted(undone)[:1]:
        yield f"If all its lost effort moves, {what} change by {_percent(then)}."


def _found(solutions: Sequence[Solution]) -> str:
    """What an option was solved to, as it follows the option's name."""
    if not solutions:
        return ""
    values = [
        value_in_words(row.field, row.value, row.day) + f" for {row.fleet}" * (len(solutions) > 1)
        for row in solutions[:_MOST_VALUES_READ_OUT]
    ]
    if more := len(solutions) - len(values):
        values.append(counted(more, "more value"))
    found = f"{WORDS[solutions[0].field][0]} {joined(values)}"
    if all(row.is_reached for row in solutions):
        return f" needs {found}. That"
    return f" cannot meet its aim. The nearest, {found},"


def _share(share: float | None) -> str:
    return f"{significant(100 * (share or 0), 2)}%"


def _percent(change: float) -> str:
    return f"{change:+z.0f}%" if abs(change) >= 9.95 else f"{change:+z.1f}%"
