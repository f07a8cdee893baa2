"""Bushel limits, the sanctuary, quotas, added fisheries, losses and prices."""

import numpy as np
import pytest

from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.readers import read
from tests.advice.outlook.runs import option, rows_of, run, warned
from tests.support.bay import find, one, refusal

FEMALES = {"fleet": "Maryland", "sex": "female"}
OCTOBER = {"from": "10-01", "to": "10-31"}
DREDGE = {"name": "dredge", "place": "Virginia", "opens": "12-01", "closes": "02-28"}


def trips(*groups):
    """Maryland's trips for females in October, from each licence's name, bushels and limit."""
    lines = ["date,fleet,licence,sex,bushels,limit"]
    for licence, bushels, limit in groups:
        lines += [f"2025-10-15,Maryland,{licence},female,{each},{limit}" for each in bushels]
    dataset = read("\n".join(lines).encode(), "trips").dataset
    return {"datasets": {dataset.id: dataset}, "trips": {"dataset": dataset.id}}


BY_HAND = trips(("CB3", [2, 4, 10, 14], 20), ("CB6", [10, 20], 30))


def limited(name, bushels, licence="CB3", **period):
    limit = {"licence": licence, "bushels": bushels, **(period or OCTOBER)}
    return option(name, FEMALES | {"bushel_limits": [limit]})


def daily_rate(result, name, month):
    return one(result.catch_by_month, option=name, month=month, **FEMALES).daily_fishing_mortality


def test_a_limits_kept_share_is_the_sum_worked_by_hand_and_multiplies_the_daily_rate():
    result = run(options=[limited("five", 5), limited("high", 15)], **BY_HAND)
    row = one(result.bushel_limits, option="five")
    assert (row.fleet, row.licence, row.trips, row.share_capped) == ("Maryland", "CB3", 4, 0.5)
    assert row.kept_share == pytest.approx((2 + 4 + 5 + 5) / 30)
    assert daily_rate(result, "five", 10) / daily_rate(result, "baseline", 10) == pytest.approx(
        (16 + 30) / (30 + 30)
    )
    assert daily_rate(result, "five", 9) == pytest.approx(daily_rate(result, "baseline", 9))
    assert one(result.bushel_limits, option="high").kept_share == 1
    assert rows_of(result, "catch", "high") == rows_of(result, "catch", "baseline")


@pytest.mark.parametrize(("old", "new"), [(10, 15), (8, 100), (20, 25)])
def test_a_raised_limit_recovers_the_trips_that_the_old_one_capped(old, new):
    possible = np.random.default_rng(1).lognormal(2, 0.7, 8000).round(2)
    recorded = np.minimum(possible, old)
    result = run(options=[limited("a", new)], replicates=2, **trips(("CB3", recorded, old)))
    [row] = result.bushel_limits
    assert row.kept_share == pytest.approx(np.minimum(possible, new).sum() / recorded.sum(), 0.03)
    assert row.basis == "raised"
    assert any("censored lognormal" in each for each in result.assumptions)


def test_with_no_trips_a_multiplier_rests_on_a_named_assumption():
    possible = np.random.default_rng(1).lognormal(0, 0.8, 400_000)
    limit, times = np.quantile(possible, 0.75), (0.5, 0.8, 1.25)
    expected = [
        np.minimum(possible, limit * t).sum() / np.minimum(possible, limit).sum() for t in times
    ]
    result = run(options=[option(str(t), FEMALES | {"bushel_limit_multiplier": t}) for t in times])
    assert [row.kept_share for row in result.bushel_limits] == pytest.approx(expected, abs=0.003)
    assert any("(assumed_trips)" in each for each in result.assumptions)


def test_a_multiplier_scales_the_limits_that_the_trips_record():
    result = run(options=[option("a", FEMALES | {"bushel_limit_multiplier": 0.5})], **BY_HAND)
    row = one(result.bushel_limits, from_="10-01")
    assert row.kept_share == pytest.approx((2 + 4 + 10 + 10 + 10 + 15) / 60)


def test_a_limit_that_the_trips_cannot_judge_is_warned_of():
    everyone = option("a", {"sex": "female", "bushel_limits": [{"bushels": 5, **OCTOBER}]})
    result = run(options=[everyone, limited("b", 5)], replicates=2, **BY_HAND)
    assert warned(result, "“a”, a bushel limit does nothing to Virginia's females")
    assert not warned(result, "“b”")
    unlimited = run(options=[limited("a", 30)], replicates=2, **trips(("CB3", [5, 20], "")))
    assert warned(unlimited, "the trips need a limit column")


def test_a_solved_limit_is_the_most_whole_bushels_that_reach_the_aim():
    aim = {"vary": "bushel_limits", "quantity": "female_catch_lb", "change_percent": -2}
    [row] = run(options=[limited("a", 99) | {"solve": aim}], **BY_HAND).solutions
    options = [limited(str(more), row.value + more) for more in (0, 1)]
    _, enough, higher = run(options=options, **BY_HAND).summary
    assert enough.female_catch_change_percent <= -2 < higher.female_catch_change_percent


def test_trips_of_years_with_different_limits_are_warned_of():
    file = b"date,fleet,licence,bushels,limit\n2013-10-05,MD,CB3,30,40\n2025-10-05,MD,CB3,9,20\n"
    dataset = read(file, "trips").dataset
    result = run({dataset.id: dataset}, trips={"dataset": dataset.id}, options=[limited("a", 20)])
    assert warned(result, "from years with different limits")


def test_a_sanctuary_of_share_zero_equals_none():
    in_winter = {"sanctuary_from": "01-10", "sanctuary_to": "01-11"}
    longer = {"sanctuary_from": "04-15", "sanctuary_to": "10-15"}
    options = [
        option("0", {"sanctuary_share": 0}),
        option("none", in_winter),
        option("more", longer),
    ]
    _, zero, none, more = run(options=options).outlook
    for name in ("change_percent", "eggs_change_percent", "next_year_eggs_change_percent"):
        assert getattr(zero, name) == pytest.approx(getattr(none, name))
        assert getattr(zero, name) < 0 < getattr(more, name)


def test_a_quota_is_landed_or_is_reported_as_not_reached():
    options = [option(str(lb), FEMALES | {"quota_lb": lb}) for lb in (2e6, 90e6, 0)]
    result = run(options=options)
    low, high, none = result.quotas
    landed = one(result.catch, option=low.option, **FEMALES)
    assert (landed.catch_lb, low.low, low.high) == pytest.approx((2e6,) * 3, rel=0.01)
    assert low.probability_reached == 1
    assert one(result.catch_by_month, option=low.option, month=11, **FEMALES).catch_lb == 0
    assert (high.probability_reached, high.closes, none.catch_lb) == (0, None, 0)
    assert warned(result, "90,000,000 lb for Maryland is not reached in 100% of the draws")
    assert not warned(result, "2,000,000 lb")


def test_a_winter_fishery_runs_across_new_year_and_lands_its_quota():
    result = run(options=[option("a", fisheries=[DREDGE | {"quota_lb": 1.5e6}])])
    assert one(result.catch_by_fleet, fleet="dredge").catch_lb == pytest.approx(1.5e6, rel=0.01)
    months = find(result.catch_by_month, fleet="dredge", sex="female")
    assert {(row.year, row.month) for row in months if row.catch_lb} == {
        (2026, 12),
        (2027, 1),
        (2027, 2),
    }
    assert len({round(row.daily_fishing_mortality, 5) for row in months if row.catch_lb}) == 1
    added = result.summary[1].catch_lb - result.summary[0].catch_lb
    assert added == pytest.approx(1.5e6, rel=0.02)
    row = result.outlook[1]
    assert row.eggs_change_percent == pytest.approx(0, abs=1e-9)
    assert row.next_year_eggs_change_percent < row.change_percent < 0


def test_a_fishery_whose_quota_the_stock_cannot_give_says_so():
    result = run(options=[option("a", fisheries=[DREDGE | {"quota_lb": 1e9}])])
    assert warned(result, "for dredge is not reached")


def test_a_fishery_keeps_the_legal_limits_that_it_does_not_replace():
    males = DREDGE | {"quota_lb": 1e5, "sex": "male", "max_width_mm": 165}
    [row] = find(run(options=[option("a", fisheries=[males])]).catch_by_shell, fleet="dredge")
    assert 0.25 < row.catch_lb / (row.catch_millions * 1e6) < 0.5


def test_what_new_year_hides_is_reported():
    spring = {"sex": "female", "closed_from": "04-01", "closed_to": "05-31"}
    options = [
        option("spring", spring, effective_from="07-01"),
        option("late", fisheries=[DREDGE | {"quota_lb": 1e6}], effective_from="12-15"),
        option("whole", spring),
    ]
    result = run(options=options, losses=[{"from": "12-01", "to": "02-28", "share_killed": 0.1}])
    assert result.summary[1].catch_change_percent == 0
    assert result.outlook[1].next_year_catch_change_high < -1e6
    assert result.outlook[3].next_year_catch_change_low > 0
    assert warned(result, "“spring” holds until 1\N{NO-BREAK SPACE}July 2027")
    assert warned(result, "dredge first opens on 12-01 of 2027")
    assert warned(result, "falls within 2026")
    assert not warned(result, "“whole”")


def test_a_loss_of_30_percent_leaves_70():
    kill = {"from": "01-15", "to": "02-15", "share_killed": 0.3}
    usual, after = (run(options=[], losses=losses).outlook[0] for losses in ([], [kill]))
    for name in ("adult_females_millions", "adult_males_millions", "eggs_trillions"):
        assert getattr(after, name) == pytest.approx(0.7 * getattr(usual, name), rel=1e-4)


def test_a_loss_takes_only_its_own_place_sex_and_widths():
    kill = {"place": "Virginia", "sex": "male", "to": "02-15", "share_killed": 0.5}
    usual, some, large = (
        run(options=[], losses=losses) for losses in ([], [kill], [kill | {"min_width_mm": 60}])
    )
    for before, after, fewer in zip(usual.catch, some.catch, large.catch, strict=True):
        is_hit = (before.fleet, before.sex) == ("Virginia", "male")
        assert after.catch_lb == pytest.approx(before.catch_lb * (0.5 if is_hit else 1), rel=1e-4)
        assert not is_hit or after.catch_lb < fewer.catch_lb < before.catch_lb


def test_given_prices_value_the_baseline_and_rise_as_landings_fall():
    prices = [{"sex": "male", "dollars_per_lb": 3}, {"sex": "female", "dollars_per_lb": 1}]
    slopes = {"maryland_price_slope": -0.4, "price_slope_relative_sd": 0}
    options = [option("half", {"effort_multiplier": 0.5})]
    result = run(prices=prices, market=slopes, options=options, replicates=1)
    for row in find(result.catch, option="baseline"):
        assert row.value_dollars == pytest.approx(row.catch_lb * (3 if row.sex == "male" else 1))
    before, after = (
        sum(x.catch_lb * (x.fleet != "Virginia") for x in find(result.catch_by_month, **july))
        for july in ({"option": name, "month": 7} for name in ("baseline", "half"))
    )
    july = one(result.catch_by_month, option="half", month=7, **FEMALES)
    assert july.value_dollars / july.catch_lb == pytest.approx((after / before) ** -0.4)
    change = result.catch_by_option[1].value_dollars - result.catch_by_option[0].value_dollars
    assert result.summary[1].value_change_dollars == pytest.approx(change)


def test_the_records_price_is_split_so_that_a_female_fetches_half():
    result = run(options=[], replicates=1, market={"maryland_price_slope": 0})
    male, female = (
        one(result.catch_by_month, fleet="Maryland", month=7, sex=sex) for sex in ("male", "female")
    )
    assert female.value_dollars / female.catch_lb == pytest.approx(
        male.value_dollars / male.catch_lb / 2
    )
    mean = (male.value_dollars + female.value_dollars) / (male.catch_lb + female.catch_lb)
    assert mean == pytest.approx(1.6)


LIMIT = "options[0].changes[0].bushel_limits[0]"


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ({"options": [limited("a", 5)]}, LIMIT, "bushel_limit_multiplier instead"),
        ({"options": [limited("a", 5, "CB9")], **BY_HAND}, f"{LIMIT}.licence", "CB3"),
        ({"options": [limited("a", 5, to="06-01")], **BY_HAND}, LIMIT, "from 10-15 to 10-15"),
        ({"losses": [{"place": "Ohio", "share_killed": 1}]}, "losses[0].place", "Virginia"),
        ({"prices": [{"fleet": "Ohio", "dollars_per_lb": 1}]}, "prices[0].fleet", "Potomac"),
        (
            {"options": [option("a", fisheries=[DREDGE | {"place": "Ohio", "quota_lb": 1}])]},
            "options[0].fisheries[0].place",
            "Maryland",
        ),
        (
            {"options": [option("a", FEMALES | {"sanctuary_share": 0})]},
            "options[0].changes[0].fleet",
            "Virginia",
        ),
    ],
)
def test_bad_input_is_refused_with_what_would_serve(request_, field, words):
    error = refusal(SEASON_OUTLOOK, **request_)
    assert error.field == field
    assert words in error.message
