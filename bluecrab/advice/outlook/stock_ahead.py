"""Next winter's adults, the eggs and the season's exploitation under an option."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from api_schemas.advice.outlook import Option
from api_schemas.advice.outlook_tables import OptionOutlook
from bluecrab.advice.outlook.option_run import January, OptionRun
from bluecrab.advice.outlook.question import Question
from bluecrab.advice.outlook.savings import as_columns
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, MALE, SEXES
from bluecrab.statistics.draws import LogNormals, Spread, chance_among, change, spread


@dataclass(frozen=True)
class StockAhead:
    question: Question
    january: January
    baseline: OptionRun

    def under(self, option: Option, run: OptionRun) -> OptionOutlook:
        level, points = self.question.request.interval_level, self.question.basis.points
        columns: dict[str, Any] = {}
        for sex, name, most in (
            (FEMALE, "probability_overfishing", points.threshold_exploitation),
            (MALE, "probability_above_male_trigger", points.trigger_male_exploitation),
        ):
            caught = run.crabs[:, sex] + run.recreational[:, sex] * (sex == MALE)
            of = self.january.at_risk[:, sex]
            names = (f"{SEXES[sex]}_exploitation{end}" for end in ("", "_low", "_high"))
            is_defined = bool(np.all(of > 0))
            ends = spread(caught / of, level, caught.sum() / of.sum()) if is_defined else [None] * 3
            columns |= zip(names, ends, strict=True)
            columns[name] = np.mean(caught > most * of) if is_defined and most is not None else None

        later = 1e6 * (run.next_year_million_lb - self.baseline.next_year_million_lb)
        risk = self.chance_below(run.females, points.threshold_females_millions)
        figures: dict[tuple[str, ...], Any] = {
            ("adult_females_millions", "low", "high"): self._count(run.females, FEMALE),
            ("adult_males_millions", "males_low", "males_high"): self._count(run.males, MALE),
            ("eggs_trillions", "eggs_low", "eggs_high"): spread(run.eggs / 1e6, level),
            tuple(f"next_year_catch_change_{x}" for x in ("lb", "low", "high")): spread(
                later, level
            ),
            tuple(f"release_deaths_{x}" for x in ("millions", "low", "high")): spread(
                run.release_deaths, level
            ),
            tuple(f"probability_{x}" for x in ("below_threshold", "low", "high")): risk,
        }
        for stems, each in figures.items():
            columns |= zip(stems, each, strict=True)
        for name in ("males", "eggs", "next_year_eggs", "sperm_per_female"):
            columns |= as_columns(
                f"{name}_change", change(getattr(run, name), getattr(self.baseline, name), level)
            )
        leisure, usual = (each.recreational.sum(axis=1) for each in (run, self.baseline))
        columns |= as_columns("recreational_catch_change", change(leisure, usual, level))
        gained = change(run.females, self.baseline.females, level)
        short = self.chance_below(run.females, points.target_females_millions)[0]
        return OptionOutlook(
            option=option.name,
            recreational_catch_millions=leisure.mean(),
            **as_columns("change", gained),
            change_standard_error=gained.standard_deviation,
            probability_above_target=None if short is None else 1 - short,
            **columns,
        )

    def chance_below(self, females: Floats, millions: float | None) -> tuple[float | None, ...]:
        """That next winter's adult females are under a reference point, with its interval."""
        if millions is None or not self.question.basis.is_on_scale:
            return None, None, None
        each = (
            self._as_counted(females, FEMALE).each_below(millions)
            if self.question.basis.survey
            else (females < millions).astype(float)
        )
        return chance_among(each, self.january.draws, self.question.request.interval_level)

    def _count(self, millions: Floats, sex: int) -> Spread:
        """With no winter survey, it is the true number, and has no survey's error."""
        level = self.question.request.interval_level
        if self.question.basis.survey:
            return self._as_counted(millions, sex).spread(level)
        return spread(millions, level, float(np.median(millions)))

    def _as_counted(self, millions: Floats, sex: int) -> LogNormals:
        errors = self.question.errors
        log_sds = errors.adult_count_log_sd if sex == FEMALE else errors.male_count_log_sd
        return LogNormals.about(millions, log_sds[self.january.draws])
