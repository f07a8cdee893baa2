"""Times a step against its limit, leaving out the time that is no fault of the job's."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# The stopwatch is read several times a second, so a longer gap means that the process was paused
# or that its machine slept.
_LONGEST_GAP_SECONDS = 5.0


class Stopwatch:
    """Starts when it is made. Any thread may read it."""

    def __init__(self) -> None:
        self._seconds = 0.0
        self._read_at = time.monotonic()
        self._is_running = True
        self._reading = threading.Lock()

    def seconds(self) -> float:
        with self._reading:
            before, self._read_at = self._read_at, time.monotonic()
            if self._is_running:
                self._seconds += min(self._read_at - before, _LONGEST_GAP_SECONDS)
            return self._seconds

    @contextmanager
    def stopped(self) -> Iterator[None]:
        self.seconds()
        self._is_running = False
        try:
            yield
        finally:
            self.seconds()
            self._is_running = True
