"""Warns of measures that may not do what was meant, in the outlook and the closed loop alike."""

from collections.abc import Iterator

import numpy as np

from api_schemas.advice.measures import Measures
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.measure_checks import limited_by
from bluecrab.advice.fishery.pots import banned_days
from bluecrab.advice.fishery.trips import Trips
from bluecrab.arrays import Indices, Mask
from bluecrab.inputs.harvest import UNNAMED_FLEET, emptied_seasons, matches
from bluecrab.inputs.season_dates import USUAL_YEAR, days_between
from bluecrab.sentences import listed


def measure_warnings(name: str, measures: Measures, rules: Rules, trips: Trips | None) -> list[str]:
    """For the option or procedure called `name`."""
    of_limits = _of_bushel_limits(name, measures, rules, trips) if trips else []
    emptied = emptied_seasons(name, measures, rules.regulations)
    return [*emptied, *of_limits, *_of_bans_and_rings(name, measures, rules)]


def _of_bans_and_rings(name: str, measures: Measures, rules: Rules) -> Iterator[str]:
    stock, spawning = rules.stock, rules.stock.spawning
    is_spawning = days_between(spawning.opens, spawning.closes, USUAL_YEAR)
    places = dict(zip(rules.fleets, rules.places, strict=True))
    for change in measures.changes:
        if change.sponge_ban_from and not (banned_days([change], USUAL_YEAR) & is_spawning).any():
            yield (
                f"In “{name}”, a ban on sponge crabs spares none, since the stock spawns only from "
                f"{spawning.opens} to {spawning.closes}."
            )
        elif change.sponge_ban_from and places.get(change.fleet or "") not in (
            None,
            stock.spawning_place,
        ):
            yield (
                f"In “{name}”, {change.fleet}'s ban on sponge crabs spares none, since the stock "
                f"spawns only in {stock.place_names[stock.spawning_place]}."
            )
        if change.cull_ring_mm is not None and change.sex:
            yield (
                f"In “{name}”, the cull rings act only on {change.sex}s, since that change is only "
                "to them. Leave out its sex for a ring that is in every pot."
            )
    if bare := first_rings(measures, rules):
        yield (
            f"“{name}” is judged against pots with no cull rings, for {listed(bare)}. If they have "
            "rings today, its effect is overstated: give those as cull_ring_mm in the baseline's "
            "fleets."
        )
    if lifted := _bans_cut_short(measures, rules, is_spawning):
        yield (
            f"In “{name}”, the ban on sponge crabs takes the place of today's, so {listed(lifted)} "
            "may keep them on some days when today they may not. To add to today's ban, give dates "
            "that span it too."
        )


def first_rings(measures: Measures, rules: Rules) -> list[str]:
    """The commercial fleets that the measures give cull rings, and whose pots have none today."""
    ringed = (x for x in measures.changes if x.cull_ring_mm)
    fleets = {fleet for change in ringed for fleet, _ in limited_by(change, rules)}
    return [each for each in rules.fleets if each in fleets and each not in rules.ring_mm]


def _bans_cut_short(measures: Measures, rules: Rules, is_spawning: Mask) -> list[str]:
    """The fleets whose new ban leaves out days of today's, unless that was lifted on purpose."""
    found = []
    for rule in rules.with_recreational:
        fleet = rule.fleet or UNNAMED_FLEET
        own = [each for each in measures.changes if matches(each, fleet, rule)]
        before, after = banned_days([rule], USUAL_YEAR), banned_days(own, USUAL_YEAR)
        is_fished = is_spawning & days_between(rule.opens, rule.closes, USUAL_YEAR)
        is_meant = any(each.lift_sponge_ban for each in own)
        if after.any() and not is_meant and (before & ~after & is_fished).any():
            found.append(fleet)
    return list(dict.fromkeys(found))


def _of_bushel_limits(name: str, measures: Measures, rules: Rules, trips: Trips) -> Iterator[str]:
    unseen, pooled, hidden = [], [], []
    for change in measures.changes:
        for limit in change.bushel_limits or []:
            which = f"{limit.licence or 'all licences'}, {limit.from_} to {limit.to}"
            for fleet, sex in limited_by(change, rules):
                rows = trips.within(fleet, sex, limit.from_, limit.to, limit.licence)
                whose, old = f"{fleet}'s {sex}s", trips.limit[rows]
                if not len(rows):
                    # Fleets have licences of their own, so one that is named is not every fleet's.
                    if limit.licence is None or not len(trips.of_fleet(fleet, sex)):
                        unseen.append(whose)
                elif np.isnan(old).all() and limit.bushels > trips.bushels[rows].max():
                    hidden.append(f"{whose} ({which})")
                elif _limits_differ_by_year(trips, rows):
                    pooled.append(f"{whose} ({which})")
    if unseen:
        yield (
            f"In “{name}”, a bushel limit does nothing to {listed(dict.fromkeys(unseen))}, since "
            "the trips hold none of theirs in its period. Add their trips, or give them a "
            "bushel_limit_multiplier."
        )
    if hidden:
        yield (
            f"In “{name}”, the limit on {listed(hidden)} is above every trip, and changes nothing. "
            "If it is meant to raise an older limit, the trips need a limit column."
        )
    if pooled:
        yield (
            f"In “{name}”, the trips of {listed(pooled)} are from years with different limits, and "
            "are pooled. The limit is judged against all of them, and not against today's alone: "
            "upload only the seasons whose limits are today's."
        )


def _limits_differ_by_year(trips: Trips, rows: Indices) -> bool:
    rows = rows[~np.isnan(trips.limit[rows])]
    years = np.array([int(str(day)[:4]) for day in trips.date.names])[trips.date.codes[rows]]
    return len({trips.limit[rows[years == year]].max() for year in np.unique(years)}) > 1
