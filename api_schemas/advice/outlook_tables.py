"""The rows of `season-outlook`'s tables. Every interval comes from the draws of the fit."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field

from api_schemas.advice.varying import Varied
from api_schemas.base import column, row
from api_schemas.harvest import Sex, Shell
from api_schemas.quantities import lower, upper

_EXPLOITATION = (
    "The season's female catch ÷ (January's adult females + half its juveniles). Juveniles that a "
    "survey counted are first divided by the stock's assumed_juvenile_catchability."
)
_BELOW = "Probability that next winter's adult females are below the threshold, if there is one."
_FEMALES = (
    "Median forecast of next winter's adult females: the survey's count, or with no winter survey, "
    "the mature females of 1 January."
)
_VALUE = "Dockside value of the season's commercial catch; null with no prices. It is not profit."
_VALUE_CHANGE = "Change in the dockside value of the catch from the baseline."
_SPERM = "Change from the baseline in the sperm that a female gets when she mates this year."
_EGGS = "Change in this summer's eggs from the baseline."
_NEXT_EGGS = "Change in next summer's eggs from the baseline."


def _from(description: str) -> Any:
    """Python cannot name a field `from`, so there it is `from_`."""
    return Field(description=description, alias="from", kw_only=True)


@row
class _Option:
    option: str = column("The name of the option, or baseline for the unchanged rules.")


@row
class _Fleet(_Option):
    fleet: str = column("The name of the fleet, or of an added fishery.")


@row
class _Sex(_Fleet):
    sex: Sex = column("The sex of the crabs fished.")


@row
class _OptionSex(_Option):
    sex: Sex = column("The sex of the crabs fished.")


@row
class OptionSummary(_Option):
    catch_lb: float = column("The commercial catch of all fleets and both sexes.", unit="lb")
    catch_change_percent: float | None = column(
        "Change in the weight of the commercial catch from the baseline.", unit="%"
    )
    adult_females_millions: float = column(_FEMALES, unit="millions")
    females_change_percent: float | None = column(
        "Change in next winter's adult females from the baseline.", unit="%"
    )
    probability_below_threshold: float | None = column(_BELOW)
    female_exploitation: float | None = column(_EXPLOITATION, unit="fraction")
    female_catch_change_percent: float | None = column(
        "Change in the weight of the female catch from the baseline, which is often what "
        "is negotiated. catch_by_sex has its interval.",
        unit="%",
    )
    value_change_dollars: float | None = column(_VALUE_CHANGE, unit="$")
    next_year_eggs_change_percent: float | None = column(_NEXT_EGGS, unit="%")
    sperm_per_female_change_percent: float | None = column(_SPERM, unit="%")


@row
class OptionOutlook(_Option):
    adult_females_millions: float = column(_FEMALES, unit="millions")
    low: float = lower("next winter's adult females", "millions")
    high: float = upper("next winter's adult females", "millions")
    change_percent: float | None = column(
        "Change in next winter's adult females from the baseline.", unit="%"
    )
    change_low: float | None = lower("the change in adult females", "%")
    change_high: float | None = upper("the change in adult females", "%")
    change_standard_error: float | None = column(
        "Standard deviation of the change in adult females among the draws of the fit.",
        unit="percentage points",
    )
    probability_below_threshold: float | None = column(_BELOW)
    probability_low: float | None = lower(
        "that probability, which is from a limited number of draws"
    )
    probability_high: float | None = upper("that probability")
    probability_above_target: float | None = column(
        "Probability that next winter's adult females are above the target, if there is one."
    )
    female_exploitation: float | None = column(_EXPLOITATION, unit="fraction")
    female_exploitation_low: float | None = lower("female exploitation", "fraction")
    female_exploitation_high: float | None = upper("female exploitation", "fraction")
    male_exploitation: float | None = column(
        "The season's male catch, commercial and recreational, ÷ (January's adult males + half its "
        "juveniles), worked out as for females.",
        unit="fraction",
    )
    male_exploitation_low: float | None = lower("male exploitation", "fraction")
    male_exploitation_high: float | None = upper("male exploitation", "fraction")
    probability_overfishing: float | None = column(
        "Probability that the season's female exploitation is above its threshold, if it has one."
    )
    probability_above_male_trigger: float | None = column(
        "Probability that the season's male exploitation is above its trigger, if it has one."
    )
    adult_males_millions: float = column(
        "Median forecast of next winter's adult males, as for females.", unit="millions"
    )
    males_low: float = lower("next winter's adult males", "millions")
    males_high: float = upper("next winter's adult males", "millions")
    males_change_percent: float | None = column(
        "Change in next winter's adult males from the baseline.", unit="%"
    )
    males_change_low: float | None = lower("the change in adult males", "%")
    males_change_high: float | None = upper("the change in adult males", "%")
    eggs_trillions: float = column("Eggs laid this summer, fertilised or not.", unit="trillions")
    eggs_low: float = lower("this summer's eggs", "trillions")
    eggs_high: float = upper("this summer's eggs", "trillions")
    eggs_change_percent: float | None = column(_EGGS, unit="%")
    eggs_change_low: float | None = lower("the change in this summer's eggs", "%")
    eggs_change_high: float | None = upper("the change in this summer's eggs", "%")
    next_year_eggs_change_percent: float | None = column(_NEXT_EGGS, unit="%")
    next_year_eggs_change_low: float | None = lower("the change in next summer's eggs", "%")
    next_year_eggs_change_high: float | None = upper("the change in next summer's eggs", "%")
    next_year_catch_change_lb: float = column(
        "Change in next year's catch, which the catch tables leave out. It comes of the crabs that "
        "the option spares or takes, and of the months of next year in which it still holds.",
        unit="lb",
    )
    next_year_catch_change_low: float = lower("the change in next year's catch", "lb")
    next_year_catch_change_high: float = upper("the change in next year's catch", "lb")
    sperm_per_female_change_percent: float | None = column(_SPERM, unit="%")
    sperm_per_female_change_low: float | None = lower("the change in sperm per female", "%")
    sperm_per_female_change_high: float | None = upper("the change in sperm per female", "%")
    recreational_catch_millions: float = column(
        "This year's recreational catch, which is in no table of the catch.", unit="millions"
    )
    recreational_catch_change_percent: float | None = column(
        "Change in the recreational catch from the baseline.", unit="%"
    )
    recreational_catch_change_low: float | None = lower("the change in that catch", "%")
    recreational_catch_change_high: float | None = upper("the change in that catch", "%")
    release_deaths_millions: float = column(
        "The crabs that are put back this year, and die of it.", unit="millions"
    )
    release_deaths_low: float = lower("the deaths on release", "millions")
    release_deaths_high: float = upper("the deaths on release", "millions")


@row
class ModelForecast:
    model: Literal["bay", "assessment"] = column(
        "The simulated stock (bay), or the assessment, which uses the winter survey alone. Both "
        "are for the baseline."
    )
    adult_females_millions: float = column(_FEMALES, unit="millions")
    low: float = lower("next winter's adult females", "millions")
    high: float = upper("next winter's adult females", "millions")
    probability_below_threshold: float | None = column(_BELOW)


@row
class ScoredForecast:
    year: int = column("The year of the survey or of the season that was forecast.")
    quantity: str = column("What was forecast, as the fit's table history names it.")
    source: str | None = column("The survey or fleet, with which crabs; null if not in history.")
    forecast: float = column(
        "The median forecast, made in the winter before. The fit's knew no later row, but its "
        "lasting values were fitted to the whole record."
    )
    low: float = lower("the forecast")
    high: float = upper("the forecast")
    observed: float = column("The figure that came.")
    is_this_forecast: bool = column("True for this result's own, and false for one of the fit's.")


@row
class PastFemales:
    year: int = column("The year of the January that is estimated.")
    adult_females_millions: float = column(
        "Median estimate of the mature females on 1 January.", unit="millions"
    )
    low: float = lower("the mature females", "millions")
    high: float = upper("the mature females", "millions")


@dataclass(frozen=True, kw_only=True)
class _Pounds:
    catch_lb: float = column("Weight of the season's commercial catch: the mean.", unit="lb")
    low: float = lower("the catch in pounds", "lb")
    high: float = upper("the catch in pounds", "lb")
    catch_bushels: float = column(
        "The season's commercial catch, in bushels of bushel_lb pounds.", unit="bushels"
    )
    bushels_low: float = lower("the catch in bushels", "bushels")
    bushels_high: float = upper("the catch in bushels", "bushels")
    change_percent: float | None = column(
        "Change in the weight of the catch from the baseline.", unit="%"
    )
    change_low: float | None = lower("the change in catch", "%")
    change_high: float | None = upper("the change in catch", "%")
    value_dollars: float | None = column(_VALUE, unit="$")
    value_low: float | None = lower("the value of the catch", "$")
    value_high: float | None = upper("the value of the catch", "$")
    value_change_dollars: float | None = column(_VALUE_CHANGE, unit="$")
    value_change_low: float | None = lower("the change in value", "$")
    value_change_high: float | None = upper("the change in value", "$")


@row
class OptionCatch(_Pounds, _Option):
    pass


@row
class FleetCatch(_Pounds, _Fleet):
    pass


@row
class SexCatch(_Pounds, _OptionSex):
    pass


@row
class FleetSexCatch(_Pounds, _Sex):
    pass


@row
class ShellCatch(_Sex):
    shell: Shell = column("The state of shell: hard, soft or peeler.")
    catch_lb: float = column("Weight of the season's commercial catch: the mean.", unit="lb")
    low: float = lower("the catch in pounds, before any error in reporting it", "lb")
    high: float = upper("the catch in pounds, before any error in reporting it", "lb")
    catch_millions: float = column("The season's commercial catch, in crabs.", unit="millions")
    value_dollars: float | None = column(
        "Dockside value of the catch, at one price a pound for every state of shell.", unit="$"
    )


@row
class MonthlyCatch(_Sex):
    month: int = column("The month of the year, where January is 1.")
    catch_lb: float = column("Weight of the month's commercial catch.", unit="lb")
    daily_fishing_mortality: float = column(
        "Mean fishing mortality of a legal hard crab, on the month's open days.", unit="per day"
    )
    year: int = column("The year. It is the next one where a season runs on past New Year.")
    low: float = lower("the month's catch, before any error in reporting it", "lb")
    high: float = upper("the month's catch, before any error in reporting it", "lb")
    value_dollars: float | None = column(
        "Dockside value of the month's commercial catch.", unit="$"
    )


@row
class OpenSpell(_Sex):
    shell: Shell = column("The state of shell that the rule covers: hard, soft or peeler.")
    opens: str = column("The first day of the open spell, as MM-DD.")
    closes: str = column(
        "The last day of the open spell, as MM-DD. If it comes before opens, it is in the next "
        "year."
    )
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
        "Daily fishing effort in the open spell, as a multiple of the baseline's. Bushel limits "
        "count, and cold water does not."
    )


@row
class Solution(_Option):
    fleet: str | None = column("The fleet that the value is for; null where it is for all.")
    field: Varied = column("The field of the option's last change that was found.")
    value: float = column(
        "The value found, for which every other table is. A date is its day of the year."
    )
    reached_percent: float | None = column(
        "The change from the baseline that the value gives, in the quantity aimed at.", unit="%"
    )
    reached_low: float | None = lower("the change that the value gives", "%")
    reached_high: float | None = upper("the change that the value gives", "%")
    is_reached: bool = column("False if the aim is beyond what the measure can do.")
    day: str | None = column(
        "The date that was found, as MM-DD. For a number of days it is the new first or last day "
        "for hard crabs, and is null if their seasons differ in it."
    )


@row
class BushelLimitEffect(_Fleet):
    licence: str | None = column("The kind of licence; null for all of them.")
    from_: str = _from(
        "The first day of the period, as MM-DD. No limit acts before the option's effective_from."
    )
    to: str = column("The last day of the period, as MM-DD.")
    trips: int = column("How many recorded trips the figures rest on.")
    share_capped: float = column("The share of trips that reach the new limit.", unit="fraction")
    kept_share: float = column(
        "The catch under the new limit, over that under the old. It multiplies these boats' daily "
        "rate.",
        unit="fraction",
    )
    kept_low: float | None = lower("the share kept, from the sampling of trips alone", "fraction")
    kept_high: float | None = upper("the share kept, from the sampling of trips alone", "fraction")
    sex: Sex = column("The sex of the crabs that the limit is on.")
    basis: Literal["trips", "raised", "assumed"] = column(
        "Where the share kept comes from: the trips as recorded; the trips and a censored "
        "lognormal, for a limit that is raised; or the request's assumed_trips."
    )


@row
class SeasonLanding:
    fleet: str = column("The fleet that landed the catch.")
    sex: Sex | None = column("The sex of the crabs landed; null for both.")
    month: int | None = column("The month, where January is 1; null for the whole season.")
    catch_lb: float = column("The weight landed, as it was given.", unit="lb")


@row
class QuotaOutcome(_Option):
    fleet: str | None = column(
        "The fleet or added fishery that has the quota; null for all fleets."
    )
    sex: Sex | None = column("The sex that the quota is on; null for both.")
    quota_lb: float = column("The weight that the quota allows.", unit="lb")
    catch_lb: float = column("What is landed against the quota: the mean.", unit="lb")
    low: float = lower("what is landed against the quota", "lb")
    high: float = upper("what is landed against the quota", "lb")
    probability_reached: float = column("Probability that at least 99% of the quota is landed.")
    closes: str | None = column(
        "The median day on which the quota is reached, as MM-DD; null if it is more likely not to "
        "be, and for an added fishery, which fishes to its last day."
    )
    closes_low: str | None = lower("the day on which the quota is reached")
    closes_high: str | None = column(
        "Upper end of the interval on the day on which the quota is reached; null if by then it "
        "may never be."
    )


@row
class WeekSaving:
    fleet: str = column("The fleet that would close.")
    sex: Sex = column("The sex to which it would close.")
    week: int = column("The week of the year; week 1 is 1 to 7 January.")
    from_: str = _from("The first day of the week, as MM-DD.")
    to: str = column("The last day of the week, as MM-DD.")
    cost_lb: float = column(
        "The season's catch that all fleets together would give up. Crabs that are spared may be "
        "caught later, so this is less than the week's own catch.",
        unit="lb",
    )
    cost_lb_low: float = lower("the catch given up", "lb")
    cost_lb_high: float = upper("the catch given up", "lb")
    cost_dollars: float | None = column(
        "The dockside value that all fleets would give up.", unit="$"
    )
    cost_dollars_low: float | None = lower("the value given up", "$")
    cost_dollars_high: float | None = upper("the value given up", "$")
    females_gained_millions: float = column(
        "Adult females added to next winter's count.", unit="millions"
    )
    females_change_percent: float | None = column(
        "Change in next winter's adult females from the baseline.", unit="%"
    )
    females_change_low: float | None = lower("the change in adult females", "%")
    females_change_high: float | None = upper("the change in adult females", "%")
    eggs_change_percent: float | None = column(_EGGS, unit="%")
    eggs_change_low: float | None = lower("the change in this summer's eggs", "%")
    eggs_change_high: float | None = upper("the change in this summer's eggs", "%")
    next_year_eggs_change_percent: float | None = column(_NEXT_EGGS, unit="%")
    next_year_eggs_change_low: float | None = lower("the change in next summer's eggs", "%")
    next_year_eggs_change_high: float | None = upper("the change in next summer's eggs", "%")
    lb_per_female: float | None = column(
        "Pounds given up for each female added to next winter's count; null if none is.", unit="lb"
    )
    dollars_per_female: float | None = column(
        "Dollars given up for each female added to next winter's count; null if none is.", unit="$"
    )
    dollars_per_billion_eggs: float | None = column(
        "Dollars given up for each billion eggs gained over this summer and the next; null if none "
        "is.",
        unit="$",
    )
