"""Checks a request against its schema, and says what is allowed where it fails."""

import difflib
import json
from collections.abc import Iterator
from functools import reduce
from operator import getitem
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails, SchemaValidator

from api_schemas.base import stopping_at_first_fault
from api_schemas.gone import replacement
from api_schemas.problems import FieldError
from bluecrab.caching import cached
from bluecrab.errors import InvalidRequest, field_error

SchemaT = TypeVar("SchemaT", bound=BaseModel)
JsonSchema = dict[str, Any]

_MOST_ERRORS = 20
_MOST_VALUES_IN_SMALL_BODY = 2000
_TYPE_WORDS = {
    "array": "a list",
    "boolean": "true or false",
    "integer": "a whole number",
    "null": "null",
    "number": "a number",
    "object": "an object",
    "string": "text",
}
_BOUND_WORDS = {
    "minimum": "at least {}",
    "exclusiveMinimum": "above {}",
    "maximum": "at most {}",
    "exclusiveMaximum": "below {}",
    "minItems": "at least {} long",
    "maxItems": "at most {} long",
    "minLength": "at least {} long",
    "maxLength": "at most {} long",
    "format": "in ISO 8601 form",
}


def validate(schema: type[SchemaT], body: object) -> SchemaT:
    """Turn a request into an instance of its schema, with the schema's defaults filled in.

    Args:
        schema: The class that describes the request, from `api_schemas`.
        body: The request as parsed JSON.

    Raises:
        InvalidRequest: Names each field at fault, its value, and what is allowed there.
    """
    try:
        return schema.model_validate(body)
    except ValidationError as error:
        details = error.errors(include_url=False)
    if _is_small(body):
        try:
            _thorough_validator(schema).validate_python(body)
        except ValidationError as error:
            details = error.errors(include_url=False)
    raise InvalidRequest(_explain_all(details, schema))


def refuse_bad_items(schema: type[BaseModel], part_of_body: object, field: str) -> None:
    """Raise `InvalidRequest` for what is wrong with the items of one list, whatever else is.

    Args:
        schema: The class that describes the request.
        part_of_body: The request, of which later fields and later items may be missing.
        field: The list, such as "data.rows".
    """
    try:
        schema.model_validate(part_of_body)
    except ValidationError as error:
        # A schema's own refusals may weigh an item against a field that is missing here.
        details = [each for each in error.errors(include_url=False) if each["type"] != "refused"]
        errors = _explain_all(details, schema)
        if errors := [each for each in errors if each.field.startswith(f"{field}[")]:
            raise InvalidRequest(errors) from None


@cached
def json_schema(schema: type[BaseModel]) -> JsonSchema:
    return schema.model_json_schema()


def nearest(name: str, known: list[str]) -> str | None:
    """The known name that `name` was most likely meant to be."""
    name = name[:100].lower()
    close = difflib.get_close_matches(name, known, n=1)
    related = [each for each in known if name in each.lower() or each.lower() in name]
    return next(iter(close + related), None)


def _is_small(body: object) -> bool:
    values = [body]
    for value in values:
        if isinstance(value, dict | list | tuple):
            if len(values) + len(value) > _MOST_VALUES_IN_SMALL_BODY:
                return False
            values.extend(value.values() if isinstance(value, dict) else value)
    return True


@cached
def _thorough_validator(schema: type[BaseModel]) -> SchemaValidator:
    """Unlike the schema's own, it goes on past a list's first bad item, at a cost for each."""
    thorough = stopping_at_first_fault(schema.__pydantic_core_schema__, stop=False)
    return SchemaValidator(thorough, _use_prebuilt=False)


def _explain_all(details: list[ErrorDetails], schema: type[BaseModel]) -> list[FieldError]:
    errors: dict[str, FieldError] = {}
    for detail in details:
        error = _explain(detail, json_schema(schema))
        errors[error.message] = error  # a union reports one fault once for each of its members
        if len(errors) == _MOST_ERRORS:
            break
    return list(errors.values())


def _explain(detail: ErrorDetails, root: JsonSchema) -> FieldError:
    kind, value, context = detail["type"], detail["input"], detail.get("ctx", {})
    if kind == "extra_forbidden":
        parent, options = _follow(detail["loc"][:-1], root)
        name = str(detail["loc"][-1])[:100]
        if instead := replacement_at(detail["loc"][:-1], name, root):
            return field_error(_join(parent, name), value, f"left out: {instead}", "has gone")
        known = [key for option in options for key in option.get("properties", {})]
        guess = nearest(name, known)
        fault = "is not a known field" + (f" (did you mean {guess}?)" if guess else "")
        return field_error(_join(parent, name), value, "one of " + ", ".join(known), fault)
    if detail["loc"][-1:] == ("[key]",):
        parent, options = _follow(detail["loc"][:-2], root)
        names = [option.get("propertyNames", {"type": "string"}) for option in options]
        allowed = f"an object whose names are each {_describe(names[0])}"
        return field_error(parent, value, allowed, f"has the name {str(value)[:100]!r}")
    field, options = _follow(detail["loc"], root)
    if kind == "refused":
        return field_error(_join(field, context["field"]), context["value"], context["allowed"])
    if kind == "union_tag_invalid":
        field = _join(field, context["discriminator"].strip("'"))
        return field_error(field, context["tag"], f"one of {context['expected_tags']}")
    if kind == "union_tag_not_found":
        name = context["discriminator"].strip("'")
        fields = [option["properties"][name] for option in options if "properties" in option]
        tags = [tag for each in fields for tag in _choices(each)]
        return field_error(_join(field, name), None, "one of " + ", ".join(tags), "is missing")
    allowed = " or ".join(dict.fromkeys(map(_describe, options))) or "of another type"
    if kind == "missing":
        return field_error(field, None, allowed, "is missing")
    if isinstance(value, list) and len(value) == 1 and _are_single_values(options):
        fault = f"is {json.dumps(field_error(field, value, allowed).value, ensure_ascii=False)}"
        hint = "a list and not a single value (in R, give toJSON auto_unbox = TRUE)"
        return field_error(field, value, allowed, f"{fault}, which is {hint}")
    return field_error(field, value, allowed)


def _are_single_values(options: list[JsonSchema]) -> bool:
    return all(option.get("type") not in ("array", "object") for option in options)


def replacement_at(location: tuple[int | str, ...], name: str, root: JsonSchema) -> str | None:
    """What to do in place of the field `name` of the object at `location`, if it has gone."""
    found = (replacement(option.get("title"), name) for option in _follow(location, root)[1])
    return next(filter(None, found), None)


def _follow(location: tuple[int | str, ...], root: JsonSchema) -> tuple[str, list[JsonSchema]]:
    """The field at pydantic's `location`, as a user would write it, and the forms it may take."""
    field, options = "", list(forms(root, root))
    for step in location:
        inner = [child for option in options if (child := _child(option, step))]
        if inner:
            field = f"{field}[{step}]" if isinstance(step, int) else _join(field, step[:100])
            options = [form for child in inner for form in forms(child, root)]
        else:  # the step names a member of a union, not a field
            options = [option for option in options if _is_member(option, step)] or options
    return field, options


def forms(schema: JsonSchema, root: JsonSchema) -> Iterator[JsonSchema]:
    """Each form that `schema` allows, with references followed."""
    if "$ref" in schema:
        yield from forms(reduce(getitem, schema["$ref"].split("/")[1:], root), root)
    elif members := schema.get("anyOf") or schema.get("oneOf"):
        for member in members:
            yield from forms({"x-unit": schema.get("x-unit"), **member}, root)
    else:
        yield schema


def form_of(value: dict[str, Any], schema: JsonSchema, root: JsonSchema) -> JsonSchema:
    """Of the forms that `schema` allows, the one that has most of an object's fields."""
    return max(forms(schema, root), key=lambda form: len(value.keys() & form.get("properties", {})))


def _child(schema: JsonSchema, step: int | str) -> JsonSchema | None:
    if isinstance(step, int):
        child = schema.get("items") or next(iter(schema.get("prefixItems", [])[step:]), None)
    else:
        of_any_name = next(iter(schema.get("patternProperties", {}).values()), None)
        child = schema.get("properties", {}).get(step) or schema.get("additionalProperties")
        child = child or of_any_name
    return child if isinstance(child, dict) else None


def _is_member(schema: JsonSchema, tag: int | str) -> bool:
    fields = schema.get("properties", {}).values()
    return schema.get("title") == tag or any(tag in _choices(field) for field in fields)


def _choices(schema: JsonSchema) -> list[str]:
    return [schema["const"]] if "const" in schema else schema.get("enum", [])


def _describe(schema: JsonSchema) -> str:
    if "x-allowed" in schema:
        return str(schema["x-allowed"])
    if choices := _choices(schema):
        return "one of " + ", ".join(map(str, choices))
    words = _TYPE_WORDS.get(schema.get("type", ""), "of another type")
    bounds = [
        phrase.format(_number(schema[key])) for key, phrase in _BOUND_WORDS.items() if key in schema
    ]
    if "pattern" in schema:
        bounds.append(f"matching {schema['pattern']}")
    if bounds:
        words += ", " + " and ".join(bounds)
        if schema.get("x-unit"):
            words += f" ({schema['x-unit']})"
    return words


def _number(bound: object) -> str:
    return f"{bound:g}" if isinstance(bound, float) else str(bound)


def _join(parent: str, name: str) -> str:
    return f"{parent}.{name}" if parent and name else parent or name
