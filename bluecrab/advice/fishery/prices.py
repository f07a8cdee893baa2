"""The dockside value of a catch, at prices that differ by sex and fall as landings rise."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.advice.bay import AdviceRequest
from api_schemas.advice.measures import AddedFishery
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.setting.fit import Fit
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE, MALE, SEXES
from bluecrab.stock.grid import PLACES

# Prices stop rising once a month's landings are below this share of a place's usual year.
_SMALLEST_MARKET = 0.02


@dataclass(frozen=True)
class Prices:
    """For the baseline's fleets and then any added fisheries. A catch is [run, fleet, sex, month].

    The fleets of one place share a market, and a fleet of the whole Bay is half in each. A
    month's price responds to that month's landings, since live crabs cannot be stored.
    """

    of_both_sexes: Floats  # [fleet, month]
    of_each_sex: Floats  # [fleet, sex, month], NaN unless the request gives it
    is_given: Mask  # [fleet, sex, month]
    markets: Floats  # [fleet, place]
    usual_million_lb: Floats  # [place, month]
    slopes: Floats  # [place]
    slope_relative_sd: float
    female_ratio: float

    @classmethod
    def of(
        cls, request: AdviceRequest, fit: Fit, rules: Rules, added: Sequence[AddedFishery]
    ) -> Self:
        names = np.array([*rules.fleets, *(fishery.name for fishery in added)])
        places = [*rules.places, *(PLACES.index(fishery.place) for fishery in added)]
        markets = np.array(
            [[at in (place, None) for place in range(len(PLACES))] for at in places], float
        )
        markets /= markets.sum(axis=1, keepdims=True)
        both, each_sex = markets @ fit.dollars_per_lb, np.full((len(names), 2, 12), np.nan)
        is_given = np.zeros(each_sex.shape, dtype=bool)
        for price in request.prices:
            fleets = slice(None) if price.fleet is None else names == price.fleet
            months = slice(None) if price.month is None else slice(price.month - 1, price.month)
            sexes = slice(None) if price.sex is None else SEXES.index(price.sex)
            is_given[fleets, sexes, months] = True
            each_sex[fleets, sexes, months] = np.nan if price.sex is None else price.dollars_per_lb
            if price.sex is None:
                both[fleets, months] = price.dollars_per_lb
        market = request.market
        return cls(
            of_both_sexes=both,
            of_each_sex=each_sex,
            is_given=is_given,
            markets=markets,
            usual_million_lb=fit.usual_catch_lb / 1e6,
            slopes=np.array([market.maryland_price_slope, market.virginia_price_slope]),
            slope_relative_sd=market.price_slope_relative_sd,
            female_ratio=market.female_price_ratio,
        )

    def million_dollars(
        self, million_lb: Floats, baseline: Floats | None, slope_deviates: Floats
    ) -> Floats:
        """The value of a catch.

        Args:
            million_lb: The catch.
            baseline: The baseline's catch, which may lack the added fisheries. Its mix of the sexes
                splits each month's price, and the request's own prices hold at its landings.
                With None, the catch's own mix splits prices, which all hold at the usual landings.
            slope_deviates: [run]: standard normal, for the doubt about how prices respond.
        """
        base = np.zeros(million_lb.shape)
        if baseline is not None:
            base[:, : baseline.shape[1]] = baseline
        mix = np.where(base.sum(axis=2, keepdims=True) > 0, base, million_lb)
        female_share = mix[:, :, FEMALE] / np.maximum(mix.sum(axis=2), 1e-300)
        prices = np.empty(million_lb.shape)
        prices[:, :, MALE] = self.of_both_sexes / (1 - female_share * (1 - self.female_ratio))
        prices[:, :, FEMALE] = prices[:, :, MALE] * self.female_ratio
        prices = np.where(np.isnan(self.of_each_sex), prices, self.of_each_sex)

        spread = 1 + self.slope_relative_sd * slope_deviates[:, None]
        slopes = np.clip(self.slopes * spread, -0.95, 0)[:, :, None]
        least = _SMALLEST_MARKET * self.usual_million_lb.sum(axis=1, keepdims=True) + 1e-12

        def by_place(catch: Floats) -> Floats:
            return np.asarray(np.einsum("rfm,fp->rpm", catch.sum(axis=2), self.markets))

        def response(usual: Floats) -> Floats:
            relative = np.maximum(by_place(million_lb), least) / np.maximum(usual, least)
            return np.asarray(np.einsum("rpm,fp->rfm", relative**slopes, self.markets)[:, :, None])

        factor = response(self.usual_million_lb)
        if baseline is not None:
            factor = np.where(self.is_given, response(by_place(base)), factor)
        return np.asarray(million_lb * prices * factor)
