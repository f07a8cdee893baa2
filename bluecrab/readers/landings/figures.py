"""The columns of figures in a table of landings, and what their headers say of them."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.readers import catch, dates, grades, periods, roles
from bluecrab.readers.catch import BUSHELS, Weight
from bluecrab.readers.cells import is_number
from bluecrab.readers.errors import choose, listed
from bluecrab.readers.frame import Column, Frame, texts
from bluecrab.readers.headers import read_header, take
from bluecrab.readers.landings.totals import TOTAL

BUSHEL_LB = 40.0

_DOLLARS = r"dollars?|usd|revenue|value"
_EFFORT = r"effort|trips?|(?:pot|boat|man) ?days|days(?: fished)?|pots|pot ?(?:lifts|pulls)|hours"
_GEARS = r"pots?|traps?|(?:trot|hand) ?lines?|scrapes?|dredges?|trawls?|(?:dip |gill )?nets?|rings?"
_PLACE = (
    r"upper|middle|mid|lower|(?:north|south|east|west)(?:ern)?|central|main ?stem|tributaries|bays?"
    r"|ocean|seaside|gulf|atlantic|(?:\w+ )?(?:river|sound|shore|coast(?:al)?|creek|county)"
)
_TOTALS = r"(?:grand |sub)?totals?|all|both|combined|sum|annual|bay ?wide"
_IDLE_WORDS = (
    rf"{catch.CATCH_WORDS}|commercial|blue|crabs?|of|in|the|and|live|whole|sexes|us"
    r"|ex|vessel|dockside|nominal|number|no|n|x|reported$"
)
_NO_CATCH = (
    rf"{catch.RATIO_WORDS}|limit|quota|tac|acl|cap|target|allocation|meats?|rec|recreational"
    r"|discard\w*|released|bait"
)
_BETWEEN_MONTHS = r"(?i)\b((?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]*)\.? ?/"
_FEWEST_POUNDS = 1000  # the Bay's smallest fishery lands more than this in its best month


@dataclass(eq=False)
class Figures:
    """A column of figures. A label that its header does not give is None or empty."""

    column: Column
    measure: str | None = None
    weight: Weight = Weight()  # noqa: RUF009 (it is frozen)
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
        return self.is_total or any(label is not None for label in self.labels)


def described(column: Column) -> Figures:
    """What its header says."""
    text = column.header.meaning
    if any(period := periods.period_in(text)):
        return Figures(column, None, Weight(), *period)
    weight, words = catch.take_weight(catch.spaced(re.sub(_BETWEEN_MONTHS, r"\1 ", text)))
    dollars, words = take(_DOLLARS, words)
    effort, words = take(_EFFORT, words)
    measure = "catch" if weight.name or take(catch.CATCH_WORDS, words)[0] else None
    measure = "effort" if effort else measure
    measure = "dollars" if dollars and not (dollars == "value" and weight.name) else measure
    measure = "other" if take(_NO_CATCH, words)[0] else measure
    state, words = take(catch.STATES, words)
    total, words = take(_TOTALS, words)
    sex, words = grades.take_sex(take(_IDLE_WORDS, words)[1])
    rest = [effort] if effort and not dollars else ["unclassified"] * (sex == "")
    found = {word: periods.period_in(re.sub(r"^\d\d?$", "", word)) for word in words.split()}
    years, months = ([each[n] for each in found.values() if each[n]] for n in (0, 1))
    part = " ".join(rest + [word for word, period in found.items() if not any(period)])
    year, month = next(iter(years), None), 0 if months[1:] else next(iter(months), None)
    fleet = state and _as_written(state, text)
    return Figures(column, measure, weight, year, month, fleet, sex, part, bool(total))


def is_amount(column: Column) -> bool:
    """Whether it holds figures, or none but the word that they are withheld."""
    has_digits = not column.sample or any(re.match(r"\W*(?:US\$)? ?\d", c) for c in column.sample)
    each = described(column)
    is_withheld = not each.part and max(map(len, column.sample), default=0) <= len("confidential")
    return bool(each.measure or each.is_labelled) and (has_digits or is_withheld)


def is_known(words: str) -> bool:
    """Whether some words only name a grade, a gear or a place."""
    return not take(f"{catch.STATES}|{_PLACE}|{_GEARS}|{grades.CRAB_WORDS}", words)[1]


def _role(name: str, holds: str, option: str | None = None) -> roles.Role:
    def fits(column: Column) -> bool:
        measure = described(column).measure
        is_open = name == "catch" and not measure and not column.has("code|id")
        is_figure = is_amount(column) or (is_open and column.mostly(is_number))
        return (measure == name or is_open) and is_figure and bool(column.header.words)

    return roles.Role(name, holds, fits, option=option, takes="several")


ROLES = (
    _role("dollars", "dollars"),
    _role("effort", "effort"),
    _role("catch", "catches", "value_column"),
)


def _catches(frame: Frame, *, has_fleet: bool) -> list[Figures]:
    """The columns that are catches. If nothing else names the fleets, their headers may."""
    catches = [described(column) for column in frame.all("catch")]
    for each in catches if any(each.sex for each in catches) else ():
        each.sex = each.sex or ("" if take(grades.SOFT, each.part)[0] else each.sex)  # not both
    if not any(each.column.is_given for each in catches):
        catches = _understood(frame, _wholes(_landed(frame, catches)), may_be_fleets=not has_fleet)
    elif catches[1:]:  # the user's columns are all parts, bar a total
        for each in catches:
            each.part = each.part or ("" if each.is_labelled else each.column.header.text)
    if not has_fleet and len({each.fleet or each.part for each in catches} - {""}) > 1:
        for each in catches:
            if not each.fleet and take(f"{grades.CRAB_WORDS}|{_GEARS}", each.part)[1]:
                each.fleet, each.part = _as_written(each.part, each.column.header.meaning), ""
    return catches


def find_figures(frame: Frame) -> list[Figures]:
    """The columns of catch, dollars and effort, each with the labels that it has across the top."""
    _spell_out_dates(frame)
    has_fleet = bool(frame.options.fleet) or any(column.sample for column in frame.all("fleet"))
    catches = _catches(frame, has_fleet=has_fleet)
    found = _with_units(frame, _with_totals(frame, catches))
    alike = Counter(each.labels for each in found if each.part not in ("", TOTAL))
    summed = [f for f in found if f.part != TOTAL and alike[f.labels] > 1]
    if any(take(grades.CRAB_WORDS, each.part)[1] for each in summed):
        frame.warn(f"These columns were summed: {listed(each.column for each in summed)}.")
    if spans := listed(each.column for each in found if each.month == 0):
        frame.warn(f"These columns span several months, and were given none: {spans}.")
    for role in ("dollars", "effort"):
        found += _with_totals(frame, _of_one_kind(list(map(described, frame.all(role))), catches))
    for column in {*frame.all("catch", "dollars", "effort")} - {each.column for each in found}:
        column.role = None
    roles.need(frame, "catch")
    if not (has_fleet or any(each.fleet for each in found)):
        catch.need_fleet(frame, "landings")
    return found


def read_figures(frame: Frame, figures: Figures, name: str) -> Floats:
    """In pounds, in dollars, or for effort as the file has it."""
    values, pounds = catch.amounts(frame, figures.column), frame.options.bushel_lb
    if figures.column.role != "catch":
        frame.use(name, [figures.column])
        return values * (figures.weight.multiple or 1)
    for unit, rows in (weights := catch.weights_in(frame, figures.weight, values)).items():
        is_bushels = unit.name == BUSHELS
        values[rows] *= (pounds or BUSHEL_LB) * (unit.multiple or 1) if is_bushels else unit.pounds
        if is_bushels and not pounds:
            frame.warn(
                f"A bushel was assumed to weigh {BUSHEL_LB:g} lb. To change that, give the option "
                "bushel_lb with the file. An outlook's own bushel_lb does not reweigh landings."
            )
    frame.use(name, [figures.column], ", ".join(map(str, weights)))
    return values


def _spell_out_dates(frame: Frame) -> None:
    """Have each header that is a whole date mean its year and month."""
    if dated := [c for c in frame.all("catch") if dates.looks_like_date(c.header.text)]:
        headers = Column(read_header("date"), texts(c.header.text for c in dated), "date")
        top = replace(frame, columns=[headers], lines=np.full(len(dated), frame.header_line))
        for column, year, month in zip(dated, *periods.read_periods(top), strict=True):
            meaning = f"{year}-{month}" if month else str(year)
            column.header = read_header(column.header.text, meaning)


def _as_written(words: str, header: str) -> str:
    found = re.search(r"[\W_]*".join(map(re.escape, words.split())), header, re.IGNORECASE)
    return found[0] if found else words


def _landed(frame: Frame, found: list[Figures]) -> list[Figures]:
    """Those that could be the commercial catch, by its live weight."""
    if any((f.measure and not f.is_total) or f.year or f.month for f in found):
        has_unit = any(each.weight.name for each in found)  # beside bushels, peelers are counted
        shells = [each for each in found if take(grades.SHELL, each.part)[0] and not has_unit]
        found = [each for each in found if each.measure or each.is_labelled or each in shells]
    has_recreation = any(column.has("rec|recreational") for column in frame.columns)
    for wanted in ("commercial",) * has_recreation + ("live|whole",):
        taken = {each.labels for each in found if each.column.has(wanted)}
        found = [each for each in found if each.column.has(wanted) or each.labels not in taken]
    return found


def _wholes(found: list[Figures]) -> list[Figures]:
    """Beside "Landings", "Adjusted" is no part of them. Beside a total, two columns may be."""
    parts = Counter(each.labels for each in found if each.part or not each.is_total)
    plain = [each for each in found if not each.part]
    wholes = {f.labels for f in plain if not f.is_total or (parts[f.labels] < 2 and len(parts) < 2)}
    return [each for each in found if not each.part or each.labels not in wholes]


def _understood(frame: Frame, found: list[Figures], *, may_be_fleets: bool) -> list[Figures]:
    """No column of numbers becomes a fleet, or is added in, on a guess."""
    unknown = [each for each in found if not is_known(each.part)]
    known = [each for each in found if each not in unknown]
    is_one_kind = len({each.part for each in found}) == 1
    if not unknown or (is_one_kind and (found[0].measure or found[0].is_labelled)):
        return found
    if totals := [each for each in known if each.is_total and not any(each.labels)]:
        scratch, parts = replace(frame, warnings=[]), [f for f in found if not f.is_total]
        whole, *rest = (np.nansum(catch.amounts(scratch, f.column)) for f in [totals[0], *parts])
        return found if abs(sum(rest) - whole) <= 0.001 * whole else known
    if not found[1:] or not (may_be_fleets or any(each.measure for each in unknown)):
        return known
    message = (
        f"{frame.heading} does not show whether these columns are catches of blue crabs, to be "
        f"counted with the rest: {listed(f.column for f in unknown)}. Name every column of catch "
        "with columns"
    )
    sets = [known, found] if known else [found, *([each] for each in unknown)]
    raise roles.ask(frame, message, [{f.column: "catch" for f in each} for each in sets])


def _of_one_kind(found: list[Figures], catches: list[Figures]) -> list[Figures]:
    """Dollars or effort are summed over the parts of the catch. Of other kinds, the first."""
    if not any(each.year for each in catches):  # as in "Value (2020 $)"
        found = [replace(f, year=None, part=str(f.year)) if f.year else f for f in found]
    found, parts = _wholes(found), {each.part for each in catches} | {""}
    parts |= {each.part for each in found if not take(grades.SHELL, each.part)[1]}
    first = next((each.part for each in found if each.part not in parts), "")
    return [each for each in found if each.part in parts | {first}]


def _with_totals(frame: Frame, found: list[Figures]) -> list[Figures]:
    """A column that lacks a label which the others have is their total. Of two units, pounds."""
    for name, lack in (("month", None), ("fleet", None), ("sex", None), ("part", "")):
        if any(getattr(each, name) not in (None, "") for each in found):
            for each in [each for each in found if getattr(each, name) == lack]:
                setattr(each, name, TOTAL)
    found, chosen = [each for each in found if each.year] or found, dict[object, Figures]()
    for each in sorted(found, key=lambda f: (f.weight.name != "lb", f.weight.name == BUSHELS)):
        key = each.labels, each.part, each.month == 0 and each.column  # two spans are two catches
        pair = [(first := chosen.setdefault(key, each)).column, each.column]
        if first.weight.name == each.weight.name and not roles.same_cells(frame, pair):
            raise roles.rivals(frame, str(each.column.role), pair)
    return [each for each in found if each in chosen.values()]


def _with_units(frame: Frame, found: list[Figures]) -> list[Figures]:
    """Each catch's unit, from the option, its header, the other headers or the title."""
    if option := catch.weight_option(frame):
        for other in [each for each in found if str(each.weight | option) != str(option)][:1]:
            asked = f"was read in {option}, as unit asks, though the file says {other.weight}"
            frame.warn(f"The column {other.column} {asked}.")
        return [replace(each, weight=option) for each in found]
    for each in found:
        catch.refuse_unknown_weight(each.column)
        if each.weight.name:
            each.weight = catch.with_title(frame, each.weight)
    if all(each.weight.name for each in found) or frame.one("unit"):
        return found
    stated = {each.weight for each in found if each.weight.name}
    corner = catch.take_weight(catch.spaced(frame.columns[0].header.meaning))[0]
    shared = stated.pop() if len(stated) == 1 else corner
    if shared == Weight() and (shared := catch.take_weight(catch.spaced(frame.title))[0]) != corner:
        frame.warn(f"The unit, {shared}, was taken from the text above the header.")
    for each in [each for each in found if not each.weight.name]:
        each.weight |= shared
    if bare := [each for each in found if not each.weight.name]:
        scratch, name = replace(frame, warnings=[]), bare[0].column
        pounds = [catch.amounts(scratch, each.column) * each.weight.pounds for each in bare]
        most = np.nan_to_num(pounds).max()
        if 0 < most < _FEWEST_POUNDS:
            message = f"The column {name} has no unit, and its catches are too small to be pounds."
            raise choose(f"{message} Set unit to {', '.join(catch.UNITS)}.", "unit", catch.UNITS)
        read = f"was read in {bare[0].weight}. If that is wrong, set unit"
        frame.warn(f"The column {name} gives no unit of weight, and {read}.")
    return found
