"""Harvest rules, and changes to them."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Name, Schema, parameter, refuse
from api_schemas.days import CalendarDay
from api_schemas.quantities import fraction, multiplier, yearly_rate

Sex = Literal["male", "female"]
Shell = Literal["hard", "soft", "peeler"]


class WidthLimits(Schema):
    min_width_mm: float | None = parameter(
        None, "The smallest legal carapace width.", unit="mm", ge=0, le=500
    )
    max_width_mm: float | None = parameter(
        None, "The largest legal carapace width.", unit="mm", gt=0, le=500
    )

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        if self.max_width_mm is not None and self.max_width_mm < (self.min_width_mm or 0):
            refuse("max_width_mm", self.max_width_mm, f"at least min_width_mm, {self.min_width_mm}")
        return self


class Rule(WidthLimits):
    """Which crabs may be taken, by whom and when. What is left out restricts nothing."""

    sex: Sex = parameter(..., "The sex of the crabs that the rule covers.")
    shell: Shell = parameter(
        ...,
        "The state of shell that the rule covers. A crab is soft in the days after a molt or a "
        "mating, and hard otherwise. A soft rule goes by its width after the molt. A peeler rule "
        "acts in those days after a molt, but goes by its width and maturity before it.",
    )
    opens: CalendarDay = parameter(..., "The first day of the open season, in every year.")
    closes: CalendarDay = parameter(
        ..., "The last day of the open season. A season may cross New Year."
    )
    mature: bool | None = parameter(
        None,
        "True if only mature crabs may be taken, and false if only immature ones. Left out, both "
        "may be.",
    )
    fleet: Name | None = parameter(
        None, "The fleet that fishes under this rule, and to which its catch is credited."
    )


class SpongeBan(Schema):
    """A rule or a change that may ban sponge crabs. Either also has a sex and a shell."""

    sponge_ban_from: CalendarDay | None = parameter(
        None, "The first day on which females that carry eggs must be put back."
    )
    sponge_ban_to: CalendarDay | None = parameter(
        None, "The last day on which they must be put back. The ban may cross New Year."
    )

    @model_validator(mode="after")
    def _is_on_hard_mature_females(self) -> Self:
        if self.sponge_ban_from and not self.sponge_ban_to:
            refuse("sponge_ban_to", None, "given with sponge_ban_from")
        if self.sponge_ban_to and not self.sponge_ban_from:
            refuse("sponge_ban_from", None, "given with sponge_ban_to")
        for name, needed, why in (
            ("sex", "female", "female with a ban on sponge crabs, since males carry no eggs"),
            ("shell", "hard", "hard with a ban on sponge crabs, since only hard crabs carry eggs"),
            ("mature", True, "true with a ban on sponge crabs, since only mature crabs carry eggs"),
        ):
            if self.sponge_ban_from and (given := getattr(self, name, None)) not in (None, needed):
                refuse(name, given, why)
        return self


class Regulation(SpongeBan, Rule):
    """Which crabs may be taken, by whom and when. What is left out restricts nothing."""


class HarvestRule(Rule):
    """A regulation, and how hard the crabs under it are fished. Where rules overlap, their rates
    add.
    """

    fishing_mortality: float | None = yearly_rate(
        None,
        "Instantaneous fishing mortality over the whole season, spread evenly over its days. A "
        "shorter season then fishes harder each day and saves nothing: to move a date, use "
        "daily_fishing_mortality, or a scenario's changes.",
        le=1000,
    )
    daily_fishing_mortality: float | None = parameter(
        None,
        "Instantaneous fishing mortality on each open day. Give this or fishing_mortality, not "
        "both.",
        unit="per day",
        ge=0,
        le=100,
    )

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.fishing_mortality is None and self.daily_fishing_mortality is None:
            refuse("fishing_mortality", None, "given, unless daily_fishing_mortality is")
        if self.fishing_mortality is not None and self.daily_fishing_mortality is not None:
            allowed = "left out when daily_fishing_mortality is given"
            refuse("fishing_mortality", self.fishing_mortality, allowed)
        return self


class RuleChange(WidthLimits):
    """Alters every rule of a fleet, sex and shell; what is left out matches all.

    Daily rates are held, so a shorter season means less fishing.
    """

    fleet: Name | None = parameter(
        None, "Change only the rules of this fleet. Left out, every fleet's rules change."
    )
    sex: Sex | None = parameter(
        None, "Change only the rules for this sex. Left out, the rules for both sexes change."
    )
    shell: Shell | None = parameter(
        None,
        "Change only the rules for this state of shell. Left out, the rules for every state "
        "change.",
    )

    delay_opening_days: int | None = parameter(
        None,
        "Open the season this many days later, or earlier if negative.",
        unit="days",
        ge=-366,
        le=366,
    )
    close_early_days: int | None = parameter(
        None,
        "Close the season this many days earlier, or later if negative.",
        unit="days",
        ge=-366,
        le=366,
    )
    opens: CalendarDay | None = parameter(None, "A new first day for the season.")
    closes: CalendarDay | None = parameter(None, "A new last day for the season.")
    closed_from: CalendarDay | None = parameter(
        None, "The first day of a closure within the season. Give closed_to with it."
    )
    closed_to: CalendarDay | None = parameter(
        None, "The last day of a closure within the season. Give closed_from with it."
    )
    effort_multiplier: float | None = multiplier(
        None,
        "The factor by which daily fishing mortality is multiplied. A bushel limit cut by 20% is "
        "not 20% less effort, since many boats do not reach the limit: state the effect that you "
        "expect.",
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

    changes: list[RuleChange] = parameter(
        [],
        "Changes to the harvest rules, made in order. Each change must match at least one rule.",
        max_length=50,
    )
    effective_from: CalendarDay = parameter(
        "01-01", "The day of the first year from which the changes hold."
    )
    effort_displaced: float = fraction(
        0.0,
        "The share of the effort that is shut out, by closed days or by a sanctuary, which is "
        "fished on the days and in the waters that remain.",
    )
