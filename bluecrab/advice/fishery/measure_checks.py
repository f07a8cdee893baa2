"""Refuses a measure or a price that names what is not there, or that could do nothing."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, product

import numpy as np

from api_schemas.advice.measures import BayChange, BushelLimit, Loss, Measures, Price
from api_schemas.advice.releases import RECREATIONAL
from api_schemas.advice.stock import Stock
from api_schemas.harvest import Sex
from bluecrab.advice.fishery.calendars import Rules, find_place
from bluecrab.advice.fishery.trips import Trips, same_licence
from bluecrab.engine.season import SEXES
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.harvest import UNNAMED_FLEET, check_changes, matches
from bluecrab.inputs.season_dates import days_between
from bluecrab.sentences import listed

_A_YEAR = 2024  # a leap year, which has every date
_MOST_MULTIPLIED = 100


def check_measures(measures: Measures, rules: Rules, trips: Trips | None, field: str) -> None:
    """Raises `InvalidRequest`, as a fault of `field`, which is where the measures were given."""
    _check_recreation(measures, rules, field)
    check_changes(measures.changes, rules.with_recreational, field)
    _check_multipliers(measures, rules, field)
    for index, fishery in enumerate(measures.fisheries):
        if fishery.name in rules.fleets:
            allowed = "a name that no fleet of the baseline has; to alter that fleet, give a change"
            raise InvalidRequest.at(f"{field}.fisheries[{index}].name", fishery.name, allowed)
        where = f"{field}.fisheries[{index}].place"
        if find_place(fishery.place, rules.stock, where) is None:
            raise InvalidRequest.at(where, None, f"one of {', '.join(rules.stock.place_names)}")
    limits: list[tuple[str, BushelLimit, set[tuple[str, Sex]]]] = []
    for index, change in enumerate(measures.changes):
        where = f"{field}.changes[{index}]"
        if change.moves_sanctuary:
            _check_sanctuary(change, rules, where)
        whose = limited_by(change, rules)
        is_on_sponges = change.sponge_ban_from or change.lift_sponge_ban
        for is_given, sexes, what in (
            (change.limits_bushels, SEXES, "crabs, since bushel limits are on those"),
            (
                change.cull_ring_mm is not None,
                SEXES,
                "crabs, since only their pots have cull rings",
            ),
            (is_on_sponges, ["female"], "females, since only those carry eggs"),
        ):
            if is_given and not any(sex in sexes for _, sex in whose):
                allowed = f"a change that matches a rule for hard {what}"
                raise InvalidRequest.at(where, change.model_dump(exclude_none=True), allowed)
        for number, limit in enumerate(change.bushel_limits or []):
            _check_limit(limit, whose, trips, f"{where}.bushel_limits[{number}]")
            limits.append((f"{where}.bushel_limits[{number}]", limit, set(whose)))
    for (first, one, ours), (second, other, theirs) in combinations(limits, 2):
        if ours & theirs and _overlap(one, other):
            allowed = f"a period and licence that do not overlap those of {first}"
            raise InvalidRequest.at(second, other.model_dump(), allowed)


def _check_recreation(measures: Measures, rules: Rules, field: str) -> None:
    for index, change in enumerate(measures.changes):
        if change.fleet == RECREATIONAL and not rules.has_recreation:
            allowed = (
                f"one of {', '.join(rules.fleets)}, since {rules.stock.name} has no recreational "
                "catch. To give it one, set the stock's recreational_share"
            )
            raise InvalidRequest.at(f"{field}.changes[{index}].fleet", change.fleet, allowed)


def _check_multipliers(measures: Measures, rules: Rules, field: str) -> None:
    """Changes to one rule multiply, and together may do no more than a single one may."""
    for name, rule in product(
        ("effort_multiplier", "bushel_limit_multiplier"), rules.with_recreational
    ):
        fleet = rule.fleet or UNNAMED_FLEET
        given = (getattr(each, name) for each in measures.changes if matches(each, fleet, rule))
        if (times := math.prod(each for each in given if each is not None)) > _MOST_MULTIPLIED:
            what = name.removesuffix("_multiplier").replace("_", " ")
            fault = f"multiply {fleet}'s {what} by {times:.3g}"
            allowed = f"changes whose {name}s on one rule multiply to at most {_MOST_MULTIPLIED}"
            raise InvalidRequest([field_error(f"{field}.changes", times, allowed, fault)])


def limited_by(change: BayChange, rules: Rules) -> list[tuple[str, Sex]]:
    """Each fleet and sex whose hard crabs the change is to."""
    found = (
        (rule.fleet or UNNAMED_FLEET, rule.sex)
        for rule in (rules.with_recreational if change.fleet else rules.regulations)
        if rule.shell == "hard" and matches(change, rule.fleet or UNNAMED_FLEET, rule)
    )
    return list(dict.fromkeys(found))


def check_losses(losses: Sequence[Loss], stock: Stock, field: str = "losses") -> None:
    for index, loss in enumerate(losses):
        find_place(loss.place, stock, f"{field}[{index}].place")


def check_prices(prices: Sequence[Price], fleets: Iterable[str], field: str = "prices") -> None:
    known = list(dict.fromkeys(fleets))
    for index, price in enumerate(prices):
        if price.fleet is not None and price.fleet not in known:
            raise InvalidRequest.at(
                f"{field}[{index}].fleet", price.fleet, f"one of {', '.join(known)}"
            )


def _check_sanctuary(change: BayChange, rules: Rules, where: str) -> None:
    stock, given = rules.stock, (change.sanctuary_from, change.sanctuary_to, change.sanctuary_share)
    if not stock.sanctuary and None in given:
        allowed = (
            "a change that gives sanctuary_from, sanctuary_to and sanctuary_share together, since "
            f"{stock.name} has no sanctuary today"
        )
        raise InvalidRequest.at(where, change.model_dump(exclude_none=True), allowed)
    fished = dict(zip(rules.fleets, rules.places, strict=True)).get(change.fleet or "")
    if fished not in (None, stock.spawning_place) or change.fleet == RECREATIONAL:
        place = stock.place_names[stock.spawning_place]
        allowed = (
            f"left out, or a commercial fleet that fishes {place}, since the sanctuary is there"
        )
        raise InvalidRequest.at(f"{where}.fleet", change.fleet, allowed)
    if change.sex == "male":
        allowed = "female or left out, since the sanctuary shelters mature females"
        raise InvalidRequest.at(f"{where}.sex", change.sex, allowed)


def _check_limit(
    limit: BushelLimit, whose: Sequence[tuple[str, Sex]], trips: Trips | None, where: str
) -> None:
    if trips is None:
        allowed = (
            "given with a file of trip records (trips). Without one, scale today's limits with "
            "bushel_limit_multiplier instead"
        )
        raise InvalidRequest(
            [field_error(where, limit.model_dump(), allowed, "has no trips to act on")]
        )
    rows = np.concatenate([trips.of_fleet(*each) for each in whose])
    theirs = listed(f"{fleet}'s {sex}s" for fleet, sex in whose)
    if not len(rows):
        allowed = (
            "for a fleet and sex that the trips hold; their fleets are "
            f"{listed(map(str, trips.fleet.names))}"
        )
        raise InvalidRequest(
            [field_error(where, limit.model_dump(), allowed, f"has no trips of {theirs}")]
        )
    licences = trips.licences(rows)
    if limit.licence is not None and not any(
        same_licence(each, limit.licence) for each in licences
    ):
        allowed = f"one of the licences in the trips of {theirs}: {listed(licences, most=20)}"
        allowed = allowed if licences else "left out, since the trips name no licence"
        raise InvalidRequest.at(f"{where}.licence", limit.licence, allowed)
    if not any(len(trips.within(*each, limit.from_, limit.to, limit.licence)) for each in whose):
        rows = np.concatenate(
            [trips.within(*each, "01-01", "12-31", limit.licence) for each in whose]
        )
        days = sorted(
            str(trips.date.names[code])[5:10] for code in np.unique(trips.date.codes[rows])
        )
        fault = f"has no trips in its period, {limit.from_} to {limit.to}"
        allowed = f"a period with trips of that licence; they run from {days[0]} to {days[-1]}"
        raise InvalidRequest([field_error(where, limit.model_dump(), allowed, fault)])


def _overlap(one: BushelLimit, other: BushelLimit) -> bool:
    same = None in (one.licence, other.licence) or same_licence(one.licence, other.licence)
    days = (days_between(each.from_, each.to, _A_YEAR) for each in (one, other))
    return same and bool(np.logical_and(*days).any())
