"""A stored request in words: whatever in it is not a default, by its plain name and its unit."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from bluecrab.execution.model import AnyModel, Wording
from bluecrab.execution.validation import JsonSchema, form_of, forms, json_schema
from bluecrab.export.charts import Row, Stored, settings
from bluecrab.export.figures import as_given, counted, day, percent
from bluecrab.export.plain_names import CHOICES, OF_NAMES, cell_in_words, label

_MOST_VALUES = 16
_MOST_ENTRIES = 200
_IN_PERCENT = re.compile("probability|interval_level|acceptable_risk|^effort_multiplier$")
_OF_DATA = ("rows", "catch")


@dataclass(frozen=True)
class Entry:
    """One line of a list, and any lines that are indented below it."""

    label: str
    text: str = ""
    parts: list["Entry"] = field(default_factory=list)


def file_name(result: Stored, dataset: str) -> str:
    """A file that has no name goes by its id."""
    names = {each["dataset"]: each["name"] for each in result["provenance"]["files"]}
    return f"“{names[dataset]}”" if names.get(dataset) else f"with no name (dataset {dataset})"


def changed_settings(model: AnyModel, result: Stored, but: Collection[str] = ()) -> list[Entry]:
    request = {name: value for name, value in settings(result).items() if name not in but}
    root = json_schema(model.request)
    return list(_Reader(result, root, model.wording).fields(request, root, {}))


@dataclass(frozen=True)
class _Reader:
    """Walks a request beside its JSON schema, which gives each field's unit and default."""

    result: Stored
    root: JsonSchema
    wording: Wording

    def fields(self, values: Row, schema: JsonSchema, defaults: Row) -> Iterator[Entry]:
        known = {
            name: each
            for form in forms(schema, self.root)
            for name, each in form.get("properties", {}).items()
        }
        for name, value in values.items():
            inner = known.get(name, {})
            default = defaults.get(name, inner.get("default"))
            if value is None or value == default or name == "seed":
                continue
            said = label(name, inner.get("x-unit")) if known else name
            if name == "request":  # another model's whole request, as `sensitivity` holds
                parts = self.fields(value, form_of(value, inner, self.root), {})
                entry = Entry(said, "", list(parts))
            else:
                entry = self._entry(said, name, value, inner, default)
            if entry.text or entry.parts:
                yield entry

    def _entry(self, title: str, name: str, value: Any, schema: JsonSchema, default: Any) -> Entry:
        if isinstance(value, dict):
            return self._object(title, value, schema, default if isinstance(default, dict) else {})
        if not isinstance(value, list):
            return Entry(title, self._value(name, value, schema))
        if not any(isinstance(each, dict) for each in value):
            return Entry(title, self._values(name, value, schema))
        if name in _OF_DATA:
            return Entry(title, f"{counted(len(value), 'row')}, entered for this run")
        items = [form["items"] for form in forms(schema, self.root) if "items" in form]
        parts = [
            self._entry("", name, each, items[0] if items else {}, None)
            for each in value[:_MOST_ENTRIES]
        ]
        if more := len(value[_MOST_ENTRIES:]):
            parts.append(Entry("", f"And {more:,} more"))
        return Entry(title, "", parts)

    def _object(self, title: str, value: Row, schema: JsonSchema, default: Row) -> Entry:
        kinds = [form.get("title", "") for form in forms(schema, self.root)]
        heading = None
        if say := next((self.wording[kind] for kind in kinds if kind in self.wording), None):
            said = say(value)
            if said.text:
                return Entry(title, said.text, list(self.fields(said.rest, schema, {})))
            heading, value = said.heading, said.rest
        elif not title and "name" in value:
            heading = value["name"] or ""
            value = {name: each for name, each in value.items() if name != "name"}
        title, is_item = title if heading is None else heading, bool(heading) or not title
        parts = list(self.fields(value, schema, default))
        if any(part.parts or ": " in part.text for part in parts):
            return Entry(title, "", parts)
        lines = (f"{part.label[:1].lower()}{part.label[1:]}: {part.text}" for part in parts)
        return Entry(title, "; ".join(lines) or ("the defaults" if is_item else ""))

    def _values(self, name: str, values: list[Any], schema: JsonSchema) -> str:
        numbers = [each for each in values if isinstance(each, int | float)]
        if numbers and len(values) > _MOST_VALUES:
            least, most = (self._value(name, end(numbers), schema) for end in (min, max))
            return f"{len(values):,} values, between {least} and {most}"
        return ", ".join(self._value(name, each, schema) for each in values) or "none"

    def _value(self, name: str, value: Any, schema: JsonSchema) -> str:
        unit = schema.get("x-unit")
        if isinstance(value, list):
            return f"({self._values(name, value, schema)})"
        if isinstance(value, bool) or value is None:
            return {True: "yes", False: "no", None: "not known"}[value]
        if isinstance(value, int | float):
            return _number(name, value, unit)
        if name == "dataset":
            return f"the file {file_name(self.result, value)}"
        is_day = any("[0-9]" in form.get("pattern", "") for form in forms(schema, self.root))
        if is_day and re.fullmatch(r"\d\d-\d\d", value):
            return day(value)
        is_choice = any("enum" in form for form in forms(schema, self.root))
        if is_choice or name in ("path", "table", "column"):
            return CHOICES.get(name, {}).get(value) or cell_in_words("parameter", value)
        return cell_in_words(name, value) if name in OF_NAMES else str(value)


def _number(name: str, value: float, unit: str | None) -> str:
    if unit == "fraction" or _IN_PERCENT.search(name):
        return percent(value)
    if unit is None and isinstance(value, int) and value < 10_000:  # such as a year
        return str(value).replace("-", "−")
    if unit in ("days", "years", "millions"):
        return f"{as_given(value)} million" if unit == "millions" else counted(value, unit[:-1])
    return f"{as_given(value)} {unit or ''}".strip()
