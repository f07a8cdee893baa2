"""The Bay, fitted to the survey, the landings and the effort."""

from api_schemas.advice.bay_fit import BayFitRequest, BayFitResult
from bluecrab.advice.fit import charts, preparation
from bluecrab.execution.model import Example, Model, Science


def _science() -> Science[BayFitRequest, BayFitResult]:
    from bluecrab.advice.fit.result import finish
    from bluecrab.advice.fit.sampler import run_piece

    return Science(run_piece=run_piece, finish=finish)


BAY_FIT = Model(
    name="bay-fit",
    title="Fit the Bay to the survey and the landings",
    description=(
        "Fits growth, mortality, migration, what the survey sees and each fleet's catch to the "
        "record on both sides of 2008, and shows observed beside fitted. Its draws carry what is "
        "not known into the outlook, the closed loop and the reference points. It takes a minute "
        "or two, and is not the official stock assessment."
    ),
    source="This project's own model, with the growth of Rains (2014).",
    request=BayFitRequest,
    result=BayFitResult,
    examples=[
        Example(
            "quick-look",
            "A few seconds' look at the published figures. Its sampler has no time to settle: "
            "leave out steps and draws for a fit that can be used.",
            {"steps": 30, "draws": 20},
        ),
    ],
    size=preparation.size,
    check=preparation.check,
    science=_science,
    headline_tables=("skill_scores", "parameters", "fit"),
    charts=charts.BAY_FIT,
)
