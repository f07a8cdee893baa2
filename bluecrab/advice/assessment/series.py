"""The survey as an unbroken series, and whether it is long enough to fit. Needs no scipy."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, pvariance

from api_schemas.advice.assessment import AssessmentSettings
from api_schemas.survey import SurveyYear
from bluecrab.errors import InvalidRequest, field_error

FEWEST_YEARS = 5
_ONE_CRAB = 1e-6  # millions


@dataclass(frozen=True)
class SurveyWinter:
    """A year as the filter reads it."""

    year: int
    log_adults: float | None
    log_juveniles: float | None
    log_uncaught: float
    """log(1 − u), of the season that follows."""
    uncaught_variance: float
    """Above zero where u had to be assumed."""


def through(rows: Sequence[SurveyYear], year: int) -> list[SurveyYear]:
    """Every year from the first with a count to `year`, with a blank row for each gap."""
    by_year = {row.year: row for row in rows}
    first = min((row.year for row in rows if has_count(row)), default=year)
    return [by_year.get(each) or SurveyYear(year=each) for each in range(first, year + 1)]


def has_count(row: SurveyYear) -> bool:
    return row.adult_females_millions is not None or row.juveniles_millions is not None


def recent_exploitation(rows: Sequence[SurveyYear]) -> float | None:
    """The mean of the last three known."""
    known = [row.female_exploitation for row in rows if row.female_exploitation is not None]
    return fmean(known[-3:]) if known else None


def checked_settings(
    rows: Sequence[SurveyYear], settings: AssessmentSettings, exploitation: float | None
) -> AssessmentSettings:
    """For a `check` hook. If the rows have no exploitation, the request's stands for them all."""
    if (
        settings.missing_exploitation is None
        and exploitation != 1
        and not any(map(_is_usable, rows))
    ):
        settings = settings.model_copy(update={"missing_exploitation": exploitation})
    require_enough(rows, settings)
    return settings


def is_long_enough(rows: Sequence[SurveyYear]) -> bool:
    return what_is_lacking(rows, AssessmentSettings(missing_exploitation=0)) is None


def require_enough(rows: Sequence[SurveyYear], settings: AssessmentSettings) -> None:
    """Raise `InvalidRequest` unless these rows can be fitted."""
    if lack := what_is_lacking(rows, settings):
        fault, allowed = lack
        raise InvalidRequest([field_error("survey", f"{len(rows)} years", allowed, fault)])


def what_is_lacking(
    rows: Sequence[SurveyYear], settings: AssessmentSettings
) -> tuple[str, str] | None:
    """The fault and what is allowed, or None if these rows can be fitted."""
    complete = sum(bool(row.adult_females_millions and row.juveniles_millions) for row in rows)
    if complete < FEWEST_YEARS:
        allowed = (
            f"a survey with at least {FEWEST_YEARS} years that count both juveniles and adult "
            "females above zero"
        )
        up_to = f" up to {rows[-1].year}" if rows else ""
        return f"has too few complete years{up_to}: {complete}", allowed
    if settings.missing_exploitation is None and not any(map(_is_usable, rows)):
        allowed = "a survey that gives one below 1, unless the request's female_exploitation does"
        return "has no female_exploitation to use", allowed
    return None


def winters(rows: Sequence[SurveyYear], settings: AssessmentSettings) -> list[SurveyWinter]:
    adults = _logs([row.adult_females_millions for row in rows])
    juveniles = _logs([row.juveniles_millions for row in rows])
    known = [row for row in rows if _is_usable(row)]
    logs = [math.log1p(-(row.female_exploitation or 0)) for row in known]
    spread = pvariance(logs) if logs else 0.0
    series = []
    for row, log_adults, log_juveniles in zip(rows, adults, juveniles, strict=True):
        taken = row.female_exploitation if _is_usable(row) else settings.missing_exploitation
        if taken is None:
            taken = recent_exploitation(
                [each for each in known if each.year < row.year] or known[:3]
            )
        assert taken is not None
        variance = 0.0 if _is_usable(row) else spread
        series.append(
            SurveyWinter(row.year, log_adults, log_juveniles, math.log1p(-taken), variance)
        )
    return series


def caveats(rows: Sequence[SurveyYear]) -> Iterator[str]:
    """A warning for each way in which `winters` mends these rows."""
    counts = {row.year: (row.adult_females_millions, row.juveniles_millions) for row in rows}
    mended = {
        "A count is missing in {}. The model bridges the gap, with wider intervals.": [
            year for year, pair in counts.items() if None in pair
        ],
        "A count of zero in {} has no log, so it is fitted as half the smallest other count.": [
            year for year, pair in counts.items() if 0 in pair
        ],
        "The exploitation of {} is missing or is 100%, so a value is assumed in its place.": [
            row.year for row in rows[:-1] if not _is_usable(row)
        ],
    }
    for warning, years in mended.items():
        if years:
            more = f" and {len(years) - 10} more years" if len(years) > 10 else ""
            yield warning.format(", ".join(map(str, years[:10])) + more)
    if sum(all(pair) for pair in counts.values()) < 2 * FEWEST_YEARS:
        yield "With so few complete years, the estimates rest largely on the priors."


def _is_usable(row: SurveyYear) -> bool:
    return row.female_exploitation is not None and row.female_exploitation < 1


def _logs(counts: list[float | None]) -> list[float | None]:
    for_zero = min(count for count in counts if count) / 2
    return [None if each is None else math.log(max(each or for_zero, _ONE_CRAB)) for each in counts]
