"""Mate choice where so many suitors are rejected that the fast engine ranks the males."""

import numpy as np
import pytest
from scipy import stats

from api_schemas.biology import Biology
from bluecrab.engine import mating, twin, year
from bluecrab.engine.draws import replicate_key
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.engine.stock import crab_ids, new_crabs
from tests.engine.seasons import KEY, first_stock, season


@pytest.fixture
def free_males(monkeypatch):
    """Gives the free males of each year that is run, to show that they did come to be ranked."""
    made, empty = [], mating.FreeMales.empty

    def keep(*arguments):
        made.append(empty(*arguments))
        return made[-1]

    monkeypatch.setattr(mating.FreeMales, "empty", keep)
    return made


def was_ranked(free):
    return free.ranked["count"].any()


def mated_on_new_years_day(mate_choice, males_mm, females, runs, recent_matings=0, **changes):
    """Which males mate, in each run, with females who are 145.2 mm wide after their molt."""
    biology = Biology(
        natural_mortality=0, female_last_growth_sd=0, female_maturity_width_mm=10, **changes
    )
    is_male = np.arange(len(males_mm) + females) < len(males_mm)
    first = new_crabs(
        crab_ids(0, len(is_male)),
        sex=np.where(is_male, MALE, FEMALE),
        width_mm=np.concatenate([males_mm, np.full(females, 110)]),
        mature=is_male,
        biology=biology,
        key=KEY,
    )
    first["degree_days_left"][~is_male], first["sperm"][is_male] = -1, 2e9
    first["recent_matings"][is_male] = recent_matings
    cold = season(biology, temperature_c=0, mate_choice=mate_choice)
    stocks = [first.copy() for _ in range(runs)]
    for run, stock in enumerate(stocks):
        year.advance(stock, cold, replicate_key(3, run))
    return np.array([stock["matings"][is_male] for stock in stocks])


def assert_drawn_in_proportion(mated, weights, classes):
    """Compare each class's matings with numpy's weighted draws without replacement."""
    random, females = np.random.default_rng(1), mated[0].sum()
    drawn = [random.choice(len(weights), females, False, weights / weights.sum()) for _ in mated]
    ours = np.array([np.bincount(classes, weights=run) for run in mated])
    theirs = np.array([np.bincount(classes[run], minlength=ours.shape[1]) for run in drawn])
    error = np.hypot(stats.sem(ours), stats.sem(theirs))
    assert (np.abs(ours.mean(axis=0) - theirs.mean(axis=0)) <= 4 * error + 0.1).all()


@pytest.mark.parametrize(
    ("intercept_mm", "males_mm"),
    [
        (-100, 203 + np.linspace(0, 0.02, 1500)),  # every male is far too small for her
        (-300, 202 + np.linspace(0, 0.05, 1500)),
        # The ideal male is 202 mm wide, but all are about 20 mm narrower or wider than that.
        (145.2 - 404, 202 + np.append(*np.outer([-1, 1], 21.5 + np.linspace(0, 0.1, 750)))),
    ],
)
def test_ranked_males_are_chosen_by_size_in_proportion(intercept_mm, males_mm, free_males):
    line = {"partner_width_intercept_mm": intercept_mm, "partner_width_slope": 2}
    mated = mated_on_new_years_day("size", males_mm, 500, 30, partner_width_variance=1, **line)
    assert all(map(was_ranked, free_males))
    assert (mated.sum(axis=1) == 500).all()
    logs = -((110 * 1.32 - intercept_mm - 2 * males_mm) ** 2) / 2
    assert_drawn_in_proportion(mated, np.exp(logs - logs.max()), np.arange(1500) // 75)


@pytest.mark.parametrize("females", [220, 400])
def test_ranked_males_are_chosen_by_history_in_proportion(females, free_males):
    # Three recent matings rule a male out. On 1 January, bit 20 has just ceased to be recent.
    histories = np.repeat([0, 1 << 19, 0b11 | 1 << 20, 0b11 | 1 << 19], [100, 100, 100, 60_000])
    classes = np.repeat(range(4), [100, 100, 100, 60_000])
    males_mm = np.full(len(classes), 150.0)
    mated = mated_on_new_years_day("history", males_mm, females, 4, histories)
    assert all(map(was_ranked, free_males))
    assert (mated.sum(axis=1) == min(females, 300)).all()
    assert not mated[:, 300:].any()
    assert_drawn_in_proportion(mated, np.array([1, 2, 3, 0.0])[classes], classes)


def test_a_year_of_ranked_choices_agrees_with_the_twin(free_males):
    """Each female takes the widest free male, or nearly so, as males molt, mate and die."""
    biology = Biology(
        partner_width_variance=1, partner_width_intercept_mm=-300, partner_width_slope=1
    )
    choosy = season(biology, mate_choice="size")
    fast, plain = first_stock(3000, 3000, biology), first_stock(3000, 3000, biology)
    ours, theirs = year.advance(fast, choosy, KEY), twin.advance(plain, choosy, KEY)
    assert was_ranked(free_males[0])
    assert np.array_equal(ours.matings, theirs.matings)
    assert (fast["matings"] != plain["matings"]).sum() < 0.1 * ours.matings.sum()
