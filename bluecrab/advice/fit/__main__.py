"""Remakes the stored fit, which is `bay-fit {}` with a seed of 1: `make fit`."""

import json

from api_schemas.advice.bay_fit import BayFitResult
from bluecrab import execution
from bluecrab.advice.fit import BAY_FIT
from bluecrab.advice.setting.fit import STORED_FIT

_KEPT = {"is_settled", "price_first_year", "price_last_year", "months", "draws"}


def as_stored(result: BayFitResult) -> str:
    """What later runs need of a result, as JSON with one row on each line."""
    parts = []
    for name, value in result.model_dump(mode="json", include=_KEPT).items():
        rows = value if isinstance(value, list) else None
        text = (
            json.dumps(value) if rows is None else "[\n" + ",\n".join(map(json.dumps, rows)) + "\n]"
        )
        parts.append(f'"{name}": {text}')
    return "{\n" + ",\n".join(parts) + "\n}\n"


if __name__ == "__main__":
    fitted = execution.run(BAY_FIT, {"seed": 1})
    STORED_FIT.write_text(as_stored(fitted), encoding="utf-8")
    print(fitted.answer, *fitted.warnings, sep="\n")
