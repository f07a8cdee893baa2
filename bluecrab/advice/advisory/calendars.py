"""The open seasons under the baseline, and those that each option changes, as bars and in words."""

import calendar
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from api_schemas.advice.outlook import BASELINE
from bluecrab.export.charts import Row, Stored
from bluecrab.export.figures import day, inches, joined, percent
from bluecrab.export.harvest_words import crabs

Kind = tuple[str, str, str]
"""A fleet, a sex and a state of shell."""


@dataclass(frozen=True)
class Bar:
    """In percent of the year's length."""

    start: float
    length: float
    style: str
    """A class of the page's style sheet."""


@dataclass(frozen=True)
class Season:
    fleet: str
    crabs: str
    bars: list[Bar]
    words: str


def of_options(result: Stored) -> dict[str, list[Season]]:
    spells: dict[str, dict[Kind, list[Row]]] = {
        row["option"]: defaultdict(list) for row in result["summary"]
    }
    for row in sorted(result["calendar"], key=lambda row: row["opens"]):
        spells[row["option"]][row["fleet"], row["sex"], row["shell"]].append(row)
    fleets = {row["fleet"]: None for row in result["calendar"]}
    order = {fleet: number for number, fleet in enumerate(fleets)}
    return {
        option: list(_seasons(kinds, {} if option == BASELINE else spells[BASELINE], order))
        for option, kinds in spells.items()
    }


def _seasons(
    now: dict[Kind, list[Row]], before: dict[Kind, list[Row]], fleets: dict[str, int]
) -> Iterator[Season]:
    """Those that differ from before. Crabs of one fleet that are fished alike share a row."""
    alike: dict[tuple[str, str, str], list[Kind]] = defaultdict(list)
    for kind in sorted({*now, *before}, key=lambda kind: (fleets[kind[0]], kind[2], kind[1])):
        words, old_words = (_in_words(each.get(kind, [])) for each in (now, before))
        if words != old_words:
            alike[kind[0], words, old_words].append(kind)
    for (fleet, words, _), kinds in alike.items():
        bars = [bar for spell in before.get(kinds[0], []) for bar in _bars(spell, "before")]
        for spell in now.get(kinds[0], []):
            bars += _bars(spell, "open" if spell["relative_effort"] > 0.995 else "reduced")
        yield Season(fleet, _crabs(kinds), bars, words)


def _crabs(kinds: list[Kind]) -> str:
    """Both sexes in one state of shell are named together."""
    sexes = Counter(shell for _, _, shell in kinds)
    names = (crabs(sex if sexes[shell] == 1 else None, shell) for _, sex, shell in kinds)
    return joined(dict.fromkeys(names))


def _in_words(spells: list[Row]) -> str:
    runs = unbroken(spells, "opens", "closes", but="relative_effort")
    return "; ".join(map(_run_in_words, runs)) or "Closed all year"


def unbroken(periods: list[Row], first: str, last: str, *, but: str) -> list[list[Row]]:
    """The runs of periods that follow one another, and are alike in every column `but` one."""

    def follows(row: Row, before: Row) -> bool:
        start, end = (date.fromisoformat(f"2024-{each}") for each in (row[first], before[last]))
        is_alike = all(row[name] == before[name] for name in row.keys() - {first, last, but})
        return is_alike and (start - end).days == 1

    runs: list[list[Row]] = []
    for row in periods:
        if not (runs and follows(row, runs[-1][-1])):
            runs.append([])
        runs[-1].append(row)
    return runs


def _run_in_words(run: list[Row]) -> str:
    spell = {**run[0], "closes": run[-1]["closes"]}
    dates = dict.fromkeys(day(spell[end], is_short=True) for end in ("opens", "closes"))
    parts = [" to ".join(dates)]
    if spell["mature"] is not None:
        parts.append("mature only" if spell["mature"] else "immature only")
    ends = (("at least", spell["min_width_mm"]), ("at most", spell["max_width_mm"]))
    parts += [f"{words} {inches(mm)}\N{NO-BREAK SPACE}in" for words, mm in ends if mm]
    efforts = (percent(end(each["relative_effort"] for each in run)) for end in (min, max))
    if (effort := " to ".join(dict.fromkeys(efforts))) != "100%":
        parts.append(f"fished at {effort}")
    return ", ".join(parts)


def _bars(spell: Row, style: str) -> list[Bar]:
    """A spell that runs past New Year has a second part at the left."""
    start, end = _place(spell["opens"], -1), _place(spell["closes"], 0)
    parts = [(start, end)] if start < end else [(start, 100), (0, end)]
    return [Bar(round(first, 2), round(last - first, 2), style) for first, last in parts]


def _place(month_and_day: str, days_later: int) -> float:
    """Of the end of that day. Every month is drawn as wide as the others."""
    month, number = map(int, month_and_day.split("-"))
    return (
        100 * (month - 1 + min((number + days_later) / calendar.monthrange(2025, month)[1], 1)) / 12
    )
