"""Turns a calendar and a set of measures into all of one year's fishing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from api_schemas.advice.measures import AddedFishery, BayChange, Loss, Measures
from api_schemas.advice.releases import RECREATIONAL
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fishery.calendars import Rules, find_place
from bluecrab.advice.fishery.pots import (
    Waters,
    applies_to,
    baseline_gears,
    changed_gear,
    fishery_limits,
    place_of,
)
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE, HARD, MALE, SEXES
from bluecrab.inputs.season_dates import calendar_days, changed_dates, days_between
from bluecrab.stock.fishing import ExtraDeaths, Fishing, Gear, Limit
from bluecrab.stock.parameters import Constants
from bluecrab.stock.quotas import FishingPlan, Quota, SeasonQuota
from bluecrab.stock.schedule import Schedule

# The first year of a set of measures; a later year in which they still hold; and the year in which
# measures that hold for twelve months come to their end.
Stage = Literal["first", "later", "last"]

_DAYS_BETWEEN_QUOTA_CHECKS = 5
_MOST_KILLED = 1 - 1e-9


def usual_fishing(rules: Rules, waters: Waters) -> Fishing:
    """The calendar as it stands, with today's sanctuary."""
    is_closed = np.zeros(len(waters.warmth), dtype=bool)
    if sanctuary := rules.stock.sanctuary:
        is_closed = days_between(sanctuary.opens, sanctuary.closes, waters.year)
    return Fishing(
        year=waters.year,
        fleets=len(rules.fleets),
        gears=baseline_gears(rules, waters),
        sanctuary_is_closed=is_closed,
        sanctuary_share=np.full(len(is_closed), np.nan),
    )


@dataclass(frozen=True)
class Planner:
    """One year under the baseline, to which any measures can then be applied."""

    rules: Rules
    waters: Waters
    baseline: Fishing
    constants: Constants
    bushel_limits: BushelLimits

    @classmethod
    def of(
        cls,
        rules: Rules,
        waters: Waters,
        constants: Constants,
        bushel_limits: BushelLimits,
        losses: Sequence[Loss] = (),
    ) -> "Planner":
        fishing = replace(
            usual_fishing(rules, waters), losses=[_loss(x, rules, waters.year) for x in losses]
        )
        return cls(rules, waters, fishing, constants, bushel_limits)

    def plan(
        self,
        measures: Measures,
        stage: Stage,
        *,
        breaks: Sequence[int] = (),
        recreation_apart: bool = False,
    ) -> FishingPlan:
        """The year's fishing under `measures`. Added fisheries are fleets after the baseline's."""
        year = self.waters.year
        has_begun = calendar_days(year) >= measures.effective_from
        in_force = {"first": has_begun, "later": has_begun | True, "last": ~has_begun}[stage]
        usual = self._gears(measures, are_apart=recreation_apart)
        changed = [self._changed(gear, measures, in_force, stage) for gear in usual]
        gears, carried_over = [gear for gear, _ in changed], [days for _, days in changed]

        quotas = [
            Quota(
                gears=[at for at, gear in enumerate(gears) if self._is_limited_by(change, gear)],
                million_lb=change.quota_lb / 1e6,
                in_force=in_force,
            )
            for change in measures.changes
            if change.quota_lb is not None and in_force.any()
        ]
        if quotas:
            edges = np.flatnonzero(np.diff(in_force)) + 1
            breaks = [*breaks, *edges, *range(0, len(in_force), _DAYS_BETWEEN_QUOTA_CHECKS)]

        seasons = []
        for number, fishery in enumerate(measures.fisheries):
            for is_new, is_open in _parts_of(fishery, measures.effective_from, year, stage):
                own = self._gears_of(fishery, len(self.rules.fleets) + number, is_open)
                indices = list(range(len(gears), len(gears) + len(own)))
                seasons.append(SeasonQuota(number, indices, fishery.quota_lb / 1e6, is_new))
                gears += own
                carried_over += [is_open & (not is_new)] * len(own)

        is_closed, share = self._sanctuary(measures.changes, in_force)
        fishing = replace(
            self.baseline,
            fleets=len(self.rules.fleets) + len(measures.fisheries),
            gears=gears,
            sanctuary_is_closed=is_closed,
            sanctuary_share=share,
            sanctuary_was_closed=self.baseline.sanctuary_is_closed,
            displaced=in_force
            * measures.effort_displaced
            * any(change.moves_sanctuary for change in measures.changes),
            breaks=[*breaks, *np.flatnonzero(np.diff(carried_over).any(axis=0)) + 1],
        )
        schedule = Schedule.of(fishing, self.constants)
        return FishingPlan(schedule, quotas, seasons, np.array(carried_over))

    def adds_days(self, measures: Measures) -> bool:
        """Whether the changes open any gear on a day on which the baseline is closed."""
        for gear in self.baseline.gears:
            changes = [
                change for change in measures.changes if applies_to(change, self.rules, gear)
            ]
            if (
                changed_dates(gear.is_open, changes, self.waters.year).is_open & ~gear.is_open
            ).any():
                return True
        return False

    def _gears(self, measures: Measures, *, are_apart: bool) -> Iterator[Gear]:
        """The baseline's. Recreational fishers get their own if asked, or if a change needs it."""
        are_apart |= any(
            change.fleet or change.limits_bushels or change.quota_lb is not None
            for change in measures.changes
            if change.sex != "female"
        )
        for gear in self.baseline.gears:
            if gear.fishers == "all" and are_apart and self.constants.recreational_share:
                yield replace(gear, fishers="commercial")
                yield replace(gear, fishers="recreational")
            else:
                yield gear

    def _is_limited_by(self, change: BayChange, gear: Gear) -> bool:
        """A quota or a bushel limit is on the recreational catch only if it names that fleet."""
        return applies_to(change, self.rules, gear) and (gear.is_commercial or bool(change.fleet))

    def _changed(
        self, gear: Gear, measures: Measures, in_force: Mask, stage: Stage
    ) -> tuple[Gear, Mask]:
        changes = [change for change in measures.changes if applies_to(change, self.rules, gear)]
        if not changes:
            return gear, np.zeros_like(in_force)
        kept: Floats | float = 1.0
        limits = [x for x in changes if x.limits_bushels and self._is_limited_by(x, gear)]
        if gear.shell == HARD and limits:
            fleet = self.rules.fleets[gear.fleet] if gear.is_commercial else RECREATIONAL
            kept = self.bushel_limits.daily_share(limits, fleet, SEXES[gear.sex], self.waters.year)
        return changed_gear(
            gear,
            changes,
            self.rules,
            self.waters,
            in_force=in_force,
            carries_over=stage != "first",
            displaced=measures.effort_displaced,
            kept_share=kept,
        )

    def _sanctuary(self, changes: Sequence[BayChange], in_force: Mask) -> tuple[Mask, Floats]:
        usual, share = self.rules.stock.sanctuary, math.nan
        first, last = (usual.opens, usual.closes) if usual else (None, None)
        for change in changes:
            first, last = change.sanctuary_from or first, change.sanctuary_to or last
            share = share if change.sanctuary_share is None else change.sanctuary_share
        is_closed = days_between(first, last, self.waters.year) if first and last else False
        return (
            np.where(in_force, is_closed, self.baseline.sanctuary_is_closed),
            np.where(in_force, share, self.baseline.sanctuary_share),
        )

    def _gears_of(self, fishery: AddedFishery, fleet: int, is_open: Mask) -> list[Gear]:
        place, year = place_of(fishery, self.rules), self.waters.year
        effort = np.outer(np.arange(self.constants.places) == place, is_open).astype(float)
        return [
            Gear(
                fleet=fleet,
                sex=sex,
                shell=HARD,
                is_open=is_open,
                limits=(fishery_limits(fishery, place, sex, self.baseline.gears, year),),
                limits_on=np.zeros(len(is_open), dtype=np.intp),
                effort=effort,
                is_pots=False,
                fishers="commercial",
            )
            for sex in (MALE, FEMALE)
            if fishery.sex in (None, SEXES[sex])
        ]


def _parts_of(
    fishery: AddedFishery, effective_from: str, year: int, stage: Stage
) -> list[tuple[bool, Mask]]:
    """Its open days in this year: any left of last year's season, and then this year's own."""
    days = calendar_days(year)
    is_open = days_between(fishery.opens, fishery.closes, year)
    opens_first_year = fishery.opens >= effective_from
    opens_now = stage == "later" or opens_first_year == (stage == "first")
    opened_before = stage == "later" or (stage == "last" and opens_first_year)
    parts = [
        (False, is_open & (days < fishery.opens) & opened_before),
        (True, is_open & (days >= fishery.opens) & opens_now),
    ]
    return [(is_new, part) for is_new, part in parts if part.any()]


def _loss(loss: Loss, rules: Rules, year: int) -> ExtraDeaths:
    place = find_place(loss.place, rules.stock, "losses.place")
    days = days_between(loss.from_, loss.to, year)
    hazard = -math.log1p(-min(loss.share_killed, _MOST_KILLED))
    return ExtraDeaths(
        places=tuple(at for at in range(len(rules.stock.all_places)) if place in (None, at)),
        sexes=tuple(sex for sex in (MALE, FEMALE) if loss.sex in (None, SEXES[sex])),
        limit=Limit(None, loss.min_width_mm or 0.0, loss.max_width_mm or math.inf),
        daily_rate=np.where(days, hazard / max(days.sum(), 1), 0.0),
    )
