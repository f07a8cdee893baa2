"""Requests as earlier releases stored them, in today's form."""

import copy

import pytest

import bluecrab
from bluecrab.catalogue import MODELS
from bluecrab.execution.validation import validate
from bluecrab.upgrades.requests import upgraded_request
from tests.stability.released import kept_result

SMALL = {"replicates": 4}


def stored(release, model):
    return kept_result(release, model)["provenance"]["request"]


@pytest.mark.parametrize(
    ("model", "table", "kept"),
    [
        ("season-outlook", "summary", ["seed", "year", "options"]),
        ("management", "tradeoffs", ["seed", "year", "years"]),
    ],
)
def test_the_first_releases_defaults_are_left_out(model, table, kept):
    old = stored("0.1.0", model)
    result = bluecrab.run(model, upgraded_request(model, old) | SMALL)
    assert result[table] == bluecrab.run(model, {name: old[name] for name in kept} | SMALL)[table]


def test_a_value_that_was_changed_among_those_defaults_is_kept():
    old = stored("0.1.0", "season-outlook")
    old["biology"]["natural_mortality"] = 1.2
    before = copy.deepcopy(old)
    biology = upgraded_request("season-outlook", old)["biology"]
    assert (biology["natural_mortality"], "molt_speed" in biology) == (1.2, False)
    assert old == before


@pytest.mark.parametrize("model", MODELS)
def test_todays_request_is_left_as_it_is(model):
    sent = MODELS[model].examples[0].request
    filled = validate(MODELS[model].request, sent).model_dump(mode="json")
    assert (upgraded_request(model, sent), upgraded_request(model, filled)) == (sent, filled)


def test_an_old_default_that_was_given_alone_is_kept():
    sent = {"biology": {"molt_speed": 1.5}, "replicates": 25}
    assert upgraded_request("season-outlook", sent | {"crabs": 20_000}) == sent


def test_a_threshold_that_was_sent_alone_keeps_the_target_that_it_ran_with():
    sent = {"reference_points": {"threshold_exploitation": 0.27}}
    request = validate(MODELS["assessment"].request, upgraded_request("assessment", sent))
    assert request.reference_points.target_exploitation == 0.255


def test_a_sensitivity_request_loses_what_has_gone_from_its_model_and_its_ranges():
    inner = stored("0.2.0", "management")
    inner["operating_models"] = [{"name": "a", "bay": {"male_width_mm": 130, "male_effort": 2}}]
    paths = ["operating_models[0].bay.male_width_mm", "crabs", "bay.male_effort"]
    ranges = [{"path": path, "low": 1, "high": 2} for path in paths]
    old = stored("0.2.0", "sensitivity") | {"model": "management", "request": inner}
    new = upgraded_request("sensitivity", old | {"parameters": ranges})
    request = validate(MODELS["sensitivity"].request, new)
    assert [each.path for each in request.parameters] == ["bay.male_effort"]
    assert request.request.operating_models[0].bay.male_effort == 2
