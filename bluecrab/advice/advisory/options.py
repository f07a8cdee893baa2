"""Each option as a regulation would put it, with any values that were solved for."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from api_schemas.advice.measures import BayChange
from api_schemas.advice.outlook import BASELINE
from api_schemas.advice.varying import MOVES, with_value
from bluecrab.advice.words.found_values import AIMS
from bluecrab.advice.words.regulations import change_in_words, fishery_in_words
from bluecrab.export.charts import Row, Stored, distinct, settings, where
from bluecrab.export.figures import change, day, interval, joined, percent
from bluecrab.export.harvest_words import crabs
from bluecrab.inputs.season_dates import calendar_days, days_between, season_ends


@dataclass(frozen=True)
class Proposal:
    name: str
    aim: str
    """What its last change was solved for, if it was."""
    clauses: list[str]


def in_words(result: Stored) -> list[Proposal]:
    return [
        Proposal(option["name"], _aim(option), list(_clauses(result, option)))
        for option in settings(result)["options"]
    ]


def first_day(result: Stored, option: Row) -> str:
    """An option waits until the months that have been landed are over."""
    return str(max(option["effective_from"], result["options_start"] or "01-01"))


def common_start(result: Stored) -> str | None:
    """The day on which every option takes effect, if they share one that is not New Year."""
    starts = {first_day(result, option) for option in settings(result)["options"]}
    return day(*starts) if len(starts) == 1 and starts != {"01-01"} else None


def _aim(option: Row) -> str:
    if not (solve := option["solve"]):
        return ""
    what, share = AIMS[solve["quantity"]], solve["change_percent"] / 100
    what += " in each fleet" * solve["each_fleet"]
    if not share:
        return f"Solved to leave {what} unchanged."
    return f"Solved to {'cut' if share < 0 else 'raise'} {what} by {percent(abs(share))}."


def _clauses(result: Stored, option: Row) -> Iterator[str]:
    solutions = where(result["solutions"], option=option["name"])
    for fishery in option["fisheries"]:
        yield f"{fishery_in_words(fishery)}."
    for each in option["changes"][: -1 if solutions else None]:
        yield f"{change_in_words(each)}."
    for solution in solutions:
        last = BayChange.model_validate(option["changes"][-1])
        solved = with_value(last, solution["field"], solution["value"]).model_dump(by_alias=True)
        solved["fleet"] = solution["fleet"] or last.fleet
        dates = _new_dates(result, solution, solved)
        yield f"{change_in_words(solved)}{dates}. {_reached(solution, option['solve'])}"
    if not (option["changes"] or option["fisheries"]):
        yield "No rule is changed."
    if (start := first_day(result, option)) != "01-01" and not common_start(result):
        yield f"It takes effect on {day(start)}."
    if displaced := option["effort_displaced"]:
        yield f"Of the effort that it shuts out, {percent(displaced)} is fished elsewhere or later."


def _reached(solution: Row, solve: Row) -> str:
    what = AIMS[solve["quantity"]].replace("the ", "its " if solve["each_fleet"] else "the ", 1)
    verdict = "That" if solution["is_reached"] else "The aim cannot be met. This comes nearest, and"
    if (reached := solution["reached_percent"]) is None:
        return f"The change in {what} is undefined."
    ends = interval(solution["reached_low"], solution["reached_high"], change)
    doubt = ends and f" ({ends})"
    return f"{verdict} changes {what} by {change(reached)}%{doubt}."


def _new_dates(result: Stored, solution: Row, solved: Row) -> str:
    """The first or last days that a solved number of days comes to, from the result's calendar."""
    if solution["field"] not in MOVES:
        return ""
    end = MOVES[solution["field"]] == "closes"
    wanted = {name: solved[name] for name in ("fleet", "sex", "shell") if solved[name]}
    spells = where(result["calendar"], **wanted)
    before, after = (where(spells, option=name) for name in (BASELINE, solution["option"]))
    seasons: dict[str, list[str]] = {}
    for fleet in distinct(before, "fleet"):
        for sex in distinct(where(before, fleet=fleet), "sex"):
            old, new = (
                _ends(where(each, fleet=fleet, sex=sex), result["year"]) for each in (before, after)
            )
            if old and new and old[end] != new[end]:
                whose = f"{fleet}'s {crabs(sex)}"
                seasons.setdefault(f"{day(new[end])} in place of {day(old[end])}", []).append(whose)
    if not seasons:
        return ""
    is_one = len(seasons) == 1 and len(distinct(before, "fleet")) == 1 and solved["sex"]
    dates = (
        dates if is_one else f"{dates} for {joined(whose)}" for dates, whose in seasons.items()
    )
    return f", so that its {('first', 'last')[end]} day is {'; '.join(dates)}"


def _ends(spells: list[Row], year: int) -> tuple[str, str] | None:
    """The season's first and last days."""
    if not spells:
        return None
    days = calendar_days(year)
    is_open = np.any([days_between(each["opens"], each["closes"], year) for each in spells], axis=0)
    first, last = season_ends(is_open)
    return str(days[first]), str(days[last % len(days)])
