"""Indices, catches and sizes, as agencies save them. Every figure is made up."""

import csv

import pytest
from pydantic import ValidationError

from api_schemas.observations import ObservationRow, ObservationsSource
from bluecrab.errors import UnreadableFile
from bluecrab.readers.dataset import Dataset
from tests.readers.files import reading, refusal, warnings

LONG = (
    "source,measure,year,month,months,sex,mature,place,min_width_mm,max_width_mm,value,cv,samples\n"
    "pots,catch_lb,2020,7,6,,,,,,5000,0.05,\n"
    "pots,size_share,2020,7,,,,,125,135,0.4,,80\n"
    "pots,size_share,2020,7,,,,,135,,0.6,,80\n"
    "pots,effort,2021,,,,,,,,12,,\n"
    "trawl,index,2020,6,,female,true,north,,,1.5,0.3,\n"
    "trawl,size_share,2021,6,,,,,,60,7,,\n"
)


def picked(file, names, **options):
    rows = reading(file, "observations", **options).dataset.rows()
    return [tuple(row[name] for name in names.split()) for row in rows]


def test_the_long_form_with_its_blanks_filled_in():
    dataset = reading(LONG, "observations").dataset
    assert list(dataset.columns) == [*ObservationRow.model_fields, "line"]
    assert [tuple(row.values()) for row in dataset.rows()] == [
        ("pots", "catch_lb", 2020, 7, 6, None, None, None, None, None, 5000, 0.05, None, 2),
        ("pots", "effort", 2021, 1, 12, None, None, None, None, None, 12, None, None, 5),
        ("pots", "size_share", 2020, 7, 6, None, None, None, 125, 135, 0.4, None, 80, 3),
        ("pots", "size_share", 2020, 7, 6, None, None, None, 135, None, 0.6, None, 80, 4),
        ("trawl", "index", 2020, 6, 1, "female", True, "north", None, None, 1.5, 0.3, None, 6),
        ("trawl", "size_share", 2021, 6, 1, None, None, None, None, 60, 7, None, None, 7),
    ]
    assert not warnings(LONG, "observations")


def test_lines_have_no_part_in_the_id_and_follow_the_latest_upload():
    header, *lines = LONG.splitlines()
    first = reading(LONG, "observations").dataset
    second = reading("\n".join(["Made up", header, *lines[::-1]]), "observations").dataset
    assert first.id == second.id
    assert first.columns["line"] != second.columns["line"]
    assert Dataset.from_json("observations", first.to_json(), second.origin) == second


def test_rows_in_a_request_are_filled_in_as_a_files_are():
    given = [{k: v for k, v in row.items() if v} for row in csv.DictReader(LONG.splitlines())]
    inline = [row.model_dump() for row in ObservationsSource(rows=given).rows]
    read = list(reading(LONG, "observations").dataset.rows())
    assert [row | {"line": n} for n, row in enumerate(inline, 2)] == sorted(
        read, key=lambda row: row["line"]
    )
    with pytest.raises(ValidationError, match=r"rows\[6\]"):
        ObservationsSource(rows=[*given, given[0]])


def test_other_headers_and_units():
    file = (
        "Survey;Data type;Yr;Start month;Sex;Min CW (cm);Estimate;SE\n"
        "Trawl;Biomass index;2020;June;F;12,7;2,5;0,5\n"
        "Pots;Landings (tonnes);2020;Jul-Jun;both;;2;\n"
        "Traps;Catch (thousands of crabs);2020;;;;1500;\n"
        "Dredge;Abundance (millions);2020;1;M;6;80;8\n"
    )
    assert picked(file, "measure month months sex min_width_mm value cv") == [
        ("count_millions", 1, 1, "male", 60, 80, 0.1),
        ("catch_lb", 7, 12, None, None, pytest.approx(4409.245), None),
        ("catch_millions", 1, 12, None, None, 1.5, None),
        ("weight_index", 6, 1, "female", 127, 2.5, 0.2),
    ]


@pytest.mark.parametrize(
    ("header", "options", "edges"),
    [
        ("20-29,30-39,40+", {}, [(20, 30), (30, 40), (40, None)]),
        ("<30,30-40,40-50", {}, [(None, 30), (30, 40), (40, 50)]),
        ("20,30,40+", {}, [(20, 30), (30, 40), (40, None)]),
        ("20,30,40", {}, [(15, 25), (25, 35), (35, 45)]),
        ("X20,X30,X40", {"classes": "lower"}, [(20, 30), (30, 40), (40, 50)]),
        ("2-3 cm,3-4 cm,4-5 cm", {}, [(20, 30), (30, 40), (40, 50)]),
    ],
)
def test_size_classes_across_the_top(header, options, edges):
    file = (
        f"Year,Index,CV,ESS,{header}\n2019,3.5,0.2,-1,-1,-1,-1\n2020,4,0.2,50,1,0,3\n2021,5,,,,,\n"
    )
    found = picked(
        file, "year value cv samples min_width_mm max_width_mm", source="trawl", **options
    )
    assert found == [
        (2019, 3.5, 0.2, None, None, None),
        (2020, 4, 0.2, None, None, None),
        (2021, 5, None, None, None, None),
        *[(2020, value, None, 50, *ends) for value, ends in zip((1, 0, 3), edges, strict=True)],
    ]


def test_size_classes_down_a_column():
    file = "Survey,Year,Size class (mm),Count\ntrawl,2020,20-29,4\ntrawl,2020,30-39,6\n"
    assert picked(file, "measure min_width_mm max_width_mm value") == [
        ("size_share", 20, 30, 4),
        ("size_share", 30, 40, 6),
    ]


def test_surveys_across_the_top():
    file = (
        "Year,P120,CV,Fall trawl (kg/tow),SE,Pots catch (lb),Pots effort\n"
        "2019,2,0.3,4,1,9000,30\n2020,,,5,1,8000,20\n"
    )
    assert picked(file, "source measure year month value cv", month=9)[:4] == [
        ("Fall trawl", "weight_index", 2019, 9, 4, 0.25),
        ("Fall trawl", "weight_index", 2020, 9, 5, 0.2),
        ("P120", "index", 2019, 9, 2, 0.3),
        ("Pots", "catch_lb", 2019, 9, 9000, None),
    ]
    assert '"P120" was read as an index' in warnings(file, "observations")


def test_monthly_catches_are_not_each_taken_for_a_year():
    file = "Fleet,Year,Month,Pounds\npots,2019,6,1500\npots,2019,7,1800\n"
    assert "set months" in refusal(file, "observations")
    assert picked(file, "month months", months=1) == [(6, 1), (7, 1)]


def test_one_source_in_two_spellings_and_a_row_with_no_value():
    file = "Survey,Year,Index\nTrawl,2017,1\nTRAWL.,2018,2\nTrawl,2019,\n"
    assert picked(file, "source year") == [("Trawl", 2017), ("Trawl", 2018)]
    assert "line 4: no value" in warnings(file, "observations")


def test_years_across_the_top():
    file = "Survey,2018,2019\nSeine,1,2\nTrawl,3,4\n"
    found = picked(file, "source year value line", measure="index")
    assert found[1:3] == [("Seine", 2019, 2, 2), ("Trawl", 2018, 3, 3)]


def test_a_row_of_zeros_has_no_sizes_and_other_species_are_left_out():
    file = "Species,Year,N,20-29,30-39\nBlue crab,2018,0,0,0\nBlue crab,2019,4,0,4\nSpot,2020,2,1,1"
    assert picked(file, "year value", source="trawl") == [(2019, 0), (2019, 4)]


def test_a_survey_that_is_named_for_a_month_is_not_put_in_january_in_silence():
    assert "of January" in warnings("Year,June trawl index\n2019,2\n", "observations")


def test_an_error_may_name_its_survey():
    file = "Year,June,Fall,Fall CV,June CV (%)\n2019,2,4,0.1,30\n"
    assert picked(file, "source cv") == [("Fall", 0.1), ("June", 0.3)]


def test_options_say_what_a_whole_file_is():
    file = "Season,Value\n1986-87,20.5\n"
    options = {"source": "traps", "measure": "catch_millions", "month": 7, "months": 12}
    assert picked(file, "source measure year month months value", **options) == [
        ("traps", "catch_millions", 1986, 7, 12, 20.5)
    ]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("trawl,index,2022,,,,,,,,-1,,", "greater than or equal to 0"),
        ("trawl,index,2022,,,,,,,,0,,", "Leave the row out"),
        ("trawl,size_share,2022,,,,,,,,0.5,,", "needs a class"),
        ("trawl,size_share,2022,,,,,,60,50,0.5,,", "more than min_width_mm"),
        ("pots,effort,2021,1,12,,,,,,13,,", "as line 5"),
        ("pots,effort,2022,13,,,,,,,13,,", "not a month"),
        ("pots,effort,2022,,,,maybe,,,,13,,", "mature or immature"),
        (",effort,2022,,,,,,,,13,0,", "its cv is 0"),
    ],
)
def test_what_cannot_be_is_refused_with_its_line(line, words):
    message = refusal(LONG + line, "observations")
    assert words in message
    assert "line 8" in message.lower()


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("Year,Index\n2020,3\n", "the option source"),
        ("Survey,Year,Value\ntrawl,2020,3\n", "set measure"),
        ("Fleet,Year,Catch\npots,2020,3\n", "in what unit"),
        ("Survey,Index\ntrawl,3\n", "the option year"),
    ],
)
def test_what_the_file_does_not_say_is_asked_for(file, words):
    assert words in refusal(file, "observations")


@pytest.mark.parametrize("name", ["north_carolina_1982_2024.csv", "florida_gulf_1986_2011.csv"])
def test_real_records_give_every_row(shared_data, name):
    file = (shared_data / "stocks" / name).read_text()
    given = enumerate(csv.DictReader(file.splitlines()), 2)
    expected = [
        (n, r["source"], r["measure"], int(r["months"]), float(r["value"])) for n, r in given
    ]
    assert sorted(picked(file, "line source measure months value")) == expected
    assert not warnings(file, "observations")


def test_plain_landings_and_effort_beside_surveys_are_one_fishery():
    file = "Year;Landings (1000 lb);Trips;Trawl CPUE;PSE;Value ($)\n2019;4,5;70;3,2;25;900\n"
    assert picked(file, "source measure value cv") == [
        ("Trawl", "index", 3.2, 0.25),
        ("fishery", "catch_lb", 4500, None),
        ("fishery", "effort", 70, None),
    ]


@pytest.mark.parametrize(
    "file",
    [
        "Year,Gulf catch (lb),Ocean catch (lb),Total catch (lb)\n2019,4000,5000,9000\n",
        "Year,Fleet,Pounds\n2019,Gulf,4000\n2019,Ocean,5000\n2019,Total,9000\n",
        "Landings in thousands of pounds\nYear,Gulf,Ocean,Total\n2019,4,5,9\n",
        "Landings (thousands)\nYear,Fleet,Pounds\n2019,Gulf,4\n2019,Ocean,5\n",
    ],
)
def test_a_total_is_no_fleet_and_a_title_gives_the_unit(file):
    assert picked(file, "source measure value") == [
        ("Gulf", "catch_lb", 4000),
        ("Ocean", "catch_lb", 5000),
    ]


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("Carapace width (cm)\nYear,2-4,4-6,6-8\n2019,1,2,3\n", {}),
        ("Year,2-4,4-6,6-8\n2019,1,2,3\n", {"unit": "cm"}),
        ("Year,Min width,Max width,Share\n2019,2,4,1\n", {"unit": "cm"}),
        ("Year,Index 2-4 cm\n2019,1\n", {}),
    ],
)
def test_widths_and_their_unit_are_taken_from_wherever_they_are_said(file, options):
    assert picked(file, "min_width_mm max_width_mm", source="trawl", **options)[0] == (20, 40)


def test_size_classes_of_each_sex_across_the_top():
    file = "Year,M 10-19,M 20-29,Female_10-19,Female_20-29\n2019,1,2,3,4\n"
    assert picked(file, "sex max_width_mm value", source="trawl") == [
        ("female", 20, 3),
        ("female", 30, 4),
        ("male", 20, 1),
        ("male", 30, 2),
    ]


def test_months_across_the_top_and_a_last_month():
    file = "Year,Apr,May,Jun,Total\n2019,1,2,3,6\n"
    found = picked(file, "month months value", source="pots", measure="catch_lb")
    assert found == [(4, 1, 1), (5, 1, 2), (6, 1, 3)]
    file = "Survey,Year,Start month,End month,Index\ntrawl,2019,Nov,Feb,3\n"
    assert picked(file, "month months") == [(11, 4)]


def test_cvs_in_percent_are_known_by_their_size():
    assert picked("Year,Trawl,CV\n2018,3,8\n2019,3,6\n", "cv") == [(0.08,), (0.06,)]


def test_logarithms_are_not_taken_for_an_index():
    assert "logarithms" in refusal("Survey,Year,ln CPUE\ntrawl,2019,1.2\n", "observations")


def test_the_label_that_tells_two_rows_apart_is_offered():
    file = "Survey,Year,Stage,Index\ntrawl,2019,recruits,3\ntrawl,2019,adults,4\n"
    with pytest.raises(UnreadableFile) as caught:
        reading(file, "observations")
    found = picked(file, "source value", **caught.value.choices[0].options)
    assert found == [("trawl adults", 4), ("trawl recruits", 3)]


@pytest.mark.parametrize(
    "errors", ["SE,SE", "Trawl std error,Seine standard error", "se_trawl,se_seine"]
)
def test_errors_in_a_block_go_each_to_its_own_survey(errors):
    file = f"Year,Trawl,Seine,{errors}\n2019,4,5,0.4,1\n"
    assert picked(file, "source cv") == [("Seine", 0.2), ("Trawl", 0.1)]


def test_pounds_of_something_else_are_no_fleet():
    file = "Year,Pots (lb),Oysters (lb),Cumulative catch (lb)\n2019,4000,300,9000\n"
    with pytest.raises(UnreadableFile, match="Oysters") as caught:
        reading(file, "observations")
    without, with_it = (picked(file, "source", **c.options) for c in caught.value.choices)
    assert (without, with_it) == ([("Pots",)], [("Oysters",), ("Pots",)])
    assert "in what unit" in refusal("Year,Trawl,Pots (bushels)\n2019,4,50\n", "observations")


def test_figures_about_a_survey_are_no_surveys():
    file = (
        "Survey biomass, and landings in pounds\n"
        "Year,Lower Bay trawl,Lower 95%,Upper,Mean CW (mm),% female\n2019,4,3,5,120,45\n"
    )
    assert picked(file, "source measure value") == [("Lower Bay trawl", "index", 4)]


@pytest.mark.parametrize("options", [{"unit": "lb"}, {"measure": "catch_lb"}])
def test_an_option_for_one_column_leaves_the_others_as_they_say(options):
    file = "Year,Seine,Trawl CPUE,Pot landings\n2019,3,4,900\n"
    found = picked(file, "measure value", **options)
    assert found == [("catch_lb", 900), ("index", 3), ("index", 4)]
    assert picked(file, "measure value", unit="millions of crabs")[0] == ("catch_millions", 900)
