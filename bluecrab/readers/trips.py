"""Watermen's trip reports: a row for each trip, or for each sex that a trip landed."""

from collections import defaultdict

import numpy as np

from api_schemas.datasets import Cell
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.readers import catch, grades, roles, times, trip_rows
from bluecrab.readers.catch import BUSHELS, Weight
from bluecrab.readers.cells import is_blank
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import NothingToRead, choose, listed
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take
from bluecrab.readers.values import Values

_FIGURES = ("bushels", "pounds", "limit")
_OTHER_LIMITS = r"pots?|traps?|gear|lines?|size|width|length|inch(?:es)?|in|mm|time|hours?|days"
_NO_CATCH = f"{catch.RATIO_WORDS}|dollars|usd|value|bait|units?|id|date|limit|allowance|quota"
_SEXES: list[Cell] = ["female", "male", None]

Figures = dict[str | None, dict[str, Floats]]  # by the sex that their headers name, or None


def _header(column: Column) -> tuple[Weight, str | None, str]:
    """Its unit, its sex and its other words."""
    weight, words = catch.take_weight(catch.spaced(column.header.meaning))
    return weight, *grades.take_sex(words)


def _is_soft(words: str) -> bool:
    return bool(take(grades.SOFT, words)[0] and not take("hard", words)[0])


def _is_limit(column: Column) -> bool:
    weight, _, words = _header(column)
    is_bushels = weight.name == BUSHELS or not (weight.name or take(_OTHER_LIMITS, words)[0])
    return bool(take("limit|allowance", words)[0]) and is_bushels and not _is_soft(words)


def _is_catch(column: Column) -> bool:
    weight, sex, words = _header(column)
    says_catch, rest = take(f"{catch.CATCH_WORDS}|total", words)
    is_plain = not (take(grades.GRADE, rest)[1] if sex else rest) and (says_catch or sex)
    return bool(weight.name or is_plain) and not take(_NO_CATCH, words)[0] and not _is_soft(words)


_ROLES = (
    *trip_rows.ROLES,
    catch.UNIT,
    roles.Role("limit", "daily limits in bushels", _is_limit, takes="several"),
    roles.Role("catch", "bushels or pounds", _is_catch, option="value_column", takes="several"),
)


def read_trips(frame: Frame) -> dict[str, list[Cell]]:
    """Rows are put in order of value. Two equal rows are two trips, and both are kept."""
    first = (*times.time_roles(frame), *grades.ROLES, catch.fleet_role(frame))
    roles.give_roles(frame, (*first, *_ROLES))
    if sorts := frame.all("species", "sex", "grade"):
        # Where a trip has a row for each sex or grade, its date and boat may be on the first alone.
        catch.fill_down(frame, frame.columns[: frame.columns.index(sorts[0])])
    grades.keep_commercial_crabs(frame)
    for column in sorts:
        if (is_soft := column.where(lambda cell: _is_soft(catch.spaced(cell)))).all():
            raise NothingToRead("The trips landed no hard crabs, which bushel limits are for.")
        frame.remove(is_soft, "soft crabs or peelers, which bushel limits do not cover")
    labels = _labels(frame)
    sexes, by_sex = labels.pop("sex").places, _figures(frame)
    frame.note_skipped(frame.lines[~np.any(list(_landed(by_sex).values()), axis=0)], "no catch")
    _sum_rows(trip_rows.first_rows(frame, labels["date"], labels["fleet"], sexes), by_sex)
    frame.warn_of_unused()
    frame.let_go()

    landed = _landed(by_sex)
    if not len(rows := np.concatenate([np.flatnonzero(each) for each in landed.values()])):
        raise NothingToRead(f"{frame.heading} has no catches under it.")
    columns = {name: Values(each.distinct, each.places[rows]) for name, each in labels.items()}
    own = {sex: np.full_like(sexes, _SEXES.index(sex)) for sex in ("female", "male")}
    places = [own.get(sex or "", sexes)[each] for sex, each in landed.items()]
    columns["sex"] = Values(_SEXES, np.concatenate(places))
    for name in _FIGURES:
        values = [by_sex[sex].pop(name)[each] for sex, each in landed.items()]
        columns[name] = Values.rounded(np.concatenate(values), 4)
    order = np.lexsort([each.places for each in reversed(columns.values())])
    return {name: columns.pop(name).cells(order) for name in list(columns)}


def _labels(frame: Frame) -> dict[str, Values]:
    """The date, fleet, licence and sex of each row that has a date."""
    found, given = times.find_times(frame), frame.options.fleet or ""
    frame.use("date", found.sources, found.order)
    frame.remove(undated := np.isnan(found.seconds), "no date, or one that does not exist")
    days = found.seconds[~undated] // DAY_SECONDS * DAY_SECONDS
    labels = {"date": Values.of_numbers(days, times.iso_texts)}
    if not (fleets := catch.fleets(frame)) and not given:
        catch.need_fleet(frame, "trips")
    if fleets and not given:
        frame.refuse(fleets, fleets.where(is_blank), catch.NO_FLEET)
    for name, column, blank in (("fleet", fleets, given), ("licence", frame.one("licence"), "")):
        labels[name] = Values([blank or None], np.zeros(len(days), np.int32))
        if column:
            labels[name] = Values.of_texts(column.cells, blank=blank)
    for column in frame.all("licence"):
        frame.use("licence", [column])
    sexes = grades.row_sexes(frame)
    places = np.select([sexes == "female", sexes == "male"], [0, 1], 2).astype(np.int32)
    return labels | {"sex": Values(_SEXES, places)}


def _landed(by_sex: Figures) -> dict[str | None, Mask]:
    """The rows that give a catch, for each sex."""
    landed = {sex: ~(np.isnan(f["bushels"]) & np.isnan(f["pounds"])) for sex, f in by_sex.items()}
    parts = [landed[sex] for sex in ("male", "female", "") if sex in landed]
    for whole in {None, "total"} & landed.keys():  # a total beside its parts is not counted again
        landed[whole] &= ~np.any(parts, axis=0)
    return landed


def _sum_rows(first: Indices, by_sex: Figures) -> None:
    """Move each row's catch to its `first` row. A limit is for the trip, and is not summed."""
    rows = np.flatnonzero(first != np.arange(len(first)))
    for figures in by_sex.values() if len(rows) else ():
        for name in _FIGURES:
            values = figures[name] = figures[name].copy()
            moved = rows[(first[rows] >= 0) & ~np.isnan(values[rows])]
            values[first[moved]] = np.nan_to_num(values[first[moved]])
            (np.maximum if name == "limit" else np.add).at(values, first[moved], values[moved])
            values[rows] = np.nan


def _figures(frame: Frame) -> Figures:
    option, nothing = catch.weight_option(frame), np.full(len(frame.lines), np.nan)
    alike: dict[tuple[object, ...], list[Column]] = defaultdict(list)
    by_sex: Figures = defaultdict(lambda: dict.fromkeys(_FIGURES, nothing))
    for column in [*roles.need(frame, "catch"), *frame.all("limit")]:
        weight, sex, words = _header(column)
        is_limit = column.role == "limit"
        if sex is None and take(grades.GRADE, words)[0] and not is_limit:
            sex = ""  # a grade is a part of the catch, and never its total
        weight = Weight(BUSHELS) if is_limit else option or weight
        alike[sex, column.role, weight.name and weight.name == BUSHELS].append(column)
        if not (option or is_limit):
            catch.refuse_unknown_weight(column)
        if not (weight.name or frame.one("unit")):
            message = f"The column {column} has no unit. Set unit to bushels, lb or kg."
            raise choose(message, "unit", (BUSHELS, "lb", "kg"))
        values, figures = catch.amounts(frame, column), by_sex[sex]
        for unit, rows in catch.weights_in(frame, weight, values).items():
            name = "limit" if is_limit else "bushels" if unit.name == BUSHELS else "pounds"
            scale = unit.pounds if name == "pounds" else unit.multiple or 1
            part = np.where(rows, values * scale, np.nan)
            # Their sum, or whichever of the two is given.
            figures[name] = np.fmax(figures[name] + part, np.fmax(figures[name], part))
            frame.use(name, [column], str(unit))
    for columns in [columns for columns in alike.values() if columns[1:]]:
        # Only headers that differ by a market grade alone, as #1 males and #2 males do, are summed.
        found = (take(f"{grades.GRADE}|mixed", catch.spaced(c.header.meaning)) for c in columns)
        names, rests = map(set, zip(*found, strict=True))
        are_grades = len(names - {None}) == len(columns) and len(rests) == 1
        if columns[0].role == "limit" or not (are_grades or columns[0].is_given):
            raise roles.rivals(frame, str(columns[0].role), columns)
        frame.warn(f"These columns were taken for market grades, and summed: {listed(columns)}.")
    bare = [column for column in frame.all("limit") if not _header(column)[0].name]
    if bare and all(figures["bushels"] is nothing for figures in by_sex.values()):
        frame.warn(f"The catch is a weight, but {bare[0]} was read in bushels.")
    shared = by_sex.get(None, {}).get("limit", nothing)
    return {sex: f | {"limit": shared} if f["limit"] is nothing else f for sex, f in by_sex.items()}
