"""Joins the best fit and its draws into the result's tables."""

import itertools
import math
from collections.abc import Iterator
from typing import get_args

import numpy as np

from api_schemas.advice.bay_fit import (
    BayFitRequest,
    BayFitResult,
    Carried,
    Draw,
    Estimated,
    FittedValue,
    UsualMonth,
    YearEstimate,
)
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.fishery.prices import usual_prices
from bluecrab.advice.fit import comparison, estimates, explanation, history, surveys
from bluecrab.advice.fit.observations import ALL_FLEETS, Series
from bluecrab.advice.fit.pieces import Drawn, figures_at, optima, problem_of
from bluecrab.advice.fit.preparation import last_pieces
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.record import YEARS_BEFORE, Record
from bluecrab.advice.fit.seen import Seen
from bluecrab.advice.fit.unknowns import EGGS, SPAWNERS, Values
from bluecrab.arrays import Floats
from bluecrab.engine.season import calendar_months
from bluecrab.execution.pieces import PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.inputs.season_dates import USUAL_YEAR
from bluecrab.statistics.draws import spread
from bluecrab.statistics.least_squares import converged


def finish(case: Case[BayFitRequest], outputs: PieceOutputs) -> BayFitResult:
    record, problem, level = (
        case.once(Record.of),
        case.once(problem_of),
        case.request.interval_level,
    )
    pieces = last_pieces(case)["optimum"]
    rest = list(itertools.islice(outputs, pieces.start, None))
    best, rest = optima(problem, rest[: len(pieces)])[0], rest[len(pieces) :]
    drawn = Drawn(*(np.concatenate([each[name] for each in rest]) for name in Drawn._fields))
    kept, share_converged = converged(drawn.distance)
    drawn = Drawn(*(each[kept] for each in drawn))

    # From here on, the first run is the best fit and the others are the draws.
    amounts, shares, by_year = (
        np.concatenate(pair)
        for pair in zip(figures_at(problem, best.point[None]), drawn[3:], strict=True)
    )
    values, yearly = problem.unpack(np.vstack([best.point, drawn.points]))
    values = {
        **values,
        **dict(zip(problem.error_names, np.vstack([best.errors, drawn.errors]).T, strict=True)),
    }
    fitted = problem.fitted(*problem.unpack(best.point[None]))
    points = list(history.history(problem, best.point, best.errors, level))
    stock, faults = (
        problem.design.stock,
        list(explanation.unsettled(problem, best, share_converged)),
    )
    result = BayFitResult(
        answer="",
        assumptions=list(explanation.assumptions(case.request, record)),
        warnings=faults,
        provenance=case.provenance,
        interval_level=level,
        is_settled=not faults,
        price_first_year=stock.price_years[0] if stock.price_years else None,
        price_last_year=stock.price_years[1] if stock.price_years else None,
        estimates=list(_estimates(problem, by_year, level)),
        parameters=list(_parameters(problem, values, best.apart, level)),
        residuals=list(
            comparison.residuals(
                problem, fitted, problem.layout.standardized(best.misfits, best.errors)
            )
        ),
        fit=list(comparison.fit_points(problem, amounts, shares, level)),
        sizes=list(comparison.pooled_sizes(problem, fitted)),
        history=points,
        skill_scores=list(history.skill_scores(points)),
        months=list(_months(problem, best.point)),
        draws=list(_draws(problem, values, by_year)),
        stock=stock,
        carried=_carried(problem, values, yearly, by_year),
    )
    result.answer = explanation.answer(result, record)
    result.warnings += explanation.left_out_of_intervals(share_converged)
    result.warnings += explanation.warnings(result, record)
    return result


def _estimates(problem: Problem, by_year: Floats, level: float) -> Iterator[YearEstimate]:
    """A season that no row has yet seen has only its January."""
    last_season = max(
        row.span[-1] // 12 for row in problem.rows if row.series.measure.startswith("catch")
    )
    for what, quantity in enumerate(get_args(Estimated)):
        enters_in_january = (
            what == estimates.YEARS_RECRUITS and not problem.constants.recruits_settle
        )
        for turn, year in list(enumerate(problem.years))[YEARS_BEFORE:]:
            if year < problem.years[-1] or year == last_season or enters_in_january or not what:
                own = by_year[:, what, turn]
                estimate, low, high = spread(own[1:], level, float(own[0]))
                yield YearEstimate(
                    year=year, quantity=quantity, estimate=estimate, low=low, high=high
                )


def _parameters(
    problem: Problem, values: Values, apart: Floats, level: float
) -> Iterator[FittedValue]:
    design, distances = problem.design, dict(zip(problem.free, apart.tolist(), strict=False))
    for name, unknown in (design.lasting | design.errors).items():
        estimate, low, high = spread(values[name][1:], level, float(values[name][0]))
        yield FittedValue(
            parameter=name,
            estimate=estimate,
            low=low,
            high=high,
            prior_median=None if math.isinf(unknown.log_sd) else unknown.median,
            chains_disagreement=1 + distances[name] if name in distances else None,
            description=unknown.description,
        )


def _months(problem: Problem, point: Floats) -> Iterator[UsualMonth]:
    design, (values, yearly) = problem.design, problem.unpack(point[None])
    stock, landed = design.stock, []
    for past, outcome in problem.replay.run(values, yearly):
        seen = Seen(design, values, past, outcome)
        each = [
            seen.by_month(Series(ALL_FLEETS, "catch_lb", place=x))[0] for x in stock.place_names
        ]
        landed.append((stock.rules_in(past.year) is stock.baseline, each))
    pounds = np.mean([each for is_today, each in landed if is_today] or [landed[-1][1]], axis=0)
    waters = Waters.of(USUAL_YEAR, design.today, problem.climate.usual_in(USUAL_YEAR))
    prices = usual_prices(stock)[(design.today.share_of_effort > 0).argmax(axis=0)].mean(axis=1)
    for place, name in enumerate(stock.place_names):
        effort = np.bincount(calendar_months(USUAL_YEAR), waters.effort[place])
        for month, dollars in enumerate(prices[place].tolist()):
            yield UsualMonth(
                fleet=name,
                month=month + 1,
                effort_share=effort[month],
                catch_lb=round(min(pounds[place, month], 1e15)),
                dollars_per_lb=None if math.isnan(dollars) else dollars,
            )


def _draws(problem: Problem, values: Values, by_year: Floats) -> Iterator[Draw]:
    """To five figures, which is far finer than any is known, and keeps a stored fit short."""
    columns, stock = dict(values), problem.design.stock
    if problem.design.has_winter_counts and not problem.constants.recruits_settle:
        counted = by_year[:, estimates.YEARS_RECRUITS] * values["juvenile_catchability"][:, None]
        is_today = np.array([stock.rules_in(year) is stock.baseline for year in problem.years])
        for name, years in (("", is_today), ("earlier_", ~is_today)):
            if years.any():
                columns[f"{name}juveniles_counted_millions"] = counted[:, years].mean(axis=1)
    for at in range(1, len(by_year)):
        yield Draw(draw=at, **{name: float(f"{each[at]:.5g}") for name, each in columns.items()})


def _carried(problem: Problem, values: Values, yearly: Values, by_year: Floats) -> Carried:
    logs = np.log(by_year.clip(1e-300))
    kept = {
        **problem.as_kept(values, yearly),
        EGGS: logs[:, estimates.EGGS],
        SPAWNERS: logs[:, estimates.SPAWNERS],
    }
    return Carried(
        rows=[row.as_saved() for row in problem.rows],
        usual_c=problem.climate.usual_c.tolist(),
        years_c={year: each.tolist() for year, each in problem.climate.years_c.items()},
        first_year=problem.years[0],
        yearly={name: (each[1:].round(3) + 0.0).tolist() for name, each in kept.items()},
        surveys=surveys.as_carried(problem.design, problem.rows),
    )
