"""The list of models. Routes, OpenAPI, tables and the command line all follow from it."""

import pkgutil
from typing import Any

from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import Model
from bluecrab.inputs.validation import nearest

_ENTRIES = [
    "assessment:ASSESSMENT",
    "sensitivity:SENSITIVITY",
    "population:POPULATION",
    "outlook:SEASON_OUTLOOK",
    "management:MANAGEMENT",
    "sperm_limitation:SPERM_LIMITATION",
    "stages:STAGE_DYNAMICS",
    "stages:STAGE_SWEEP",
    "stages:STOCK_RECRUIT",
    "cohorts:COHORTS",
    "wind:WIND_INDEX",
    "life_history:LIFE_HISTORY",
    "growth:JUVENILE_GROWTH",
    "growth:GROWTH_CURVE",
    "growth:SIZE_MODES",
    "growth:LIPOFUSCIN_AGE",
    "sizes:SIZE_STRUCTURE",
    "sizes:SIZE_REGRESSION",
    "reproduction:REPRODUCTIVE_INVESTMENT",
    "reproduction:SPERM_COUNTS",
]

MODELS: dict[str, Model[Any]] = {
    model.name: model
    for model in (pkgutil.resolve_name(f"bluecrab.models.{entry}") for entry in _ENTRIES)
}


def find_model(name: str) -> Model[Any]:
    if name not in MODELS:
        guess = nearest(name, list(MODELS))
        hint = f" (did you mean {guess}?)" if guess else ""
        raise InvalidRequest.at("model", name, f"one of {', '.join(MODELS)}{hint}")
    return MODELS[name]
