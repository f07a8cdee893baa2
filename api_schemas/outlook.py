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

    name: Name = parameter(..., "Names its rows in every table.")


class Landing(Schema):
    """What one fleet lands of one sex under the baseline."""

    fleet: Name = parameter(..., "One of the baseline's.")
    sex: Sex
    month: int | None = parameter(None, "Left out, the whole season.", ge=1, le=12)
    catch_lb: float | None = parameter(
        None,
        "0 is no fishing. Null, like a missing row, is not known: females are then fished at the "
        "rates that female_exploitation gives, and males at the females' rates.",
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
        DEFAULT_OPTIONS, "Each is compared with the baseline.", max_length=1000
    )
    baseline: Baseline = parameter(
        DEFAULT_PRESET, "The name of a preset from /v1/presets, or a calendar of your own."
    )
    female_exploitation: float | None = parameter(
        None,
        "What the baseline takes: the female catch over all females alive in January, juveniles "
        "included. By default, the mean of the survey's last three known.",
        unit="fraction",
        ge=0,
        le=1,
    )
    landings: list[Landing] = parameter(
        [],
        "What the baseline lands. Where given, they replace female_exploitation.",
        max_length=480,
    )
    bushel_lb: float = parameter(
        40.0, "The weight of a bushel.", unit="lb", source=ASSUMED, ge=1, le=200
    )
    catch_log_sd: float = parameter(
        0.27,
        "How far the pounds landed may be from the simulated ones, where landings are not given.",
        source="The simulated Bay's hindcast of 1990-2019",
        ge=0,
        le=2,
    )
    assessment: AssessmentSettings = parameter(
        AssessmentSettings(), "The settings of the forecast of the baseline's females."
    )
    interval_level: float = parameter(0.9, "The probability of every interval.", ge=0.5, le=0.99)
    crabs: int = parameter(
        20_000, "Simulated crabs in each replicate.", unit="crabs", ge=1000, le=200_000
    )
    replicates: int = parameter(25, "Runs of each option.", ge=1, le=1000)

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
    option: str
    catch_lb: float = column("The commercial catch of all fleets and both sexes.", unit="lb")
    catch_change_percent: float | None = column("From the baseline.", unit="%")
    adult_females_millions: float = column("Next winter's survey count.", unit="millions")
    females_change_percent: float | None = column("From the baseline.", unit="%")
    probability_below_threshold: float = column("That the count is below the threshold.")
    female_exploitation: float | None = column("The share of females caught.", unit="fraction")


@row
class OptionOutlook:
    option: str
    adult_females_millions: float = column("Next winter's count: the median.", unit="millions")
    low: float = column("The forecast's interval, which is wide.", unit="millions")
    high: float = column("Its upper end.", unit="millions")
    change_percent: float | None = column("From the baseline, paired by replicate.", unit="%")
    change_low: float | None = column("Its interval, from the simulation's noise.", unit="%")
    change_high: float | None = column("Its upper end.", unit="%")
    change_standard_error: float | None = column("That noise.", unit="percentage points")
    probability_below_threshold: float = column("That the count is below the threshold.")
    probability_low: float | None = column("Its interval, from the simulation's noise.")
    probability_high: float | None = column("Its upper end.")
    probability_above_target: float = column("That the count is above the target.")
    female_exploitation: float | None = column("Catch over January's females.", unit="fraction")
    female_exploitation_low: float | None = column("From the simulation's noise.", unit="fraction")
    female_exploitation_high: float | None = column("Its upper end.", unit="fraction")
    male_exploitation: float | None = column("With the recreational catch.", unit="fraction")
    male_exploitation_low: float | None = column("From the simulation's noise.", unit="fraction")
    male_exploitation_high: float | None = column("Its upper end.", unit="fraction")


@row
class _Option:
    option: str


@row
class _Fleet(_Option):
    fleet: str


@row
class _Sex(_Fleet):
    sex: Sex


@dataclass(frozen=True, kw_only=True)
class _Pounds:
    catch_lb: float = column("The commercial catch.", unit="lb")
    low: float = column("Its interval, from the hindcast's error and the noise.", unit="lb")
    high: float = column("Its upper end.", unit="lb")
    catch_bushels: float = column("The same catch.", unit="bushels")
    bushels_low: float = column("The same interval.", unit="bushels")
    bushels_high: float = column("Its upper end.", unit="bushels")
    change_percent: float | None = column("From the baseline, paired by replicate.", unit="%")
    change_low: float | None = column("Its interval, from the simulation's noise.", unit="%")
    change_high: float | None = column("Its upper end.", unit="%")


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
    month: int = column("From 1.")
    catch_lb: float = column("The commercial catch.", unit="lb")
    daily_fishing_mortality: float = column("The mean on its open days.", unit="per day")


@row
class OpenSpell(_Sex):
    shell: Shell
    opens: str = column("The first day, as MM-DD.")
    closes: str = column("The last day.")
    mature: bool | None = column("Only mature crabs, or only immature ones; null is both.")
    min_width_mm: float | None = column("The smallest legal width.", unit="mm")
    max_width_mm: float | None = column("The largest.", unit="mm")
    relative_effort: float = column("1 is the baseline's daily effort.")


class OutlookResult(BayResult):
    female_exploitation_asked: float | None = column(
        "What the baseline was to take; null where landings decide.", unit="fraction"
    )
    female_exploitation_reached: float | None = column("What it took.", unit="fraction")
    summary: list[OptionSummary] = column("Each option's cost and gain, on one line.")
    outlook: list[OptionOutlook] = column("Next winter's adult females, and exploitation.")
    catch: list[FleetSexCatch] = column("The season's catch by option, fleet and sex.")
    catch_by_fleet: list[FleetCatch] = column("The same, both sexes together.")
    catch_by_option: list[OptionCatch] = column("The same, all fleets together.")
    catch_by_month: list[MonthlyCatch] = column("The same, month by month, with the daily rates.")
    calendar: list[OpenSpell] = column("The rules under each option, one row for each open spell.")
    survey: list[SurveyCount] = column("The survey up to `year`.")
