"""How the fleets' fishing is fitted: its level in each place, and its effort by year and month."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from api_schemas.advice.priors import BELIEFS
from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import Rules, fleets_of, slug
from bluecrab.advice.fit.observations import (
    ALL_FLEETS,
    CATCH_PATTERN,
    CATCHES,
    MOST_PARTS_OF_A_YEAR,
    Observation,
    Series,
    is_monthly,
)
from bluecrab.advice.fit.unknowns import FEMALE_EFFORT, Unknowns, Values, Word
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE, MALE, SEXES
from bluecrab.inputs.season_dates import USUAL_YEAR

_UNKNOWN_MONTHS_LOG_SD = 1.0  # of a month's effort, where the stock gives none by month


class Part(NamedTuple):
    """Some months in which a fleet's effort has a multiplier of its own."""

    months: Mask
    name: str


class Effort(NamedTuple):
    """The names of the values that make up one fleet's effort."""

    yearly: str
    begins: int  # the month, from 0, in which its year of effort begins
    parts: list[Part]

    own_fishing: str | None
    """For a fleet that is not the first of its place, or that only the earlier rules have."""


class FittedFleets:
    """Making one adds the fleets' values to `unknowns`."""

    def __init__(
        self, stock: Stock, series: Mapping[Series, Sequence[Observation]], unknowns: Unknowns
    ) -> None:
        self.fleets, self.today = fleets_of(stock), Rules.of(None, stock, "stock.baseline")
        self._stock, self._series, self._unknowns = stock, series, unknowns
        self._fishing: list[list[str]] = []
        self._earlier: list[list[str]] = []
        self._add_places()
        measured = sorted({each.source for each in series if each.measure == "size_share"})
        self.measured = {at: name for name in measured for at in self.reported_as(name)}
        """By fleet whose catch was measured, the source of its sizes."""

        for name in self.measured.values():
            unknowns.add("{fleet}_retention_ratio", fleet=name)
            unknowns.add("{fleet}_retention_sd", fleet=name)
        self.efforts = [self._add_effort(at) for at in range(len(self.fleets))]

    def reported_as(self, source: str) -> list[int]:
        """The fleets whose catch is reported under a name. There is none if it is a survey's."""
        names = [(fleet.name, fleet.reported_with, ALL_FLEETS) for fleet in self.fleets]
        return [at for at, each in enumerate(names) if source in each]

    def fishing(self, values: Values) -> Floats:
        """[run, place, sex]: the fishing mortality of a legal hard crab over a usual season."""
        return _by_place_and_sex(self._fishing, values)

    def effort(
        self, values: Values, yearly: Values, turn: int, rules: Rules, *, is_earlier: bool
    ) -> Floats:
        """[run, fleet, sex, month]: the effort of a calendar's fleets, as a multiple of the usual.

        A yearly value that `yearly` lacks is taken to be at its mean.
        """
        fishing = self.fishing(values)
        effort = np.ones((len(fishing), len(rules.fleets), 2, 12))
        for number, (like, where) in enumerate(zip(rules.like, rules.share_of_effort, strict=True)):
            fitted, own = self.efforts[like], effort[:, number]
            turns = np.maximum(turn - (np.arange(12) < fitted.begins), 0)
            own *= np.exp(yearly[fitted.yearly][:, None, turns])
            if FEMALE_EFFORT in yearly:
                own *= np.exp(yearly[FEMALE_EFFORT][:, None, turns] * np.array([[-0.5], [0.5]]))
            by_month = np.ones((12, len(own)))
            for months, name in fitted.parts:
                by_month[months] = values[name]
            own *= by_month.T[:, None]
            for months, name in fitted.parts:
                if name in yearly:
                    own[:, :, months] *= np.exp(yearly[name][:, turn, None, None])
            if fitted.own_fishing:
                usual = np.einsum("rps,p->rs", fishing, where) / np.count_nonzero(where)
                own *= (values[fitted.own_fishing][:, None] / usual)[:, :, None]
            elif is_earlier:
                earlier = _by_place_and_sex(self._earlier, values)
                own *= earlier[:, where > 0].mean(axis=1)[:, :, None]
        return effort

    def by_month(self, values: Values) -> Floats:
        """[fleet, month]: what multiplies the effort in each month, at the draws' medians."""
        times = np.ones((len(self.efforts), 12))
        for own, fitted in zip(times, self.efforts, strict=True):
            for months, name in fitted.parts:
                own[months] = np.median(values[name])
        return times

    def _add_places(self) -> None:
        """The sexes are fished alike, unless something in the record tells their catches apart."""
        stock, add = self._stock, self._unknowns.add
        if by_sex := any(each.sex and each.measure in CATCHES for each in self._series):
            self._unknowns.drifting[FEMALE_EFFORT] = "female_effort_drift_log_sd"
        by_sex |= any(each.measure == "female_share_of_pounds" for each in self._series)

        def whose(place: str | None, sex: str) -> Word:
            place, one = place if len(stock.places) > 1 else None, sex if by_sex else None
            name = "".join(f"{slug(each)}_" for each in (place, one) if each)
            return Word(name, f"{one or 'crab'}s" + (f" in {place}" if place else ""))

        for place in stock.place_names:
            self._fishing.append([add("{where}fishing", where=whose(place, x)) for x in SEXES])
            if stock.earlier_rules:
                males = whose(None, SEXES[MALE])
                both = males, whose(place, SEXES[FEMALE]) if by_sex else males
                self._earlier.append([add("earlier_{where}effort", where=each) for each in both])
        calendars = stock.baseline, *stock.earlier_rules
        if any(rule.shell != "hard" for each in calendars for rule in each.rules or []):
            add("peeler_fishing")

    def _rows_of(self, source: str, *measures: str) -> list[Sequence[Observation]]:
        return [
            rows
            for series, rows in self._series.items()
            if series.source == source and series.measure in measures
        ]

    def _add_effort(self, at: int) -> Effort:
        """A fleet with catches of its own has its own yearly efforts. The others share theirs."""
        fleet = self.fleets[at]
        own = fleet.reported_with or fleet.name
        source = own if self._rows_of(own, *CATCHES, "effort") else ALL_FLEETS
        yearly = "effort" if source == ALL_FLEETS else f"{slug(source)}_fleet_effort"
        self._unknowns.drifting[yearly] = "effort_drift_log_sd"

        catches, begins, parts = self._rows_of(source, *CATCHES), 0, []
        spans = {(row.month - 1, row.months) for rows in catches for row in rows}
        if self._rows_of(own, CATCH_PATTERN):
            parts = self._add_parts(own, self.reported_as(own), range(12))
        elif any(map(is_monthly, catches)):
            parts = self._add_parts(source, self.reported_as(source), range(12))
        elif fleet.place and Series(ALL_FLEETS, CATCH_PATTERN, place=fleet.place) in self._series:
            there = [at for at, each in enumerate(self.fleets) if each.place == fleet.place]
            parts = self._add_parts(fleet.place, there, range(12))
        elif len(spans) == 1 and min(spans)[1] == 12:
            begins = min(spans)[0]
        elif ends := {x % 12 for a, months in spans if months < 12 for x in (a, a + months)}:
            parts = self._add_parts(source, self.reported_as(source), sorted(ends))

        firsts = (self.today.share_of_effort > 0).argmax(axis=0)
        has_own_catch = bool(self._rows_of(fleet.name, *CATCHES))
        if fleet.name in self.today.fleets and (at in firsts or not has_own_catch):
            return Effort(yearly, begins, parts, None)
        taken = {*BELIEFS, *(name for names in self._fishing for name in names)}
        name = slug(fleet.name) + "_fleet" * (f"{slug(fleet.name)}_fishing" in taken)
        own_fishing = self._unknowns.add("{fleet}_fishing", fleet=Word(name, fleet.name))
        return Effort(yearly, begins, parts, own_fishing)

    def _add_parts(self, source: str, fleets: list[int], starts: Sequence[int]) -> list[Part]:
        """Where a year has only a few parts, all but the first also vary from year to year."""
        stock, is_open, is_given = self._stock, np.zeros(12, dtype=bool), True
        for rules in (Rules.of(each, stock) for each in (stock.baseline, *stock.earlier_rules)):
            for at in (at for at, like in enumerate(rules.like) if like in fleets):
                is_open |= rules.open_months(USUAL_YEAR)[at].any(axis=0)
                place = stock.all_places[rules.places[at] or 0]
                is_given &= bool(rules.effort_by_month[at] or place.effort_by_month)
        part_of = (np.searchsorted(starts, np.arange(12), "right") - 1) % len(starts)
        log_sd, parts = None if is_given else _UNKNOWN_MONTHS_LOG_SD, list[Part]()
        for number, first in enumerate(starts):
            if (is_open & (part_of == number)).any():
                pattern = "{fleet}_effort_from_month_{month}"
                name = self._unknowns.add(pattern, log_sd=log_sd, fleet=source, month=first + 1)
                if parts and len(starts) <= MOST_PARTS_OF_A_YEAR:
                    self._unknowns.independent[name] = "season_effort_log_sd"
                parts.append(Part(part_of == number, name))
        return parts


def _by_place_and_sex(names: list[list[str]], values: Values) -> Floats:
    return np.array([[values[name] for name in each] for each in names]).transpose(2, 0, 1)
