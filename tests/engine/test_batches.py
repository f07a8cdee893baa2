"""Replicates that go through the engine together must each fare as they would alone."""

import numpy as np
import pytest

from api_schemas.biology import Biology
from api_schemas.studies.first_crabs import FirstCrabs
from bluecrab.engine.stock import FirstStock
from bluecrab.engine.year import advance, advance_many
from tests.engine.seasons import every_kind_of_harvest, season

KEYS = [3, 2**64 - 1, 0]

# These females reject so many suitors that the free males come to be ranked.
CHOOSY = Biology(partner_width_variance=1, partner_width_intercept_mm=-300, partner_width_slope=1)


@pytest.mark.parametrize(("biology", "choice"), [(Biology(), "random"), (CHOOSY, "size")])
def test_nothing_passes_from_one_replicate_to_the_next(biology, choice):
    year = season(biology, mate_choice=choice, harvests=every_kind_of_harvest(2025), fleets=2)
    first_stock = FirstStock(4000, 4000, FirstCrabs(), biology)
    stocks = first_stock.many(KEYS)
    tallies = advance_many(stocks, year, KEYS)
    for key, stock, tally in zip(KEYS, stocks, tallies, strict=True):
        alone = first_stock(key)
        np.testing.assert_equal(tally, advance(alone, year, key))
        assert stock.tobytes() == alone.tobytes()
        assert tally.matings.sum() == stock["matings"][:4000].sum() > 0


def test_each_replicate_needs_its_own_key():
    stocks = FirstStock(2, 2, FirstCrabs(), Biology()).many(KEYS)
    with pytest.raises(ValueError, match="3 replicates need one key each, not 2"):
        advance_many(stocks, season(), KEYS[:2])
