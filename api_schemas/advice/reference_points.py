"""The targets and thresholds that the stock is judged against. Agencies revise them."""

from typing import Any, Self

from pydantic import model_validator

from api_schemas.base import Schema, parameter, refuse

_COMMITTEE = "Chesapeake Bay Stock Assessment Committee"
_FEMALES = f"{_COMMITTEE}, as in force in 2021; the 2011 assessment had 215 and 70"
_EXPLOITATION = f"{_COMMITTEE}, as in force in 2021; its report of 2020 had 0.255 and 0.34"
_DATES = {
    "females_as_of": ("target_females_millions", "threshold_females_millions"),
    "exploitation_as_of": ("target_exploitation", "threshold_exploitation"),
}


class ReferencePoints(Schema):
    """Targets and thresholds for the survey's count of adult females, and for female
    exploitation as the agencies report it.
    """

    target_females_millions: float = parameter(
        196,
        "The survey count of adult females that management aims for.",
        unit="millions",
        source=_FEMALES,
        gt=0,
        le=1e6,
    )
    threshold_females_millions: float = parameter(
        72.5,
        "The survey count of adult females below which the stock is depleted.",
        unit="millions",
        source=_FEMALES,
        gt=0,
        le=1e6,
    )
    females_as_of: int | None = parameter(
        2021,
        "A year in which the target and threshold for adult females were in force. It becomes "
        "null if you change either and give no year.",
        ge=1800,
        le=2200,
    )
    target_exploitation: float = parameter(
        0.28,
        "The share of females that management aims to have caught each year.",
        unit="fraction",
        source=_EXPLOITATION,
        ge=0,
        le=1,
    )
    threshold_exploitation: float = parameter(
        0.37,
        "The female exploitation above which a season counts as overfishing.",
        unit="fraction",
        source=_EXPLOITATION,
        ge=0,
        le=1,
    )
    exploitation_as_of: int | None = parameter(
        2021,
        "A year in which the target and threshold for exploitation were in force. It becomes null "
        "if you change either and give no year.",
        ge=1800,
        le=2200,
    )

    @model_validator(mode="before")
    @classmethod
    def _new_figures_do_not_take_old_dates(cls, given: Any) -> Any:
        if isinstance(given, dict):
            for date, names in _DATES.items():
                defaults = {name: cls.model_fields[name].default for name in names}
                if any(given.get(name, default) != default for name, default in defaults.items()):
                    given = {date: None} | given
        return given

    @model_validator(mode="after")
    def _targets_are_on_the_safe_side(self) -> Self:
        if self.threshold_females_millions > self.target_females_millions:
            allowed = f"at most target_females_millions, {self.target_females_millions:g}"
            refuse("threshold_females_millions", self.threshold_females_millions, allowed)
        if self.threshold_exploitation < self.target_exploitation:
            allowed = f"at least target_exploitation, {self.target_exploitation:g}"
            refuse("threshold_exploitation", self.threshold_exploitation, allowed)
        return self

    def in_words(self) -> str:
        females, exploitation = (
            f"as of {year}" if year else "as given"
            for year in (self.females_as_of, self.exploitation_as_of)
        )
        return (
            f"Adult females have a target of {self.target_females_millions:g} million and a "
            f"threshold of {self.threshold_females_millions:g} million ({females}); exploitation "
            f"has a target of {self.target_exploitation:.1%} and a threshold of "
            f"{self.threshold_exploitation:.1%} ({exploitation}). Agencies revise these."
        )
