import pytest

from bluecrab.readers.dataset import Dataset
from tests.readers.files import reading, refusal, rows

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


def test_rows_of_market_grades_get_a_warning():
    file = "date,state,grade,bushels\n2021-06-14,MD,1,5\n2021-06-14,MD,2,4\n"
    assert "taken for a whole trip" in reading(file, "trips").warnings[0]
