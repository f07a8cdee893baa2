"""Takes a stock through the years of its record, with given lasting and yearly values."""

import calendar
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.fishing_plans import usual_fishing
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.fit.climate import Climate
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.observations import Observation, Series
from bluecrab.advice.fit.unknowns import MORTALITY, RECRUITS, Values
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import SEXES
from bluecrab.stock import crabs
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Constants
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import Outcome

_YEARS_TO_SETTLE = 3


class PastYear(NamedTuple):
    """One year of the record, as it stands on 1 January."""

    year: int
    rules: Rules
    ahead: YearAhead
    effort: Floats  # [run, fleet, sex, month]

    removals: dict[Series, Indices] | None = None
    """Those that each series reports, as far as found, for all the years with this schedule."""

    def run(self, *, by_width: bool = False) -> Outcome:
        return self.ahead.run(self.ahead.schedule.spread(self.effort), by_width=by_width)


@dataclass
class Replay:
    design: Design
    constants: Constants
    climate: Climate
    years: range

    closures: Sequence[Observation] = ()
    """Catches of zero, which say that a fleet did not fish."""

    _schedules: dict[tuple[int, bool], tuple[Rules, Schedule]] = field(default_factory=dict)
    _removals: dict[int, dict[Series, Indices]] = field(default_factory=dict)

    def run(
        self, values: Values, yearly: Values, *, by_width: bool = False, is_rough: bool = False
    ) -> Iterator[tuple[PastYear, Outcome]]:
        """Every year in turn. The first is also run a few times before, for the stock to settle.

        `is_rough` works in single precision, which is quicker.
        """
        design = self.design
        lives = {
            is_earlier: Life(
                design.parameters(values, self.climate.usual_c, is_earlier=is_earlier),
                self.constants,
            )
            for is_earlier in {False, bool(design.stock.earlier_rules)}
        }
        mortality_scale = design.mortality_scale(values)
        alive = crabs.empty(lives[False])
        alive = crabs.in_single_precision(alive) if is_rough else alive
        for step in range(-_YEARS_TO_SETTLE, len(self.years)):
            turn = max(step, 0)
            year = self.years[turn]
            rules, schedule = self.rules_in(year)
            is_earlier = design.stock.rules_in(year) is not design.stock.baseline
            life, recruits = lives[is_earlier], np.exp(yearly[RECRUITS][:, turn])
            settling = crabs.recruit(alive, life, recruits)
            if settling is not None:
                shares = design.recruits_by_month(life.parameters.recruits_by_month, yearly, turn)
                settling = shares * recruits[:, None]
            mortality = np.exp(yearly[MORTALITY][:, turn] * mortality_scale)
            ahead = YearAhead(alive, life, schedule, self.climate.in_year(year), mortality)
            effort = design.fleets.effort(values, yearly, turn, rules, is_earlier=is_earlier)
            self._close(effort, rules, year)
            removals = self._removals.setdefault(id(schedule), {})
            past = PastYear(year, rules, replace(ahead, settling=settling), effort, removals)
            outcome = past.run(by_width=by_width and step >= 0)
            if step >= 0:
                yield past, outcome
            alive = outcome.survivors.copy()

    def rules_in(self, year: int) -> tuple[Rules, Schedule]:
        stock = self.design.stock
        key = id(stock.rules_in(year)), calendar.isleap(year)
        if key not in self._schedules:
            rules = Rules.of(stock.rules_in(year), stock)
            waters = Waters.of(year, rules, self.climate.usual_in(year))
            self._schedules[key] = rules, Schedule.of(usual_fishing(rules, waters), self.constants)
        return self._schedules[key]

    def _close(self, effort: Floats, rules: Rules, year: int) -> None:
        for row in self.closures:
            if months := [month % 12 for month in row.span if month // 12 == year]:
                sexes = [at for at, sex in enumerate(SEXES) if row.series.sex in (None, sex)]
                fleets = np.flatnonzero(
                    np.isin(rules.like, self.design.fleets.reported_as(row.series.source))
                )
                effort[:, fleets[:, None, None], np.array(sexes)[:, None], months] = 0
