"""Real helper processes: when they start, and when they end."""

import os
import signal
import subprocess
import sys
from multiprocessing.connection import Connection

import psutil
import pytest

from bluecrab.execution.helpers import Helper, HelperDied
from tests.support.processes import environment, is_running, needs_signals
from tests.support.waiting import wait_until

BUSY_PARENT = """
import os, time
from bluecrab.execution.helpers import Helper
helper = Helper()
helper.call(lambda: (print(os.getpid(), flush=True), time.sleep(300)))
"""
INTERRUPTED_START = """
import psutil, signal
from concurrent.futures import ThreadPoolExecutor
from bluecrab.execution.helpers import Helper
answer, found = ThreadPoolExecutor().submit(Helper().call, abs, -3), []
while not found:
    found = [each for each in psutil.Process().children() if "--pipe" in each.cmdline()]
found[0].send_signal(signal.SIGINT)
print(answer.result())
"""


@pytest.fixture
def helper():
    yield (helper := Helper())
    helper.kill()


def test_a_helper_outlives_an_error_in_its_work_but_not_a_crash(helper):
    with pytest.raises(ZeroDivisionError):
        helper.call(divmod, 1, 0)
    assert helper.is_alive
    with pytest.raises(HelperDied):
        helper.call(os._exit, 1)
    assert not helper.is_alive


@needs_signals
def test_a_death_in_the_middle_of_an_answer_is_noticed(helper):
    def answer_in_part():
        send = Connection._send
        Connection._send = lambda pipe, data: send(pipe, data) if len(data) < 999 else os._exit(1)
        return bytes(100_000)  # so long that its length is sent first, by itself

    with pytest.raises(HelperDied):
        helper.call(answer_in_part)


@needs_signals
def test_a_helper_has_one_blas_thread_and_leaves_ctrl_c_to_its_parent(helper):
    def threads():
        import numpy  # noqa: F401
        from threadpoolctl import threadpool_info

        return os.getpid(), {each["num_threads"] for each in threadpool_info()}

    process = helper.call(os.getpid)
    os.kill(process, signal.SIGINT)
    assert helper.call(threads) == (process, {1})


@needs_signals
def test_ctrl_c_does_not_reach_even_the_first_helper_as_it_starts():
    command = [sys.executable, "-c", INTERRUPTED_START]
    done = subprocess.run(command, env=environment(), capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("3\n", "")


def test_a_busy_helper_ends_when_its_parent_is_killed():
    command = [sys.executable, "-c", BUSY_PARENT]
    with subprocess.Popen(command, env=environment(), stdout=subprocess.PIPE) as parent:
        helper = int(parent.stdout.readline())
        family = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    assert helper in [each.pid for each in family]
    wait_until(lambda: not any(map(is_running, family)))
