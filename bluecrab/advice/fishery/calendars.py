"""A request's calendar of rules, with nothing left out: its fleets, and where they fish."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from api_schemas.advice.presets import EVERY_PLACE, Calendar, Fleet
from api_schemas.advice.releases import RECREATIONAL
from api_schemas.advice.stock import Stock, StockFleet
from api_schemas.harvest import Regulation
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import SEXES, calendar_months
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs.harvest import UNNAMED_FLEET, fleet_names
from bluecrab.inputs.season_dates import days_between
from bluecrab.readers.units import plain
from bluecrab.stocks import presets_of

_MOST_FLEETS = 20
_OTHER_FLEETS_WEIGHT = 0.1


def commercial_fleets(rules: Iterable[Regulation]) -> list[str]:
    return [name for name in fleet_names(rules) if name != RECREATIONAL]


def fleets_of(stock: Stock) -> list[StockFleet]:
    """Today's fleets, and then any that only the earlier rules have."""
    calendars = [stock.baseline, *stock.earlier_rules]
    listed = {fleet.name: fleet for fleet in stock.fleets}
    places = {f.name: f.place for each in calendars[::-1] for f in each.fleets or [] if f.place}
    names = commercial_fleets(rule for each in calendars for rule in each.rules or [])
    shares = {fleet.name: fleet.catch_share for fleet in stock.baseline.fleets or []}
    return [
        fleet.model_copy(
            update={
                "place": fleet.place or places.get(name),
                "effort_share": fleet.effort_share or shares.get(name),
            }
        )
        for name in names
        for fleet in [listed.get(name) or StockFleet(name=name)]
    ]


def usual_name(fleet: str, stock: Stock) -> str:
    """The name of one of the stock's fleets, however it is spelt; any other name as it is."""
    fleets = fleets_of(stock)
    spellings = {_spelling(name): f.name for f in fleets for name in (*f.also_called, f.name)}
    is_exact = any(each.name == fleet for each in fleets)
    return fleet if is_exact else spellings.get(_spelling(fleet), fleet)


def find_fleet(name: str, fleets: Sequence[str], stock: Stock) -> int | None:
    """Which of `fleets` a file or a request means by `name`."""
    if name in fleets:
        return fleets.index(name)
    wanted = usual_name(name, stock).casefold()
    same = (at for at, each in enumerate(fleets) if usual_name(each, stock).casefold() == wanted)
    return next(same, None)


def find_place(name: str | None, stock: Stock, field: str) -> int | None:
    """The number of a place, or None for every place. Raises `InvalidRequest` for no such place."""
    spellings = list(map(_spelling, stock.place_names))
    if name is None:
        return 0 if len(spellings) == 1 else None
    if _spelling(name) not in spellings:
        several = f"one of {', '.join(stock.place_names)}"
        raise InvalidRequest.at(field, name, several if stock.places else _NO_PLACES)
    return spellings.index(_spelling(name))


_NO_PLACES = "left out, since the stock has no places"


def slug(name: str) -> str:
    """A name as it stands in the name of a field, such as june_trawl."""
    return re.sub(r"[\W_]+", "_", name.casefold()).strip("_") or "unnamed"


@lru_cache(maxsize=256)
def _spelling(name: str) -> str:
    return " ".join(plain(name).casefold().replace(".", "").split())


@dataclass(frozen=True)
class Rules:
    """One stock's calendar, with its fleets in the order in which its rules name them."""

    stock: Stock
    regulations: tuple[Regulation, ...]
    fleets: tuple[str, ...]
    """These two are the commercial ones."""

    recreational: tuple[Regulation, ...]
    """If there are none, recreational fishers follow each fleet's rules for males."""

    has_recreation: bool

    ring_mm: Mapping[str, float]
    """The cull rings of each fleet that gives them, which may be the recreational one."""

    places: tuple[int | None, ...]
    """None is every place."""

    effort_by_month: tuple[tuple[float, ...] | None, ...]
    """None is that of the fleet's place."""

    catch_shares: tuple[float, ...] | None
    """Of the females caught. None leaves the fleets at the fit's efforts."""

    like: tuple[int, ...]
    """Whose fitted effort and retention each takes, among `fleets_of` the stock: its own, or those
    of the first fleet of its place."""

    is_known: tuple[bool, ...]
    """Whether each is one of the fleets of the stock's own baseline."""

    share_of_effort: Floats
    """[fleet, place]: each fleet's share of the place's fitted effort."""

    @classmethod
    def of(cls, baseline: str | Calendar | None, stock: Stock, field: str = "baseline") -> Self:
        calendar, own = full_calendar(baseline, stock, field), fleets_of(stock)
        assert calendar.rules
        assert stock.baseline.rules
        names = tuple(commercial_fleets(calendar.rules))
        given = {fleet.name: fleet for fleet in calendar.fleets or []}
        fleets = [given.get(name) or Fleet(name=name) for name in names]
        shares = [fleet.catch_share for fleet in fleets if fleet.catch_share is not None]
        own_names = _own_names(calendar, stock)
        # A preset's shares only describe it, and so do those of the stock's own rules.
        described = [stock.baseline, *stock.earlier_rules, *presets_of(stock)]
        if any(_shares_of(each, {}) == _shares_of(calendar, own_names) for each in described):
            shares = []

        numbers = {fleet.name: at for at, fleet in enumerate(own)}
        same = [numbers.get(own_names[name]) for name in names]
        own_places = [find_place(each.place, stock, "stock.fleets.place") for each in own]
        places = [
            _place_of(fleet, stock, field) if fleet.place or at is None else own_places[at]
            for fleet, at in zip(fleets, same, strict=True)
        ]
        today = len(commercial_fleets(stock.baseline.rules))
        weights = _weights(own[:today], _where(own_places[:today], stock))
        first = (weights > 0).argmax(axis=0)
        known = [at if at is not None and at < today else None for at in same]
        usual = {each.name: each.effort_by_month for each in stock.baseline.fleets or []}
        return cls(
            stock=stock,
            regulations=tuple(x for x in calendar.rules if x.fleet != RECREATIONAL),
            recreational=tuple(x for x in calendar.rules if x.fleet == RECREATIONAL),
            has_recreation=stock.recreational_share > 0,
            ring_mm=_rings(calendar, stock, own_names),
            fleets=names,
            places=tuple(places),
            effort_by_month=tuple(
                tuple(months)
                if (months := f.effort_by_month or usual.get(own_names[f.name]))
                else None
                for f in fleets
            ),
            catch_shares=tuple(share / sum(shares) for share in shares) or None,
            like=tuple(
                int(first[place or 0]) if at is None else at
                for at, place in zip(same, places, strict=True)
            ),
            is_known=tuple(at is not None for at in known),
            share_of_effort=_shares_of_effort(known, _where(places, stock), weights),
        )

    @property
    def with_recreational(self) -> tuple[Regulation, ...]:
        """All the rules that a change can be to."""
        if not self.has_recreation:
            return self.regulations
        followed = (x for x in self.regulations if x.sex == "male")
        own = self.recreational or (x.model_copy(update={"fleet": RECREATIONAL}) for x in followed)
        return (*self.regulations, *own)

    def open_days(self, fleet: int, year: int) -> Mask:
        """[day]: whether the fleet may take any crab."""
        own = (r for r in self.regulations if (r.fleet or UNNAMED_FLEET) == self.fleets[fleet])
        return np.asarray(np.any([days_between(r.opens, r.closes, year) for r in own], axis=0))

    def open_months(self, year: int) -> Mask:
        """[fleet, sex, month]: whether any day is open."""
        is_open = np.zeros((len(self.fleets), 2, 12), dtype=bool)
        for rule in self.regulations:
            months = calendar_months(year)[days_between(rule.opens, rule.closes, year)]
            fleet = self.fleets.index(rule.fleet or UNNAMED_FLEET)
            is_open[fleet, SEXES.index(rule.sex), months] = True
        return is_open


def full_calendar(
    baseline: str | Calendar | None, stock: Stock, field: str = "baseline"
) -> Calendar:
    """The stock's own rules, the preset of that name, or the calendar with nothing left out."""
    if isinstance(baseline, str):
        presets = {preset.name: preset for preset in presets_of(stock)}
        if baseline not in presets:
            named = (
                f"one of {', '.join(presets)}" if presets else f"left out for {stock.name}'s own"
            )
            raise InvalidRequest.at(field, baseline, f"{named}, or a calendar of your own")
        return Calendar.model_validate(presets[baseline].model_dump())
    baseline = baseline or stock.baseline
    rules = baseline.rules or stock.baseline.rules or []
    names = commercial_fleets(rules)
    given = [fleet.name for fleet in baseline.fleets or [] if fleet.name != RECREATIONAL]
    if not names:
        allowed = "the rules of at least one commercial fleet, besides the recreational ones"
        raise InvalidRequest.at(f"{field}.rules", f"{len(rules)} recreational rules", allowed)
    has_shares = any(fleet.catch_share is not None for fleet in baseline.fleets or [])
    fits = set(given) == set(names) if has_shares else set(given) <= set(names)
    if not fits or len(names) > _MOST_FLEETS:
        named = ", ".join(names[: _MOST_FLEETS + 1])
        allowed = f"the fleets that the rules name, and at most {_MOST_FLEETS}: {named}"
        raise InvalidRequest.at(f"{field}.fleets", given, allowed)
    fleets = baseline.fleets or [Fleet(name=name) for name in names]
    return baseline.model_copy(update={"rules": rules, "fleets": fleets})


def _rings(calendar: Calendar, stock: Stock, own_names: Mapping[str, str]) -> dict[str, float]:
    """A calendar's own, or else those of today's rules, or else those of the stock's fleets."""

    def given(fleets: Iterable[Fleet | StockFleet]) -> dict[str, float]:
        return {each.name: each.cull_ring_mm for each in fleets if each.cull_ring_mm is not None}

    usual = given([*stock.fleets, *(stock.baseline.fleets or [])])
    names = {**own_names, RECREATIONAL: RECREATIONAL}
    return {x: usual[own] for x, own in names.items() if own in usual} | given(
        calendar.fleets or []
    )


def _shares_of(
    calendar: Calendar, names: Mapping[str, str]
) -> tuple[str | None, dict[str, float | None]]:
    return calendar.name, {names.get(f.name, f.name): f.catch_share for f in calendar.fleets or []}


def _own_names(calendar: Calendar, stock: Stock) -> dict[str, str]:
    """The stock's own name for each of a calendar's fleets. A new fleet's is the one that it has.

    A fleet of another name is one of today's, renamed, if that one is missing from the calendar and
    this one has most of its rules, or its listed share of the catch.
    """
    names = {name: usual_name(name, stock) for name in commercial_fleets(calendar.rules or [])}
    known = {fleet.name for fleet in fleets_of(stock)}

    def rules_of(name: str, of: Calendar) -> set[str]:
        own = (rule for rule in of.rules or [] if (rule.fleet or UNNAMED_FLEET) == name)
        return {rule.model_dump_json(exclude={"fleet"}) for rule in own}

    def likeness(name: str, old: str) -> float:
        ours, theirs = rules_of(name, calendar), rules_of(old, stock.baseline)
        share, usual = _shares_of(calendar, {})[1].get(name), _shares_of(stock.baseline, {})[1]
        return len(ours & theirs) / len(ours | theirs) + (bool(share) and share == usual.get(old))

    for name in [name for name, own in names.items() if own not in known]:
        missing = [
            x for x in commercial_fleets(stock.baseline.rules or []) if x not in names.values()
        ]
        alike = {old: likeness(name, old) for old in missing}
        best = [old for old in missing if alike[old] == max(alike.values()) >= 0.5]
        if len(best) == 1:
            names[name] = best[0]
    return names


def _place_of(fleet: Fleet, stock: Stock, field: str) -> int | None:
    """Rules that name no fleet hold everywhere. A new fleet must say where it fishes."""
    if fleet.place == EVERY_PLACE and EVERY_PLACE not in stock.place_names:
        return find_place(None, stock, field)
    if fleet.place is None and fleet.name != UNNAMED_FLEET and len(stock.places) > 1:
        fault = f"gives no place for {fleet.name}, which is not one of the stock's fleets"
        allowed = (
            f'a list with a row such as {{"name": "{fleet.name}", "place": '
            f'"{stock.place_names[0]}"}}, where the place is one of '
            f"{', '.join(stock.place_names)} or {EVERY_PLACE}"
        )
        raise InvalidRequest([field_error(f"{field}.fleets", fleet.name, allowed, fault)])
    return find_place(fleet.place, stock, f"{field}.fleets.place")


def _where(places: Sequence[int | None], stock: Stock) -> Mask:
    """[fleet, place]"""
    return np.array([[at in (p, None) for p in range(len(stock.all_places))] for at in places])


def _weights(fleets: Sequence[StockFleet], where: Mask) -> Floats:
    """[fleet, place]: the stock's own fleets' shares of the effort."""
    given = np.array([fleet.effort_share or 0 for fleet in fleets])[:, None] * where
    rest = where & (given == 0)
    left = np.maximum(1 - given.sum(axis=0), _OTHER_FLEETS_WEIGHT)
    weights = given + rest * left / np.maximum(rest.sum(axis=0), 1)
    return np.asarray(weights / np.maximum(weights.sum(axis=0), 1e-300))


def _shares_of_effort(known: Sequence[int | None], where: Mask, weights: Floats) -> Floats:
    """The first fleet of a place has all that the stock's other fleets there do not.

    Fleets that the stock lacks share what its own leave, and where they leave none, each adds its
    effort to theirs.
    """
    weights = weights.copy()
    absent = [at for at in range(len(weights)) if at not in known]
    for place, first in enumerate((weights > 0).argmax(axis=0)):
        weights[first, place] += weights[absent, place].sum() * (first in known)
    ours, others = np.zeros((2, *where.shape))
    for number, at in enumerate(known):
        if at is None:
            others[number] = where[number]
        else:
            own = np.where(weights[at] > 0, weights[at], weights[at].max())
            ours[number] = where[number] * own
    ours /= np.maximum(ours.sum(axis=0), 1)
    left = 1 - ours.sum(axis=0)
    each = np.where(left > 1e-9, left / np.maximum(others.sum(axis=0), 1), _OTHER_FLEETS_WEIGHT)
    return np.asarray(ours + others * each)
