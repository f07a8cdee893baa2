"""`season-outlook`: what each change to the rules does to this year's catch and next winter."""

from dataclasses import dataclass
from typing import Self

from pydantic import model_validator

from api_schemas.assessment import AssessmentSettings
from api_schemas.base import Name, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.bay import ASSUMED, BayRequest, BayResult, SurveyCount
from api_schemas.harvest import RuleChange, RuleChanges, Sex, Shell
from api_schemas.presets import DEFAULT_PRESET, Baseline

BASELINE = "baseline"


class Option(RuleChanges):
    """A proposal, written as changes to the baseline. The baseline's daily rates are held."""

    name: Name = parameter(..., "The option's name, which labels its rows in every table.")


class Landing(Schema):
    """What one fleet lands of one sex under the baseline."""

    fleet: Name = parameter(
        ..., "The fleet that lands this catch. It must be one of the baseline's fleets."
    )
    sex: Sex = parameter(..., "The sex of the crabs landed.")
    month: int | None = parameter(
        None,
        "The month of the landings, where January is 1. Leave it out to give the whole season's.",
        ge=1,
        le=12,
    )
    catch_lb: float | None = parameter(
        None,
        "The weight landed, where 0 means no fishing. Null, like a missing row, means not known: "
        "females are then fished at the rates that female_exploitation gives, and males at the "
        "females' rates.",
        unit="lb",
        ge=0,
        le=1e12,
    )


DEFAULT_OPTIONS = [
    Option(name="open two weeks later", changes=[RuleChange(delay_opening_days=14)]),
    Option(
        name="a tenth less effort on females from July",
        effective_from="07-01",
        changes=[RuleChange(sex="female", effort_multiplier=0.9)],
    ),
    Option(
        name="no females for a week in October",
        changes=[RuleChange(sex="female", closed_from="10-01", closed_to="10-07")],
    ),
]


class OutlookRequest(BayRequest):
    """One season, from that winter's survey, under the baseline and under each option."""

    options: list[Option] = parameter(
        DEFAULT_OPTIONS,
        "The proposed changes to the rules. Each option is compared with the baseline.",
        max_length=1000,
    )
    baseline: Baseline = parameter(
        DEFAULT_PRESET,
        "The rules that the options change: the name of a preset from /v1/presets, or a calendar "
        "of your own.",
    )
    female_exploitation: float | None = parameter(
        None,
        "The share of females caught under the baseline: the female catch divided by all females "
        "alive in January, juveniles included. By default, the mean of the last three values that "
        "the survey reports.",
        unit="fraction",
        ge=0,
        le=1,
    )
    landings: list[Landing] = parameter(
        [],
        "The pounds landed under the baseline, by fleet, sex and month. Where given, they set the "
        "fishing rates in place of female_exploitation.",
        max_length=480,
    )
    bushel_lb: float = parameter(
        40.0, "The weight of a bushel.", unit="lb", source=ASSUMED, ge=1, le=200
    )
    catch_log_sd: float = parameter(
        0.27,
        "Standard deviation of the log of real over simulated pounds landed. It widens the "
        "intervals on catch wherever landings are not given.",
        source="The simulated Bay's hindcast of 1990-2019",
        ge=0,
        le=2,
    )
    assessment: AssessmentSettings = parameter(
        AssessmentSettings(),
        "Settings of the assessment model, which forecasts next winter's adult females under the "
        "baseline.",
    )
    interval_level: float = parameter(
        0.9, "The probability that each interval in the result is meant to cover.", ge=0.5, le=0.99
    )
    crabs: int = parameter(
        20_000,
        "The number of simulated crabs in each replicate.",
        unit="crabs",
        ge=1000,
        le=200_000,
    )
    replicates: int = parameter(25, "The number of simulated runs of each option.", ge=1, le=1000)

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        for index, option in enumerate(self.options):
            if option.name == BASELINE:
                refuse(f"options[{index}].name", BASELINE, "another name: that one is taken")
        refuse_repeats("options.name", (option.name for option in self.options))
        given: set[tuple[str, str, int]] = set()
        for index, each in enumerate(self.landings):
            months = [each.month] if each.month else range(1, 13)
            cells = {(each.fleet, each.sex, month) for month in months}
            if cells & given:
                allowed = f"a month that no other row gives for {each.fleet}'s {each.sex}s"
                refuse(f"landings[{index}].month", each.month, allowed)
            given |= cells
        return self


@row
class OptionSummary:
    option: str = column("The name of the option, or baseline for the unchanged rules.")
    catch_lb: float = column("The commercial catch of all fleets and both sexes.", unit="lb")
    catch_change_percent: float | None = column(
        "Change in the weight of the commercial catch from the baseline.", unit="%"
    )
    adult_females_millions: float = column(
        "Median forecast of next winter's survey count of adult females.", unit="millions"
    )
    females_change_percent: float | None = column(
        "Change in next winter's adult females from the baseline.", unit="%"
    )
    probability_below_threshold: float = column(
        "Probability that next winter's count of adult females is below the threshold."
    )
    female_exploitation: float | None = column(
        "The season's female catch divided by all females alive in January.", unit="fraction"
    )


@row
class OptionOutlook:
    option: str = column("The name of the option, or baseline for the unchanged rules.")
    adult_females_millions: float = column(
        "Median forecast of next winter's survey count of adult females.", unit="millions"
    )
    low: float = column(
        "Lower end of the forecast interval on next winter's adult females.", unit="millions"
    )
    high: float = column(
        "Upper end of the forecast interval on next winter's adult females.", unit="millions"
    )
    change_percent: float | None = column(
        "Change in next winter's adult females from the baseline, paired by replicate.", unit="%"
    )
    change_low: float | None = column(
        "Lower end of the interval on the change in adult females, from simulation noise alone.",
        unit="%",
    )
    change_high: float | None = column(
        "Upper end of the interval on the change in adult females, from simulation noise alone.",
        unit="%",
    )
    change_standard_error: float | None = column(
        "Standard error of the change in adult females, from simulation noise alone.",
        unit="percentage points",
    )
    probability_below_threshold: float = column(
        "Probability that next winter's count of adult females is below the threshold."
    )
    probability_low: float | None = column(
        "Lower end of the interval on the probability of being below the threshold, from "
        "simulation noise alone."
    )
    probability_high: float | None = column(
        "Upper end of the interval on the probability of being below the threshold, from "
        "simulation noise alone."
    )
    probability_above_target: float = column(
        "Probability that next winter's count of adult females is above the target."
    )
    female_exploitation: float | None = column(
        "The season's female catch divided by all females alive in January.", unit="fraction"
    )
    female_exploitation_low: float | None = column(
        "Lower end of the interval on female exploitation, from simulation noise alone.",
        unit="fraction",
    )
    female_exploitation_high: float | None = column(
        "Upper end of the interval on female exploitation, from simulation noise alone.",
        unit="fraction",
    )
    male_exploitation: float | None = column(
        "The season's male catch, commercial and recreational, divided by all males alive in "
        "January.",
        unit="fraction",
    )
    male_exploitation_low: float | None = column(
        "Lower end of the interval on male exploitation, from simulation noise alone.",
        unit="fraction",
    )
    male_exploitation_high: float | None = column(
        "Upper end of the interval on male exploitation, from simulation noise alone.",
        unit="fraction",
    )


@row
class _Option:
    option: str = column("The name of the option, or baseline for the unchanged rules.")


@row
class _Fleet(_Option):
    fleet: str = column("The name of the fleet, as the baseline's calendar gives it.")


@row
class _Sex(_Fleet):
    sex: Sex = column("The sex of the crabs fished.")


@dataclass(frozen=True, kw_only=True)
class _Pounds:
    catch_lb: float = column("Weight of the season's commercial catch.", unit="lb")
    low: float = column(
        "Lower end of the interval on the catch in pounds, from the hindcast's error and "
        "simulation noise.",
        unit="lb",
    )
    high: float = column(
        "Upper end of the interval on the catch in pounds, from the hindcast's error and "
        "simulation noise.",
        unit="lb",
    )
    catch_bushels: float = column(
        "The season's commercial catch, in bushels of bushel_lb pounds.", unit="bushels"
    )
    bushels_low: float = column(
        "Lower end of the interval on the catch in bushels.", unit="bushels"
    )
    bushels_high: float = column(
        "Upper end of the interval on the catch in bushels.", unit="bushels"
    )
    change_percent: float | None = column(
        "Change in the weight of the catch from the baseline, paired by replicate.", unit="%"
    )
    change_low: float | None = column(
        "Lower end of the interval on the change in catch, from simulation noise alone.", unit="%"
    )
    change_high: float | None = column(
        "Upper end of the interval on the change in catch, from simulation noise alone.", unit="%"
    )


@row
class OptionCatch(_Pounds, _Option):
    pass


@row
class FleetCatch(_Pounds, _Fleet):
    pass


@row
class FleetSexCatch(_Pounds, _Sex):
    pass


@row
class MonthlyCatch(_Sex):
    month: int = column("The month of the year, where January is 1.")
    catch_lb: float = column("Weight of the month's commercial catch.", unit="lb")
    daily_fishing_mortality: float = column(
        "Mean instantaneous fishing mortality on the month's open days.", unit="per day"
    )


@row
class OpenSpell(_Sex):
    shell: Shell = column("The state of shell that the rule covers: hard, soft or peeler.")
    opens: str = column("The first day of the open spell, as MM-DD.")
    closes: str = column("The last day of the open spell, as MM-DD.")
    mature: bool | None = column(
        "True if only mature crabs may be taken, false if only immature ones, and null if both."
    )
    min_width_mm: float | None = column(
        "The smallest legal carapace width; null if there is no minimum.", unit="mm"
    )
    max_width_mm: float | None = column(
        "The largest legal carapace width; null if there is no maximum.", unit="mm"
    )
    relative_effort: float = column(
        "Daily fishing effort in the open spell, as a multiple of the baseline's."
    )


class OutlookResult(BayResult):
    female_exploitation_asked: float | None = column(
        "The female exploitation that the baseline was meant to reach; null where landings set "
        "the fishing rates.",
        unit="fraction",
    )
    female_exploitation_reached: float | None = column(
        "The female exploitation that the baseline reached in the simulation.", unit="fraction"
    )
    summary: list[OptionSummary] = column(
        "Each option's catch and next winter's adult females, on one line."
    )
    outlook: list[OptionOutlook] = column(
        "Next winter's adult females and the season's exploitation under each option, with "
        "intervals."
    )
    catch: list[FleetSexCatch] = column("The season's catch by option, fleet and sex.")
    catch_by_fleet: list[FleetCatch] = column(
        "The season's catch by option and fleet, both sexes together."
    )
    catch_by_option: list[OptionCatch] = column(
        "The season's catch by option, all fleets and both sexes together."
    )
    catch_by_month: list[MonthlyCatch] = column(
        "Each month's catch and daily fishing mortality, by option, fleet and sex."
    )
    calendar: list[OpenSpell] = column("The rules under each option, one row for each open spell.")
    survey: list[SurveyCount] = column(
        "The winter dredge survey, up to the winter that the Bay starts from."
    )
