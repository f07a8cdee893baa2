"""One year's fishing as three separate values: which days, which crabs, and how hard."""

import calendar
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.engine.season import HARD, MALE
from bluecrab.stock.grid import CLASSES, IMMATURE_FEMALES, MALES, WIDTHS_MM, share_between


class Limit(NamedTuple):
    """The crabs that one rule allows."""

    mature: bool | None = None
    min_width_mm: float = 0.0
    max_width_mm: float = math.inf


Limits = tuple[Limit, ...]
"""A crab may be taken if any of them allows it."""


@dataclass(frozen=True, kw_only=True)
class Gear:
    """One fleet's fishing for one sex and shell, through one year."""

    fleet: int
    sex: int
    shell: int

    is_open: Mask
    """[day]: the calendar."""

    limits: tuple[Limits, ...]
    limits_on: Indices
    """[day]: which of `limits` holds. This is the selectivity."""

    effort: Floats
    """[place, day]. For pots it is a share of the place's effort in a usual season, and the fit
    turns it into a rate. For any other gear it is the daily rate itself. On a closed day it is
    the effort that puts this sex back, if the fleet's pots are out for the other."""

    is_pots: bool = True

    retention: int | None = None
    """The fleet of the stock whose retention blurs its size limits, if that was fitted."""

    fishers: Literal["all", "commercial", "recreational"] = "all"
    """Recreational fishers have a share of a fleet's effort on males. They need a gear of their
    own only where their rules differ from that fleet's."""

    ring_mm: Floats | None = None
    """[day]: its pots' cull rings, or 0 for none. None is a gear that catches only legal crabs."""

    is_sponge_banned: Mask | bool = False
    """[day]"""

    kept_share: Floats | float = 1.0
    """[day]: what a new bushel limit keeps of the legal catch. A raised one keeps more than 1."""

    relative_effort: Floats | float = 1.0
    """[day]: what the measures multiply the baseline's effort by, a bushel limit included."""

    @property
    def open_effort(self) -> Floats:
        """[place, day]"""
        return np.asarray(self.effort * self.is_open)

    @property
    def is_commercial(self) -> bool:
        return self.fishers != "recreational"

    @property
    def is_recreational(self) -> bool:
        return self.fishers == "recreational" or (self.fishers, self.sex) == ("all", MALE)


@dataclass(frozen=True, kw_only=True)
class ExtraDeaths:
    """Natural deaths beyond the usual ones, such as a winter kill."""

    places: tuple[int, ...]
    sexes: tuple[int, ...]
    limit: Limit
    daily_rate: Floats


@dataclass(frozen=True, kw_only=True)
class Fishing:
    """All that people and bad luck take from a stock in one year."""

    year: int
    fleets: int
    gears: Sequence[Gear]

    sanctuary_is_closed: Mask
    """[day]"""

    sanctuary_share: Floats
    """[day]: the share of the spawning place's mature females inside. NaN is the fit's own."""

    sanctuary_was_closed: Mask | bool = False
    displaced: Floats | float = 0.0
    """Each is [day]: the baseline's sanctuary, and the share that moves of the effort which this
    one shuts out beyond it. It moves to the days on which that share is not zero."""

    losses: Sequence[ExtraDeaths] = ()

    breaks: Sequence[int] = ()
    """Days, from 0, before which the catch must be known apart from the catch after."""

    @property
    def days(self) -> int:
        return 365 + calendar.isleap(self.year)

    def partner(self, gear: Gear) -> int | None:
        """The gear that is the same commercial pots, as they fish for the other sex."""
        same = (
            at
            for at, each in enumerate(self.gears)
            if (each.fleet, each.shell, each.sex) == (gear.fleet, gear.shell, 1 - gear.sex)
            if each.is_commercial and gear.is_commercial
        )
        return next(same, None)


Spans = tuple[tuple[float, float], ...]
"""Ranges of width in mm, in order, that do not touch. The last may have no end."""

_NEVER_KEPT = 1e-3  # a smaller chance to be kept is taken as none


@lru_cache(maxsize=1024)
def legal_widths(limits: Limits, group: int, male_maturity_mm: float) -> Spans:
    """The widths of a group that the limits allow. A crab counts only once."""
    allowed = []
    for mature, least, most in limits:
        if group == MALES and mature is not None:
            least = max(least, male_maturity_mm) if mature else least
            most = most if mature else min(most, male_maturity_mm)
        if group == MALES or mature in (None, group != IMMATURE_FEMALES):
            allowed.append((least, most))
    spans: list[tuple[float, float]] = []
    for least, most in sorted(allowed):
        if spans and least <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(spans[-1][1], most)
        elif least < most:
            spans.append((least, most))
    return tuple(spans)


def selectivity(spans: Spans) -> Floats:
    """[class]: the share that lies within the spans."""
    return sum((share_between(*span) for span in spans), np.zeros(CLASSES))


def retention(spans: Spans, ratio: Floats, log_sd: Floats) -> Floats:
    """[run, class]: the share that is kept by a fleet which does not measure every crab.

    It keeps half of the crabs at `ratio` times a smallest legal width. The chance rises about that
    width as a logistic curve with a spread of `log_sd`, and falls likewise about a largest.
    """

    def above(width_mm: Floats) -> Floats:
        beyond = np.log(WIDTHS_MM / np.maximum(width_mm, 1e-9)[:, None]) / log_sd[:, None]
        chance = (1 + np.tanh(beyond * math.pi / 12**0.5)) / 2
        return np.asarray(np.maximum(chance - _NEVER_KEPT, 0) / (1 - _NEVER_KEPT))

    kept = np.zeros((len(ratio), CLASSES))
    for least, most in spans:
        kept += np.maximum(above(least * ratio) - above(np.full(len(ratio), min(most, 1e9))), 0)
    return np.minimum(kept, 1)


# A female's shell is shorter for its width, so a ring holds her from 4 to 7 mm wider than a male
# (a trial in Texas, from its abstract). The spread is an assumption.
_FEMALE_WIDTH_RATIO, _HELD_LOG_SD = 1.04, 0.06
_PEELER_MESH_RATIO = 2 / 3  # an inch, against an inch and a half


class Pot(NamedTuple):
    """A fleet's pots, as the crabs of one sex and shell meet them."""

    sex: int
    shell: int
    ring_mm: float

    def held(self, mesh_width_mm: float, ring_width_ratio: Floats) -> Floats:
        """[run, class]: the share that cannot leave, by the mesh or by a ring."""
        by_mesh = mesh_width_mm * (1 if self.shell == HARD else _PEELER_MESH_RATIO)
        by_ring = self.ring_mm * ring_width_ratio * (1 if self.sex == MALE else _FEMALE_WIDTH_RATIO)
        half_mm = np.maximum(by_mesh, by_ring)
        return retention(((1, math.inf),), half_mm, np.full(len(half_mm), _HELD_LOG_SD))
