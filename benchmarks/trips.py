"""A million trip reports, from the file to an outlook under new bushel limits."""

import random
import time
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from benchmarks.figure import Figure, peak_mb
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.execution import run
from bluecrab.readers import read
from tests.support.processes import Deployment

_CHANGES = {
    "ten bushels": {
        "sex": "female",
        "bushel_limits": [{"from": "04-01", "to": "11-30", "bushels": 10}],
    },
    "a fifth less": {"bushel_limit_multiplier": 0.8},
    "a fifth more": {"bushel_limit_multiplier": 1.2},
}


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "trips.csv")
        tenth, _ = _cost(path, 100_000)
        taken, peak = _cost(path, 1_000_000)
        yield Figure("A million trips, read and used in one process", taken, "s", at_most=30)
        yield Figure("… against 100,000", taken / tenth, "times", at_most=10)
        yield Figure("… peak memory", peak, "MB", at_most=1000)
        with Deployment(folder, workers=2) as service:
            service.result(service.submit("season-outlook", {"seed": 1}))
            start, idle = time.perf_counter(), _processor_seconds(service)
            upload = service.http.post("/v1/datasets?kind=trips", content=path.read_bytes())
            job = service.submit("season-outlook", _request(upload.raise_for_status().json()["id"]))
            wait = {"Prefer": "wait=30"}
            while not service.http.get(f"/v1/jobs/{job}", headers=wait).json()["finished_at"]:
                pass
            service.result(job)
            taken, worked = time.perf_counter() - start, _processor_seconds(service) - idle
            peak = max(map(_most_mb, service.api.family()))
        yield Figure("… uploaded and used on two workers", taken, "s", at_most=30)
        yield Figure("… processor time of all the service's processes", worked, "s", at_most=30)
        yield Figure("… peak memory of the largest process", peak, "MB", at_most=1000)


def _trips(count: int) -> bytes:
    """Of 5,000 licences, each with a limit of its own, over ten years and in no order."""
    draw = random.Random(1)
    days = [format(date(2010, 1, 1) + timedelta(days=n), "%m/%d/%Y") for n in range(3650)]
    lines = ["License,Date,State,Sex,Bushels,Limit"]
    for _ in range(count):
        licence = draw.randrange(5000)
        state, limit = ("MD", "VA")[licence % 2], (10, 20, 30)[licence % 3]
        bushels = min(round(4 * draw.lognormvariate(2.2, 0.8)) / 4, limit)
        lines.append(
            f"L{licence:05},{draw.choice(days)},{state},{draw.choice('MF')},{bushels},{limit}"
        )
    return "\n".join(lines).encode()


def _request(dataset_id: str) -> dict[str, Any]:
    options = [{"name": name, "changes": [change]} for name, change in _CHANGES.items()]
    return {"trips": {"dataset": dataset_id}, "options": options, "seed": 1}


def _cost(path: Path, count: int) -> tuple[float, float]:
    """Processor seconds and peak megabytes, in a new process."""
    path.write_bytes(_trips(count))
    peak = peak_mb(partial(_read_and_use, path))
    return float(path.with_suffix(".seconds").read_text()), peak


def _read_and_use(path: Path) -> None:
    run(SEASON_OUTLOOK, {"seed": 1})  # loading the model is no part of the cost of trips
    start = time.process_time()
    dataset = read(path.read_bytes(), "trips").dataset
    run(SEASON_OUTLOOK, _request(dataset.id), {dataset.id: dataset})
    path.with_suffix(".seconds").write_text(str(time.process_time() - start))


def _processor_seconds(service: Deployment) -> float:
    """Unlike the time on the clock, this is little changed by a machine's other work."""
    return sum(sum(process.cpu_times()[:4]) for process in service.api.family())


def _most_mb(process: psutil.Process) -> float:
    """Only Linux keeps another process's peak. Elsewhere this is what it holds now."""
    if not (status := Path(f"/proc/{process.pid}/status")).exists():
        return float(process.memory_info().rss / 1e6)
    return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
