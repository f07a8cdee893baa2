"""Keeps docs/openapi.json, and finds what a change would break for programs written against it."""

import json
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from api_schemas.gone import replacement
from bluecrab.execution.validation import JsonSchema, forms
from tests.support.processes import Deployment

DOCUMENT = Path(__file__).parents[1] / "docs" / "openapi.json"

_TYPES = ("array", "boolean", "integer", "null", "number", "object", "string")
_LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minItems", "minLength")
_UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxItems", "maxLength", "maxProperties")


def served() -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=0) as service:
        return service.http.get("/openapi.json").json()


class Comparison:
    def __init__(self, old: dict[str, Any], new: dict[str, Any]) -> None:
        self.old, self.new = old, new

    def breaks(self) -> Iterator[str]:
        for path, operations in self.old["paths"].items():
            for method, old in operations.items():
                where = f"{method.upper()} {path}"
                if new := self.new["paths"].get(path, {}).get(method):
                    yield from self._schema(_sent(old), _sent(new), where, is_sent=True)
                    yield from self._schema(_got(old), _got(new), where, is_sent=False)
                else:
                    yield f"{where} is gone"

    def _schema(self, old: JsonSchema, new: JsonSchema, where: str, is_sent: bool) -> list[str]:
        """Each form that the old schema allowed must be kept by some form of the new.

        A reply must also gain no type, such as null, that its readers have never had to expect.
        """
        candidates, found = list(forms(new, self.new)), []
        for form in forms(old, self.old):
            alike = [each for each in candidates if each.get("title") == form.get("title")]
            tried = (list(self._form(form, each, where, is_sent)) for each in alike or candidates)
            found += min(tried, key=len)
        if not is_sent:
            gained = _types(candidates) - _types(forms(old, self.old))
            found += [f"{where} may now be of type {name}" for name in sorted(gained)]
        return found

    def _form(self, old: JsonSchema, new: JsonSchema, where: str, is_sent: bool) -> Iterator[str]:
        types = old.get("type"), new.get("type", old.get("type"))
        if types[0] != types[1] and not (is_sent and types == ("integer", "number")):
            yield f"{where} is no longer of type {types[0]}"
            return
        if (choices := _choices(new)) and not set(_choices(old) or [None]) <= set(choices):
            yield f"{where} has fewer values"
        required = set(old.get("required", [])), set(new.get("required", []))
        for name in required[1] - required[0] if is_sent else required[0] - required[1]:
            yield f"{where}.{name} is {'now' if is_sent else 'no longer'} required"
        if is_sent:
            yield from _tighter_bounds(old, new, where)
        for name, field in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self._schema(field, new["properties"][name], f"{where}.{name}", is_sent)
            elif not replacement(new.get("title"), name):
                yield f"{where}.{name} is gone"
        for inner in ("items", "additionalProperties"):
            if isinstance(old.get(inner), dict) and isinstance(new.get(inner), dict):
                yield from self._schema(old[inner], new[inner], f"{where}[]", is_sent)


def _sent(operation: dict[str, Any]) -> JsonSchema:
    """All that a caller sends, as one object."""
    parts = {each["name"]: each for each in operation.get("parameters", [])}
    if body := operation.get("requestBody"):
        parts["body"] = {**body, **next(iter(body["content"].values()))}
    return {
        "properties": {name: part["schema"] for name, part in parts.items()},
        "required": [name for name, part in parts.items() if part.get("required")],
    }


def _got(operation: dict[str, Any]) -> JsonSchema:
    replies = {
        f"{status} {media_type}": content.get("schema", {})
        for status, reply in operation["responses"].items()
        for media_type, content in reply.get("content", {"": {}}).items()
    }
    return {"properties": replies}


def _types(schemas: Iterable[JsonSchema]) -> set[str]:
    """The types that any of the schemas allows. One that names no type allows them all."""
    types = {name for each in schemas for name in ([each["type"]] if "type" in each else _TYPES)}
    return types | {"integer"} if "number" in types else types


def _choices(schema: JsonSchema) -> list[Any]:
    return [schema["const"]] if "const" in schema else schema.get("enum", [])


def _tighter_bounds(old: JsonSchema, new: JsonSchema, where: str) -> Iterator[str]:
    for bound in new.keys() & {*_LOWER_BOUNDS, *_UPPER_BOUNDS}:
        sign = 1 if bound in _LOWER_BOUNDS else -1
        if bound not in old or sign * new[bound] > sign * old[bound]:
            yield f"{where} has a tighter {bound}"
    if new.get("pattern") not in (None, old.get("pattern")):
        yield f"{where} has another pattern"


def main() -> None:
    new = served()
    old = json.loads(DOCUMENT.read_text("utf-8")) if DOCUMENT.exists() else new
    if breaks := list(Comparison(old, new).breaks()):
        sys.exit("\n".join(breaks))
    DOCUMENT.write_text(json.dumps(new, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    main()
