"""The names of fields, columns and choices, as a reader would say them."""

import re

RECRUITMENT_FORMS = {
    "null": "constant",
    "linearm": "proportional",
    "hyperm": "saturating",
    "hyperAm": "saturating, with depensation",
    "rickerm": "dome-shaped",
    "rickerAm": "dome-shaped, with depensation",
}
NAMED_POINTS = {
    "current": "today's effort",
    "msy": "greatest yield",
    "spr-30": "30% spawning potential",
    "spr-40": "40% spawning potential",
}

_NAMES = {
    "aicc": "AICc",
    "b": "crowding, b",
    "bic": "BIC",
    "broods_from": "source of broods",
    "catch_females": "females caught",
    "catch_males": "males caught",
    "chains_disagreement": "disagreement of chains, R-hat",
    "chi_squared": "chi-squared",
    "covered": "within their interval",
    "daily_c": "daily temperatures",
    "delta_aicc": "AICc above the best",
    "dollars_per_lb": "price",
    "eigenvalue_imaginary": "imaginary part of the eigenvalues",
    "field": "setting",
    "first_juveniles": "juveniles at the start",
    "is_chosen": "chosen",
    "is_unbeaten": "unbeaten",
    "last_value_log_error": "error in logs of last year's figure",
    "log_bias": "bias in logs",
    "log_error": "error in logs",
    "log_rmse": "root mean square error in logs",
    "msy_by_form": "greatest yield, by form of recruitment",
    "p05": "5th percentile",
    "p50": "median",
    "p95": "95th percentile",
    "p_value": "p-value",
    "q10": "Q10",
    "r_squared": "R²",
    "rss": "residual sum of squares",
    "runs_p_value": "p-value of the runs test",
    "runs_z": "z of the runs test",
    "sd": "standard deviation",
}
_ENDINGS = {
    "log_sd": "standard deviation in logs",
    "sd": "standard deviation",
    "standard_error": "standard error",
}
_WORDS = {
    "df": "degrees of freedom",
    "max": "maximum",
    "min": "minimum",
    "probability": "chance",
    "maryland": "Maryland",
    "virginia": "Virginia",
}
_UNITS = {
    "ul_per_hour_g_per_c": "µL/h/g per °C",
    "ul_per_hour_g": "µL/h/g",
    "c_per_decade": "°C/decade",
    "million_dollars": "million $",
    "million_lb": "million lb",
    "millions": "millions",
    "percent": "%",
    "mm3": "mm³",
    "lb": "lb",
    "mm": "mm",
    "km": "km",
    "c": "°C",
}
_UNIT_IN_NAME = re.compile(f"(.+?)_({'|'.join(_UNITS)})")


def name_and_unit(name: str) -> tuple[str, str | None]:
    """`mature_female_width_mm` is a "mature female width", in "mm"."""
    match = None if name in _NAMES else _UNIT_IN_NAME.fullmatch(name)
    stem, unit = (match[1], _UNITS[match[2]]) if match else (name, None)
    if stem in _NAMES:
        return _NAMES[stem], unit
    ending = next((each for each in _ENDINGS if stem.endswith(f"_{each}")), None)
    parts = (stem.removesuffix(f"_{ending}") if ending else stem).split("_")
    said = " ".join(_WORDS.get(part, part) for part in parts)
    return f"{said}, {_ENDINGS[ending]}" if ending else said, unit


def label(name: str, unit: str | None) -> str:
    """For a field whose unit is shown beside it, and need not be said twice."""
    said = name_and_unit(name)[0]
    return capital(said.removesuffix(f" {unit}") if unit in ("days", "years", "g") else said)


def plain(name: str) -> str:
    """With any unit in brackets."""
    said, unit = name_and_unit(name)
    return f"{said} ({unit})" if unit else said


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
