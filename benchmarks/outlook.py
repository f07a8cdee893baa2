"""The outlook, from the shell and on two workers, and its and the reference points' memory."""

import functools
import itertools
import tempfile
from collections.abc import Iterator
from typing import Any

import bluecrab
from benchmarks.figure import Figure, peak_mb, seconds
from benchmarks.release import from_the_shell, job_seconds
from bluecrab.advice.outlook import SEASON_OUTLOOK
from tests.support.processes import Deployment

_FIVE_OPTIONS = [
    *SEASON_OUTLOOK.examples[1].request["options"],
    {"name": "autumn closure", "changes": [{"closed_from": "10-01", "closed_to": "10-21"}]},
    {"name": "half the effort", "changes": [{"effort_multiplier": 0.5}]},
]
_FAIR_CUT = {"quantity": "female_catch_lb", "change_percent": -20, "each_fleet": True}
_FIVE_SOLVED = [
    {"name": field, "changes": [{"sex": "female"}], "solve": {"vary": field, **_FAIR_CUT}}
    for field in (
        "effort_multiplier",
        "bushel_limit_multiplier",
        "close_early_days",
        "delay_opening_days",
        "quota_lb",
    )
]
# Each request, and the most seconds that it should take.
_OUTLOOKS: dict[str, tuple[dict[str, Any], float]] = {
    "five options": ({"options": _FIVE_OPTIONS}, 2),
    "five options solved for each fleet": ({"options": _FIVE_SOLVED}, 10),
    "savings": ({"options": [], "include_savings": True}, 2),
}


def _run_alone(model: str, request: dict[str, Any]) -> None:
    bluecrab.run(model, request)


def measure() -> Iterator[Figure]:
    times = from_the_shell("run", "season-outlook")
    yield from times.figures("`bluecrab run season-outlook`, once compiled", at_least=1.6)

    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=2) as service:
        for name, (request, most) in _OUTLOOKS.items():
            job_s = seconds(functools.partial(job_seconds, service, "season-outlook", request))
            yield Figure(f"season-outlook, {name}, on two workers", job_s, "s", at_most=most)
        counts = itertools.count(90)  # each run has another, so that none finds its refit kept

        def with_a_new_winter() -> None:
            winter = {
                "year": 2027,
                "adult_females_millions": next(counts),
                "juveniles_millions": 150,
            }
            request = {"options": _FIVE_OPTIONS, "survey": {"added_rows": [winter]}}
            job_seconds(service, "season-outlook", request)

        name = "season-outlook, five options with a new winter, on two workers"
        yield Figure(name, seconds(with_a_new_winter), "s", at_most=8)

    for model, request in (
        ("season-outlook", {"options": _FIVE_SOLVED[:2], "include_savings": True}),
        ("reference-points", {}),
    ):
        memory_mb = peak_mb(functools.partial(_run_alone, model, request))
        yield Figure(f"{model}, peak memory", memory_mb, "MB", at_most=500)
