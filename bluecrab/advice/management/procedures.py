"""The manager's side of the loop. Nothing here can reach the stock: it is handed only records."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from api_schemas.advice.procedures import Condition, Procedure, Setting
from api_schemas.advice.reference_points import FemalePoints
from bluecrab.arrays import Floats, Indices, Mask

_COUNTS = {"juveniles": 0, "adult_males": 1, "adult_females": 2}


@dataclass(frozen=True)
class KnownPast:
    """All that a manager knows as a season begins. What is not known is NaN."""

    first_year: int

    counts: Floats
    """[replicate, winter, count]: juveniles, adult males and adult females, up to this winter.

    After those come the newest figures of any other surveys that the procedure names.
    """

    catches: Floats
    """[replicate, season, 2]: the millions of females, and the million lb, up to last season."""

    last_allowed: Floats
    """[replicate]: the millions of females that the procedure allowed last season."""

    females_per_juvenile: float
    """What a juvenile that is counted adds to the females that exploitation is a share of."""

    sources: Mapping[str, int] = field(default_factory=dict)
    """Where each survey that the procedure names is among the counts."""

    @property
    def year(self) -> int:
        return self.first_year + int(self.counts.shape[1]) - 1

    def latest(self, lag: int) -> tuple[Floats, Mask]:
        """The counts of `lag` winters ago, or else the last before, and which were missing."""
        known = self.counts[:, : max(self.counts.shape[1] - lag, 0)]
        counts = np.full((len(known), known.shape[2]), np.nan)
        for winter in reversed(range(known.shape[1])):
            counts = np.where(np.isnan(counts), known[:, winter], counts)
            if not np.isnan(counts).any():
                break
        return counts, np.isnan(known[:, -1]) if known.size else np.isnan(counts)


@dataclass(frozen=True)
class Advice:
    """How each replicate's season is set. Its arrays are by replicate."""

    settings: Sequence[Setting]
    setting: Indices
    """Which of `settings` gives the changes to the rules."""

    effort: Floats
    """A multiple of today's effort; NaN where a catch is allowed instead."""

    rate: Floats
    female_catch_millions: Floats
    is_fallback: Mask


class Ramp(NamedTuple):
    threshold_millions: float
    target_millions: float
    min_rate: float
    rate: float

    @classmethod
    def of(cls, procedure: Procedure, points: FemalePoints) -> Self:
        """A constant exploitation is a level ramp. Any other must lack no `points_lacking`."""
        if procedure.kind == "constant-exploitation":
            return cls(0, 0, procedure.rate or 0, procedure.rate or 0)
        threshold, target, rate = (each or 0 for each in _ramp_fields(procedure, points).values())
        return cls(threshold, target, procedure.min_rate or 0, rate)

    def exploitation(self, adult_females_millions: Floats) -> Floats:
        above = adult_females_millions - self.threshold_millions
        share = np.clip(above / max(self.target_millions - self.threshold_millions, 1e-12), 0, 1)
        share = np.where(adult_females_millions >= self.target_millions, 1, share)
        return np.asarray(self.min_rate + share * (self.rate - self.min_rate))


# Each field of a control rule, and the reference point that it is by default.
POINT_OF = {
    "threshold_females_millions": "threshold_females_millions",
    "target_females_millions": "target_females_millions",
    "rate": "target_exploitation",
}


def _ramp_fields(procedure: Procedure, points: FemalePoints) -> dict[str, float | None]:
    own = {name: getattr(procedure, name) for name in POINT_OF}
    return {name: getattr(points, POINT_OF[name]) if x is None else x for name, x in own.items()}


def points_lacking(procedure: Procedure, points: FemalePoints) -> list[str]:
    """The fields of a control rule that neither it nor the stock gives."""
    fields = _ramp_fields(procedure, points) if procedure.kind == "control-rule" else {}
    return [name for name, value in fields.items() if value is None]


def lag_of(procedure: Procedure) -> int:
    return 0 if procedure.perfect_information else procedure.data_lag_years


def advise(
    procedure: Procedure,
    points: FemalePoints,
    records: KnownPast,
    chosen: Sequence[Setting] | None = None,
) -> Advice:
    """Set the season of `records.year`. `chosen` is what a function chose for each replicate.

    Without the survey that it wants, a procedure falls back on the last one before. With none, one
    that allows a catch closes.
    """
    replicates = len(records.counts)
    counts, is_missing = records.latest(lag_of(procedure))
    is_fallback, setting = np.zeros(replicates, dtype=bool), np.zeros(replicates, dtype=np.intp)
    settings: Sequence[Setting] = [Setting(effort_multiplier=procedure.effort_multiplier)]
    if procedure.kind == "no-fishing":
        settings = [Setting(effort_multiplier=0)]
    elif procedure.steps:
        settings = procedure.steps
        setting, is_fallback = _first_step_that_holds(procedure, records)
    elif chosen is not None:
        settings, setting = chosen, np.arange(replicates)
    rate = np.array([np.nan if each.rate is None else each.rate for each in settings])[setting]
    must_close = rate == 0
    if procedure.kind in ("constant-exploitation", "control-rule"):
        ramp = Ramp.of(procedure, points)
        rate = np.nan_to_num(ramp.exploitation(counts[:, 2]))
        must_close = (rate == 0) | (
            (counts[:, 2] <= ramp.threshold_millions) & (procedure.kind == "control-rule")
        )
    effort = np.array(
        [1 if each.effort_multiplier is None else each.effort_multiplier for each in settings]
    )

    implied = counts[:, 2] + counts[:, 0] * records.females_per_juvenile
    rate = np.where(np.isnan(implied), rate * 0, rate)
    catch = rate * np.nan_to_num(implied)
    if (change := procedure.max_catch_change) is not None:
        last = records.last_allowed
        # A closure may fall as far as it must, and may never rise faster than the limit allows.
        least = np.where(must_close & procedure.closure_comes_first, 0, last * (1 - change))
        catch = np.where(last > 0, np.clip(catch, least, last * (1 + change)), catch)
    is_fallback |= ~np.isnan(rate) & is_missing[:, [0, 2]].any(axis=1)
    return Advice(
        settings,
        setting,
        np.where(np.isnan(rate), effort[setting], np.nan),
        rate,
        catch,
        is_fallback,
    )


def _first_step_that_holds(procedure: Procedure, records: KnownPast) -> tuple[Indices, Mask]:
    """Also says where a wanted count was missing. A count never made meets no condition."""
    is_fallback = np.zeros(len(records.counts), dtype=bool)

    def holds(condition: Condition) -> Mask:
        nonlocal is_fallback
        is_so, source = np.ones(len(is_fallback), dtype=bool), condition.source or ""
        which = _COUNTS[condition.count] if condition.count else records.sources[source]
        for back in range(condition.years):
            counts, is_missing = records.latest(lag_of(procedure) + back)
            is_fallback |= is_missing[:, which]
            below = np.inf if condition.below is None else condition.below
            above = -np.inf if condition.above is None else condition.above
            is_so &= (counts[:, which] < below) & (counts[:, which] > above)
        return is_so

    everywhere = np.ones(len(is_fallback), dtype=bool)
    met = [np.all([everywhere, *map(holds, step.when)], axis=0) for step in procedure.steps or []]
    return np.argmax(met, axis=0), is_fallback
