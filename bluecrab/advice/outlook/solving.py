"""Finds the value of one field of an option that meets its aim."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy  # which imports its slow parts only when they are used

from api_schemas.advice.measures import BayChange
from api_schemas.advice.outlook import Option, Solve
from api_schemas.advice.varying import OTHER_END, day_number, with_value
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.measure_checks import limited_by
from bluecrab.advice.fishery.pots import applies_to
from bluecrab.advice.outlook.trial import Trial
from bluecrab.inputs.harvest import matches, matches_a_rule
from bluecrab.statistics.draws import percent_change

TOLERANCE_POINTS = 0.05
_MOST_SWEEPS = 8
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

    is_whole: bool = False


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


def solve(option: Option, unchanged: Trial) -> tuple[list[float], list[bool]]:
    """A value for each of `solved_fleets`, and whether it meets the aim. If not, it comes nearest.

    Fleets share the crabs, so each is solved in turn, over and over, until none needs to move.
    """
    assert option.solve
    aim, rules = option.solve, unchanged.question.rules
    fleets = solved_fleets(option, rules)
    ranges = [_range(option, aim, fleet, unchanged) for fleet in fleets]

    @cache
    def misses(values: tuple[float, ...]) -> list[float]:
        plain = with_values(option, rules, values)
        trial = Trial(
            unchanged.question, unchanged.baseline, plain, unchanged, aim.quantity in _OF_FEMALES
        )
        changes = (
            percent_change(
                trial.quantity(aim.quantity, each), unchanged.quantity(aim.quantity, each)
            )
            for each in fleets
        )
        return [0.0 if change is None else change - aim.change_percent for change in changes]

    values = [each.neutral for each in ranges]
    for sweep in range(_MOST_SWEEPS if len(fleets) > 1 else 1):
        before = list(values)
        for at, limits in enumerate(ranges):

            def miss(value: float, at: int = at) -> float:
                return misses((*values[:at], value, *values[at + 1 :]))[at]

            if sweep and not limits.is_whole and abs(miss(values[at])) <= TOLERANCE_POINTS / 2:
                continue
            # The fleets' values are alike, so the first fleet's is a good start for the others.
            alike = values[0] if aim.vary not in ("quota_lb", "bushel_limits") else limits.neutral
            values[at] = _root(miss, limits, values[at] if sweep else alike)
        if values == before:
            break

    def is_reached(at: int) -> bool:
        off, limits = misses(tuple(values))[at], ranges[at]
        if abs(off) <= TOLERANCE_POINTS or not limits.is_whole:
            return abs(off) <= TOLERANCE_POINTS
        return off * misses((*values[:at], limits.neutral, *values[at + 1 :]))[at] < 0

    return values, [is_reached(at) for at in range(len(values))]


def _root(miss: Callable[[float], float], limits: Range, start: float) -> float:
    """Walks from `start` in lengthening steps until the aim is passed, and then closes in."""
    least, most = sorted((limits.strictest, limits.loosest))
    start = min(max(start, least), most)
    tried = {start: miss(start)}
    if start == limits.neutral and abs(tried[start]) < 1e-6:
        return start
    ends = [limits.strictest, limits.loosest]
    # One step shows which way to go first, unless it changes nothing.
    probe = min(max(start + math.copysign(limits.step, ends[0] - ends[1]), least), most)
    tried[probe] = miss(probe)
    if abs(tried[probe]) > abs(tried[start]) and tried[probe] * tried[start] > 0:
        ends.reverse()
    for end in ends:
        here, step = start, limits.step
        while here != end:
            there = here + math.copysign(step, end - here) if abs(end - here) > step else end
            tried[there] = miss(there)
            if tried[there] * tried[here] <= 0:
                return _between(miss, limits, here, there)
            here, step = there, step * 3
    # Of equally near values, the one that changes the rules least.
    return min(tried, key=lambda value: (round(abs(tried[value]), 4), abs(value - limits.neutral)))


def _between(miss: Callable[[float], float], limits: Range, one: float, other: float) -> float:
    if not limits.is_whole:

        def near_enough(value: float) -> float:
            return 0.0 if abs(off := miss(value)) <= TOLERANCE_POINTS / 10 else off

        if miss(other) == 0:
            return other
        return float(
            scipy.optimize.brentq(near_enough, one, other, xtol=limits.step * 1e-5, disp=False)
        )
    # The fewest whole days that reach the aim are the first past it, counting from no change.
    near, far = sorted((one, other), key=lambda value: abs(value - limits.neutral))
    if (near - limits.neutral) * (far - limits.neutral) < 0:
        is_same_side = miss(limits.neutral) * miss(near) > 0
        near, far = limits.neutral, far if is_same_side else near
    short = np.sign(miss(near))
    while short and abs(far - near) > 1:
        middle = (near + far) // 2
        near, far = (middle, far) if np.sign(miss(middle)) == short else (near, middle)
    return far if short else near


def _range(option: Option, aim: Solve, fleet: int | None, unchanged: Trial) -> Range:
    rules, last = unchanged.question.rules, option.changes[-1]
    if fleet is not None:
        last = last.model_copy(update={"fleet": rules.fleets[fleet]})
    match aim.vary:
        case "effort_multiplier" | "bushel_limit_multiplier":
            return Range(neutral=1, strictest=0, loosest=20, step=0.1)
        case "close_early_days" | "delay_opening_days":
            return Range(neutral=0, strictest=366, loosest=-90, step=4, is_whole=True)
        case "min_width_mm":
            return _widths(last, rules)
        case "bushel_limits":
            return _bushels(last, unchanged)
        case "quota_lb":
            outcome = unchanged.this_year.outcome
            gears = [
                applies_to(last, rules, gear) for gear in unchanged.plan.schedule.fishing.gears
            ]
            landed_lb = outcome.pounds[:, :, gears].sum(axis=(1, 2)) * 1e6
            most = float(np.ceil(landed_lb.max() * 3 + 1))
            return Range(float(landed_lb.mean()), 0, most, step=max(float(landed_lb.mean()) / 8, 1))
        case _:
            other = day_number(getattr(last, OTHER_END[aim.vary]))
            longest = other + (364 if aim.vary.endswith("_to") else -364)
            return Range(neutral=other, strictest=longest, loosest=other, step=8, is_whole=True)


def _bushels(last: BayChange, unchanged: Trial) -> Range:
    """The search starts from the highest of today's limits, or with none, the largest landing."""
    trips = unchanged.question.planners[0].bushel_limits.trips
    assert trips is not None
    whose = limited_by(last, unchanged.question.rules)
    rows = np.concatenate([trips.of_fleet(*each) for each in whose])
    limits = np.where(np.isnan(trips.limit), trips.bushels, trips.limit)[rows]
    most = math.ceil(limits.max(initial=1))
    return Range(most, strictest=0, loosest=20 * most, step=most // 8 + 1, is_whole=True)


def _widths(last: BayChange, rules: Rules) -> Range:
    """A new limit replaces those of every matching rule, so the search starts from the highest."""
    ours = [
        rule for rule in rules.with_recreational if matches(last, rule.fleet or "unnamed", rule)
    ]
    highest = max(rule.min_width_mm or 0 for rule in ours)
    return Range(neutral=highest, strictest=min(last.max_width_mm or 300, 300), loosest=0, step=6)
