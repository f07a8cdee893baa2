"""All that a request gives the fit, as one stock and one table of rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn, Self

from api_schemas.advice.bay_fit import BayFitRequest
from api_schemas.advice.priors import FACTS, Prior
from api_schemas.advice.releases import Releases
from api_schemas.advice.stock import Stock
from api_schemas.gone import replacement
from api_schemas.survey import SurveyYear
from bluecrab.advice.fishery.calendars import Rules, fleets_of, slug
from bluecrab.advice.fishery.landings import Landings
from bluecrab.advice.fishery.measure_checks import check_prices
from bluecrab.advice.fit import landings, slips
from bluecrab.advice.fit.climate import Climate
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.given import WIDEST_MM, given_rows
from bluecrab.advice.fit.observations import (
    ALL_FLEETS,
    CATCH_PATTERN,
    CATCHES,
    MEASURES,
    POUNDS,
    SURVEYS,
    Observation,
    Series,
    by_series,
    in_order,
    is_monthly,
    next_season,
    of_survey,
)
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.validation import nearest
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import (
    PUBLISHED,
    PUBLISHED_WARNING,
    is_published,
    survey_years,
    with_published_catches,
    without_zero_counts,
)
from bluecrab.sentences import listed, years_from
from bluecrab.stocks import BUILT_IN, built_in

FEWEST_YEARS, MOST_YEARS = 5, 100
YEARS_BEFORE = 2  # whose recruits are fitted too, since the first rows see them


@dataclass(frozen=True)
class Record:
    design: Design
    rows: list[Observation]
    climate: Climate
    years: range
    warnings: list[str]

    caveat: str | None
    """What to say of the published figures that stand in for the user's own, if any do."""

    @classmethod
    def of(cls, case: Case[BayFitRequest]) -> Self:
        """Raises `InvalidRequest` if the record does not suit the stock, or is too short."""
        request = case.request
        stock = BUILT_IN[request.stock].stock if isinstance(request.stock, str) else request.stock
        check_stock(stock)
        beliefs = {x: getattr(request, x).over(getattr(stock, x)) for x in ("priors", "facts")}
        releases = request.model_dump(include=set(Releases.model_fields), exclude_none=True)
        stock = stock.model_copy(update=beliefs | releases)
        rows = given_rows(case, request.observations, stock)
        survey, warnings = _survey(case, stock, rows)
        known = {row.key for row in rows}
        from_survey = [row for row in of_survey(survey, stock) if row.key not in known]
        efforts = rows
        if dataset := case.dataset(request.landings):
            is_complete = request.landings_are_complete
            if is_complete is None:
                is_complete = not any(x.series.measure in CATCHES for x in (*rows, *from_survey))
            landed, left_out = landings.of_known_fleets(
                Landings.of(dataset, stock), stock, dataset.id, are_complete=is_complete
            )
            stock, odd_prices = landings.with_prices(stock, landed)
            warnings += left_out + odd_prices
            efforts = [*rows, *landings.as_rows(landed, "effort")]
            if is_complete:
                added = list(landings.whole(landed, "catch_lb"))
                warnings += landings.out_of_season(added, stock)
                added += landings.whole(landed, "effort")
            else:
                added = list(landings.shapes(landed, stock))
            rows = rows + [row for row in added if row.key not in known]
        stock = landings.with_effort(stock, efforts)
        rows = without_double_counts(rows, from_survey, stock)
        seen = {row.series for row in rows if row.value}
        rows = [row for row in rows if row.series.measure != "effort" or row.series in seen]
        years = years_of(rows)
        slips.check_record(stock, rows)
        warnings += slips.doubts(stock, rows)
        stock = landings.with_effort_shares(stock, rows)
        rows = [row for row in rows if row.year in years]
        published = [row for row in _published(stock, rows) if row.year in years[YEARS_BEFORE:]]
        rows = in_order(
            [
                *rows,
                *published,
                *fact_rows(stock, request.facts.given(), rows, years[YEARS_BEFORE:]),
            ]
        )
        design = Design(stock, rows)
        for name in request.priors.given():
            _check_name(f"priors.{name}", name, [*design.lasting, *design.errors])
        known_stock = built_in(stock)
        caveat = known_stock.patterns_caveat if known_stock and published else None
        return cls(
            design,
            rows,
            Climate.of(case, stock.temperature, years[YEARS_BEFORE:]),
            years,
            warnings,
            caveat,
        )


def check_stock(stock: Stock) -> None:
    """Refuses a stock whose parts name a fleet or a place that it lacks."""
    names = [fleet.name for fleet in fleets_of(stock)]
    for at, fleet in enumerate(stock.fleets):
        for field, name in (("name", fleet.name), ("reported_with", fleet.reported_with)):
            if name is not None and name not in names:
                allowed = f"one of the fleets that the rules name: {', '.join(names)}"
                raise InvalidRequest.at(f"stock.fleets[{at}].{field}", name, allowed)
        if fleet.reported_with in [each.name for each in stock.fleets if each.reported_with]:
            allowed = "another fleet, whose catch is reported under its own name"
            raise InvalidRequest.at(
                f"stock.fleets[{at}].reported_with", fleet.reported_with, allowed
            )
    calendars = {f"stock.earlier_rules[{at}]": x for at, x in enumerate(stock.earlier_rules)}
    for field, calendar in {"stock.baseline": stock.baseline, **calendars}.items():
        Rules.of(calendar, stock, field)
        for at, rule in enumerate(calendar.rules or []):
            for name in ("min_width_mm", "max_width_mm"):
                width = getattr(rule, name)
                if width and (width < slips.TOO_NARROW_MM or (rule.min_width_mm or 0) > WIDEST_MM):
                    allowed = "a crab's width in millimetres, such as 127 for 5 inches"
                    raise InvalidRequest.at(f"{field}.rules[{at}].{name}", width, allowed)
    fished = Rules.of(None, stock, "stock.baseline").share_of_effort.any(axis=0)
    if not fished.any():
        raise InvalidRequest.at("stock.baseline", None, "rules under which some place is fished")
    if len({slug(name) for name in stock.place_names}) < len(stock.place_names):
        raise InvalidRequest.at("stock.places", stock.place_names, "names that differ in a letter")
    check_prices(stock.prices, names, "stock.prices")


def _survey(
    case: Case[BayFitRequest], stock: Stock, rows: Sequence[Observation]
) -> tuple[list[SurveyYear], list[str]]:
    """A built-in stock has its published survey, unless the request has its own winter counts."""
    source, is_built_in = case.request.survey, built_in(stock) is not None
    stands_in = is_built_in and not any(row.winter_count is not None for row in rows)
    survey = survey_years(case, source, PUBLISHED if stands_in else ())
    survey, warnings = without_zero_counts(survey)
    if is_built_in and survey and not any(row.series.measure in CATCHES for row in rows):
        survey, filled = with_published_catches(survey, survey[-1].year + 1)
        warnings += filled
    return survey, [PUBLISHED_WARNING] * (stands_in and is_published(source)) + warnings


def without_double_counts(
    rows: Sequence[Observation], of_survey: Sequence[Observation], stock: Stock
) -> list[Observation]:
    """Both sets of rows, less the survey's pounds in years when the others give every place's."""
    today = Rules.of(None, stock)
    firsts = {today.fleets[at] for at in (today.share_of_effort > 0).argmax(axis=0)}
    caught = {(row.series.source, row.year) for row in rows if row.series.measure == "catch_lb"}

    def is_counted(year: int) -> bool:
        return (ALL_FLEETS, year) in caught or all((fleet, year) in caught for fleet in firsts)

    return [*rows, *(x for x in of_survey if not (x.series == POUNDS and is_counted(x.year)))]


def years_of(rows: Sequence[Observation]) -> range:
    def years(*measures: str) -> list[int]:
        return sorted({row.year for row in rows if row.series.measure in measures and row.value})

    def refuse(fault: str, allowed: str) -> NoReturn:
        raise InvalidRequest([field_error("observations", f"{len(rows)} rows", allowed, fault)])

    if not years(*CATCHES):
        refuse(
            "and the survey and landings give no catch at all",
            f"a record with at least {FEWEST_YEARS} years of catch_lb or catch_millions, or with "
            "landings that are complete (landings_are_complete)",
        )
    for what, found in (
        ("a catch", years(*CATCHES)),
        ("a survey or effort", years(*SURVEYS, "effort")),
    ):
        if len(found) < FEWEST_YEARS:
            has = f"only in {listed(map(str, found))}" if found else "in no year"
            refuse(
                f"and the survey and landings are too short to fit: they give {what} {has}",
                f"a record with at least {FEWEST_YEARS} years of catches, and as many of an index, "
                "a count or effort",
            )
    real = [row for row in rows if row.series.measure in MEASURES]
    first = min(row.year for row in real)
    last = max(next_season(real), max(row.span[-1] // 12 for row in real))
    if last - first >= MOST_YEARS:
        earliest = min(real, key=lambda row: row.year).in_words()
        fault = f"cover {years_from(first, last)}, from {earliest}"
        refuse(fault, f"a record of at most {MOST_YEARS} years: check the years of its rows")
    return range(first - YEARS_BEFORE, last + 1)


def _published(stock: Stock, rows: Sequence[Observation]) -> Iterator[Observation]:
    """A built-in stock's published months and shares, where the record has none of its own."""
    places = {fleet.name: fleet.place for fleet in fleets_of(stock)}
    by_month, by_place = set[tuple[str | None, int]](), set[int]()
    for series, own in by_series(rows).items():
        place = series.place or places.get(series.source)
        eras = {id(stock.rules_in(row.year)) for row in own}
        if series.measure == CATCH_PATTERN or (series.measure in CATCHES and is_monthly(own)):
            by_month |= {(place, era) for era in eras}
        if series.measure in (*CATCHES, "share_of_pounds") and place:
            by_place |= eras
    for pattern in known.patterns if (known := built_in(stock)) else ():
        era = id(stock.rules_in(pattern.first_year))
        for row in landings.published_shapes(stock, pattern):
            is_month = row.series.measure == CATCH_PATTERN
            if (row.series.place, era) not in by_month if is_month else era not in by_place:
                yield row


def fact_rows(
    stock: Stock, asked: Mapping[str, Prior], rows: Sequence[Observation], years: range
) -> Iterator[Observation]:
    """Each fact stands as a figure of every year. The record's own catches by sex replace one."""
    known = {name: (Series(ALL_FLEETS, name), FACTS[name]) for name in FACTS if "{" not in name}
    places = {fleet.name: fleet.place for fleet in fleets_of(stock)}
    sexed = {
        row.series.place or places.get(row.series.source)
        for row in rows
        if row.series.measure == "female_share_of_pounds"
        or (row.series.measure == "catch_lb" and row.series.sex)
    }
    for place in stock.place_names:
        series = Series(ALL_FLEETS, "female_share_of_pounds", place=place)
        known[f"{slug(place)}_female_share"] = series, FACTS["{place}_female_share"]
    for name in asked:
        _check_name(f"facts.{name}", name, list(known))
    for name, (series, belief) in known.items():
        given = stock.facts.given().get(name, Prior())
        median, log_sd = given.median, given.log_sd or belief.log_sd
        if median is None and name in asked:
            raise InvalidRequest.at(f"facts.{name}.median", None, "given, as the stock has none")
        if median is not None and (series.place is None or series.place not in sexed):
            yield from (Observation(series, year, 1, 12, median, log_sd) for year in years)


def _check_name(field: str, name: str, names: list[str]) -> None:
    if instead := replacement("Priors", name):
        raise InvalidRequest([field_error(field, name, f"left out: {instead}", "has gone")])
    if name not in names:
        guess = nearest(name, names)
        hint = f"; did you mean {guess}?" if guess else ""
        allowed = f"one of {', '.join(names)}"
        fault = f"is not among those of this stock and record{hint}".removesuffix("?")
        raise InvalidRequest([field_error(field, name, allowed, fault)])
