"""The figures that the Bay is fitted to: each period's means, from the survey and the landings."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

import numpy as np

from api_schemas.advice.bay_fit import (
    FEWEST_YEARS,
    RULES_CHANGED,
    BayFitRequest,
    FitPeriod,
    FitQuantity,
)
from api_schemas.survey import SurveyYear
from bluecrab.advice.fishery.landings import Landings
from bluecrab.advice.fit.landings import PeriodLandings, check_landings, period_landings
from bluecrab.arrays import Floats
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import (
    female_catch_millions,
    survey_years,
    with_published_catches,
    without_zero_counts,
)
from bluecrab.sentences import years_from
from bluecrab.stock.grid import MARYLAND, PLACES
from bluecrab.stocks.chesapeake import published


class Figure(NamedTuple):
    """One thing that was observed. Its error is of its log, except for a month's percent."""

    quantity: FitQuantity
    observed: float
    sd: float
    place: int | None = None
    month: int | None = None


@dataclass(frozen=True)
class Period:
    span: FitPeriod
    figures: list[Figure]
    effort_by_month: Floats  # [place, month]

    sexes_landed: Floats
    """[place, sex]: 1 for each sex that the monthly landings hold."""

    @property
    def has_dredge(self) -> bool:
        return self.span.last_year < RULES_CHANGED


@dataclass(frozen=True)
class Record:
    survey: list[SurveyYear]
    periods: list[Period]

    facts: list[Figure]
    """Each is compared with the mean of the periods."""

    dollars_per_lb: Floats  # [place, month]
    price_years: tuple[int, int]
    warnings: list[str]

    uses_published_months: bool


def record_of(case: Case[BayFitRequest]) -> Record:
    """Raises `InvalidRequest` if there is too little to fit."""
    request, dataset = case.request, case.dataset(case.request.landings)
    survey, warnings = without_zero_counts(survey_years(case, request.survey))
    survey, filled = with_published_catches(survey, survey[-1].year + 1 if survey else 0)
    warnings += filled
    landings = Landings.of(dataset) if dataset else None
    if landings:
        warnings += check_landings(landings, request)
        if request.landings_are_complete:
            survey = _with_pounds_of(landings, survey)
    periods, of_periods = [], []
    for index, span in enumerate(request.periods):
        landed = period_landings(landings, span, are_complete=request.landings_are_complete)
        figures = [*_survey_figures(request, survey, index), *_landings_figures(request, landed)]
        periods.append(Period(span, figures, landed.effort_by_month, landed.sexes))
        warnings += landed.warnings
        of_periods.append(landed)
    last, prices = request.periods[-1], of_periods[-1].dollars_per_lb
    usual = published.SINCE_THE_DREDGE
    return Record(
        survey=survey,
        periods=periods,
        facts=_facts(request, periods),
        dollars_per_lb=np.array(published.DOLLARS_PER_LB) if prices is None else prices,
        price_years=(usual.first_year, usual.last_year)
        if prices is None
        else (last.first_year, last.last_year),
        warnings=warnings,
        uses_published_months=any(each.uses_published_months for each in of_periods),
    )


def _with_pounds_of(landings: Landings, survey: Sequence[SurveyYear]) -> list[SurveyYear]:
    """The survey's table, with the landings' own total in each year that they cover."""
    totals = landings.whole_years()
    return [
        row.model_copy(update={"harvest_million_lb": totals[row.year] / 1e6})
        if row.year in totals
        else row
        for row in survey
    ]


def _survey_figures(
    request: BayFitRequest, survey: Sequence[SurveyYear], index: int
) -> list[Figure]:
    span, errors = request.periods[index], request.errors
    seasons = [row for row in survey if row.year in span.years]
    after = [row for row in survey if row.year - 1 in span.years]
    columns: dict[FitQuantity, tuple[list[float | None], float]] = {
        "juveniles_millions": ([r.juveniles_millions for r in seasons], errors.counts_log_sd),
        "adult_females_millions": ([r.adult_females_millions for r in after], errors.counts_log_sd),
        "adult_males_millions": ([r.adult_males_millions for r in after], errors.counts_log_sd),
        "female_catch_millions": (
            list(map(female_catch_millions, seasons)),
            errors.female_catch_log_sd,
        ),
        "catch_million_lb": ([r.harvest_million_lb for r in seasons], errors.pounds_log_sd),
    }
    figures = {}
    for quantity, (values, log_sd) in columns.items():
        known = [value for value in values if value is not None]
        if len(known) >= FEWEST_YEARS and fmean(known) > 0:
            figures[quantity] = Figure(quantity, fmean(known), log_sd)
    lacks = None
    if not {"female_catch_millions", "catch_million_lb"} & figures.keys():
        lacks = "female_exploitation or harvest_million_lb"
    for needed in ("adult_females_millions", "juveniles_millions"):
        lacks = lacks if needed in figures else needed
    if lacks:
        years = years_from(survey[0].year, survey[-1].year) if survey else "no year"
        fault = f"has too few years to fit: fewer than {FEWEST_YEARS} of {span.name} give {lacks}"
        allowed = (
            f"a survey that covers each period, or else set periods to suit it (it covers {years})"
        )
        raise InvalidRequest([field_error("survey", f"{len(survey)} years", allowed, fault)])
    return list(figures.values())


def _landings_figures(request: BayFitRequest, landed: PeriodLandings) -> list[Figure]:
    errors = request.errors
    figures = [
        Figure("share_of_pounds", landed.maryland_share, errors.maryland_share_log_sd, MARYLAND)
    ]
    for place in range(len(PLACES)):
        if not np.isnan(share := landed.female_share[place]):
            figures.append(Figure("female_share_of_pounds", share, errors.pounds_log_sd, place))
        figures += [
            Figure("percent_of_catch", percent, errors.month_sd_points + percent / 10, place, month)
            for month, percent in enumerate(landed.percent_of_catch[place].tolist())
        ]
    return figures


def _facts(request: BayFitRequest, periods: Sequence[Period]) -> list[Figure]:
    """The landings' own shares of females, where they give them, replace the loosely known ones."""
    wanted: dict[str, tuple[FitQuantity, int | None]] = {
        "mature_female_width_mm": ("mature_female_width_mm", None),
        "landed_male_lb": ("landed_male_lb", None),
        "landed_female_lb": ("landed_female_lb", None),
        "peeler_share": ("peeler_share", None),
    }
    for number, state in enumerate(PLACES):
        wanted[f"{state.lower()}_female_share"] = "female_share_of_pounds", number
    known = {(each.quantity, each.place) for period in periods for each in period.figures}
    facts = []
    for name, (quantity, place) in wanted.items():
        if (quantity, place) not in known:
            fact = getattr(request.facts, name)
            facts.append(Figure(quantity, fact.median, fact.log_sd, place))
    return facts
