"""Reads a request from a JSON or YAML file."""

import json
import re
import sys
from pathlib import Path
from typing import Any

import yaml

from bluecrab.errors import InvalidRequest
from service.cli.errors import say
from service.http.parsing import decode, malformed, parse_json, refuse_broken_text, unique_fields


class _Loader(yaml.SafeLoader):
    """YAML whose plain values are JSON's.

    By default PyYAML takes `2024-04-01` for a date, `no` for false, `010` for eight and `12:30`
    for 750, and `3e8` for text.
    """

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        unique_fields([(str(key.value), None) for key, _ in node.value])
        return {str(key): value for key, value in super().construct_mapping(node, deep).items()}


for _type, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?[0-9][0-9_]*",
    "float": r"[-+]?([0-9][0-9_]*\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_type}", re.compile(f"({_pattern})$"), None)
_Loader.add_constructor("tag:yaml.org,2002:int", lambda _, node: int(node.value))


def read_request(file: Path | None) -> object:
    """`-` is standard input, and no file is the request `{}`."""
    if file is None:
        return {}
    data = sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes()
    text = decode(data)
    if text.strip() and (file.suffix.lower() == ".json" or _is_json(text)):
        return parse_json(data)
    if (request := _yaml(text) if text.strip() else None) is None:
        say("Warning: The request is empty, so every field has its default.")
        return {}
    return request


def _is_json(text: str) -> bool:
    """YAML reads most JSON, but slowly, and not if it is indented with tabs."""
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _yaml(text: str) -> object:
    try:
        request = yaml.load(text, _Loader)
        refuse_broken_text(request)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        raise _unreadable(f"{place} ({error.problem})") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise _unreadable(f" ({str(error).splitlines()[0]})") from None
    return request


def _unreadable(why: str) -> InvalidRequest:
    return malformed(f"cannot be read{why}", "an object, in JSON or YAML")
