"""Takes from Python on Linux what it lacks on Windows, in any process with this folder on its path.

Workers are then started as they are there. The probe's own start-up follows, if it is on the path.
"""

import contextlib
import importlib.machinery
import mimetypes
import os
import select
import signal
import sys
from pathlib import Path

for module, names in [
    (os, ["fork", "killpg", "sched_getaffinity"]),
    (select, ["epoll", "poll"]),
    (signal, ["pthread_sigmask"]),
]:
    for name in names:
        with contextlib.suppress(AttributeError):
            delattr(module, name)
sys.modules["uvloop"] = None
mimetypes.add_type("text/plain", ".js")  # as some editors leave the registry

_others = [folder for folder in sys.path if Path(folder) != Path(__file__).parent]
if _next := importlib.machinery.PathFinder.find_spec("sitecustomize", _others):
    exec(_next.loader.get_code("sitecustomize"), {})
