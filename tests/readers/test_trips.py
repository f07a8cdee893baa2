import pytest

from bluecrab.readers.dataset import Dataset
from tests.readers.files import reading, refusal, rows, warnings

TRIPS = (
    "Date,State,License No,Sex,Bushels,Daily limit\n"
    "6/14/2021,MD,0012,F,4.5,10\n6/14/2021,MD,0012,F,4.5,10\n6/13/2021,VA,,,0,\n"
)


def test_two_equal_rows_are_two_trips():
    read = reading(TRIPS, "trips")
    assert " ".join(read.dataset.columns) == "date fleet licence sex bushels pounds limit"
    assert rows(TRIPS, "trips") == [
        ("2021-06-13", "VA", None, None, 0, None, None),
        *[("2021-06-14", "MD", "0012", "female", 4.5, None, 10)] * 2,
    ]
    assert read.warnings == []


def test_stored_trips_share_their_repeated_text():
    dataset = reading(TRIPS, "trips").dataset
    loaded = Dataset.from_json("trips", dataset.to_json())
    assert loaded == dataset
    assert loaded.columns["date"][1] is loaded.columns["date"][2]


def test_a_column_for_each_sex():
    file = "date,male bu,female bu,total bu,female limit\n2021-06-14,3,5,8,10\n2021-06-15,,,2,10\n"
    assert [row[3:] for row in rows(file, "trips", fleet="MD")] == [
        ("female", 5, None, 10),
        ("male", 3, None, None),
        (None, 2, None, None),
    ]


def test_each_row_may_have_its_own_unit():
    file = "date,fleet,quantity,unit,gear\n2021-06-14,MD,3,BU,pot\n2021-06-15,MD,10,kg,pot\n"
    assert [row[4:6] for row in rows(file, "trips")] == [(3, None), (None, 22.0462)]
    assert reading(file, "trips").warnings == ['These columns were not used: "gear".']


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("date,bushels\n2021-06-14,3\n", "the option fleet"),
        ("date,state,catch\n2021-06-14,MD,3\n", "Set unit"),
        ("date,state,bushels\n2021-06-14,MD,3\n2021-06-14,MD,-3\n", "line 3"),
        ("date,state,catch,unit\n2021-06-14,MD,,bu\n", "no catches"),
        ("date,state,pots\n2021-06-14,MD,3\n", "no column of bushels"),
    ],
)
def test_refusals(file, words):
    assert words in refusal(file, "trips")


def test_trips_for_other_species_are_left_out():
    file = "date,state,species,bushels\n2021-06-14,MD,Blue crab,5\n2021-06-14,MD,Oyster,6\n"
    assert [row[4] for row in rows(file, "trips")] == [5]


@pytest.mark.parametrize("limit", ["Pot limit", "Size limit (in)"])
def test_another_limit_is_not_the_limit_in_bushels(limit):
    file = f"date,state,bushels,{limit}\n2021-06-14,MD,4,5\n"
    assert rows(file, "trips")[0][-1] is None
    assert limit in reading(file, "trips").warnings[0]


def test_columns_of_market_grades_are_summed():
    file = "date,#1 Males (bu),#2 Males (bu),Females (bu)\n2021-06-14,3,2,7\n2021-06-15,,1,\n"
    found = [row[3:5] for row in rows(file, "trips", fleet="MD")]
    assert found == [("female", 7), ("male", 5), ("male", 1)]


def graded(header, first, second):
    """Two boats' trips on one day."""
    lines = [(first, "#1 Male", 3, ""), (first, "#2 Male", 2, 9), (first, "Sooks", 7, 10)]
    lines += [(second, "#1 Male", 4, 9), (first, "Peelers", 30, ""), (first, "Total", 12, "")]
    body = "".join("2021-06-14,MD,{},{},{},{}\n".format(*line) for line in lines)
    return f"Date,State,{header},Grade,Bushels,Limit\n{body}"


@pytest.mark.parametrize("header", ["Trip ID", "Vessel", "License No", "License"])
def test_the_grades_of_one_trip_are_summed_by_sex(header):
    file = graded(header, "A", "B")
    found = sorted((row[3], row[4], row[6]) for row in rows(file, "trips"))
    assert found == [("female", 7, 10), ("male", 4, 9), ("male", 5, 9)]
    assert "summed as one trip" in warnings(file, "trips")
    assert "soft crabs or peelers" in warnings(file, "trips")


@pytest.mark.parametrize("header", ["License type", "License", "Weather"])
def test_grades_are_not_summed_where_boats_cannot_be_told_apart(header):
    file = graded(header, "CB3", "CB3")
    assert sorted(row[4] for row in rows(file, "trips")) == [2, 3, 4, 7]
    assert "taken for a whole trip" in warnings(file, "trips")


def test_a_trip_that_comes_twice_is_named():
    file = "Date,State,Trip ID,Bushels\n2021-06-14,MD,7,3\n2021-06-14,MD,7,4\n"
    assert "a trip of its own" in warnings(file, "trips")


def test_a_trip_may_give_its_date_and_boat_once():
    file = "Date,State,Boat,Sex,Bushels\n2021-06-14,MD,A,M,3 1/2\n,,,F,2½\n"
    assert [row[:5] for row in rows(file, "trips")] == [
        ("2021-06-14", "MD", "A", "female", 2.5),
        ("2021-06-14", "MD", "A", "male", 3.5),
    ]


def test_the_kind_of_licence_serves_before_its_number():
    file = "Date,Report date,State,License No,License Type,Bushels\n6/14/21,7/1/21,MD,12,CB3,3\n"
    assert rows(file, "trips")[0][:3] == ("2021-06-14", "MD", "CB3")


@pytest.mark.parametrize(
    ("header", "words"), [("Pounds,Limit", "read in bushels"), ("Bushels,Trips", "sums several")]
)
def test_doubts(header, words):
    assert words in warnings(f"Date,State,{header}\n2021-06-14,MD,300,20\n", "trips")


def test_one_fleet_in_two_spellings_and_a_grade_with_no_catch():
    grades = [("MD", "#1", 3), ("md.", "#2", 2), ("MD", "#3", "")]
    lines = "".join("2021-06-14,{},7,{},{}\n".format(*grade) for grade in grades)
    file = f"Date,State,Trip,Grade,Bushels\n{lines}"
    assert [(row[1], row[4]) for row in rows(file, "trips")] == [("MD", 5)]
    assert "line 4: no catch" in warnings(file, "trips")


def test_grades_of_no_stated_sex_are_no_total():
    file = "Date,#1 (bu),#2 (bu),Mixed (bu),Females (bu),Total (bu)\n2021-06-14,3,2,1,7,13\n"
    assert [row[3:5] for row in rows(file, "trips", fleet="MD")] == [("female", 7), (None, 6)]


def test_discards_are_not_landed():
    file = "Date,State,Disposition,Bushels\n2021-06-14,MD,Kept,3\n2021-06-14,MD,Discarded,1\n"
    assert [row[4] for row in rows(file, "trips")] == [3]
