"""The defaults that release 0.2.0 wrote into every request, and that a stock or fit now gives."""

from typing import Any

# Medians and log-sds.
_PRIORS = {
    "molt_speed": (1.5, 0.3),
    "female_maturity_width_mm": (97, 0.1),
    "large_male_wait": (1.5, 0.7),
    "male_weight_lb": (0.38, 0.2),
    "female_weight_lb": (0.28, 0.2),
    "juvenile_mortality": (0.75, 0.4),
    "female_mortality": (0.75, 0.3),
    "male_mortality": (0.75, 0.6),
    "juvenile_catchability": (0.4, 0.5),
    "female_catchability": (1, 0.35),
    "male_catchability": (1, 0.7),
    "maryland_share": (0.55, 0.25),
    "sanctuary_share": (0.5, 0.25),
    "migration_start_day": (280, 0.04),
    "migration_days": (25, 0.4),
    "maryland_male_fishing": (1, 1.5),
    "maryland_female_fishing": (0.5, 1.5),
    "virginia_male_fishing": (1, 1.5),
    "virginia_female_fishing": (0.5, 1.5),
    "peeler_fishing": (0.02, 1.5),
    "migrating_catch_multiplier": (2, 0.7),
    "autumn_catch_multiplier": (1, 1),
    "juvenile_mortality_change": (1, 0.3),
    "earlier_male_effort": (1, 0.3),
    "earlier_maryland_female_effort": (1.5, 0.4),
    "earlier_virginia_female_effort": (1.5, 0.4),
    "dredge_fishing": (0.15, 1.5),
    "juvenile_count_log_sd": (0.25, 0.5),
    "male_count_log_sd": (0.25, 0.5),
    "adult_count_log_sd": (0.2, 0.5),
    "female_catch_log_sd": (0.1, 0.5),
    "catch_log_sd": (0.1, 0.5),
    "mortality_log_sd": (0.25, 0.5),
    "recruitment_log_sd": (0.25, 0.5),
    "recruitment_drift_log_sd": (0.1, 0.5),
    "effort_drift_log_sd": (0.08, 0.5),
}
_FACTS = {
    "mature_female_width_mm": (144.5, 0.015),
    "landed_male_lb": (0.42, 0.1),
    "landed_female_lb": (0.31, 0.1),
    "maryland_female_share": (0.41, 0.1),
    "virginia_female_share": (0.67, 0.1),
    "peeler_share": (0.08, 0.15),
}
BELIEFS = {
    part: {name: {"median": median, "log_sd": log_sd} for name, (median, log_sd) in each.items()}
    for part, each in (("priors", _PRIORS), ("facts", _FACTS))
}

GONE_FROM_THE_FIT = {
    "periods": [{"first_year": 2002, "last_year": 2007}, {"first_year": 2009, "last_year": 2016}],
    "errors": {
        "counts_log_sd": 0.12,
        "pounds_log_sd": 0.06,
        "female_catch_log_sd": 0.08,
        "maryland_share_log_sd": 0.05,
        "month_sd_points": 0.5,
    },
    "steps": 960,
}
MEAN_JUVENILES_PRIOR = {"median": 250, "log_sd": 2}

OF_ADVICE: dict[str, dict[str, Any]] = {
    "": {"recruitment_elasticity": 0.15},
    "bay": {"recreational_share": 0.08},
    "market": {"maryland_price_slope": -0.39, "virginia_price_slope": -0.31},
}
POINTS = [
    {"target_females_millions": 196, "threshold_females_millions": 72.5, "females_as_of": 2021},
    {"target_exploitation": 0.28, "threshold_exploitation": 0.37, "exploitation_as_of": 2021},
]


def _rules(fleet: str, opens: str, males_close: str, females_close: str) -> list[dict[str, Any]]:
    """Every fleet had Maryland's size limits."""
    limited = [
        (sex, shell, first, last, least_mm, None)
        for sex, shell, closes, early_mm, late_mm in (
            ("male", "hard", males_close, 127, 133.3),
            ("male", "peeler", males_close, 82.5, 88.9),
            ("female", "peeler", females_close, 82.5, 88.9),
        )
        for first, last, least_mm in ((opens, "07-14", early_mm), ("07-15", closes, late_mm))
    ]
    names = ("sex", "shell", "opens", "closes", "min_width_mm", "mature")
    return [
        dict(zip(names, rule, strict=True), fleet=fleet, max_width_mm=None)
        for rule in (*limited, ("female", "hard", opens, females_close, None, True))
    ]


_OTHERS = [
    *_rules("Virginia", "03-17", "12-16", "12-16"),
    *_rules("Potomac", "04-01", "12-10", "12-10"),
]
USUAL_PRESET = "chesapeake-2025"
PRESETS = {
    USUAL_PRESET: [*_rules("Maryland", "04-01", "12-15", "11-30"), *_OTHERS],
    "maryland-2023": [*_rules("Maryland", "04-01", "11-30", "11-30"), *_OTHERS],
}
FLEETS = [
    {"name": name, "catch_share": share, "place": None, "effort_by_month": None}
    for name, share in (("Maryland", 0.43), ("Virginia", 0.52), ("Potomac", 0.05))
]
