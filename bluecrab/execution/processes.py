"""The limit of one BLAS thread, and the start of the workers' supervisor on any system.

Parent and child speak over the child's standard input and output, the only pipes that every system
can hand on. The child ends when its input closes, as it does however the parent ends.
"""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import ParamSpec, TypeVar

from threadpoolctl import threadpool_limits

P = ParamSpec("P")
T = TypeVar("T")

# Workers fill the cores already, and a sum's last digit can depend on the number of threads.
# BLAS reads its limit only when it is loaded, so it takes a new interpreter to set it.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def on_one_thread(function: Callable[P, T]) -> Callable[P, T]:
    """The same limit in the user's own process, while a function does much linear algebra."""

    def limited(*arguments: P.args, **keywords: P.kwargs) -> T:
        with threadpool_limits(1, user_api="blas"):
            return function(*arguments, **keywords)

    return limited


def python_command(module: str, *arguments: object) -> list[str]:
    """Runs `module` in this Python, and imports nothing from the current folder."""
    return [sys.executable, "-P", "-m", module, *map(str, arguments)]


def start_child(command: list[str], environment: Mapping[str, str]) -> "subprocess.Popen[bytes]":
    """Start a child that Ctrl-C does not reach, so that its parent can stop it in good order."""
    with ctrl_c_held_back():
        return subprocess.Popen(
            command,
            env={**environment, **ONE_THREAD, "PYTHONIOENCODING": "utf-8"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # Windows only
        )


def connect_to_parent() -> tuple[int, int]:
    """In a child, the file descriptors to read from its parent and to write to it.

    They are moved out of the way of other code. What a library prints joins standard error. On
    Windows, loading a library would hang while another thread waited on standard input.
    """
    ignore_ctrl_c()
    from_parent, to_parent = os.dup(0), os.dup(1)
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(2 if sys.stderr else nothing, 1)
    return from_parent, to_parent


def ignore_ctrl_c() -> None:
    """Leave Ctrl-C, and Windows's Ctrl-Break, to the process that started this one."""
    for name in ("SIGINT", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)


@contextmanager
def ctrl_c_held_back() -> Iterator[None]:
    """A child inherits this, which shields it until it has loaded enough to shield itself."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
