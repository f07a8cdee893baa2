"""An outlook's request, resolved once into all that its pieces and its tables need."""

from dataclasses import dataclass
from typing import Self

from api_schemas.advice.measures import Measures
from api_schemas.advice.outlook import Option, OutlookRequest
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fishery.prices import Prices
from bluecrab.advice.outlook import preparation
from bluecrab.advice.outlook.landings import KnownLandings, known_landings
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.fit import trips_of
from bluecrab.arrays import Floats
from bluecrab.inputs.case import Case
from bluecrab.stock.parameters import Errors


@dataclass(frozen=True)
class Question:
    request: OutlookRequest
    basis: Basis
    errors: Errors
    rules: Rules
    landings: KnownLandings

    options: list[Option]
    """The baseline comes first."""

    planners: list[Planner]
    """For this year and the next, as are the temperatures."""

    temperatures_c: list[Floats]
    temperature_warnings: list[str]

    @classmethod
    def of(cls, case: Case[OutlookRequest]) -> Self:
        request, basis = case.request, case.once(Basis.of)
        rules = basis.rules(request.baseline)
        temperatures_c, warnings = yearly_temperatures(case, basis.year, 2)
        limits = BushelLimits(case.once(trips_of), request.assumed_trips)
        planners = [
            Planner.of(
                rules,
                basis.waters(basis.year + later, temperatures_c[later]),
                basis.constants,
                limits,
                [] if later else request.losses,
            )
            for later in range(2)
        ]
        return cls(
            request=request,
            basis=basis,
            errors=basis.fit.errors.holding({"catch_log_sd": request.catch_log_sd}),
            rules=rules,
            landings=known_landings(case, rules, basis.year),
            options=preparation.options(request),
            planners=planners,
            temperatures_c=temperatures_c,
            temperature_warnings=warnings,
        )

    def fleets(self, measures: Measures) -> list[str]:
        """The baseline's fleets, and then the added fisheries."""
        return [*self.rules.fleets, *(fishery.name for fishery in measures.fisheries)]

    def prices(self, measures: Measures) -> Prices:
        return Prices.of(
            self.request, self.basis.fit.usual_catch_lb, self.rules, measures.fisheries
        )
