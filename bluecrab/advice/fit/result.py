"""Joins the chains into draws, fits the yearly errors, and sets observed beside fitted."""

from collections.abc import Iterator, Mapping

import numpy as np

from api_schemas.advice.bay_fit import (
    BayFitRequest,
    BayFitResult,
    FitPoint,
    FittedValue,
    UsualMonth,
)
from api_schemas.advice.bay_priors import BayDraw
from bluecrab.advice.fit import explanation, history
from bluecrab.advice.fit.comparison import CONSTANTS, LASTING, Comparison, FittedPeriod, values_at
from bluecrab.advice.fit.sampler import comparison_of, sample_of
from bluecrab.advice.setting.bay_start import record_of, usual_response
from bluecrab.advice.setting.surprises import surprise_warnings, surprises_of
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.statistics.draws import spread
from bluecrab.statistics.sampling import disagreement
from bluecrab.stock.filtering import follow
from bluecrab.stock.grid import PLACES
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Errors, Parameters


def finish(case: Case[BayFitRequest], outputs: PieceOutputs) -> BayFitResult:
    """Take the draws from the chains, and then fit how the years vary about them.

    Each draw is run once more, to set it beside each period's figures and each year's record.
    """
    request, comparison = case.request, case.once(comparison_of)
    record, level = comparison.record, request.interval_level
    sample = sample_of(request, list(outputs))
    values = _rounded(values_at(sample.draws(request.draws), LASTING, request.priors))
    fitted, effort = comparison.periods(values), record.periods[-1].effort_by_month

    years = record_of(record.survey)
    medians = Parameters.of({name: np.median(each, keepdims=True) for name, each in values.items()})
    errors, are_errors_sound = history.yearly_errors(
        years,
        usual_response(Life(medians, CONSTANTS), effort),
        request.priors,
        request.draws,
        np.random.default_rng([case.seed, 0]),
    )
    values |= _rounded(errors)
    response = usual_response(Life(Parameters.of(values), CONSTANTS), effort)
    yearly = Errors.of(values)
    points = list(history.history(years, response, yearly, level))

    r_hats = dict(zip(LASTING, disagreement(sample.path).tolist(), strict=True))
    result = BayFitResult(
        answer="",
        assumptions=list(explanation.assumptions(request, record)),
        warnings=[],
        provenance=case.provenance,
        interval_level=level,
        is_settled=max(r_hats.values()) <= explanation.MOST_DISAGREEMENT and are_errors_sound,
        price_first_year=record.price_years[0],
        price_last_year=record.price_years[1],
        parameters=list(_parameters(request, values, r_hats)),
        fit=list(_fit_points(comparison, fitted, level)),
        history=points,
        skill_scores=list(history.skill_scores(points)),
        months=list(_months(comparison, fitted[-1])),
        draws=[
            BayDraw(draw=index + 1, **{name: each[index] for name, each in values.items()})
            for index in range(request.draws)
        ],
    )
    result.answer = explanation.answer(result)
    result.warnings = [
        *explanation.sampler_warnings(
            r_hats, has_found_mode=sample.has_found_mode, are_errors_sound=are_errors_sound
        ),
        *explanation.warnings(request, record, result),
        *explanation.prior_warnings(request.priors, result),
        *surprise_warnings(surprises_of(follow(years, response, yearly), yearly)),
    ]
    return result


def _rounded(values: Mapping[str, Floats]) -> dict[str, Floats]:
    """To five figures, which is far finer than any is known, and keeps a stored fit short."""
    return {name: np.array([float(f"{x:.5g}") for x in each]) for name, each in values.items()}


def _parameters(
    request: BayFitRequest, values: Mapping[str, Floats], r_hats: Mapping[str, float]
) -> Iterator[FittedValue]:
    for name, prior in request.priors:
        estimate, low, high = spread(
            values[name], request.interval_level, float(np.median(values[name]))
        )
        yield FittedValue(
            parameter=name,
            estimate=estimate,
            low=low,
            high=high,
            prior_median=prior.median,
            chains_disagreement=r_hats.get(name),
            description=str(type(request.priors).model_fields[name].description),
        )


def _fit_points(
    comparison: Comparison, fitted: list[FittedPeriod], level: float
) -> Iterator[FitPoint]:
    for period, figure, values in comparison.beside(fitted):
        mean, low, high = spread(values, level)
        yield FitPoint(
            period=period,
            quantity=figure.quantity,
            fleet=None if figure.place is None else PLACES[figure.place],
            month=None if figure.month is None else figure.month + 1,
            observed=figure.observed,
            fitted=mean,
            low=low,
            high=high,
        )


def _months(comparison: Comparison, last: FittedPeriod) -> Iterator[UsualMonth]:
    record = comparison.record
    effort, million_lb = record.periods[-1].effort_by_month, last.million_lb_by_month.mean(axis=0)
    for place, month in np.ndindex(effort.shape):
        yield UsualMonth(
            fleet=PLACES[place],
            month=month + 1,
            effort_share=effort[place, month] / effort[place].sum(),
            catch_lb=round(million_lb[place, month] * 1e6),
            dollars_per_lb=float(record.dollars_per_lb[place, month]),
        )
