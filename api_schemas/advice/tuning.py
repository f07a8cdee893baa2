"""The search for one value of a management procedure, and what it finds."""

from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from api_schemas.advice.varying import OTHER_END, WHOLE, Varied, day_number
from api_schemas.base import Schema, column, parameter, refuse, row
from api_schemas.days import CalendarDay
from api_schemas.quantities import probability

Tuned = Literal[
    "rate",
    "female_exploitation",
    "min_rate",
    "threshold_females_millions",
    "target_females_millions",
    Varied,
]
Verdict = Literal["met", "met_by_mildest", "beyond_range", "beyond_limits", "beyond_no_fishing"]


def _kind_of_end(given: object) -> str:
    """True and false are no numbers, and so are refused as text."""
    is_a_day = isinstance(given, str) and "-" in given[1:]
    return "text" if is_a_day or isinstance(given, bool) else "number"


_End = Annotated[
    Annotated[float, Field(ge=-366, le=1e12), Tag("number")] | Annotated[CalendarDay, Tag("text")],
    Discriminator(_kind_of_end),
]
_DAY = "The day that the value comes to, as MM-DD, if it sets one date for all that it changes."


class Rebuild(Schema):
    """An aim: so many adult females in one January, with so great a chance."""

    by_year: int = parameter(
        ..., "The year in whose January the stock must be rebuilt.", ge=1800, le=3200
    )
    adult_females_millions: float | None = parameter(
        None,
        "The fewest adult females of a rebuilt stock, as a survey with no error would count them. "
        "With no winter survey, they are the mature females of 1 January. By default, the target "
        "in reference_points.",
        unit="millions",
        gt=0,
        le=1e6,
    )
    probability: float = parameter(
        0.5, "The least chance of being rebuilt, under every operating model.", gt=0, le=1
    )

    def is_met_by(self, females_millions: Any) -> Any:
        """For a number or an array, once the default number of females is filled in."""
        return females_millions >= self.adult_females_millions


class Tune(Schema):
    """Finds the value with the most catch whose risks hold under every operating model, or with
    `rebuild`, the mildest value that also meets that aim.
    """

    vary: Tuned = parameter(
        ...,
        "The field of the procedure, or of its last change, to find. Any value given for it is "
        "replaced. An effort_multiplier is that of the last change if that gives only a fleet, sex "
        "or shell. For bushel_limits, the value is the bushels of each limit.",
    )
    low: _End = parameter(..., "The lowest value to try. For a date it is the first, as MM-DD.")
    high: _End = parameter(..., "The highest value to try. For a date it is the last, as MM-DD.")
    rebuild: Rebuild | None = parameter(None, "The aim of rebuilding that the value must meet.")
    max_probability_below_threshold: float = probability(
        0.1,
        "The most that the count of adult females may be below the threshold, as a share of "
        "winters. With rebuild it is by default 1, which is no limit.",
    )
    max_probability_overfishing: float = probability(
        0.25,
        "The most that female exploitation may be above its threshold, as a share of seasons. It "
        "holds where the stock has such a threshold.",
    )
    step: int | None = parameter(
        None,
        "For triggers, which step's field to find, counted from 1. Left out, it is the last step "
        "that gives the field, or else the last that could.",
        ge=1,
        le=50,
    )

    @model_validator(mode="before")
    @classmethod
    def _a_low_stock_may_rebuild(cls, given: Any) -> Any:
        """A stock that needs rebuilding is often below its threshold, whatever is done."""
        rebuilds = isinstance(given, dict) and given.get("rebuild") is not None
        return {"max_probability_below_threshold": 1, **given} if rebuilds else given

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        for name, end in (("low", self.low), ("high", self.high)):
            if isinstance(end, str):
                if self.vary not in OTHER_END:
                    refuse(name, end, f"a number, as {self.vary} is")
            elif self.vary in WHOLE and not end.is_integer():
                refuse(name, end, f"a whole number, as {self.vary} is")
        if self.ends[1] <= self.ends[0]:
            refuse("high", self.high, f"above low, {self.ends[0]:g}: the range to tune is empty")
        return self

    @property
    def ends(self) -> tuple[float, float]:
        """As numbers. A date is a day of the year, counted on past New Year if need be."""
        low, high = (day_number(x) if isinstance(x, str) else x for x in (self.low, self.high))
        return low, high + 365 * (isinstance(self.high, str) and high < low)


@row
class TunedValue:
    procedure: str = column("The name of the procedure that was tuned.")
    value: float = column("A value that the search tried. A date is its day of the year.")
    catch_million_lb: float = column(
        "Mean yearly catch at that value, over all the operating models.", unit="million lb"
    )
    probability_below_threshold: float | None = column(
        "The share of winters below the threshold at that value, under the worst operating model. "
        "It is null with no threshold."
    )
    is_chosen: bool = column(
        "True for the safe value with the most catch, or the mildest that rebuilds the stock. If "
        "there is no such value, none is chosen."
    )
    field: Tuned = column("The field of the procedure that the value is for.")
    worst_operating_model: str = column(
        "The operating model with the most risk at that value, or the least chance of rebuilding."
    )
    probability_overfishing: float | None = column(
        "The share of seasons of overfishing at that value, under the operating model with most. "
        "It is null if exploitation has no threshold."
    )
    probability_rebuilt: float | None = column(
        "The chance of being rebuilt at that value, under the worst operating model. It is null "
        "with no such aim."
    )
    day: str | None = column(_DAY)


@row
class RebuildingPlan:
    procedure: str = column("The name of the procedure that was tuned to rebuild the stock.")
    field: Tuned = column("The field of the procedure that the value is for.")
    value: float = column(
        "The mildest value that meets the aim, or else the nearest. Every other table is for it."
    )
    day: str | None = column(_DAY)
    verdict: Verdict = column(
        "met; met_by_mildest, if the mildest end of the range is enough; beyond_range, if no value "
        "is; beyond_limits, if those that rebuild break a limit on risk; or beyond_no_fishing, if "
        "even closing the fishery would not do."
    )
    probability_unfished: float | None = column(
        "Where no value meets the aim, its chance with no fishing, under the worst operating model."
    )
    earliest_year: int | None = column(
        "Where no value meets the aim, the first January in which no fishing would. It is null if "
        "there is none up to 30 years after by_year."
    )


@row
class TrialRow:
    procedure: str = column("The name of the management procedure.")
    operating_model: str = column("The operating model that the procedure was tested under.")


@row
class Rebuilding(TrialRow):
    by_year: int = column("The year in whose January the stock is to be rebuilt.")
    adult_females_millions: float = column("The adult females of a rebuilt stock.", unit="millions")
    probability_wanted: float = column("The chance of being rebuilt that is aimed at.")
    probability_rebuilt: float = column("The share of replicates that are rebuilt in that January.")
    standard_error: float | None = column("Standard error of the chance of being rebuilt.")
    low: float | None = column("Lower end of the confidence interval on that chance.")
    high: float | None = column("Upper end of the confidence interval on that chance.")
    probability_under_todays_rules: float = column(
        "The chance of being rebuilt in time, if no rule were changed."
    )
    catch_million_lb: float = column(
        "Mean yearly catch of the seasons before that January.", unit="million lb"
    )
    catch_change_percent: float | None = column(
        "Change in the catch of those seasons, from that under today's rules.", unit="%"
    )
    first_catch_change_percent: float | None = column(
        "Change in the first season's catch, from that under today's rules.", unit="%"
    )
    value_change_million_dollars: float | None = column(
        "Mean yearly change in the dockside value of those seasons; null with no prices.",
        unit="million $",
    )


@row
class RebuildingYear(TrialRow):
    year: int = column("The year of the January.")
    probability_rebuilt: float = column("The share of replicates that are rebuilt in that January.")
    low: float | None = column("Lower end of the confidence interval on that chance.")
    high: float | None = column("Upper end of the confidence interval on that chance.")
