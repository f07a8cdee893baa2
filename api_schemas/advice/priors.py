"""What `bay-fit` estimates, and what it believes of each value before it sees the record."""

from typing import Any, NamedTuple, Self

from pydantic import ConfigDict, Field, create_model, model_validator

from api_schemas.base import Schema, parameter, refuse

_ASSUMED = "An assumption"
_HEWITT = "Hewitt et al. 2007 found 0.7 to 1.1"

# What a median must lie between, by the end of its name.
_POSSIBLE = {
    "_share": (0, 1, "below 1, since it is a share and not a percent"),
    "_slope": (0, 1, "below 1, since a stock cannot settle on a steeper one"),
    "half_width_mm": (5, 300, "from 5 to below 300, since it is a crab's width in mm"),
    "female_width_mm": (20, 300, "from 20 to below 300, since it is a crab's width in mm"),
    "maturity_width_mm": (20, 300, "from 20 to below 300, since it is a crab's width in mm"),
    "_lb": (0, 3, "below 3, since it is one crab's weight in pounds"),
    "_mortality": (0, 15, "below 15, since it is an instantaneous yearly rate and not a percent"),
    "_day": (0, 366, "below 366, since it is a day of the year"),
    "_log_sd": (0.001, 3, "from 0.001 to below 3, since it is the standard deviation of a log"),
}


class Prior(Schema):
    """A lognormal belief about one value. What is left out keeps its default."""

    median: float | None = parameter(
        None, "The value that is as likely too high as too low.", gt=0, le=1e9
    )
    log_sd: float | None = parameter(
        None,
        "Standard deviation of the value's natural log. A tiny one holds the value at its median.",
        ge=0.0001,
        le=3,
    )

    @model_validator(mode="before")
    @classmethod
    def _from_a_median(cls, given: Any) -> Any:
        return {"median": given} if isinstance(given, int | float) else given


class Belief(NamedTuple):
    """The default prior of a value. With no median, it is used only where one is given."""

    median: float | None
    log_sd: float
    description: str
    source: str = _ASSUMED


def _error(median: float, of_what: str) -> Belief:
    return Belief(median, 0.5, f"Standard deviation of {of_what}.")


# A name in braces stands for that of a place, a fleet, a survey or a sex, in lower case.
BELIEFS = {
    "molt_speed": Belief(
        0.9,
        0.5,  # and less where the record has no sizes and no winter count
        "How fast crabs grow: Rains's degree-days between molts are divided by this.",
    ),
    "female_maturity_width_mm": Belief(
        97, 0.1, "The width in mm, before a molt, from which half of females mature."
    ),
    "large_male_wait": Belief(
        1.5, 0.7, "How many times longer than Rains's a male over 120 mm waits between molts."
    ),
    "male_weight_lb": Belief(0.38, 0.15, "Weight in pounds of a male 140 mm wide."),
    "female_weight_lb": Belief(0.28, 0.15, "Weight in pounds of a female 140 mm wide."),
    "natural_mortality": Belief(
        0.9, 0.15, "Yearly natural mortality, where no survey tells the sexes apart.", _HEWITT
    ),
    "juvenile_mortality": Belief(
        0.75, 0.4, "Yearly natural mortality of juveniles and of immature females.", _HEWITT
    ),
    "female_mortality": Belief(0.75, 0.3, "Yearly natural mortality of mature females.", _HEWITT),
    "male_mortality": Belief(
        0.75, 0.6, "Yearly natural mortality of males of 60 mm or more.", _HEWITT
    ),
    "mortality_width_power": Belief(
        1, 0.3, "Below 100 mm, natural mortality is multiplied by 100 mm ÷ width, to this power."
    ),
    "juvenile_mortality_change": Belief(
        None, 0.3, "Juveniles' natural mortality under today's rules, over that before them."
    ),
    "recruitment_slope": Belief(0.3, 0.6, "The percent more recruits that come of 1% more eggs."),
    "recruits_in_month_{month}": Belief(
        1, 0.7, "The recruits that settle in month {month}, relative to the other months."
    ),
    "{place}_share": Belief(
        0.5,
        0.4,
        "The share of juveniles that settle in {place}, of those that no earlier place has.",
    ),
    "sanctuary_share": Belief(
        0.5, 0.25, "The share of the spawning place's mature females inside its sanctuary."
    ),
    "migration_start_day": Belief(
        280, 0.04, "The day of the year on which mature females begin to leave; 280 is 7 October."
    ),
    "migration_days": Belief(
        25, 0.4, "The mean number of warm days that a female spends on her way to spawn."
    ),
    "{where}fishing": Belief(
        1, 0.7, "Fishing mortality of legal hard {where}, over a season of the last year's effort."
    ),
    "{fleet}_fishing": Belief(
        0.15, 1.5, "Fishing mortality of the legal hard crabs that {fleet} fishes, over a season."
    ),
    "peeler_fishing": Belief(
        0.02,
        0.7,
        "Fishing mortality of a legal peeler at one molt, when a season's effort is spread evenly "
        "over the year.",
    ),
    "migrating_catch_multiplier": Belief(
        2, 0.7, "How many times more easily a migrating female is caught than one that stays."
    ),
    "autumn_catch_multiplier": Belief(
        None, 1, "How many times more easily the spawning place's females are caught from October."
    ),
    "earlier_{where}effort": Belief(
        1, 0.3, "The effort on {where} under the earlier rules, over that under today's."
    ),
    "{fleet}_effort_from_month_{month}": Belief(
        1, 0.2, "What multiplies the effort of {fleet} in the part of the year from month {month}."
    ),
    "{fleet}_retention_ratio": Belief(
        1, 0.1, "The width at which {fleet} keeps half of the crabs, over the legal limit."
    ),
    "{fleet}_retention_sd": Belief(
        0.06, 0.5, "How gradually {fleet} keeps more crabs about its limit, in logs of width."
    ),
    "juvenile_catchability": Belief(0.4, 0.5, "The share of juveniles that the survey sees."),
    "female_catchability": Belief(1, 0.35, "The share of adult females that the survey sees."),
    "male_catchability": Belief(1, 0.7, "The share of adult males that the survey sees."),
    "{survey}_catchability": Belief(
        1, 0.35, "The figure of {survey} for each million crabs, million lb or unit of effort."
    ),
    "{survey}_half_width_mm": Belief(
        25, 0.5, "The width from which {survey} holds half the crabs."
    ),
    "{survey}_steepness": Belief(4, 0.5, "How sharply {survey} holds more crabs about that width."),
    "{survey}_middle_crab_ratio": Belief(
        1, 0.5, "How well {survey} finds a crab of 95 mm, relative to one of 60 mm."
    ),
    "{survey}_large_crab_ratio": Belief(
        1, 0.5, "How well {survey} finds a crab of 150 mm, relative to one of 60 mm."
    ),
    "juvenile_count_log_sd": _error(0.25, "the log of the survey's error in counting juveniles"),
    "male_count_log_sd": _error(0.25, "the log of the survey's error in counting adult males"),
    "adult_count_log_sd": _error(0.2, "the log of the survey's error in counting adult females"),
    "female_catch_log_sd": _error(0.1, "the log of the error in a reported catch of females"),
    "catch_log_sd": _error(0.1, "the log of the error in a reported catch that has no cv"),
    "{survey}_log_sd": _error(0.2, "the log of the error of {survey}, beyond any cv that is given"),
    "mortality_log_sd": _error(0.25, "the log of natural mortality from year to year"),
    "recruitment_log_sd": _error(0.25, "the log of a year's recruits about their current level"),
    "recruitment_drift_log_sd": _error(0.1, "the yearly change in the log of that level"),
    "recruitment_timing_log_sd": _error(0.5, "the log of a year's late recruits over its early"),
    "effort_drift_log_sd": _error(0.12, "the yearly change in the log of effort"),
    "female_effort_drift_log_sd": _error(
        0.08, "the yearly change in the log of the effort on females over that on males"
    ),
    "season_effort_log_sd": _error(0.2, "the log of the effort in one part of one year"),
}

FACTS = {
    "mature_female_width_mm": Belief(None, 0.015, "Mean width in mm of mature females."),
    "mature_female_share": Belief(
        None, 0.07, "The share of January's females of 60 mm or more that are mature."
    ),
    "legal_male_share": Belief(
        None, 0.07, "The share of January's males of 60 mm or more that are 127 mm or more."
    ),
    "landed_male_lb": Belief(None, 0.1, "Mean weight in pounds of a landed male."),
    "landed_female_lb": Belief(None, 0.1, "Mean weight in pounds of a landed female."),
    "{place}_female_share": Belief(None, 0.1, "Females' share of the pounds landed in {place}."),
    "peeler_share": Belief(None, 0.15, "Peelers' share of the crabs landed."),
    "total_mortality": Belief(
        None, 0.1, "Yearly mortality of legal crabs, natural and from fishing together."
    ),
}


class _Beliefs(Schema):
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Prior | None] = Field(init=False)

    @model_validator(mode="after")
    def _medians_are_possible(self) -> Self:
        for name, prior in self.given().items():
            for ending, (low, high, allowed) in _POSSIBLE.items():
                if name.endswith(ending) and prior.median and not low <= prior.median < high:
                    refuse(f"{name}.median", prior.median, allowed)
        return self

    def given(self) -> dict[str, Prior]:
        return {name: prior for name, prior in self if prior is not None}

    def over(self, others: Self) -> Self:
        """These, with the `others` for every median or log-sd that is left out."""
        merged = others.model_dump(exclude_none=True)
        for name, prior in self.model_dump(exclude_none=True).items():
            merged[name] = merged.get(name, {}) | prior
        return self.model_validate(merged)


def _fields(beliefs: dict[str, Belief]) -> dict[str, Any]:
    def described(belief: Belief) -> str:
        usual = "it is not used"
        if belief.median is not None:
            usual = f"its median is {belief.median:g} and its log-sd {belief.log_sd:g}"
        return f"{belief.description} Unless the stock gives it, {usual}."

    return {
        name: (Prior | None, parameter(None, described(belief), source=belief.source))
        for name, belief in beliefs.items()
        if "{" not in name
    }


Priors: Any = create_model(
    "Priors",
    __base__=_Beliefs,
    __doc__="Priors, by the names that a fit's table `parameters` gives. Some of those names come "
    "from the stock's own places, fleets and surveys, such as `sound_share`.",
    **_fields(BELIEFS),
)
Facts: Any = create_model(
    "Facts",
    __base__=_Beliefs,
    __doc__="What is loosely known of a stock, as means over its record. A place such as Sound "
    "also has `sound_female_share`, the females' share of its pounds.",
    **_fields(FACTS),
)
