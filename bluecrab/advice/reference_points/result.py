"""Joins each juvenile's yield to the recruitment curve, and finds the named points."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.interpolate import PchipInterpolator

from api_schemas.advice.reference_curve import (
    GreatestYield,
    NamedPoint,
    PointName,
    ReferencePointsRequest,
    ReferencePointsResult,
    SettledEffort,
)
from api_schemas.biology import RecruitmentForm
from bluecrab.advice.reference_points import efforts_of, explanation, shown_efforts
from bluecrab.advice.reference_points.per_juvenile import PerJuvenile
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.words import notes
from bluecrab.advice.words.long_runs import doubts
from bluecrab.arrays import Floats, Indices
from bluecrab.execution.pieces import PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.statistics.draws import spread
from bluecrab.stock.recruitment import RecruitmentCurve

_STEPS_BETWEEN_EFFORTS = 400  # in all, for finding a point between the efforts that were run
# Each with a slope, or with None for the request's own.
_OTHER_FORMS: tuple[tuple[RecruitmentForm, float | None], ...] = (
    ("null", None),
    ("hyperm", None),
    ("rickerm", None),
    ("rickerAm", None),
    ("hyperm", 0.5),
)
_COLUMNS = (
    ("female_exploitation", "exploitation"),
    ("catch_million_lb", "catch"),
    ("adult_females_millions", "females"),
    ("spawning_potential_ratio", "spawning_potential"),
)


@dataclass(frozen=True)
class _Settled:
    efforts: Floats

    values: Floats
    """[column, effort, draw], in the order of `_COLUMNS`."""

    level: float

    @classmethod
    def of(
        cls,
        efforts: Floats,
        each: PerJuvenile,
        recruitment: Floats,
        curve: RecruitmentCurve,
        level: float,
    ) -> Self:
        """`recruitment` begins with each draw's recruits, and the eggs that give them."""
        recruits, eggs, *_ = recruitment
        laid = each.fertilised_eggs * recruits / eggs.clip(1e-100)
        parts = np.array_split(laid, laid.size // 10_000 + 1)  # which stay in the processor's cache
        juveniles = recruits * np.concatenate([curve.settled(part) for part in parts])
        potential = each.eggs / np.maximum(each.eggs[0], 1e-300)
        values = (
            each.female_exploitation,
            each.million_lb * juveniles,
            each.adult_females * juveniles,
            potential,
        )
        return cls(efforts, np.array(values), level)

    def columns(self, at: int, of_draws: Indices | None = None) -> dict[str, Any]:
        """The mean at one effort, and an interval over the draws: each at its own, if given."""
        draws = np.arange(self.values.shape[2])
        columns = {"effort_multiplier": float(self.efforts[at])}
        for (name, short), values in zip(_COLUMNS, self.values, strict=True):
            own = values[at if of_draws is None else of_draws, draws]
            ends = spread(own, self.level, float(values[at].mean()))
            columns |= zip((name, f"{short}_low", f"{short}_high"), ends, strict=True)
        return columns

    def point(self, name: PointName) -> dict[str, Any]:
        at = int(self._find(name, self.values.mean(axis=2, keepdims=True))[0])
        of_draws = self._find(name, self.values)
        _, low, high = spread(self.efforts[of_draws], self.level, float(self.efforts[at]))
        is_beyond = (of_draws == len(self.efforts) - 1) & (name != "current")
        ends = {
            "effort_low": low,
            "effort_high": high,
            "probability_beyond_curve": float(is_beyond.mean()),
        }
        return self.columns(at, of_draws) | ends

    def at_exploitation(self, share: float | None) -> SettledEffort | None:
        """The first effort of the mean curve that takes this share of females, if any does."""
        takes = self.values[0].mean(axis=1) >= (np.inf if share is None else share)
        return SettledEffort(**self.columns(int(takes.argmax()))) if takes.any() else None

    def _find(self, name: PointName, values: Floats) -> Indices:
        _, catch, _, potential = values
        if name == "current":
            return np.full(values.shape[2], np.searchsorted(self.efforts, 1))
        if name == "msy":
            return np.asarray(catch.argmax(axis=0))
        aim = 0.3 if name == "spr-30" else 0.4
        return np.where(
            potential[-1] > aim, len(self.efforts) - 1, np.abs(potential - aim).argmin(axis=0)
        )


def finish(case: Case[ReferencePointsRequest], outputs: PieceOutputs) -> ReferencePointsResult:
    """At each effort, find the juveniles that replace themselves, and the catch that they give."""
    request, basis, pieces = case.request, case.once(Basis.of), list(outputs)
    run, level = np.array(efforts_of(request)), request.interval_level
    rows = np.concatenate([each["per_juvenile"] for each in pieces], axis=1)
    rows = rows.reshape(len(rows), len(run), -1).swapaxes(0, 1)  # [effort, what, draw]
    # Catch and survival change fastest at small efforts, so the steps are finest there.
    efforts = np.unique(
        [*run, *np.expm1(np.linspace(0, np.log1p(run[-1]), _STEPS_BETWEEN_EFFORTS))[1:-1]]
    )
    _, distinct = np.unique(np.log1p(run).round(9), return_index=True)
    smooth = PchipInterpolator(np.log1p(run[distinct]), rows[distinct])(np.log1p(efforts))
    each = PerJuvenile(*np.maximum(smooth, 0).swapaxes(0, 1))

    recruitment, long_term_recruitment = pieces[0]["levels"]

    def settled_under(curve: RecruitmentCurve) -> _Settled:
        return _Settled.of(efforts, each, recruitment, curve, level)

    slope = request.recruitment_elasticity or pieces[0]["slopes"]
    own = RecruitmentCurve(request.recruitment_form, slope)
    settled = settled_under(own)
    long_term = _Settled.of(efforts, each, long_term_recruitment, own, level)

    def by_form() -> Iterator[GreatestYield]:
        others = [
            RecruitmentCurve(form, given or slope)
            for form, given in _OTHER_FORMS
            if (form, given) not in ((own.form, None), (own.form, request.recruitment_elasticity))
        ]
        for curve in (own, *others):
            point = (settled if curve is own else settled_under(curve)).point("msy")
            yield GreatestYield(
                recruitment_form=curve.form,
                recruitment_elasticity=float(np.median(curve.elasticity).round(2)),
                **point,
            )

    shown = np.searchsorted(efforts, shown_efforts(request))
    names: tuple[PointName, ...] = ("current", "msy", "spr-30", "spr-40")
    result = ReferencePointsResult(
        answer="",
        assumptions=list(explanation.assumptions(request, basis)),
        warnings=[],
        provenance=case.provenance,
        interval_level=level,
        points=[NamedPoint(name=name, **settled.point(name)) for name in names],
        curve=[SettledEffort(**settled.columns(int(at))) for at in shown],
        msy_by_form=list(by_form()),
        long_term_points=[NamedPoint(name=name, **long_term.point(name)) for name in names],
        long_term_curve=[SettledEffort(**long_term.columns(int(at))) for at in shown],
        juveniles_millions=float(recruitment[2].mean()),
        long_term_juveniles_millions=float(long_term_recruitment[2].mean()),
        **notes.common_fields(basis),
    )
    at_target = settled.at_exploitation(basis.points.target_exploitation)
    first = doubts(basis, pieces[0]["warnings"].tolist(), [basis.rules(request.baseline)])
    most_females = float(pieces[0]["past_females"].max())
    settles, verdict, *rest = explanation.answer(request, basis, result, at_target, most_females)
    result.answer = " ".join([*first, settles, verdict, *pieces[0]["deaths"].tolist(), *rest])
    result.warnings += explanation.warnings(
        case, result, pieces[0]["warnings"].tolist(), bool(pieces[0]["has_converged"])
    )
    return result
