"""Which values a stock's record can be asked for, and how they become a stock and its fishing.

A lasting value is one number for the whole record, such as the speed of molting. A yearly value has
a number for each year, such as the recruits. An error is the log-sd of a kind of figure, or of a
yearly value.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from api_schemas.advice.priors import BELIEFS
from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import Rules, fleets_of, slug
from bluecrab.advice.fishery.fishing_plans import USUAL_YEAR
from bluecrab.advice.fit.observations import (
    ALL_FLEETS,
    CATCH_PATTERN,
    CATCHES,
    SURVEYS,
    Observation,
    Series,
    by_series,
    has_winter_counts,
    is_monthly,
    winter_series,
)
from bluecrab.advice.fit.settlers import settlers_per_recruit
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE, MALE, SEXES
from bluecrab.inputs.season_dates import calendar_days
from bluecrab.stock.parameters import Parameters

Values = Mapping[str, Floats]
"""By name: [run] for lasting values, and [run, year], in logs, for yearly ones."""

RECRUITS, LEVEL, MORTALITY = "recruits", "recruitment_level", "mortality"
LATE_RECRUITS, FEMALE_EFFORT = "late_recruits", "female_effort"
EGGS, SPAWNERS = "eggs", "adult_females"  # which follow from the others, and are kept beside them

SELECTIVITY = ("half_width_mm", "steepness", "middle_crab_ratio", "large_crab_ratio")
_COUNTS = ("juvenile", "male", "female")
_COUNT_ERRORS = ("juvenile_count_log_sd", "male_count_log_sd", "adult_count_log_sd")


class Unknown(NamedTuple):
    """A lasting value or an error, with its prior. An infinite log-sd leaves it to the record."""

    median: float
    log_sd: float
    description: str
    is_share: bool = False


class Part(NamedTuple):
    """Some months in which a fleet's effort has a multiplier of its own."""

    months: Mask
    lasting: str
    yearly: str | None


class Effort(NamedTuple):
    """How one fleet's effort is fitted."""

    yearly: str
    begins: int  # the month, from 0, in which its year of effort begins
    parts: list[Part]
    own_fishing: str | None


class Design:
    """It follows from the stock and from what kinds of row there are, and not from their values."""

    def __init__(self, stock: Stock, rows: Sequence[Observation]) -> None:
        self.stock, self.fleets = stock, fleets_of(stock)
        self.has_winter_counts = has_winter_counts(rows)
        self.lasting: dict[str, Unknown] = {}
        self.errors: dict[str, Unknown] = {}
        self.catchability: dict[Series, str] = {}
        self.error_of: dict[Series, str] = {}
        self.selectivity: dict[str, str] = {}
        """By survey with sizes, how the names of its selectivity's values begin."""

        self.drifting: dict[str, str] = {LEVEL: "recruitment_drift_log_sd"}
        self.independent: dict[str, str] = {MORTALITY: "mortality_log_sd"}
        """Each yearly value but the recruits is a random walk or is new each year, by this error."""

        self._given = stock.priors.given()
        self._series = by_series(rows)
        self.today = Rules.of(None, stock, "stock.baseline")
        self._places = [slug(name) for name in stock.place_names]
        self._biology()
        self._movement()
        self._fishing()
        self.efforts = [self._effort(at) for at in range(len(self.fleets))]
        self._surveys()
        for name in ("recruitment_log_sd", *self.drifting.values(), *self.independent.values()):
            self._add(name)

    @property
    def yearly(self) -> list[str]:
        return [RECRUITS, *self.drifting, *self.independent]

    def fleets_in(self, source: str) -> list[int]:
        """The fleets whose catch is reported under a name. There is none if it is a survey's."""
        names = [(fleet.name, fleet.reported_with, ALL_FLEETS) for fleet in self.fleets]
        return [at for at, each in enumerate(names) if source in each]

    def _add(self, pattern: str, words: Mapping[str, object] = {}, /, **usual: float) -> str:
        """Adds the value, if it has a prior, and returns its name.

        `words` fill in the pattern, as a name's part and as it is said. `usual` replaces defaults.
        """
        said = {
            key: each if isinstance(each, tuple) else (slug(str(each)), each)
            for key, each in words.items()
        }
        name, belief = pattern.format(**{key: x[0] for key, x in said.items()}), BELIEFS[pattern]
        median, log_sd = usual.get("median", belief.median), usual.get("log_sd", belief.log_sd)
        if prior := self._given.get(name):
            log_sd = prior.log_sd or (
                belief.log_sd if prior.median and math.isinf(log_sd) else log_sd
            )
            median = prior.median or median
        if median is not None:
            description = belief.description.format(**{key: x[1] for key, x in said.items()})
            group = self.errors if pattern.endswith("_log_sd") else self.lasting
            group[name] = Unknown(
                median, log_sd, description, pattern.endswith(("_share", "_slope"))
            )
        return name

    def _biology(self) -> None:
        sexes = {series.sex for series in self._series if series.measure in SURVEYS}
        mortalities = ["juvenile", "female", "male"] if sexes >= set(SEXES) else ["natural"]
        for name in (
            *("molt_speed", "female_maturity_width_mm", "large_male_wait"),
            *("male_weight_lb", "female_weight_lb", "recruitment_slope"),
            *(f"{whose}_mortality" for whose in mortalities),
            *["juvenile_mortality_change"] * bool(self.stock.earlier_rules),
        ):
            self._add(name)
        months = sorted(self.stock.recruitment_months or [])
        self._is_late = np.zeros(12, dtype=bool)
        if not months:
            return
        self._add("mortality_width_power")
        if any(
            series.measure == "size_share" and not self.fleets_in(series.source)
            for series in self._series
        ):
            for month in months if len(months) > 1 else ():
                self._add("recruits_in_month_{month}", {"month": month})
        # Where the months fall in two runs or more, the last run has good and bad years of its own.
        if gaps := [month for month in months[1:] if month - 1 not in months]:
            self._is_late = np.arange(1, 13) >= gaps[-1]
            self.independent[LATE_RECRUITS] = "recruitment_timing_log_sd"

    def _movement(self) -> None:
        settled = [each.name for each in self.stock.all_places if each.juveniles_settle]
        for at, place in enumerate(settled[:-1]):
            self._add("{place}_share", {"place": place}, median=1 / (len(settled) - at))
        if self.stock.sanctuary:
            self._add("sanctuary_share")
        if len(self._places) > 1:
            day = int((calendar_days(USUAL_YEAR) <= self.stock.migration_starts).sum())
            self._add("migration_start_day", median=day, log_sd=min(11.2 / day, 1))
            self._add("migration_days")
            self._add("migrating_catch_multiplier")
        self._add("autumn_catch_multiplier")

    def _fishing(self) -> None:
        """The sexes are fished alike, unless something in the record tells their catches apart."""
        sexed = {each.measure for each in self._series if each.sex and self.fleets_in(each.source)}
        by_sex = bool(sexed & set(CATCHES)) or any(
            each.measure == "female_share_of_pounds" for each in self._series
        )
        if sexed & set(CATCHES):
            self.drifting[FEMALE_EFFORT] = "female_effort_drift_log_sd"
        self._fishing_names, self._earlier_names = [], []
        for place in self.stock.place_names:
            wheres = [self._where(place, sex if by_sex else None) for sex in SEXES]
            self._fishing_names.append([self._add("{where}fishing", each) for each in wheres])
            if self.stock.earlier_rules:
                wheres[MALE] = self._where(None, "male" if by_sex else None)
                wheres[FEMALE] = wheres[FEMALE if by_sex else MALE]
                self._earlier_names.append([self._add("earlier_{where}effort", x) for x in wheres])
        calendars = self.stock.baseline, *self.stock.earlier_rules
        if any(rule.shell != "hard" for each in calendars for rule in each.rules or []):
            self._add("peeler_fishing")
        measured = {each.source for each in self._series if each.measure == "size_share"}
        self._retention = {at: name for name in sorted(measured) for at in self.fleets_in(name)}
        for name in self._retention.values():
            self._add("{fleet}_retention_ratio", {"fleet": name})
            self._add("{fleet}_retention_sd", {"fleet": name})

    def _where(self, place: str | None, sex: str | None) -> dict[str, tuple[str, str]]:
        place = place if len(self._places) > 1 else None
        name = "".join(f"{slug(each)}_" for each in (place, sex) if each)
        return {"where": (name, f"{sex or 'crab'}s" + (f" in {place}" if place else ""))}

    @property
    def measured_fleets(self) -> tuple[int, ...]:
        return tuple(self._retention)

    def _effort(self, at: int) -> Effort:
        """A fleet with catches of its own has yearly efforts of its own. The others share theirs."""
        fleet = self.fleets[at]
        own = fleet.reported_with or fleet.name

        def rows_of(source: str, *measures: str) -> list[list[Observation]]:
            kinds = ((each.source, each.measure) for each in self._series)
            groups = zip(kinds, self._series.values(), strict=True)
            return [
                rows for (name, measure), rows in groups if name == source and measure in measures
            ]

        source = own if rows_of(own, *CATCHES, "effort") else ALL_FLEETS
        yearly = "effort" if source == ALL_FLEETS else f"{slug(source)}_effort"
        self.drifting[yearly] = "effort_drift_log_sd"
        catches = rows_of(source, *CATCHES)
        spans = {(row.month - 1, row.months) for rows in catches for row in rows}
        begins, starts, is_yearly = 0, set(), False
        fleets, of_place = (
            self.fleets_in(source),
            Series(ALL_FLEETS, CATCH_PATTERN, place=fleet.place),
        )
        if rows_of(own, CATCH_PATTERN):
            source, fleets, starts = own, self.fleets_in(own), set(range(12))
        elif any(map(is_monthly, catches)):
            starts = set(range(12))
        elif fleet.place and of_place in self._series:
            source, starts = fleet.place, set(range(12))
            fleets = [at for at, each in enumerate(self.fleets) if each.place == fleet.place]
        elif len(spans) == 1 and min(spans)[1] == 12:
            begins = min(spans)[0]
        else:
            starts = {
                end % 12
                for first, months in spans
                if months < 12
                for end in (first, first + months)
            }
            is_yearly = len(starts) <= 4
        parts = self._parts(source, fleets, sorted(starts), is_yearly) if len(starts) > 1 else []

        is_today = fleet.name in self.today.fleets
        firsts = (self.today.share_of_effort > 0).argmax(axis=0)
        is_apart = not is_today or (bool(rows_of(fleet.name, *CATCHES)) and at not in firsts)
        own_fishing = self._add("{fleet}_fishing", {"fleet": fleet.name}) if is_apart else None
        return Effort(yearly, begins, parts, own_fishing)

    def _parts(
        self, source: str, fleets: list[int], starts: list[int], is_yearly: bool
    ) -> list[Part]:
        calendars = self.stock.baseline, *self.stock.earlier_rules
        is_open, is_given = np.zeros(12, dtype=bool), True
        for rules in (Rules.of(each, self.stock) for each in calendars):
            for at in (at for at, like in enumerate(rules.like) if like in fleets):
                is_open |= rules.open_months(USUAL_YEAR)[at].any(axis=0)
                place = self.stock.all_places[rules.places[at] or 0]
                is_given &= bool(rules.effort_by_month[at] or place.effort_by_month)
        part_of, parts = (np.searchsorted(starts, np.arange(12), "right") - 1) % len(starts), []
        for number, first in enumerate(starts):
            if (is_open & (part_of == number)).any():
                words = {"fleet": source, "month": first + 1}
                usual = {} if is_given else {"log_sd": 1.0}
                name = self._add("{fleet}_effort_from_month_{month}", words, **usual)
                if has_years := is_yearly and bool(parts):
                    self.independent[name] = "season_effort_log_sd"
                parts.append(Part(part_of == number, name, name if has_years else None))
        return parts

    def _surveys(self) -> None:
        """Each series of a survey has its own catchability and error."""
        for series, rows in self._series.items():
            source, words = series.source, {"survey": self._survey_words(series)}
            if series.measure == "size_share" and not self.fleets_in(source):
                self.selectivity[source] = slug(source)
                for name in SELECTIVITY:
                    self._add(f"{{survey}}_{name}", {"survey": source})
            elif rows[0].winter_count is not None and self.has_winter_counts:
                for each, count, error in zip(
                    winter_series(source), _COUNTS, _COUNT_ERRORS, strict=True
                ):
                    self.catchability[each] = self._add(f"{count}_catchability")
                    self.error_of[each] = self._add(error)
            elif series.measure in (*SURVEYS, "effort"):
                usual = {} if series.measure == "count_millions" else {"log_sd": math.inf}
                self.catchability[series] = self._add("{survey}_catchability", words, **usual)
                self.error_of[series] = self._add("{survey}_log_sd", words)
            elif series.measure in CATCHES and any(row.cv is None for row in rows):
                is_female = series.sex == "female" and series.measure == "catch_millions"
                self.error_of[series] = self._add(f"{'female_' * is_female}catch_log_sd")

    def _survey_words(self, series: Series) -> tuple[str, str]:
        """Its name is its source's, with as much more as sets it apart from the source's others."""
        others = [
            each
            for each in self._series
            if slug(each.source) == slug(series.source) and each.measure in (*SURVEYS, "effort")
        ]
        has_kinds = series.measure == "effort" or len({each.measure for each in others}) > 1
        crabs = series.crabs if len(others) > 1 else ""
        said = " ".join(filter(None, [series.source, series.measure * has_kinds, crabs]))
        name = slug(said)
        while (
            name in _COUNTS or f"{name}_catchability" in self.lasting or f"{name}_log_sd" in BELIEFS
        ):
            name += "_survey"
        return name, said

    def medians(self, runs: int = 1) -> dict[str, Floats]:
        known = self.lasting | self.errors
        return {name: np.full(runs, each.median) for name, each in known.items()}

    def parameters(
        self, values: Values, usual_c: Floats, *, is_earlier: bool = False
    ) -> Parameters:
        """What is not fitted takes a value at which it does nothing."""
        runs = len(values["molt_speed"])

        def value(name: str, idle: float | str) -> Floats:
            if name in values:
                return values[name]
            return values[idle] if isinstance(idle, str) else np.full(runs, float(idle))

        months = self.stock.recruitment_months or []
        by_month = np.stack([value(f"recruits_in_month_{m}", m in months) for m in range(1, 13)], 1)
        settlement, left = [], np.ones(runs)
        for place, name in zip(self.stock.all_places, self._places, strict=True):
            settlement.append(left * value(f"{name}_share", 1) * place.juveniles_settle)
            left = left - settlement[-1]
        retained = [slug(self._retention.get(at, "")) for at in range(len(self.fleets))]
        change = value("juvenile_mortality_change", 1) if is_earlier else 1
        parameters = Parameters(
            **{name: value(name, idle) for name, idle in _IDLE.items()},
            juvenile_mortality=value("juvenile_mortality", "natural_mortality") / change,
            recruits_by_month=by_month / np.maximum(by_month.sum(axis=1, keepdims=True), 1e-300),
            settlement=np.stack(settlement, axis=1),
            fishing=self._by_place_and_sex(self._fishing_names, values),
            retention_ratio=np.stack([value(f"{x}_retention_ratio", 1) for x in retained], 1),
            retention_sd=np.stack([value(f"{x}_retention_sd", 1) for x in retained], 1),
        )
        if not months:
            return parameters
        settlers = settlers_per_recruit(parameters, usual_c)[:, None]
        return replace(parameters, recruits_by_month=parameters.recruits_by_month * settlers)

    @staticmethod
    def _by_place_and_sex(names: list[list[str]], values: Values) -> Floats:
        return np.array([[values[name] for name in each] for each in names]).transpose(2, 0, 1)

    def mortality_scale(self, values: Values) -> Floats:
        """[run]: what multiplies a year's deviation to give the log of its mortality's multiplier.

        A deviation adds as many deaths at any lasting mortality. If it added more at a higher one,
        the best fit would raise the mortality only to make the deviations cheap.
        """
        names = [name for name in self.lasting if name.endswith("_mortality")]
        return np.asarray(
            sum(self.lasting[x].median for x in names) / sum(values[x] for x in names)
        )

    def recruits_by_month(self, usual: Floats, yearly: Values, turn: int) -> Floats:
        """[run, month]: the juveniles that settle in one year, for each recruit."""
        if LATE_RECRUITS not in yearly:
            return usual
        shares = usual * np.exp(yearly[LATE_RECRUITS][:, turn, None] * (self._is_late - 0.5))
        return np.asarray(shares * (usual.sum(axis=1) / shares.sum(axis=1))[:, None])

    def effort(
        self, values: Values, yearly: Values, turn: int, rules: Rules, *, is_earlier: bool
    ) -> Floats:
        """[run, fleet, sex, month]: the effort of a calendar's fleets, as a multiple of the usual.

        A yearly value that `yearly` lacks is taken to be at its mean.
        """
        fishing = self._by_place_and_sex(self._fishing_names, values)
        effort = np.ones((len(fishing), len(rules.fleets), 2, 12))
        for number, like in enumerate(rules.like):
            fitted, own, where = (
                self.efforts[like],
                effort[:, number],
                rules.share_of_effort[number],
            )
            turns = np.maximum(turn - (np.arange(12) < fitted.begins), 0)
            own *= np.exp(yearly[fitted.yearly][:, None, turns])
            if FEMALE_EFFORT in yearly:
                own *= np.exp(yearly[FEMALE_EFFORT][:, None, turns] * np.array([[-0.5], [0.5]]))
            for part in fitted.parts:
                own[:, :, part.months] *= values[part.lasting][:, None, None]
                if part.yearly in yearly:
                    own[:, :, part.months] *= np.exp(yearly[part.yearly][:, turn, None, None])
            if fitted.own_fishing:
                usual = np.einsum("rps,p->rs", fishing, where) / np.count_nonzero(where)
                own *= (values[fitted.own_fishing][:, None] / usual)[:, :, None]
            elif is_earlier:
                earlier = self._by_place_and_sex(self._earlier_names, values)
                own *= earlier[:, where > 0].mean(axis=1)[:, :, None]
        return effort


_IDLE: dict[str, float | str] = {
    **dict.fromkeys(["molt_speed", "female_maturity_width_mm", "large_male_wait"], 1),
    **dict.fromkeys(["male_weight_lb", "female_weight_lb", "recruitment_slope"], 1),
    **dict.fromkeys(["female_mortality", "male_mortality"], "natural_mortality"),
    **dict.fromkeys([f"{count}_catchability" for count in _COUNTS], 1),
    **dict.fromkeys(["mortality_width_power", "sanctuary_share", "peeler_fishing"], 0),
    **dict.fromkeys(["migration_start_day", "migration_days"], 1),
    **dict.fromkeys(["migrating_catch_multiplier", "autumn_catch_multiplier"], 1),
}
