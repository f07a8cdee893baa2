"""Every metric of `management`, against a count made here from the result's yearly rows."""

from itertools import pairwise
from statistics import fmean, median

import numpy as np
import pytest

import bluecrab
from bluecrab.advice.setting.fit import stored_fit

YEARS, REPLICATES = 7, 5
SEASONS = {"all": range(YEARS), "short": range(2), "long": range(YEARS - 3, YEARS)}
NO_ERROR = {"kind": "constant-exploitation", "implementation_error": 0}
# The reference points lie within the range of the runs, so that the probabilities are not 0 or 1.
TARGET, THRESHOLD, TARGET_RATE, THRESHOLD_RATE = 150, 110, 0.15, 0.22
DIED_OUT = 350
REQUEST = {
    "seed": 1,
    "years": YEARS,
    "died_out_millions": DIED_OUT,
    "short_term_years": 2,
    "long_term_years": 3,
    "replicates": REPLICATES,
    "single_runs": REPLICATES,
    "include_replicates": True,
    "survey_failure_probability": 0.3,
    "reference_points": {
        "target_females_millions": TARGET,
        "threshold_females_millions": THRESHOLD,
        "target_exploitation": TARGET_RATE,
        "threshold_exploitation": THRESHOLD_RATE,
    },
    "procedures": [
        {"name": "moderate", "rate": 0.18, **NO_ERROR},
        {"name": "everything", "rate": 1, "perfect_information": True, **NO_ERROR},
    ],
}
PROCEDURES = [procedure["name"] for procedure in REQUEST["procedures"]]


@pytest.fixture(scope="module")
def result():
    return bluecrab.run("management", REQUEST)


def find(rows, **wanted):
    return [row for row in rows if wanted.items() <= row.items()]


def mean(values):
    """Of those that are defined."""
    defined = [value for value in values if value is not None]
    return fmean(defined) if defined else None


def counted(result, procedure, replicate, period):
    """One replicate's metrics. A season is judged by its catch and by the January after it."""
    years = find(result["runs"], procedure=procedure, replicate=replicate)
    assert len(years) == YEARS + 1
    seasons = [years[index] for index in SEASONS[period]]
    januaries = [years[index + 1] for index in SEASONS[period]]
    counts = [row["counted_females_millions"] for row in januaries]
    # The first change in catch is from the season before the period, if there was one.
    first, last = SEASONS[period][0], SEASONS[period][-1]
    catches = [row["catch_million_lb"] for row in years[max(first - 1, 0) : last + 1]]
    asked = [row["female_catch_asked_millions"] for row in years]
    fit = stored_fit()
    lowest = np.exp(fit.yearly["adult_females"][replicate - 1, 1990 - fit.years.start :].min())
    return {
        "probability_below_record_low": mean(
            row["adult_females_millions"] < lowest for row in januaries
        ),
        **{
            name: mean(row[name] for row in januaries)
            for name in (
                "adult_females_millions",
                "adult_males_millions",
                "sperm_per_female",
                "fertilised_share",
            )
        },
        **{
            name: mean(row[name] for row in seasons)
            for name in (
                "female_exploitation",
                "male_exploitation",
                "catch_millions",
                "catch_million_lb",
                "value_million_dollars",
                "eggs",
            )
        },
        "probability_below_threshold": mean(count < THRESHOLD for count in counts),
        "probability_ever_below_threshold": float(min(counts) < THRESHOLD),
        "probability_above_target": mean(count > TARGET for count in counts),
        "probability_overfishing": mean(
            row["female_exploitation"] > THRESHOLD_RATE for row in seasons
        ),
        "catch_variability": mean(abs(b - a) for a, b in pairwise(catches)) / mean(catches),
        "probability_died_out": float(min(row["females_millions"] for row in januaries) < DIED_OUT),
        "probability_catch_shortfall": mean(
            row["female_catch_millions"] < 0.98 * row["female_catch_asked_millions"]
            for row in seasons
        ),
        # With no new survey, a constant exploitation allows just what it allowed the year before.
        "probability_fallback": mean(
            index > 0 and asked[index] == asked[index - 1] for index in SEASONS[period]
        ),
    }


def every_replicate(result, procedure, period):
    return [counted(result, procedure, each + 1, period) for each in range(REPLICATES)]


def test_every_metric_is_counted_here(result):
    metrics = {row["metric"] for row in result["performance"]}
    assert metrics == counted(result, "moderate", 1, "all").keys()


@pytest.mark.parametrize(
    "metric",
    [
        "probability_below_threshold",
        "probability_above_target",
        "probability_overfishing",
        "probability_fallback",
        "probability_died_out",
    ],
)
def test_the_runs_can_tell_a_probability_from_its_opposite(result, metric):
    share = mean(each[metric] for each in every_replicate(result, "moderate", "all"))
    assert 0 < share < 1
    assert share != pytest.approx(0.5)


@pytest.mark.parametrize("period", SEASONS)
@pytest.mark.parametrize("procedure", PROCEDURES)
def test_each_metric_is_the_count_from_the_yearly_rows(result, procedure, period):
    counts = every_replicate(result, procedure, period)
    trial = {"procedure": procedure, "period": period}
    [tradeoff] = find(result["tradeoffs"], **trial)
    for metric in counts[0]:
        expected = [each[metric] for each in counts]
        values = [row["value"] for row in find(result["replicates"], metric=metric, **trial)]
        assert values == pytest.approx(expected), metric
        [row] = find(result["performance"], metric=metric, **trial)
        assert row["mean"] == pytest.approx(mean(expected)), metric
        if metric in tradeoff:
            assert tradeoff[metric] == pytest.approx(mean(expected)), metric


@pytest.mark.parametrize("period", SEASONS)
def test_each_difference_is_the_later_procedure_minus_the_first(result, period):
    first, later = (every_replicate(result, procedure, period) for procedure in PROCEDURES)
    for metric in first[0]:
        pairs = [(a[metric], b[metric]) for a, b in zip(first, later, strict=True)]
        expected = mean(b - a for a, b in pairs if None not in (a, b))
        [row] = find(result["differences"], metric=metric, period=period)
        assert row["mean"] == pytest.approx(expected), metric


def test_each_kobe_point_is_the_count_over_that_years_rows(result):
    assert len(result["kobe"]) == len(PROCEDURES) * YEARS
    for point in result["kobe"]:
        rows = find(result["runs"], procedure=point["procedure"], year=point["year"])
        counts = [row["counted_females_millions"] for row in rows]
        rates = [row["female_exploitation"] for row in rows]
        expected = {
            "females_over_target": median(counts) / TARGET,
            "exploitation_over_target": median(rates) / TARGET_RATE,
            "probability_below_threshold": mean(count < THRESHOLD for count in counts),
            "probability_overfishing": mean(rate > THRESHOLD_RATE for rate in rates),
        }
        assert {name: point[name] for name in expected} == pytest.approx(expected)


def test_each_projection_is_the_mean_and_median_of_that_years_rows(result):
    assert result["projections"]
    for point in result["projections"]:
        rows = find(result["runs"], procedure=point["procedure"], year=point["year"])
        values = [row[point["quantity"]] for row in rows if row[point["quantity"]] is not None]
        assert (point["mean"], point["p50"]) == pytest.approx((mean(values), median(values)))


def test_each_sexs_exploitation_is_by_the_committees_formula():
    seen = dict.fromkeys(["juvenile_count_log_sd", "male_count_log_sd", "adult_count_log_sd"], 0)
    season = bluecrab.run("management", REQUEST | seen | {"years": 2})["runs"][1]
    young = season["counted_juveniles_millions"] / 2 / 0.4
    females = season["female_catch_millions"]
    males = season["catch_millions"] - females + season["recreational_catch_millions"]
    for sex, caught in (("female", females), ("male", males)):
        adults = season[f"counted_{sex}s_millions"]
        assert season[f"{sex}_exploitation"] == pytest.approx(caught / (adults + young))
