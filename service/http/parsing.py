"""Reads the JSON of a request, and refuses what no schema should have to face."""

import codecs
import itertools
import json
import re
from typing import Any

from pydantic import BaseModel
from pydantic_core import from_json

from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.validation import refuse_bad_items

OPENING_BYTES = 200_000

_LONG_LIST = 100
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")


def malformed(fault: str, allowed: str) -> InvalidRequest:
    return InvalidRequest([field_error("", None, allowed, fault)])


def refuse_deep_json(body: bytes, max_nesting: int) -> None:
    """Counts brackets outside strings, so that nothing has to be built to refuse a body."""
    marks = body.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    brackets = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    depths = itertools.accumulate(1 if bracket in b"[{" else -1 for bracket in brackets)
    if any(depth > max_nesting for depth in depths):
        allowed = f"nested at most {max_nesting} deep, the limit set by BLUECRAB_MAX_NESTING"
        raise malformed("is nested too deeply", allowed)


def refuse_bad_opening(opening: bytes, schema: type[BaseModel], max_nesting: int) -> None:
    """Refuse a large request from its first bytes alone, if they show it to be wrong.

    A large request is mostly one long list, and a program that writes one row wrongly writes them
    all so. To parse them all would take many times the request's size in memory.
    """
    refuse_deep_json(opening, max_nesting)
    try:
        request = from_json(opening.removeprefix(codecs.BOM_UTF8), allow_partial=True)
    except ValueError:
        return  # `parse_json` has better words for it
    part, field = request, ""
    while part and isinstance(part, dict | list):  # down to where the opening was cut
        if isinstance(part, dict):
            name, part = next(reversed(part.items()))
            field = f"{field}.{name}" if field else name
        elif len(part) < _LONG_LIST:
            field, part = f"{field}[{len(part) - 1}]", part[-1]
        else:
            part.pop()  # it may not be whole
            refuse_bad_items(schema, request, field)
            return


def decode(body: bytes) -> str:
    """Windows editors and PowerShell add a byte order mark, or write UTF-16."""
    try:
        return body.decode(json.detect_encoding(body))
    except UnicodeDecodeError as error:
        raise malformed(f"is not text at byte {error.start:,}", "in UTF-8") from None


def parse_json(body: bytes) -> object:
    """An empty body is the request `{}`. NaN is left for the schema, which names its field."""
    text = decode(body)
    try:
        request = json.loads(text, object_pairs_hook=unique_fields) if text.strip() else {}
        if "\\u" in text:  # JSON has no other way to spell it, and the search is slow
            refuse_broken_text(request)
    except json.JSONDecodeError as error:
        fault = f"is not JSON at line {error.lineno}, column {error.colno} ({error.msg})"
        raise malformed(fault, "a JSON object") from None
    except (ValueError, RecursionError):
        fault = "holds a number too long, or nesting too deep, to read"
        raise malformed(fault, "a JSON object with neither") from None
    return request


def unique_fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of two values for one field, the first would otherwise be dropped in silence."""
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise InvalidRequest([field_error(name[:100], value, "given once", "is given twice")])
        fields[name] = value
    return fields


def refuse_broken_text(part: object, field: str = "") -> None:
    """JSON and YAML can spell characters that UTF-8 and PostgreSQL cannot hold."""
    if isinstance(part, str) and _NOT_TEXT.search(part):
        raise InvalidRequest.at(field, part, "text without NUL or half of a surrogate pair")
    if isinstance(part, dict):
        for name, value in part.items():
            refuse_broken_text(name, field)
            refuse_broken_text(value, f"{field}.{name[:100]}" if field else name[:100])
    elif isinstance(part, list):
        for index, value in enumerate(part):
            refuse_broken_text(value, f"{field}[{index}]")
