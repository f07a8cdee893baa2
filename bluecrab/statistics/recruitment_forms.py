"""The six recruitment forms of Xu et al., Table 2. Each is α·Aⁱ / (1 + b·Aʲ)."""

from typing import TypeVar

from api_schemas.biology import RecruitmentForm
from bluecrab.arrays import Floats

Density = TypeVar("Density", float, complex, Floats)

# (i, j), where a j of 0 means no crowding. The paper's "Ricker" is not the exponential one.
POWERS: dict[RecruitmentForm, tuple[int, int]] = {
    "null": (0, 0),
    "linearm": (1, 0),
    "hyperm": (1, 1),
    "hyperAm": (2, 2),
    "rickerm": (1, 2),
    "rickerAm": (2, 3),
}


def recruits(form: RecruitmentForm, alpha: float, b: float | None, adults: Density) -> Density:
    """R(A), for one density of adults or an array of them."""
    spawning, crowding = POWERS[form]
    uncrowded = alpha * adults**spawning
    return uncrowded / (1 + b * adults**crowding) if b and crowding else uncrowded
