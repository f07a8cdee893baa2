"""`size-structure` and `size-regression` on large tables."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.figure import Figure, seconds
from bluecrab.dataset import Dataset
from bluecrab.execution import run
from bluecrab.models.model import Model
from bluecrab.models.sizes import SIZE_REGRESSION, SIZE_STRUCTURE


def on_large_tables(
    model: Model[Any], name: str, simulate: Callable[[int], dict[str, Any]], **request: Any
) -> Iterator[Figure]:
    for rows, most_seconds in ((10_000, 5), (100_000, 50)):
        table = Dataset("table", {key: each.tolist() for key, each in simulate(rows).items()})
        work = partial(run, model, request | {"data": {"dataset": "large"}}, {"large": table})
        yield Figure(f"{model.name}{name}, {rows:,} rows", seconds(work), "s", at_most=most_seconds)


def _crabs(rows: int) -> dict[str, Any]:
    random = np.random.default_rng(0)
    width_mm = random.uniform(20, 180, rows)
    claw_mm = np.interp(width_mm, [20, 60, 100, 140, 180], [10, 28, 52, 84, 108])
    return {
        "site": random.integers(0, 10, rows),
        "sex": random.choice(["F", "M"], rows),
        "stage": np.where(width_mm > 110, "adult", "juvenile"),
        "width_mm": width_mm,
        "claw_mm": random.normal(claw_mm, 2),
    }


def measure() -> Iterator[Figure]:
    yield from on_large_tables(SIZE_STRUCTURE, "", _crabs)
    claws = partial(on_large_tables, SIZE_REGRESSION, x="width_mm", y="claw_mm", group="sex")
    yield from claws("", _crabs)
    yield from claws(", three join points", _crabs, breakpoints=3)
    yield from claws(", three separate breaks", _crabs, breakpoints=3, method="geometric-mean")
