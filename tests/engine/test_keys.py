import numpy as np
import pytest

from api_schemas.biology import Biology
from bluecrab.engine import draws, twin, year
from bluecrab.engine.season import MALE
from bluecrab.engine.stock import crab_ids, new_crabs
from tests.engine.seasons import first_stock, season


def after_a_year(engine, key):
    stock = first_stock(4, 4)
    engine(stock, season(), key)
    return stock


USES = {
    "year.advance": lambda key: after_a_year(year.advance, key),
    "twin.advance": lambda key: after_a_year(twin.advance, key),
    "FirstStock": lambda key: first_stock(8, 8, key=key),
    "new_crabs": lambda key: new_crabs(
        crab_ids(0, 8), sex=MALE, width_mm=50.0, mature=False, biology=Biology(), key=key
    ),
    "seed": lambda seed: draws.replicate_key(seed, 1),
    "replicate": lambda replicate: draws.replicate_key(1, replicate),
    "subkey": lambda key: draws.subkey(key, np.arange(3)),
    "subkey's number": lambda number: draws.subkey(1, number),
    "uniform": lambda key: draws.uniform(key, draws.GROWTH, 0),
    "exponential": lambda key: draws.exponential(key, draws.GROWTH, 0),
    "normal": lambda key: draws.normal(key, draws.GROWTH, 0),
    "wait": lambda key: draws.wait(key, draws.GROWTH, 0),
}
each_use = pytest.mark.parametrize("use", USES.values(), ids=USES)


@each_use
def test_a_whole_number_is_the_same_key_in_any_type(use):
    expected = use(np.uint64(7))
    for seven in (7, np.int32(7), 7.0):
        assert np.array_equal(use(seven), expected)
    largest = use(2**64 - 1)
    assert np.array_equal(largest, use(np.uint64(2**64 - 1)))
    assert not np.array_equal(largest, expected)


@each_use
def test_any_other_key_is_refused(use):
    for key in (-1, np.int64(-1), 2**64, 7.5, np.float32(7.5), np.nan, np.inf, "7", None, True):
        with pytest.raises(ValueError, match=r"whole number from 0 to 2\*\*64 - 1, not"):
            use(key)
    with pytest.raises(ValueError, match="must be an integer, not the float"):
        use(float(2**60 + 1))


def test_arrays_of_keys_are_converted_and_checked_too():
    expected = draws.subkey(np.array([7, 2**63 + 1], np.uint64), 0)
    assert np.array_equal(draws.subkey([7, 2**63 + 1], 0), expected)
    assert draws.subkey(np.array([7]), 0) == expected[0]
    with pytest.raises(ValueError, match="not -1"):
        draws.subkey(np.array([7, -1]), 0)
