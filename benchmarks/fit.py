"""The fit of each real record, as a job on two workers, and how its cost grows with the years."""

import functools
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import bluecrab
from benchmarks.figure import Figure, peak_mb
from benchmarks.release import job_seconds
from tests.support import stocks
from tests.support.processes import Deployment
from verification.bay.record import requests

_MOST_SECONDS = {"Chesapeake": 40, "North Carolina": 90}


def _run_alone(request: dict[str, Any]) -> None:
    bluecrab.run("bay-fit", request | {"seed": 1}, progress=False)


def _simulated_seconds(years: int) -> float:
    *_, request = stocks.simulate(stocks.two_places(range(2026 - years, 2026)), 1, spread=0)
    start = time.process_time()
    _run_alone(request)
    return time.process_time() - start


def measure() -> Iterator[Figure]:
    real = {name: each for name, each in requests().items() if name in _MOST_SECONDS}
    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=2) as service:
        job_seconds(service, "bay-fit", stocks.MADE_UP | {"draws": 80})  # loads the compiled code
        for name, request in real.items():
            sent = request | {"seed": 1}
            if file := request.get("observations"):
                reply = service.http.post(
                    "/v1/datasets?kind=observations", content=file.read_bytes()
                )
                sent["observations"] = {"dataset": reply.json()["id"]}
            job_s = job_seconds(service, "bay-fit", sent)
            yield Figure(f"bay-fit, {name}, two workers", job_s, "s", at_most=_MOST_SECONDS[name])
    for name, request in real.items():
        memory_mb = peak_mb(functools.partial(_run_alone, request))
        yield Figure(f"bay-fit, {name}, peak memory", memory_mb, "MB", at_most=500)
    _, short, long = map(_simulated_seconds, (5, 20, 40))  # the first loads the compiled code
    yield Figure("bay-fit, 40 years over 20", long / short, "times", at_most=3)
