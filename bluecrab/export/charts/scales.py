"""Where a value falls on a numeric axis, for placing text before the chart is drawn."""

import math
from dataclasses import dataclass
from typing import Self

from bluecrab.export.charts.chart import Chart
from bluecrab.export.charts.points import Axis

DOT_PADDING = 12


def reaches_zero(chart: Chart, name: str) -> bool:
    axis: Axis = getattr(chart, name)
    return name == "y" if axis.zero is None else axis.zero


def tick_count(name: str, length: int) -> int:
    return max(round(length / (80 if name == "x" else 50)), 3)


@dataclass(frozen=True)
class Scale:
    least: float
    most: float
    length: int
    padding: int
    is_log: bool

    @classmethod
    def of(cls, chart: Chart, name: str, length: int) -> Self | None:
        """None if no text is placed along this axis, which is then left to Vega to choose."""
        if not chart.has("labels", f"guide text {name}"):
            return None
        points = (point for layer in chart.layers for point in layer.points)
        values = [point[key] for point in points for key in (name, f"{name}2") if key in point]
        is_log = getattr(chart, name).kind == "log"
        has_zero = reaches_zero(chart, name) and not is_log
        least, most = (end(values + [0] * has_zero) for end in (min, max))
        if least == most:
            least, most = sorted((least * 0.9, most * 1.1)) if most else (0, 0.01)
        if has_zero or (name == "y" and not is_log):
            step = _round_step((most - least) / tick_count(name, length))
            ends = math.floor(least / step + 1e-9) * step, math.ceil(most / step - 1e-9) * step
            return cls(*ends, length, 0, False)
        return cls(least, most, length, DOT_PADDING * chart.has("dots"), is_log)

    def pixels(self, value: float) -> float:
        """From the left, or from the bottom."""
        at, least, most = (
            math.log(each) if self.is_log else each for each in (value, self.least, self.most)
        )
        return self.padding + (self.length - 2 * self.padding) * (at - least) / (most - least)


def _round_step(rough: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten, as Vega chooses its ticks."""
    power = 10.0 ** math.floor(math.log10(rough))
    return min((power * each for each in (1, 2, 5, 10)), key=lambda s: abs(math.log(s / rough)))
