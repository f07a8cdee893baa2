"""What a benchmark reports, and the two measures that most of them need."""

import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """One measurement. Its bounds are for `--check`, and show that a change has slowed the code."""

    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def text(self) -> str:
        """The value with its unit, to three figures or to the nearest whole number."""
        number = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return f"{number} {self.unit}"

    @property
    def fault(self) -> str | None:
        """A sentence that says which bound the value is outside, or None if it is within both."""
        if self.at_least is not None and self.value < self.at_least:
            return f"{self.name} is {self.text}, and should be at least {self.at_least:g}."
        if self.at_most is not None and self.value > self.at_most:
            return f"{self.name} is {self.text}, and should be at most {self.at_most:g}."
        return None


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median time of `work`, after one run that is not timed."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_mb(work: Callable[[], object]) -> float:
    """The peak resident memory of a new process that does `work`, which must pickle."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as process:
        return process.submit(_peak_mb, work).result()


def _peak_mb(work: Callable[[], object]) -> float:
    work()
    return own_peak_mb()


def own_peak_mb() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
