"""Wording that answers, warnings and refusals share."""

from collections.abc import Iterable


def listed(items: Iterable[str], separator: str = ", ", *, most: int = 5) -> str:
    """The first few, and how many more there are."""
    items = list(items)
    more = [f"and {len(items) - most:,} more"] if len(items) > most else []
    return separator.join(items[:most] + more)


NOT_OFFICIAL = "This is this project's own model. It is not the official stock assessment."
