"""One rule gives columns their roles in every kind, and the option `columns` overrules it."""

import json
import pickle

import pytest

from bluecrab.errors import UnreadableFile
from tests.readers.files import reading, refusal, rows, warnings, workbook


def catches(file, **options):
    return [row[:5] for row in rows(file, "landings", **options)]


def error_of(file, kind, **options):
    with pytest.raises(UnreadableFile) as caught:
        reading(file, kind, **options)
    return caught.value


def roles_of(file, kind, **options):
    return {c.header: c.role for c in reading(file, kind, **options).how.file_columns}


@pytest.mark.parametrize("header", ["SPECNAME", "Item", "What", "Common Name", "Grade"])
@pytest.mark.parametrize("name", ["BLUE CRAB", '"Crabs, blue, hard"', "Callinectes sapidus"])
def test_the_column_that_names_the_blue_crab_is_the_species(header, name):
    others = "".join(f"SPOT,{year},2,{year}\n" for year in range(1900, 2000))
    file = f"{header},Year,Month,Pounds\n{others}{name},2018,7,4000\nOYSTER,2018,11,90\n"
    assert catches(file, fleet="MD") == [(2018, 7, "MD", None, 4000)]


def test_a_species_name_serves_before_its_code():
    file = "Year,State,Species,Species Name,Pounds\n2018,VA,1,Croaker,50\n2018,VA,2,Blue crab,900\n"
    assert catches(file) == [(2018, None, "VA", None, 900)]
    trips = file.replace("Year", "Date").replace("2018", "2018-06-14")
    assert [row[5] for row in rows(trips, "trips")] == [900]


@pytest.mark.parametrize(
    "other",
    ["CRAB, BLUE LAND", "Lesser blue crab", "Blue king crab", "Callinectes similis", "Bluefish"],
)
def test_a_name_like_the_blue_crabs_is_another_species(other):
    file = f'Year,State,NMFS Name,Pounds\n2015,FL,"CRAB, BLUE",900\n2015,FL,"{other}",50\n'
    assert catches(file) == [(2015, None, "FL", None, 900)]
    assert other in warnings(file, "landings")


def test_a_file_of_another_species_alone_is_refused():
    assert "Croaker" in refusal("Year,State,Species,Pounds\n2018,VA,Croaker,50\n", "landings")


def test_a_trips_date_may_be_in_parts_under_any_headers():
    file = "YEAR_FSHD,MONTH_FSHD,DAY_FSHD,State,Bushels\n2018,6,14,VA,3\n2018,2,30,VA,4\n"
    assert [row[0] for row in rows(file, "trips")] == ["2018-06-14"]


def test_species_that_are_only_codes_are_asked_about():
    file = "Year,Month,State,Spp,Pounds\n2018,6,MD,700,900\n2018,2,MD,418,50\n"
    assert [c.options for c in error_of(file, "landings").choices] == [
        {"species": "418"},
        {"species": "700"},
    ]
    assert catches(file, species="700") == [(2018, 6, "MD", None, 900)]


@pytest.mark.parametrize(
    ("header", "december", "january"),
    [
        ("Season,Landing Date", "2011,2011-12-14", "2011,2012-01-17"),
        ("Fiscal Year,Date", "2012,2011-12-14", "2012,2012-01-17"),
        ("Report Date,Harvest Date", "2012-01-05,2011-12-14", "2012-02-05,2012-01-17"),
        ("Date sold,Year,Month", "2012-01-05,2011,12", "2012-02-05,2012,1"),
        ("Season,Year,Month", "2011-2012,2011,12", "2011-2012,2012,1"),
        ("License Year,Year,Report Month,Month", "2011,2011,1,12", "2011,2012,2,1"),
        ("YEAR_FSHD,MONTH_FSHD", "2011,12", "2012,01"),
        ("LANDYEAR,When", "2011,Dec", "2012,Jan"),
    ],
)
def test_the_time_of_a_catch_is_settled_by_meaning(header, december, january):
    file = f"{header},State,SUM POUNDS\n{december},VA,9000\n{january},VA,2000\n"
    assert catches(file) == [(2011, 12, "VA", None, 9000), (2012, 1, "VA", None, 2000)]


RIVALS = [
    ("landings", "Year,Date,State,lb\n2011,2012-01-17,VA,5\n", "Year", "Date"),
    (
        "landings",
        "Set date,Haul date,State,lb\n2011-12-30,2012-01-17,VA,5\n",
        "Set date",
        "Haul date",
    ),
    (
        "landings",
        "Year,Landing State,Reporting State,lb\n2011,MD,VA,5\n",
        "Landing State",
        "Reporting State",
    ),
    (
        "landings",
        "Year,State,Catch (lb),Landings (lb)\n2011,VA,5,6\n",
        "Catch (lb)",
        "Landings (lb)",
    ),
    ("landings", "Year,State,lb,Value ($),Revenue\n2011,VA,5,6,7\n", "Value ($)", "Revenue"),
    ("trips", "Out,Back,State,bu\n2011-06-14,2011-06-17,VA,5\n", "Out", "Back"),
    ("survey", "Year,Juveniles,Recruits\n2011,200,300\n", "Juveniles", "Recruits"),
    ("temperature", "Date,Temp A (C),Temp B (C)\n2011-06-14,5,9\n", "Temp A (C)", "Temp B (C)"),
    ("wind", "Date,Speed (m/s),Dir 1,Dir 2\n2011-06-14,5,9,90\n", "Dir 1", "Dir 2"),
    ("observations", "Survey,Fleet,Year,Index\nA,B,2011,5\n", "Survey", "Fleet"),
    ("table", "Width (mm),width_mm\n5,6\n", "Width (mm)", "width_mm"),
]


@pytest.mark.parametrize(("kind", "file", "one", "other"), RIVALS)
def test_two_columns_that_disagree_are_refused_and_each_choice_settles_it(kind, file, one, other):
    error = pickle.loads(pickle.dumps(error_of(file, kind)))  # as it comes from a helper process
    assert [[*json.loads(c.options["columns"])] for c in error.choices] == [[one], [other]]
    assert [column.header for column in error.file_columns] == file.split("\n")[0].split(",")
    assert error.roles
    first, second = (rows(file, kind, **choice.options) for choice in error.choices)
    assert first != second


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [("Type", "Reported", "Adjusted"), ("Source", "State", "NOAA"), ("XYZ", "700", "418")],
)
def test_rows_are_not_summed_over_labels_that_are_not_understood(header, one, other):
    file = f"Year,State,{header},Pounds\n2019,MD,{one},1000\n2019,MD,{other},1100\n"
    assert f'"{header}", which is not understood' in refusal(file, "landings")
    assert catches(file, columns={header: "part"}) == [(2019, None, "MD", None, 2100)]


def test_the_source_of_a_figure_is_no_fleet():
    file = "Year,Region Name,Pounds,Source\n2018,South Atlantic,900,ACCSP\n2018,Gulf,500,GULFFIN\n"
    assert [row[2] for row in catches(file)] == ["Gulf", "South Atlantic"]
    assert "the option fleet" in refusal("Year,Pounds,Source\n2018,900,ACCSP\n", "landings")


def test_a_column_of_states_is_the_fleet_whatever_its_header():
    assert catches("Year,Who,Pounds\n2018,Virginia,900\n") == [(2018, None, "Virginia", None, 900)]


def test_a_quota_is_no_fleet():
    file = "Year,North,South,TAC\n2018,7000,2000,12000\n"
    assert [row[2::2] for row in catches(file, unit="lb")] == [("North", 7000), ("South", 2000)]


@pytest.mark.parametrize("header", ["MD,VA,Ceiling", "MD (lb),VA (lb),Ceiling (lb)"])
def test_no_column_of_numbers_becomes_a_fleet_on_a_guess(header):
    file = f"Year,{header}\n2018,7000,2000,12000\n"
    error = error_of(file, "landings")
    assert "Ceiling" in str(error)
    without, with_it = (catches(file, **choice.options) for choice in error.choices)
    assert [row[2] for row in without] == ["MD", "VA"]
    assert [row[2] for row in with_it] == ["Ceiling", "MD", "VA"]


def test_no_column_is_added_in_on_a_guess():
    file = "Year,State,Reported pot lb,Adjusted pot lb\n2019,MD,10,11\n"
    assert "Adjusted pot lb" in refusal(file, "landings")
    assert catches(file, columns="Adjusted pot lb=catch")[0][4] == 11


def test_a_total_shows_that_columns_are_its_parts():
    file = "Year,Tangier,Choptank,Total (lb)\n2018,7000,2000,9000\n"
    assert [row[2::2] for row in catches(file)] == [("Choptank", 2000), ("Tangier", 7000)]
    assert catches(file.replace("2000", "30"), fleet="MD") == [(2018, None, "MD", None, 9000)]


def test_years_across_the_top_under_year():
    file = "Year,2011,2012,2013\nHarvest (kg),,1000,2000\nValue ($),,50,60\n"
    assert [(row[0], row[4], row[5]) for row in rows(file, "landings", fleet="MD")] == [
        (2012, pytest.approx(2204.62, abs=0.01), 50),
        (2013, pytest.approx(4409.25, abs=0.01), 60),
    ]
    by_state = "Year,2011,2012\nMaryland,3000,4000\nVirginia,1000,x2\n"
    assert 'On line 3, "x2"' in refusal(by_state, "landings")
    assert len(catches(by_state.replace("x2", "2000"))) == 4


@pytest.mark.parametrize(
    "columns",
    [
        {"A, or so": "year", "B": "month", "C": "fleet", "D": "catch", "Pounds": None},
        '{"1": "year", "2": "month", "3": "fleet", "4": "catch"}',
        "A, or so=year, b=month;C=fleet,D=catch,Pounds=none",
        {"year": "A, or so", "month": "B", "fleet": "C", "catch": "D"},
    ],
)
def test_the_option_gives_any_role_to_any_column(columns):
    file = '"A, or so",B,C,D,Pounds\n2018,6,Lakes,4000,1\n'
    assert catches(file, columns=columns) == [(2018, 6, "Lakes", None, 4000)]
    assert roles_of(file, "landings", columns=columns) == {
        "A, or so": "year",
        "B": "month",
        "C": "fleet",
        "D": "catch",
        "Pounds": None,
    }


@pytest.mark.parametrize(
    ("kind", "file", "columns", "expected"),
    [
        (
            "temperature",
            "a,b,c,d,e\n2021,6,14,20,ok\n2021,6,15,30,bad",
            "a=year,b=month,c=day,d=temperature,e=flag",
            [("2021-06-14", 20)],
        ),
        (
            "wind",
            "a,b,c (m/s),d\n2021-06-14,3,5,90",
            "a=date,b=hour,c=speed,d=direction",
            [("2021-06-14T03:00:00Z", 5, 90)],
        ),
        (
            "survey",
            "a,b,c\n2011,200,90",
            "a=year,b=juveniles_millions,c=adult_males_millions",
            [(2011, 200, None, 90, None, None)],
        ),
        (
            "trips",
            "a,b,c (bu),d\n2021-06-14,Bay,5,8",
            "b=fleet,d=limit",
            [("2021-06-14", "Bay", None, None, 5, None, 8)],
        ),
        (
            "table",
            "a,b,c,d\n44361,F,12,x",
            "a=date,b=sex,c=text,d=none",
            [("2021-06-14", "female", "12")],
        ),
    ],
)
def test_the_option_serves_every_kind(kind, file, columns, expected):
    assert rows(file, kind, columns=columns) == expected


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ("Pounds=weight", "The roles are year, date"),
        ("Kilos=catch", '"Kilos", which is not one column'),
        ("Year=fleet,State=fleet", "Only one column"),
        ("Pounds", "must be a JSON object"),
        ('{"Pounds": ', "must be a JSON object"),
    ],
)
def test_a_wrong_option_is_named(columns, words):
    assert words in refusal("Year,State,Pounds\n2018,MD,900\n", "landings", columns=columns)


def test_a_sheet_of_notes_does_not_hide_the_choices_or_spoil_the_option():
    notes = [["Code", "Meaning"], [1, "Pots"]]
    book = workbook(Notes=notes, Data=[["Year", "Basin", "Pounds"], [2018, "Tangier", 900]])
    [choice] = error_of(book, "landings").choices
    assert catches(book, **choice.options) == [(2018, None, "Tangier", None, 900)]


def test_a_choice_keeps_what_was_said_before():
    file = "A,State,Catch (lb),Landings (lb)\n2011,VA,5,6\n"
    choice = error_of(file, "landings", columns="A=year").choices[1]
    assert catches(file, **choice.options) == [(2011, None, "VA", None, 6)]


SENSORS = [
    "time_series_id,monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure\n"
    + "".join(
        f"{name},USGS-1,{code},00003,2023-08-0{day},{value + day},{unit}\n"
        for day in (1, 2)
        for name, code, value, unit in [
            ("7", "00010", 25, "degC"),
            ("-4", "00010", 19, "degC"),
            ("9", "00060", 400, "ft^3/s"),
        ]
    ),
    *(
        f"time,{header},Temp (C)\n2023-08-01,7,26\n2023-08-01,-4,20\n"
        "2023-08-02,7,27\n2023-08-02,-4,21"
        for header in ("z", "Channel")
    ),
]


@pytest.mark.parametrize("file", SENSORS)
def test_two_sensors_are_never_averaged(file):
    choices = error_of(file, "temperature").choices
    assert [choice.options for choice in choices] == [{"station": "7"}, {"station": "-4"}]
    assert rows(file, "temperature", station="7") == [("2023-08-01", 26), ("2023-08-02", 27)]


def test_readings_are_averaged_over_a_column_that_has_no_role():
    file = "date,Tide,Temp (C),Salinity\n2023-08-01,high,26,15\n2023-08-01,low,20,11\n"
    assert '"high", "low"' in refusal(file, "temperature")
    assert rows(file, "temperature", columns="Tide=none") == [("2023-08-01", 23)]


def test_a_second_choice_of_station_that_is_wrong_lists_the_right_ones():
    lines = [
        f"{site},2022-05-20,{layer},{c}" for site in "XY" for layer, c in [("S", 18), ("B", 15)]
    ]
    file = "\n".join(["Station,Date,Layer,Temp (C)", *lines])
    error = error_of(file, "temperature", station="X,Deep")
    assert '"S", "B"' in str(error)
    assert rows(file, "temperature", **error.choices[1].options) == [("2022-05-20", 15)]


def test_loggers_whose_clocks_differ_are_never_averaged():
    lines = (f"2021-06-14 0{h}:00,A,28\n2021-06-14 0{h}:05,B,22\n" for h in range(3))
    file = "Time,Where,Temp (C)\n" + "".join(lines)
    choices = error_of(file, "temperature").choices
    assert [rows(file, "temperature", **each.options)[0][1] for each in choices] == [28, 22]
    assert rows(file, "temperature", columns="Where=none")[0][1] == 25


@pytest.mark.parametrize(
    "file",
    [
        "HARVESTYEAR,TOTALPOUNDS\n2017,4000\n2018,5000\n",
        "Calendar year,2017,2018\nHarvest (lb),4000,5000\n",
        "Landings (in thousands)\nYear,Pounds\n2017,4\n2018,5\n",
        "Landings (1,000 lb)\nYear,Pounds\n2017,4\n2018,5\n",
        "Landings in pounds, and value in thousands of dollars\nYear,Pounds\n2017,4000\n2018,5000",
    ],
)
def test_the_same_landings_in_other_words(file):
    assert [row[::4] for row in catches(file, fleet="VA")] == [(2017, 4000), (2018, 5000)]


def test_a_year_with_a_name_of_its_own_may_not_start_in_january():
    file = "Crab Year,Month,State,Pounds\n2005,12,VA,10\n2005,1,VA,20\n"
    assert "starts in January" in warnings(file, "landings")


def test_years_head_a_table_whatever_its_corner_is_called():
    file = "CW (mm),2019,2020\n10,1,2\n"
    assert rows(file, "table") == [(1, 10, 2019), (2, 10, 2020)]
