"""Turns whatever stops a command into a line or two of text, and an exit status."""

import errno
import os
import re
import sys

FAILED = 1
INTERRUPTED = 130

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """Spells out the characters that a terminal would obey."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


def say(message: str) -> None:
    """Standard output is kept for what other programs read."""
    print(printable(message), file=sys.stderr, flush=True)


def is_closed_pipe(error: Exception) -> bool:
    """Windows calls it an invalid argument."""
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def explain(error: Exception) -> list[str]:
    from bluecrab.errors import BluecrabError, InvalidRequest

    if isinstance(error, InvalidRequest):
        return [each.message for each in error.errors]
    if isinstance(error, BluecrabError):
        return [str(error)]
    if isinstance(error, OSError) and error.strerror:
        return [f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."]
    if os.environ.get("BLUECRAB_LOG_LEVEL", "").lower() == "debug":
        raise error
    return [
        f"{type(error).__name__}: {error}",
        "That was not expected. Set BLUECRAB_LOG_LEVEL=debug to see where it happened.",
    ]
