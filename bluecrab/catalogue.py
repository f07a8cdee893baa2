"""The list of models. Routes, OpenAPI, tables and the command line all follow from it."""

from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import AnyModel
from bluecrab.inputs.validation import nearest
from bluecrab.models.assessment import ASSESSMENT
from bluecrab.models.bay_fit import BAY_FIT
from bluecrab.models.cohorts import COHORTS
from bluecrab.models.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES
from bluecrab.models.life_history import LIFE_HISTORY
from bluecrab.models.management import MANAGEMENT
from bluecrab.models.outlook import SEASON_OUTLOOK
from bluecrab.models.population import POPULATION
from bluecrab.models.reference_points import REFERENCE_POINTS
from bluecrab.models.reproduction import REPRODUCTIVE_INVESTMENT, SPERM_COUNTS
from bluecrab.models.sensitivity import SENSITIVITY
from bluecrab.models.sizes import SIZE_REGRESSION, SIZE_STRUCTURE
from bluecrab.models.sperm_limitation import SPERM_LIMITATION
from bluecrab.models.stages import STAGE_DYNAMICS, STAGE_SWEEP, STOCK_RECRUIT
from bluecrab.models.wind import WIND_INDEX

_IN_ORDER: list[AnyModel] = [
    ASSESSMENT,
    SENSITIVITY,
    POPULATION,
    SEASON_OUTLOOK,
    MANAGEMENT,
    REFERENCE_POINTS,
    BAY_FIT,
    SPERM_LIMITATION,
    STAGE_DYNAMICS,
    STAGE_SWEEP,
    STOCK_RECRUIT,
    COHORTS,
    WIND_INDEX,
    LIFE_HISTORY,
    JUVENILE_GROWTH,
    GROWTH_CURVE,
    SIZE_MODES,
    LIPOFUSCIN_AGE,
    SIZE_STRUCTURE,
    SIZE_REGRESSION,
    REPRODUCTIVE_INVESTMENT,
    SPERM_COUNTS,
]

MODELS = {model.name: model for model in _IN_ORDER}
"""Every model by its name, in the order in which users see them listed."""


def find_model(name: str) -> AnyModel:
    """The model called `name`, such as "assessment".

    An unknown name raises `InvalidRequest`, which lists the models and suggests the nearest.
    """
    if name not in MODELS:
        guess = nearest(name, list(MODELS))
        hint = f" (did you mean {guess}?)" if guess else ""
        raise InvalidRequest.at("model", name, f"one of {', '.join(MODELS)}{hint}")
    return MODELS[name]
