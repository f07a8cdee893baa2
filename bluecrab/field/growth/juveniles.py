"""The juveniles of a request and the water that they live in: all that can be refused."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from api_schemas.field.juvenile_growth import JuvenileGrowthRequest
from bluecrab.arrays import Mask
from bluecrab.errors import InvalidRequest
from bluecrab.field.growth import inputs, molts
from bluecrab.field.growth.legal import in_year
from bluecrab.field.records import Records
from bluecrab.inputs.case import Case
from bluecrab.inputs.temperature import Temperatures, first_year, temperatures

_LONGEST_LOOK_BACK = timedelta(730)
_LONGEST_SURVEY = timedelta(150)  # the winter dredge survey takes about four months
_SHORTEST_RUN = timedelta(180)  # so that a December survey looks to the next season


@dataclass(frozen=True)
class Juveniles:
    records: Records
    followed: Mask
    """Which records are small enough, and stand for at least some crabs."""
    before: Temperatures
    """To the day of the survey, from as far back as the oldest crab needs."""
    after: Temperatures
    """From the day of the survey to the close of the season."""


def read_juveniles(case: Case[JuvenileGrowthRequest]) -> Juveniles:
    request, records = case.request, inputs.winter_widths(case)
    followed = (records["width_mm"] < request.max_width_mm) & (records.counts() > 0)
    survey = _survey_date(case, records, followed)
    last = _next(request.season_closes, survey + _SHORTEST_RUN)
    after = temperatures(case, request.temperature, survey, last)
    most_molts = molts.molts_at_width(request.molting, records["width_mm"][followed]).max(initial=0)
    needed = molts.degree_days_at(request.molting, np.array(most_molts + 0.5))
    return Juveniles(records, followed, _before(case, survey, last, float(needed)), after)


def _next(calendar_day: str, earliest: date) -> date:
    day = in_year(calendar_day, earliest.year)
    return day if day >= earliest else in_year(calendar_day, earliest.year + 1)


def _survey_date(case: Case[JuvenileGrowthRequest], records: Records, followed: Mask) -> date:
    """The request's, or else the middle one of the crabs' own dates, or else 1 January."""
    days = np.sort(records["date"][followed]) if "date" in records else np.zeros(0, "datetime64[D]")
    dates: list[date] = days[~np.isnat(days)].tolist()
    if dates and case.request.survey_date is None:
        if dates[-1] - dates[0] > _LONGEST_SURVEY:
            allowed = (
                f"given, or the data cut to one survey: they run from {dates[0]} to {dates[-1]}"
            )
            raise InvalidRequest.at("survey_date", None, allowed)
        survey = dates[len(dates) // 2]
    else:
        survey = _given_date(case)
    if dates and not dates[0] == survey == dates[-1]:
        span = f"on {dates[0]}" if dates[0] == dates[-1] else f"from {dates[0]} to {dates[-1]}"
        records.warnings.append(f"The crabs were measured {span}, but all were dated {survey}.")
    return survey


def _given_date(case: Case[JuvenileGrowthRequest]) -> date:
    given, source = case.request.survey_date or "01-01", case.request.temperature
    if given.count("-") == 2:
        return date.fromisoformat(given)
    if dataset := case.dataset(source):
        first, last = (date.fromisoformat(str(dataset.columns["date"][end])) for end in (0, -1))
        if (survey := _next(given, first)) + _SHORTEST_RUN <= last:
            return survey
    return in_year(given, first_year(case, source))


def _before(
    case: Case[JuvenileGrowthRequest], survey: date, last: date, needed: float
) -> Temperatures:
    """A record need not be whole before the first crab settled, so a lenient pass finds when."""
    request = case.request
    source, field, year = request.temperature, "temperature", survey.year
    if request.temperature_before_survey is not None:
        source, field = request.temperature_before_survey, "temperature_before_survey"
        year = last.year - 1
    lenient = source.model_copy(update={"fill_from_default": True})
    whole = temperatures(case, lenient, survey - _LONGEST_LOOK_BACK, survey, start_year=year)
    days = int(np.searchsorted(molts.degree_days(request.molting, whole.daily_c[::-1]), needed))
    first = survey - min(timedelta(days), _LONGEST_LOOK_BACK)
    return temperatures(case, source, first, survey, field=field, start_year=year)
