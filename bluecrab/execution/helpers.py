"""The one way to have another process do some work, for the API and for runs with no server.

Loky starts it afresh on every system, with this process's `sys.path`, and never runs the user's
script again. So a script needs no `if __name__` guard.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import resource_tracker
from typing import Any

from loky import BrokenProcessPool, ProcessPoolExecutor

from bluecrab.execution.processes import ONE_THREAD, ctrl_c_held_back

# Loky would otherwise take a large piece of work for a leak, and replace the process.
_ENVIRONMENT = ONE_THREAD | {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e15"}

HelperDied = BrokenProcessPool


class Helper:
    """Does one call at a time. It is a pool of one, since a death fails all that a pool holds.

    Its process starts with the first call, and ends with its parent however that ends.
    """

    def __init__(self) -> None:
        lifeline, self._lifeline = multiprocessing.Pipe(duplex=False)

        def obey_parent() -> None:
            """Being nested, it is sent whole, and so runs before the slow import of bluecrab."""
            for name in {"SIGINT", "SIGBREAK"} & vars(signal).keys():
                signal.signal(getattr(signal, name), signal.SIG_IGN)

            def end_with_parent() -> None:
                with suppress(EOFError, OSError):
                    lifeline.recv()  # nothing is ever sent
                os._exit(0)

            threading.Thread(target=end_with_parent, daemon=True).start()

        self._pool = ProcessPoolExecutor(1, initializer=obey_parent, env=_ENVIRONMENT)
        self._their_end = self._pool._result_queue._writer
        if os.name == "posix":
            resource_tracker.ensure_running()  # started inside `call`, it would let Ctrl-C through

    @property
    def is_alive(self) -> bool:
        with suppress(HelperDied):
            return bool(self._pool.submit(int))
        return False

    def call(self, work: Callable[..., Any], *arguments: object) -> Any:
        """Blocks until it is done. `work`, its arguments, answer and errors must all pickle."""
        with ctrl_c_held_back():
            answer = self._pool.submit(work, *arguments)
        # Loky leaves this open, and would wait for ever for the rest of a dead process's answer.
        self._their_end.close()
        return answer.result()

    def kill(self) -> None:
        """Returns at once."""
        self._pool.shutdown(wait=False, kill_workers=True)
