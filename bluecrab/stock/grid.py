"""How a stock's crabs are divided: by place, by group, by stage of the molt wait and by width."""

import math

import numpy as np

from bluecrab.arrays import Floats

MOST_PLACES = 8  # the compiled loop has room for so many

# The groups of crabs in each place. The first two still molt, and their numbers are those of the
# two sexes. Migrating females are mature, and on their way to the spawning place.
GROUPS = 4
MALES, IMMATURE_FEMALES, MATURE_FEMALES, MIGRATING_FEMALES = range(GROUPS)

# The wait for a molt is a chain of equal stages. With five, its spread is about that of Rains's.
STAGES = 5

# A molt widens a crab by about a quarter, which is a step of five classes at any size.
CLASSES = 80
CLASS_RATIO = 1.25 ** (1 / 5)
LONGEST_MOLT = 32  # in classes
LAST_MOLT = 2  # the kinds of molt are a male's, a female's, and her last
SETTLER_CLASSES = 5  # new juveniles are spread over the span of one molt, from 10 to 12.5 mm
ADULT_MM = 60  # a winter survey's line between juveniles and adults
GROWN_MM = 100  # below this, a crab may die faster, the smaller that it is
FIRST_ADULT_CLASS = 40
EDGES_MM: Floats = ADULT_MM * CLASS_RATIO ** (np.arange(CLASSES + 1.0) - FIRST_ADULT_CLASS)
WIDTHS_MM: Floats = np.sqrt(EDGES_MM[:-1] * EDGES_MM[1:])
IS_ADULT = np.arange(CLASSES) >= FIRST_ADULT_CLASS


def share_at_least(width_mm: float) -> Floats:
    """The share of each class that is at least this wide. A limit may cut through a class."""
    if width_mm <= 0:
        return np.ones(CLASSES)
    return np.asarray(np.clip(np.log(EDGES_MM[1:] / width_mm) / math.log(CLASS_RATIO), 0, 1))


def share_between(least_mm: float, most_mm: float) -> Floats:
    """The share of each class between two widths. The second may be infinite."""
    above = share_at_least(most_mm) if math.isfinite(most_mm) else 0.0
    return np.maximum(share_at_least(least_mm) - above, 0)
