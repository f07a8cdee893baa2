"""The search, the errors and the draws, on problems whose answers are known in closed form."""

import numpy as np
import pytest

from bluecrab.statistics import least_squares
from bluecrab.statistics.least_squares import Errors, Layout


def test_the_search_follows_a_curved_valley_to_its_end():
    def rosenbrock(points):
        return np.column_stack([10 * (points[:, 1] - points[:, 0] ** 2), 1 - points[:, 0]])

    point = np.array([-1.2, 1.0])
    for _ in range(8):
        slopes = np.array([[-20 * point[0], 10], [-1, 0]])
        point, _ = least_squares.step(rosenbrock, point, rosenbrock(point[None])[0], slopes)
    assert point == pytest.approx([1, 1], abs=1e-3)


def test_the_error_of_a_regression_is_its_unbiased_estimate():
    """Integrating over five coefficients costs five degrees of freedom."""
    random = np.random.default_rng(1)
    slopes, observed = random.standard_normal((25, 5)), 0.7 * random.standard_normal(25)
    layout = Layout(np.zeros(25), np.zeros(25, dtype=int), np.zeros(25, dtype=bool))
    errors = Errors(layout, -observed, slopes, np.array([0.5]), np.zeros(1), np.array([1e3]))
    [squares] = np.linalg.lstsq(slopes, observed)[1]
    best = errors.best()
    assert best[0] == pytest.approx(np.sqrt(squares / 20), rel=1e-3)
    assert errors._replace(errors=best).covariance()[0, 0] == pytest.approx(1 / 40, rel=0.01)


def test_the_draws_of_a_straight_line_have_its_exact_posterior():
    random = np.random.default_rng(2)
    slopes, noise = random.standard_normal((12, 3)), random.standard_normal((4000, 12))
    draws, distance = least_squares.refitted(
        lambda x, _: x @ slopes.T, np.zeros(3), slopes, noise, 0.01
    )
    assert distance.max() < 1e-6
    assert np.cov(draws.T) == pytest.approx(np.linalg.inv(slopes.T @ slopes), abs=0.015)


def test_each_draw_of_a_curve_is_the_fit_to_its_own_noise():
    noise = np.linspace(-2.5, 2.5, 11)[:, None]
    draws, distance = least_squares.refitted(
        lambda x, _: 3 * np.expm1(x), np.zeros(1), np.array([[3.0]]), noise, 1e-8
    )
    assert distance.max() < 1e-6
    assert draws == pytest.approx(np.log1p(noise / 3), abs=1e-3)


def test_a_draw_that_did_not_converge_is_replaced_and_counted():
    draws, share = least_squares.converged(np.array([0.1, 50, 0.2, np.inf]))
    assert (draws.tolist(), share) == ([0, 0, 2, 2], 0.5)
