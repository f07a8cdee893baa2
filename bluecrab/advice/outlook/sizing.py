"""How an outlook is cut into rounds and pieces, none of which is long or large.

A baseline that is slow to find has the first round to itself. The options that are solved come
next, for as many rounds as they may need. The last round runs the savings, and then every option.
"""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from api_schemas.advice.measures import Measures
from api_schemas.advice.outlook import Option, OutlookRequest
from api_schemas.advice.varying import with_value
from bluecrab.advice.fishery.costs import Cost, cost_of, cut
from bluecrab.advice.fit.preparation import YEAR_WORK
from bluecrab.advice.outlook.preparation import may_move_effort, options, rules_of
from bluecrab.advice.setting.fit import fit_of
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import Piece
from bluecrab.inputs.case import Case

MOST_TRIALS = 32  # of one solve, which seldom needs half as many
DRAWS_SUMMED = 25  # at a time, so that a mean is the same however the draws are shared out

_MOST_DRAWS_FOR_SAVINGS, _WEEKS = 64, 53
_YEARS_A_PIECE = 3000  # about half a second, so that two workers share a small job
_LONG = 3  # times as long, for a piece of a search or of the savings
_YEARS_TO_PLAN = 15  # of one run, for a trial's rules


class Task(NamedTuple):
    """Pieces that follow one another, and share the draws of some options or the weeks."""

    kind: Literal["baseline", "solve", "savings", "options"]
    options: range
    pieces: int
    cost: Cost
    """Of one draw."""

    trials: int = 1
    """The most that a solve makes in this round."""

    def batches(self, part: int, draws: int) -> list[range]:
        """The draws of one of its pieces, as they are run side by side."""
        unit = min(DRAWS_SUMMED, self.cost.at_once)
        own = Piece(index_in_round=part, pieces_in_round=self.pieces).share(math.ceil(draws / unit))
        return cut(range(draws)[own.start * unit : own.stop * unit], self.cost.at_once, unit)


def rounds(case: Case[OutlookRequest]) -> list[list[Task]]:
    """Call it through `case.once`."""
    request, costs = case.request, [_cost(case, each) for each in options(case.request)]

    def pieces(cost: Cost, longer: int = 1) -> int:
        most = math.ceil(request.replicates / min(DRAWS_SUMMED, cost.at_once))
        return min(math.ceil(cost.years * request.replicates / longer / _YEARS_A_PIECE), most)

    solves, last = list[list[Task]](), list[Task]()
    for number, (option, cost) in enumerate(zip(options(request), costs, strict=True)):
        if option.solve:
            is_long = option.solve.quantity == "next_year_eggs" or bool(option.fisheries)
            trial = cost._replace(years=cost.years * (1 + is_long))
            years = trial.years * (request.replicates + _YEARS_TO_PLAN)
            trials = max(int(_LONG * _YEARS_A_PIECE / years), 1)
            task = Task("solve", range(number, number + 1), pieces(trial, _LONG), trial, trials)
            for at in range(math.ceil(MOST_TRIALS / trials)):
                solves += [[]] * (at == len(solves))
                solves[at].append(task)
        cost = cost._replace(years=cost.years * (4 if may_move_effort(option) else 2))
        if last and (last[-1].cost.years + cost.years) * 100 <= _YEARS_A_PIECE:
            _, numbers, _, (years, at_once), _ = last.pop()
            number, cost = numbers.start, Cost(years + cost.years, min(at_once, cost.at_once))
            numbers = range(number, numbers.stop + 1)
        else:
            numbers = range(number, number + 1)
        last.append(Task("options", numbers, pieces(cost), cost))
    if request.include_savings:
        cost, fleets = savings_cost(case), len(case.once(rules_of).fleets)
        years = 30 * fleets * cost.years * min(savings_draws(case), request.replicates)
        count = min(2 * math.ceil(years / (2 * _LONG * _YEARS_A_PIECE)), _WEEKS)
        last.insert(
            0, Task("savings", range(0), count, Cost(years / request.replicates, cost.at_once))
        )
    baseline = [[Task("baseline", range(0), 1, Cost(0, 1))]]
    return [*baseline * (_years_to_start(case) > _YEARS_A_PIECE), *solves, last]


def placed(case: Case[OutlookRequest]) -> Iterator[tuple[Task, range]]:
    """Every task in order, with the indices of its pieces."""
    first = 0
    for task in (task for tasks in case.once(rounds) for task in tasks):
        yield task, range(first, first := first + task.pieces)


def size(case: Case[OutlookRequest]) -> Size:
    request, rules, each_round = case.request, case.once(rules_of), case.once(rounds)
    each_option, fleets = options(request), len(rules.fleets)
    years = sum(task.cost.years for task in each_round[-1])
    solved = {task.options: task.cost for task, _ in placed(case) if task.kind == "solve"}
    years += sum(cost.years for cost in solved.values()) * MOST_TRIALS / 2
    spells = len(rules.regulations) * sum(3 + len(option.changes) for option in each_option)
    catches = sum(5 + 33 * (fleets + len(option.fisheries)) for option in each_option)
    # The finish makes each option's calendar, and its intervals for every fleet and month.
    tables = 40 + 5 * len(rules.regulations) + request.replicates * fleets / 40
    return Size(
        rounds=tuple(sum(task.pieces for task in tasks) for tasks in each_round),
        years=1,
        replicates=request.replicates,
        scenarios=len(request.options),
        result_rows=spells + catches + 2 * _WEEKS * fleets * request.include_savings,
        work=(years * request.replicates + 3200 + _years_to_start(case)) * YEAR_WORK,
        piece_work=max(_years_uncut(case), len(each_option) * tables) * YEAR_WORK,
    )


def usual_cost(case: Case[OutlookRequest]) -> Cost:
    return cost_of(case.once(rules_of), Measures(), case.request.losses)


def savings_cost(case: Case[OutlookRequest]) -> Cost:
    return cost_of(case.once(rules_of), Measures(), case.request.losses, spells=_WEEKS)


def savings_draws(case: Case[OutlookRequest]) -> int:
    """The most on which each week's closure is run."""
    return min(_MOST_DRAWS_FOR_SAVINGS, 2 * savings_cost(case).at_once)  # it keeps less


def _years_uncut(case: Case[OutlookRequest]) -> float:
    """What some piece must do for every draw, however the job is cut."""
    request = case.request
    years = usual_cost(case).years + savings_cost(case).years * request.include_savings
    return max(_years_to_start(case), request.replicates * years)


def _years_to_start(case: Case[OutlookRequest]) -> float:
    """To find the effort that takes the baseline's exploitation, shares or landings."""
    request, rules = case.request, case.once(rules_of)
    is_scaled = request.female_exploitation is not None or rules.catch_shares is not None
    years = request.replicates * (3 * is_scaled + bool(request.landings))
    years += 15 * min(request.replicates, case.once(fit_of).draws) * bool(request.landings)
    return years * usual_cost(case).years


def _cost(case: Case[OutlookRequest], option: Option) -> Cost:
    """Of one year, with any value that is to be found in its place."""
    rules = case.once(rules_of)
    if aim := option.solve:
        found = [with_value(option.changes[-1], aim.vary, 1)]
        changes = option.changes[:-1] + found * (len(rules.fleets) if aim.each_fleet else 1)
        option = option.model_copy(update={"changes": changes})
    return cost_of(rules, option, case.request.losses)
