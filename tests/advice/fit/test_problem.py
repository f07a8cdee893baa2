"""The fit's misfits and their slopes, against sums worked another way."""

import numpy as np
import pytest

from bluecrab.advice.fit.observations import Series
from bluecrab.advice.fit.seen import Seen
from bluecrab.advice.fit.unknowns import RECRUITS
from bluecrab.stock import crabs
from bluecrab.stock.grid import EDGES_MM, WIDTHS_MM
from tests.support.stocks import MADE_UP, problem_for, three_places, two_places, with_sizes

YEARS = range(2014, 2023)


def year_of(request):
    problem = problem_for(request)
    values, yearly = problem.unpack(problem.first_point(0.4)[None])
    *_, (past, outcome) = problem.replay.run(values, yearly, by_width=True)
    return Seen(problem.design, values, past, outcome), past, outcome


@pytest.mark.parametrize("layout", [two_places, three_places, with_sizes])
def test_years_that_share_a_run_give_the_slopes_that_each_gives_alone(layout):
    problem, random = problem_for(layout(YEARS)), np.random.default_rng(1)
    point = problem.first_point()
    point += 0.1 * random.standard_normal(len(point))
    misfits, slopes = problem.linearised(point)
    for direction in random.standard_normal((3, len(point))):
        alone = (problem.misfits((point + 1e-4 * direction)[None])[0] - misfits) / 1e-4
        assert np.linalg.norm(slopes @ direction - alone) < 0.03 * np.linalg.norm(alone)


def test_the_parts_of_a_catch_add_up_to_the_whole():
    seen, _, outcome = year_of(three_places(YEARS))

    def landed(source="all fleets", **crabs):
        return seen.by_month(Series(source, "catch_lb", **crabs)).sum()

    assert landed() == pytest.approx(outcome.pounds.sum() * 1e6)
    for parts in (
        [{"sex": "male"}, {"sex": "female"}],
        [{"mature": True}, {"mature": False}],
        [{"max_width_mm": 140}, {"min_width_mm": 140}],
        [{"place": name} for name in ("North", "South", "Sea")],
        [{"source": f"{name} pots"} for name in ("North", "South", "Sea")],
    ):
        assert sum(landed(**each) for each in parts) == pytest.approx(landed())
    assert landed(sex="male", max_width_mm=EDGES_MM[EDGES_MM < 127][-1]) == 0


def test_a_survey_sees_the_crabs_of_its_month_place_and_widths():
    seen, past, outcome = year_of(two_places(YEARS))
    series = Series("trawl", "index", "male", place="Head", min_width_mm=EDGES_MM[50])
    january, december = (x[0, 1, 0, :, 50:].sum() for x in (past.ahead.crabs, outcome.survivors))
    by_month = seen.by_month(series)[0]
    # Nothing molts or is fished in those months, so the males only die, at one rate.
    half = np.exp(-past.ahead.life.parameters.male_mortality[0] * 31 / 365 / 2)
    assert by_month[[0, 11]] == pytest.approx([january * half, december / half], rel=0.005)
    weight_lb = past.ahead.life.parameters.male_weight_lb[0] * (WIDTHS_MM[50:] / 140) ** 2.7
    pounds = past.ahead.crabs[0, 1, 0, :, 50:].sum(axis=0) @ weight_lb
    by_weight = seen.by_month(series._replace(measure="weight_index"))
    assert by_weight[0, 0] == pytest.approx(pounds * half, rel=0.005)


def test_a_span_that_crosses_new_year_takes_the_months_of_both_years():
    rows = [
        row | {"month": 7} if row["source"] == "pots" else row
        for row in MADE_UP["observations"]["rows"]
    ]
    problem = problem_for(MADE_UP | {"observations": {"rows": rows}})
    point = problem.first_point() + np.linspace(0, 0.3, len(problem.first_point()))
    values, yearly = problem.unpack(point[None])
    pounds = {
        past.year: outcome.schedule.by_month(outcome.pounds).sum(axis=(0, 1, 2)) * 1e6
        for past, outcome in problem.replay.run(values, yearly)
    }
    at = [(x.series.source, x.rows[0].year) for x in problem.figures.amounts].index(("pots", 2020))
    expected = pounds[2020][6:].sum() + pounds[2021][:6].sum()
    assert problem.fitted(values, yearly).amounts[0, at] == pytest.approx(expected)


def test_a_catch_of_zero_is_a_year_without_fishing():
    rows = [
        row | {"value": 0} if (row["source"], row["year"]) == ("pots", 2020) else row
        for row in MADE_UP["observations"]["rows"]
    ]
    problem = problem_for(MADE_UP | {"observations": {"rows": rows}})
    years = problem.replay.run(*problem.unpack(problem.first_point()[None]))
    assert [past.year for past, outcome in years if not outcome.pounds.any()] == [2020]


def test_an_index_under_a_fleets_name_is_its_catch_over_its_effort():
    seen, _, _ = year_of(MADE_UP)
    index, pounds, effort = (
        seen.by_month(Series("pots", each))[0] for each in ("weight_index", "catch_lb", "effort")
    )
    assert index[2:11] * 1e6 == pytest.approx(pounds[2:11] / effort[2:11])
    assert index[0] * 1e6 == pytest.approx(pounds.sum() / effort.sum())


def test_with_no_count_januarys_juveniles_are_those_that_will_be_recruits():
    # All settle in autumn, so January's juveniles hold one year's recruits and a few stragglers.
    problem = problem_for(MADE_UP)
    values, yearly = problem.unpack(problem.first_point()[None])
    *_, (past, _) = problem.replay.run(values, yearly)
    january, life = past.ahead.crabs, past.ahead.life
    recruits = np.exp(yearly[RECRUITS][0, -2])
    assert crabs.census(january, life.constants)[0, crabs.JUVENILES] > 2.5 * recruits
    assert crabs.counted(january, life)[0, crabs.JUVENILES] == pytest.approx(recruits, rel=0.3)
