"""The fit of each real record, as a job on two workers, and how its cost grows with the years."""

import functools
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import bluecrab
from benchmarks.figure import Figure, peak_mb
from benchmarks.release import job_seconds, side_by_side
from tests.support import stocks
from tests.support.processes import Deployment
from verification.bay.record import requests

_REAL = ("Chesapeake", "North Carolina")


def _run_alone(request: dict[str, Any]) -> None:
    bluecrab.run("bay-fit", request | {"seed": 1}, progress=False)


def _simulated_seconds(years: int) -> float:
    *_, request = stocks.simulate(stocks.two_places(range(2026 - years, 2026)), 1, spread=0)
    start = time.process_time()
    _run_alone(request)
    return time.process_time() - start


def measure() -> Iterator[Figure]:
    times = side_by_side("bay-fit", {"seed": 1}, warm_up_with={"draws": 10}, repeats=1, workers=2)
    yield from times.figures("bay-fit, Chesapeake, two workers", at_least=1)

    real = {name: each for name, each in requests().items() if name in _REAL}
    if request := real.get("North Carolina"):
        with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=2) as service:
            job_seconds(service, "season-outlook", {})  # waits for the workers to start
            file = request["observations"].read_bytes()
            reply = service.http.post("/v1/datasets?kind=observations", content=file)
            sent = request | {"seed": 1, "observations": {"dataset": reply.json()["id"]}}
            job_s = job_seconds(service, "bay-fit", sent)
        yield Figure("bay-fit, North Carolina, two workers", job_s, "s", at_most=90)
    for name, request in real.items():
        memory_mb = peak_mb(functools.partial(_run_alone, request))
        yield Figure(f"bay-fit, {name}, peak memory", memory_mb, "MB", at_most=500)
    _, short, long = map(_simulated_seconds, (5, 20, 40))  # the first loads the compiled code
    yield Figure("bay-fit, 40 years over 20", long / short, "times", at_most=3)
