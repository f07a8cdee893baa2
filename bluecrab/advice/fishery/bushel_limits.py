"""How much of a fleet's catch new bushel limits keep, from trip records or from an assumption."""

import calendar
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from api_schemas.advice.measures import AssumedTrips, BayChange, Measures
from api_schemas.harvest import Sex
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.measure_checks import limited_by
from bluecrab.advice.fishery.trips import Trips
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.inputs.season_dates import calendar_days, days_between
from bluecrab.stock.bushels import PossibleCatch, is_at_limit

Basis = Literal["trips", "raised", "assumed"]

_MONTHS = [(f"{m:02}-01", f"{m:02}-{calendar.monthrange(2024, m)[1]}") for m in range(1, 13)]
_ALL_YEAR = "01-01", "12-31"


@dataclass(frozen=True, kw_only=True)
class LimitEffect:
    """What one limit does to the trips of one licence, or of all, in one period."""

    licence: str | None
    first: str
    last: str
    trips: int
    share_capped: float
    kept_share: float
    standard_error: float | None
    basis: Basis

    weight: float
    """These trips' share of all that the fleet lands in the period."""


@dataclass(frozen=True)
class BushelLimits:
    trips: Trips | None
    assumed: AssumedTrips
    _fits: dict[bytes, PossibleCatch] = field(default_factory=dict, repr=False)

    def daily_share(self, changes: Sequence[BayChange], fleet: str, sex: str, year: int) -> Floats:
        """[day]: what multiplies the daily rate of a fleet on a sex, under the changes to it."""
        share = np.ones(len(calendar_days(year)))
        for each in self.effects(changes, fleet, sex):
            share += days_between(each.first, each.last, year) * each.weight * (each.kept_share - 1)
        return np.maximum(share, 0)

    def of_measures(
        self, measures: Measures, rules: Rules
    ) -> Iterator[tuple[str, Sex, LimitEffect]]:
        """Every effect of the measures' bushel limits, with its fleet and sex."""
        limiting = [
            (each, limited_by(each, rules)) for each in measures.changes if each.limits_bushels
        ]
        for fleet, sex in dict.fromkeys(each for _, whose in limiting for each in whose):
            changes = [change for change, whose in limiting if (fleet, sex) in whose]
            for effect in self.effects(changes, fleet, sex):
                yield fleet, sex, effect

    def effects(self, changes: Sequence[BayChange], fleet: str, sex: str) -> Iterator[LimitEffect]:
        """One for each limit that is listed, and then those of a multiplier on all other trips."""
        multipliers = [m for each in changes if (m := each.bushel_limit_multiplier) is not None]
        times, trips = math.prod(multipliers), self.trips
        if trips is None or not len(trips.of_fleet(fleet, sex)):
            if multipliers:
                yield self._assumed(times, *_ALL_YEAR, weight=1.0)
            return
        is_listed = np.zeros(len(trips.bushels), dtype=bool)
        for limit in (limit for change in changes for limit in change.bushel_limits or []):
            span = fleet, sex, limit.from_, limit.to
            if len(rows := trips.within(*span, limit.licence)):
                is_listed[rows] = True
                yield self._recorded(
                    span, limit.licence, rows, np.full(len(rows), limit.bushels * times)
                )
        if multipliers:
            yield from self._multiplied(fleet, sex, times, is_listed)

    def _multiplied(
        self, fleet: str, sex: str, times: float, is_listed: Mask
    ) -> Iterator[LimitEffect]:
        """Month by month. A month with no trips is taken to be like the rest of the year."""
        assert self.trips is not None
        trips, everything = self.trips, self.trips.of_fleet(fleet, sex)
        with_limits = everything[~np.isnan(trips.limit[everything])]
        if not len(with_limits) and not is_listed.any():
            yield self._assumed(times, *_ALL_YEAR, weight=1.0)
            return
        for first, last in _MONTHS:
            span = fleet, sex, first, last
            rows = trips.within(*span)
            others = rows[~is_listed[rows]]
            known = others[~np.isnan(trips.limit[others])]
            if len(known):
                yield self._recorded(span, None, known, trips.limit[known] * times)
            if len(others) > len(known) and (total := trips.bushels[rows].sum()):
                unknown = trips.bushels[others].sum() - trips.bushels[known].sum()
                yield self._assumed(times, first, last, weight=unknown / total)
            if not len(rows) and len(with_limits):
                whole = self._recorded(
                    (fleet, sex, *_ALL_YEAR), None, with_limits, trips.limit[with_limits] * times
                )
                yield replace(whole, first=first, last=last, trips=0, weight=1.0)
            elif not len(rows):
                yield self._assumed(times, first, last, weight=1.0)

    def _assumed(self, times: float, first: str, last: str, *, weight: float) -> LimitEffect:
        possible = PossibleCatch.assumed(self.assumed.log_sd, self.assumed.share_at_limit)
        old, new = possible.mean_landed(np.array([1.0, times]))
        return LimitEffect(
            licence=None,
            first=first,
            last=last,
            trips=0,
            share_capped=float(possible.share_above(np.array(times))),
            kept_share=float(new / old),
            standard_error=None,
            basis="assumed",
            weight=weight,
        )

    def _recorded(
        self, span: tuple[str, str, str, str], licence: str | None, rows: Indices, new: Floats
    ) -> LimitEffect:
        assert self.trips is not None
        bushels, old = self.trips.bushels[rows], self.trips.limit[rows]
        # A trip that broke the old limit is not changed by a limit that is no lower.
        landed = np.where(new >= old, bushels, np.minimum(bushels, new))
        capped = (bushels >= new).astype(float)
        is_freed = is_at_limit(bushels, old) & (new > old)
        if is_freed.any():
            if (key := rows.tobytes()) not in self._fits:
                licences = self.trips.licence.codes[rows].astype(np.intp)
                self._fits[key] = PossibleCatch.fitted(bushels, old, self.assumed.log_sd, licences)
            possible = self._fits[key].of_trips(is_freed)
            landed[is_freed] += possible.gain(old[is_freed], new[is_freed])
            capped[is_freed] = possible.share_above(new[is_freed]) / np.maximum(
                possible.share_above(old[is_freed]), 1e-12
            )
        total, of_fleet = bushels.sum(), self.trips.bushels[self.trips.within(*span)].sum()
        kept = landed.sum() / total if total else 1.0
        return LimitEffect(
            licence=licence,
            first=span[2],
            last=span[3],
            trips=len(rows),
            share_capped=float(capped.mean()),
            kept_share=float(kept),
            standard_error=float(np.sqrt(np.square(landed - kept * bushels).sum()) / total)
            if total
            else None,
            basis="raised" if is_freed.any() else "trips",
            weight=float(total / of_fleet) if total else 0.0,
        )
