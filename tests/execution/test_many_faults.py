"""A request with a great many faults costs no more to refuse than one with a few."""

import json
import tracemalloc

import pytest

from api_schemas.advice.sensitivity import SensitivityRequest
from api_schemas.field.growth_curve import GrowthCurveRequest
from api_schemas.studies.population import PopulationRequest
from bluecrab.catalogue import MODELS
from bluecrab.errors import InvalidRequest
from bluecrab.execution.validation import validate
from service.http.parsing import OPENING_BYTES, refuse_bad_opening

GOOD = {"age_years": 1.5, "width_mm": 80, "group": "York"}
BOXED = {name: [value] for name, value in GOOD.items()}  # as R's jsonlite writes it
WIND = {"speed_m_s": 3.5, "direction_deg": 10}
HOURS = [f"2020-07-{day:02}T{hour:02}:00:00Z" for day in range(1, 6) for hour in range(24)]
MANY = 23_000


@pytest.mark.parametrize(
    ("schema", "body", "field"),
    [
        (GrowthCurveRequest, {"data": {"rows": [BOXED] * MANY}}, "data.rows[0].age_years"),
        (
            GrowthCurveRequest,
            {"data": {"rows": [GOOD] * 900 + [BOXED] * MANY}},
            "data.rows[900].age_years",
        ),
        (
            GrowthCurveRequest,
            {"data": {"rows": [{f"c{n}": [n] for n in range(MANY)}]}},
            "data.rows[0].c0",
        ),
        (PopulationRequest, {f"c{n}": n for n in range(MANY)}, "c0"),
        (
            SensitivityRequest,
            {"request": {"temperature": {"daily_c": [[1]] * MANY}}},
            "request.temperature.daily_c",
        ),
    ],
    ids=["rows", "later rows", "cells", "unknown fields", "a request within"],
)
def test_the_first_fault_is_named_in_little_memory(schema, body, field):
    with pytest.raises(InvalidRequest):
        validate(schema, {"seed": -1})  # builds what is kept for each schema
    tracemalloc.start()
    try:
        with pytest.raises(InvalidRequest) as raised:
            validate(schema, body)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert raised.value.errors[0].field.startswith(field)
    assert peak < 2e6


def test_a_small_request_still_has_all_its_faults_named():
    with pytest.raises(InvalidRequest, match="auto_unbox = TRUE") as raised:
        validate(GrowthCurveRequest, {"data": {"rows": [BOXED, GOOD, BOXED]}})
    cells = [f"data.rows[{row}].{name}" for row in (0, 2) for name in GOOD]
    assert [error.field for error in raised.value.errors] == cells


def test_a_bad_name_of_a_column_is_not_blamed_on_its_value():
    with pytest.raises(InvalidRequest, match=r"rows\[1\] has the name ''.*names are each text"):
        validate(GrowthCurveRequest, {"data": {"rows": [GOOD, GOOD | {"": 1}]}})


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_no_list_of_any_request_goes_on_past_a_fault(model):
    def containers(part):
        if isinstance(part, dict):
            if part.get("type") in ("list", "dict", "set", "tuple"):
                yield part
            part = [value for key, value in part.items() if key not in ("metadata", "default")]
        if isinstance(part, list | tuple):
            for each in part:
                yield from containers(each)

    assert all(each.get("fail_fast") for each in containers(model.request.__pydantic_core_schema__))


def test_a_large_request_is_refused_from_its_opening():
    text = json.dumps({"seed": 1, "data": {"rows": [GOOD] * 7 + [BOXED] * MANY}}).encode()
    with pytest.raises(InvalidRequest, match=r"data.rows\[7\].age_years is \[1.5\]"):
        refuse_bad_opening(text[:OPENING_BYTES], GrowthCurveRequest, 32)


@pytest.mark.parametrize(
    ("model", "body"),
    [
        ("growth-curve", {"data": {"rows": [GOOD | {"note": "é\n"}] * 110}, "seasonal": False}),
        ("wind-index", {"wind": {"rows": [WIND | {"time": hour} for hour in HOURS]}}),
    ],
)
def test_a_good_request_is_not_refused_wherever_its_opening_is_cut(model, body):
    validate(MODELS[model].request, body)
    text = json.dumps(body, ensure_ascii=False).encode()
    for cut in range(len(text) - 200, len(text) + 1):
        refuse_bad_opening(text[:cut], MODELS[model].request, 32)
