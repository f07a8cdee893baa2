"""Finds where a line changes, with no starting values.

Running sums give the residual sum of squares of any set of breakpoints at a cost that does not
grow with the rows. The search tries a grid of sets, closes in on those that fit nearly as well as
the best, and so finds the best and its interval together.

A breakpoint's *place* counts along the distinct values of x: 2.5 is midway from the third to the
fourth.
"""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from bluecrab.arrays import Floats
from bluecrab.statistics.estimates import Interval, NoFit
from bluecrab.statistics.lines import least_squares

_GRID_STEPS = {1: 1000, 2: 100, 3: 28}  # along each breakpoint
_PASSES = 5
_PROFILE_POINTS = 100


class Search(ABC):
    """Over points in order of x. Subclasses say how the lines are fitted."""

    def __init__(self, x: Floats, min_segment_points: int) -> None:
        self.distinct, counts = np.unique(x, return_counts=True)
        self._rows_below = np.append(0, np.cumsum(counts))
        self._min_segment_points = min_segment_points

    @abstractmethod
    def _sums_of_squares(self, places: Floats, edges: NDArray[np.intp]) -> Floats:
        """For each row of `places`. `edges` holds the first row of each segment, and the end."""

    @abstractmethod
    def _critical_value(self, level: float, df: int) -> float:
        """How many residual variances worse than the best a set may fit, within the interval."""

    @abstractmethod
    def _in_x(self, best: float, low: float, high: float) -> Interval:
        """From places."""

    def find(self, count: int, level: float, df: int) -> list[Interval]:
        """The best `count` breakpoints, each with its profile interval."""
        allowance = 1 + self._critical_value(level, df) / df
        last = len(self.distinct) - 1
        low, high = np.zeros(count), np.full(count, float(last))
        places, sums = np.empty((0, count)), np.empty(0)
        for within in [allowance] * _PASSES + [1.0] * _PASSES:
            axes, step = np.linspace(low, high, _GRID_STEPS[count], retstep=True)
            tried, fits = self._try(np.stack(np.meshgrid(*axes.T), -1).reshape(-1, count))
            places, sums = np.vstack([places, tried]), np.append(sums, fits)
            if not len(sums):
                raise NoFit(
                    f"x cannot be cut into {count + 1} segments that each have "
                    f"{self._min_segment_points} points and two different values"
                )
            close = sums <= sums.min() * allowance
            places, sums = places[close], sums[close]
            kept = places[[sums.argmin()]] if within == 1 else places
            low = np.maximum(kept.min(axis=0) - 2 * step, 0)
            high = np.minimum(kept.max(axis=0) + 2 * step, last)
        ends = zip(places[sums.argmin()], places.min(axis=0), places.max(axis=0), strict=True)
        return [self._in_x(*each) for each in ends]

    def profile(self) -> list[tuple[float, float]]:
        """The sum of squares at each of many places for a single breakpoint."""
        grid = np.unique(np.linspace(0, len(self.distinct) - 1, _PROFILE_POINTS).round())
        places, sums = self._try(grid[:, None])
        at = [self._in_x(place, place, place).estimate for place in places[:, 0]]
        return list(zip(at, sums.tolist(), strict=True))

    def _try(self, places: Floats) -> tuple[Floats, Floats]:
        """The sets that leave enough in every segment, and their sums of squares."""
        cuts = np.pad(places.astype(int) + 1, [(0, 0), (1, 1)])
        cuts[:, -1] = len(self.distinct)
        edges = self._rows_below[cuts]
        enough = np.all((np.diff(cuts) >= 2) & (np.diff(edges) >= self._min_segment_points), axis=1)
        return places[enough], np.maximum(self._sums_of_squares(places[enough], edges[enough]), 0)


class JoinedSearch(Search):
    """Least-squares lines that meet: each breakpoint b adds a hinge, max(x − b, 0)."""

    def __init__(self, predictors: Floats, y: Floats, min_segment_points: int) -> None:
        x = predictors[:, 0]
        super().__init__(x, min_segment_points)
        self._scaled = (self.distinct - x.mean()) / x.std()
        centred = (predictors - predictors.mean(axis=0)) / predictors.std(axis=0)
        x, ones = centred[:, 0], np.ones(len(y))
        line = least_squares(predictors, y)
        self._unexplained = line.sum_of_squares
        basis = np.linalg.qr(np.column_stack([ones, centred]))[0]
        columns = np.column_stack([ones, x, line.residuals, basis])
        self._above = np.cumsum(columns[::-1], axis=0)[::-1]
        self._x_above = np.cumsum((columns * x[:, None])[::-1], axis=0)[::-1]

    def _sums_of_squares(self, places: Floats, edges: NDArray[np.intp]) -> Floats:
        at = np.interp(places, np.arange(len(self.distinct)), self._scaled)
        first = edges[:, 1:-1]
        products = self._x_above[first] - at[..., None] * self._above[first]  # hinge · column
        with_ones, with_x, with_residuals = np.moveaxis(products[..., :3], -1, 0)
        # Two hinges overlap only above the later one.
        order = np.arange(places.shape[1])
        earlier, later = np.minimum.outer(order, order), np.maximum.outer(order, order)
        gram = with_x[:, later] - at[:, earlier] * with_ones[:, later]
        gram -= products[..., 3:] @ products[..., 3:].swapaxes(1, 2)  # less the straight line
        gram += 1e-12 * len(self._above) * np.eye(len(order))  # in case a covariate is a hinge
        changes = np.linalg.solve(gram, with_residuals[..., None])[..., 0]
        return np.asarray(self._unexplained - np.sum(changes * with_residuals, axis=1))

    def _critical_value(self, level: float, df: int) -> float:
        return float(stats.f.ppf(level, 1, df))

    def _in_x(self, best: float, low: float, high: float) -> Interval:
        return Interval(*np.interp([best, low, high], np.arange(len(self.distinct)), self.distinct))


class SeparateSearch(Search):
    """A line of its own in each segment (Lovett and Felder 1989; Bryant 1991, appendix 2)."""

    def __init__(self, x: Floats, y: Floats, min_segment_points: int, *, geometric: bool) -> None:
        super().__init__(x, min_segment_points)
        x, y = (x - x.mean()) / x.std(), y - y.mean()
        terms = np.array([x, y, x * x, x * y, y * y])
        self._below = np.pad(np.cumsum(terms, axis=1), [(0, 0), (1, 0)])
        self._geometric = geometric

    def _sums_of_squares(self, places: Floats, edges: NDArray[np.intp]) -> Floats:
        count, (x, y, xx, xy, yy) = np.diff(edges), np.diff(self._below[:, edges])
        xx, xy, yy = xx - x * x / count, xy - x * y / count, yy - y * y / count
        scale = np.maximum(xx * yy, 1e-200)
        correlation = np.minimum(np.abs(xy) / np.sqrt(scale), 1)
        unexplained = 2 * (1 - correlation) if self._geometric else 1 - correlation**2
        return np.asarray(np.sum(yy * unexplained, axis=1))

    def _critical_value(self, level: float, df: int) -> float:
        """Hansen's (2000), for a line that jumps, widened for a small sample as Student's t is."""
        widening = stats.f.ppf(level, 1, df) / stats.chi2.ppf(level, 1)
        return float(-2 * np.log(1 - np.sqrt(level)) * widening)

    def _in_x(self, best: float, low: float, high: float) -> Interval:
        """Every place between two neighbouring points fits alike."""
        middle = self.distinct[int(best) : int(best) + 2].mean()
        return Interval(middle, self.distinct[int(low)], self.distinct[int(high) + 1])
