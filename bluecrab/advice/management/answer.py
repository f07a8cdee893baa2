"""The answer of a closed loop: what it takes as given, how today's rules do, and what is best."""

from collections.abc import Iterator, Sequence

import numpy as np

from api_schemas.advice.management import ManagementResult
from bluecrab.advice.management import preparation, rebuilding
from bluecrab.advice.management.explanation import booms
from bluecrab.advice.management.operating_model import Study
from bluecrab.advice.management.standings import Standing, found_in_words, risk_metric, standings_of
from bluecrab.advice.setting.spawning import is_long_term, is_todays, level_in_words
from bluecrab.advice.words.long_runs import doubts, females_in_words, recent_deaths
from bluecrab.arrays import Floats
from bluecrab.export.figures import chance, counted, joined, percent, setting
from bluecrab.export.plain_names import plain
from bluecrab.sentences import listed, significant

_MOST_NAMED = 3
_FEW_REPLICATES = 30
_WORTH_SAYING = 0.1  # a share of seasons, or of eggs


def unsafe_world(study: Study, result: ManagementResult) -> str | None:
    """The operating model, if any, under which the answer needs a further run with no fishing."""
    standings = standings_of(result, risk_metric(study))
    best, has_closure = _best(study, standings), not all(x.catch for x in standings.values())
    is_unsafe = study.basis.is_judged and best.chance > study.request.acceptable_risk
    return best.worst if is_unsafe and not has_closure else None


def answer(study: Study, result: ManagementResult, unfished: Floats | None) -> str:
    """`unfished` has each metric with no fishing, under `unsafe_world`."""
    basis, standings = study.basis, standings_of(result, risk_metric(study))
    rules = (basis.rules(each.baseline) for each in study.request.procedures)
    sentences = list(doubts(basis, study.start.warnings, rules))
    if names := booms(study, result):
        sentences.append(
            f"Under {listed(names)} the stock grows beyond belief: check its settings."
        )
    sentences.append(_recruitment(study, result))
    sentences += recent_deaths(study.start)
    if result.rebuilding:
        sentences += rebuilding.sentences(study, result)
    if basis.is_judged:
        sentences += _judged(study, standings, unfished)
    elif not result.rebuilding:
        sentences += _unjudged(study, standings)
    sentences += _tuned(study, result, standings)
    sentences += _rates(study)
    sentences += _sperm(study, standings)
    if study.request.replicates < _FEW_REPLICATES:
        sentences.append(
            f"With only {counted(study.request.replicates, 'replicate')}, this is rough."
        )
    return " ".join(sentences)


def _recruitment(study: Study, result: ManagementResult) -> str:
    used, *others = result.operating_models
    world = preparation.worlds(study.request)[used.operating_model]
    under = f"under “{used.operating_model}”, " * bool(others or used.operating_model != "base")
    level = level_in_words(world, study.basis, used.mean_juveniles_millions)
    past = significant(used.long_term_juveniles_millions, 2)
    beside = "" if f" {past} million" in level else f"; the record's mean is {past} million"
    beside += ", which is hopeful if it is lower today" * is_long_term(world)
    moves = "wander about" if is_todays(world) else "hold at"
    return f"As of {study.basis.year}, {under}recruitment is taken to {moves} {level}{beside}."


def _compared(study: Study, standings: dict[str, Standing]) -> list[Standing]:
    """The procedures that fish and could be adopted. Perfect information is only a yardstick."""
    fishing = [each for each in study.request.procedures if standings[each.name].catch > 0]
    real = [each for each in fishing if not each.perfect_information]
    return [standings[each.name] for each in real or fishing]


def _best(study: Study, standings: dict[str, Standing]) -> Standing:
    """The one with the most catch at an acceptable risk, or else the safest that fishes."""
    fishing, limit = _compared(study, standings), study.request.acceptable_risk
    safest = min(fishing or standings.values(), key=lambda each: (each.chance, -each.catch))
    acceptable = (each for each in fishing if each.chance <= limit)
    return max(acceptable, key=lambda each: each.catch, default=safest)


def _todays(study: Study, standings: dict[str, Standing]) -> Standing | None:
    todays = filter(preparation.is_todays_rules, study.request.procedures)
    return next((standings[each.name] for each in todays), None)


def _judged(study: Study, standings: dict[str, Standing], unfished: Floats | None) -> Iterator[str]:
    limit, fishing = study.request.acceptable_risk, _compared(study, standings)
    best = _best(study, standings)
    acceptable = bool(fishing) and best.chance <= limit
    if fishing:
        first = _todays(study, standings) or best
        females = "the count of adult females" if study.basis.survey else "mature females"
        yield (
            f"Over {counted(study.request.years, 'year')}, “{first.name}” {_lands(first)} "
            f"{females} below the threshold of {study.basis.points.threshold_females_millions:g} "
            f"million in {_risk(first, limit)}."
        )
        if not acceptable:
            yield f"No rule that was tried keeps the risk within {percent(limit)}."
        lead = (
            "The most catch within the limit is from" if acceptable else "The safest that fishes is"
        )
        if best != first:
            yield f"{lead} “{best.name}”: it {_lands(best)} a risk of {_risk(best, limit)}."
        elif len(fishing) > 1:
            yield f"{lead} “{best.name}”."
    yield from _costs(best)
    if not acceptable:
        under = f" under “{best.worst}”" * _has_worlds(best)
        metric, closed = risk_metric(study), min(standings.values(), key=lambda each: each.catch)
        risk = closed.means[metric][best.worst]
        risk = risk if unfished is None else unfished[preparation.METRICS.index(metric)]
        yield f"With no fishing, the risk{under} is {chance(risk)}."
    elif (safest := min(standings.values(), key=lambda each: each.chance)).chance < best.chance:
        yield f"The safest procedure is “{safest.name}”, with a risk of {chance(safest.chance)}."


def _has_worlds(each: Standing) -> bool:
    return len(each.means["catch_million_lb"]) > 1


def _lands(each: Standing) -> str:
    """The catch, up to where the risk is to follow."""
    lands = f"lands {significant(each.catch, 2)} million lb a year"
    if not _has_worlds(each):
        return f"{lands}, with"
    worst = significant(each.means["catch_million_lb"][each.worst], 2)
    return (
        f"{lands} as a mean of the operating models; under its riskiest, “{each.worst}”, it lands "
        f"{worst} million lb, with"
    )


def _risk(each: Standing, limit: float) -> str:
    """Against the limit. It has its interval if chance could have put it on the wrong side."""
    low, high = each.risk.low, each.risk.high
    is_close = each.chance != limit and f"{each.chance:.0%}" == f"{limit:.0%}"
    said = f"{f'{each.chance:.1%}' if is_close else chance(each.chance)} of winters"
    side = "over" if each.chance > limit else "within"
    said += f", which is {side} the limit of {percent(limit)}"
    if low is not None and high is not None and low <= limit < high:
        said += f", but perhaps by chance ({low:.0%} to {high:.0%})"
    return said


def _costs(each: Standing) -> Iterator[str]:
    """What its mean catch hides."""
    parts = []
    if swing := each.mean("catch_variability"):
        parts.append(f"the catch changes by {swing:.0%} from one year to the next, on average")
    if (often := each.most("probability_overfishing")) >= _WORTH_SAYING:
        parts.append(
            f"there is overfishing in {'up to ' * _has_worlds(each)}{chance(often)} of seasons"
        )
    if parts:
        yield f"Under “{each.name}”, {', and '.join(parts)}."


def _unjudged(study: Study, standings: dict[str, Standing]) -> Iterator[str]:
    """With no threshold, each procedure is set beside today's stock and the record's."""
    basis, past = study.basis, study.past_females.mean(axis=0)
    females, usual = females_in_words(basis), basis.fit.usual_catch_lb.sum() / 1e6
    shown: Sequence[Standing] = _compared(study, standings)[:_MOST_NAMED]
    shown = [*shown, *(each for each in standings.values() if not each.catch)][: len(shown) + 1]
    clauses: list[str] = []
    for each in shown:
        catch, left = (significant(x, 2) for x in (each.catch, each.mean("adult_females_millions")))
        lands = f"lands {catch} million lb{' a year' * (not clauses)} and " * (each.catch > 0)
        clauses.append(f"“{each.name}” {lands}leaves {left} million{f' {females}' * (not clauses)}")
    has_worlds = _has_worlds(shown[0])
    yield (
        f"Over {counted(study.request.years, 'year')}, "
        f"{'as a mean of the operating models, ' * has_worlds}{'; '.join(clauses)}."
    )
    risks = joined(chance(each.chance) for each in shown)
    yield (
        f"{'In that order, the' if len(shown) > 1 else 'The'} share of winters with fewer females "
        f"than in any year of the record is{', at worst,' * has_worlds} {risks}."
    )
    yield (
        f"With no threshold to judge by, the yardsticks are today's {significant(past[-1], 2)} "
        f"million {females}, the record's mean of {significant(past.mean(), 2)} million, and its "
        f"mean catch under today's rules, {significant(usual, 2)} million lb."
    )


def _tuned(study: Study, result: ManagementResult, standings: dict[str, Standing]) -> Iterator[str]:
    chosen = {row.procedure: row for row in result.tuning if row.is_chosen}
    tuned = [each for each in study.request.procedures if each.tune and not each.tune.rebuild]
    for procedure in tuned[:_MOST_NAMED]:
        assert procedure.tune
        tune, each = procedure.tune, standings[procedure.name]
        field = plain(tune.vary) + f" in step {procedure.tuned_step}" * bool(procedure.tuned_step)
        if not (row := chosen.get(procedure.name)):
            what = "value" if procedure.tunes_a_change else field
            yield f"No {what} that was tried for “{procedure.name}” is safe."
            continue
        value = setting(tune.vary, float(f"{row.value:.2g}"))
        if procedure.tunes_a_change:
            found = found_in_words(procedure, row.value, row.day)
            yield f"“{procedure.name}” was tuned to {found}."
        else:
            yield f"The {field} of “{procedure.name}” was tuned to {value}."
        limit = tune.max_probability_below_threshold
        if not study.basis.is_judged:
            continue
        if each != _best(study, standings) or limit != study.request.acceptable_risk:
            yield f"On new replicates it {_lands(each)} a risk of {_risk(each, limit)}."
        if each != _best(study, standings):
            yield from _costs(each)


def _rates(study: Study) -> Iterator[str]:
    """With no winter count, a rate is of many small crabs too, and so is smaller than it sounds."""
    procedures = study.request.procedures
    sets_efforts = ("no-fishing", "fixed-rules")
    has_rates = any(
        any(step.rate for step in each.steps) if each.steps else each.kind not in sets_efforts
        for each in procedures
    )
    if has_rates and not study.basis.survey:
        model = study.stock_in(next(iter(preparation.worlds(study.request).values())))
        yield (
            "A rate is a share of the females of every size, of which today's effort takes "
            f"{significant(100 * model.reproduction.usual_exploitation, 2)}%."
        )


def _sperm(study: Study, standings: dict[str, Standing]) -> Iterator[str]:
    """Why a great loss of fertilised eggs may leave the stock much as it was."""
    shares = (
        pair for each in standings.values() for pair in each.means["fertilised_share"].items()
    )
    name, share = min(shares, key=lambda pair: pair[1], default=("", 1.0))
    if 1 - share < _WORTH_SAYING or not any(each.catch for each in standings.values()):
        return
    reproduction = study.stock_in(preparation.worlds(study.request)[name]).reproduction
    usual = float(np.nan_to_num(reproduction.usual_fertilised_share, nan=1).mean())
    if usual < 1 - _WORTH_SAYING or share < usual - _WORTH_SAYING:
        fewer = 1 - float(np.mean(reproduction.curve.juveniles(np.array([0.9]))))
        yield (
            f"Under “{name}”, up to {1 - share:.0%} of eggs go unfertilised. That costs less than "
            f"it seems: the fitted recruitment already allows for the loss of {1 - usual:.0%} "
            f"under today's fishing, and 10% fewer eggs change the recruits by {-fewer:+.0%}."
        )
