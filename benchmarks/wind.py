"""Hester's wind indices, on a warm worker."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.dataset import Dataset
from bluecrab.execution import run
from bluecrab.models.wind import WIND_INDEX

READINGS = 1_000_000


def _hourly_winds() -> Dataset:
    random = np.random.default_rng(1)
    hours = np.datetime64("1900-01-01T00:00:00") + np.arange(READINGS).astype("m8[h]")
    columns = {
        "time": [f"{hour}Z" for hour in hours],
        "speed_m_s": random.gamma(3, 1.5, READINGS).round(1).tolist(),
        "direction_deg": random.uniform(0, 360, READINGS).round().tolist(),
    }
    return Dataset("wind", columns)


def _index(winds: Dataset | None = None) -> None:
    run(WIND_INDEX, {"wind": {"dataset": "winds"}}, {"winds": winds or _hourly_winds()})


def measure() -> Iterator[Figure]:
    largest = "`wind-index`, a million readings"
    yield Figure("`wind-index`, base case", seconds(partial(run, WIND_INDEX, {})), "s", at_most=1)
    yield Figure(f"{largest}, peak memory", peak_mb(_index), "MB", at_most=500)
    yield Figure(largest, seconds(partial(_index, _hourly_winds())), "s")
