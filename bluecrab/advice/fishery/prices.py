"""The dockside value of a catch, at prices that differ by sex and fall as landings rise."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.advice.bay import AdviceRequest
from api_schemas.advice.measures import AddedFishery, Market, Price
from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import Rules, fleets_of, slug
from bluecrab.advice.fishery.pots import place_of
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE, MALE, SEXES, calendar_months
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.season_dates import days_between
from bluecrab.sentences import listed

# Prices stop rising once a month's landings are below this share of a place's usual year.
_SMALLEST_MARKET = 0.02
_A_YEAR = 2024  # a leap year, which has every date


@dataclass(frozen=True)
class Prices:
    """For the baseline's fleets and then any added fisheries. A catch is [run, fleet, sex, month].

    The fleets of one place share a market, and a fleet of every place is in each alike. A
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
        cls, request: AdviceRequest, usual_lb: Floats, rules: Rules, added: Sequence[AddedFishery]
    ) -> Self:
        """`usual_lb` is the fit's catch, as [place, month]. Without `has_prices`, all are NaN.

        Raises `InvalidRequest` for prices that leave out a fleet, or a month in which it is open.
        """
        stock, market = rules.stock, request.market
        places = [*rules.places, *(place_of(fishery, rules) for fishery in added)]
        markets = np.array(
            [[at in (x, None) for x in range(len(usual_lb))] for at in places], float
        )
        markets /= markets.sum(axis=1, keepdims=True)
        # A fleet that the stock lacks is paid as the first fleets of the places that it fishes.
        own = _priced(stock.prices, [fleet.name for fleet in fleets_of(stock)])
        firsts = (Rules.of(None, stock).share_of_effort > 0).argmax(axis=0)
        usual = [np.einsum("fp,p...->f...", markets, each[firsts]) for each in own[:2]]
        for at in np.flatnonzero(rules.is_known):
            usual[0][at], usual[1][at] = own[0][rules.like[at]], own[1][rules.like[at]]
        names = [*rules.fleets, *(fishery.name for fishery in added)]
        both, each_sex, is_given = _priced(request.prices, names, *usual)
        if has_prices(request, stock):
            _fill_closed_months(both, each_sex, _open_months(rules, added), names)
        return cls(
            of_both_sexes=both,
            of_each_sex=each_sex,
            is_given=is_given,
            markets=markets,
            usual_million_lb=usual_lb / 1e6,
            slopes=np.array(price_slopes(market, stock)),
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


def has_prices(request: AdviceRequest, stock: Stock) -> bool:
    """With none, a result gives no dollars."""
    return bool(request.prices or stock.prices)


def _open_months(rules: Rules, added: Sequence[AddedFishery]) -> Mask:
    """[fleet, sex, month]"""
    is_open = np.zeros((len(added), 2, 12), dtype=bool)
    for at, fishery in enumerate(added):
        months = calendar_months(_A_YEAR)[days_between(fishery.opens, fishery.closes, _A_YEAR)]
        sexes = [fishery.sex in (None, sex) for sex in SEXES]
        is_open[at] = np.outer(sexes, np.isin(range(12), months))
    return np.concatenate([rules.open_months(_A_YEAR), is_open])


def _fill_closed_months(both: Floats, each_sex: Floats, is_open: Mask, names: list[str]) -> None:
    """A closed month with no price takes the nearest one's, in case a measure opens it."""
    is_priced = ~np.isnan(each_sex) | ~np.isnan(both)[:, None]
    for fleet, sex in np.ndindex(is_priced.shape[:2]):
        if (lacking := np.flatnonzero(is_open[fleet, sex] & ~is_priced[fleet, sex])).size:
            months = listed((calendar.month_name[int(at) + 1] for at in lacking), most=3)
            fault = f"has no price for the {SEXES[sex]}s of {names[fleet]} in {months}"
            allowed = (
                "a price for every fleet, sex and open month. A first row with only "
                "dollars_per_lb covers all that later rows leave out"
            )
            raise InvalidRequest([field_error("prices", None, allowed, fault)])
        priced = np.flatnonzero(is_priced[fleet, sex])
        if not priced.size:  # the fleet never lands this sex
            each_sex[fleet, sex] = 0
            continue
        for month in np.flatnonzero(~is_priced[fleet, sex]):
            nearest = priced[np.minimum((priced - month) % 12, (month - priced) % 12).argmin()]
            each_sex[fleet, sex, month] = each_sex[fleet, sex, nearest]
            if np.isnan(each_sex[fleet, sex, month]):
                both[fleet, month] = both[fleet, nearest]


def usual_prices(stock: Stock) -> Floats:
    """[fleet, sex, month]: the stock's own, for its `fleets_of`. One that it lacks is NaN."""
    both, each_sex, _ = _priced(stock.prices, [fleet.name for fleet in fleets_of(stock)])
    return np.where(np.isnan(each_sex), both[:, None], each_sex)


def price_slopes(market: Market, stock: Stock) -> list[float]:
    """By place. Raises `InvalidRequest` for a field of `market` that names no place."""
    slopes = {f"{slug(place.name)}_price_slope": place.price_slope for place in stock.all_places}
    for name in (market.model_extra or {}).keys() - slopes.keys():
        allowed = f"one of {', '.join([*Market.model_fields, *slopes])}"
        raise InvalidRequest.at(f"market.{name}", name, allowed)
    return list((slopes | (market.model_extra or {})).values())


def _priced(
    prices: Sequence[Price],
    fleets: list[str],
    both: Floats | None = None,
    each_sex: Floats | None = None,
) -> tuple[Floats, Floats, Mask]:
    """The prices of both sexes together and of each, over any earlier ones; and which are given."""
    names, is_given = np.array(fleets), np.zeros((len(fleets), 2, 12), dtype=bool)
    both = np.full((len(fleets), 12), np.nan) if both is None else both
    each_sex = np.full(is_given.shape, np.nan) if each_sex is None else each_sex
    for price in prices:
        own = slice(None) if price.fleet is None else names == price.fleet
        months = slice(None) if price.month is None else slice(price.month - 1, price.month)
        sexes = slice(None) if price.sex is None else SEXES.index(price.sex)
        is_given[own, sexes, months] = True
        each_sex[own, sexes, months] = np.nan if price.sex is None else price.dollars_per_lb
        if price.sex is None:
            both[own, months] = price.dollars_per_lb
    return both, each_sex, is_given
