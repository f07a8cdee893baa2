"""A drill: many jobs under random faults, counting those lost, doubled or different.

    python -m verification.faults [--jobs 1000] [--faults 50] [--seed 1] [--runner both]

It starts its own servers on loopback, and exits with 1 unless all three counts are 0.
"""

import argparse
import random
import shutil
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import httpx
import psutil

from bluecrab import execution
from bluecrab.catalogue import MODELS
from tests.support.processes import Deployment
from tests.support.servers import Postgres, Redis
from tests.support.waiting import wait_until

LEASE_SECONDS = 3
DIFFERENT_REQUESTS = 40  # the undisturbed result of each is worked out once
PATIENCE_SECONDS = 300


def request_for(number: int) -> dict[str, int]:
    """Most jobs are one step. One in five has three pieces and a merge."""
    seed = number % DIFFERENT_REQUESTS
    return {"seed": seed, "replicates": 20 if seed % 5 else 1500}


@cache
def undisturbed(seed: int) -> Any:
    return execution.run(MODELS["population"], request_for(seed)).model_dump(mode="json")


class Drill:
    def __init__(self, runner: str, folder: Path, stack: ExitStack, dice: random.Random) -> None:
        self.dice = dice
        self.faults = [self.kill_a_worker, self.pause_a_worker, self.kill_the_api, self.kill_all]
        servers = {}
        if runner == "celery":
            self.redis, self.postgres = map(stack.enter_context, (Redis(), Postgres()))
            servers = {"broker_url": self.redis.url, "database_url": self.postgres.new_database()}
            self.faults += [self.kill_redis, self.freeze_redis, self.restart_the_database]
        service = Deployment(folder / runner, lease_seconds=LEASE_SECONDS, **servers)
        self.service = stack.enter_context(service)

    def run(self, jobs: int, faults: int) -> Counter[str]:
        """Each fault strikes while a batch of jobs is being submitted and run."""
        accepted: dict[int, str] = {}
        rounds = max(faults, 1)
        with ThreadPoolExecutor(1) as client:
            for index in range(rounds):
                batch = range(jobs * index // rounds, jobs * (index + 1) // rounds)
                ids = client.map(self.submit, batch)
                if faults:
                    time.sleep(self.dice.uniform(0, 1))
                    fault, busy = self.dice.choice(self.faults), len(self.listed(status="running"))
                    print(f"  {index + 1:>3} {fault.__name__}: {busy} running", flush=True)
                    fault()
                accepted.update(zip(batch, ids, strict=True))
                self.await_progress(most_unfinished=len(batch) // 2)
        return self.count(accepted)

    def submit(self, number: int) -> str:
        """As a careful client would: again, with the same key, until there is a 202."""
        time.sleep(0.05)
        options = {"params": {"label": number}, "headers": {"Idempotency-Key": str(number)}}
        reply = self.ask("POST", "/v1/models/population/jobs", json=request_for(number), **options)
        return str(reply.raise_for_status().json()["id"])

    def ask(self, method: str, path: str, **options: Any) -> httpx.Response:
        def attempt() -> httpx.Response | None:
            with suppress(httpx.TransportError):
                reply = self.service.http.request(method, path, **options)
                return None if reply.status_code in (429, 503) else reply
            return None

        return wait_until(attempt, PATIENCE_SECONDS, path)

    def listed(self, **filters: str) -> list[Any]:
        page = self.ask("GET", "/v1/jobs", params=filters).json()
        return page["items"] + (
            self.listed(**filters | {"cursor": page["next"]}) if page["next"] else []
        )

    def await_progress(self, most_unfinished: int) -> None:
        """A job that is still unfinished when patience runs out is counted as lost."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            if len(self.listed(status="queued") + self.listed(status="running")) <= most_unfinished:
                return
            time.sleep(0.3)

    def count(self, accepted: dict[int, str]) -> Counter[str]:
        self.await_progress(most_unfinished=0)
        counts = Counter(lost=0, doubled=0, different=0)
        stored = Counter(job["label"] for job in self.listed())
        lines = self.service.log_lines()
        ends = Counter(line["job_id"] for line in lines if line["message"] == "The job succeeded")
        for number, job_id in accepted.items():
            reply = self.ask("GET", f"/v1/jobs/{job_id}/result")
            counts["doubled"] += stored[str(number)] > 1 or ends[job_id] > 1
            if reply.status_code != 200:
                counts["lost"] += 1
            elif reply.json() != undisturbed(request_for(number)["seed"]):
                counts["different"] += 1
        return counts

    def kill_a_worker(self) -> None:
        with suppress(psutil.NoSuchProcess):
            self.a_worker().kill()

    def pause_a_worker(self) -> None:
        with suppress(psutil.NoSuchProcess):
            worker = self.a_worker()
            worker.suspend()
            time.sleep(LEASE_SECONDS + 2)
            worker.resume()

    def kill_the_api(self) -> None:
        self.service.api.process.kill()
        self.service.api.process.wait()
        self.service.start_api()

    def kill_all(self) -> None:
        self.service.parent_of_workers.kill_all()
        self.service.start_workers()

    def kill_redis(self) -> None:
        self.interrupt(self.redis.kill, self.redis.start)

    def freeze_redis(self) -> None:
        self.interrupt(self.redis.freeze, self.redis.thaw)

    def restart_the_database(self) -> None:
        self.interrupt(self.postgres.kill, self.postgres.start)

    def interrupt(self, stop: Callable[[], None], resume: Callable[[], None]) -> None:
        stop()
        time.sleep(self.dice.uniform(0.5, 3))
        resume()

    def a_worker(self) -> psutil.Process:
        def workers() -> list[psutil.Process]:
            family = self.service.parent_of_workers.family()
            return [each for each in family[1:] if not each.children()]

        return self.dice.choice(wait_until(workers))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--faults", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--runner", choices=["embedded", "celery", "both"], default="both")
    options = parser.parse_args()
    runners = ["embedded", "celery"] if options.runner == "both" else [options.runner]
    folder, dice = Path(tempfile.mkdtemp(prefix="bluecrab-drill-")), random.Random(options.seed)
    totals: Counter[str] = Counter()
    for index, runner in enumerate(runners):
        jobs, faults = ((n + index) // len(runners) for n in (options.jobs, options.faults))
        print(f"{runner}: {jobs} jobs, {faults} faults", flush=True)
        with ExitStack() as stack:
            totals.update(Drill(runner, folder, stack, dice).run(jobs, faults))
    print(", ".join(f"{name} {count}" for name, count in totals.items()))
    if totals.total():
        print(f"The logs are in {folder}")
        return 1
    shutil.rmtree(folder)
    return 0


if __name__ == "__main__":
    sys.exit(main())
