"""What a request says about the Bay: its first January, its calendar and its temperatures."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

import numpy as np

from api_schemas.bay import Bay, BayRequest
from api_schemas.harvest import Regulation
from api_schemas.outlook import Landing
from api_schemas.presets import DEFAULT_PRESET, Calendar, Fleet
from api_schemas.survey import SurveyYear
from bluecrab.common.arrays import Mask
from bluecrab.engine.season import SEXES, calendar_months
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs import temperature
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import UNNAMED_FLEET, days_between, fleet_names
from bluecrab.inputs.survey import survey_years
from bluecrab.models.bay.presets import PRESETS

_PRESETS = {preset.name: preset for preset in PRESETS}


@dataclass(frozen=True)
class January:
    """Millions of crabs, whether the survey would catch them or not."""

    juveniles: float
    adult_females: float
    adult_males: float

    @classmethod
    def of(cls, counted: SurveyYear, bay: Bay) -> Self:
        """The counts are taken at face value, as they are in the reported exploitation."""
        females, males = counted.adult_females_millions or 0.0, counted.adult_males_millions
        return cls(
            juveniles=(counted.juveniles_millions or 0.0) / bay.juvenile_catchability,
            adult_females=females,
            adult_males=females * bay.males_per_female if males is None else males,
        )

    def females(self, bay: Bay) -> float:
        """What exploitation is a share of."""
        return self.adult_females + self.juveniles * bay.juvenile_female_share


@dataclass(frozen=True)
class Rules:
    """A calendar with nothing left out."""

    regulations: tuple[Regulation, ...]
    fleets: tuple[str, ...]
    catch_shares: tuple[float, ...]

    @classmethod
    def of(cls, baseline: str | Calendar) -> Self:
        calendar = full_calendar(baseline)
        assert calendar.rules
        assert calendar.fleets
        shares = {fleet.name: fleet.catch_share for fleet in calendar.fleets}
        fleets, total = tuple(fleet_names(calendar.rules)), sum(shares.values())
        return cls(tuple(calendar.rules), fleets, tuple(shares[name] / total for name in fleets))

    def open_months(self, year: int) -> Mask:
        """[fleet, sex, month]: whether any day is open."""
        is_open = np.zeros((len(self.fleets), 2, 12), dtype=bool)
        for rule in self.regulations:
            months = calendar_months(year)[days_between(rule.opens, rule.closes, year)]
            fleet = self.fleets.index(rule.fleet or UNNAMED_FLEET)
            is_open[fleet, SEXES.index(rule.sex), months] = True
        return is_open

    def cells(self, landing: Landing) -> Mask:
        """[fleet, sex, month]: those that the landing is of."""
        cells = np.zeros((len(self.fleets), 2, 12), dtype=bool)
        months = slice(None) if landing.month is None else landing.month - 1
        cells[self.fleets.index(landing.fleet), SEXES.index(landing.sex), months] = True
        return cells


def full_calendar(baseline: str | Calendar, field: str = "baseline") -> Calendar:
    """The preset of that name, or the calendar with its defaults filled in."""
    if isinstance(baseline, str):
        if baseline not in _PRESETS:
            allowed = f"one of {', '.join(_PRESETS)}, or a calendar of your own"
            raise InvalidRequest.at(field, baseline, allowed)
        return Calendar(**dict(_PRESETS[baseline]))
    default = _PRESETS[DEFAULT_PRESET]
    rules, fleets = baseline.rules or default.rules, baseline.fleets
    names = fleet_names(rules)
    if fleets is None and set(names) == {fleet.name for fleet in default.fleets}:
        fleets = default.fleets
    elif fleets is None:
        fleets = [Fleet(name=name, catch_share=1 / len(names)) for name in names]
    if {fleet.name for fleet in fleets} != set(names) or len(names) > 20:
        allowed = f"the fleets that the rules name, and at most 20: {', '.join(names[:21])}"
        raise InvalidRequest.at(f"{field}.fleets", [fleet.name for fleet in fleets], allowed)
    return baseline.model_copy(update={"rules": rules, "fleets": fleets})


def has_both_counts(row: SurveyYear) -> bool:
    return row.juveniles_millions is not None and row.adult_females_millions is not None


def survey_so_far(case: Case[Any]) -> list[SurveyYear]:
    """The rows up to the first January, which is the last of them and has both counts."""
    request: BayRequest = case.request
    rows = survey_years(case, request.survey)
    usable = [row.year for row in rows if has_both_counts(row)]
    if not usable:
        allowed = "a survey with a year that counts both juveniles and adult females"
        raise InvalidRequest([field_error("survey", f"{len(rows)} years", allowed, "has none")])
    year = request.year or usable[-1]
    if year not in usable:
        raise InvalidRequest.at("year", year, _usable_years(year, rows, usable))
    return [row for row in rows if row.year <= year]


def _usable_years(year: int, rows: Sequence[SurveyYear], usable: Sequence[int]) -> str:
    row = next((row for row in rows if row.year == year), None)
    counts = ("juveniles_millions", "adult_females_millions")
    lacks = " or ".join(name for name in counts if getattr(row, name) is None) if row else "row"
    nearest = min(usable, key=lambda each: abs(each - year))
    return (
        f"a year in which the survey counts both juveniles and adult females, such as {nearest}: "
        f"it has no {lacks} for {year}"
    )


def temperatures(case: Case[Any], first_year: int, years: int) -> temperature.Temperatures:
    first, last = date(first_year, 1, 1), date(first_year + years - 1, 12, 31)
    return temperature.temperatures(case, case.request.temperature, first, last)
