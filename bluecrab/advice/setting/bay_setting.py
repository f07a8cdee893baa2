"""What a request says about the Bay, with nothing left out: its record, its fit and its biology."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, pairwise
from typing import Any, Self

from api_schemas.advice.bay import BayRequest
from api_schemas.survey import SurveyYear
from bluecrab.advice.setting.bay_biology import constants_of, held_parameters
from bluecrab.advice.setting.fit import Fit, fit_of
from bluecrab.arrays import Floats
from bluecrab.errors import InvalidRequest, field_error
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
from bluecrab.stock.parameters import Constants, Parameters

YEAR_WORK = 1000  # one year of one run of the Bay, in the units of a job's work


@dataclass(frozen=True)
class BaySetting:
    survey: list[SurveyYear]
    """Up to the first January, which is the last row."""

    fit: Fit

    parameters: Parameters
    """The fit's draws, with the request's own values held."""

    constants: Constants
    warnings: list[str]

    is_judged: bool
    """False if the survey is not on the scale of the reference points."""

    @classmethod
    def of(cls, case: Case[Any]) -> Self:
        """Raises `InvalidRequest` if the survey cannot start the Bay in the year asked for."""
        request: BayRequest = case.request
        rows, fit = survey_years(case, request.survey), fit_of(case, request.fit)
        year = _first_year(request.year, rows)
        survey, filled = with_published_catches([row for row in rows if row.year <= year], year)
        survey[:-1], skipped = without_zero_counts(survey[:-1])
        warnings = [*_survey_warnings(request, rows, survey[-1]), *filled, *skipped]
        if not (is_judged := can_be_judged(survey, request.reference_points)):
            warnings.append(
                f"{NOT_JUDGED} Until then, every probability of being below the threshold or above "
                "the target means nothing, and nor do pounds and dollars."
            )
        if not fit.is_settled:
            warnings.append(
                "The sampler of this fit had not settled, so no interval here can be trusted. Run "
                "bay-fit again with more steps."
            )
        return cls(
            survey=survey,
            fit=fit,
            parameters=held_parameters(fit.parameters, request.biology, request.bay),
            constants=constants_of(request.biology, request.bay),
            warnings=warnings,
            is_judged=is_judged,
        )

    @property
    def year(self) -> int:
        return self.survey[-1].year


def yearly_temperatures(
    case: Case[Any], first_year: int, years: int
) -> tuple[list[Floats], list[str]]:
    """Each year's daily temperatures, and any warnings about the record that they came from."""
    first, last = date(first_year, 1, 1), date(first_year + years - 1, 12, 31)
    found = temperature.temperatures(case, case.request.temperature, first, last)
    lengths = (len(calendar_days(year)) for year in range(first_year, first_year + years))
    ends = pairwise(accumulate(lengths, initial=0))
    return [found.daily_c[start:stop] for start, stop in ends], found.warnings


def _can_start(row: SurveyYear) -> bool:
    return row.juveniles_millions is not None or row.adult_females_millions is not None


def _first_year(asked: int | None, rows: Sequence[SurveyYear]) -> int:
    both = [r for r in rows if None not in (r.juveniles_millions, r.adult_females_millions)]
    if not both:
        allowed = "a survey with a year that counts both juveniles and adult females"
        fault = "has no complete year"
        raise InvalidRequest([field_error("survey", f"{len(rows)} years", allowed, fault)])
    usable = [row.year for row in rows if _can_start(row) and row.year >= both[0].year]
    if asked is None or asked in usable:
        return asked or usable[-1]
    nearest = min(usable, key=lambda each: abs(each - asked))
    lacks = "too few counts" if any(row.year == asked for row in rows) else "no row"
    allowed = (
        f"a year in which the survey counts juveniles or adult females, such as {nearest}: it has "
        f"{lacks} for {asked}"
    )
    raise InvalidRequest.at("year", asked, allowed)


def _survey_warnings(
    request: BayRequest, rows: Sequence[SurveyYear], first: SurveyYear
) -> Iterator[str]:
    if is_published(request.survey):
        yield PUBLISHED_WARNING
    later = [row for row in rows if row.year > first.year]
    if later and not any(map(_can_start, later)):
        yield (
            f"The survey's newest row, {later[-1].year}, counts neither juveniles nor adult "
            f"females, so this starts from the winter of {first.year}."
        )
    missing = [words for name, words in COUNT_NAMES.items() if getattr(first, name) is None]
    if missing:
        yield (
            f"The survey of {first.year} has no count of {' or '.join(missing)}. The Bay estimates "
            "them from earlier years, so its intervals are wider."
        )
    for name, words in COUNT_NAMES.items():
        if getattr(first, name) == 0:
            yield f"The survey of {first.year} counts no {words}, so the Bay starts with none."
