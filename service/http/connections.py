"""Closes connections that hold a place and do nothing with it.

Uvicorn times only the silence after a reply, and any byte stops that clock for good. It sets no
limit on the size of a request's head either, and has no public hook for them, so this extends its
protocol. `service.http.bodies` times the bodies.
"""

import asyncio
import time
from typing import Any

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

_LONGEST_HEAD_BYTES = 1 << 20
# The system takes a reply in bursts of up to megabytes, so a slow reader can seem to have stopped.
_MORE_PATIENCE_WITH_READERS = 5


class Connection(HttpToolsProtocol):
    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._expected_since: float | None = time.monotonic()
        self._head_bytes: int | None = None
        self._is_midway = False
        self._unsent, self._unsent_since = 0, 0.0

    def data_received(self, data: bytes) -> None:
        if self._expected_since is None and not self._is_answering:
            self._expected_since = time.monotonic()
        super().data_received(data)
        if self._head_bytes is not None:
            self._head_bytes += len(data)
            if self._head_bytes > _LONGEST_HEAD_BYTES and not self.transport.is_closing():
                self.send_400_response("The request's address and headers are too long.")

    def on_message_begin(self) -> None:
        super().on_message_begin()
        self._head_bytes, self._is_midway = 0, True

    def on_headers_complete(self) -> None:
        self._expected_since = self._head_bytes = None
        super().on_headers_complete()

    def on_message_complete(self) -> None:
        self._is_midway = False
        if self._is_answering:  # after a body that was refused unread, the clock runs on
            self._expected_since = None
        super().on_message_complete()

    def close_if_stalled(self, seconds: float) -> None:
        """Close it if no whole request has come in `seconds`, or its reply is not being read."""
        now = time.monotonic()
        if self._is_midway and self._expected_since is None and not self._is_answering:
            self._expected_since = now  # part of a request came before the last reply had gone
        if (unsent := self.transport.get_write_buffer_size()) != self._unsent:
            self._unsent, self._unsent_since = unsent, now
        if unsent:
            if now - self._unsent_since > _MORE_PATIENCE_WITH_READERS * seconds:
                self.transport.abort()
        elif self._expected_since is not None and now - self._expected_since > seconds:
            self.transport.close()

    @property
    def _is_answering(self) -> bool:
        cycle: Any = self.cycle
        return cycle is not None and not cycle.response_complete
