"""Which values a stock's record can be asked for, and how they become its biology."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from api_schemas.advice.priors import BELIEFS
from api_schemas.advice.releases import RING_WIDTH_RATIO, SPONGE_DAYS
from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import slug
from bluecrab.advice.fit.fleets import FittedFleets
from bluecrab.advice.fit.observations import (
    CATCHES,
    SURVEYS,
    Observation,
    Series,
    by_series,
    has_winter_counts,
    winter_series,
)
from bluecrab.advice.fit.settlers import chances_to_grow
from bluecrab.advice.fit.unknowns import LATE_RECRUITS, Unknowns, Values, Word
from bluecrab.arrays import Floats
from bluecrab.engine.season import SEXES
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.season_dates import USUAL_YEAR, calendar_days
from bluecrab.stock.parameters import Parameters

SELECTIVITY = ("half_width_mm", "steepness", "middle_crab_ratio", "large_crab_ratio")
_COUNTS = ("juvenile", "male", "female")
_COUNT_ERRORS = ("juvenile_count_log_sd", "male_count_log_sd", "adult_count_log_sd")
_MIGRATION_START_SD_DAYS = 11.2
_MOST_SERIES = 500
# Indices say little of growth, and under a wide prior they are fitted by speeds that no crab has.
# So such a record takes the spread of the stocks whose records do show it: 0.7 to 1.2.
_BORROWED_GROWTH_LOG_SD = 0.3
_ALWAYS_FITTED = (
    "molt_speed",
    "female_maturity_width_mm",
    "large_male_wait",
    "male_weight_lb",
    "female_weight_lb",
    "recruitment_slope",
)
# What stands for a value that a stock has no use for: a number that does nothing, or another value.
_IDLE: dict[str, float | str] = {
    "female_mortality": "natural_mortality",
    "male_mortality": "natural_mortality",
    "mortality_width_power": 0,
    "juvenile_catchability": 1,
    "male_catchability": 1,
    "female_catchability": 1,
    "sanctuary_share": 0,
    "migration_start_day": 1,
    "migration_days": 1,
    "migrating_catch_multiplier": 1,
    "autumn_catch_multiplier": 1,
    "peeler_fishing": 0,
}


class Design(Unknowns):
    """It follows from the stock and from what kinds of row there are, and not from their values."""

    def __init__(self, stock: Stock, rows: Sequence[Observation]) -> None:
        super().__init__(stock.priors.given())
        self.stock, self.has_winter_counts = stock, has_winter_counts(rows)
        self.catchability: dict[Series, str] = {}
        self.error_of: dict[Series, str] = {}
        self.selectivity: dict[str, str] = {}
        """By survey with sizes, how the names of its selectivity's values begin."""

        self._series, self._is_late = by_series(rows), np.zeros(12, dtype=bool)
        if (count := len(self._series)) > _MOST_SERIES:
            allowed = f"at most {_MOST_SERIES} series: check that each source is always spelt alike"
            fault = f"has {count:,} series, each a source's own measure of one kind of crab"
            raise InvalidRequest([field_error("observations", count, allowed, fault)])
        self.has_sizes = any(series.measure == "size_share" for series in self._series)
        self._add_biology()
        self._add_movement()
        self.fleets = FittedFleets(stock, self._series, self)
        self.today = self.fleets.today
        self._add_surveys()
        self._add_settling()
        for name in ("recruitment_log_sd", *self.drifting.values(), *self.independent.values()):
            self.add(name)

    def parameters(
        self, values: Values, usual_c: Floats, *, is_earlier: bool = False
    ) -> Parameters:
        """`usual_c` is the stock's usual year, and `is_earlier` gives its earlier rules' years."""
        runs, months = len(values["molt_speed"]), self.stock.recruitment_months or []

        def value(name: str, idle: float | str) -> Floats:
            if name in self.lasting:
                return values[name]
            return values[idle] if isinstance(idle, str) else np.full(runs, float(idle))

        by_month = np.stack([value(f"recruits_in_month_{m}", m in months) for m in range(1, 13)], 1)
        settlement, left = [], np.ones(runs)
        settled = [each for each in self.stock.all_places if each.juveniles_settle]
        for place in self.stock.all_places:
            share = values[self._shares[place.name]] if place in settled[:-1] else place in settled
            settlement.append(left * share)
            left = left - settlement[-1]
        measured = [slug(self.fleets.measured.get(x, "")) for x in range(len(self.fleets.efforts))]
        change = value("juvenile_mortality_change", 1) if is_earlier else 1
        parameters = Parameters(
            **{name: values[name] for name in _ALWAYS_FITTED},
            **{name: value(name, idle) for name, idle in _IDLE.items()},
            juvenile_mortality=value("juvenile_mortality", "natural_mortality") / change,
            recruits_by_month=by_month / np.maximum(by_month.sum(axis=1, keepdims=True), 1e-300),
            settlement=np.stack(settlement, axis=1),
            fishing=self.fleets.fishing(values),
            release_mortality=np.full(runs, self.stock.release_mortality),
            sponge_release_mortality=np.full(runs, self.stock.sponge_release_mortality),
            sponge_days=np.full(runs, SPONGE_DAYS[0]),
            ring_width_ratio=np.full(runs, RING_WIDTH_RATIO[0]),
            retention_ratio=np.stack([value(f"{x}_retention_ratio", 1) for x in measured], 1),
            retention_sd=np.stack([value(f"{x}_retention_sd", 1) for x in measured], 1),
        )
        if not months:
            return parameters
        of_settler, of_juvenile = chances_to_grow(parameters, usual_c)
        return replace(
            parameters,
            recruits_by_month=parameters.recruits_by_month / of_settler[:, None],
            juvenile_catchability=values.get("juvenile_catchability", of_juvenile),
        )

    def mortality_scale(self, values: Values) -> Floats:
        """[run]: what multiplies a year's deviation to give the log of its mortality's multiplier.

        A deviation adds as many deaths at any lasting mortality. If it added more at a higher one,
        the best fit would raise the mortality only to make the deviations cheap.
        """
        names = [name for name in self.lasting if name.endswith("_mortality")]
        usual = sum(self.lasting[name].median for name in names)
        return np.asarray(usual / sum(values[name] for name in names))

    def recruits_by_month(self, usual: Floats, yearly: Values, turn: int) -> Floats:
        """[run, month]: the juveniles that settle in one year, for each recruit."""
        if LATE_RECRUITS not in yearly:
            return usual
        shares = usual * np.exp(yearly[LATE_RECRUITS][:, turn, None] * (self._is_late - 0.5))
        return np.asarray(shares * (usual.sum(axis=1) / shares.sum(axis=1))[:, None])

    def _add_biology(self) -> None:
        """The sexes die alike, unless the surveys count each."""
        sexes = {series.sex for series in self._series if series.measure in SURVEYS}
        shows_growth = self.has_winter_counts or self.has_sizes
        self.add("molt_speed", log_sd=None if shows_growth else _BORROWED_GROWTH_LOG_SD)
        for name in _ALWAYS_FITTED[1:]:
            self.add(name)
        for whose in ("juvenile", "female", "male") if sexes >= set(SEXES) else ("natural",):
            self.add(f"{whose}_mortality")
        if self.stock.earlier_rules:
            self.add("juvenile_mortality_change")

    def _add_settling(self) -> None:
        if not (months := sorted(self.stock.recruitment_months or [])):
            return
        self.add("mortality_width_power")
        for month in months if self.selectivity and len(months) > 1 else ():
            self.add("recruits_in_month_{month}", month=month)
        # Where the months fall in two runs or more, the last run has good and bad years of its own.
        if gaps := [month for month in months[1:] if month - 1 not in months]:
            self._is_late = np.arange(1, 13) >= gaps[-1]
            self.independent[LATE_RECRUITS] = "recruitment_timing_log_sd"

    def _add_movement(self) -> None:
        settled = [each.name for each in self.stock.all_places if each.juveniles_settle]
        self._shares = {}
        for at, place in enumerate(settled[:-1]):
            name = slug(place) + "_place" * (f"{slug(place)}_share" in BELIEFS)
            median = 1 / (len(settled) - at)
            self._shares[place] = self.add("{place}_share", median=median, place=Word(name, place))
        if self.stock.sanctuary:
            self.add("sanctuary_share")
        if len(self.stock.places) > 1:
            day = int((calendar_days(USUAL_YEAR) <= self.stock.migration_starts).sum())
            log_sd = min(_MIGRATION_START_SD_DAYS / day, 1)
            self.add("migration_start_day", median=day, log_sd=log_sd)
            self.add("migration_days")
            self.add("migrating_catch_multiplier")
        self.add("autumn_catch_multiplier")

    def _add_surveys(self) -> None:
        """Each series of a survey has its own catchability and error."""
        for series, rows in self._series.items():
            source = series.source
            if series.measure == "size_share" and not self.fleets.reported_as(source):
                self.selectivity[source] = slug(source)
                for name in SELECTIVITY:
                    self.add(f"{{survey}}_{name}", survey=source)
            elif self.has_winter_counts and any(row.winter_count is not None for row in rows):
                for at, each in enumerate(winter_series(source)):
                    self.catchability[each] = self.add(f"{_COUNTS[at]}_catchability")
                    self.error_of[each] = self.add(_COUNT_ERRORS[at])
            elif series.measure in (*SURVEYS, "effort"):
                word = self._word_for(series)
                log_sd = None if series.measure == "count_millions" else math.inf
                self.catchability[series] = self.add(
                    "{survey}_catchability", log_sd=log_sd, survey=word
                )
                self.error_of[series] = self.add("{survey}_log_sd", survey=word)
            elif series.measure in CATCHES and any(row.cv is None for row in rows):
                is_female = series.sex == "female" and series.measure == "catch_millions"
                self.error_of[series] = self.add(f"{'female_' * is_female}catch_log_sd")

    def _word_for(self, series: Series) -> Word:
        """Its source's name, with as much more as sets it apart from the source's other series."""
        others = [
            each
            for each in self._series
            if slug(each.source) == slug(series.source) and each.measure in (*SURVEYS, "effort")
        ]
        has_kinds = series.measure == "effort" or len({each.measure for each in others}) > 1
        crabs = series.crabs if len(others) > 1 else ""
        said = " ".join(filter(None, [series.source, series.measure * has_kinds, crabs]))
        name = slug(said)
        while {f"{name}_catchability", f"{name}_log_sd"} & {*BELIEFS, *self.lasting}:
            name += "_survey"
        return Word(name, said)
