"""What each change to the rules does to this season's catch and next winter's females."""

from api_schemas.advice.outlook import OutlookRequest, OutlookResult
from bluecrab.advice.advisory import ADVISORY
from bluecrab.advice.outlook import charts, preparation, sizing
from bluecrab.advice.setting.past_rounds import after_the_past
from bluecrab.advice.words.regulations import WORDING
from bluecrab.execution.model import Example, Model, Science

_THREE_PROPOSALS = [
    {"name": "two weeks later", "changes": [{"delay_opening_days": 14}]},
    {
        "name": "fewer bushels",
        "effective_from": "07-01",
        "changes": [{"fleet": "Maryland", "sex": "female", "bushel_limit_multiplier": 0.8}],
    },
    {"name": "5.25 inches", "changes": [{"sex": "male", "shell": "hard", "min_width_mm": 133.35}]},
]
_AUTUMN_CLOSURE = [{"sex": "female", "closed_from": "10-01", "closed_to": "10-21"}]
_DREDGE = {
    "name": "dredge",
    "place": "Virginia",
    "opens": "12-01",
    "closes": "02-28",
    "quota_lb": 1_500_000,
}


def _a_fifth(name: str, vary: str) -> dict[str, object]:
    aim = {"vary": vary, "quantity": "female_catch_lb", "change_percent": -20, "each_fleet": True}
    return {"name": name, "changes": [{"sex": "female"}], "solve": aim}


def _science() -> Science[OutlookRequest, OutlookResult]:
    from bluecrab.advice.outlook.merge import merge
    from bluecrab.advice.outlook.simulate import run_piece, warm_up

    return Science(run_piece=run_piece, finish=merge, warm_up=warm_up)


FROM_JANUARY = Model(
    name="season-outlook",
    title="What will these rule changes do this season?",
    description=(
        "Runs a fitted stock for one season from its January, under today's rules "
        "and under each proposal, and gives each one's cost in pounds and dollars and its gain in "
        "females and eggs. It can also find the measure that meets an aim. It is not the official "
        "stock assessment."
    ),
    source="This project's own model, on the crabs of Rains (2014).",
    request=OutlookRequest,
    result=OutlookResult,
    examples=[
        Example("base", "What would three common proposals do this season?", {}),
        Example(
            "three-proposals",
            "The season of 2019: a later opening, lower limits on Maryland's females from July, "
            "and a larger size limit for males.",
            {"year": 2019, "female_exploitation": 0.17, "options": _THREE_PROPOSALS},
        ),
        Example(
            "fair-cut",
            "The bushel limits, and the closing dates, that cut each fleet's female catch by a "
            "fifth.",
            {
                "options": [
                    _a_fifth("bushel limits", "bushel_limit_multiplier"),
                    _a_fifth("closing early", "close_early_days"),
                ],
                "replicates": 50,
            },
        ),
        Example(
            "winter-dredge",
            "A winter dredge fishery of 1.5 million lb, and what closing each single week would "
            "save.",
            {
                "options": [{"name": "winter dredge", "fisheries": [_DREDGE]}],
                "include_savings": True,
                "replicates": 50,
            },
        ),
        Example(
            "autumn-closure",
            "Three weeks closed to females, with and without effort moving to other days.",
            {
                "options": [
                    {"name": "closed in October", "changes": _AUTUMN_CLOSURE},
                    {"name": "and half moves", "changes": _AUTUMN_CLOSURE, "effort_displaced": 0.5},
                ]
            },
        ),
    ],
    size=sizing.size,
    check=preparation.check,
    science=_science,
    headline_tables=("summary", "solutions", "outlook", "catch"),
    charts=charts.SEASON_OUTLOOK,
    wording=WORDING,
    report=ADVISORY,
)

SEASON_OUTLOOK = after_the_past(FROM_JANUARY)
