"""What no procedure controls: each year's luck, and the juveniles that come of the eggs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr

from api_schemas.operating_models import World
from api_schemas.survey import SurveyYear
from bluecrab.common.arrays import Floats
from bluecrab.engine.season import FEMALE
from bluecrab.models.bay.crabs import Crabs
from bluecrab.models.bay.setting import January
from bluecrab.models.management.plan import mean_counts
from bluecrab.models.stages.recruitment import POWERS, recruits

MOST_RECRUITS_MILLIONS = 1e9  # keeps an uncrowded stock finite


class Luck(NamedTuple):
    """One replicate's, by season. The survey's is for the January that ends the season.

    The deviates depend on the seed and the replicate alone, so every procedure and operating model
    meets the same ones, and a longer run begins as a shorter one does.
    """

    warmth_c: Floats
    mortality: Floats
    recruitment: Floats
    adult_count: Floats
    juvenile_count: Floats
    survey_fails: Floats
    implementation_deviate: Floats

    @classmethod
    def of(cls, world: World, seed: int, replicate: int, years: int) -> Self:
        deviates = np.random.default_rng([seed, replicate]).standard_normal((years, 7)).T
        weather, mortality, recruitment, adults, juveniles, failure, implementation = deviates
        memory = world.recruitment_autocorrelation
        for year in range(1, years):
            fresh = (1 - memory**2) ** 0.5 * recruitment[year]
            recruitment[year] = memory * recruitment[year - 1] + fresh
        index = np.array(world.recruitment_index or [1.0])
        environment = np.resize(index / index.mean(), years)
        trend_c = world.warming_c_per_decade * np.arange(years) / 10
        return cls(
            warmth_c=trend_c + world.temperature_sd_c * weather,
            mortality=mean_one(mortality, world.mortality_log_sd),
            recruitment=environment * mean_one(recruitment, world.recruitment_log_sd),
            adult_count=mean_one(adults, world.adult_count_log_sd),
            juvenile_count=mean_one(juveniles, world.juvenile_count_log_sd),
            survey_fails=ndtr(failure) < world.survey_failure_probability,
            implementation_deviate=implementation,
        )


def mean_one(deviates: Floats, log_sd: float) -> Floats:
    """Lognormal errors whose mean, and not whose median, is one."""
    return np.exp(log_sd * deviates - log_sd**2 / 2)


class Spawners(NamedTuple):
    """January's mature females. They are the parents of next January's juveniles."""

    fertilised_eggs: float
    fertilised_share: float
    sperm_per_female: float

    @classmethod
    def of(cls, crabs: Crabs, world: World) -> Self:
        stock, biology = crabs.stock, world.biology
        mothers = np.flatnonzero(stock["mature"] & (stock["sex"] == FEMALE))
        sperm, width_mm = stock["sperm"][mothers], stock["width_mm"][mothers]
        eggs = np.maximum(biology.eggs_intercept + biology.eggs_per_mm * width_mm, 0)
        fertilised = float(np.minimum(eggs, sperm / world.sperm_needed_per_egg).sum())
        return cls(
            fertilised_eggs=fertilised * crabs.millions_each,
            fertilised_share=fertilised / (eggs.sum() or np.nan),
            sperm_per_female=sperm.sum() / (len(mothers) or np.nan),
        )


@dataclass(frozen=True)
class Recruitment:
    """A form of Xu et al., through the survey's means and with the survey's slope there."""

    world: World
    usual_eggs: float
    usual_recruits_millions: float

    @classmethod
    def of(cls, world: World, survey: Sequence[SurveyYear]) -> Self:
        juveniles, spawners = mean_counts(world, survey)
        usual = Crabs.of(January(0, spawners, 0), 2000, world.bay, world.biology, np.uint64(0))
        eggs = Spawners.of(usual, world).fertilised_eggs
        return cls(world, eggs, juveniles / world.bay.juvenile_catchability)

    def expected_millions(self, fertilised_eggs: float) -> float:
        form, elasticity = self.world.recruitment_form, self.world.recruitment_elasticity
        spawning, crowding = POWERS[form]
        # The slope of log(xⁱ / (1 + b·xʲ)) on log x is i − j·b / (1 + b) at x = 1.
        b = (spawning - elasticity) / (crowding - spawning + elasticity) if crowding else None
        eggs = fertilised_eggs / max(self.usual_eggs, fertilised_eggs * 1e-12, 1e-12)
        relative = recruits(form, 1, b, eggs) / recruits(form, 1, b, 1.0)
        return min(self.usual_recruits_millions * relative, MOST_RECRUITS_MILLIONS)
