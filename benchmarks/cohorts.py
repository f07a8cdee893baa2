"""Hester's cohorts, on a warm worker."""

from collections.abc import Iterator
from functools import partial

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.execution import run
from bluecrab.studies.cohorts import COHORTS


def _cohorts(years: int) -> None:
    run(COHORTS, {"years": years})


def measure() -> Iterator[Figure]:
    longest = partial(_cohorts, 1000)
    yield Figure("`cohorts`, base case", seconds(partial(_cohorts, 100)), "s", at_most=1)
    yield Figure("`cohorts`, 1,000 years", seconds(longest), "s")
    yield Figure("`cohorts`, 1,000 years, peak memory", peak_mb(longest), "MB", at_most=500)
