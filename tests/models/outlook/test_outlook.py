from dataclasses import replace

import pytest
from bluecrab.models.outlook.words import answer

from api_schemas.outlook import OutlookRequest
from bluecrab import execution
from bluecrab.inputs.presets import PRESETS
from bluecrab.models.assessment import ASSESSMENT
from bluecrab.models.outlook import SEASON_OUTLOOK
from bluecrab.readers import read
from tests.support.bay import find, one, refusal, survey, tables

SMALL = {"crabs": 5000, "replicates": 3, "seed": 1}
CHANGES = {
    "nothing": [{"delay_opening_days": 0, "effort_multiplier": 1}],
    "the same limit": [{"sex": "female", "shell": "hard", "min_width_mm": 0}],
    "later": [{"delay_opening_days": 21}],
    "earlier close": [{"close_early_days": 30}],
    "closure": [{"closed_from": "10-01", "closed_to": "10-21"}],
    "less effort": [{"sex": "female", "effort_multiplier": 0.8}],
    "largest spared": [{"sex": "female", "max_width_mm": 165}],
    "Maryland halves": [{"fleet": "Maryland", "effort_multiplier": 0.5}],
    "male limit": [{"sex": "male", "shell": "hard", "min_width_mm": 160}],
    "closed": [{"effort_multiplier": 0}],
}
DREDGE = {"sex": "female", "shell": "hard", "opens": "12-01", "closes": "03-31", "fleet": "dredge"}


def run(datasets=None, **request):
    return execution.run(SEASON_OUTLOOK, {**SMALL, **request}, datasets)


def option(name, **more):
    return {"name": name, "changes": CHANGES[name], **more}


def landing(fleet="Maryland", sex="female", **more):
    return {"fleet": fleet, "sex": sex, **more}


@pytest.fixture(scope="module")
def result():
    options = [option(name) for name in CHANGES]
    options.append(option("closure", effort_displaced=1) | {"name": "displaced"})
    options.append(option("closed", effective_from="09-01") | {"name": "from September"})
    return run(options=options, crabs=20_000)


def test_the_default_request_gives_the_bays_pounds_and_tight_changes():
    result = execution.run(SEASON_OUTLOOK, {"seed": 1})
    assert 35e6 < result.summary[0].catch_lb < 120e6
    assert result.female_exploitation_reached == pytest.approx((0.21 + 0.23 + 0.17) / 3, rel=0.005)
    assert max(row.change_standard_error for row in result.outlook) < 0.1
    assert min(row.change_percent for row in result.outlook[1:]) > 0.3
    assert "They are old" in result.warnings[0]
    assert "not the official" in result.assumptions[0]


def test_the_agencys_file_gives_what_the_published_figures_do(shared_data):
    dataset = read(
        (shared_data / "survey/winter_dredge_1990_2020.csv").read_bytes(), "survey"
    ).dataset
    request = SEASON_OUTLOOK.examples[1].request
    uploaded = run({dataset.id: dataset}, survey={"dataset": dataset.id}, **request)
    assert uploaded.summary == run(**request).summary
    assert uploaded.warnings == []


def test_the_baselines_females_are_the_assessments_forecast():
    request = {"year": 2014, "female_exploitation": 0.3}
    baseline = run(options=[], **request).outlook[0]
    assessed = execution.run(ASSESSMENT, request | {"skill_years": 0, "retrospective_years": 0})
    for name in ("adult_females_millions", "low", "high", "probability_below_threshold"):
        assert getattr(baseline, name) == pytest.approx(getattr(assessed.status[-1], name))


@pytest.mark.parametrize("name", ["nothing", "the same limit"])
def test_a_change_that_changes_nothing_gives_the_baseline_exactly(result, name):
    dumped = result.model_dump()
    for table in ("outlook", "catch", "catch_by_month"):
        renamed = [row | {"option": "baseline"} for row in dumped[table] if row["option"] == name]
        assert renamed == [row for row in dumped[table] if row["option"] == "baseline"]
    assert one(result.outlook, option=name).change_percent == 0


@pytest.mark.parametrize(
    "name", ["later", "earlier close", "closure", "less effort", "largest spared"]
)
def test_restraint_lowers_the_catch_and_raises_females(result, name):
    outlook, baseline = one(result.outlook, option=name), result.outlook[0]
    assert one(result.catch_by_option, option=name).change_high < 0 < outlook.change_low
    assert outlook.probability_below_threshold < baseline.probability_below_threshold
    assert outlook.female_exploitation < baseline.female_exploitation


def test_one_fleets_restraint_raises_the_others_catch(result):
    for row in find(result.catch, option="Maryland halves"):
        assert (row.change_percent < 0) == (row.fleet == "Maryland")


def test_a_male_size_limit_leaves_females_alone(result):
    assert one(result.outlook, option="male limit").change_percent == 0
    for row in find(result.catch, option="male limit"):
        assert row.change_percent == 0 if row.sex == "female" else row.change_percent < 0


def test_displaced_effort_undoes_most_of_a_closure(result):
    closure, displaced = (one(result.outlook, option=name) for name in ("closure", "displaced"))
    assert abs(displaced.change_percent) < closure.change_percent / 2


def test_an_option_is_the_baseline_until_it_takes_effect(result):
    baseline = find(result.catch_by_month, option="baseline")
    for row, usual in zip(
        find(result.catch_by_month, option="from September"), baseline, strict=True
    ):
        assert row.catch_lb == (usual.catch_lb if row.month < 9 else 0)


def test_fleets_sexes_and_months_sum_to_the_total(result):
    for total in result.catch_by_option:
        assert total.catch_bushels * 40 == pytest.approx(total.catch_lb)
        assert total.low <= total.catch_lb <= total.high
        for table in (result.catch, result.catch_by_fleet, result.catch_by_month):
            parts = sum(row.catch_lb for row in find(table, option=total.option))
            assert parts == pytest.approx(total.catch_lb)


def test_the_calendar_shows_each_options_rules(result):
    def spells(name):
        rows = find(result.calendar, option=name, fleet="Maryland", sex="female", shell="hard")
        return [(row.opens, row.closes, row.relative_effort) for row in rows]

    assert spells("later") == [("04-22", "11-30", 1)]
    assert spells("closure") == [("04-01", "09-30", 1), ("10-22", "11-30", 1)]
    assert spells("less effort") == [("04-01", "11-30", 0.8)]
    assert spells("closed") == []


def test_rows_after_the_year_have_no_effect():
    later = survey(adult_females_millions=9000, female_exploitation=0.9)
    assert tables(run(year=2015, survey=later)) == tables(run(survey=survey(2015)))


def test_the_request_in_the_provenance_gives_the_same_result():
    first = run()
    assert execution.run(SEASON_OUTLOOK, first.provenance.request) == first


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_a_preset_can_be_named_or_posted_back(preset):
    posted = run(baseline=preset.model_dump(mode="json"), options=[])
    assert posted == run(baseline=preset.name, options=[])


def test_a_users_calendar_may_cross_new_year():
    result = run(baseline={"rules": [DREDGE]}, female_exploitation=0.1)
    landed = find(result.catch_by_month, option="baseline")
    assert {row.month for row in landed if row.catch_lb} == {1, 2, 3, 12}
    assert result.female_exploitation_reached == pytest.approx(0.1, rel=0.02)


def test_an_exploitation_that_cannot_be_taken_is_reported_with_the_rate_reached():
    result = run(female_exploitation=0.95, options=[])
    reached = result.female_exploitation_reached
    assert (result.female_exploitation_asked, result.outlook[0].female_exploitation) == (
        0.95,
        reached,
    )
    assert 0.4 < reached < 0.7
    assert f"The rate reached is {reached:.1%}" in result.warnings[1]


def test_no_exploitation_lands_nothing_and_its_changes_are_undefined():
    result = run(female_exploitation=0)
    assert {(row.catch_lb, row.change_percent) for row in result.catch} == {(0, None)}
    assert {(row.female_exploitation, row.change_percent) for row in result.outlook} == {(0, 0)}


def test_a_survey_that_counts_nothing_runs():
    empty = survey(juveniles_millions=0, adult_females_millions=0, adult_males_millions=0)
    result = run(survey=empty)
    assert (result.summary[1].catch_lb, result.summary[1].female_exploitation) == (0, None)
    assert any("counts no juveniles" in warning for warning in result.warnings)


def test_landings_are_taken_and_a_zero_is_not_a_blank():
    landings = [
        landing(month=6, catch_lb=3e6),
        landing(month=7, catch_lb=0),
        landing(month=8, catch_lb=None),
        landing("Virginia", "male", catch_lb=15e6),
    ]
    result = run(landings=landings, options=[], crabs=20_000)
    june, july, august = find(result.catch_by_month, fleet="Maryland", sex="female")[5:8]
    assert june.catch_lb == pytest.approx(3e6, rel=0.03)
    assert july.catch_lb == 0 < august.catch_lb
    males = one(result.catch_by_month, fleet="Maryland", sex="male", month=6)
    assert males.daily_fishing_mortality == june.daily_fishing_mortality
    virginia = one(result.catch, fleet="Virginia", sex="male")
    assert (virginia.low, virginia.high) == pytest.approx((15e6, 15e6), rel=0.03)
    assert result.female_exploitation_asked is None


def test_a_later_opening_counts_from_the_rules_and_not_from_the_first_landings():
    idle = [landing(sex=sex, month=4, catch_lb=0) for sex in ("male", "female")]
    later = {"name": "later", "changes": [{"fleet": "Maryland", "delay_opening_days": 14}]}
    assert run(landings=idle, options=[later]).summary[1].catch_change_percent == 0


def test_landings_that_cannot_be_taken_are_reported():
    result = run(landings=[landing(catch_lb=1e9)], options=[])
    assert any("cannot give these landings" in warning for warning in result.warnings)


def test_an_assumption_is_named_until_it_is_replaced():
    names = ["bushel_lb", "juvenile_catchability", "baseline.fleets", "males_per_female"]
    names += ["weight_exponent", "recreational_share", "(female_exploitation)"]
    shares = {"Maryland": 0.6, "Virginia": 0.3, "Potomac": 0.1}
    request = {"survey": survey(adult_males_millions=None), "options": []}
    replaced = run(
        bushel_lb=42,
        bay={"juvenile_catchability": 0.5, "males_per_female": 1, "recreational_share": 0},
        biology={"weight_exponent": 2.1},
        baseline={"fleets": [{"name": key, "catch_share": value} for key, value in shares.items()]},
        female_exploitation=0.25,
        **request,
    )
    before, after = " ".join(run(**request).assumptions), " ".join(replaced.assumptions)
    assert [name for name in names if name in before and name not in after] == names


def test_even_rates_are_named_as_assumed_until_landings_are_given_by_month():
    for month, is_named in ((None, True), (6, False)):
        result = run(options=[], landings=[landing(month=month, catch_lb=2e6)])
        assert ("one daily rate all season" in " ".join(result.assumptions)) == is_named


def test_a_change_that_rounds_to_nothing_has_no_minus_sign(result):
    tiny = replace(result.summary[1], catch_change_percent=-0.01, females_change_percent=-0.01)
    said = answer(OutlookRequest(), [result.summary[0], tiny], result.outlook[0])
    assert "the catch by +0.0% and females by +0.0%" in said


def changed(**change):
    return {"options": [{"name": "a", "changes": [change]}]}


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ({"year": 1992}, "survey", "too few"),
        ({"survey": survey(1990, female_exploitation=None)}, "survey", "too few"),
        ({"year": 2020, "survey": survey(juveniles_millions=None)}, "year", "no juveniles"),
        ({"year": 2031}, "year", "no row for 2031"),
        ({"survey": {"rows": []}}, "survey", "both juveniles and adult females"),
        (changed(fleet="Delaware"), "options[0].changes[0].fleet", "Maryland, Virginia, Potomac"),
        (changed(shell="soft", effort_multiplier=0), "options[0].changes[0]", "matches no rule"),
        ({"options": [{"name": "baseline"}]}, "options[0].name", "taken"),
        ({"baseline": "last year"}, "baseline", "chesapeake-2025"),
        ({"baseline": {"rules": [DREDGE | {"sex": "both"}]}}, "baseline.rules[0].sex", "female"),
        ({"baseline": {"fleets": [{"name": "a", "catch_share": 1}]}}, "baseline.fleets", "Potomac"),
        ({"landings": [landing("Delaware", catch_lb=1)]}, "landings[0].fleet", "Maryland"),
        ({"landings": [landing(month=1, catch_lb=1)]}, "landings[0].catch_lb", "closes Maryland"),
        ({"landings": [landing(), landing(month=5)]}, "landings[1].month", "no other row"),
    ],
)  # fmt: skip
def test_bad_input_is_refused_by_name(request_, field, words):
    error = refusal(SEASON_OUTLOOK, **request_)
    assert error.field == field
    assert words in error.message
