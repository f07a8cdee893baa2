"""Times a request in the last release and in this tree, side by side.

A machine's speed drifts, so a time taken today cannot be compared with one taken last month. Here
the two services take turns at the same request in one run, and the drift falls on both alike.
"""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.figure import Figure
from tests.support.processes import BLUECRAB, ROOT, Deployment, environment
from tests.support.release import unpacked_release


@dataclass(frozen=True)
class SideBySide:
    """The median times from asking a question until its answer has come."""

    release_seconds: float
    seconds: float

    @property
    def speedup(self) -> float:
        """How many times as fast as the release this tree is."""
        return self.release_seconds / self.seconds

    def figures(self, name: str, at_least: float) -> Iterator[Figure]:
        """This tree's time, and its speed against the release's, which must be `at_least`."""
        yield Figure(name, self.seconds, "s")
        yield Figure(f"{name}: speed against the last release's", self.speedup, "×", at_least)


def side_by_side(
    model: str,
    request: dict[str, Any],
    *,
    release_request: dict[str, Any] | None = None,
    warm_up_with: dict[str, Any] | None = None,
    repeats: int = 5,
    workers: int = 1,
) -> SideBySide:
    """Time one request through a real service of the release, and of this tree.

    Args:
        model: The model's name, such as "population".
        request: The request to time. Give it a seed, so that every run does the same work.
        release_request: The request for the release, if it needs other words for the same job.
        warm_up_with: Fields to replace in a first run that is not timed, such as
            `{"replicates": 2}` to keep that run short.
        repeats: How many timed runs each service makes.
        workers: How many workers each service has.
    """
    with unpacked_release() as source, tempfile.TemporaryDirectory() as folder:
        release, current = (
            Deployment(Path(folder, name), workers=workers) for name in ("old", "new")
        )
        release.use_source(source)
        jobs = [(release, release_request or request), (current, request)]
        with release, current:
            for service, body in jobs:
                job_seconds(service, model, body | (warm_up_with or {}))
            times = [
                [job_seconds(service, model, body) for service, body in jobs]
                for _ in range(repeats)
            ]
    return SideBySide(*map(statistics.median, zip(*times, strict=True)))


def from_the_shell(*arguments: str, repeats: int = 7) -> SideBySide:
    """Time a `bluecrab` command in the release and in this tree, once each is compiled."""

    def seconds(source: Path) -> float:
        env = environment() | {"PYTHONPATH": str(source)}
        start = time.perf_counter()
        subprocess.check_output([*BLUECRAB, *arguments], cwd=source, env=env)
        return time.perf_counter() - start

    with unpacked_release() as release:
        _, *times = [(seconds(release), seconds(ROOT)) for _ in range(1 + repeats)]
    return SideBySide(*map(statistics.median, zip(*times, strict=True)))


def job_seconds(service: Deployment, model: str, request: dict[str, Any]) -> float:
    """The time from submitting one job until its result has been fetched."""
    start = time.perf_counter()
    job = service.submit(model, request)
    # A slow job can outlast the deadline of `service.result`, so the waiting is done here.
    wait = {"Prefer": "wait=30"}
    while not service.http.get(f"/v1/jobs/{job}", headers=wait).json()["finished_at"]:
        pass
    service.result(job)
    return time.perf_counter() - start
