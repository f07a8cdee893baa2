"""The requests on which test_parameters.py varies each model's parameters, and its exceptions.

A new field is found from the schema and needs nothing here, unless it acts only in some setting
or stands in a list or an object that is empty by default. Then add that setting to a request, or
add a request: a parameter has to move the result of just one. Keep them tiny, since the first is
run once or more for every parameter. An exception is a name, in which `*` stands for any text,
and its reason. Parameters that match a pattern in `slow` are left out of the tests, and are tried
by `python -m verification.parameters`.
"""

from typing import NamedTuple

from tests.support.stocks import MADE_UP


class Simulation(NamedTuple):
    requests: list[dict]
    exceptions: dict[str, str]
    slow: tuple[str, ...] = ()


# These analyse the data or the model that they are given, and simulate no stock.
ANALYSES = [
    "fit-review",
    "growth-curve",
    "juvenile-growth",
    "lipofuscin-age",
    "reproductive-investment",
    "sensitivity",
    "size-modes",
    "size-regression",
    "size-structure",
    "sperm-counts",
    "stock-recruit",
    "wind-index",
]

NO_DRAWS = {"seed": "The model draws nothing at random."}
FILLED = {"temperature.fill_from_default": "It only decides whether a long gap is refused."}
ADDED = {"survey.added_rows[].*": "They become rows of the survey, whose own fields are tried."}
HARVEST = {"survey.rows[].harvest_million_lb": "A column of the survey that this model leaves out."}
DATES = {"reference_points.*_as_of": "It dates the reference points in the assumptions."}

# A year of temperatures with a gap of 30 days, which is filled one way or the other.
TEMPERATURE = {
    "daily_c": [24.0] * 150 + [None] * 30 + [24.0] * 185,
    "max_gap_days": 30,
    "fill_from_default": True,
}
MONTHLY = {"temperature": {"monthly_c": [10, 11, 14, 19, 23, 27, 29, 29, 26, 21, 16, 12]}}
SURVEY = {
    "rows": [
        {
            "year": 2010 + index,
            "juveniles_millions": 200 + 70 * (index % 3),
            "adult_females_millions": 120 + 30 * (index % 4),
            "female_exploitation": None if index == 5 else 0.36 - 0.04 * (index % 3),
        }
        for index in range(11)
    ]
}
HARD_FEMALES = {"sex": "female", "shell": "hard", "opens": "04-01", "closes": "11-30"}
CALENDAR = {
    "fleets": [{"name": "north", "catch_share": 0.5}, {"name": "south", "catch_share": 0.5}],
    "rules": [
        HARD_FEMALES | {"fleet": "north", "closes": "07-31"},
        HARD_FEMALES | {"fleet": "south"},
        HARD_FEMALES | {"fleet": "south", "sex": "male"},
    ],
}
CHANGES = [{"close_early_days": 40}]

SIMULATIONS = {}

COHORT = {"males": 150, "females": 150, "replicates": 1, "years": 1}
CLIPPED = {"first_crabs": {"female_max_mm": 30, "older_male_max_mm": 140}}
MEASURED = {"male_widths_mm": [120, 150], "female_widths_mm": [60, 100]}
SIMULATIONS["population"] = Simulation(
    [
        COHORT | CLIPPED | {"scenarios": [{"name": "a", "changes": CHANGES}]},
        COHORT | MONTHLY | {"scenarios": [{"name": "a", "mate_choice": "size"}]},
        COHORT | {"scenarios": [{"name": "a", "mate_choice": "history"}]},
        COHORT
        | {
            "temperature": TEMPERATURE,
            "first_crabs": MEASURED,
            "scenarios": [
                {"name": "a", "harvest": [HARD_FEMALES | {"daily_fishing_mortality": 0.01}]}
            ],
        },
    ],
    FILLED,
)

SIMULATIONS["sperm-limitation"] = Simulation(
    [COHORT | CLIPPED | MONTHLY, COHORT | {"temperature": TEMPERATURE, "first_crabs": MEASURED}],
    FILLED,
    slow=("biology.*", "first_crabs.*"),
)

# What the three models of the Bay share. The males and pounds let the fit use every column.
BAY_SURVEY = {
    "rows": [row | {"adult_males_millions": 60, "harvest_million_lb": 50} for row in SURVEY["rows"]]
}
BAY_CALENDAR = {
    "fleets": [
        {"name": "north", "catch_share": 0.5, "place": "Maryland", "effort_by_month": [1] * 12},
        {"name": "south", "catch_share": 0.5, "place": "all", "effort_by_month": [1] * 12},
    ],
    "rules": [
        rule | {"opens": "01-01", "closes": "12-31", "mature": rule["sex"] == "male" or None}
        for rule in CALENDAR["rules"]
    ],
}
BAN = {"sponge_ban_from": "05-01", "sponge_ban_to": "07-31"}
BAY_CALENDAR["rules"].append(HARD_FEMALES | BAN | {"fleet": "south", "mature": True})
BAY_CALENDAR["fleets"][0]["cull_ring_mm"] = 60
OWN_BAY = {"survey": BAY_SURVEY, "temperature": TEMPERATURE}
MEASURES = {
    "changes": [*CHANGES, {"bushel_limit_multiplier": 0.5}, BAN, {"cull_ring_mm": 60}],
    "fisheries": [
        {"name": "b", "place": "Virginia", "opens": "11-01", "closes": "12-31", "quota_lb": 1e6}
    ],
}
LOSSES_AND_PRICES = {
    "losses": [{"share_killed": 0.3}],
    "prices": [{"dollars_per_lb": 2, "month": 7, "sex": "male"}],
}
OBSERVED = {"observations.*": "They are rows of the record: see fit/test_update.py."}
OF_THE_BAY = FILLED | DATES | ADDED | OBSERVED
OF_ADVICE = OF_THE_BAY | {
    "*bushel_limits[].bushels": "It needs a dataset of trips: see outlook/test_measures.py.",
}

OUTLOOK = {"replicates": 2, "options": [{"name": "a", "changes": CHANGES}]}
AIM = {"vary": "effort_multiplier", "quantity": "catch_lb", "change_percent": -30}
SIMULATIONS["season-outlook"] = Simulation(
    [
        OUTLOOK | MONTHLY,
        OUTLOOK | LOSSES_AND_PRICES | {"options": [{"name": "a", **MEASURES}]},
        OUTLOOK | {"options": [{"name": "a", "changes": CHANGES, "solve": AIM}]},
        OUTLOOK
        | OWN_BAY
        | {
            "baseline": BAY_CALENDAR,
            "landings": [{"fleet": "south", "sex": "female", "month": 9, "catch_lb": 1e6}],
        },
        OUTLOOK | {"survey": SURVEY, "female_exploitation": 0.9},
    ],
    OF_ADVICE | {"reference_points.target_exploitation": "It is only repeated."},
    slow=("*.*",),
)

MANAGEMENT = {"replicates": 1, "years": 3, "short_term_years": 1, "single_runs": 1}
FIXED_RULES = {"name": "a", "kind": "fixed-rules", "changes": CHANGES}
VARIANT = {"name": "variant", "biology": {}, "bay": {}}
RECRUITMENT = {"recruitment_years": [2012, 2016], "recruitment_index": [1, 2]}
TRIGGERS = {
    "name": "a",
    "kind": "triggers",
    "steps": [
        {"when": [{"count": "adult_females", "below": 100}], "effort_multiplier": 0.5, **MEASURES},
        {"rate": 0.2, **MEASURES},
    ],
    "tune": {"vary": "rate", "low": 0.1, "high": 0.6},
}
REBUILD = {"by_year": 2028, "adult_females_millions": 120}
CLOSING = {"vary": "close_early_days", "low": 0, "high": 200}
ABOVE = [{"when": [{"count": "juveniles", "above": 200}], "rate": 0.3}, {"rate": 0.1}]
SIMULATIONS["management"] = Simulation(
    [
        MANAGEMENT | {"procedures": [FIXED_RULES], "operating_models": [VARIANT]},
        MANAGEMENT
        | RECRUITMENT
        | OWN_BAY
        | {
            "procedures": [
                {
                    "name": "a",
                    "kind": "control-rule",
                    "baseline": BAY_CALENDAR,
                    "max_catch_change": 0.1,
                }
            ],
            "operating_models": [VARIANT],
        },
        MANAGEMENT
        | LOSSES_AND_PRICES
        | {
            "survey": SURVEY,
            "mate_choice": "size",
            "died_out_millions": 200,
            "procedures": [FIXED_RULES | MEASURES],
            "operating_models": [VARIANT | RECRUITMENT | {"losses": LOSSES_AND_PRICES["losses"]}],
        },
        MANAGEMENT
        | {
            "mate_choice": "history",
            "procedures": [FIXED_RULES | {"female_exploitation": 0.6}],
            "operating_models": ["base", VARIANT],
        },
        MANAGEMENT
        | {
            "mean_juveniles_millions": 10,
            "procedures": [{"name": "a", "kind": "control-rule", "max_catch_change": 0.1}],
        },
        MANAGEMENT | MONTHLY | {"procedures": [TRIGGERS]},
        MANAGEMENT | {"procedures": [TRIGGERS | {"steps": ABOVE, "tune": None}]},
        MANAGEMENT | {"procedures": [FIXED_RULES], "rebuild": REBUILD},
        MANAGEMENT | {"procedures": [FIXED_RULES | {"tune": CLOSING | {"rebuild": REBUILD}}]},
    ],
    OF_ADVICE
    | {
        "rebuild.probability": "With nothing tuned, it is only what the answer judges by.",
        "acceptable_risk": "It decides only which procedure the answer names.",
        "bushel_lb": "It acts only on trips that are recorded in pounds.",
    },
    slow=(
        *("*biology.*", "*bay.*", "*[].*.*", "operating_models[].*", "survey.*", "temperature.*"),
        *("market.*", "assumed_trips.*", "losses[].*", "prices[].*", "reference_points.*"),
    ),
)

SETTLED = {"replicates": 2, "effort_multipliers": [2]}
SIMULATIONS["reference-points"] = Simulation(
    [
        SETTLED | MONTHLY | {"sperm_needed_per_egg": 200},
        SETTLED | OWN_BAY | {"baseline": BAY_CALENDAR, "recruitment_years": [2012, 2016]},
        SETTLED | {"sperm_needed_per_egg": 200, "mate_choice": "size", "survey": SURVEY},
        SETTLED | {"sperm_needed_per_egg": 200, "mate_choice": "history"},
    ],
    OF_THE_BAY
    | NO_DRAWS
    | {
        "reference_points.*": "The result only repeats them, and warns of a yield below them.",
        "bay.broods_per_season": "It scales the eggs, and only their ratios are used.",
    },
    slow=("*.*",),
)

SIMULATIONS["bay-fit"] = Simulation(
    [
        MADE_UP | {"draws": 10},
        {"draws": 10, "survey": BAY_SURVEY},
    ],
    ADDED | {"landings_are_complete": "It needs a dataset of landings: see fit/test_record.py."},
    slow=("*",),
)

SIMULATIONS["assessment"] = Simulation(
    [
        {"survey": SURVEY, "retrospective_years": 0, "skill_years": 0}
        | {"reference_points": {"threshold_exploitation": 0.34}}
    ],
    NO_DRAWS
    | DATES
    | HARVEST
    | ADDED
    | {"survey.rows[].adult_males_millions": "Only females are fitted."},
)

SATURATING = {"predation": {"form": "sigmoid"}, "fishing": {"form": "hyperbolic"}}
SIMULATIONS["stage-dynamics"] = Simulation(
    [
        {"years": 3, "fishing": {"changes": [{"year": 1, "rate": 0.5}]}},
        {"years": 3} | SATURATING,
    ],
    NO_DRAWS,
)

AXES = {
    "x": {"start": 0.1, "stop": 2, "points": 3},
    "y": {"parameter": "natural_mortality", "start": 0.5, "stop": 1, "points": 3},
}
SIMULATIONS["stage-sweep"] = Simulation(
    [AXES, {"x": AXES["y"] | {"parameter": "maturation_rate"}} | SATURATING, {"x": AXES["y"]}],
    NO_DRAWS,
)

SINE, SERIES = {"form": "sine"}, {"form": "series", "values": [1, 4, 2, 8, 5, 7]}
SIMULATIONS["cohorts"] = Simulation(
    [
        {"years": 10, "forcing": {"may": SINE, "august": SERIES}},
        {"years": 10, "smallest_number": 1e5, "forcing": {"may": SERIES, "august": SINE}},
    ],
    NO_DRAWS,
)

SIMULATIONS["life-history"] = Simulation(
    [
        {
            "carcinus_maenas": {"last_penultimate_instar": 20},
            "grid": {"molt_survival": [0.9], "intermolt_survival_days": [1000]},
            "molt_survival_by_instar": [0.5],
            "intermolt_survival_days_by_instar": [500],
        },
        {"species": "cancer-pagurus", "cancer_pagurus": {"last_penultimate_instar": 20}},
        {"species": "hyas-coarctatus"},
        {"species": "inachus-dorsettensis"},
    ],
    NO_DRAWS,
)
