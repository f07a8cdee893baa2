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
