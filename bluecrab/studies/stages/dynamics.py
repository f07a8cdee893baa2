"""`stage-dynamics`: the trajectory, the equilibria and the limits to fishing."""

import math
from functools import partial

import numpy as np

from api_schemas.studies.stage_dynamics import (
    Equilibrium,
    StageDynamicsRequest,
    StageDynamicsResult,
    TrajectoryPoint,
    YieldPoint,
)
from bluecrab.inputs.case import Case
from bluecrab.studies.stages.equations import ASSUMPTIONS, Stages
from bluecrab.studies.stages.equilibria import (
    ADULTS,
    SteadyState,
    best_adults,
    equilibria,
    steady_juveniles,
    sustainable_catch,
    sustaining_rate,
)
from bluecrab.studies.stages.trajectory import trajectory


def run(case: Case[StageDynamicsRequest]) -> StageDynamicsResult:
    """Find the trajectory, equilibria and limits to fishing under the case's parameters.

    The model is that of Xu et al., with densities of juveniles and adults and nothing random. The
    equilibria are those of the first fishing rate, and only the trajectory follows later changes.

    Returns:
        Each equilibrium and whether it is stable, the trajectory, the yield curve and its peak, and
        the fishing rate above which the stock dies out. That rate is None if the stock cannot
        persist even unfished.
    """
    request, stages = case.request, Stages(case.request)
    states = [_equilibrium(stages, state) for state in equilibria(stages)]
    points = list(trajectory(request))

    hardiest = best_adults(partial(sustaining_rate, stages))
    critical = None if hardiest is None else sustaining_rate(stages, hardiest)
    doomed = critical is not None and critical <= 0
    largest = None if doomed else _largest_yield(stages)
    no_yield = 0.0 if doomed else None

    warnings = list(stages.warnings())
    if (reached := points[-1].year) < request.start_year + request.years:
        warnings.append(
            f"The trajectory stops at year {reached:g}: the stock passed {ADULTS[-1]:g} per "
            "1,000 m², or changed too fast to follow."
        )
    if request.fishing.changes:
        warnings.append("The equilibria are those of fishing.rate, before any of its changes.")
    subject = "At the first fishing rate the stock" if request.fishing.changes else "The stock"
    limits = "It cannot persist even unfished." if doomed else _limits_in_words(critical, largest)
    return StageDynamicsResult(
        answer=f"{subject} {_fate_in_words(states, points[-1])}. {limits}",
        assumptions=ASSUMPTIONS,
        warnings=warnings,
        provenance=case.provenance,
        critical_fishing_rate=None if doomed else critical,
        largest_yield=largest.catch if largest else no_yield,
        largest_yield_millions=largest.catch_millions if largest else no_yield,
        largest_yield_fishing_rate=largest.fishing_rate if largest else None,
        largest_yield_adults=largest.adults if largest else None,
        max_feeding_rate=request.predation.max_feeding_rate,
        equilibria=states,
        trajectory=points,
        yield_curve=_yield_curve(stages),
    )


def _equilibrium(stages: Stages, state: SteadyState) -> Equilibrium:
    eigenvalues = np.linalg.eigvals(stages.jacobian(state.juveniles, state.adults))
    return Equilibrium(
        stable=state.stable,
        eigenvalue_1=eigenvalues.real.max(),
        eigenvalue_2=eigenvalues.real.min(),
        eigenvalue_imaginary=eigenvalues.imag.max(),
        **stages.columns(state.juveniles, state.adults),
    )


def _yield_point(stages: Stages, adults: float) -> YieldPoint:
    rate = sustaining_rate(stages, adults)
    fished = stages.with_value("fishing.rate", rate)
    return YieldPoint(fishing_rate=rate, **fished.columns(steady_juveniles(stages, adults), adults))


def _largest_yield(stages: Stages) -> YieldPoint | None:
    if stages.request.recruitment.form == "null":
        return None  # its yield rises with every rise in the rate
    adults = best_adults(partial(sustainable_catch, stages))
    return None if adults is None else _yield_point(stages, adults)


def _yield_curve(stages: Stages) -> list[YieldPoint]:
    """Up to the unfished stock, where there is one."""
    unfished = equilibria(stages.with_value("fishing.rate", 0))
    if not unfished or unfished[-1].adults == 0:
        return []
    densities = np.linspace(0, unfished[-1].adults, 201)[1:].tolist()
    points = (_yield_point(stages, adults) for adults in densities)
    return [point for point in points if point.catch >= 0]


def _fate_in_words(states: list[Equilibrium], end: TrajectoryPoint) -> str:
    stable = [state for state in states if state.stable]
    places = [
        f"settles at {state.adults:.4g} adult females per 1,000 m² "
        f"({state.adults_millions:.4g} million)"
        if state.adults
        else "dies out"
        for state in stable
    ]
    if not states or not states[-1].stable:
        places.append("has no stable level" if not stable else "grows without limit")
    fate = " or ".join(places)
    if len(places) > 1:
        fate += ", depending on where it starts"
    elif stable and math.isclose(end.adults, stable[0].adults, rel_tol=0.01, abs_tol=1e-6):
        return fate
    return f"{fate}; this run ends at {end.adults_millions:.4g} million adults in year {end.year:g}"


def _limits_in_words(critical: float | None, largest: YieldPoint | None) -> str:
    collapse = (
        "No fishing rate is sure to wipe it out"
        if critical is None
        else f"It cannot persist above a fishing rate of {critical:.4g}"
    )
    if largest is None:
        return f"{collapse}, and the sustainable yield has no maximum at any finite rate."
    return (
        f"{collapse}, and the largest sustainable yield is {largest.catch_millions:.4g} million a "
        f"year, at a rate of {largest.fishing_rate:.4g}."
    )
