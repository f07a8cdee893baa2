"""`season-outlook`: what each change to the rules does to this year's catch and next winter."""

from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from api_schemas.advice.assessment import AssessmentSettings
from api_schemas.advice.bay import AdviceRequest, BayResult, SurveyCount
from api_schemas.advice.bay_fit import LandingsSource
from api_schemas.advice.measures import BayChange, Loss, Measures
from api_schemas.advice.outlook_tables import (
    BushelLimitEffect,
    FleetCatch,
    FleetSexCatch,
    ModelForecast,
    MonthlyCatch,
    OpenSpell,
    OptionCatch,
    OptionOutlook,
    OptionSummary,
    PastFemales,
    QuotaOutcome,
    ScoredForecast,
    SeasonLanding,
    SexCatch,
    ShellCatch,
    Solution,
    WeekSaving,
)
from api_schemas.advice.presets import Baseline
from api_schemas.advice.varying import Varied, refuse_what_cannot_vary, with_both_ends
from api_schemas.base import Name, Schema, column, parameter, refuse, refuse_repeats
from api_schemas.harvest import Sex
from api_schemas.quantities import fraction, level_asked, pounds

BASELINE = "baseline"

Aim = Literal[
    "catch_lb",
    "female_catch_lb",
    "male_catch_lb",
    "value_dollars",
    "adult_females",
    "eggs",
    "next_year_eggs",
    "recreational_catch",
]
AIMS_OF_FLEETS: tuple[Aim, ...] = ("catch_lb", "female_catch_lb", "male_catch_lb", "value_dollars")


class Solve(Schema):
    """Finds the value of one field of the option's last change that meets an aim."""

    vary: Varied = parameter(
        ...,
        "The field of the option's last change to find. Any value given for it is replaced. For "
        "bushel_limits, the value is the bushels of each limit.",
    )
    quantity: Aim = parameter(
        ...,
        "What the aim is for: this season's catch or its value, next winter's adult females, "
        "the eggs of this summer or the next, or the number of crabs in the recreational catch.",
    )
    change_percent: float = parameter(
        ...,
        "The change from the baseline to aim for. An aim of 0 finds the offset that makes the "
        "option's other measures neutral.",
        unit="%",
        ge=-100,
        le=1000,
    )
    each_fleet: bool = parameter(
        False,
        "Gives each fleet the value that changes its own catch by that much, all at once. That is "
        "how fleets share a cut.",
    )

    @model_validator(mode="after")
    def _fleets_own_a_catch(self) -> Self:
        if self.each_fleet and self.quantity not in AIMS_OF_FLEETS:
            allowed = (
                f"one of {', '.join(AIMS_OF_FLEETS)} with each_fleet: a fleet has only a catch"
            )
            refuse("quantity", self.quantity, allowed)
        return self


class Option(Measures):
    """A proposal, written as changes to the baseline. It holds for twelve months from
    effective_from, at the baseline's effort.
    """

    name: Name = parameter(..., "The option's name, which labels its rows in every table.")
    solve: Solve | None = parameter(
        None, "Finds one value of the last change, so that the option meets an aim."
    )

    @model_validator(mode="before")
    @classmethod
    def _with_both_ends(cls, given: Any) -> Any:
        return with_both_ends(given, "solve")

    @model_validator(mode="after")
    def _something_to_vary(self) -> Self:
        if self.solve:
            refuse_what_cannot_vary(self.changes, self.solve.vary)
        return self


class Landing(Schema):
    """What one fleet lands under the baseline."""

    fleet: Name = parameter(
        ..., "The fleet that lands this catch. It must be one of the baseline's fleets."
    )
    sex: Sex | None = parameter(
        None, "The sex of the crabs landed. Leave it out for both together."
    )
    month: int | None = parameter(
        None,
        "The month of the landings, where January is 1. Leave it out to give the whole season's.",
        ge=1,
        le=12,
    )
    catch_lb: float | None = pounds(
        None,
        "The weight landed, where 0 means no fishing. Null, like a missing row, means not known.",
    )


def _list_or_dataset(given: Any) -> str:
    return "LandingsSource" if isinstance(given, dict | LandingsSource) else "list"


_Landings = Annotated[
    Annotated[Annotated[list[Landing], Field(max_length=480)], Tag("list")]
    | Annotated[LandingsSource, Tag("LandingsSource")],
    Discriminator(_list_or_dataset),
]

DEFAULT_OPTIONS = [
    Option(name="open two weeks later", changes=[BayChange(delay_opening_days=14)]),
    Option(
        name="a tenth less effort on females from July",
        effective_from="07-01",
        changes=[BayChange(sex="female", effort_multiplier=0.9)],
    ),
    Option(
        name="no females for a week in October",
        changes=[BayChange(sex="female", closed_from="10-01", closed_to="10-07")],
    ),
]


class OutlookRequest(AdviceRequest):
    """One season, from its January, under the baseline and under each option."""

    options: list[Option] = parameter(
        DEFAULT_OPTIONS,
        "The proposed changes to the rules. Each option is compared with the baseline.",
        max_length=1000,
    )
    baseline: Baseline | None = parameter(
        None,
        "The rules that the options change: the name of a preset from /v1/presets, or a calendar "
        "of your own.",
    )
    female_exploitation: float | None = fraction(
        None,
        "The exploitation under the baseline: the female catch ÷ (January's adult females + half "
        "its juveniles), as the result gives it. It sets the effort on both sexes, and is no "
        "evidence about the stock. Left out, the fleets fish at the effort that the record shows.",
    )
    landings: _Landings = parameter(
        [],
        "The pounds landed in this season under the baseline, as rows or as an uploaded dataset. "
        "They are evidence about the stock, and set the effort of their fleet, sex and month. "
        "Options start after the last month that is landed.",
    )
    losses: list[Loss] = parameter(
        [],
        "Deaths in this calendar year beyond the usual ones. They move the baseline too.",
        max_length=50,
    )
    include_savings: bool = parameter(
        False, "Whether to work out what closing each single week would cost and gain."
    )
    catch_log_sd: float | None = parameter(
        None,
        "Standard deviation of the log of the error in a season's reported pounds. It widens the "
        "intervals on catch wherever landings are not given. Left out, it is fitted.",
        ge=0,
        le=2,
    )
    assessment: AssessmentSettings = parameter(
        AssessmentSettings(),
        "Settings of the assessment model, whose forecast from any winter counts is a check.",
    )
    interval_level: float = level_asked()
    replicates: int = parameter(
        200, "How many draws of the fit each option is run on.", ge=1, le=1000
    )

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        for index, option in enumerate(self.options):
            if option.name == BASELINE:
                refuse(f"options[{index}].name", BASELINE, "another name: that one is taken")
        refuse_repeats("options.name", (option.name for option in self.options))
        given: set[tuple[str, str, int]] = set()
        for index, each in enumerate(self.landings if isinstance(self.landings, list) else []):
            months = [each.month] if each.month else range(1, 13)
            sexes = [each.sex] if each.sex else ["male", "female"]
            cells = {(each.fleet, sex, month) for sex in sexes for month in months}
            if cells & given:
                allowed = (
                    f"a month that no other row gives for {each.fleet}'s {each.sex or 'crab'}s"
                )
                refuse(f"landings[{index}].month", each.month, allowed)
            given |= cells
        return self


class OutlookResult(BayResult):
    stock_name: str = column("The name of the stock.")
    female_exploitation_asked: float | None = column(
        "The female exploitation that the baseline was meant to reach; null where the record or "
        "the landings set the effort.",
        unit="fraction",
    )
    female_exploitation_reached: float | None = column(
        "The female exploitation that the baseline reached, as a mean over the draws.",
        unit="fraction",
    )
    trigger_male_exploitation: float | None = column(
        "The trigger for male exploitation that this run was judged against.", unit="fraction"
    )
    probability_below_threshold_at_target: float | None = column(
        "Probability that next winter's adult females are below the threshold, if the baseline's "
        "effort is scaled to the target exploitation; null if the fleets cannot take that."
    )
    options_start: str | None = column(
        "The day after the last landed month, as MM-DD, if an option had to wait for it."
    )
    summary: list[OptionSummary] = column(
        "Each option's catch, its value and next winter's adult females, on one line."
    )
    outlook: list[OptionOutlook] = column(
        "Next winter's adults, the eggs and the season's exploitation under each option, with "
        "intervals."
    )
    if_effort_moves: list[OptionOutlook] = column(
        "The outlook of each option that moves dates or the sanctuary, if all the effort that it "
        "shuts out is fished on the fleet's other days, and in the waters that stay open."
    )
    forecasts: list[ModelForecast] = column(
        "The forecast of next winter's adult females, beside that of the simpler assessment, where "
        "there are winter counts enough for it."
    )
    solutions: list[Solution] = column("The values that were found for the options with a solve.")
    catch: list[FleetSexCatch] = column("The season's catch by option, fleet and sex.")
    catch_by_fleet: list[FleetCatch] = column(
        "The season's catch by option and fleet, both sexes together."
    )
    catch_by_sex: list[SexCatch] = column(
        "The season's catch by option and sex, all fleets together."
    )
    catch_by_option: list[OptionCatch] = column(
        "The season's catch by option, all fleets and both sexes together."
    )
    catch_by_shell: list[ShellCatch] = column(
        "The season's catch of hard crabs, soft crabs and peelers, by option, fleet and sex."
    )
    catch_by_month: list[MonthlyCatch] = column(
        "Each month's catch and daily fishing mortality, by option, fleet and sex."
    )
    bushel_limits: list[BushelLimitEffect] = column(
        "The share of the catch that each bushel limit keeps, by licence and period."
    )
    quotas: list[QuotaOutcome] = column("Whether and when each quota is landed.")
    savings: list[WeekSaving] = column(
        "What closing each single week would cost and gain, if include_savings is true."
    )
    calendar: list[OpenSpell] = column("The rules under each option, one row for each open spell.")
    landings: list[SeasonLanding] = column("The landings of this season that the outlook used.")
    survey: list[SurveyCount] = column(
        "The winter counts, up to the winter that the stock starts from; empty if it has none."
    )
    estimates: list[PastFemales] = column(
        "The mature females of each January, for a stock with no winter counts."
    )
    scorecard: list[ScoredForecast] = column("The latest forecasts, beside what came.")
