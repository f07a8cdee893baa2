"""Normal modes in a width-frequency sample, by maximum likelihood on its size classes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import optimize, special

from bluecrab.arrays import Floats, Mask
from bluecrab.statistics.estimates import NoFit, require

MOST_CLASSES = 400
_CRABS_PER_MODE = 5
_SMALLEST_MODE = 3
_LEAST_EXPECTED = 5  # in each cell of a χ² test
_EM_STEPS = 40
_EM_SETTLED = 0.005  # no mean moves by more standard deviations in a step


@dataclass(frozen=True)
class WidthHistogram:
    """Crabs in classes of equal width."""

    edges_mm: Floats
    crabs: Floats

    @property
    def step_mm(self) -> float:
        return float(self.edges_mm[1] - self.edges_mm[0])

    @property
    def narrowest_sd_mm(self) -> float:
        """Without a floor, the likeliest mode is a spike on a single class."""
        return self.step_mm / 4


def class_edges(widths_mm: Floats, bin_width_mm: float | None) -> Floats:
    """Classes centred on the grid that the widths were recorded on, unless wider ones are asked."""
    microns = np.unique(np.round(widths_mm * 1000).astype(np.int64))
    step = grid = (np.gcd.reduce(np.diff(microns)) or 1000) / 1000
    first = microns[0] / 1000 - grid / 2
    if bin_width_mm is not None and not np.isclose(bin_width_mm, grid):
        step = bin_width_mm
        if step > grid:  # a class that holds 10 to 19, as read, runs from 9.5 to 19.5
            first -= (microns[0] / 1000 % step + 1e-9) // grid * grid
        else:
            first += (grid - step) / 2
    span = microns[-1] / 1000 + 0.001 - first
    step *= np.ceil(span / step / MOST_CLASSES)
    return np.asarray(first + step * np.arange(np.ceil(span / step) + 1))


class Modes(NamedTuple):
    means_mm: Floats
    sds_mm: Floats
    shares: Floats

    def separate(self, separation: float, step_mm: float) -> Mask:
        """Whether each mode stands apart from both its neighbours.

        No standard deviation counts for less than a class, or any spike would pass.
        """
        smaller = np.minimum(self.sds_mm[1:], self.sds_mm[:-1]).clip(min=step_mm)
        apart = np.diff(self.means_mm) > separation * smaller
        return np.asarray(np.append(apart, True) & np.append(True, apart))

    def expected(self, histogram: WidthHistogram) -> Floats:
        """Crabs in each class, with the tails beyond the first and last left out."""
        return np.asarray(histogram.crabs.sum() * np.diff(self.below(histogram.edges_mm)))

    def below(self, widths_mm: Floats) -> Floats:
        return np.asarray(
            special.ndtr((widths_mm[:, None] - self.means_mm) / self.sds_mm) @ self.shares
        )

    def packed(self) -> Floats:
        """As the optimiser holds them: means, log standard deviations, and log shares."""
        return np.concatenate([self.means_mm, np.log(self.sds_mm), np.log(self.shares + 1e-12)])

    @classmethod
    def unpacked(cls, values: Floats) -> Self:
        means, log_sds, log_shares = values.reshape(3, -1)
        shares = np.exp(log_shares - log_shares.max())
        return cls(means, np.exp(log_sds), shares / shares.sum())


def fit_modes(histogram: WidthHistogram, count: int) -> Modes:
    _require_enough(histogram, count)
    *_, (modes, _) = _fits(histogram, count)
    if modes.shares.min() * histogram.crabs.sum() < 1:
        raise NoFit(f"one of the {count} modes holds less than one crab")
    return modes


def choose_modes(histogram: WidthHistogram, most: int, separation: float) -> Modes:
    """The best by BIC of the fits whose modes are all separate and hold a few crabs each."""
    _require_enough(histogram, 1)
    crabs = histogram.crabs.sum()
    scored, bics = [], []
    for modes, likelihood in _fits(histogram, min(most, _most_modes(histogram))):
        bics.append((3 * len(modes.shares) - 1) * np.log(crabs) - 2 * likelihood)
        separate = modes.separate(separation, histogram.step_mm).all()
        if separate and modes.shares.min() * crabs >= _SMALLEST_MODE:
            scored.append((bics[-1], modes))
        if len(bics) - np.argmin(bics) > 2:  # two more modes have not helped
            break
    return min(scored, key=lambda each: each[0])[1]


def standard_errors(histogram: WidthHistogram, modes: Modes) -> Floats:
    """Three rows: of the means, the log standard deviations, and the log odds of the shares."""
    count, edges = len(modes.shares), histogram.edges_mm
    # Fisher's information is a sum over every class, the empty ones and both tails included.
    beyond = histogram.step_mm * np.arange(1, MOST_CLASSES // 4)
    edges = np.concatenate([edges[0] - beyond[::-1], edges, edges[-1] + beyond])
    chances, scores = _chances_and_scores(modes, edges[:-1], edges[1:])
    information = histogram.crabs.sum() * (scores * chances) @ scores.T
    information[2 * count :, 2 * count :] += 1  # a shift of all the log shares changes nothing
    scale = np.sqrt(np.diag(information)) + 1e-100
    values, vectors = np.linalg.eigh(information / np.outer(scale, scale))
    # What the sample cannot settle, such as the spread within one class, gets a vast error.
    root = vectors / np.sqrt(values.clip(min=1e-12)) / scale[:, None]
    by_log_shares = (np.eye(count) - modes.shares) / np.maximum(1 - modes.shares, 1e-12)[:, None]
    root[2 * count :] = by_log_shares @ root[2 * count :]
    return np.asarray(np.linalg.norm(root, axis=1).reshape(3, count))


def goodness_of_fit(histogram: WidthHistogram, modes: Modes) -> tuple[float, int] | None:
    """Pearson's χ² and its degrees of freedom, with neighbouring classes pooled."""
    crabs = histogram.crabs.sum()
    expected_below = crabs * modes.below(histogram.edges_mm[1:-1])
    cuts, last = [], 0.0
    for cut, below in enumerate(expected_below.tolist()):
        if min(below - last, crabs - below) >= _LEAST_EXPECTED:
            cuts.append(cut)
            last = below
    expected = np.diff(expected_below[cuts], prepend=0, append=crabs)
    observed = np.diff(np.cumsum(histogram.crabs)[cuts], prepend=0, append=crabs)
    df = len(expected) - 3 * len(modes.shares)
    return (float(np.sum((observed - expected) ** 2 / expected)), df) if df > 0 else None


def _most_modes(histogram: WidthHistogram) -> int:
    return int(
        min(histogram.crabs.sum() // _CRABS_PER_MODE, np.count_nonzero(histogram.crabs) // 3)
    )


def _require_enough(histogram: WidthHistogram, count: int) -> None:
    require(histogram.crabs.sum(), _CRABS_PER_MODE * max(count, 2), "crabs")
    require(int(np.count_nonzero(histogram.crabs)), 3 * count, "different widths")


def _fits(histogram: WidthHistogram, most: int) -> Iterator[tuple[Modes, float]]:
    """With one mode, then two, and so on, each with its log likelihood."""
    seen = histogram.crabs > 0
    lower, upper, crabs = (
        histogram.edges_mm[:-1][seen],
        histogram.edges_mm[1:][seen],
        histogram.crabs[seen],
    )
    middles, weights = (lower + upper) / 2, crabs / crabs.sum()
    modes = None
    for count in range(1, most + 1):
        starts = np.array(list(_starts(middles, weights, count, modes, histogram.step_mm)))
        start = _best_after_em(middles, weights, starts, histogram.step_mm)
        modes, likelihood = _maximise(lower, upper, weights, start, histogram.narrowest_sd_mm)
        yield modes, likelihood * crabs.sum()


def _starts(
    middles: Floats, weights: Floats, count: int, fewer: Modes | None, step_mm: float
) -> Iterator[Modes]:
    """Modes spread evenly in rank and in width; then the last fit with each mode split in two."""
    places = (np.arange(count) + 0.5) / count
    sds, shares = np.full(count, np.ptp(middles) / count / 4 + step_mm), np.full(count, 1 / count)
    yield Modes(np.interp(places, np.cumsum(weights), middles), sds, shares)
    yield Modes(middles[0] + places * np.ptp(middles), sds, shares)
    for split in range(count - 1):
        assert fewer is not None
        means, sds, shares = (np.append(each, each[split]) for each in fewer)
        means[[split, -1]] += np.array([-0.8, 0.8]) * sds[split]
        sds[[split, -1]] *= 0.6
        shares[[split, -1]] /= 2
        yield Modes(means, sds, shares)


def _best_after_em(middles: Floats, weights: Floats, starts: Floats, step_mm: float) -> Modes:
    """A few steps of EM from all starts at once: far cheaper than optimising each."""
    means, sds, shares = starts.transpose(1, 0, 2)[..., None]  # by start, mode and class
    powers = np.vander(middles, 3, increasing=True)
    for _ in range(_EM_STEPS):
        density = shares / sds * np.exp(np.maximum(-0.5 * ((middles - means) / sds) ** 2, -100))
        total = density.sum(axis=1, keepdims=True)
        belongs = density * (weights / total) + 1e-100
        before = means
        shares, means, squares = (belongs @ powers).transpose(2, 0, 1)[..., None]
        means = means / shares
        sds = np.sqrt(np.maximum(squares / shares - means**2, step_mm**2 / 4))
        if np.abs((means - before) / sds).max() < _EM_SETTLED:
            break
    best = np.argmax(np.log(total[:, 0]) @ weights)
    return Modes(means[best, :, 0], sds[best, :, 0], shares[best, :, 0])


def _maximise(
    lower: Floats, upper: Floats, weights: Floats, start: Modes, narrowest_mm: float
) -> tuple[Modes, float]:
    """The likeliest modes near `start`, smallest first, and their log likelihood for one crab."""
    count = len(start.shares)
    # Each parameter is measured in about its own standard errors, which speeds the search.
    unit = np.concatenate([start.sds_mm, np.ones(2 * count)]) / np.tile(
        np.sqrt(start.shares + 1e-3), 3
    )

    def cost(values: Floats) -> tuple[float, Floats]:
        chances, scores = _chances_and_scores(Modes.unpacked(values * unit), lower, upper)
        return float(-weights @ np.log(chances)), -scores @ weights * unit

    span = upper[-1] - lower[0]
    least = np.repeat([lower[0], np.log(narrowest_mm), -30], count) / unit
    most = np.repeat([upper[-1], np.log(span), 30], count) / unit
    fit = optimize.minimize(
        cost,
        (start.packed() / unit).clip(least, most),
        jac=True,
        method="L-BFGS-B",
        bounds=optimize.Bounds(least, most),
        options={"ftol": 1e-10, "maxiter": 300, "maxcor": 20},
    )
    modes = Modes.unpacked(fit.x * unit)
    return Modes(*np.array(modes)[:, np.argsort(modes.means_mm)]), -fit.fun


def _chances_and_scores(modes: Modes, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """Each class's chance, and the gradient of its log with respect to `Modes.packed`."""
    means, sds, shares = (each[:, None] for each in modes)
    low, high = (lower - means) / sds, (upper - means) / sds
    side = np.where(low > 0, -1, 1)  # the lower tail keeps its digits
    within = shares * np.abs(special.ndtr(side * high) - special.ndtr(side * low))
    chances = within.sum(axis=0) + 1e-200
    at_low, at_high = (shares * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) for z in (low, high))
    changes = (at_low - at_high) / sds, low * at_low - high * at_high, within - shares * chances
    return chances, np.concatenate(changes) / chances
