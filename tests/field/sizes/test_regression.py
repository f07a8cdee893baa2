import numpy as np
import pytest
from scipy import stats

from bluecrab import readers
from bluecrab.execution import run
from bluecrab.field.sizes import SIZE_REGRESSION
from bluecrab.field.sizes.differences import slope_test
from bluecrab.statistics.lines import geometric_mean, runs_test
from tests.support.tables import analyse, refusal

RANDOM = np.random.default_rng(1)
X = RANDOM.uniform(20, 120, 80)
Y = RANDOM.normal(3 + 1.2 * X, 4)
XY = {"x": "x", "y": "y"}


def regress(data, **request):
    return analyse(SIZE_REGRESSION, data, **XY | request)


def test_least_squares_agrees_with_scipy():
    result, expected = regress({"x": X, "y": Y}), stats.linregress(X, Y)
    intercept, slope = result.coefficients
    t = stats.t.ppf(0.975, 78)
    assert (intercept.term, slope.term) == ("intercept", "slope")
    assert (slope.estimate, slope.p_value) == pytest.approx((expected.slope, expected.pvalue))
    assert slope.high == pytest.approx(expected.slope + t * expected.stderr)
    assert intercept.low == pytest.approx(expected.intercept - t * expected.intercept_stderr)
    assert result.fits[0].r_squared == pytest.approx(expected.rvalue**2)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_geometric_mean_line_is_the_same_either_way_round(sign):
    data = {"x": X, "y": sign * Y}
    forward = regress(data, method="geometric-mean").coefficients[1]
    backward = regress(data, method="geometric-mean", x="y", y="x").coefficients[1]
    assert forward.estimate == pytest.approx(sign * Y.std() / X.std())
    assert (forward.low, forward.high) == pytest.approx((1 / backward.high, 1 / backward.low))
    # At the interval's end, the residual and fitted axes are just correlated.
    axes = stats.pearsonr(sign * Y - forward.low * X, sign * Y + forward.low * X)
    assert axes.pvalue == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("y", "request_", "intercept", "slope"),
    [
        (2 * X**3, {"log_x": True, "log_y": True}, np.log(2), 3),
        (0.236 * X**3 - 118, {"x_power": 3}, -118, 0.236),
        (X * (1.3 - 0.001 * X), {"response": "percent-increment"}, 30, -0.1),
        (X**3 * (1e-4 - 2e-7 * X), {"response": "fulton-condition"}, 1e-4, -2e-7),
    ],
)
def test_each_scale_recovers_its_line(y, request_, intercept, slope):
    result = regress({"x": X, "y": y}, **request_)
    assert [row.estimate for row in result.coefficients] == pytest.approx([intercept, slope])
    smallest = min(result.points, key=lambda point: point.x)
    assert (result.curve[0].x, result.curve[0].estimate) == pytest.approx((X.min(), smallest.y))


def test_groups_are_compared_by_analysis_of_covariance():
    is_b = np.arange(80) % 2
    y = Y + 6 * is_b
    tests = regress({"x": X, "y": y, "g": is_b}, group="g").tests
    columns = [np.ones(80), X, is_b, is_b * X]
    one, parallel, apart = (np.linalg.lstsq(np.transpose(columns[:n]), y)[1][0] for n in (2, 3, 4))
    assert tests[0].statistic == pytest.approx((parallel - apart) / (apart / 76))
    assert tests[1].statistic == pytest.approx((one - parallel) / (parallel / 77))
    assert tests[1].p_value < 0.001 < tests[0].p_value


def test_equal_slopes_are_rejected_as_often_as_they_should_be():
    random = np.random.default_rng(0)

    def line(count):
        return geometric_mean(*random.multivariate_normal([0, 0], [[1, 0.9], [0.9, 1]], count).T)

    p_values = np.array([slope_test("", line(9), line(40)).p_value for _ in range(1000)])
    assert 0.03 < np.mean(p_values < 0.05) < 0.07


def test_runs_are_counted_as_in_bryants_appendix():
    # Three above and three below, in two runs: 4 are expected, with a variance of 1.2.
    z, _ = runs_test(np.array([1, 2, 3, 3, 4, 5, 6]), np.array([1, 1, -1, 2, -1, -1, -1.0]))
    assert z == pytest.approx((2.5 - 4) / 1.2**0.5)
    assert "miss a bend" in regress({"x": X, "y": X**2}).warnings[0]


def test_intermolt_period_and_temperature_come_from_molt_dates():
    start, days = RANDOM.integers(0, 200, 30), RANDOM.integers(15, 60, 30)
    mean_c = 5 + 0.1 * (start + (days - 1) / 2)
    first = np.datetime64("2024-01-01") + start
    crabs = {
        "x": (days - 57.1 + 3.34 * mean_c) / 2.12,
        "first_molt": first.astype(str),
        "second_molt": (first + days).astype(str),
    }
    water = {"daily_c": (5 + 0.1 * np.arange(300)).tolist()}
    asked = {"y": "intermolt_days", "covariates": ["mean_temperature_c"], "molt_dates": {}}
    result = regress(crabs, temperature=water, **asked)
    assert [row.intermolt_days for row in result.intermolts] == days.tolist()
    assert [row.mean_temperature_c for row in result.intermolts] == pytest.approx(mean_c)
    assert [row.estimate for row in result.coefficients] == pytest.approx([57.1, 2.12, -3.34])

    swapped = asked | {"molt_dates": {"first": "second_molt", "second": "first_molt"}}
    assert "in row 1. It must be later" in refusal(SIZE_REGRESSION, crabs, x="x", **swapped)
    short = {"daily_c": [20] * 30}
    assert "no temperatures" in refusal(SIZE_REGRESSION, crabs, x="x", temperature=short, **asked)


@pytest.mark.parametrize(
    ("data", "request_", "reason"),
    [
        ({"x": [1, 2], "y": [1, 3]}, {}, "too few points"),
        ({"x": [0.1] * 9, "y": Y[:9]}, {}, "same value"),
        ({"x": X, "y": Y, "z": 2 * X}, {"covariates": ["z"]}, "follows from"),
        ({"x": X, "y": [4] * 80}, {"method": "geometric-mean"}, "uncorrelated"),
        ({"x": X[:9], "y": Y[:9]}, {"breakpoints": 1}, "too few points"),
        ({"x": [1, 2, 3] * 9, "y": Y[:27]}, {"breakpoints": 1}, "cannot be cut"),
        ({"x": X, "y": 2 * X}, {"breakpoints": 1}, "no breakpoint"),
    ],
)
def test_a_fit_that_fails_says_so_and_gives_no_numbers(data, request_, reason):
    result = regress(data, **request_)
    assert reason in result.answer
    assert result.coefficients == result.breakpoints == result.curve == []


def test_one_small_group_does_not_stop_the_others():
    result = regress({"x": X, "y": Y, "g": ["few"] * 2 + ["many"] * 78}, group="g")
    assert {row.group for row in result.coefficients} == {"many"}
    assert [row.group for row in result.not_fitted] == ["few"]


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({"y": "weight"}, "columns: x, y"),
        ({"log_y": True}, "in row 2"),
        ({"method": "geometric-mean", "covariates": ["x"]}, "least-squares when"),
        ({"method": "geometric-mean", "breakpoints": 1, "segments": "joined"}, "separate"),
        ({"breakpoints": 4}, "at most 3"),
        ({"temperature": {"warming_c": 1}}, "molt_dates"),
    ],
)
def test_what_cannot_be_fitted_is_refused_at_submission(request_, words):
    assert words in refusal(SIZE_REGRESSION, {"x": [1, 2], "y": [1, 0]}, **XY | request_)


def on_file(path, **request):
    table = readers.read(path.read_bytes(), "table").dataset
    return run(SIZE_REGRESSION, request | {"data": {"dataset": table.id}}, {table.id: table})


def test_a_converted_column_is_named_in_its_new_unit(tmp_path):
    (path := tmp_path / "crabs.csv").write_text("Width (cm),Eggs\n1,10\n2,20\n3,30\n")
    answer = on_file(path, x="Width (cm)", y="Eggs").answer
    assert answer.startswith("The slope of Eggs on width_mm is 1 ")


def test_real_molts_give_the_textbook_line(shared_data):
    result = on_file(shared_data / "growth" / "dungcrabs.csv", x="postsz", y="presz")
    # Nolan and Speed predict the size before a molt from the size after it.
    assert [row.estimate for row in result.coefficients] == pytest.approx([-25.21, 1.073], rel=1e-3)
    assert result.rows_used == 472


def test_real_claws_change_near_the_size_of_maturity(shared_data):
    result = on_file(
        shared_data / "growth" / "sizemat_crabdata.csv",
        x="carapace_width",
        y="chela_height",
        group="sex_category",
        method="geometric-mean",
        breakpoints=1,
    )
    juvenile, adult = (row for row in result.coefficients[4:] if row.term == "slope")
    assert 105 < result.breakpoints[1].estimate < 130
    assert juvenile.high < adult.low
