import itertools

import numpy as np
import pytest
from scipy import stats

from bluecrab.field.sizes import SIZE_REGRESSION
from tests.support.tables import analyse

KNOTS = [70, 100, 130]


def bent(count, knots, *, jump=0.0, noise=1.0, seed=0):
    random = np.random.default_rng(seed)
    x = np.sort(random.uniform(40, 160, count))
    beyond = np.maximum(x[:, None] - np.array(knots), 0)
    y = 0.5 * x + beyond @ [0.6, -0.7, 0.6][: len(knots)] + jump * (beyond > 0).sum(axis=1)
    return {"x": x, "y": random.normal(y, noise)}


def regress(data, **request):
    return analyse(SIZE_REGRESSION, data, x="x", y="y", **request)


def hinged_sum_of_squares(data, knots):
    x = data["x"]
    design = np.column_stack([np.ones(len(x)), x, np.maximum(x[:, None] - np.array(knots), 0)])
    return np.linalg.lstsq(design, data["y"])[1][0]


@pytest.mark.parametrize("count", [0, 1, 2, 3])
@pytest.mark.parametrize("noise", [0, 1])
def test_the_number_and_places_of_join_points_are_recovered(count, noise):
    result = regress(bent(200, KNOTS[:count], noise=noise), breakpoints="auto")
    slopes = [row.estimate for row in result.coefficients if row.term == "slope"]
    places = [row.estimate for row in result.breakpoints]
    assert places == pytest.approx(KNOTS[:count], abs=2 * noise + 1e-3)
    assert slopes == pytest.approx([0.5, 1.1, 0.4, 1.0][: count + 1], abs=0.06 * noise + 1e-4)


def test_joined_lines_meet_and_the_interval_ends_where_f_says():
    data = bent(60, [100], noise=2)
    result = regress(data, breakpoints=1)
    (place,), (a1, b1, a2, b2) = result.breakpoints, (row.estimate for row in result.coefficients)
    assert a1 + b1 * place.estimate == pytest.approx(a2 + b2 * place.estimate)
    best = result.fits[1].rss
    assert best <= min(hinged_sum_of_squares(data, [at]) for at in np.linspace(60, 140, 200))
    for end in (place.low, place.high):
        f = (hinged_sum_of_squares(data, [end]) - best) / (best / 56)
        assert f == pytest.approx(stats.f.ppf(0.95, 1, 56), rel=0.02)


def test_a_join_point_is_found_beside_a_covariate_and_on_logs():
    data, warmth = bent(200, [100]), np.random.default_rng(1).uniform(10, 30, 200)
    data = {"x": np.exp(data["x"] / 50), "y": data["y"] - 3 * warmth, "warmth": warmth}
    result = regress(data, breakpoints=1, covariates=["warmth"], log_x=True)
    place, effect = result.breakpoints[0], result.coefficients[2]
    assert place.low < np.exp(2) < place.high < 1.1 * place.low
    assert effect.low < -3 < effect.high


@pytest.mark.parametrize("count", [1, 2, 3])
def test_separate_geometric_mean_lines_are_the_best_of_every_split(count):
    data = bent(32, KNOTS[:count], jump=4, noise=2)

    def sum_of_squares(x, y):
        slope = np.sign(np.cov(x, y)[0, 1]) * y.std() / x.std()
        return np.sum((y - y.mean() - slope * (x - x.mean())) ** 2)

    best = min(
        sum(map(sum_of_squares, np.split(data["x"], cuts), np.split(data["y"], cuts)))
        for cuts in itertools.combinations(range(5, 28), count)
        if np.diff([0, *cuts]).min() >= 5
    )
    result = regress(data, breakpoints=count, method="geometric-mean")
    assert result.fits[-1].rss == pytest.approx(best)


def test_a_jump_is_placed_between_the_right_two_of_many_points():
    data = bent(5000, KNOTS, jump=10)
    result = regress(data, breakpoints=3, segments="separate")
    found = [row.estimate for row in result.breakpoints]
    assert np.searchsorted(data["x"], found).tolist() == np.searchsorted(data["x"], KNOTS).tolist()
    assert result.fits[0].runs_p_value < 1e-6 < 0.01 < result.fits[3].runs_p_value


def test_a_breakpoint_that_the_data_do_not_support_is_warned_of():
    assert "may be chance" in " ".join(regress(bent(80, []), breakpoints=1).warnings)


def test_separate_lines_intervals_allow_for_an_uncertain_breakpoint():
    data = bent(100, [100], noise=3)
    result = regress(data, breakpoints=1, segments="separate")
    below, slope = data["x"] < result.breakpoints[0].estimate, result.coefficients[1]
    known = stats.linregress(data["x"][below], data["y"][below])
    assert slope.estimate == pytest.approx(known.slope)
    assert slope.high - slope.estimate > 1.01 * stats.t.ppf(0.975, below.sum() - 2) * known.stderr
