"""Which crabs a row of landings or trips is of: their species, sex, shell and market grade."""

import re
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.readers.catch import TOTAL, spaced
from bluecrab.readers.cells import is_value
from bluecrab.readers.errors import choose, listed
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take
from bluecrab.readers.roles import Role, Test
from bluecrab.readers.sexes import HOW_TO_GIVE_CODES, sex_codes, sex_named

SPECIES = r"(?:spec(?:ies)?|spp?|common|nmfs|afs|scientific|taxon|itis|tsn) ?(?:name|code|id)?"
GRADE = r"(?:no |number )?[123]s?|ones|twos|jumbos?|large|medium|small|lg|med|sm"
SOFT = r"soft(?: ?shells?|s)?|peelers?|busters?|shedders?"
SHELL = rf"hard(?: ?shells?)?|{SOFT}"

_MALE, _FEMALE = r"males?|jimm(?:y|ys|ies)", r"females?|sooks?|sall(?:y|ies)"
_UNCLASSIFIED = r"mix(?:ed)?|unclass\w*|unspec\w*|unsorted|unsexed|unknown|ungraded|other"
_SEX_OR_SHELL = rf"{_MALE}|{_FEMALE}|{SHELL}"
CRAB_WORDS = rf"{_SEX_OR_SHELL}|{GRADE}|{_UNCLASSIFIED}|crabs?|blue|and|(?:im)?mature|sponge|culls?"
# A name with any other word, as the blue land crab and the lesser blue crab have, is not ours.
_BLUE_CRAB = rf"blue ?(?:claw ?|(?:{SHELL}) )?crabs?|crabs? (?:(?:{SHELL}) )?blue"
_BESIDE_THE_NAME = rf"{CRAB_WORDS}|atlantic|chesapeake|common|rathbun|live|whole|unc|\d+"
_NO_GRADE = r"licen[cs]e|lic|permit|notes?|comments?|remarks?|gears?|vessel|boat|dealer|bottom"
_NOT_LANDED = re.compile(r"(?i)(?:rec|recreational|sport)\b.*|(?:discard|released).*")
_LANDED = re.compile(r"(?i)comm(?:ercial)?\b.*|kept|landed|retained")


def _is_blue_crab(label: str) -> bool:
    """Whether it names the blue crab, such as "CRABS, BLUE, HARD", and no other species."""
    name, rest = take(_BLUE_CRAB, words := spaced(label))
    is_latin = re.search(r"\bc(?:allinectes)? sapidus", words)
    return bool(is_latin or (name and not take(_BESIDE_THE_NAME, rest)[1]))


def _is_a_grade(label: str) -> bool:
    """Such as "#1 males", "Sooks" or "Crab, peeler", but not "Crab, horseshoe" or "Other"."""
    words = spaced(label)
    says_crab = take(_SEX_OR_SHELL, words)[0] or re.fullmatch("crabs?", words)
    return bool(says_crab) and not take(CRAB_WORDS, words)[1]


def _crabs(column: Column) -> list[str]:
    """The labels that speak of crabs, from all of a column of words."""
    is_words = not column.mostly(is_value) and not column.has(_NO_GRADE) and column.sample
    return [*filter(re.compile("(?i)crab|sapidus").search, set(column.cells))] if is_words else []


def _same_crabs(frame: Frame, columns: list[Column]) -> Column | None:
    """The finest, if they have the blue crab on the same rows."""
    filled = np.all([column.cells != "" for column in columns], axis=0)
    first, *others = (column.where(_is_blue_crab)[filled] for column in columns)
    finest = max(columns, key=lambda column: len(set(column.cells)))
    return finest if all((other == first).all() for other in others) else None


def _holds_grades(column: Column) -> bool:
    labels = {spaced(cell) for cell in column.sample if not TOTAL.fullmatch(cell)}
    if column.has(_NO_GRADE) or not labels:
        return False
    if column.has("grades?|market|cull|shell"):
        return not re.search(r"\.\d", "".join(column.sample))
    others = (take(CRAB_WORDS, each)[1] for each in labels if not take(_SEX_OR_SHELL, each)[0])
    return {"m", "f"} <= labels <= {"m", "f", "u"} or not (any(others) or column.mostly(is_value))


def _holds_uses(column: Column) -> object:
    if column.has("collection|sector|fishery|source|type|mode"):
        return column.where(_NOT_LANDED.fullmatch).any()
    is_known = column.mostly(lambda cell: _NOT_LANDED.fullmatch(cell) or _LANDED.fullmatch(cell))
    return is_known or column.has("disposition|fate")


_NAMES_SPECIES: list[Test] = [
    lambda column: any(map(_is_blue_crab, _crabs(column))),
    lambda column: column.is_just(SPECIES) and not column.mostly(is_value),
    lambda column: any(map(_is_a_grade, _crabs(column))) and not _holds_grades(column),
]
ROLES = (
    Role("species", "species", *_NAMES_SPECIES, SPECIES, settle=_same_crabs),
    Role("sex", "sexes", r"(?:crab )?(?:sex|gender)(?: code| name| and \w+| per \w+)?"),
    Role("grade", "market grades", _holds_grades, takes="any"),
    Role("use", "commercial, recreational or discarded", _holds_uses, takes="any"),
)


def keep_commercial_crabs(frame: Frame) -> None:
    """Remove the rows of other species, of discards, and of recreational catch."""
    names = {name.strip() for name in (frame.options.species or "").casefold().split(";")} - {""}
    if column := frame.one("species"):
        labels = set(column.cells) - {""}
        ours = {c for c in labels if (c.casefold() in names if names else is_ours(c, column))}
        others = sorted(labels - ours, key=lambda label: ("crab" not in label.lower(), label))
        message = f"No row is named as blue crabs in the column {column}: {listed(others)}."
        if ours:
            frame.remove(np.isin(column.cells, others), f"not blue crabs, but {listed(others)}")
        elif others[1:] or names or not all(map(is_value, others)):
            raise choose(f"{message} Choose with species.", "species", others)
        elif others:
            frame.warn(f"{message} All were used.")
    for column in frame.all("use"):
        if (rows := column.where(_NOT_LANDED.fullmatch)).all():
            frame.warn(f"By the column {column}, no catch is commercial.")
        frame.remove(rows & ~rows.all(), "recreational or discarded catch")


def is_ours(label: str, column: Column) -> bool:
    """Whether it only names blue crabs or a grade. Among species, "Unclassified" is another."""
    is_grade = not (column.is_just(SPECIES) or label.isdigit() or label.lower() == "other")
    is_grade = is_grade and not take(CRAB_WORDS, spaced(label))[1]
    return is_grade or _is_blue_crab(label) or _is_a_grade(label)


def row_sexes(frame: Frame) -> NDArray[Any]:
    """Each row's `male`, `female`, `total` or empty text, from its sex or else from its grade."""
    sexes, codes = np.full(len(frame.lines), "", object), sex_codes(frame.options.sex_codes)
    for column in frame.all("sex") + frame.all("grade", "species"):
        # With no F beside it, a grade of M is as likely to be medium.
        is_medium = column.role != "sex" and not {"F", "f"} & set(column.cells)
        named = column.map(partial(_sex_in, codes={"m": ""} | codes if is_medium else codes))
        if column.role == "sex":
            frame.refuse(column, named == "?", f"is not a sex. {HOW_TO_GIVE_CODES}.", "sex_codes")
            codes = {}
        if column.role == "sex" or ({"male", "female"} & set(named) and not sexes.all()):
            frame.use("sex", [column])
            sexes = np.where((sexes == "") & (named != "?"), named, sexes)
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


def _sex_in(cell: str, codes: dict[str, str]) -> str:
    """A question mark if the cell says nothing of sex."""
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
    return "" if sex == "" or take(SHELL, rest)[0] else "?"
