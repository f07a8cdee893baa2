"""`reproductive-investment` and `sperm-counts` on large tables, with every analysis."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.figure import Figure
from benchmarks.sizes import on_large_tables
from bluecrab.models.reproduction import REPRODUCTIVE_INVESTMENT, SPERM_COUNTS
from bluecrab.models.reproduction.examples import SPIDER_CRABS


def _spider_crabs(rows: int) -> dict[str, Any]:
    random = np.random.default_rng(0)
    return {name: random.choice(values, rows) for name, values in SPIDER_CRABS.table().items()}


def _counts(rows: int) -> dict[str, Any]:
    random = np.random.default_rng(0)
    river = random.integers(0, 12, rows)
    return {
        "river": river,
        "sex_ratio": 0.5 + river / 4,
        "sperm_count": random.lognormal(19.5, 0.6, rows),
        "fullness": random.choice([0, 0.25, 0.5, 1], rows),
    }


def measure() -> Iterator[Figure]:
    yield from on_large_tables(REPRODUCTIVE_INVESTMENT, "", _spider_crabs)
    yield from on_large_tables(SPERM_COUNTS, "", _counts)
