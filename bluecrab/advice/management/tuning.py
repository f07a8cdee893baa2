"""The search for a procedure's best safe value: across its range, and then twice about the best."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.procedures import Procedure, Tune
from bluecrab.advice.management import preparation
from bluecrab.advice.management.preparation import VALUES_A_ROUND
from bluecrab.execution.pieces import PieceOutput


class Tried(NamedTuple):
    value: float
    catch_million_lb: float
    risk: float
    worst_world: int

    overfishing: float
    """The share of seasons, under the operating model with most. NaN with no such threshold."""

    def excess(self, tune: Tune) -> float:
        """How far it is over its limits; 0 if it is safe."""
        over = np.nan_to_num(self.overfishing) - tune.max_probability_overfishing
        return float(max(self.risk - tune.max_probability_below_threshold, 0) + max(over, 0))


def tried_values(request: ManagementRequest, outputs: Iterable[PieceOutput]) -> list[list[Tried]]:
    """For each tuned procedure, the values tried so far, in order.

    A search's piece gives rows of procedure, value, operating model, and the sums over some
    replicates of their mean catch and of their two risks.
    """
    worlds = len(request.operating_models)
    sums: dict[tuple[int, float], np.ndarray] = defaultdict(lambda: np.zeros((worlds, 4)))
    for output in outputs:
        for procedure, value, world, *totals in output["tried"].tolist():
            sums[int(procedure), value][int(world)] += totals
    tried: list[list[Tried]] = [[] for _ in preparation.tuned(request)]
    for (procedure, value), totals in sorted(sums.items()):
        catch, risk, overfishing = (totals[:, 1:] / totals[:, :1]).T
        tried[procedure].append(
            Tried(
                value, float(catch.mean()), float(risk.max()), int(risk.argmax()), overfishing.max()
            )
        )
    return tried


def best(tune: Tune, tried: Sequence[Tried]) -> tuple[Tried, bool]:
    """The safe value with the most catch, or else the safest; and whether it is safe."""
    if safe := [each for each in tried if not each.excess(tune)]:
        return max(safe, key=lambda each: each.catch_million_lb), True
    return min(tried, key=lambda each: (each.excess(tune), -each.catch_million_lb)), False


def next_values(tune: Tune, tried: Sequence[Tried], round_number: int) -> list[float]:
    count = VALUES_A_ROUND[round_number]
    if not tried:
        return _tidy(np.linspace(tune.low, tune.high, count))
    chosen, is_safe = best(tune, tried)
    at = tried.index(chosen)
    beside = [tried[each] for each in (at - 1, at + 1) if 0 <= each < len(tried)]
    # A neighbour with more catch is unsafe, so the limit lies between the two.
    richer = [
        each for each in beside if is_safe and each.catch_million_lb > chosen.catch_million_lb
    ]
    ends = [chosen.value, *(each.value for each in richer[:1] or beside)]
    values = np.linspace(min(ends), max(ends), count + 2)[1:-1]
    # The middle of two neighbours may be the best value itself, which need not be tried again.
    values[np.isclose(values, chosen.value)] += (max(ends) - min(ends)) / (2 * (count + 1))
    return _tidy(values)


def as_tuned(request: ManagementRequest, tried: Sequence[Sequence[Tried]]) -> list[Procedure]:
    """The request's procedures, each tuned one with the best value that its search found."""
    found = {
        each.name: values for each, values in zip(preparation.tuned(request), tried, strict=True)
    }
    return [
        each.with_value(best(each.tune, found[each.name])[0].value) if each.tune else each
        for each in request.procedures
    ]


def _tidy(values: np.ndarray) -> list[float]:
    return [float(f"{value:.6g}") for value in values]
