"""An assessment of the published survey, with its retrospective and its rolling forecasts."""

from collections.abc import Iterator

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.advice.assessment import ASSESSMENT
from bluecrab.execution import run


def _assess() -> None:
    run(ASSESSMENT, {})


def measure() -> Iterator[Figure]:
    yield Figure("assessment, base case", seconds(_assess), "s", at_most=5)
    yield Figure("assessment, peak memory", peak_mb(_assess), "MB", at_most=500)
