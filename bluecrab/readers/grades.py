"""Which crabs a row of landings or trips is of: their species, sex, shell and market grade."""

import re
from collections.abc import Callable

import numpy as np

from bluecrab.arrays import Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers.catch import TOTAL, spaced, take
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import listed, quoted
from bluecrab.readers.frame import Column, Frame, distinct
from bluecrab.readers.sexes import HOW_TO_GIVE_CODES, sex_codes, sex_named

SPECIES = r"(?:species|common|nmfs|afs|scientific)(?: name)?"
GRADE = r"(?:no |number )?[123]s?|ones|twos|jumbos?|large|medium|small|lg|med|sm"
SOFT = r"soft(?: ?shells?|s)?|peelers?|busters?|shedders?"
SHELL = rf"hard(?: ?shells?)?|{SOFT}"

_MALE, _FEMALE = r"males?|jimm(?:y|ys|ies)", r"females?|sooks?|sall(?:y|ies)"
_UNCLASSIFIED = r"mix(?:ed)?|unclass\w*|unspec\w*|unsorted|unsexed|unknown|ungraded|other"
_CRAB_WORDS = rf"{_MALE}|{_FEMALE}|{SHELL}|{GRADE}|{_UNCLASSIFIED}|crabs?|blue|and|mature|immature"
_SEX_OR_SHELL = rf"{_MALE}|{_FEMALE}|{SHELL}"
_GRADE_COLUMN = r"grades?|category|market|cull|shell|product"
_NO_GRADE = r"licen[cs]e|lic|permit|notes?|comments?|remarks?|gears?|vessel|boat|dealer|bottom"
_BLUE_CRAB = re.compile(r"blue.*crab|crab.*blue|callinectes|sapidus", re.IGNORECASE)
_SECTOR = r"(?:(?:fishing|catch) )?(?:collection|sector|fishery|source|type|mode)(?: type| name)?"
_RECREATIONAL = re.compile(r"(?:rec|recreational|sport)\b.*", re.IGNORECASE)
_DISCARDED = re.compile("discard|released", re.IGNORECASE)
_MOST_GRADES = 200


def rows_where(column: Column, test: Callable[[str], object]) -> Mask:
    """The rows whose cell passes the test, which is put once to each distinct cell."""
    cells, places = distinct(column.cells)
    return np.asarray(np.array([bool(test(cell)) for cell in cells], bool)[places])


def keep_commercial_crabs(frame: Frame) -> None:
    """Remove the rows of other species, of discards, and of recreational catch."""
    if column := frame.called(SPECIES):
        is_blue = rows_where(column, lambda cell: _BLUE_CRAB.search(cell) or _is_a_grade(cell))
        if is_blue.any():
            frame.remove(~is_blue & (column.cells != ""), "not blue crabs")
        else:
            frame.warn(
                f"No row is named as blue crabs in the column {quoted(column.header.text)}. "
                f"All were used: {listed(distinct(column.cells)[0])}."
            )
    for column in frame.columns:
        if column.header.is_just(_SECTOR):
            if (rows := rows_where(column, _RECREATIONAL.fullmatch)).all():
                frame.warn(f"By the column {quoted(column.header.text)}, no catch is commercial.")
            else:
                frame.remove(rows, "recreational catch")
    if column := frame.called("(?:catch )?disposition(?: name)?|fate"):
        frame.remove(rows_where(column, _DISCARDED.match), "discarded catch")


def grade_columns(frame: Frame) -> list[Column]:
    """Those that sort the catch for market, by their header or by what they hold."""
    found = []
    for column in frame.columns:
        header = column.header
        if column is sex_column(frame) or header.has(_NO_GRADE):
            continue
        sample = column.sample()
        is_named = header.has(_GRADE_COLUMN) and not re.search(r"\.\d", "".join(sample))
        if sample and (is_named or header.is_just(SPECIES) or _holds_grades(sample)):
            found += [column] if len(set(column.cells)) <= _MOST_GRADES else []
    return found


def _holds_grades(sample: list[str]) -> bool:
    if {"M", "F"} <= set(sample) <= {"M", "F", "U"}:
        return True
    labels = [spaced(cell) for cell in sample if re.search("[A-Za-z]{3}", cell[:80])]
    return sum(bool(take(_SEX_OR_SHELL, label)[0]) for label in labels) > len(labels) / 2


def sex_column(frame: Frame) -> Column | None:
    """The column that is headed as giving each row's sex."""
    return frame.called(r"(?:crab )?(?:sex|gender)(?: code| name| and \w+| per \w+)?")


def row_sexes(frame: Frame) -> np.ndarray:
    """Each row's `male`, `female`, `total` or empty text, from its sex or else from its grade."""
    sexes = np.full(len(frame.lines), "", object)
    codes = sex_codes(frame.options.sex_codes)
    if column := sex_column(frame):
        frame.use("sex", [column], None)
        cells, places = distinct(column.cells)
        named = [_sex_in(cell, codes) for cell in cells]
        if None in named:
            where = frame.where(column, (places == named.index(None)).argmax())
            raise UnreadableFile(f"{where} is not a sex. {HOW_TO_GIVE_CODES}.")
        sexes, codes = np.array(named, object)[places], {}
    for column in grade_columns(frame):
        cells, places = distinct(column.cells)
        has_f = "F" in map(str.upper, cells)  # without it, M is as likely to be medium
        named = [_sex_in(c, codes) if has_f or c.upper() != "M" else None for c in cells]
        if {"male", "female"} & set(named) and (rows := sexes == "").any():
            frame.use("sex", [column], None)
            sexes[rows] = np.array([sex or "" for sex in named], object)[places[rows]]
    return sexes


def take_sex(words: str) -> tuple[str | None, str]:
    """The sex in some words, as `row_sexes` gives it or None, and the other words."""
    male, words = take(_MALE, words)
    female, words = take(_FEMALE, words)
    if not (male or female) and words in ("m", "f"):
        return "male" if words == "m" else "female", ""
    if male or female:
        return "total" if male and female else "male" if male else "female", words
    unclassified, words = take(_UNCLASSIFIED, words)
    return "" if unclassified else None, words


def sex_in_text(text: str) -> str:
    """The sex that a header or a title names, as `row_sexes` gives it."""
    return take_sex(spaced(text))[0] or ""


def is_understood(label: str) -> bool:
    """Whether a label is blank, or only names blue crabs or one of their grades."""
    is_named = _BLUE_CRAB.search(label) or re.fullmatch(_UNCLASSIFIED, spaced(label))
    return is_blank(label) or bool(is_named) or _is_a_grade(label)


def _is_a_grade(label: str) -> bool:
    """Such as "#1 males", "Sooks" or "Crab, peeler", but not "Crab, horseshoe" or "Other"."""
    words = spaced(label)
    says_crab = take(_SEX_OR_SHELL, words)[0] or re.fullmatch("crabs?", words)
    return bool(says_crab) and not take(_CRAB_WORDS, words)[1]


def _sex_in(cell: str, codes: dict[str, str]) -> str | None:
    """None if the cell says nothing of sex."""
    if (sex := sex_named(cell, codes)) is not None:
        return sex
    words = spaced(cell)
    sex, rest = take_sex(take(GRADE, words)[1])
    if sex in ("male", "female"):
        return sex
    if take("mix(?:ed)?", words)[0]:
        return ""
    if sex or TOTAL.fullmatch(cell) or re.fullmatch(r"(?i)m ?[+&/] ?f", cell):
        return "total"
    return "" if sex == "" or take(SHELL, rest)[0] else None
