"""Receives a body, up to a limit, whatever its content type."""

from tempfile import SpooledTemporaryFile

from fastapi import Request

from bluecrab.errors import field_error
from service.problems import Refusal

_IN_MEMORY_BYTES = 1 << 20


async def receive(request: Request, most_bytes: int, setting: str) -> bytes:
    """A body of unstated length waits on disk until it is known to be within the limit."""
    if (size := int(request.headers.get("content-length", 0))) > most_bytes:
        raise _too_large(size, most_bytes, setting)
    try:
        with SpooledTemporaryFile(_IN_MEMORY_BYTES) as file:
            async for chunk in request.stream():
                if (size := file.tell() + len(chunk)) > most_bytes:
                    raise _too_large(size, most_bytes, setting)
                file.write(chunk)
            file.seek(0)
            return file.read()
    except OSError as error:
        detail = f"The body cannot be held: {error.strerror}."
        raise Refusal(503, "unavailable", detail) from error


def _too_large(size: int, most_bytes: int, setting: str) -> Refusal:
    allowed = f"at most {most_bytes:,} bytes, the limit set by BLUECRAB_{setting}"
    error = field_error("body", size, allowed, f"has {size:,} bytes or more")
    return Refusal(413, "too-large", error.message, [error])
