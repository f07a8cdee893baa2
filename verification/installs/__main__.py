"""`python -m verification.installs [PYTHON]` makes its environments with that interpreter.

One server comes from a wheel, with the locked versions. The other comes from git, with the lowest
version of each dependency that pyproject.toml allows. The two are tried side by side.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

from tests.support.servers import free_port
from tests.support.waiting import wait_until
from verification.agreement import TOLERANCE, largest_difference, outlook_from

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
GENERATOR = "openapi-python-client==0.29.1"
_GIT = f"git+{ROOT.as_uri()}"
_ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("BLUECRAB", "PYTHON"))
}


def main(python: str) -> None:
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as threads:
        os.chdir(scratch)
        _run("git", "clone", "--quiet", ROOT, "clone")
        tries = [threads.submit(attempt, python) for attempt in (_from_a_wheel, _at_the_lowest)]
        difference = largest_difference(*(each.result() for each in tries))
    assert difference < TOLERANCE, f"The two servers' outlooks differ by {difference:.1e}."
    print(f"The two servers' outlooks agree, to {difference:.1e}.")


def _from_a_wheel(python: str) -> object:
    _run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "./clone")
    [wheel] = Path().glob("*.whl")
    locked = ("--constraint", ROOT / "requirements.lock")
    programs = _install(python, "wheel", f"{wheel}[notebook]", *locked)
    generator = _install(python, "generator", GENERATOR)
    with _serving(programs) as url:
        outlook = outlook_from(url)
        options = ["--meta=none", "--output-path=generated", "--fail-on-warning"]
        _run(generator / "openapi-python-client", "generate", f"--url={url}/openapi.json", *options)
        _run_script(generator, "generated_client.py", url)
    examples = shutil.copytree("clone/examples", "examples")
    _run(programs / "jupyter", "execute", f"{examples}/your-own-rule.ipynb")
    assert Path(examples, "results/tables.xlsx").exists()
    print("From a wheel: the service, a generated client and the example notebook all work.")
    return outlook


def _at_the_lowest(python: str) -> object:
    versions = _lowest("clone/pyproject.toml")
    if not _run(python, "--version").startswith(b"Python 3.11."):
        print("The lowest versions are built for Python 3.11, so the locked ones stand in.")
        versions = ["--constraint", ROOT / "requirements.lock"]
    programs = _install(python, "lowest", _GIT, "pandas", *versions)
    client = _install(
        python, "client", f"{_GIT}#subdirectory=client", *_lowest("clone/client/pyproject.toml")
    )
    with _serving(programs) as url:
        outlook = outlook_from(url)
        _run_script(client, "python_client.py", url)
    _try_commands(programs / "bluecrab")
    _run_script(programs, "python_library.py", Path("clone/examples").absolute())
    print("From git: the service, the commands and both Pythons all work.")
    return outlook


def _lowest(pyproject: str) -> list[object]:
    """The arguments that hold pip to the lower bound of each dependency. Each must have one."""
    project = tomllib.loads(Path(pyproject).read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + project.get("optional-dependencies", {}).get("notebook", [])
    pins = []
    for requirement in wanted:
        bound = re.match(r"([\w-]+)(?:\[.*\])?>=([\w.]+)", requirement)
        assert bound, f"{requirement} has no lower bound"
        pins.append(f"{bound[1]}=={bound[2]}\n")
    (file := Path(f"{project['name']}-lowest.txt")).write_text("".join(pins))
    return ["--constraint", file]


def _install(python: str, name: str, *arguments: object) -> Path:
    _run(python, "-m", "venv", name)
    _run(f"{name}/bin/pip", "install", "--quiet", "--no-compile", *arguments)
    return Path(name, "bin").absolute()


@contextmanager
def _serving(programs: Path) -> Iterator[str]:
    port, data = free_port(), programs.parent / "data"
    url = f"http://127.0.0.1:{port}"
    command = [programs / "bluecrab", "serve", f"--port={port}", "--data-dir", data, "--workers=1"]
    quiet = _ENVIRONMENT | {"BLUECRAB_LOG_LEVEL": "warning"}
    with subprocess.Popen(command, env=quiet) as server, httpx.Client(base_url=url) as http:

        def is_ready() -> bool:
            time.sleep(0.5)  # the cores are needed for compiling
            assert server.poll() is None, "the service stopped"
            with suppress(httpx.TransportError):
                return http.get("/readyz").is_success
            return False

        try:
            wait_until(is_ready, seconds=600)
            for page in ("/", "/docs"):
                assert "<script" in http.get(page).raise_for_status().text
            assert "bluecrab_workers 1" in http.get("/metrics").text
            assert http.get("/openapi.json", timeout=60).json()["paths"]
            yield url
        finally:
            server.terminate()


def _try_commands(bluecrab: Path) -> None:
    data = ("--data-dir", bluecrab.parents[1] / "data")
    assert b"--workers" in _run(bluecrab.with_name("python"), "-m", "bluecrab", "run", "--help")
    assert json.loads(_run(bluecrab, "run", "population", "--json"))["summary"]
    key = _run(bluecrab, "keys", "create", "analysts", *data)
    _run(bluecrab, "backup", "copy.db", *data)
    _run(bluecrab, "restore", "copy.db", "--data-dir", "restored")
    assert key[:10] in _run(bluecrab, "keys", "list", "--data-dir", "restored")


def _run_script(programs: Path, name: str, *arguments: object) -> None:
    """From a copy in the working folder, so that it finds nothing of the checkout."""
    _run(programs / "python", shutil.copy(HERE / name, name), *arguments)


def _run(program: object, *arguments: object) -> bytes:
    """With the program's own folder first on the path, as in an environment that is activated."""
    folder = [str(program.parent)] if isinstance(program, Path) else []
    path = os.pathsep.join([*folder, os.environ["PATH"]])
    command = list(map(str, [program, *arguments]))
    return subprocess.check_output(command, env=_ENVIRONMENT | {"PATH": path})


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else sys.executable)
