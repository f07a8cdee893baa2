"""How far the assumed errors and the priors move an option's effect and its interval."""

from collections.abc import Iterator
from typing import Any

from api_schemas.advice.bay_fit import MeanErrors
from verification.bay.fits import CHANGES, outlook_on_fit

_CELL = "{:+.1f} ({:.1f} to {:.1f})"


def _errors_times(factor: float) -> dict[str, Any]:
    return {"errors": {name: value * factor for name, value in MeanErrors()}}


def _survey_sees(share: float) -> dict[str, Any]:
    return {"priors": {"female_catchability": {"median": share, "log_sd": 0.01}}}


_ASSUMPTIONS = {
    "the defaults": {},
    "errors of the means halved": _errors_times(0.5),
    "errors of the means doubled": _errors_times(2),
    "the survey misses no adult females": _survey_sees(1),
    "the survey misses two in five": _survey_sees(0.6),
}


def report() -> Iterator[str]:
    yield f"| change in next winter's females, % | {' | '.join(CHANGES)} |"
    yield "|---" * (len(CHANGES) + 1) + "|"
    for name, request in _ASSUMPTIONS.items():
        rows = outlook_on_fit(request | {"seed": 1}).outlook[1:]
        cells = (_CELL.format(r.change_percent, r.change_low, r.change_high) for r in rows)
        yield f"| {name} | {' | '.join(cells)} |"
