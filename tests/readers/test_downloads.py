"""Agencies' downloads, which need no option but a unit that the file does not state."""

import pytest

from tests.readers.files import reading, refusal, rows, warnings


def test_co_ops_gives_each_direction_twice():
    file = (
        "Date Time, Speed, Direction, Direction, Gust, X, R \n2021-03-02 00:00,3.5,203.0,SSW,5,0,0"
    )
    assert "Set unit" in refusal(file, "wind")
    assert rows(file, "wind", unit="m/s") == [("2021-03-02T00:00:00Z", 3.5, 203)]


def test_usgs_daily_values_have_a_row_for_each_statistic():
    lines = [
        ("00010,00003,2021-03-01,6,degC,Approved,", 1),
        ("00010,00001,2021-03-01,9,degC,Approved,", 2),
        ("00060,00003,2021-03-01,400,ft^3/s,Approved,ICE", 3),
        ("00010,00003,2021-03-02,7,degC,Approved,", 4),
    ]
    file = (
        "x,y,id,time_series_id,monitoring_location_id,parameter_code,statistic_id,time,value,"
        "unit_of_measure,approval_status,qualifier,last_modified\n"
    ) + "".join(f"-76,38,a{n},b,USGS-01,{line},2025-01-20 10:0{n}:00+00:00\n" for line, n in lines)
    assert rows(file, "temperature") == [("2021-03-01", 6), ("2021-03-02", 7)]
    assert not warnings(file, "temperature")
    assert "last_modified" in reading(file, "temperature").how.unused


def test_the_water_quality_portal():
    file = (
        "MonitoringLocationIdentifier,ActivityStartDate,CharacteristicName,ResultMeasureValue,"
        "ResultMeasure/MeasureUnitCode,ResultStatusIdentifier,AnalysisStartDate\n"
        'A,2021-03-01,"Temperature, water",41,deg F,Accepted,2021-04-02\n'
        "A,2021-03-01,pH,7,,Accepted,2021-04-02\n"
        'A,2021-03-02,"Temperature, water",90,deg F,Rejected,2021-04-02\n'
    )
    assert rows(file, "temperature") == [("2021-03-01", 5)]


@pytest.mark.parametrize(
    "file",
    [
        "station,time,wd,wspd,gst,wspu,wspv\n,UTC,degrees_true,m s-1,m s-1,m s-1,m s-1\n"
        "B,2021-03-02T00:00:00Z,99,5.0,7,-4.9,0.8\n",
        "STATION_ID,time,WD,WS,WG,X,R\n,UTC,degrees_true,m s-1,m s-1,,\n"
        "1,2021-03-02T00:00:00Z,99,5.0,7,0,0\n",
    ],
)
def test_neither_a_gust_nor_a_component_is_a_rival_speed(file):
    assert rows(file, "wind") == [("2021-03-02T00:00:00Z", 5, 99)]


@pytest.mark.parametrize("options", [{}, {"time_column": "Julian Day of Year"}])
def test_days_of_the_year_are_a_typical_year(options):
    file = "Julian Day of Year,sst\n1,5.5\n60,4.5\n"
    assert rows(file, "temperature", **options) == [("2025-01-01", 5.5), ("2025-03-01", 4.5)]
    assert "typical year" in warnings(file, "temperature", **options)


@pytest.mark.parametrize(
    ("file", "kind"),
    [("doy,speed (m/s),dir\n1,5,90\n", "wind"), ("Date,Temp (C)\nJan 1,5\nJan 2,6", "temperature")],
)
def test_otherwise_a_year_is_asked_for(file, kind):
    assert "a year is needed" in refusal(file, kind)


def ghcn(direction):
    days = [(1, 41, ""), (2, 99, ""), (3, 80, "X")]
    lines = [f'USW1,2020-01-0{day},"  250",",,W",{mps},",{flag},W"' for day, mps, flag in days]
    return "\n".join(
        [f"STATION,DATE,{direction},{direction}_ATTRIBUTES,AWND,AWND_ATTRIBUTES", *lines]
    )


def test_ghcn_daily_with_a_mean_direction():
    assert "0.1 m/s if its speeds are whole" in refusal(ghcn("AWDR"), "wind")
    assert [row[1:] for row in rows(ghcn("AWDR"), "wind", unit="0.1 m/s")] == [
        (4.1, 250),
        (9.9, 250),
    ]
    assert "one reading a day" in warnings(ghcn("AWDR"), "wind", unit="0.1 m/s")


def test_the_fastest_winds_direction_is_used_only_if_it_is_asked_for():
    assert "set direction_column to WDF2" in refusal(ghcn("WDF2"), "wind", unit="mph")
    assert "fastest wind" in warnings(ghcn("WDF2"), "wind", unit="mph", direction_column="WDF2")


def test_ghcn_daily_temperatures_are_the_airs():
    file = "STATION,NAME,DATE,TAVG\nUSW1,NORFOLK,2020-01-01,48\n"
    assert "is the air's" in warnings(file, "temperature")


def test_noaa_packs_the_hourly_wind_into_one_cell():
    winds = ["250,5,N,0041,5", "999,9,C,0000,5", "100,5,N,0300,7", "999,9,9,9999,9"]
    lines = [f'723,2020-01-01T0{hour}:51:00,V030,"{wind}"' for hour, wind in enumerate(winds)]
    assert rows("\n".join(["STATION,DATE,QUALITY_CONTROL,WND", *lines]), "wind") == [
        ("2020-01-01T00:51:00Z", 4.1, 250),
        ("2020-01-01T01:51:00Z", 0, None),
    ]


def test_hourly_wind_is_taken_before_its_daily_summary():
    file = (
        "DATE,DailyAverageWindSpeed,DailySustainedWindDirection,HourlyWindDirection,HourlyWindSpeed\n"
        "2020-01-01T00:51:00,,,250,8\n2020-01-01T23:59:00,6,270,,\n"
    )
    assert [row[1:] for row in rows(file, "wind", unit="m/s")] == [(8, 250)]


def test_a_record_of_gales_has_the_wrong_unit():
    lines = "".join(f"2020-01-01 {hour}:00,{30 + hour},250\n" for hour in range(24))
    assert "Check the unit" in warnings(f"time,WS10M,WD10M\n{lines}", "wind", unit="m/s")
