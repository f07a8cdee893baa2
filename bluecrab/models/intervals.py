"""How wide an interval is. It needs scipy, so only workers load it."""

import numpy as np
from scipy import special


def critical_value(level: float, df: float = np.inf) -> float:
    """Half a two-sided interval, in standard errors: Student's t, or normal with no `df`."""
    tail = (1 + level) / 2
    return float(special.ndtri(tail) if np.isinf(df) else special.stdtrit(df, tail))
