"""Size classes, such as 20-24, 200+ or plain 30, and the widths that each runs between."""

import re
from collections.abc import Iterable
from itertools import pairwise
from math import inf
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
    """As it is written. An open end is infinite, and one plain width is both ends."""

    low: float
    high: float
    mm: float | None  # in one of its own unit, if it gives one

    @property
    def is_open(self) -> bool:
        return self.high - self.low == inf


def size_class(text: str) -> SizeClass | None:
    if not (found := _CLASS.fullmatch(plain(text[:40]).lower())):
        return None
    under, over, first, own, second, other, plus, last = found.groups()
    low, high = -inf if under else float(first), inf if over or plus else float(second or first)
    unit = unit_named(own or other or last or "", "length")
    return SizeClass(low, high, unit.scale if unit else None) if low <= high else None


def classes_in(texts: Iterable[str]) -> dict[str, SizeClass]:
    return {text: each for text in texts if (each := size_class(text))}


def edges(classes: dict[str, SizeClass], names: str, mm: float) -> dict[str, list[float | None]]:
    """The widths that each class runs from, and up to. So 20-24 runs up to 25, if 25-29 is next.

    `names` says what a plain width is of its class: `lower`, `middle` or `upper`. `mm` is the
    length of the unit, if no class gives its own.
    """
    ranked = sorted(each[:2] for each in classes.values())
    step = min((b[0] - a[0] for a, b in pairwise(ranked) if 0 < b[0] - a[0] < inf), default=0)
    gap = min((b[0] - a[1] for a, b in pairwise(ranked) if 0 <= b[0] - a[1] <= 1), default=0)
    shift = {"lower": 0, "middle": step / 2, "upper": step}[names]
    mm, found = next((each.mm for each in classes.values() if each.mm), mm), {}
    for text, (low, high, _) in classes.items():
        is_plain, high = low == high, high + gap * (low > -inf)
        ends = (max(low - shift, 0), low - shift + step) if is_plain else (low, high)
        found[text] = [round(end * mm, 4) if abs(end) < inf else None for end in ends]
    return found


def middles(classes: dict[str, SizeClass]) -> dict[str, float]:
    """The middle of each class that is no plain width. An open one is a step beyond the rest."""
    closed = sorted((each.low + each.high) / 2 for each in classes.values() if not each.is_open)
    step = min((high - low for low, high in pairwise(closed) if high > low), default=0)
    found = {text: (a + b) / 2 for text, (a, b, _) in classes.items() if 0 < b - a < inf}
    for text, (low, high, _) in classes.items() if step else ():
        if high == inf and 0 <= low - closed[-1] <= step:
            found[text] = closed[-1] + step
        elif low == -inf and 0 <= closed[0] - high <= step:
            found[text] = max(closed[0] - step, high / 2)
    return found
