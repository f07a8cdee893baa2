import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import Polynomial
from scipy.linalg import expm

from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.statistics.recruitment_forms import POWERS, recruits
from bluecrab.studies.stages import STAGE_DYNAMICS

ALPHA, B, BETA, M, F = 30.62, 0.01256, 1.09, 0.9, 0.294


def dynamics(**body):
    return run(STAGE_DYNAMICS, body)


def sigmoid(x, predators, **body):
    predation = {"form": "sigmoid", "half_saturation": x, "predators": predators}
    return dynamics(predation=predation, **body)


def test_the_base_case_is_the_papers_and_matches_its_closed_form():
    result = dynamics()
    zero, positive = result.equilibria
    adults = math.sqrt((ALPHA * BETA / ((1.5 + BETA) * (M + F)) - 1) / B)
    assert (zero.adults, zero.stable, positive.stable) == (0, False, True)
    assert (positive.juveniles, positive.adults) == pytest.approx((30.587, 27.923), abs=5e-4)
    assert (positive.juveniles, positive.adults) == pytest.approx(((M + F) * adults / BETA, adults))
    assert positive.adults_millions == pytest.approx(adults * 9.812)
    assert result.critical_fishing_rate == pytest.approx(11.986, abs=5e-4)
    assert result.trajectory[-1].adults == pytest.approx(adults)


def test_sigmoid_predation_raises_the_critical_rate_to_alpha_less_m():
    assert dynamics(predation={"form": "sigmoid"}).critical_fishing_rate == pytest.approx(29.72)


@pytest.mark.parametrize(("x", "expected"), [(30, 1.612), (118, 13.049)])
def test_the_feeding_rate_is_calibrated_whatever_the_predators(x, expected):
    assert sigmoid(x, 500).max_feeding_rate == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize(
    ("x", "predators", "fishing", "adults"),
    [
        (1, 100, "linear", [0.3372, 2.909, 16.35]),
        (1, 150, "linear", [0.2088]),
        (5, 100, "linear", [17.01]),
        (0.1, 60, "linear", [0.00499, 1.793, 22.30]),
        (74, 27.92, "hyperbolic", [26.77]),
    ],
)
def test_every_equilibrium_is_found_with_its_stability(x, predators, fishing, adults):
    states = sigmoid(x, predators, fishing={"form": fishing}).equilibria
    assert [state.adults for state in states] == pytest.approx([0, *adults], rel=1e-3)
    assert [state.stable for state in states] == [False, True, False, True][: len(states)]
    assert all(state.stable == (state.eigenvalue_1 < 0) for state in states)


@pytest.mark.parametrize("predators", [63.6, 63.6655, 147.59, 147.7])
def test_equilibria_beside_a_fold_are_the_roots_of_the_polynomial(predators):
    result = sigmoid(1, predators)
    a = Polynomial([0, 1])
    j, crowding = (M + F) * a / BETA, 1 + B * a**2
    eaten = (predators + a) * result.max_feeding_rate * j**2
    roots = ((ALPHA * a - BETA * j * crowding) * (1 + j**2) - eaten * crowding).roots()
    positive = sorted(root.real for root in roots if root.imag == 0 and root.real > 1e-9)
    assert [state.adults for state in result.equilibria[1:]] == pytest.approx(positive, rel=1e-6)


def test_the_start_decides_which_stable_state_is_reached():
    ends = [
        sigmoid(1, 100, initial_adults=start, initial_juveniles=start).trajectory[-1].adults
        for start in (2, 4)
    ]
    assert ends == pytest.approx([0.3372, 16.35], rel=1e-3)


def test_a_linear_model_follows_its_matrix_exponential_through_a_change_of_rate():
    result = dynamics(
        recruitment={"form": "linearm", "alpha": 3},
        fishing={"rate": 0.6, "changes": [{"year": 2008, "rate": 0.1}]},
        start_year=2000,
        years=12,
    )
    before, after = (np.array([[-1.5 - BETA, 3], [BETA, -M - rate]]) for rate in (0.6, 0.1))
    end = result.trajectory[-1]
    assert (end.juveniles, end.adults) == pytest.approx(
        expm(4 * after) @ expm(8 * before) @ [23.6, 11.9]
    )
    assert [point.year for point in result.trajectory] == pytest.approx(2000 + np.arange(145) / 12)
    assert [point.fishing_rate for point in result.trajectory[95:97]] == [0.6, 0.1]
    zero = result.equilibria[0]
    assert [zero.eigenvalue_2, zero.eigenvalue_1] == pytest.approx(
        sorted(np.linalg.eigvals(before))
    )


def test_finer_output_is_the_same_trajectory():
    coarse, fine = (dynamics(years=5, rows_per_year=rows).trajectory for rows in (1, 8))
    assert coarse == fine[::8]


def test_the_largest_yield_beats_a_search_over_rates():
    rates = np.linspace(0, 11.98, 100_001)
    yields = rates * np.sqrt((ALPHA * BETA / ((1.5 + BETA) * (M + rates)) - 1) / B)
    result = dynamics()
    assert result.largest_yield == pytest.approx(yields.max())
    assert result.largest_yield_fishing_rate == pytest.approx(rates[yields.argmax()], abs=1e-3)
    assert max(point.catch for point in result.yield_curve) == pytest.approx(yields.max(), rel=1e-3)


@pytest.mark.parametrize("form", ["linear", "hyperbolic"])
@pytest.mark.parametrize("recruitment", [{}, {"form": "hyperAm", "alpha": 40, "b": 0.3}])
def test_the_critical_rate_divides_survival_from_extinction(recruitment, form):
    critical = dynamics(recruitment=recruitment, fishing={"form": form}).critical_fishing_rate
    below, above = (
        dynamics(recruitment=recruitment, fishing={"form": form, "rate": critical * factor})
        for factor in (0.9999, 1.0001)
    )
    assert below.equilibria[-1].adults > 0
    assert [(state.adults, state.stable) for state in above.equilibria] == [(0, True)]
    assert "dies out" in above.answer


def test_a_stock_that_cannot_replace_itself_is_a_result():
    result = dynamics(recruitment={"alpha": 0.5})
    assert (result.critical_fishing_rate, result.largest_yield) == (None, 0)
    assert "even unfished" in result.answer


def test_the_answer_says_when_the_run_does_not_end_at_the_equilibrium():
    assert "this run" not in dynamics().answer
    assert "this run ends at 0 million" in dynamics(initial_adults=0, initial_juveniles=0).answer
    assert "this run ends at 160.4 million" in sigmoid(1, 100).answer
    unfished = dynamics(fishing={"rate": 0}).equilibria[-1].adults_millions
    answer = dynamics(fishing={"changes": [{"year": 5, "rate": 0}]}).answer
    assert answer.startswith("At the first fishing rate the stock settles at 27.92")
    assert f"this run ends at {unfished:.4g} million adults in year 50" in answer


def test_a_bare_null_form_is_told_to_use_quotes():
    with pytest.raises(InvalidRequest, match="in quotes"):
        dynamics(recruitment={"form": None, "alpha": 118})


def test_a_b_that_the_form_lacks_is_not_ignored_in_silence():
    assert "ignored" in dynamics(recruitment={"form": "null", "alpha": 1, "b": 2}).warnings[0]


def test_growth_without_limit_is_stated():
    result = dynamics(recruitment={"form": "linearm", "alpha": 30})
    assert result.largest_yield is None
    assert result.critical_fishing_rate == pytest.approx(30 * BETA / (1.5 + BETA) - M)
    assert any("trajectory stops" in warning for warning in result.warnings)


def test_constant_recruitment_has_no_extinction():
    result = dynamics(recruitment={"form": "null", "alpha": 118})
    assert [state.juveniles for state in result.equilibria] == pytest.approx([118 / (1.5 + BETA)])
    assert (result.critical_fishing_rate, result.largest_yield) == (None, None)


def test_the_six_forms_are_those_of_table_2():
    found = [recruits(form, 3, 0.5, 2.0) for form in POWERS]
    assert found == pytest.approx([3, 6, 6 / 2, 12 / 3, 6 / 3, 12 / 5])


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"recruitment": {"form": "hyperm"}}, "recruitment.alpha"),
        ({"recruitment": {"form": "hyperAm", "alpha": 4}}, "recruitment.b"),
        ({"fishing": {"half_saturation": 50}}, "fishing.half_saturation"),
        ({"predation": {"predators": 100}}, "predation.predators"),
        ({"fishing": {"rate": -1}}, "fishing.rate"),
        ({"fishing": {"changes": [{"year": 2008, "rate": 1}]}}, "fishing.changes[0].year"),
        ({"fishing": {"changes": [{"year": 5, "rate": 1}] * 2}}, "fishing.changes[1].year"),
    ],
)
def test_bad_requests_are_refused_by_name(body, field):
    with pytest.raises(InvalidRequest) as refusal:
        dynamics(**body)
    assert refusal.value.errors[0].field == field


@pytest.mark.parametrize("form", ["linear", "hyperbolic"])
def test_the_recorded_request_gives_the_same_result(form):
    result = sigmoid(1, 100, fishing={"form": form, "changes": [{"year": 1, "rate": 1}]}, years=2)
    assert dynamics(**result.provenance.request) == result


def spread(low, high):
    return st.floats(math.log10(low), math.log10(high)).map(lambda power: 10**power)


@settings(max_examples=15)
@given(
    recruitment=st.fixed_dictionaries(
        {
            "form": st.sampled_from(list(POWERS)),
            "alpha": spread(1e-9, 1e9) | st.just(0),
            "b": spread(1e-12, 1e9) | st.just(0),
        }
    ),
    predation=st.fixed_dictionaries(
        {
            "form": st.just("sigmoid"),
            "predators": spread(1e-3, 1e6),
            "half_saturation": spread(1e-3, 1e4),
        }
    ),
    fishing=st.fixed_dictionaries(
        {"form": st.sampled_from(["linear", "hyperbolic"]), "rate": spread(1e-3, 1e6)}
    ),
)
def test_any_accepted_request_gives_states_that_balance(recruitment, predation, fishing):
    result = dynamics(recruitment=recruitment, predation=predation, fishing=fishing, years=2)
    for state in result.equilibria:
        assert BETA * state.juveniles == pytest.approx(M * state.adults + state.catch)
    assert min(point.adults for point in result.trajectory) >= 0
