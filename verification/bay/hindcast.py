"""The closed loop from the survey of 2008, under today's rules, beside what really happened."""

from collections.abc import Iterator

import numpy as np

from api_schemas.advice.management import ManagementResult, Projection
from bluecrab import execution
from bluecrab.advice.management import MANAGEMENT
from bluecrab.inputs.survey import PUBLISHED

_FIRST_YEAR = 2008
_REAL = [row for row in PUBLISHED if row.year >= _FIRST_YEAR]
_COMPARED = {
    "counted_juveniles_millions": "juveniles_millions",
    "counted_females_millions": "adult_females_millions",
    "catch_million_lb": "harvest_million_lb",
}


def _projections() -> dict[tuple[str, int], Projection]:
    request = {
        "year": _FIRST_YEAR,
        "years": len(_REAL) - 1,
        "procedures": [{"name": "today's rules", "kind": "fixed-rules"}],
        "replicates": 1000,
        "seed": 1,
    }
    result: ManagementResult = execution.run(MANAGEMENT, request)
    return {(row.quantity, row.year): row for row in result.projections}


def report() -> Iterator[str]:
    simulated = _projections()
    pairs: dict[str, list[tuple[float, Projection]]] = {name: [] for name in _COMPARED}
    yield "| year | juveniles | simulated | adult females | simulated | million lb | simulated |"
    yield "|---" * 7 + "|"
    for row in _REAL:
        cells = [str(row.year)]
        for quantity, name in _COMPARED.items():
            real, ours = getattr(row, name), simulated.get((quantity, row.year))
            if row.year == _FIRST_YEAR and quantity.startswith("counted"):
                ours = None
            if real and ours:
                pairs[quantity].append((real, ours))
            cells.append(f"{real:.0f}" if real else "")
            cells.append(f"{ours.p50:.0f} ({ours.p05:.0f}-{ours.p95:.0f})" if ours else "")
        yield f"| {' | '.join(cells)} |"
    yield ""
    for quantity, each in pairs.items():
        errors = np.log([ours.p50 / real for real, ours in each])
        held = sum(ours.p05 <= real <= ours.p95 for real, ours in each)
        yield (
            f"{quantity}: the median is off by {errors.mean():+.2f} in logs on average, with a "
            f"root mean square of {np.sqrt(np.mean(errors**2)):.2f}; {held} of {len(each)} held."
        )
