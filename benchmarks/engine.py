"""The population engine, from submit to result on real workers, against its numpy twin."""

import functools
import tempfile
import time
from collections.abc import Iterator
from typing import Any
from unittest import mock

from benchmarks.figure import Figure, peak_mb, seconds
from benchmarks.release import side_by_side
from bluecrab import execution
from bluecrab.engine import stock, twin, year
from bluecrab.execution.limits import Limits
from bluecrab.studies.population import POPULATION
from bluecrab.studies.population.simulate import simulate
from bluecrab.studies.sperm_limitation.design import scenarios
from tests.support.processes import Deployment
from tests.support.servers import Redis

REPLICATES = 1000

_CHOOSY = {
    "size": {"partner_width_variance": 1},
    "history": {"history_days": 60, "history_max_matings": 1},
}


def measure() -> Iterator[Figure]:
    speedup = side_by_side("population", {"replicates": REPLICATES, "seed": 1}, repeats=9).speedup
    yield Figure("one worker against the last release", speedup, "×", at_least=0.9)
    twin_s = _twin_seconds()
    yield Figure("numpy twin, a replicate", twin_s * 1e3, "ms")
    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=1) as service:
        job_s = _job_seconds(service, "population", {"replicates": REPLICATES})
        yield Figure("one worker, submit to result, a replicate", job_s / REPLICATES * 1e3, "ms")
        yield Figure("one worker against the twin", twin_s * REPLICATES / job_s, "×", at_least=50)
        outside = 100 * (1 - _kernel_seconds() / job_s)
        yield Figure("share of that job spent outside the kernels", outside, "%")
        yield from _study(service)
        yield from _worker_memory(service)
    yield from _two_workers()
    yield from _many_crabs()


def _twin_seconds() -> float:
    case = execution.prepare(POPULATION, {"seed": 1}, find_dataset={}.get, limits=Limits()).case
    scenario = case.request.scenarios[0]
    return seconds(lambda: simulate(case, scenario, range(5), engine=twin.advance_many)) / 5


def _job_seconds(service: Deployment, model: str, request: dict[str, Any]) -> float:
    return seconds(lambda: service.result(service.submit(model, {"seed": 1, **request})))


def _kernel_seconds() -> float:
    spent = []

    def timed(kernel: Any, *arguments: Any) -> None:
        start = time.perf_counter()
        kernel(*arguments)
        spent.append(time.perf_counter() - start)

    execution.warm_up([POPULATION])
    with (
        mock.patch.object(year, "_advance_many", functools.partial(timed, year._advance_many)),
        mock.patch.object(stock, "_draw_many", functools.partial(timed, stock._draw_many)),
    ):
        execution.run(POPULATION, {"seed": 1, "replicates": REPLICATES})
    return sum(spent)


def _study(service: Deployment) -> Iterator[Figure]:
    same = [scenario.model_dump() for scenario in scenarios(1.05)]
    plain_s = _job_seconds(service, "population", {"scenarios": same, "replicates": 40})
    study_s = _job_seconds(service, "sperm-limitation", {"replicates": 40})
    name = "`sperm-limitation` against its scenarios through `population`"
    yield Figure(name, study_s / plain_s, "×", at_most=1.3)


def _worker_memory(service: Deployment) -> Iterator[Figure]:
    for replicates in (REPLICATES, 10 * REPLICATES):
        job, most = service.submit("population", {"replicates": replicates}), 0
        worker = max(service.api.family()[1:], key=lambda each: each.memory_info().rss)
        while not service.http.get(f"/v1/jobs/{job}").json()["finished_at"]:
            most = max(most, worker.memory_info().rss)
            time.sleep(0.02)
        yield Figure(f"a worker's memory, {replicates:,} replicates", most / 1e6, "MB", at_most=500)


def _two_workers() -> Iterator[Figure]:
    with Redis() as redis:
        for runner, broker_url in [("embedded", None), ("Celery", redis.url)]:
            times = []
            for workers in (1, 2):
                with (
                    tempfile.TemporaryDirectory() as folder,
                    Deployment(folder, workers=workers, broker_url=broker_url) as service,
                ):
                    times.append(_job_seconds(service, "population", {"replicates": 4000}))
            yield Figure(
                f"two workers against one, {runner}", times[0] / times[1], "×", at_least=1.7
            )


def _many_crabs() -> Iterator[Figure]:
    for choice in ("random", "size", "history"):
        base, tenfold = (seconds(_run(times, 400 // times, choice)) for times in (1, 10))
        name = f"cost a crab at 45,000 crabs against 4,500, `{choice}` choice"
        yield Figure(name, tenfold / base, "×", at_most=1.5)
    for choice, biology in _CHOOSY.items():
        base, tenfold = (seconds(_run(times, 250 // times, choice, biology)) for times in (25, 250))
        name = f"cost a crab at 1,125,000 crabs against 112,500, very choosy by `{choice}`"
        yield Figure(name, tenfold / base, "×", at_most=2)
        yield Figure("a replicate of those 1,125,000 crabs", tenfold, "s")
    yield Figure("450,000 crabs, a replicate", seconds(_run(100, 4)) / 4, "s")
    yield Figure("450,000 crabs, peak memory", peak_mb(_run(100, 4)), "MB", at_most=500)


def _run(
    times: int, replicates: int, mate_choice: str = "random", biology: dict[str, int] | None = None
) -> functools.partial[None]:
    """Return a run of `times` the default stock, in a form that can be sent to another process."""
    request = {"males": 2500 * times, "females": 2000 * times, "replicates": replicates, "seed": 1}
    scenarios = [{"name": "a", "mate_choice": mate_choice}]
    return functools.partial(_population, request, biology=biology or {}, scenarios=scenarios)


def _population(request: dict[str, int], **more: Any) -> None:
    execution.run(POPULATION, {**request, **more})
