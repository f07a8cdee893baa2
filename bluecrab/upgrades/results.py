"""A stored result with every name that today's has, for its charts, tables and report.

What the release that stored it did not give is null, or an empty list. A chart therefore needs no
care for old results beyond its care for nulls. A name whose meaning has changed needs a step here.
"""

from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

from bluecrab.execution.model import AnyModel
from bluecrab.execution.validation import JsonSchema, form_of, forms, json_schema
from bluecrab.export.tables import describe_tables
from bluecrab.upgrades.requests import (
    Json,
    drop_second_beliefs,
    may_be_upgraded,
    parts_with_gone_fields,
)


def upgraded_result(model: AnyModel, stored: Mapping[str, Any]) -> Json:
    """The result that is given is not altered, and shares its rows where they lack nothing."""
    result = dict(stored)
    for step in STEPS:
        step(model, result)
    return result


def _add_later_names(model: AnyModel, result: Json) -> None:
    for name, table in describe_tables(model.result).items():
        rows, blank = result.get(name) or [], dict.fromkeys(each.name for each in table.columns)
        is_whole = not rows or blank.keys() <= rows[0].keys()
        result[name] = rows if is_whole else [blank | row for row in rows]
    for name, field in json_schema(model.result)["properties"].items():
        result.setdefault(name, [] if field.get("type") == "array" else None)
    result["provenance"] = {"files": []} | result["provenance"]


def _describe_request(model: AnyModel, result: Json) -> None:
    """The request stays the one that was run. A field that has gone stays if the user set it."""
    if not may_be_upgraded(model.name):
        return
    request, root = deepcopy(result["provenance"]["request"]), json_schema(model.request)
    drop_second_beliefs(model.name, request)
    _add_later_fields(request, root, root)
    name, own = request.get("model", model.name), request.get("request", request)
    own.pop("earlier_defaults", None)
    if may_be_upgraded(name):
        for part, gone in parts_with_gone_fields(name, own):
            for field in [each for each in gone if each in part and part[each] == gone[each]]:
                del part[field]
    result["provenance"] = result["provenance"] | {"request": request}


def _add_later_fields(part: Any, schema: JsonSchema, root: JsonSchema) -> None:
    if isinstance(part, dict):
        for name, field in form_of(part, schema, root).get("properties", {}).items():
            part.setdefault(name, [] if field.get("default") == [] else None)
            _add_later_fields(part[name], field, root)
    elif isinstance(part, list):
        items: JsonSchema = next(
            (form["items"] for form in forms(schema, root) if "items" in form), {}
        )
        for each in part:
            _add_later_fields(each, items, root)


STEPS: list[Callable[[AnyModel, Json], None]] = [_add_later_names, _describe_request]
"""Each replaces values of the result, and alters nothing that lies deeper in it.

A step that renames or converts goes before these two, which fill in whatever is still missing.
"""
