"""The fleets of one procedure: they carry out its advice, season by season."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from api_schemas.advice.measures import Measures
from api_schemas.advice.procedures import Procedure
from bluecrab.advice.fishery.calendars import Rules, full_calendar
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.fishery.prices import Prices
from bluecrab.advice.management.operating_model import OperatingStock
from bluecrab.advice.management.response import Response
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE
from bluecrab.stock import efforts, quotas
from bluecrab.stock.crabs import Crabs
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.quotas import Fished, FishingPlan
from bluecrab.stock.year import Outcome

SHORTFALL = 0.98  # a catch below this share of what was asked could not be taken


class Asked(NamedTuple):
    """What the fleets set out to do, by replicate."""

    effort: Floats
    """A multiple of today's effort. Where there is a catch to take, it is a first guess."""

    females: Floats
    """The millions to catch; NaN where the effort holds."""

    slope: Floats
    """About the slope of the log of that catch against the log of the effort."""


@dataclass
class Fleets:
    model: OperatingStock
    procedure: Procedure
    rules: Rules = field(init=False)
    _plans: dict[tuple[object, ...], FishingPlan] = field(default_factory=dict, init=False)
    _prices: dict[str, Prices] = field(default_factory=dict, init=False)

    scale: Floats = field(init=False)
    """[fleet]: what makes today's effort meet the procedure's shares and first exploitation."""

    is_short: bool = field(default=False, init=False)
    """The baseline cannot take that exploitation."""

    def __post_init__(self) -> None:
        self.rules = self.model.study.basis.rules(self.procedure.baseline)
        self.scale = np.ones(len(self.rules.fleets))
        rate, shares = self.procedure.female_exploitation, self.rules.catch_shares
        if rate is None and shares is None:
            return
        # On all the fit's draws, so that no replicate depends on how many there are.
        start, study = self.model.start, self.model.study
        schedule, females = (
            self.plan(Measures(), 0).schedule,
            None if rate is None else rate * start.females_counted,
        )
        occurs = np.tile(
            [each.probability for each in self.model.world.losses], (len(start.life), 1)
        )
        year = replace(start.year(schedule, study.temperatures_c[0]), loss_occurs=occurs)
        solved = efforts.for_mean_catch(
            year,
            self.todays_effort(start),
            females=females,
            shares=None if shares is None else np.array(shares),
        )
        self.scale = self.scale * solved.scale
        caught = year.catch(solved.effort, females_only=True)[0].sum(axis=(1, 2, 3))
        self.is_short = bool(caught.mean() < SHORTFALL * (females or 0))

    @cached_property
    def _has_usual_rules(self) -> bool:
        return self.procedure.baseline in (None, full_calendar(None, self.rules.stock))

    def todays_effort(self, start: Start) -> Floats:
        """[replicate, fleet, sex, month]"""
        effort = start.effort(self.rules, self.model.world.bay.male_effort)
        return np.asarray(effort * self.scale[:, None, None])

    def plan(self, measures: Measures, turn: int) -> FishingPlan:
        """Years of one length whose water is as warm for pots share their plan."""
        study, model = self.model.study, self.model
        year, temperature_c = study.basis.year + turn, study.temperatures_c[turn]
        key: tuple[object, ...] = (Waters.warmth_of(temperature_c).tobytes(),)
        if measures.changes or measures.fisheries:
            key += repr(measures), turn == 0
        plans = model.usual_plans if len(key) == 1 and self._has_usual_rules else self._plans
        if key not in plans:
            waters = study.basis.waters(year, temperature_c)
            constants = model.start.life.constants
            planner = Planner.of(
                self.rules, waters, constants, study.bushel_limits, model.world.losses
            )
            plans[key] = planner.plan(measures, "later" if turn else "first")
        return plans[key]

    def response(self, replicates: range, start: Start, today: Floats) -> Response:
        """Of the batch in hand. The next procedure often has the same rules and effort."""
        rules = None if self._has_usual_rules else repr(self.procedure.baseline)
        key, last = (replicates, rules, today.tobytes()), self.model.last_response
        if key not in last:
            year = start.year(self.plan(Measures(), 0).schedule, self.model.study.temperatures_c[0])
            last.clear()
            last[key] = Response.of(year, today)
        return last[key]

    def prices(self, measures: Measures) -> Prices:
        study, key = self.model.study, repr(measures.fisheries)
        if key not in self._prices:
            usual_lb = study.basis.fit.usual_catch_lb
            self._prices[key] = Prices.of(study.request, usual_lb, self.rules, measures.fisheries)
        return self._prices[key]

    def fell_short(self, plan: FishingPlan, fished: Fished, asked: Floats) -> Mask:
        """[replicate]: whether the females asked for, or a fishery's quota, could not be taken.

        A catch that a quota on females cut is no shortfall.
        """
        schedule = plan.schedule
        is_short = schedule.by_sex(fished.outcome.crabs)[:, FEMALE] < SHORTFALL * asked
        for quota, days in zip(plan.quotas, fished.closing_days, strict=True):
            if FEMALE in schedule.gear_sex[quota.gears]:
                is_short &= np.isnan(days)
        return np.where(np.isnan(asked), self.is_short, is_short) | fished.fishery_is_short

    def fish(
        self,
        year: YearAhead,
        measures: Measures,
        turn: int,
        today: Floats,
        asked: Asked,
        quota_left: dict[int, Floats],
    ) -> Fished:
        """One season under `measures`, whose plan `year` has.

        A catch of females is first met by the pots alone. A quota may then cut it, and an added
        fishery's catch comes on top.
        """
        today = np.hstack([today, np.zeros((len(today), len(measures.fisheries), 2, 12))])
        multiple, to_solve = asked.effort.copy(), np.flatnonzero(~np.isnan(asked.females))
        if len(to_solve):
            multiple[to_solve] = efforts.for_each_catch(
                year.take(to_solve),
                today[to_solve],
                asked.females[to_solve],
                multiple[to_solve],
                asked.slope[to_solve],
            )
        effort = np.minimum(today * multiple[:, None, None, None], year.most_effort)
        effort[:, len(self.rules.fleets) :] = 1
        plan, following = self.plan(measures, turn), None
        if plan.seasons:
            next_plan = self.plan(measures, turn + 1)

            def look_ahead(survivors: Crabs, added: Floats, spells: slice) -> Outcome:
                temperature_c = self.model.study.temperatures_c[turn + 1]
                ahead = replace(
                    year, crabs=survivors, schedule=next_plan.schedule, temperature_c=temperature_c
                )
                return ahead.run(added * next_plan.schedule.spread(effort), spells=spells)

            following = next_plan, look_ahead
        return quotas.fish(
            plan, year, plan.schedule.spread(effort), quota_left=quota_left, next_year=following
        )
