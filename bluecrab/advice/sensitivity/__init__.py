"""Sobol indices of any simulation."""

from api_schemas.advice.sensitivity import SensitivityRequest, SensitivityResult
from bluecrab.advice.sensitivity import charts, design
from bluecrab.advice.setting.past_rounds import after_the_past
from bluecrab.advice.words.regulations import WORDING
from bluecrab.execution.model import Example, Model, Science


def _science() -> Science[SensitivityRequest, SensitivityResult]:
    from bluecrab.advice.sensitivity.sobol import merge, run_piece

    return Science(run_piece=run_piece, finish=merge)


_RUNS = Model(
    name="sensitivity",
    title="Which parameters matter?",
    description=(
        "Varies chosen parameters of a simulation over given ranges, and says how much of the "
        "variance of one output each explains, alone and with the others."
    ),
    source="Sobol 2001, Mathematics and Computers in Simulation 55: 271-280.",
    request=SensitivityRequest,
    result=SensitivityResult,
    examples=[
        Example(
            "maturing-females",
            "Do mortality, growth or fishing decide how many females mature?",
            {
                "model": "population",
                "request": {"replicates": 1, "males": 0},
                "parameters": [
                    {"path": "biology.natural_mortality", "low": 0.6, "high": 1.2},
                    {"path": "biology.molt_speed", "low": 1.0, "high": 1.5},
                    {"path": "scenarios[0].female_effort", "low": 0.5, "high": 2},
                ],
                "output": {
                    "table": "summary",
                    "column": "mean",
                    "where": {"metric": "matured_females"},
                },
                "samples": 32,
                "seed": 1,
            },
        ),
    ],
    size=design.size,
    check=design.check,
    science=_science,
    headline_tables=("indices",),
    charts=charts.SENSITIVITY,
    wording=WORDING,
)

SENSITIVITY = after_the_past(_RUNS, lambda case: case.once(design.Design).shared_past)
