"""Published values beside ours. Each module here is one work, and yields them from `compare()`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    source: str
    quantity: str
    published: str
    ours: str
    reason: str = ""
    """Why they differ, where they do by more than rounding."""
