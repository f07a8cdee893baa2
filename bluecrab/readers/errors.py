"""The errors and wording that refusals share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from api_schemas.datasets import Choice
from bluecrab import sentences
from bluecrab.errors import FileTooLarge as FileTooLarge
from bluecrab.errors import UnreadableFile as UnreadableFile

_LONGEST_QUOTE = 80
_MOST_LISTED = 25
_MOST_CHOICES = 200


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


def listed(items: Iterable[object]) -> str:
    """Texts or columns, each in quotation marks."""
    names = (quoted(item) if isinstance(item, str) else str(item) for item in items)
    return sentences.listed(names, most=_MOST_LISTED)


def choose(message: str, option: str, values: Iterable[str]) -> UnreadableFile:
    """A refusal that any of these values of an option would settle."""
    values = islice(values, _MOST_CHOICES)
    return UnreadableFile(message, [Choice(label=v, options={option: v}) for v in values])
