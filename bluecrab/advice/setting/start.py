"""The January that the outlook, the closed loop and the reference points all start from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fit.observations import COUNT_FIELDS
from bluecrab.advice.fit.unknowns import FEMALE_EFFORT, LEVEL, RECRUITS, Values
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.past import past_of
from bluecrab.advice.setting.past_rounds import PastAsked
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import MALE
from bluecrab.stock import crabs
from bluecrab.stock.crabs import Crabs
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Errors
from bluecrab.stock.schedule import Schedule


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

    earlier_counts: Floats
    """[year, count]: the model's own estimates for the few Januaries before."""

    warnings: Sequence[str]

    @classmethod
    def of(cls, basis: Basis, draws: int | None = None) -> Self:
        """For only the first so many of the fit's draws, if `draws` is given."""
        asked, fit = PastAsked.of(basis, draws), basis.fit
        past, count, used = past_of(asked), asked.draws, np.arange(asked.draws)
        life = Life(basis.parameters.take(used), basis.constants)
        # A juvenile catchability that is held keeps the count, and so changes the true juveniles.
        rescale = past.juvenile_catchability / life.parameters.juvenile_catchability
        counts = past.counts[-1].copy()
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
            earlier_counts=past.counts[:-1],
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
        if np.array_equal(draws, np.arange(len(self.life))):
            return self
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
        names = {each.yearly for each in self.basis.fit.design.fleets.efforts}
        drifts = {name: each[:, -1] - each[:, -4:][:, 0] for name, each in self.yearly.items()}
        shared = np.mean([drifts[name] for name in sorted(names)], axis=0)
        return np.asarray(shared + drifts.get(FEMALE_EFFORT, 0) * (sex - 0.5))

    def effort(self, rules: Rules, male_effort: float) -> Floats:
        """[draw, fleet, sex, month]: today's effort, with that on males times `male_effort`."""
        design = self.basis.fit.design
        is_earlier = design.stock.rules_in(self.basis.year) is not design.stock.baseline
        drifting = {name: self.yearly[name][:, -2:] for name in design.drifting}
        effort = design.fleets.effort(self.values, drifting, 1, rules, is_earlier=is_earlier)
        effort[:, :, MALE] *= male_effort
        return effort * self.effort_factor[:, None, :, None]
