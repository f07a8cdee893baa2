"""The checks that a review panel asks of a fitted stock."""

from api_schemas.advice.fit_review import FitReviewRequest, FitReviewResult
from bluecrab.advice.review import charts, plan
from bluecrab.advice.review.paper import PAPER
from bluecrab.execution.model import Example, Model, Science


def _science() -> Science[FitReviewRequest, FitReviewResult]:
    from bluecrab.advice.review.pieces import run_piece
    from bluecrab.advice.review.result import finish
    from bluecrab.execution.processes import on_one_thread

    return Science(run_piece=on_one_thread(run_piece), finish=on_one_thread(finish))


FIT_REVIEW = Model(
    name="fit-review",
    title="Check a fit as a review panel would",
    description=(
        "Refits a stock without its last years, from other starts and at other mortalities and "
        "scales. It tests the estimates, forecasts and residuals, and says which checks fail, for "
        "which source, and what that means for the advice. It takes a few minutes."
    ),
    source="The checks of Carvalho et al. (2021), as the package ss3diags describes them.",
    request=FitReviewRequest,
    result=FitReviewResult,
    examples=[
        Example(
            "residuals-and-priors",
            "Only the checks of the stored fit that need no refit, in a few seconds. Leave out "
            "these fields for the whole review.",
            {"peels": 0, "jitters": 0, "profile_points": 0},
        ),
    ],
    size=plan.size,
    check=plan.check,
    science=_science,
    headline_tables=("checks",),
    charts=charts.FIT_REVIEW,
    report=PAPER,
)
