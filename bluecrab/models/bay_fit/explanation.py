"""The answer, assumptions and warnings of a fit."""

import math
from collections.abc import Iterator

from api_schemas.bay_fit import RULES_CHANGED, BayFitRequest, BayFitResult, FitPoint
from bluecrab.bay.grid import PLACES
from bluecrab.common.sentences import NOT_OFFICIAL, listed, significant
from bluecrab.inputs.survey import PUBLISHED_WARNING, is_published
from bluecrab.models.bay_fit.record import Record

_MEANS = {
    "juveniles_millions": "juveniles",
    "adult_females_millions": "adult females",
    "adult_males_millions": "adult males",
    "female_catch_millions": "female catch",
    "catch_million_lb": "pounds landed",
}
_POOR_MEAN, _POOR_MONTHS = 0.2, 10.0  # a share, and percent of the pounds


def wrong_month_percent(points: list[FitPoint], period: str, place: str) -> float:
    """The percent of a place's pounds that would have to move for every month to fit."""
    wanted = period, place, "percent_of_catch"
    months = (row for row in points if (row.period, row.fleet, row.quantity) == wanted)
    return sum(abs(row.fitted - row.observed) for row in months) / 2


def answer(result: BayFitResult) -> str:
    means = [row for row in result.fit if row.quantity in _MEANS]
    worst = max(abs(row.fitted / row.observed - 1) for row in means)
    last = means[-1].period
    misplaced = max(wrong_month_percent(result.fit, last, place) for place in PLACES)
    seen = next(row for row in result.parameters if row.parameter == "female_catchability")
    sentences = [
        f"The fitted Bay is within {math.ceil(100 * worst)}% of every mean count and catch, and in "
        f"{last} puts at most {math.ceil(misplaced)}% of a state's pounds in the wrong month.",
        f"The survey counts {seen.estimate:.2f} adult females for each one there "
        f"({result.interval_level:.0%} interval {seen.low:.2f} to {seen.high:.2f}).",
    ]
    for skill in result.skill_scores:
        if skill.quantity == "adult_females_millions":
            sentences.append(
                f"Forecasts of next winter's females have a log error of {skill.log_error:.2f}, "
                f"and {skill.covered} of {skill.forecasts} fell inside their intervals."
            )
    if not result.is_settled:
        sentences.insert(0, "The sampler has not settled, so none of this can be trusted yet.")
    return " ".join(sentences)


def assumptions(request: BayFitRequest, record: Record) -> Iterator[str]:
    errors = request.errors
    yield NOT_OFFICIAL
    yield (
        "What is lasting is fitted to the means of each period, as if every year of a period were "
        f"the same. Those means are assumed to have log errors of {errors.counts_log_sd:g} for "
        f"counts, {errors.pounds_log_sd:g} for pounds and {errors.female_catch_log_sd:g} for the "
        "female catch (errors). Those figures and the priors set the width of every interval."
    )
    yield (
        "The record does not say how much fishing matters. A survey that misses many females, and "
        "one that misses none while natural mortality has risen, both fit; the draws span both. "
        "Nor does it say whether males die fast or are missed by the survey."
    )
    if record.uses_published_months:
        yield (
            "The published monthly catch and effort are the main stem's, which is under half of "
            "the catch and has no sex. They probably overstate Maryland's October and Virginia's "
            "April, and serve for shape only. Give your own as landings."
        )
    if request.landings.dataset and not request.landings_are_complete:
        yield (
            "Only the shape of the landings is used. The total pounds are the survey table's, and "
            "unless the landings are yearly, Maryland's share is the published one "
            "(landings_are_complete)."
        )
    yield (
        "Mature females' width, a landed crab's weight and the peelers' share are loosely known "
        "figures, as are the females' shares of the pounds unless the landings give them (facts)."
    )
    yield (
        "Every season is taken to have had the usual temperatures at Thomas Point and today's size "
        f"limits and sanctuary. Before {RULES_CHANGED}, Virginia also had a winter dredge fishery."
    )
    yield (
        "Each forecast in skill_scores knows only that winter's counts and earlier catches. But "
        "the lasting values and the yearly errors were fitted to those same years, so the scores "
        "are not wholly out of sample."
    )


def warnings(
    request: BayFitRequest, record: Record, result: BayFitResult, has_found_mode: bool
) -> Iterator[str]:
    if is_published(request.survey):
        yield PUBLISHED_WARNING
    yield from record.warnings
    if not result.is_settled:
        worst = max(result.parameters, key=lambda row: row.chains_disagreement or 0)
        yield (
            f"The sampler has not settled: its chains disagree most on {worst.parameter}, with an "
            f"R-hat of {worst.chains_disagreement:.2f}, or the yearly errors rest on too few "
            "points. No interval can be trusted. Raise steps, or tighten the priors."
        )
    if not has_found_mode:
        yield "The search for the best values did not converge, so the chains began far from them."
    if len({period.has_dredge for period in record.periods}) == 1:
        yield (
            f"The periods are all on one side of {RULES_CHANGED}. That change of rules is the "
            "only contrast in fishing that the record has, so how much fishing matters rests on "
            "the priors."
        )
    if any(RULES_CHANGED in period.years for period in request.periods):
        yield f"A period holds {RULES_CHANGED}, when Maryland's reported pounds were inflated."
    poor = [
        f"{_MEANS[row.quantity]} in {row.period} "
        f"({significant(row.fitted, 3)} against {significant(row.observed, 3)})"
        for row in result.fit
        if row.quantity in _MEANS and abs(row.fitted / row.observed - 1) > _POOR_MEAN
    ] + [
        f"{place}'s months in {span.name} ({percent:.0f}% of the pounds are in the wrong one)"
        for span in request.periods
        for place in PLACES
        if (percent := wrong_month_percent(result.fit, span.name, place)) > _POOR_MONTHS
    ]
    if poor:
        yield f"The Bay fits these poorly, so check the data before using it: {listed(poor, '; ')}."
