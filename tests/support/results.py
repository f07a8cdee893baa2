"""A small real result of each model, for the tests of charts and reports."""

import functools

from bluecrab import execution
from bluecrab.catalogue import MODELS
from tests.support.reviews import made_up_review
from tests.support.stocks import made_up_fit

FEW_CRABS = {"males": 300, "females": 300, "replicates": 2}
PROCEDURES = [
    {"name": "no fishing", "kind": "no-fishing"},
    {
        "name": "two tiers",
        "kind": "triggers",
        "steps": [
            {"when": [{"count": "juveniles", "below": 150, "years": 2}], "effort_multiplier": 0.5},
            {"changes": [{"sex": "female", "closes": "10-22"}]},
        ],
        "tune": {"vary": "effort_multiplier", "low": 0.5, "high": 2, "step": 2},
    },
]
# Of each model, a quick request that fills the tables of all its charts: an example, and changes.
REQUESTS = {
    "assessment": ("base", {"skill_years": 2, "retrospective_years": 1}),
    "cohorts": ("figure-25", {}),
    "life-history": ("carcinus-grid", {}),
    "management": (
        "three-bays",
        {"years": 3, "replicates": 2, "procedures": PROCEDURES, "rebuild": {"by_year": 2028}},
    ),
    "population": ("two-fleets", FEW_CRABS),
    "reference-points": ("base", {"replicates": 2, "effort_multipliers": [0.5, 2, 4, 8]}),
    "season-outlook": ("three-proposals", {"replicates": 4, "include_savings": True}),
    "sensitivity": ("maturing-females", {"samples": 8, "request": FEW_CRABS}),
    "size-regression": ("maturity", {}),
    "sperm-counts": ("hemocytometer", {}),
    "sperm-limitation": ("thesis", FEW_CRABS),
    "stage-sweep": ("figure-8a", {}),
    "wind-index": ("against-catch", {}),
}

# The made-up Sound has no sizes and no catch by month, and a fit that has them is slow.
MONTHS = [
    {"period": "2014-2025", "quantity": "percent_of_catch", "fleet": "pots", "source": "pots"}
    | {"month": month, "observed": 5 + month, "fitted": 6 + month, "low": 4, "high": 20}
    for month in range(3, 12)
]
SIZES = [
    {"source": source, "min_width_mm": least, "max_width_mm": most}
    | {"observed": least / 390, "fitted": 1 / 3}
    for source in ("pots, females", "autumn trawl")
    for least, most in ((110, 130), (130, 150), (150, None))
]
SIZE_RESIDUALS = [
    {key: row[key] for key in ("source", "min_width_mm", "max_width_mm")}
    | {"year": year, "standardized": (year + at) % 4 - 1.5}
    for at, row in enumerate(SIZES)
    for year in range(2014, 2026)
]


def run(name, request):
    return execution.run(MODELS[name], {"seed": 1} | request).model_dump(mode="json")


@functools.cache
def result_of(name):
    if name == "bay-fit":
        return made_up_fit() | {"fit": [*made_up_fit()["fit"], *MONTHS], "sizes": SIZES}
    if name == "fit-review":
        return made_up_review() | {"size_residuals": SIZE_RESIDUALS}
    examples = {example.name: example.request for example in MODELS[name].examples}
    example, changes = REQUESTS.get(name, (next(iter(examples)), {}))
    return run(name, examples[example] | changes)
