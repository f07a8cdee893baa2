import numpy as np
import pytest

from api_schemas.biology import Biology
from bluecrab.engine import twin, year
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.engine.stock import crab_ids, new_crabs
from tests.engine.seasons import KEY, every_kind_of_harvest, first_stock, season

STATE = ["alive", "mature", "molts", "matings", "width_mm", "sperm", "sperm_days", "mature_days"]
WAITS = ["hazard_left", "degree_days_left", "soft_days_left", "peeler", "recent_matings"]


def assert_same_years(stock, seasons):
    fast, plain = stock.copy(), stock.copy()
    for each in seasons:
        ours, theirs = year.advance(fast, each, KEY), twin.advance(plain, each, KEY)
        for name in ours._fields:
            np.testing.assert_array_equal(getattr(ours, name), getattr(theirs, name), name)
        for name in STATE:
            np.testing.assert_allclose(fast[name], plain[name], rtol=1e-9, err_msg=name)
        for name in WAITS:
            living = fast["alive"]
            np.testing.assert_allclose(fast[name][living], plain[name][living], atol=1e-4)
    return fast


@pytest.mark.parametrize("convention", ["listing", "text"])
@pytest.mark.parametrize("temperature_c", [None, 19.3], ids=["seasons", "always warm"])
@pytest.mark.parametrize(("males", "females"), [(600, 0), (0, 600)])
def test_each_crab_has_the_same_life_where_nobody_chooses(
    convention, temperature_c, males, females
):
    biology = Biology(convention=convention, molt_speed=1.3)
    seasons = [
        season(
            biology,
            year=number,
            temperature_c=temperature_c,
            harvests=every_kind_of_harvest(number),
            fleets=2,
            starts_run=number == 2023,
        )
        for number in (2023, 2024)
    ]
    stock = assert_same_years(first_stock(males, females, biology), seasons)
    assert stock["mature"].any()


@pytest.mark.parametrize("convention", ["listing", "text"])
@pytest.mark.parametrize("mate_choice", ["random", "size", "history"])
def test_one_male_among_many_females_has_the_same_life(convention, mate_choice):
    biology = Biology(convention=convention, natural_mortality=0.05, sperm_recovery_per_day=0.03)
    stock = np.concatenate(
        [
            new_crabs(
                crab_ids(0, 1), sex=MALE, width_mm=110.0, mature=True, biology=biology, key=KEY
            ),
            new_crabs(
                crab_ids(1, 300),
                sex=FEMALE,
                width_mm=np.linspace(20, 110, 300),
                mature=False,
                biology=biology,
                key=KEY,
            ),
        ]
    ).astype(first_stock(0, 0).dtype)
    seasons = [season(biology, year=number, mate_choice=mate_choice) for number in (2025, 2026)]
    stock = assert_same_years(stock, seasons)
    assert stock["matings"][0] > 8
