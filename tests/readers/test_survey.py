from datetime import date

import pytest

from api_schemas.survey import SurveyYear
from tests.readers.files import reading, refusal, rows, warnings, workbook

OURS = (
    "year,juveniles_millions,adult_females_millions,adult_males_millions,"
    "female_exploitation,harvest_million_lb\n"
)
CLEAN = OURS + "2001,1200,60,40,0.42,54.5\n2002,0,55,66,,\n"
AGENCY = [
    "Survey Year",
    "Total Crabs in Millions",
    "Juvenile Crabs in Millions (both sexes)",
    "Spawning Age Crabs in Millions (both sexes)",
    "Spawning Age Female Crabs in Millions",
    "Commercial Harvest (Millions of Pounds)",
    "Percentage of Female Crabs Harvested",
]


def test_a_blank_is_null_and_zero_is_zero():
    dataset = reading(CLEAN, "survey").dataset
    assert list(dataset.columns) == list(SurveyYear.model_fields)
    assert rows(CLEAN, "survey") == [
        (2001, 1200, 60, 40, 0.42, 54.5),
        (2002, 0, 55, 66, None, None),
    ]


@pytest.mark.parametrize(
    "file",
    [
        ",".join(AGENCY) + '\n2002,121,0,121,55,TBD,TBD\n2001,"1,300","1,200",100,60,54.5,42\n',
        ";".join(AGENCY)
        + "\n2000-01;1.300;1.200;100;60;54,5;42 %\n2001-02*;121;0;121;55\n* provisional",
        "Year,Juveniles,Females (thousands),Males,Exploitation rate,Landings (lb)\n"
        "2001,1200000000,60000,40,42,54500000\n2002,0,55000,66,-999,n/a\nAverage,1,1,1,1,1\n",
        CLEAN + "2002,0,55,66,,\n",
        CLEAN.replace("juveniles_millions", "Juveniles (x1000)").replace("1200", "1200000"),
        workbook(
            Survey=[
                AGENCY,
                [2001, 1300, 1200, 100, 60, 54.5, (0.42, "0%")],
                [2002, 121, 0, 121, 55],
            ]
        ),
    ],
)
def test_every_spelling_gives_the_clean_files_id(file):
    assert rows(file, "survey") == rows(CLEAN, "survey")
    assert reading(file, "survey").dataset.id == reading(CLEAN, "survey").dataset.id


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (CLEAN + "2002,1,55,66,,\n", "repeats the year of line 3"),
        (CLEAN + "2003,-5,55,66,,\n", "line 4"),
        (CLEAN + "2003,5,55,66,42,\n", "line 4"),
        (CLEAN + "2003,about 5,55,66,,\n", "not a number"),
        ("year,juveniles,recruits\n2001,1,2", "value_column"),
        ("year,juveniles (per 1000 m2)\n2001,40", "juveniles_millions"),
        ("year,immature females\n2001,40", "juveniles_millions"),
        ("year,total\n2001,1", "juveniles_millions"),
        ("year,females harvested (%)\n2001,0.42", "Set unit"),
    ],
)
def test_what_cannot_be_read_is_refused_for_its_cause(file, words):
    assert words in refusal(file, "survey")


def with_years(first, second):
    header = ["Year", "Juveniles (millions)", "Adult females (millions)"]
    return workbook(Survey=[header, [first, 168, 147], [second, 324, 191]])


@pytest.mark.parametrize(
    "file",
    [
        with_years(date(2018, 1, 1), date(2019, 1, 1)),
        with_years(date(2018, 12, 31), date(2019, 12, 31)),
        with_years((2018, "mm-dd-yy"), (2019, "mm-dd-yy")),
        with_years(43101, 43466),
        "date,YOY (millions),Sooks (millions)\n2018-02-15,168,147\n2019-02-15,324,191\n",
        "Millions of crabs,2018,2019\nJuveniles,168,324\nAdult females,147,191\n",
        "Year,Stage,Sex,Abundance (thousands),SE\n2018,Juvenile,both,168000,9\n"
        "2018,Adult,F,147000,9\n2019,Juvenile,both,324000,9\n2019,Adult,F,191000,9\n",
    ],
)
def test_years_as_dates_or_across_the_top_and_stages_down_the_side(file):
    assert [row[:3] for row in rows(file, "survey")] == [(2018, 168, 147), (2019, 324, 191)]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("date,juveniles_millions\n2017-12-10,168\n", "the year in which it ends"),
        ("year,Total females (millions)\n2018,247\n", "may include juveniles"),
        ("year,MD adult females (millions)\n2018,47\n", "of one state"),
    ],
)
def test_figures_that_may_be_of_something_else(file, words):
    assert words in warnings(file, "survey")


def test_a_year_of_zeros_throughout_was_not_surveyed():
    file = CLEAN + "2003,0,0,0,0,48\n"
    assert rows(file, "survey")[1:] == [(2002, 0, 55, 66, None, None), (2003, *[None] * 4, 48)]
    assert "2003 is 0" in warnings(file, "survey")


def test_a_column_that_is_named_must_show_which_figure_it_is():
    file = "year,juveniles (millions),crabs (millions)\n2011,200,90\n"
    assert "which figure" in refusal(file, "survey", value_column="3")
