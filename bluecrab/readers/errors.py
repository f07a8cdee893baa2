"""The wording that refusals share."""

from collections.abc import Iterable

from bluecrab.common import sentences
from bluecrab.errors import UnreadableFile

_LONGEST_QUOTE = 80
_MOST_LISTED = 25


class NothingToRead(UnreadableFile):
    """There is no table of the kind asked for, though another sheet may have one."""


def quoted(text: str) -> str:
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_QUOTE])
    return f'"{shown}…"' if len(text) > _LONGEST_QUOTE else f'"{shown}"'


def listed(texts: Iterable[str]) -> str:
    return sentences.listed(map(quoted, texts), most=_MOST_LISTED)
