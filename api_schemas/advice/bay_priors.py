"""What `bay-fit` estimates, and what it believes of each value before it sees the record."""

from typing import Any, Self

from pydantic import create_model, model_validator

from api_schemas.base import Schema, column, parameter, refuse

_ASSUMED = "An assumption"
_FREE = "So wide that the record decides"
_HEWITT = "Hewitt et al. 2007 found 0.7 to 1.1"

# What a median must lie between, by the end of its name.
_POSSIBLE = {
    "_share": (0, 1, "below 1, since it is a share and not a percent"),
    "_mm": (20, 300, "from 20 to below 300, since it is a crab's width in mm"),
    "_lb": (0, 3, "below 3, since it is one crab's weight in pounds"),
    "_day": (0, 366, "below 366, since it is a day of the year"),
    "_log_sd": (0.001, 3, "from 0.001 to below 3, since it is the standard deviation of a log"),
}


class Prior(Schema):
    """A lognormal belief about one value. What is left out keeps its default."""

    median: float | None = parameter(
        None, "The value that is as likely too high as too low.", gt=0, le=1e6
    )
    log_sd: float | None = parameter(
        None,
        "Standard deviation of the value's natural log. A tiny one holds the value at its median.",
        ge=0.0001,
        le=3,
    )


def _prior(median: float, log_sd: float, description: str, source: str = _ASSUMED) -> Any:
    return parameter(Prior(median=median, log_sd=log_sd), description, source=source)


class _Priors(Schema):
    @model_validator(mode="after")
    def _medians_are_possible(self) -> Self:
        for name, prior in self:
            for ending, (low, high, allowed) in _POSSIBLE.items():
                if name.endswith(ending) and prior.median and not low <= prior.median < high:
                    refuse(f"{name}.median", prior.median, allowed)
        return self


class BayPriors(_Priors):
    """A prior for each value that is fitted."""

    molt_speed: Prior = _prior(
        1.5, 0.3, "How fast crabs grow: Rains's degree-days between molts are divided by this."
    )
    female_maturity_width_mm: Prior = _prior(
        97, 0.1, "The width in mm, before a molt, from which half of females mature."
    )
    large_male_wait: Prior = _prior(
        1.5, 0.7, "How many times longer than Rains's a male over 120 mm waits between molts."
    )
    male_weight_lb: Prior = _prior(0.38, 0.2, "Weight in pounds of a male 140 mm wide.")
    female_weight_lb: Prior = _prior(0.28, 0.2, "Weight in pounds of a female 140 mm wide.")

    juvenile_mortality: Prior = _prior(
        0.75, 0.4, "Yearly natural mortality of juveniles and of immature females.", _HEWITT
    )
    female_mortality: Prior = _prior(
        0.75, 0.3, "Yearly natural mortality of mature females.", _HEWITT
    )
    male_mortality: Prior = _prior(
        0.75, 0.6, "Yearly natural mortality of males of 60 mm or more.", _HEWITT
    )

    juvenile_catchability: Prior = _prior(0.4, 0.5, "The share of juveniles that the survey sees.")
    female_catchability: Prior = _prior(1, 0.35, "The share of adult females that the survey sees.")
    male_catchability: Prior = _prior(1, 0.7, "The share of adult males that the survey sees.")

    maryland_share: Prior = _prior(
        0.55, 0.25, "The share of juveniles that settle in Maryland or the Potomac."
    )
    sanctuary_share: Prior = _prior(
        0.5,
        0.25,
        "The share of Virginia's mature females that are inside its spawning sanctuary.",
        "Lipcius et al. 2003",
    )
    migration_start_day: Prior = _prior(
        280,
        0.04,
        "The day of the year on which mature females begin to leave Maryland; 280 is 7 October.",
        "Aguilar et al. 2005",
    )
    migration_days: Prior = _prior(
        25, 0.4, "The mean number of warm days that a female spends on her way to Virginia."
    )

    maryland_male_fishing: Prior = _prior(
        1, 1.5, "Fishing mortality of a legal hard male in Maryland, over a usual season.", _FREE
    )
    maryland_female_fishing: Prior = _prior(
        0.5,
        1.5,
        "Fishing mortality of a mature female that stays in Maryland, over a usual season.",
        _FREE,
    )
    virginia_male_fishing: Prior = _prior(
        1, 1.5, "Fishing mortality of a legal hard male in Virginia, over a usual season.", _FREE
    )
    virginia_female_fishing: Prior = _prior(
        0.5,
        1.5,
        "Fishing mortality of a mature female in Virginia over a usual season, before the "
        "sanctuary and autumn_catch_multiplier.",
        _FREE,
    )
    peeler_fishing: Prior = _prior(
        0.02,
        1.5,
        "Fishing mortality of a legal peeler at one molt, when a season's effort is spread evenly "
        "over the year.",
        _FREE,
    )
    migrating_catch_multiplier: Prior = _prior(
        2, 0.7, "How many times more easily a migrating female is caught than one that stays."
    )
    autumn_catch_multiplier: Prior = _prior(
        1,
        1,
        "How many times more easily Virginia's pots catch a mature female from October on.",
        _FREE,
    )
    juveniles_counted_millions: Prior = _prior(
        250, 2, "The survey's mean count of juveniles in the later period, without error.", _FREE
    )

    earlier_juveniles_counted_millions: Prior = _prior(
        250, 2, "The survey's mean count of juveniles in the earlier period, without error.", _FREE
    )
    juvenile_mortality_change: Prior = _prior(
        1, 0.3, "Juveniles' natural mortality in the later period, over that in the earlier."
    )
    earlier_male_effort: Prior = _prior(
        1, 0.3, "Effort on males in the earlier period, over that in the later."
    )
    earlier_maryland_female_effort: Prior = _prior(
        1.5, 0.4, "Maryland's effort on females in the earlier period, over that in the later."
    )
    earlier_virginia_female_effort: Prior = _prior(
        1.5, 0.4, "Virginia's pot effort on females in the earlier period, over that in the later."
    )
    dredge_fishing: Prior = _prior(
        0.15, 1.5, "Fishing mortality of Virginia's mature females in a winter of dredging.", _FREE
    )

    juvenile_count_log_sd: Prior = _prior(
        0.25, 0.5, "Standard deviation of the log of the survey's error in counting juveniles."
    )
    male_count_log_sd: Prior = _prior(
        0.25, 0.5, "Standard deviation of the log of the survey's error in counting adult males."
    )
    adult_count_log_sd: Prior = _prior(
        0.2, 0.5, "Standard deviation of the log of the survey's error in counting adult females."
    )
    female_catch_log_sd: Prior = _prior(
        0.1, 0.5, "Standard deviation of the log of the error in a season's reported female catch."
    )
    catch_log_sd: Prior = _prior(
        0.1, 0.5, "Standard deviation of the log of the error in a season's reported pounds."
    )
    mortality_log_sd: Prior = _prior(
        0.25, 0.5, "Standard deviation of the log of natural mortality from year to year."
    )
    recruitment_log_sd: Prior = _prior(
        0.25, 0.5, "Standard deviation of the log of a year's juveniles about their current level."
    )
    recruitment_drift_log_sd: Prior = _prior(
        0.1, 0.5, "Standard deviation of the yearly change in the log of the level of recruitment."
    )
    effort_drift_log_sd: Prior = _prior(
        0.08, 0.5, "Standard deviation of the yearly change in the log of each sex's effort."
    )


class BayFacts(_Priors):
    """What is loosely known of the Bay apart from the survey and the landings."""

    mature_female_width_mm: Prior = _prior(
        144.5,
        0.015,
        "Mean width in mm of mature females.",
        "Rains 2014 gives 142, and Prager et al. 1990 give 147",
    )
    landed_male_lb: Prior = _prior(
        0.42, 0.1, "Mean weight in pounds of a landed male.", "Miller et al. 2011, second-hand"
    )
    landed_female_lb: Prior = _prior(
        0.31, 0.1, "Mean weight in pounds of a landed female.", "Miller et al. 2011, second-hand"
    )
    maryland_female_share: Prior = _prior(
        0.41,
        0.1,
        "Females' share of Maryland's pounds.",
        "Press reports of 2008: a third to a half",
    )
    virginia_female_share: Prior = _prior(
        0.67, 0.1, "Females' share of Virginia's pounds.", "Press reports of 2008: 60-75%"
    )
    peeler_share: Prior = _prior(
        0.08, 0.15, "Peelers' share of the crabs landed.", "Puckett 2006: 6-10%"
    )


_COLUMNS: dict[str, Any] = {
    name: (float, column(str(field.description))) for name, field in BayPriors.model_fields.items()
}
BayDraw: Any = create_model(
    "BayDraw",
    __doc__="One possible Bay: a value of everything that is fitted.",
    draw=(int, column("The number of the draw, counted from 1.")),
    **_COLUMNS,
)
