"""Each draw's years up to the first January, fitted again if the rows are not the fit's own."""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology
from bluecrab.advice.fit.biology import constants_of
from bluecrab.advice.fit.observations import COUNT_FIELDS, POUNDS, Observation, is_of_survey
from bluecrab.advice.fit.problem import Problem, memory_of
from bluecrab.advice.fit.search import Search
from bluecrab.advice.fit.unknowns import EGGS, SPAWNERS, Values
from bluecrab.advice.fit.update import Surprise, Update
from bluecrab.advice.setting.past_rounds import PastAsked
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import PieceOutput
from bluecrab.execution.processes import on_one_thread
from bluecrab.inputs.survey import COUNT_NAMES
from bluecrab.sentences import listed, significant
from bluecrab.statistics import least_squares
from bluecrab.stock import crabs

_JANUARIES_KEPT = 5
_FEWEST_CONVERGED = 0.9
_UNSETTLED = (
    "The fit's draws could not all be brought to agree with these rows, so the figures here may be "
    "far out. Check the rows, or give them to bay-fit."
)

# The outputs of the latest pasts. A job's pieces share theirs, and most jobs the stored fit's.
_kept: dict[PastAsked, Sequence[PieceOutput]] = {}
_MOST_KEPT, _MOST_DRAWS_KEPT = 4, 1000


class Past(NamedTuple):
    """The first January. Its arrays have a first axis of draws, except for `counts`."""

    yearly: Values
    """The logs of each yearly value, the eggs and the adult females, up to the first year."""

    crabs: crabs.Crabs
    settling: Floats | None
    mortality: Floats
    juvenile_catchability: Floats
    counts: Floats  # [year, count]: a typical draw's, of the last few Januaries
    warnings: list[str]


def past_of(asked: PastAsked) -> Past:
    """Runs whatever pieces of it a job's own rounds have not."""
    outputs = list(_kept.get(asked, ()))
    for index in range(len(outputs), sum(asked.rounds)):
        outputs.append(run_piece(asked, index, outputs))
    keep(asked, outputs)
    parts = outputs[-len(asked.batches) :]
    drawn = {name: np.concatenate([each[name] for each in parts]) for name in parts[0]}
    warnings = list[str]()
    if asked.steps:
        best, share = outputs[len(asked.steps)], least_squares.converged(drawn["distance"])[1]
        has_converged = best["has_converged"] and share >= _FEWEST_CONVERGED
        warnings = [_UNSETTLED] * (not has_converged) + best["warnings"].tolist()
    return Past(
        yearly={x.removeprefix("yearly "): drawn[x] for x in drawn if x.startswith("yearly ")},
        crabs=drawn["crabs"],
        settling=drawn.get("settling"),
        mortality=drawn["mortality"],
        juvenile_catchability=drawn["juvenile_catchability"],
        counts=np.exp(drawn["log_counts"].mean(axis=0)),
        warnings=warnings,
    )


def keep(asked: PastAsked, outputs: Sequence[PieceOutput]) -> None:
    """Keeps all its pieces' outputs for `past_of`. They are read only if they are not kept yet."""
    _kept[asked] = _kept.pop(asked, ()) or list(outputs)
    latest_first = [*_kept][::-1]
    for count, each in enumerate(latest_first[1:], 2):
        if count > _MOST_KEPT or sum(x.draws for x in latest_first[:count]) > _MOST_DRAWS_KEPT:
            _kept.pop(each, None)


def run_piece(asked: PastAsked, index: int, earlier: Sequence[PieceOutput]) -> PieceOutput:
    """One of the pieces of `asked.rounds`."""
    if outputs := _kept.get(asked):
        return outputs[index]
    if not asked.steps:
        return _replayed(asked, asked.batches[index])
    return _refit(asked, index, earlier)


@on_one_thread
def _refit(asked: PastAsked, index: int, earlier: Sequence[PieceOutput]) -> PieceOutput:
    update, best_at = _update(asked), len(asked.steps)
    if index < best_at:
        last = Search.resumed(earlier[index - 1]) if index else None
        found = update.searched(last, asked.steps[index])
        return {name: np.asarray(each) for name, each in found._asdict().items()}
    if index == best_at:
        slopes, surprises = update.examined(earlier[index - 1]["point"])
        warnings = np.array(list(_warnings(surprises, asked.year)), dtype=str)
        return {**earlier[index - 1], "slopes": slopes, "warnings": warnings}
    best, draws = earlier[best_at], asked.batches[index - best_at - 1]
    yearly, distance = update.drawn(best["point"], best["slopes"], draws)
    return {**_replayed(asked, draws, yearly), "distance": distance}


@functools.lru_cache(maxsize=1)
def _update(asked: PastAsked) -> Update:
    """Where nothing is fitted again, its problem still replays the years."""
    fit = asked.fit
    years = asked.years if asked.steps else asked.years_from(memory_of(fit.design, fit.climate) + 1)
    constants = constants_of(fit.design, BayBiology(), Bay())
    problem = Problem(fit.design, constants, fit.climate, asked.rows_of(years), years)
    fitted = _fitted(asked, years, range(fit.draws))
    efforts = {name: each[:, 0] for name, each in fitted.items() if name in fit.design.drifting}
    return Update(problem, {**fit.values, **efforts})


def _fitted(asked: PastAsked, years: range, draws: range) -> Values:
    """The fit's own yearly values."""
    fit = asked.fit
    turns = (np.array(years, dtype=int) - fit.years.start).clip(0, len(fit.years) - 1)
    return {name: each[draws][:, turns] for name, each in fit.yearly.items()}


def _replayed(asked: PastAsked, draws: range, yearly: Values | None = None) -> PieceOutput:
    """Runs the draws up to the first January, with the fit's own yearly values or with these."""
    replay = _update(asked).problem.replay
    yearly = yearly or _fitted(asked, replay.years, draws)
    values = {name: each[draws] for name, each in asked.fit.values.items()}
    log_counts, logs = [], []
    for past, outcome in replay.run(values, yearly, is_rough=True):
        log_counts.append(np.log(crabs.counted(past.ahead.crabs, past.ahead.life).clip(1e-300)))
        logs.append([np.log(outcome.eggs.clip(1e-300)), log_counts[-1][:, crabs.ADULT_FEMALES]])
    yearly = dict(zip((EGGS, SPAWNERS), np.stack(logs, axis=2), strict=True)) | dict(yearly)
    for name, each in _fitted(asked, range(asked.first_year, replay.years[0]), draws).items():
        yearly[name] = np.column_stack([each, yearly[name]])
    january = past.ahead
    return {
        **{f"yearly {name}": each for name, each in yearly.items()},
        **({} if january.settling is None else {"settling": january.settling}),
        "crabs": january.crabs,
        "mortality": np.asarray(january.mortality),
        "juvenile_catchability": january.life.parameters.juvenile_catchability,
        "log_counts": np.stack(log_counts[-_JANUARIES_KEPT:], axis=1),
    }


def _closeness(surprise: Surprise) -> float:
    ratio = surprise.expected / surprise.row.value if surprise.row.value else np.inf
    return min(ratio, 1 / ratio)


def _beside(row: Observation, expected: float) -> str:
    """A catch that a survey's table could give is named as that table has it."""
    if not is_of_survey(row):
        return f"{row.in_words()} ({significant(row.value)}, against {significant(expected, 3)})"
    what, unit = ("lb landed", 1e6) if row.series == POUNDS else ("females caught", 1)
    given, usual = significant(row.value / unit), significant(expected / unit, 3)
    return f"{given} million {what} in {row.year}, against {usual}"


def _warnings(surprises: Sequence[Surprise], year: int) -> Iterator[str]:
    """The counts of the first winter each have a warning of their own."""
    earlier = []
    for row, expected, fitted in sorted(surprises, key=_closeness):
        if row.winter_count is None:
            earlier.append(_beside(row, expected))
            continue
        what = COUNT_NAMES[COUNT_FIELDS[row.winter_count]]
        given = f"{significant(row.value)} million {what} in {row.year}"
        if row.year < year:
            earlier.append(f"{given}, against {significant(expected, 3)}")
        else:
            yield (
                f"The count of {given} is far from the {significant(expected, 3)} million that "
                "the rest of the record led the model to expect. It is taken partly as an error of "
                f"the survey, and the stock starts from {significant(fitted, 3)} million. "
                "Check the figure."
            )
    if earlier:
        yield (
            "These figures are far from what the model expected, and are used as they are: "
            f"{listed(earlier, '; ')}. Start with the first, since a slip makes its neighbours "
            "look odd too. A catch must be whole, and a survey's females caught follow from its "
            "female_exploitation."
        )
