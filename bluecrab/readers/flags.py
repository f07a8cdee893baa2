"""Quality flags: the columns in which a source says which of its readings to trust.

The codes are those of the NERRS Centralized Data Management Office, the IOOS QARTOD manuals, NOAA
CO-OPS's data API, NOAA's GHCN-Daily and Integrated Surface Database, and the USGS National Water
Information System.
"""

import re
from collections.abc import Callable

import numpy as np

from bluecrab.arrays import Mask
from bluecrab.readers import layouts
from bluecrab.readers.cells import is_blank, is_missing_number, is_number
from bluecrab.readers.dates import looks_like_date
from bluecrab.readers.errors import listed
from bluecrab.readers.frame import Column, Frame, distinct
from bluecrab.readers.units import words_of

Scheme = tuple[dict[str, int], Callable[[str], list[str]]]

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
    r"|attributes|measure|identifier|is|gross|range|spike|flat|line|rate|of|change|climatology|gap|syntax"
    r"|field|sensor|sonde|probe|instrument"
)
_CO_OPS = ("X", "N", "R")  # above the maximum, below the minimum, and changing too fast
# What a flag can say of a reading, from the best to the worst.
_VERDICTS = ("good", "provisional", "suspect", "unknown", "bad")
_GOOD, _PROVISIONAL, _SUSPECT, _UNKNOWN, _BAD = range(len(_VERDICTS))


def _verdicts(**codes: str) -> dict[str, int]:
    return {code: _VERDICTS.index(name) for name, text in codes.items() for code in text.split()}


_WORDS = _verdicts(
    good="good pass passed ok accepted approved final validated verified historical",
    provisional="provisional preliminary",
    suspect="suspect questionable doubtful estimated poor",
    bad="bad fail failed reject rejected invalid erroneous",
)
_QARTOD = _verdicts(good="1 2", suspect="3", bad="4 9")  # 2 was not evaluated, and 9 is missing
_ISD = _verdicts(good="0 1 4 5 9 a c i m p r u", suspect="2 6", bad="3 7")
# Below 0 is out of range, rejected or missing. From 2 up, the value is sound.
_NERRS = _WORDS | _verdicts(good="0 2 3 4 5", suspect="1", bad="-1 -2 -3 -4 -5")
_USGS = _WORDS | _verdicts(
    good="a r revised",
    provisional="p",
    suspect="e < > & lessthan greaterthan ice bkw backwater fld flood debris pr",
    bad="x *** eqp equip mnt maint dry dis discontinued ssn seasonal tst test unavail",
)


def is_flag(frame: Frame, column: Column) -> bool:
    """Whether the column is about readings, and holds none."""
    header, words, sample = column.header, column.header.written, column.sample
    if words[:1] == ["f"] and words[1:]:  # NERRS's F_Temp, beside Temp
        return any(other.header.written == words[1:] for other in frame.columns)
    if header.text.upper() in _CO_OPS:
        return {"X", "R"} <= {other.header.text.upper() for other in frame.columns}
    if words[-1:] == ["cd"]:  # USGS's
        return words[0] not in ("agency", "tz")
    if header.has(_FLAG):  # an airport's "valid" is the time of the reading
        return not any(map(looks_like_date, sample))
    if re.search("_[A-Za-z]$", header.text) and header.measures:  # as WTEMP_A is, if it holds codes
        return not any(map(is_number, sample)) and not all(map(is_missing_number, sample))
    if not header.has(_REMARK) or header.unit:
        return False
    readings = ({*other.header.written} for other in frame.columns if not other.has(_REMARK))
    return any(map(_subject(column).issubset, readings))


def warn_of_unread_flags(frame: Frame) -> None:
    """For the kinds of file whose flags follow no scheme that is known."""
    for column in [column for column in frame.all(None) if column.has(FLAG_WORDS)]:
        _warn_of_codes(frame, column, "every row was kept")


def _warn_of_codes(frame: Frame, flags: Column, but: str) -> None:
    if codes := listed(dict.fromkeys(flags.sample)):
        frame.warn(f"The column {flags} looks like a quality flag, but {but}. It has {codes}.")


def flags_on(frame: Frame, column: Column) -> list[Column]:
    """A flag is on the column whose words it repeats. One that names none may be on any."""
    flags = frame.all("flag")
    others = [each for each in frame.columns if each.role != "flag" and not is_flag(frame, each)]
    bare = [c.header.words[:1] for c in flags if not _subject(c) and c.has("qc|qa|flags?|quality")]
    found, before = [], None
    for each in frame.columns:
        if each.role != "flag":
            before = each if each in others else before
        elif each.header.text.upper() in _CO_OPS:
            found.append(each)
        elif named := _named(each, [*others, column]):
            is_asked = each.is_given and not any(other.role for other in named)
            found += [each] if column in named or is_asked else []
        elif before is column or each.is_given:
            found.append(each)
        elif _subject(each):
            _warn_of_codes(frame, each, "does not show which column it is on, and was not applied")
        elif bare.count(each.header.words[:1]) < 2:  # else each reading is followed by its own
            found.append(each)
    return found


def _subject(flags: Column) -> set[str]:
    """The words that say which column a flag is on."""
    text = re.sub(r"(?i)_[a-z]$|(?<=qc|qa|ty|al)[ _]level", "", flags.header.text)
    return {word for word in words_of(text) if not _SORT.fullmatch(word)}


def _named(flags: Column, columns: list[Column]) -> list[Column]:
    """The columns that a flag names: in full, in part, or as Temp and WT do Water Temperature."""
    own, subject = {*flags.header.written}, _subject(flags)
    words = {column: {*column.header.written, *column.header.words} for column in columns}
    # Whatever words a column is called by, a flag that has them all and no others is its own.
    pool = [column for column in columns if subject or not column.role]
    names = [(c, {*each}) for c in pool for each in (c.header.written, c.header.words) if each]
    whole = {column: len(name) for column, name in names if subject <= name <= own}
    if whole or not subject:
        return [column for column, count in whole.items() if count == max(whole.values())]
    initials = [c for c in columns if subject == {"".join(word[0] for word in c.header.words)}]
    alike = [c for c in columns if all(any(_is_alike(a, b) for b in words[c]) for a in subject)]
    return [column for column in columns if subject <= words[column]] or initials + alike


def _is_alike(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    return short == long or (len(short) > 2 and short.isalpha() and long.startswith(short))


def rejected(frame: Frame, column: Column, found: list[Column], present: Mask) -> Mask:
    """The rows whose reading in `column` is flagged as bad. Any other doubt is warned of."""
    bad = np.zeros(len(present), bool)
    # Beside an aggregate flag, the single tests have been weighed already.
    for flags in [each for each in found if each.has("agg|aggregate|rollup")] or found:
        codes, places = distinct(flags.cells[present])
        known, parts = _scheme(frame, flags, codes)
        own = [
            _GOOD if is_blank(code) else max(known.get(part, _UNKNOWN) for part in parts(code))
            for code in (code.lower().replace("−", "-").removesuffix(".0") for code in codes)
        ]
        verdicts = np.array(own, int)[places]
        bad[present] |= verdicts == _BAD
        for verdict in (_SUSPECT, _PROVISIONAL):
            if count := (verdicts == verdict).sum():
                frame.warn(f"Values flagged as {_VERDICTS[verdict]} in {flags} were kept: {count}.")
        if unknown := listed(code for code, v in zip(codes, own, strict=True) if v == _UNKNOWN):
            doubt = f"these codes are not known, and their readings were kept: {unknown}"
            frame.warn(f"The column {flags} looks like a quality flag on {column}, but {doubt}.")
    return bad


def _scheme(frame: Frame, flags: Column, codes: list[str]) -> Scheme:
    """What each code means, and how to find the codes in a cell. The worst of them counts."""
    if flags.header.text.upper() in _CO_OPS:
        return {"0": _GOOD, "1": _BAD}, lambda cell: [cell]
    if flags.header.written[:1] == ["f"] or any(re.match(r"<-?\d>", code) for code in codes):
        return _NERRS, lambda cell: re.findall(r"^<? *(-?\d)(?!\d)", cell) or [cell]
    if flags.has(r"qc|\w*qartod"):
        # With a 0 among the codes they are not QARTOD's, and a 1 may well mean a fault.
        known = _WORDS | _QARTOD | ({"1": _UNKNOWN} if {"0", "0.0"} & set(codes) else {})
        if flags.has("tests"):  # ERDDAP's has a digit for each test, and 9 for one not made
            return known, lambda cell: [*cell.replace("9", "2")] if cell.isdigit() else [cell]
        return known, lambda cell: [cell]
    if frame.agency == layouts.GHCN:  # any letter in the middle place is a check that failed
        return _WORDS, lambda cell: ["bad" if re.match(r"[^,]*,\s*[a-z]", cell) else "good"]
    if frame.agency == "USGS" or flags.has("cd"):
        return _USGS, lambda cell: re.findall(r"[a-z]+|\*+|[<>&\d]", cell) or ["a"]
    return _ISD if frame.agency == layouts.ISD else _WORDS, lambda cell: [cell]
