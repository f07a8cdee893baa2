"""How a simulated crab grows, matures, mates and dies (Rains 2014, chapter 2)."""

from functools import partial
from typing import Literal

from api_schemas.base import Schema, parameter
from api_schemas.quantities import multiplier, yearly_rate

MateChoice = Literal["random", "size", "history"]
RecruitmentForm = Literal["null", "linearm", "hyperm", "hyperAm", "rickerm", "rickerAm"]

RAINS = "Rains 2014"
_INTERMOLT = "Rains 2014, after Bunnell and Miller 2005"
_GROWTH = "Rains 2014, after Newcombe et al. 1949 and Tagatz 1968"
_SPERM = "Rains 2014, after Kendall et al. 2001 and Carver et al. 2005"
_PAIRS = "Rains 2014, after Jivoff 1997"
_HISTORY = "Rains 2014, after Kendall and Wolcott 1999"
_WEIGHT = "An assumption, for both sexes"

_intermolt = partial(parameter, unit="degree-days", source=_INTERMOLT, ge=1, le=10_000)
_intermolt_factor = partial(parameter, source=_INTERMOLT, ge=1, le=1.1)
_growth = partial(parameter, unit="fraction", source=_GROWTH, ge=0, le=1)
_growth_sd = partial(parameter, unit="fraction", source=_GROWTH, ge=0, le=0.3)


class LifeCycle(Schema):
    """How a crab grows, matures, lays eggs and dies. Widths are from point to point."""

    natural_mortality: float = yearly_rate(
        0.9, "Instantaneous rate of natural mortality of hard-shelled crabs.", source=RAINS, le=20
    )
    molt_speed: float = parameter(
        1.0,
        "How fast crabs grow: the degree-days needed to molt are divided by this.",
        source=RAINS,
        ge=0.01,
        le=10,
    )

    growth_threshold_c: float = parameter(
        8.9,
        "The water temperature above which crabs accumulate degree-days and males regain sperm.",
        unit="°C",
        source="Rains 2014, after Smith and Chang 2007",
        ge=0,
        le=30,
    )
    min_intermolt_degree_days: float = _intermolt(
        69.70, "The shortest intermolt period, γ, extrapolated to a crab of zero width."
    )
    min_intermolt_factor: float = _intermolt_factor(
        1.0149, "The factor by which each mm of width multiplies the shortest intermolt period, γ."
    )
    mean_intermolt_degree_days: float = _intermolt(
        166.39,
        "The mean intermolt period, γ + β, extrapolated to a crab of zero width. At any width, "
        "the mean is held to at least the shortest period, γ.",
    )
    mean_intermolt_factor: float = _intermolt_factor(
        1.0115, "The factor by which each mm of width multiplies the mean intermolt period, γ + β."
    )

    male_growth_per_molt: float = _growth(
        0.24, "A male's mean proportional gain in width at a molt."
    )
    male_growth_sd: float = _growth_sd(
        0.07, "Standard deviation of a male's proportional gain in width at a molt."
    )
    female_growth_per_molt: float = _growth(
        0.25,
        "A female's mean proportional gain in width at a molt, other than her molt to maturity.",
    )
    female_growth_sd: float = _growth_sd(
        0.06,
        "Standard deviation of a female's proportional gain in width at a molt, other than her "
        "molt to maturity.",
    )
    female_last_growth_per_molt: float = _growth(
        0.32, "A female's mean proportional gain in width at her molt to maturity."
    )
    female_last_growth_sd: float = _growth_sd(
        0.06, "Standard deviation of a female's proportional gain in width at her molt to maturity."
    )
    male_terminal_width_mm: float = parameter(
        210.0,
        "The width at which a male stops molting for good.",
        unit="mm",
        source=RAINS,
        ge=10,
        le=400,
    )

    male_maturity_width_mm: float = parameter(
        107.0,
        "The width at which males mature. Under the listing convention a male matures at his "
        "first molt from this width; under the text convention, on reaching it.",
        unit="mm",
        source="Rains 2014, after Jivoff 2007",
        ge=1,
        le=300,
    )
    female_maturity_width_mm: float = parameter(
        111.0,
        "The width, before a molt, from which half of females mature.",
        unit="mm",
        source=RAINS,
        ge=10,
        le=300,
    )
    female_maturity_steepness: float = parameter(
        28.51,
        "The exponent of the curve that gives a female's chance of maturing at a molt from her "
        "width. The larger it is, the more sharply that chance rises.",
        source=RAINS,
        ge=1,
        le=100,
    )

    eggs_intercept: float = parameter(
        -224_800.0,
        "The intercept of the line that gives the eggs in a brood from the female's width.",
        unit="eggs",
        source=RAINS,
        ge=-1e8,
        le=1e8,
    )
    eggs_per_mm: float = parameter(
        37_700.0,
        "The eggs that each mm of a female's width adds to her brood.",
        unit="eggs/mm",
        source=RAINS,
        ge=0,
        le=1e6,
    )
    weight_coefficient_g: float = parameter(
        0.0034865,
        "The coefficient a in a crab's weight, a × width^b, with width in mm.",
        unit="g",
        source=_WEIGHT,
        gt=0,
        le=0.01,
    )
    weight_exponent: float = parameter(
        2.1165,
        "The exponent b in a crab's weight, a × width^b, with width in mm.",
        source=_WEIGHT,
        ge=1,
        le=3.2,
    )


class Mating(Schema):
    """How crabs pair, and how much sperm they have."""

    convention: Literal["listing", "text"] = parameter(
        "listing",
        "The thesis's program listing and its text disagree, and only the listing gives its "
        "table. listing: a male matures at his first molt from 107 mm; a crab is soft for 3 days "
        "and gathers no degree-days meanwhile; size choice uses a female's width after her molt. "
        "text: he matures on reaching 107 mm; 2 soft days, which count towards the next molt; "
        "her width before it. The thesis's one case of sperm limitation needs listing.",
        source=RAINS,
    )
    sperm_log_mean: float = parameter(
        21.49,
        "Mean of the natural log of the number of sperm in a male's full store.",
        source=_SPERM,
        ge=0,
        le=30,
    )
    sperm_log_sd: float = parameter(
        0.56,
        "Standard deviation of the natural log of the number of sperm in a male's full store.",
        source=_SPERM,
        ge=0,
        le=3,
    )
    sperm_recovery_per_day: float = parameter(
        0.057,
        "The exponential rate at which a male's sperm store refills, on days when he is "
        "hard-shelled and the water is above the growth threshold.",
        unit="per day",
        source=_SPERM,
        ge=0,
        le=5,
    )
    min_sperm_to_mate: float = parameter(
        3e8,
        "The smallest store of sperm with which a male will mate.",
        unit="sperm",
        source=RAINS,
        ge=1,
        le=1e13,
    )
    sperm_transferred: float = parameter(
        0.5,
        "The share of his sperm store that a male passes to the female at a mating.",
        source=_SPERM,
        ge=0,
        le=1,
    )
    sperm_kept: float = parameter(
        0.5,
        "The share of the sperm received at mating that a female still has at her first brood.",
        source=RAINS,
        ge=0,
        le=1,
    )

    partner_width_intercept_mm: float = parameter(
        73.33,
        "For mate choice by size, the intercept of the line that gives the width of a male's "
        "usual partner from his own width.",
        unit="mm",
        source=_PAIRS,
        ge=-300,
        le=300,
    )
    partner_width_slope: float = parameter(
        0.255,
        "For mate choice by size, the slope of the line that gives the width of a male's usual "
        "partner from his own width.",
        source=_PAIRS,
        ge=0,
        le=2,
    )
    partner_width_variance: float = parameter(
        72.2,
        "For mate choice by size, the variance of a female's width about that of the male's usual "
        "partner.",
        unit="mm²",
        source=_PAIRS,
        ge=1,
        le=1e6,
    )
    history_days: int = parameter(
        20,
        "For mate choice by history, the number of past days in which a male's matings count as "
        "recent.",
        unit="days",
        source=_HISTORY,
        ge=1,
        le=60,
    )
    history_max_matings: int = parameter(
        3,
        "For mate choice by history, the number of recent matings at which a male is no longer "
        "chosen.",
        source=_HISTORY,
        ge=1,
        le=20,
    )


class Biology(Mating, LifeCycle):
    """The life of a crab. Widths are of the carapace, from point to point."""

    soft_mortality_multiplier: float = multiplier(
        2.0,
        "The factor by which natural mortality is multiplied while a crab is soft or mating.",
        source=RAINS,
    )
    soft_days: int | None = parameter(
        None,
        "How long a crab is soft after a molt or a mating. By default the convention decides.",
        unit="days",
        source=RAINS,
        ge=1,
        le=30,
    )

    @property
    def days_soft(self) -> int:
        return self.soft_days or (3 if self.convention == "listing" else 2)
