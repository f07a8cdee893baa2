"""The closed loop: the survey sees the stock, the procedure sees the survey, the fleets fish.

The order of a year:

1. The survey counts January's stock, with error.
2. The procedure is handed the records, and sets the season.
3. The fleets carry that out, with error, while the stock runs through its days.
4. The summer's fertilised eggs give next year's recruits.

Many replicates go through each year side by side, and none affects another.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from api_schemas.advice.measures import AddedFishery, Measures
from api_schemas.advice.procedures import Setting
from bluecrab.advice.fishery.measure_checks import check_measures
from bluecrab.advice.fishery.prices import has_prices
from bluecrab.advice.fit.observations import COUNT_FIELDS, FEMALE_CATCH, POUNDS
from bluecrab.advice.management.deviations import Deviations, mean_one
from bluecrab.advice.management.fleets import Asked, Fleets
from bluecrab.advice.management.functions import Caller
from bluecrab.advice.management.history import COLUMNS, History
from bluecrab.advice.management.preparation import measures_of
from bluecrab.advice.management.procedures import Advice, KnownPast, advise
from bluecrab.advice.management.sampling import Sampling
from bluecrab.advice.management.surveys import named_by
from bluecrab.advice.setting.spawning import is_todays
from bluecrab.arrays import Floats, Indices
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.statistics.draws import paired_deviates
from bluecrab.stock import crabs
from bluecrab.stock.crabs import ADULT_FEMALES, ADULT_MALES, JUVENILES
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.grid import MALES
from bluecrab.stock.quotas import Fished

_DIED_OUT = 1e-3  # of the record's mean adult females
MOST_RECRUITS_MILLIONS = 1e9  # keeps an uncrowded stock finite

# A search has replicates of its own, so that the rule that it finds is judged on others.
REPORTED, SEARCHED = 0, 10


def run_loop(fleets: Fleets, replicates: range, stream: int = REPORTED) -> Floats:
    """[replicate, January, column]. The last January has no season. What is undefined is NaN."""
    loop = _Loop(fleets, replicates, stream)
    for turn in range(loop.years):
        loop.survey(turn)
        advice = loop.advise(turn)
        loop.fish(turn, advice, loop.ask(turn, advice))
        loop.recruit(turn)
    loop.survey(loop.years)
    return np.stack([loop.history[name] for name in COLUMNS], axis=-1)


class _Loop:
    def __init__(self, fleets: Fleets, replicates: range, stream: int) -> None:
        model, self.fleets, self.procedure = fleets.model, fleets, fleets.procedure
        study, self.reproduction = model.study, model.reproduction
        self.study, self.years = study, study.request.years
        self.replicates, self.runs = replicates, len(replicates)
        self.start = start = model.start.for_replicates(replicates)
        self.draws = np.array(replicates) % len(model.start.life)
        self.price_deviates = paired_deviates(study.seed, replicates, stream, 1)[:, 0]
        self.crabs, self.settling = crabs.in_single_precision(start.crabs), start.settling
        self.today = fleets.todays_effort(start)

        seeds = [[study.seed, stream + 2, replicate] for replicate in replicates]
        self.deviations = Deviations.of(
            model.world, start.errors, seeds, self.years, is_paired=stream == SEARCHED
        )
        if model.world.mortality_log_sd is None:
            self.deviations.mortality[:, 0] = start.mortality
        drift = self.deviations.recruitment_drift ** is_todays(model.world)
        self.level = self.reproduction.level.recruits[self.draws, None] * drift
        self.record_low = study.past_females.min(axis=1)[self.draws]
        self.died_out = study.request.died_out_millions or _DIED_OUT * study.past_females.mean()

        self.history: History = {
            name: np.full((self.runs, self.years + 1), np.nan) for name in COLUMNS
        }
        has_mothers = start.counts[ADULT_FEMALES] > 0
        for name, usual in (
            ("sperm_per_female", self.reproduction.usual_sperm),
            ("fertilised_share", self.reproduction.usual_fertilised_share),
        ):
            self.history[name][:, 0] = usual[self.draws] if has_mothers else np.nan

        basis = study.basis
        estimates = np.vstack([start.earlier_counts, start.counts])
        self.first_year = basis.survey[0].year if basis.survey else basis.year + 1 - len(estimates)
        named = named_by(self.procedure, basis)
        indices = [each for each in named.values() if each.winter_count is None]
        self.sampling = Sampling(indices, start, seeds, self.years)
        self.sources = {
            name: 3 + indices.index(each) if each.winter_count is None else each.winter_count
            for name, each in named.items()
        }
        self.first_year = min([self.first_year, *(each.rows[0].year for each in indices)])
        self.past = basis.year - self.first_year
        self.counts = np.full((self.runs, self.past + self.years + 1, 3 + len(indices)), np.nan)
        self.counts[:, : self.past + 1, 3:] = self.sampling.record(self.first_year)
        if not basis.survey:  # the manager's past is then the fit's estimates
            self.counts[:, self.past + 1 - len(estimates) : self.past + 1, :3] = estimates
        for row in basis.survey:
            counts = [getattr(row, name) for name in COUNT_FIELDS]
            self.counts[:, row.year - self.first_year, :3] = np.array(counts, dtype=float)
        self.catches = np.full((self.runs, self.past + self.years, 2), np.nan)
        units = {FEMALE_CATCH: (0, 1), POUNDS: (1, 1e6)}
        for each in basis.rows:
            if each.series in units and each.months == 12 and each.year >= self.first_year:
                column, unit = units[each.series]
                self.catches[:, each.year - self.first_year, column] = each.value / unit
        self.quota_left: dict[str, Floats] = {}
        self.last_days: dict[str, AddedFishery] = {}  # each with no quota for a new season
        self.caller = (
            Caller(self.procedure, self._field, self._check) if self.procedure.function else None
        )

    def survey(self, turn: int) -> None:
        true = crabs.census(self.crabs, self.start.life.constants)
        self.exact = true * self.start.life.parameters.survey_catchability
        self.at_risk = crabs.females_at_risk(self.exact, self.start.life.constants)
        counted = (
            self.exact * self.deviations.counts[:, turn - 1]
            if turn
            else np.tile(self.start.counts, (self.runs, 1))
        )
        known, is_exact = self.counts[:, self.past + turn], self.procedure.perfect_information
        if is_exact or turn:
            known[:, :3] = self.exact if is_exact else counted
        if turn:
            known[:, 3:] = self.sampling.newest(turn, is_exact=is_exact)
            known[self.deviations.survey_fails[:, turn - 1] & (not is_exact)] = np.nan
        males = np.einsum("rpsk->r", self.crabs[:, :, MALES]).astype(float)
        females, adults = np.maximum(true.sum(axis=1) - males, 0), self.exact[:, ADULT_FEMALES]
        self._note(
            turn,
            slice(None),
            crabs_millions=true.sum(axis=1),
            females_millions=females,
            adult_females_millions=adults,
            judged_females=counted[:, ADULT_FEMALES] if self.study.basis.survey else adults,
            is_below_record_low=adults < self.record_low,
            has_died_out=females < self.died_out,
            adult_males_millions=self.exact[:, ADULT_MALES],
            counted_females_millions=counted[:, ADULT_FEMALES],
            counted_males_millions=counted[:, ADULT_MALES],
            counted_juveniles_millions=counted[:, JUVENILES],
            survey_index=next((known[:, at] for at in self.sources.values()), np.nan),
        )

    def advise(self, turn: int) -> Advice:
        last = (
            self.history["female_catch_allowed_millions"][:, turn - 1]
            if turn
            else np.full(self.runs, np.nan)
        )
        now = self.past + turn
        records = KnownPast(
            self.first_year,
            self.counts[:, : now + 1],
            self.catches[:, :now],
            last,
            self.start.life.constants.females_per_juvenile,
            self.sources,
        )
        chosen = self.caller.settings(records) if self.caller else None
        return advise(self.procedure, self.study.basis.points, records, chosen)

    def ask(self, turn: int, advice: Advice) -> Asked:
        """What the fleets set out to do, which is the advice with the error of carrying it out."""
        error = mean_one(
            self.deviations.implementation_deviate[:, turn], self.procedure.implementation_error
        )
        allowed = advice.female_catch_millions
        if self.procedure.limits == "effort":
            allowed = advice.rate * self.at_risk
        asked = self._asked(advice.effort * error, allowed * error, turn)
        self._note(
            turn,
            slice(None),
            female_catch_allowed_millions=allowed,
            female_catch_asked_millions=asked.females,
            is_fallback=advice.is_fallback,
            step=advice.setting + 1 if self.procedure.steps else np.nan,
        )
        return asked

    def fish(self, turn: int, advice: Advice, asked: Asked) -> None:
        groups, left = list(self._groups(advice)), dict[str, Floats]()
        whole = YearAhead(
            self.crabs,
            self.start.life,
            self.fleets.plan(groups[0][0], turn).schedule,
            self.study.temperatures_c[turn] + self.deviations.warmth_c[:, turn, None],
            self.deviations.mortality[:, turn],
            self.deviations.loss_occurs[:, turn],
            self.settling,
            is_surveyed=bool(self.sampling.surveys),
        )
        for measures, runs in groups:
            year = replace(whole.take(runs), schedule=self.fleets.plan(measures, turn).schedule)
            names = [each.name for each in measures.fisheries]
            carried = {
                at: self.quota_left[name][runs]
                for at, name in enumerate(names)
                if name in self.quota_left
            }
            fished = self.fleets.fish(
                year,
                measures,
                turn,
                self.today[runs],
                Asked(*(each[runs] for each in asked)),
                carried,
            )
            self.sampling.sample(turn, runs, self.fleets.rules, year, fished.outcome)
            self._carry_over(left, runs, measures, fished)
            if len(groups) == 1:
                self.crabs = fished.outcome.survivors
            else:
                self.crabs[runs] = fished.outcome.survivors
            self._note_season(turn, runs, measures, fished, asked.females[runs])
        self.quota_left = left

    def recruit(self, turn: int) -> None:
        usual = self.reproduction.level.eggs[self.draws]
        eggs = self.history["eggs"][:, turn] / 1e6
        relative = self.reproduction.curve.take(self.draws).juveniles(
            eggs / np.maximum(usual, np.maximum(eggs * 1e-12, 1e-300))
        )
        recruits = self.level[:, turn] * relative * self.deviations.recruitment[:, turn]
        recruits = np.minimum(recruits, MOST_RECRUITS_MILLIONS)
        self.settling = crabs.recruit(self.crabs, self.start.life, recruits)
        self.history["recruits_millions"][:, turn + 1] = recruits

    def _asked(self, effort: Floats, females: Floats, turn: int) -> Asked:
        """Where a catch is to be taken, the first guess is from how the first year responds."""
        if np.isnan(females).all():
            return Asked(effort, females, np.ones(self.runs))
        weather = self.deviations.warmth_c[:, turn], self.deviations.mortality[:, turn]
        response = self.fleets.response(self.replicates, self.start, self.today)
        guess, slope = response.guess(females, self.exact, self.settling, *weather)
        return Asked(np.where(np.isnan(females), effort, guess), females, slope)

    def _groups(self, advice: Advice) -> Iterator[tuple[Measures, Indices]]:
        """The replicates whose seasons have the same rules.

        A fishery that opened last year fishes on to its last day, even if it does not open again.
        """
        numbers = np.unique(advice.setting).tolist()
        chosen = {at: measures_of(self.procedure, advice.settings[at]) for at in numbers}
        keys = {at: repr((each.changes, each.fisheries)) for at, each in chosen.items()}
        alike: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for run, at in enumerate(advice.setting.tolist()):
            going_on = [name for name, left in self.quota_left.items() if left[run] > 0]
            alike[keys[at], *going_on].append(run)
        for (_, *going_on), runs in alike.items():
            measures = chosen[advice.setting[runs[0]]]
            names = {each.name for each in measures.fisheries}
            ending = [self.last_days[name] for name in going_on if name not in names]
            fisheries = [*measures.fisheries, *ending]
            yield measures.model_copy(update={"fisheries": fisheries}), np.array(runs)

    def _carry_over(
        self, left: dict[str, Floats], runs: Indices, measures: Measures, fished: Fished
    ) -> None:
        """Adds to `left` what each fishery that crosses New Year has yet to land."""
        for number, million_lb in fished.quota_left.items():
            fishery = measures.fisheries[number]
            if fishery.closes < fishery.opens and fishery.quota_lb:
                left.setdefault(fishery.name, np.zeros(self.runs))[runs] = million_lb
                self.last_days[fishery.name] = fishery.model_copy(update={"quota_lb": 0})

    def _note_season(
        self, turn: int, runs: Indices, measures: Measures, fished: Fished, asked: Floats
    ) -> None:
        outcome, recreational = fished.outcome, fished.outcome.recreational
        caught, pounds = (
            outcome.schedule.by_sex(outcome.crabs),
            outcome.schedule.by_month(outcome.pounds),
        )
        dollars = np.full(pounds.shape, np.nan)
        if has_prices(self.study.request, self.study.basis.stock):
            prices = self.fleets.prices(measures)
            dollars = prices.million_dollars(pounds, None, self.price_deviates[runs])
        females = self.at_risk[runs]
        males = females - self.exact[runs, ADULT_FEMALES] + self.exact[runs, ADULT_MALES]
        sperm, fertilised = self.reproduction.sperm.of_year(outcome)
        # Where no female matured last year, those that spawn now matured this year.
        of_spawners = self.history["fertilised_share"][runs, turn]
        of_spawners = np.where(np.isnan(of_spawners), np.nan_to_num(fertilised), of_spawners)
        self._note(
            turn,
            runs,
            female_catch_millions=caught[:, FEMALE],
            female_exploitation=caught[:, FEMALE] / np.where(females > 0, females, np.nan),
            male_exploitation=(caught + recreational)[:, MALE] / np.where(males > 0, males, np.nan),
            catch_millions=caught.sum(axis=1),
            catch_million_lb=pounds.sum(axis=(1, 2, 3)),
            value_million_dollars=dollars.sum(axis=(1, 2, 3)),
            recreational_catch_millions=recreational.sum(axis=1),
            release_deaths_millions=outcome.release_deaths,
            natural_deaths_millions=outcome.natural_deaths,
            eggs=outcome.eggs * of_spawners * 1e6,
            is_short=self.fleets.fell_short(self.fleets.plan(measures, turn), fished, asked),
            is_unsolved=not fished.has_converged,
        )
        self._note(turn + 1, runs, sperm_per_female=sperm, fertilised_share=fertilised)
        landed = [
            self.history[name][runs, turn] for name in ("female_catch_millions", "catch_million_lb")
        ]
        self.catches[runs, self.past + turn] = np.transpose(landed)

    def _note(self, turn: int, runs: Indices | slice, **columns: ArrayLike) -> None:
        for name, values in columns.items():
            self.history[name][runs, turn] = values

    @property
    def _field(self) -> str:
        names = [each.name for each in self.study.request.procedures]
        return f"procedures[{names.index(self.procedure.name)}]"

    def _check(self, setting: Setting) -> None:
        trips = self.study.bushel_limits.trips
        check_measures(
            measures_of(self.procedure, setting), self.fleets.rules, trips, "the setting"
        )
