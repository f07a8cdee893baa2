"""Fits the lines between breakpoints, for each number of breakpoints up to the one asked for."""

import contextlib
import dataclasses
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from api_schemas.field.size_regression import MAX_BREAKPOINTS, SizeRegressionRequest
from bluecrab.arrays import Floats
from bluecrab.field.sizes.breakpoints import JoinedSearch, Search, SeparateSearch
from bluecrab.statistics.estimates import Interval, NoFit, require
from bluecrab.statistics.intervals import critical_value
from bluecrab.statistics.lines import Line, geometric_mean, least_squares

_EXACT = 1e-10  # of one line's sum of squares: no more than the search's rounding


@dataclass(frozen=True)
class Segments:
    breakpoints: list[Interval]
    lines: list[Line]
    parameters: int

    @property
    def residuals(self) -> Floats:
        return np.concatenate([line.residuals for line in self.lines])

    @property
    def sum_of_squares(self) -> float:
        return sum(line.sum_of_squares for line in self.lines)

    @property
    def bic(self) -> float:
        """A breakpoint counts twice, since searching for it gains more than a slope would."""
        count, penalty = len(self.residuals), self.parameters + len(self.breakpoints)
        if self.sum_of_squares == 0:
            return -np.inf
        return float(count * np.log(self.sum_of_squares / count) + penalty * np.log(count))


@dataclass(frozen=True)
class Fits:
    tried: list[Segments]
    """From no breakpoints up."""
    chosen: Segments
    profile: list[tuple[float, float]]


def fit(
    predictors: Floats, y: Floats, request: SizeRegressionRequest, found: dict[int, Floats]
) -> Fits:
    """The rows are in order of x, which is the first predictor.

    `found` has each number of breakpoints that has been searched for, and gains any others.
    """
    single = Segments([], [_line(predictors, y, request)], predictors.shape[1] + 1)
    if request.breakpoints == 0:
        return Fits([single], single, [])
    is_chosen_by_bic = request.breakpoints == "auto"
    if not is_chosen_by_bic and single.sum_of_squares == 0:
        raise NoFit("one straight line passes through every point, so there is no breakpoint")

    search = _search(predictors, y, request)
    most = MAX_BREAKPOINTS if request.breakpoints == "auto" else request.breakpoints
    tried = [single]
    for count in range(1, most + 1):
        if is_chosen_by_bic and tried[-1].sum_of_squares <= _EXACT * single.sum_of_squares:
            break
        parameters = single.parameters + count * (2 if request.is_joined else 3)
        try:
            require(len(y), max((count + 1) * request.min_segment_points, parameters + 1))
            if count not in found:
                df = len(y) - parameters
                found[count] = np.array(search.find(count, request.interval_level, df))
            breakpoints = [Interval(*each) for each in found[count]]
            if request.is_joined:
                lines = _joined(predictors, y, np.array([each.estimate for each in breakpoints]))
            else:
                lines = _separate(predictors, y, breakpoints, request)
            tried.append(Segments(breakpoints, lines, parameters))
        except NoFit:
            if count == request.breakpoints:
                raise
    chosen = min(tried, key=lambda each: each.bic) if is_chosen_by_bic else tried[-1]
    return Fits(tried, chosen, search.profile())


def _search(predictors: Floats, y: Floats, request: SizeRegressionRequest) -> Search:
    if request.is_joined:
        return JoinedSearch(predictors, y, request.min_segment_points)
    geometric = request.method == "geometric-mean"
    return SeparateSearch(predictors[:, 0], y, request.min_segment_points, geometric=geometric)


def _line(predictors: Floats, y: Floats, request: SizeRegressionRequest) -> Line:
    if request.method == "geometric-mean":
        return geometric_mean(predictors[:, 0], y)
    return least_squares(predictors, y)


def _rows(predictors: Floats, at: ArrayLike) -> list[NDArray[np.intp]]:
    return np.split(np.arange(len(predictors)), np.searchsorted(predictors[:, 0], at, "right"))


def _separate(
    predictors: Floats, y: Floats, breakpoints: list[Interval], request: SizeRegressionRequest
) -> list[Line]:
    """A line's errors include how far it moves with each breakpoint at each end of its interval."""

    def lines(at: list[float]) -> list[Line]:
        return [_line(predictors[rows], y[rows], request) for rows in _rows(predictors, at)]

    at, level = [each.estimate for each in breakpoints], request.interval_level
    best = lines(at)
    for index, (_, low, high) in enumerate(breakpoints):
        for end in (low, np.nextafter(high, low)):
            with contextlib.suppress(NoFit):  # it has run into its neighbour
                moved = lines([*at[:index], end, *at[index + 1 :]])
                best = [_widened(*pair, level) for pair in zip(best, moved, strict=True)]
    return best


def _widened(line: Line, moved: Line, level: float) -> Line:
    shift = [moved.at(line.centre, level).estimate, moved.coefficients[1]] - line.coefficients
    error = shift / critical_value(level, line.df)
    return dataclasses.replace(line, covariance=line.covariance + np.outer(error, error))


def _joined(predictors: Floats, y: Floats, at: Floats) -> list[Line]:
    beyond = predictors[:, :1] - at
    hinged = np.column_stack([predictors, np.maximum(beyond, 0)])
    joined = least_squares(hinged, y)
    # Moving a breakpoint a little adds a step there, so a fit with steps gives standard errors
    # that allow for not knowing the breakpoints.
    stepped = least_squares(np.column_stack([hinged, beyond > 0]), y)
    coefficients = np.append(joined.coefficients, np.zeros(len(at)))
    whole = dataclasses.replace(stepped, coefficients=coefficients, residuals=joined.residuals)
    return [_part(whole, at, index, rows) for index, rows in enumerate(_rows(predictors, at))]


def _part(whole: Line, at: Floats, index: int, rows: NDArray[np.intp]) -> Line:
    """The segment that lies beyond `index` breakpoints, as a line in x and the covariates."""
    plain = len(whole.centre) - 2 * len(at)
    centre, passed = whole.centre[:plain], np.arange(len(at)) < index
    weights = np.eye(plain + 1, len(whole.coefficients))
    weights[0, 1:] = np.hstack([centre, passed * (centre[0] - at), 1.0 * passed]) - whole.centre
    weights[1, plain + 1 : plain + 1 + len(at)] = passed
    covariance = weights @ whole.covariance @ weights.T
    return Line(centre, weights @ whole.coefficients, covariance, whole.df, whole.residuals[rows])
