from datetime import date

import pytest

from bluecrab.readers import column_name
from tests.readers.files import reading, refusal, rows, workbook

CLEAN = (
    "date,sex,site,width_mm\n"
    "2020-06-13,female,York River,127\n"
    "2020-06-14,male,James,\n"
    "2020-06-14,male,York River,50.8\n"
)
HEADER, *LINES = CLEAN.splitlines()


def columns(file, **options):
    return reading(file, "table", **options).dataset.columns


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Width (cm)", "width_mm"),
        ("Carapace Width (in)", "carapace_width_mm"),
        ("CarapaceWidth in inches", "carapace_width_mm"),
        (" WIDTH_MM ", "width_mm"),
        ("Temp °F", "temp_c"),
        ("Wind speed [km/h]", "wind_speed_m_s"),
        ("Fullness (%)", "fullness"),
        ("Age (yr)", "age_years"),
        ("Sex (M/F)", "sex"),
        ("Date (MM/DD/YYYY)", "date"),
        ("Depth (m)", "depth_m"),
        ("Date in", "date_in"),
        ("count_f", "count_f"),
        ("Conductivity (uS/cm)", "conductivity_us_cm"),
        ("pH", "ph"),
    ],
)
def test_a_header_becomes_a_name_that_stays_as_it_is(header, name):
    assert column_name(header) == name
    assert column_name(name) == name


@pytest.mark.parametrize(
    "file",
    [
        "Width (cm);Site;SEX;Date\n"
        "5,08;York River;M;14.06.2020\n"
        ";James;m;14.06.2020\n"
        "12,7;York River;F;13.06.2020",
        "Date,Sex,Site,Width (in)\n"
        "6/13/20,Female,York River,5\n"
        "6/14/20,MALE,James,-999\n"
        "6/14/20,M., York River ,2.0",
        CLEAN.replace("_mm", "").replace("127", "12.7 cm").replace("50.8", "50.8mm"),
        CLEAN.replace("James,", "James,999"),
        CLEAN.replace("James,", "James"),
        CLEAN.replace("_mm\n", "\n,,,(mm)\n"),
        "Crab widths, by site and sex\nObserver:,A\n\n"
        + CLEAN
        + "Total,,,177.8\n\nWidths are spine to spine, in mm\n",
        "Surveyed,2020,site\n" + CLEAN,
        ",Details,,Sizes\n" + CLEAN,
        "\n".join(f"{n or ''},{line}" for n, line in enumerate([HEADER, *LINES])),
        "date        sex     site        width_mm\n2020-06-13  female  York River       127\n"
        "2020-06-14  male    James\n2020-06-14  male    York River      50.8\n",
        workbook(
            Notes=[["About"], ["These are made up"]],
            Crabs=[
                [None, "Date", "Sex", "Site", "Width (mm)"],
                [None, date(2020, 6, 13), "F", "York River", 127.0],
                [None, date(2020, 6, 14), "M", "James", "#DIV/0!"],
                [None, "2020-06-14", "M", "York River", "50.8"],
            ],
        ),
    ],
)
def test_every_spelling_gives_the_clean_files_id(file):
    assert columns(file) == {
        "date": ["2020-06-13", "2020-06-14", "2020-06-14"],
        "sex": ["female", "male", "male"],
        "site": ["York River", "James", "York River"],
        "width_mm": [127, None, 50.8],
    }
    assert reading(file, "table").dataset.id == reading(CLEAN, "table").dataset.id


@pytest.mark.parametrize(
    ("file", "values"),
    [
        ("x\n5,5\n6", [5.5, 6]),
        ("x\n5\n5\n99", [5, 5, 99]),
        ('x,y\n"1,234",a\n"12,345,678",b', [1234, 12345678]),
        ("x;y\n1.234;0,5\n999;1", [999, 1234]),
        ("x;y\n1,234;0,5\n5;1", [1.234, 5]),
        ("x;y\n1 234,5;a\n1'234.5;b", [1234.5, 1234.5]),
        ("x,y\n1.234,a\n2.5E+08,b\n3.6 x 10^8,c", [1.234, 250000000, 360000000]),
        ("x,y\n50%,a\n0.25,b", [0.25, 0.5]),
        ("x (%),y\n50%,a\n25,b", [0.25, 0.5]),
        ("x,y\nlost,a\n1,a\n2,a\nNA,b\n0,b", [0, 1, 2, "lost", None]),
        ("x,y\n=1+1,1\nnone,2\nM,3", ["=1+1", "M", "none"]),
        ("x,y\nadult,a\njuvenile,b", ["adult", "juvenile"]),
        ("x,y\n#12,1\nMean Creek,2", ["#12", "Mean Creek"]),
        ("y,x\n1,2020-06-13 14:30\n2,NA", ["2020-06-13T14:30:00", None]),
    ],
)
def test_cells_are_numbers_dates_or_text_as_written(file, values):
    assert columns(file)["x"] == values


def test_a_tag_keeps_its_zeros():
    assert rows("tag,month\n007,01", "table") == [(1, "007")]


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_mark_that_could_be_either_is_refused(cell):
    file = f"count;site\n12;a\n{cell};b"
    assert "line 3" in refusal(file, "table")
    assert "decimal_mark" in refusal(file, "table")
    assert columns(file, decimal_mark=cell[1])["count"] == [1.234, 12]


def test_an_option_gives_a_column_its_unit():
    assert columns("width,x\n5,1", unit="in") == {"width_mm": [127], "x": [1]}
    assert columns("width,x\n5,1", unit="cm", value_column="x") == {"width": [5], "x_mm": [10]}


def test_two_columns_of_one_name_are_refused():
    assert "more than one column" in refusal("width_mm,Width (mm)\n1,2", "table")
    assert columns("Width (cm),Width (mm)\n1,12") == {"width_cm": [1], "width_mm": [12]}


def test_a_table_needs_a_header():
    assert "no header" in refusal("1,2\n3,4", "table")


def test_statistics_under_a_table_are_not_crabs():
    file = "site,width_mm\nSE,10\nN,20\nN,30\n"
    assert rows(file + "Mean,20\nSD,10\nn,3", "table") == rows(file, "table")
    assert len(rows(file + "SW,20\nSD,10", "table")) == 5
    assert len(rows("site,width_mm\nS,10\nTotal,10\nN,20\nN,30", "table")) == 3


def test_tables_one_under_another_keep_their_titles():
    file = "York\nsex,width_mm\nF,10\nM,20\n\nJames\nsex,width_mm\nF,30\n"
    assert columns(file)["section"] == ["James", "York", "York"]
    assert columns(file)["width_mm"] == [30, 10, 20]
    assert rows(file.replace("James", "York"), "table") == rows(
        "sex,width_mm\nF,10\nM,20\nF,30", "table"
    )


def test_merged_cells_tell_columns_of_one_name_apart():
    file = ",Premolt,,Postmolt,\nTag,Width,Weight,Width,Weight\n1,10,2,13,3"
    assert columns(file)["postmolt_weight"] == [3]
    assert columns(file)["premolt_width"] == [10]


def test_a_change_of_temperature_is_scaled_and_not_shifted():
    assert rows("Temp (F),Temp rise (F)\n50,9", "table") == [(10, 5)]


def test_a_measurement_left_as_text_is_reported():
    [warning] = reading("Width (in),n\n5 1/4,1\n5 1/2,2", "table").warnings
    assert '"5 1/4"' in warning


@pytest.mark.parametrize(
    "cell", [(0.43, "0%"), (0.43, "0.0%_)"), (0.43, "0%;(0%)"), (43, '0"%"'), (43, "0\\%")]
)
def test_a_percent_cell_is_read_as_it_is_shown(cell):
    assert rows(workbook(Data=[["Fullness (%)"], [cell]]), "table") == [(0.43,)]


@pytest.mark.parametrize("first", ["A1,M,", "A1,U,", "A1,F,lost"])
def test_a_first_crab_with_no_measurement_is_not_the_header(first):
    read = columns(f"id,sex,width_mm\n{first}\nA2,F,10\nA3,F,20")
    assert read["id"] == ["A1", "A2", "A3"]


def test_a_last_site_with_a_long_name_is_not_a_note():
    file = "site,width_mm\nYork,10\nMouth of the James,30\n"
    assert columns(file + "Number of crabs measured,2")["width_mm"] == [30, 10]


def test_one_column_of_dates_settles_the_order_of_another():
    file = "caught,released\n2/7/2020,13/6/2020"
    assert rows(file, "table") == [("2020-07-02", "2020-06-13")]
    assert "date_order" in refusal(file.replace("13", "12"), "table")


def test_a_unit_taken_from_other_cells_is_reported():
    assert "read as cm" in reading("id,width\n1,10\n2,20 cm", "table").warnings[0]


def test_one_full_row_above_many_short_ones():
    header = ",".join(["a", *(f"c{n}" for n in range(249))])
    file = f"{header}\n0{',0' * 249}\n" + "".join(f"{n}\n" for n in range(1, 20_000))
    read = reading(f"{file}20000,soft\n", "table")
    assert read.dataset.columns["c248"] == [0, *[None] * 20_000]
    assert read.dataset.columns["c0"][::20_000] == [0, "soft"]
    assert 'On line 20002, "soft"' in read.warnings[0]


@pytest.mark.parametrize("header", ["Weight (g)", "Width", "Count", "Eggs", "Age (yr)"])
def test_no_size_weight_or_count_is_negative(header):
    read = reading(f"id,{header}\nA,12\nB,-9\n", "table")
    assert list(read.dataset.columns[column_name(header)]).count(None) == 1
    assert 'line 3, "-9"' in read.warnings[0]


@pytest.mark.parametrize("header", ["Weight change (g)", "log weight", "Temp (C)", "Depth (m)"])
def test_other_numbers_may_be(header):
    assert rows(f"{header}\n12\n-9\n", "table") == [(-9,), (12,)]


@pytest.mark.parametrize("classes", ["30,40,50", "25-35,35-45,45-55", "30,40,50+"])
def test_size_classes_across_the_top_beside_several_labels(classes):
    found = columns(f"Year,Month,Sex,{classes}\n2017,8,M,1,5,2\n2017,8,F,3,4,6\n")
    assert sorted(zip(found["sex"], found["width"], found["count"], strict=True)) == [
        *[("female", 30, 3), ("female", 40, 4), ("female", 50, 6)],
        *[("male", 30, 1), ("male", 40, 5), ("male", 50, 2)],
    ]
    assert {*found["year"], *found["month"]} == {2017, 8}


def test_an_open_size_class_is_as_wide_as_the_next():
    read = reading("Width,Count\n<30,1\n30-39,2\n40-49,3\n50+,4\n", "table")
    assert read.dataset.columns["width"] == [24.5, 34.5, 44.5, 54.5]
    assert "open end" in read.warnings[-1]
