import numpy as np
import pytest
from scipy import stats

from api_schemas.biology import Biology
from bluecrab.engine import twin
from bluecrab.engine.draws import replicate_key
from bluecrab.engine.season import FEMALE, MALE, Harvest
from bluecrab.engine.stock import crab_ids, new_crabs
from bluecrab.engine.year import advance
from tests.engine.seasons import KEY, every_kind_of_harvest, first_stock, season


def test_the_catch_of_crabs_too_cold_to_molt_follows_baranov():
    crabs, natural, fishing = 100_000, 0.9, np.array([0.4, 1.1])
    harvests = [Harvest(i, "male", "hard", np.full(365, f / 365)) for i, f in enumerate(fishing)]
    stock = first_stock(crabs, 0)
    tally = advance(stock, season(temperature_c=5, harvests=harvests, fleets=2), KEY)
    total = natural + fishing.sum()
    expected = fishing / total * (1 - np.exp(-total))
    assert tally.catch[:, :, MALE].sum(axis=0) / crabs == pytest.approx(expected, abs=0.005)
    assert stock["alive"].mean() == pytest.approx(np.exp(-total), abs=0.003)


def test_the_wait_for_a_molt_is_a_shifted_exponential():
    stock = new_crabs(
        crab_ids(0, 20_000),
        sex=MALE,
        width_mm=60.5,
        mature=False,
        biology=Biology(molt_speed=2),
        key=KEY,
    )
    gamma = 69.70 * 1.0149**60.5
    beta = 166.39 * 1.0115**60.5 - gamma
    assert stats.kstest(stock["degree_days_left"] * 2, stats.expon(gamma, beta).cdf).pvalue > 0.001


def test_a_trial_on_a_copy_foretells_the_year_itself():
    """So a year may change nothing but its stock: not the season, nor any state of the draws."""
    fished = season(harvests=every_kind_of_harvest(2025), fleets=2)
    stock = first_stock(500, 500)
    tried = stock.copy()
    trial, year = advance(tried, fished, KEY), advance(stock, fished, KEY)
    assert year.catch.sum() > 0
    assert all(np.array_equal(a, b) for a, b in zip(trial, year, strict=True))
    assert np.array_equal(tried, stock)


def test_dropping_the_dead_changes_nothing_for_the_living():
    fished = season(harvests=every_kind_of_harvest(2025), fleets=2)
    stock = first_stock(2000, 2000)
    advance(stock, fished, KEY)
    living = stock[stock["alive"]]
    whole, part = advance(stock, fished, KEY), advance(living, fished, KEY)
    assert whole.matings.sum() > 100
    assert all(np.array_equal(a, b) for a, b in zip(whole, part, strict=True))
    assert np.array_equal(stock["sperm"][stock["alive"]], living["sperm"][living["alive"]])


def test_a_season_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="365 days"):
        season(harvests=[Harvest(0, "male", "hard", np.zeros(366))])


MALE_WIDTHS_MM = np.array([120.0, 150.0, 165.0, 166.0, 180.0, 200.0])
ALIKE_MM = 200 + 0.004 * np.arange(6)
FAR_OFF = {"partner_width_intercept_mm": -300, "partner_width_variance": 1}


def chosen_males(engine, mate_choice, runs, recent_matings=0, males_mm=MALE_WIDTHS_MM, **changes):
    """How often each male is chosen by a 145.2 mm female on 1 January."""
    biology = Biology(
        natural_mortality=0, female_last_growth_sd=0, female_maturity_width_mm=10, **changes
    )
    widths_mm, sexes = [*males_mm, 110], [*[MALE] * 6, FEMALE]
    cold = season(biology, temperature_c=0, mate_choice=mate_choice)
    first = new_crabs(
        crab_ids(0, 7),
        sex=sexes,
        width_mm=widths_mm,
        mature=np.equal(sexes, MALE),
        biology=biology,
        key=KEY,
    )
    first["degree_days_left"][-1], first["sperm"][:6] = -1, 2e9
    first["recent_matings"][:6] = recent_matings
    counts = np.zeros(6)
    for run in range(runs):
        stock = first.copy()
        engine(stock, cold, replicate_key(3, run))
        counts += stock["matings"][:6]
    return counts


def size_weights(variance, intercept_mm=73.33, males_mm=MALE_WIDTHS_MM):
    logs = -((110 * 1.32 - intercept_mm - 0.255 * males_mm) ** 2) / (2 * variance)
    return np.exp(logs - logs.max())


@pytest.mark.parametrize(
    ("mate_choice", "given", "weights"),
    [
        ("random", {}, np.ones(6)),
        ("size", {"partner_width_variance": 400}, size_weights(400)),
        ("size", {"partner_width_intercept_mm": 105}, size_weights(72.2, 105)),
        ("history", {"recent_matings": [0, 1, 9, 1 << 19, 1 << 20, 73]}, [1, 2, 3, 2, 1, 0]),
        (  # so steep that she refuses every suitor, and weighs everyone
            "size",
            {**FAR_OFF, "males_mm": ALIKE_MM},
            size_weights(1, -300, ALIKE_MM),
        ),
    ],
)
def test_each_male_is_chosen_in_proportion_to_his_weight(mate_choice, given, weights):
    counts, weights = chosen_males(advance, mate_choice, 1500, **given), np.array(weights)
    assert counts.sum() == 1500
    assert not counts[weights == 0].any()
    expected = weights[weights > 0] / weights.sum() * 1500
    assert stats.chisquare(counts[weights > 0], expected).pvalue > 0.001


@pytest.mark.parametrize("engine", [advance, twin.advance])
def test_size_weights_too_small_for_a_float_still_give_the_best_male(engine):
    assert chosen_males(engine, "size", 3, **FAR_OFF).tolist() == [0, 0, 0, 0, 0, 3]
