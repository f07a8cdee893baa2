"""What a request holds fixed about a stock's crabs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from api_schemas.advice import releases
from api_schemas.advice.bay import MALE_WEIGHT_EXPONENT, Bay, BayBiology, BayRequest
from api_schemas.advice.operating_models import World
from api_schemas.advice.stock import Stock
from api_schemas.biology import Biology, Mating
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.observations import females_per_juvenile
from bluecrab.engine.tally import MG_PER_LB
from bluecrab.sentences import listed
from bluecrab.stock.parameters import REFERENCE_WIDTH_MM, Constants, Parameters

_RAINS = Biology()
_MORTALITIES = ("juvenile_mortality", "female_mortality", "male_mortality")
_FITTED = ("molt_speed", "female_maturity_width_mm", "large_male_wait", *_MORTALITIES)
_OF_THE_LEAST_WAIT = ("min_intermolt_degree_days", "min_intermolt_factor")


_HELD_OF_THE_BAY = ("juvenile_catchability", "sponge_days", "ring_width_ratio")
_DOUBT = {
    "release_mortality": releases.RELEASE_MORTALITY[1],
    "sponge_release_mortality": releases.SPONGE_RELEASE_MORTALITY[1],
    "sponge_days": releases.SPONGE_DAYS[1],
    "ring_width_ratio": releases.RING_WIDTH_RATIO[1],
}


def constants_of(
    design: Design, biology: BayBiology, bay: Bay, male_winter_survival: float | None = None
) -> Constants:
    stock, has_counts = design.stock, design.has_winter_counts
    rains = {name: value for name, value in biology if name in Biology.model_fields}
    power, share = biology.weight_exponent, bay.recreational_share
    if biology.weight_coefficient_g is not None:
        power = power or _RAINS.weight_exponent
    return Constants(
        biology=Biology(**{name: value for name, value in rains.items() if value is not None}),
        places=len(stock.all_places),
        spawning_place=stock.spawning_place,
        spawning_season=(stock.spawning.opens, stock.spawning.closes),
        recruits_settle=stock.recruitment_months is not None,
        has_winter_counts=has_counts,
        females_per_juvenile=females_per_juvenile(stock) if has_counts else 0.5,
        measured_fleets=tuple(design.fleets.measured),
        weight_exponents=(power or MALE_WEIGHT_EXPONENT, power or _RAINS.weight_exponent),
        juvenile_female_share=bay.juvenile_female_share,
        juvenile_width_log_mean=bay.juvenile_width_log_mean,
        juvenile_width_log_sd=bay.juvenile_width_log_sd,
        recreational_share=stock.recreational_share if share is None else share,
        max_fishing_mortality=bay.max_fishing_mortality,
        mesh_width_mm=bay.mesh_width_mm,
        broods_per_season=bay.broods_per_season,
        male_winter_survival=1.0 if male_winter_survival is None else male_winter_survival,
    )


def held_parameters(fitted: Parameters, request: BayRequest | World) -> Parameters:
    """The fit's draws, with each value that the request gives held in all of them."""
    biology, bay, weight_lb = request.biology, request.bay, None
    if biology.weight_coefficient_g is not None:
        power = biology.weight_exponent or _RAINS.weight_exponent
        weight_lb = (
            biology.weight_coefficient_g * np.power(REFERENCE_WIDTH_MM, power) * 1000 / MG_PER_LB
        )
    held = (
        _in_doubt(fitted)
        .holding(dict.fromkeys(_MORTALITIES, biology.natural_mortality))
        .holding({name: getattr(biology, name) for name in _FITTED})
        .holding({"male_weight_lb": weight_lb, "female_weight_lb": weight_lb})
        .holding({name: getattr(bay, name) for name in _HELD_OF_THE_BAY})
        .holding({"release_mortality": request.release_mortality})
    )
    of_sponges = np.maximum(held.sponge_release_mortality, held.release_mortality)
    return replace(held, sponge_release_mortality=of_sponges).holding(
        {"sponge_release_mortality": request.sponge_release_mortality}
    )


def _in_doubt(fitted: Parameters) -> Parameters:
    """The fit took these values as known. Each of its draws now gets its own, in every request."""
    deviates, drawn = np.random.default_rng(0).standard_normal((len(fitted), len(_DOUBT))), {}
    deviates[1::2] = -deviates[:-1:2]  # in opposite pairs, so that they centre on the value
    for (name, log_sd), deviate in zip(_DOUBT.items(), deviates.T, strict=True):
        usual = getattr(fitted, name)
        drawn[name] = usual * np.exp(log_sd * deviate)
        if name.endswith("_mortality"):
            drawn[name] /= drawn[name] + 1 - usual
    return replace(fitted, **drawn)


def biology_warnings(request: BayRequest | World, stock: Stock) -> Iterator[str]:
    """Names each field that the request changes, and that the fit did not have."""
    biology, bay = request.biology, request.bay
    changed = [name for name, value in biology if value != type(biology).model_fields[name].default]
    held = [f"biology.{name}" for name in changed if name not in Mating.model_fields]
    of_the_fit = (*_HELD_OF_THE_BAY, "mesh_width_mm", "juvenile_female_share")
    held += [
        f"bay.{name}"
        for name in (*of_the_fit, "juvenile_width_log_mean", "juvenile_width_log_sd")
        if getattr(bay, name) != Bay.model_fields[name].default
    ]
    held += ["bay.recreational_share"] * (
        bay.recreational_share not in (None, stock.recreational_share)
    )
    held += [
        name
        for name in releases.Releases.model_fields
        if getattr(request, name) not in (None, getattr(stock, name))
    ]
    if held:
        yield held_warning(held)
    if names := [f"biology.{name}" for name in changed if name in _OF_THE_LEAST_WAIT]:
        yield (
            f"The wait for a molt is a chain of five stages, so {listed(names)} matters only where "
            "it is above the mean wait. Use biology.molt_speed or "
            "biology.mean_intermolt_degree_days."
        )


def held_warning(fields: list[str]) -> str:
    return (
        "These values are held in every draw, though the fit did not have them: "
        f"{listed(fields, most=20)}. The stock may no longer match the record, and the intervals "
        "leave out any doubt about them."
    )
