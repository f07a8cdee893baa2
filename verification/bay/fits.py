"""A fit, and then an outlook that uses it."""

from collections.abc import Mapping
from typing import Any

from api_schemas.advice.outlook import OutlookResult
from bluecrab import execution
from bluecrab.advice.fit import BAY_FIT
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.readers.dataset import Dataset
from bluecrab.readers.fit import read_fit

CHANGES: dict[str, dict[str, Any]] = {
    "Maryland's females closed from 23 October": {
        "fleet": "Maryland",
        "sex": "female",
        "closes": "10-22",
    },
    "a fifth less effort on females": {"sex": "female", "effort_multiplier": 0.8},
    "no sanctuary": {"sanctuary_share": 0},
    "females over 165 mm spared": {"sex": "female", "shell": "hard", "max_width_mm": 165},
}


def outlook_on_fit(
    request: dict[str, Any], datasets: Mapping[str, Dataset] | None = None
) -> OutlookResult:
    """The outlook for each of `CHANGES`, from the survey of this request to `bay-fit`."""
    fit = read_fit(execution.run(BAY_FIT, request, datasets).model_dump_json().encode())
    outlook = {
        "survey": request.get("survey", {}),
        "fit": {"dataset": fit.id},
        "options": [{"name": name, "changes": [change]} for name, change in CHANGES.items()],
        "seed": 1,
    }
    result: OutlookResult = execution.run(SEASON_OUTLOOK, outlook, {fit.id: fit})
    return result
