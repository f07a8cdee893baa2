"""The closed loop: what a year costs, a whole study on two workers, and memory against years."""

import functools
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.execution import run
from bluecrab.models.management import MANAGEMENT
from bluecrab.models.population import POPULATION
from tests.support.processes import Deployment

_PROCEDURES: list[dict[str, Any]] = [
    {"name": "no fishing", "kind": "no-fishing"},
    {"name": "today's rules", "kind": "fixed-rules"},
    {"name": "at the target", "kind": "constant-exploitation", "rate": 0.255},
    {"name": "control rule", "kind": "control-rule"},
    {"name": "a year late", "kind": "control-rule", "data_lag_years": 1},
]


def _manage(**request: Any) -> None:
    run(MANAGEMENT, {"seed": 1, **request})


def measure() -> Iterator[Figure]:
    # One year, since the later years of `population` have fewer crabs.
    population_s = seconds(lambda: run(POPULATION, {"years": 1, "replicates": 1000, "seed": 1}))
    for procedure in _PROCEDURES[1:4]:
        thousand_years = {"procedures": [procedure], "crabs": 4500, "replicates": 50}
        ratio = seconds(functools.partial(_manage, **thousand_years)) / population_s
        name = f"management, a `{procedure['kind']}` year against a `population` year"
        yield Figure(name, ratio, "×", at_most=4)

    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=2) as service:
        service.result(service.submit("management", {"replicates": 10}))
        start = time.perf_counter()
        study = {"procedures": _PROCEDURES, "replicates": 200, "seed": 1}
        service.result(service.submit("management", study))
        study_s = time.perf_counter() - start
    name = "management, 200 replicates of five procedures for 20 years on two workers"
    yield Figure(name, study_s, "s", at_most=60)

    for years in (10, 100):
        memory_mb = peak_mb(functools.partial(_manage, years=years, replicates=10))
        yield Figure(f"management, peak memory over {years} years", memory_mb, "MB", at_most=500)
