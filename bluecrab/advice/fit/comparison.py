"""Runs the settled Bay of each period, and compares it with that period's figures."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, logit

from api_schemas.advice.bay import Bay, BayBiology
from api_schemas.advice.bay_fit import FitQuantity
from api_schemas.advice.bay_priors import BayPriors
from api_schemas.advice.presets import DEFAULT_PRESET, Calendar
from bluecrab.advice.fishery.calendars import Rules, full_calendar
from bluecrab.advice.fishery.fishing_plans import USUAL_YEAR, usual_fishing, usual_temperatures
from bluecrab.advice.fishery.pots import POT_SEASONS, Waters
from bluecrab.advice.fit.record import Figure, Period, Record
from bluecrab.advice.setting.bay_biology import constants_of
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, HARD, MALE, PEELER, calendar_months
from bluecrab.inputs.season_dates import days_between
from bluecrab.stock import stock as stocks
from bluecrab.stock.fishing import Gear, Limit
from bluecrab.stock.grid import MARYLAND, PLACES, VIRGINIA
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Errors, Parameters
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.settled import settle

CONSTANTS = constants_of(BayBiology(), Bay())
YEARLY_ERRORS = [each.name for each in fields(Errors)]
LASTING = [name for name in BayPriors.model_fields if name not in YEARLY_ERRORS]

_SHARES = ("maryland_share", "sanctuary_share")
_FURTHEST = 12  # a log this far from its prior's median is no Bay, and would only overflow
_DREDGE_SEASON = ("12-01", "02-28")
_VIRGINIAS_POTS_CLOSED = "11-30"


def values_at(points: Floats, names: list[str], priors: BayPriors) -> dict[str, Floats]:
    """Each named value at `points`, [run, name], which count the prior's standard deviations."""
    values = {}
    for name, deviates in zip(names, points.T, strict=True):
        prior = getattr(priors, name)
        reach = np.clip(deviates * prior.log_sd, -_FURTHEST, _FURTHEST)
        if name in _SHARES:  # has the same spread near its median, and stays below one
            values[name] = expit(logit(prior.median) + reach / (1 - prior.median))
        else:
            values[name] = prior.median * np.exp(reach)
    return values


class Regime(NamedTuple):
    """The Bay as it was through one period."""

    life: Life
    schedule: Schedule
    effort: Floats | float = 1.0  # [run, spell, gear]

    juveniles_millions: Floats | float = 250.0
    """[run]: the survey's mean count, with no error."""


@dataclass(frozen=True)
class FittedPeriod:
    """The settled Bay's figures for one period, with a first axis of runs."""

    quantities: dict[FitQuantity, Floats]
    million_lb_by_month: Floats  # [run, place, month]

    def value(self, figure: Figure) -> Floats:
        where: Any = [index for index in (figure.place, figure.month) if index is not None]
        return np.asarray(self.quantities[figure.quantity][(slice(None), *where)])


@dataclass(frozen=True)
class Comparison:
    record: Record
    priors: BayPriors

    def residuals(self, points: Floats) -> Floats:
        """[run, residual]: each figure's misfit and each prior's, in standard deviations."""
        fitted = self.periods(values_at(points, LASTING, self.priors))
        misfits = [
            (values - figure.observed) / figure.sd
            if figure.month is not None
            else np.log(np.maximum(values, 1e-12) / figure.observed) / figure.sd
            for _, figure, values in self.beside(fitted)
        ]
        return np.column_stack([*misfits, points])

    def beside(self, fitted: list[FittedPeriod]) -> list[tuple[str, Figure, Floats]]:
        """Each observed figure, with its period's name and its value in every run."""
        periods = self.record.periods
        both = " and ".join(period.span.name for period in periods)
        return [
            (period.span.name, figure, each.value(figure))
            for period, each in zip(periods, fitted, strict=True)
            for figure in period.figures
        ] + [
            (both, fact, np.mean([each.value(fact) for each in fitted], axis=0))
            for fact in self.record.facts
        ]

    def periods(self, values: Mapping[str, Floats]) -> list[FittedPeriod]:
        return list(map(_fitted, self.record.periods, self.regimes(values)))

    def regimes(self, values: Mapping[str, Floats]) -> list[Regime]:
        return [
            _regime(schedule, values, is_earlier=schedule is not self._schedules[-1])
            for schedule in self._schedules
        ]

    @cached_property
    def _schedules(self) -> list[Schedule]:
        return [_schedule(period) for period in self.record.periods]


_RULES = Rules.of(DEFAULT_PRESET)
_DREDGE_FLEET = len(_RULES.fleets)
FLEET_PLACES = np.array([*_RULES.places, VIRGINIA])


def _schedule(period: Period) -> Schedule:
    """Before 2008 Virginia's pots closed on 30 November, and dredges then took its females."""
    rules, seasons = _RULES, list(POT_SEASONS)
    if period.has_dredge:
        seasons[VIRGINIA] = seasons[VIRGINIA][0], _VIRGINIAS_POTS_CLOSED
        closes = {"Virginia": _VIRGINIAS_POTS_CLOSED, "Maryland": POT_SEASONS[MARYLAND][1]}
        earlier = [
            rule.model_copy(update={"closes": closes[rule.fleet]})
            if rule.fleet in closes and rule.closes >= _VIRGINIAS_POTS_CLOSED
            else rule
            for rule in full_calendar(DEFAULT_PRESET).rules or []
        ]
        rules = Rules.of(Calendar(rules=earlier))
    waters = Waters.of(USUAL_YEAR, period.effort_by_month, usual_temperatures(), seasons)
    fishing = usual_fishing(rules, waters)
    dredge = [_dredge(period)] if period.has_dredge else []
    fishing = replace(fishing, fleets=_DREDGE_FLEET + 1, gears=[*fishing.gears, *dredge])
    return Schedule.of(fishing, CONSTANTS)


def _dredge(period: Period) -> Gear:
    is_open = days_between(*_DREDGE_SEASON, USUAL_YEAR)
    effort = np.zeros((len(PLACES), len(is_open)))
    effort[VIRGINIA] = (
        period.effort_by_month[VIRGINIA][calendar_months(USUAL_YEAR)] + 1e-6
    ) * is_open
    return Gear(
        fleet=_DREDGE_FLEET,
        sex=FEMALE,
        shell=HARD,
        is_open=is_open,
        limits=((Limit(mature=True),),),
        limits_on=np.zeros(len(is_open), dtype=np.intp),
        effort=effort / effort.sum(),
        is_pots=False,
    )


def _regime(schedule: Schedule, values: Mapping[str, Floats], *, is_earlier: bool) -> Regime:
    parameters, counted = Parameters.of(values), values["juveniles_counted_millions"]
    effort = np.ones((len(parameters), len(FLEET_PLACES), 2))
    if is_earlier:
        mortality = parameters.juvenile_mortality / values["juvenile_mortality_change"]
        parameters = replace(parameters, juvenile_mortality=mortality)
        counted = values["earlier_juveniles_counted_millions"]
        effort[:, :, MALE] = values["earlier_male_effort"][:, None]
        on_females = [values[f"earlier_{place.lower()}_female_effort"] for place in PLACES]
        effort[:, :, FEMALE] = np.transpose(on_females)[:, FLEET_PLACES]
    effort[:, _DREDGE_FLEET] = values["dredge_fishing"][:, None]
    by_gear = effort[:, None, schedule.gear_fleet, schedule.gear_sex]
    return Regime(Life(parameters, CONSTANTS), schedule, by_gear, counted)


def _fitted(period: Period, regime: Regime) -> FittedPeriod:
    schedule, parameters = regime.schedule, regime.life.parameters
    outcome = settle(regime.life, schedule, usual_temperatures(), regime.effort).outcome
    counted = np.asarray(regime.juveniles_millions)
    juveniles = counted / parameters.juvenile_catchability
    adults = stocks.census(outcome.stock) * parameters.survey_catchability * juveniles[:, None]
    by_fleet = schedule.by_month(outcome.pounds) * juveniles[:, None, None, None] + 1e-12
    pounds = np.stack([by_fleet[:, at == FLEET_PLACES].sum(axis=1) for at in range(len(PLACES))], 1)
    crabs = schedule.by_sex(outcome.crabs) * juveniles[:, None] + 1e-12
    is_peeler = [gear.shell == PEELER for gear in schedule.fishing.gears]
    peelers = outcome.crabs[:, :, is_peeler].sum(axis=(1, 2)) * juveniles
    by_place, by_sex = pounds.sum(axis=(2, 3)), pounds.sum(axis=(1, 3))
    landed = (pounds * period.sexes_landed[:, :, None]).sum(axis=2)
    return FittedPeriod(
        quantities={
            "juveniles_millions": counted,
            "adult_males_millions": adults[:, stocks.ADULT_MALES],
            "adult_females_millions": adults[:, stocks.ADULT_FEMALES],
            "female_catch_millions": crabs[:, FEMALE],
            "catch_million_lb": by_place.sum(axis=1),
            "share_of_pounds": by_place / by_place.sum(axis=1, keepdims=True),
            "percent_of_catch": 100 * landed / landed.sum(axis=2, keepdims=True),
            "female_share_of_pounds": pounds[:, :, FEMALE].sum(axis=2) / by_place,
            "mature_female_width_mm": stocks.mature_female_width_mm(outcome.stock),
            "landed_male_lb": by_sex[:, MALE] / crabs[:, MALE],
            "landed_female_lb": by_sex[:, FEMALE] / crabs[:, FEMALE],
            "peeler_share": peelers / crabs.sum(axis=1),
        },
        million_lb_by_month=pounds.sum(axis=2),
    )
