"""Size classes, such as 20-24, 200+ or plain 30, and the widths that each runs between."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from bluecrab.readers.units import plain, unit_named

_SIZE = r"(\d{1,4}(?:\.\d{1,4})?) ?(mm|cm|in)?"
_CLASS = re.compile(
    r"(?:x|c[wl]|l|len|bin|size|width|length|class)?[ _.]?[(\[]?"
    rf"(?:(<=?|≤|under|below)|(>=?|≥|over|above))? ?{_SIZE}"
    rf"(?: ?(?:-|to|_|, ) ?{_SIZE}[)\]]?| ?(\+|plus|(?:and|or|&) (?:over|up|more|above)))?"
    r" ?\(?(mm|cm|in)?\)?",
    re.ASCII,
)


class SizeClass(NamedTuple):
    """As it is written. An open end is None, and one plain width is both ends."""

    low: float | None
    high: float | None
    mm: float | None  # in one of its own unit, if it gives one


def size_class(text: str) -> SizeClass | None:
    if not (found := _CLASS.fullmatch(plain(text[:40]).lower())):
        return None
    under, over, first, own, second, other, plus, last = found.groups()
    low, high = None if under else float(first), None if over or plus else float(second or first)
    unit = unit_named(own or other or last or "", "length")
    is_backward = low is not None and high is not None and high < low
    return None if is_backward else SizeClass(low, high, unit.scale if unit else None)


def edges(classes: Sequence[SizeClass], names: str) -> dict[SizeClass, tuple[float | None, ...]]:
    """The widths that each class runs from, and up to. So 20-24 runs up to 25, if 25-29 is next.

    `names` says what a plain width is of its class: `lower`, `middle` or `upper`.
    """
    widths = sorted({each.low for each in classes if each.low is not None})
    steps = [high - low for low, high in pairwise(widths)] or [0]
    step = min(steps)
    gaps = [low - high for _, high, _ in classes for low in widths if high and 0 <= low - high <= 1]
    shift = {"lower": 0, "middle": step / 2, "upper": step}[names]
    found: dict[SizeClass, tuple[float | None, ...]] = {}
    for each in classes:
        low, high, _ = each
        if low is not None and low == high:
            found[each] = max(low - shift, 0), low - shift + step
        else:
            found[each] = low, high and high + (low is not None) * min(gaps, default=0)
    return found


def middles(classes: Mapping[str, SizeClass]) -> dict[str, float]:
    """The middle of each class that is no plain width. An open one is a step beyond the rest."""
    closed = sorted((a + b) / 2 for a, b, _ in classes.values() if a is not None and b is not None)
    step = min((high - low for low, high in pairwise(closed) if high > low), default=0)
    found: dict[str, float] = {}
    for text, (low, high, _) in classes.items():
        if low is not None and high is not None:
            found |= {text: (low + high) / 2} if low < high else {}
        elif step and (
            closed[-1] <= low <= closed[-1] + step if low else 0 <= closed[0] - (high or 0) <= step
        ):
            found[text] = closed[-1] + step if low else max(closed[0] - step, (high or 0) / 2)
    return found
