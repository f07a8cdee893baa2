"""Requests as earlier releases stored them, in today's form."""

import copy

import pytest

import bluecrab
from bluecrab import execution
from bluecrab.catalogue import MODELS
from bluecrab.execution.limits import Limits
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


def test_a_fits_request_keeps_only_the_beliefs_that_were_changed():
    old = stored("0.2.0", "bay-fit")
    assert [upgraded_request("bay-fit", old)[part] for part in ("priors", "facts")] == [{}, {}]
    old["priors"]["maryland_share"]["median"] = 0.6
    old["priors"]["juveniles_counted_millions"]["median"] = 300
    old["facts"]["peeler_share"]["log_sd"] = 0.3
    new = upgraded_request("bay-fit", old)
    assert new["priors"] == {"maryland_share": {"median": 0.6}}
    assert new["facts"] == {"peeler_share": {"log_sd": 0.3}}
    execution.prepare(MODELS["bay-fit"], new, find_dataset={}.get, limits=Limits())


@pytest.mark.parametrize("model", ["season-outlook", "management", "reference-points"])
def test_what_the_stock_now_gives_is_left_out_so_that_another_stocks_fit_serves(model):
    new = upgraded_request(model, stored("0.2.0", model))
    request = validate(MODELS[model].request, new)
    assert new["reference_points"] == {}
    assert request.bay.recreational_share is None
    assert getattr(request, "recruitment_elasticity", None) is None
    assert "maryland_price_slope" not in new.get("market", {})
    assert [x.baseline for x in getattr(request, "procedures", [request]) if x.baseline] == []


def test_rules_and_figures_that_the_user_changed_are_kept():
    old = stored("0.2.0", "reference-points") | {"recruitment_elasticity": 0.3}
    old["baseline"]["rules"][0]["min_width_mm"] = 130
    old["reference_points"]["target_females_millions"] = 215
    new = upgraded_request("reference-points", old)
    assert (new["baseline"], new["recruitment_elasticity"]) == (old["baseline"], 0.3)
    assert new["reference_points"].items() > {"threshold_females_millions": 72.5}.items()
    sent = {"recruitment_elasticity": 0.15, "bay": {"recreational_share": 0.08}}
    assert upgraded_request("management", sent) == sent


def test_rules_that_a_sensitivity_request_varies_stay_written_out():
    inner = stored("0.2.0", "reference-points")
    ranges = [{"path": "baseline.rules[0].min_width_mm", "low": 120, "high": 130}]
    old = {"model": "reference-points", "request": inner, "parameters": ranges}
    assert upgraded_request("sensitivity", old)["request"]["baseline"] == inner["baseline"]
