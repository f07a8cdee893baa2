"""One piece of an outlook: it finds the baseline, and runs its share of the options."""

import numpy as np

from api_schemas.advice.measures import Measures
from api_schemas.advice.operating_models import Spawning
from api_schemas.advice.outlook import OutlookRequest
from bluecrab.advice.fit.unknowns import SPAWNERS
from bluecrab.advice.outlook import preparation, savings, solving
from bluecrab.advice.outlook.baseline import Baseline, at_risk
from bluecrab.advice.outlook.option_run import January, OptionRun
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.outlook.trial import Trial
from bluecrab.advice.setting.spawning import sperm_table
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, SHELLS
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.stock.crabs import ADULT_FEMALES, ADULT_MALES, counted
from bluecrab.stock.efforts import for_mean_catch
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule


def run_piece(case: Case[OutlookRequest], piece: Piece) -> PieceOutput:
    """Arrays named "number/what" for each option, and "moved number/what" if its effort moves.

    The others are "savings/what" and "start/what".
    """
    share, unchanged = preparation.shares(case)[piece.index], case.once(_unchanged)
    question, baseline = unchanged.question, unchanged.baseline
    output: dict[str, Floats] = {}
    for number in share.options:
        option = question.options[number]
        values, is_reached = solving.solve(option, unchanged) if option.solve else ([], [])
        plain = solving.with_values(option, question.rules, values)
        trial = Trial(question, baseline, plain, unchanged) if number else unchanged
        output |= {
            f"{number}/{name}": array
            for name, array in _kept(trial, values, is_reached)._asdict().items()
        }
        if preparation.may_move_effort(option):
            moving = plain.model_copy(update={"effort_displaced": 1.0})
            moved = _kept(Trial(question, baseline, moving, unchanged), values, is_reached)
            output |= {f"moved {number}/{name}": x for name, x in moved._asdict().items()}
    if share.savings_part is not None:
        weeks = savings.run_weeks(unchanged, share.savings_part, preparation.savings_parts(case))
        output |= {f"savings/{name}": array for name, array in weeks.items()}
    if piece.index == 0:
        output |= {f"start/{name}": array for name, array in _january(unchanged)._asdict().items()}
    return output


def warm_up() -> None:
    """Loads the compiled loop, and finds the stored fit's January, which most requests use."""
    run_piece(Case("season-outlook", OutlookRequest(options=[], seed=0)), Piece())


def _unchanged(case: Case[OutlookRequest]) -> Trial:
    question = case.once(Question.of)
    return Trial(question, Baseline.of(question, case.seed), Measures())


def _january(unchanged: Trial) -> January:
    baseline = unchanged.baseline
    females = np.exp(baseline.start.yearly[SPAWNERS])
    females[:, -1] = counted(baseline.start.crabs, baseline.start.life)[:, ADULT_FEMALES]
    return January(
        draws=baseline.draws,
        at_risk=at_risk(baseline.start),
        females=females,
        females_at_target=_females_at_target(unchanged),
        warnings=np.array(baseline.start.warnings, dtype=str),
        landings_surprise=np.array(baseline.landings_surprise),
        has_converged=np.array(baseline.has_converged),
    )


def _females_at_target(unchanged: Trial) -> Floats:
    basis, baseline = unchanged.question.basis, unchanged.baseline
    if not basis.is_judged or basis.points.target_exploitation is None:
        return np.zeros(0)
    wanted = basis.points.target_exploitation * at_risk(baseline.start)[:, FEMALE].mean()
    year = baseline.year
    effort = for_mean_catch(year, baseline.effort, females=wanted, shares=None).effort
    outcome = year.run(year.schedule.spread(effort), females_only=True)
    if year.schedule.by_month(outcome.crabs)[:, :, FEMALE].sum(axis=(1, 2)).mean() < 0.99 * wanted:
        return np.zeros(0)
    return counted(outcome.survivors, year.life)[:, ADULT_FEMALES]


def _sperm_per_female(trial: Trial) -> Floats:
    basis = trial.question.basis
    table = sperm_table(Spawning(), Life(basis.parameters, basis.constants), basis)
    return np.nan_to_num(table.of_year(trial.this_year.outcome)[0])


def _kept(trial: Trial, solved_values: list[float], is_reached: list[bool]) -> OptionRun:
    years = [(trial.plan, trial.this_year.outcome, np.ones(1))]
    if trial.runs_past_new_year:
        years.append((trial.next_plan, trial.next_year.outcome, trial.is_counted_next_year))
    by_year = trial.million_lb_by_year
    price = trial.million_dollars / np.maximum(trial.million_lb, 1e-300)
    shell_lb, shell_crabs, shell_dollars = np.zeros((3, len(SHELLS), *by_year.shape[1:-1]))
    daily_rates = np.zeros((2, *by_year.shape[2:]))
    for later, (plan, outcome, is_counted) in enumerate(years):
        schedule = plan.schedule
        for shell in range(len(SHELLS)):
            ours = is_counted * [gear.shell == shell for gear in schedule.fishing.gears]
            pounds = schedule.by_month(outcome.pounds * ours)
            shell_lb[shell] += pounds.sum(axis=3)
            shell_dollars[shell] += (pounds * price).sum(axis=3)
            shell_crabs[shell] += schedule.by_month(outcome.crabs * ours).sum(axis=3)
        daily_rates[later] = _on_open_days(schedule, outcome.daily_rate.mean(axis=0) * is_counted)

    level, fished = trial.question.request.interval_level, trial.this_year
    against_quotas = [fished.outcome.against_quota(each.gears) for each in trial.plan.quotas]
    draws = len(price)
    return OptionRun(
        million_lb=trial.million_lb.sum(axis=3),
        million_dollars=trial.million_dollars.sum(axis=3),
        crabs=shell_crabs.sum(axis=(0, 2)),
        recreational=fished.outcome.recreational,
        release_deaths=fished.outcome.release_deaths,
        monthly_lb=_with_ends(by_year.swapaxes(0, 1), level),
        monthly_dollars=(by_year * price).mean(axis=1),
        daily_rates=daily_rates,
        shell_lb=_with_ends(shell_lb.swapaxes(0, 1), level),
        shell_crabs=shell_crabs.mean(axis=1),
        shell_dollars=shell_dollars.mean(axis=1),
        females=trial.next_counts[:, ADULT_FEMALES],
        males=trial.next_counts[:, ADULT_MALES],
        eggs=trial.quantity("eggs"),
        next_year_eggs=trial.quantity("next_year_eggs"),
        sperm_per_female=_sperm_per_female(trial),
        next_year_million_lb=trial.next_year.outcome.pounds.sum(axis=(1, 2))
        - by_year[1].sum(axis=(1, 2, 3)),
        quota_lb=np.reshape(against_quotas, (-1, draws)),
        closing_days=np.reshape(fished.closing_days, (-1, draws)),
        solved_values=np.array(solved_values, dtype=float),
        is_reached=np.array(is_reached, dtype=float),
        has_converged=np.array(fished.has_converged and trial.next_year.has_converged, dtype=float),
    )


def _with_ends(draws: Floats, level: float) -> Floats:
    """The mean over the first axis, and the two ends of the interval, on a new first axis."""
    mean, ends = draws.mean(axis=0), np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0)
    return np.stack([mean, np.minimum(ends[0], mean), np.maximum(ends[1], mean)])


def _on_open_days(schedule: Schedule, rates: Floats) -> Floats:
    """[fleet, sex, month]: the mean daily rate on hard crabs, from the rates by [spell, gear]."""
    days = np.diff(schedule.spell_starts)[:, None] * (rates > 0) * schedule.is_hard
    total, open_days = schedule.by_month(np.stack([rates * days, days]))
    return np.asarray(total / np.maximum(open_days, 1))
