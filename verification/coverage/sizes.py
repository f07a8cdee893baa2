"""The intervals of `size-structure` and `size-regression`."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from bluecrab.field.sizes import SIZE_REGRESSION, SIZE_STRUCTURE
from verification.coverage import Bounds, Coverage, coverage, run_on


def _structure(random: Generator) -> dict[str, Bounds]:
    sex = np.where(random.random(80) < 0.3, "f", "m")
    crabs = {"sex": sex, "width_mm": random.lognormal(np.log(120), 0.2, 80)}
    result = run_on(SIZE_STRUCTURE, crabs, columns={"stage": None})
    rows = {"share of females": result.sex_ratios[0], "median width": result.comparison_cells[0]}
    return {name: (row.low, row.high) for name, row in rows.items()}


def _regression(
    name: str,
    simulate: Callable[[Generator], tuple[Any, Any]],
    truth: dict[str, float],
    **request: Any,
) -> Iterator[Coverage]:
    def trial(random: Generator) -> dict[str, Bounds]:
        x, y = simulate(random)
        result = run_on(SIZE_REGRESSION, {"x": x, "y": y}, x="x", y="y", **request)
        rows = {f"{row.term} {row.segment}": row for row in result.coefficients}
        rows |= {f"breakpoint {row.number}": row for row in result.breakpoints}
        return {f"{name}: {term}": (row.low, row.high) for term, row in rows.items()}

    return coverage("size-regression", {f"{name}: {k}": v for k, v in truth.items()}, trial)


def _both_with_error(random: Generator) -> tuple[Any, Any]:
    size = random.normal(70, 20, 30)
    return random.normal(size, 5), random.normal(2 + 1.2 * size, 6)


def _bent(count: int, slopes: list[float], at: list[float], jump: float = 0) -> Callable[..., Any]:
    def simulate(random: Generator) -> tuple[Any, Any]:
        x = random.uniform(40, 160, count)
        beyond = np.maximum(x[:, None] - at, 0)
        y = slopes[0] * x + beyond @ np.diff(slopes) + jump * (beyond > 0).sum(axis=1)
        return x, random.normal(y, 1.5)

    return simulate


def measure() -> Iterator[Coverage]:
    yield from coverage(
        "size-structure", {"share of females": 0.3, "median width": 120}, _structure
    )
    line = {"intercept 1": 0, "slope 1": 0.5}
    yield from _regression("least squares", _bent(20, [0.5], []), line)
    line = {"intercept 1": 2, "slope 1": 1.2}
    yield from _regression("geometric mean", _both_with_error, line, method="geometric-mean")

    one = {"slope 1": 0.5, "slope 2": 0.8, "breakpoint 1": 100}
    yield from _regression("one join", _bent(60, [0.5, 0.8], [100]), one, breakpoints=1)
    three = {"slope 2": 1.0, "breakpoint 1": 70, "breakpoint 2": 100, "breakpoint 3": 130}
    zigzag = _bent(150, [0.5, 1.0, 0.3, 0.9], [70, 100, 130])
    yield from _regression("three joins", zigzag, three, breakpoints=3)
    for jump, shape in ((5, "that jump"), (0, "that in truth join")):
        simulate = _bent(100, [0.5, 0.8], [100], jump)
        name = f"separate lines {shape}"
        yield from _regression(name, simulate, one, breakpoints=1, segments="separate")
        truth = {"breakpoint 1": 100.0}
        name = f"geometric-mean lines {shape}"
        yield from _regression(name, simulate, truth, breakpoints=1, method="geometric-mean")
