"""Xu et al.'s three models: each base case, and a 100 × 100 sweep."""

from collections.abc import Iterator
from functools import partial

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.execution import run
from bluecrab.studies.stages import STAGE_DYNAMICS, STAGE_SWEEP, STOCK_RECRUIT


def _large_sweep() -> None:
    x = {"parameter": "predation.predators", "start": 0, "stop": 200, "points": 100}
    y = {"parameter": "predation.half_saturation", "start": 0.1, "stop": 5, "points": 100}
    run(STAGE_SWEEP, {"predation": {"form": "sigmoid"}, "x": x, "y": y})


def measure() -> Iterator[Figure]:
    for model in (STAGE_DYNAMICS, STAGE_SWEEP, STOCK_RECRUIT):
        yield Figure(f"{model.name}, base case", seconds(partial(run, model, {})), "s", at_most=1)
    yield Figure("stage-sweep, 100 × 100", seconds(_large_sweep, repeats=1), "s", at_most=10)
    yield Figure("stage-sweep, 100 × 100, peak memory", peak_mb(_large_sweep), "MB", at_most=500)
