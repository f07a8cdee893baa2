"""What the landings say of one period: its monthly pattern, its shares and its prices.

Whatever the user's landings do not give is taken from the published figures, with a warning.
"""

import calendar
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from api_schemas.advice.bay_fit import FEWEST_YEARS, RULES_CHANGED, BayFitRequest, FitPeriod
from bluecrab.advice.fishery.calendars import KNOWN_FLEETS
from bluecrab.advice.fishery.landings import Landed, Landings, whole_seasons
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, SEXES
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.sentences import listed, significant, years_from
from bluecrab.stock.grid import MARYLAND, PLACES
from bluecrab.stocks.chesapeake import published

_LEAST_PERCENT_FOR_A_PRICE = 0.5  # a month with less of the catch says little about its price
_ODD_PRICE = 10  # times above or below the published one, which is beyond any inflation


@dataclass
class PeriodLandings:
    percent_of_catch: Floats  # [place, month]
    effort_by_month: Floats  # [place, month]
    maryland_share: float
    female_share: Floats  # [place], NaN where the sexes are not apart
    sexes: Floats  # [place, sex]
    dollars_per_lb: Floats | None = None  # [place, month]
    uses_published_months: bool = True
    warnings: list[str] = field(default_factory=list)


def check_landings(landings: Landings, request: BayFitRequest) -> list[str]:
    """Refuses landings that could not be used at all, and warns of rows that are left out."""
    unknown = [name for name in landings.fleets if name not in KNOWN_FLEETS]
    if len(unknown) == len(landings.fleets):
        fault = f"names no known fleet, only {listed(unknown)}"
        allowed = (
            f"landings whose fleets include {', '.join(KNOWN_FLEETS)}: rename them in the file"
        )
        raise InvalidRequest([field_error("landings", request.landings.dataset, allowed, fault)])
    covered = [
        len(whole_seasons(landings.of_fleets({name}, span.years)))
        for name in PLACES
        for span in request.periods
    ]
    if (min if request.landings_are_complete else max)(covered) < FEWEST_YEARS:
        years = [row.year for row in landings.rows]
        periods = " and ".join(span.name for span in request.periods)
        whose = "both states, in each" if request.landings_are_complete else "a state, in one"
        allowed = (
            f"landings with at least {FEWEST_YEARS} whole seasons of {whose} of the periods "
            f"({periods}), or else set periods to suit them"
        )
        fault = f"has too few years to fit (it covers {years_from(min(years), max(years))})"
        raise InvalidRequest([field_error("landings", request.landings.dataset, allowed, fault)])
    for name in PLACES if request.landings_are_complete else ():
        if len(sexes := {row.sex for row in landings.rows if row.fleet == name} - {None}) == 1:
            allowed = f"false, since {name}'s landings name only the sex {sexes.pop()}"
            raise InvalidRequest.at("landings_are_complete", True, allowed)
    warning = (
        f"The landings of {listed(unknown)} are left out. The fit knows only the fleets "
        f"{', '.join(KNOWN_FLEETS)}."
    )
    return [warning] if unknown else []


def period_landings(
    landings: Landings | None, span: FitPeriod, *, are_complete: bool
) -> PeriodLandings:
    usual = (
        published.WITH_THE_DREDGE if span.last_year < RULES_CHANGED else published.SINCE_THE_DREDGE
    )
    period = PeriodLandings(
        percent_of_catch=np.array(usual.percent_of_catch, dtype=float),
        effort_by_month=np.array(usual.percent_of_effort, dtype=float),
        maryland_share=usual.maryland_share,
        female_share=np.full(len(PLACES), np.nan),
        sexes=np.ones((len(PLACES), 2)),
    )
    if landings is None:
        return period
    by_place, borrowed = [], []
    for place, state in enumerate(PLACES):
        fleets = {name for name, (where, _) in KNOWN_FLEETS.items() if where == place}
        years = whole_seasons(landings.of_fleets({state}, span.years))
        rows = [row for row in landings.of_fleets(fleets, span.years) if row.year in years]
        by_place.append(rows if len(years) >= FEWEST_YEARS else [])
        borrowed += [f"{state}'s {what}" for what in _take_place(period, place, by_place[-1])]
    period.uses_published_months = bool(borrowed)
    has_no_months = all(row.month is None for rows in by_place for row in rows)
    if all(by_place) and period.sexes.all() and (are_complete or has_no_months):
        means = [_sum(rows, "catch_lb") / len({row.year for row in rows}) for rows in by_place]
        if min(means) > 0:
            period.maryland_share = means[MARYLAND] / sum(means)
    prices = [_prices(rows, place, period) for place, rows in enumerate(by_place)]
    if all(each is not None for each in prices):
        period.dollars_per_lb = np.array(prices)
        period.warnings += _price_warnings(period.dollars_per_lb, span)
    if borrowed:
        period.warnings.append(
            f"For {span.name}, the landings do not give {listed(borrowed)}, in at least "
            f"{FEWEST_YEARS} whole seasons. The published figures of {usual.first_year}-"
            f"{usual.last_year} stand in."
        )
    return period


def _take_place(period: PeriodLandings, place: int, rows: Sequence[Landed]) -> list[str]:
    """Puts one place's own figures into `period`, and returns the names of those that it lacks."""
    lacks = []
    by_sex = [_sum([row for row in rows if row.sex == sex], "catch_lb") for sex in SEXES]
    total = _sum(rows, "catch_lb")
    if min(by_sex) > 0 and sum(by_sex) > 0.8 * total:
        period.female_share[place] = by_sex[FEMALE] / sum(by_sex)
    if (catch := _by_month(rows, "catch_lb")) is None:
        lacks.append("catch by month")
    else:
        period.percent_of_catch[place] = catch
        if max(by_sex) == total:
            period.sexes[place] = np.array(by_sex) > 0
    # Fleets count effort in different units, so only the state's own is used.
    if (effort := _by_month([row for row in rows if row.fleet == PLACES[place]], "effort")) is None:
        lacks.append("effort by month")
    else:
        period.effort_by_month[place] = effort
    return lacks


def _by_month(rows: Sequence[Landed], name: str) -> Floats | None:
    """Each month's percent. A month with no row counts as zero, and a blank cell is passed over."""
    cells: dict[int, Floats] = defaultdict(lambda: np.zeros(12))
    for row in rows:
        if row.month is not None:
            value = getattr(row, name)
            cells[row.year][row.month - 1] += np.nan if value is None else value
    years = np.array([year for year in cells.values() if np.count_nonzero(year > 0) >= 4])
    if len(years) < FEWEST_YEARS:
        return None
    means = np.nansum(years, axis=0) / np.maximum((~np.isnan(years)).sum(axis=0), 1)
    return np.asarray(100 * means / means.sum())


def _prices(rows: Sequence[Landed], place: int, period: PeriodLandings) -> Floats | None:
    """A month with no price of its own takes the published one, scaled to the others' level."""
    valued = [row for row in rows if row.value_dollars and row.catch_lb]
    if not valued or not period.sexes[place].all():
        return None
    usual, percents = np.array(published.DOLLARS_PER_LB[place]), period.percent_of_catch[place]
    expected = sum(
        (row.catch_lb or 0) * (usual[row.month - 1] if row.month else usual @ percents / 100)
        for row in valued
    )
    prices = usual * _sum(valued, "value_dollars") / expected
    for month in np.flatnonzero(percents >= _LEAST_PERCENT_FOR_A_PRICE):
        if own := [row for row in valued if row.month == month + 1]:
            prices[month] = _sum(own, "value_dollars") / _sum(own, "catch_lb")
    return np.asarray(prices)


def _price_warnings(dollars_per_lb: Floats, span: FitPeriod) -> list[str]:
    times = dollars_per_lb / np.array(published.DOLLARS_PER_LB)
    odd = [
        f"${significant(dollars_per_lb.item(at), 3)} a pound for {PLACES[at[0]]} in "
        f"{calendar.month_name[at[1] + 1]}"
        for at in np.ndindex(times.shape)
        if not 1 / _ODD_PRICE < times[at] < _ODD_PRICE
    ]
    warning = (
        f"For {span.name}, the landings give prices far from the published ones: "
        f"{listed(odd, '; ', most=3)}. Check that they are in pounds and dollars."
    )
    return [warning] * bool(odd)


def _sum(rows: Sequence[Landed], name: str) -> float:
    return float(sum(getattr(row, name) or 0 for row in rows))
