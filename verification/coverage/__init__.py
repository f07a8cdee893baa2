"""How often intervals hold a simulated truth. Each module yields its findings from `measure()`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bluecrab.execution import run
from bluecrab.execution.model import AnyModel
from bluecrab.readers.dataset import Dataset

Bounds = tuple[float | None, float | None]


@dataclass(frozen=True)
class Coverage:
    model: str
    quantity: str
    trials: int
    fitted: int
    """The trials that gave an interval."""
    covered: int


def run_on(model: AnyModel, data: dict[str, Any], **request: Any) -> Any:
    table = Dataset("table", {name: np.asarray(each).tolist() for name, each in data.items()})
    return run(model, request | {"data": {"dataset": "simulated"}}, {"simulated": table})


def coverage(
    model: str,
    truth: Mapping[str, float],
    trial: Callable[[np.random.Generator], Mapping[str, Bounds]],
    trials: int = 400,
) -> Iterator[Coverage]:
    """`trial` simulates data, runs the model, and gives the 95% interval of each quantity.

    It leaves out what was not fitted. A null end is open.
    """
    results = [trial(np.random.default_rng(seed)) for seed in range(trials)]
    for quantity, value in truth.items():
        bounds = [result[quantity] for result in results if quantity in result]
        covered = sum(
            (low is None or low <= value) and (high is None or value <= high)
            for low, high in bounds
        )
        yield Coverage(model, quantity, trials, len(bounds), covered)
