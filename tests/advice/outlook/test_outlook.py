"""The outlook's answer and tables, under changes of dates, sizes and effort."""

from dataclasses import replace

import pytest

from api_schemas.advice.outlook import DEFAULT_OPTIONS
from bluecrab import execution
from bluecrab.advice.assessment import ASSESSMENT
from bluecrab.advice.outlook import SEASON_OUTLOOK, sizing
from bluecrab.advice.outlook.answer import _effect
from bluecrab.stocks.chesapeake.presets import PRESETS
from tests.advice.outlook.runs import option, rows_of, run, warned
from tests.support.bay import find, one, refusal, survey, tables

CHANGES = {
    "nothing": {"delay_opening_days": 0, "effort_multiplier": 1},
    "the same limit": {"sex": "female", "shell": "hard", "min_width_mm": 0},
    "later": {"delay_opening_days": 21},
    "earlier close": {"close_early_days": 30},
    "closure": {"closed_from": "10-01", "closed_to": "10-21"},
    "less effort": {"sex": "female", "effort_multiplier": 0.8},
    "largest spared": {"sex": "female", "max_width_mm": 165},
    "Maryland halves": {"fleet": "Maryland", "effort_multiplier": 0.5},
    "male limit": {"sex": "male", "shell": "hard", "min_width_mm": 160},
    "closed": {"effort_multiplier": 0},
    "no December males": {"fleet": "Maryland", "sex": "male", "closes": "11-30"},
    "into winter": {"fleet": "Virginia", "sex": "female", "shell": "hard", "closes": "02-28"},
    "30 days more": {"close_early_days": -30},
}
HARD_FEMALES = {"sex": "female", "shell": "hard", "fleet": "Virginia"}


@pytest.fixture(scope="module")
def result():
    options = [option(*each) for each in CHANGES.items()]
    options.append(option("displaced", CHANGES["closure"], effort_displaced=1))
    options.append(option("from September", CHANGES["closed"], effective_from="09-01"))
    return run(options=options, replicates=30)


@pytest.fixture(scope="module")
def default():
    return execution.run(SEASON_OUTLOOK, {"seed": 1})


def test_the_answer_opens_with_the_status_and_can_be_read_aloud(default):
    assert default.answer.startswith(
        "The 2026 survey counted 81 million adult females, above the threshold of 72.5 million but "
        "below the target of 196 million."
    )
    assert len(default.answer.split()) < 160
    assert "not the official" in default.assumptions[0]


def test_the_default_request_gives_pounds_and_months_like_the_bays(default):
    assert 25e6 < default.summary[0].catch_lb < 60e6
    males = find(default.catch_by_month, option="baseline", fleet="Maryland", sex="male")
    assert males[6].catch_lb > 20 * males[11].catch_lb > 0


def test_an_effects_interval_is_from_the_posterior_and_not_from_noise(default):
    more = execution.run(SEASON_OUTLOOK, {"seed": 2, "replicates": 400})
    for row, again in zip(default.outlook[1:], more.outlook[1:], strict=True):
        assert 0 < row.change_low < row.change_percent < row.change_high
        assert row.change_high > 1.5 * row.change_low
        assert again.change_high - again.change_low == pytest.approx(
            row.change_high - row.change_low, rel=0.2
        )


def test_the_assessments_forecast_stands_beside_the_bays():
    request = {"year": 2014, "female_exploitation": 0.3}
    bay, beside = run(options=[], replicates=60, **request).forecasts
    assessed = execution.run(ASSESSMENT, request | {"skill_years": 0, "retrospective_years": 0})
    for name in ("adult_females_millions", "low", "high"):
        assert getattr(beside, name) == pytest.approx(getattr(assessed.status[-1], name), rel=1e-3)
    assert beside.low < bay.adult_females_millions < beside.high


@pytest.mark.parametrize("name", ["nothing", "the same limit"])
def test_a_change_that_changes_nothing_gives_the_baseline_exactly(result, name):
    for table in ("outlook", "catch", "catch_by_month"):
        assert rows_of(result, table, name) == rows_of(result, table, "baseline")
    assert one(result.outlook, option=name).change_percent == 0


@pytest.mark.parametrize(
    "name", ["later", "earlier close", "closure", "less effort", "largest spared"]
)
def test_restraint_lowers_the_catch_and_raises_females(result, name):
    outlook, baseline = one(result.outlook, option=name), result.outlook[0]
    assert one(result.catch_by_option, option=name).change_high < 0 < outlook.change_low
    assert outlook.probability_below_threshold < baseline.probability_below_threshold
    assert outlook.female_exploitation < baseline.female_exploitation


def test_an_autumn_closure_adds_to_next_summers_eggs_and_not_to_this_summers(result):
    row = one(result.outlook, option="closure")
    assert row.eggs_change_percent == pytest.approx(0, abs=1e-9)
    assert row.next_year_eggs_change_low > 0


def test_closing_marylands_december_costs_next_to_nothing(result):
    assert (
        -0.5 < one(result.catch_by_sex, option="no December males", sex="male").change_percent < 0
    )


def test_one_fleets_restraint_raises_the_catch_of_those_that_share_its_crabs(result):
    for row in find(result.catch, option="Maryland halves"):
        if (row.fleet, row.sex) == ("Virginia", "male"):
            assert row.change_percent == pytest.approx(0, abs=1e-4)
        else:
            assert (row.change_percent < 0) == (row.fleet == "Maryland")


def test_a_male_size_limit_leaves_females_alone(result):
    row = one(result.outlook, option="male limit")
    assert row.change_percent == 0 < row.males_change_low
    for row in find(result.catch, option="male limit"):
        assert row.change_percent == 0 if row.sex == "female" else row.change_percent < 0


def test_displaced_effort_undoes_part_of_a_closure(result):
    closure, displaced = (one(result.outlook, option=name) for name in ("closure", "displaced"))
    assert 0 < displaced.change_percent < 0.8 * closure.change_percent


def test_an_option_is_the_baseline_until_it_takes_effect(result):
    rows = (find(result.catch_by_month, option=name) for name in ("from September", "baseline"))
    for row, usual in zip(*rows, strict=True):
        assert row.catch_lb == pytest.approx(usual.catch_lb if row.month < 9 else 0, rel=1e-9)


def test_fleets_sexes_shells_and_months_sum_to_the_total(result):
    for total in result.catch_by_option:
        assert total.catch_bushels * 40 == pytest.approx(total.catch_lb)
        assert total.low <= total.catch_lb <= total.high
        for table in ("catch", "catch_by_fleet", "catch_by_month", "catch_by_shell"):
            parts = find(getattr(result, table), option=total.option)
            assert sum(row.catch_lb for row in parts) == pytest.approx(total.catch_lb)
            assert sum(row.value_dollars for row in parts) == pytest.approx(total.value_dollars)


def test_the_summary_gives_the_change_in_the_female_catch(result):
    before, after = (
        sum(row.catch_lb for row in find(result.catch, option=name, sex="female"))
        for name in ("baseline", "less effort")
    )
    change = one(result.summary, option="less effort").female_catch_change_percent
    assert change == pytest.approx(100 * (after / before - 1))


def spells(result, name, fleet="Maryland"):
    rows = find(result.calendar, option=name, fleet=fleet, sex="female", shell="hard")
    return [(row.opens, row.closes, row.relative_effort) for row in rows]


def test_the_calendar_shows_each_options_rules(result):
    assert spells(result, "later") == [("04-22", "11-30", 1)]
    assert spells(result, "closure") == [("04-01", "09-30", 1), ("10-22", "11-30", 1)]
    assert spells(result, "less effort") == [("04-01", "11-30", 0.8)]
    assert "closed" not in {row.option for row in result.calendar}


@pytest.mark.parametrize("name", ["into winter", "30 days more"])
def test_a_later_close_fishes_on_into_winter_and_opens_no_day_before_the_season(result, name):
    row = one(result.summary, option=name)
    assert 0 < row.female_catch_change_percent < 10
    assert -3 < row.females_change_percent < 0
    months = find(result.catch_by_month, option=name, fleet="Virginia", sex="female")
    assert sum(each.catch_lb for each in months if (each.year, each.month) < (2026, 3)) == 0
    assert any(name in each and "closed on some days" in each for each in result.warnings)


def test_a_change_that_empties_a_season_is_warned_of(result):
    emptied = run(options=[option("a", HARD_FEMALES | {"delay_opening_days": 300})])
    assert warned(emptied, "“a” closes the whole season for Virginia's female hard crabs")
    assert not warned(result, "closes the whole season")


def test_a_winter_date_just_after_the_opening_is_warned_of():
    result = run(options=[option("a", HARD_FEMALES | {"closes": "03-31"})])
    assert warned(result, "a season of only 15 days for Virginia's female hard crabs")


def calendar_of(*fleets, more=()):
    rules = [rule.model_dump() for rule in PRESETS[0].rules if rule.fleet in fleets]
    return run(baseline={"rules": [*rules, *more]}, options=[], replicates=2)


def test_a_fleet_keeps_its_effort_whichever_others_the_calendar_has():
    def rates(result, fleet):
        rows = find(result.catch_by_month, fleet=fleet, month=7)
        return [row.daily_fishing_mortality for row in rows]

    dredge = HARD_FEMALES | {"opens": "12-01", "closes": "02-28", "fleet": "dredge"}
    usual, fewer = (
        calendar_of("Maryland", "Virginia", "Potomac"),
        calendar_of("Virginia", "Potomac"),
    )
    more = calendar_of("Maryland", "Virginia", "Potomac", more=[dredge])
    for fleet in ("Virginia", "Potomac"):
        assert rates(fewer, fleet) == pytest.approx(rates(usual, fleet))
        assert rates(more, fleet) == pytest.approx(rates(usual, fleet))
    assert warned(fewer, "only 10% of the usual effort in Maryland")
    assert "leave Maryland mostly unfished" in fewer.answer
    assert not warned(usual, "usual effort")


def test_a_fleet_whose_effort_is_all_in_closed_months_is_warned_of():
    fleets = [{"name": "Maryland", "effort_by_month": [1] + [0] * 11}]
    assert warned(run(baseline={"fleets": fleets}, options=[]), "land nothing: Maryland")


def test_rules_of_one_fleet_that_overlap_do_not_add():
    season = HARD_FEMALES | {"opens": "04-01", "closes": "11-30"}
    once, twice = (
        run(baseline={"rules": rules}, options=[])
        for rules in ([season], [season, season | {"opens": "06-01"}, season])
    )
    assert twice.summary == once.summary


def test_one_cut_gives_the_same_females_as_an_option_and_as_an_exploitation():
    cut = run(female_exploitation=0.25, options=[option("a", {"effort_multiplier": 0.6})])
    lower = run(female_exploitation=cut.summary[1].female_exploitation, options=[])
    assert cut.summary[1].females_change_percent > 5
    assert lower.summary[0].adult_females_millions == pytest.approx(
        cut.summary[1].adult_females_millions, rel=0.005
    )


def test_rows_after_the_year_have_no_effect():
    later = survey(adult_females_millions=9000, female_exploitation=0.9)
    assert tables(run(year=2015, survey=later)) == tables(run(survey=survey(2015)))


def test_the_seasons_own_catch_in_the_survey_does_not_inform_its_forecast():
    other = survey(2015, female_exploitation=0.5, harvest_million_lb=90)
    assert run(survey=other).outlook == run(survey=survey(2015)).outlook


def test_the_request_in_the_provenance_gives_the_same_result():
    first = run()
    assert execution.run(SEASON_OUTLOOK, first.provenance.request) == first


def test_the_tables_do_not_depend_on_how_the_work_is_split(monkeypatch):
    whole = run(replicates=60)
    monkeypatch.setattr(sizing, "_YEARS_A_PIECE", 1)
    assert run(replicates=60) == whole


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_a_preset_can_be_named_or_posted_back(preset):
    posted = run(baseline=preset.model_dump(mode="json"), options=[])
    assert tables(posted) == tables(run(baseline=preset.name, options=[]))


def test_a_presets_shares_are_about_what_its_fleets_take(default):
    rows = find(default.catch_by_shell, option="baseline", sex="female")
    for fleet in PRESETS[0].fleets:
        caught = sum(row.catch_millions for row in rows if row.fleet == fleet.name)
        share = caught / sum(row.catch_millions for row in rows)
        assert fleet.catch_share == pytest.approx(share, abs=0.04)


def test_a_users_calendar_may_cross_new_year():
    dredge = HARD_FEMALES | {"opens": "12-01", "closes": "03-31", "fleet": "dredge"}
    result = run(baseline={"rules": [dredge]}, female_exploitation=0.1)
    landed = find(result.catch_by_month, option="baseline")
    assert {row.month for row in landed if row.catch_lb} == {1, 2, 3, 12}
    assert result.female_exploitation_reached == pytest.approx(0.1, rel=0.001)


def test_an_assumption_is_named_until_it_is_replaced():
    names = ["bushel_lb", "baseline.fleets", "recreational_share", "(female_exploitation)"]
    names += ["female_price_ratio", "broods_per_season"]
    shares = {"Maryland": 0.6, "Virginia": 0.3, "Potomac": 0.1}
    replaced = run(
        bushel_lb=42,
        bay={"recreational_share": 0, "broods_per_season": 3},
        market={"female_price_ratio": 0.4},
        baseline={"fleets": [{"name": key, "catch_share": value} for key, value in shares.items()]},
        female_exploitation=0.25,
        options=[],
    )
    before, after = " ".join(run(options=[]).assumptions), " ".join(replaced.assumptions)
    assert [name for name in names if name in before and name not in after] == names


def test_a_change_that_rounds_to_nothing_has_no_minus_sign(result):
    summary = replace(result.summary[1], catch_change_percent=-0.01)
    outlook = replace(result.outlook[1], change_percent=-0.01)
    [said] = _effect(DEFAULT_OPTIONS[0], summary, outlook, [], 0)
    assert "the catch by +0.0% and next winter's females by +0.0%" in said


def changed(**change):
    return {"options": [option("a", change)]}


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ({"year": 1992}, "survey", "too few"),
        ({"survey": survey(1990, female_exploitation=None)}, "survey", "too few"),
        ({"year": 2031}, "year", "no row for 2031"),
        ({"survey": {"rows": []}}, "survey", "counts some adult females"),
        (changed(fleet="Delaware"), "options[0].changes[0].fleet", "Maryland, Virginia, Potomac"),
        (changed(shell="soft", effort_multiplier=0), "options[0].changes[0]", "matches no rule"),
        ({"options": [{"name": "baseline"}]}, "options[0].name", "taken"),
        ({"baseline": "last year"}, "baseline", "chesapeake-2025"),
        ({"baseline": {"rules": [HARD_FEMALES | {"sex": "x"}]}}, "baseline.rules[0].sex", "female"),
        ({"baseline": {"fleets": [{"name": "a", "catch_share": 1}]}}, "baseline.fleets", "Potomac"),
        ({"fit": {"job": "0" * 32}}, "fit.job", "result.json"),
    ],
)  # fmt: skip
def test_bad_input_is_refused_by_name(request_, field, words):
    error = refusal(SEASON_OUTLOOK, **request_)
    assert error.field == field
    assert words in error.message
