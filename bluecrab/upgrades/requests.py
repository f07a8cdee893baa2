"""A stored request, as one that can be posted today."""

import re
from collections.abc import Callable, Collection, Iterator
from copy import deepcopy
from typing import Any

from api_schemas.biology import Biology, Mating
from api_schemas.gone import MAKE_UP, MEAN_JUVENILES
from bluecrab.upgrades import second_defaults as second

Json = dict[str, Any]
Step = Callable[[str, Json], None]


def upgraded_request(model: str, request: Json, but: Collection[Step] = ()) -> Json:
    """Takes a request as it was sent or with its defaults, and does not alter the one given."""
    if model == "sensitivity":
        return _sensitivity(request)
    if model in STEPS:
        request = deepcopy(request)
        for step in STEPS[model]:
            if step not in but:
                step(model, request)
    return request


def may_be_upgraded(model: str) -> bool:
    return model == "sensitivity" or model in STEPS


def _sensitivity(request: Json) -> Json:
    """Upgrades the request that is varied, and leaves out the ranges of fields that have gone."""
    model = request.get("model", "population")
    if inner := request.get("request"):
        varies_rules = any("baseline" in each["path"] for each in request.get("parameters", []))
        but = [_name_the_presets] * varies_rules
        request = request | {"request": upgraded_request(model, inner, but)}
    if model in STEPS and "parameters" in request:
        gone = {f"{part}.{name}" for part, names in gone_fields(model).items() for name in names}
        ranges = [each for each in request["parameters"] if _ending(each["path"]) not in gone]
        request = request | {"parameters": ranges or request["parameters"]}
    return request


def _ending(path: str) -> str:
    """The last part and field of a path, as `bay.male_effort` or `.replicates`."""
    return ".".join(["", *re.findall(r"[^.\[\]]+", path)][-2:])


def gone_fields(model: str) -> dict[str, Json]:
    """By part of the request, the fields that release 0.2.0 had last, with their defaults."""
    if model == "bay-fit":
        priors = dict.fromkeys(MEAN_JUVENILES, second.MEAN_JUVENILES_PRIOR)
        return {"": second.GONE_FROM_THE_FIT, "priors": priors}
    mating = Mating().model_dump() if model == "season-outlook" else {}
    return {
        "": {"crabs": None, "earlier_defaults": []},
        "biology": {"soft_days": None, "soft_mortality_multiplier": 2.0, **mating},
        "bay": dict.fromkeys(["males_per_female", *MAKE_UP]),
    }


def parts_with_gone_fields(model: str, request: Json) -> Iterator[tuple[Json, Json]]:
    """Each part of the request or of its operating models, and the fields that it has lost."""
    variants = [each for each in request.get("operating_models") or [] if isinstance(each, dict)]
    for holder in (request, *variants):
        for name, gone in gone_fields(model).items():
            yield (holder.get(name) or {}) if name else holder, gone


def _drop_gone_fields(model: str, request: Json) -> None:
    for part, gone in parts_with_gone_fields(model, request):
        _drop(part, gone)


def _state_the_implied_target(model: str, request: Json) -> None:
    """Release 0.2.0 lowered the default target under a threshold that was below it."""
    points = request.get("reference_points", {})
    threshold = points.get("threshold_exploitation")
    if isinstance(threshold, float) and 0.255 <= threshold < 0.28:
        points.setdefault("target_exploitation", 0.255)


# The defaults that release 0.1.0 wrote into every request, and that are now fitted or revised.
_FIRST_BIOLOGY = {
    "natural_mortality": 0.67,
    "molt_speed": 1.5,
    "female_maturity_width_mm": 111,
    "weight_coefficient_g": 0.0034865,
    "weight_exponent": 2.1165,
}
_FIRST_OF_MODEL: dict[str, Json] = {
    "season-outlook": {"catch_log_sd": 0.27, "replicates": 25},
    "management": {
        "recruitment_log_sd": 0.2,
        "mortality_log_sd": 0.33,
        "male_winter_survival": 0.49,
        "adult_count_log_sd": 0.2,
        "juvenile_count_log_sd": 0.44,
    },
}
_FIRST_POINTS = {
    "target_exploitation": 0.255,
    "threshold_exploitation": 0.34,
    "exploitation_as_of": 2020,
}
_FIRST_EXPLOITATION = 0.20333333333333334  # the mean of the last three seasons then published
_FIRST_FLEETS = [
    {"name": "Maryland", "catch_share": 0.5},
    {"name": "Virginia", "catch_share": 0.45},
    {"name": "Potomac", "catch_share": 0.05},
]
_FIRST_NAMED_BIOLOGY = {
    "slow growth": {"molt_speed": 1.2},
    "fast growth": {"molt_speed": 1.8},
    "low mortality": {"natural_mortality": 0.55},
    "high mortality": {"natural_mortality": 0.9},
}


def _drop_first_defaults(model: str, request: Json) -> None:
    """Holding release 0.1.0's defaults would give a Bay unlike the real one, so they are left out.

    That release's `biology` had every field of `population`'s, and its `bay` had no broods.
    """
    biology, bay = request.get("biology", {}), request.get("bay", {})
    has_first_biology = biology.keys() == Biology.model_fields.keys()
    has_first_bay = bay.keys() >= {*MAKE_UP, "male_effort"} and "broods_per_season" not in bay
    if has_first_biology:
        _drop_equal(biology, _FIRST_BIOLOGY)
    if has_first_bay:
        _drop_equal(bay, {"juvenile_catchability": 0.4})
    if not (has_first_biology and has_first_bay and "crabs" in request and "fit" not in request):
        return
    _drop_equal(request, _FIRST_OF_MODEL[model])
    if (points := request.get("reference_points", {})).items() >= _FIRST_POINTS.items():
        _drop(points, _FIRST_POINTS)
    for holder in (request, *request.get("procedures", [])):
        _drop_equal(holder, {"female_exploitation": _FIRST_EXPLOITATION})
        if isinstance(baseline := holder.get("baseline"), dict):
            _drop_equal(baseline, {"fleets": _FIRST_FLEETS})
    for at, variant in enumerate(request.get("operating_models", [])):
        if isinstance(variant, dict) and _is_first_named_model(variant):
            request["operating_models"][at] = variant["name"]  # it is now relative to the fit


def _is_first_named_model(variant: Json) -> bool:
    given = {name for name, value in variant.items() if value is not None}
    changed = {k: v for k, v in (variant.get("biology") or {}).items() if v is not None}
    return given == {"name", "biology"} and changed == _FIRST_NAMED_BIOLOGY.get(variant["name"])


def _is_filled_in(request: Json) -> bool:
    """Whether a release up to 0.2.0 wrote its defaults into this request for advice."""
    return bool(request.get("bay", {}).keys() >= {*MAKE_UP, "male_effort"})


def _drop_second_defaults(model: str, request: Json) -> None:
    """Held, they would override the fit's slope of recruitment, and any other stock's figures."""
    if not _is_filled_in(request):
        return
    for name, values in second.OF_ADVICE.items():
        _drop_equal(request.get(name, {}) if name else request, values)
    for values in second.POINTS:
        if (points := request.get("reference_points", {})).items() >= values.items():
            _drop(points, values)


def _name_the_presets(model: str, request: Json) -> None:
    """A preset was written out in full, with size limits that have since been corrected."""
    for holder in (request, *request.get("procedures", [])) if _is_filled_in(request) else ():
        given = holder.get("baseline")
        if (
            isinstance(given, dict)
            and given.get("name") in second.PRESETS
            and given.get("rules") == second.PRESETS[given["name"]]
            and given.get("fleets", second.FLEETS) == second.FLEETS
        ):
            holder["baseline"] = given["name"]
        _drop_equal(holder, {"baseline": second.USUAL_PRESET})


def drop_second_beliefs(model: str, request: Json) -> None:
    """Release 0.2.0 filled in every prior and fact of a fit. Those that the user changed stay."""
    if not request.keys() >= {*second.GONE_FROM_THE_FIT, *second.BELIEFS}:
        return
    for part, defaults in second.BELIEFS.items():
        if (given := request[part]).keys() >= defaults.keys():
            for name, values in defaults.items():
                _drop_equal(given[name], values)
            _drop(given, [name for name in defaults if not given[name]])


def _drop(part: Json, names: Collection[str]) -> None:
    for name in names:
        part.pop(name, None)


def _drop_equal(part: Json, values: Json) -> None:
    _drop(part, [name for name, value in values.items() if part.get(name) == value])


_OF_THE_BAY: list[Step] = [
    _drop_first_defaults,
    _state_the_implied_target,
    _drop_second_defaults,
    _name_the_presets,
    _drop_gone_fields,
]

STEPS: dict[str, list[Step]] = {
    "assessment": [_state_the_implied_target],
    "bay-fit": [drop_second_beliefs, _drop_gone_fields],
    "management": _OF_THE_BAY,
    "reference-points": _OF_THE_BAY,
    "season-outlook": _OF_THE_BAY,
}
"""By model, the steps in order, the oldest first. Each alters the request in place."""
