"""The list of models. Routes, OpenAPI, tables and the command line all follow from it."""

import pkgutil
from typing import Any

from bluecrab.errors import InvalidRequest
from bluecrab.models.model import Model
from bluecrab.validation import nearest

_ENTRIES = [
    "population:POPULATION",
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
