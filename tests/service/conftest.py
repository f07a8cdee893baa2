"""Real services on loopback ports. Most tests need no science, so they use the probe model."""

import io
import os
import sys

import httpx
import pytest

from bluecrab.settings import Settings
from bluecrab.store import Store
from service.cli import main
from tests.support.pictures import AWKWARD
from tests.support.probe import Gate
from tests.support.processes import Deployment
from tests.support.waiting import wait_until


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """With no keys, two workers, and low limits."""
    settings = {
        "cors_origins": "https://board.example",
        "max_body_bytes": 3_000_000,
        "max_file_bytes": 4_000_000,
        "max_unpacked_bytes": 4_000_000,
    }
    with Deployment(tmp_path_factory.mktemp("open"), probe=True, **settings) as running:
        yield running


@pytest.fixture
def http(service):
    return service.http


@pytest.fixture
def gate(tmp_path):
    """A job on `gate.request` stays unfinished until `gate.open()`."""
    gate = Gate(tmp_path / "gate")
    yield gate
    gate.open()


@pytest.fixture(scope="session")
def keyed(tmp_path_factory):
    """With keys, and room for two unfinished jobs a team. `keyed.client(team)` makes a key."""
    folder = tmp_path_factory.mktemp("keyed")
    with (
        Deployment(folder, probe=True, workers=1, max_unfinished_jobs=2) as running,
        Store(Settings(**running.settings)) as store,
    ):

        def client(team, **options):
            headers = {"Authorization": f"Bearer {store.keys.create(team, **options)}"}
            return httpx.Client(base_url=running.url, headers=headers, timeout=60, trust_env=False)

        store.keys.create("operators")
        running.client = client
        yield running


@pytest.fixture(scope="session")
def science(tmp_path_factory):
    """The real catalogue, as `make run` starts it.

    `science.job` has growth curves for groups with odd names.
    """
    rows = [
        {"group": group, "age_years": age / 10, "width_mm": 200 - 190 * 0.9**age + 9 * (age % 3)}
        for group in AWKWARD[:2]
        for age in range(1, 25)
    ]
    request = {"data": {"rows": rows}, "seasonal": False}
    with Deployment(tmp_path_factory.mktemp("science"), workers=1, flags=["--example"]) as running:
        wait_until(lambda: "Ctrl-C stops it" in running.log.read_text("utf-8"), 300, "the example")
        job = running.submit("growth-curve", request, params={"label": AWKWARD[0]})
        running.job = running.ended(job)
        yield running


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs `bluecrab ARGUMENTS` in this process, and returns (exit status, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)
    for name in os.environ:
        if name.startswith("BLUECRAB_"):
            monkeypatch.delenv(name)

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "argv", ["bluecrab", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run
