"""What no procedure controls: each year's weather, mortality, recruitment and survey errors."""

import zlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from scipy.special import ndtr

from api_schemas.advice.operating_models import World
from bluecrab.arrays import Floats, Mask
from bluecrab.stock.parameters import Errors

_KINDS = 9


@dataclass(frozen=True)
class Deviations:
    """By [replicate, season]. The survey's are for the January that ends the season.

    They depend on the seed and the replicate alone, so every procedure and operating model meets
    the same ones, and a longer run begins as a shorter one does.
    """

    warmth_c: Floats
    mortality: Floats
    recruitment: Floats
    recruitment_drift: Floats
    """What multiplies the level of recruitment, as it wanders from today's."""

    counts: Floats  # [replicate, season, count]
    survey_fails: Mask
    loss_occurs: Floats  # [replicate, season, loss]
    implementation_deviate: Floats

    @classmethod
    def of(
        cls,
        world: World,
        errors: Errors,
        seeds: list[list[int]],
        years: int,
        *,
        is_paired: bool = False,
    ) -> Self:
        """`seeds` has each replicate's seed, and `errors` the log-sds of its draw of the fit.

        If `is_paired`, each odd replicate mirrors the luck of the last, which steadies a mean.
        """
        deviates = _deviates(tuple(map(tuple, seeds)), years, is_paired).copy()
        weather, mortality, recruitment, drift, failure, implementation = np.moveaxis(
            deviates[..., :6], 2, 0
        )
        memory = world.recruitment_autocorrelation
        for year in range(1, years):
            fresh = (1 - memory**2) ** 0.5 * recruitment[:, year]
            recruitment[:, year] = memory * recruitment[:, year - 1] + fresh
        steps = mean_one(drift, errors.recruitment_drift_log_sd[:, None])
        index = np.array(world.recruitment_index or [1.0])
        occurs = np.zeros((len(seeds), years, len(world.losses)))
        for number, loss in enumerate(world.losses):
            dates = zlib.crc32(f"{loss.from_} {loss.to}".encode())
            chances = [np.random.default_rng([*seed, dates]).random(years) for seed in seeds]
            occurs[:, :, number] = np.array(chances) < loss.probability
        return cls(
            warmth_c=world.warming_c_per_decade * np.arange(years) / 10
            + world.temperature_sd_c * weather,
            mortality=mean_one(mortality, errors.mortality_log_sd[:, None]),
            recruitment=np.resize(index / index.mean(), years)
            * mean_one(recruitment, errors.recruitment_log_sd[:, None]),
            recruitment_drift=np.asarray(steps.cumprod(axis=1)),
            counts=mean_one(deviates[..., 6:], errors.of_counts[:, None]),
            survey_fails=ndtr(failure) < world.survey_failure_probability,
            loss_occurs=occurs,
            implementation_deviate=implementation,
        )


@lru_cache(maxsize=1)  # the next procedure meets the same ones
def _deviates(seeds: tuple[tuple[int, ...], ...], years: int, is_paired: bool) -> Floats:
    return np.array(
        [
            np.random.default_rng([*key, number - is_mirror]).standard_normal((years, _KINDS))
            * (-1) ** is_mirror
            for *key, number in seeds
            for is_mirror in [is_paired * number % 2]
        ]
    )


def mean_one(deviates: Floats, log_sd: Floats | float) -> Floats:
    """Lognormal errors whose mean, and not whose median, is one."""
    return np.asarray(np.exp(log_sd * deviates - log_sd**2 / 2))
