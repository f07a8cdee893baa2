"""Headlines that could lead a board the wrong way."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtr

from api_schemas.advice.calendars import CalendarRequest
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.advice.outlook.open_spells import option_calendar
from bluecrab.errors import InvalidRequest
from bluecrab.inputs.survey import PUBLISHED
from bluecrab.statistics.draws import chance_among
from bluecrab.stocks.chesapeake.presets import PRESETS
from tests.advice.outlook.runs import option, run, warned
from tests.support.bay import find, one, refusal, survey
from tests.support.pages import without_charts

DREDGE = {"name": "dredge", "place": "Virginia", "opens": "12-01", "closes": "03-31"}
MALE_LIMIT = {"fleet": "Virginia", "sex": "male", "shell": "hard", "min_width_mm": 133.3}
A_FIFTH = {"vary": "effort_multiplier", "quantity": "female_catch_lb", "change_percent": -20}


@pytest.fixture(scope="module")
def result():
    options = [
        option("dredge", fisheries=[DREDGE | {"quota_lb": 6e6}]),
        option("larger males", MALE_LIMIT),
        option("limits", {"bushel_limit_multiplier": 0.8}),
    ]
    return run(options=options, replicates=40)


def test_a_share_under_its_target_comes_with_the_risk_at_that_target(result):
    at_target = run(female_exploitation=0.28, options=[], replicates=40)
    risk = at_target.outlook[0].probability_below_threshold
    assert result.probability_below_threshold_at_target == pytest.approx(risk, abs=0.002)
    assert risk > 1.5 * result.outlook[0].probability_below_threshold
    said = (
        f"{result.probability_below_threshold_at_target:.0%} if fishing rose to its target of 28%"
    )
    assert said in result.answer
    assert "(target 28%)" not in result.answer
    assert "(target 28%)" in at_target.answer


def test_overfishing_is_in_the_answer_only_when_it_may_happen(result):
    _, _, risk, overfishing, *_ = run(female_exploitation=0.4, options=[]).answer.split(". ")
    assert "of being below the threshold" in risk
    assert "chance of overfishing, above 37%" in overfishing
    assert "overfishing" not in result.answer


def test_a_winter_dredges_answer_gives_next_summers_eggs(result):
    row = one(result.summary, option="dredge")
    assert row.next_year_eggs_change_percent < 2 * row.females_change_percent < 0
    assert f"next winter's females by {row.females_change_percent:+.1f}%" in result.answer
    assert f"next summer's eggs by {row.next_year_eggs_change_percent:+.0f}% (-" in result.answer


def test_a_rule_on_males_is_shown_to_act_through_sperm(result):
    row = one(result.summary, option="larger males")
    assert row.next_year_eggs_change_percent == 0 < row.sperm_per_female_change_percent
    said = f"sperm per female by {row.sperm_per_female_change_percent:+.1f}%, but not the females"
    assert said in result.answer
    assert (
        "Sperm per female" in without_charts("season-outlook", result.model_dump(mode="json")).text
    )


def test_the_answer_says_when_an_options_effect_is_assumed(result):
    assert "for want of trip records" in result.answer


def test_the_answer_says_when_effort_that_moves_would_reverse_a_gain():
    summer = {"fleet": "Virginia", "sex": "female", "closed_from": "06-16", "closed_to": "08-31"}
    options = [
        option("summer", summer),
        option("autumn", {"sex": "female", "close_early_days": 40}),
    ]
    result = run(options=[*options, option("moved", summer, effort_displaced=1)])
    moved, _ = result.if_effort_moves
    assert replace(moved, option="moved") == result.outlook[3]
    assert moved.next_year_eggs_change_percent < 0 < result.outlook[1].next_year_eggs_change_percent
    assert result.answer.count("If all its lost effort moves") == 1
    assert result.answer.index("If all its lost") < result.answer.index("“autumn”")


def test_male_exploitation_is_a_share_of_the_males_counted_and_meets_its_trigger():
    result = run(year=2024, options=[], replicates=20)
    counts, row = result.survey[-1], result.outlook[0]
    caught = 1.08 * sum(each.catch_millions for each in find(result.catch_by_shell, sex="male"))
    counted = counts.adult_males_millions + counts.juveniles_millions / 2 / 0.4
    assert row.male_exploitation == pytest.approx(caught / counted)
    assert row.male_exploitation == pytest.approx(0.30, abs=0.06)  # as the committee reported it
    assert result.trigger_male_exploitation == 0.34
    hard = run(
        options=[], bay={"male_effort": 10}, reference_points={"trigger_male_exploitation": 0.2}
    )
    assert hard.outlook[0].probability_above_male_trigger > 0.9
    assert "their trigger of 20%" in hard.answer


@pytest.mark.parametrize(("pairs", "repeats"), [(100, 1), (20, 1), (20, 5)])
@pytest.mark.parametrize("survey_sd", [0.8, 1e-9])
def test_an_interval_on_a_chance_holds_its_true_value_nine_times_in_ten(pairs, repeats, survey_sd):
    """Each draw's stock is standard normal, so the true chance is known."""
    random, truth, held = np.random.default_rng(1), ndtr(-1.2 / np.hypot(1, survey_sd)), []
    for _ in range(600):
        draws = np.tile(np.arange(2 * pairs), repeats)
        stocks = np.outer(random.standard_normal(pairs), [1, -1]).ravel()[draws]
        _, low, high = chance_among(ndtr((-1.2 - stocks) / survey_sd), draws, 0.9)
        held.append(low <= truth <= high)
    assert 0.86 < np.mean(held) < 0.96


def test_the_interval_on_the_risk_narrows_with_draws_and_not_with_repeats(result):
    few, (all_, twice) = result.outlook[0], (run(options=[], replicates=x) for x in (200, 400))
    widths = [x.probability_high - x.probability_low for x in (few, *all_.outlook, *twice.outlook)]
    assert widths[0] > 1.3 * widths[1] > 0
    assert widths[2] == pytest.approx(widths[1])


def landed(result, last_month):
    rows = find(result.catch_by_month, option="baseline")
    names = ("fleet", "sex", "month", "catch_lb")
    return [{x: getattr(row, x) for x in names} for row in rows if row.month <= last_month]


def test_an_option_starts_after_the_last_landed_month(result):
    cuts = [
        option(start, {"sex": "female"}, solve=A_FIFTH, effective_from=start)
        for start in ("01-01", "07-01")
    ]
    late, early = run(landings=landed(result, 6), options=cuts), run(options=cuts[:1])
    assert late.solutions[0].value == late.solutions[1].value < early.solutions[0].value - 0.05
    ours, usual = (find(late.catch_by_month, option=x, month=4) for x in ("01-01", "baseline"))
    assert [row.catch_lb for row in ours] == pytest.approx([row.catch_lb for row in usual])
    assert warned(late, "later than their effective_from: “01-01”.")
    assert "No option starts before 1 July" in late.answer
    assert "million lb next year" in late.answer
    text = without_charts("season-outlook", late.model_dump(mode="json")).text
    assert "Each takes effect on 1 July" in text


def test_zeros_for_months_to_come_do_not_delay_an_option(result):
    december = {"fleet": "Maryland", "month": 12, "catch_lb": 0}
    assert run(landings=[*landed(result, 6), december]).options_start == "07-01"


def test_a_season_that_is_over_is_looked_back_on_and_says_so(result):
    whole = run(landings=landed(result, 12), options=[option("half", {"effort_multiplier": 0.5})])
    assert whole.options_start is None
    assert whole.summary[1].catch_change_percent < -20
    assert warned(whole, "what would have happened")


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_the_presets_have_each_jurisdictions_own_size_limits(preset):
    def rules(fleet, sex, shell):
        rows = find(preset.rules, fleet=fleet, sex=sex, shell=shell)
        return [(x.opens, x.closes, round(x.min_width_mm / 25.4, 2)) for x in rows]

    assert rules("Virginia", "male", "hard") == [("03-17", "12-16", 5)]
    assert rules("Potomac", "male", "hard") == [("04-01", "12-10", 5.25)]
    assert rules("Potomac", "female", "peeler") == [("05-01", "10-30", 3.5)]


def test_raising_virginias_limit_costs_it_males_after_july_too(result):
    ours, usual = (
        one(result.catch_by_month, option=name, fleet="Virginia", sex="male", month=9)
        for name in ("larger males", "baseline")
    )
    assert ours.catch_lb < 0.98 * usual.catch_lb


def test_the_default_record_has_the_recent_catches_which_raise_todays_effort(result):
    assert one(PUBLISHED, year=2023).harvest_million_lb == 45.7
    assert one(PUBLISHED, year=2024).female_exploitation == 0.22
    blank = {"harvest_million_lb": None, "female_exploitation": None}
    rows = [row | blank if row["year"] > 2020 else row for row in survey()["rows"]]
    without = run(survey={"rows": rows}, options=[], replicates=40)
    assert "last catch is of 2024" in " ".join(result.assumptions)
    assert without.summary[0].catch_lb < result.summary[0].catch_lb


def renamed(names, *, lists_fleets):
    calendar = copy.deepcopy(PRESETS[0].model_dump(mode="json"))
    for row in calendar["rules"]:
        row["fleet"] = names.get(row["fleet"], row["fleet"])
    for row in calendar["fleets"]:
        row["name"] = names.get(row["name"], row["name"])
    return calendar if lists_fleets else {"rules": calendar["rules"]}


@pytest.mark.parametrize("lists_fleets", [True, False])
@pytest.mark.parametrize(
    "names", [{"Virginia": "south"}, {"Maryland": "north", "Potomac": "river"}]
)
def test_a_fleet_that_is_renamed_keeps_its_place_its_effort_and_its_prices(names, lists_fleets):
    ours, usual = (
        run(baseline=each, options=[], replicates=2).catch
        for each in (renamed(names, lists_fleets=lists_fleets), None)
    )
    assert set(names.values()) < {row.fleet for row in ours}
    for row, same in zip(ours, usual, strict=True):
        assert (row.catch_lb, row.value_dollars) == pytest.approx(
            (same.catch_lb, same.value_dollars)
        )


def test_a_new_fleet_must_name_its_place():
    scrapes = {
        "fleet": "scrapes",
        "sex": "male",
        "shell": "hard",
        "opens": "05-01",
        "closes": "06-30",
    }
    calendar = {"rules": [*renamed({}, lists_fleets=False)["rules"], scrapes]}
    error = refusal(SEASON_OUTLOOK, baseline=calendar)
    assert (error.field, "Maryland, Virginia or all" in error.message) == ("baseline.fleets", True)
    south, everywhere = (
        run(baseline=calendar | {"fleets": [{"name": "scrapes", "place": x}]}, options=[])
        for x in ("Virginia", "all")
    )
    landed_lb = [one(x.catch_by_fleet, fleet="scrapes").catch_lb for x in (south, everywhere)]
    assert 0 < landed_lb[0] < landed_lb[1]
    with pytest.raises(InvalidRequest, match="gives no place for scrapes"):
        option_calendar(CalendarRequest(option={"name": "a"}, baseline=calendar))


def test_an_earlier_years_forecast_stands_beside_what_came():
    result = run(year=2025, options=[])
    counts = {row.year: row.adult_females_millions for row in PUBLISHED}
    *earlier, own = rows = find(result.scorecard, quantity="adult_females_millions")
    assert [(row.year, row.observed) for row in rows] == [(x, counts[x]) for x in range(2021, 2027)]
    assert (own.forecast, own.is_this_forecast) == (result.outlook[0].adult_females_millions, True)
    assert all(row.low < row.forecast < row.high and not row.is_this_forecast for row in earlier)
    assert "The 2026 survey then counted 81 million." in result.answer
    assert "Past forecasts" in without_charts("season-outlook", result.model_dump(mode="json")).text


def test_a_new_winter_is_set_beside_the_forecast_of_the_year_before():
    winter = {"year": 2027, "adult_females_millions": 90, "juveniles_millions": 150}
    row = run(survey={"added_rows": [winter]}, options=[]).scorecard[-1]
    before = run(options=[], replicates=200).outlook[0]
    assert (row.year, row.observed, row.is_this_forecast) == (2027, 90, False)
    assert (row.forecast, row.low) == pytest.approx((before.adult_females_millions, before.low))


@pytest.mark.parametrize("field", ["effort_multiplier", "bushel_limit_multiplier"])
def test_multipliers_that_pile_up_are_refused(field):
    error = refusal(SEASON_OUTLOOK, options=[option("a", *[{field: 100}] * 50)])
    assert (error.field, "at most 100" in error.message) == ("options[0].changes", True)
    apart = [{"sex": sex, field: 100} for sex in ("male", "female")]
    assert run(options=[option("a", *apart)], replicates=2).summary[1].catch_change_percent > 0
