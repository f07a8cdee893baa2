import re

import numpy as np
import pandas as pd
import pytest

from api_schemas.advice.sensitivity import SIMULATIONS, SensitivityRequest
from bluecrab import execution
from bluecrab.advice.sensitivity import SENSITIVITY, design, sobol
from bluecrab.advice.sensitivity.design import Design
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.inputs.case import Case
from bluecrab.readers.dataset import Dataset

TINY = {"males": 0, "females": 300, "years": 1, "replicates": 1}
SURVIVORS = {"table": "summary", "column": "mean", "where": {"metric": "survivors"}}


def ranges(*given):
    return [{"path": path, "low": low, "high": high} for path, low, high in given]


def run(datasets=None, **request):
    body = {"request": TINY, "output": SURVIVORS, "samples": 8, "seed": 0, **request}
    return execution.run(SENSITIVITY, body, datasets)


def estimates(rows, order):
    return [row.estimate for row in rows if row.order == order]


def test_the_indices_of_ishigamis_function_are_recovered():
    x = sobol.saltelli_points(((-np.pi, np.pi),) * 3, 4096, 1).T
    y = np.sin(x[0]) + 7 * np.sin(x[1]) ** 2 + 0.1 * x[2] ** 4 * np.sin(x[0])
    rows = list(sobol.indices(["a", "b", "c"], y, 0.95, 1))
    first, second, both = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    truth = np.array([first, first + both, second, second, 0, both]) / (first + second + both)
    assert [row.estimate for row in rows] == pytest.approx(truth, abs=0.02)
    assert all(row.low <= value <= row.high for row, value in zip(rows, truth, strict=True))


def test_a_linear_output_gives_each_parameter_its_share_of_the_variance():
    """A brood is intercept + slope × width, and every female here ends 150 × 1.32 mm wide."""
    request = {
        **TINY,
        "females": 5,
        "first_crabs": {"female_widths_mm": [150]},
        "biology": {"female_last_growth_sd": 0, "female_maturity_width_mm": 20},
    }
    result = run(
        request=request,
        parameters=ranges(("biology.eggs_intercept", 0, 396e3), ("biology.eggs_per_mm", 0, 1e3)),
        output={**SURVIVORS, "where": {"metric": "eggs_per_female"}},
        samples=64,
    )
    assert estimates(result.indices, "total") == pytest.approx([0.8, 0.2], abs=0.05)
    assert estimates(result.indices, "first") == pytest.approx([0.8, 0.2], abs=0.05)


def test_provenance_gives_the_same_result_and_keeps_the_inner_dataset():
    dates = pd.date_range("2021-01-01", "2021-12-31").astype(str).tolist()
    datasets = {"t": Dataset("temperature", {"date": dates, "temperature_c": [15.0] * 365})}
    result = run(
        datasets,
        request={**TINY, "temperature": {"dataset": "t"}},
        parameters=ranges(("females", 100, 103), ("scenarios.0.male_effort", 0, 2)),
        output={**SURVIVORS, "where": {"metric": "natural_deaths"}},
    )
    assert result.provenance.datasets == ["t"]
    assert execution.run(SENSITIVITY, result.provenance.request, datasets) == result
    assert {row.value for row in result.samples if row.parameter == "females"} == {*range(100, 104)}
    assert estimates(result.indices, "total")[1] == 0


def test_a_single_value_of_another_model_can_be_explained():
    result = run(
        model="life-history",
        request={},
        parameters=ranges(("molt_survival", 0.7, 0.9)),
        output={"column": "optimum.lifetime_eggs"},
    )
    assert result.output_mean > 0
    assert len(result.indices) == 2


@pytest.mark.slow
def test_a_closed_loop_can_be_explained():
    procedure = {"name": "steady", "kind": "constant-exploitation", "rate": 0.2}
    where = {"metric": "catch_millions", "procedure": "steady", "period": "all"}
    result = run(
        model="management",
        request={"procedures": [procedure], "years": 1, "replicates": 1},
        parameters=ranges(("procedures[0].rate", 0.05, 0.3), ("died_out_millions", 0.1, 0.2)),
        output={"table": "performance", "column": "mean", "where": where},
    )
    rate, floor = estimates(result.indices, "total")
    assert rate > 0.5
    assert floor == 0


def test_a_built_in_operating_model_keeps_its_other_numbers_while_one_is_varied():
    request = SensitivityRequest(
        model="management",
        request={"operating_models": [{"name": "cold winters"}]},
        parameters=ranges(
            ("operating_models[0].losses[0].share_killed", 0.2, 0.5),
            ("operating_models[0].mortality_multiplier", 0.8, 1.2),
        ),
        output={"table": "performance", "column": "mean"},
        seed=1,
    )
    (varied,) = Design(Case("sensitivity", request)).case([0.4, 1.1]).request.operating_models
    assert [loss.share_killed for loss in varied.losses] == [0.4, 0.1]
    assert varied.mortality_multiplier == 1.1


def test_the_answer_names_the_output_and_gives_no_share_beyond_the_whole():
    answer = run().answer
    assert answer.startswith(f"Over the ranges given, {SURVIVORS['column']} for metric ")
    assert all(0 <= int(share) <= 100 for share in re.findall(r"(-?\d+)%", answer))
    assert "% (" in answer


@pytest.mark.parametrize(
    ("metric", "words"), [("catch_males", "stays at 0"), ("sperm_per_male", "32 of 32 runs")]
)
def test_a_constant_or_undefined_output_has_no_indices(metric, words):
    result = run(output={**SURVIVORS, "where": {"metric": metric}})
    assert words in result.answer
    assert result.indices == []


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ({"parameters": ranges(("biology.mortality", 0, 1))}, "parameters[0].path", "natural_mo"),
        ({"parameters": ranges(("biology.convention", 0, 1))}, "parameters[0].path", "a number"),
        ({"parameters": ranges(("scenarios[1].male_effort", 0, 1))}, "parameters[0].path", "path"),
        ({"parameters": ranges(("years", 2, 2))}, "parameters[0].high", "not empty"),
        ({"parameters": ranges(("biology.molt_speed", -1, 1))}, "parameters[0].low", "at least"),
        ({"parameters": ranges(("males", 0, 10**7))}, "crabs", "BLUECRAB_MAX_CRABS"),
        ({"samples": 100}, "samples", "such as 128"),
        ({"samples": 8192, "request": {"replicates": 1000}}, "work", "BLUECRAB_MAX_WORK"),
        ({"model": "sensitivity"}, "model", "one of population"),
        ({"request": {"replicate": 1}}, "request.replicate", "did you mean replicates"),
        ({"request": {"temperature": {"dataset": "x"}}}, "request.temperature.dataset", "none"),
        ({"output": {**SURVIVORS, "table": "sumary"}}, "output.table", "one of summary"),
        ({"output": {**SURVIVORS, "column": "metric"}}, "output.column", "one of mean"),
        ({"output": {**SURVIVORS, "where": {}}}, "output.where.metric", "given"),
        ({"output": {**SURVIVORS, "where": {"metric": "x"}}}, "output.where.metric", "eggs"),
        ({"output": {**SURVIVORS, "where": {"scenario": "x"}}}, "output.where.scenario", "current"),
    ],
)
def test_a_bad_design_is_refused_at_submission(request_, field, words):
    with pytest.raises(InvalidRequest) as refusal:
        execution.prepare(SENSITIVITY, request_, find_dataset={}.get, limits=Limits())
    assert refusal.value.errors[0].field == field
    assert words in refusal.value.errors[0].message


@pytest.mark.parametrize(
    ("model", "path", "instead"),
    [
        ("season-outlook", "crabs", "replicates sets how many draws"),
        ("season-outlook", "biology.soft_days", "natural_mortality includes"),
        ("management", "operating_models[0].bay.males_per_female", "give adult_males_millions"),
    ],
)
def test_a_path_to_a_field_that_has_gone_is_told_what_replaces_it(model, path, instead):
    request = {"model": model, "parameters": [{"path": path, "low": 1, "high": 2}]}
    with pytest.raises(InvalidRequest, match=f"has gone: .*{instead}"):
        execution.prepare(SENSITIVITY, request, find_dataset={}.get, limits=Limits())


def test_every_simulation_in_the_schema_can_be_run():
    assert {model.name: model.request for model in design.SIMULATIONS} == SIMULATIONS
