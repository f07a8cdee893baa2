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


def years_from(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


NOT_OFFICIAL = "This is this project's own model. It is not the official stock assessment."
