"""Finds the value of one field of an option that meets its aim.

A search may take several rounds of pieces, each of which goes through it again from the trials
that are known. A trial is kept as three rows, each by fleet: its values, and the sums over the
draws of what is aimed at, under those values and under the baseline.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from api_schemas.advice.measures import BayChange, Measures
from api_schemas.advice.outlook import Option, Solve
from api_schemas.advice.varying import OTHER_END, WHOLE, day_number, with_value
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.measure_checks import limited_by
from bluecrab.advice.outlook.baseline import Baseline
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.outlook.sizing import MOST_TRIALS
from bluecrab.advice.outlook.trial import Trial
from bluecrab.arrays import Floats
from bluecrab.inputs.harvest import matches, matches_a_rule
from bluecrab.statistics.draws import percent_change

TOLERANCE_POINTS = 0.05
_MOST_SWEEPS = 8
_STEPS_AMONG_OTHERS = 3  # within a bracket, which goes stale as the other fleets move
_POINTS_A_STEP = 3  # about the least that a range's step does to an aim
_DRAWS_FOR_A_START = 16
_LEAST_RING_MM = 20.0  # which lets out no crab that a pot would hold
_OF_FEMALES = ("female_catch_lb", "adult_females", "eggs", "next_year_eggs")


@dataclass(frozen=True)
class Range:
    """The values that a field may take, between the strictest and the loosest."""

    neutral: float
    """The value at which the field does nothing."""

    strictest: float
    loosest: float

    step: float
    """A small change of the value."""


def solved_fleets(option: Option, rules: Rules) -> list[int | None]:
    """The fleets that each get a value, or just None if one value serves for all."""
    assert option.solve
    if not option.solve.each_fleet:
        return [None]
    last = option.changes[-1]
    return [
        number
        for number, name in enumerate(rules.fleets)
        if last.fleet in (None, name)
        and matches_a_rule(last.model_copy(update={"fleet": name}), rules.regulations)
    ]


def with_values(option: Option, rules: Rules, values: Sequence[float]) -> Option:
    """The plain option that has these values, one for each of `solved_fleets`."""
    if option.solve is None:
        return option
    *earlier, last = option.changes
    field, changes = option.solve.vary, []
    for fleet, value in zip(solved_fleets(option, rules), values, strict=True):
        whose = {} if fleet is None else {"fleet": rules.fleets[fleet]}
        changes.append(with_value(last, field, value).model_copy(update=whose))
    return option.model_copy(update={"changes": [*earlier, *changes], "solve": None})


def more_trials(
    question: Question,
    baseline: Baseline,
    option: Option,
    known: Sequence[Floats],
    batches: Sequence[range],
    most: int,
) -> list[Floats]:
    """The next so many trials, or fewer if the search ends. Only one, unless it has every draw."""
    assert option.solve
    aim, fleets = option.solve, solved_fleets(option, question.rules)
    first = Trial(
        question, baseline.only(range(min(_DRAWS_FOR_A_START, question.savings_draws))), Measures()
    )
    search = _search([_range(option, aim, fleet, first) for fleet in fleets], aim.vary)

    def sums(trial: Trial) -> Floats:
        return np.array([trial.quantity(aim.quantity, fleet).sum() for fleet in fleets])

    unchanged = (Trial(question, baseline.only(each), Measures()) for each in batches)
    usual = [(each.baseline, each.million_lb, sums(each)) for each in unchanged]
    trials, misses, values = list(known), dict[tuple[float, ...], Floats](), next(search)
    while values and len(misses) < min(len(known) + most, MOST_TRIALS):
        if values not in misses:
            if len(misses) == len(trials):
                plain, is_of_females = (
                    with_values(option, question.rules, values),
                    aim.quantity in _OF_FEMALES,
                )
                ours = sum(sums(Trial(question, x, plain, lb, is_of_females)) for x, lb, _ in usual)
                trials.append(np.array([values, ours, sum(each for *_, each in usual)]))
            misses[values] = _misses(aim, trials[len(misses)])
        values = search.send(misses[values])
    return trials[len(known) :]


def summed(parts: Sequence[Floats]) -> Floats:
    """The trials of the pieces that shared their draws."""
    whole = np.sum(parts, axis=0)
    if whole.size:
        whole[:, 0] = parts[0][:, 0]
    return np.asarray(whole)


def solution(option: Option, trials: Sequence[Floats]) -> tuple[list[float], list[bool]]:
    """A value for each of `solved_fleets`, and whether it meets the aim. If not, it comes nearest.

    Whole days and bushels meet it by passing it. Of equally near values, the one is taken that
    changes the rules least.
    """
    if (aim := option.solve) is None:
        return [], []
    values, misses = np.array(trials)[:, 0], np.array([_misses(aim, each) for each in trials])
    is_near = np.abs(misses) <= TOLERANCE_POINTS
    is_met = misses * misses[0] <= 1e-12 if aim.vary in WHOLE else is_near
    changes = np.abs(values - values[0]).sum(axis=1)
    best = np.lexsort([changes, np.abs(misses).sum(axis=1).round(4), -is_met.sum(axis=1)])[0]
    return values[best].tolist(), (is_met | is_near)[best].tolist()


def _misses(aim: Solve, trial: Floats) -> Floats:
    """[fleet]: by how many percentage points."""
    changes = (percent_change(ours, usual) for ours, usual in trial[1:].T)
    return np.array([0.0 if change is None else change - aim.change_percent for change in changes])


def _search(ranges: Sequence[Range], field: str) -> Generator[tuple[float, ...], Floats, None]:
    """Gives values to try, and is sent their misses. It gives none once it has ended.

    Every fleet takes a step of its own search in each trial. They share the crabs, so they then
    search again from where they ended, until none needs to move.
    """
    values, is_whole = [each.neutral for each in ranges], field in WHOLE
    first = misses = yield tuple(values)
    steps = MOST_TRIALS if len(ranges) == 1 or is_whole else _STEPS_AMONG_OTHERS
    going = {at: _root(x, x.neutral, first[at], is_whole, steps) for at, x in enumerate(ranges)}
    can_be_met = np.ones(len(ranges), dtype=bool)
    for _ in range(_MOST_SWEEPS if len(ranges) > 1 else 1):
        before = list(values)
        for root in going.values():
            next(root)
        while going:
            for at, root in list(going.items()):
                try:
                    values[at] = root.send(misses[at])
                except StopIteration as end:
                    values[at], can_be_met[at] = end.value
                    del going[at]
            misses = yield tuple(values)
        if values == before:
            break
        is_off = can_be_met & (is_whole | (abs(misses) > TOLERANCE_POINTS / 2))
        for at in np.flatnonzero(is_off).tolist():
            step = 1 if is_whole else ranges[at].step * abs(misses[at]) / _POINTS_A_STEP
            going[at] = _root(
                replace(ranges[at], step=step), values[at], first[at], is_whole, steps
            )
    yield ()


_Root = Generator[float, float, tuple[float, bool]]


def _root(limits: Range, start: float, short: float, is_whole: bool, steps: int) -> _Root:
    """Walks from `start` in lengthening steps until the aim is passed, and then closes in.

    It returns a value, and whether the aim was passed. `short` is the miss with no change.
    """
    tried = {start: (yield start)}
    if abs(tried[start]) < 1e-6:
        return start, True
    ends = [limits.strictest, limits.loosest]
    if tried[start] * short < 0:  # it has gone too far
        ends.sort(key=lambda end: (end - start) * (start - limits.neutral))
    # If the first step leads away from the aim, the other way is tried first.
    walks = [_walk(start, end, limits.step) for end in ends]
    while walks:
        for here, there in walks.pop(0):
            tried[there] = yield there
            if tried[there] * tried[here] <= 0:
                bracket = {x: tried[x] for x in (here, there)}
                return (yield from _between(bracket, short, is_whole, steps)), True
            if here == start and walks and abs(tried[there]) > abs(tried[start]):
                walks.append(_walk(there, ends[0], 3 * limits.step))
                break
    return min(tried, key=lambda x: (round(abs(tried[x]), 4), abs(x - limits.neutral))), False


def _walk(here: float, end: float, step: float) -> Iterator[tuple[float, float]]:
    while here != end:
        there = here + math.copysign(step, end - here) if abs(end - here) > step else end
        yield here, there
        here, step = there, step * 3


def _between(
    bracket: dict[float, float], short: float, is_whole: bool, steps: int
) -> Generator[float, float, float]:
    """By false position, in its Illinois form. A whole number ends on the first past the aim."""
    (old, old_miss), (new, miss) = bracket.items()
    for _ in range(steps):
        if abs(new - old) <= 1 if is_whole else abs(miss) <= TOLERANCE_POINTS / 10:
            break
        value = new - miss * (new - old) / (miss - old_miss) if miss * old_miss else (new + old) / 2
        if is_whole:
            value = min(max(round(value), min(old, new) + 1), max(old, new) - 1)
        found = yield value
        is_across = (found * short > 0) != (miss * short > 0)
        old, old_miss = (new, miss) if is_across else (old, old_miss / 2)
        new, miss = value, found
    return old if is_whole and miss * short > 0 else new


def _range(option: Option, aim: Solve, fleet: int | None, unchanged: Trial) -> Range:
    rules, last = unchanged.question.rules, option.changes[-1]
    if fleet is not None:
        last = last.model_copy(update={"fleet": rules.fleets[fleet]})
    match aim.vary:
        case "effort_multiplier" | "bushel_limit_multiplier":
            return Range(neutral=1, strictest=0, loosest=20, step=0.1)
        case "close_early_days" | "delay_opening_days":
            return Range(neutral=0, strictest=366, loosest=-90, step=4)
        case "min_width_mm":
            return _widths(last, rules)
        case "cull_ring_mm":
            rings = [mm for fleet, mm in rules.ring_mm.items() if last.fleet in (None, fleet)]
            return Range(max([*rings, _LEAST_RING_MM]), 120, _LEAST_RING_MM, step=4)
        case "bushel_limits":
            return _bushels(last, unchanged)
        case "quota_lb":
            whose = last.model_dump(include={"fleet", "sex", "shell"})
            closable = Measures(changes=[BayChange(**whose, quota_lb=1e12)])
            trial = Trial(unchanged.question, unchanged.baseline, closable)
            landed_lb = trial.this_year.outcome.against_quota(trial.plan.quotas[0].gears) * 1e6
            most = float(np.ceil(landed_lb.max() * 10 + 1))
            return Range(float(landed_lb.mean()), 0, most, step=max(float(landed_lb.mean()) / 8, 1))
        case _:
            other = day_number(getattr(last, OTHER_END[aim.vary]))
            longest = other + (364 if aim.vary.endswith("_to") else -364)
            return Range(neutral=other, strictest=longest, loosest=other, step=8)


def _bushels(last: BayChange, unchanged: Trial) -> Range:
    """The search starts from the highest of today's limits, or with none, the largest landing."""
    trips = unchanged.question.planners[0].bushel_limits.trips
    assert trips is not None
    whose = limited_by(last, unchanged.question.rules)
    rows = np.concatenate([trips.of_fleet(*each) for each in whose])
    limits = np.where(np.isnan(trips.limit), trips.bushels, trips.limit)[rows]
    most = math.ceil(limits.max(initial=1))
    return Range(most, strictest=0, loosest=20 * most, step=most // 8 + 1)


def _widths(last: BayChange, rules: Rules) -> Range:
    """A new limit replaces those of every matching rule, so the search starts from the highest."""
    ours = [
        rule for rule in rules.with_recreational if matches(last, rule.fleet or "unnamed", rule)
    ]
    highest = max(rule.min_width_mm or 0 for rule in ours)
    return Range(neutral=highest, strictest=min(last.max_width_mm or 300, 300), loosest=0, step=6)
