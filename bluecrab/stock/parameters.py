"""What a run of a stock takes as given: the values that are fitted, and those that are not."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from api_schemas.biology import Biology
from bluecrab.arrays import Floats, Indices, Mask

REFERENCE_WIDTH_MM = 140  # the width at which each sex's weight is fitted


@dataclass(frozen=True)
class ByRun:
    """Each field has a first axis of runs."""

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
    """What is lasting about a stock. `api_schemas.advice.priors` says what each one means."""

    molt_speed: Floats
    female_maturity_width_mm: Floats
    large_male_wait: Floats
    male_weight_lb: Floats
    female_weight_lb: Floats

    juvenile_mortality: Floats
    female_mortality: Floats
    male_mortality: Floats
    mortality_width_power: Floats

    juvenile_catchability: Floats
    female_catchability: Floats
    male_catchability: Floats

    recruitment_slope: Floats

    recruits_by_month: Floats
    """[run, month]: the juveniles that settle for each recruit, or 0 if they enter in January."""

    settlement: Floats
    """[run, place]: the share of juveniles that settle in each place."""

    sanctuary_share: Floats
    migration_start_day: Floats
    migration_days: Floats

    fishing: Floats
    """[run, place, sex]: the fishing mortality of a legal hard crab over a usual season."""

    peeler_fishing: Floats
    migrating_catch_multiplier: Floats
    autumn_catch_multiplier: Floats

    retention_ratio: Floats
    retention_sd: Floats
    """Each is [run, fleet of the stock], and is used where the fleet's catch was measured."""

    # These four are assumed, as `api_schemas.advice.releases` says.
    release_mortality: Floats
    sponge_release_mortality: Floats
    sponge_days: Floats
    ring_width_ratio: Floats

    @property
    def survey_catchability(self) -> Floats:
        """[run, count]: the share that the survey sees of juveniles, adult males and females."""
        seen = self.juvenile_catchability, self.male_catchability, self.female_catchability
        return np.stack(seen, axis=1)


@dataclass(frozen=True)
class Errors(ByRun):
    """The log-sds of what varies from year to year, as the advice needs them."""

    juvenile_count_log_sd: Floats
    male_count_log_sd: Floats
    adult_count_log_sd: Floats
    catch_log_sd: Floats
    mortality_log_sd: Floats
    recruitment_log_sd: Floats
    recruitment_drift_log_sd: Floats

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

    places: int
    spawning_place: int
    spawning_season: tuple[str, str]

    recruits_settle: bool
    """True if recruits settle through the year, and false if they enter on 1 January."""

    has_winter_counts: bool
    """Whether a survey counts January's adult females. If so, an adult is any crab of 60 mm or
    more, as that survey has it. If not, an adult is a mature crab."""

    females_per_juvenile: float
    """What a juvenile that is counted adds to the females that exploitation is a share of."""

    measured_fleets: tuple[int, ...]
    """Those with a fitted retention. Any other keeps exactly the crabs that are legal."""

    weight_exponents: tuple[float, float]
    juvenile_female_share: float
    juvenile_width_log_mean: float
    juvenile_width_log_sd: float
    recreational_share: float
    max_fishing_mortality: float
    mesh_width_mm: float
    broods_per_season: float
    male_winter_survival: float = 1.0

    def spawning_days(self, year: int) -> Mask:
        """[day]. The season may cross New Year."""
        dates = np.arange(f"{year:04}", f"{year + 1:04}", dtype="datetime64[D]")
        days, (first, last) = np.array([x[5:] for x in dates.astype(str)]), self.spawning_season
        has_begun, has_not_ended = days >= first, days <= last
        return np.asarray(has_begun & has_not_ended if first <= last else has_begun | has_not_ended)
