"""Made-up readings, in the layouts that agencies and loggers write."""

import gzip

import pytest

from tests.readers.files import reading, refusal, rows

NDBC = {
    "to 1998": (
        "YY MM DD hh WD   WSPD GST  BAR    ATMP  WTMP\n98 07 01 {} 099 {} 07.0 1012.0  25.0 {}"
    ),
    "to 2004": (
        "YYYY MM DD hh WD  WSPD GST  BAR    ATMP  WTMP  TIDE\n"
        "1998 07 01 {}  99 {}  7.0 1012.0  25.0 {}"
    ),
    "to 2006": (
        "YYYY MM DD hh mm  WD  WSPD GST  BAR    ATMP  WTMP\n"
        "1998 07 01 {} 00  99 {}  7.0 1012.0  25.0 {}"
    ),
    "since": (
        "#YY  MM DD hh mm WDIR WSPD GST   PRES  ATMP  WTMP\n"
        "#yr  mo dy hr mn degT m/s  m/s    hPa  degC  degC\n"
        "1998 07 01 {} 00  99 {}  7.0 1012.0  25.0 {}"
    ),
}


def ndbc(era, hours=("01", "02", "03")):
    header, line = NDBC[era].rpartition("\n")[::2]
    lines = map(line.format, hours, (" 5.0", " 6.0", "99.0"), (" 28.0", " 29.0", "999.0"))
    return "\n".join([header, *lines, ""])


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("era", NDBC)
def test_every_ndbc_layout_is_read(era, pack):
    file = pack(ndbc(era).encode())
    assert rows(file, "temperature") == [("1998-07-01", 28.5)]
    assert rows(file, "temperature", timezone="America/New_York") == [("1998-06-30", 28.5)]
    assert rows(file, "wind") == [("1998-07-01T01:00:00Z", 5, 99), ("1998-07-01T02:00:00Z", 6, 99)]


@pytest.mark.parametrize("step", [1, -1])
def test_ndbc_files_of_different_layouts_may_be_joined(step):
    parts = [ndbc(era, (f"{n:02}", f"{n + 10}", "23")) for n, era in enumerate(NDBC)]
    file = "".join(parts[::step])
    assert rows(file, "temperature") == [("1998-07-01", 28.5)]
    assert [row[1:] for row in rows(file, "wind")] == [(5, 99)] * 4 + [(6, 99)] * 4


def test_ndbcs_codes_are_missing_in_a_table_too():
    table = reading(ndbc("since"), "table").dataset.columns
    assert table["wspd_m_s"] == [5, 6, None]
    assert table["wtmp_c"] == [28, 29, None]


def usgs(site, series, mean):
    names = "\t".join(
        f"{series + n}_00010_0000{n}\t{series + n}_00010_0000{n}_cd" for n in (1, 2, 3)
    )
    return (
        '# A made-up gauge, with a "quoted, note\n'
        * 200
        + f"#    {series}       00010     00003     Temperature, water, degrees Celsius (Mean)\n#\n"
        f"agency_cd\tsite_no\tdatetime\t{series}_00060_00003\t{names}\n"
        "5s\t15s\t20d\t14n\t14n\t10s\t14n\t10s\t14n\t10s\n"
        f"USGS\t{site}\t2020-07-01\t1200\t31\tA\t27\tA\t{mean}\tA:e\n"
        f"USGS\t{site}\t2020-07-02\t1100\t31\tP\t\t\tEqp\tP\n"
    )


def test_usgs_daily_values_give_the_mean():
    assert rows(usgs("01000001", 12340, 28.5), "temperature") == [("2020-07-01", 28.5)]


def test_a_usgs_file_of_two_sites_needs_a_station():
    file = usgs("01000001", 12340, 28.5) + usgs("01000002", 56780, 29.5)
    assert '"01000001", "01000002". Choose one with station' in refusal(file, "temperature")
    assert rows(file, "temperature", station="01000002") == [("2020-07-01", 29.5)]


def test_usgs_maxima_are_not_taken_for_means():
    file = "agency_cd\tsite_no\tdatetime\t1_00010_00001\n5s\t15s\t20d\t14n\nUSGS\t1\t2020-07-01\t31"
    assert "value_column" in refusal(file, "temperature")


def test_usgs_instantaneous_values_know_their_zone():
    file = "agency_cd\tsite_no\tdatetime\ttz_cd\t12345_00010\nUSGS\t1\t2020-07-01 22:00\tEDT\t28"
    assert rows(file, "temperature", timezone="UTC") == [("2020-07-02", 28)]


def test_usgs_rows_of_one_statistic_each_give_the_mean():
    lines = [f"USGS-1,00010,0000{n},2020-07-01,{30 - n},degC" for n in (1, 2, 3)]
    header = "monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure"
    assert rows("\n".join([header, *lines]), "temperature") == [("2020-07-01", 27)]


def test_cbibs_rows_of_one_variable_each_are_read_without_the_bad_ones():
    file = "".join(
        f"XX,2019-07-15 0{hour}:00:00+00:00,{value},{variable},Group,{flag},{unit},37.2,-76.2,0.0\n"
        for hour, value, variable, flag, unit in [
            (1, 29, "sea_water_temperature", 1, "C"),
            (2, 35, "sea_water_temperature", 4, "C"),
            (1, 33, "air_temperature", 1, "C"),
            (1, 5, "wind_speed", 1, "m/s"),
            (1, 9, "wind_speed_of_gust", 1, "m/s"),
            (1, 200, "wind_from_direction", 1, "degrees"),
        ]
    )
    assert rows(file, "temperature") == [("2019-07-15", 29)]
    assert rows(file, "wind") == [("2019-07-15T01:00:00Z", 5, 200)]


def test_a_cbibs_flag_applies_to_its_own_column():
    file = (
        "Time (UTC),Temperature (C),Temperature QC,Salinity (PSU),Salinity QC\n"
        "07/15/2019 01:00,29,1,15,4\n07/15/2019 02:00,35,4,15,1\n"
    )
    assert rows(file, "temperature") == [("2019-07-15", 29)]


def test_tmy3_is_local_standard_time_and_has_no_water():
    file = (
        '700000,"MADE UP",VA,-5.0,36.9,-76.2,7\n'
        "Date (MM/DD/YYYY),Time (HH:MM),ETRN (W/m^2),Dry-bulb (C),"
        "Wdir (degrees),Wdir source,Wspd (m/s),Wspd uncert (code)\n"
        "01/02/1988,24:00,0,6.1,230,A,7.2,7\n"
    )
    assert rows(file, "wind") == [("1988-01-03T05:00:00Z", 7.2, 230)]
    assert "no column of mean water temperatures" in refusal(file, "temperature")


@pytest.mark.parametrize(
    "file",
    [
        '"Plot Title: 12345"\n'
        '"#","Date Time, GMT-04:00","Temp, °F (LGR S/N: 12345, SEN S/N: 12345)",'
        '"Intensity, lum/ft² (LGR S/N: 12345)",'
        '"Coupler Detached (LGR S/N: 12345)","End Of File (LGR S/N: 12345)"\n'
        "1,07/14/21 12:00:00 AM,77.000,0.0,Logged,\n"
        "2,07/14/21 11:00:00 PM,78.800,1024.0\n"
        "3,07/14/21 11:10:00 PM,,,,Logged\n",
        "#,Date-Time (EDT),Ch: 1 - Temperature   (°C),Button Down,End of File\n"
        "1,07/14/2021 00:00:00,25.00,,\n"
        "2,07/14/2021 23:00:00,26.00,,\n"
        "3,07/14/2021 23:10:00,,Logged,Logged\n",
        "Serial Number:12345\n"
        '"Date Time - GMT -04:00","Temp, (*F)"\n'
        "2021-07-14 00:00:00,77\n"
        "2021-07-14 23:00:00,78.8\n",
    ],
)
def test_hobo_exports_are_read(file):
    assert rows(file, "temperature") == [("2021-07-14", 25.5)]
    assert rows(file, "temperature", timezone="UTC") == [("2021-07-14", 25), ("2021-07-15", 26)]
