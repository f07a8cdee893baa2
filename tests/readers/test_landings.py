import pytest

from tests.readers.files import reading, refusal, rows, workbook

BY_MONTH = [
    (2019, 4, "MD", None, 1000, None, None),
    (2019, 4, "VA", None, 3000, None, None),
    (2019, 5, "MD", None, 2000, None, None),
    (2019, 5, "VA", None, 0, None, None),
]
LONG = "year,month,state,pounds\n2019,4,MD,1000\n2019,5,MD,2000\n2019,4,VA,3000\n2019,5,VA,0\n"


def dated(header, april, may):
    return f"{header},Jurisdiction,Catch (lbs)\n" + LONG.partition("\n")[2].replace(
        "2019,4", april
    ).replace("2019,5", may)


def catches(file, **options):
    return [row[:5] for row in rows(file, "landings", **options)]


def warnings(file, **options):
    return " ".join(reading(file, "landings", **options).warnings)


@pytest.mark.parametrize(
    "file",
    [
        LONG,
        dated("Year,Month", "2019,April", "2019,MAY"),
        dated("Month", "2019-04", "2019-05"),
        dated("Month", "Apr-19", "May 2019"),
        dated("Period", "201904", "5/2019"),
        dated("Date", "4/1/2019", "5/1/2019"),
        dated("Date", "01/04/2019", "01/05/2019"),
        dated("Date", "2019-04-30", "2019-05-31"),
        "Year,State,Apr,May,Total (lb)\n2019,MD,1000,2000,3000\n2019,VA,3000,0,3000\n",
        "State,2019-04-01,2019-05-01\nMD,1000,2000\nVA,3000,0\nTotal,4000,2000\n",
        "State,Apr-19,May-19\nMD,1000,2000\nVA,3000,0\n",
        "Year,Month,MD,VA,Baywide\n2019,4,1000,3000,4000\n,5,2000,0,2000\n,Total,3000,3000,6000\n",
        "year,month,MD_lb,VA_lb,total_lb\n2019,4,1000,3000,4000\n2019,5,2000,0,2000\n",
        "Landings (thousands of pounds)\nYear,Month,MD,VA\n2019,4,1,3\n2019,5,2,0\n",
        "year,month,MD (million lb),VA ('000 lbs)\n2019,4,0.001,3\n2019,5,0.002,0\n",
        "year,month,MD (bu),VA (bushels)\n2019,4,25,75\n2019,5,50,0\n",
        LONG + "2019,Total,MD,3000\n2019,4,All states,4000\n2019,Annual,Total,6000\n",
        LONG + "2019,,MD,3000\n2019,,VA,3000\n2019 Total,,,6000\n",
        LONG + "2019,4,Chesapeake Bay,4000\n2019,5,Chesapeake Bay,2000\n",
        LONG + "2019,,Maryland total,3000\n2019,5,VA,0\n",
        "year,month,state,gear,lb\n2019,4,MD,pot,600\n2019,4,MD,trotline,400\n"
        "2019,4,MD,All gears,1000\n2019,5,MD,Total,2000\n2019,4,VA,pot,3000\n2019,5,VA,pot,0\n",
        "year,month,state,hard lb,soft lb,total lb\n2019,4,MD,900,100,1000\n"
        "2019,5,MD,2000,0,2000\n2019,4,VA,1500,1500,3000\n2019,5,VA,0,0,0\n",
        "State,Year,Month,Quantity,Unit\nMD,2019,4,25,BU\n,2019,5,2000,LB\nVA,2019,4,3000,lb\n"
        ",2019,5,0,lb\n",
    ],
)
def test_every_layout_gives_the_same_rows(file):
    assert rows(file, "landings") == BY_MONTH


def test_the_columns():
    file = 'Year,State,Pounds,Metric Tons,Dollars,Trips\n2019,MD,"2,205",1,"$4,410.50",7\n'
    assert list(reading(file, "landings").dataset.rows()) == [
        {"year": 2019, "month": None, "fleet": "MD", "sex": None}
        | {"catch_lb": 2205, "value_dollars": 4410.5, "effort": 7}
    ]
    assert '"Metric Tons"' in warnings(file)


def test_landings_that_name_no_year_need_one_and_those_that_do_keep_their_own():
    file = "Month,Fleet,Pounds\nMay,MD,500\n"
    assert "give the option year" in refusal(file, "landings")
    assert catches(file, year=2026) == [(2026, 5, "MD", None, 500)]
    assert "were taken to be of 2026" in warnings(file, year=2026)
    assert (catches(LONG, year=2026), warnings(LONG, year=2026)) == (catches(LONG), "")


def test_numbered_months_and_years_across_the_top():
    file = workbook(MD=[["Year", 4, 5, 6, "Total"], [2018, 1, 2, 3, 6], [2019, 4, 5, 6, 15]])
    found = catches(file, fleet="MD", unit="thousand lb")
    assert [(year, month, lb) for year, month, _, _, lb in found][2:4] == [
        (2018, 6, 3000),
        (2019, 4, 4000),
    ]
    assert len(found) == 6
    assert catches("Month,2018,2019,Total\nApril,1500,2500,4000\n", fleet="VA") == [
        (2018, 4, "VA", None, 1500),
        (2019, 4, "VA", None, 2500),
    ]


@pytest.mark.parametrize(
    "file",
    [
        "year,state,sex,lb\n2019,MD,M,3000\n2019,MD,Females,1000\n",
        "year,state,sex,lb\n2019,MD,M,3000\n2019,MD,F,1000\n2019,MD,Both,4000\n",
        "year,state,sex,lb\n2019,MD,M,3000\n2019,MD,F,1000\n2019,MD,,4000\n",
        "year,state,sex,lb\n2019,MD,#1 Males,2000\n2019,MD,#2 Males,1000\n2019,MD,F,1000\n",
        "year,state,male_lb,female_lb,catch_lb\n2019,MD,3000,1000,4000\n",
        "year,MD males (lb),MD females (lb)\n2019,3000,1000\n",
    ],
)
def test_sexes(file):
    assert catches(file) == [(2019, None, "MD", "female", 1000), (2019, None, "MD", "male", 3000)]


def test_catch_of_no_sex_is_kept():
    file = "year,state,male lb,female lb,total lb\n2018,MD,,,900\n2019,MD,300,100,500\n"
    assert [row[3:] for row in catches(file)] == [
        (None, 900),
        (None, 100),
        ("female", 100),
        ("male", 300),
    ]
    assert "kept with no sex" in warnings(file)
    assert (
        catches("year,state,sex,lb\n2019,MD,F,100\n2019,MD,M,200\n2019,MD,mixed,50\n")[0][4] == 50
    )


def test_dollars_for_both_sexes_are_shared_by_weight():
    file = "year,state,male lb,female lb,value ($1000)\n2019,MD,3000,1000,8\n"
    assert [row[5] for row in rows(file, "landings")] == [2000, 6000]
    assert "shared out" in warnings(file)


def test_confidential_is_missing_and_zero_is_zero():
    file = "year,state,lb\n2016,MD,C\n2017,MD,0\n2018,MD,\n2019,MD,confidential\n2020,MD,*\n"
    assert [row[4] for row in catches(file)] == [None, 0, None, None, None]
    assert "too low" in warnings("year,state,gear,lb\n2019,MD,pot,50\n2019,MD,net,C\n")


@pytest.mark.parametrize(
    ("unit", "pounds"), [("kg", 4.4092), ("tonnes", 4409.2452), ("Mlb", 2e6), ("bushels", 80)]
)
def test_units(unit, pounds):
    assert catches(f"year,state,Harvest ({unit})\n2019,MD,2\n")[0][4] == pounds
    assert catches("year,state,Harvest\n2019,MD,2\n", unit=unit)[0][4] == pounds


def test_a_bushel_is_assumed_unless_it_is_given():
    file = "year,state,bushels\n2019,MD,10\n"
    assert "assumed to weigh 40 lb" in warnings(file)
    assert (catches(file, bushel_lb=35)[0][4], warnings(file, bushel_lb=35)) == (350, "")


def test_other_species_are_not_summed():
    file = 'Year,State,NMFS Name,Pounds\n2019,MD,"CRAB, BLUE",900\n2019,MD,"BASS, STRIPED",50\n'
    assert catches(file) == [(2019, None, "MD", None, 900)]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("year,pounds\n2019,5000\n", "the option fleet"),
        ("year,state,catch\n2019,MD,31.5\n", "Set unit"),
        ("year,state,catch (tons)\n2019,MD,3100\n", '"tons"'),
        ("year,month,state,lb\n2019,13,MD,5\n", 'line 2, "13"'),
        ("year,state,lb\n2019,MD,5\n2020,MD,(120)\n", 'line 3, "(120)"'),
        ("year,state,sex,lb\n2019,MD,1,5\n", "sex_codes"),
        ("state,lb\nMD,5\n", "no column of years"),
    ],
)
def test_refusals(file, words):
    assert words in refusal(file, "landings")


def test_recreational_catch_is_not_landings():
    file = "Year,State,Pounds,Collection\n2020,MD,2500,Commercial\n2020,MD,200,Recreational\n"
    assert catches(file) == [(2020, None, "MD", None, 2500)]
    assert "recreational" in warnings(file)


@pytest.mark.parametrize(
    ("header", "figures"),
    [("Hard (lb),Soft/Peeler (lb),Total (lb)", "100,10,110"), ("Meat lb,Live lb", "15,110")],
)
def test_the_whole_weight_of_every_market_category_counts(header, figures):
    assert catches(f"Year,State,{header}\n2019,MD,{figures}\n")[0][4] == 110


def test_a_marked_year_is_named():
    file = "Year,State,Pounds\n2019,MD,100\n2020*,MD,50\n* through August\n"
    assert '"2020*"' in warnings(file)


def test_the_weight_of_a_bushel_is_said_to_be_an_option_of_the_file():
    assert "option bushel_lb with the file" in warnings("year,state,bushels\n2019,MD,10\n")


@pytest.mark.parametrize("header", ["Market category", "Grade", "Species", "Description", "Sex"])
def test_a_grade_gives_the_sex(header):
    grades = {"#1 Male": 1000, "No. 2 jimmies": 500, "Sooks": 700, "Peelers": 20, "Soft crabs": 5}
    lines = "".join(f"2019,MD,{grade},{lb}\n" for grade, lb in grades.items())
    file = f"Year,State,{header},Pounds\n{lines}"
    assert [row[3:] for row in catches(file)] == [(None, 25), ("female", 700), ("male", 1500)]
    assert "whatever" not in warnings(file)


def test_grades_across_the_top_add_up_to_their_total():
    file = "Year,#1 Males,#2 Males,Females,Mixed,Peelers,Total\n2019,1000,500,2000,200,100,3800\n"
    found = [row[3:] for row in catches(file, fleet="MD", unit="lb")]
    assert found == [(None, 300), ("female", 2000), ("male", 1500)]
    assert warnings(file, fleet="MD", unit="lb") == ""


def test_a_grade_of_m_is_not_male_without_an_f():
    file = "Year,State,Grade,Pounds\n2019,MD,M,1000\n2019,MD,{},500\n"
    assert [row[3] for row in catches(file.format("L"))] == [None]
    assert [row[3] for row in catches(file.format("F"))] == ["female", "male"]


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Area", "Bay", "Ocean"),
        ("Grade", "1", "2"),
        ("GEARCODE", "33", "25"),
        ("By", "Pot", "Trotline"),
    ],
)
def test_every_sum_over_gears_areas_or_grades_is_reported(header, one, other):
    file = f"Year,State,{header},Pounds\n2019,MD,{one},1000\n2019,MD,{other},1100\n"
    assert catches(file)[0][4] == 2100
    assert f'summed whatever their "{header}"' in warnings(file)
    assert "were summed" in warnings("Year,State,Pot lb,Trotline lb\n2019,MD,10,11\n")


@pytest.mark.parametrize(
    "header",
    [
        "Landings (lb),Adjusted (lb),Discards (lb)",
        "Blue crabs (lb),Oysters (lb),Clams (lb)",
        "Commercial (lb),Recreational (lb),Total (lb)",
        "Live pounds,Landed pounds,Meat pounds",
    ],
)
def test_other_weights_beside_the_catch_are_named_and_not_added(header):
    file = f"Year,State,{header}\n2019,MD,1000,80,1080\n"
    assert catches(file) == [(2019, None, "MD", None, 1000)]
    assert header.split(",")[1] in warnings(file)


def test_dollars_of_another_year_are_not_added():
    file = "Year,State,Pounds,Value ($),Value (2020 $)\n2019,MD,10,25,26\n2020,MD,10,30,30\n"
    assert [row[5] for row in rows(file, "landings")] == [25, 30]


def test_labels_are_filled_down_a_printed_table():
    file = "Year,Month,State,Pounds\n2019,April,MD,1000\n,,VA,3000\n,May,MD,2000\n,,VA,0\n"
    assert rows(file, "landings") == BY_MONTH


@pytest.mark.parametrize(
    "file",
    [
        "date,state,lb\n2018-01-01,MD,10\n2019-01-01,MD,20\n",
        "date,state,lb\n2018-12-31,MD,10\n2019-12-31,MD,20\n",
        "state,2018-01-01,2019-01-01\nMD,10,20\n",
    ],
)
def test_a_year_held_as_a_date_has_no_month(file):
    assert [row[:2] for row in catches(file, unit="lb")] == [(2018, None), (2019, None)]


def test_a_span_of_months_is_not_its_first():
    file = "Year,State,Jan-Mar,Apr,Nov/Dec\n2019,MD,1000,2000,4000\n"
    assert [(row[1], row[4]) for row in catches(file)] == [(None, 5000), (4, 2000)]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("Season,State,lb\n2009-10,VA,1000\n2010-11,VA,2000\n", "across New Year"),
        ("Year,State,Harvest (millions of crabs)\n2019,MD,100\n", "millions of crabs"),
        ("Year,State,Measure,Amount\n2019,MD,Pounds,9000\n2019,MD,Dollars,9500\n", '"Dollars"'),
        ("Year,Hard (lb),Soft (lb)\n2019,10000,500\n", "the option fleet"),
    ],
)
def test_what_would_be_misread_is_refused(file, words):
    assert words in refusal(file, "landings")


@pytest.mark.parametrize(
    "file",
    [
        "Grade,Year,Pounds\n# 1 Male,2019,1000\n# 2 Male,2019,500\nSooks,2019,700\n",
        "Grade,2019,2020\n#1 M,1000,1\n#2 M,500,1\nF,700,1\nTotal,2200,3\n",
        "Year,Class,Pounds\n2019,M,1500\n2019,F,700\n",
        "Year,Item,Pounds\n2019,Males by pot,1500\n2019,Females by pot,700\n",
        "Year,Category,Pounds\n2019,Males,1500\n2019,Females,700\n2019,Hard crabs,2200\n",
    ],
)
def test_other_ways_of_writing_grades(file):
    found = catches(file, fleet="MD", unit="lb")
    assert [row[3:] for row in found if row[0] == 2019] == [("female", 700), ("male", 1500)]


def test_a_title_may_give_the_sex():
    file = "Female blue crab landings\nYear,State,Pounds\n2019,MD,1500\n"
    assert catches(file)[0][3] == "female"
    assert "of females" in warnings(file)
    assert catches(file.replace("Female", "Male and female"))[0][3] is None


def test_mixed_crabs_are_no_total_even_if_they_weigh_as_much():
    file = "Year,State,Grade,Pounds\n2019,MD,Males,100\n2019,MD,Females,200\n2019,MD,Mixed,300\n"
    assert [row[4] for row in catches(file)] == [300, 200, 100]


def test_a_year_in_another_unit_is_named():
    file = "Year,State,Pounds\n2011,VA,25000000\n2012,VA,28000\n2013,VA,17000000\n2012,DE,30000\n"
    assert warnings(file).startswith("The VA catches of 2012 are over 50 times")
    assert not warnings(file.replace("28000", "28000000"))


def test_so_is_one_month():
    lines = [f"{year},{month},VA,2000000" for year in (2011, 2012, 2013) for month in (6, 7)]
    file = "\n".join(["Year,Month,State,Pounds", *lines]).replace(
        "2012,7,VA,2000000", "2012,7,VA,2"
    )
    assert "month 7 of 2012" in warnings(file)


def test_time_column_may_name_the_year_or_the_month():
    file = "Year,Date,State,lb\n2019,2019-06-14,MD,5\n"
    assert catches(file, time_column="Year") == [(2019, 6, "MD", None, 5)]
    file = "Month,State,lb\nJune,MD,5\n"
    assert catches(file, time_column="Month", year=2019) == [(2019, 6, "MD", None, 5)]
