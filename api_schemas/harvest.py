"""Harvest rules, and changes to them."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Name, Schema, parameter, refuse
from api_schemas.days import CalendarDay

Sex = Literal["male", "female"]
Shell = Literal["hard", "soft", "peeler"]


class _WidthLimits(Schema):
    min_width_mm: float | None = parameter(
        None, "The smallest legal width.", unit="mm", ge=0, le=500
    )
    max_width_mm: float | None = parameter(
        None, "The largest legal width.", unit="mm", gt=0, le=500
    )

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        if self.max_width_mm is not None and self.max_width_mm < (self.min_width_mm or 0):
            refuse("max_width_mm", self.max_width_mm, f"at least min_width_mm, {self.min_width_mm}")
        return self


class Regulation(_WidthLimits):
    """Which crabs may be taken, by whom and when. What is left out restricts nothing."""

    sex: Sex
    shell: Shell = parameter(
        ...,
        "soft: in the days after a molt or a mating, by the width after the molt. "
        "peeler: in the same days after a molt, by the width and maturity before it.",
    )
    opens: CalendarDay = parameter(..., "The first day, every year.")
    closes: CalendarDay = parameter(..., "The last day. A season may cross New Year.")
    mature: bool | None = parameter(None, "Only mature crabs, or only immature ones.")
    fleet: Name | None = parameter(None, "Whose catch this is.")


class HarvestRule(Regulation):
    """A regulation, and how hard the crabs under it are fished. Rules that overlap add."""

    fishing_mortality: float | None = parameter(
        None,
        "Spread evenly over the season. A shorter season then fishes harder each day and saves "
        "nothing: to move a date, use daily_fishing_mortality, or a scenario's changes.",
        unit="per year",
        ge=0,
        le=1000,
    )
    daily_fishing_mortality: float | None = parameter(
        None, "The rate on each open day.", unit="per day", ge=0, le=100
    )

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.fishing_mortality is None and self.daily_fishing_mortality is None:
            refuse("fishing_mortality", None, "given, unless daily_fishing_mortality is")
        if self.fishing_mortality is not None and self.daily_fishing_mortality is not None:
            allowed = "left out when daily_fishing_mortality is given"
            refuse("fishing_mortality", self.fishing_mortality, allowed)
        return self


class RuleChange(_WidthLimits):
    """Alters every rule of a fleet, sex and shell; what is left out matches all.

    Daily rates are held, so a shorter season means less fishing.
    """

    fleet: Name | None = parameter(None, "Only this fleet's rules.")
    sex: Sex | None = parameter(None, "Only this sex's rules.")
    shell: Shell | None = parameter(None, "Only the rules for this shell.")

    delay_opening_days: int | None = parameter(
        None, "Open this much later; if negative, earlier.", unit="days", ge=-366, le=366
    )
    close_early_days: int | None = parameter(
        None, "Close this much earlier; if negative, later.", unit="days", ge=-366, le=366
    )
    opens: CalendarDay | None = parameter(None, "Open on this day instead.")
    closes: CalendarDay | None = parameter(None, "Close after this day instead.")
    closed_from: CalendarDay | None = parameter(None, "The first day of a closure.")
    closed_to: CalendarDay | None = parameter(None, "Its last day.")
    effort_multiplier: float | None = parameter(
        None,
        "Multiplies the daily rates. A bushel limit cut by 20% is not 20% less effort, since "
        "many boats do not reach the limit: state the effect that you expect.",
        ge=0,
        le=100,
    )

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        if self.closed_from and not self.closed_to:
            refuse("closed_to", None, "given with closed_from")
        if self.closed_to and not self.closed_from:
            refuse("closed_from", None, "given with closed_to")
        if self.opens and self.delay_opening_days is not None:
            refuse("opens", self.opens, "left out when delay_opening_days is given")
        if self.closes and self.close_early_days is not None:
            refuse("closes", self.closes, "left out when close_early_days is given")
        return self


class RuleChanges(Schema):
    """Changes to a calendar of rules, made in order."""

    changes: list[RuleChange] = parameter([], "Each must match a rule.", max_length=50)
    effective_from: CalendarDay = parameter(
        "01-01", "The day of the first year from which the changes hold."
    )
    effort_displaced: float = parameter(
        0.0,
        "The share of the effort lost to closed days that moves to the days that remain.",
        unit="fraction",
        ge=0,
        le=1,
    )
