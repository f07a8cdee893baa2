"""The refits that a review needs, and the rounds in which they are made."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self, get_args

from api_schemas.advice.fit_review import FitReviewRequest, Profiled
from bluecrab.advice.fit.costs import Costs
from bluecrab.advice.fit.preparation import GROWTHS, SCAN_STEPS, costs_of, scans_growth
from bluecrab.advice.fit.record import FEWEST_YEARS, Record
from bluecrab.advice.review import bridge
from bluecrab.advice.review.records import peels_of, record_of
from bluecrab.advice.setting.fit import Fit, fit_from
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.model import Size
from bluecrab.inputs.case import Case

_MOST_STEPS, _USUAL_STEPS = 48, 12


class Refit(NamedTuple):
    kind: Literal["scan", "whole", "peel", "bridge", "jitter", "self-test", "draws"] | Profiled
    number: int = 0
    """Of the peel, the step, the start, the record or the first draw. A profile's is negative
    below the fit. The fit's draws are only run, for their intervals."""

    growth: float = 0.0
    """For a peel's scan, one of `GROWTHS`."""


WHOLE = Refit("whole")


class Stage(NamedTuple):
    """Each refit has one piece in each round, and goes on from where the last one stopped."""

    refits: list[Refit]
    steps: list[int]  # in each round


@dataclass(frozen=True)
class Plan:
    fit: Fit
    earlier: Fit | None
    whole: Record
    peels: list[Record]
    bridge: list[bridge.Step]
    stages: list[Stage]
    costs: Costs  # of its largest record

    @classmethod
    def of(cls, case: Case[FitReviewRequest]) -> Self:
        """Call it through `case.once`. It has only as many peels as the record can spare."""
        request, fit = case.request, fit_from(case, "fit")
        if not fit.yearly:
            fault = "is of release 0.2.0, whose method had no yearly values or residuals to check"
            allowed = "a fit of this release: run bay-fit again, and give this one as earlier_fit"
            raise InvalidRequest([field_error("fit", fit.id, allowed, fault)])
        whole = record_of(fit)
        earlier = fit_from(case, "earlier_fit") if request.earlier_fit else None
        if earlier and not bridge.is_of_one_stock(earlier, fit):
            fault = f"is of {earlier.stock.name}, and shares no observation with the fit"
            allowed = f"an earlier fit of {fit.stock.name}, or left out"
            raise InvalidRequest([field_error("earlier_fit", earlier.id, allowed, fault)])
        peels = list(peels_of(whole, request.peels))
        steps = bridge.steps(earlier, fit) if earlier else []
        numbered, points = list(enumerate(peels, 1)), request.profile_points
        scans = [
            Refit("scan", at, x) for at, each in numbered if scans_growth(each) for x in GROWTHS
        ]
        first = [
            WHOLE,
            *(Refit("peel", at) for at, _ in numbered),
            *(Refit("bridge", at) for at, step in enumerate(steps) if step.record),
        ]
        from_the_best = [
            *(Refit("jitter", at + 1) for at in range(request.jitters)),
            *(Refit("self-test", at + 1) for at in range(request.self_tests)),
            *(Refit(x, at) for x in get_args(Profiled) for at in range(-points, points + 1) if at),
        ]
        records = [whole, *(step.record for step in steps if step.record)]
        costs = max(map(costs_of, records), key=lambda each: each.step_work)
        draws = [Refit("draws", at) for at in range(0, fit.draws, costs.draws_a_piece(1))]
        # A last round takes no step, and is for the findings of a refit that has only just settled.
        to_the_end = [*_rounds(_MOST_STEPS, costs.steps_a_piece), 0]
        stages = [
            Stage(refits, steps)
            for refits, steps in (
                (scans, _rounds(SCAN_STEPS, costs.steps_a_piece)),
                (first, to_the_end),
                (from_the_best, to_the_end),
                (draws, [1]),
            )
            if refits
        ]
        return cls(fit, earlier, whole, peels, steps, stages, costs)

    @property
    def pieces(self) -> Iterator[tuple[Stage, int, Refit]]:
        """Each piece's stage, its round within that stage, and its refit."""
        for stage in self.stages:
            for turn in range(len(stage.steps)):
                yield from ((stage, turn, refit) for refit in stage.refits)

    @property
    def last_pieces(self) -> dict[Refit, int]:
        return {refit: at for at, (_, _, refit) in enumerate(self.pieces)}

    def record_for(self, refit: Refit) -> Record:
        if refit.kind in ("scan", "peel"):
            return self.peels[refit.number - 1]
        return (refit.kind == "bridge" and self.bridge[refit.number].record) or self.whole


def _rounds(most: int, at_once: int) -> list[int]:
    """Few refits need the later rounds. They are longer, so that they count less as progress."""
    steps: list[int] = []
    while (done := sum(steps)) < most:
        steps.append(min(max(at_once // 2, 1) if done < _USUAL_STEPS else at_once, most - done))
    return steps


def size(case: Case[FitReviewRequest]) -> Size:
    plan = case.once(Plan.of)
    refits = sum(len(stage.refits) for stage in plan.stages[:-1])
    return Size(
        rounds=tuple(len(stage.refits) for stage in plan.stages for _ in stage.steps),
        result_rows=2 * len(plan.whole.rows) + 3 * len(plan.whole.years) * refits + 500,
        work=refits * plan.costs.search_work,
        piece_work=plan.costs.step_work,
        piece_memory_mb=plan.costs.memory_mb(plan.fit.draws),
    )


def check(case: Case[FitReviewRequest]) -> FitReviewRequest:
    request, most = case.request, len(case.once(Plan.of).peels)
    if most == request.peels:
        return request
    if "peels" not in request.model_fields_set:
        return request.model_copy(update={"peels": most})
    allowed = (
        f"at most {most}, which is all that this record can spare, since a fit needs "
        f"{FEWEST_YEARS} years of catches and as many of a survey"
    )
    raise InvalidRequest.at("peels", request.peels, allowed)
