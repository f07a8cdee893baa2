"""`stock-recruit`: six recruitment forms and two fishing forms, fitted and ranked."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from pydantic import ValidationError

from api_schemas.biology import RecruitmentForm
from api_schemas.studies.stage_dynamics import Fishing, Recruitment
from api_schemas.studies.stock_recruit import (
    FishingFit,
    LikelihoodRatioTest,
    RecruitmentFit,
    Relation,
    Residual,
    StockRecruitCurvePoint,
    StockRecruitRequest,
    StockRecruitResult,
)
from bluecrab.export.plain_names import RECRUITMENT_FORMS
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import PUBLISHED_WARNING, is_published
from bluecrab.statistics.recruitment_forms import POWERS, recruits
from bluecrab.studies.stages.fitting import (
    NESTED,
    FittedForm,
    akaike_weights,
    fit,
    likelihood_ratio,
)
from bluecrab.studies.stages.observations import (
    Observation,
    catch_points,
    recruitment_points,
    what_is_lacking,
)

# fA/(s + A) is the hyperbolic recruitment form with α = f/s and b = 1/s.
_FISHING_FORMS: dict[str, RecruitmentForm] = {"linear": "linearm", "hyperbolic": "hyperm"}

_ASSUMPTIONS = [
    "Errors are normal, independent and of one size, and the stock is known without error.",
    "The weights compare these forms with each other. They do not say that any fits well.",
    "Chi-square p-values are conservative, as the simpler form lies at the edge of the other.",
]


@dataclass(frozen=True)
class _Ranking:
    relation: Relation
    points: list[Observation]
    fits: dict[str, FittedForm]
    """By the form's name, best first."""

    def scores(self) -> Iterator[tuple[Any, FittedForm, dict[str, Any]]]:
        """Each form's name, its fit, and the columns of a `Score` row."""
        criteria = [each.aicc for each in self.fits.values()]
        for (name, each), weight in zip(self.fits.items(), akaike_weights(criteria), strict=True):
            shared = ("converged", "parameters", "rss", "aicc", "r_squared")
            columns = {column: getattr(each, column) for column in shared}
            yield name, each, columns | {"delta_aicc": each.aicc - criteria[0], "weight": weight}

    def tests(self) -> Iterator[LikelihoodRatioTest]:
        for (name, fuller), (against, simpler) in product(self.fits.items(), repeat=2):
            if fuller.parameters > simpler.parameters:
                ratio, p_value = likelihood_ratio(fuller, simpler)
                yield LikelihoodRatioTest(
                    relation=self.relation,
                    form=name,
                    against=against,
                    test="chi-square" if (fuller.form, simpler.form) in NESTED else "vuong",
                    statistic=ratio,
                    p_value=p_value,
                )

    def residuals(self) -> Iterator[Residual]:
        for name, each in self.fits.items():
            for point, residual in zip(self.points, each.residuals.tolist(), strict=True):
                yield Residual(
                    relation=self.relation,
                    form=name,
                    year=point.year,
                    stock=point.stock,
                    observed=point.outcome,
                    fitted=point.outcome - residual,
                    residual=residual,
                )

    def curves(self) -> Iterator[StockRecruitCurvePoint]:
        for name, each in self.fits.items():
            for stock in np.linspace(0, max(point.stock for point in self.points), 101).tolist():
                fitted = recruits(each.form, each.alpha, each.b, stock)
                yield StockRecruitCurvePoint(
                    relation=self.relation, form=name, stock=stock, fitted=fitted
                )


def run(case: Case[StockRecruitRequest]) -> StockRecruitResult:
    """Fit each recruitment and fishing form to the case's points, and rank them by AICc.

    Recruitment relates a year's adult females to the next year's juveniles, and fishing relates the
    catch to the stock. The two sets of forms are fitted separately, and the fishing forms only if
    there are enough catches.

    Returns:
        The best form of each kind, which a `stage-dynamics` request can take, and every form's
        score, residuals and curve. A form that did not converge has no coefficients.
    """
    recruitment = _rank("recruitment", recruitment_points(case), {form: form for form in POWERS})
    catches = catch_points(case)
    fishing = _rank("fishing", catches, {} if what_is_lacking(catches) else _FISHING_FORMS)
    both = (recruitment, fishing)
    fits = [
        RecruitmentFit(
            form=name,
            alpha=each.alpha if each.converged else None,
            b=each.b if each.converged else None,
            **score,
        )
        for name, each, score in recruitment.scores()
    ]
    fishing_fits = [
        FishingFit(form=name, **_fishing_coefficients(each), **score)
        for name, each, score in fishing.scores()
    ]
    best = next((row for row in fits if row.converged), None)
    return StockRecruitResult(
        answer=_answer(best, fits, len(recruitment.points)),
        assumptions=_ASSUMPTIONS + _survey_assumptions(case.request),
        warnings=list(_warnings(case.request, recruitment, fishing)),
        provenance=case.provenance,
        recruitment=Recruitment(form=best.form, alpha=best.alpha, b=best.b) if best else None,
        fishing=_best_fishing(fishing_fits),
        pair_count=len(recruitment.points),
        catch_count=len(catches),
        fits=fits,
        fishing_fits=fishing_fits,
        likelihood_ratio_tests=[row for each in both for row in each.tests()],
        residuals=[row for each in both for row in each.residuals()],
        curves=[row for each in both for row in each.curves()],
    )


def _rank(
    relation: Relation, points: list[Observation], forms: Mapping[str, RecruitmentForm]
) -> _Ranking:
    stock = np.array([point.stock for point in points], dtype=float)
    observed = np.array([point.outcome for point in points], dtype=float)
    fits = {name: fit(form, stock, observed) for name, form in forms.items()}
    return _Ranking(relation, points, dict(sorted(fits.items(), key=lambda each: each[1].aicc)))


def _fishing_coefficients(found: FittedForm) -> dict[str, Any]:
    if not found.converged:
        return {"rate": None, "half_saturation": None}
    if found.b is None:
        return {"rate": found.alpha, "half_saturation": None}
    return {"rate": found.alpha / found.b, "half_saturation": 1 / found.b}


def _best_fishing(fits: list[FishingFit]) -> Fishing | None:
    for row in fits:
        try:
            if row.converged:
                return Fishing(form=row.form, rate=row.rate, half_saturation=row.half_saturation)
        except ValidationError:  # beyond what stage-dynamics accepts
            continue
    return None


def _answer(best: RecruitmentFit | None, fits: list[RecruitmentFit], count: int) -> str:
    if best is None:
        return f"No recruitment form could be fitted to the {count} pairs."
    coefficients = f"alpha {best.alpha:.4g}" + (f", b {best.b:.4g}" if best.b else "")
    found = f"{RECRUITMENT_FORMS[best.form]} ({coefficients}), with a weight of {best.weight:.2f}"
    if best is not fits[0]:
        return (
            f"Over {count} pairs {RECRUITMENT_FORMS[fits[0].form]} ranks first, but its fit did "
            f"not converge. The best form that did is {found}."
        )
    rivals = ", ".join(RECRUITMENT_FORMS[row.form] for row in fits[1:] if row.weight >= 0.1)
    doubt = f"The data do not rule out {rivals}." if rivals else "No other has a weight of 0.1."
    return f"Over {count} pairs the best recruitment form is {found}. {doubt}"


def _survey_assumptions(request: StockRecruitRequest) -> list[str]:
    if request.pairs is not None:
        return []
    return [
        f"There are {request.juvenile_correction:g} juveniles for each that the survey counts. "
        "Xu et al. do not print their factor; alpha is in proportion to it, and the ranking does "
        "not depend on it.",
        "The catch is fitted against all counted females, juveniles included, as in the paper, "
        "although stage-dynamics applies the fitted form to adults alone.",
    ]


def _warnings(
    request: StockRecruitRequest, recruitment: _Ranking, fishing: _Ranking
) -> Iterator[str]:
    if request.pairs is None:
        if is_published(request.survey):
            yield PUBLISHED_WARNING
        years = {point.year for point in recruitment.points if point.year is not None}
        if gaps := sorted(set(range(min(years), max(years))) - years):
            yield f"Years left out for lack of a count or a rate: {', '.join(map(str, gaps))}."
        if lack := what_is_lacking(fishing.points):
            yield f"The fishing forms were not fitted: they need {lack} of stock and catch."
    for ranking in (recruitment, fishing):
        for name, each in ranking.fits.items():
            if not each.converged:
                yield (
                    f"The {name} {ranking.relation} form did not converge: its best fit lies at "
                    "the limit of the search, so no coefficients are given."
                )
    if next(iter(recruitment.fits)) == "null":
        yield "Constant recruitment fits best: these data show no clear effect of the spawners."
