"""The ways in which a file spells a crab's sex."""

import re

from bluecrab.errors import UnreadableFile
from bluecrab.readers.cells import is_blank
from bluecrab.readers.errors import quoted
from bluecrab.readers.units import plain, words_of

HOW_TO_GIVE_CODES = 'To say what codes mean, set sex_codes, as in "1=male,2=female"'

_SEXES = {
    **dict.fromkeys(("m", "male", "males", "♂", "jimmy", "jimmies"), "male"),
    **dict.fromkeys(("f", "fem", "female", "females", "♀", "sook", "sooks", "sally"), "female"),
    **dict.fromkeys(("u", "unk", "unknown", "undetermined", "unsexed", "nd"), ""),
}
_STAGES = r"(?:im)?mat(?:ure)?|(?:sub)?adults?|juv(?:eniles?)?|ovig(?:erous)?|sponge|gravid|berried"


def sex_codes(option: str | None) -> dict[str, str]:
    """What each code means, from an option such as `1=male,2=female,3=unknown`."""
    codes = {}
    for pair in re.split("[,;]", option) if option else ():
        code, _, meaning = map(_key, pair.replace(":", "=").partition("="))
        if meaning not in _SEXES:
            code, meaning = meaning, code
        if meaning not in _SEXES or not code or code in codes:
            raise UnreadableFile(
                f"sex_codes is {quoted(option or '')}. It must give each code once, as male, "
                'female or unknown: "1=male,2=female,3=unknown".'
            )
        codes[code] = _SEXES[meaning]
    return codes


def sex_named(cell: str, codes: dict[str, str]) -> str | None:
    """`male` or `female`; empty if the cell is blank or says unknown; None if it is no sex."""
    key = _key(cell)
    return codes.get(key, _SEXES.get(key, "" if is_blank(cell) else None))


def sex_with_stage(cell: str) -> str | None:
    """The sex of "Mature female" or "F (sponge)". A table keeps such a cell as it was written."""
    words = [word for word in words_of(cell) if not re.fullmatch(_STAGES, word)]
    return (_SEXES.get(words[0]) or None) if len(words) == 1 and "?" not in cell else None


def _key(text: str) -> str:
    return plain(text).strip().lower().rstrip(".").removesuffix(".0")
