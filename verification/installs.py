"""Installs the committed tree as a user would, outside the checkout, and tries what it installed.

`python -m verification.installs [PYTHON]` makes its environments with that interpreter.
"""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import httpx

from tests.support.servers import free_port
from tests.support.waiting import wait_until

ROOT = Path(__file__).resolve().parents[1]
_ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("BLUECRAB", "PYTHON"))
}
_CLIENT = """
import importlib.util, sys
from bluecrab_client import Client
assert not any(map(importlib.util.find_spec, ["bluecrab", "numpy", "pandas"]))
job = Client(sys.argv[1]).submit("season-outlook", {"replicates": 2})
assert job.wait(timeout=300).rows("outlook")
assert job.download("report.html").lower().startswith(b"<!doctype html>")
"""


def main(python: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        _run("git", "clone", "--quiet", ROOT, "clone")
        _run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "./clone")
        [wheel] = Path().glob("*.whl")
        client = _install(python, "client", f"git+{ROOT.as_uri()}#subdirectory=client")
        locked = ("--constraint", ROOT / "requirements.lock")
        for name, source in [("wheel", wheel), ("git", f"git+{ROOT.as_uri()}")]:
            _try_server(_install(python, name, source, *locked) / "bluecrab", client / "python")
            print(f"From {name}: run, serve, the dashboard, a report and the client all work.")


def _install(python: str, name: str, *arguments: object) -> Path:
    _run(python, "-m", "venv", name)
    _run(f"{name}/bin/pip", "install", "--quiet", "--no-compile", *arguments)
    return Path(name, "bin").absolute()


def _try_server(bluecrab: Path, clients_python: Path) -> None:
    assert json.loads(_run(bluecrab, "run", "population", "--json"))["summary"]
    port, data = free_port(), bluecrab.parents[1] / "data"
    url = f"http://127.0.0.1:{port}"
    command = [bluecrab, "serve", "--port", str(port), "--data-dir", data, "--workers", "1"]
    quiet = _ENVIRONMENT | {"BLUECRAB_LOG_LEVEL": "warning"}
    with subprocess.Popen(command, env=quiet) as server, httpx.Client(base_url=url) as http:

        def is_ready() -> bool:
            assert server.poll() is None, "the service stopped"
            with suppress(httpx.TransportError):
                return http.get("/readyz").is_success
            return False

        try:
            wait_until(is_ready, seconds=180)
            for page in ("/", "/docs"):
                assert "<script" in http.get(page).raise_for_status().text
            assert http.get("/v1/models/population").json()["examples"]
            _run(clients_python, "-c", _CLIENT, url)
        finally:
            server.terminate()


def _run(*command: object) -> bytes:
    return subprocess.check_output(list(map(str, command)), env=_ENVIRONMENT)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else sys.executable)
