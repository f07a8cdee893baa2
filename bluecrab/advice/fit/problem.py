"""The fit as a sum of squares: every figure, every yearly value and every prior is one misfit.

A point holds all the unknowns: the lasting values that are free, in logs, and then each yearly
value for each year.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from api_schemas.biology import Biology
from bluecrab.advice.fishery.calendars import slug
from bluecrab.advice.fishery.costs import cut
from bluecrab.advice.fit.climate import Climate
from bluecrab.advice.fit.costs import BLOCK, Costs
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.figures import Figures
from bluecrab.advice.fit.observations import MEASURES, Observation, Series, needs_widths
from bluecrab.advice.fit.replay import Replay
from bluecrab.advice.fit.seen import Seen
from bluecrab.advice.fit.slips import refuse_impossible
from bluecrab.advice.fit.unknowns import LEVEL, RECRUITS, Unknown, Values
from bluecrab.arrays import Floats, Indices
from bluecrab.statistics.least_squares import Layout
from bluecrab.stock.parameters import Constants

_STEP = 1e-3
_WARM_DEGREE_DAYS = 3300
_FURTHEST = 30  # a log beyond this is no stock, and would only overflow
_RARE = 1e-3  # is added to a size class's share, so that an empty class has a finite slope
_NONE = 1e-20  # of any figure, in a stock of a million recruits

# In a fit, the last year's effort is the usual one by definition. When only the later years are
# fitted again, their first effort is about what the whole fit found.
_LAST_EFFORT_LOG_SD, _FIRST_EFFORT_LOG_SD = 0.02, 0.2


class Fitted(NamedTuple):
    """What the stock gives for each figure, with a first axis of runs."""

    amounts: Floats  # [run, amount]
    by_month: dict[Series, Floats]  # [run, month of the record]
    sizes: list[Floats]  # [run, class], as shares
    log_eggs: Floats  # [run, year]


def to_scale(unknown: Unknown, values: Floats) -> Floats:
    """A value's log, or a share's logit."""
    return np.asarray(logit(values) if unknown.is_share else np.log(values))


def prior_sd(unknown: Unknown) -> float:
    """A share's has the same spread near its median as a log's would."""
    return unknown.log_sd / (1 - unknown.median if unknown.is_share else 1)


def size_error(series: Series) -> str:
    """The name of what divides the misfits of a source's sizes."""
    return f"{slug(series.source)}_size_error"


@dataclass
class Problem:
    design: Design
    constants: Constants
    climate: Climate
    rows: Sequence[Observation]
    years: range

    held: Values | None = None
    """Every lasting value, where only the yearly ones are fitted. It may also give a drifting
    effort's first value, under that effort's name."""

    def __post_init__(self) -> None:
        self.free = dict(self.design.lasting) if self.held is None else {}
        self.figures = Figures.of(self.design, self.rows)
        closures = self.figures.closures
        self.replay = Replay(self.design, self.constants, self.climate, self.years, closures)
        self._efforts = [name for name in self.design.drifting if name != LEVEL]

    def unpack(self, points: Floats, held: Values | None = None) -> tuple[Values, Values]:
        """The lasting and the yearly values. `held` replaces the problem's own, run by run."""
        points, free = points.clip(-_FURTHEST, _FURTHEST), len(self.free)
        values = {
            name: np.broadcast_to(each, len(points))
            for name, each in (held or self.held or {}).items()
        }
        for (name, unknown), scaled in zip(self.free.items(), points.T, strict=False):
            values[name] = expit(scaled) if unknown.is_share else np.exp(scaled)
        by_year = points[:, free:].reshape(len(points), -1, len(self.years)).swapaxes(0, 1)
        return values, dict(zip(self.design.yearly, by_year, strict=True))

    def columns(self, name: str) -> Indices:
        """Where a yearly value lies in a point."""
        first = len(self.free) + self.design.yearly.index(name) * len(self.years)
        return first + np.arange(len(self.years))

    @cached_property
    def aliased(self) -> Indices:
        """Where the values lie in a point that a record can fit in several distinct ways.

        They are the speed of molting, and then each fleet's retention.
        """
        fleets = sorted(set(self.design.fleets.measured.values()))
        names = ["molt_speed", *(f"{slug(each)}_retention_ratio" for each in fleets)]
        return np.array([list(self.free).index(name) for name in names])

    def first_point(self, deviates: Floats | float = 0.0) -> Floats:
        """A steady stock of about the right size, with lasting values so far from their medians.

        `deviates` count the priors' standard deviations.
        """
        return self._steady(deviates)[0]

    def _steady(self, deviates: Floats | float) -> tuple[Floats, float]:
        medians = [float(to_scale(x, np.array(x.median))) for x in self.free.values()]
        reach = np.minimum([prior_sd(each) for each in self.free.values()], 1) * deviates
        point = np.zeros(len(self.free) + len(self.design.yearly) * len(self.years))
        point[: len(self.free)] = medians + reach
        for name in self._efforts:
            point[self.columns(name)] = (self.held or {}).get(name, 0)
        fitted, amounts = self.fitted(*self.unpack(point[None])), self.figures.amounts
        for amount, expected in zip(amounts, fitted.amounts[0], strict=True):
            if expected < _NONE and not math.isnan(amount.observed):
                refuse_impossible(amount.rows[0])
        short = self.log_observed - np.log(np.maximum(fitted.amounts[0], 1e-300))
        names = [self.design.catchability.get(each.series) for each in amounts]
        unscaled = {name for name, each in self.free.items() if math.isinf(each.log_sd)}
        has_scale = [
            name not in unscaled
            and each.series.measure in MEASURES
            and each.series.measure != "effort"
            for name, each in zip(names, amounts, strict=True)
        ]
        scale = float(np.nanmedian(short[has_scale]))
        for at, name in enumerate(self.free):
            if name in unscaled:
                own = [at for at, each in enumerate(names) if each == name]
                grows = amounts[own[0]].series.measure != "effort"
                point[at] += np.nanmean(short[own]) - scale * grows
        point[self.columns(RECRUITS)] = point[self.columns(LEVEL)] = scale
        return point, float(fitted.log_eggs.mean()) + scale

    @cached_property
    def usual_log_eggs(self) -> float:
        """The level of recruitment is that at these eggs. Any would serve, but less well."""
        return self._steady(0.0)[1]

    def as_kept(self, values: Values, yearly: Values) -> Values:
        """A fit keeps the level of recruitment at one million eggs, so that it needs no others."""
        shift = values["recruitment_slope"][:, None] * self.usual_log_eggs
        return {**yearly, LEVEL: yearly[LEVEL] - shift}

    def from_kept(self, values: Values, yearly: Values) -> Values:
        return self.as_kept({"recruitment_slope": -values["recruitment_slope"]}, yearly)

    @cached_property
    def log_observed(self) -> Floats:
        """[amount]. One that is NaN is wanted only for what the stock gives."""
        return np.log([each.observed for each in self.figures.amounts])

    @cached_property
    def _wanted(self) -> dict[Series, int | None]:
        """Each series that has amounts or patterns, and which winter count it is, if any."""
        rows = [each.rows[0] for each in self.figures.amounts]
        rows += [each.rows[0] for each in self.figures.patterns]
        counts = {x.series: x.winter_count for x in rows if x.winter_count is not None}
        has_counts = self.design.has_winter_counts
        return {row.series: counts.get(row.series) if has_counts else None for row in rows}

    @cached_property
    def _by_width(self) -> bool:
        return needs_widths(self.rows, has_winter_counts=self.design.has_winter_counts)

    @cached_property
    def _most_at_once(self) -> int:
        return Costs.of(self.design, self.rows, self.years).runs_at_once

    def months_of(self, months: Sequence[int]) -> Indices:
        return np.array(months, dtype=np.intp) - np.intp(12 * self.years[0])

    def fitted(self, values: Values, yearly: Values, *, is_rough: bool = False) -> Fitted:
        figures, runs = self.figures, len(yearly[RECRUITS])
        by_month = {series: np.empty((runs, len(self.years), 12)) for series in self._wanted}
        sizes = [np.zeros((runs, len(each.edges))) for each in figures.sizes]
        eggs: list[Floats] = []
        for past, outcome in self.replay.run(
            values, yearly, by_width=self._by_width, is_rough=is_rough
        ):
            seen = Seen(self.design, values, past, outcome)
            for series, count in self._wanted.items():
                by_month[series][:, len(eggs)] = seen.by_month(series, count)
            for series, samples in self._samples.get(past.year, {}).items():
                by_class = seen.sizes(series)
                for at, months in samples:
                    sizes[at] += by_class[:, months].sum(axis=1) @ figures.sizes[at].classes
            eggs.append(outcome.eggs)
        for series in by_month.keys() & self.design.catchability.keys():
            by_month[series] *= values[self.design.catchability[series]][:, None, None]
        flat = {series: each.reshape(runs, -1) for series, each in by_month.items()}
        amounts = np.empty((runs, len(figures.amounts)))
        for at, amount in enumerate(figures.amounts):
            own = flat[amount.series][:, self.months_of(amount.months)]
            amounts[:, at] = own.sum(axis=1) if amount.is_sum else own.mean(axis=1)
        shares = [each / np.maximum(each.sum(axis=1, keepdims=True), 1e-300) for each in sizes]
        return Fitted(amounts, flat, shares, np.log(np.maximum(np.transpose(eggs), 1e-300)))

    @cached_property
    def _samples(self) -> dict[int, dict[Series, list[tuple[int, list[int]]]]]:
        """By year and series, each sample of sizes that has months in it, and those months."""
        samples: dict[int, dict[Series, list[tuple[int, list[int]]]]] = {}
        for at, each in enumerate(self.figures.sizes):
            for year in {month // 12 for month in each.row.span}:
                months = [month % 12 for month in each.row.span if month // 12 == year]
                samples.setdefault(year, {}).setdefault(each.series, []).append((at, months))
        return samples

    def pattern_shares(self, fitted: Fitted) -> Iterator[Floats]:
        """For each pattern, [run, row]."""
        for pattern in self.figures.patterns:
            by_month = fitted.by_month[pattern.series]
            landed = np.stack([by_month[:, self.months_of(x.span)].sum(1) for x in pattern.rows], 1)
            yield landed / np.maximum(landed.sum(axis=1, keepdims=True), 1e-300)

    def expected_recruits(self, values: Values, yearly: Values, fitted: Fitted) -> Floats:
        """[run, year], in logs. The first year's come of as many eggs as the second's."""
        eggs = np.column_stack([fitted.log_eggs[:, 0], fitted.log_eggs[:, :-1]])
        return yearly[LEVEL] + values["recruitment_slope"][:, None] * (eggs - self.usual_log_eggs)

    def misfits(
        self, points: Floats, held: Values | None = None, *, is_rough: bool = False
    ) -> Floats:
        """[run, misfit], in the order of `layout`: what the stock gives, less what is expected."""
        if len(points) > self._most_at_once:  # which keeps the memory small
            batches = cut(range(len(points)), self._most_at_once, min(self._most_at_once, BLOCK))
            parts = [held and {name: x[each] for name, x in held.items()} for each in batches]
            pairs = zip(batches, parts, strict=True)
            return np.concatenate(
                [self.misfits(points[at], x, is_rough=is_rough) for at, x in pairs]
            )
        values, yearly = self.unpack(points, held)
        fitted, figures = self.fitted(values, yearly, is_rough=is_rough), self.figures
        anchor = -1 if self.held is None else 0
        medians = [to_scale(each, np.array(each.median)) for each in self.free.values()]
        return np.column_stack(
            [
                np.log(np.maximum(fitted.amounts, 1e-300)) - np.nan_to_num(self.log_observed),
                *(
                    shares - each.shares
                    for shares, each in zip(
                        self.pattern_shares(fitted), figures.patterns, strict=True
                    )
                ),
                *(
                    2
                    * math.sqrt(each.samples)
                    * (np.sqrt(shares + _RARE) - np.sqrt(each.shares + _RARE))
                    for shares, each in zip(fitted.sizes, figures.sizes, strict=True)
                ),
                self.expected_recruits(values, yearly, fitted) - yearly[RECRUITS],
                *(np.diff(yearly[name]) for name in self.design.drifting),
                *(-yearly[name] for name in self.design.independent),
                *(yearly[name][:, anchor] - values.get(name, 0) for name in self._efforts),
                points[:, : len(self.free)] - np.array(medians),
            ]
        )

    def _blocks(self) -> Iterator[tuple[Sequence[int], Floats | float, str | None, bool]]:
        """For each run of misfits: their years, their own sd, their error, and if they are logs of
        something whose mean, and not whose median, is expected."""
        figures, years = self.figures, list(self.years)
        for each in figures.amounts:
            sd = math.inf if math.isnan(each.observed) else each.own_log_sd
            yield [max(each.months) // 12], sd, each.error, each.series.measure in MEASURES
        for pattern in figures.patterns:
            yield [pattern.rows[-1].span[-1] // 12] * len(pattern.sd), pattern.sd, None, False
        for sizes in figures.sizes:
            yield [sizes.row.span[-1] // 12] * len(sizes.edges), 0, size_error(sizes.series), False
        yield years, 0, "recruitment_log_sd", True
        for error in self.design.drifting.values():
            yield years[1:], 0, error, False
        for error in self.design.independent.values():
            yield years, 0, error, error == "mortality_log_sd"
        for _ in self._efforts:
            is_fit = self.held is None
            yield (
                [years[-is_fit]],
                _LAST_EFFORT_LOG_SD if is_fit else _FIRST_EFFORT_LOG_SD,
                None,
                False,
            )
        for unknown in self.free.values():
            yield [years[0] - 1], prior_sd(unknown), None, False

    @cached_property
    def error_names(self) -> list[str]:
        """The errors that have priors, and then those of the sizes."""
        sizes = (size_error(each.series) for each in self.figures.sizes)
        return [*self.design.errors, *dict.fromkeys(sizes)]

    @cached_property
    def misfit_years(self) -> Indices:
        """[misfit]: the last year that bears on each. A prior's is before the first."""
        return np.concatenate([years for years, *_ in self._blocks()]).astype(int)

    @cached_property
    def layout(self) -> Layout:
        numbers = {name: at for at, name in enumerate(self.error_names)} | {None: -1}
        own, errors, is_mean = zip(
            *(
                [np.broadcast_to(x, len(years)) for x in (sd, numbers[error], is_log)]
                for years, sd, error, is_log in self._blocks()
            ),
            strict=True,
        )
        return Layout(np.concatenate(own) ** 2, np.concatenate(errors), np.concatenate(is_mean))

    def linearised(self, point: Floats) -> tuple[Floats, Floats]:
        """The misfits at a point, and their slopes as [misfit, unknown].

        A year's value is forgotten after a few more, so one run tries years that are that far
        apart, and each misfit is put down to the latest of them (Curtis, Powell and Reid 1974).
        """
        free, turns = len(self.free), np.arange(len(self.years))
        memory = dict.fromkeys(self.design.yearly, memory_of(self.design, self.climate))
        memory[LEVEL] = 2
        tried = [(name, first) for name in self.design.yearly for first in turns[: memory[name]]]
        points = np.tile(point, (1 + free + len(tried), 1))
        points[1 + np.arange(free), np.arange(free)] += _STEP
        for run, (name, first) in enumerate(tried, 1 + free):
            points[run, self.columns(name)[first :: memory[name]]] += _STEP
        misfits = self.misfits(points)
        changes = (misfits[1:] - misfits[0]) / _STEP
        slopes = np.zeros((misfits.shape[1], len(point)))
        slopes[:, :free] = changes[:free].T
        since = self.misfit_years - self.years[0]
        for change, (name, first) in zip(changes[free:], tried, strict=True):
            rows = np.flatnonzero(since >= first)
            latest = since[rows] - (since[rows] - first) % memory[name]
            slopes[rows, self.columns(name)[latest]] = change[rows]
        return misfits[0], slopes

    def size_errors(self, misfits: Floats) -> dict[str, float]:
        """What divides each source's misfits of size, by the method TA1.8 of Francis (2011).

        Neighbouring classes go wrong together, so a sample counts as fewer crabs than it states:
        as few as would make its mean width as far out as it is.
        """
        squares: dict[str, list[float]] = {}
        rest = misfits[len(self.figures.amounts) + sum(len(x.sd) for x in self.figures.patterns) :]
        for each in self.figures.sizes:
            own, rest = np.split(rest, [len(each.edges)])
            shares = (own / 2 / math.sqrt(each.samples) + np.sqrt(each.shares + _RARE)) ** 2 - _RARE
            mean_mm = float(shares @ each.middles_mm)
            variance = max(float(shares @ (each.middles_mm - mean_mm) ** 2), 1) / each.samples
            square = float(each.shares @ each.middles_mm - mean_mm) ** 2 / variance
            squares.setdefault(size_error(each.series), []).append(square)
        return {name: max(math.sqrt(np.mean(each)), 1.0) for name, each in squares.items()}


def memory_of(design: Design, climate: Climate) -> int:
    """The years after which a year's recruits, fishing and deaths no longer show in the stock.

    Juveniles that settle small in cold water take a year or two longer to grow.
    """
    degree_days = np.maximum(climate.usual_c - Biology().growth_threshold_c, 0).sum()
    return 8 if design.stock.recruitment_months and degree_days < _WARM_DEGREE_DAYS else 6
