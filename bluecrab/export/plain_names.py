"""The names of fields, columns and choices, as a reader would say them.

The dashboard is served these tables as `vocabulary.js`, so it and the report use the same words.
"""

import re

RECRUITMENT_FORMS = {
    "null": "constant",
    "linearm": "proportional",
    "hyperm": "saturating",
    "hyperAm": "saturating with depensation",
    "rickerm": "dome-shaped",
    "rickerAm": "dome-shaped with depensation",
}
NAMED_POINTS = {
    "current": "today's effort",
    "msy": "greatest yield",
    "spr-30": "30% spawning potential",
    "spr-40": "40% spawning potential",
}
_KINDS_OF_FISHING = {
    "MF": "both sexes",
    "MO": "males only",
    "FO": "females only",
    "YR": "males all year",
    "AM": "males from 107 mm",
}
FISHERIES = {"NO0": "no fishing (NO0)"} | {
    f"{code}{times}": f"{kind} ×{times} ({code}{times})"
    for code, kind in _KINDS_OF_FISHING.items()
    for times in (1, 2, 5)
}
# By field or column, the words for the values that are codes.
CHOICES = {
    **dict.fromkeys(("recruitment_form", "form", "against"), RECRUITMENT_FORMS),
    **dict.fromkeys(("fishery", "first", "second"), FISHERIES),
    "name": NAMED_POINTS,
}
# The columns whose cells may be the project's own names.
OF_NAMES = (
    *("check", "factor", "field", "index", "measure", "metric", "parameter", "predictor"),
    *("profile", "quantity", "series", "subject", "term", "x_parameter", "y_parameter"),
)

NAMES = {
    "added_rows": "typed winters",
    "bay": "other assumptions",
    "aicc": "corrected Akaike criterion (AICc)",
    "b": "crowding, b",
    "bic": "Bayesian criterion (BIC)",
    "broods_from": "source of broods",
    "catch_females": "females caught",
    "catch_males": "males caught",
    "chains_disagreement": "disagreement of the searches",
    "chi_squared": "chi-squared",
    "covered": "within their interval",
    "cv": "coefficient of variation",
    "daily_c": "daily temperatures",
    "delta_aicc": "AICc above the best",
    "dollars_per_billion_eggs": "cost per billion eggs",
    "dollars_per_female": "cost per female",
    "dollars_per_lb": "price",
    "eigenvalue_imaginary": "imaginary part of the eigenvalues",
    "females_spawn": "females spawn here",
    "field": "setting",
    "first_juveniles": "juveniles at the start",
    "high": "upper end",
    "is_reached": "aim met",
    "juveniles_settle": "juveniles settle here",
    "last_value_log_error": "error in logs of last year's figure",
    "lb_per_female": "cost per female",
    "log_bias": "bias in logs",
    "log_error": "error in logs",
    "log_rmse": "root mean square error in logs",
    "low": "lower end",
    "mohns_rho": "Mohn's rho",
    "monthly_c": "monthly temperatures",
    "msy_by_form": "greatest yield, by form of recruitment",
    "p05": "5th percentile",
    "p25": "25th percentile",
    "p50": "median",
    "p75": "75th percentile",
    "p95": "95th percentile",
    "p_value": "p-value",
    "penultimate_within_1_percent": "earliest penultimate instar within 1% of the best",
    "penultimate_within_5_percent": "earliest penultimate instar within 5% of the best",
    "probability_below_record_low": "chance below the record low",
    "probability_overfishing": "chance of overfishing",
    "q10": "Q10",
    "r_squared": "R²",
    "reported_with": "catch is reported with",
    "rows": "typed values",
    "rss": "residual sum of squares",
    "runs_p_value": "runs test, p-value",
    "runs_z": "runs test, z",
    "se": "standard error",
    "standardized": "standardized residual",
    "until_year": "last year in force",
}
# Any other name is said with spaces, and then with these patterns replaced in turn.
PHRASES = {
    r"( dollars| lb)? low$": ", lower end",
    r"( dollars| lb)? high$": ", upper end",
    r" log sd\b": ", standard deviation in logs",
    r" sd\b": ", standard deviation",
    r"^sd\b": "standard deviation",
    r" standard error$": ", standard error",
    r" cv$": ", coefficient of variation",
    r"^is ": "",
    r"\bdf\b": "degrees of freedom",
    r"\bmax\b": "maximum",
    r"\bmin\b": "minimum",
    r"\bprobability\b": "chance",
    r"\btodays\b": "today's",
    r"\butc\b": "UTC",
    r"\baugust\b": "August",
    r"\bmaryland\b": "Maryland",
    r"\bvirginia\b": "Virginia",
}
# Parts of the service's sentences that name a field, as they are put for those who never see one.
SAYINGS = {
    **{code: words for code, words in RECRUITMENT_FORMS.items() if code != "null"},
    "the form null": "the form constant",
    "spr-30 and spr-40": "30% and 40%",
    "from effective_from": "from the day on which it takes effect",
    "before effective_from": "before the option takes effect",
    "their effective_from": "the day that they were given",
    "make effective_from earlier": "let the option take effect earlier",
    "An effort_multiplier is": "A change in effort is",
    "the female_exploitation that": "the share of females caught that",
    "msy_by_form shows": "the table by form of recruitment shows",
    "start from (year)": "start from",
    "fit (bay-fit)": "fit",
    "records (trips)": "records",
    "scale today's limits with bushel_limit_multiplier": "cut today's limits by a percentage",
    "give those as cull_ring_mm in the baseline's fleets": "give those in today's rules",
    "Unless prices gives them": "Unless they were given",
}
# The units in which a name may end. The first that fits is taken.
UNITS = {
    "ul_per_hour_g_per_c": "µL/h/g per °C",
    "ul_per_hour_g": "µL/h/g",
    "c_per_decade": "°C/decade",
    "dollars_per_lb": "$/lb",
    "million_dollars": "million $",
    "million_lb": "million lb",
    "m_s": "m/s",
    "km2": "km²",
    "mm3": "mm³",
    "percent": "%",
    "dollars": "$",
    "deg": "degrees",
    "c": "°C",
    "j": "J",
} | {unit: unit for unit in ("millions", "trillions", "lb", "mm", "km", "g", "ml")}
# These end a name as its unit only where that unit is shown: `spawning_years` is a span.
COUNTED_UNITS = ("hours", "days", "months", "years", "bushels", "crabs", "molts", "points")


def name_and_unit(name: str) -> tuple[str, str | None]:
    """`mature_female_width_mm` is a "mature female width", in "mm"."""
    if name in NAMES:
        return NAMES[name], None
    ending = next((each for each in UNITS if name.endswith(f"_{each}")), "")
    stem = name.removesuffix(f"_{ending}")
    said = stem.replace("_", " ")
    for pattern, words in PHRASES.items():
        said = re.sub(pattern, words, said)
    return NAMES.get(stem, said), UNITS.get(ending)


def label(name: str, unit: str | None) -> str:
    """For a field whose unit is shown beside it, and need not be said twice."""
    said = name_and_unit(name)[0]
    return capital(said.removesuffix(f" {unit}") if unit in COUNTED_UNITS else said)


def plain(name: str) -> str:
    """With any unit in brackets."""
    said, unit = name_and_unit(name)
    return f"{said} ({unit})" if unit else said


def path_in_words(path: str) -> str:
    """`options[0].changes[1].fleet` is "option 1, change 2, fleet"."""

    def step(name: str, index: str) -> str:
        if not index:
            return plain(name)
        return f"{re.sub(r'(?<=ss)es$|s$', '', re.sub('ies$', 'y', plain(name)))} {int(index) + 1}"

    return ", ".join(step(*each) for each in re.findall(r"(\w+)(?:[.\[](\d+)\b)?", path))


def cell_in_words(column: str, text: str) -> str:
    """A code or one of the project's own names in words, and any other text as it is."""
    is_name = column in OF_NAMES and re.fullmatch(r"[a-z][a-z\d]*[_.\[][\w.\[\]]+", text)
    return CHOICES.get(column, {}).get(text) or (path_in_words(text) if is_name else text)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
