"""No parameter of a simulation is accepted and then ignored."""

import pytest

from bluecrab.catalogue import MODELS
from tests.stability.parameters import faults, matches, parameters
from tests.stability.simulations import ANALYSES, SIMULATIONS


def test_every_model_is_listed_as_a_simulation_or_an_analysis():
    assert sorted([*SIMULATIONS, *ANALYSES]) == sorted(MODELS), "see simulations.py"


@pytest.mark.parametrize("model", SIMULATIONS)
@pytest.mark.slow
def test_every_parameter_moves_some_result(model):
    requests, exceptions, slow = SIMULATIONS[model]
    found = list(faults(model, requests, parameters(model, leaving_out=[*exceptions, *slow])))
    assert not found, "\n".join(found)


@pytest.mark.parametrize("model", SIMULATIONS)
def test_every_exception_names_a_parameter(model):
    names = parameters(model)
    for pattern in SIMULATIONS[model].exceptions:
        assert any(matches(name, [pattern]) for name in names), pattern


def test_a_parameter_that_is_only_repeated_in_the_result_is_found_out():
    """The result names the threshold, but with no fishing nothing else depends on it."""
    unfished = {"procedures": [{"name": "a", "kind": "no-fishing"}], "replicates": 1, "years": 1}
    name = "reference_points.threshold_exploitation"
    assert list(faults("management", [unfished], [name])) == [f"{name} moves no result"]
