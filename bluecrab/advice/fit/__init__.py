"""Any stock, fitted to its whole record."""

import json
from importlib.resources import files

from api_schemas.advice.bay_fit import BayFitRequest, BayFitResult
from bluecrab.advice.fit import charts, preparation
from bluecrab.execution.model import Example, Model, Science


def _science() -> Science[BayFitRequest, BayFitResult]:
    from bluecrab.advice.fit.pieces import run_piece
    from bluecrab.advice.fit.result import finish
    from bluecrab.execution.processes import on_one_thread

    return Science(run_piece=on_one_thread(run_piece), finish=on_one_thread(finish))


BAY_FIT = Model(
    name="bay-fit",
    title="Fit a stock to its surveys and landings",
    description=(
        "Runs a stock through every year of its record, and fits its growth, mortality, "
        "recruitment and fishing to its indices, counts, catches and sizes. Its draws carry what "
        "is not known into the outlook, the closed loop and the reference points. It takes about "
        "a minute, and is not the official stock assessment."
    ),
    source="This project's own model, with the growth of Rains (2014).",
    request=BayFitRequest,
    result=BayFitResult,
    examples=[
        Example(
            "made-up-sound",
            "A small stock that does not exist, with twelve years of made-up trawl indices and "
            "landings. Copy it to start on your own.",
            json.loads(files(__name__).joinpath("made_up_sound.json").read_text(encoding="utf-8")),
        ),
    ],
    size=preparation.size,
    science=_science,
    headline_tables=("skill_scores", "parameters", "fit"),
    charts=charts.BAY_FIT,
)
