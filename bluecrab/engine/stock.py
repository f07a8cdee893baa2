"""The crabs, and how they enter a run."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.biology import Biology
from api_schemas.first_crabs import FirstCrabs
from bluecrab.common.arrays import Floats
from bluecrab.engine import draws
from bluecrab.engine.compiling import inlined, kernel
from bluecrab.engine.life import start_life
from bluecrab.engine.season import FEMALE, MALE, biology_record, record

CRAB = np.dtype(
    [
        ("id", "u8"),
        ("width_mm", "f8"),
        ("width_before_molt_mm", "f8"),
        ("hazard_left", "f8"),  # it dies when this is spent
        ("degree_days_left", "f8"),  # it molts when these are
        ("sperm", "f8"),  # his store, or what she kept
        ("full_sperm", "f8"),
        ("sperm_days", "f8"),  # his store, summed over his mature mornings
        ("recent_matings", "u8"),  # bit n is set if he mated n days ago
        ("key", "u8"),  # of its draws
        ("mature_days", "i4"),
        ("molts", "i4"),
        ("matings", "i4"),
        # The next five have a meaning only while the fast engine is in the middle of a year.
        ("place", "i4"),  # among the free males, or -1
        ("day", "u2"),  # its other fields are as they stood at the end of this day
        ("due", "u2"),  # the day of his next event
        ("kind", "u2"),  # see `Lookups`
        ("kind_before_molt", "u2"),
        ("soft_days_left", "u1"),
        ("sex", "u1"),
        ("alive", "?"),
        ("mature", "?"),
        ("mature_before_molt", "?"),
        ("peeler", "?"),  # soft from a molt, and not from mating
    ],
    align=True,
)

# A record for each crab, in order of id; `stock.copy()` gives one to try things on. The dead stay,
# as they were when they died, and dropping them changes nothing for the living.
Stock = NDArray[Any]


def crab_ids(group: int, count: int) -> NDArray[np.uint64]:
    """Ids that do not depend on the size of any other group."""
    return np.arange(group << 32, (group << 32) + count, dtype=np.uint64)


def new_crabs(
    ids: NDArray[np.uint64],
    sex: Any,
    width_mm: Any,
    mature: Any,
    biology: Biology,
    key: np.uint64,
) -> Stock:
    """Hard crabs that have just molted. Sex, width and maturity are one value, or one for each."""
    crabs = np.zeros(len(ids), CRAB)
    crabs["id"], crabs["sex"], crabs["width_mm"], crabs["mature"] = ids, sex, width_mm, mature
    _start_lives(crabs, biology_record(biology), key)
    return crabs


class FirstStock:
    """Makes the stock of Rains (2014), for one replicate after another."""

    def __init__(self, males: int, females: int, first: FirstCrabs, biology: Biology) -> None:
        self._counts = males, females
        self._biology = biology_record(biology)
        self._first = record(**first.model_dump(exclude={"male_widths_mm", "female_widths_mm"}))
        self._measured_mm = np.concatenate(
            [_spread(first.male_widths_mm, males), _spread(first.female_widths_mm, females)]
        )

    def __call__(self, key: np.uint64) -> Stock:
        crabs = np.zeros(sum(self._counts), CRAB)
        _draw_first(crabs, self._counts[MALE], self._measured_mm, self._first, self._biology, key)
        return crabs


def _spread(widths_mm: list[float] | None, count: int) -> Floats:
    """Evenly spaced quantiles of the measured widths; zeros if there are none."""
    if widths_mm is None:
        return np.zeros(count)
    places = (2 * np.arange(count) + 1) * len(widths_mm) // (2 * max(count, 1))
    return np.sort(np.array(widths_mm, dtype=float))[places]


@kernel
def _start_lives(crabs: Stock, biology: Any, key: np.uint64) -> None:
    for index in range(len(crabs)):
        crab = crabs[index]
        crab.key = draws.subkey(key, crab.id)
        start_life(crab, biology)


@kernel
def _draw_first(
    crabs: Stock, males: int, measured_mm: Any, first: Any, biology: Any, key: np.uint64
) -> None:
    for index in range(len(crabs)):
        crab = crabs[index]
        crab.sex = MALE if index < males else FEMALE
        crab.id = index if index < males else (FEMALE << 32) + index - males  # as `crab_ids`
        crab.key = draws.subkey(key, crab.id)
        crab.width_mm = measured_mm[index] if measured_mm[index] else _first_width_mm(crab, first)
    for index in range(len(crabs)):  # two short loops overlap better in the processor than one
        crab = crabs[index]
        crab.mature = crab.sex == MALE and crab.width_mm >= biology.male_maturity_width_mm
        start_life(crab, biology)
        if crab.mature and not first.min_sperm <= crab.full_sperm <= first.max_sperm:
            crab.sperm = crab.full_sperm = first.replacement_sperm


@inlined
def _first_width_mm(crab: Any, first: Any) -> Any:
    deviate = draws.normal(crab.key, draws.FIRST_WIDTH, 0)
    if crab.sex == FEMALE:
        width_mm = math.exp(first.female_log_mean + first.female_log_sd * deviate)
        return first.female_replacement_mm if width_mm > first.female_max_mm else width_mm
    if draws.uniform(crab.key, draws.FIRST_AGE, 0) < first.young_male_share:
        width_mm = math.exp(first.young_male_log_mean + first.young_male_log_sd * deviate)
        is_usual = first.young_male_min_mm <= width_mm <= first.young_male_max_mm
        return width_mm if is_usual else first.young_male_replacement_mm
    width_mm = max(first.older_male_mean_mm + first.older_male_sd_mm * deviate, 1.0)
    return first.older_male_replacement_mm if width_mm > first.older_male_max_mm else width_mm
