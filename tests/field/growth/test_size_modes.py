from datetime import date

import numpy as np
import pytest
from scipy import stats

from bluecrab.field.growth import SIZE_MODES
from bluecrab.field.growth.cohorts import link
from bluecrab.field.growth.mixture import Modes
from tests.support.tables import analyse, analyse_file
from verification.reproduce.puckett import COHORTS


def mixed(means, sds, counts, seed=0):
    return np.random.default_rng(seed).normal(np.repeat(means, counts), np.repeat(sds, counts))


def two_cohorts():
    days = np.repeat([0, 30, 60, 90], 400)
    means = np.where(np.arange(len(days)) % 2, 50 + 0.8 * days, 140 + 0.3 * days)
    dates = (np.datetime64("2024-07-15") + days).astype(str)
    return {"date": dates, "width_mm": np.random.default_rng(1).normal(means, 8).round()}


@pytest.mark.parametrize(
    ("means", "sds", "counts"),
    [
        ([80], [15], [500]),
        ([50, 110], [8, 14], [600, 300]),
        ([25, 70, 120, 165], [4, 8, 10, 9], [1500, 100, 700, 300]),
        ([2.5, 3.8, 5.6], [0.15, 0.2, 0.3], [200, 200, 200]),
    ],
)
def test_the_modes_of_a_known_mixture_are_chosen_and_found(means, sds, counts):
    result = analyse(SIZE_MODES, {"width_mm": mixed(means, sds, counts)}, interval_level=0.999)
    for mode, mean, sd, count in zip(result.modes, means, sds, counts, strict=True):
        assert mode.date is None
        assert mode.low < mean < mode.high < mode.low + sd
        assert mode.sd_low < sd < mode.sd_high
        assert mode.share_low <= count / sum(counts) <= mode.share_high
    assert result.fits[0].p_value > 0.01


def test_one_mode_has_the_textbook_interval():
    widths = mixed([80], [15], [200])
    [mode] = analyse(SIZE_MODES, {"width_mm": widths}, modes=1).modes
    expected = stats.ttest_1samp(widths, 0).confidence_interval()
    assert (mode.low, mode.high) == pytest.approx(tuple(expected), abs=0.03)


def test_wide_classes_do_not_inflate_the_spread():
    edges = np.arange(0, 201, 10)
    below = 0.7 * stats.norm.cdf(edges, 49.4, 6) + 0.3 * stats.norm.cdf(edges, 112, 12)
    result = analyse(
        SIZE_MODES, {"width_mm": edges[1:] - 5, "count": (1e5 * np.diff(below)).round()}
    )
    found = [(mode.mean_mm, mode.sd_mm, mode.share) for mode in result.modes]
    assert np.array(found) == pytest.approx(np.array([(49.4, 6, 0.7), (112, 12, 0.3)]), abs=0.01)


def test_binning_whole_millimetres_does_not_shift_the_mean():
    widths = mixed([83], [15], [20_000]).round()
    [mode] = analyse(SIZE_MODES, {"width_mm": widths}, bin_width_mm=10).modes
    assert mode.mean_mm == pytest.approx(widths.mean(), abs=0.1)


def test_modes_that_fail_the_separation_rule_are_never_chosen_but_may_be_asked_for():
    data = {"width_mm": mixed([80, 92], [8, 16], [3000, 3000])}
    chosen, asked = analyse(SIZE_MODES, data), analyse(SIZE_MODES, data, modes=2)
    assert len(chosen.modes) == 1
    assert chosen.fits[0].p_value < 0.001 < asked.fits[0].p_value
    assert [mode.separate for mode in asked.modes] == [False, False]


def test_cohorts_give_their_growth_and_the_date_on_which_half_are_legal():
    result = analyse(SIZE_MODES, two_cohorts())
    assert [mode.cohort for mode in result.modes] == [1, 2] * 4
    rates = [row for row in result.growth_rates if row.parameter == "mm_per_day"]
    assert [row.estimate for row in rates] == pytest.approx([0.8, 0.3], abs=0.03)
    peeler, hard, older, _ = result.recruitment
    assert peeler.low <= date(2024, 9, 2) <= peeler.high  # 88.9 mm is 48.6 days on
    assert (hard.date, hard.note) == (None, "under half were legal by the last sample")
    assert (older.date, older.note) == (None, "half were already legal in the first sample")


@pytest.mark.parametrize(
    ("river", "expected"),
    [("Choptank", [[1, 2]] * 5), ("Patuxent", [[1], [1], [1, 2], [1, 2], [1, 2]])],
)
def test_the_modes_of_table_2_8_are_linked_as_puckett_linked_them(river, expected):
    by_date = {}
    for name in (f"{river} 1", f"{river} 2"):
        for day, mean, sd in zip(*COHORTS[name], strict=True):
            by_date.setdefault(day, []).append((mean, sd, 0.5))
    dates = sorted(by_date)[:5]  # the Patuxent's two merge on the sixth
    samples = [Modes(*np.array(by_date[day]).T) for day in dates]
    assert link(np.array(dates, "datetime64[D]").astype(int), samples, 2.5) == expected


def test_a_date_on_which_every_count_is_zero_is_skipped_with_a_warning():
    data = two_cohorts()
    result = analyse(SIZE_MODES, data | {"count": 1 * (data["date"] != "2024-08-14")})
    assert "No modes for 2024-08-14: every count is 0, so it was skipped." in result.warnings
    assert [mode.cohort for mode in result.modes] == [1, 2] * 3


def test_the_days_of_one_cruise_can_be_pooled():
    data = {"width_mm": mixed([80], [10], [100]), "date": ["2024-08-03", "2024-08-05"] * 50}
    [fit] = analyse(SIZE_MODES, data, pool_days=2).fits
    assert (fit.date, fit.crabs) == (date(2024, 8, 4), 100)


@pytest.mark.parametrize(
    ("widths", "modes"), [([50, 60, 70], None), ([50] * 100, None), (range(50, 62), 3)]
)
def test_too_few_crabs_or_widths_give_no_numbers(widths, modes):
    result = analyse(SIZE_MODES, {"width_mm": widths}, modes=modes)
    assert "too few" in result.answer
    assert result.modes == result.fits == []


@pytest.mark.parametrize("modes", [None, 4])
def test_the_known_growth_of_synlfq4_is_recovered_even_with_too_many_modes(shared_data, modes):
    content = (shared_data / "growth" / "synLFQ4.csv").read_bytes()
    result = analyse_file(SIZE_MODES, content, columns={"width_mm": "midlength"}, modes=modes)
    assert len(result.fits) == 25
    # Its amplitude of 0.75 is Somers's, which is c · 2π / k.
    truth = {"asymptote_mm": 80, "k": 0.5, "c": 0.75 * 0.5 / (2 * np.pi), "ts": 0.5}
    assert {row.parameter: row.estimate for row in result.parameters} == pytest.approx(
        truth, rel=0.06
    )
