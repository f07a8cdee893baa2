"""Procedures for setting the rules, tried for decades in a closed loop."""

from api_schemas.advice.management import ManagementRequest, ManagementResult
from bluecrab.advice.management import charts, preparation, sizing
from bluecrab.advice.setting.past_rounds import after_the_past
from bluecrab.advice.words.regulations import WORDING
from bluecrab.execution.model import Example, Model, Science
from bluecrab.stocks import DEFAULT

_THRESHOLD = DEFAULT.stock.reference_points.threshold_females_millions
_CONTROL_RULE = {"kind": "control-rule"}
_TRIGGERS = {
    "name": "three steps",
    "kind": "triggers",
    "steps": [
        {"when": [{"count": "adult_females", "below": _THRESHOLD}], "rate": 0.1},
        {
            "when": [{"count": "juveniles", "below": 150, "years": 2}],
            "effort_multiplier": 0.8,
            "changes": [{"sex": "female", "closes": "10-22"}],
        },
        {"effort_multiplier": 1},
    ],
    "tune": {"vary": "effort_multiplier", "low": 0.5, "high": 2},
}


def _science() -> Science[ManagementRequest, ManagementResult]:
    from bluecrab.advice.management.merge import merge
    from bluecrab.advice.management.simulate import run_piece
    from bluecrab.advice.outlook.simulate import warm_up

    return Science(run_piece=run_piece, finish=merge, warm_up=warm_up)


FROM_JANUARY = Model(
    name="management",
    title="Is this rule safe for twenty years?",
    description=(
        "Runs a fitted stock for decades: crabs molt, mate and spawn, a survey counts them with "
        "error, and a procedure sets each season from the surveys alone. Compares procedures on "
        "catch and risk, under several versions of the biology. It is not the official stock "
        "assessment."
    ),
    source="This project's own model, on the crabs of Rains (2014) and Xu et al.'s recruitment.",
    request=ManagementRequest,
    result=ManagementResult,
    examples=[
        Example("base", "No fishing, today's rules and the control rule, for 20 years.", {}),
        Example(
            "three-bays",
            "The same three, if recruitment falls further or natural mortality is higher.",
            {"operating_models": ["base", "low recruitment", "high mortality"], "replicates": 50},
        ),
        Example(
            "triggers",
            "A rule of three steps, with its effort in good years tuned to a risk of one winter "
            "in ten.",
            {"procedures": [_TRIGGERS], "replicates": 30, "years": 10},
        ),
        Example(
            "value-of-the-survey",
            "What the control rule loses to an old survey, and gains from a perfect one.",
            {
                "procedures": [
                    {"name": "this winter's survey", **_CONTROL_RULE},
                    {"name": "a year old", **_CONTROL_RULE, "data_lag_years": 1},
                    {"name": "perfect", **_CONTROL_RULE, "perfect_information": True},
                ],
                "replicates": 50,
            },
        ),
    ],
    size=sizing.size,
    check=preparation.check,
    science=_science,
    headline_tables=(
        "rebuilding_plans",
        "rebuilding",
        "tradeoffs",
        "tuning",
        "steps",
        "operating_models",
    ),
    headline_rows={"tradeoffs": {"period": "all"}},
    charts=charts.MANAGEMENT,
    wording=WORDING,
)

MANAGEMENT = after_the_past(FROM_JANUARY)
