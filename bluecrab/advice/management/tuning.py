"""The search for a procedure's value: the ends and middle of its range, and then one at a time."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy  # which imports its slow parts only when they are used

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.procedures import Procedure
from api_schemas.advice.tuning import Tune
from api_schemas.advice.varying import MOVES, WHOLE
from bluecrab.advice.management import preparation
from bluecrab.arrays import Floats

# A search ends when it is this near its limit, in standard errors of so many yes-or-no trials.
_NEAR = 0.25
_FAR = 1000  # as any risk is from a limit of none, and then no curve shows where the limit lies
# As shares of the range: how near the next value must also be, since a risk may be level over a
# wide span; how near it must be if the best is not at a limit; and the least step worth taking.
_BESIDE_LIMIT, _BESIDE_BEST, _LEAST_STEP = 1 / 4, 1 / 8, 1 / 500
_ROUNDS_TRUSTED = 3  # after which every other one halves the gap, in case the curve misleads


class Tried(NamedTuple):
    """Each chance is that of the worst operating model, and is NaN with nothing to judge it by."""

    value: float
    catch_million_lb: float
    risk: float
    overfishing: float
    rebuilt: float
    worst_world: int


@dataclass(frozen=True)
class Search:
    procedure: Procedure
    tune: Tune
    replicates: int

    tried: Sequence[Tried]
    """In order of value."""

    def excess(self, each: Tried) -> float:
        """How far it is over its nearest limit, in standard errors. At 0 or less, all hold."""
        tune, trials = self.tune, self.replicates
        limits = [
            (each.risk, tune.max_probability_below_threshold),
            (each.overfishing, tune.max_probability_overfishing),
            (1 - each.rebuilt, 1 - tune.rebuild.probability if tune.rebuild else 1),
        ]
        return max(
            (
                (chance - max(most + 1e-9, 1e-4 / trials))
                / math.sqrt(most * (1 - most) / trials + 1e-8 / trials**2)
                for chance, most in limits
                if most < 1 and not math.isnan(chance)
            ),
            default=-math.inf,
        )

    def merit(self, each: Tried) -> float:
        """The catch, or where the aim is to rebuild, how mild the value is."""
        if not self.tune.rebuild:
            return each.catch_million_lb
        field = self.tune.vary
        higher_is_stricter = field in MOVES or field.endswith(("_mm", "_to", "_millions"))
        return -each.value if higher_is_stricter else each.value

    @property
    def best(self) -> Tried:
        """Of the values that meet every limit, or else the nearest to doing so.

        Where several fall equally short of rebuilding, as when none has any chance, the strictest
        is the nearest.
        """

        def rank(each: Tried) -> tuple[float, float]:
            excess = max(self.excess(each), 0)
            return excess, self.merit(each) * (1 if excess and self.tune.rebuild else -1)

        return min(self.tried, key=rank)

    @property
    def is_met(self) -> bool:
        return self.excess(self.best) <= 0

    @property
    def can_rebuild(self) -> bool:
        """Whatever the other limits. It is true if there is no such aim."""
        aim = self.tune.rebuild
        return not aim or max(each.rebuilt for each in self.tried) >= aim.probability - 1e-9

    def next_values(self, round_number: int) -> list[float]:
        """None are left once the search has ended."""
        low, high = self.tune.ends
        values = self._next(round_number) if self.tried else [low, (low + high) / 2, high]
        size = min(high - low, max(map(abs, values), default=0) or math.inf)
        places = 0 if self.tune.vary in WHOLE else 3 - math.ceil(math.log10(size))
        tidy = {each if each in (low, high) else round(each, places) for each in values}
        return sorted(tidy - {each.value for each in self.tried})

    def _next(self, round_number: int) -> list[float]:
        best, span, at = self.best, np.ptp(self.tune.ends), self.tried.index(self.best)
        beside = [each for each in self.tried[max(at - 1, 0) : at + 2] if each is not best]
        # A neighbour that would be better must break a limit, which then lies between the two.
        better = [each for each in beside if self.is_met and self.merit(each) > self.merit(best)]
        other = max(better or beside, key=lambda each: abs(each.value - best.value))
        gap = other.value - best.value
        if not better:
            is_settled = self.tune.rebuild and self.is_met
            is_hopeless = len(beside) == 1 and not self.is_met
            is_done = is_settled or is_hopeless or abs(gap) <= 1.01 * span * _BESIDE_BEST
            return [] if is_done else [best.value + gap / 2]
        is_near = self.excess(best) > -_NEAR
        size = min(span, 2 * max(abs(best.value), abs(other.value)))  # in case it is far too wide
        if abs(gap) <= (1.01 * span * _BESIDE_LIMIT if is_near else size * _LEAST_STEP):
            return []
        is_doubted = round_number > _ROUNDS_TRUSTED and round_number % 2 == 0
        if is_near or is_doubted or self.excess(other) > _FAR:
            return [best.value + gap / 2]
        curve = scipy.interpolate.PchipInterpolator(
            [x.value for x in self.tried], list(map(self.excess, self.tried))
        )
        least = min(0.5, max(0.05, (self.tune.vary in WHOLE) / abs(gap)))
        between = best.value + gap * np.linspace(least, 1 - least, 200)
        return [float(between[np.argmin(np.abs(curve(between) + _NEAR / 2))])]


def searches(request: ManagementRequest, rows: Iterable[Floats]) -> list[Search]:
    """One for each tuned procedure.

    Each row has a search's number, a value, an operating model, a count of replicates, and the sums
    over those of their mean catch, of their two risks and of whether they are rebuilt.
    """
    worlds = len(request.operating_models)
    sums: dict[tuple[int, float], Floats] = defaultdict(lambda: np.zeros((worlds, 5)))
    for number, value, world, *totals in rows:
        sums[int(number), float(value)][int(world)] += totals
    tried = defaultdict(list)
    for (number, value), in_all in sorted(sums.items()):
        catch, risk, overfishing, rebuilt = (in_all[:, 1:] / in_all[:, :1]).T
        worst = int(risk.argmax() if np.isnan(rebuilt[0]) else rebuilt.argmin())
        figures = catch.mean(), risk.max(), overfishing.max(), rebuilt.min()
        tried[number].append(Tried._make([value, *map(float, figures), worst]))
    return [
        Search(each, each.tune, request.replicates, tried[number])
        for number, each in enumerate(preparation.tuned(request))
        if each.tune
    ]


def as_tuned(procedures: Sequence[Procedure], found: Sequence[Search]) -> list[Procedure]:
    """Each tuned one has the best value that its search found."""
    values = {each.procedure.name: each.best.value for each in found}
    return [each.with_value(values[each.name]) if each.tune else each for each in procedures]
