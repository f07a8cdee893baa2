"""A unit in a header is used, or warned of, or refused. It is never passed over."""

import pytest

from tests.readers.files import refusal, rows, warnings

WEATHER = (
    "Date/Time,Temp (°C),Dew Point Temp (°C),Rel Hum (%),Wind Dir (10s deg),Wind Spd (km/h)\n"
    "2019-05-20 00:00,11,8,70,9,18\n2019-05-20 01:00,12,8,72,31,36\n"
)


def wind(speed="Speed (m/s)", direction="Dir"):
    return f"time,{speed},{direction}\n2019-05-20T00:00Z,5,9\n2019-05-20T01:00Z,8,31\n"


def survey(juveniles="juveniles (millions)", other="females (millions)"):
    return f"year,{juveniles},{other}\n2011,200,100\n2012,300,120\n"


def test_a_weather_station_gives_tens_of_degrees_and_the_air():
    assert [row[1:] for row in rows(WEATHER, "wind")] == [(5, 90), (10, 310)]
    assert "probably the temperature of the air" in warnings(WEATHER, "temperature")


@pytest.mark.parametrize("header", ["Dir (tens of degrees)", "Dir (10's deg)", "wind_dir_10deg"])
def test_tens_of_degrees_in_other_words(header):
    assert [row[2] for row in rows(wind(direction=header), "wind")] == [90, 310]


def test_tenths_are_applied_but_a_multiple_that_could_go_either_way_is_not():
    assert rows("date,Temp (0.1 °C)\n2019-05-20,215", "temperature") == [("2019-05-20", 21.5)]
    vague = "date,Temp (°C x 10)\n2019-05-20,215"
    assert "Set unit" in refusal(vague, "temperature")
    assert rows(vague, "temperature", unit="0.1 C") == [("2019-05-20", 21.5)]


@pytest.mark.parametrize(
    ("file", "kind", "unit"),
    [
        (wind(direction="Dir (grads)"), "wind", "grads"),
        (wind(direction="dir_magnetic"), "wind", "magnetic"),
        (wind(speed="Speed (log m/s)"), "wind", "log m/s"),
        ("date,Temp (°C above 10)\n2019-05-20,5", "temperature", "°C above 10"),
        (survey("juveniles (log millions)"), "survey", "log"),
        (survey(other="harvest (thousand tons)"), "survey", "tons"),
    ],
)
def test_what_is_not_understood_is_named(file, kind, unit):
    assert f'"{unit}" is not understood' in warnings(file, kind)


@pytest.mark.parametrize("header", ["Speed (m s-1)", "Speed (m/s)", "Speed at 10 m (mean m/s)"])
def test_a_plain_unit_gets_no_warning(header):
    assert not warnings(wind(speed=header), "wind")


@pytest.mark.parametrize(
    "header", ["harvest (million dollars)", "harvest (million crabs)", "females (million lb)"]
)
def test_a_survey_does_not_take_one_quantity_for_another(header):
    assert rows(survey(other=header), "survey")[0] == (2011, 200, None, None, None, None)
    assert f'not used: "{header}"' in warnings(survey(other=header), "survey")


def test_a_survey_with_no_unit_on_another_scale():
    said = warnings("year,recruits,adults\n2001,4100,9000\n2002,31500,12000\n", "survey")
    assert 'no unit that is known in "recruits"' in said
    assert "31,500 million" in said
    assert "not on the Bay's scale" in said
    assert 'not used: "adults"' in said


@pytest.mark.parametrize(
    ("header", "value"),
    [("Width (mm)", 120), ("Count", 120), ("Females", 120), ("Change (mm)", -120), ("Net", -120)],
)
def test_the_column_settles_whether_brackets_mean_a_negative(header, value):
    file = f"{header}\n(120)\n130\n"
    assert rows(file, "table") == [(value,), (130,)]
    assert '"(120)"' in warnings(file, "table")
