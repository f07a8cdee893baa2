"""Readings that their own source rejects."""

import pytest

from tests.readers.files import reading, rows, warnings


def hourly(header, *lines):
    return f"{header}\n" + "".join(f"2021-08-17 0{n}:00,{line}\n" for n, line in enumerate(lines))


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("DateTimeStamp,Temp,F_Temp", "<0> ", "<-3> [STF]"),
        ("datetimestamp,temp,f_temp", "0", "-3"),
        ("DateTimeStamp,Temp,F_Temp", "<4>", "<-5>"),
        ("DateTimeStamp,Temp,F_Temp", "<5> (CSM)", "<-4>"),
        ("time,Temp (C),Temp_F", "<0>", "<-3>"),
        ("time,sea_water_temperature,sea_water_temperature_qc_agg", "2", "4"),
        ("time,sea_water_temperature,sea_water_temperature_qc_tests", "11212191111", "11242111111"),
        ("time,temperature,temperature_qartod_spike_flag", "1", "4"),
        ("Date Time, Water Temperature, X, N, R ", "0,0,0", "1,0,0"),
        ("Date Time, Water Temperature, X, N, R ", "0,0,0", "0,1,0"),
        ("Date Time, Water Temperature, X, N, R ", "0,0,0", "0,0,1"),
        ("datetime,12_00010,12_00010_cd", "A", "P Eqp"),
        ("time,Temp (C),Status", "Accepted", "Rejected"),
    ],
)
def test_a_rejected_temperature_is_left_out_and_reported(header, good, bad):
    file = hourly(header, f"20.0,{good}", f"26,{bad}", f"21.0,{good}")
    assert rows(file, "temperature") == [("2021-08-17", 20.5)]
    [dropped] = reading(file, "temperature").how.dropped
    assert dropped.lines == [3]
    assert "flagged as bad" in warnings(file, "temperature")


def test_a_rejected_zero_is_a_gap_and_not_a_calm():
    file = hourly(
        "DateTimeStamp,WSpd,F_WSpd,MaxWSpd,F_MaxWSpd,Wdir,F_Wdir",
        "3.0,<0>,9,<-3>,150,<0>",
        "0.0,<-3> [SSM],9,<0>,150,<0>",
        "4.0,<0>,9,<0>,0,<-3>",
        "6.0,<0>,9,<0>,160,<0>",
    )
    assert [row[1:] for row in rows(file, "wind")] == [(3, 150), (6, 160)]


def test_a_flag_is_on_its_own_variable_alone():
    file = (
        "time,sea_water_temperature,sea_water_temperature_qc_agg,air_temperature,"
        "air_temperature_qc_agg,wind_speed,wind_speed_qc_agg,wind_from_direction\n"
        "UTC,degree_Celsius,,degree_Celsius,,m.s-1,,degrees\n"
        "2021-02-01T00:00:00Z,6,1,3,4,60,4,10\n2021-02-01T01:00:00Z,35,4,3,1,5,1,20\n"
    )
    assert rows(file, "temperature") == [("2021-02-01", 6)]
    assert rows(file, "wind") == [("2021-02-01T01:00:00Z", 5, 20)]


@pytest.mark.parametrize(("name", "code"), [("F_Temp", "<1>"), ("Temp_qc", "3"), ("Temp_cd", "e")])
def test_a_suspect_reading_is_kept_with_a_warning(name, code):
    file = hourly(f"time,Temp,{name}", "20,", f"22,{code}")
    assert rows(file, "temperature") == [("2021-08-17", 21)]
    assert f'suspect in "{name}"' in warnings(file, "temperature")


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("Temp Flag", "", "E"),
        ("QC", "0", "1"),  # not QARTOD's, which has no 0
        ("Temp_ok", "TRUE", "FALSE"),
        ("WTEMP_A", "", "GPF"),
        ("Problem", "", "QQ"),
        ("Remarks", "", "out of the water"),
    ],
)
def test_any_other_flag_is_named(name, first, second):
    file = hourly(f"time,Temp (C),{name}", f"20,{first}", f"22,{second}")
    assert rows(file, "temperature") == [("2021-08-17", 21)]
    assert f'"{name}" looks like a quality flag' in warnings(file, "temperature")


def test_what_only_sounds_like_a_flag_is_not_one():
    assert not warnings(hourly("valid,Temp (C),Station Code", "20,A", "21,A"), "temperature")


def test_a_flag_in_a_survey_is_named():
    file = "year,juveniles (millions),juveniles flag\n2011,200,\n2012,300,X\n"
    assert '"juveniles flag" looks like a quality flag' in warnings(file, "survey")


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Water Temperature (C),Salinity,Temp_QC,Sal_QC", "1,4", "4,1"),
        ("Temp (C),Salinity,Temperature_QC,Salinity_QC", "1,4", "4,1"),
        ("Water Temperature (C),Salinity,WT_QC,Sal_QC", "1,4", "4,1"),
        ("Temp (C),Salinity,Sensor Status", "ok", "fail"),
    ],
)
def test_a_flag_may_shorten_the_name_of_its_column(header, good, bad):
    file = hourly(f"time,{header}", f"20,3,{good}", f"26,3,{bad}")
    assert rows(file, "temperature") == [("2021-08-17", 20)]


@pytest.mark.parametrize("name", ["EXO2 flag", "Field Notes", "Accepted"])
def test_a_flag_that_may_be_on_the_reading_is_named(name):
    file = hourly(f"time,Temp (C),Salinity,{name}", "20,3,", "26,3,N")
    assert f'"{name}" looks like a quality flag' in warnings(file, "temperature")


@pytest.mark.parametrize(
    ("other", "flag"),
    [
        ("Water Level (m)", "Water Level Flag"),
        ("Level", "F_Level"),
        ("Range", "Range QC"),
        ("Rate (m/s)", "Rate flag"),
        ("Field", "Field_qc"),
        ("Water depth", "Water depth status"),
    ],
)
def test_a_flag_on_another_column_leaves_the_temperature_alone(other, flag):
    header = f"time,Water Temp (C),Water Temp Flag,{other},{flag}"
    read = reading(hourly(header, "22,good,1,good", "26,good,9,bad"), "temperature")
    assert (read.dataset.columns["temperature_c"], read.warnings) == ([24], [])
    assert [c.header for c in read.how.file_columns if c.role == "flag"] == ["Water Temp Flag"]
