"""Receives a body, within limits on its size, its pace and how many wait, whatever its type."""

import asyncio
import gzip
import zlib
from collections import Counter
from collections.abc import AsyncIterator, Iterator
from contextlib import ExitStack, asynccontextmanager, closing, contextmanager

from fastapi import Request

from bluecrab.errors import field_error
from bluecrab.settings import Settings
from service.http.problems import TRY_LATER, Refusal
from service.http.spool import Spool
from service.offload import LARGE_BYTES, in_thread

GZIP = b"\x1f\x8b"

_TEAMS_AT_THEIR_LIMIT = 4
_SLOWEST_BYTES_A_SECOND = 1000
_STEP_BYTES = 1 << 18
_OTHER_CODINGS = {"br", "compress", "deflate", "zstd"}


class Bodies:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._large: Counter[str] = Counter()

    @asynccontextmanager
    async def receive(self, request: Request, *, is_file: bool) -> AsyncIterator[Spool]:
        """The body, unpacked if it was gzipped for the journey. It is gone after the `with`.

        A file that is itself a `.gz` is left for its reader.
        """
        codings = request.headers.get("content-encoding", "").lower().replace(",", " ").split()
        if unknown := _OTHER_CODINGS.intersection(codings):
            detail = f"The body is packed with {min(unknown)}. Send it as it is, or gzipped."
            raise Refusal(415, "unknown-encoding", detail, headers={"Accept-Encoding": "gzip"})
        limit = "max_file_bytes" if is_file else "max_body_bytes"
        with ExitStack() as stack:
            body = await self._spool(request, self._arriving(request, limit), limit, stack)
            is_gzip = body.size and GZIP.startswith(body.read(count=2))  # even if cut to one byte
            if is_gzip and (not is_file or "gzip" in "".join(codings)):
                limit = "max_unpacked_bytes" if is_file else limit
                packed, body = body, await self._spool(request, _unpacked(body), limit, stack)
                packed.close()
            yield body

    async def _spool(
        self, request: Request, chunks: AsyncIterator[bytes], limit: str, stack: ExitStack
    ) -> Spool:
        body = stack.enter_context(closing(Spool()))
        try:
            async for chunk in chunks:
                self._check_size(size := body.size + len(chunk), limit)
                if size > LARGE_BYTES and not request.scope.get("has_large_body"):
                    stack.enter_context(self._counted_as_large(request.scope["team"]))
                    request.scope["has_large_body"] = True
                body.append(chunk)
        except OSError as error:
            detail = f"The body cannot be held in the temporary folder: {error.strerror}."
            raise Refusal(503, "unavailable", detail, headers=TRY_LATER) from error
        return body

    async def _arriving(self, request: Request, limit: str) -> AsyncIterator[bytes]:
        """Gives up on a body that stops, or that only trickles."""
        self._check_size(int(request.headers.get("content-length", 0)), limit)
        patience, clock = self._settings.max_silence_seconds, asyncio.get_running_loop().time
        deadline, chunks = clock() + patience, request.stream()
        while True:
            try:
                async with asyncio.timeout_at(deadline):
                    chunk = await anext(chunks, None)
            except TimeoutError:
                raise _too_slow(patience) from None
            if chunk is None:
                return
            yield chunk
            deadline = min(deadline + len(chunk) / _SLOWEST_BYTES_A_SECOND, clock() + patience)

    def _check_size(self, size: int, limit: str) -> None:
        if size > (most := getattr(self._settings, limit)):
            allowed = f"at most {most:,} bytes, the limit set by BLUECRAB_{limit.upper()}"
            error = field_error("body", size, allowed, f"has {size:,} bytes or more")
            raise Refusal(413, "too-large", error.message, [error])

    @contextmanager
    def _counted_as_large(self, team: str) -> Iterator[None]:
        most = self._settings.max_waiting_bodies
        if self._large[team] >= most:
            detail = (
                f"Your team has {most:,} large files or requests waiting to be read, the limit set "
                "by BLUECRAB_MAX_WAITING_BODIES. Send this one when one of those is answered."
            )
            raise Refusal(429, "queue-full", detail, headers=TRY_LATER)
        if self._large.total() >= _TEAMS_AT_THEIR_LIMIT * most:
            detail = "Too many large files and requests are waiting to be read. Try again shortly."
            raise Refusal(503, "unavailable", detail, headers=TRY_LATER)
        self._large[team] += 1
        try:
            yield
        finally:
            self._large[team] -= 1


async def _unpacked(packed: Spool) -> AsyncIterator[bytes]:
    """A step at a time, since a little gzip can hold a great deal."""
    try:
        with packed.open() as file, gzip.open(file) as unpacking:
            while chunk := await in_thread(unpacking.read, _STEP_BYTES):
                yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error):
        detail = "The body is gzipped, but is damaged or cut short."
        raise Refusal(400, "incomplete-body", detail) from None


def _too_slow(seconds: float) -> Refusal:
    detail = (
        f"Little or none of the body arrived for {seconds:,g} seconds, the limit set by "
        "BLUECRAB_MAX_SILENCE_SECONDS."
    )
    return Refusal(408, "request-timeout", detail, headers={"Connection": "close"})
