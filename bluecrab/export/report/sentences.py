"""A result's assumptions and warnings, for a reader who never sees the request."""

import re

from bluecrab.execution.model import AnyModel
from bluecrab.execution.validation import json_schema
from bluecrab.export.charts import Stored
from bluecrab.export.figures import day
from bluecrab.export.plain_names import SAYINGS, plain

_DAYS = re.compile(
    r"\b(from|to|on|until) ((?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]))(?=[ ,:;]|\.?$|\. )"
)
_QUOTED = re.compile(r'(“[^”]*”|"[^"]*")')
_NAME = re.compile(r"(?<![\w.])[a-z]+_\w+(?![\w:]|\.\w)")  # and no part of a file's name
_ENDING = re.compile(r" \(([\w., ]+)\)(?=\.)")


def assumptions(model: AnyModel, result: Stored) -> list[str]:
    """Each may end with the fields that would replace it, which are left out."""
    fields = _fields(model)

    def unless_fields(found: re.Match[str]) -> str:
        return "" if fields.issuperset(re.split(r"\.|, ", found[1])) else found[0]

    return [_in_words(_ENDING.sub(unless_fields, text), fields) for text in result["assumptions"]]


def warnings(model: AnyModel, result: Stored) -> list[str]:
    fields = _fields(model)
    return [_in_words(text, fields) for text in result["warnings"]]


def _fields(model: AnyModel) -> set[str]:
    root = json_schema(model.request)
    parts = [root, *root.get("$defs", {}).values()]
    return {name for part in parts for name in part.get("properties", {})}


def _in_words(text: str, fields: set[str]) -> str:
    """With days and fields in words. What is in quotation marks is the user's own, and is kept."""

    def reworded(part: str) -> str:
        for phrase, plainer in SAYINGS.items():
            part = part.replace(phrase, plainer)
        part = _NAME.sub(lambda found: plain(found[0]) if found[0] in fields else found[0], part)
        return _DAYS.sub(lambda found: f"{found[1]} {day(found[2])}", part)

    parts = enumerate(_QUOTED.split(text))
    return "".join(part if at % 2 else reworded(part) for at, part in parts)
