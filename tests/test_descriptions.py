"""A field's description is shown alone, in OpenAPI, a tooltip or a table's notes."""

import importlib
import pkgutil
import re

import pytest

import api_schemas

MODULES = [module.name for module in pkgutil.walk_packages(api_schemas.__path__, "api_schemas.")]

# Openings that point at a neighbouring field, or that continue a sentence which is not there.
DANGLING = re.compile(
    r"(Its?|Their|Theirs|They|His|Her|Likewise|Ditto|The same|Same|Another|That|Those|So|Or|And"
    r"|Also|Of|As|From|Over|If so)\b"
)
FEWEST_WORDS = 3


def fault(description):
    if not description:
        return "has no description"
    if DANGLING.match(description):
        return "leans on something that is not shown with it"
    if len(description.split()) < FEWEST_WORDS:
        return "is too short to say what the field is"
    return None


@pytest.mark.parametrize("name", MODULES)
def test_every_field_has_a_description_that_reads_alone(name):
    module = importlib.import_module(name)
    faults = [
        f"{schema.__name__}.{key} {found}: {field.description!r}"
        for schema in vars(module).values()
        if isinstance(schema, type) and schema.__module__ == module.__name__
        for key, field in getattr(schema, "__pydantic_fields__", {}).items()
        if (found := fault(field.description))
    ]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    "description", [None, "Its standard deviation.", "The same, for males.", "Of the line.", "ω."]
)
def test_a_description_that_cannot_stand_alone_is_found(description):
    assert fault(description)
