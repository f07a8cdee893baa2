"""Fields that a release had and that have gone. A request that gives one is told what replaces it.

To remove a field, add it here, give it a step in `bluecrab/upgrades/requests.py` so that stored
requests still run, and give the upgrade step in CHANGELOG.md.
"""

from collections.abc import Collection
from typing import NamedTuple

from api_schemas.biology import Mating


class Gone(NamedTuple):
    schemas: Collection[str]
    """The names of the classes that no longer take the fields."""

    fields: Collection[str]
    instead: str


MAKE_UP = (
    "male_width_mm",
    "male_width_sd_mm",
    "mature_female_share",
    "mature_female_width_mm",
    "mature_female_width_sd_mm",
    "immature_female_width_mm",
    "immature_female_width_sd_mm",
)
MEAN_JUVENILES = ("juveniles_counted_millions", "earlier_juveniles_counted_millions")

GONE = [
    Gone(
        ["OutlookRequest", "ManagementRequest"],
        ["crabs"],
        "the model holds expected numbers, and replicates sets how many draws of the fit are run",
    ),
    Gone(
        ["OutlookRequest", "ManagementRequest", "ReferencePointsRequest"],
        ["earlier_defaults"],
        "GET /v1/jobs/{id}/request gives an earlier job's request in today's form",
    ),
    Gone(
        ["BayBiology", "SpawningBiology", "BiologyChanges"],
        ["soft_days", "soft_mortality_multiplier"],
        "the model has no soft stage, and natural_mortality includes the deaths of soft crabs",
    ),
    Gone(
        ["BayBiology"],
        Mating.model_fields,
        "the outlook counts eggs whether or not they are fertilised, and the model management "
        "follows sperm",
    ),
    Gone(
        ["Bay", "BayChanges"],
        MAKE_UP,
        "the widths and maturity of January's adults come from the fit, which fit can replace",
    ),
    Gone(
        ["Bay", "BayChanges"],
        ["males_per_female"],
        "give adult_males_millions in the survey, or let the model estimate the males",
    ),
    Gone(
        ["BayFitRequest"],
        ["periods"],
        "every year of the record is fitted. To leave years out, give a survey without them",
    ),
    Gone(
        ["BayFitRequest"],
        ["errors"],
        "the errors are fitted. Give a prior such as priors.catch_log_sd, or an observation's cv",
    ),
    Gone(["BayFitRequest"], ["steps"], "the search goes on until it has converged"),
    Gone(
        ["Priors"], MEAN_JUVENILES, "each year's recruits are fitted, and their level has no prior"
    ),
]


def replacement(schema: str | None, field: str) -> str | None:
    """What to do in place of a field that has gone from a schema, or None if none has."""
    found = (each for each in GONE if schema in each.schemas and field in each.fields)
    return next((each.instead for each in found), None)
