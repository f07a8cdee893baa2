"""How often `fit-review` fails a sound record, and how often it catches a known fault."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from bluecrab.advice.review.words import OF_RESIDUALS
from tests.support.reviews import FAULTS, TRIPLED, fit_with, review

_RECORDS = 10
_GROUPS = {
    "residuals": OF_RESIDUALS,
    "Mohn's rho": ("mohns_rho",),
    "hindcast": ("hindcast",),
    "profiles": ("mortality_profile", "scale_profile"),
}


def reviewed(fault: str, seed: int) -> Any:
    return review(fit_with(fault, seed), peels=5, profile_points=1)


def line_of(fault: str, results: list[Any]) -> str:
    """Each cell has the records in which such a check fails, and then the checks that do."""
    checks = [(at, row) for at, each in enumerate(results) for row in each["checks"]]
    cells = []
    for kinds in (*_GROUPS.values(), {row["check"] for _, row in checks}):
        own = [(at, row["passes"]) for at, row in checks if row["check"] in kinds]
        failed = Counter(at for at, passes in own if not passes)
        cells.append(f"{len(failed)} ({failed.total() / len(own):.0%})")
    faulty = {"catchability": TRIPLED, "landings": "pots", "mortality": "yearly natural mortality"}
    named = {
        at
        for at, row in checks
        if row["check"] in OF_RESIDUALS and not row["passes"]
        if row["subject"].startswith(faulty.get(fault, "no source"))
    }
    return f"| {fault} | {len(results)} | {' | '.join(cells)} | {len(named)} |"


def report() -> Iterator[str]:
    yield f"| fault | records | {' | '.join(_GROUPS)} | any check | its source is named |"
    yield "|---" * (len(_GROUPS) + 4) + "|"
    for fault in FAULTS:
        yield line_of(fault, [reviewed(fault, seed) for seed in range(1, _RECORDS + 1)])
