"""The rules under each option, and what its bushel limits and quotas come to, as tables."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from api_schemas.outlook import Option
from api_schemas.outlook_tables import BushelLimitEffect, OpenSpell, QuotaOutcome
from bluecrab.bay.fishing import Gear
from bluecrab.common.arrays import Floats, Mask
from bluecrab.engine.season import SEXES, SHELLS
from bluecrab.inputs.season_dates import calendar_days
from bluecrab.models.outlook.option_run import OptionRun
from bluecrab.models.outlook.question import Question
from bluecrab.statistics.draws import spread
from bluecrab.statistics.estimates import defined
from bluecrab.statistics.intervals import critical_value

_REACHED = 0.99


def spells(question: Question, option: Option) -> Iterator[OpenSpell]:
    """This year's open spells. One that the option carries past New Year ends in the next."""
    first, second = (
        question.planners[0].plan(option, "first"),
        question.planners[1].plan(option, "last"),
    )
    rows = [
        row
        for gear in first.schedule.fishing.gears
        for row in _spells_of(question, option, gear, gear.is_open, question.setting.year)
    ]
    added = {gear for season in second.seasons for gear in season.gears}
    for number, gear in enumerate(second.schedule.fishing.gears):
        days = gear.is_open & (second.is_carried_over[number] | (number in added))
        for row in _spells_of(question, option, gear, days, question.setting.year + 1):
            before = (replace(row, opens=each.opens, closes="12-31") == each for each in rows)
            if (
                row.opens == "01-01"
                and (at := next(itertools.compress(itertools.count(), before), None)) is not None
            ):
                rows[at] = replace(rows[at], closes=row.closes)
            else:
                rows.append(row)
    yield from rows


def _spells_of(
    question: Question, option: Option, gear: Gear, is_open: Mask, year: int
) -> Iterator[OpenSpell]:
    days, relative = calendar_days(year), gear.relative_effort * is_open
    for limit in dict.fromkeys(limit for limits in gear.limits for limit in limits):
        effort = relative * np.array([limit in limits for limits in gear.limits])[gear.limits_on]
        for start, stop in itertools.pairwise(np.flatnonzero(np.diff(effort, prepend=0, append=0))):
            if effort[start] and limit.min_width_mm < limit.max_width_mm:
                yield OpenSpell(
                    option=option.name,
                    fleet=question.fleets(option)[gear.fleet],
                    sex=SEXES[gear.sex],
                    shell=SHELLS[gear.shell],
                    opens=str(days[start]),
                    closes=str(days[stop - 1]),
                    mature=limit.mature,
                    min_width_mm=limit.min_width_mm or None,
                    max_width_mm=defined(limit.max_width_mm),
                    relative_effort=effort[start],
                )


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
    level, days = question.request.interval_level, calendar_days(question.setting.year)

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
