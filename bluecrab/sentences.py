"""Wording that answers, warnings and refusals share."""

from collections.abc import Iterable


def listed(items: Iterable[str], separator: str = ", ", *, most: int = 5) -> str:
    """The first few, and how many more there are."""
    items = list(items)
    more = [f"and {len(items) - most:,} more"] if len(items) > most else []
    return separator.join(items[:most] + more)


def significant(value: float, figures: int = 4) -> str:
    """So many significant figures, written out as 86,000 and not as 8.6e+04."""
    return f"{float(f'{value:.{figures}g}'):,.12g}"


def estimate(value: float, low: float, high: float, unit: str, level: float | None = None) -> str:
    """Such as "110 million (90% interval 65 to 170)". Give `level` with an answer's first one."""
    middle, least, most = (significant(each, 2) for each in (value, low, high))
    named = f"{level:.0%} interval " if level else ""
    return f"{middle} {unit}" + f" ({named}{least} to {most})" * (least != most)


def years_from(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


NOT_OFFICIAL = "This is this project's own model. It is not the official stock assessment."
