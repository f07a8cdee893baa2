import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bluecrab.execution import run
from bluecrab.models.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES

each_model = pytest.mark.parametrize(
    "model", [JUVENILE_GROWTH, GROWTH_CURVE, SIZE_MODES, LIPOFUSCIN_AGE], ids=lambda m: m.name
)

ROWS = st.fixed_dictionaries(
    {
        "width_mm": st.none() | st.floats(0.1, 1000) | st.floats(10, 60),
        "age_years": st.floats(0, 50) | st.floats(0, 2),
        "lipofuscin_index": st.floats(1e-9, 1e9),
        "count": st.floats(0, 1e9),
        "date": st.sampled_from(["2024-02-29", "2024-07-15", "2025-07-15"]),
    }
)


@each_model
def test_examples_run_and_their_provenance_gives_the_same_result(model):
    for example in model.examples:
        result = run(model, example.request)
        assert not result.not_fitted
        assert run(model, result.provenance.request) == result


@each_model
def test_no_data_means_made_up_data_and_says_so(model):
    assert "made-up" in run(model, {}).warnings[0]


@each_model
def test_rows_that_are_all_incomplete_give_a_reason(model, analyse):
    names = ("width_mm", "age_years", "lipofuscin_index")
    result = analyse(model, {name: [None] * 3 for name in names})
    assert result.rows_used == 0
    assert result.not_fitted[0].reason in result.answer


@each_model
@settings(max_examples=15)
@given(rows=st.lists(ROWS, min_size=12, max_size=30))
def test_any_rows_give_estimates_within_their_intervals_or_none(model, rows):
    result = run(model, {"data": {"rows": rows}})
    for row in getattr(result, "parameters", []):
        low = -np.inf if row.low is None else row.low
        high = np.inf if row.high is None else row.high
        assert low <= row.estimate <= high
    assert result.rows_used + result.rows_dropped == len(rows)
