"""One calendar year as the crabs meet it: its temperatures, and who fishes for whom on each day."""

import calendar
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from api_schemas.biology import Biology, MateChoice
from api_schemas.harvest import Sex, Shell

Floats = NDArray[np.float64]

SEXES: tuple[Sex, ...] = get_args(Sex)
SHELLS: tuple[Shell, ...] = get_args(Shell)
MATE_CHOICES: tuple[MateChoice, ...] = get_args(MateChoice)
MALE, FEMALE = range(2)
HARD, SOFT, PEELER = range(3)
RANDOM, SIZE, HISTORY = range(3)

_DERIVED = ["follows_listing", "days_soft", "min_intermolt_per_mm", "mean_intermolt_per_mm"]
_GIVEN = [name for name in Biology.model_fields if name not in ("convention", "soft_days")]
_BIOLOGY = np.dtype([(name, "f8") for name in _GIVEN + _DERIVED])


@dataclass(frozen=True)
class Harvest:
    """One fleet's fishing on one class of crabs. Both width limits are legal."""

    fleet: int
    sex: Sex
    shell: Shell
    daily_rate: Floats
    mature: bool | None = None
    min_width_mm: float = 0.0
    max_width_mm: float = math.inf

    def takes(self, width_mm: Floats, mature: NDArray[np.bool_]) -> NDArray[np.bool_]:
        legal = (width_mm >= self.min_width_mm) & (width_mm <= self.max_width_mm)
        return legal if self.mature is None else legal & (mature == self.mature)


class Lookups(NamedTuple):
    """A season, summed over its days, so that the end of a wait can be looked up.

    Days count from 1, and entry `d` of a running total is its value at the end of day `d`.
    A class is a shell, a sex, a maturity and a band of widths: see `class_number`.
    """

    biology: Any
    mate_choice: int
    days: int
    month: NDArray[np.int64]  # [day], from 0
    degree_days: Floats  # [day], running total
    day_reaching: NDArray[np.int64]  # [whole degree-days] -> the first day with as many
    band_edges_mm: Floats
    hazard: Floats  # [class, day], running total, natural and fishing together
    natural_rate: Floats  # [shell, day]
    harvest_rate: Floats  # [harvest, day]
    harvest_takes: NDArray[np.bool_]  # [class, harvest]
    harvest_fleet: NDArray[np.int64]  # [harvest]


@dataclass(frozen=True)
class Season:
    year: int
    temperature_c: Floats
    biology: Biology
    harvests: Sequence[Harvest] = ()
    fleets: int = 1
    mate_choice: MateChoice = "random"
    starts_run: bool = False
    """A run's first crabs are those alive at the end of 1 January, so nothing happens that day."""

    def __post_init__(self) -> None:
        # The kernels do not check their indices.
        lengths = {len(self.temperature_c), *(len(each.daily_rate) for each in self.harvests)}
        if lengths != {self.days} or any(each.fleet >= self.fleets for each in self.harvests):
            raise ValueError(f"a season needs {self.days} days of everything, and known fleets")

    @property
    def days(self) -> int:
        return 365 + calendar.isleap(self.year)

    @property
    def month(self) -> NDArray[np.int64]:
        """Each day's month, from 0."""
        return np.repeat(range(12), [calendar.monthrange(self.year, m + 1)[1] for m in range(12)])

    @cached_property
    def lookups(self) -> Lookups:
        biology, harvests = self.biology, self.harvests
        passes = np.arange(self.days + 1) > self.starts_run
        warmth = np.maximum(_by_day(self.temperature_c) - biology.growth_threshold_c, 0)
        degree_days = np.cumsum(warmth * passes)

        limits = [each.min_width_mm for each in harvests]
        limits += [math.nextafter(each.max_width_mm, math.inf) for each in harvests]
        edges = np.array(sorted({*limits} - {0.0, math.inf}), dtype=float)
        shell, sex, mature, band = np.indices((len(SHELLS), 2, 2, len(edges) + 1)).reshape(4, -1)
        width_mm = np.concatenate(([0.0], edges))[band]

        # A peeler is also a soft crab, and dies naturally as one.
        by_shell = np.array([[1], [biology.soft_mortality_multiplier], [0]])
        natural_rate = by_shell * (biology.natural_mortality / self.days * passes)
        rate = natural_rate[shell]
        harvest_rate = np.zeros((len(harvests), self.days + 1))
        takes = np.zeros((len(rate), len(harvests)), dtype=bool)
        for index, each in enumerate(harvests):
            is_kind = (shell == SHELLS.index(each.shell)) & (sex == SEXES.index(each.sex))
            takes[:, index] = is_kind & each.takes(width_mm, mature == 1)
            harvest_rate[index] = _by_day(each.daily_rate) * passes
            rate[takes[:, index]] += harvest_rate[index]

        return Lookups(
            biology=biology_record(biology),
            mate_choice=MATE_CHOICES.index(self.mate_choice),
            days=self.days,
            month=_by_day(self.month),
            degree_days=degree_days,
            day_reaching=np.searchsorted(degree_days, np.arange(int(degree_days[-1]) + 1)),
            band_edges_mm=edges,
            hazard=np.cumsum(rate, axis=1),
            natural_rate=natural_rate,
            harvest_rate=harvest_rate,
            harvest_takes=takes,
            harvest_fleet=np.array([each.fleet for each in harvests], dtype=np.int64),
        )


@lru_cache(maxsize=16)
def biology_record(biology: Biology) -> Any:
    """The same names and values, in a form that kernels can read."""
    derived = (
        biology.convention == "listing",
        biology.days_soft,
        math.log(biology.min_intermolt_factor),
        math.log(biology.mean_intermolt_factor),
    )
    return np.array([(*(getattr(biology, name) for name in _GIVEN), *derived)], _BIOLOGY)[0]


def _by_day(values: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate(([0], values))
