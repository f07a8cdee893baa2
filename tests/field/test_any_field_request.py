"""Whatever the field analyses accept, they must run, and run again alike."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bluecrab.errors import InvalidRequest
from bluecrab.execution import finish, prepare, run
from bluecrab.execution.limits import Limits
from bluecrab.field.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES
from bluecrab.field.reproduction import REPRODUCTIVE_INVESTMENT, SPERM_COUNTS
from bluecrab.field.sizes import SIZE_REGRESSION, SIZE_STRUCTURE
from tests.support.tables import analyse, rows_of

TRIALS = 60
ANY, POSITIVE = [-1e15, -1, 0, 1e-300, 0.1, 1, 1e15], [1e-9, 0.1, 1, 1 + 1e-12, 2, 100, 1e15]
TRANSFORMS = ["none", "log", "angular"]

# For each model: the values that its columns may take, and those of its options.
CASES = {
    SIZE_STRUCTURE.name: (
        {
            "width_mm": [0.1, 50, 1000],
            "sex": ["f", "m"],
            "stage": ["a", "b", "all"],
            "site": [1, 2, "all"],
            "count": [0, 1, 3],
            "v": [0, 1e-9, 100, 1e15],
        },
        {
            "bin_width_mm": [0.1, 100],
            "yates_correction": [True],
            "columns": [{"stage": None}, {"count": None}],
            "comparison": [
                {"value": "v", "method": method, "transform": transform, "factors": factors}
                for method in ("anova", "scheirer-ray-hare")
                for transform in TRANSFORMS
                for factors in (None, ["v"], ["site", "stage"])
            ],
        },
    ),
    SIZE_REGRESSION.name: (
        {
            "premolt_mm": POSITIVE,
            "postmolt_mm": POSITIVE,
            "z": ANY,
            "g": ["a", "b"],
            "first_molt": ["1999-12-31", "2024-02-28"],
            "second_molt": ["2024-02-29", "2030-01-01"],
        },
        {
            "x": ["z", "premolt_mm"],
            "y": ["z", "intermolt_days", "postmolt_mm"],
            "method": ["geometric-mean"],
            "response": ["y", "percent-increment", "fulton-condition"],
            "log_x": [True],
            "log_y": [True],
            "x_power": [0.25, 1, 4],
            "group": ["g"],
            "covariates": [["z"], ["mean_temperature_c"], []],
            "breakpoints": [1, 2, 3, "auto"],
            "segments": ["separate", "joined"],
            "min_segment_points": [3],
            "molt_dates": [{}],
        },
    ),
    REPRODUCTIVE_INVESTMENT.name: (
        {
            "egg_min_diameter_mm": [0.01, 20],
            "egg_max_diameter_mm": [0.01, 20],
            "egg_dry_weight_mg": [0, 1e-300, 1e7],
            "soma_dry_weight_mg": [0.001, 1e8],
            "ovary_dry_weight_mg": [0, 1e-300, 1e7],
            "egg_stage": [1, 2, 4],
            "temperature_c": [-5, 10.04, 10.06, 45],
            "oxygen_ul_per_hour": [1e-6, 1e9],
            "dry_weight_g": [1e-6, 1e5],
            "group": ["a", "b"],
        },
        {
            "species": ["inachus-dorsettensis"],
            "egg_density_mg_mm3": [0.01, 2],
            "egg_j_mg": [0.1, 50],
            "own_constants_cv": [0, 1],
        },
    ),
    SPERM_COUNTS.name: (
        {
            "river": ["a", "b", "all"],
            "sperm_count": [0, 1e-300, 1, 1e15],
            "fullness": [0, 1, 100],
            "sex_ratio": [0, 1e-300, 1, 1e4],
        },
        {
            "columns": [{"river": None}],
            "broods": [[], [0.01, 100]],
            "eggs_per_brood": [1, 1e9],
            "total_mortality": [0, 10],
            "reference_counts": [[0, 1e15]],
        },
    ),
}
GROWTH = [JUVENILE_GROWTH, GROWTH_CURVE, SIZE_MODES, LIPOFUSCIN_AGE]
OTHERS = [SIZE_STRUCTURE, SIZE_REGRESSION, REPRODUCTIVE_INVESTMENT, SPERM_COUNTS]

GROWTH_ROWS = st.fixed_dictionaries(
    {
        "width_mm": st.none() | st.floats(0.1, 1000) | st.floats(10, 60),
        "age_years": st.floats(0, 50) | st.floats(0, 2),
        "lipofuscin_index": st.floats(1e-9, 1e9),
        "count": st.floats(0, 1e9),
        "date": st.sampled_from(["2024-02-29", "2024-07-15", "2025-07-15"]),
    }
)


def each_of(models):
    return pytest.mark.parametrize("model", models, ids=lambda model: model.name)


def awkward(random, columns, options):
    def some(values, count):
        return [values[index] for index in random.integers(len(values), size=count)]

    count = random.choice([1, 2, 3, 4, 8, 30, 60])
    data = {
        name: some(some([*values * 4, None], random.choice([1, 2, 20, 20])), count)
        for name, values in columns.items()
    }
    options = options | {"interval_level": [0.5, 0.999]}
    chosen = {name: some(each, 1)[0] for name, each in options.items() if random.random() < 0.35}
    return chosen | {"data": rows_of(**data)}


@each_of(OTHERS)
def test_every_accepted_request_runs(model):
    answers = []
    for seed in range(TRIALS):
        request = awkward(np.random.default_rng(seed), *CASES[model.name])
        try:
            plan = prepare(model, request, find_dataset={}.get, limits=Limits())
        except InvalidRequest:
            continue
        answers.append(finish(model, plan, []).answer)
    assert len(answers) > TRIALS / 4
    assert not [answer for answer in answers if {"nan", "inf"} & set(answer.split())]


@each_of(GROWTH + OTHERS)
def test_examples_fit_and_their_provenance_gives_the_same_result(model):
    for request in [{}, *(example.request for example in model.examples)]:
        result = run(model, request)
        assert result.not_fitted == []
        assert run(model, result.provenance.request) == result


@each_of(GROWTH + OTHERS)
def test_no_data_means_the_example_and_says_whose_it_is(model):
    whose = "Rains" if model is SPERM_COUNTS else "made-up"
    assert whose in run(model, {}).warnings[0]


@each_of(GROWTH + OTHERS)
def test_rows_that_are_all_incomplete_give_a_reason(model):
    names = "width_mm age_years lipofuscin_index sex stage premolt_mm postmolt_mm sperm_count"
    data = {name: [None, None] for name in names.split()}
    apart = {"oxygen_ul_per_hour_g": [1, None], "temperature_c": [None, 1]}
    result = analyse(model, data | apart)
    assert result.rows_used == (2 if model is REPRODUCTIVE_INVESTMENT else 0)
    assert result.not_fitted[0].reason in result.answer


@each_of(GROWTH)
@settings(max_examples=15)
@given(rows=st.lists(GROWTH_ROWS, min_size=12, max_size=30))
def test_any_rows_give_estimates_within_their_intervals_or_none(model, rows):
    dated = {"survey_date": "2024-07-15"} if model.name == "juvenile-growth" else {}
    result = run(model, {"data": {"rows": rows}} | dated)
    for row in getattr(result, "parameters", []):
        low = -np.inf if row.low is None else row.low
        high = np.inf if row.high is None else row.high
        assert low <= row.estimate <= high
    assert result.rows_used + result.rows_dropped == len(rows)
