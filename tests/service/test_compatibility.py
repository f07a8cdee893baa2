"""A program written against the released routes, fields and flags keeps working."""

import copy
import json
import re
from collections import Counter

import pytest
import typer

from service.cli import app
from verification.openapi import DOCUMENT, Comparison, served

RELEASED = json.loads(DOCUMENT.read_text("utf-8"))
RELEASED_FLAGS = {
    "serve": {"--host", "--port", "--data-dir", "--workers", "--example"},
    "worker": {"--workers"},
    "run": {"--json", "--out", "--workers"},
    "models": set(),
    "keys create": {"--read-only"},
    "keys list": set(),
    "keys revoke": set(),
    "migrate": set(),
    "backup": set(),
    "restore": set(),
}


def test_no_route_or_field_is_removed_or_narrowed_and_additions_are_on_record():
    today = served()
    assert list(Comparison(RELEASED, today).breaks()) == []
    assert list(Comparison(today, RELEASED).breaks()) == [], "run `make openapi`"


def test_every_bound_is_in_the_words_of_json_schema():
    assert not re.findall(r'"(?:ge|gt|le|lt)":', json.dumps(RELEASED))
    ring = RELEASED["components"]["schemas"]["BayChange"]["properties"]["cull_ring_mm"]
    assert ring["anyOf"][0] == {"type": "number", "minimum": 0, "maximum": 120}


def test_a_generated_client_can_name_every_schema_and_read_every_reply():
    """`verification.installs` generates one. Generators drop what fails these two rules."""
    titles = Counter(each["title"].lower() for each in RELEASED["components"]["schemas"].values())
    assert [title for title, count in titles.items() if count > 1] == []
    readable = re.compile(r"text/.*|application/(octet-stream|(.*\+)?json)")
    for path, operations in RELEASED["paths"].items():
        for reply in (each for one in operations.values() for each in one["responses"].values()):
            assert any(map(readable.fullmatch, reply.get("content", ["text/"]))), path


@pytest.mark.parametrize(("name", "flags"), RELEASED_FLAGS.items())
def test_no_command_or_flag_is_removed(name, flags):
    command = typer.main.get_command(app)
    for word in name.split():
        command = command.commands[word]
    assert flags <= {flag for parameter in command.params for flag in parameter.opts}


@pytest.mark.parametrize(
    ("schema", "edit", "words"),
    [
        ("Job", lambda s: s["properties"].pop("progress"), "progress is gone"),
        ("SummaryRow", lambda s: s["required"].remove("p05"), "p05 is no longer required"),
        ("Scenario", lambda s: s["required"].append("harvest"), "harvest is now required"),
        ("Scenario", lambda s: s["properties"]["mate_choice"]["enum"].pop(), "fewer values"),
        ("Scenario", lambda s: s["properties"]["male_effort"].update(maximum=5), "tighter"),
        ("Scenario", lambda s: s["properties"]["male_effort"].update(type="integer"), "type"),
        ("HarvestRule", lambda s: s["properties"]["fleet"]["anyOf"].pop(), "type null"),
    ],
)
def test_the_comparison_sees_each_kind_of_break(schema, edit, words):
    changed = copy.deepcopy(RELEASED)
    edit(changed["components"]["schemas"][schema])
    assert words in next(Comparison(RELEASED, changed).breaks())


@pytest.mark.parametrize(
    ("schema", "field", "gained"),
    [
        ("Job", "progress", "null"),
        ("Job", "progress", "string"),
        ("Provenance", "datasets", "null"),
        ("ManagementResult", "kobe", "null"),
        ("KobePoint", "year", "null"),
    ],
)
def test_the_comparison_sees_a_field_of_a_reply_gain_a_type(schema, field, gained):
    found = next(Comparison(RELEASED, widened(schema, field, gained)).breaks())
    assert found.endswith(f"{field} may now be of type {gained}")


def test_a_field_of_a_request_may_become_nullable():
    assert list(Comparison(RELEASED, widened("Scenario", "male_effort", "null")).breaks()) == []


def widened(schema, field, gained):
    changed = copy.deepcopy(RELEASED)
    fields = changed["components"]["schemas"][schema]["properties"]
    fields[field] = {"anyOf": [fields[field], {"type": gained}]}
    return changed


def test_the_comparison_sees_a_lost_route():
    changed = copy.deepcopy(RELEASED)
    del changed["paths"]["/healthz"]
    assert list(Comparison(RELEASED, changed).breaks()) == ["GET /healthz is gone"]
