"""The values that a fit estimates, each with its prior.

A lasting value is one number for the whole record, such as the speed of molting. A yearly value has
a number for each year, such as the recruits. An error is the log-sd of a kind of figure, or of a
yearly value.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from api_schemas.advice.priors import BELIEFS, Prior
from bluecrab.advice.fishery.calendars import slug
from bluecrab.arrays import Floats

Values = Mapping[str, Floats]
"""By name: [run] for lasting values, and [run, year], in logs, for yearly ones."""

RECRUITS, LEVEL, MORTALITY = "recruits", "recruitment_level", "mortality"
LATE_RECRUITS, FEMALE_EFFORT = "late_recruits", "female_effort"
EGGS, SPAWNERS = "eggs", "adult_females"  # which follow from the others, and are kept beside them


class Unknown(NamedTuple):
    """A lasting value or an error. An infinite log-sd leaves it to the record."""

    median: float
    log_sd: float
    description: str
    is_share: bool = False


class Word(NamedTuple):
    """What stands for a brace in the name of a value, and in its description."""

    in_a_name: str
    said: str


class Unknowns:
    def __init__(self, priors: Mapping[str, Prior]) -> None:
        self.lasting: dict[str, Unknown] = {}
        self.errors: dict[str, Unknown] = {}

        # Each yearly value but the recruits is a random walk, or is new each year, by this error.
        self.drifting: dict[str, str] = {LEVEL: "recruitment_drift_log_sd"}
        self.independent: dict[str, str] = {MORTALITY: "mortality_log_sd"}
        self._priors = priors

    @property
    def yearly(self) -> list[str]:
        return [RECRUITS, *self.drifting, *self.independent]

    def add(
        self,
        pattern: str,
        *,
        median: float | None = None,
        log_sd: float | None = None,
        **words: Word | str | int,
    ) -> str:
        """Adds one of `BELIEFS`, if it has a prior, and returns its name.

        `median` and `log_sd` replace the defaults, and a prior that was given replaces those.
        """
        filled = {
            key: each if isinstance(each, Word) else Word(slug(str(each)), str(each))
            for key, each in words.items()
        }
        name = pattern.format(**{key: each.in_a_name for key, each in filled.items()})
        belief, given = BELIEFS[pattern], self._priors.get(name, Prior())
        if given.median and log_sd == math.inf:
            log_sd = None
        if median := given.median or median or belief.median:
            group = self.errors if pattern.endswith("_log_sd") else self.lasting
            group[name] = Unknown(
                median,
                given.log_sd or log_sd or belief.log_sd,
                belief.description.format(**{key: each.said for key, each in filled.items()}),
                is_share=pattern.endswith(("_share", "_slope")),
            )
        return name
