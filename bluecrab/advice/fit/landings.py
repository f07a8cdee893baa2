"""What a file of landings adds to a record: catches or only their shape, effort and prices."""

import calendar
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from api_schemas.advice.measures import Price
from api_schemas.advice.presets import Calendar, Fleet
from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import Rules, fleets_of
from bluecrab.advice.fishery.landings import Landed, Landings
from bluecrab.advice.fit.given import Checker
from bluecrab.advice.fit.observations import ALL_FLEETS, CATCH_PATTERN, Observation, Series
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.sentences import listed, significant
from bluecrab.stocks import built_in
from bluecrab.stocks.built_in import CatchPattern

SHARE_LOG_SD = 0.05  # the assumed error of a place's or a sex's mean share of the pounds
_FEWEST_MONTHS = 4  # a year with fewer says too little about the shape of a season
_LEAST_SHARE_FOR_A_PRICE = 0.005  # a month with less of the catch says little about its price
_SMALL_REST = 0.25  # of the catch whose sex or month is known
_USUAL_DOLLARS = 0.08, 20  # a pound; any price beyond is more likely a slip of unit


def of_known_fleets(
    landings: Landings, stock: Stock, dataset: str, *, are_complete: bool
) -> tuple[list[Landed], list[str]]:
    """The rows of the stock's fleets, and a warning of any others.

    A built-in stock's fleets are known to be all that there are. In another's complete landings,
    a fleet that it lacks may be a part of its catch, and is refused.
    """
    if any(row.year is None for row in landings.rows):
        allowed = "a file with a column of years, or one that was read with the option year"
        raise InvalidRequest([field_error("landings", dataset, allowed, "names no year")])
    fleets = fleets_of(stock)
    names = [fleet.name for fleet in fleets if not fleet.reported_with]
    rows = [
        x._replace(fleet=ALL_FLEETS) if x.fleet.casefold() == ALL_FLEETS else x
        for x in landings.rows
    ]
    known = [row for row in rows if row.fleet in (*names, ALL_FLEETS)]
    unknown = list(dict.fromkeys(x.fleet for x in rows if x.fleet not in (*names, ALL_FLEETS)))
    lacked = [name for name in unknown if name not in (fleet.name for fleet in fleets)]
    if not known or (lacked and are_complete and not built_in(stock)):
        fault = f"names no known fleet, only {listed(unknown)}"
        if known:
            fault = f"gives the catch of {listed(lacked)}, and {stock.name} has no such fleet"
        allowed = (
            f"from {', '.join(names)} or “{ALL_FLEETS}”. Rename each other fleet in the file, give "
            "it rules in the stock, or leave out its rows"
        )
        raise InvalidRequest([field_error("landings", dataset, allowed, fault)])
    warning = (
        f"The landings of {listed(unknown)} are left out. The stock has only the fleets "
        f"{', '.join(names)}."
    )
    return known, [warning] * bool(unknown)


def whole(landed: Iterable[Landed], measure: str) -> Iterator[Observation]:
    """As rows that are each all of their months and sexes.

    Beside rows that give a sex or a month, one that gives none is only the rest. A small rest is
    shared among them, and to a large one they are added.
    """
    years: dict[tuple[str, int], list[Observation]] = defaultdict(list)
    for row in as_rows(landed, measure):
        years[row.series.source, row.year].append(row)
    for rows in years.values():
        kept: list[Observation] = []
        for row in sorted(rows, key=lambda each: (each.months, each.series.sex is None)):
            parts = [x for x in kept if row.series.sex in (None, x.series.sex)]
            parts = [x for x in parts if x.span[0] in row.span]
            kept, total = [x for x in kept if x not in parts], sum(x.value for x in parts)
            if total and row.value <= _SMALL_REST * total:
                kept += [x._replace(value=x.value * (1 + row.value / total)) for x in parts]
            else:
                kept.append(row._replace(value=row.value + total))
        yield from kept


def out_of_season(rows: Iterable[Observation], stock: Stock) -> list[str]:
    """A warning of any catches in closed months. Most agencies' landings have a few."""
    closed = [row.in_words() for row in filter(Checker(stock).is_out_of_season, rows)]
    warning = (
        f"The landings give catches in months that the stock's rules close: "
        f"{listed(closed, '; ', most=3)}. They count in their years' totals. If those months were "
        "open, mend the stock's baseline, or give its earlier_rules."
    )
    return [warning] * bool(closed)


def as_rows(landed: Iterable[Landed], measure: str) -> Iterator[Observation]:
    """Their `catch_lb` or their `effort`."""
    for row in landed:
        if (value := getattr(row, measure)) is not None:
            series = Series(row.fleet, measure, row.sex)
            yield Observation(series, row.year, row.month or 1, 1 if row.month else 12, value)


def shapes(landed: Sequence[Landed], stock: Stock) -> Iterator[Observation]:
    """What is known from landings that are only a part of the catch."""
    seasons: dict[tuple[Series, int], list[Observation]] = defaultdict(list)
    by_sex: dict[tuple[str, int], dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    for row in as_rows(landed, "catch_lb"):
        seasons[row.series, row.year].append(row)
        by_sex[row.series.source, row.year][row.series.sex] += row.value
    for rows in seasons.values():
        if sum(row.months == 1 and row.value > 0 for row in rows) >= _FEWEST_MONTHS:
            series = rows[0].series._replace(measure=CATCH_PATTERN)
            yield from (row._replace(series=series) for row in rows if row.months == 1)
    for (fleet, year), pounds in by_sex.items():
        sexed = pounds["male"] + pounds["female"]
        if min(pounds["male"], pounds["female"]) > 0 and sexed > 0.8 * sum(pounds.values()):
            series = Series(fleet, "female_share_of_pounds")
            yield Observation(series, year, 1, 12, pounds["female"] / sexed, SHARE_LOG_SD)
    # Landings by year alone have no shape but how they fall among the places.
    today = Rules.of(None, stock)
    places = dict(zip(today.fleets, today.places, strict=True))
    if all(row.month is None for row in landed) and len(stock.places) > 1:
        for year in sorted({row.year for row in landed}):
            totals = np.zeros(len(stock.places))
            for (fleet, when), pounds in by_sex.items():
                if when == year and places.get(fleet) is not None:
                    totals[places[fleet]] += sum(pounds.values())
            if totals.all():
                yield from _shares_of_pounds(stock, year, (totals / totals.sum()).tolist())


def _shares_of_pounds(stock: Stock, year: int, shares: Sequence[float]) -> Iterator[Observation]:
    for place, share in zip(stock.place_names[:-1], shares, strict=False):
        series = Series(ALL_FLEETS, "share_of_pounds", place=place)
        yield Observation(series, year, 1, 12, share, SHARE_LOG_SD)


def published_shapes(stock: Stock, pattern: CatchPattern) -> Iterator[Observation]:
    """A mean over some years stands as the figure of each."""
    for year in range(pattern.first_year, pattern.last_year + 1):
        yield from _shares_of_pounds(stock, year, pattern.share_of_pounds)
        for place, percents in zip(stock.place_names, pattern.percent_of_catch, strict=True):
            series = Series(ALL_FLEETS, CATCH_PATTERN, place=place)
            yield from (Observation(series, year, at, 1, x) for at, x in enumerate(percents, 1))


def with_effort(stock: Stock, rows: Iterable[Observation]) -> Stock:
    """The stock, with each fleet's mean effort by month, under each set of rules, from the rows."""
    years: dict[tuple[int, str], dict[int, list[float]]] = defaultdict(dict)
    calendars = [stock.baseline, *stock.earlier_rules]
    for row in rows:
        if row.series.measure == "effort" and row.months == 1:
            era = next(at for at, x in enumerate(calendars) if x is stock.rules_in(row.year))
            own = years[era, row.series.source].setdefault(row.year, [0] * 12)
            own[row.month - 1] += row.value
    places = list(stock.places)
    for (era, fleet), by_year in years.items():
        full = [each for each in by_year.values() if np.count_nonzero(each) >= _FEWEST_MONTHS]
        rules = Rules.of(calendars[era], stock)
        if not full or fleet not in rules.fleets:
            continue
        at, by_month = rules.fleets.index(fleet), np.mean(full, axis=0).round(6).tolist()
        place = rules.places[at]
        is_first = place is not None and (rules.share_of_effort[:, place] > 0).argmax() == at
        if place is not None and places and is_first and not era and not rules.effort_by_month[at]:
            places[place] = places[place].model_copy(update={"effort_by_month": by_month})
        else:
            calendars[era] = _with_months(calendars[era], fleet, by_month)
    changed = {"places": places, "baseline": calendars[0], "earlier_rules": calendars[1:]}
    return stock.model_copy(update=changed)


def with_effort_shares(stock: Stock, rows: Sequence[Observation]) -> Stock:
    """Where no fleet has a share of the effort, each takes its share of its place's catch.

    With equal shares, each small gear that is listed would lower the prior on the main one.
    """
    today, caught = Rules.of(None, stock), defaultdict[str, float](float)
    measure = "catch_lb" if any(x.series.measure == "catch_lb" for x in rows) else "catch_millions"
    for row in rows:
        caught[row.series.source] += row.value * (row.series.measure == measure)
    own, fleets = {x.name: x for x in stock.fleets}, fleets_of(stock)[: len(today.fleets)]
    if any(x.effort_share or not (caught[x.name] or x.reported_with) for x in fleets):
        return stock
    for fleet, where in zip(fleets, today.share_of_effort > 0, strict=True):
        beside = np.array(today.fleets)[today.share_of_effort[:, where].any(axis=1)]
        if len(beside) > 1 and caught[fleet.name]:
            share = caught[fleet.name] / sum(caught[name] for name in beside)
            own[fleet.name] = fleet.model_copy(update={"effort_share": round(share, 4) or 1e-4})
    return stock.model_copy(update={"fleets": list(own.values())})


def _with_months(rules: Calendar, name: str, by_month: list[float]) -> Calendar:
    fleets = {fleet.name: fleet for fleet in rules.fleets or []}
    fleets[name] = fleets.get(name, Fleet(name=name)).model_copy(
        update={"effort_by_month": by_month}
    )
    return rules.model_copy(update={"fleets": list(fleets.values())})


def with_prices(stock: Stock, landed: Sequence[Landed]) -> tuple[Stock, list[str]]:
    """The stock, with the prices of the landings' last ten years, if they give every place's."""
    valued = [row for row in landed if row.value_dollars and row.catch_lb]
    last = max((row.year for row in valued), default=0)
    valued, today, prices = [x for x in valued if x.year > last - 10], Rules.of(None, stock), []
    places = dict(zip(today.fleets, today.places, strict=True))

    def price(rows: Sequence[Landed]) -> float:
        dollars, pounds = (
            sum(getattr(x, name) for x in rows) for name in ("value_dollars", "catch_lb")
        )
        return float(min(round(dollars / pounds, 4), 1e4))

    for fleet, place in places.items():
        own = [row for row in valued if row.fleet == fleet]
        own = own or [row for row in valued if places.get(row.fleet, -1) == place]
        own = own or [row for row in valued if row.fleet == ALL_FLEETS]
        if len({row.sex for row in own} - {None}) == 1 or not own:
            return stock, []
        prices.append(Price(fleet=fleet, dollars_per_lb=price(own)))
        least_lb = _LEAST_SHARE_FOR_A_PRICE * sum(row.catch_lb or 0 for row in own)
        for month in range(1, 13):
            rows = [row for row in own if row.month == month]
            if sum(row.catch_lb or 0 for row in rows) >= least_lb:
                prices.append(Price(fleet=fleet, month=month, dollars_per_lb=price(rows)))
    odd = [
        f"${significant(each.dollars_per_lb, 3)} a pound for {each.fleet}"
        + (f" in {calendar.month_name[each.month]}" if each.month else "")
        for each in prices
        if not _USUAL_DOLLARS[0] < each.dollars_per_lb < _USUAL_DOLLARS[1]
    ]
    warning = (
        f"The landings give prices far from any that are paid: {listed(odd, '; ', most=3)}. Check "
        "that they are in pounds and dollars."
    )
    changed = {"prices": prices, "price_years": [min(row.year for row in valued), last]}
    return stock.model_copy(update=changed), [warning] * bool(odd)
