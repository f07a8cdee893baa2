"""Each draw's years up to the first January, fitted again if the rows are not the fit's own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology
from bluecrab.advice.fit.biology import constants_of
from bluecrab.advice.fit.observations import COUNT_FIELDS, POUNDS, Observation, is_of_survey
from bluecrab.advice.fit.problem import Problem, memory_of
from bluecrab.advice.fit.record import YEARS_BEFORE
from bluecrab.advice.fit.unknowns import EGGS, SPAWNERS, Values
from bluecrab.advice.fit.update import Surprise, updated
from bluecrab.advice.setting.fit import Fit
from bluecrab.arrays import Floats
from bluecrab.inputs.survey import COUNT_NAMES
from bluecrab.sentences import listed, significant
from bluecrab.stock import crabs
from bluecrab.stock.efforts import YearAhead

# The years that are fitted again begin so long before the first row that is not the fit's own.
# Little of the years before that is left in the stock, so nothing that they learnt later leaks in.
_YEARS_REFITTED = 12
_JANUARIES_KEPT = 5


class Past(NamedTuple):
    yearly: Values
    """The logs of each yearly value, the eggs and the adult females, up to the first year."""

    first_year: YearAhead
    counts: Floats  # [year, count]: a typical draw's, of the last few Januaries
    warnings: list[str]


def past_of(fit: Fit, rows: Sequence[Observation], year: int, draws: int) -> Past:
    """For the first so many draws. `rows` are in order, and none is later than that winter."""
    return _past(_Asked(fit.id, tuple(rows), year, draws, fit))


@dataclass(frozen=True)
class _Asked:
    fit_id: str
    rows: tuple[Observation, ...]
    year: int
    draws: int
    fit: Fit = field(compare=False)


@lru_cache(maxsize=4)  # a job's pieces share theirs, and most jobs the stored fit's
def _past(asked: _Asked) -> Past:
    fit, rows, year = asked.fit, asked.rows, asked.year
    first = rows[0].year - YEARS_BEFORE
    differ = [row.year for row in set(rows) ^ set(fit.observed)]
    differ += [fit.years.stop] * (year not in fit.years) if fit.yearly else [first]
    reach = _YEARS_REFITTED if differ else memory_of(fit.design, fit.climate) + 1
    years = range(max(first, min([*differ, year]) - reach), year + 1)
    later = [row for row in rows if row.year >= years[0] + YEARS_BEFORE]
    constants = constants_of(fit.design, BayBiology(), Bay())
    problem = Problem(fit.design, constants, fit.climate, later, years)

    def kept(span: range) -> dict[str, Floats]:
        turns = (np.array(span, dtype=int) - fit.years.start).clip(0, len(fit.years) - 1)
        return {name: each[:, turns] for name, each in fit.yearly.items()}

    warnings = list[str]()
    if differ:
        efforts = {x: each[:, 0] for x, each in kept(years).items() if x in fit.design.drifting}
        yearly, has_converged, surprises = updated(problem, {**fit.values, **efforts}, asked.draws)
        warnings += _warnings(surprises, year, has_converged=has_converged)
    else:
        yearly = {name: each[: asked.draws] for name, each in kept(years).items()}

    values, logs = {name: each[: asked.draws] for name, each in fit.values.items()}, []
    typical = []
    for past, outcome in problem.replay.run(values, yearly, is_rough=True):
        counts = crabs.counted(past.ahead.crabs, past.ahead.life).clip(1e-300)
        typical.append(np.exp(np.log(counts).mean(axis=0)))
        logs.append(np.log([outcome.eggs.clip(1e-300), counts[:, crabs.ADULT_FEMALES]]))
    yearly = dict(zip((EGGS, SPAWNERS), np.stack(logs, axis=2), strict=True)) | dict(yearly)
    for name, each in kept(range(first, years[0])).items():
        yearly[name] = np.column_stack([each[: asked.draws], yearly[name]])
    return Past(yearly, past.ahead, np.array(typical[-_JANUARIES_KEPT:]), warnings)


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


def _warnings(surprises: Sequence[Surprise], year: int, *, has_converged: bool) -> Iterator[str]:
    """The counts of the first winter each have a warning of their own."""
    if not has_converged:
        yield (
            "The fit's draws could not all be brought to agree with these rows, so the figures "
            "here may be far out. Check the rows, or give them to bay-fit."
        )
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
