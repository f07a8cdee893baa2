"""The season's catch and its value, cut by fleet, sex, shell and month."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from api_schemas.advice.outlook import Option
from api_schemas.advice.outlook_tables import (
    FleetCatch,
    FleetSexCatch,
    MonthlyCatch,
    OptionCatch,
    SexCatch,
    ShellCatch,
)
from bluecrab.advice.outlook.option_run import OptionRun
from bluecrab.advice.outlook.question import Question
from bluecrab.arrays import Floats
from bluecrab.engine.season import SEXES, SHELLS
from bluecrab.inputs.harvest import UNNAMED_FLEET
from bluecrab.statistics.draws import change, spread

_ALL = slice(None)


@dataclass(frozen=True)
class Catches:
    """One option's catch, beside the baseline's."""

    question: Question
    option: Option
    run: OptionRun
    baseline: OptionRun

    reporting_errors: Floats
    """[draw]: what multiplies the pounds that nothing fixes, in the intervals alone."""

    def in_all(self) -> OptionCatch:
        return OptionCatch(option=self.option.name, **self._figures(_ALL, _ALL))

    def by_sex(self) -> Iterator[SexCatch]:
        for number, sex in enumerate(SEXES):
            yield SexCatch(option=self.option.name, sex=sex, **self._figures(_ALL, number))

    def by_fleet(self) -> Iterator[FleetCatch]:
        for number, fleet in enumerate(self._fleets):
            yield FleetCatch(option=self.option.name, fleet=fleet, **self._figures(number, _ALL))

    def by_fleet_and_sex(self) -> Iterator[FleetSexCatch]:
        for fleet, sex in np.ndindex(len(self._fleets), 2):
            yield FleetSexCatch(**self._names(fleet, sex), **self._figures(fleet, sex))

    def by_shell(self) -> Iterator[ShellCatch]:
        """A row for each shell that the baseline has a rule for, and for each added fishery."""
        rules, run = self.question.rules, self.run
        ruled = {(each.fleet or UNNAMED_FLEET, each.sex, each.shell) for each in rules.regulations}
        for fleet, sex, shell in np.ndindex(len(self._fleets), 2, len(SHELLS)):
            mean, low, high = run.shell_lb[:, shell, fleet, sex] * 1e6
            if mean or (self._fleets[fleet], SEXES[sex], SHELLS[shell]) in ruled:
                yield ShellCatch(
                    **self._names(fleet, sex),
                    shell=SHELLS[shell],
                    catch_lb=mean,
                    low=low,
                    high=high,
                    catch_millions=float(run.shell_crabs[shell, fleet, sex]),
                    value_dollars=self._dollars(run.shell_dollars[shell, fleet, sex]),
                )

    def by_month(self) -> Iterator[MonthlyCatch]:
        """Every month of this year, and those of the next in which the season goes on.

        An added fishery has only its own months, so that none of them appears twice.
        """
        run = self.run
        for fleet, sex, later, month in np.ndindex(len(self._fleets), 2, 2, 12):
            mean, low, high = run.monthly_lb[:, later, fleet, sex, month] * 1e6
            if mean or not (later or fleet >= len(self.question.rules.fleets)):
                yield MonthlyCatch(
                    **self._names(fleet, sex),
                    month=month + 1,
                    catch_lb=mean,
                    daily_fishing_mortality=float(run.daily_rates[later, fleet, sex, month]),
                    year=self.question.basis.year + later,
                    low=low,
                    high=high,
                    value_dollars=self._dollars(run.monthly_dollars[later, fleet, sex, month]),
                )

    @property
    def _fleets(self) -> list[str]:
        return self.question.fleets(self.option)

    def _dollars(self, millions: Floats) -> float | None:
        return float(millions) * 1e6 if self.question.has_prices else None

    def _names(self, fleet: int, sex: int) -> dict[str, Any]:
        return {"option": self.option.name, "fleet": self._fleets[fleet], "sex": SEXES[sex]}

    @property
    def _unfixed_share(self) -> Floats:
        """[fleet, sex]: the share of the catch that neither landings nor a quota fix."""
        rules, monthly = self.question.rules, self.run.monthly_lb[0, 0]
        shares, ours = np.zeros(monthly.shape[:2]), monthly[: len(rules.fleets)]
        unknown = (ours * ~self.question.landings.is_known).sum(axis=2)
        shares[: len(rules.fleets)] = unknown / np.maximum(ours.sum(axis=2), 1e-300)
        for each in self.option.changes:
            if each.quota_lb is not None and each.fleet in (None, *rules.fleets):
                fleets = _ALL if each.fleet is None else rules.fleets.index(each.fleet)
                shares[fleets, _ALL if each.sex is None else SEXES.index(each.sex)] = 0
        return shares

    def _figures(self, fleet: int | slice, sex: int | slice) -> dict[str, Any]:
        request, fleets = self.question.request, len(self._fleets)

        def total(millions: Floats) -> Floats:
            """[draw]. The baseline has no added fisheries, and so takes nothing in them."""
            padded = np.pad(millions, ((0, 0), (0, fleets - millions.shape[1]), (0, 0)))
            return np.asarray(padded[:, fleet, sex].reshape(len(millions), -1).sum(axis=1) * 1e6)

        level, run, priced = request.interval_level, self.run, self.question.has_prices
        as_reported = 1 + self._unfixed_share * (self.reporting_errors[:, None, None] - 1)
        pounds, dollars = total(run.million_lb), total(run.million_dollars)
        in_lb = spread(total(run.million_lb * as_reported), level, float(pounds.mean()))
        value = spread(total(run.million_dollars * as_reported), level, float(dollars.mean()))
        gained = spread(np.round(dollars - total(self.baseline.million_dollars), 2) + 0.0, level)
        percent = change(pounds, total(self.baseline.million_lb), level)
        columns: dict[tuple[str, ...], Any] = {
            ("catch_lb", "low", "high"): in_lb,
            ("catch_bushels", "bushels_low", "bushels_high"): np.divide(in_lb, request.bushel_lb),
            ("change_percent", "change_low", "change_high"): percent[:3],
            ("value_dollars", "value_low", "value_high"): value if priced else [None] * 3,
            ("value_change_dollars", "value_change_low", "value_change_high"): gained
            if priced
            else [None] * 3,
        }
        return {
            name: x for names, each in columns.items() for name, x in zip(names, each, strict=True)
        }
