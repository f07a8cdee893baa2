"""The record that is kept of each crab, and the making of new crabs."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.biology import Biology
from api_schemas.studies.first_crabs import FirstCrabs
from bluecrab.arrays import Floats, Mask
from bluecrab.engine import draws
from bluecrab.engine.compiling import inlined, kernel
from bluecrab.engine.keys import Key, Keys, as_key
from bluecrab.engine.life import start_life
from bluecrab.engine.season import FEMALE, MALE, biology_record, record

# The fields of one crab.
CRAB = np.dtype(
    [
        ("id", "u8"),
        ("width_mm", "f8"),
        ("width_before_molt_mm", "f8"),
        ("hazard_left", "f8"),  # the cumulative mortality rate that it can still survive
        ("degree_days_left", "f8"),  # until its next molt; infinite after its last
        ("sperm", "f8"),  # a male's store, or what a female kept from her mating
        ("full_sperm", "f8"),  # the most that a male's store can hold
        ("sperm_days", "f8"),  # a male's store, summed over the days since he matured
        ("recent_matings", "u8"),  # bit n is set if a male mated n days ago
        ("key", "u8"),  # the key of this crab's random draws
        ("mature_days", "i4"),  # the number of days that are summed in sperm_days
        ("molts", "i4"),
        ("matings", "i4"),
        # The next five fields are used only by the fast engine, in the course of a year.
        ("place", "i4"),  # a male's position among the free males, or -1 if he is not free
        ("day", "u2"),  # the other fields describe the crab at the end of this day
        ("due", "u2"),  # the day of a mature male's next event
        ("kind", "u2"),  # which class of fishing it is open to, as `Lookups` explains
        ("kind_before_molt", "u2"),
        ("soft_days_left", "u1"),
        ("sex", "u1"),
        ("alive", "?"),
        ("mature", "?"),
        ("mature_before_molt", "?"),
        ("peeler", "?"),  # true while it is soft after a molt, but not after a mating
    ],
    align=True,
)

Stock = NDArray[Any]
"""The crabs of one replicate: an array with a `CRAB` record for each, in order of id.

`stock["width_mm"]` gives every crab's width, and `stock.copy()` gives crabs to try a season on.
Dead crabs stay in the array as they were when they died, so select the living by `stock["alive"]`.
Dropping the dead changes nothing for the living.
"""


def crab_ids(group: int, count: int) -> NDArray[np.uint64]:
    """Return `count` ids for a group of crabs, such as the males or one year's juveniles.

    Each group has its own range of ids. A crab's random draws follow from its id, so changing the
    size of one group leaves the draws of every other group unchanged.
    """
    return np.arange(group << 32, (group << 32) + count, dtype=np.uint64)


def new_crabs(
    ids: NDArray[np.uint64],
    *,
    sex: int | NDArray[np.integer[Any]],
    width_mm: float | Floats,
    mature: bool | Mask,
    biology: Biology,
    key: Key,
) -> Stock:
    """Make living, hard-shelled crabs that are at the start of an intermolt period.

    Each is given its random draws for death and for its next molt. A mature male starts with a full
    store of sperm, and a mature female with none.

    Args:
        ids: One id for each crab, from `crab_ids`.
        sex: `MALE` or `FEMALE`, as one value for all the crabs or one for each.
        width_mm: Carapace width, as one value for all the crabs or one for each.
        mature: Whether the crabs are mature, as one value for all or one for each.
        biology: The parameters of molting and of sperm stores.
        key: The key of the replicate's random draws: a whole number from 0 to 2**64 - 1, such as
            `draws.replicate_key` gives.
    """
    crabs = np.zeros(len(ids), CRAB)
    crabs["id"], crabs["sex"], crabs["width_mm"], crabs["mature"] = ids, sex, width_mm, mature
    _start_lives(crabs, biology_record(biology), as_key(key))
    return crabs


class FirstStock:
    """Makes the crabs that a run starts with on 1 January, as Rains (2014) does.

    Build it once from the numbers of males and females, then call it with each replicate's key.
    """

    def __init__(self, males: int, females: int, first: FirstCrabs, biology: Biology) -> None:
        self._counts = males, females
        self._biology = biology_record(biology)
        self._first = record(**first.model_dump(exclude={"male_widths_mm", "female_widths_mm"}))
        self._measured_mm = np.concatenate(
            [_spread(first.male_widths_mm, males), _spread(first.female_widths_mm, females)]
        )

    def __call__(self, key: Key) -> Stock:
        """Draw one replicate's starting crabs, with the males first."""
        stock: Stock = self.many([key])[0]
        return stock

    def many(self, keys: Keys) -> Stock:
        """Draw the starting crabs of several replicates, with a row for each of `keys`."""
        stocks, males = np.zeros((len(keys), sum(self._counts)), CRAB), self._counts[MALE]
        checked = np.array([as_key(key) for key in keys], np.uint64)
        _draw_many(stocks, males, self._measured_mm, self._first, self._biology, checked)
        return stocks


def _spread(widths_mm: list[float] | None, count: int) -> Floats:
    """Return `count` evenly spaced quantiles of the measured widths, or zeros if there are none."""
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
def _draw_many(
    stocks: Stock, males: int, measured_mm: Any, first: Any, biology: Any, keys: NDArray[np.uint64]
) -> None:
    """Fill each row of `stocks` with the starting crabs of the replicate that has its key."""
    for replicate in range(len(stocks)):
        _draw_first(stocks[replicate], males, measured_mm, first, biology, keys[replicate])


@inlined
def _draw_first(
    crabs: Stock, males: int, measured_mm: Any, first: Any, biology: Any, key: np.uint64
) -> None:
    for index in range(len(crabs)):
        crab = crabs[index]
        crab.sex = MALE if index < males else FEMALE
        crab.id = index if index < males else (FEMALE << 32) + index - males  # like `crab_ids`
        crab.key = draws.subkey(key, crab.id)
        crab.width_mm = measured_mm[index] if measured_mm[index] else _first_width_mm(crab, first)
        crab.mature = crab.sex == MALE and crab.width_mm >= biology.male_maturity_width_mm
        start_life(crab, biology)
        if crab.mature and not first.min_sperm <= crab.full_sperm <= first.max_sperm:
            crab.sperm = crab.full_sperm = first.replacement_sperm


@inlined
def _first_width_mm(crab: Any, first: Any) -> Any:
    """Draw a starting crab's width, and replace it if it is outside the allowed range."""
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
