"""What each source would record of one year of the stock, if it made no error."""

import math
from functools import cached_property, lru_cache

import numpy as np

from bluecrab.advice.fit.design import SELECTIVITY, Design
from bluecrab.advice.fit.observations import (
    CATCH_PATTERN,
    CATCHES,
    LAST_WINTER_MONTH,
    SURVEYS,
    Series,
    is_partial_catch,
)
from bluecrab.advice.fit.replay import PastYear
from bluecrab.advice.fit.unknowns import Values
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.engine.season import FEMALE, HARD, MALE, SEXES
from bluecrab.stock import crabs
from bluecrab.stock.fishing import Limit, legal_widths, selectivity
from bluecrab.stock.grid import ADULT_MM, GROUPS, IS_ADULT, MALES, WIDTHS_MM, share_at_least
from bluecrab.stock.year import Outcome

_LEGAL_MM = 127

# How well a survey finds crabs runs in straight lines, in logs, between those of 60, 95 and 150 mm.
_NEAR_MIDDLE, _NEAR_LARGE = (
    np.interp(np.log(WIDTHS_MM), np.log([ADULT_MM, 95, 150]), each) for each in np.eye(3)[1:]
)
_TINY = 1e-30


class Seen:
    def __init__(self, design: Design, values: Values, past: PastYear, outcome: Outcome) -> None:
        self._design, self._values, self._past, self._outcome = design, values, past, outcome
        self._life, self._schedule = past.ahead.life, outcome.schedule
        self._known = {} if past.removals is None else past.removals
        self._catches: dict[tuple[bytes, bool], Floats] = {}  # which several series may share

    def by_month(self, series: Series, winter_count: int | None = None) -> Floats:
        """[run, month], before any catchability. What belongs to no month is alike in all."""
        if series.measure in (*CATCHES, CATCH_PATTERN):
            return self._landed(series)
        if series.measure == "effort":
            return self._effort(series)
        if series.measure not in SURVEYS:
            return np.repeat(self._fact(series)[:, None], 12, axis=1)
        if series.measure != "count_millions" and self._design.fleets.reported_as(series.source):
            return self._catch_per_effort(series)
        surveyed = np.zeros((len(self._life), 12))
        if self._outcome.alive_by_width.size:
            surveyed += self._surveyed(series, is_sifted=winter_count is None).sum(axis=2)
        if winter_count is not None:
            surveyed[:, :LAST_WINTER_MONTH] = self._census[:, winter_count, None]
        return surveyed

    def sizes(self, series: Series) -> Floats:
        """[run, month, class]. A fleet's samples are of its hard crabs."""
        if not self._design.fleets.reported_as(series.source):
            return self._surveyed(series)
        removals = self._removals(series)
        return self._landed_by_width(series, removals[self._schedule.shell[removals] == HARD])

    @cached_property
    def _census(self) -> Floats:
        return crabs.census(self._past.ahead.crabs, self._life.constants)

    @cached_property
    def _first_spells(self) -> Indices:
        return np.searchsorted(self._schedule.month, np.arange(12))

    @cached_property
    def _alive(self) -> Floats:
        """[run, month, place, group, class]: the mean of each month's first and last days."""
        last = self._outcome.survivors.sum(axis=3)[:, None]
        ends = np.concatenate([self._outcome.alive_by_width[:, self._first_spells], last], axis=1)
        return np.asarray((ends[:, :-1] + ends[:, 1:]) / 2)

    def _counted(self, series: Series) -> Floats:
        """[run, group, class]: what one crab adds to the series."""
        counted = _chosen(series, self._life.constants.biology.male_maturity_width_mm)[None]
        if series.measure in ("weight_index", "catch_lb"):
            counted = counted * self._life.pounds[:, np.minimum(np.arange(GROUPS), FEMALE)]
        return np.broadcast_to(counted, (len(self._life), *counted.shape[1:]))

    def _place(self, series: Series) -> int | None:
        return None if series.place is None else self._design.stock.place_names.index(series.place)

    def _surveyed(self, series: Series, *, is_sifted: bool = True) -> Floats:
        place, counted = self._place(series), self._counted(series)
        alive = self._alive.sum(axis=2) if place is None else self._alive[:, :, place]
        if is_sifted and (name := self._design.selectivity.get(series.source)):
            half_mm, steepness, middle, large = (
                self._values[f"{name}_{each}"][:, None] for each in SELECTIVITY
            )
            held = (1 + np.tanh(steepness * np.log(WIDTHS_MM / half_mm) / 2)) / 2
            counted = counted * (held * middle**_NEAR_MIDDLE * large**_NEAR_LARGE)[:, None]
        return np.asarray(np.einsum("rmgk,rgk->rmk", alive, counted.astype(alive.dtype)))

    def _is_reported(self, source: str) -> Mask:
        """By fleet of this year's rules, whether its catch is reported under a name."""
        fleets = self._design.fleets.reported_as(source)
        return np.array([each in fleets for each in self._past.rules.like])

    def _removals(self, series: Series) -> Indices:
        if series in self._known:
            return self._known[series]
        schedule, place = self._schedule, self._place(series)
        gears = schedule.owner[schedule.of_gears]
        chosen = self._is_reported(series.source)[schedule.gear_fleet[gears]]
        if series.sex is not None:
            chosen &= schedule.gear_sex[gears] == SEXES.index(series.sex)
        if place is not None:
            chosen &= schedule.place[schedule.of_gears] == place
        return self._known.setdefault(series, np.flatnonzero(chosen))

    def _landed(self, series: Series) -> Floats:
        removals, in_pounds = self._removals(series), series.measure != "catch_millions"
        if is_partial_catch(series):
            landed = self._landed_by_width(series, removals).sum(axis=2, dtype=float)
        else:
            if (key := (removals.tobytes(), in_pounds)) not in self._catches:
                by_spell = self._outcome.landed(removals, in_pounds=in_pounds)
                self._catches[key] = np.add.reduceat(by_spell, self._first_spells, axis=1)
            landed = self._catches[key]
        return np.asarray(landed * (1e6 if in_pounds else 1))

    def _landed_by_width(self, series: Series, removals: Indices) -> Floats:
        landed = self._outcome.landed_by_width(removals)
        counted = self._counted(series)[:, self._schedule.group[removals]].astype(landed.dtype)
        by_spell = np.einsum("rsxk,rxk->rsk", landed, counted)
        return np.asarray(np.add.reduceat(by_spell, self._first_spells, axis=1))

    def _catch_per_effort(self, series: Series) -> Floats:
        """An index under a fleet's name. A closed month has the year's figure."""
        measure = "catch_lb" if series.measure == "weight_index" else "catch_millions"
        landed = self._landed(series._replace(measure=measure)) / (
            1e6 if measure == "catch_lb" else 1
        )
        effort = self._effort(series)
        yearly = landed.sum(axis=1, keepdims=True) / (effort.sum(axis=1, keepdims=True) + _TINY)
        return np.where(effort > 0, landed / (effort + _TINY), yearly)

    def _effort(self, series: Series) -> Floats:
        """Each fleet's effort is the mean of that on its two sexes."""
        schedule, effort = self._schedule, np.zeros((len(self._life), 12))
        first_days, place = schedule.first_days[self._first_spells], self._place(series)
        for number in np.flatnonzero(self._is_reported(series.source)):
            gears = [gear for gear in schedule.fishing.gears if gear.fleet == number]
            daily = np.max([gear.open_effort for gear in gears if gear.is_commercial], axis=0)
            daily = daily.sum(axis=0) if place is None else daily[place]
            effort += np.add.reduceat(daily, first_days) * self._past.effort[:, number].mean(axis=1)
        return effort

    def _fact(self, series: Series) -> Floats:
        january, outcome, schedule = self._past.ahead.crabs, self._outcome, self._schedule

        def landed(measure: str = "catch_lb", **crabs: str | None) -> Floats:
            chosen = series._replace(measure=measure, **crabs)  # type: ignore[arg-type]
            return np.asarray(self._landed(chosen).sum(axis=1) + _TINY)

        def adults(groups: slice, of_widths: Floats) -> Floats:
            return np.asarray(np.einsum("rpgsk,k->r", january[:, :, groups], of_widths) + _TINY)

        males, females, is_adult = slice(MALES + 1), slice(MALES + 1, None), IS_ADULT.astype(float)
        match series.measure:
            case "mature_female_width_mm":
                return crabs.mature_female_width_mm(january)
            case "mature_female_share":
                mature: Floats = crabs.mature_females(january).sum(axis=1)
                return mature / adults(females, is_adult)
            case "legal_male_share":
                return adults(males, share_at_least(_LEGAL_MM)) / adults(males, is_adult)
            case "landed_male_lb" | "landed_female_lb":
                sex = SEXES[FEMALE if "female" in series.measure else MALE]
                return landed(sex=sex) / landed("catch_millions", sex=sex) / 1e6
            case "female_share_of_pounds":
                return landed(sex="female") / landed()
            case "share_of_pounds":
                return landed() / landed(place=None)
            case "peeler_share":
                peelers = outcome.crabs[:, :, ~schedule.is_hard].sum(axis=(1, 2))
                return np.asarray(peelers / landed("catch_millions"))
            case _:
                values = self._life.parameters
                natural = (values.male_mortality + values.female_mortality) / 2
                return np.asarray(outcome.fishing_mortality + natural * self._past.ahead.mortality)


@lru_cache(maxsize=256)
def _chosen(series: Series, male_maturity_mm: float) -> Floats:
    """[group, class]: the share of the crabs that are of the series' sex, maturity and widths."""
    limit = Limit(series.mature, series.min_width_mm or 0.0, series.max_width_mm or math.inf)
    return np.array(
        [
            selectivity(legal_widths((limit,), group, male_maturity_mm))
            * (series.sex in (None, SEXES[min(group, FEMALE)]))
            for group in range(GROUPS)
        ]
    )
