"""What a request holds fixed about the Bay's crabs, and which of its fields can have no effect."""

from collections.abc import Iterator

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology
from api_schemas.biology import Biology
from bluecrab.engine.tally import MG_PER_LB
from bluecrab.sentences import listed
from bluecrab.stock.parameters import REFERENCE_WIDTH_MM, Constants, Parameters

_RAINS = Biology()
_MALE_WEIGHT_EXPONENT = 2.7  # assumed: a male's weight grows more nearly as his volume
_MORTALITIES = ("juvenile_mortality", "female_mortality", "male_mortality")
_FITTED = ("molt_speed", "female_maturity_width_mm", "large_male_wait", *_MORTALITIES)
_MAKE_UP = (
    "male_width_mm",
    "male_width_sd_mm",
    "mature_female_share",
    "mature_female_width_mm",
    "mature_female_width_sd_mm",
    "immature_female_width_mm",
    "immature_female_width_sd_mm",
)
_OF_SOFT_CRABS = ("convention", "soft_mortality_multiplier", "soft_days")
_OF_THE_LEAST_WAIT = ("min_intermolt_degree_days", "min_intermolt_factor")
_OF_MATING = tuple(
    name
    for name in Biology.model_fields
    if "sperm" in name or name.startswith(("partner", "history"))
)


def constants_of(
    biology: BayBiology, bay: Bay, male_winter_survival: float | None = None
) -> Constants:
    rains = {name: value for name, value in biology if name in Biology.model_fields}
    power = biology.weight_exponent
    if biology.weight_coefficient_g is not None:
        power = power or _RAINS.weight_exponent
    return Constants(
        biology=Biology(**{name: value for name, value in rains.items() if value is not None}),
        weight_exponents=(power or _MALE_WEIGHT_EXPONENT, power or _RAINS.weight_exponent),
        juvenile_female_share=bay.juvenile_female_share,
        juvenile_width_log_mean=bay.juvenile_width_log_mean,
        juvenile_width_log_sd=bay.juvenile_width_log_sd,
        recreational_share=bay.recreational_share,
        max_fishing_mortality=bay.max_fishing_mortality,
        broods_per_season=bay.broods_per_season,
        male_winter_survival=1.0 if male_winter_survival is None else male_winter_survival,
        make_up={name: value for name in _MAKE_UP if (value := getattr(bay, name)) is not None},
    )


def held_parameters(fitted: Parameters, biology: BayBiology, bay: Bay) -> Parameters:
    """The fit's draws, with each value that the request gives held in all of them."""
    weight_lb = None
    if biology.weight_coefficient_g is not None:
        power = biology.weight_exponent or _RAINS.weight_exponent
        weight_lb = (
            biology.weight_coefficient_g * np.power(REFERENCE_WIDTH_MM, power) * 1000 / MG_PER_LB
        )
    return (
        fitted.holding(dict.fromkeys(_MORTALITIES, biology.natural_mortality))
        .holding({name: getattr(biology, name) for name in _FITTED})
        .holding({"male_weight_lb": weight_lb, "female_weight_lb": weight_lb})
        .holding({"juvenile_catchability": bay.juvenile_catchability})
    )


def biology_warnings(biology: BayBiology, bay: Bay, *, follows_sperm: bool) -> Iterator[str]:
    """Names each field that the request changes, and that the fit did not have or the Bay lacks."""
    changed = [name for name, value in biology if value != BayBiology.model_fields[name].default]
    unused = _OF_SOFT_CRABS + _OF_MATING
    held = [f"biology.{name}" for name in changed if name not in unused]
    of_the_fit = ("juvenile_catchability", "juvenile_female_share", "recreational_share", *_MAKE_UP)
    held += [
        f"bay.{name}"
        for name in (*of_the_fit, "juvenile_width_log_mean", "juvenile_width_log_sd")
        if getattr(bay, name) != Bay.model_fields[name].default
    ]
    if held:
        yield held_warning(held)

    def named(fields: tuple[str, ...]) -> str:
        return listed([f"biology.{name}" for name in changed if name in fields], most=20)

    if names := named(_OF_SOFT_CRABS):
        left = " It acts only on sperm, through the individual engine." if follows_sperm else ""
        yield (
            f"The Bay has no soft stage, so {names} has lost its meaning.{left} The fitted natural "
            "mortality includes deaths while soft, and peeler and soft rules take a share of each "
            "molt."
        )
    if names := named(_OF_THE_LEAST_WAIT):
        yield (
            f"The wait for a molt is a chain of five stages, so {names} matters only where it is "
            "above the mean wait. Use biology.molt_speed or biology.mean_intermolt_degree_days."
        )
    if (names := named(_OF_MATING)) and not follows_sperm:
        yield (
            f"This model counts eggs whether or not they are fertilised, so {names} has no effect "
            "here. The models management and population follow sperm."
        )


def held_warning(fields: list[str]) -> str:
    return (
        "These values are held in every draw, though the fit did not have them: "
        f"{listed(fields, most=20)}. The Bay may no longer match the record, and the intervals "
        "leave out any doubt about them."
    )
