"""A helper process, which does one call at a time. This module is also its program."""

import os
import pickle
import queue
import threading
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO, Any

from bluecrab.execution.processes import connect_to_parent, python_command, start_child

_LENGTH_BYTES = 8


class HelperDied(Exception):
    """The process ended before it had answered."""


class Helper:
    """Starts when it is made, and ends with its parent however that ends."""

    def __init__(self, environment: Mapping[str, str] = os.environ) -> None:
        self._process = start_child(python_command(__name__), environment)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def call(self, work: Callable[..., Any], *arguments: object) -> Any:
        """Blocks until it is done. `work`, its arguments, answer and errors must all pickle."""
        assert self._process.stdin
        assert self._process.stdout
        try:
            _send(self._process.stdin, pickle.dumps((work, arguments)))
            reply = _receive(self._process.stdout)
        except (OSError, EOFError, ValueError) as error:  # ValueError, if its pipes were closed
            raise HelperDied from error
        answer, failure = pickle.loads(reply)
        if failure:
            raise failure
        return answer

    def kill(self) -> None:
        """Returns at once."""
        self._process.kill()
        threading.Thread(target=self._tidy, daemon=True).start()

    def _tidy(self) -> None:
        with suppress(OSError), self._process:  # closes the pipes, and waits
            pass


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    if not length or len(message := pipe.read(length)) < length:
        raise EOFError
    return message


def _answer(call: bytes) -> bytes:
    try:
        work, arguments = pickle.loads(call)
        return pickle.dumps((work(*arguments), None))
    except Exception as error:
        error.add_note(f"In the helper process:\n{traceback.format_exc()}")  # for the parent's log
        return pickle.dumps((None, error))


def _serve() -> None:
    from_parent, to_parent = map(os.fdopen, connect_to_parent(), ("rb", "wb"))
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        with suppress(EOFError, OSError):
            while True:
                calls.put(_receive(from_parent))
        os._exit(0)  # the parent has gone, so even work in hand is unwanted

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError):
        while True:
            _send(to_parent, _answer(calls.get()))
    os._exit(0)


if __name__ == "__main__":
    _serve()
