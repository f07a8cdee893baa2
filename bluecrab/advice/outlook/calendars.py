"""The rules under each option, and what its bushel limits and quotas come to, as tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from api_schemas.advice.outlook import Option
from api_schemas.advice.outlook_tables import BushelLimitEffect, OpenSpell, QuotaOutcome
from bluecrab.advice.outlook.open_spells import joined, spells_of
from bluecrab.advice.outlook.option_run import OptionRun
from bluecrab.advice.outlook.question import Question
from bluecrab.arrays import Floats
from bluecrab.inputs.season_dates import calendar_days
from bluecrab.statistics.draws import spread
from bluecrab.statistics.intervals import critical_value

_REACHED = 0.99


def spells(question: Question, option: Option) -> list[OpenSpell]:
    """This year's open spells. One that the option carries past New Year ends in the next."""
    first, second = question.plan(option, 0), question.plan(option, 1)
    fleets, year = question.fleets(option), question.basis.year
    this_year = (
        row
        for gear in first.schedule.fishing.gears
        for row in spells_of(option.name, fleets[gear.fleet], gear, gear.is_open, year)
    )
    added = {gear for season in second.seasons for gear in season.gears}
    next_year: list[OpenSpell] = []
    for number, gear in enumerate(second.schedule.fishing.gears):
        days = gear.is_open & (second.is_carried_over[number] | (number in added))
        next_year += spells_of(option.name, fleets[gear.fleet], gear, days, year + 1)
    return joined(this_year, next_year)


def bushel_limits(question: Question, option: Option) -> Iterator[BushelLimitEffect]:
    reach = critical_value(question.request.interval_level)
    for fleet, sex, effect in question.planners[0].bushel_limits.of_measures(
        option, question.rules
    ):
        margin = None if effect.standard_error is None else reach * effect.standard_error
        yield BushelLimitEffect(
            option=option.name,
            fleet=fleet,
            licence=effect.licence,
            from_=effect.first,
            to=effect.last,
            trips=effect.trips,
            share_capped=effect.share_capped,
            kept_share=effect.kept_share,
            kept_low=None if margin is None else max(effect.kept_share - margin, 0),
            kept_high=None if margin is None else effect.kept_share + margin,
            sex=sex,
            basis=effect.basis,
        )


def quotas(question: Question, option: Option, run: OptionRun) -> Iterator[QuotaOutcome]:
    level, days = question.request.interval_level, calendar_days(question.basis.year)

    def outcome(
        quota_lb: float, landed_lb: Floats, closing_days: Floats, **whose: Any
    ) -> QuotaOutcome:
        landed, shares = spread(landed_lb, level), [0.5, (1 - level) / 2, (1 + level) / 2]
        closing = np.quantile(np.nan_to_num(closing_days, nan=len(days)), shares, method="nearest")
        median, earliest, latest = (
            str(days[int(day)]) if day < len(days) else None for day in closing
        )
        return QuotaOutcome(
            option=option.name,
            **whose,
            quota_lb=quota_lb,
            catch_lb=landed.value,
            low=landed.low,
            high=landed.high,
            probability_reached=float(np.mean(landed_lb >= _REACHED * quota_lb)),
            closes=median,
            closes_low=earliest,
            closes_high=latest,
        )

    limiting = [change for change in option.changes if change.quota_lb is not None]
    for change, million_lb, closing_days in zip(
        limiting, run.quota_lb, run.closing_days, strict=True
    ):
        yield outcome(
            change.quota_lb or 0, million_lb * 1e6, closing_days, fleet=change.fleet, sex=change.sex
        )
    for fleet, fishery in enumerate(option.fisheries, len(question.rules.fleets)):
        landed_lb = run.million_lb[:, fleet].sum(axis=1) * 1e6
        yield outcome(
            fishery.quota_lb, landed_lb, landed_lb * np.nan, fleet=fishery.name, sex=fishery.sex
        )
