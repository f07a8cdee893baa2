"""Bryant's search, on a warm worker. Inachus is the slowest: it solves for each batch's dates."""

from collections.abc import Iterator
from functools import partial

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.execution import run
from bluecrab.studies.life_history import LIFE_HISTORY


def _search(**request: object) -> None:
    run(LIFE_HISTORY, request)


def measure() -> Iterator[Figure]:
    yield Figure("`life-history`, base case", seconds(_search), "s", at_most=1)
    for species in ("carcinus-maenas", "inachus-dorsettensis"):
        grid = partial(_search, species=species, grid={})
        name = f"`life-history`, 20 × 20 grid, {species}"
        yield Figure(name, seconds(grid), "s", at_most=10)
        yield Figure(f"{name}, peak memory", peak_mb(grid), "MB", at_most=500)
