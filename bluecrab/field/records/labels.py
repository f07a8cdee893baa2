"""One label that was typed in several ways, such as adult, Adult and "adult."."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from bluecrab.readers.units import plain
from bluecrab.sentences import listed

_MOST_COMPARED = 60


def merged(labels: Sequence[str], header: str) -> tuple[list[str], list[str]]:
    """Each label in its commonest spelling, and warnings of what was and was not merged."""
    counts = Counter(filter(None, labels))
    keys = {label: _key(label) for label in counts}
    known = set(keys.values())
    spellings: dict[str, list[str]] = defaultdict(list)
    for label in sorted(counts, key=lambda label: (-counts[label], len(label), label)):
        joined = keys[label].replace(" ", "")  # sub-adult is subadult
        key = joined if joined.isalpha() and joined in known else keys[label]
        is_plural = len(key) > 4 and key.endswith("s") and key[:-1] in known
        spellings[key[:-1] if is_plural else key].append(label)
    usual = {label: each[0] for each in spellings.values() for label in each}
    warnings = []
    if same := [" = ".join(map(_quoted, each)) for each in spellings.values() if each[1:]]:
        warnings.append(
            f"In the column {header}, these were taken for one label: {listed(same, '; ')}."
        )
    if alike := list(_alike(spellings)):
        warnings.append(
            f"In the column {header}, these look alike but count as different labels: "
            f"{listed(alike, '; ')}."
        )
    return [usual.get(label, "") for label in labels], warnings


def _key(label: str) -> str:
    """Without capitals, the marks around it, or any difference between ways of parting words."""
    text = re.sub(r"(?<=[^\W\d])[-_ .]+(?=\w)|\s+", " ", plain(label).casefold())
    return text.rstrip(" .,;:*'\"").lstrip(" *'\"") or label


def _alike(spellings: dict[str, list[str]]) -> Iterator[str]:
    """Abbreviations, queries and slips of one letter. Pond A and Pond B are meant to differ."""
    if len(spellings) > _MOST_COMPARED:
        return
    for short, long in combinations(sorted(spellings, key=len), 2):
        is_word = re.fullmatch(r"[^\W\d]{3,40}\??", long) and len(short) > 2
        if is_word and (
            long.startswith(short) or (len(long) > 4 and _shortened(short) & _shortened(long))
        ):
            yield f"{_quoted(spellings[short][0])} and {_quoted(spellings[long][0])}"


def _shortened(word: str) -> set[str]:
    """The word, and each that is left when one letter is taken out."""
    return {word[:n] + word[n + 1 :] for n in range(len(word) + 1)}


def _quoted(label: str) -> str:
    return f'"{label[:60]}"'
