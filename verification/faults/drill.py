"""One service, which begins as the last release and is upgraded, while jobs and faults arrive."""

import random
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx
import psutil

from bluecrab.upgrades.requests import upgraded_request
from tests.support.processes import ROOT, Command, Deployment
from tests.support.servers import Postgres, Redis
from tests.support.waiting import wait_until
from verification.faults.mix import LONG, Job, Undisturbed, job_for

LEASE_SECONDS = 3
PATIENCE_SECONDS = 300
SHARE_BEFORE_UPGRADE = 0.2


@dataclass(frozen=True)
class Accepted:
    id: str
    job: Job
    by_old_release: bool


class Drill:
    def __init__(
        self, runner: str, release: Path, folder: Path, stack: ExitStack, dice: random.Random
    ) -> None:
        self.dice = dice
        self.faults = [self.kill_a_worker, self.pause_a_worker, self.kill_the_api, self.kill_all]
        servers = {}
        if runner == "celery":
            self.redis, self.postgres = map(stack.enter_context, (Redis(), Postgres()))
            servers = {"broker_url": self.redis.url, "database_url": self.postgres.new_database()}
            self.faults += [self.kill_redis, self.freeze_redis, self.restart_the_database]
        service = Deployment(folder / runner, lease_seconds=LEASE_SECONDS, **servers)
        service.use_source(release)
        self.service = stack.enter_context(service)
        self.is_old_release = True
        self.accepted: dict[str, Accepted] = {}

    def run(self, jobs: int, faults: int) -> None:
        """Each fault strikes while a batch of jobs is being submitted and run."""
        rounds = max(faults, 2)
        with ThreadPoolExecutor(1) as client:
            for index in range(rounds):
                if index == max(round(rounds * SHARE_BEFORE_UPGRADE), 1):
                    self.upgrade()
                batch = range(jobs * index // rounds, jobs * (index + 1) // rounds)
                mix = [job_for(number) for number in batch]
                submitting = client.map(self.submit, map(str, batch), mix)
                if index < faults:
                    time.sleep(self.dice.uniform(0, 1))
                    self.strike(self.dice.choice(self.faults))
                list(submitting)
                self.await_progress(most_unfinished=len(batch) // 2)
        self.await_progress(most_unfinished=0)

    def strike(self, fault: Callable[[], None]) -> None:
        print(f"  {fault.__name__}: {len(self.listed(status='running'))} running", flush=True)
        fault()

    def upgrade(self) -> None:
        """The API goes first. Under Celery, the old workers then run for a while beside the new."""
        for number in range(4):
            self.submit(f"long {number}", LONG)
        wait_until(lambda: any(job["progress"] for job in self.listed(label="long 0")), 300)
        for number in range(10):
            self.submit(f"short {number}", job_for(number))
        print(f"  the upgrade: {len(self.unfinished())} unfinished", flush=True)
        _stop(self.service.api)
        self.service.use_source(ROOT)
        self.service.start_api()
        self.is_old_release = False
        for number in range(13):
            self.submit(f"new {number}", job_for(number))
        if self.service.parent_of_workers is not self.service.api:
            old_workers = self.service.celery
            self.service.start_celery()
            self.service.wait_for("/readyz")
            _stop(old_workers)

    def submit(self, label: str, job: Job) -> None:
        """As a careful client would: again, with the same key, until there is a 202."""
        time.sleep(0.05)
        if self.is_old_release and "stock" in job[1]:  # that release knew only the Chesapeake
            job = job_for(0)
        options = {"params": {"label": label}, "headers": {"Idempotency-Key": label}}
        reply = self.ask("POST", f"/v1/models/{job[0]}/jobs", json=job[1], **options)
        job_id = reply.raise_for_status().json()["id"]
        self.accepted[label] = Accepted(job_id, job, self.is_old_release)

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

    def unfinished(self) -> dict[str, float]:
        """The progress of each such job, by its id."""
        jobs = self.listed(status="queued") + self.listed(status="running")
        return {job["id"]: job["progress"] for job in jobs}

    def await_progress(self, most_unfinished: int) -> None:
        """Patience runs out when no job has moved for long. The unfinished then count as lost."""
        before, moved_at = None, time.monotonic()
        while time.monotonic() < moved_at + PATIENCE_SECONDS:
            if len(progress := self.unfinished()) <= most_unfinished:
                return
            if progress != before:
                before, moved_at = progress, time.monotonic()
            time.sleep(0.5)

    def count(self, old: Undisturbed, new: Undisturbed) -> Counter[str]:
        """Each result is compared with an undisturbed one of the engine that finished it."""
        counts, restarted = Counter(lost=0, doubled=0, different=0), 0
        stored = Counter(job["label"] for job in self.listed())
        lines = self.service.log_lines()
        ends = Counter(line["job_id"] for line in lines if line["message"] == "The job succeeded")
        for label, each in self.accepted.items():
            counts["doubled"] += stored[label] > 1 or ends[each.id] > 1
            reply = self.ask("GET", f"/v1/jobs/{each.id}/result")
            if reply.status_code != 200:
                print(f"  job {label} of {each.job[0]} is lost: {reply.text}")
                counts["lost"] += 1
                continue
            result = reply.json()
            expected = (old if each.by_old_release else new).result(each.job)
            if each.by_old_release and result != expected:
                # This release finished it, with the defaults that the old one had filled in.
                model, request = each.job[0], expected["provenance"]["request"]
                expected = new.result((model, upgraded_request(model, request)))
                restarted += 1
            if result != expected:
                print(f"  job {label} of {each.job[0]} is different")
                counts["different"] += 1
        print(f"  {len(self.accepted)} jobs, of which {restarted} crossed the upgrade")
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


def _stop(command: Command) -> None:
    command.process.terminate()
    command.process.wait()
