"""Requests that release 0.1.0 stored, with every default filled in."""

import pytest

import bluecrab
from tests.stability import released
from tests.stability.released import get, kept_job

SMALL = {"replicates": 4}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    with released.serving("0.1.0", tmp_path_factory.mktemp("kept")) as http:
        return {
            model: get(http, f"{kept_job(http, model)}/result").json()["provenance"]["request"]
            for model in ("season-outlook", "management")
        }


@pytest.mark.parametrize(
    ("model", "table", "kept"),
    [
        ("season-outlook", "summary", ["seed", "year", "options"]),
        ("management", "tradeoffs", ["seed", "year", "years"]),
    ],
)
def test_the_old_defaults_are_read_as_left_out(stored, model, table, kept):
    result = bluecrab.run(model, stored[model] | SMALL)
    plain = bluecrab.run(model, {name: stored[model][name] for name in kept} | SMALL)
    assert result[table] == plain[table]
    assert any("release 0.1.0" in each and "molt_speed" in each for each in result["warnings"])
    assert bluecrab.run(model, result["provenance"]["request"])[table] == result[table]


def test_a_value_that_was_changed_among_the_old_defaults_is_held(stored):
    request = stored["season-outlook"] | SMALL
    result = bluecrab.run(
        "season-outlook", request | {"biology": request["biology"] | {"natural_mortality": 1.2}}
    )
    biology = result["provenance"]["request"]["biology"]
    assert (biology["natural_mortality"], biology["molt_speed"]) == (1.2, None)


def test_an_old_default_that_is_given_alone_is_held():
    result = bluecrab.run("season-outlook", SMALL | {"biology": {"molt_speed": 1.5}})
    assert result["provenance"]["request"]["biology"]["molt_speed"] == 1.5
