"""An outlook's request, resolved once into all that its pieces and its tables need."""

from dataclasses import dataclass, field
from typing import Self

from api_schemas.advice.measures import Measures
from api_schemas.advice.outlook import Option, OutlookRequest
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.fishing_plans import Planner, Stage
from bluecrab.advice.fishery.prices import Prices, has_prices
from bluecrab.advice.outlook import preparation, sizing
from bluecrab.advice.outlook.landings import KnownLandings, known_landings
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.fit import trips_of
from bluecrab.arrays import Floats
from bluecrab.inputs.case import Case
from bluecrab.stock.parameters import Errors
from bluecrab.stock.quotas import FishingPlan

_PLANS_KEPT = 6  # both years of the baseline, and of an option with and without its effort moving


@dataclass(frozen=True)
class Question:
    request: OutlookRequest
    basis: Basis
    errors: Errors
    rules: Rules
    landings: KnownLandings

    options: list[Option]
    """The baseline comes first. None starts before the landed months are over."""

    options_start: str | None
    """The day after those months, if an option had to wait for it."""

    is_over: bool
    """Whether the landings reach the season's last month, so that the options look back on it."""

    planners: list[Planner]
    """For this year and the next, as are the temperatures."""

    temperatures_c: list[Floats]
    temperature_warnings: list[str]

    savings_draws: int
    """The most draws on which each week's closure is run."""

    _plans: dict[tuple[str, int], FishingPlan] = field(default_factory=dict)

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
        landings, options = known_landings(case, rules, basis.year), preparation.options(request)
        last = landings.last_month
        is_over = bool(last) and not rules.open_months(basis.year)[:, :, last:].any()
        start = "01-01" if is_over else f"{last + 1:02}-01"
        waiting = [at for at, each in enumerate(options) if at and each.effective_from < start]
        for at in waiting:
            options[at] = options[at].model_copy(update={"effective_from": start})
        return cls(
            request=request,
            basis=basis,
            errors=basis.fit.errors.holding({"catch_log_sd": request.catch_log_sd}),
            rules=rules,
            landings=landings,
            options=options,
            options_start=start if waiting else None,
            is_over=is_over,
            planners=planners,
            temperatures_c=temperatures_c,
            temperature_warnings=warnings,
            savings_draws=sizing.savings_draws(case),
        )

    def plan(self, measures: Measures, later: int) -> FishingPlan:
        """For this year, or one `later`. The latest are kept, since each batch of draws asks."""
        key, plans = (repr(measures), later), self._plans
        stage: Stage = "last" if later else "first"
        plans[key] = plans.pop(key) if key in plans else self.planners[later].plan(measures, stage)
        if len(plans) > _PLANS_KEPT:
            del plans[next(iter(plans))]
        return plans[key]

    @property
    def has_prices(self) -> bool:
        return has_prices(self.request, self.basis.stock)

    def fleets(self, measures: Measures) -> list[str]:
        """The baseline's fleets, and then the added fisheries."""
        return [*self.rules.fleets, *(fishery.name for fishery in measures.fisheries)]

    def prices(self, measures: Measures) -> Prices:
        return Prices.of(
            self.request, self.basis.fit.usual_catch_lb, self.rules, measures.fisheries
        )
