"""The targets and thresholds that the stock is judged against. Agencies revise them."""

from typing import Any, Self

from pydantic import model_validator

from api_schemas.base import Schema, parameter, refuse
from api_schemas.quantities import calendar_year, fraction

_COMMITTEE = "Chesapeake Bay Stock Assessment Committee"
_FEMALES = f"{_COMMITTEE}, as in force in 2021; the 2011 assessment had 215 and 70"
_EXPLOITATION = f"{_COMMITTEE}, as in force in 2021; its report of 2020 had 0.255 and 0.34"
_DATES = {
    "females_as_of": ("target_females_millions", "threshold_females_millions"),
    "exploitation_as_of": ("target_exploitation", "threshold_exploitation"),
}


_DESCRIPTIONS = {
    "target_females_millions": "The adult females that management aims for.",
    "threshold_females_millions": "The adult females below which the stock is depleted.",
    "target_exploitation": "The share of females that management aims to have caught each year.",
    "threshold_exploitation": "The female exploitation above which a season counts as overfishing.",
}


def _females(name: str, default: float | None = None) -> Any:
    source = _FEMALES if default else None
    return parameter(default, _DESCRIPTIONS[name], unit="millions", source=source, gt=0, le=1e6)


def _exploitation(name: str, default: float | None = None) -> Any:
    source = _EXPLOITATION if default else None
    return fraction(default, _DESCRIPTIONS[name], source=source)


def _as_of(what: str, default: int | None = None) -> Any:
    description = (
        f"A year in which the target and threshold for {what} were in force. It becomes null if "
        "you change either and give no year."
    )
    return calendar_year(default, description)


class FemalePoints(Schema):
    """Targets and thresholds for adult females and for their exploitation."""

    target_females_millions: float | None = _females("target_females_millions")
    threshold_females_millions: float | None = _females("threshold_females_millions")
    females_as_of: int | None = _as_of("adult females")
    target_exploitation: float | None = _exploitation("target_exploitation")
    threshold_exploitation: float | None = _exploitation("threshold_exploitation")
    exploitation_as_of: int | None = _as_of("exploitation")

    @model_validator(mode="after")
    def _targets_are_on_the_safe_side(self) -> Self:
        target, threshold = self.target_females_millions, self.threshold_females_millions
        if target is not None and threshold is not None and threshold > target:
            allowed = f"at most target_females_millions, {target:g}"
            refuse("threshold_females_millions", threshold, allowed)
        target, threshold = self.target_exploitation, self.threshold_exploitation
        if target is not None and threshold is not None and threshold < target:
            refuse("threshold_exploitation", threshold, f"at least target_exploitation, {target:g}")
        return self

    def over(self, others: Self) -> dict[str, Any]:
        """These points, with `others` for any left out. New figures do not take old dates."""
        points = others.model_dump() | self.model_dump(exclude_none=True)
        for date, names in _DATES.items():
            if any(points[name] != getattr(others, name) for name in names):
                points[date] = getattr(self, date)
        return points

    def in_words(self) -> str:
        clauses = []
        for subject, form, (date, names) in zip(
            ("adult females have", "exploitation has"),
            ("{:g} million", "{:.1%}"),
            _DATES.items(),
            strict=True,
        ):
            given = [
                f"a {name.partition('_')[0]} of {form.format(value)}"
                for name in names
                if (value := getattr(self, name)) is not None
            ]
            when = f"as of {year}" if (year := getattr(self, date)) else "as given"
            clauses += [f"{subject} {' and '.join(given)} ({when})"] * bool(given)
        if not clauses:
            return "The stock has no reference points, so no status or risk is given."
        text = "; ".join(clauses)
        return f"{text[0].upper()}{text[1:]}. Agencies revise these."


class StockPoints(FemalePoints):
    """Targets and thresholds for adult females, and for the exploitation of each sex.

    Adult females are those that a winter survey counts, or with no such survey, the mature females
    of 1 January. What is left out is the stock's own, if it has one.
    """

    trigger_male_exploitation: float | None = fraction(
        None, "The male exploitation above which the agencies consider measures for males."
    )


class ReferencePoints(FemalePoints):
    """Targets and thresholds for the survey's count of adult females, and for female
    exploitation as the agencies report it.
    """

    target_females_millions: float = _females("target_females_millions", 196)
    threshold_females_millions: float = _females("threshold_females_millions", 72.5)
    females_as_of: int | None = _as_of("adult females", 2021)
    target_exploitation: float = _exploitation("target_exploitation", 0.28)
    threshold_exploitation: float = _exploitation("threshold_exploitation", 0.37)
    exploitation_as_of: int | None = _as_of("exploitation", 2021)

    @model_validator(mode="before")
    @classmethod
    def _new_figures_do_not_take_old_dates(cls, given: Any) -> Any:
        if isinstance(given, dict):
            for date, names in _DATES.items():
                defaults = {name: cls.model_fields[name].default for name in names}
                if any(given.get(name, default) != default for name, default in defaults.items()):
                    given = {date: None} | given
        return given
