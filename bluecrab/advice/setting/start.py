"""The January that the outlook, the closed loop and the reference points all start from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from api_schemas.advice.bay import Bay, BayBiology
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fit.biology import constants_of
from bluecrab.advice.fit.design import EGGS, FEMALE_EFFORT, LEVEL, RECRUITS, SPAWNERS, Values
from bluecrab.advice.fit.observations import COUNT_FIELDS, Observation, in_order
from bluecrab.advice.fit.problem import MEMORY, Problem
from bluecrab.advice.fit.record import YEARS_BEFORE
from bluecrab.advice.fit.update import Surprise, updated
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.fit import Fit
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import MALE
from bluecrab.inputs.survey import COUNT_NAMES
from bluecrab.sentences import listed, significant
from bluecrab.stock import crabs
from bluecrab.stock.crabs import Crabs
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Errors
from bluecrab.stock.schedule import Schedule

_YEARS_REFITTED = 2 * MEMORY  # before the first row that is not the fit's own


@dataclass(frozen=True)
class Start:
    """What the record says of the first January. Its arrays have a first axis of draws."""

    basis: Basis
    life: Life
    errors: Errors
    values: Values

    yearly: Values
    """The logs of each yearly value, the eggs and the adult females, up to the first year."""

    crabs: Crabs
    settling: Floats | None
    mortality: Floats

    effort_factor: Floats
    """[draw, sex]: what the season's own landings make of the record's effort."""

    counts: Floats
    """[count]: that winter's survey. One that is missing is the model's own estimate."""

    warnings: Sequence[str]

    @classmethod
    def of(cls, basis: Basis, draws: int | None = None) -> Self:
        """For only the first so many of the fit's draws, if `draws` is given."""
        fit, count = basis.fit, min(draws or basis.fit.draws, basis.fit.draws)
        past, used = _past(_Same(fit), tuple(basis.rows), basis.year, count), np.arange(count)
        life = Life(basis.parameters.take(used), basis.constants)
        # A juvenile catchability that is held keeps the count, and so changes the true juveniles.
        rescale = past.juvenile_catchability / life.parameters.juvenile_catchability
        counts = past.counts.copy()
        for at, name in enumerate(COUNT_FIELDS if basis.survey else ()):
            if (counted := getattr(basis.survey[-1], name)) is not None:
                counts[at] = counted
        factors = np.tile((counts > 0).astype(float), (count, 1))
        factors[:, crabs.JUVENILES] *= rescale
        yearly = dict(past.yearly)
        for name in (RECRUITS, LEVEL):
            yearly[name] = yearly[name] + np.log(rescale)[:, None]
        january = crabs.rescaled(past.crabs, factors, life.constants)
        return cls(
            basis=basis,
            life=life,
            errors=fit.errors.take(used),
            values={name: each[used] for name, each in fit.values.items()},
            yearly=yearly,
            crabs=january,
            settling=past.settling,
            mortality=past.mortality,
            effort_factor=np.ones((count, 2)),
            counts=counts,
            warnings=past.warnings,
        )

    @property
    def females_counted(self) -> float:
        """Millions: what female exploitation is a share of."""
        return float(crabs.females_at_risk(self.counts, self.life.constants))

    @property
    def juveniles_per_recruit(self) -> Floats:
        """[draw]. Recruits that enter in January are given as the survey counts them."""
        seen = self.life.parameters.juvenile_catchability
        return np.ones(len(seen)) if self.life.constants.recruits_settle else seen

    def log_recruits(self, log_eggs: Floats, turns: slice = slice(-1, None)) -> Floats:
        """[draw]: the log of the mean recruits from so many eggs, at the level of those years."""
        level = self.yearly[LEVEL][:, turns].mean(axis=1)
        return np.asarray(level + self.life.parameters.recruitment_slope * log_eggs)

    def take(self, draws: Indices) -> Self:
        """One run for each of these draws, which may repeat."""
        return replace(
            self,
            life=self.life.take(draws),
            errors=self.errors.take(draws),
            values={name: each[draws] for name, each in self.values.items()},
            yearly={name: each[draws] for name, each in self.yearly.items()},
            crabs=self.crabs[draws],
            settling=None if self.settling is None else self.settling[draws],
            mortality=self.mortality[draws],
            effort_factor=self.effort_factor[draws],
        )

    def for_replicates(self, replicates: range) -> Self:
        """Replicates take the fit's draws in turn, and begin again if there are more of them."""
        return self.take(np.array(replicates) % len(self.life))

    def year(self, schedule: Schedule, temperature_c: Floats) -> YearAhead:
        """The first year, before it is fished."""
        return YearAhead(
            self.crabs, self.life, schedule, temperature_c, self.mortality, settling=self.settling
        )

    def log_effort_drift(self, sex: int) -> Floats:
        """[draw]: how far the log of the effort on one sex has drifted in the last three years."""
        names = {each.yearly for each in self.basis.fit.design.efforts}
        drifts = {name: each[:, -1] - each[:, -4:][:, 0] for name, each in self.yearly.items()}
        shared = np.mean([drifts[name] for name in sorted(names)], axis=0)
        return np.asarray(shared + drifts.get(FEMALE_EFFORT, 0) * (sex - 0.5))

    def effort(self, rules: Rules, male_effort: float) -> Floats:
        """[draw, fleet, sex, month]: today's effort, with that on males times `male_effort`."""
        design = self.basis.fit.design
        is_earlier = design.stock.rules_in(self.basis.year) is not design.stock.baseline
        drifting = {name: self.yearly[name][:, -2:] for name in design.drifting}
        effort = design.effort(self.values, drifting, 1, rules, is_earlier=is_earlier)
        effort[:, :, MALE] *= male_effort
        return effort * self.effort_factor[:, None, :, None]


class _Past(NamedTuple):
    yearly: Values
    crabs: Crabs
    settling: Floats | None
    mortality: Floats
    juvenile_catchability: Floats
    counts: Floats
    warnings: list[str]


@dataclass(frozen=True)
class _Same:
    """A fit, which is the same as any other that has its id."""

    fit: Fit

    def __hash__(self) -> int:
        return hash(self.fit.id)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.fit.id == self.fit.id


@lru_cache(maxsize=4)  # a job's pieces share theirs, and most jobs the stored fit's
def _past(same: _Same, rows: tuple[Observation, ...], year: int, count: int) -> _Past:
    """Each draw's years up to this one. They are fitted again if the rows are not the fit's own."""
    fit, first = same.fit, rows[0].year - YEARS_BEFORE
    constants = constants_of(fit.design, BayBiology(), Bay())
    kept = fit.first_year + (fit.yearly[RECRUITS].shape[1] if fit.yearly else 0)
    differ = [row.year for row in set(rows) ^ set(fit.observed)] + [kept] * (year >= kept)
    yearly, warnings = (
        {x: each[:count, : year + 1 - fit.first_year] for x, each in fit.yearly.items()},
        [],
    )
    values = {name: each[:count] for name, each in fit.values.items()}
    if differ or not fit.yearly:
        begins = max(first, min(*differ, year) - _YEARS_REFITTED) if fit.yearly else first
        later = in_order(
            row for row in rows if row.year >= begins + YEARS_BEFORE or begins == first
        )
        problem = Problem(fit.design, constants, fit.climate, later, range(begins, year + 1))
        at = int(np.clip(begins - fit.first_year, 0, max(kept - fit.first_year - 1, 0)))
        efforts = {x: each[:, at] for x, each in fit.yearly.items() if x in fit.design.drifting}
        new, has_converged, surprises = updated(problem, {**fit.values, **efforts}, count)
        warnings = list(_warnings(surprises, year, has_converged=has_converged))
        before = 0 if begins == first else begins - fit.first_year
        earlier = {name: each[:, :before] for name, each in yearly.items()}
        yearly, replayed = dict(new), problem.replay
    else:
        years = range(max(fit.first_year, year - MEMORY - 1), year + 1)
        earlier = {name: each[:, : years[0] - fit.first_year] for name, each in yearly.items()}
        yearly = {name: each[:, -len(years) :] for name, each in yearly.items()}
        replayed = Problem(fit.design, constants, fit.climate, rows, years).replay
    eggs, spawners = [], []
    for past, outcome in replayed.run(values, yearly, is_rough=True):
        counts = crabs.counted(past.ahead.crabs, past.ahead.life)
        eggs.append(outcome.eggs)
        spawners.append(counts[:, crabs.ADULT_FEMALES])
    if differ or not fit.yearly:
        yearly |= {
            x: np.log(np.transpose(each).clip(1e-300))
            for x, each in ((EGGS, eggs), (SPAWNERS, spawners))
        }
    yearly = {
        x: np.column_stack([earlier[x], each]) if earlier else each for x, each in yearly.items()
    }
    ahead = past.ahead
    return _Past(
        yearly=yearly,
        crabs=ahead.crabs.astype(float),
        settling=ahead.settling,
        mortality=np.asarray(ahead.mortality),
        juvenile_catchability=ahead.life.parameters.juvenile_catchability,
        counts=np.exp(np.log(counts.clip(1e-300)).mean(axis=0)),
        warnings=warnings,
    )


def _warnings(surprises: Sequence[Surprise], year: int, *, has_converged: bool) -> Iterator[str]:
    """The counts of the first winter each have a warning of their own."""
    if not has_converged:
        yield (
            "The fit's draws could not all be brought to agree with these rows, so the figures here "
            "may be far out. Check the rows, or give them to bay-fit."
        )
    earlier = []
    for row, expected, fitted in surprises:
        if row.winter_count is None:
            earlier.append(
                f"{row.in_words()} ({significant(row.value)}, against {significant(expected, 3)})"
            )
            continue
        what = COUNT_NAMES[COUNT_FIELDS[row.winter_count]]
        given = f"{significant(row.value)} million {what} in {row.year}"
        if row.year < year:
            earlier.append(f"{given}, against {significant(expected, 3)}")
        else:
            yield (
                f"The count of {given} is far from the {significant(expected, 3)} million that "
                "the rest of the record led the model to expect. It is taken partly as an error of "
                f"the survey, and the stock starts from {significant(fitted, 3)} million. Check the figure."
            )
    if earlier:
        yield (
            "These figures are far from what the model expected, and are used as they are: "
            f"{listed(earlier, '; ')}. Check the earliest first, since a slip makes its neighbours "
            "look odd too. A catch must be whole, and a survey's females caught follow from its "
            "female_exploitation."
        )
