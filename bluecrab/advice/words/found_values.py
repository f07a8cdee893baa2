"""A value that `solve` or `tune` has found, as a date and in words."""

from collections.abc import Sequence

from api_schemas.advice.measures import BayChange
from api_schemas.advice.varying import MOVES, OTHER_END
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fishery.pots import applies_to
from bluecrab.engine.season import HARD
from bluecrab.export.figures import counted, day, percent, width
from bluecrab.inputs.season_dates import calendar_days, changed_dates, season_ends
from bluecrab.sentences import significant

# What is found of each field, and the measure that it is a part of.
WORDS = {
    "effort_multiplier": ("effort", "a change in effort"),
    "bushel_limit_multiplier": ("bushel limits", "a change in the bushel limits"),
    "bushel_limits": ("a daily limit", "a bushel limit"),
    "close_early_days": ("a last day", "moving the closing date"),
    "delay_opening_days": ("a first day", "moving the opening date"),
    "min_width_mm": ("a minimum size", "a size limit"),
    "quota_lb": ("a quota", "a quota"),
    "closed_from": ("a closure", "a closure"),
    "closed_to": ("a closure", "a closure"),
    "cull_ring_mm": ("cull rings", "a cull ring"),
    "sponge_ban_from": ("a ban on sponge crabs", "a ban on sponge crabs"),
    "sponge_ban_to": ("a ban on sponge crabs", "a ban on sponge crabs"),
}
# What a value is found for.
AIMS = {
    "catch_lb": "the catch",
    "female_catch_lb": "the catch of females",
    "male_catch_lb": "the catch of males",
    "value_dollars": "the value of the catch",
    "adult_females": "next winter's females",
    "eggs": "this summer's eggs",
    "next_year_eggs": "next summer's eggs",
    "recreational_catch": "the recreational catch",
}


def found_day(
    planner: Planner, changes: Sequence[BayChange], found: BayChange, field: str
) -> str | None:
    """The date that `found`, one of the `changes`, comes to, if all its gears share it."""
    if field not in MOVES:
        return getattr(found, field) if field in OTHER_END else None
    rules, year = planner.rules, planner.waters.year
    gears = [each for each in planner.baseline.gears if applies_to(found, rules, each)]
    days, dates = calendar_days(year), set[str | None]()
    for gear in [each for each in gears if each.shell == HARD] or gears:
        own = [each for each in changes if applies_to(each, rules, gear)]
        is_open = changed_dates(gear.is_open, own, year).is_open
        at = season_ends(is_open)[MOVES[field] == "closes"] % len(days) if is_open.any() else None
        dates.add(None if at is None else str(days[at]))
    return dates.pop() if len(dates) == 1 else None


def value_in_words(field: str, value: float, date: str | None) -> str:
    """As it follows the first of the field's `WORDS`."""
    if field in MOVES:
        way = "earlier" if (MOVES[field] == "closes") == (value >= 0) else "later"
        days = f"{counted(abs(value), 'day')} {way}"
        return f"of {day(date)} ({days})" if date else days
    if date:
        return f"{'from' if field.endswith('_from') else 'through'} {day(date)}"
    if field.endswith("_multiplier"):
        return f"at {value:.0%}" if value >= 0.095 else f"at {percent(value)}"
    if field.endswith("_mm"):
        return f"of {width(value)}"
    return f"of {significant(value, 3)} {'lb' if field == 'quota_lb' else 'bushels'}"
