"""Fits text, which may be the user's, into a picture."""

import itertools
import re
import textwrap
from collections.abc import Callable

from bluecrab.charts.points import Point
from bluecrab.charts.theme import LETTER_WIDTH

_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_HEIGHT = 13
_LABEL_LETTERS = (60, 45, 30, 20)
_SIDES = ((9, 10), (9, -11), (-9, 10), (-9, -11), (9, 24), (-9, 24))


def short(name: object, most: int = 60) -> str:
    """Cut in the middle, since long names often differ only at the end."""
    text = _NOT_IN_XML.sub(" ", str(name))
    if len(text) <= most:
        return text
    return f"{text[: most - most // 3 - 1]}…{text[-(most // 3) :]}"


def wrap(name: object, width: float, most_lines: int) -> list[str]:
    letters = max(int(width / LETTER_WIDTH), 6)
    text = short(name, letters * most_lines)
    while len(lines := textwrap.wrap(text, letters)) > most_lines:
        text = short(name, len(text) - 1)
    return lines or [""]


def placed(labels: list[Point], points: list[Point], width: float, height: float) -> list[Point]:
    """Each label on the first side of its dot where it covers no other, cut short if need be.

    One that still has no room is dropped. All the chart's `points` give the scales, near enough.
    """
    across, up = _scale(points, "x", width), _scale(points, "y", height)
    dots = [(across(label["x"]), up(label["y"])) for label in labels]
    taken = [(x - 5, x + 5, y) for x, y in dots]
    kept = []
    for label, (x, y) in zip(labels, dots, strict=True):
        for letters, (dx, rise) in itertools.product(_LABEL_LETTERS, _SIDES):
            text = short(label["text"], letters)
            length = len(text) * LETTER_WIDTH
            start, level = x + dx - (length if dx < 0 else 0), y + rise
            is_inside = 0 <= start <= width - length + 20 and level > 4
            if is_inside and not any(
                start < end and begin < start + length and abs(level - other) < _LINE_HEIGHT
                for begin, end, other in taken
            ):
                taken.append((start, start + length, level))
                kept.append(label | {"text": text, "dx": dx, "dy": -rise})
                break
    return kept


def _scale(points: list[Point], name: str, pixels: float) -> Callable[[float], float]:
    values = [point[key] for point in points for key in (name, f"{name}2") if key in point]
    least, span = min(values), max(values) - min(values)
    return lambda value: pixels * ((value - least) / span if span else 0.5)
