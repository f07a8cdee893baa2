"""What a request gives the fit, and what is refused before anything is run."""

import numpy as np
import pytest

import bluecrab
from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit import BAY_FIT
from bluecrab.advice.fit.observations import CATCH_PATTERN, POUNDS
from bluecrab.advice.fit.record import Record
from bluecrab.errors import InvalidRequest
from bluecrab.inputs.case import Case
from bluecrab.readers import read
from bluecrab.stocks import DEFAULT
from tests.support.bay import refusal, survey
from tests.support.stocks import MADE_UP, two_places

ROWS, SOUND = MADE_UP["observations"]["rows"], MADE_UP["stock"]
# Maryland's catch here peaks in August, and not in October as the published one does.
SHAPES = {"Maryland": [0, 0, 0, 1, 4, 8, 12, 14, 10, 6, 2, 0], "Virginia": [0, 0, 1, *[6] * 8, 0]}


def upload(lines, kind, field=None):
    dataset = read("\n".join(lines).encode(), kind).dataset
    return {dataset.id: dataset}, {field or kind: {"dataset": dataset.id}}


def landings(years=range(2009, 2017), fleets=SHAPES, dollars_per_lb=2):
    lines = [
        f"{year},{month},{name},{size * 5e5},{size * 5e5 * dollars_per_lb},{size}"
        for year in years
        for name, shape in zip(fleets, SHAPES.values(), strict=False)
        for month, size in enumerate(shape, 1)
    ]
    return upload(["year,month,fleet,catch_lb,value_dollars,effort", *lines], "landings")


def record(datasets=None, **request):
    return Record.of(Case("bay-fit", BayFitRequest.model_validate(request), datasets or {}))


def sound(*added, rows=ROWS, **stock):
    return {"stock": SOUND | stock, "observations": {"rows": [*rows, *added]}}


def test_an_agencys_landings_replace_the_published_months_effort_and_prices():
    datasets, request = landings()
    own = record(datasets, **request)
    later = [x for x in own.rows if x.series.measure == CATCH_PATTERN and x.year == 2010]
    assert {row.series.source for row in later} == {"Maryland", "Virginia"}
    assert any(x.series.measure == CATCH_PATTERN and x.year == 2005 for x in own.rows)
    assert own.design.stock.places[0].effort_by_month == SHAPES["Maryland"]
    assert {price.dollars_per_lb for price in own.design.stock.prices} == {2}
    assert own.design.stock.price_years == [2009, 2016]


@pytest.mark.parametrize(("price", "is_odd"), [(0.002, True), (1, False), (3, False), (80, True)])
def test_a_price_that_shows_a_slip_of_unit_is_warned_of(price, is_odd):
    datasets, request = landings(dollars_per_lb=price)
    assert any("prices far from" in each for each in record(datasets, **request).warnings) == is_odd


@pytest.mark.parametrize(("are_complete", "million_lb"), [(None, 85), (False, 85), (True, 53)])
def test_only_complete_landings_give_the_total_pounds(are_complete, million_lb):
    datasets, request = landings()
    rows = record(datasets, **request, landings_are_complete=are_complete).rows
    pounds = [x.value for x in rows if x.series.measure == "catch_lb" and x.year == 2010]
    assert sum(pounds) == pytest.approx(million_lb * 1e6)


def test_landings_are_complete_where_nothing_else_gives_a_catch():
    datasets, request = landings(range(2014, 2026), ["POTS"])
    own = record(datasets, **request, **sound(rows=[x for x in ROWS if x["source"] != "pots"]))
    assert sum(x.value for x in own.rows if x.series[:2] == ("pots", "catch_lb")) == 12 * 57 * 5e5


def test_a_winter_that_counts_nothing_is_left_out():
    counts = "juveniles_millions", "adult_females_millions", "adult_males_millions"
    own = record(survey={"added_rows": [{"year": 2012} | dict.fromkeys(counts, 0)]})
    assert [row.series for row in own.rows if row.year == 2012 and row.cv is None][:1] == [POUNDS]
    assert not any(row.year == 2012 and row.winter_count is not None for row in own.rows)
    assert any("counts of 0 in 2012" in each for each in own.warnings)


def test_another_stock_borrows_nothing_from_the_chesapeake():
    own = record(**sound(facts={}))
    assert {row.series.source for row in own.rows} == {row["source"] for row in ROWS}
    assert (own.warnings, own.caveat) == ([], None)
    copy = DEFAULT.stock.model_dump(mode="json")
    assert record(stock=copy).rows == record().rows
    assert "no catch at all" in refusal(BAY_FIT, stock=copy | {"name": "Delaware Bay"}).message


def test_a_second_survey_adds_to_the_published_one():
    trawl = {"source": "trawl", "measure": "index", "month": 9, "max_width_mm": 60, "value": 2}
    own = record(observations={"rows": [trawl | {"year": year} for year in range(2000, 2020)]})
    assert {"trawl_catchability", "female_catchability"} <= own.design.lasting.keys()


def test_the_order_of_rows_and_sources_changes_nothing():
    halves = [{"rows": ROWS[:9:-1]}, {"rows": ROWS[:10]}]
    assert record(stock=SOUND, observations=halves).rows == record(**MADE_UP).rows


def test_the_sexes_are_held_alike_unless_the_record_tells_them_apart():
    alike, apart = (record(**each).design.lasting for each in (MADE_UP, two_places()))
    assert {"fishing", "natural_mortality"} <= alike.keys()
    assert not any("male_fishing" in name or "male_mortality" in name for name in alike)
    assert {"head_male_fishing", "head_female_fishing", "male_mortality"} <= apart.keys()


def test_a_recorded_year_has_its_own_temperatures_and_any_other_the_mean():
    days = np.arange("2017", "2019", dtype="datetime64[D]")
    lines = [f"{day},{15 + 10 * (str(day) >= '2018')}" for day in days]
    datasets, source = upload(["date,temperature_c", *lines], "temperature")
    climate = record(datasets, **sound(**source)).climate
    assert [set(climate.in_year(x)) for x in (2017, 2018, 2020)] == [{15}, {25}, {20}]


def test_monthly_temperatures_keep_their_means():
    daily_c = record(**MADE_UP).climate.in_year(2021)
    months = (
        np.arange("2021", "2022", dtype="datetime64[D]").astype("datetime64[M]").astype(int) % 12
    )
    means = np.bincount(months, daily_c) / np.bincount(months)
    assert means == pytest.approx(SOUND["temperature"]["monthly_c"], abs=0.2)


CATCH = {"source": "pots", "measure": "catch_lb", "year": 2013, "value": 5}
TRAWL = {"source": "trawl", "measure": "index", "year": 2015, "value": 1}
LAST = f"observations.rows[{len(ROWS)}]"


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        (sound(CATCH | {"source": "dredges"}), LAST, "no such fleet. It must be from one of pots"),
        (
            sound(CATCH | {"year": 2012, "month": 12, "months": 3}),
            LAST,
            "from December to February",
        ),
        (sound(TRAWL | {"measure": "size_share"}), f"{LAST}.min_width_mm", "needs a class"),
        (sound(TRAWL | {"value": 0}), f"{LAST}.value", "log scale"),
        (sound(TRAWL | {"place": "Neuse"}), LAST, "has no places"),
        (sound(TRAWL | {"max_width_mm": 5}), LAST, "millimetres"),
        (sound(TRAWL | {"year": 1905}), "observations", "trawl's index of 1905"),
        (sound(rows=[x for x in ROWS if x["year"] > 2022]), "observations", "too short"),
        (sound(rows=[x for x in ROWS if x["source"] != "pots"]), "observations", "no catch at all"),
        (sound(rows=[x for x in ROWS if x["source"] == "pots"]), "observations", "an index"),
        (sound(fleets=[{"name": "pots", "place": "Neuse"}]), "stock.fleets.place", "no places"),
        (sound(places=[{"name": "A"}, {"name": "B"}]), "stock.places.females_spawn", "exactly one"),
        (MADE_UP | {"priors": {"fishin": {"median": 1}}}, "priors.fishin", "mean fishing"),
        (
            MADE_UP | {"facts": {"peeler_share": {"log_sd": 1}}},
            "facts.peeler_share.median",
            "given",
        ),
        ({"survey": survey(1992)}, "observations", "too short"),
    ],
)
def test_bad_input_is_refused_with_what_would_serve(request_, field, words):
    error = refusal(BAY_FIT, **request_)
    assert (error.field, words in error.message) == (field, True), error.message


def test_a_bad_row_of_a_file_is_named():
    lines = ["source,measure,year,value", "pots,catch_lb,2014,5", "trawls,catch_lb,2015,7"]
    datasets, request = upload(lines, "observations")
    assert (
        "(line 3) gives trawls's catch_lb of 2015"
        in refusal(BAY_FIT, datasets, stock=SOUND, **request).message
    )


def test_landings_of_no_known_fleet_are_refused():
    datasets, request = landings(fleets=["Ohio", "Utah"])
    assert "Maryland" in refusal(BAY_FIT, datasets, **request).message


@pytest.mark.parametrize(
    ("part", "name", "median", "words"),
    [
        ("facts", "peeler_share", 8, "not a percent"),
        ("facts", "mature_female_width_mm", 5.7, "in mm"),
        ("facts", "landed_male_lb", 190, "in pounds"),
        ("priors", "maryland_share", 55, "not a percent"),
        ("priors", "female_maturity_width_mm", 970, "in mm"),
        ("priors", "migration_start_day", 1007, "day of the year"),
        ("priors", "mortality_log_sd", 25, "of a log"),
    ],
)
def test_a_median_in_another_unit_is_refused(part, name, median, words):
    error = refusal(BAY_FIT, **{part: {name: {"median": median}}})
    assert error.field == f"{part}.{name}.median"
    assert words in error.message


RULES = SOUND["baseline"]["rules"]
INDICES = [row for row in ROWS if row["source"] != "pots"]
TWO_GEARS = {"rules": [*(rule | {"fleet": "seines"} for rule in RULES), *RULES]}


def with_landings(header, *lines, **stock):
    years = (f"{year},{line}" for year in range(2014, 2026) for line in lines)
    datasets, request = upload([f"year,{header}", *years], "landings")
    return {"datasets": datasets, **request, **sound(rows=INDICES, **stock)}


def sizes(*edges, **labels):
    row = CATCH | {"measure": "size_share", "year": 2015} | labels
    return [row | {"min_width_mm": least, "max_width_mm": most} for least, most in edges]


@pytest.mark.parametrize(
    ("header", "lines", "pounds"),
    [
        (
            "sex",
            ["male,600", "female,400", "unknown,100"],
            {("male", 12): 660, ("female", 12): 440},
        ),
        ("sex", ["male,60", "female,40", "unknown,900"], {(None, 12): 1000}),
        ("month", ["6,1000", "unknown,50"], {(None, 1): 1050}),
    ],
)
def test_catch_of_unknown_sex_or_month_is_not_taken_for_the_whole(header, lines, pounds):
    own = record(**with_landings(f"fleet,{header},catch_lb", *(f"pots,{x}" for x in lines)))
    caught = [x for x in own.rows if x.series.measure == "catch_lb" and x.year == 2015]
    assert {(x.series.sex, x.months): x.value for x in caught} == pytest.approx(pounds)


def test_complete_landings_lose_no_fleet_and_name_a_closed_month():
    lacking = with_landings("fleet,catch_lb", "pots,100", "traps,900")
    assert "catch of traps" in refusal(BAY_FIT, lacking.pop("datasets"), **lacking).message
    closed = record(**with_landings("month,fleet,catch_lb", "1,pots,5", "6,pots,900"))
    assert "rules close: pots's catch_lb of 2014-01" in closed.warnings[0]


def test_landings_may_be_of_all_fleets():
    request = with_landings(
        "fleet,catch_lb,value_dollars", "All fleets,100,150", baseline=TWO_GEARS
    )
    own = record(**request)
    assert POUNDS in {row.series for row in own.rows}
    assert [each.dollars_per_lb for each in own.design.stock.prices] == [1.5, 1.5]


def test_a_small_gear_takes_a_small_share_of_the_effort():
    own = record(**with_landings("fleet,catch_lb", "pots,990", "seines,10", baseline=TWO_GEARS))
    assert own.design.today.share_of_effort[:, 0] == pytest.approx([0.01, 0.99])


def test_effort_that_is_always_zero_is_left_out():
    own = record(**with_landings("fleet,catch_lb,effort", "pots,100,0"))
    assert "pots_effort_catchability" not in own.design.lasting


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (sound(baseline=TWO_GEARS), "no catch of that fleet"),
        (sound(baseline={"rules": [RULES[0] | {"min_width_mm": 5}]}), "127 for 5 inches"),
        (sound(fleets=[{"name": "pots", "reported_with": "pots"}]), "another fleet"),
        (sound(price_years=[2020, 2010]), "first year"),
        (sound(facts={"total_mortality": 90}), "not a percent"),
        (sound(*sizes((5, 6), (6, 7))), "not inches"),
        (sound(*sizes((120, None), (130, None))), "overlaps"),
        (sound(*sizes((120, 130), month=1, months=1)), "no such catch in January"),
        (sound(*sizes((120, 130), source="autumn trawl")), "of January alone"),
        (sound(TRAWL | {"min_width_mm": 5}), "millimetres"),
        (sound(TRAWL | {"measure": "count_millions", "value": 3e7}), "not in crabs"),
        (sound(TRAWL | {"year": 2052}), "nothing else after 2025"),
    ],
)
def test_a_slip_that_could_be_fitted_is_refused(request_, words):
    assert words in refusal(BAY_FIT, **request_).message


def test_an_undated_index_and_sizes_of_no_known_source_are_warned_of():
    undated, alone = record(**sound(TRAWL, *sizes((120, 130), source="pot"))).warnings
    assert ("January alone: trawl" in undated, "to be surveys: pot" in alone) == (True, True)


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (sound(TRAWL | {"sex": "male", "mature": True, "max_width_mm": 30}), "would give none"),
        (sound(facts={"peeler_share": 0.1}), "facts.peeler_share"),
    ],
)
def test_a_figure_of_crabs_that_the_stock_lacks_is_refused(request_, words):
    with pytest.raises(InvalidRequest, match=words):
        bluecrab.run("bay-fit", request_)
