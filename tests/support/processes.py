"""Real `bluecrab` processes."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
import pytest

from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.support.servers import free_port
from tests.support.waiting import wait_until

ROOT = Path(__file__).resolve().parents[2]
BLUECRAB = [sys.executable, "-m", "service.cli"]
# With no bytecode kept, each process would spend seconds compiling its libraries again.
_NOT_INHERITED = re.compile("BLUECRAB_.*|OPENBLAS_NUM_THREADS|PYTHONDONTWRITEBYTECODE")

needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send the signal")


def environment(*, probe=False, like_windows=False, **settings):
    """Only the given settings.

    With `probe`, the catalogue holds the probe model and no other. With `like_windows`, Python
    cannot fork, and lacks some other things that it lacks there.
    """
    inherited = {
        name: value for name, value in os.environ.items() if not _NOT_INHERITED.fullmatch(name)
    }
    given = {f"BLUECRAB_{name.upper()}": str(value) for name, value in settings.items() if value}
    start_ups = {"like_windows": like_windows, "site": probe}
    paths = [ROOT, *(Path(__file__).parent / name for name, used in start_ups.items() if used)]
    return inherited | given | {"PYTHONPATH": os.pathsep.join(map(str, paths))}


def is_running(process):
    """Takes a psutil process or a pid."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(process) if isinstance(process, int) else process
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Command:
    """One command and all that it starts, in a process group of their own."""

    def __init__(self, arguments, env, log, prefix=()):
        with log.open("a") as output:
            self.process = subprocess.Popen(
                [*prefix, *BLUECRAB, *map(str, arguments)],
                env=env,
                cwd=log.parent,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

    def family(self):
        with suppress(psutil.NoSuchProcess):
            first = psutil.Process(self.process.pid)
            return [first, *first.children(recursive=True)]
        return []

    def signal_all(self, number):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def kill_all(self):
        if sys.platform == "win32":
            for process in self.family():
                with suppress(psutil.NoSuchProcess):
                    process.kill()
        else:
            self.signal_all(signal.SIGKILL)
        self.process.wait()


class Deployment:
    """An API and its workers: embedded, or Celery's if `broker_url` is among the settings.

    Entering a `with` starts them and waits until they are ready. Leaving it kills them all.
    """

    def __init__(
        self, folder, *, workers=2, probe=False, like_windows=False, flags=(), prefix=(), **settings
    ):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.log = self.folder / "log"
        self.workers = workers
        self.flags = flags
        self.prefix = prefix  # of every command
        self.settings = {"data_dir": self.folder / "data", **settings}
        self.env = environment(probe=probe, like_windows=like_windows, **self.settings)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        self.commands = []

    def __enter__(self):
        try:
            self.start_api()
            if self.settings.get("broker_url") and self.workers:
                self.start_celery()
            self.wait_for("/readyz" if self.workers else "/healthz")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error):
        self.http.close()
        for command in self.commands:
            command.kill_all()

    def use_source(self, folder):
        """From now on, commands are those of the tree in `folder`, such as an earlier release."""
        paths = self.env["PYTHONPATH"].split(os.pathsep)
        moved = (Path(folder, Path(path).relative_to(paths[0])) for path in paths)
        self.env["PYTHONPATH"] = os.pathsep.join(map(str, moved))

    def start_api(self):
        self.api = self._start("serve", "--port", self.port, "--workers", self.workers, *self.flags)
        return self.api

    def start_celery(self):
        self.celery = self._start("worker", "--workers", self.workers)
        return self.celery

    @property
    def parent_of_workers(self):
        return self.celery if self.settings.get("broker_url") else self.api

    def helpers(self):
        """The processes that read large inputs and draw charts for the API."""
        found = []
        for process in self.api.family():
            with suppress(psutil.Error):
                found += [process] if "popen_loky" in " ".join(process.cmdline()) else []
        return found

    def start_workers(self):
        return self.start_celery() if self.settings.get("broker_url") else self.start_api()

    def run(self, *arguments):
        """Another command on the same store, to its end."""
        command = [*self.prefix, *BLUECRAB, *map(str, arguments)]
        return subprocess.run(
            command, env=self.env, capture_output=True, encoding="utf-8", timeout=120
        )

    def wait_for(self, path):
        def answers():
            assert self.api.process.poll() is None, self.log.read_text("utf-8")
            with suppress(httpx.TransportError):
                return self.http.get(path).status_code == 200

        wait_until(answers, seconds=180, what=path)

    def submit(self, model, request, **options):
        """Returns the job's id."""
        reply = self.http.post(f"/v1/models/{model}/jobs", json=request, **options)
        assert reply.status_code == 202, reply.text
        return reply.json()["id"]

    def ended(self, job_id):
        """The job, once it has ended."""

        def poll():
            with suppress(httpx.TransportError):
                job = self.http.get(f"/v1/jobs/{job_id}", headers={"Prefer": "wait=5"}).json()
                return job if job.get("finished_at") else None

        return wait_until(poll, 300, f"job {job_id} to end")

    def result(self, job_id):
        job = self.ended(job_id)
        assert job["status"] == "succeeded", job
        return self.http.get(f"/v1/jobs/{job_id}/result").json()

    def pause(self, pid):
        """SIGSTOP, but not inside a write to SQLite, which would hold up every other writer."""
        with Store(Settings(**self.settings)) as store, store.database.write("pause"):
            os.kill(pid, signal.SIGSTOP)
            wait_until(lambda: psutil.Process(pid).status() == psutil.STATUS_STOPPED)

    def log_lines(self):
        return [
            json.loads(line) for line in self.log.read_text("utf-8").splitlines() if line[:1] == "{"
        ]

    def _start(self, *arguments):
        self.commands.append(Command(arguments, self.env, self.log, self.prefix))
        return self.commands[-1]
