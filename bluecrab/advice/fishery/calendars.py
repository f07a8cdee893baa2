"""A request's calendar of rules, with nothing left out: its fleets, and where they fish."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.advice.presets import DEFAULT_PRESET, Calendar, Fleet
from api_schemas.harvest import Regulation
from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import SEXES, calendar_months
from bluecrab.errors import InvalidRequest
from bluecrab.inputs.harvest import UNNAMED_FLEET, fleet_names
from bluecrab.inputs.season_dates import days_between
from bluecrab.readers.units import plain
from bluecrab.stock.grid import MARYLAND, PLACES, VIRGINIA
from bluecrab.stocks.chesapeake.presets import PRESETS

_PRESETS = {preset.name: preset for preset in PRESETS}
_MOST_FLEETS = 20

# Each known fleet's place, and its weight in that place's effort. The Potomac's tenth is assumed.
KNOWN_FLEETS = {
    "Maryland": (MARYLAND, 0.9),
    "Virginia": (VIRGINIA, 1.0),
    "Potomac": (MARYLAND, 0.1),
}
_OTHER_FLEETS_WEIGHT = 0.1
_SPELLINGS = {
    "md": "Maryland",
    "md dnr": "Maryland",
    "maryland dnr": "Maryland",
    "va": "Virginia",
    "vmrc": "Virginia",
    "prfc": "Potomac",
    "potomac river": "Potomac",
} | {name.lower(): name for name in KNOWN_FLEETS}


def usual_name(fleet: str) -> str:
    """The name of a known fleet, however it is spelt or abbreviated; any other name as it is."""
    return _SPELLINGS.get(" ".join(plain(fleet).lower().replace(".", "").split()), fleet)


def find_fleet(name: str, fleets: Sequence[str]) -> int | None:
    """Which of `fleets` a file or a request means by `name`."""
    if name in fleets:
        return fleets.index(name)
    wanted = usual_name(name).casefold()
    return next((i for i, each in enumerate(fleets) if usual_name(each).casefold() == wanted), None)


@dataclass(frozen=True)
class Rules:
    """A calendar, with its fleets in the order in which its rules name them."""

    regulations: tuple[Regulation, ...]
    fleets: tuple[str, ...]

    places: tuple[int | None, ...]
    """None is the whole Bay."""

    effort_by_month: tuple[tuple[float, ...] | None, ...]
    """None is the fit's."""

    catch_shares: tuple[float, ...] | None
    """Of the females caught. None leaves the fleets at the fit's efforts."""

    @classmethod
    def of(cls, baseline: str | Calendar) -> Self:
        calendar = full_calendar(baseline)
        assert calendar.rules
        names = tuple(fleet_names(calendar.rules))
        given = {fleet.name: fleet for fleet in calendar.fleets or []}
        fleets = [given.get(name) or Fleet(name=name) for name in names]
        shares = [fleet.catch_share for fleet in fleets if fleet.catch_share is not None]
        preset = _PRESETS.get(calendar.name or "")
        if preset and _shares_of(preset.fleets) == _shares_of(fleets):
            shares = []
        return cls(
            regulations=tuple(calendar.rules),
            fleets=names,
            places=tuple(map(_place_of, fleets)),
            effort_by_month=tuple(
                tuple(fleet.effort_by_month) if fleet.effort_by_month else None for fleet in fleets
            ),
            catch_shares=tuple(share / sum(shares) for share in shares) or None,
        )

    @property
    def share_of_effort(self) -> Floats:
        """[fleet, place]: each fleet's share of the place's fitted effort.

        A state has all that the Potomac does not. Other fleets share what those leave, and where
        they leave none, each adds its effort to theirs.
        """
        known, others = np.zeros((2, len(self.fleets), len(PLACES)))
        names = list(map(usual_name, self.fleets))
        for number, (name, place) in enumerate(zip(names, self.places, strict=True)):
            where = slice(None) if place is None else place
            if name in KNOWN_FLEETS:
                is_whole = name == "Maryland" and "Potomac" not in names
                known[number, where] = 1 if is_whole else KNOWN_FLEETS[name][1]
            else:
                others[number, where] = 1
        known /= np.maximum(known.sum(axis=0), 1)
        left = 1 - known.sum(axis=0)
        each = np.where(left > 1e-9, left / np.maximum(others.sum(axis=0), 1), _OTHER_FLEETS_WEIGHT)
        return np.asarray(known + others * each)

    def open_months(self, year: int) -> Mask:
        """[fleet, sex, month]: whether any day is open."""
        is_open = np.zeros((len(self.fleets), 2, 12), dtype=bool)
        for rule in self.regulations:
            months = calendar_months(year)[days_between(rule.opens, rule.closes, year)]
            fleet = self.fleets.index(rule.fleet or UNNAMED_FLEET)
            is_open[fleet, SEXES.index(rule.sex), months] = True
        return is_open


def full_calendar(baseline: str | Calendar, field: str = "baseline") -> Calendar:
    """The preset of that name, or the calendar with its rules and fleets filled in."""
    if isinstance(baseline, str):
        if baseline not in _PRESETS:
            allowed = f"one of {', '.join(_PRESETS)}, or a calendar of your own"
            raise InvalidRequest.at(field, baseline, allowed)
        return Calendar.model_validate(_PRESETS[baseline].model_dump())
    rules = baseline.rules or _PRESETS[DEFAULT_PRESET].rules
    names, given = fleet_names(rules), [fleet.name for fleet in baseline.fleets or []]
    has_shares = any(fleet.catch_share is not None for fleet in baseline.fleets or [])
    fits = set(given) == set(names) if has_shares else set(given) <= set(names)
    if not fits or len(names) > _MOST_FLEETS:
        named = ", ".join(names[: _MOST_FLEETS + 1])
        allowed = f"the fleets that the rules name, and at most {_MOST_FLEETS}: {named}"
        raise InvalidRequest.at(f"{field}.fleets", given, allowed)
    fleets = baseline.fleets or [Fleet(name=name) for name in names]
    return baseline.model_copy(update={"rules": rules, "fleets": fleets})


def _shares_of(fleets: Sequence[Fleet]) -> dict[str, float | None]:
    return {fleet.name: fleet.catch_share for fleet in fleets}


def _place_of(fleet: Fleet) -> int | None:
    if fleet.place is not None:
        return PLACES.index(fleet.place)
    return KNOWN_FLEETS.get(usual_name(fleet.name), (None, 0))[0]
