"""A stored request's harvest rules, and changes to them, in words."""

from collections.abc import Callable, Iterator, Sequence

from api_schemas.advice.releases import RECREATIONAL
from bluecrab.execution.model import Said, Wording
from bluecrab.export.charts import Row
from bluecrab.export.figures import as_given, counted, day, joined, percent, width
from bluecrab.export.plain_names import capital


def crabs(sex: str | None, shell: str | None = None) -> str:
    """Such as "hard males", "female peelers" or "all crabs"."""
    if shell == "peeler":
        return f"{sex} peelers" if sex else "peelers"
    if not (sex or shell):
        return "all crabs"
    return f"{shell or ''} {sex or 'crab'}s".strip()


def change_sentence(change: Row, clauses: Sequence[str]) -> str:
    fleet = "Recreational fishers" if change["fleet"] == RECREATIONAL else change["fleet"]
    whose = f"{fleet or 'All fleets'}, {crabs(change['sex'], change['shell'])}"
    return f"{whose}: {'; '.join(clauses) or 'no change'}"


def change_clauses(change: Row) -> list[str]:
    """What a change does to the season, the size limits and the effort."""
    clauses = [*_season(change), *_sizes(change)]
    if (times := change["effort_multiplier"]) is not None:
        clauses.append(f"fishing effort is {scaled(times)}")
    return clauses


def _season(change: Row) -> Iterator[str]:
    for verb, by_days, directions in (
        ("opens", "delay_opening_days", ("later", "earlier")),
        ("closes", "close_early_days", ("earlier", "later")),
    ):
        if change[verb]:
            end = "first" if verb == "opens" else "last"
            yield f"the season's {end} day is {day(change[verb])}"
        if days := change[by_days]:
            yield f"the season {verb} {counted(abs(days), 'day')} {directions[days < 0]}"
    if change["closed_from"]:
        yield "closed " + span({"from": change["closed_from"], "to": change["closed_to"]})


def _sizes(change: Row) -> Iterator[str]:
    if (least := change["min_width_mm"]) is not None:
        yield f"the minimum size is {width(least)}" if least else "there is no minimum size"
    if most := change["max_width_mm"]:
        yield f"the maximum size is {width(most)}"


def scaled(times: float) -> str:
    if times == 1:
        return "unchanged"
    return f"cut by {percent(1 - times)}" if times < 1 else f"raised by {percent(times - 1)}"


def span(period: Row) -> str:
    first, last = period["from"], period["to"]
    if (first, last) == ("01-01", "12-31"):
        return "all year"
    return f"on {day(first)}" if first == last else f"from {day(first)} through {day(last)}"


def of_widths(limits: Row) -> str:
    ends = (("at least", limits["min_width_mm"]), ("at most", limits["max_width_mm"]))
    said = joined(f"{words} {width(mm)}" for words, mm in ends if mm)
    return said and f" of {said}"


def rule_in_words(rule: Row) -> str:
    maturity = {True: "mature ", False: "immature ", None: ""}[rule["mature"]]
    taken = f"{maturity}{crabs(rule['sex'], rule['shell'])}{of_widths(rule)}"
    rates = (("fishing_mortality", "over the season"), ("daily_fishing_mortality", "a day"))
    rate = "".join(
        f", at a fishing mortality of {as_given(rule[name])} {over}"
        for name, over in rates
        if rule.get(name) is not None
    )
    whose = f"{rule['fleet']}: " if rule["fleet"] else ""
    season = f"{whose}{taken}, from {day(rule['opens'])} through {day(rule['closes'])}{rate}"
    return "; ".join([season, *sponge_ban(rule)])


def sponge_ban(rule: Row) -> Iterator[str]:
    if first := rule.get("sponge_ban_from"):
        yield "sponge crabs are put back " + span({"from": first, "to": rule["sponge_ban_to"]})


def as_sentence(say: Callable[[Row], str]) -> Callable[[Row], Said]:
    """A sentence that begins with a fleet keeps its name as the user wrote it."""
    return lambda part: Said(say(part) if part.get("fleet") else capital(say(part)))


HARVEST_WORDING: Wording = {
    "HarvestRule": as_sentence(rule_in_words),
    "Regulation": as_sentence(rule_in_words),
    "RuleChange": as_sentence(lambda change: change_sentence(change, change_clauses(change))),
}
