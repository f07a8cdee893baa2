"""What the survey, the landings and the biology do to the outlook's baseline."""

import pytest

from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.readers import read
from tests.advice.outlook.runs import option, run, warned
from tests.support.bay import find, one, refusal, survey

# Million lb of Maryland's males, from April to December.
MALES_OF_2025 = [0.5, 1.2, 2.0, 2.6, 2.7, 2.3, 1.8, 0.6, 0.03]


def baseline(datasets=None, **request):
    return run(datasets, options=[], **request)


def landing(fleet="Maryland", sex="female", **more):
    return {"fleet": fleet, "sex": sex, **more}


def uploaded(text, kind):
    dataset = read(text if isinstance(text, bytes) else text.encode(), kind).dataset
    return {"datasets": {dataset.id: dataset}, kind: {"dataset": dataset.id}}


@pytest.fixture(scope="module")
def usual():
    return baseline()


@pytest.mark.slow
def test_the_agencys_file_gives_what_the_published_figures_do(shared_data):
    """Its counts of males, and a few of juveniles, have since been revised."""
    file = (shared_data / "survey/winter_dredge_1990_2020.csv").read_bytes()
    [ours], [theirs] = (
        baseline(year=2019, replicates=60, **s).summary for s in ({}, uploaded(file, "survey"))
    )
    assert (theirs.catch_lb, theirs.adult_females_millions) == pytest.approx(
        (ours.catch_lb, ours.adult_females_millions), rel=0.04
    )


def test_a_survey_with_no_catches_borrows_the_published_ones_and_says_so(shared_data, usual):
    file = (shared_data / "survey/winter_dredge_1990_2026.csv").read_bytes()
    result = baseline(**uploaded(file, "survey"))
    assert result.summary == usual.summary
    assert warned(result, "published")


@pytest.mark.parametrize("missing", ["juveniles_millions", "adult_females_millions"])
def test_a_newest_row_that_lacks_a_count_is_still_the_year_and_is_warned_of(missing):
    result = baseline(survey=survey(**{missing: None}))
    assert result.year == 2026
    assert warned(result, "The survey of 2026 has no count of")


def test_a_newest_row_with_neither_count_gives_the_year_before_and_says_so():
    result = baseline(survey=survey(juveniles_millions=None, adult_females_millions=None))
    assert result.year == 2025
    assert warned(result, "starts from the winter of 2025")


def test_a_count_with_a_slipped_digit_is_warned_of(usual):
    assert warned(baseline(survey=survey(adult_females_millions=810)), "Check the figure")
    assert not warned(usual, "Check the figure")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"year": 2025, "harvest_million_lb": 4.2}, "4.2 million lb landed in 2025"),
        ({"year": 2019, "harvest_million_lb": 610}, "610 million lb landed in 2019"),
        ({"year": 2024, "female_exploitation": 0.002}, "0.611 million females caught in 2024"),
        ({"year": 2012, "adult_females_millions": 950}, "950 million adult females in 2012"),
    ],
)
def test_a_slip_in_an_earlier_year_is_named_first(figures, words, usual):
    result = baseline(survey={"added_rows": [figures]})
    assert warned(result, f"as they are: {words}")
    assert "check the warnings before acting" in result.answer
    assert "check the warnings" not in usual.answer
    assert not warned(usual, "far from")


def test_an_earlier_count_of_zero_does_not_shrink_that_seasons_catch():
    *earlier, gap, last = survey()["rows"]
    zero, blank = (
        baseline(survey={"rows": [*earlier, gap | figures, last]})
        for figures in ({"juveniles_millions": n, "female_exploitation": 0.25} for n in (0, None))
    )
    assert zero.summary == blank.summary


def test_a_survey_that_counts_nothing_runs():
    empty = survey(juveniles_millions=0, adult_females_millions=0, adult_males_millions=0)
    result = run(survey=empty)
    assert (result.summary[1].catch_lb, result.summary[1].female_exploitation) == (0, None)
    assert warned(result, "counts no juveniles")


def test_one_draw_runs_and_says_that_it_has_no_intervals():
    result = run(replicates=1)
    assert result.outlook[1].change_low is None
    assert warned(result, "cannot show what is not known")


def test_warmer_water_moves_the_baseline(usual):
    warm = baseline(temperature={"warming_c": 3}).summary[0]
    assert warm.catch_lb > 1.1 * usual.summary[0].catch_lb
    assert warm.adult_females_millions != pytest.approx(
        usual.summary[0].adult_females_millions, rel=0.01
    )


def test_a_mortality_that_is_given_moves_the_baseline_and_is_warned_of(usual):
    result = baseline(biology={"natural_mortality": 1.5})
    assert result.summary[0].adult_females_millions < 0.7 * usual.summary[0].adult_females_millions
    assert warned(result, "the fit did not have them: biology.natural_mortality")


def test_an_exploitation_is_the_committees_and_sets_the_effort():
    result = baseline(female_exploitation=0.25)
    caught = sum(row.catch_millions for row in find(result.catch_by_shell, sex="female"))
    assert caught == pytest.approx(0.25 * (81 + 228 / 2 / 0.4), rel=0.001)
    assert result.female_exploitation_reached == pytest.approx(0.25, rel=0.001)


def test_an_exploitation_that_cannot_be_taken_is_reported_with_the_rate_reached():
    result = baseline(female_exploitation=0.95)
    reached = result.female_exploitation_reached
    assert result.female_exploitation_asked == 0.95
    assert 0.3 < reached == result.outlook[0].female_exploitation < 0.9
    assert warned(result, f"The rate reached is {reached:.1%}")
    assert "since it cannot take the 95% that was asked" in result.answer


def test_no_exploitation_lands_nothing_and_its_changes_are_undefined():
    result = run(female_exploitation=0)
    assert {(row.catch_lb, row.change_percent) for row in result.catch} == {(0, None)}
    assert {(row.female_exploitation, row.change_percent) for row in result.outlook} == {(0, 0)}


def test_shares_of_the_catch_that_are_given_are_met():
    shares = {"Maryland": 0.2, "Virginia": 0.7, "Potomac": 0.1}
    fleets = [{"name": name, "catch_share": share} for name, share in shares.items()]
    rows = find(baseline(baseline={"fleets": fleets}).catch_by_shell, sex="female")
    for name, share in shares.items():
        caught = sum(row.catch_millions for row in find(rows, fleet=name))
        assert caught / sum(row.catch_millions for row in rows) == pytest.approx(share, abs=0.001)


def test_landings_are_taken_and_a_zero_is_not_a_blank():
    landings = [
        landing(month=6, catch_lb=1e6),
        landing(month=7, catch_lb=0),
        landing(month=8, catch_lb=None),
        landing("Virginia", None, catch_lb=15e6),
    ]
    result = baseline(landings=landings)
    june, july, august = find(result.catch_by_month, fleet="Maryland", sex="female")[5:8]
    assert june.catch_lb == pytest.approx(1e6, rel=0.01)
    assert july.catch_lb == 0 < august.catch_lb
    virginia = one(result.catch_by_fleet, fleet="Virginia")
    assert (virginia.low, virginia.high) == pytest.approx((15e6, 15e6), rel=0.01)


def test_a_real_years_landings_are_met_and_the_assumptions_agree_with_the_tables():
    landings = [
        landing(sex="male", month=month, catch_lb=million * 1e6)
        for month, million in enumerate(MALES_OF_2025, 4)
    ]
    result = baseline(year=2025, landings=landings, replicates=40)
    months = find(result.catch_by_month, fleet="Maryland", sex="male")[3:]
    assert [row.catch_lb / 1e6 for row in months] == pytest.approx(MALES_OF_2025, rel=0.02)
    assert not warned(result, "cannot give")
    said = " ".join(result.assumptions)
    assert "The landings set the effort of their fleets" in said
    assert "exploitation of" not in said


def test_large_landings_are_evidence_of_more_crabs_and_an_exploitation_is_not():
    landed = baseline(landings=[landing(each, catch_lb=12e6) for each in ("Maryland", "Virginia")])
    imposed = baseline(female_exploitation=landed.female_exploitation_reached)
    ours, theirs = (each.summary[0].adult_females_millions for each in (landed, imposed))
    assert ours > 1.1 * theirs


def test_a_file_of_landings_gives_what_its_rows_do():
    file = 'Year,Month,State,Pounds\n2025,June,MD,9\n2026,June,MD,"2,000,000"\n2026,July,MD,0\n'
    rows = [landing(sex=None, month=6, catch_lb=2e6), landing(sex=None, month=7, catch_lb=0)]
    assert baseline(**uploaded(file, "landings")).catch == baseline(landings=rows).catch


def test_a_row_with_no_month_does_not_turn_a_few_months_into_a_season():
    file = "year,month,fleet,sex,lb\n2026,4,MD,male,2e5\n2026,5,MD,male,8e5\n2026,,VA,male,4e6\n"
    stray = baseline(**uploaded(file + "2026,,MD,male,3000\n", "landings"))
    assert stray.catch == baseline(**uploaded(file, "landings")).catch
    assert warned(stray, "left out: 3,000 lb")


def test_a_later_opening_counts_from_the_rules_and_not_from_the_first_landings():
    later = option("later", {"fleet": "Maryland", "delay_opening_days": 14})
    result = run(landings=[landing(sex=None, month=4, catch_lb=0)], options=[later])
    assert result.summary[1].catch_change_percent == pytest.approx(0, abs=1e-9)


def test_landings_that_cannot_be_taken_are_reported():
    assert warned(baseline(landings=[landing(catch_lb=1e9)]), "cannot give these landings")


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ({"landings": [landing("Delaware", catch_lb=1)]}, "landings[0].fleet", "Maryland"),
        ({"landings": [landing(month=1, catch_lb=1)]}, "landings[0].catch_lb", "closes Maryland"),
        ({"landings": [landing(), landing(month=5)]}, "landings[1].month", "no other row"),
        (uploaded("year,fleet,lb\n2026,Ohio,5\n", "landings"), "landings.dataset", "known fleet"),
        (uploaded("year,fleet,lb\n2011,MD,5\n", "landings"), "landings.dataset", "for 2026"),
    ],
)  # fmt: skip
def test_bad_landings_are_refused_by_name(request_, field, words):
    error = refusal(SEASON_OUTLOOK, **request_)
    assert error.field == field
    assert words in error.message
