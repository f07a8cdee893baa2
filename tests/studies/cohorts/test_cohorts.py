import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.studies.cohorts import COHORTS

EXAMPLES = {example.name: example.request for example in COHORTS.examples}


def cohorts(**request):
    return run(COHORTS, request)


def figure(number):
    return run(COHORTS, EXAMPLES[f"figure-{number}"])


def annual(result, name):
    return np.array([getattr(year, name) for year in result.annual])


def last_catch_years(result):
    return [cohort.last_catch_year for cohort in result.cohorts]


def test_the_default_rates_are_those_of_exact_replacement():
    request = cohorts(years=1).provenance.request
    names = ["juvenile_mortality", "mortality_before_spawning", "mortality_after_spawning"]
    assert [request[cohort][name] for cohort in ("may", "august") for name in names] == (
        pytest.approx([0.921034, 0.033345, 0.767528, 0.657881, 0.135155, 0.460517], abs=5e-7)
    )


def test_exact_replacement_holds_for_a_thousand_years():
    result = cohorts(years=1000)
    assert annual(result, "year").tolist() == list(range(1, 1001))
    for cohort in ("may", "august"):
        assert annual(result, f"{cohort}_spawners") == pytest.approx(1e7, rel=1e-9)
    # Of 1.35 recruits a spawner, all but a thousandth of a spawner die, and 95% of those are catch.
    assert annual(result, "may_catch")[3:] == pytest.approx(0.95 * 1e7 * (1.35 - 0.001), rel=1e-9)


def test_the_printed_roundings_drift_about_two_percent_in_fifty_years():
    rounded = {"juvenile_mortality": 0.9210, "mortality_before_spawning": 0.0333}
    assert cohorts(years=50, may=rounded).annual[-1].may_spawners == pytest.approx(1.02e7, rel=5e-3)


@pytest.mark.parametrize(
    ("equation", "die", "share"),
    [
        ("listing", False, 0.455),
        ("listing", True, 0.658),
        ("baranov", False, 0.500),
        ("baranov", True, 0.735),
    ],
)
def test_may_share(equation, die, share):
    result = cohorts(catch_equation=equation, die_after_spawning=die)
    assert result.may_share == pytest.approx(share, abs=5e-4)


@pytest.mark.parametrize("equation", ["baranov", "listing"])
def test_one_adult_mortality_ends_the_catch_in_the_published_years(equation):
    result = cohorts(adult_mortality=0.3838, catch_equation=equation)
    assert last_catch_years(result) == [13, 42]
    assert result.annual[41].august_catch >= 1 > result.annual[42].august_catch
    assert "year 13" in result.answer


def test_dying_after_spawning_cannot_make_the_catch_last_her_44_years():
    """It leaves every hatch as it was, and only takes months of catch away."""
    living, dying = figure(9), figure(12)
    assert annual(dying, "august_spawners") == pytest.approx(annual(living, "august_spawners"))
    assert (annual(dying, "august_catch") <= annual(living, "august_catch")).all()
    assert last_catch_years(dying) == [13, 40]


def test_her_floor_of_one_crab_ends_the_stock_for_good():
    result = cohorts(adult_mortality=0.3838, catch_equation="listing", smallest_number=1)
    assert last_catch_years(result) == [12, 38]
    assert result.annual[-1].total_catch == 0
    assert result.may_share is None
    assert result.monthly[-1].mean_age_months is None


def test_her_program_adds_may_survivors_to_the_first_august_spawners():
    assert cohorts(catch_equation="listing").annual[0].august_spawners == pytest.approx(1.1e7)
    as_in_text = cohorts(catch_equation="listing", august_spawners_include_may=True)
    assert as_in_text.annual[0].august_spawners == pytest.approx(1e7)


@pytest.mark.parametrize(("may", "august"), [(5e6, 1e7), (1e8, 1e7), (1e7, 0)])
def test_the_first_spawners_do_not_change_the_final_share(may, august):
    result = cohorts(years=400, may={"first_spawners": may}, august={"first_spawners": august})
    assert result.may_share == pytest.approx(cohorts().may_share)


def test_abundance_and_mean_age_in_may_are_those_of_her_worked_example():
    """Equations 25A and 27A: May crabs of 24 months, and August crabs of 21 and 33."""
    row = next(row for row in cohorts().monthly if (row.year, row.month) == (35, 5))
    alive = {24: 1e7, 21: 1.35e7, 33: 0.9e7 * 1000 ** (-9 / 15)}
    assert row.abundance == pytest.approx(sum(alive.values()))
    assert row.mean_age_months == pytest.approx(np.average(list(alive), weights=[*alive.values()]))


def test_the_catch_is_that_of_stepping_through_the_months_one_by_one():
    sines = {"may": {"form": "sine"}, "august": {"form": "sine", "period_years": 12}}
    result = cohorts(years=30, adult_mortality=0.08, forcing=sines, catch_equation="listing")
    maturity, period, hatches = {5: 15, 8: 21}, {5: 4, 8: 12}, []
    assert len(result.monthly) > max(maturity.values())
    for row in result.monthly:
        caught = {5: 0, 8: 0}
        for hatch in hatches:
            hatch["age"] += 1
            born, is_adult = hatch["born"], hatch["age"] > maturity[hatch["born"]]
            hatch["alive"] *= math.exp(-0.08) if is_adult else 1e-6 ** (1 / maturity[born])
            caught[born] += is_adult * 0.95 * (1 - math.exp(-0.08)) * hatch["alive"]
        hatches = [hatch for hatch in hatches if hatch["age"] < maturity[hatch["born"]] + 18]
        if row.month in maturity:
            if row.year <= 2:
                hatches.append({"born": row.month, "age": 24, "alive": 1e7})
            spawners = sum(hatch["alive"] for hatch in hatches if hatch["age"] in (24, 27))
            wind = 1 + 0.5 * math.sin(2 * math.pi * row.year / period[row.month])
            hatches.append({"born": row.month, "age": 0, "alive": 1.35e6 * spawners * wind})
        assert [row.may_catch, row.august_catch] == pytest.approx([caught[5], caught[8]])


def test_a_series_is_standardized_and_then_ends():
    result = cohorts(years=6, forcing={"may": {"values": [10, None, 20, 30]}})
    assert annual(result, "may_forcing") == pytest.approx([0.75, 1, 1, 1.25, 1, 1])
    assert annual(result, "august_forcing") == pytest.approx(1)
    assert annual(result, "may_spawners")[2] == pytest.approx(0.75e7)
    assert len(result.warnings) == 2


def test_a_fourier_continuation_keeps_the_longest_waves():
    year = np.arange(40)
    slow, fast = np.sin(2 * np.pi * year / 10), np.cos(2 * np.pi * year / 2.5)
    values = (slow + fast)[:10]
    spread = 4 * values.std(ddof=1)
    for harmonics, waves in ((None, slow + fast), (1, slow)):
        series = {"form": "fourier", "values": values.tolist(), "harmonics": harmonics}
        result = cohorts(years=40, forcing={"august": series})
        assert annual(result, "august_forcing") == pytest.approx(1 + waves / spread)


@pytest.mark.parametrize(
    ("values", "warning"),
    [([0.1] * 3, "forces nothing"), ([None], "forces nothing"), ([-100] + [0] * 30, "is lost")],
)
def test_an_awkward_series_is_a_warning(values, warning):
    result = cohorts(years=10, forcing={"may": {"form": "series", "values": values}})
    assert warning in result.warnings[0]
    assert annual(result, "may_catch").min() >= 0


def test_figures_9_to_26_are_examples_that_go_as_she_says():
    assert {f"figure-{number}" for number in range(9, 27)} <= set(EXAMPLES)
    total = {number: annual(figure(number), "total_catch") for number in range(9, 27)}
    growth = {number: catch[-2:].sum() / catch[8:10].sum() for number, catch in total.items()}
    assert all(growth[number] < 1e-3 for number in (9, 12, 17, 26))
    assert all(growth[number] > 1e3 for number in (11, 14, 18, 19))
    assert all(0.7 < growth[number] < 1.3 for number in (10, 13, 15, 16, 20, 22))
    assert growth[23] < 1
    assert figure(20).may_share > 0.999
    assert np.ptp(annual(figure(22), "may_catch")[4:]) < 1e-3
    for number in (21, 24, 25):  # these settle into a two-year oscillation
        assert total[number][-1] == pytest.approx(total[number][-3], rel=0.01)
        assert total[number][-1] != pytest.approx(total[number][-2], rel=0.01)


def test_no_fishing_is_a_catch_of_zero():
    for result in (cohorts(fishing_share=0), cohorts(adult_mortality=0)):
        assert not annual(result, "total_catch").any()
        assert result.may_share is None
        assert result.monthly[-1].abundance > 0


def test_a_stock_too_large_to_count_is_null_and_says_so():
    result = run(COHORTS, {**EXAMPLES["figure-19"], "years": 1000})
    assert result.annual[-1].total_catch is None
    assert "too large to count" in result.warnings[0]
    assert last_catch_years(result) == [1000, 1000]


def test_a_rate_that_adult_mortality_replaces_is_a_warning():
    result = cohorts(years=1, adult_mortality=0.1, may={"mortality_after_spawning": 0.2})
    assert "in place of" in result.warnings[0]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"years": 1001}, "years"),
        ({"adult_mortality": -0.1}, "adult_mortality"),
        ({"may": {"juvenile_mortality": -1}}, "may.juvenile_mortality"),
        ({"forcing": {"may": {"form": "sine", "amplitude": 2}}}, "forcing.may.amplitude"),
        ({"forcing": {"may": {"form": "cosine"}}}, "forcing.may.form"),
        ({"forcing": {"may": [1, 2]}}, "forcing.may"),
        ({"forcing": {"may": {"form": "series"}}}, "forcing.may.values"),
    ],
)
def test_what_is_impossible_is_refused(body, field):
    with pytest.raises(InvalidRequest) as refusal:
        run(COHORTS, body)
    assert [error.field for error in refusal.value.errors] == [field]


rates = st.floats(0, 10)
any_cohort = st.fixed_dictionaries(
    {},
    optional={
        "first_spawners": st.floats(0, 1e15),
        "maturity_age_months": st.integers(1, 24),
        "last_age_months": st.integers(27, 120),
        "juvenile_mortality": rates,
        "mortality_before_spawning": rates,
        "mortality_after_spawning": rates,
    },
)
any_series = st.fixed_dictionaries(
    {
        "form": st.sampled_from(["series", "fourier"]),
        "values": st.lists(st.none() | st.floats(-1e12, 1e12), min_size=1, max_size=9),
        "standard_deviations": st.floats(0.01, 1000),
        "harmonics": st.none() | st.integers(1, 1000),
    }
)


@given(
    st.fixed_dictionaries(
        {
            "years": st.integers(1, 120),
            "may": any_cohort,
            "august": any_cohort,
            "eggs_per_spawning": st.floats(0, 1e8),
            "smallest_number": st.sampled_from([0, 1, 1e9]),
            "die_after_spawning": st.booleans(),
            "catch_equation": st.sampled_from(["baranov", "listing"]),
            "forcing": st.fixed_dictionaries({"may": any_series, "august": any_series}),
        }
    )
)
def test_any_request_runs_and_runs_again_from_its_provenance(body):
    result = run(COHORTS, body)
    assert run(COHORTS, result.provenance.request) == result
    assert all(row.total_catch is None or row.total_catch >= 0 for row in result.annual)


def test_what_has_no_effect_is_a_warning():
    assert "0 at every hatch" in cohorts(years=4, forcing={"may": {"period_years": 2}}).warnings[0]
    assert "outnumber" in cohorts(years=1, august={"first_spawners": 0}).warnings[0]
    assert cohorts(years=1).warnings == []
