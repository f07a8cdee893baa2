"""How often `fit-review` fails a sound record, and how often it catches a known fault."""

from collections.abc import Iterator
from typing import Any

import bluecrab
from bluecrab.advice.review.checks import LEAST_P_VALUE
from bluecrab.advice.review.words import MORTALITY_DEVIATIONS
from tests.support.reviews import FAULTS, TRIPLED, residual_tests, review, with_fault

_RECORDS, _WHOLE_REVIEWS = 10, 10
_AT_FAULT = {"catchability": TRIPLED, "landings": "pots", "mortality": MORTALITY_DEVIATIONS}
_OF_REFITS = {
    "Mohn's rho": ("mohns_rho",),
    "hindcast": ("hindcast",),
    "profiles": ("mortality_profile", "scale_profile"),
}


def of_residuals(fault: str, records: int) -> str:
    tests = failures = caught = named = first = 0
    for seed in range(1, records + 1):
        chances = sorted(
            (chance, row.source)
            for row in residual_tests(with_fault(fault, seed))
            for chance in (row.runs_p_value, row.trend_p_value, row.step_p_value)
            if chance is not None
        )
        failed = [source for chance, source in chances if chance < LEAST_P_VALUE]
        is_right = [source.startswith(_AT_FAULT.get(fault, "no source")) for source in failed]
        tests, failures, caught = tests + len(chances), failures + len(failed), caught + any(failed)
        named, first = named + any(is_right), first + any(is_right[:1])
    return f"| {fault} | {records} | {failures / tests:.0%} | {caught} | {named} | {first} |"


def reviewed(fault: str, seed: int) -> Any:
    return review(bluecrab.run("bay-fit", with_fault(fault, seed)), peels=5, profile_points=1)


def of_refits(fault: str, results: list[Any]) -> str:
    cells = []
    for kinds in _OF_REFITS.values():
        own = [row["passes"] for x in results for row in x["checks"] if row["check"] in kinds]
        cells.append(f"{own.count(False)} of {len(own)}")
    return f"| {fault} | {len(results)} | {' | '.join(cells)} |"


def report() -> Iterator[str]:
    yield "| fault | records | tests that fail | records with one | source named | named first |"
    yield "|---" * 6 + "|"
    for fault in FAULTS:
        yield of_residuals(fault, _RECORDS)
    yield f"\n| fault | records | {' | '.join(_OF_REFITS)} |\n" + "|---" * 5 + "|"
    for fault in FAULTS:
        yield of_refits(fault, [reviewed(fault, seed) for seed in range(1, _WHOLE_REVIEWS + 1)])
