"""Runs every draw under one set of measures, through next summer's spawning."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from api_schemas.advice.measures import Measures
from api_schemas.advice.outlook import Aim
from bluecrab.advice.outlook.baseline import Baseline
from bluecrab.advice.outlook.option_run import of_catch
from bluecrab.advice.outlook.question import Question
from bluecrab.arrays import Floats
from bluecrab.stock import crabs, quotas
from bluecrab.stock.crabs import ADULT_FEMALES, Crabs
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.quotas import Fished, FishingPlan
from bluecrab.stock.year import Outcome


@dataclass(frozen=True)
class Trial:
    """Nothing is run until it is asked for, so a search pays only for what its aim needs.

    The season's catch is that of this calendar year, and of any season that the measures carry on
    past New Year. Its axes are [draw, fleet, sex, month].
    """

    question: Question
    baseline: Baseline
    measures: Measures

    usual_million_lb: Floats | None = None
    """The catch of the baseline's own trial, or None if this is it."""

    skips_males: bool = False
    """For an aim that only females bear on. It is ignored where a quota counts the males."""

    @cached_property
    def plan(self) -> FishingPlan:
        return self.question.plan(self.measures, 0)

    @cached_property
    def next_plan(self) -> FishingPlan:
        return self.question.plan(self.measures, 1)

    @cached_property
    def this_year(self) -> Fished:
        year = replace(self.baseline.year, schedule=self.plan.schedule)

        def look_ahead(survivors: Crabs, effort: Floats, spells: slice) -> Outcome:
            usual = self._effort(self.next_plan, self.baseline.next_effort)
            return self._next_year(survivors).run(effort * usual, spells=spells)

        following = (self.next_plan, look_ahead) if self.plan.seasons else None
        effort = self._effort(self.plan, self.baseline.effort)
        return quotas.fish(
            self.plan, year, effort, females_only=self.skips_males, next_year=following
        )

    @cached_property
    def next_year(self) -> Fished:
        year = self._next_year(self.this_year.outcome.survivors)
        return quotas.fish(
            self.next_plan,
            year,
            self._effort(self.next_plan, self.baseline.next_effort),
            females_only=self.skips_males,
            quota_left=self.this_year.quota_left,
        )

    @cached_property
    def is_counted_next_year(self) -> Floats:
        """[spell, gear]: 1 where next year's catch belongs to this season."""
        schedule = self.next_plan.schedule
        is_counted = self.next_plan.is_carried_over[:, schedule.first_days].T.copy()
        for season in self.next_plan.seasons:
            is_counted[:, season.gears] = True
        return is_counted.astype(float)

    @property
    def runs_past_new_year(self) -> bool:
        may = self.measures.fisheries or any(
            each.closes or (each.close_early_days or 0) < 0 for each in self.measures.changes
        )
        return bool(may and self.is_counted_next_year.any())

    @cached_property
    def million_lb_by_year(self) -> Floats:
        """[year, draw, fleet, sex, month]"""
        first = self.plan.schedule.by_month(self.this_year.outcome.pounds)
        if not self.runs_past_new_year:
            return np.stack([first, np.zeros(first.shape)])
        later = self.next_year.outcome.pounds * self.is_counted_next_year
        return np.stack([first, self.next_plan.schedule.by_month(later)])

    @cached_property
    def million_lb(self) -> Floats:
        return np.asarray(self.million_lb_by_year.sum(axis=0))

    @cached_property
    def million_dollars(self) -> Floats:
        usual = self.million_lb if self.usual_million_lb is None else self.usual_million_lb
        return self.question.prices(self.measures).million_dollars(
            self.million_lb, usual, self.baseline.price_deviates
        )

    @cached_property
    def next_counts(self) -> Floats:
        """[draw, count]: next January's survivors, as a survey with no error would count them."""
        return crabs.counted(self.this_year.outcome.survivors, self.baseline.start.life)

    def quantity(self, aim: Aim, fleet: int | None = None) -> Floats:
        """[draw]: what an aim is measured by, for one fleet or for all."""
        match aim:
            case "adult_females":
                return self.next_counts[:, ADULT_FEMALES]
            case "eggs":
                return self.this_year.outcome.eggs
            case "next_year_eggs":
                return self.next_year.outcome.eggs
            case "recreational_catch":
                return np.asarray(self.this_year.outcome.recreational.sum(axis=1))
            case _:
                catch = self.million_dollars if aim == "value_dollars" else self.million_lb
                return of_catch(aim, fleet, catch.sum(axis=3))

    def _next_year(self, survivors: Crabs) -> YearAhead:
        life, january = self.baseline.start.life, survivors.copy()
        settling = crabs.recruit(january, life, self.baseline.next_recruits)
        temperature_c = self.question.temperatures_c[1]
        return YearAhead(january, life, self.next_plan.schedule, temperature_c, settling=settling)

    def _effort(self, plan: FishingPlan, of_fleets: Floats) -> Floats:
        """An added fishery's effort is one, until its quota sets it."""
        added = ((0, 0), (0, len(self.measures.fisheries)), (0, 0), (0, 0))
        return plan.schedule.spread(np.pad(of_fleets, added, constant_values=1))
