"""Reads a request that release 0.1.0 filled in, and that was then stored, queued or copied.

That release wrote out every default. Many of those values are now fitted, and holding them gives a
Bay unlike the real one. So where a request, or its `biology` or `bay`, has exactly the fields that
0.1.0 had, the values that equal 0.1.0's defaults are read as left out.
"""

from collections.abc import Mapping
from typing import Any

from api_schemas.biology import Biology

_BIOLOGY = {
    "natural_mortality": 0.67,
    "molt_speed": 1.5,
    "female_maturity_width_mm": 111,
    "weight_coefficient_g": 0.0034865,
    "weight_exponent": 2.1165,
}
_BAY = {
    "juvenile_catchability": 0.4,
    "males_per_female": 0.4,
    "male_width_mm": 124.2,
    "male_width_sd_mm": 25.4,
    "mature_female_share": 0.7,
    "mature_female_width_mm": 163,
    "mature_female_width_sd_mm": 16,
    "immature_female_width_mm": 123,
    "immature_female_width_sd_mm": 17,
}
_REST_OF_BAY = {
    "juvenile_female_share",
    "juvenile_width_log_mean",
    "juvenile_width_log_sd",
    "male_effort",
    "recreational_share",
    "max_fishing_mortality",
}
_OUTLOOK = {"catch_log_sd": 0.27, "crabs": 20_000, "replicates": 25}
_MANAGEMENT = {
    "crabs": 3000,
    "recruitment_log_sd": 0.2,
    "mortality_log_sd": 0.33,
    "male_winter_survival": 0.49,
    "adult_count_log_sd": 0.2,
    "juvenile_count_log_sd": 0.44,
}
_EXPLOITATION = {
    "target_exploitation": 0.255,
    "threshold_exploitation": 0.34,
    "exploitation_as_of": 2020,
}
_CATCH_SHARES = [
    {"name": "Maryland", "catch_share": 0.5},
    {"name": "Virginia", "catch_share": 0.45},
    {"name": "Potomac", "catch_share": 0.05},
]
# The named operating models whose meaning is now relative to the fit.
_NAMED_BIOLOGY = {
    "slow growth": {"molt_speed": 1.2},
    "fast growth": {"molt_speed": 1.8},
    "low mortality": {"natural_mortality": 0.55},
    "high mortality": {"natural_mortality": 0.9},
}
_ALWAYS_FILLED = {"survey", "year", "biology", "bay", "temperature", "reference_points", "crabs"}

WHOLE_REQUEST = "the whole request"


def without_earlier_defaults(request: dict[str, Any]) -> dict[str, Any]:
    """A copy with 0.1.0's defaults left out, and with their names in `earlier_defaults`."""
    request, dropped = dict(request), list[str]()
    whole_parts = 0
    for name, old, fields in (
        ("biology", _BIOLOGY, set(Biology.model_fields)),
        ("bay", _BAY, _BAY.keys() | _REST_OF_BAY),
    ):
        if isinstance(part := request.get(name), dict) and part.keys() == fields:
            request[name] = _without(part, old, f"{name}.", dropped)
            whole_parts += 1
    if whole_parts == 2 and request.keys() >= _ALWAYS_FILLED and "fit" not in request:
        request = _whole_request(request, dropped)
    return request | {"earlier_defaults": dropped} if dropped else request


def _whole_request(request: dict[str, Any], dropped: list[str]) -> dict[str, Any]:
    dropped.insert(0, WHOLE_REQUEST)
    request = _without(request, _MANAGEMENT if "procedures" in request else _OUTLOOK, "", dropped)
    points = request["reference_points"]
    if isinstance(points, dict) and all(points.get(k) == v for k, v in _EXPLOITATION.items()):
        request["reference_points"] = _without(points, _EXPLOITATION, "reference_points.", dropped)
    request = dict(_without_shares(request, "", dropped))
    if isinstance(procedures := request.get("procedures"), list):
        request["procedures"] = [
            _without_shares(each, f"procedures[{index}].", dropped)
            for index, each in enumerate(procedures)
        ]
    if isinstance(models := request.get("operating_models"), list):
        request["operating_models"] = [each["name"] if _is_named(each) else each for each in models]
    return request


def _without(
    part: dict[str, Any], old: Mapping[str, object], path: str, dropped: list[str]
) -> dict[str, Any]:
    same = [name for name, value in old.items() if name in part and part[name] == value]
    dropped += [path + name for name in same]
    return {name: value for name, value in part.items() if name not in same}


def _without_shares(holder: Any, path: str, dropped: list[str]) -> Any:
    baseline = holder.get("baseline") if isinstance(holder, dict) else None
    if not isinstance(baseline, dict):
        return holder
    kept = _without(baseline, {"fleets": _CATCH_SHARES}, f"{path}baseline.", dropped)
    return holder | {"baseline": kept}


def _is_named(model: Any) -> bool:
    if not isinstance(model, dict) or not isinstance(biology := model.get("biology"), dict):
        return False
    given = {name for name, value in model.items() if value is not None}
    changed = {name: value for name, value in biology.items() if value is not None}
    return given == {"name", "biology"} and changed == _NAMED_BIOLOGY.get(str(model["name"]))
