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
from bluecrab.arrays import Floats, Mask

SEXES: tuple[Sex, ...] = get_args(Sex)
SHELLS: tuple[Shell, ...] = get_args(Shell)
MATE_CHOICES: tuple[MateChoice, ...] = get_args(MateChoice)
MALE, FEMALE = range(2)
HARD, SOFT, PEELER = range(3)
RANDOM, SIZE, HISTORY = range(3)

# A female stops molting at this width even if she has not matured. No real crab comes near it, but
# it keeps widths finite under any parameters.
LAST_MOLT_MM = 400


@dataclass(frozen=True)
class Harvest:
    """One fleet's fishing on one class of crabs.

    Attributes:
        fleet: The fleet's number, from 0, under which the tally records the catch.
        sex: The sex that is fished.
        shell: The state of shell that is fished. A peeler is judged as it was before its molt.
        daily_rate: Instantaneous fishing mortality on each day of the year, and 0 when closed.
        mature: True to take only mature crabs, false for only immature ones, and None for both.
        min_width_mm: The smallest legal width. A crab of exactly this width may be taken.
        max_width_mm: The largest legal width. A crab of exactly this width may be taken.
    """

    fleet: int
    sex: Sex
    shell: Shell
    daily_rate: Floats
    mature: bool | None = None
    min_width_mm: float = 0.0
    max_width_mm: float = math.inf

    def takes(self, width_mm: Floats, mature: Mask) -> Mask:
        """Return which crabs are of legal width and maturity. Sex and shell are not checked."""
        legal = width_mm >= self.min_width_mm
        if self.max_width_mm < math.inf:
            legal &= width_mm <= self.max_width_mm
        return legal if self.mature is None else legal & (mature == self.mature)


class Lookups(NamedTuple):
    """A season as running totals, in which the fast engine looks up the day of a molt or death.

    Days count from 1, and entry `d` of a running total is its value at the end of day `d`. The size
    limits divide widths into bands. Crabs of one band, sex and maturity are fished alike, and are
    called one kind: kind = (band × 2 + sex) × 2 + maturity. The comment on each array names its
    axes.
    """

    biology: Any
    mate_choice: int
    days: int
    month: NDArray[np.uint8]  # [day], where January is 0
    degree_days: Floats  # [day], running total
    day_reaching: NDArray[np.uint16]  # [whole degree-days] -> the first day with as many
    band_edges_mm: Floats  # [band], where it ends; NaN for the last, so that no width passes it
    hazard: Floats  # [kind, shell, day], running total, natural and fishing together
    natural_rate: Floats  # [shell, day]
    harvest_rate: Floats  # [harvest, day]
    harvest_takes: Mask  # [kind, shell, harvest]
    has_peelers: bool
    harvest_fleet: NDArray[np.int64]  # [harvest]
    band_by_mm: NDArray[np.uint16]  # [whole mm] -> the band of that width


@dataclass(frozen=True)
class Season:
    """Everything outside the crabs that decides what happens to them in one calendar year.

    Attributes:
        year: The calendar year, which sets the number of days.
        temperature_c: The water temperature on each day, from 1 January.
        biology: How the crabs grow, mature, mate and die.
        harvests: The fishing. Where several harvests cover one crab, their rates add.
        fleets: The number of fleets whose catches the tally keeps apart.
        mate_choice: How a maturing female chooses among the males that are free to mate.
        starts_run: Whether this is the first year of a run. The starting crabs are those alive at
            the end of 1 January, so none dies or molts on that day.
    """

    year: int
    temperature_c: Floats
    biology: Biology
    harvests: Sequence[Harvest] = ()
    fleets: int = 1
    mate_choice: MateChoice = "random"
    starts_run: bool = False

    def __post_init__(self) -> None:
        # Compiled code does not check its indices, so a short array must be refused here.
        lengths = {len(self.temperature_c), *(len(each.daily_rate) for each in self.harvests)}
        if lengths != {self.days} or any(each.fleet >= self.fleets for each in self.harvests):
            raise ValueError(f"a season needs {self.days} days of everything, and known fleets")

    @property
    def days(self) -> int:
        """The number of days in the year."""
        return 365 + calendar.isleap(self.year)

    @cached_property
    def lookups(self) -> Lookups:
        """The season as the fast engine reads it, computed on first use."""
        biology, harvests = self.biology, self.harvests
        passes = np.arange(self.days + 1) > self.starts_run
        warmth = np.maximum(_by_day(self.temperature_c) - biology.growth_threshold_c, 0)
        degree_days = np.cumsum(warmth * passes)
        day_reaching = np.searchsorted(degree_days, np.arange(int(degree_days[-1]) + 1))

        limits = [each.min_width_mm for each in harvests]
        limits += [math.nextafter(each.max_width_mm, math.inf) for each in harvests]
        edges = np.array(sorted({*limits} - {0.0, math.inf}), dtype=float)
        band, sex, mature = np.indices((len(edges) + 1, 2, 2)).reshape(3, -1)
        width_mm = np.concatenate(([0.0], edges))[band]

        # A peeler also counts as a soft crab and has that natural mortality, so it adds none here.
        by_shell = np.array([[1], [biology.soft_mortality_multiplier], [0]])
        natural_rate = by_shell * (biology.natural_mortality / self.days * passes)
        rate = np.tile(natural_rate, (len(band), 1, 1))
        harvest_rate = np.zeros((len(harvests), self.days + 1))
        takes = np.zeros((len(band), len(SHELLS), len(harvests)), dtype=bool)
        for index, each in enumerate(harvests):
            kinds = (sex == SEXES.index(each.sex)) & each.takes(width_mm, mature == 1)
            takes[kinds, SHELLS.index(each.shell), index] = True
            harvest_rate[index] = _by_day(each.daily_rate) * passes
            rate[kinds, SHELLS.index(each.shell)] += harvest_rate[index]

        return Lookups(
            biology=biology_record(biology),
            mate_choice=MATE_CHOICES.index(self.mate_choice),
            days=self.days,
            month=_by_day(calendar_months(self.year)).astype(np.uint8),
            degree_days=degree_days,
            day_reaching=day_reaching.astype(np.uint16),
            band_edges_mm=np.append(edges, np.nan),
            hazard=np.cumsum(rate, axis=2),
            natural_rate=natural_rate,
            harvest_rate=harvest_rate,
            harvest_takes=takes,
            has_peelers=bool(takes[:, PEELER].any()),
            harvest_fleet=np.array([each.fleet for each in harvests], dtype=np.int64),
            band_by_mm=np.searchsorted(edges, range(LAST_MOLT_MM + 1), "right").astype(np.uint16),
        )


@lru_cache(maxsize=64)
def calendar_months(year: int) -> NDArray[np.int64]:
    """Return the month of each day of the year, where January is 0."""
    return np.repeat(range(12), [calendar.monthrange(year, month + 1)[1] for month in range(12)])


def biology_record(biology: Biology) -> Any:
    """Return the biology as a numpy record, which compiled code can read.

    The record also tabulates the intermolt periods and the chance of maturing for each whole mm of
    width, since powers are slow to compute. It leaves out natural mortality, which the season
    holds, so that one record serves even when mortality varies from year to year.
    """
    return _biology_record(biology.model_copy(update={"natural_mortality": 0.0}))


@lru_cache(maxsize=16)
def _biology_record(biology: Biology) -> Any:
    width_mm = np.arange(LAST_MOLT_MM)
    gamma = biology.min_intermolt_degree_days * biology.min_intermolt_factor**width_mm
    mean = biology.mean_intermolt_degree_days * biology.mean_intermolt_factor**width_mm
    relative_width = (width_mm + 1) / biology.female_maturity_width_mm
    return record(
        **biology.model_dump(exclude={"convention", "natural_mortality", "soft_days"}),
        follows_listing=biology.convention == "listing",
        days_soft=biology.days_soft,
        sperm_recovery_factor=math.exp(biology.sperm_recovery_per_day),
        min_intermolt_by_mm=gamma / biology.molt_speed,
        min_intermolt_log_factor=math.log(biology.min_intermolt_factor),
        mean_intermolt_by_mm=mean / biology.molt_speed,
        mean_intermolt_log_factor=math.log(biology.mean_intermolt_factor),
        most_chance_to_mature_by_mm=1 / (1 + relative_width**-biology.female_maturity_steepness),
    )


def record(**values: Any) -> Any:
    """Pack named numbers and arrays into one numpy record, which compiled code can read."""
    fields = [(name, np.result_type(value), np.shape(value)) for name, value in values.items()]
    return np.array([tuple(values.values())], np.dtype(fields, align=True))[0]


def _by_day(values: NDArray[Any]) -> NDArray[Any]:
    """Put a zero in front of daily values, so that 1 January has the index 1."""
    return np.concatenate(([0], values))
