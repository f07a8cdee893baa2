"""The thesis's 13 fisheries, each under 3 mate choices."""

from typing import get_args

from api_schemas.biology import MateChoice
from api_schemas.harvest import HarvestRule
from api_schemas.studies.population import DEFAULT_HARVEST, Scenario
from api_schemas.studies.sperm_limitation import Fishery

CELLS: list[tuple[Fishery, MateChoice]] = [
    (fishery, mate_choice) for mate_choice in get_args(MateChoice) for fishery in get_args(Fishery)
]

_ALL_MALES_FROM_MM = 107.0  # by width, mature or not


def scenarios(fishing_mortality: float) -> list[Scenario]:
    return [
        Scenario(
            name=f"{fishery} {mate_choice}",
            harvest=[_rule(rule, fishery, fishing_mortality) for rule in DEFAULT_HARVEST],
            male_effort=0 if fishery[:2] == "FO" else int(fishery[2]),
            female_effort=0 if fishery[:2] == "MO" or fishery == "AM5" else int(fishery[2]),
            mate_choice=mate_choice,
        )
        for fishery, mate_choice in CELLS
    ]


def _rule(usual: HarvestRule, fishery: Fishery, fishing_mortality: float) -> HarvestRule:
    changes: dict[str, object] = {"fishing_mortality": fishing_mortality}
    if usual.sex == "male" and fishery[:2] == "YR":
        changes |= {"opens": "01-01", "closes": "12-31"}
    if usual.sex == "male" and fishery[:2] == "AM" and usual.shell == "hard":
        changes |= {"min_width_mm": _ALL_MALES_FROM_MM}
    return usual.model_copy(update=changes)
