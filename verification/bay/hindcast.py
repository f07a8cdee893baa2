"""The closed loop from each past winter, beside what the survey counted four to eight years on."""

from collections.abc import Iterator

import numpy as np

from bluecrab import execution
from bluecrab.advice.management import MANAGEMENT
from bluecrab.arrays import Floats
from tests.support.bay import PUBLISHED

_SPANS = (range(1998, 2009), range(2009, 2023), range(1998, 2023))
_YEARS_ON = range(4, 9)
_REPLICATES = 200
_COMPARED = {
    "juveniles": ("counted_juveniles_millions", "juveniles_millions"),
    "adult females": ("counted_females_millions", "adult_females_millions"),
}


def _pairs(winter: int) -> dict[str, Floats]:
    """[year on, what]: the count, and the projection's mean, median and 90% range."""
    request = {
        "year": winter,
        "years": _YEARS_ON[-1],
        "procedures": [{"name": "that year's effort", "kind": "fixed-rules"}],
        "replicates": _REPLICATES,
        "acceptable_risk": 1,
        "seed": winter,
    }
    projected = {(x.quantity, x.year): x for x in execution.run(MANAGEMENT, request).projections}
    later = [row for row in PUBLISHED if row.year - winter in _YEARS_ON]
    return {
        name: np.array(
            [
                (getattr(row, field), ours.mean, ours.p50, ours.p05, ours.p95)
                for row in later
                for ours in [projected[quantity, row.year]]
            ]
        )
        for name, (quantity, field) in _COMPARED.items()
    }


def report() -> Iterator[str]:
    pairs = {winter: _pairs(winter) for winter in _SPANS[-1]}
    yield "| from the winters of | count | pairs | median off by | mean off by | 90% ranges hold |"
    yield "|---" * 6 + "|"
    for span in _SPANS:
        for name in _COMPARED:
            real, mean, median, low, high = np.concatenate([pairs[x][name] for x in span]).T
            yield (
                f"| {span[0]}-{span[-1]} | {name} | {len(real)} "
                f"| {np.exp(np.log(median / real).mean()) - 1:+.0%} "
                f"| {mean.sum() / real.sum() - 1:+.0%} "
                f"| {np.mean((low <= real) & (real <= high)):.0%} |"
            )
