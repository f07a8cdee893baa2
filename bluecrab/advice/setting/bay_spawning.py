"""How a Bay's eggs are fertilised and give juveniles, as a request has it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.advice.operating_models import Spawning
from bluecrab.advice.fishery.fishing_plans import usual_temperatures
from bluecrab.advice.setting.bay_setting import BaySetting
from bluecrab.advice.setting.bay_start import January, Start, usual_schedule
from bluecrab.advice.setting.recruitment_years import mean_counts
from bluecrab.arrays import Floats
from bluecrab.stock import stock as stocks
from bluecrab.stock.life import Life
from bluecrab.stock.recruitment import RecruitmentCurve
from bluecrab.stock.sperm import SpermTable
from bluecrab.stock.stock import ADULT_FEMALES
from bluecrab.stock.year import advance


@dataclass(frozen=True)
class Reproduction:
    """Its arrays have one value for each draw of the fit."""

    curve: RecruitmentCurve
    sperm: SpermTable

    usual_eggs: Floats
    """The millions of fertilised eggs of the survey's mean spawners, under today's fishing."""

    usual_sperm: Floats
    usual_fertilised_share: Floats

    fixed_juveniles: float | None
    """The count that the curve passes through, if the request does not leave it to the record."""

    mean_spawners: float

    @classmethod
    def of(cls, spawning: Spawning, setting: BaySetting, start: Start, life: Life) -> Self:
        """`life` is the biology of the years to come, which may differ from the record's."""
        schedule, temperature_c = (
            usual_schedule(life, setting.fit.effort_by_month),
            usual_temperatures(),
        )
        medians = {
            name: np.median(values, axis=0) for name, values in vars(life.parameters).items()
        }
        biology = life.constants.biology.model_copy(
            update={
                "natural_mortality": float(medians["juvenile_mortality"]),
                "molt_speed": float(medians["molt_speed"]),
                "female_maturity_width_mm": float(medians["female_maturity_width_mm"]),
            }
        )
        sperm = SpermTable.of(
            life.constants,
            biology,
            temperature_c,
            mate_choice=spawning.mate_choice,
            sperm_needed_per_egg=spawning.sperm_needed_per_egg,
        )
        january = start.response.make_up
        outcome = advance(january, life=start.life, schedule=schedule, temperature_c=temperature_c)
        sperm_per_female, fertilised = sperm.of_year(outcome)
        counted = (
            stocks.census(january)[:, ADULT_FEMALES] * start.life.parameters.female_catchability
        )
        juveniles, spawners = mean_counts(spawning, setting.survey)
        return cls(
            curve=RecruitmentCurve(spawning.recruitment_form, spawning.recruitment_elasticity),
            sperm=sperm,
            usual_eggs=outcome.eggs
            * np.nan_to_num(fertilised)
            * spawners
            / np.maximum(counted, 1e-300),
            usual_sperm=sperm_per_female,
            usual_fertilised_share=fertilised,
            fixed_juveniles=juveniles,
            mean_spawners=spawners,
        )

    def long_term_juveniles(self, january: January) -> Floats:
        """[run]: the count of juveniles that the usual eggs give, in the long term."""
        level = np.exp(january.long_term_recruitment)
        return level if self.fixed_juveniles is None else np.full(len(level), self.fixed_juveniles)
