"""Five options on two workers, and the simulation's noise in their answers."""

import tempfile
from collections.abc import Iterator

from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.execution import run
from bluecrab.models.outlook import SEASON_OUTLOOK
from tests.support.processes import Deployment

_OPTIONS = [
    *SEASON_OUTLOOK.examples[1].request["options"],
    {"name": "autumn closure", "changes": [{"closed_from": "10-01", "closed_to": "10-21"}]},
    {"name": "half the effort", "changes": [{"effort_multiplier": 0.5}]},
]
_REQUEST = {"options": _OPTIONS, "seed": 1}


def _outlook() -> None:
    run(SEASON_OUTLOOK, _REQUEST)


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=2) as service:
        job_s = seconds(lambda: service.result(service.submit("season-outlook", _REQUEST)))
    yield Figure("season-outlook, five options on two workers", job_s, "s", at_most=10)
    rows = run(SEASON_OUTLOOK, _REQUEST).model_dump()["outlook"]
    noise = max(row["change_standard_error"] for row in rows)
    yield Figure("season-outlook, most noise in a change in females", noise, "points", at_most=0.3)
    yield Figure("season-outlook, peak memory", peak_mb(_outlook), "MB", at_most=500)
