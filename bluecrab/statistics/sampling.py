"""Chains that sample a posterior, steered by a sketch of it, and whether they agree."""

from typing import NamedTuple

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.statistics.sketches import Residuals, Sketch, Trials, energy

_LEAPS = 20  # in one long step
_LONGEST_LEAP = 0.25  # in the guide's standard deviations
_BEST_ACCEPTANCE = 0.6
_STEEPEST = 100.0  # keeps a long step that has gone astray finite
_ASTRAY = 50.0  # the change in its energy that shows it

_SHORTEST, _LONGEST_SHORT = 0.1, 0.6  # in the posterior's standard deviations about a point
_MOST_PULL = 10.0  # keeps a short step from a very poor point short
_LEAST_CURVATURE = 1e-3  # and one where the sketch is flat finite


class Walk(NamedTuple):
    path: Floats
    """[step, chain, dimension]"""

    acceptance: float
    """The share of the long steps that were taken."""

    trials: Trials
    """The end of each long step, taken or not."""


def walk(
    residuals: Residuals,
    points: Floats,
    sketch: Sketch,
    *,
    stride: float,
    steps: int,
    random: np.random.Generator,
) -> Walk:
    """Take `steps` from each of `points`, a long one and a short one in turn.

    The sketch only proposes a step. The model itself is run where the step ends, and decides
    whether the chain moves there (Rasmussen 2003). So a poor sketch slows the chains, but does not
    change the posterior that they tend to. `stride`, of at most 1, shortens the long steps.
    """
    guide = sketch.guide

    def run_model(standard: Floats) -> Floats:
        return residuals(guide.points(standard))

    standard, held = guide.standard(points), residuals(points)
    path, trials, accepted = [], [], []
    for step in range(steps):
        if step % 2:
            proposed, offered, cost = _short_step(run_model, sketch, standard, held, random)
        else:
            proposed, offered, cost = _long_step(run_model, sketch, standard, stride, random)
        with np.errstate(invalid="ignore"):
            rise = energy(offered) - energy(held) + cost
        moves = (rise < random.standard_exponential(len(standard)))[:, None]
        standard, held = np.where(moves, proposed, standard), np.where(moves, offered, held)
        path.append(standard)
        if not step % 2:
            trials.append(Trials(guide.points(proposed), offered))
            accepted.append(moves)
    return Walk(guide.points(np.array(path)), float(np.mean(accepted)), Trials.joined(trials))


class _Proposal(NamedTuple):
    standard: Floats
    residuals: Floats
    cost: Floats
    """The log of how much likelier the step is than its reverse."""


def _long_step(
    run_model: Residuals,
    sketch: Sketch,
    standard: Floats,
    stride: float,
    random: np.random.Generator,
) -> _Proposal:
    """Hamiltonian Monte Carlo (Neal 2011), which follows a curved ridge of the posterior.

    It sets each point moving at random, and lets it slide over the sketch's sum of squares.
    """
    speed = random.standard_normal(standard.shape)
    leap = _LONGEST_LEAP * stride * random.uniform(0.2, 1.2, (len(standard), 1))
    proposed, speed_gained, is_astray = _slide(sketch, standard, speed, leap)
    proposed[is_astray] = standard[is_astray]
    return _Proposal(proposed, run_model(proposed), np.where(is_astray, np.inf, speed_gained))


def _short_step(
    run_model: Residuals,
    sketch: Sketch,
    standard: Floats,
    held: Floats,
    random: np.random.Generator,
) -> _Proposal:
    """A step downhill, with noise (Girolami and Calderhead 2011).

    It heeds the model's own residuals, and takes only their slopes from the sketch. So it frees a
    chain from a corner that the sketch misses, where every long step is refused.
    """
    length = _SHORTEST * (_LONGEST_SHORT / _SHORTEST) ** random.random((len(standard), 1))

    def downhill(start: Floats, residuals: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean step, in units that `root` makes standard, and the log of their scale."""
        slopes = sketch.slopes(start)
        root = np.linalg.cholesky(slopes @ slopes.mT + _LEAST_CURVATURE * np.eye(start.shape[1]))
        known = np.where(np.isfinite(residuals), residuals, 0)[:, :, None]
        pull = np.linalg.solve(root, slopes @ known)[:, :, 0].clip(-_MOST_PULL, _MOST_PULL)
        scale = np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1)
        return -(1 - np.sqrt(1 - length**2)) * pull, np.asarray(root, dtype=float), scale

    mean, root, scale = downhill(standard, held)
    noise = random.standard_normal(standard.shape)
    move = np.linalg.solve(root.mT, (mean + length * noise)[:, :, None])
    proposed = standard + move[:, :, 0]
    offered = run_model(proposed)
    mean_back, root_back, scale_back = downhill(proposed, offered)
    noise_back = (-(root_back.mT @ move)[:, :, 0] - mean_back) / length
    return _Proposal(proposed, offered, energy(noise_back) - energy(noise) + scale - scale_back)


def _slide(
    sketch: Sketch, standard: Floats, speed: Floats, leap: Floats
) -> tuple[Floats, Floats, Mask]:
    """Where each point stops, the energy of motion that it gained, and whether it went astray."""
    moving, (first_height, slope) = energy(speed), sketch.at(standard)
    for _ in range(_LEAPS):
        speed = speed - leap / 2 * slope.clip(-_STEEPEST, _STEEPEST)
        standard = standard + leap * speed
        height, slope = sketch.at(standard)
        speed = speed - leap / 2 * slope.clip(-_STEEPEST, _STEEPEST)
    gained = energy(speed) - moving
    return standard, gained, np.abs(gained + height - first_height) > _ASTRAY


def next_stride(stride: float, acceptance: float) -> float:
    """Longer if many steps were accepted, and shorter if few."""
    return float(np.clip(stride * np.exp(2 * (acceptance - _BEST_ACCEPTANCE)), 0.01, 1))


def disagreement(path: Floats) -> Floats:
    """The split R-hat of each dimension of [step, chain, dimension] (Gelman and Rubin 1992)."""
    half = len(path) // 2
    halves = np.concatenate([path[:half], path[half : 2 * half]], axis=1)
    within = np.maximum(halves.var(axis=0).mean(axis=0), 1e-12)
    return np.asarray(np.sqrt(1 + halves.mean(axis=0).var(axis=0, ddof=1) / within))
