"""Watermen's trip reports: a row for each trip, or for each sex that a trip landed."""

from functools import reduce

import numpy as np
from numpy.typing import NDArray

from api_schemas.datasets import Cell
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers import catch, grades
from bluecrab.readers.catch import BUSHELS, Weight
from bluecrab.readers.cells import is_blank
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.times import find_times, iso_texts
from bluecrab.readers.trip_rows import BOAT, LICENCE, first_rows
from bluecrab.readers.values import Values

_FIGURES = ("bushels", "pounds", "limit")
# Limits are set for a kind of licence, so its kind serves better than its number.
_LICENCES = (r"(?:\w+ )?(?:licen[cs]e|lic|permit) (?:type|class|category|code)", LICENCE, BOAT)
_OTHER_LIMITS = r"pots?|traps?|gear|lines?|size|width|length|inch(?:es)?|in|mm|time|hours?|days"
_DECIMALS = 4

Figures = dict[str, Floats]


def read_trips(frame: Frame) -> dict[str, list[Cell]]:
    """Rows are put in order of value. Two equal rows are two trips, and both are kept."""
    _fill_down(frame)
    grades.keep_commercial_crabs(frame)
    frame.consulted += filter(None, [frame.called(grades.SPECIES)])
    _keep_hard_crabs(frame)
    times = find_times(frame)
    frame.use("date", times.sources, times.order)
    days = times.seconds // DAY_SECONDS
    undated = np.isnan(days)
    if undated.sum() > len(days) / 2:
        where = frame.where(times.sources[0], undated.argmax())
        raise UnreadableFile(f"{where} is not a date. Mend it, or set time_column.")
    frame.remove(undated, "no date, or one that does not exist")
    dates = Values.of_numbers(
        days[~undated], lambda days: iso_texts(days * DAY_SECONDS, has_clock=False)
    )
    del times, days
    labels = {"date": dates, "fleet": _fleets(frame), "licence": _licences(frame)}
    sexes, by_sex = _sexes(frame), _figures_by_sex(frame)
    frame.note_skipped(frame.lines[~np.any(list(_landed(by_sex).values()), axis=0)], "no catch")
    _sum_rows(first_rows(frame, dates, labels["fleet"], sexes), by_sex)
    frame.warn_of_unused()
    for column in frame.columns:  # they take as much memory as the result will
        column.cells = column.cells[:0].copy()

    landed = _landed(by_sex)
    rows = np.concatenate([np.flatnonzero(each) for each in landed.values()])
    if not len(rows):
        raise NothingToRead(f"{frame.heading} has no catches under it.")
    columns = {name: Values(each.distinct, each.places[rows]) for name, each in labels.items()}
    columns["sex"] = Values(
        sexes.distinct,
        np.concatenate([_sex_places(sex, sexes)[each] for sex, each in landed.items()]),
    )
    for name in _FIGURES:
        values = np.concatenate([by_sex[sex].pop(name)[each] for sex, each in landed.items()])
        columns[name] = Values.of_numbers(values.round(_DECIMALS) + 0.0, np.ndarray.tolist)
    order = np.lexsort([each.places for each in reversed(columns.values())])
    return {name: columns.pop(name).cells(order) for name in list(columns)}


def _landed(by_sex: dict[str | None, Figures]) -> dict[str | None, Mask]:
    """The rows that give a catch, for each sex."""
    landed = {sex: ~(np.isnan(f["bushels"]) & np.isnan(f["pounds"])) for sex, f in by_sex.items()}
    for whole in (None, "total"):  # a total beside the catch of each sex is not counted again
        parts = [landed[sex] for sex in ("male", "female", "") if sex in landed]
        if whole in landed and parts:
            landed[whole] &= ~np.any(parts, axis=0)
    return landed


def _fill_down(frame: Frame) -> None:
    """Where a trip has a row for each sex or grade, its date and boat may be on the first alone."""
    if sorts := [*grades.grade_columns(frame), *filter(None, [grades.sex_column(frame)])]:
        catch.fill_down(frame, frame.columns[: min(map(frame.columns.index, sorts))])


def _keep_hard_crabs(frame: Frame) -> None:
    for column in [*grades.grade_columns(frame), *filter(None, [grades.sex_column(frame)])]:
        is_soft = grades.rows_where(column, lambda cell: _is_soft(catch.spaced(cell)))
        if is_soft.all():
            raise NothingToRead("The trips landed no hard crabs, which bushel limits are for.")
        frame.remove(is_soft, "soft crabs or peelers, which bushel limits do not cover")


def _is_soft(words: str) -> bool:
    return bool(catch.take(grades.SOFT, words)[0] and not catch.take("hard", words)[0])


def _sum_rows(first: Indices, by_sex: dict[str | None, Figures]) -> None:
    """Move each row's catch to its `first` row. A limit is for the trip, and is not summed."""
    if not len(rows := np.flatnonzero(first != np.arange(len(first)))):
        return
    for figures in by_sex.values():
        for name in _FIGURES:
            values = figures[name] = figures[name].copy()
            moved = rows[(first[rows] >= 0) & ~np.isnan(values[rows])]
            values[first[moved]] = np.nan_to_num(values[first[moved]])
            (np.maximum if name == "limit" else np.add).at(values, first[moved], values[moved])
            values[rows] = np.nan


def _fleets(frame: Frame) -> Values:
    given = frame.options.fleet
    if not (column := catch.fleet_column(frame)):
        if not given:
            raise catch.no_fleet(frame)
        return Values([given, None], np.zeros(len(frame.lines), np.int32))
    frame.use("fleet", [column], None)
    fleets = Values.of_texts(column.cells, lambda cell: (given or "") if is_blank(cell) else cell)
    if fleets.is_missing.any():
        raise UnreadableFile(
            f"Line {frame.lines[fleets.is_missing.argmax()]} has no fleet in the column "
            f"{quoted(column.header.text)}. Fill it in, or name one with the option fleet."
        )
    return fleets


def _licences(frame: Frame) -> Values:
    if not (column := next(filter(None, map(frame.called, _LICENCES)), None)):
        return Values([None], np.zeros(len(frame.lines), np.int32))
    frame.use("licence", [column], None)
    return Values.of_texts(column.cells, lambda cell: "" if is_blank(cell) else cell)


def _sexes(frame: Frame) -> Values:
    choices: list[Cell] = ["female", "male", None]
    sexes = grades.row_sexes(frame)
    places = np.select([sexes == "female", sexes == "male"], [0, 1], 2)
    return Values(choices, places.astype(np.int32))


def _sex_places(sex: str | None, sexes: Values) -> NDArray[np.int32]:
    """The sex that a header names, or else each row's own."""
    if sex in ("male", "female"):
        return np.full_like(sexes.places, sexes.distinct.index(sex))
    return sexes.places


def _columns(frame: Frame) -> dict[tuple[str | None, str], list[tuple[Column, Weight]]]:
    """Of catches and limits, by the sex that their headers name, or None, and by their figure."""
    found: dict[tuple[str | None, str], list[tuple[Column, Weight]]] = {}
    named, option = frame.chosen("value_column"), catch.weight_option(frame)
    for column in frame.unused():
        weight, words = catch.take_weight(catch.spaced(column.header.meaning))
        sex, words = grades.take_sex(words)
        if _is_soft(words) and column is not named:
            continue
        if catch.take("limit|allowance", words)[0]:
            if weight.name == BUSHELS or not (weight.name or catch.take(_OTHER_LIMITS, words)[0]):
                found.setdefault((sex, "limit"), []).append((column, weight))
        elif column is named if named else _is_catch(weight, sex, words):
            if sex is None and catch.take(grades.GRADE, words)[0]:
                sex = ""  # a grade is a part of the catch, and never its total
            name = "catch" if option or not weight.name else _figure(weight)
            found.setdefault((sex, name), []).append((column, weight))
    if all(name == "limit" for _, name in found):
        raise NothingToRead(
            f"{frame.heading} has no column of bushels or pounds. {frame.found()} "
            "Name one with value_column."
        )
    return found


def _figures_by_sex(frame: Frame) -> dict[str | None, Figures]:
    """Under the sex that their headers name, or None."""
    found, option = _columns(frame), catch.weight_option(frame)
    nothing = np.full(len(frame.lines), np.nan)
    by_sex: dict[str | None, Figures] = {}
    for (sex, name), columns in found.items():
        if columns[1:] and (name == "limit" or not _are_grades([each for each, _ in columns])):
            raise UnreadableFile(
                f"{frame.heading} has more than one column of {name}: "
                f"{listed(column.header.text for column, _ in columns)}. "
                + ("Keep one." if name == "limit" else "Choose one with value_column.")
            )
        figures = by_sex.setdefault(sex, dict.fromkeys(_FIGURES, nothing))
        parts = [_read(frame, name, *each, option) for each in columns]
        for figure in {figure for part in parts for figure in part}:
            figures[figure] = reduce(_added, (each[figure] for each in parts if figure in each))
        if columns[1:]:
            names = listed(column.header.text for column, _ in columns)
            frame.warn(f"These columns were taken for market grades, and summed: {names}.")
    bare = [
        c
        for (_, name), each in found.items()
        for c, unit in each
        if name == "limit" and not unit.name
    ]
    if bare and all(figures["bushels"] is nothing for figures in by_sex.values()):
        frame.warn(f"The catch is a weight, but {quoted(bare[0].header.text)} was read in bushels.")
    shared = by_sex.get(None, {}).get("limit", nothing)
    for figures in by_sex.values():
        figures["limit"] = shared if figures["limit"] is nothing else figures["limit"]
    return by_sex


def _are_grades(columns: list[Column]) -> bool:
    """Whether the headers differ by a market grade alone, as #1 males and #2 males do."""
    names, rests = zip(
        *(
            catch.take(f"{grades.GRADE}|mixed", catch.spaced(column.header.meaning))
            for column in columns
        ),
        strict=True,
    )
    return all(names) and len(set(names)) == len(names) and len(set(rests)) == 1


def _added(one: Floats, other: Floats) -> Floats:
    """Blank only where both are."""
    return np.where(np.isnan(one), other, one + np.nan_to_num(other))


def _is_catch(weight: Weight, sex: str | None, words: str) -> bool:
    if catch.take(f"{catch.RATIO_WORDS}|dollars|usd|value|bait|units?|id|date", words)[0]:
        return False
    says_catch, rest = catch.take(f"{catch.CATCH_WORDS}|total", words)
    rest = catch.take(grades.GRADE, rest)[1] if sex else rest
    return bool(weight.name or (not rest and (says_catch or sex)))


def _figure(weight: Weight) -> str:
    return "bushels" if weight.name == BUSHELS else "pounds"


def _read(
    frame: Frame, name: str, column: Column, stated: Weight, option: Weight | None
) -> Figures:
    values = catch.amounts(frame, column)
    if name == "limit":
        frame.use(name, [column], BUSHELS)
        return {name: values}
    if not option:
        catch.refuse_unknown_weight(column)
    if option or stated.name:
        weights = {option or stated: np.ones(len(values), bool)}
    elif units := catch.unit_column(frame):
        weights = catch.weights_in(frame, units, values)
        frame.consulted.append(units)
    else:
        raise UnreadableFile(
            f"The column {quoted(column.header.text)} has no unit. Set unit to bushels, lb or kg."
        )
    figures: Figures = {}
    for weight, rows in weights.items():
        scale = (weight.multiple or 1) if weight.name == BUSHELS else weight.pounds
        name = _figure(weight)
        figures[name] = np.where(rows, values * scale, figures.get(name, np.nan))
        frame.use(name, [column], str(weight))
    return figures
