"""A field that has gone is refused, and the refusal says what to do instead."""

import pytest

from api_schemas.gone import GONE
from bluecrab import execution
from bluecrab.catalogue import MODELS
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.execution.validation import json_schema


def refusal(model, request):
    with pytest.raises(InvalidRequest) as refused:
        execution.prepare(MODELS[model], request, find_dataset={}.get, limits=Limits())
    return str(refused.value)


@pytest.mark.parametrize(
    ("model", "request_", "field", "instead"),
    [
        ("bay-fit", {"steps": 12}, "steps", "converged"),
        ("bay-fit", {"periods": [[2009, 2016]]}, "periods", "every year"),
        ("bay-fit", {"errors": {}}, "errors", "catch_log_sd"),
        (
            "bay-fit",
            {"priors": {"juveniles_counted_millions": 200}},
            "priors.juveniles_counted_millions",
            "recruits",
        ),
        ("season-outlook", {"crabs": None}, "crabs", "replicates"),
        ("season-outlook", {"biology": {"sperm_kept": 0.3}}, "biology.sperm_kept", "management"),
        ("reference-points", {"biology": {"soft_days": 3}}, "biology.soft_days", "natural_mort"),
        ("management", {"bay": {"males_per_female": 2}}, "bay.males_per_female", "adult_males"),
        (
            "management",
            {"operating_models": [{"name": "a", "bay": {"male_width_mm": 130}}]},
            "operating_models[0].bay.male_width_mm",
            "the fit",
        ),
    ],
)
def test_it_is_refused_with_what_replaces_it(model, request_, field, instead):
    said = refusal(model, request_)
    assert said.startswith(f"{field} has gone.")
    assert instead in said


def test_it_is_refused_inside_a_sensitivity_request():
    request = {"model": "management", "request": {"crabs": 1000}}
    assert "request.crabs has gone" in refusal("sensitivity", request)


def test_a_model_that_never_had_it_calls_it_unknown():
    assert "is not a known field" in refusal("population", {"crabs": 1000})


def test_the_table_names_real_schemas_that_lack_its_fields():
    root = json_schema(MODELS["sensitivity"].request)["$defs"]
    fit = json_schema(MODELS["bay-fit"].request)
    root = root | fit["$defs"] | {fit["title"]: fit}
    for each in GONE:
        for schema in each.schemas:
            assert not root[schema]["properties"].keys() & set(each.fields)


def test_a_threshold_below_the_default_target_does_not_move_the_target():
    said = refusal("assessment", {"reference_points": {"threshold_exploitation": 0.27}})
    assert "at least target_exploitation, 0.28" in said
