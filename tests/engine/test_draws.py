import numpy as np
import pytest
from scipy import stats

from bluecrab.engine import draws

KEYS = draws.subkey(draws.replicate_key(1, 0), np.arange(200_000))


def test_subkeys_are_the_published_splitmix64_sequence():
    outputs = draws.subkey(np.uint64(1234567), np.arange(3)).tolist()
    assert outputs == [6457827717110365317, 3203168211198807973, 9817491932198370423]


@pytest.mark.parametrize(
    ("draw", "distribution"),
    [
        (draws.uniform, stats.uniform),
        (draws.normal, stats.norm),
        (draws.exponential, stats.expon),
        (draws.wait, stats.expon),
    ],
)
def test_draws_follow_their_distribution(draw, distribution):
    values = draw(KEYS, draws.GROWTH, 3)
    assert stats.kstest(values, distribution.cdf).pvalue > 0.001
    assert values.std() == pytest.approx(distribution.std(), rel=0.01)


def test_draws_are_unrelated_across_crabs_decisions_occurrences_replicates_and_seeds():
    crabs = np.arange(len(KEYS))
    series = [
        draws.uniform(KEYS, draws.GROWTH, 0),
        draws.uniform(np.roll(KEYS, 1), draws.GROWTH, 0),
        draws.uniform(KEYS, draws.GROWTH, 1),
        draws.uniform(KEYS, draws.MATURITY, 0),
        draws.uniform(draws.subkey(draws.replicate_key(1, 1), crabs), draws.GROWTH, 0),
        draws.uniform(draws.subkey(draws.replicate_key(2, 0), crabs), draws.GROWTH, 0),
    ]
    assert np.abs(np.corrcoef(series) - np.eye(len(series))).max() < 4 / np.sqrt(len(KEYS))


def test_no_two_seeds_share_a_replicate():
    keys = {draws.replicate_key(seed, replicate) for seed in range(40) for replicate in range(40)}
    assert len(keys) == 1600
