"""Other rows, or an earlier year, fit each draw's yearly values again."""

import numpy as np
import pytest

import bluecrab
from bluecrab.advice.fit.observations import in_order, known_by
from bluecrab.advice.fit.unknowns import SPAWNERS
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.advice.setting.past import past_of
from bluecrab.advice.setting.past_rounds import PastAsked
from tests.support.stocks import made_up_fit


def females(rows, year, draws=200):
    fit = stored_fit()
    past = past_of(PastAsked(fit, fit.id, tuple(in_order(rows)), year, draws))
    return np.exp(past.yearly[SPAWNERS][:, -1])


def outlook(**request):
    asked = {"fit": made_up_fit(), "options": [], "replicates": 10, "seed": 1}
    return bluecrab.run("season-outlook", asked | request)


def index(year, value):
    row = {"source": "autumn trawl", "measure": "index", "month": 10, "min_width_mm": 100}
    return {"rows": [row | {"year": year, "value": value, "cv": 0.15}]}


def test_fitting_again_to_all_but_the_same_rows_gives_the_fits_own_january():
    *rows, last = stored_fit().observed
    own = np.log(females([*rows, last], 2026))
    again = np.log(females([*rows, last._replace(value=last.value * 1.0001)], 2026))
    assert again.mean() == pytest.approx(own.mean(), abs=0.02)
    assert again.std() == pytest.approx(own.std(), rel=0.15)


def test_no_draw_depends_on_how_many_are_asked_for():
    rows = known_by(stored_fit().observed, 2020)
    assert females(rows, 2020, 3) == pytest.approx(females(rows, 2020, 8)[:3], rel=1e-4)


def test_a_newer_index_moves_the_stock_its_own_way_and_the_year_on():
    low, high = (outlook(observations=index(2026, value)) for value in (1, 9))
    assert low["year"] == high["year"] == outlook()["year"] + 1
    for name in ("catch_lb", "adult_females_millions"):
        assert high["summary"][0][name] > 1.2 * low["summary"][0][name]


def test_later_rows_have_no_effect():
    plain, changed = outlook(year=2023), outlook(year=2023, observations=index(2023, 40))
    assert plain["summary"] == changed["summary"]
    assert (
        outlook(year=2024)["summary"] != outlook(year=2024, observations=index(2023, 9))["summary"]
    )


def test_a_survey_that_the_fit_never_had_is_refused():
    other = {"rows": [index(2026, 1)["rows"][0] | {"source": "seine"}]}
    with pytest.raises(bluecrab.InvalidRequest, match=r"seine's index.*give it to bay-fit"):
        outlook(observations=other)
