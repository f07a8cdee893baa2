"""The Chesapeake Bay's stock, with its presets, its published record and its stored fit."""

from pathlib import Path

from api_schemas.advice.reference_points import ReferencePoints
from api_schemas.advice.stock import Stock
from bluecrab.stocks.built_in import BuiltIn
from bluecrab.stocks.chesapeake import presets, survey
from bluecrab.stocks.chesapeake.published import DOLLARS_PER_LB, SINCE_THE_DREDGE, WITH_THE_DREDGE

# Medians and log-sds. The record has counts by sex, so it can decide more than most.
_PRIORS = {
    "molt_speed": (1.5, 0.3),
    "male_weight_lb": (0.38, 0.2),
    "female_weight_lb": (0.28, 0.2),
    "juvenile_mortality_change": (1, 0.3),
    "maryland_share": (0.55, 0.25),
    "sanctuary_share": (0.5, 0.25),  # Lipcius et al. 2003
    "maryland_male_fishing": (1, 1.5),
    "maryland_female_fishing": (0.5, 1.5),
    "virginia_male_fishing": (1, 1.5),
    "virginia_female_fishing": (0.5, 1.5),
    "peeler_fishing": (0.02, 1.5),
    "autumn_catch_multiplier": (1, 1),
    # The rules of 2008 were written to cut the catch of females by 34%.
    "earlier_maryland_female_effort": (1.5, 0.4),
    "earlier_virginia_female_effort": (1.5, 0.4),
    "effort_drift_log_sd": (0.08, 0.5),
}
_FACTS = {
    "mature_female_width_mm": 144.5,  # Rains 2014 gives 142, and Prager et al. 1990 give 147
    "mature_female_share": 0.82,  # the mean of the winter dredge survey's densities, 1990-2024
    "legal_male_share": 0.53,  # likewise
    "landed_male_lb": 0.42,  # Miller et al. 2011, second-hand
    "landed_female_lb": 0.31,  # likewise
    "maryland_female_share": 0.41,  # press reports of 2008: a third to a half
    "virginia_female_share": 0.67,  # press reports of 2008: 60-75%
    "peeler_share": 0.08,  # Puckett 2006: 6-10%
}
_PLACE_OF = {"Maryland": 0, "Virginia": 1, "Potomac": 0}

_STOCK = {
    "name": "Chesapeake Bay",
    "temperature": {},
    # The price slopes are by least squares on NOAA's yearly landings and values.
    "places": [
        {
            "name": "Maryland",
            "effort_by_month": SINCE_THE_DREDGE.percent_of_effort[0],
            "price_slope": -0.39,
        },
        {
            "name": "Virginia",
            "females_spawn": True,
            "sanctuary": {"opens": "05-16", "closes": "09-15"},
            "effort_by_month": SINCE_THE_DREDGE.percent_of_effort[1],
            "price_slope": -0.31,
        },
    ],
    "recruitment_months": None,
    "spawning": {"opens": "05-16", "closes": "09-15"},
    "baseline": presets.PRESETS[0].model_dump(),
    "earlier_rules": [
        {
            "until_year": 2007,
            "description": "Virginia's pots closed on 30 November, and dredges then took its "
            "females. The size limits are taken to have been today's.",
            "fleets": [
                {"name": name, "effort_by_month": WITH_THE_DREDGE.percent_of_effort[place]}
                for name, place in (("Maryland", 0), ("Virginia", 1), ("dredge", 1))
            ],
            "rules": [
                *presets.maryland("12-15", "12-15"),
                *presets.virginia("11-30"),
                *presets.POTOMAC,
                *presets.DREDGE,
            ],
        }
    ],
    "fleets": [
        {
            "name": "Maryland",
            "place": "Maryland",
            "effort_share": 0.9,
            "also_called": ["MD", "MD DNR", "Maryland DNR"],
        },
        {"name": "Virginia", "place": "Virginia", "effort_share": 1, "also_called": ["VA", "VMRC"]},
        {
            "name": "Potomac",
            "place": "Maryland",
            "effort_share": 0.1,  # an assumption
            "also_called": ["PRFC", "Potomac River"],
        },
        {"name": "dredge", "place": "Virginia", "reported_with": "Virginia"},
    ],
    "recreational_share": 0.08,
    "assumed_juvenile_catchability": 0.4,  # as the Stock Assessment Committee takes it
    "reference_points": ReferencePoints().model_dump() | {"trigger_male_exploitation": 0.34},
    "prices": [
        {"fleet": fleet, "month": month, "dollars_per_lb": dollars}
        for fleet, place in _PLACE_OF.items()
        for month, dollars in enumerate(DOLLARS_PER_LB[place], 1)
    ],
    "price_years": [SINCE_THE_DREDGE.first_year, SINCE_THE_DREDGE.last_year],
    "priors": {name: {"median": median, "log_sd": sd} for name, (median, sd) in _PRIORS.items()},
    "facts": _FACTS,
}

CHESAPEAKE = BuiltIn(
    stock=Stock.model_validate(_STOCK),
    presets=presets.PRESETS,
    survey=survey.SURVEY,
    survey_caveat=survey.CAVEAT,
    patterns=(WITH_THE_DREDGE, SINCE_THE_DREDGE),
    patterns_caveat="The published monthly catch and effort are the main stem's, which is under "
    "half of the catch and has no sex. They probably overstate Maryland's October and Virginia's "
    "April, and serve for shape only. Give your own as landings.",
    stored_fit=Path(__file__).with_name("stored_fit.json"),
    # The press reported kills of 28% to nearly half in Maryland in 1996, 2014 and 2018, and of a
    # tenth in Virginia in 1996.
    winter_kill={"Maryland": 0.35, "Virginia": 0.1},
)
