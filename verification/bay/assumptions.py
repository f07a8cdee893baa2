"""How far what is assumed of the Chesapeake moves an option's effect and its interval."""

from collections.abc import Iterator
from typing import Any

import bluecrab
from tests.support.bay import PUBLISHED

_CHANGES: dict[str, dict[str, Any]] = {
    "no hard crabs taken": {"shell": "hard", "effort_multiplier": 0},
    "Maryland's females closed from 23 October": {
        "fleet": "Maryland",
        "sex": "female",
        "closes": "10-22",
    },
    "a fifth less effort on females": {"sex": "female", "effort_multiplier": 0.8},
}
_CELL = "{change_percent:+.1f} ({change_low:.1f} to {change_high:.1f})"


def _survey_sees(share: float) -> dict[str, Any]:
    return {"priors": {"female_catchability": {"median": share, "log_sd": 0.01}}}


_ASSUMPTIONS = {
    "the defaults": {},
    "the record from 2000 alone": {
        "survey": {"rows": [dict(x) for x in PUBLISHED if x.year >= 2000]}
    },
    "the survey misses no adult females": _survey_sees(1),
    "the survey misses two in five": _survey_sees(0.6),
}


def report() -> Iterator[str]:
    yield f"| change in next winter's females, % | {' | '.join(_CHANGES)} |"
    yield "|---" * (len(_CHANGES) + 1) + "|"
    options = [{"name": name, "changes": [change]} for name, change in _CHANGES.items()]
    for name, request in _ASSUMPTIONS.items():
        fit = {"fit": bluecrab.run("bay-fit", request | {"seed": 1}, workers=-1)} if request else {}
        rows = bluecrab.run("season-outlook", fit | {"options": options, "seed": 1})["outlook"][1:]
        yield f"| {name} | {' | '.join(_CELL.format(**row) for row in rows)} |"
