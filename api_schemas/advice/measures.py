"""The measures that boards use, and the losses and prices that they meet, in a simulated stock."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from api_schemas.advice.releases import Ring, cull_ring, one_spelling
from api_schemas.base import Name, Schema, parameter, refuse, refuse_repeats
from api_schemas.datasets import DatasetKind, DatasetSource
from api_schemas.days import CalendarDay
from api_schemas.harvest import RuleChange, RuleChanges, Sex, SpongeBan, WidthLimits
from api_schemas.quantities import fraction, multiplier, pounds, probability

_ASSUMED = "An assumption"


class _Span(Schema):
    """Python cannot name a field `from`, so there it is `from_`."""

    model_config = ConfigDict(serialize_by_alias=True, validate_by_name=True)

    from_: CalendarDay = parameter("01-01", "The first day of the period.", alias="from")
    to: CalendarDay = parameter("12-31", "The last day of the period. It may cross New Year.")


class BushelLimit(_Span):
    """The most that a boat with one kind of licence may land in a day."""

    licence: Name | None = parameter(
        None, "The kind of licence, as the trips name it. Left out, the limit holds for all."
    )
    bushels: float = parameter(..., "The daily limit.", unit="bushels", ge=0, le=1e6)


class BayChange(SpongeBan, RuleChange):
    """Alters every rule of a fleet, sex and shell; what is left out matches all.

    Effort is held, so a shorter season means less fishing. The fleet may be `recreational`. A ban
    on sponge crabs replaces today's.
    """

    bushel_limits: list[BushelLimit] | None = parameter(
        None,
        "New daily limits on hard crabs, by licence and period. They need the request's trips.",
        min_length=1,
        max_length=200,
    )
    bushel_limit_multiplier: float | None = multiplier(
        None,
        "Multiplies today's bushel limits on hard crabs, or those that this change lists. With no "
        "trips that give today's limits, the effect rests on the request's assumed_trips.",
    )
    quota_lb: float | None = pounds(
        None,
        "The matching rules close for the year once they have together landed this much since 1 "
        "January.",
    )
    sanctuary_from: CalendarDay | None = parameter(
        None, "The first day on which the spawning sanctuary is closed, in place of today's."
    )
    sanctuary_to: CalendarDay | None = parameter(
        None, "The last day on which the spawning sanctuary is closed, in place of today's."
    )
    sanctuary_share: float | None = fraction(
        None,
        "The share of the spawning place's mature females inside the sanctuary, in place of the "
        "fitted share. A share of 0 opens the sanctuary.",
    )
    lift_sponge_ban: bool | None = parameter(None, "True ends today's ban on sponge crabs.")
    cull_ring_mm: Ring | None = cull_ring("they stay as they are")

    @field_validator("fleet")
    @classmethod
    def _in_one_spelling(cls, fleet: str | None) -> str | None:
        return fleet and one_spelling(fleet)

    @model_validator(mode="after")
    def _limits_are_on_hard_crabs(self) -> Self:
        if self.limits_bushels and self.shell not in (None, "hard"):
            refuse("shell", self.shell, "hard or left out, since bushel limits are on hard crabs")
        if self.cull_ring_mm is not None and self.shell not in (None, "hard"):
            refuse("shell", self.shell, "hard or left out, since peeler pots have no cull rings")
        return self

    @property
    def limits_bushels(self) -> bool:
        return self.bushel_limits is not None or self.bushel_limit_multiplier is not None

    @property
    def moves_sanctuary(self) -> bool:
        return (self.sanctuary_from, self.sanctuary_to, self.sanctuary_share) != (None,) * 3


class AddedFishery(WidthLimits):
    """A fishery beside today's, such as a winter dredge. It fishes in water of any temperature."""

    name: Name = parameter(..., "The fishery's name, which is its fleet in the catch tables.")
    place: Name | None = parameter(
        None, "Where the fishery works. A stock of one place needs none."
    )
    opens: CalendarDay = parameter(
        ..., "The fishery's first day. It starts at its first opening from effective_from."
    )
    closes: CalendarDay = parameter(..., "The fishery's last day, which may be after New Year.")
    quota_lb: float = pounds(
        ...,
        "What the fishery lands in a season, at the one daily rate that takes it by the last day.",
    )
    sex: Sex | None = parameter(
        None,
        "The one sex that the fishery takes. Left out, it takes both. It takes the hard crabs that "
        "the baseline's rules allow in that place, but for any width limit of its own.",
    )


class Measures(RuleChanges):
    """Changes to a calendar of rules, made in order, and any fisheries that are added to it."""

    changes: list[BayChange] = parameter(  # type: ignore[assignment]
        [], "The changes to the rules, made in order. Each must match a rule.", max_length=50
    )
    fisheries: list[AddedFishery] = parameter(
        [], "Fisheries to add beside the baseline's, such as a winter dredge.", max_length=10
    )

    @field_validator("changes", mode="before")
    @classmethod
    def _from_plain_changes(cls, given: Any) -> Any:
        if not isinstance(given, list):
            return given
        return [dict(each) if type(each) is RuleChange else each for each in given]

    @model_validator(mode="after")
    def _distinct_fisheries(self) -> Self:
        refuse_repeats("fisheries.name", (each.name for each in self.fisheries))
        return self

    @property
    def shuts_out_effort(self) -> bool:
        return self.moves_dates or any(each.moves_sanctuary for each in self.changes)

    @property
    def moves_dates(self) -> bool:
        dates = ("opens", "closes", "closed_from", "delay_opening_days", "close_early_days")
        return any(getattr(each, name) is not None for each in self.changes for name in dates)


class Loss(_Span, WidthLimits):
    """Deaths beyond the usual ones, such as from a winter kill, low oxygen or predators."""

    place: Name | None = parameter(None, "Where the crabs die. Left out, in every place.")
    sex: Sex | None = parameter(None, "The sex that dies. Left out, both do.")
    min_width_mm: float | None = parameter(
        None, "The narrowest crab that may die. Left out, any.", unit="mm", ge=0, le=500
    )
    max_width_mm: float | None = parameter(
        None, "The widest crab that may die. Left out, any.", unit="mm", gt=0, le=500
    )
    share_killed: float = fraction(
        ...,
        "The share of such crabs that the loss would kill over its period, if nothing else did.",
    )


class YearlyLoss(Loss):
    """A loss that comes in some years."""

    probability: float = probability(1.0, "The chance of the loss in each year.")


class Price(Schema):
    """A dockside price. What is left out matches all, and a later row overrides an earlier."""

    fleet: Name | None = parameter(None, "The fleet that is paid this price.")
    sex: Sex | None = parameter(
        None, "The sex that fetches this price. Left out, it is the mean over the catch of both."
    )
    month: int | None = parameter(None, "The month of the price, where January is 1.", ge=1, le=12)
    dollars_per_lb: float = parameter(
        ...,
        "The price at the outlook's baseline landings, or in the closed loop at the usual ones.",
        unit="$/lb",
        ge=0,
        le=1e4,
    )


class Market(Schema):
    """How dockside prices differ between the sexes, and respond to landings.

    For a place such as Sound, `sound_price_slope` replaces the stock's `price_slope` there.
    """

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Annotated[float, Field(ge=-1, le=0)]] = Field(init=False)

    female_price_ratio: float = parameter(
        0.5,
        "A pound of females fetches this share of the price of a pound of males.",
        source=_ASSUMED,
        gt=0,
        le=10,
    )
    price_slope_relative_sd: float = parameter(
        0.4,
        "Standard deviation of each price slope among the draws, as a share of the slope.",
        source="About the standard error of those slopes",
        ge=0,
        le=2,
    )


class TripsSource(DatasetSource):
    """Uploaded trip records: what each boat landed in a day, and under what limit."""

    kind: ClassVar[DatasetKind] = "trips"


class AssumedTrips(Schema):
    """What a day's catches are taken to be like, where no trips give today's bushel limits."""

    log_sd: float = parameter(
        0.8,
        "Standard deviation of the log of what a boat could catch in a day.",
        source=_ASSUMED,
        ge=0.05,
        le=3,
    )
    share_at_limit: float = parameter(
        0.25,
        "The share of trips that reach today's limit.",
        unit="fraction",
        source=_ASSUMED,
        gt=0,
        lt=1,
    )
