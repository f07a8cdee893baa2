"""What closing each single week would cost and gain.

There are over a hundred such closures, so they are run on the first few dozen draws only. In each
other draw, the effect of a pound that is not caught is predicted from that draw's stock, and
multiplied by its own catch in that week.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from api_schemas.advice.measures import Measures
from api_schemas.advice.outlook_tables import WeekSaving
from bluecrab.advice.fishery.costs import cut
from bluecrab.advice.outlook.baseline import Baseline
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.outlook.trial import Trial
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, MALE, SEXES
from bluecrab.inputs.season_dates import calendar_days
from bluecrab.statistics.draws import Change, change, spread
from bluecrab.stock import crabs
from bluecrab.stock.crabs import ADULT_FEMALES, Crabs
from bluecrab.stock.efforts import YearAhead

# What is kept of each closure, for each draw: all are the closure less the baseline.
_POUNDS, _DOLLARS, _FEMALES, _EGGS, _NEXT_EGGS = range(5)
_RIDGE = 3.0  # steadies a regression of a few dozen draws on about thirty traits


def run_weeks(unchanged: Trial, part: int, parts: int, at_once: int) -> dict[str, Floats]:
    """One part of the closures. `closures` has the fleet, sex and week of each of `effects`."""
    question = unchanged.question
    baseline = unchanged.baseline.only(range(question.savings_draws))
    weeks = range(0, unchanged.plan.schedule.fishing.days, 7)
    # Recreational fishers fish on when a fleet is closed.
    plan = question.planners[0].plan(Measures(), "first", breaks=weeks, recreation_apart=True)
    schedule = plan.schedule
    year, effort = replace(baseline.year, schedule=schedule), schedule.spread(baseline.effort)
    usual, prices = year.run(effort), question.prices(Measures())
    is_ours = schedule.first_days // 7 % parts == part
    batches = map(unchanged.baseline.only, cut(range(len(unchanged.baseline.effort)), at_once))
    all_pounds = np.concatenate(
        [
            replace(each.year, schedule=schedule)
            .run(schedule.spread(each.effort))
            .pounds[:, is_ours]
            for each in batches
        ]
    )
    to_all_draws = _predictions(unchanged.baseline, len(effort))

    following = unchanged.next_plan.schedule
    until_spawned = slice(
        int(
            np.flatnonzero(
                year.life.constants.spawning_days(following.fishing.year)[following.first_days]
            )[-1]
        )
        + 1
    )

    def eggs_next_year(survivors: Crabs) -> Floats:
        ahead = YearAhead(survivors, year.life, following, question.temperatures_c[1])
        return ahead.run(
            following.spread(baseline.next_effort), females_only=True, spells=until_spawned
        ).eggs

    usual_lb, usual_next_eggs = schedule.by_month(usual.pounds), eggs_next_year(usual.survivors)
    usual_dollars = prices.million_dollars(usual_lb, usual_lb, baseline.price_deviates)
    is_out_for_other = schedule.for_other_sex(schedule.is_open)
    closures, effects, alive, reached = [], [], year.crabs, 0
    for week in range(part, len(weeks), parts):
        spells = np.flatnonzero(schedule.first_days // 7 == week)
        if not usual.pounds[:, spells].any():
            continue
        alive = replace(year, crabs=alive).run(effort, spells=slice(reached, spells[0])).survivors
        reached, rest = spells[0], slice(spells[0], None)
        for fleet in range(len(question.rules.fleets)):
            is_closed = np.outer(
                schedule.first_days // 7 == week,
                (schedule.gear_fleet == fleet) & schedule.is_commercial,
            )
            if not (usual.pounds * is_closed).any():
                continue
            # The sexes do not affect each other, so one run closes the week to both. For each,
            # the pots stay out if they are out for the other.
            pots_out = effort * (~is_closed | is_out_for_other)
            closed = replace(year, crabs=alive).run(
                effort * ~is_closed, pots_out=pots_out, spells=rest
            )
            more_lb = closed.pounds - usual.pounds
            more_lb[:, :reached] = 0
            for sex in (MALE, FEMALE):
                ours = is_closed & (schedule.gear_sex == sex)
                if not (in_these := usual.pounds[:, ours].sum(axis=1)).any():
                    continue
                landed = usual_lb + schedule.by_month(more_lb * (schedule.gear_sex == sex))
                dollars = prices.million_dollars(landed, usual_lb, baseline.price_deviates)
                effect = np.zeros((5, len(landed)))
                effect[_POUNDS] = (landed - usual_lb).sum(axis=(1, 2, 3))
                effect[_DOLLARS] = (dollars - usual_dollars).sum(axis=(1, 2, 3))
                if sex == FEMALE:
                    effect[_FEMALES] = crabs.counted(closed.survivors - usual.survivors, year.life)[
                        :, ADULT_FEMALES
                    ]
                    effect[_EGGS] = (closed.eggs_by_spell - usual.eggs_by_spell)[:, rest].sum(
                        axis=1
                    )
                    effect[_NEXT_EGGS] = eggs_next_year(closed.survivors) - usual_next_eggs
                closures.append((fleet, sex, week))
                a_pound = effect / np.where(in_these > 0, in_these, np.inf)
                effects.append(a_pound @ to_all_draws * all_pounds[:, ours[is_ours]].sum(axis=1))
    return {
        "closures": np.array(closures, dtype=float).reshape(-1, 3),
        "effects": np.array(effects).reshape(-1, 5, len(all_pounds)),
    }


def _predictions(baseline: Baseline, run: int) -> Floats:
    """[draw that was run, draw]: the weights that give a figure in every draw.

    A draw that was run keeps its own. The others come from a ridge regression on the logs of what
    sets one draw apart from another.
    """
    amounts = np.column_stack(
        [
            *(
                each.reshape(len(each), -1)
                for each in vars(baseline.start.life.parameters).values()
            ),
            baseline.start.mortality,
            baseline.effort.sum(axis=(1, 3)),
            crabs.counted(baseline.year.crabs, baseline.year.life),
        ]
    )
    traits = np.column_stack([np.log(np.maximum(amounts, 1e-9)), baseline.price_deviates])
    traits = (traits - traits[:run].mean(axis=0)) / np.maximum(traits.std(axis=0), 1e-6)
    known, others = traits[:run], traits[run:]
    slopes = np.linalg.solve(known.T @ known + _RIDGE * np.eye(traits.shape[1]), known.T)
    return np.column_stack([np.eye(run), 1 / run + (others @ slopes).T])


def rows(
    question: Question, closures: Floats, effects: Floats, usual: Floats
) -> Iterator[WeekSaving]:
    """`usual` is the baseline's females, eggs and next year's eggs, as [quantity, draw]."""
    level, days = question.request.interval_level, calendar_days(question.basis.year)
    for index in np.lexsort(closures.T[::-1]):
        (fleet, sex, week), effect = closures[index].astype(int), effects[index]
        females, eggs, next_eggs = (
            change(base + gain, base, level)
            for base, gain in zip(usual, effect[_FEMALES:], strict=True)
        )
        pounds = spread(-1e6 * effect[_POUNDS], level)
        dollars, least, most = (
            spread(-1e6 * effect[_DOLLARS], level) if question.has_prices else (None, None, None)
        )
        saved, billion_eggs = effect[_FEMALES].mean(), effect[_EGGS:].sum(axis=0).mean() / 1000
        yield WeekSaving(
            fleet=question.rules.fleets[fleet],
            sex=SEXES[sex],
            week=week + 1,
            from_=str(days[7 * week]),
            to=str(days[7 * week :][:7][-1]),
            cost_lb=pounds.value,
            cost_lb_low=pounds.low,
            cost_lb_high=pounds.high,
            cost_dollars=dollars,
            cost_dollars_low=least,
            cost_dollars_high=most,
            females_gained_millions=saved,
            **as_columns("females_change", females),
            **as_columns("eggs_change", eggs),
            **as_columns("next_year_eggs_change", next_eggs),
            lb_per_female=_each(pounds.value, saved * 1e6),
            dollars_per_female=_each(dollars, saved * 1e6),
            dollars_per_billion_eggs=_each(dollars, billion_eggs),
        )


def _each(cost: float | None, gained: float) -> float | None:
    return cost / gained if cost is not None and gained > 0 else None


def as_columns(name: str, percent: Change) -> dict[str, Any]:
    return {
        f"{name}_percent": percent.value,
        f"{name}_low": percent.low,
        f"{name}_high": percent.high,
    }
