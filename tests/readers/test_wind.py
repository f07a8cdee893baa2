import pytest

from tests.readers.files import reading, refusal, rows

NOON = "2020-06-13T12:00:00Z"


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("time,speed_m_s,direction_deg", f"{NOON},4.47,90"),
        ("Time (UTC),Wind Speed (mph),Gust (mph),Wind Dir", "6/13/2020 12:00,10,20,90"),
        ("time,wind_kt,wind_dir (°)", "2020-06-13 08:00-04:00,8.689,90°"),
        ("Date,Time (EDT),Speed km/h,Direction", "2020-06-13,8:00 AM,16.092,E"),
        ("valid,drct,sknt", "2020-06-13 12:00,90,8.689"),
        ("date,time (EDT),AM/PM,speed_m_s,direction", "2020-06-13,8:00,AM,4.47,90"),
        ("date,time (CEST),AM/PM,speed_m_s,direction", "2020-06-13,2:00,PM,4.47,90"),
        ("time,speed_m_s,direction (rad)", f"{NOON},4.47,1.570796"),
        ("date,hour,wspd (m s-1),wdir", "2020-06-13,12,4.47,east"),
        ("date,time,Wind (m/s),Wind toward", "2020-06-13,1200,4.47,270"),
        ("time,wind speed,wind direction,current speed\nUTC,m/s,degrees,cm/s", f"{NOON},4.47,90,3"),
    ],
)
def test_speeds_times_and_directions_are_converted(header, line):
    assert rows(f"{header}\n{line}", "wind") == [(NOON, 4.47, 90)]


def test_a_speed_with_no_unit_is_refused():
    file = f"time,speed,direction\n{NOON},10,90"
    assert "line 2" in refusal(file, "wind")
    assert "Set unit" in refusal(file, "wind")
    assert rows(file, "wind", unit="knots") == [(NOON, 5.144, 90)]


def test_two_directions_are_refused():
    file = f"time,speed_m_s,dir 1,dir 2\n{NOON},5,90,180"
    assert "direction_column" in refusal(file, "wind")
    assert rows(file, "wind", direction_column="dir 2") == [(NOON, 5, 180)]


def test_only_a_calm_may_lack_a_direction():
    cells = ["calm,", "3,", ",90", "99.0,90", "3,999", "3,99", "3,360", "3,0"]
    lines = [f"2020-06-13T0{hour}:00Z,{pair}" for hour, pair in enumerate(cells)]
    read = rows("\n".join(["time,speed_m_s,direction", *lines]), "wind")
    assert [row[1:] for row in read] == [(0, None), (3, 99), (3, 360), (3, 0)]


def test_readings_of_one_time_are_averaged_round_the_circle():
    file = f"time,speed_m_s,direction\n{NOON},4,350\n{NOON},6,30"
    assert rows(file, "wind") == [(NOON, 5, 10)]
    assert "averaged" in reading(file, "wind").warnings[0]


def test_times_with_no_zone_are_utc_unless_one_is_given():
    file = "time,speed_m_s,direction\n2020-06-13 08:00,4,90"
    assert "timezone" in reading(file, "wind").warnings[0]
    assert rows(file, "wind", timezone="America/New_York") == [(NOON, 4, 90)]
