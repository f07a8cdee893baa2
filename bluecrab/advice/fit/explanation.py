"""The answer, assumptions and warnings of a fit."""

import math
from collections.abc import Iterator, Mapping

from api_schemas.advice.bay_fit import RULES_CHANGED, BayFitRequest, BayFitResult, FitPoint
from api_schemas.advice.bay_priors import BayPriors
from bluecrab.advice.fit.record import Record
from bluecrab.inputs.survey import PUBLISHED_WARNING, is_published
from bluecrab.sentences import NOT_OFFICIAL, listed, significant
from bluecrab.stock.grid import PLACES

_MEANS = {
    "juveniles_millions": "juveniles",
    "adult_females_millions": "adult females",
    "adult_males_millions": "adult males",
    "female_catch_millions": "female catch",
    "catch_million_lb": "pounds landed",
}
_OTHER_FIGURES = {
    "share_of_pounds": "share of the pounds",
    "female_share_of_pounds": "females' share of the pounds",
    "mature_female_width_mm": "mature females' width",
    "landed_male_lb": "a landed male's weight",
    "landed_female_lb": "a landed female's weight",
    "peeler_share": "peelers' share",
}
_POOR_MEAN, _POOR_MONTHS = 0.2, 10.0  # a share, and percent of the pounds
_FAR_FROM_PRIOR = 3.0  # standard deviations
MOST_DISAGREEMENT = 1.05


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


def sampler_warnings(
    r_hats: Mapping[str, float], *, has_found_mode: bool, are_errors_sound: bool
) -> Iterator[str]:
    worst = max(r_hats, key=r_hats.__getitem__)
    if r_hats[worst] > MOST_DISAGREEMENT:
        yield (
            f"The sampler has not settled: its chains disagree most on {worst}, with an R-hat of "
            f"{r_hats[worst]:.3f}. No interval can be trusted. Raise steps, try another seed, "
            "or tighten the priors."
        )
    if not are_errors_sound:
        yield (
            "The sampler has not settled on the yearly errors, which rest on too few points. No "
            "interval can be trusted, and more steps will not help. Check the survey's figures, "
            "and the priors whose names end in log_sd."
        )
    if not has_found_mode:
        yield "The search for the best values did not converge, so the chains began far from them."


def prior_warnings(priors: BayPriors, result: BayFitResult) -> Iterator[str]:
    """Of the values that the record has pulled far from their priors."""
    pulled = []
    for row in result.parameters:
        prior = getattr(priors, row.parameter)
        times_off = max(row.estimate, 1e-300) / prior.median
        if abs(math.log(times_off)) > max(_FAR_FROM_PRIOR * prior.log_sd, math.log1p(_POOR_MEAN)):
            pulled.append(
                f"{row.parameter} ({significant(row.estimate, 3)} against "
                f"{significant(prior.median, 3)})"
            )
    if pulled:
        yield (
            "These values are fitted far from their priors' medians, so the priors and the record "
            f"disagree, and the fit is a compromise. Check the units of both: "
            f"{listed(pulled, '; ')}."
        )


def warnings(request: BayFitRequest, record: Record, result: BayFitResult) -> Iterator[str]:
    if is_published(request.survey):
        yield PUBLISHED_WARNING
    yield from record.warnings
    if len({period.has_dredge for period in record.periods}) == 1:
        yield (
            f"The periods are all on one side of {RULES_CHANGED}. That change of rules is the "
            "only contrast in fishing that the record has, so how much fishing matters rests on "
            "the priors."
        )
    if any(RULES_CHANGED in period.years for period in request.periods):
        yield f"A period holds {RULES_CHANGED}, when Maryland's reported pounds were inflated."
    words = _MEANS | _OTHER_FIGURES
    poor = [
        f"{words[row.quantity]}{f' in {row.fleet}' * bool(row.fleet)} in {row.period} "
        f"({significant(row.fitted, 3)} against {significant(row.observed, 3)})"
        for row in result.fit
        if row.quantity in words and abs(row.fitted / row.observed - 1) > _POOR_MEAN
    ] + [
        f"{place}'s months in {span.name} ({percent:.0f}% of the pounds are in the wrong one)"
        for span in request.periods
        for place in PLACES
        if (percent := wrong_month_percent(result.fit, span.name, place)) > _POOR_MONTHS
    ]
    if poor:
        yield f"The Bay fits these poorly, so check the data before using it: {listed(poor, '; ')}."
