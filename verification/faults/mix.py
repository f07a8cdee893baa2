"""The drill's jobs, and the results that they give in a service that nothing disturbs."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from tests.support.processes import Deployment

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
_IN_EVERY_RELEASE: list[Job] = [
    ("population", {"replicates": 450}),
    ("season-outlook", {"replicates": 2}),
    ("population", {"replicates": 20}),
    ("management", {"years": 2, "replicates": 2}),
    ("stage-dynamics", {}),
    ("sperm-limitation", {"replicates": 2}),
    ("growth-curve", {}),
    ("life-history", {}),
    ("cohorts", {}),
]
_WITH_ROUNDS: list[Job] = [
    ("bay-fit", {"steps": 12, "draws": 10}),
    ("management", {"procedures": [_TUNED], "years": 2, "replicates": 2}),
]
_TODAYS: list[Job] = [
    *_WITH_ROUNDS,
    *_IN_EVERY_RELEASE,
    ("reference-points", {"replicates": 2}),
    # Release 0.1.0 has this model too, but needs a library for it that is no longer installed.
    ("sensitivity", {"request": {"replicates": 12}, "output": _SURVIVORS, **_ONE_RANGE}),
]
LONG: Job = ("population", {"replicates": 5000, "seed": 1})
"""It takes some seconds, so it is still running when an upgrade comes."""


def job_for(number: int, *, first_release: bool) -> Job:
    mix = _IN_EVERY_RELEASE if first_release else _TODAYS
    turn, place = divmod(number, len(mix))
    model, request = mix[place]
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
