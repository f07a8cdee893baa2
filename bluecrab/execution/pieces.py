"""The pieces of a long job, and how its runs are shared among them."""

import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter
from pydantic_core import to_json

RowT = TypeVar("RowT")

# What one piece of a long job hands on: numbers only, so that it is stored unpickled.
PieceOutput = Mapping[str, NDArray[Any]]
PieceOutputs = Iterable[PieceOutput]


class EarlierOutputs(Sequence[PieceOutput]):
    """Reads each output when it is first asked for, since a piece may need few of thousands."""

    def __init__(self, count: int, read: Callable[[int], PieceOutput]) -> None:
        self._indices = range(count)
        self._read = functools.cache(read)

    def __len__(self) -> int:
        return len(self._indices)

    def __getitem__(self, at: Any) -> Any:
        chosen = self._indices[at]
        return list(map(self._read, chosen)) if isinstance(chosen, range) else self._read(chosen)


@dataclass(frozen=True, kw_only=True)
class Piece:
    """Tells a model which share of the work to do. Every number counts from 0."""

    index: int = 0
    """Its place among all the job's pieces. The count runs on from one round to the next."""

    round: int = 0

    index_in_round: int = 0

    pieces_in_round: int = 1

    earlier: Sequence[PieceOutput] = ()
    """The outputs of every piece of the earlier rounds, so that `earlier[i]` is piece i's."""

    def share(self, runs: int) -> range:
        """Which of its round's `runs`, such as replicates or trial points, fall to this piece."""
        place, pieces = self.index_in_round, self.pieces_in_round
        return range(runs * place // pieces, runs * (place + 1) // pieces)

    def replicates(self, *, scenarios: int, each: int) -> dict[int, range]:
        """Its replicates, by scenario, where the round runs `each` replicates of every scenario."""
        runs = self.share(scenarios * each)
        return {
            scenario: range(
                max(runs.start - scenario * each, 0), min(runs.stop - scenario * each, each)
            )
            for scenario in range(runs[0] // each, runs[-1] // each + 1)
        }


def count_pieces(work: float, work_a_piece: float, runs: int) -> int:
    """How many pieces of about `work_a_piece` make up `work`. None of the `runs` is split."""
    return min(math.ceil(work / work_a_piece), runs)


def packed_rows(rows: Iterable[object]) -> NDArray[np.uint8]:
    """Finished rows of a table, as a piece can hand them on."""
    return np.frombuffer(to_json(list(rows)), np.uint8)


def unpacked_rows(row: type[RowT], parts: Iterable[NDArray[np.uint8]]) -> list[RowT]:
    """The rows that `packed_rows` was given, from each piece in turn."""
    table = TypeAdapter(list[row])  # type: ignore[valid-type]
    return [each for part in parts for each in table.validate_json(part.tobytes())]
