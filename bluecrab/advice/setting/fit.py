"""The fit that a request for advice asks for."""

import calendar
import json
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, Self

import numpy as np

from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.fishery.trips import Trips
from bluecrab.advice.fit.climate import Climate
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.observations import MEASURES, Observation, Series, has_winter_counts
from bluecrab.advice.fit.record import check_stock
from bluecrab.advice.fit.unknowns import EGGS, SPAWNERS, Values
from bluecrab.advice.setting import earlier_fits
from bluecrab.arrays import Floats
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.case import Case
from bluecrab.readers.fit import PastForecast, SavedFit, saved_fit
from bluecrab.stock.parameters import Errors
from bluecrab.stocks import DEFAULT


@dataclass(frozen=True, eq=False)
class Fit:
    """The draws of a posterior, with the stock and the record that they were fitted to."""

    id: str
    design: Design
    climate: Climate
    rows: list[Observation]

    values: Values
    """Each lasting value and error, by draw."""

    yearly: Values
    """By draw and year, from `first_year`. It is empty if the fit kept none."""

    first_year: int
    usual_catch_lb: Floats  # [place, month]
    is_settled: bool
    history: list[PastForecast]

    @classmethod
    def of(cls, fit_id: str, saved: SavedFit) -> Self:
        stock, carried = saved.stock, saved.carried
        if stock is None or carried is None:
            return cls.of(fit_id, earlier_fits.upgraded(saved))
        check_stock(stock)
        rows = [Observation(Series(*each[:7]), *each[7:]) for each in carried.rows]
        design, years_c = Design(stock, rows), carried.years_c
        drawn = [each.model_extra or {} for each in saved.draws]
        values = {name: np.array([each[name] for each in drawn]) for name in drawn[0]}
        yearly = {name: np.array(each) for name, each in carried.yearly.items()}
        lacks = [name for name in (*design.lasting, *design.errors) if name not in values]
        lacks += [x for x in (*design.yearly, EGGS, SPAWNERS) if yearly and x not in yearly]
        lacks += [f"{x}'s days" for x in years_c if len(years_c[x]) != 365 + calendar.isleap(x)]
        lacks += [
            x
            for x in design.lasting
            if design.lasting[x].is_share and x in values and values[x].max() > 1
        ]
        if lacks or not rows:
            fault = f"lacks a usable {lacks[0] if lacks else 'record'}"
            raise InvalidRequest([field_error("fit", fit_id, "a whole result of bay-fit", fault)])
        pounds = {(each.fleet, each.month): each.catch_lb for each in saved.months}
        return cls(
            id=fit_id,
            design=design,
            climate=Climate(np.array(carried.usual_c), {x: np.array(years_c[x]) for x in years_c}),
            rows=rows,
            values=values,
            yearly=yearly,
            first_year=carried.first_year,
            usual_catch_lb=np.array(
                [[pounds[x, m] for m in range(1, 13)] for x in stock.place_names]
            ),
            is_settled=saved.is_settled,
            history=saved.history,
        )

    @property
    def stock(self) -> Stock:
        return self.design.stock

    @property
    def draws(self) -> int:
        return len(self.values["molt_speed"])

    @property
    def years(self) -> range:
        """Those of its yearly values."""
        count = max((each.shape[1] for each in self.yearly.values()), default=0)
        return range(self.first_year, self.first_year + count)

    @property
    def observed(self) -> list[Observation]:
        """The rows that were seen in their own years, without the means over many."""
        return [row for row in self.rows if row.series.measure in MEASURES]

    def waters(self, year: int, temperature_c: Floats) -> Waters:
        waters = Waters.of(year, self.design.today, temperature_c)
        return replace(waters, fitted_months=self._effort_by_month)

    @cached_property
    def _effort_by_month(self) -> Floats:
        return self.design.fleets.by_month(self.values)

    @property
    def errors(self) -> Errors:
        """A stock with no winter count is taken to be surveyed as well as its best index is."""
        design, values, none = self.design, self.values, np.zeros(self.draws)

        def whole_error(series: Series) -> Floats:
            cvs = [row.cv or 0 for row in self.rows if row.series == series]
            own = np.log1p(np.square(cvs)).mean()
            return np.asarray(np.sqrt(own + values.get(design.error_of.get(series, ""), none) ** 2))

        surveys = [
            x
            for x in design.catchability
            if x.measure != "effort" and not has_winter_counts(self.rows)
        ]
        index = min(map(whole_error, surveys), key=np.mean, default=none)
        pounds = [
            row.series
            for row in self.rows
            if row.series.measure.startswith("catch_") and row.series.measure in MEASURES
        ]
        counts = ("juvenile_count_log_sd", "male_count_log_sd", "adult_count_log_sd")
        return Errors(
            **{name: values.get(name, index) for name in counts},
            catch_log_sd=values["catch_log_sd"]
            if "catch_log_sd" in values
            else whole_error(pounds[-1]),
            mortality_log_sd=values["mortality_log_sd"] * design.mortality_scale(values),
            recruitment_log_sd=values["recruitment_log_sd"],
            recruitment_drift_log_sd=values["recruitment_drift_log_sd"],
        )


def fit_of(case: Case[Any]) -> Fit:
    """Call it through `case.once`."""
    return fit_from(case, "fit")


def fit_from(case: Case[Any], field: str) -> Fit:
    source = getattr(case.request, field)
    if dataset := case.dataset(source):
        return Fit.of(dataset.id, saved_fit(dataset))
    if source.job is not None:
        allowed = 'left out with no server: give {"file": "result.json"} as the fit'
        raise InvalidRequest.at(f"{field}.job", source.job, allowed)
    return stored_fit()


@cache
def stored_fit() -> Fit:
    """The result of `bay-fit {}`, which `make fit` remakes."""
    saved = json.loads(DEFAULT.stored_fit.read_bytes()) | {"stock": DEFAULT.stock}
    return Fit.of("stored", SavedFit.model_validate(saved))


def trips_of(case: Case[Any]) -> Trips | None:
    """The trips that a request names. Call it through `case.once`, since they may be many."""
    dataset = case.dataset(case.request.trips)
    return Trips.of(dataset, case.request.bushel_lb, case.once(fit_of).stock) if dataset else None
