"""Puckett's four models, on 10,000 and 100,000 rows of an uploaded table."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.figure import Figure, seconds
from bluecrab.dataset import Dataset
from bluecrab.execution import run
from bluecrab.models.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES
from bluecrab.models.growth.bertalanffy import Curve

_CURVE = Curve.published(187, 1.5, 0.2, 0.31, 1.12)


def _tables(rows: int) -> Iterator[tuple[Any, dict[str, NDArray[Any]]]]:
    """No two widths or ages are alike, which is the slowest case."""
    random = np.random.default_rng(1)
    ages = random.uniform(0.2, 2.5, rows)
    widths = _CURVE.width_mm(ages) * random.lognormal(0, 0.08, rows)
    yield JUVENILE_GROWTH, {"width_mm": random.uniform(5, 69, rows)}
    yield (
        GROWTH_CURVE,
        {"age_years": ages, "width_mm": widths, "group": random.integers(4, size=rows)},
    )
    days = 30 * random.integers(24, size=rows)
    cohorts_mm = 190 * -np.expm1(-0.7 * (0.2 + days / 365 % 1 + random.integers(3, size=rows)))
    dates = (np.datetime64("2024-01-01") + days).astype(str)
    yield SIZE_MODES, {"date": dates, "width_mm": cohorts_mm * random.lognormal(0, 0.06, rows)}
    indices = random.lognormal(1.74 * ages - 3.82, 0.5)
    yield LIPOFUSCIN_AGE, {"lipofuscin_index": indices, "width_mm": widths, "age_years": ages}


def measure() -> Iterator[Figure]:
    for rows, target in ((10_000, 5), (100_000, 50)):
        for model, columns in _tables(rows):
            table = Dataset("table", {name: values.tolist() for name, values in columns.items()})
            job = partial(run, model, {"data": {"dataset": table.id}}, {table.id: table})
            yield Figure(
                f"{model.name}, {rows:,} rows", seconds(job, repeats=1), "s", at_most=target
            )
