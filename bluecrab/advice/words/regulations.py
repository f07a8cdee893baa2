"""Rules, and changes to them, in the words of a regulation.

These read a stored request, and one that an earlier release stored lacks the later fields.
"""

from collections import Counter
from collections.abc import Iterator

from api_schemas.advice.presets import Preset
from bluecrab.export.charts import Row
from bluecrab.export.figures import as_given, counted, day, joined, percent, width
from bluecrab.stocks.chesapeake.presets import PRESETS


def crabs(sex: str | None, shell: str | None = None) -> str:
    """Such as "hard males", "female peelers" or "all crabs"."""
    if shell == "peeler":
        return f"{sex} peelers" if sex else "peelers"
    if not (sex or shell):
        return "all crabs"
    return f"{shell or ''} {sex or 'crab'}s".strip()


def change_in_words(change: Row) -> str:
    clauses = [*_season(change), *_sizes(change), *_amounts(change)]
    if not clauses and (sanctuary := _sanctuary(change)):
        return sanctuary
    clauses += filter(None, [_sanctuary(change)])
    whose = (
        f"{change.get('fleet') or 'All fleets'}, {crabs(change.get('sex'), change.get('shell'))}"
    )
    return f"{whose}: {'; '.join(clauses) or 'no change'}"


def _season(change: Row) -> Iterator[str]:
    for verb, by_days, directions in (
        ("opens", "delay_opening_days", ("later", "earlier")),
        ("closes", "close_early_days", ("earlier", "later")),
    ):
        if change.get(verb):
            end = "first" if verb == "opens" else "last"
            yield f"the season's {end} day is {day(change[verb])}"
        if days := change.get(by_days):
            yield f"the season {verb} {counted(abs(days), 'day')} {directions[days < 0]}"
    if change.get("closed_from"):
        yield "closed " + _span({"from": change["closed_from"], "to": change["closed_to"]})


def _sizes(change: Row) -> Iterator[str]:
    if (least := change.get("min_width_mm")) is not None:
        yield f"the minimum size is {width(least)}" if least else "there is no minimum size"
    if most := change.get("max_width_mm"):
        yield f"the maximum size is {width(most)}"


def _amounts(change: Row) -> Iterator[str]:
    if (times := change.get("effort_multiplier")) is not None:
        yield f"fishing effort is {_scaled(times)}"
    for limit in change.get("bushel_limits") or []:
        who = f"the licence “{limit['licence']}”" if limit.get("licence") else "every licence"
        yield f"the daily limit for {who} is {counted(limit['bushels'], 'bushel')} {_span(limit)}"
    if (times := change.get("bushel_limit_multiplier")) is not None:
        yield f"daily bushel limits are {_scaled(times)}"
    if (quota := change.get("quota_lb")) is not None:
        yield f"fishing closes for the year once {quota:,.0f} lb have been landed"


def _scaled(times: float) -> str:
    if times == 1:
        return "unchanged"
    return f"cut by {percent(1 - times)}" if times < 1 else f"raised by {percent(times - 1)}"


def _sanctuary(change: Row) -> str:
    if change.get("sanctuary_share") == 0:
        return "Virginia's spawning sanctuary is opened to fishing"
    dates = [
        f"{word} {day(change[name])}"
        for word, name in (("from", "sanctuary_from"), ("through", "sanctuary_to"))
        if change.get(name)
    ]
    parts = [f"is closed {' '.join(dates)}"] if dates else []
    if share := change.get("sanctuary_share"):
        parts.append(f"shelters {percent(share)} of its mature females")
    return f"Virginia's spawning sanctuary {joined(parts)}" if parts else ""


def _span(period: Row) -> str:
    first, last = period.get("from", "01-01"), period.get("to", "12-31")
    if (first, last) == ("01-01", "12-31"):
        return "all year"
    return f"on {day(first)}" if first == last else f"from {day(first)} through {day(last)}"


def _of_widths(limits: Row) -> str:
    ends = (("at least", limits.get("min_width_mm")), ("at most", limits.get("max_width_mm")))
    said = joined(f"{words} {width(mm)}" for words, mm in ends if mm)
    return said and f" of {said}"


def fishery_in_words(fishery: Row) -> str:
    return (
        f"A new fishery, “{fishery['name']}”, takes up to {fishery['quota_lb']:,.0f} lb of "
        f"{crabs(fishery.get('sex'), 'hard')}{_of_widths(fishery)} in {fishery['place']}, from "
        f"{day(fishery['opens'])} through {day(fishery['closes'])}"
    )


def loss_in_words(loss: Row) -> str:
    odds = loss.get("probability", 1)
    return (
        f"{percent(loss['share_killed'])} of {crabs(loss.get('sex'))}{_of_widths(loss)} in "
        f"{loss.get('place') or 'the whole Bay'} die, {_span(loss)}"
        + (f", in {percent(odds)} of years" if odds < 1 else "")
    )


def rule_in_words(rule: Row) -> str:
    maturity = {True: "mature ", False: "immature ", None: ""}[rule.get("mature")]
    taken = f"{maturity}{crabs(rule['sex'], rule['shell'])}{_of_widths(rule)}"
    rates = (("fishing_mortality", "over the season"), ("daily_fishing_mortality", "a day"))
    rate = "".join(
        f", at a fishing mortality of {as_given(rule[name])} {over}"
        for name, over in rates
        if rule.get(name) is not None
    )
    whose = f"{rule['fleet']}: " if rule.get("fleet") else ""
    return f"{whose}{taken}, from {day(rule['opens'])} through {day(rule['closes'])}{rate}"


def step_conditions(step: Row) -> str:
    """When a step of a procedure of triggers sets the season."""

    def condition(test: Row) -> str:
        ends = [
            f"{end} {as_given(test[end])}" for end in ("above", "below") if test[end] is not None
        ]
        running = f" for {test['years']} winters running" if test["years"] > 1 else ""
        return f"{test['count'].replace('_', ' ')} are {joined(ends)} million{running}"

    return f"If {joined(map(condition, step['when']))}" if step["when"] else "Otherwise"


def unedited_preset(calendar: Row) -> Preset | None:
    """The preset whose rules these are, in any order. An edited calendar often keeps its name."""

    def rules(each: list[Row]) -> Counter[frozenset[tuple[str, object]]]:
        return Counter(frozenset(p for p in rule.items() if p[1] is not None) for rule in each)

    given = rules(calendar.get("rules") or [])
    return next((each for each in PRESETS if rules(each.model_dump()["rules"]) == given), None)


def calendar_in_words(calendar: Row | str) -> str:
    """Which rules these are. A preset is named only if none of its rules was edited."""
    if isinstance(calendar, str):
        return f"The preset {calendar}"
    if preset := unedited_preset(calendar):
        return f"The preset {preset.name}, dated {preset.date}"
    # What an edited calendar kept of a preset's own description is no longer true of it.
    is_copy = any(calendar.get("name") == each.name for each in PRESETS)
    own = {
        name: text
        for name in (() if is_copy else ("name", "date", "description", "source"))
        if (text := calendar.get(name)) and all(text != getattr(each, name) for each in PRESETS)
    }
    forms = {
        "name": ", called “{}”",
        "date": ", dated {}",
        "description": ". {}",
        "source": ". Source: {}",
    }
    said = "".join(forms[name].format(text.rstrip(".")) for name, text in own.items())
    return f"Rules entered for this run{said}"
