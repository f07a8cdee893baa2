"""The slowest charts of three large results, once the renderer is warm."""

import json
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.figure import Figure, seconds
from bluecrab.advice.management import MANAGEMENT
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.execution import run
from bluecrab.export import report
from bluecrab.export.charts.pictures import Picture, draw, to_png, to_svg
from bluecrab.studies.population import POPULATION


def _afresh(work: Callable[[], object]) -> float:
    def uncached() -> None:
        to_svg.cache_clear()
        work()

    return seconds(uncached)


def _slowest(of: str, pictures: dict[str, Picture]) -> Iterator[Figure]:
    for kind, render in (("SVG", to_svg), ("PNG", to_png)):
        slowest = max(_afresh(partial(render, each.spec)) for each in pictures.values())
        yield Figure(f"The slowest chart of {of}, as {kind}", slowest, "s", at_most=0.3)


def measure() -> Iterator[Figure]:
    scenarios = [{"name": f"effort {n}", "male_effort": n / 10} for n in range(1, 40)]
    stored = run(POPULATION, {"scenarios": scenarios, "replicates": 4}).model_dump_json()
    result = json.loads(stored)
    yield from _slowest("39 scenarios", draw(POPULATION.charts, result))
    reading = seconds(lambda: draw(POPULATION.charts, json.loads(stored)))
    yield Figure("Reading that result and making all its specs, once a job", reading, "s")
    yield Figure("Its report", _afresh(partial(report.to_html, POPULATION, result)), "s")

    [bays] = [each.request for each in MANAGEMENT.examples if each.name == "three-bays"]
    result = run(MANAGEMENT, bays | {"replicates": 4}).model_dump(mode="json")
    yield from _slowest("three procedures in three Bays", draw(MANAGEMENT.charts, result))

    options = [
        {
            "name": f"Maryland, Virginia and the Potomac: females, closed from {day} November",
            "changes": [{"sex": "female", "closes": f"11-{day:02}"}],
        }
        for day in range(1, 21)
    ]
    request = {"options": options, "include_savings": True, "replicates": 4}
    result = run(SEASON_OUTLOOK, request).model_dump(mode="json")
    yield from _slowest("20 options with long names", draw(SEASON_OUTLOOK.charts, result))
    yield Figure("Their advisory", _afresh(partial(report.to_html, SEASON_OUTLOOK, result)), "s")
