import datetime
import json
import os
import re
import signal
import subprocess
import sys

import pandas as pd
import pytest

from bluecrab import execution
from bluecrab.catalogue import MODELS
from tests.support.processes import BLUECRAB, environment, needs_signals
from tests.support.servers import free_port

SMALL = {"males": 60, "females": 60, "years": 1, "replicates": 3, "seed": 1}


def test_run_prints_a_table_and_the_answer_with_names_as_they_were_given(command):
    names = ["[/bold] :crab:", "\x9b31m\u202ered"]
    request = json.dumps(SMALL | {"scenarios": [{"name": name} for name in names]})
    status, out, _ = command("run", "population", "-", stdin=request)
    answer = json.loads(command("run", "population", "-", "--json", stdin=request)[1])["answer"]
    assert status == 0
    assert answer[:30] in out
    assert any(line.split()[:3] == [*names[0].split(), "survivors"] for line in out.splitlines())
    assert r"\x9b31m\u202ered" in out


def test_the_outlook_loads_no_other_family_and_no_slow_library_that_it_can_do_without():
    list_modules = "atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    code = f"import atexit, sys, service.cli; {list_modules}; service.cli.main()"
    arguments = [sys.executable, "-c", code, "run", "season-outlook"]
    execution.warm_up([MODELS["season-outlook"]])  # to compile takes more modules than to load
    ran = subprocess.run(arguments, capture_output=True, env=environment(), check=True)
    loaded = set(ran.stderr.decode().split())
    assert "bluecrab.advice.outlook.merge" in loaded
    assert not loaded & {
        *("alembic", "celery", "fastapi", "httpx", "loky", "pandas", "sqlalchemy", "vl_convert"),
        *("scipy.integrate", "scipy.interpolate", "scipy.optimize", "scipy.stats"),
        *(
            "bluecrab.advice.management",
            "bluecrab.field",
            "bluecrab.readers.kinds",
            "bluecrab.studies",
        ),
        "numba.np.arraymath",  # a part of its compiler
    }


def test_a_yaml_request_reads_a_file_beside_it_and_writes_every_table(command, tmp_path):
    days = (datetime.date(2020, 1, 1) + datetime.timedelta(n) for n in range(366))
    (tmp_path / "study").mkdir()
    (tmp_path / "study/bay.csv").write_text("date,water\n" + "".join(f"{d},68\n" for d in days))
    (tmp_path / "study/request.yaml").write_text(
        "{males: 60, females: 60, years: 1, replicates: 2,\n"
        " temperature: {file: bay.csv, unit: F},\n"
        " scenarios: [{name: 2020-04-01, harvest: [\n"
        "   {sex: male, shell: hard, opens: 04-01, closes: 10-23, fishing_mortality: 1e0}]}]}"
    )
    status, out, _ = command("run", "population", "study/request.yaml", "--json", "--out", "a/b")
    result = json.loads(out)
    assert (status, len(result["provenance"]["datasets"])) == (0, 1)
    assert json.loads((tmp_path / "a/b/result.json").read_text("utf-8")) == result
    daily = pd.read_csv(tmp_path / "a/b/daily.csv")
    assert list(daily.columns) == list(result["daily"][0])
    assert (len(daily), daily.scenario[0], daily.date[0]) == (366, "2020-04-01", "2020-01-01")


@pytest.mark.parametrize(
    ("arguments", "stdin", "words"),
    [
        ("run populaton", "", "did you mean population?"),
        ("run population absent.yaml", "", "absent.yaml: No such file"),
        ("run population .", "", "Permission denied" if os.name == "nt" else "Is a directory"),
        ("run population -", "years: [", "line 1"),
        ("run population -", "years: -1", "years is -1"),
        ("run population -", '{"\\u001b[2J": 1}', r"\x1b[2J is not a known field"),
        ("run population -", "temperature: {file: absent.csv}", "temperature.file"),
        (f"run population --out {os.devnull}/x", "", os.devnull),
        ("models population none", "", "It must be one of"),
        ("worker", "", "BLUECRAB_BROKER_URL"),
        ("keys revoke none", "", "no store at"),
        ("restore absent --data-dir new", "", "cannot be read"),
    ],
)
def test_a_mistake_gets_a_line_of_text(command, arguments, stdin, words):
    status, out, error = command(*arguments.split(), stdin=stdin)
    assert (status, out, error.count("\n")) == (1, "", 1)
    assert words in error


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("BLUECRAB_MAX_CRABS", "many", "BLUECRAB_MAX_CRABS is 'many'"),
        ("BLUECRAB_DATABASE_URL", "postgresql://a:secret@127.0.0.1:{}/x", "unavailable"),
    ],
)
def test_so_does_a_bad_setting(command, monkeypatch, name, value, words):
    monkeypatch.setenv(name, value.format(free_port()))
    status, _, error = command("migrate")
    assert (status, error.count("\n")) == (1, 1)
    assert words in error
    assert "secret" not in error


def test_models_are_listed_with_examples_that_can_be_saved(command):
    assert set(MODELS) <= set(command("models")[1].split())
    example = MODELS["population"].examples[0]
    assert example.name in command("models", "population")[1]
    assert json.loads(command("models", "population", example.name)[1]) == example.request


def test_a_backup_restores_into_an_empty_store_only(command):
    command("migrate", "--data-dir", "bluecrab-data")
    key = command("keys", "create", "board", "--read-only")[1].strip()
    assert command("backup", "copy")[0] == 0
    assert command("restore", "copy")[0] == 1
    assert command("restore", "copy", "--data-dir", "new")[0] == 0
    key_id, *rest = command("keys", "list", "--data-dir", "new")[1].splitlines()[-1].split()
    assert key.startswith(key_id)
    assert "no such key" in command("keys", "revoke", "none")[2]
    assert rest[:2] == ["board", "read-only"]


def test_a_command_names_its_store_in_case_it_is_not_the_services(command, tmp_path):
    store = str(tmp_path / "bluecrab-data/bluecrab.db")
    command("migrate", "--data-dir", "bluecrab-data")
    said = command("backup", "copy")[2]
    assert (store in said, "It is empty" in said) == (True, True)
    assert store in command("keys", "create", "board")[2]
    assert "It is empty" not in command("backup", "copy")[2]


def test_a_backup_from_another_folder_makes_no_store_and_keeps_the_good_one(command, tmp_path):
    command("keys", "create", "board", "--data-dir", "real")
    assert command("backup", "copy", "--data-dir", "real")[0] == 0
    good = (tmp_path / "copy").read_bytes()
    for *arguments, status in [
        ("backup", "copy", 1),
        ("compact", 1),
        ("migrate", 1),
        ("restore", "copy", 1),
        ("keys", "create", "board", 1),
        ("keys", "revoke", "bc_0", 1),
        ("keys", "list", 0),
    ]:
        code, _, said = command(*arguments)
        assert (code, f"no store at {tmp_path / 'bluecrab-data'}" in said) == (status, True)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["copy", "real"]

    command("migrate", "--data-dir", "bluecrab-data")  # as `serve` would leave one behind
    code, _, said = command("backup", "copy")
    assert (code, "store is empty" in said) == (1, True)
    command("keys", "create", "board")
    code, _, said = command("backup", "copy")
    assert (code, "backup of this store" in said) == (1, True)
    assert (tmp_path / "copy").read_bytes() == good
    assert [command("backup", "new")[0] for _ in range(2)] == [0, 0]


def start(*arguments):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*BLUECRAB, *arguments], env=environment(probe=True), **pipes)


def test_piped_output_is_utf8_whatever_the_code_page(tmp_path):
    old_code_page = environment() | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    (tmp_path / "request.yaml").write_text("Ωmega: 1", encoding="utf-8")
    command = [*BLUECRAB, "run", "population", tmp_path / "request.yaml"]
    said = subprocess.run(command, env=old_code_page, capture_output=True).stderr
    assert "Ωmega is not a known field".encode() in said


def test_celerys_workers_are_refused_where_python_cannot_fork(command, monkeypatch):
    monkeypatch.delattr(os, "fork", raising=False)
    monkeypatch.setenv("BLUECRAB_BROKER_URL", f"redis://127.0.0.1:{free_port()}/0")
    status, _, error = command("worker")
    assert (status, "do not run on Windows" in error) == (1, True)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="Windows cannot fork")
@pytest.mark.parametrize(("method", "words"), [("spawn", "or macOS"), ("fork", "no store at")])
def test_a_worker_that_could_do_no_work_says_so(tmp_path, method, words):
    code = f"import billiard, service.cli as c; billiard.set_start_method({method!r}); c.main()"
    env = environment(probe=True, broker_url=f"redis://127.0.0.1:{free_port()}/0")
    command = [sys.executable, "-c", code, "worker"]
    done = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, timeout=60)
    assert (done.returncode, words in done.stderr.decode()) == (1, True)
    assert not any(tmp_path.iterdir())


def test_no_line_of_the_log_breaks_into_the_examples_answer(science):
    said = science.log.read_text("utf-8").partition("Ctrl-C stops it")[0]
    assert "The whole result" in said
    assert not re.search(r"^(\{|\d{4}-\d\d-\d\dT)", said, re.MULTILINE)


def test_a_closed_pipe_is_not_an_error_to_report():
    with start("run", "probe") as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@needs_signals
def test_ctrl_c_stops_a_run_in_silence(gate):
    with start("run", "probe", "-") as process:
        process.stdin.write(json.dumps(gate.request).encode())
        process.stdin.close()
        os.kill(gate.next_worker(), signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize(("text", "is_empty"), [("", True), ("# to do\n", True), ("{}", False)])
def test_an_empty_request_file_is_warned_of(command, tmp_path, text, is_empty):
    (tmp_path / "request.yaml").write_text(text)
    status, _, said = command("run", "cohorts", "request.yaml")
    assert (status, "The request is empty" in said) == (0, is_empty)
