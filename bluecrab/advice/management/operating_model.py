"""One version of the stock, resolved from the request, with a value for each draw of the fit."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.operating_models import World
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fit.biology import constants_of, held_parameters
from bluecrab.advice.fit.unknowns import SPAWNERS
from bluecrab.advice.management.response import Response
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.fit import trips_of
from bluecrab.advice.setting.recruitment_years import record_turns
from bluecrab.advice.setting.spawning import Reproduction
from bluecrab.advice.setting.start import Start
from bluecrab.arrays import Floats
from bluecrab.inputs.case import Case
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Errors
from bluecrab.stock.quotas import FishingPlan

HELD_ERRORS = (
    "recruitment_log_sd",
    "recruitment_drift_log_sd",
    "mortality_log_sd",
    "adult_count_log_sd",
    "male_count_log_sd",
    "juvenile_count_log_sd",
)


@dataclass(frozen=True)
class Study:
    """What every operating model of a request shares."""

    request: ManagementRequest
    seed: int
    basis: Basis
    start: Start
    bushel_limits: BushelLimits

    temperatures_c: list[Floats]
    """For each season, and for the year after the last."""

    temperature_warnings: list[str]
    _last: list["OperatingStock"] = field(default_factory=list)

    @classmethod
    def of(cls, case: Case[ManagementRequest]) -> Self:
        request, basis = case.request, case.once(Basis.of)
        start = Start.of(basis)
        limits = BushelLimits(case.once(trips_of), request.assumed_trips)
        temperatures_c, warnings = yearly_temperatures(case, basis.year, request.years + 1)
        return cls(request, case.seed, basis, start, limits, temperatures_c, warnings)

    def stock_in(self, world: World) -> "OperatingStock":
        """The last is kept, since the next piece is often of the same operating model."""
        if not self._last or self._last[0].world != world:
            self._last[:] = [OperatingStock.of(self, world)]
        return self._last[0]

    @property
    def past_females(self) -> Floats:
        """[draw, year]: the millions of adult females in each January of the record."""
        return np.exp(self.start.yearly[SPAWNERS][:, record_turns(self.basis)])


@dataclass(frozen=True)
class OperatingStock:
    study: Study
    world: World

    start: Start
    """The request's first January, with this model's biology and errors for the years to come."""

    reproduction: Reproduction

    usual_plans: dict[tuple[object, ...], FishingPlan] = field(default_factory=dict)
    """Those of the stock's own rules, unchanged, which many procedures share."""

    last_response: dict[tuple[object, ...], Response] = field(default_factory=dict)

    @classmethod
    def of(cls, study: Study, world: World) -> Self:
        life = life_in(world, study.basis)
        reproduction = Reproduction.of(world, study.start, life)
        start = replace(study.start, life=life, errors=_errors_in(world, study.basis.fit.errors))
        return cls(study, world, start, reproduction)


def life_in(world: World, basis: Basis) -> Life:
    fit = basis.fit
    held, more = (
        held_parameters(fit.design.parameters(fit.values, fit.climate.usual_c), world),
        world.mortality_multiplier,
    )
    parameters = replace(
        held,
        molt_speed=held.molt_speed * world.molt_speed_multiplier,
        juvenile_mortality=held.juvenile_mortality * more,
        female_mortality=held.female_mortality * more,
        male_mortality=held.male_mortality * more,
    )
    return Life(
        parameters, constants_of(fit.design, world.biology, world.bay, world.male_winter_survival)
    )


def _errors_in(world: World, fitted: Errors) -> Errors:
    if world.recruitment_log_sd is not None:
        drift = np.minimum(fitted.recruitment_drift_log_sd, world.recruitment_log_sd)
        fitted = replace(fitted, recruitment_drift_log_sd=drift)
    return fitted.holding({name: getattr(world, name) for name in HELD_ERRORS})
