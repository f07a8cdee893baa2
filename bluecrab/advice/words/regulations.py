"""Measures, calendars and losses, in the words of a regulation."""

from collections import Counter
from collections.abc import Iterator

from api_schemas.advice.presets import Preset
from bluecrab.execution.model import Said, Wording
from bluecrab.export.charts import Row
from bluecrab.export.figures import as_given, counted, day, joined, percent, setting, width
from bluecrab.export.harvest_words import (
    HARVEST_WORDING,
    as_sentence,
    change_clauses,
    change_sentence,
    crabs,
    of_widths,
    scaled,
    span,
    sponge_ban,
)
from bluecrab.export.plain_names import name_and_unit
from bluecrab.stocks import BUILT_IN

_PRESETS = [preset for each in BUILT_IN.values() for preset in each.presets]


def change_in_words(change: Row) -> str:
    clauses, sanctuary = [*change_clauses(change), *_limits(change)], _sanctuary(change)
    if sanctuary and not clauses:
        return sanctuary
    return change_sentence(
        change, [*clauses, sanctuary[0].lower() + sanctuary[1:]] if sanctuary else clauses
    )


def _limits(change: Row) -> Iterator[str]:
    for limit in change["bushel_limits"] or []:
        who = f"the licence “{limit['licence']}”" if limit["licence"] else "every licence"
        yield f"the daily limit for {who} is {counted(limit['bushels'], 'bushel')} {span(limit)}"
    if (times := change["bushel_limit_multiplier"]) is not None:
        yield f"daily bushel limits are {scaled(times)}"
    if (quota := change["quota_lb"]) is not None:
        yield f"fishing closes for the year once {quota:,.0f} lb have been landed"
    if change["lift_sponge_ban"] and not change["sponge_ban_from"]:
        yield "sponge crabs may be kept"
    yield from sponge_ban(change)
    if (ring := change["cull_ring_mm"]) is not None:
        yield f"pots have cull rings of {width(ring)}" if ring else "pots have no cull rings"


def _sanctuary(change: Row) -> str:
    if change["sanctuary_share"] == 0:
        return "The spawning sanctuary is opened to fishing"
    dates = [
        f"{word} {day(change[name])}"
        for word, name in (("from", "sanctuary_from"), ("through", "sanctuary_to"))
        if change[name]
    ]
    parts = [f"is closed {' '.join(dates)}"] if dates else []
    if share := change["sanctuary_share"]:
        parts.append(f"shelters {percent(share)} of its mature females")
    return f"The spawning sanctuary {joined(parts)}" if parts else ""


def _where(row: Row) -> str:
    return f" in {row['place']}" if row["place"] else ""


def fishery_in_words(fishery: Row) -> str:
    return (
        f"A new fishery, “{fishery['name']}”, takes up to {fishery['quota_lb']:,.0f} lb of "
        f"{crabs(fishery['sex'], 'hard')}{of_widths(fishery)}{_where(fishery)}, from "
        f"{day(fishery['opens'])} through {day(fishery['closes'])}"
    )


def loss_in_words(loss: Row) -> str:
    odds = loss.get("probability", 1)
    return (
        f"{percent(loss['share_killed'])} of {crabs(loss['sex'])}{of_widths(loss)}{_where(loss)} "
        f"die, {span(loss)}" + (f", in {percent(odds)} of years" if odds < 1 else "")
    )


def step_conditions(step: Row) -> str:
    """When a step of a procedure of triggers sets the season."""

    def condition(test: Row) -> str:
        ends = [
            f"{end} {as_given(test[end])}" for end in ("above", "below") if test[end] is not None
        ]
        running = f" for {test['years']} winters running" if test["years"] > 1 else ""
        if test["source"]:
            return f"“{test['source']}” is {joined(ends)}{running.replace('winters', 'years')}"
        return f"{test['count'].replace('_', ' ')} are {joined(ends)} million{running}"

    return f"If {joined(map(condition, step['when']))}" if step["when"] else "Otherwise"


def _rules_of(calendar: Row) -> Counter[frozenset[tuple[str, object]]]:
    rules = calendar["rules"] or []
    return Counter(frozenset(p for p in rule.items() if p[1] is not None) for rule in rules)


def unedited_preset(calendar: Row) -> Preset | None:
    """The preset whose rules these are, in any order. An edited calendar often keeps its name."""
    given = _rules_of(calendar)
    return next((each for each in _PRESETS if _rules_of(each.model_dump()) == given), None)


def kept_source(calendar: Row) -> str:
    """The date, source and caveats of the rules that an edited calendar keeps from a preset."""
    given = _rules_of(calendar)
    preset = max(_PRESETS, key=lambda each: (_rules_of(each.model_dump()) & given).total())
    usual = _rules_of(preset.model_dump())
    if not usual & given:
        return ""
    changed = (given - usual) + (usual - given)
    edited = sorted({str(dict(rule).get("fleet", "all fleets")) for rule in changed})
    return (
        f"But for the edits to {joined(edited)}, they are a preset's, dated {preset.date}. "
        f"Source: {preset.source}"
    )


def calendar_in_words(calendar: Row | str) -> str:
    """Which rules these are. A preset is named only if none of its rules was edited."""
    if isinstance(calendar, str):
        return f"The preset {calendar}"
    if preset := unedited_preset(calendar):
        return f"The preset {preset.name}, dated {preset.date}"
    # What an edited calendar kept of a preset's own description is no longer true of it.
    is_copy = any(calendar["name"] == each.name for each in _PRESETS)
    own = {
        name: text
        for name in (() if is_copy else ("name", "date", "description", "source"))
        if (text := calendar[name]) and all(text != getattr(each, name) for each in _PRESETS)
    }
    forms = {
        "name": ", called “{}”",
        "date": ", dated {}",
        "description": ". {}",
        "source": ". Source: {}",
    }
    said = "".join(forms[name].format(text.rstrip(".")) for name, text in own.items())
    return f"Rules given with the stock or for this run{said}"


def own_fleets(calendar: Row) -> list[Row] | None:
    """A calendar's fleets, unless they are those of the preset whose name it has.

    Only then do their shares of the catch have no effect.
    """
    fleets = calendar["fleets"] or []
    given = [{name: each for name, each in fleet.items() if each is not None} for fleet in fleets]
    presets = [each for each in _PRESETS if each.name == calendar["name"]]
    if any(given == each.model_dump(exclude_none=True)["fleets"] for each in presets):
        return None
    return fleets or None


def _calendar(calendar: Row) -> Said:
    """Its rules and fleets are listed where they are not a preset's."""
    rules = None if unedited_preset(calendar) else calendar["rules"]
    return Said(calendar_in_words(calendar), rest={"fleets": own_fleets(calendar), "rules": rules})


def _step(step: Row) -> Said:
    rest = {name: value for name, value in step.items() if name != "when"}
    return Said(heading=step_conditions(step), rest=rest)


def _tune(tune: Row) -> Said:
    """The ends of its range are in the unit of the field that it varies."""
    ends = [tune["low"], tune["high"]]
    low, high = (day(x) if isinstance(x, str) else setting(tune["vary"], x) for x in ends)
    rest = {name: value for name, value in tune.items() if name not in ("vary", "low", "high")}
    return Said(f"{name_and_unit(tune['vary'])[0]}, from {low} to {high}", rest=rest)


WORDING: Wording = {
    **HARVEST_WORDING,
    "AddedFishery": as_sentence(fishery_in_words),
    "BayChange": as_sentence(change_in_words),
    "Calendar": _calendar,
    "Loss": as_sentence(loss_in_words),
    "Step": _step,
    "Tune": _tune,
    "YearlyLoss": as_sentence(loss_in_words),
}
