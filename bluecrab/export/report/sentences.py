"""A result's answer, assumptions and warnings, for a reader who never sees the request."""

import re

from bluecrab.execution.model import AnyModel
from bluecrab.execution.validation import forms, json_schema
from bluecrab.export.charts import Stored
from bluecrab.export.figures import day
from bluecrab.export.plain_names import SAYINGS, path_in_words

_DAYS = re.compile(
    r"\b(from|to|on|until) ((?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]))(?=[ ,:;]|\.?$|\. )"
)
_QUOTED = re.compile(r'(“[^”]*”|"[^"]*")')
_PATH = re.compile(r"(?<![\w.])[a-z]\w*(?:\[\d+\])?(?:\.[a-z]\w*(?:\[\d+\])?)*")
_ENDING = re.compile(r" \(([\w., ]+)\)(?=\.)")


def assumptions(model: AnyModel, result: Stored) -> list[str]:
    """Each may end with the fields that would replace it, which are left out."""
    names = names_of(model, result)

    def unless_fields(found: re.Match[str]) -> str:
        return "" if names.issuperset(re.split(r"\.|, ", found[1])) else found[0]

    return [in_words(_ENDING.sub(unless_fields, text), names) for text in result["assumptions"]]


def warnings(model: AnyModel, result: Stored) -> list[str]:
    names = names_of(model, result)
    return [in_words(text, names) for text in result["warnings"]]


def names_of(model: AnyModel, result: Stored) -> set[str]:
    """The project's own: the model's fields, columns and choices, and the values that it fitted."""
    names = {
        row.get("parameter")
        for table in ("parameters", "priors")
        for row in result.get(table) or []
    }
    for root in map(json_schema, (model.request, model.result)):
        for part in (root, *root.get("$defs", {}).values()):
            for name, field in part.get("properties", {}).items():
                names |= {name, *(x for form in forms(field, root) for x in form.get("enum", []))}
    return names


def in_words(text: str, names: set[str]) -> str:
    """With days and `names` in words. What is in quotation marks is the user's own, and is kept."""

    def path(found: re.Match[str]) -> str:
        is_ours = names.issuperset(re.findall(r"[a-z]\w*", found[0]))
        return path_in_words(found[0]) if is_ours and re.search(r"[_.\[]", found[0]) else found[0]

    def reworded(part: str) -> str:
        for phrase, plainer in SAYINGS.items():
            part = part.replace(phrase, plainer)
        part = _PATH.sub(path, part.replace("`", ""))
        return _DAYS.sub(lambda found: f"{found[1]} {day(found[2])}", part)

    parts = enumerate(_QUOTED.split(text))
    return "".join(part if at % 2 else reworded(part) for at, part in parts)
