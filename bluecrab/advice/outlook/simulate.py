"""One piece of an outlook: it finds the baseline, and runs its share of the options."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.advice.measures import Measures
from api_schemas.advice.operating_models import Spawning
from api_schemas.advice.outlook import OutlookRequest
from bluecrab.advice.fishery.costs import cut
from bluecrab.advice.fit.unknowns import SPAWNERS
from bluecrab.advice.outlook import calendars, preparation, savings, sizing, solving
from bluecrab.advice.outlook.baseline import Baseline, Found, at_risk
from bluecrab.advice.outlook.option_run import January
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.outlook.trial import Trial
from bluecrab.advice.setting.spawning import sperm_table
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, SHELLS
from bluecrab.execution.pieces import Piece, PieceOutput, packed_rows
from bluecrab.inputs.case import Case
from bluecrab.stock.crabs import ADULT_FEMALES, ADULT_MALES, counted
from bluecrab.stock.efforts import for_mean_catch
from bluecrab.stock.life import Life

_MOST_DRAWS_FOR_TARGET = 200


def run_piece(case: Case[OutlookRequest], piece: Piece) -> PieceOutput:
    """Arrays named "number/what" for each option, and "moved number/what" if its effort moves.

    The others are "solve/trials", "savings/what", "start/what", "found/what" and
    "calendar/number".
    """
    task, own = next(each for each in sizing.placed(case) if piece.index in each[1])
    part, question = piece.index - own.start, case.once(Question.of)
    if task.kind == "baseline":
        return {f"found/{name}": array for name, array in Found.of(question)._asdict().items()}
    baseline = _baseline(case, piece)
    if task.kind == "savings":
        unchanged = Trial(question, baseline, Measures())
        weeks = savings.run_weeks(unchanged, part, task.pieces, task.cost.at_once)
        return {f"savings/{name}": array for name, array in weeks.items()}
    batches = task.batches(part, case.request.replicates)
    tried = {number: _tried(case, piece, number) for number in task.options}
    if task.kind == "solve":
        [(number, rounds)] = tried.items()
        if rounds and len(rounds[-1]) < task.trials:  # the search has ended
            return {"solve/trials": np.zeros(0)}
        option = question.options[number]
        known = [trial for each in rounds for trial in each]
        rows = solving.more_trials(question, baseline, option, known, batches, task.trials)
        return {"solve/trials": np.array(rows)}
    kept = defaultdict(list)
    for batch in batches:
        for name, array in _options(question, baseline.only(batch), tried, batch):
            kept[name].append(array)
    output = {name: np.concatenate(arrays) for name, arrays in kept.items()}
    if 0 in task.options and part == 0:
        january = _january(case, baseline)
        output |= {f"start/{name}": array for name, array in january._asdict().items()}
    return output


def _tried(case: Case[OutlookRequest], piece: Piece, number: int) -> list[Floats]:
    """For each earlier round, the trials of one option's solve, summed over all the draws."""
    return [
        solving.summed([piece.earlier[at]["solve/trials"] for at in own])
        for task, own in sizing.placed(case)
        if task.kind == "solve" and number in task.options and own.stop <= len(piece.earlier)
    ]


def _options(
    question: Question, baseline: Baseline, tried: dict[int, list[Floats]], draws: range
) -> Iterator[tuple[str, NDArray[Any]]]:
    usual = Trial(question, baseline, Measures()).million_lb if 0 not in tried else None
    for number, rounds in tried.items():
        option, known = question.options[number], [trial for each in rounds for trial in each]
        values, is_reached = solving.solution(option, known)
        plain = solving.with_values(option, question.rules, values)
        if 0 in draws:
            yield f"calendar/{number}", packed_rows(calendars.spells(question, plain))
        asked = {str(number): plain}
        if preparation.may_move_effort(option):
            asked[f"moved {number}"] = plain.model_copy(update={"effort_displaced": 1.0})
        for part, measures in asked.items():
            trial = Trial(question, baseline, measures, usual)
            usual = trial.million_lb if usual is None else usual
            solved = {"solved_values": [values], "is_reached": [is_reached]}
            for name, array in (_kept(trial) | solved).items():
                yield f"{part}/{name}", np.asarray(array)


def warm_up() -> None:
    """Loads the compiled loop, and finds the stored fit's January, which most requests use."""
    run_piece(Case("season-outlook", OutlookRequest(options=[], seed=0)), Piece())


def _baseline(case: Case[OutlookRequest], piece: Piece) -> Baseline:
    def work_out(case: Case[OutlookRequest]) -> Baseline:
        question, is_found = case.once(Question.of), next(sizing.placed(case))[0].kind == "baseline"
        handed_on = (piece.earlier[0][f"found/{name}"] for name in Found._fields)
        found = Found(*handed_on) if is_found else Found.of(question)
        return Baseline.of(question, found, case.seed)

    return case.once(work_out, key=Baseline)


def _january(case: Case[OutlookRequest], baseline: Baseline) -> January:
    females = np.exp(baseline.start.yearly[SPAWNERS])
    females[:, -1] = counted(baseline.start.crabs, baseline.start.life)[:, ADULT_FEMALES]
    return January(
        draws=baseline.draws,
        at_risk=at_risk(baseline.start),
        females=females,
        females_at_target=_females_at_target(case, baseline),
        warnings=np.array(baseline.start.warnings, dtype=str),
        landings_surprise=np.array(baseline.landings_surprise),
        has_converged=np.array(baseline.has_converged),
    )


def _females_at_target(case: Case[OutlookRequest], baseline: Baseline) -> Floats:
    """The effort that takes the target is found on the first draws, and then run on them all."""
    basis = case.once(Question.of).basis
    if not basis.is_judged or basis.points.target_exploitation is None:
        return np.zeros(0)
    at_once = sizing.usual_cost(case).at_once
    first = baseline.only(range(min(at_once, _MOST_DRAWS_FOR_TARGET)))
    wanted = basis.points.target_exploitation * at_risk(first.start)[:, FEMALE].mean()
    year = first.year.in_single_precision()
    solved = for_mean_catch(year, first.effort, females=wanted, shares=None)
    scale = np.reshape(solved.scale, (-1, 1, 1))
    caught, females = list[float](), list[float]()
    for each in map(baseline.only, cut(range(len(baseline.effort)), at_once)):
        effort = np.minimum(each.effort * scale, each.year.most_effort)
        year = each.year.in_single_precision()
        outcome = year.run(year.schedule.spread(effort), females_only=True)
        caught += list(outcome.schedule.by_sex(outcome.crabs)[:, FEMALE])
        females += list(counted(outcome.survivors, each.year.life)[:, ADULT_FEMALES])
    return np.array(females * bool(np.mean(caught[: len(first.effort)]) >= 0.99 * wanted))


def _sperm_per_female(trial: Trial) -> Floats:
    basis = trial.question.basis
    table = sperm_table(Spawning(), Life(basis.parameters, basis.constants), basis)
    return np.nan_to_num(table.of_year(trial.this_year.outcome)[0])


def _kept(trial: Trial) -> dict[str, Floats]:
    """What `OptionRun.joined` takes."""
    years = [(trial.plan, trial.this_year.outcome, np.ones(1))]
    if trial.runs_past_new_year:
        years.append((trial.next_plan, trial.next_year.outcome, trial.is_counted_next_year))
    by_year = trial.million_lb_by_year
    price = trial.million_dollars / np.maximum(trial.million_lb, 1e-300)
    shell_lb, shell_crabs, shell_dollars = np.zeros((3, len(SHELLS), *by_year.shape[1:-1]))
    daily_rates, open_days = np.zeros((2, *by_year.shape))
    for later, (plan, outcome, is_counted) in enumerate(years):
        schedule = plan.schedule
        for shell in range(len(SHELLS)):
            ours = is_counted * [gear.shell == shell for gear in schedule.fishing.gears]
            pounds = schedule.by_month(outcome.pounds * ours)
            shell_lb[shell] += pounds.sum(axis=3)
            shell_dollars[shell] += (pounds * price).sum(axis=3)
            shell_crabs[shell] += schedule.by_month(outcome.crabs * ours).sum(axis=3)
        rates = outcome.daily_rate * is_counted * schedule.is_hard
        days = np.diff(schedule.spell_starts)[:, None] * (rates > 0)
        daily_rates[later], open_days[later] = map(schedule.by_month, (rates * days, days))

    fished = trial.this_year
    against_quotas = [fished.outcome.against_quota(each.gears) for each in trial.plan.quotas]
    draws = len(price)
    summed = {
        "monthly_lb": by_year,
        "monthly_dollars": by_year * price,
        "daily_rates": daily_rates,
        "shell_lb": shell_lb,
        "shell_crabs": shell_crabs,
        "shell_dollars": shell_dollars,
    }
    blocks = range(0, draws, sizing.DRAWS_SUMMED)
    return {
        **{f"summed {x}": np.add.reduceat(summed[x].swapaxes(0, 1), blocks) for x in summed},
        "each monthly_lb": by_year.swapaxes(0, 1),
        "each shell_lb": shell_lb.swapaxes(0, 1),
        "open_days": open_days.max(axis=1)[None],
        "million_lb": trial.million_lb.sum(axis=3),
        "million_dollars": trial.million_dollars.sum(axis=3),
        "crabs": shell_crabs.sum(axis=(0, 2)),
        "recreational": fished.outcome.recreational,
        "release_deaths": fished.outcome.release_deaths,
        "females": trial.next_counts[:, ADULT_FEMALES],
        "males": trial.next_counts[:, ADULT_MALES],
        "eggs": trial.quantity("eggs"),
        "next_year_eggs": trial.quantity("next_year_eggs"),
        "sperm_per_female": _sperm_per_female(trial),
        "next_year_million_lb": trial.next_year.outcome.pounds.sum(axis=(1, 2))
        - by_year[1].sum(axis=(1, 2, 3)),
        "quota_lb": np.reshape(against_quotas, (-1, draws)).T,
        "closing_days": np.reshape(fished.closing_days, (-1, draws)).T,
        "has_converged": np.array([fished.has_converged and trial.next_year.has_converged]),
    }
