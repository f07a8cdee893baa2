"""The errors and wording that refusals share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from bluecrab import sentences
from bluecrab.errors import UnreadableFile

_LONGEST_QUOTE = 80
_MOST_LISTED = 25


class NothingToRead(UnreadableFile):
    """There is no table of the kind asked for, though another sheet may have one."""


@contextmanager
def unpacking(what: str) -> Iterator[None]:
    """The libraries raise errors of every type on a damaged file."""
    try:
        yield
    except (UnreadableFile, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a library written in Rust raises one that is no Exception
        raise UnreadableFile(f"The {what} is damaged or cut short. Save it again.") from error


def quoted(text: str) -> str:
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_QUOTE])
    return f'"{shown}…"' if len(text) > _LONGEST_QUOTE else f'"{shown}"'


def listed(texts: Iterable[str]) -> str:
    return sentences.listed(map(quoted, texts), most=_MOST_LISTED)
