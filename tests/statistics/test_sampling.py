"""The sampler, on posteriors whose moments are known."""

import numpy as np
import pytest

from bluecrab.statistics import sampling, sketches


def banana(points):
    """x is standard normal, and y is normal about x², so y has a mean of 1 and a variance of 2¼."""
    x, y = points.T
    return np.column_stack([x, (y - x**2) / 0.5])


def test_the_mode_and_curvature_of_a_linear_problem_are_exact():
    design, observed = np.array([[1.0, 0], [1, 1], [1, 3]]), np.array([1.0, 2, 5])
    guide, has_converged = sketches.find_mode(lambda at: at @ design.T - observed, np.zeros(2))
    assert has_converged
    assert guide.centre == pytest.approx(np.linalg.lstsq(design, observed)[0])
    assert guide.root @ guide.root.T == pytest.approx(np.linalg.inv(design.T @ design))


GUIDE = sketches.Guide.of(np.array([0.5, 0]), np.diag([1.0, 4]))


def sketch_of(residuals):
    points = GUIDE.points(np.random.default_rng(1).standard_normal((200, 2)))
    return sketches.Sketch.of(sketches.Trials(points, residuals(points)), GUIDE)


def walked(residuals, sketch, steps, stride=0.2):
    random = np.random.default_rng(1)
    return sampling.walk(
        residuals, np.zeros((200, 2)), sketch, stride=stride, steps=steps, random=random
    )


def test_a_sketch_of_quadratic_residuals_has_their_height_and_slope():
    height, slope = sketch_of(banana).at(GUIDE.standard(np.array([[1.0, 2]])))
    # By hand, from (x² + 4(y - x²)²) / 2. A standard step is 1 in x and 2 in y.
    assert height == pytest.approx([2.5], rel=1e-3)
    assert slope[0] == pytest.approx([-7, 8], rel=1e-3)


@pytest.mark.parametrize(
    ("sketched", "acceptance"),
    [(banana, (0.9, 1)), (lambda points: banana(points + np.array([0, 0.3])) / 1.5, (0.2, 0.7))],
    ids=["a true sketch", "a poor sketch"],
)
def test_chains_find_the_posterior_whatever_the_sketch(sketched, acceptance):
    walk = walked(banana, sketch_of(sketched), steps=600)
    points = walk.path[100:].reshape(-1, 2)
    assert points.mean(axis=0) == pytest.approx([0, 1], abs=0.08)
    assert points.var(axis=0) == pytest.approx([1, 2.25], rel=0.15)
    assert acceptance[0] < walk.acceptance <= acceptance[1]


def test_short_steps_alone_find_the_posterior():
    """A stride of 0 keeps every long step in place. The scale of x changes along its length."""

    def stretched(points):
        return np.column_stack([points[:, 0] + 0.1 * points[:, 0] ** 3, points[:, 1]])

    def roughly(points):
        return np.column_stack([points[:, 0] + 0.15 * points[:, 0] ** 2, 1.3 * points[:, 1]])

    points = walked(stretched, sketch_of(roughly), steps=800, stride=0).path[200:].reshape(-1, 2)
    x = np.linspace(-5, 5, 2001)
    variance = np.average(x**2, weights=np.exp(-((x + 0.1 * x**3) ** 2) / 2))
    assert points.mean(axis=0) == pytest.approx([0, 0], abs=0.08)
    assert points.var(axis=0) == pytest.approx([variance, 1], rel=0.1)


def test_chains_leave_a_corner_that_the_sketch_misses():
    def too_steep(points):
        return points + 2 * np.maximum(points - 1, 0)

    start, random = np.tile([3.0, 0], (200, 1)), np.random.default_rng(1)
    walk = sampling.walk(
        lambda points: points, start, sketch_of(too_steep), stride=1, steps=500, random=random
    )
    assert np.mean(walk.path[-1, :, 0] > 2) < 0.08


def test_no_chain_stays_where_the_model_fails():
    def half_normal(points):
        return np.where(points[:, :1] < 0, np.nan, points)

    x = walked(half_normal, sketch_of(half_normal), steps=200).path[50:, :, 0]
    assert x.min() >= 0
    assert x.mean() == pytest.approx((2 / np.pi) ** 0.5, abs=0.03)


def test_chains_that_sit_apart_disagree():
    path = np.random.default_rng(1).standard_normal((400, 8, 2))
    path[:, :4, 1] += 2
    assert sampling.disagreement(path) == pytest.approx([1, 2**0.5], abs=0.04)
