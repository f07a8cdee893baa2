"""Measures text, which may be the user's, and breaks it into lines. No name is ever shortened."""

import functools
import re
import unicodedata

from bluecrab.export.charts.theme import FONT_SIZE

Lines = list[str]

_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A name in a request has at most 200 letters, but a cell of an uploaded file may hold an essay.
_MOST_LETTERS = 1000

# In ems, of Helvetica. Arial and Liberation Sans were drawn to the same widths.
_LETTERS_OF_WIDTH = {
    0.222: "'ijl‘’",
    0.278: " \xa0!,./:;I[\\]ft|",
    0.355: '"()-`r{}“”²³',
    0.5: "*J^cksvxyz°",
    0.556: "#$0123456789?L_abdeghnopqu–",
    0.611: "+<=>FTZ~−×÷±µ",
    0.667: "&ABEKPSVXY",
    0.722: "CDHNRUw",
    0.833: "GMOQm",
}
_EMS = {letter: ems for ems, letters in _LETTERS_OF_WIDTH.items() for letter in letters}
_WIDEST_EMS = 1.02
_BOLD_EMS = 0.056  # about the most that a letter gains


def printable(name: object) -> str:
    text = _NOT_IN_XML.sub(" ", str(name))
    return text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS]}…"


def width_of(text: str, size: float = FONT_SIZE, *, is_bold: bool = False) -> float:
    """In pixels, and never much too little."""
    return size * (sum(map(_ems, text)) + _BOLD_EMS * is_bold * len(text))


def widest(lines: Lines, size: float = FONT_SIZE, *, is_bold: bool = False) -> float:
    return max((width_of(line, size, is_bold=is_bold) for line in lines), default=0)


def wrap(name: object, width: float, size: float = FONT_SIZE, *, is_bold: bool = False) -> Lines:
    """As many lines as it takes. A word is broken only if it is wider than a whole line."""
    measure = functools.partial(width_of, size=size, is_bold=is_bold)
    lines, used = [""], 0.0
    for word in filter(None, printable(name).split(" ")):
        if lines[-1] and used + measure(f" {word}") <= width:
            lines[-1] += f" {word}"
            used += measure(f" {word}")
            continue
        for number, letter in enumerate(word):
            if lines[-1] and (number == 0 or used + measure(letter) > width + 0.01):
                lines.append("")
                used = 0
            lines[-1] += letter
            used += measure(letter)
    return lines


@functools.lru_cache(4096)
def _ems(letter: str) -> float:
    """An accent adds no width. A letter that is not in the table is taken to be the widest."""
    if unicodedata.combining(letter):
        return 0
    plain = unicodedata.normalize("NFD", letter)[0]
    if plain != letter and plain == "i":
        plain = "I"
    return _EMS.get(plain, _WIDEST_EMS)
