"""The sampler, on posteriors whose moments are known."""

import numpy as np
import pytest

from bluecrab.statistics import sampling


def banana(points):
    """x is standard normal, and y is normal about x², so y has a mean of 1 and a variance of 2¼."""
    x, y = points.T
    return np.column_stack([x, (y - x**2) / 0.5])


def test_the_mode_and_curvature_of_a_linear_problem_are_exact():
    design, observed = np.array([[1.0, 0], [1, 1], [1, 3]]), np.array([1.0, 2, 5])
    guide, has_converged = sampling.find_mode(lambda at: at @ design.T - observed, np.zeros(2))
    assert has_converged
    assert guide.centre == pytest.approx(np.linalg.lstsq(design, observed)[0])
    assert guide.root @ guide.root.T == pytest.approx(np.linalg.inv(design.T @ design))


def test_chains_find_a_posterior_that_their_guide_misjudges():
    guide, random = (
        sampling.Guide.of(np.array([0.5, 0]), np.diag([1.0, 4])),
        np.random.default_rng(1),
    )
    steps = [sampling.Step.draw(random, chains=200, dimensions=2) for _ in range(1500)]
    path, _ = sampling.walk(banana, np.zeros((200, 2)), guide, stride=0.6, steps=steps)
    points = path[300:].reshape(-1, 2)
    assert points.mean(axis=0) == pytest.approx([0, 1], abs=0.06)
    assert points.var(axis=0) == pytest.approx([1, 2.25], rel=0.12)


def test_chains_that_sit_apart_disagree():
    path = np.random.default_rng(1).standard_normal((400, 8, 2))
    path[:, :4, 1] += 2
    assert sampling.disagreement(path) == pytest.approx([1, 2**0.5], abs=0.04)
