"""What a request for advice rests on: its fit, the record up to its winter, and its biology."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import accumulate, pairwise
from typing import Any, Self

from api_schemas.advice.bay import BayRequest
from api_schemas.advice.presets import Calendar
from api_schemas.advice.reference_points import StockPoints
from api_schemas.advice.stock import Stock
from api_schemas.survey import SurveyYear
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.fit.biology import constants_of, held_parameters
from bluecrab.advice.fit.given import given_rows
from bluecrab.advice.fit.observations import (
    CATCHES,
    Observation,
    as_survey,
    in_order,
    is_of_survey,
    known_by,
    next_season,
    of_survey,
)
from bluecrab.advice.fit.record import FEWEST_YEARS, MOST_YEARS, without_double_counts
from bluecrab.advice.setting.fit import Fit, fit_of
from bluecrab.arrays import Floats
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.validation import validate
from bluecrab.inputs import temperature
from bluecrab.inputs.case import Case
from bluecrab.inputs.season_dates import calendar_days
from bluecrab.inputs.survey import (
    COUNT_NAMES,
    PUBLISHED_WARNING,
    is_published,
    survey_years,
    with_published_catches,
    without_zero_counts,
)
from bluecrab.inputs.survey_scale import NOT_JUDGED, can_be_judged
from bluecrab.sentences import years_from
from bluecrab.stock.parameters import Constants, Parameters
from bluecrab.stocks import built_in

_MOST_YEARS_UNSEEN = 2  # between the last rows and the first season


@dataclass(frozen=True)
class Basis:
    fit: Fit
    year: int

    rows: list[Observation]
    """All that was seen up to that year's winter."""

    survey: list[SurveyYear]
    """The winter counts up to that year, which is the last row. It is empty if there are none."""

    parameters: Parameters
    """The fit's draws, with the request's own values held."""

    constants: Constants
    points: StockPoints
    warnings: list[str]

    is_on_scale: bool
    """False if the survey is not on the scale of the reference points."""

    next_count: float | None = None
    """The adult females counted in the winter after, if the record goes on. Nothing rests on it."""

    @classmethod
    def of(cls, case: Case[Any]) -> Self:
        """Call it through `case.once`. Raises `InvalidRequest` for a year that cannot start."""
        request: BayRequest = case.request
        fit = case.once(fit_of)
        design, rows = fit.design, _with_observations(case, fit)
        survey, warnings = list[SurveyYear](), list[str]()
        if design.has_winter_counts:
            year, survey, rows, warnings = _with_survey(case, fit, rows)
        else:
            year = _year_without_counts(request, rows, fit.stock)
        points = _points(request.reference_points, fit.stock)
        is_on_scale = not built_in(fit.stock) or not survey or can_be_judged(survey, points)
        if not is_on_scale:
            warnings.append(
                f"{NOT_JUDGED} Until then, every probability of being below the threshold or above "
                "the target means nothing, and nor do pounds and dollars."
            )
        if not fit.is_settled:
            warnings.append("This fit had not settled, so no figure here can be trusted.")
        fitted = design.parameters(fit.values, fit.climate.usual_c)
        return cls(
            fit=fit,
            year=year,
            rows=in_order(known_by(rows, year)),
            survey=survey,
            parameters=held_parameters(fitted, request),
            constants=constants_of(design, request.biology, request.bay),
            points=points,
            warnings=warnings,
            is_on_scale=is_on_scale,
            next_count=_next_count(case, fit, survey[-1]) if survey else None,
        )

    @property
    def stock(self) -> Stock:
        return self.fit.stock

    @property
    def is_judged(self) -> bool:
        """Whether adult females can be set against a threshold."""
        return self.is_on_scale and self.points.threshold_females_millions is not None

    def rules(self, baseline: str | Calendar | None, field: str = "baseline") -> Rules:
        rules = Rules.of(baseline, self.stock, field) if baseline else self.fit.design.today
        return replace(rules, has_recreation=self.constants.recreational_share > 0)

    def waters(self, year: int, temperature_c: Floats) -> Waters:
        return self.fit.waters(year, temperature_c)


def yearly_temperatures(
    case: Case[Any], first_year: int, years: int
) -> tuple[list[Floats], list[str]]:
    """Each year's daily temperatures, by default the stock's usual ones, and any warnings."""
    first, last = date(first_year, 1, 1), date(first_year + years - 1, 12, 31)
    usual = case.once(fit_of).climate.usual_on
    found = temperature.temperatures(case, case.request.temperature, first, last, usual=usual)
    lengths = (len(calendar_days(year)) for year in range(first_year, first_year + years))
    ends = pairwise(accumulate(lengths, initial=0))
    return [found.daily_c[start:stop] for start, stop in ends], found.warnings


def _points(given: StockPoints, stock: Stock) -> StockPoints:
    try:
        return validate(StockPoints, given.over(stock.reference_points))
    except InvalidRequest as refusal:
        error = refusal.errors[0]
        raise InvalidRequest.at(
            f"reference_points.{error.field}", error.value, error.allowed
        ) from None


def _with_observations(case: Case[Any], fit: Fit) -> list[Observation]:
    """The fit's rows, with the request's. A sample of sizes is replaced whole."""
    design, given = fit.design, given_rows(case, case.request.observations, fit.stock)
    winter = next((row.series.source for row in fit.rows if row.winter_count is not None), None)
    given = [
        row._replace(series=row.series._replace(source=winter))
        if winter and design.has_winter_counts and row.winter_count is not None
        else row
        for row in given
    ]
    sized = {row.series.source for row in fit.rows if row.series.measure == "size_share"}
    for row in given:
        series = row.series
        is_known = (
            series.source in sized
            if series.measure == "size_share"
            else series in design.catchability
        )
        if not is_known and series.measure not in CATCHES:
            fault = f"gives {row.in_words()}, and the fit had no such series"
            allowed = (
                "more rows of the fit's own sources, for the same crabs. To add a survey, give it "
                "to bay-fit with the rest of the record"
            )
            raise InvalidRequest([field_error("observations", row.value, allowed, fault)])

    def key(row: Observation) -> tuple[object, ...]:
        return (row.series[:5], *row[1:4]) if row.series.measure == "size_share" else row.key

    replaced = set(map(key, given))
    rows = [*(row for row in fit.observed if key(row) not in replaced), *given]
    _refuse_a_long_record([row.year for row in rows], "observations")
    return rows


def _refuse_a_long_record(years: Sequence[int], field: str) -> None:
    if years and max(years) - min(years) >= MOST_YEARS:
        fault = f"makes a record of {years_from(min(years), max(years))}"
        allowed = f"within {MOST_YEARS} years of the rest: check the years of its rows"
        raise InvalidRequest([field_error(field, None, allowed, fault)])


def _year_without_counts(request: BayRequest, rows: Sequence[Observation], stock: Stock) -> int:
    if not is_published(request.survey) or request.survey.added_rows:
        allowed = (
            f"left out, since the fit of {stock.name} had no winter count. Give newer indices as "
            "observations, or give this survey to bay-fit"
        )
        raise InvalidRequest.at("survey", "a survey", allowed)
    usual, first = next_season(rows), min(row.year for row in rows) + FEWEST_YEARS
    if request.year and not min(first, usual) <= request.year <= usual + _MOST_YEARS_UNSEEN:
        allowed = (
            f"from {min(first, usual)} to {usual + _MOST_YEARS_UNSEEN}, since the record begins in "
            f"{first - FEWEST_YEARS} and its first unseen season is {usual}. Give newer "
            "observations for a later year"
        )
        raise InvalidRequest.at("year", request.year, allowed)
    return request.year or usual


def _with_survey(
    case: Case[Any], fit: Fit, rows: list[Observation]
) -> tuple[int, list[SurveyYear], list[Observation], list[str]]:
    """The year, the survey up to it, the rows with the request's survey, and any warnings."""
    request: BayRequest = case.request
    stock, source = fit.stock, request.survey
    whole = survey_years(case, source, as_survey(rows, stock))
    _refuse_a_long_record([row.year for row in whole], "survey")
    year = _first_year(request.year, whole)
    survey, filled = [row for row in whole if row.year <= year], list[str]()
    others = [row for row in rows if not is_of_survey(row)]
    if built_in(stock) and not any(row.series.measure in CATCHES for row in others):
        survey, filled = with_published_catches(survey, year)
    survey[:-1], skipped = without_zero_counts(survey[:-1])
    if not is_published(source) or source.added_rows:
        # A figure that has not changed stays the fit's own row, with any cv that it had.
        own = {row.key: row for row in rows}
        name = next(row.series.source for row in fit.rows if row.winter_count is not None)
        new = [
            old
            if (old := own.get(row.key)) and abs(old.value - row.value) <= 1e-9 * row.value
            else row
            for row in of_survey(survey, stock, name)
        ]
        rows = without_double_counts(others, new, stock)
    is_stored = request.fit.dataset is None or not fit.yearly
    published = [PUBLISHED_WARNING] * (is_published(source) and is_stored)
    return year, survey, rows, [*published, *_survey_warnings(whole, survey[-1]), *filled, *skipped]


def _next_count(case: Case[Any], fit: Fit, first: SurveyYear) -> float | None:
    """From the request's record, or else from the fit's, if that agrees on the first winter."""
    own = as_survey(_with_observations(case, fit), fit.stock)
    for rows in (survey_years(case, case.request.survey, own), own):
        counts = {row.year: row.adult_females_millions for row in rows}
        if counts.get(first.year) == first.adult_females_millions and counts.get(first.year + 1):
            return counts[first.year + 1]
    return None


def _can_start(row: SurveyYear) -> bool:
    return row.juveniles_millions is not None or row.adult_females_millions is not None


def _first_year(asked: int | None, rows: Sequence[SurveyYear]) -> int:
    counted = [row for row in rows if row.adult_females_millions is not None]
    if not any(row.adult_females_millions for row in counted):
        allowed = "a survey with a year that counts some adult females"
        raise InvalidRequest(
            [field_error("survey", f"{len(rows)} years", allowed, "has no such year")]
        )
    first = next(row.year for row in counted if row.adult_females_millions)
    usable = [row.year for row in rows if _can_start(row) and row.year >= first]
    if asked is None or asked in usable:
        return asked or usable[-1]
    nearest = min(usable, key=lambda each: abs(each - asked))
    lacks = "too few counts" if any(row.year == asked for row in rows) else "no row"
    allowed = (
        f"a year in which the survey counts juveniles or adult females, such as {nearest}: it has "
        f"{lacks} for {asked}"
    )
    raise InvalidRequest.at("year", asked, allowed)


def _survey_warnings(rows: Sequence[SurveyYear], first: SurveyYear) -> Iterator[str]:
    later = [row for row in rows if row.year > first.year]
    if later and not any(map(_can_start, later)):
        yield (
            f"The survey's newest row, {later[-1].year}, counts neither juveniles nor adult "
            f"females, so this starts from the winter of {first.year}."
        )
    if missing := [words for name, words in COUNT_NAMES.items() if getattr(first, name) is None]:
        yield (
            f"The survey of {first.year} has no count of {' or '.join(missing)}. The model "
            "estimates them from earlier years, so its intervals are wider."
        )
    for name, words in COUNT_NAMES.items():
        if getattr(first, name) == 0:
            yield f"The survey of {first.year} counts no {words}, so the stock starts with none."
