"""The fields of a change that `solve` and `tune` can find, and how a value is put in its place."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, Literal

from api_schemas.advice.measures import BayChange, BushelLimit
from api_schemas.base import refuse

Varied = Literal[
    "effort_multiplier",
    "bushel_limit_multiplier",
    "close_early_days",
    "delay_opening_days",
    "min_width_mm",
    "quota_lb",
    "bushel_limits",
    "closed_from",
    "closed_to",
    "cull_ring_mm",
    "sponge_ban_from",
    "sponge_ban_to",
]

# Each day that can be found, and the other end of its period.
OTHER_END = {
    f"{period}_{end}": f"{period}_{other}"
    for period in ("closed", "sponge_ban")
    for end, other in (("from", "to"), ("to", "from"))
}
# Each number of days that can be found, and the date that it moves.
MOVES = {"delay_opening_days": "opens", "close_early_days": "closes"}
WHOLE = (*MOVES, *OTHER_END, "bushel_limits")

_NEW_YEAR = date(2025, 1, 1)  # any year that is not a leap year would serve


def day_number(day: str) -> int:
    """From MM-DD, where 1 January is 1."""
    month, number = map(int, day.split("-"))
    return (_NEW_YEAR.replace(month=month) - _NEW_YEAR).days + number


def day_of(number: float) -> str:
    """As MM-DD. A number past either end of the year is a day of the next year or the last."""
    return f"{_NEW_YEAR + timedelta((round(number) - 1) % 365):%m-%d}"


def with_value(change: BayChange, field: str, value: float) -> BayChange:
    new: object = round(value) if field in MOVES else float(value)
    if field in OTHER_END:
        new = day_of(value)
    elif field == "bushel_limits":
        limits = change.bushel_limits or [BushelLimit(bushels=0)]
        new = [each.model_copy(update={"bushels": new}) for each in limits]
    return change.model_copy(update={field: new})


def with_both_ends(given: Any, search: str) -> Any:
    """Lets the last change of some measures leave out the day that their `search` is to find."""
    match given:
        case {"changes": [*earlier, dict(last)]} if isinstance(given.get(search), dict):
            field = str(given[search].get("vary"))
            if last.get(field) is None and (other := last.get(OTHER_END.get(field))):
                return {**given, "changes": [*earlier, last | {field: other}]}
    return given


def refuse_what_cannot_vary(changes: Sequence[BayChange], field: str, where: str = "") -> None:
    """For a validator. `where` leads from its schema to the changes."""
    if not changes:
        allowed = (
            f'a list of at least one change, such as [{{"sex": "female"}}], to find {field} of'
        )
        refuse(f"{where}changes", [], allowed)
    last, where = changes[-1], f"{where}changes[{len(changes) - 1}]"
    if (moved := MOVES.get(field)) and getattr(last, moved) is not None:
        allowed = f"left out when {field} is to be found; give it in an earlier change"
        refuse(f"{where}.{moved}", getattr(last, moved), allowed)
    if (other := OTHER_END.get(field)) and getattr(last, other) is None:
        refuse(f"{where}.{other}", None, f"given, since {field} is to be found")
