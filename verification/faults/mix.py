"""The drill's jobs, and the results that they give in a service that nothing disturbs."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from tests.support.processes import Deployment
from tests.support.stocks import MADE_UP

Job = tuple[str, dict[str, Any]]

_SEEDS = 3  # few, since the undisturbed result of each request is worked out once
_SURVIVORS = {"table": "summary", "column": "mean", "where": {"metric": "survivors"}}
_ONE_RANGE = {"parameters": [{"path": "biology.molt_speed", "low": 1, "high": 1.5}], "samples": 8}
_TUNED = {
    "name": "tuned",
    "kind": "constant-exploitation",
    "rate": 0.2,
    "tune": {"vary": "rate", "low": 0.05, "high": 0.6},
}
_MIX: list[Job] = [
    ("population", {"replicates": 450}),
    ("season-outlook", {"replicates": 2}),
    ("population", {"replicates": 20}),
    ("management", {"years": 2, "replicates": 2}),
    ("stage-dynamics", {}),
    ("sperm-limitation", {"replicates": 2}),
    ("growth-curve", {}),
    ("life-history", {}),
    ("cohorts", {}),
    ("bay-fit", MADE_UP | {"draws": 10}),
    ("management", {"procedures": [_TUNED], "years": 2, "replicates": 2}),
    ("reference-points", {"replicates": 2}),
    ("sensitivity", {"request": {"replicates": 12}, "output": _SURVIVORS, **_ONE_RANGE}),
]
LONG: Job = ("population", {"replicates": 5000, "seed": 1})
"""It takes some seconds, so it is still running when an upgrade comes."""


def job_for(number: int) -> Job:
    turn, place = divmod(number, len(_MIX))
    model, request = _MIX[place]
    return model, request | {"seed": turn % _SEEDS}


class Undisturbed:
    """Runs each request once, on one worker of the tree in `source`."""

    def __init__(self, source: Path, folder: Path, stack: ExitStack) -> None:
        self._service = Deployment(folder, workers=1)
        self._service.use_source(source)
        stack.enter_context(self._service)
        self._results: dict[str, Any] = {}

    def result(self, job: Job) -> Any:
        if (key := json.dumps(job)) not in self._results:
            self._results[key] = self._service.result(self._service.submit(*job))
        return self._results[key]
