"""The columns of figures in a table of landings, and what their headers say of them."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.errors import UnreadableFile
from bluecrab.readers import catch, dates, grades
from bluecrab.readers.catch import BUSHELS, Weight, take
from bluecrab.readers.cells import is_number
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.frame import Column, Frame, texts
from bluecrab.readers.landings.labels import Keys, period_in
from bluecrab.readers.landings.totals import TOTAL
from bluecrab.readers.times import read_months

MEASURES = ("catch_lb", "value_dollars", "effort")
BUSHEL_LB = 40.0

_DOLLARS = r"dollars?|usd|revenue|value"
_EFFORT = r"effort|trips?|(?:pot|boat|man) ?days|days(?: fished)?|pots|pot ?(?:lifts|pulls)|hours"
_STATES = (
    r"maryland|virginia|potomac(?: river)?(?: fisheries commission)?|md|va|prfc|delaware"
    r"|north carolina|new jersey|de|nc|nj|chesapeake(?: bay)?"
)
_NO_FLEET = rf"{grades.SHELL}|{grades.GRADE}|unclassified|pots?|trot ?lines?|scrapes?|dredges?"
_TOTALS = r"(?:grand |sub)?totals?|all|both|combined|sum|annual|bay ?wide"
_IDLE_WORDS = (
    rf"{catch.CATCH_WORDS}|commercial|blue|crabs?|of|in|the|and|live|whole|reported|sexes|us"
    r"|ex|vessel|dockside|nominal|number|no|n|x"
)
_NOT_LANDED = r"meats?|rec|recreational|discard\w*|released|bait"
_BETWEEN_MONTHS = r"(?i)\b((?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]*)\.? ?/"
# The Bay's smallest fishery lands more than this in its best month.
_FEWEST_POUNDS = 1000


@dataclass(frozen=True)
class Figures:
    """A column of figures. A label that its header does not give is None or empty."""

    column: Column
    measure: str | None
    weight: Weight
    year: int | None = None
    month: int | str | None = None  # 0 for several, as in Jan-Mar
    fleet: str | None = None
    sex: str | None = None
    part: str = ""  # the header's other words, such as a gear
    is_total: bool = False

    @property
    def labels(self) -> tuple[object, ...]:
        return self.year, self.month, self.fleet, self.sex

    @property
    def is_labelled(self) -> bool:
        has_label = self.month is not None or self.sex is not None
        return has_label or bool(self.year or self.fleet or self.is_total)


def find_figures(frame: Frame, keys: Keys) -> list[Figures]:
    """The columns of catch, dollars and effort, each with the labels that it has across the top."""
    others = [column for column in frame.columns if column not in vars(keys).values()]
    days = _dates_across(frame, others)
    found = [
        each for column in others if (each := _described(column, days.get(column))) is not None
    ]
    if named := frame.chosen("value_column"):
        catches = [_described(named, None) or Figures(named, None, Weight())]
    else:
        catches = [f for f in found if f.measure == "catch_lb" or (not f.measure and f.is_labelled)]
        if not any(each.weight.name for each in catches):  # beside bushels, peelers are counted
            shells = [f for f in found if not f.measure and take(grades.SHELL, f.part)[0]]
            catches = [each for each in found if each in catches or each in shells]
        catches = _commercial_live_weights(frame, catches)
        if not keys.fleet and not frame.options.fleet:
            catches = _with_fleets_across(catches, found)
    if not catches:
        raise NothingToRead(
            f"{frame.heading} has no column of catches. {frame.found()} Name one with value_column."
        )
    catches = [replace(each, measure="catch_lb") for each in catches]
    figures = _with_units(frame, _in_one_unit(frame, _with_totals(_wholes(catches), keys)))
    _warn_of_parts(frame, figures)
    for measure in MEASURES[1:]:
        own = [each for each in found if each.measure == measure and each.column is not named]
        if not any(each.year for each in catches):  # as in "Value (2020 $)"
            own = [replace(f, year=None, part=str(f.year)) if f.year else f for f in own]
        figures += _in_one_unit(frame, _with_totals(_of_one_kind(own, catches), keys))
    return figures


def read_figures(frame: Frame, figures: Figures) -> Floats:
    """In pounds, in dollars, or for effort as the file has it."""
    column, weight = figures.column, figures.weight
    values = catch.amounts(frame, column)
    if figures.measure != "catch_lb":
        frame.use(str(figures.measure), [column], None)
        return values * (weight.multiple or 1)
    weights = {weight: np.ones(len(values), bool)}
    if not weight.name and (units := catch.unit_column(frame)):
        weights = catch.weights_in(frame, units, values)
        frame.consulted.append(units)
    for unit, rows in weights.items():
        values[rows] *= _pounds_in(frame, unit | weight)
    frame.use("catch_lb", [column], ", ".join(str(unit | weight) for unit in weights) or None)
    return values


def _dates_across(frame: Frame, columns: list[Column]) -> dict[Column, tuple[int, int | None]]:
    """The year and month of each column that is headed by a whole date."""
    dated = [column for column in columns if dates.looks_like_date(column.header.text)]
    if not dated:
        return {}
    headers = Column(dated[0].header, texts([column.header.text for column in dated]))
    top = replace(frame, columns=[headers], lines=np.full(len(dated), frame.header_line))
    found = {
        column: day for column, day in zip(dated, read_months(top, headers), strict=True) if day
    }
    if len(found) > 1 and {month for _, month in found.values()} in ({1}, {12}):
        frame.warn("Every date is in the same month, so each was taken to stand for its year.")
        return {column: (year, None) for column, (year, _) in found.items()}
    return {**found}


def _described(column: Column, day: tuple[int, int | None] | None) -> Figures | None:
    """None if the column holds no amounts."""
    text, sample = column.header.meaning, column.sample()
    year, month = day or period_in(text)
    if year or month:
        return Figures(column, None, Weight(), year, month)
    weight, words = catch.take_weight(catch.spaced(re.sub(_BETWEEN_MONTHS, r"\1 ", text)))
    is_words = sample and not any(re.search(r"\d", cell) for cell in sample)
    if take(f"{catch.RATIO_WORDS}|code|id|limit|quota|target|{_NOT_LANDED}", words)[0] or not text:
        return None
    dollars, words = take(_DOLLARS, words)
    effort, words = take(_EFFORT, words)
    says_catch = weight.name or take(catch.CATCH_WORDS, words)[0]
    is_dollars = dollars and not (dollars == "value" and weight.name)
    measure = MEASURES[1] if is_dollars else MEASURES[2] if effort else None
    measure = measure or ("catch_lb" if says_catch else None)
    state, words = take(_STATES, words)
    total, words = take(_TOTALS, words)
    sex, words = grades.take_sex(take(_IDLE_WORDS, words)[1])
    if sex == "":
        words = f"unclassified {words}".strip()  # a part of the catch, and never its total
    rest = []
    for word in words.split():
        own_year, own_month = period_in(word) if word.isalpha() or word[3:] else (None, None)
        if own_month and month is not None:
            month, own_month = 0, None
        year, month = year or own_year, own_month if month is None else month
        rest += [] if own_year or own_month else [word]
    if is_words and (rest or max(map(len, sample)) > len("confidential") or not measure):
        return None if rest or not (state or month or sex) else _bare(column, state, month, sex)
    part = " ".join([effort, *rest] if effort and not dollars else rest)
    fleet = state and _as_written(state, text)
    return Figures(column, measure, weight, year, month, fleet, sex, part, bool(total))


def _bare(column: Column, state: str | None, month: int | None, sex: str | None) -> Figures:
    """A state, month or sex whose every figure is withheld."""
    fleet = state and _as_written(state, column.header.meaning)
    return Figures(column, None, Weight(), None, month, fleet, sex)


def _as_written(words: str, header: str) -> str:
    found = re.search(r"[\W_]*".join(map(re.escape, words.split())), header, re.IGNORECASE)
    return found[0] if found else words


def _with_fleets_across(catches: list[Figures], found: list[Figures]) -> list[Figures]:
    """With no column of fleets, the columns that bear other names are fleets too."""
    if not any(each.measure for each in catches):
        catches = [
            each
            for each in found
            if each in catches or (not each.measure and any(map(is_number, each.column.sample())))
        ]
    if len({each.fleet or each.part for each in catches} - {""}) < 2:
        return catches
    return [
        replace(each, fleet=_as_written(each.part, each.column.header.meaning), part="")
        if each.part and not each.fleet and not take(_NO_FLEET, each.part)[0]
        else each
        for each in catches
    ]


def _commercial_live_weights(frame: Frame, catches: list[Figures]) -> list[Figures]:
    """Beside them, a total that takes in recreational catch, or a landed weight, is not used."""
    has_recreation = any(column.header.has("rec|recreational") for column in frame.columns)
    for wanted in ("commercial",) * has_recreation + ("live|whole",):
        marked = [each for each in catches if each.column.header.has(wanted)]
        taken = {each.labels for each in marked}
        catches = [each for each in catches if each in marked or each.labels not in taken]
    return catches


def _wholes(figures: list[Figures]) -> list[Figures]:
    """Beside "Landings", "Adjusted" is no part of them. Beside a total, two columns may be."""
    is_by_sex = any(each.sex for each in figures)
    figures = [
        replace(each, sex="") if is_by_sex and each.sex is None and _is_soft(each) else each
        for each in figures
    ]
    parts = Counter(each.labels for each in figures if each.part)
    wholes = {f.labels for f in figures if not f.part and not (f.is_total and parts[f.labels] > 1)}
    return [each for each in figures if not each.part or each.labels not in wholes]


def _is_soft(figures: Figures) -> bool:
    return bool(take(grades.SOFT, figures.part)[0])


def _of_one_kind(figures: list[Figures], catches: list[Figures]) -> list[Figures]:
    """Dollars or effort are summed over the parts of the catch. Of other kinds, the first."""
    figures, parts = _wholes(figures), {each.part for each in catches} | {""}
    parts |= {each.part for each in figures if not take(grades.SHELL, each.part)[1]}
    first = next((each.part for each in figures if each.part not in parts), "")
    return [each for each in figures if each.part in parts | {first}]


def _warn_of_parts(frame: Frame, figures: list[Figures]) -> None:
    parts = [each for each in figures if each.part not in ("", TOTAL)]
    alike = Counter(each.labels for each in parts)
    summed = [each for each in parts if alike[each.labels] > 1]
    if any(take(f"{grades.SHELL}|{grades.GRADE}|unclassified", f.part)[1] for f in summed):
        frame.warn(f"These columns were summed: {listed(f.column.header.text for f in summed)}.")
    if spans := [each.column.header.text for each in figures if each.month == 0]:
        frame.warn(f"These columns span several months, and were given none: {listed(spans)}.")


def _with_totals(figures: list[Figures], keys: Keys) -> list[Figures]:
    """A column that lacks a label which the others have is their total."""
    for name in ("month", "fleet", "sex", "part"):
        if any(getattr(each, name) not in (None, "") for each in figures):
            total: dict[str, Any] = {name: TOTAL}
            figures = [
                replace(each, **total)
                if getattr(each, name) is None or (name == "part" and not each.part)
                else each
                for each in figures
            ]
    if keys.year is None or any(each.year for each in figures):
        return [each for each in figures if each.year] or figures
    return figures


def _in_one_unit(frame: Frame, figures: list[Figures]) -> list[Figures]:
    """Of one catch in several units, the pounds."""
    chosen: dict[tuple[object, ...], Figures] = {}
    for each in sorted(figures, key=lambda f: (f.weight.name != "lb", f.weight.name == BUSHELS)):
        first = chosen.setdefault((*each.labels, each.part), each)
        is_same = (
            first.weight.name != each.weight.name or (first.column.cells == each.column.cells).all()
        )
        if first is not each and not is_same and each.measure == "catch_lb":
            raise UnreadableFile(
                f"{frame.heading} has more than one column of the same catch: "
                f"{listed([first.column.header.text, each.column.header.text])}. "
                "Choose one with value_column."
            )
    return [each for each in figures if each in chosen.values()]


def _with_units(frame: Frame, figures: list[Figures]) -> list[Figures]:
    """Each catch's unit, from the option, its header, the other headers or the title."""
    if option := catch.weight_option(frame):
        if other := next((f for f in figures if str(f.weight | option) != str(option)), None):
            frame.warnings.append(
                f"The column {quoted(other.column.header.text)} was read in {option}, as unit "
                f"asks, though the file says {other.weight}."
            )
        return [replace(each, weight=option) for each in figures]
    for each in figures:
        catch.refuse_unknown_weight(each.column)
    stated = {each.weight for each in figures if each.weight.name}
    if all(each.weight.name for each in figures) or catch.unit_column(frame):
        return figures
    titles = " ".join(cell for row in frame.titles for cell in row)[:2000]
    corner = frame.columns[0].header.meaning
    shared = stated.pop() if len(stated) == 1 else catch.take_weight(catch.spaced(corner))[0]
    if shared == Weight() and (shared := catch.take_weight(catch.spaced(titles))[0]) != Weight():
        frame.warnings.append(f"The unit, {shared}, was taken from the text above the header.")
    figures = [f if f.weight.name else replace(f, weight=f.weight | shared) for f in figures]
    if bare := [each for each in figures if not each.weight.name]:
        _assume_pounds(frame, bare)
    return figures


def _assume_pounds(frame: Frame, figures: list[Figures]) -> None:
    scratch = replace(frame, warnings=[])
    largest = max(
        np.nan_to_num(catch.amounts(scratch, each.column)).max() * (each.weight.multiple or 1)
        for each in figures
    )
    name = quoted(figures[0].column.header.text)
    if 0 < largest < _FEWEST_POUNDS:
        raise UnreadableFile(
            f"The column {name} has no unit, and its catches are too small to be pounds. Set unit "
            "to lb, thousand lb, million lb, kg, tonnes or bushels."
        )
    frame.warnings.append(
        f"The column {name} gives no unit of weight, and was read in {figures[0].weight}. "
        "If that is wrong, set unit."
    )


def _pounds_in(frame: Frame, weight: Weight) -> float:
    if weight.name != BUSHELS:
        return weight.pounds
    if frame.options.bushel_lb is None:
        frame.warn(
            f"A bushel was assumed to weigh {BUSHEL_LB:g} lb when this file was read. To change "
            "that, give the option bushel_lb with the file, as you upload or name it. An outlook's "
            "own field bushel_lb does not reweigh these landings."
        )
    return (frame.options.bushel_lb or BUSHEL_LB) * (weight.multiple or 1)
