"""A first guess at the effort that takes a catch. It only shortens the search for that effort."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.stock import crabs
from bluecrab.stock.crabs import ADULT_FEMALES, JUVENILES
from bluecrab.stock.efforts import YearAhead, levelling_step

# About how the log of the female catch moves with a degree of warmth, and with natural mortality.
_WITH_WARMTH, _WITH_MORTALITY = 0.075, -0.42
_MORE_EFFORT = 1.05  # is tried beside today's, to find how fast the catch levels off


@dataclass(frozen=True)
class Response:
    """How each run's female catch came about in the first year, at today's effort."""

    per_crab: Floats
    """[source, run]: the catch for one of January's juveniles or adult females, or a settler."""

    slope: Floats
    """[run]: of the log of the catch, against the log of the effort."""

    @classmethod
    def of(cls, year: YearAhead, today: Floats) -> Self:
        year = replace(year, mortality=1.0).in_single_precision()
        sources = _sources(crabs.counted(year.crabs, year.life), year.settling)

        def of_count(count: int) -> Floats:
            alone = crabs.rescaled(year.crabs, np.eye(3)[[count]], year.life.constants)
            without = replace(year, crabs=alone, settling=None).in_single_precision()
            return without.females_caught(today)

        parts = [of_count(JUVENILES), of_count(ADULT_FEMALES), np.zeros(len(today))]
        if year.settling is not None:
            parts[-1] = replace(year, crabs=year.crabs * 0).females_caught(today)
        slope = np.log(year.females_caught(today * _MORE_EFFORT) / sum(parts)) / np.log(
            _MORE_EFFORT
        )
        return cls(np.array(parts) / sources.clip(1e-100), slope.clip(0.3, 1))

    def guess(
        self,
        females: Floats,
        counts: Floats,
        settling: Floats | None,
        warmth_c: Floats,
        mortality: Floats,
    ) -> tuple[Floats, Floats]:
        """The multiple of today's effort that catches so many `females`, and the slope there."""
        usual = (self.per_crab * _sources(counts, settling)).sum(axis=0)
        usual = usual * np.exp(_WITH_WARMTH * warmth_c) * mortality**_WITH_MORTALITY
        ratio = np.nan_to_num(females) / np.maximum(usual, 1e-200)
        guess = np.clip(levelling_step(ratio.clip(max=1e9), self.slope), 1e-9, 1e3)
        return guess, (self.slope / (self.slope + (1 - self.slope) * guess)).clip(0.1, 1)


def _sources(counts: Floats, settling: Floats | None) -> Floats:
    settlers = np.zeros(len(counts)) if settling is None else settling.sum(axis=1)
    return np.array([counts[:, JUVENILES], counts[:, ADULT_FEMALES], settlers])
