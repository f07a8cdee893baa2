"""What landings and trips share: fleets, and catches in any unit of weight."""

import re
from dataclasses import dataclass

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.errors import UnreadableFile
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import quoted
from bluecrab.readers.frame import Column, Frame, distinct, texts
from bluecrab.readers.numbers import blank_codes, read_numbers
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
GEARS_AND_AREAS = r"gears?|areas?|regions?|zones?|county|port|water ?body|river|tributary"

_MOST = 1e13
_POUNDS_IN = {
    "lb": 1.0,
    "kg": 2.204622622,
    "tonnes": 2204.622622,
    "short tons": 2000.0,
}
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
_FLEETS = ("fleet", "jurisdiction|juris", "state|st", "agency|authority|source", "section|region")
_WITHHELD = re.compile(
    r"[(\[]?(?:[cdsw]|conf\w*\.?|withheld|suppressed|redacted|closed|not reported)[)\]]?"
    r"|no limit|unlimited",
    re.IGNORECASE,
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
    return " ".join(re.findall(r"[^\W_]+|%", text.replace("/", " per ")))


def take(pattern: str, words: str) -> tuple[str | None, str]:
    """The first run of words that matches, and the words without any such run."""
    whole = re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")
    found = whole.search(words)
    return found and found[0], " ".join(whole.sub(" ", words).split())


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


def weight_option(frame: Frame) -> Weight | None:
    """The unit of the catch, if the option `unit` gives one."""
    if (option := frame.options.unit) is None:
        return None
    weight, rest = take_weight(spaced(option))
    if rest not in ("", "of") or weight == Weight():
        raise UnreadableFile(
            f"unit is {quoted(option)}. It must be lb, thousand lb, million lb, kg, tonnes, "
            "short tons or bushels."
        )
    return Weight(weight.name or "lb", weight.multiple or 1)


def refuse_unknown_weight(column: Column) -> None:
    """Tons may be short or metric, and a count of crabs or of baskets is no weight."""
    words = take_weight(spaced(column.header.meaning))[1]
    vague = r"tons?|dozens?|doz|barrels?|bbl|baskets?|boxes|crates?|g|grams?|oz|cwt|hundreds?"
    word = take(rf"{vague}|billions?|numbers|individuals", words)[0]
    if not take_weight(spaced(column.header.meaning))[0].name:
        counted = r"(?:number|no|count|thousands|millions) of crabs|(?:number|count)$"
        word = word or take(counted, spaced(column.header.meaning))[0]
    if word:
        raise UnreadableFile(
            f"The column {quoted(column.header.text)} is in {quoted(word)}, which cannot be "
            "turned into pounds. Set unit to lb, kg, tonnes, short tons or bushels."
        )


def unit_column(frame: Frame) -> Column | None:
    """The column that gives each row's unit of catch."""
    named = frame.called(r"(?:(?:catch|quantity|weight) )?(?:units?(?: of measure)?|uom)")
    return named or next(filter(_holds_weights, frame.columns), None)


def _holds_weights(column: Column) -> bool:
    """As a column headed "Measure" may, with pounds on some rows and dollars on others."""
    cells = (cell for cell in dict.fromkeys(column.sample()) if cell[3:] and cell.isalpha())
    return any(re.fullmatch("pounds|bushels|kilograms|tonnes", cell.lower()) for cell in cells)


def weights_in(frame: Frame, units: Column, values: Floats) -> dict[Weight, np.ndarray]:
    """The rows of `values` that are in each unit that the column `units` names."""
    cells, places = distinct(units.cells)
    found: dict[Weight, np.ndarray] = {}
    for place, cell in enumerate(cells):
        if (rows := (places == place) & ~np.isnan(values)).any():
            weight, rest = take_weight(spaced(cell))
            if not weight.name or rest not in ("", "of") or place > 100:
                raise UnreadableFile(
                    f"{frame.where(units, rows.argmax())} is not a unit of weight or bushels. "
                    "Mend it, or set unit."
                )
            found[weight] = rows | found.get(weight, False)
    return found


def amounts(frame: Frame, column: Column) -> Floats:
    """A column of catches, dollars or effort. What is blank or confidential is NaN."""
    merged_lines = column.merged_lines
    cells, places = distinct(column.cells)
    weight = take_weight(spaced(column.header.meaning))[0].name
    own_unit = rf"(?i)^(?:US)?\$ ?| ?\$$|(?<=\d) ?(?:{_WEIGHTS.get(weight or '', '$')})\.?$"
    bare = ["" if _WITHHELD.fullmatch(c) else _as_decimal(re.sub(own_unit, "", c)) for c in cells]
    if bare != cells:
        column = Column(column.header, np.array(bare, column.cells.dtype)[places])
    numbers = read_numbers(frame, column, signed=True)  # (120) may be a correction to the accounts
    if merged_lines is not None and not column.header.has("limit"):
        numbers.values[np.isin(frame.lines, merged_lines)] = np.nan  # one amount for several rows
    blank_codes(frame, column, numbers.values, may_be_high=True)
    faults = numbers.unreadable | (numbers.values < 0) | (numbers.values > _MOST)
    for rows in numbers.cell_units.values():
        faults |= rows
    if faults.any():
        raise UnreadableFile(
            f"{frame.where(column, faults.argmax())} is not an amount of 0 or more. "
            "Mend it, or leave it blank."
        )
    return numbers.values


def _as_decimal(cell: str) -> str:
    """Watermen write half a bushel as 3 1/2 or 3½. Without the 3, 1/2 may be a date."""
    if cell.isascii() and "/" not in cell:
        return cell
    text = re.sub("[¼½¾]", lambda part: " " + plain(part[0]).replace("\u2044", "/"), cell)
    if mixed := re.fullmatch(r"([0-9]{0,4})[ -]+([13])/([24])", text):
        return f"{int(mixed[1] or 0) + int(mixed[2]) / int(mixed[3])}"
    return cell


def fleet_column(frame: Frame) -> Column | None:
    """The column that names each row's fleet, under the likeliest name that the file has."""
    for names in _FLEETS[: 3 if frame.options.fleet else None]:
        pattern = (
            rf"(?:(?:landing|landed|reporting) )?(?:{names})s?(?: (?:name|code|abbr\w*|landed))?"
        )
        if (column := frame.called(pattern)) and column.sample():
            if frame.options.fleet and not any(map(is_blank, distinct(column.cells)[0])):
                frame.warnings.append(
                    f"The option fleet was not used: the column {quoted(column.header.text)} "
                    "names the fleets."
                )
            _spell_one_way(column)
            return column
    return None


def _spell_one_way(column: Column) -> None:
    """MD, md and MD. are one fleet, under the commonest of those spellings."""
    cells, places = distinct(column.cells)
    keys, counts = [plain(cell).casefold().rstrip(".") for cell in cells], np.bincount(places)
    in_order = sorted(zip(-counts, cells, keys, strict=True), reverse=True)
    if len(usual := {key: cell for _, cell, key in in_order}) < len(cells):
        column.cells = texts([usual[key] for key in keys])[places]


def no_fleet(frame: Frame) -> UnreadableFile:
    """The refusal of a file that does not say whose catch it holds."""
    return UnreadableFile(
        f"{frame.heading} has no column of fleets or states. {frame.found()} If the file is of "
        "one fleet, name it with the option fleet, such as Maryland."
    )


def fill_down(frame: Frame, labels: list[Column]) -> None:
    """A printed table gives a label once, and leaves the start of the next rows blank."""
    is_open = np.ones(len(frame.lines), bool)
    for column in frame.columns:
        if column.is_empty:
            continue
        is_open &= column.cells == ""
        if column not in labels or not is_open.any():
            return
        above = np.maximum.accumulate(np.where(is_open, 0, np.arange(len(is_open))))
        column.cells = column.cells[above]
