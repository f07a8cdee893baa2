"""Finds a request's numeric and enumerated parameters from its schema, and tries other values.

A parameter is named by its path, with `[]` for any entry of a list: `scenarios[].male_effort`.
"""

import copy
import math
from fnmatch import fnmatchcase
from functools import cached_property, reduce
from operator import getitem

import bluecrab
from bluecrab.catalogue import MODELS

_PROSE = ("answer", "assumptions", "warnings", "provenance")
# Values to try for a parameter that is null: a share, a count, a width, a day's rate and a year.
_GUESSES = (0.3, 0.1, 2, 5, 100, 140, 0.003, 2015, 2016)


def faults(model, requests, names):
    """A line for each of the named parameters that moves the result of none of the requests."""
    trials = [Trial(model, request) for request in requests]
    for name in names:
        if not any(trial.reaches(name) for trial in trials):
            yield f"{name} is in none of the requests of tests/stability/simulations.py"
        elif not any(trial.is_moved_by(name) for trial in trials):
            yield f"{name} moves no result"


def matches(name, patterns):
    """Whether any pattern fits. Only `*` is special, since square brackets are part of a name."""
    return any(fnmatchcase(name, pattern.replace("[", "[[]")) for pattern in patterns)


def parameters(model, leaving_out=()):
    """The name of every parameter that the model's schema allows anywhere."""
    schema = MODELS[model].request.model_json_schema()

    def names(field, name):
        for form in _forms(field, schema):
            if _is_parameter(form):
                yield name
            elif "items" in form:
                yield from names(form["items"], f"{name}[]")
            for key, inner in form.get("properties", {}).items():
                yield from names(inner, f"{name}.{key}".lstrip("."))

    return [name for name in dict.fromkeys(names(schema, "")) if not matches(name, leaving_out)]


class Trial:
    """One request, run as it is and then with one parameter changed at a time."""

    def __init__(self, model, request):
        kind = MODELS[model].request
        self.model, self.schema = model, kind.model_json_schema()
        self.request = kind.model_validate({"seed": 1} | request).model_dump(mode="json")
        self.places = list(self._places(self.schema, self.request, "", ()))

    @cached_property
    def result(self):
        """Of the request as it is."""
        return bluecrab.run(self.model, self.request)

    def reaches(self, parameter):
        """Whether the request holds the object or list in which the parameter stands."""
        return any(name == parameter for name, *_ in self.places)

    def is_moved_by(self, parameter):
        """Whether two values of the parameter give different results.

        Null is not one of the two, so it is not enough for a parameter to be merely given.
        """
        for name, path, form, value in self.places:
            if name != parameter:
                continue
            first = None if value is None else self.result
            for other in _other_values(form, self._start(path, value), value):
                result = self._run_with(path, other)
                if first and result and _differ(_findings(first), _findings(result), other):
                    return True
                first = first or result
        return False

    def _places(self, field, value, name, path):
        for form in _forms(field, self.schema):
            if _is_parameter(form) and not isinstance(value, dict | list):
                yield name, path, form, value
            elif "items" in form and isinstance(value, list):
                for index in sorted({0, 1, len(value) - 1} & set(range(len(value)))):
                    yield from self._places(
                        form["items"], value[index], f"{name}[]", (*path, index)
                    )
            elif isinstance(value, dict) and value.keys() <= form.get("properties", {}).keys():
                for key, inner in value.items():
                    inner_name = f"{name}.{key}".lstrip(".")
                    yield from self._places(
                        form["properties"][key], inner, inner_name, (*path, key)
                    )

    def _start(self, path, value):
        """A null parameter starts from a value that the model used under the same name, if any."""
        used = self._places(self.schema, self.result["provenance"]["request"], "", ())
        own_first = sorted(used, key=lambda place: place[1] != path)
        namesakes = (each for _, at, _, each in own_first if at[-1] == path[-1])
        return next((each for each in (value, *namesakes) if each is not None), None)

    def _run_with(self, path, value):
        """The result, or None if the request is refused."""
        request = copy.deepcopy(self.request)
        reduce(getitem, path[:-1], request)[path[-1]] = value
        try:
            return bluecrab.run(self.model, request)
        except bluecrab.InvalidRequest:
            return None


def _forms(field, schema):
    """Each member of a union, with references followed."""
    if "$ref" in field:
        yield from _forms(reduce(getitem, field["$ref"].split("/")[1:], schema), schema)
    elif members := field.get("anyOf") or field.get("oneOf"):
        for member in members:
            yield from _forms(member, schema)
    else:
        yield field


def _is_parameter(form):
    is_scalar = form.get("type") in ("number", "integer", "boolean") or "enum" in form
    return is_scalar and "const" not in form


def _other_values(form, start, value):
    """Values that the form allows, from moderate changes to extreme ones."""
    if "enum" in form or form["type"] == "boolean":
        return [each for each in form.get("enum", (True, False)) if each != value]
    least = form.get("minimum", form.get("exclusiveMinimum", -math.inf))
    most = form.get("maximum", form.get("exclusiveMaximum", math.inf))
    values = [*_GUESSES]
    if isinstance(start, int | float) and start:
        steps = [start + 1, start - 1] if form["type"] == "integer" else []
        values = [start, *steps, *(start * times for times in (1.3, 0.6, 0.1, 10, 1.005))]
    if form["type"] == "integer":
        values = map(round, values)
    allowed = [each for each in values if least <= each <= most]
    # A large upper bound, such as that of the replicates, would take too long to run.
    bounds = [each for each in (least, most) if abs(each) <= 500]
    return [each for each in dict.fromkeys(allowed + bounds) if each != value]


def _findings(result):
    return {name: value for name, value in result.items() if name not in _PROSE}


def _differ(before, after, given):
    """A cell that only repeats the value given does not show that the model used it."""
    if before == after:
        return False
    if isinstance(before, dict) and isinstance(after, dict) and before.keys() == after.keys():
        return any(_differ(before[key], after[key], given) for key in before)
    if isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        return any(_differ(*pair, given) for pair in zip(before, after, strict=True))
    if isinstance(before, float) and isinstance(after, float) and math.isclose(before, after):
        return False
    return after != given
