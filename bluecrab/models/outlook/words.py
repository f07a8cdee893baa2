"""The answer, assumptions and warnings of an outlook."""

from collections.abc import Iterator, Sequence

import numpy as np

from api_schemas.outlook import OptionOutlook, OptionSummary, OutlookRequest
from api_schemas.survey import SurveyYear
from bluecrab.common.arrays import Floats, Mask
from bluecrab.common.sentences import listed
from bluecrab.engine.season import FEMALE
from bluecrab.models.assessment import NOT_OFFICIAL, series
from bluecrab.models.bay import words as bay
from bluecrab.models.bay.setting import Rules
from bluecrab.models.outlook import plan

_ASSUMED = {
    ("bushel_lb",): "A bushel is assumed to weigh {:g} lb",
    ("catch_log_sd",): "Pounds that no landings fix are taken to have the hindcast's error, {:g} "
    "in logs",
}


def answer(
    request: OutlookRequest, summary: Sequence[OptionSummary], forecast: OptionOutlook
) -> str:
    baseline, *others = summary
    first = (
        f"Under the baseline, {request.year} lands {baseline.catch_lb / 1e6:,.1f} million lb, and "
        f"next winter's survey counts {forecast.adult_females_millions:,.0f} million adult females "
        f"({request.interval_level:.0%} interval {forecast.low:,.0f} to {forecast.high:,.0f}), "
        f"with a chance of {forecast.probability_below_threshold:.0%} of being below the threshold."
    )
    changes = [
        f"“{each.option}” changes the catch by {each.catch_change_percent:+z.1f}% and females by "
        f"{each.females_change_percent:+z.1f}%"
        for each in others
        if each.catch_change_percent is not None and each.females_change_percent is not None
    ]
    return f"{first} {listed(changes, '; ')}." if changes else first


def assumptions(
    request: OutlookRequest, survey: Sequence[SurveyYear], is_known: Mask
) -> Iterator[str]:
    yield NOT_OFFICIAL
    yield (
        "The baseline's females are the forecast of the assessment model, with natural mortality "
        f"{request.assessment.natural_mortality:g} (assessment). It runs high after a lasting fall "
        "in recruitment. The simulated Bay gives the catch and each option's ratio to the "
        "baseline. Intervals on changes and exploitation cover the simulation's noise alone: try "
        "other biology to see the doubt about growth and mortality."
    )
    rules = Rules.of(request.baseline)
    some_unknown = (rules.open_months(survey[-1].year) & ~is_known)[:, FEMALE].any()
    if some_unknown and request.female_exploitation == series.recent_exploitation(survey):
        yield (
            f"The baseline is assumed to take {request.female_exploitation:.1%} of females, the "
            "mean of the last three known seasons (female_exploitation)."
        )
    yield from bay.calendar_assumptions(request.baseline, bool(some_unknown))
    yield "Each option holds the baseline's daily rates, so a shorter season means less fishing."
    if not any(each.month for each in plan.known_landings(request)):
        yield bay.EVEN_SEASON + " Give landings by month to replace that (landings)."
    if not all(option.effort_displaced for option in request.options):
        yield "Effort lost to closed days is assumed not to move to others (effort_displaced)."
    changes = (change for option in request.options for change in option.changes)
    if any(change.effort_multiplier is not None for change in changes):
        yield (
            "An effort_multiplier is a change in fishing, not in a bushel limit: a limit cut by "
            "20% is not 20% less effort, since many boats do not reach it."
        )
    yield from bay.unreplaced(request, _ASSUMED)
    yield from bay.assumptions(request, survey[-1])


def warnings(
    request: OutlookRequest, first: SurveyYear, summary: Sequence[OptionSummary], is_short: bool
) -> Iterator[str]:
    baseline, *others = summary
    yield from bay.warnings(request, first)
    if is_short:
        yield (
            f"The stock cannot give a female exploitation of {request.female_exploitation:.1%} "
            f"under these rules. The rate reached is {baseline.female_exploitation or 0:.1%}, "
            "and every figure is for that rate."
        )
    if baseline.females_change_percent is None:
        yield "No simulated female survives the baseline, so every option has its forecast."
    if not baseline.catch_lb:
        yield "The baseline lands nothing, so changes in catch are undefined."
    elif same := [f"“{each.option}”" for each in others if each.catch_lb == baseline.catch_lb]:
        yield f"These options land exactly what the baseline does: {listed(same)}."
    if request.replicates == 1:
        yield "One replicate gives no measure of the simulation's noise."


def landings_warnings(
    request: OutlookRequest,
    rules: Rules,
    year: int,
    is_known: Mask,
    monthly_lb: Floats,
) -> Iterator[str]:
    if request.landings and (blanks := np.count_nonzero(rules.open_months(year) & ~is_known)):
        yield (
            f"Landings are not known for {blanks} open months of a fleet and sex. Those are fished "
            f"at assumed rates, and land {monthly_lb[~is_known].sum():,.0f} lb. Give 0 for none."
        )
    missed = []
    for each in plan.known_landings(request):
        landed, asked = monthly_lb[rules.cells(each)].sum(), each.catch_lb or 0
        if abs(landed - asked) > 0.05 * asked + 0.001 * monthly_lb.sum():
            when = f" in month {each.month}" if each.month else ""
            missed.append(f"{each.fleet}'s {each.sex}s{when}, {landed:,.0f} lb of {asked:,.0f}")
    if missed:
        yield f"The stock cannot give these landings. It reached: {listed(missed, '; ')}."
