"""The closed loop: beside the last release, tuning a rule, and how its cost and memory grow."""

import functools
import tempfile
from collections.abc import Iterator
from typing import Any

import bluecrab
from benchmarks.figure import Figure, peak_mb, seconds
from benchmarks.release import job_seconds, side_by_side
from tests.support.processes import Deployment

_PROCEDURES: list[dict[str, Any]] = [
    {"name": "no fishing", "kind": "no-fishing"},
    {"name": "today's rules", "kind": "fixed-rules"},
    {"name": "a quarter", "kind": "constant-exploitation", "rate": 0.25},
    {"name": "control rule", "kind": "control-rule"},
    {"name": "a year late", "kind": "control-rule", "data_lag_years": 1},
]
_TUNING = {
    "procedures": [_PROCEDURES[3] | {"tune": {"vary": "rate", "low": 0.05, "high": 0.45}}],
    "operating_models": ["base", "low recruitment", "high mortality"],
    "replicates": 200,
    "seed": 1,
}


_CLOSING = {"vary": "close_early_days", "low": 0, "high": 180}
_AIM = {"by_year": 2036, "adult_females_millions": 130}
_REBUILDING = {
    "name": "rebuild",
    "kind": "fixed-rules",
    "changes": [{"sex": "female"}],
    "tune": _CLOSING | {"rebuild": _AIM},
}


def _manage(**request: Any) -> None:
    bluecrab.run("management", {"seed": 1, **request})


def measure() -> Iterator[Figure]:
    study = {"procedures": _PROCEDURES, "replicates": 200, "seed": 1}
    times = side_by_side("management", study, warm_up_with={"replicates": 2}, repeats=3)
    name = "management, 200 replicates of five procedures for 20 years on one worker"
    yield from times.figures(name, at_least=1.5)

    times = side_by_side(
        "management", _TUNING, warm_up_with={"replicates": 4}, repeats=1, workers=2
    )
    name = "management, tuning a rule under three operating models on two workers"
    yield from times.figures(name, at_least=1.5)

    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=2) as service:
        job_seconds(service, "management", {"replicates": 200, "years": 30})
        request = {"procedures": [_REBUILDING], "replicates": 200, "seed": 1}
        search_s = job_seconds(service, "management", request)
    name = "management, a rebuilding search over 200 replicates on two workers"
    yield Figure(name, search_s, "s", at_most=30)

    usual_s = seconds(functools.partial(_manage, replicates=200), repeats=1)
    for more, request in (("replicates", {"replicates": 800}), ("years", {"years": 80})):
        more_s = seconds(functools.partial(_manage, **{"replicates": 200} | request), repeats=1)
        yield Figure(f"management, time for four times the {more}", more_s / usual_s, "×", None, 5)

    for years, replicates in ((20, 2000), (100, 200)):
        memory_mb = peak_mb(functools.partial(_manage, years=years, replicates=replicates))
        name = f"management, peak memory for {replicates:,} replicates of {years:,} years"
        yield Figure(name, memory_mb, "MB", at_most=500)
