"""How hard the fleets must fish to take a given catch, found by trials on copies of the stock.

A trial has the same luck as the year that follows it, so what it finds is what is then caught.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from api_schemas.bay import Bay
from api_schemas.outlook import Landing
from bluecrab.common.arrays import Floats
from bluecrab.engine.season import FEMALE, MALE, Season
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import MG_PER_LB, Tally
from bluecrab.models.bay.crabs import Crabs, copy_of
from bluecrab.models.bay.fishery import Fishery, harvests
from bluecrab.models.bay.setting import Rules

_MOST_TRIALS = 15
_TOLERANCE = 0.005

_USUAL_CEILING = 0.66  # of exploitation


@dataclass(frozen=True)
class Trials:
    """One year of the Bay, before it is fished. Effort is a rate over a whole year."""

    crabs: Crabs
    season: Season
    key: np.uint64
    bay: Bay

    def effort_for(
        self, exploitation: float, fishery: Fishery, guess: float = 0, tolerance: float = _TOLERANCE
    ) -> tuple[float, Tally | None]:
        """The effort that takes this share of the females, or else the most; and the last trial.

        Once a trial is within `tolerance`, one more step is taken on trust.
        """
        females, fishery = self.crabs.females(), fishery.of_females
        most, wanted = self.bay.max_fishing_mortality, exploitation * len(females)
        if not wanted:
            return 0.0, None
        mortality = self.season.biology.natural_mortality
        effort = min(guess or _usual_effort(exploitation, females, mortality), most)
        if wanted < 1:
            return effort, None
        crowding, last_effort, last_caught = 1 / (_USUAL_CEILING * len(females)), 0.0, 0.0
        for _ in range(_MOST_TRIALS):
            tally = fishery.fish(copy_of(females), self.season, self.key, effort)
            caught = max(float(tally.catch.sum()), 0.5)
            if effort == most and caught <= wanted:
                break
            # Effort over catch is nearly a straight line in effort, whose slope is the crowding.
            if last_caught > 30 and abs(math.log(effort / last_effort)) > 0.15:
                crowding = (effort / caught - last_effort / last_caught) / (effort - last_effort)
            crowding = min(max(crowding, 0), 0.95 / caught)
            last_effort, last_caught = effort, caught
            room = 1 / wanted - crowding
            effort = min(effort * (1 / caught - crowding) / room, most) if room > 0 else most
            if abs(caught - wanted) <= max(tolerance * wanted * (1 - crowding * caught), 2):
                break
        return effort, tally

    def fleet_rates(self, exploitation: float, rules: Rules) -> tuple[float, Floats]:
        """The effort, and daily rates for each unit of it, that take females in the fleets' shares.

        The rates are [fleet, sex, month], and the same in every month.
        """
        shares = np.array(rules.catch_shares)
        weights, effort = shares.copy(), 0.0
        for _ in range(_MOST_TRIALS):
            rates = np.tile(weights[:, None, None] / 365, (1, 2, 12))
            rates[:, MALE] *= self.bay.male_effort
            fishery = self.fishery(rules, rates)
            effort, tally = self.effort_for(exploitation, fishery, effort)
            if tally is None or not tally.catch.any():
                break
            caught = fishery.of_females.landed(tally.catch, self.season.year).sum(axis=(1, 2))
            takes = caught > 0  # a fleet that takes no females keeps the effort of its share
            shortfall = shares[takes] / shares[takes].sum() / (caught[takes] / caught.sum())
            if np.abs(shortfall - 1).max() < _TOLERANCE:
                break
            weights[takes] *= shortfall * weights[takes].sum() / (weights[takes] @ shortfall)
        return effort, rates

    def rates_for_landings(
        self, landings: Sequence[Landing], rules: Rules, rates: Floats
    ) -> Floats:
        """`rates`, changed in the fleets, sexes and months whose pounds are known."""
        known = [each for each in landings if each.catch_lb is not None]
        if not known or not self.crabs.millions_each:
            return rates
        cells = np.array([rules.cells(each) for each in known])
        is_known = cells.sum(axis=0) > 0
        has_females = rules.open_months(self.season.year)[:, FEMALE]
        males_follow = has_females & is_known[:, FEMALE] & ~is_known[:, MALE]

        def spread(rate_of_each: Floats) -> Floats:
            changed = np.where(is_known, np.tensordot(rate_of_each, cells, 1), rates)
            changed[:, MALE][males_follow] = changed[:, FEMALE][males_follow] * self.bay.male_effort
            return changed

        wanted_lb = np.array([each.catch_lb for each in known])
        few_crabs_lb = self.crabs.millions_each * 1e6  # about three simulated crabs
        most = self.bay.max_fishing_mortality / 365
        rate = np.full(len(known), min(0.5 / 365, most))
        for trial in range(_MOST_TRIALS):
            fishery = self.fishery(rules, spread(rate))
            tally = fishery.fish(copy_of(self.crabs.stock), self.season, self.key)
            landed_lb = np.tensordot(cells, self.pounds(fishery, tally), 3)
            missed_lb = (wanted_lb - landed_lb) * ((rate < most) | (landed_lb > wanted_lb))
            # Later, a catch of a few crabs is mostly luck, and should move its rate little.
            doubt_lb = few_crabs_lb * (1 if trial else 1e-9)
            steps = (wanted_lb + doubt_lb) / (landed_lb + doubt_lb) * (wanted_lb > 0)
            rate = np.minimum(rate * steps, most)
            each_is_near = np.all(np.abs(missed_lb) <= 0.02 * wanted_lb + 2 * few_crabs_lb)
            if each_is_near and abs(missed_lb.sum()) <= 0.01 * landed_lb.sum() + few_crabs_lb:
                break
        return spread(rate)

    def fishery(self, rules: Rules, rates: Floats) -> Fishery:
        return Fishery.of(harvests(rules, rates, self.season.year), len(rules.fleets), self.bay)

    def pounds(self, fishery: Fishery, tally: Tally) -> Floats:
        """The Bay's, by [fleet, sex, month]."""
        milligrams = fishery.landed(tally.catch_mg, self.season.year)
        return milligrams / MG_PER_LB * self.crabs.millions_each * 1e6


def _usual_effort(exploitation: float, females: Stock, natural_mortality: float) -> float:
    """Where the search starts. A poor guess costs trials, and changes nothing else."""
    mature_share = np.count_nonzero(females["mature"]) / len(females)
    slope = (0.16 + mature_share) * math.exp(-0.95 * min(natural_mortality, 2))
    return float(exploitation / slope / max(1 - exploitation / _USUAL_CEILING, 0.1))
