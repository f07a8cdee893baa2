"""Keeps a chart's data small, and so its rendering quick, however large the table."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def evenly(items: Sequence[T], most: int) -> list[T]:
    """With the first and the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(i * (len(items) - 1) / max(most - 1, 1))] for i in range(most)]


def outline(items: Sequence[T], height: Callable[[T], float], most: int) -> list[T]:
    """The ends of a line, and the lowest and highest of each stretch, so that no peak is lost."""
    if len(items) <= max(most, 2):
        return list(items)
    heights = [height(item) for item in items]
    step = math.ceil(2 * len(items) / max(most, 2))
    kept = {0, len(items) - 1}
    for start in range(0, len(items), step):
        stretch = heights[start : start + step]
        kept |= {start + stretch.index(min(stretch)), start + stretch.index(max(stretch))}
    return [items[index] for index in sorted(kept)]


def edges(values: Sequence[float], most: int, is_log: bool) -> dict[float, tuple[float, float]]:
    """Some of a grid's values, each with the two sides of its cell."""
    kept = evenly(sorted(set(values)), most)
    places = [math.log(value) for value in kept] if is_log else kept
    middles = [(a + b) / 2 for a, b in itertools.pairwise(places)]
    half = middles[0] - places[0] if middles else (abs(places[0]) or 10) / 20
    sides = [
        places[0] - half,
        *middles,
        places[-1] + (places[-1] - middles[-1] if middles else half),
    ]
    if is_log:
        sides = [math.exp(side) for side in sides]
    return dict(zip(kept, itertools.pairwise(sides), strict=True))
