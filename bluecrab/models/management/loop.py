"""The closed loop: the survey sees the stock, the procedure sees the survey, the fleets fish."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from api_schemas.bay import Bay
from api_schemas.management import Procedure
from api_schemas.operating_models import World
from api_schemas.survey import SurveyYear
from bluecrab.common.arrays import Counts, Floats
from bluecrab.engine.draws import replicate_key, subkey
from bluecrab.engine.season import FEMALE, MALE, Season
from bluecrab.engine.tally import MG_PER_LB
from bluecrab.models.bay.crabs import Crabs
from bluecrab.models.bay.effort import Trials
from bluecrab.models.bay.fishery import Fishery
from bluecrab.models.bay.setting import January, has_both_counts
from bluecrab.models.management.nature import Luck, Recruitment, Spawners, mean_one
from bluecrab.models.management.procedures import Advice, Count

# A trial this near is corrected once more, which leaves the catch within about 3% of its mark.
_TOLERANCE = 0.25

Advise = Callable[[int, Sequence[Count], Sequence[float]], Advice]


class Winter(NamedTuple):
    crabs_millions: float
    recruits_millions: float
    females_millions: float
    adult_females_millions: float
    adult_males_millions: float
    counted_females_millions: float
    counted_juveniles_millions: float
    sperm_per_female: float
    fertilised_share: float


class Fished(NamedTuple):
    """What is undefined is NaN."""

    female_catch_asked_millions: float
    female_catch_millions: float
    female_exploitation: float
    male_exploitation: float
    catch_millions: float
    catch_million_lb: float
    recreational_catch_millions: float
    natural_deaths_millions: float
    is_short: float
    is_fallback: float


COLUMNS = (*Winter._fields, *Fished._fields)
_NO_SEASON = (math.nan,) * len(Fished._fields)


class Fleets(NamedTuple):
    """A procedure's calendar, ready to fish."""

    by_season: Sequence[Fishery]
    """At a unit of effort."""

    effort: float
    """What the baseline takes in the first year."""

    is_short: bool
    """The baseline could not take what was asked of it."""


@dataclass(frozen=True)
class Loop:
    """One procedure under one operating model."""

    world: World
    recruitment: Recruitment
    survey: Sequence[SurveyYear]
    temperatures_c: Sequence[Floats]
    crabs: int
    procedure: Procedure
    fleets: Fleets
    advise: Advise | None
    """None holds the fleets' effort."""
    assumed_bay: Bay
    """The manager's, which need not be the truth."""

    def run(self, seed: int, replicate: int) -> Floats:
        """[January, column]. The last January has no season."""
        return np.array(list(self._years(seed, replicate)))

    def _years(self, seed: int, replicate: int) -> Iterator[tuple[float, ...]]:
        world, first, years = self.world, self.survey[-1], len(self.temperatures_c)
        luck = Luck.of(world, seed, replicate, years)
        errors = mean_one(luck.implementation_deviate, self.procedure.implementation_error)
        keys = subkey(replicate_key(seed, replicate), np.arange(years + 1, dtype=np.uint64))
        crabs = Crabs.of(
            January.of(first, world.bay), self.crabs, world.bay, world.biology, keys[0]
        )
        counts = [self._count(row) for row in self.survey if has_both_counts(row)]
        catches: list[float] = []
        counted, recruits = first, math.nan

        for turn in range(years + 1):
            year, truth, spawners = first.year + turn, crabs.census(), Spawners.of(crabs, world)
            if turn:
                counted = self._survey(year, truth, luck, turn - 1)
            if self.procedure.perfect_information:
                counts.append(Count(year, truth.adult_females, truth.females(world.bay)))
            elif turn and not luck.survey_fails[turn - 1]:
                counts.append(self._count(counted))
            winter = Winter(
                crabs_millions=len(crabs.stock) * crabs.millions_each,
                recruits_millions=recruits,
                females_millions=truth.females(world.bay),
                adult_females_millions=truth.adult_females,
                adult_males_millions=truth.adult_males,
                counted_females_millions=counted.adult_females_millions or 0.0,
                counted_juveniles_millions=counted.juveniles_millions or 0.0,
                sperm_per_female=spawners.sperm_per_female,
                fertilised_share=spawners.fertilised_share,
            )
            if turn == years:
                yield *winter, *_NO_SEASON
                return

            advice = self.advise(year, counts, catches) if self.advise else None
            trials = Trials(crabs, self._season(turn, luck), keys[turn], world.bay)
            fished = self._fish(trials, self.fleets.by_season[turn], advice, errors[turn], winter)
            catches.append(fished.female_catch_millions)
            yield *winter, *fished

            expected = self.recruitment.expected_millions(spawners.fertilised_eggs)
            recruits = expected * float(luck.recruitment[turn])
            crabs = crabs.with_recruits(
                recruits, self.crabs, world.bay, world.biology, keys[turn + 1]
            )

    def _survey(self, year: int, truth: January, luck: Luck, turn: int) -> SurveyYear:
        juveniles = truth.juveniles * self.world.bay.juvenile_catchability
        return SurveyYear.model_construct(
            year=year,
            juveniles_millions=juveniles * luck.juvenile_count[turn],
            adult_females_millions=truth.adult_females * luck.adult_count[turn],
        )

    def _count(self, counted: SurveyYear) -> Count:
        implied = January.of(counted, self.assumed_bay)
        return Count(counted.year, implied.adult_females, implied.females(self.assumed_bay))

    def _season(self, turn: int, luck: Luck) -> Season:
        biology = self.world.biology
        mortality = biology.natural_mortality * float(luck.mortality[turn])
        return Season(
            year=self.survey[-1].year + turn,
            temperature_c=self.temperatures_c[turn] + luck.warmth_c[turn],
            biology=biology.model_copy(update={"natural_mortality": mortality}),
            mate_choice=self.world.mate_choice,
        )

    def _fish(
        self, trials: Trials, fishery: Fishery, advice: Advice | None, error: float, winter: Winter
    ) -> Fished:
        crabs, asked, effort = trials.crabs, math.nan, self.fleets.effort * error
        if advice:
            asked = advice.female_catch_millions * error
            if self.procedure.limits == "effort":
                asked = advice.female_exploitation * error * winter.females_millions
            share = asked / max(winter.females_millions, asked) if asked else 0.0
            effort, _ = trials.effort_for(share, fishery, tolerance=_TOLERANCE)
        tally = fishery.fish(crabs.stock, trials.season, trials.key, effort)
        lost_males = crabs.lose_males(self.world.male_winter_survival)

        caught = _by_sex(tally.catch) * crabs.millions_each
        million_lb = _by_sex(tally.catch_mg) * crabs.millions_each / MG_PER_LB
        commercial = np.array([1 / (1 + self.world.bay.recreational_share), 1])
        exploitation = crabs.exploitation(tally)
        can_do_no_more = (
            effort >= self.world.bay.max_fishing_mortality or not winter.females_millions
        )
        return Fished(
            female_catch_asked_millions=asked,
            female_catch_millions=caught[FEMALE],
            female_exploitation=exploitation[FEMALE],
            male_exploitation=exploitation[MALE],
            catch_millions=caught @ commercial,
            catch_million_lb=million_lb @ commercial,
            recreational_catch_millions=caught @ (1 - commercial),
            natural_deaths_millions=tally.natural_deaths.sum() * crabs.millions_each + lost_males,
            is_short=can_do_no_more and caught[FEMALE] < asked if advice else self.fleets.is_short,
            is_fallback=bool(advice and advice.is_fallback),
        )


def _by_sex(catch: Counts) -> Counts:
    return np.asarray(np.einsum("dcs->s", catch))
