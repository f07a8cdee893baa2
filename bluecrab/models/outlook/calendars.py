"""The rules and the daily rates under each option, as tables."""

import itertools
from collections.abc import Iterator

import numpy as np

from api_schemas.outlook import MonthlyCatch, OpenSpell, OutlookRequest
from bluecrab.common.arrays import Floats
from bluecrab.engine.season import SEXES, calendar_months
from bluecrab.inputs.harvest import calendar_days
from bluecrab.models.bay.fishery import harvests
from bluecrab.models.bay.setting import Rules
from bluecrab.models.outlook import plan
from bluecrab.statistics.estimates import defined


def spells(request: OutlookRequest, rules: Rules, year: int) -> Iterator[OpenSpell]:
    days, ones = calendar_days(year), np.ones((len(rules.fleets), 2, 12))
    for option in plan.options(request):
        for each in harvests(rules, ones, year, option):
            edges = np.flatnonzero(np.diff(each.daily_rate, prepend=0, append=0))
            for start, stop in itertools.pairwise(edges):
                if each.daily_rate[start]:
                    yield OpenSpell(
                        option=option.name,
                        fleet=rules.fleets[each.fleet],
                        sex=each.sex,
                        shell=each.shell,
                        opens=str(days[start]),
                        closes=str(days[stop - 1]),
                        mature=each.mature,
                        min_width_mm=each.min_width_mm or None,
                        max_width_mm=defined(each.max_width_mm),
                        relative_effort=each.daily_rate[start],
                    )


def months(
    request: OutlookRequest, rules: Rules, year: int, rates: Floats, monthly_lb: Floats
) -> Iterator[MonthlyCatch]:
    month_of_day = calendar_months(year)
    for option, pounds in zip(plan.options(request), monthly_lb, strict=True):
        daily = np.zeros((len(rules.fleets), 2, len(month_of_day)))
        for each in harvests(rules, rates, year, option):
            of_sex = daily[each.fleet, SEXES.index(each.sex)]
            np.maximum(of_sex, each.daily_rate, out=of_sex)
        for (fleet, sex, month), catch_lb in np.ndenumerate(pounds):
            of_month = daily[fleet, sex, month_of_day == month]
            yield MonthlyCatch(
                option=option.name,
                fleet=rules.fleets[fleet],
                sex=SEXES[sex],
                month=month + 1,
                catch_lb=catch_lb,
                daily_fishing_mortality=of_month.sum() / max(np.count_nonzero(of_month), 1),
            )
