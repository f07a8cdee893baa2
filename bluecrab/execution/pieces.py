"""How a long job's runs are shared among its pieces."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from numpy.typing import NDArray

# What one piece of a long job hands to the merge: numbers only, so that it is stored unpickled.
PieceOutput = Mapping[str, NDArray[Any]]
PieceOutputs = Iterable[PieceOutput]


def count_pieces(work: float, work_a_piece: float, runs: int) -> int:
    """A run is never split."""
    return min(math.ceil(work / work_a_piece), runs)


def runs_in_piece(index: int, pieces: int, runs: int) -> range:
    return range(runs * index // pieces, runs * (index + 1) // pieces)


def replicates_in_piece(index: int, pieces: int, scenarios: int, each: int) -> dict[int, range]:
    """Pieces go through the scenarios in order, and a scenario has `each` replicates."""
    runs = runs_in_piece(index, pieces, scenarios * each)
    return {
        scenario: range(
            max(runs.start - scenario * each, 0), min(runs.stop - scenario * each, each)
        )
        for scenario in range(runs[0] // each, runs[-1] // each + 1)
    }
