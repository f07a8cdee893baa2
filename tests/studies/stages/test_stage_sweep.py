import numpy as np
import pytest

from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.studies.stages import STAGE_DYNAMICS, STAGE_SWEEP

PREDATORS = {"parameter": "predation.predators", "start": 0, "stop": 200, "points": 21}


def sweep(**body):
    return run(STAGE_SWEEP, body)


def test_the_base_sweep_follows_the_closed_form_down_to_extinction():
    result = sweep()
    for state in result.equilibria:
        square = (30.62 * 1.09 / (2.59 * (0.9 + state.x)) - 1) / 0.01256
        assert state.adults == pytest.approx(max(square, 0) ** 0.5 if state.stable else 0)
    assert [place.x for place in result.extinction_boundaries] == pytest.approx([11.986], abs=5e-4)
    assert result.folds == []
    assert "at 20 the stock dies out" in result.answer  # the steps of 15/99 above 11.986


def test_folds_are_the_turning_points_of_predators_solved_for_adults():
    adults = np.geomspace(0.1, 25, 200_001)
    juveniles = 1.194 * adults / 1.09
    feeding = 3 * (1 + 30.587**2) / (4 * 30.587 * 27.923) * juveniles**2 / (1 + juveniles**2)
    predators = (30.62 * adults / (1 + 0.01256 * adults**2) - 1.194 * adults) / feeding - adults
    turns = np.flatnonzero(np.diff(np.sign(np.diff(predators)))) + 1

    result = sweep(predation={"form": "sigmoid", "half_saturation": 1}, x=PREDATORS)
    assert [fold.x for fold in result.folds] == pytest.approx(predators[turns])
    assert [fold.adults for fold in result.folds] == pytest.approx(adults[turns], rel=1e-4)
    low, high = predators[turns]
    assert all(point.bistable == (low < point.x < high) for point in result.grid)


def test_a_grid_recalibrates_feeding_and_agrees_with_single_runs():
    saturation = {"parameter": "predation.half_saturation", "start": 1, "stop": 5, "points": 2}
    result = sweep(predation={"form": "sigmoid"}, x=PREDATORS, y=saturation)
    at_100 = [(row.y, row.adults) for row in result.equilibria if row.x == 100 and row.adults]
    expected = [(1, 0.3372), (1, 2.909), (1, 16.35), (5, 17.01)]
    assert np.array(at_100) == pytest.approx(np.array(expected), rel=1e-3)
    assert len(result.grid) == 42


def test_an_allee_effect_ends_in_a_fold_at_the_critical_rate():
    recruitment = {"form": "hyperAm", "alpha": 40, "b": 0.3}
    result = sweep(recruitment=recruitment, x={"start": 1, "stop": 50, "scale": "log"})
    assert [fold.x for fold in result.folds] == pytest.approx(
        [40 / 2 / 0.3**0.5 * 1.09 / 2.59 - 0.9]
    )
    critical = run(STAGE_DYNAMICS, {"recruitment": recruitment}).critical_fishing_rate
    assert result.folds[0].x == pytest.approx(critical)
    assert all(point.extinction_stable for point in result.grid)


def test_a_point_exactly_on_the_critical_rate_has_no_false_equilibria():
    result = sweep(predation={"form": "sigmoid"}, x={"stop": 29.72, "points": 2})
    assert [point.positive_equilibria for point in result.grid] == [1, 0]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"x": PREDATORS}, "x.parameter"),
        ({"y": {}}, "y.parameter"),
        ({"x": {"start": 20}}, "x.stop"),
        ({"x": {"scale": "log"}}, "x.start"),
        ({"x": {"parameter": "natural_mortality"}}, "x.start"),
        ({"x": {"points": 2000}, "y": {"parameter": "recruitment.b"}}, "result_rows"),
    ],
)
def test_bad_axes_are_refused_by_name(body, field):
    with pytest.raises(InvalidRequest) as refusal:
        sweep(**body)
    assert refusal.value.errors[0].field == field


def test_the_recorded_request_gives_the_same_result():
    saturation = {"parameter": "predation.half_saturation", "start": 1, "stop": 5, "points": 2}
    result = sweep(predation={"form": "sigmoid"}, x=PREDATORS, y=saturation)
    assert sweep(**result.provenance.request) == result
