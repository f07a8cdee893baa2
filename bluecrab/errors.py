"""Every error that is the user's to mend, rather than ours.

BluecrabError
├── InvalidRequest     a request that cannot be run, with a `FieldError` for each fault
└── UnreadableFile     a file that cannot be read, or only by guessing
    └── FileTooLarge
"""

import json
import math
from collections.abc import Sequence
from typing import Any, Self

from api_schemas.datasets import Choice, FileColumn, Question, RoleOffered
from api_schemas.problems import FieldError

_LONGEST_VALUE = 120


class BluecrabError(Exception):
    """Its text is written for the user, and is shown without a traceback."""


class InvalidRequest(BluecrabError):
    def __init__(self, errors: Sequence[FieldError]) -> None:
        super().__init__(errors)
        self.errors = list(errors)

    def __str__(self) -> str:
        return " ".join(error.message for error in self.errors)

    @classmethod
    def at(cls, field: str, value: object, allowed: str) -> Self:
        """One fault. `allowed` completes the sentence "It must be ..."."""
        return cls([field_error(field, value, allowed)])


class UnreadableFile(BluecrabError):
    """Names the cause, the line, and the option that settles it.

    `question` is what to ask the user, and `choices` are the options that would settle it.
    `file_columns` are the file's columns, each with the role that it had been given so far, and
    `roles` are those that it could be given.
    """

    def __init__(
        self, message: str, choices: Sequence[Choice] = (), question: Question | None = None
    ) -> None:
        super().__init__(message)
        self.choices, self.question = list(choices), question
        self.file_columns: list[FileColumn] = []
        self.roles: list[RoleOffered] = []


class FileTooLarge(UnreadableFile):
    pass


def field_error(field: str, value: object, allowed: str, fault: str | None = None) -> FieldError:
    """`fault` replaces the words "is <value>"."""
    field, shown = _printable(field), _shown(value)
    fault = fault or f"is {json.dumps(shown, ensure_ascii=False)}"
    message = f"{field or 'The request'} {fault}. It must be {allowed}."
    return FieldError(
        field=field, value=shown, allowed=_printable(allowed), message=_printable(message)
    )


def _shown(value: object) -> Any:
    """The value in a form that is short and is valid JSON."""
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, float) or (isinstance(value, int) and abs(value) < 1e30):
        return value
    if isinstance(value, int):
        return "a number of more than 30 digits"
    if isinstance(value, list | tuple | dict):
        if len(value) > 10 or any(
            isinstance(item, list | tuple | dict)
            for item in (value.values() if isinstance(value, dict) else value)
        ):
            return f"{'an object' if isinstance(value, dict) else 'a list'} of {len(value):,} items"
        if isinstance(value, dict):
            return {_shown(str(key)): _shown(item) for key, item in value.items()}
        return [_shown(item) for item in value]
    text = _printable(str(value)[: _LONGEST_VALUE + 1])
    return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…"


def _printable(text: str) -> str:
    """JSON can carry half of a surrogate pair, and UTF-8 cannot."""
    return text.encode(errors="backslashreplace").decode()
