"""What a run of the Bay takes as given: the values that are fitted, and those that are not."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from api_schemas.biology import Biology
from bluecrab.arrays import Floats, Indices

REFERENCE_WIDTH_MM = 140  # the width at which each sex's weight is fitted


@dataclass(frozen=True)
class ByRun:
    """Each field holds one value for each run."""

    @classmethod
    def of(cls, columns: Mapping[str, Floats]) -> Self:
        """Picks this class's fields from `columns`."""
        return cls(**{each.name: columns[each.name] for each in fields(cls)})

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def take(self, runs: Indices) -> Self:
        """Only these runs, in this order."""
        return type(self)(**{name: values[runs] for name, values in vars(self).items()})

    def holding(self, values: Mapping[str, float | None]) -> Self:
        """The same, but with each value that is not None held in every run."""
        given = {name: value for name, value in values.items() if value is not None}
        return replace(self, **{name: np.full(len(self), value) for name, value in given.items()})


@dataclass(frozen=True)
class Parameters(ByRun):
    """What is lasting about the Bay. `api_schemas.advice.bay_priors` says what each one means."""

    molt_speed: Floats
    female_maturity_width_mm: Floats
    large_male_wait: Floats
    male_weight_lb: Floats
    female_weight_lb: Floats

    juvenile_mortality: Floats
    female_mortality: Floats
    male_mortality: Floats

    juvenile_catchability: Floats
    female_catchability: Floats
    male_catchability: Floats

    maryland_share: Floats
    sanctuary_share: Floats
    migration_start_day: Floats
    migration_days: Floats

    maryland_male_fishing: Floats
    maryland_female_fishing: Floats
    virginia_male_fishing: Floats
    virginia_female_fishing: Floats
    peeler_fishing: Floats
    migrating_catch_multiplier: Floats
    autumn_catch_multiplier: Floats

    @property
    def survey_catchability(self) -> Floats:
        """[run, count]: the share that the survey sees of juveniles, adult males and females."""
        seen = self.juvenile_catchability, self.male_catchability, self.female_catchability
        return np.stack(seen, axis=1)

    @property
    def fishing(self) -> Floats:
        """[run, place, sex]: the fishing mortality of a legal hard crab over a usual season."""
        maryland = self.maryland_male_fishing, self.maryland_female_fishing
        virginia = self.virginia_male_fishing, self.virginia_female_fishing
        return np.array([maryland, virginia]).transpose(2, 0, 1)

    @property
    def settlement(self) -> Floats:
        """[run, place]: the share of juveniles that settle in each place."""
        return np.stack([self.maryland_share, 1 - self.maryland_share], axis=1)


@dataclass(frozen=True)
class Errors(ByRun):
    """The log-sds of what varies from year to year."""

    juvenile_count_log_sd: Floats
    male_count_log_sd: Floats
    adult_count_log_sd: Floats
    female_catch_log_sd: Floats
    catch_log_sd: Floats
    mortality_log_sd: Floats
    recruitment_log_sd: Floats
    recruitment_drift_log_sd: Floats
    effort_drift_log_sd: Floats

    @property
    def of_counts(self) -> Floats:
        """[run, count]: for juveniles, adult males and adult females."""
        errors = self.juvenile_count_log_sd, self.male_count_log_sd, self.adult_count_log_sd
        return np.stack(errors, axis=1)


@dataclass(frozen=True, kw_only=True)
class Constants:
    """What is assumed, and is the same in every run."""

    biology: Biology
    """Gives growth and eggs. Its mortality, molt speed, maturity width and weights are not used."""

    weight_exponents: tuple[float, float]
    juvenile_female_share: float
    juvenile_width_log_mean: float
    juvenile_width_log_sd: float
    recreational_share: float
    max_fishing_mortality: float
    broods_per_season: float
    male_winter_survival: float
