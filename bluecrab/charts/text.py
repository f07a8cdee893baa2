"""Fits text, which may be the user's, into a picture."""

import re
import textwrap
from typing import Any

from bluecrab.charts.points import Point
from bluecrab.charts.theme import LETTER_WIDTH

_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_HEIGHT = 13


def short(name: object, most: int = 60) -> str:
    """Cut in the middle, since long names often differ only at the end."""
    text = _NOT_IN_XML.sub(" ", str(name))
    if len(text) <= most:
        return text
    return f"{text[: most - most // 3 - 1]}…{text[-(most // 3) :]}"


def wrap(name: object, width: float, most_lines: int) -> list[str]:
    letters = max(int(width / LETTER_WIDTH), 6)
    return textwrap.wrap(short(name, letters * most_lines - 4 * (most_lines - 1)), letters) or [""]


def placed(labels: list[Point], others: list[Point], width: float, height: float) -> list[Point]:
    """Each label on the first side of its point where it covers no other. The rest are dropped."""
    (left, right), (bottom, top) = (_extent(others + labels, name) for name in "xy")

    def pixel(point: Point) -> tuple[float, float]:
        across, up = (point["x"] - left) / (right - left), (point["y"] - bottom) / (top - bottom)
        return across * width, -up * height

    kept, taken = (
        [],
        [(each.get("panel"), x - 4, x + 4, y) for each in labels for x, y in [pixel(each)]],
    )
    for label in labels:
        (x, y), text = pixel(label), short(label["text"], 36)
        length = len(text) * LETTER_WIDTH
        for dx, dy in ((9, -9), (9, 10), (-9, -9), (-9, 10), (9, -22), (-9, 23)):
            start = x + dx if dx > 0 else x + dx - length
            is_free = not any(
                panel == label.get("panel")
                and start < end
                and begin < start + length
                and abs(level - y - dy) < _LINE_HEIGHT
                for panel, begin, end, level in taken
            )
            if is_free and 0 <= start <= width - length + 20:
                taken.append((label.get("panel"), start, start + length, y + dy))
                kept.append(label | {"text": text, "dx": dx, "dy": dy})
                break
    return kept


def _extent(points: list[Point], name: str) -> tuple[Any, Any]:
    values = [point[key] for point in points for key in (name, f"{name}2") if key in point]
    least, most = min(values), max(values)
    return (least, most) if most > least else (least - (abs(least) or 1), most + (abs(most) or 1))
