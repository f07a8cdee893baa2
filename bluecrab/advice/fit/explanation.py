"""The answer, assumptions and warnings of a fit."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from api_schemas.advice.bay_fit import BayFitRequest, BayFitResult
from bluecrab.advice.fit.figures import USUAL_SAMPLES
from bluecrab.advice.fit.history import source_of
from bluecrab.advice.fit.observations import MEASURES, SURVEYS, by_series, rests_on_priors
from bluecrab.advice.fit.pieces import Best
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.record import Record
from bluecrab.export.plain_names import plain
from bluecrab.inputs import temperature
from bluecrab.sentences import NOT_OFFICIAL, listed, significant

_MOST_APART = 0.5  # standard deviations between the two searches, about an R-hat of 1.05
_FEWEST_CONVERGED, _ENOUGH_CONVERGED = 0.7, 0.9  # of the draws
_POOR_MEAN, _POOR_SHARES = 0.2, 10.0  # a share, and a percent of the pounds or the crabs
_FAR_FROM_PRIOR, _FAR_FROM_FIT = 3.0, 3.5  # standard deviations

SCALE_NOT_KNOWN = (
    "The record has no count and no sizes, so the stock's scale and its fishing mortality rest on "
    "the priors: trust only their trends."
)


def unsettled(problem: Problem, best: Best, share_converged: float) -> Iterator[str]:
    """Each reason why the fit has not settled."""
    advice = "No figure can be trusted. Check the record for slips, or tighten the priors."
    if not best.has_converged.all():
        yield f"The fit has not settled: a search for the best fit did not converge. {advice}"
    elif best.apart.max() > _MOST_APART:
        worst = list(problem.free)[int(best.apart[: len(problem.free)].argmax())]
        yield (
            "The fit has not settled: two searches ended at different fits, which differ most in "
            f"{worst}. {advice}"
        )
    if share_converged < _FEWEST_CONVERGED:
        yield f"The fit has not settled: only {share_converged:.0%} of draws converged. {advice}"


def left_out_of_intervals(share_converged: float) -> Iterator[str]:
    if _FEWEST_CONVERGED <= share_converged < _ENOUGH_CONVERGED:
        yield (
            f"{1 - share_converged:.0%} of the draws did not converge, and copies of the others "
            "stand in for them. So the intervals may be too narrow."
        )


def answer(result: BayFitResult, record: Record) -> str:
    females = [row for row in result.estimates if row.quantity == "mature_females_millions"]
    fishing = [row for row in result.estimates if row.quantity == "fishing_mortality"]
    caught = max(row.year for row in result.residuals if row.measure.startswith("catch"))
    now, fished = females[-1], [row for row in fishing if row.year <= caught][-1]
    usual = float(np.mean([row.estimate for row in females]))
    sentences = [
        *["The fit has not settled, so none of this can be trusted yet."] * (not result.is_settled),
        f"On 1 January {now.year}, {result.stock.name} had about "
        f"{significant(now.estimate, 2)} million mature females in the best fit "
        f"({result.interval_level:.0%} interval {significant(now.low, 2)} to "
        f"{significant(now.high, 2)}), which is "
        f"{now.estimate / usual:.0%} of their mean since {females[0].year}.",
        f"Fishing mortality in {fished.year} was about {significant(fished.estimate, 2)} "
        f"({significant(fished.low, 2)} to {significant(fished.high, 2)}).",
    ]
    if rests_on_priors(record.rows):
        sentences.append(SCALE_NOT_KNOWN)
    elif not any(row.series.measure in ("count_millions", "size_share") for row in record.rows):
        sentences.append(
            "The record has no count and no sizes, so that scale rests on the total mortality that "
            "was given, and on the priors."
        )
    elif not any(row.series.measure == "count_millions" for row in record.rows):
        sentences.append(
            "No survey counts the stock, so that scale rests on the sizes and on the prior of "
            "natural mortality."
        )
    if poor := list(_poor_fits(result)):
        sentences.append(f"It fits {poor[0]} poorly{', and more besides' * (len(poor) > 1)}.")
    return " ".join(sentences)


def assumptions(request: BayFitRequest, record: Record) -> Iterator[str]:
    design, stock, series = record.design, record.design.stock, by_series(record.rows)
    yield NOT_OFFICIAL
    yield (
        "Each estimate is the best fit's. The other models give the median of the draws, which "
        "differs somewhat where the stock's scale is loosely known."
    )
    yield (
        "Growth, mean natural mortality and what each survey sees are the same in every year. "
        "Recruits, effort and natural mortality vary from year to year, by fitted amounts. The "
        "intervals span the doubt in all of these, and not a wrong form of model."
    )
    yield (
        "A year's recruits depend on the year before's eggs, by a fitted slope, about a level that "
        "wanders."
        + " Juveniles settle at 10 mm, and a recruit is one that lives to 100 mm."
        * (stock.recruitment_months is not None)
    )
    if "natural_mortality" in design.lasting:
        yield "No survey tells the sexes apart, so they are taken to die alike of natural causes."
    if not any(name.endswith("male_fishing") for name in design.lasting):
        yield "No catch tells the sexes apart, so their legal crabs are taken to be fished alike."
    if design.has_winter_counts:
        yield (
            "The record says little of how much fishing matters. A survey that misses many females "
            "fits, and so does one that misses few while more die naturally; the draws span both."
        )
    if any(each.measure == "size_share" for each in series):
        yield (
            "Each sample of sizes counts as fewer crabs than it states, by the method of Francis "
            f"(2011). One that states no number is taken to be of {USUAL_SAMPLES}."
        )
    if any(x.measure in SURVEYS and design.fleets.reported_as(x.source) for x in series):
        yield (
            "An index under a fleet's name is its catch for its effort. The fleet is taken not to "
            "have grown more efficient, and if it has, the stock has fallen more than this shows."
        )
    if record.caveat:
        yield record.caveat
    if request.landings.dataset and any(each.measure == "catch_pattern" for each in series):
        yield "Only the shape of the landings is used, not their totals (landings_are_complete)."
    if facts := [name for name, fact in stock.facts.given().items() if fact.median]:
        yield (
            "These loosely known figures are fitted to as well, as means over the record: "
            f"{listed(facts, most=20)} (facts)."
        )
    if temperature.is_default(stock.temperature):
        yield temperature.DEFAULT_ASSUMPTION
    elif record.climate.years_c:
        yield "Each day that the temperature record lacks has the record's mean for that day."
    yield (
        f"Of the crabs that are put back, {stock.release_mortality:.0%} are assumed to die "
        f"(release_mortality), and {stock.sponge_release_mortality:.0%} of those under a ban on "
        "sponge crabs (sponge_release_mortality). A fleet with no cull_ring_mm has no cull rings."
    )
    if not stock.recreational_share:
        yield "No recreational catch is counted (stock.recreational_share)."
    yield (
        "Each forecast in skill_scores knows only that winter's surveys and earlier rows. But the "
        "lasting values and the errors were fitted to those same years, so the scores are not "
        "wholly out of sample."
    )


def warnings(result: BayFitResult, record: Record) -> Iterator[str]:
    yield from record.warnings
    if rests_on_priors(record.rows):
        yield f"{SCALE_NOT_KNOWN} Sizes, or facts.total_mortality, would set the scale."
    series = by_series(record.rows)
    unsized = [
        source_of(each)
        for each in series
        if each.measure in SURVEYS
        and each.source not in record.design.selectivity
        and not record.design.fleets.reported_as(each.source)
        and (each.mature, each.min_width_mm, each.max_width_mm) == (None, None, None)
    ]
    if unsized:
        yield (
            f"These surveys give no widths, so they are taken to count every crab from 10 mm up: "
            f"{listed(unsized)}. If they see only some, give min_width_mm and max_width_mm."
        )
    if poor := list(_poor_fits(result)):
        yield f"The model fits these poorly, so check the data first: {listed(poor, '; ')}."
    yield from _pulled_priors(result, record)
    far = [
        f"the {plain(row.measure)}{f' of {row.sex}s' * bool(row.sex)} from “{row.source}” "
        f"in {row.year} "
        f"({significant(row.observed)}, against {significant(row.fitted, 3)})"
        for row in result.residuals
        if row.measure in SURVEYS or (row.measure != "size_share" and row.months > 1)
        if abs(row.standardized or 0) > _FAR_FROM_FIT
    ]
    far += [
        f"{row.source} of {row.year} ({significant(row.observed)}, against a forecast of "
        f"{significant(row.forecast, 3)})"
        for row in result.history
        if row.observed and row.forecast and not 1 / 6 < row.observed / row.forecast < 6
        if not (row.forecast_low or 0) < row.observed < (row.forecast_high or 0)
    ]
    if far:
        yield (
            "These figures are far from what the model expected, and are used as they are: "
            f"{listed(far, '; ')}. Check the earliest first, since a slip makes its neighbours "
            "look odd too."
        )


def _poor_fits(result: BayFitResult) -> Iterator[str]:
    misplaced: dict[str, float] = defaultdict(float)
    for row in result.fit:
        if row.quantity == "percent_of_catch":
            name = f"the months of {row.fleet or 'the catch'} in {row.period}"
            misplaced[name] += abs(row.fitted - row.observed) / 2
        elif abs(row.fitted / row.observed - 1) > _POOR_MEAN + 0.2 * (row.quantity in SURVEYS):
            is_own = row.quantity in MEASURES
            what = f"the {plain(row.quantity)}" + f" from “{row.source}”" * is_own
            where = f" in {row.fleet}" * (bool(row.fleet) and not is_own)
            both = f"{significant(row.fitted, 3)} against {significant(row.observed, 3)}"
            yield f"{what}{where} in {row.period} ({both})"
    for size in result.sizes:
        misplaced[f"the sizes of {size.source}"] += 50 * abs(size.fitted - size.observed)
    for name, percent in misplaced.items():
        if percent > _POOR_SHARES:
            yield f"{name} ({percent:.0f}% is in the wrong one)"


def _pulled_priors(result: BayFitResult, record: Record) -> Iterator[str]:
    unknowns, pulled = record.design.lasting | record.design.errors, []
    for row in result.parameters:
        prior = unknowns[row.parameter]
        times_off = max(row.estimate, 1e-300) / prior.median
        if abs(math.log(times_off)) > max(_FAR_FROM_PRIOR * prior.log_sd, math.log1p(_POOR_MEAN)):
            both = f"{significant(row.estimate, 3)} against {significant(prior.median, 3)}"
            pulled.append(f"{row.parameter} ({both})")
    if pulled:
        yield (
            "These values are fitted far from their priors' medians, so the priors and the record "
            f"disagree, and the fit is a compromise. Check the units of both: "
            f"{listed(pulled, '; ')}."
        )
