"""The errors and wording that refusals share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from api_schemas.datasets import Choice, Question
from bluecrab import sentences
from bluecrab.errors import FileTooLarge as FileTooLarge
from bluecrab.errors import UnreadableFile as UnreadableFile

_LONGEST_QUOTE = 80
_MOST_LISTED = 25
_MOST_CHOICES = 200
_QUESTIONS = {
    "date_order": "Does the month, the day or the year come first in these dates?",
    "decimal_mark": "Which mark comes before the decimals?",
    "direction_column": "Which column holds the wind's direction?",
    "measure": "What do these figures measure?",
    "months": "How many months does each figure cover?",
    "sex_codes": "Which sex does each code stand for?",
    "sheet": "Which sheet holds the data?",
    "species": "Which of these is the blue crab?",
    "station": "Which of these should be read?",
    "unit": "What unit are these figures in?",
    "value_column": "Which column is in that unit?",
}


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


def choose(message: str, option: str, values: Iterable[str] = ()) -> UnreadableFile:
    """A refusal that an option would settle, with any of these values if they are known."""
    choices = [Choice(label=v, options={option: v}) for v in islice(values, _MOST_CHOICES)]
    return UnreadableFile(message, choices, Question(text=_QUESTIONS[option], option=option))
