"""Joins the refits into the review's tables."""

from collections.abc import Iterator, Mapping
from typing import get_args

import numpy as np

from api_schemas.advice.fit_review import (
    BridgeEstimate,
    FitReviewRequest,
    FitReviewResult,
    Followed,
    JitteredStart,
    PeeledEstimate,
    Profiled,
    SelfTest,
)
from bluecrab.advice.fit.estimates import paths
from bluecrab.advice.fit.pieces import as_problem
from bluecrab.advice.fit.record import YEARS_BEFORE, Record
from bluecrab.advice.fit.search import Search
from bluecrab.advice.review import checks, explanation, hindcast, priors, profiles, residuals
from bluecrab.advice.review.plan import WHOLE, Plan, Refit
from bluecrab.advice.review.records import last_years
from bluecrab.advice.review.sources import recorded
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import PieceOutput, PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.statistics.draws import spread

Settled = Mapping[Refit, PieceOutput]
Estimates = dict[Followed, dict[int, float]]


def finish(case: Case[FitReviewRequest], outputs: PieceOutputs) -> FitReviewResult:
    plan, level = case.once(Plan.of), case.request.interval_level
    ends = {at: refit for refit, at in plan.last_pieces.items() if refit.kind != "scan"}
    ended = {ends[at]: output for at, output in enumerate(outputs) if at in ends}
    settled = {refit: output for refit, output in ended.items() if output["has_converged"]}
    unsettled = [refit for refit in ended if refit not in settled]

    # The whole fit cannot be left out. If it has not settled, that is a check that fails.
    problem, best = as_problem(plan.whole), Search.resumed(ended[WHOLE])
    settled[WHOLE] = {
        "point": best.point,
        "paths": paths(problem.replay, *problem.unpack(best.point[None])),
        "residuals": problem.layout.standardized(problem.misfits(best.point[None])[0], best.errors),
    }
    by_source, by_size = residuals.by_source(problem, best)
    tested = [each for each in by_source if len(each.years) >= residuals.FEWEST_TESTED]
    forecasts = {number: each["forecasts"] for number, each in _of_kind(settled, "peel").items()}
    result = FitReviewResult(
        answer="",
        assumptions=[],
        warnings=[],
        provenance=case.provenance,
        stock_name=plan.fit.stock.name,
        interval_level=level,
        checks=[],
        retrospective=list(_retrospective(plan, settled, level)),
        hindcast=list(hindcast.table(plan.whole.rows, forecasts, level)),
        residual_tests=[each.tested() for each in tested],
        residuals=[row for each in by_source for row in each.rows()],
        size_residuals=by_size,
        profiles=[
            row
            for profile in get_args(Profiled)
            if (tried := _of_kind(settled, profile).values())
            for row in profiles.table(
                problem, profile, [(x["point"], x["residuals"]) for x in (settled[WHOLE], *tried)]
            )
        ],
        priors=list(priors.table(plan.fit, level)),
        bridge=list(_bridge(plan, settled)),
        jitters=list(_jitters(plan.whole, settled)),
        self_tests=list(_self_tests(plan.whole, settled)),
        record=list(recorded(plan.whole.rows)),
    )
    result.checks = checks.of(result, is_settled=plan.fit.is_settled and best.has_converged)
    result.answer = explanation.answer(result, plan, unsettled)
    result.assumptions = list(explanation.assumptions(result))
    result.warnings = list(explanation.warnings(result, plan, unsettled))
    return result


def _of_kind(settled: Settled, kind: str) -> dict[int, PieceOutput]:
    return {refit.number: output for refit, output in settled.items() if refit.kind == kind}


def _estimates(record: Record, path: Floats) -> Estimates:
    """One run's, in the years that the record tells of."""
    return {
        quantity: {
            year: max(each, 1e-30)
            for year, each in list(zip(record.years, values, strict=True))[YEARS_BEFORE:]
            if year <= last
        }
        for quantity, last, values in zip(
            get_args(Followed), last_years(record), path.tolist(), strict=True
        )
    }


def _retrospective(plan: Plan, settled: Settled, level: float) -> Iterator[PeeledEstimate]:
    whole = _estimates(plan.whole, settled[WHOLE]["paths"][0])
    drawn = np.concatenate([each["paths"] for each in _of_kind(settled, "draws").values()])
    peels = {
        number: _estimates(plan.peels[number - 1], output["paths"][0])
        for number, output in _of_kind(settled, "peel").items()
    }
    for what, (quantity, best) in enumerate(whole.items()):
        # Where the record has a gap, several peels end in one year. The shortest stands for it.
        ending_in = {max(peels[number][quantity]): number for number in sorted(peels)}
        lasts = {number: year for year, number in ending_in.items()}
        differences = {x: peels[x][quantity][year] / best[year] - 1 for x, year in lasts.items()}
        rho = float(np.mean(list(differences.values()))) if peels else None
        for number, estimates in ({0: whole} | peels).items():
            for year, estimate in estimates[quantity].items():
                _, low, high = spread(drawn[:, what, year - plan.whole.years[0]], level, estimate)
                yield PeeledEstimate(
                    peel=number,
                    year=year,
                    quantity=quantity,
                    estimate=estimate,
                    low=None if number else low,
                    high=None if number else high,
                    relative_difference=differences[number] if year == lasts.get(number) else None,
                    mohns_rho=rho,
                )


def _bridge(plan: Plan, settled: Settled) -> Iterator[BridgeEstimate]:
    """A step that did not settle is left out, and the next is named for both changes."""
    before: Estimates = {}
    changes = []
    for number, step in enumerate(plan.bridge):
        changes += [step.change]
        if (refit := Refit("bridge", number) if step.record else WHOLE) not in settled:
            continue
        after = _estimates(step.record or plan.whole, settled[refit]["paths"][0])
        for quantity, by_year in after.items():
            for year, estimate in by_year.items():
                was = before.get(quantity, {}).get(year)
                yield BridgeEstimate(
                    step=number,
                    change="; ".join(changes),
                    year=year,
                    quantity=quantity,
                    estimate=estimate,
                    change_percent=was and 100 * (estimate / was - 1),
                )
        before, changes = after, []


def _jitters(record: Record, settled: Settled) -> Iterator[JitteredStart]:
    least = settled[WHOLE]["residuals"] @ settled[WHOLE]["residuals"]
    for number, output in _of_kind(settled, "jitter").items():
        females = _estimates(record, output["paths"][0])["mature_females_millions"]
        yield JitteredStart(
            start=number,
            misfit=(output["residuals"] @ output["residuals"] - least) / 2,
            mature_females_millions=females[max(females)],
        )


def _self_tests(record: Record, settled: Settled) -> Iterator[SelfTest]:
    for number, output in _of_kind(settled, "self-test").items():
        found, true = (_estimates(record, path) for path in output["paths"])
        for quantity, by_year in found.items():
            logs = np.log([each / true[quantity][year] for year, each in by_year.items()])
            yield SelfTest(
                record=number,
                quantity=quantity,
                mean_error=np.expm1(logs.mean()),
                last_error=np.expm1(logs[-1]),
            )
