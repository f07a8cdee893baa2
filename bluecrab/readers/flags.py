"""Quality flags: the columns in which a source says which of its readings to trust.

The codes are those of the NERRS Centralized Data Management Office, the IOOS QARTOD manuals, NOAA
CO-OPS's data API, NOAA's GHCN-Daily and Integrated Surface Database, and the USGS National Water
Information System.
"""

import re
from collections.abc import Callable
from enum import IntEnum

import numpy as np

from bluecrab.arrays import Mask
from bluecrab.readers import noaa
from bluecrab.readers.cells import is_blank, is_missing_number, is_number
from bluecrab.readers.dates import looks_like_date
from bluecrab.readers.errors import listed, quoted
from bluecrab.readers.frame import Column, Frame, distinct
from bluecrab.readers.units import words_of

FLAG_WORDS = r"(?:qa)?qc\w*|qa|\w*qartod|\w*flags?|flg|qf|quality|qualifiers?|suspect|rejected"
# Beside a catch or a crab, these could be about the crabs. Beside a reading they are flags.
_FLAG = rf"{FLAG_WORDS}|q|qual|approval|status|valid(?:ity)?|grade"
# These say something of a reading only if they stand alone, or beside the reading's own name.
_REMARK = (
    r"codes?|problems?|errors?|outliers?|ok|good|bad|check(?:ed)?|keep|use|exclude|omit|symbol"
    r"|remarks?|comments?|notes?|accept(?:ed)?|approved|usable"
)
# Words that say what sort of flag it is, and not what it is a flag on.
_SORT = re.compile(
    rf"{_FLAG}|{_REMARK}|f|cd|agg|aggregate|rollup|primary|summary|tests?|results?|data|value|control"
    r"|attributes|level|measure|identifier|is|gross|range|spike|flat|line|rate|of|change|climatology|gap|syntax"
    r"|field|sensor|sonde|probe|instrument"
)
_CO_OPS = ("X", "N", "R")  # above the maximum, below the minimum, and changing too fast
_NERRS = re.compile(r"<?\s*(-?\d)(?:\.0)?(?!\d)\s*>?(?:\s*[\[({].*)?")
_MOST_CODES = 500


class Verdict(IntEnum):
    """What a flag says of a reading, from the best to the worst."""

    GOOD = 0
    PROVISIONAL = 1
    SUSPECT = 2
    UNKNOWN = 3
    BAD = 4


def _verdicts(**codes: str) -> dict[str, Verdict]:
    return {code: Verdict[name.upper()] for name, text in codes.items() for code in text.split()}


_WORDS = _verdicts(
    good="good pass passed ok accepted approved final validated verified historical",
    provisional="provisional preliminary",
    suspect="suspect questionable doubtful estimated poor",
    bad="bad fail failed reject rejected invalid erroneous",
)
_QARTOD = _verdicts(good="1 2", suspect="3", bad="4 9")  # 2 was not evaluated, and 9 is missing
_ISD = _verdicts(good="0 1 4 5 9 a c i m p r u", suspect="2 6", bad="3 7")
_USGS = _WORDS | _verdicts(
    good="a r revised",
    provisional="p",
    suspect="e < > & lessthan greaterthan ice bkw backwater fld flood debris pr",
    bad="x *** eqp equip mnt maint dry dis discontinued ssn seasonal tst test unavail",
)


def is_flag(frame: Frame, column: Column) -> bool:
    """Whether the column is about readings, and holds none."""
    header, words = column.header, column.header.written
    if words[:1] == ["f"] and words[1:]:  # NERRS's F_Temp, beside Temp
        return any(other.header.written == words[1:] for other in frame.columns)
    if header.text.upper() in _CO_OPS:
        return {"X", "R"} <= {other.header.text.upper() for other in frame.columns}
    if words[-1:] == ["cd"]:  # USGS's
        return words[0] not in ("agency", "tz")
    if header.has(_FLAG):  # an airport's "valid" is the time of the reading
        return not any(map(looks_like_date, column.sample()))
    if (
        re.search("_[A-Za-z]$", header.text) and header.measures
    ):  # as WTEMP_A is, if it holds codes and no numbers
        sample = column.sample()
        return not any(map(is_number, sample)) and not all(map(is_missing_number, sample))
    if not header.has(_REMARK) or header.unit:
        return False
    subject = _subject(column)
    return not subject or any(
        subject <= {*other.header.written} and not other.header.has(_REMARK)
        for other in frame.columns
    )


def _subject(flags: Column) -> set[str]:
    """The words that say which column a flag is on."""
    words = words_of(re.sub(r"_[A-Za-z]$", "", flags.header.text))
    return {word for word in words if not _SORT.fullmatch(word)}


def warn_of_unread_flags(frame: Frame) -> None:
    """For the kinds of file whose flags follow no scheme that is known."""
    for column in frame.unused():
        if column.header.has(FLAG_WORDS) and (codes := dict.fromkeys(column.sample())):
            frame.warn(
                f"The column {quoted(column.header.text)} looks like a quality flag, but every "
                f"row was kept. Its codes include {listed(codes)}."
            )


def rejected(frame: Frame, column: Column, present: Mask) -> Mask:
    """The rows whose reading in `column` is flagged as bad. Any other doubt is warned of."""
    bad = np.zeros(len(present), bool)
    found = _flags_on(frame, column)
    frame.consulted += found
    if overall := [flags for flags in found if flags.header.has("agg|aggregate|rollup")]:
        found = overall  # the single tests beside it have been weighed already
    for flags in found:
        codes, places = distinct(flags.cells[present])
        verdict_of = _scheme(frame, flags, codes)
        own = [Verdict.GOOD if is_blank(code) else verdict_of(code) for code in codes[:_MOST_CODES]]
        verdicts = np.array(own + [Verdict.UNKNOWN] * len(codes[_MOST_CODES:]), int)[places]
        bad[present] |= verdicts == Verdict.BAD
        name = quoted(flags.header.text)
        for verdict in (Verdict.SUSPECT, Verdict.PROVISIONAL):
            if count := (verdicts == verdict).sum():
                frame.warn(
                    f"Values flagged as {verdict.name.lower()} in {name} were kept: {count:,}."
                )
        if unknown := [code for code, v in zip(codes, own, strict=False) if v == Verdict.UNKNOWN]:
            frame.warn(
                f"The column {name} looks like a quality flag on {quoted(column.header.text)}, but "
                f"these codes are not known, and their readings were kept: {listed(unknown)}."
            )
    return bad


def _flags_on(frame: Frame, column: Column) -> list[Column]:
    """A flag is on the column whose words it repeats. One that names none may be on any."""
    flags = [each for each in frame.columns if each is not column and is_flag(frame, each)]
    words = {
        each: {*each.header.written, *each.header.words}
        for each in frame.columns
        if each not in flags
    }
    subjects = {each: _subject(each) for each in flags}
    bare = [
        each for each in flags if not subjects[each] and each.header.has("qc|qa|flags?|quality")
    ]
    found, before = [], None
    for each in frame.columns:
        if each not in subjects:
            before = each
        elif each.header.text.upper() in _CO_OPS:
            found.append(each)
        elif not (subject := subjects[each]):
            # Where each reading is followed by its own "flag", this is its neighbour's.
            is_repeated = sum(o.header.words[:1] == each.header.words[:1] for o in bare) > 1
            found += [each] if before is column or not is_repeated else []
        elif named := _named(subject, words):
            found += [each] if column in named else []
        elif before is column:
            found.append(each)
        elif codes := dict.fromkeys(each.sample()):
            frame.warn(
                f"The column {quoted(each.header.text)} looks like a quality flag, but does not "
                f"show which column it is on, and was not applied. Its codes include "
                f"{listed(codes)}."
            )
    return found


def _named(subject: set[str], words: dict[Column, set[str]]) -> list[Column]:
    """The columns that a flag names: in full, in part, or as Temp and WT do Water Temperature."""
    if named := [column for column in words if subject <= words[column]]:
        return [c for c in named if subject in ({*c.header.words}, {*c.header.written})] or named
    return [
        column
        for column in words
        if subject == {"".join(word[0] for word in column.header.words)}
        or all(any(_is_alike(one, other) for other in words[column]) for one in subject)
    ]


def _is_alike(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    return short == long or (len(short) > 2 and short.isalpha() and long.startswith(short))


def _scheme(frame: Frame, flags: Column, codes: list[str]) -> Callable[[str], Verdict]:
    header = flags.header
    if header.text.upper() in _CO_OPS:
        return lambda code: {"0": Verdict.GOOD, "1": Verdict.BAD}.get(_whole(code), Verdict.UNKNOWN)
    if header.written[0] == "f" or any(re.match(r"<-?\d>", code) for code in codes):
        return _by_nerrs
    if header.has(r"qc|\w*qartod"):
        # With a 0 among the codes they are not QARTOD's, and a 1 may well mean a fault.
        known = _QARTOD | ({"1": Verdict.UNKNOWN} if "0" in map(_whole, codes) else {})
        return lambda code: _by_qartod(_whole(code), known, is_each_test=header.has("tests"))
    if frame.layout.startswith(noaa.DAILY):  # any letter in the middle place is a check that failed
        return lambda code: Verdict.BAD if re.match(r"[^,]*,\s*[A-Z]", code) else Verdict.GOOD
    if frame.layout.startswith(noaa.HOURLY):
        return lambda code: _ISD.get(code.lower(), Verdict.UNKNOWN)
    if frame.layout.startswith("USGS") or header.has("cd"):
        return lambda code: max(
            _USGS.get(part, Verdict.UNKNOWN)
            for part in re.findall(r"[a-z]+|\*+|[<>&\d]", code.lower()) or ["a"]
        )
    return lambda code: _WORDS.get(code.lower(), Verdict.UNKNOWN)


def _whole(code: str) -> str:
    return code.lower().removesuffix(".0")


def _by_nerrs(code: str) -> Verdict:
    """Below 0 is out of range, rejected or missing. From 2 up, the value is sound."""
    if not (match := _NERRS.fullmatch(code.replace("−", "-"))):
        return _WORDS.get(code.lower(), Verdict.UNKNOWN)
    flag = int(match[1])
    return Verdict.BAD if flag < 0 else Verdict.SUSPECT if flag == 1 else Verdict.GOOD


def _by_qartod(code: str, known: dict[str, Verdict], *, is_each_test: bool) -> Verdict:
    """ERDDAP's `qc_tests` has a digit for each test, and the worst of them counts."""
    if is_each_test and code.isdigit():
        return max(known.get(digit.replace("9", "2"), Verdict.UNKNOWN) for digit in code)
    return (_WORDS | known).get(code, Verdict.UNKNOWN)
