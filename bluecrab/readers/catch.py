"""What landings and trips share: catches in any unit of weight, and the fleets that took them."""

import re
from dataclasses import dataclass

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.readers import roles
from bluecrab.readers.cells import is_blank, is_number
from bluecrab.readers.errors import choose, quoted
from bluecrab.readers.frame import Column, Frame, distinct
from bluecrab.readers.headers import take
from bluecrab.readers.numbers import blank_codes, read_numbers
from bluecrab.readers.roles import Role
from bluecrab.readers.units import plain

BUSHELS = "bushels"
CATCH_WORDS = r"catch\w*|landings?|landed|harvest\w*|weight|wt|quantity|qty|amount|yield"
# A ratio is no amount, and must not be summed.
RATIO_WORDS = r"price|per|cpue|%|percent\w*|pct|share|rate|mean|average|avg|cumulative|ytd|sd|se|cv"
TOTAL = re.compile(
    r"(?:.*[ _(-])?(?:sub-?)?totals?\b.*|all(?: \w+){0,2}|both(?: \w+)?|combined|sum|overall"
    r"|annual|year(?:ly)?|season|bay[- ]?wide|state[- ]?wide|coast[- ]?wide",
    re.IGNORECASE,
)
NO_FLEET = "is no fleet. Fill it in, or give the option fleet."
STATES = (
    r"maryland|virginia|potomac(?: river)?(?: fisheries commission)?|chesapeake(?: bay)?|delaware"
    r"|(?:north|south) carolina|new (?:jersey|york)|georgia|florida(?: east| west)?|alabama|texas"
    r"|mississippi|louisiana|md|va|prfc|de|nc|nj|ny|sc|ga|fl|al|ms|la|tx"
)
UNITS = ("lb", "thousand lb", "million lb", "kg", "tonnes", "short tons", BUSHELS)

_UNIT = r"(?:(?:catch|quantity|weight) )?(?:units?(?: of measure)?|uom)"
_MOST = 1e13
_POUNDS_IN = {"lb": 1.0, "kg": 2.204622622, "tonnes": 2204.622622, "short tons": 2000.0}
_WEIGHTS = {
    "lb": r"lbs?|pounds?",
    "kg": r"kgs?|kilos?|kilogram(?:me)?s?",
    "tonnes": r"tonnes?|metric ton(?:ne)?s?|mt|t",
    "short tons": r"(?:short|us) tons?",
    BUSHELS: r"bushels?|bu|bush|bsh",
}
_MULTIPLES = {
    1e6: r"millions?|mill?|mn|m(?= ?(?:lb|pound|kg|usd|dollar))|(?<=dollars )m"
    r"|(?:x ?)?(?:1 ?000 ?000s?|10 ?6|1e6)",
    1e3: r"thousands?|thous|k(?= ?(?:lb|pound|usd|dollar))|(?<=dollars )k"
    r"|(?:x ?)?(?:1 ?000s?|10 ?3|1e3)|000s?",
}
_WITHHELD = re.compile(
    r"(?i)^[(\[]?(?:[cdsw]|conf\w*\.?|withheld|suppressed|redacted|closed|not reported|no limit"
    r"|unlimited)[)\]]?$"
)


@dataclass(frozen=True)
class Weight:
    """A unit of catch, as far as some text gives it: "thousands" alone has no `name`."""

    name: str | None = None
    multiple: float | None = None

    def __or__(self, other: "Weight") -> "Weight":
        """This, with what it leaves open taken from `other`."""
        if self.name and other.name and self.name != other.name:
            return self
        return Weight(self.name or other.name, self.multiple or other.multiple)

    def __str__(self) -> str:
        multiple = {1e3: "thousands of ", 1e6: "millions of "}.get(self.multiple or 1, "")
        return f"{multiple}{self.name or 'lb'}"

    @property
    def pounds(self) -> float:
        """In one of this unit, which is not bushels."""
        return _POUNDS_IN[self.name or "lb"] * (self.multiple or 1)


def spaced(text: str) -> str:
    """The words of a header, in lower case, with a space between each two."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=[lL][bB]|[kK][gG])", " ", plain(text))
    text = re.sub(r"(?i) ?/ ?(?=soft|peeler|hard|(?:fe)?male)", " and ", text)  # not a ratio
    text = re.sub(r"\b([mk])(lbs?)\b", r"\1 \2", text.casefold().replace("$", " dollars "))
    text = re.sub(r"(?<=[a-z]{3})(?=(?:pounds|lbs|bushels|dollars)\b)", " ", text)  # LIVELBS
    return " ".join(re.findall(r"[^\W_]+|%", text.replace("/", " per ")))


def take_weight(words: str) -> tuple[Weight, str]:
    """The unit of weight that the words name, and the other words."""
    multiple = name = None
    for size, pattern in _MULTIPLES.items():
        found, words = take(pattern, words)
        multiple = multiple or (size if found else None)
    for unit, pattern in _WEIGHTS.items():
        found, words = take(pattern, words)
        name = name or (unit if found else None)
    return Weight(name, multiple), words


def with_title(frame: Frame, weight: Weight) -> Weight:
    """Under the title "Landings (thousands)", a column of pounds is in thousands of them."""
    said = re.findall(r"(?i)(?:\(|\bin )([^(),;.]*(?:,000[^(),;.]*)?)", frame.title)
    for unit, rest in (take_weight(take("in|of", spaced(each))[1]) for each in said):
        if not rest and weight | unit != weight and unit.multiple:
            frame.warn(f"The unit, {weight | unit}, was taken from the text above the header.")
            return weight | unit
    return weight


def weight_option(frame: Frame) -> Weight | None:
    """The unit of the catch, if the option `unit` gives one."""
    if (option := frame.options.unit) is None:
        return None
    weight, rest = take_weight(spaced(option))
    if rest not in ("", "of") or weight == Weight():
        raise choose(f"unit is {quoted(option)}. It must be {', '.join(UNITS)}.", "unit", UNITS)
    return Weight(weight.name or "lb", weight.multiple or 1)


def refuse_unknown_weight(column: Column) -> None:
    """Tons may be short or metric, and a count of crabs or of baskets is no weight."""
    weight, rest = take_weight(words := spaced(column.header.meaning))
    vague = r"tons?|dozens?|doz|barrels?|bbl|baskets?|boxes|crates?|g|grams?|oz|cwt|hundreds?"
    counted = r"(?:number|no|count|thousands|millions) of crabs|(?:number|count)$"
    word = take(rf"{vague}|billions?|numbers|individuals", rest)[0]
    if word := word or (None if weight.name else take(counted, words)[0]):
        message = f"The column {column} is in {quoted(word)}, which cannot be turned into pounds."
        raise choose(f"{message} Set unit to {', '.join(UNITS)}.", "unit", UNITS)


def weights_in(frame: Frame, weight: Weight, values: Floats) -> dict[Weight, Mask]:
    """The rows of `values` that are in each unit: `weight`, or else what a column of units says."""
    if weight.name or not (units := frame.one("unit")):
        return {weight: np.ones(len(values), bool)}
    own = units.map(lambda cell: take_weight(take("of", spaced(cell))[1]))
    weights = np.array([None if rest or not unit.name else unit for unit, rest in own])
    fault = "is not a unit of weight or bushels. Mend it, or set unit."
    frame.refuse(units, ~weights.astype(bool) & ~np.isnan(values), fault, "unit")
    return {unit | weight: weights == unit for unit in dict.fromkeys(weights[~np.isnan(values)])}


def amounts(frame: Frame, column: Column) -> Floats:
    """A column of catches, dollars or effort. What is blank or confidential is NaN."""
    unit = _WEIGHTS.get(take_weight(spaced(column.header.meaning))[0].name or "", "$")
    own_unit = re.compile(rf"(?i)^(?:US)?\$ ?| ?\$$|(?<=\d) ?(?:{unit})\.?$")
    bare = column.respelled(lambda cell: _as_decimal(own_unit.sub("", _WITHHELD.sub("", cell))))
    numbers = read_numbers(frame, bare, signed=True)  # (120) may be a correction to the accounts
    values = numbers.values
    if column.merged_lines is not None and column.role != "limit":
        values[np.isin(frame.lines, column.merged_lines)] = np.nan  # one amount for several rows
    blank_codes(frame, bare, values, may_be_high=True)
    faults = sum(numbers.cell_units.values(), numbers.unreadable | (values < 0) | (values > _MOST))
    frame.refuse(column, faults, "is not an amount of 0 or more. Mend it, or leave it blank.")
    return values


def _as_decimal(cell: str) -> str:
    """Watermen write half a bushel as 3 1/2 or 3½. Without the 3, 1/2 may be a date."""
    if cell.isascii() and "/" not in cell:
        return cell
    text = re.sub("[¼½¾]", lambda part: " " + plain(part[0]).replace("\u2044", "/"), cell)
    if mixed := re.fullmatch(r"([0-9]{0,4})[ -]+([13])/([24])", text):
        return f"{int(mixed[1] or 0) + int(mixed[2]) / int(mixed[3])}"
    return cell


def code_and_name(frame: Frame, columns: list[Column]) -> Column | None:
    """The name, if the columns are one label by its name and by its code."""
    is_coded = any(c.has(r"code|id|no|number|name|abbr\w*") or c.mostly(is_number) for c in columns)
    first, *others = (distinct(column.cells)[1] for column in columns)
    if is_coded and all((other == first).all() for other in others):
        return min(columns, key=lambda column: column.mostly(is_number))
    return roles.same_cells(frame, columns)


def fleet_role(frame: Frame) -> Role:
    """Beside the option `fleet`, an agency or a region is only a part of that fleet."""
    named = r"(?:(?:landing|landed|reporting) )?(?:{})s?(?: (?:name|code|abbr\w*|landed))?".format
    surest = map(named, ("fleet", "jurisdiction|juris", "state|st"))
    last = map(named, () if frame.options.fleet else ("agency|authority", "section|region"))
    return Role("fleet", "fleets or states", *surest, _holds_states, *last, settle=code_and_name)


def _holds_states(column: Column) -> bool:
    is_state = re.compile(f"(?i){STATES}").fullmatch
    return not column.has(r"home|resid\w*|port") and column.mostly(is_state)


def _holds_units(column: Column) -> object:
    return {"pounds", BUSHELS, "kilograms", "tonnes"} & {*map(str.lower, column.sample)}


UNIT = Role("unit", "each row's unit of catch", _UNIT, _holds_units)


def fleets(frame: Frame) -> Column | None:
    if not (column := frame.one("fleet")) or not column.sample:
        return None
    if frame.options.fleet and not column.where(is_blank).any():
        frame.warn(f"The option fleet was not used: the column {column} names the fleets.")
    frame.use("fleet", [column])
    return spelled_one_way(column)


def spelled_one_way(column: Column) -> Column:
    """MD, md and MD. are one label, under the commonest of those spellings."""
    cells, places = distinct(column.cells)
    keys = {cell: plain(cell).casefold().rstrip(".") for cell in cells}
    in_order = sorted(zip(-np.bincount(places), cells, strict=True), reverse=True)
    usual = {keys[cell]: cell for _, cell in in_order}
    return column.respelled(lambda cell: usual[keys[cell]])


def need_fleet(frame: Frame, kind: str) -> None:
    """Refuse a file that does not say whose catch it holds."""
    for column in frame.all("fleet", "part"):  # an area may be what the user calls a fleet
        column.role = None
    advice = "If the file is of one fleet, name it with the option fleet, such as Maryland."
    roles.need(frame, "fleet", advice, f"Whose {kind} are these?")


def fill_down(frame: Frame, labels: list[Column]) -> None:
    """A printed table gives a label once, and leaves the start of the next rows blank."""
    is_open = np.ones(len(frame.lines), bool)
    for column in [column for column in frame.columns if not column.is_empty]:
        is_open &= column.cells == ""
        if column not in labels or not is_open.any():
            return
        above = np.maximum.accumulate(np.where(is_open, 0, np.arange(len(is_open))))
        column.cells = column.cells[above]
