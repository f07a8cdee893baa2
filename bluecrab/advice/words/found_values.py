"""A value that `solve` or `tune` has found, in words."""

from api_schemas.advice.varying import MOVES
from bluecrab.export.figures import counted, day, percent, width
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
