"""Hester's wind indices, on a warm worker."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.execution import run, warm_up
from bluecrab.readers.dataset import Dataset
from bluecrab.studies.population import POPULATION
from bluecrab.studies.wind import WIND_INDEX

READINGS = 1_000_000


def hourly_winds() -> Dataset:
    random = np.random.default_rng(1)
    hours = np.datetime64("1900-01-01T00:00:00") + np.arange(READINGS).astype("m8[h]")
    columns = {
        "time": [f"{hour}Z" for hour in hours],
        "speed_m_s": random.gamma(3, 1.5, READINGS).round(1).tolist(),
        "direction_deg": random.uniform(0, 360, READINGS).round().tolist(),
    }
    return Dataset("wind", columns)


def _index(stored: Path) -> None:
    """As a worker does it: with the engine loaded, and from the dataset's stored text."""
    warm_up([POPULATION])
    winds = Dataset.from_json("wind", stored.read_bytes())
    run(WIND_INDEX, {"wind": {"dataset": "winds"}}, {"winds": winds})


def measure() -> Iterator[Figure]:
    largest = "`wind-index`, a million readings"
    yield Figure("`wind-index`, base case", seconds(partial(run, WIND_INDEX, {})), "s", at_most=1)
    with TemporaryDirectory() as folder:
        stored = Path(folder, "winds.json")
        stored.write_bytes(hourly_winds().to_json())
        index = partial(_index, stored)
        yield Figure(f"{largest}, peak memory", peak_mb(index), "MB", at_most=500)
        yield Figure(largest, seconds(index, repeats=1), "s")
