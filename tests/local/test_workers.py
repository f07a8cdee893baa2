"""`workers=` with real helper processes, on a user's own procedures."""

import json
import os
import subprocess
import sys
import threading

import psutil
import pytest

import bluecrab
from bluecrab.advice.management import sizing
from tests.support.processes import environment, is_running
from tests.support.waiting import wait_until

pytestmark = pytest.mark.slow

# Tuned, so that it has several rounds, and each must be handed the outputs of those before.
TUNE = {"vary": "female_exploitation", "low": 0.1, "high": 0.4}
STUDY = {"seed": 1, "years": 2, "replicates": 4}

RULES = """
import os, pathlib
from tests.support.waiting import wait_until
LIMIT = 0

def effort(past, parent):
    '''The first process waits until another has joined in.'''
    if parent and os.getpid() != parent:
        pathlib.Path("helped").write_text(str(os.getpid()))
    if parent:
        wait_until(pathlib.Path("helped").exists, seconds=200)
    return {"effort_multiplier": 0.5 if past.surveys[-1].adult_females < LIMIT else 1}
"""
SCRIPT = """
import json, os, sys
import bluecrab, rules
print("began", flush=True)
rules.LIMIT, parent = 150, None
rule = {"name": "mine", "kind": "function", "function": lambda past: rules.effort(past, parent)}
request = json.loads(sys.argv[1]) | {"procedures": [rule | {"tune": json.loads(sys.argv[2])}]}
alone, parent, shares = bluecrab.run("management", request), os.getpid(), []
shared = bluecrab.run("management", request, workers=2, progress=shares.append)
print(alone == shared, shares == sorted(shares), shares[-1])
"""


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(sizing, "_YEARS_A_PIECE", 10)


def study(function):
    procedures = [{"name": name, "kind": "function", "function": function} for name in "ab"]
    return STUDY | {"procedures": procedures}


def test_a_script_with_no_guard_shares_a_lambda_and_its_modules_settings(tmp_path):
    (tmp_path / "rules.py").write_text(RULES)
    (tmp_path / "study.py").write_text(SCRIPT)
    large = STUDY | {"years": 10, "replicates": 160}  # so that its first round has several pieces
    command = [sys.executable, "study.py", json.dumps(large), json.dumps(TUNE)]
    done = subprocess.run(
        command, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=600
    )
    assert (done.stdout.split(), done.stderr) == (["began", "True", "True", "1.0"], "")
    wait_until(lambda: not is_running(int((tmp_path / "helped").read_text())))


def test_the_piece_of_a_helper_that_dies_is_done_again(tmp_path):
    parent, mark = os.getpid(), tmp_path / "died"

    def rule(past):
        if os.getpid() != parent:
            mark.touch()
            os._exit(1)
        wait_until(mark.exists, seconds=300)
        return 0.2

    with pytest.warns(UserWarning, match="One of them died"):
        shared = bluecrab.run("management", study(rule), workers=2)
    assert shared == bluecrab.run("management", study(rule))


def test_a_function_that_cannot_be_handed_over_runs_here():
    lock = threading.Lock()
    request = study(lambda past: 0.1 if lock.locked() else 0.2)
    with pytest.warns(UserWarning, match="Fewer than 2 workers.*lock"):
        assert bluecrab.run("management", request, workers=2)["tradeoffs"]


def test_a_functions_own_error_is_raised_and_leaves_no_helper():
    bluecrab.run("management", study(lambda past: 0.2), workers=2)  # loky's tidiers start, and stay
    before = set(psutil.Process().children())
    with pytest.raises(bluecrab.InvalidRequest, match="raised ZeroDivisionError") as raised:
        bluecrab.run("management", study(lambda past: 1 / 0), workers=2)
    assert isinstance(raised.value.__cause__, ZeroDivisionError)
    wait_until(lambda: not any(map(is_running, set(psutil.Process().children()) - before)))


@pytest.mark.parametrize("workers", [0, -2, 1.5, True, "all", None])
def test_a_bad_number_of_workers_is_refused(workers):
    with pytest.raises(bluecrab.InvalidRequest, match="-1 for one on every core"):
        bluecrab.run("assessment", workers=workers)


@pytest.mark.parametrize(("progress", "shown"), [(None, False), (True, True)])
def test_output_that_no_one_watches_gets_a_bar_only_if_asked(capsys, progress, shown):
    bluecrab.run("assessment", progress=progress)
    out, error = capsys.readouterr()
    assert (out, "100%" in error) == ("", shown)
