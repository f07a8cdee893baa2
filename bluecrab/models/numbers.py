"""Numbers on their way into a result."""

import math
from typing import SupportsFloat


def defined(value: SupportsFloat | None) -> float | None:
    """The value, or None where it is NaN or infinite."""
    return float(value) if value is not None and math.isfinite(value) else None
