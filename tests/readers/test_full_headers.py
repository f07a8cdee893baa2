"""Each agency's download with all its columns, so that one which is not used cannot break it.

The values are made up. Every flag on another column says that its reading is bad.
"""

import csv
import io

import pytest

from tests.readers.files import rows, workbook


def file_of(header, *lines, filler=""):
    """Each line gives the cells that matter. Any other flag is `filler`."""
    names, text = header.split(","), io.StringIO()
    cells = [[line.get(n, filler if n.startswith("F_") else "") for n in names] for line in lines]
    csv.writer(text).writerows([names, *cells])
    return text.getvalue()


def flagged(names):
    return ",".join(f"{name},F_{name}" for name in names.split())


NERRS = "StationCode,isSWMP,DateTimeStamp,Historical,ProvisionalPlus,{}F_Record,"
STATION = {"StationCode": "abcxywq", "isSWMP": "P", "Historical": "1", "ProvisionalPlus": "1"}


def test_nerrs_water_quality():
    header = NERRS.format("") + flagged(
        "Temp SpCond Sal DO_Pct DO_mgl Depth cDepth Level cLevel pH Turb ChlFluor"
    )
    readings = [("0:00", 24, "<0> "), ("0:15", 26, "<0> "), ("0:30", 44, "<-3> [STF]")]
    lines = [
        STATION | {"DateTimeStamp": f"06/14/2022 {time}", "Temp": c, "F_Temp": flag, "Depth": 1.2}
        for time, c, flag in readings
    ]
    assert rows(file_of(header, *lines, filler="<-1> "), "temperature") == [("2022-06-14", 25)]


def test_nerrs_weather_keeps_standard_time_all_year():
    header = NERRS.format("Frequency,") + flagged("ATemp RH BP WSpd MaxWSpd")
    header += ",MaxWSpdT," + flagged("Wdir SDWDir TotPAR TotPrcp TotSoRad")
    wind = {"WSpd": 3, "F_WSpd": "<0>", "Wdir": 200, "F_Wdir": "<0>", "MaxWSpd": 9, "SDWDir": 12}
    lines = [
        STATION | wind | {"DateTimeStamp": f"{month}/14/2022 0:00", "MaxWSpdT": "23:52"}
        for month in ("01", "07")
    ]
    assert rows(file_of(header, *lines, filler="<-3>"), "wind", timezone="America/New_York") == [
        ("2022-01-14T05:00:00Z", 3, 200),
        ("2022-07-14T05:00:00Z", 3, 200),
    ]


def test_a_header_may_say_that_its_times_are_standard():
    file = "Date/Time (LST),Wind Spd (km/h),Wind Dir\n2022-07-14 00:00,18,90\n"
    assert rows(file, "wind", timezone="America/Halifax")[0][0] == "2022-07-14T04:00:00Z"


def test_ndbc():
    file = (
        "#YY  MM DD hh mm WDIR WSPD GST WVHT DPD APD MWD  PRES ATMP WTMP DEWP VIS PTDY TIDE\n"
        "#yr  mo dy hr mn degT m/s  m/s    m sec sec degT  hPa degC degC degC nmi  hPa   ft\n"
        "2022 06 14 03 30 210  4.0  6.0  0.4   3 2.9 180 1015.0 26.0 24.0 19.0 MM -0.4   MM\n"
    )
    assert rows(file, "temperature") == [("2022-06-14", 24)]
    assert rows(file, "wind") == [("2022-06-14T03:30:00Z", 4, 210)]


def test_erddap():
    variables = {
        "sea_water_temperature": ("degree_Celsius", 24, 1),
        "air_temperature": ("degree_Celsius", 30, 4),
        "sea_water_practical_salinity": ("1e-3", 14, 4),
        "sea_surface_height_above_sea_level": ("m", 0.3, 4),
        "wind_speed": ("m.s-1", 4, 1),
        "wind_speed_of_gust": ("m.s-1", 9, 4),
        "wind_from_direction": ("degrees", 210, 1),
    }
    file = "time,latitude,longitude,z," + ",".join(
        f"{v},{v}_qc_agg,{v}_qc_tests" for v in variables
    )
    file += ",station\nUTC,degrees_north,degrees_east,m,"
    file += ",".join(f"{unit},," for unit, _, _ in variables.values())
    file += ",\n2022-06-14T03:30:00Z,38.1,-76.2,0,"
    file += ",".join(f"{value},{qc},221{qc}" for _, value, qc in variables.values()) + ",\n"
    assert rows(file, "temperature") == [("2022-06-14", 24)]
    assert rows(file, "wind") == [("2022-06-14T03:30:00Z", 4, 210)]


def test_the_chesapeake_bay_program():
    header = (
        "MonitoringStation,EventId,Cruise,Program,Project,Agency,Source,Station,SampleDate,"
        "SampleTime,TotalDepth,UpperPycnocline,LowerPycnocline,Depth,Layer,SampleType,"
        "SampleReplicateType,Parameter,Qualifier,MeasureValue,Unit,Method,Lab,Problem,PrecisionPC,"
        "BiasPC,Details,Latitude,Longitude,TierLevel"
    )
    cast = {"MonitoringStation": "XX1", "Station": "XX1", "SampleDate": "6/14/2022", "EventId": 5}
    cast |= {"SampleTime": "10:15:00", "TotalDepth": 12, "Latitude": 38.1, "Longitude": -76.2}
    lines = [
        cast | {"Depth": m, "Layer": layer, "Parameter": name, "MeasureValue": value, "Unit": unit}
        for m, layer, c in [(0.5, "S", 24), (11, "B", 19)]
        for name, value, unit in [("WTEMP", c, "DEG C"), ("SALINITY", 14, "PPT")]
    ]
    assert rows(file_of(header, *lines), "temperature", station="B") == [("2022-06-14", 19)]


def test_noaas_landings():
    header = (
        "Year,State,NMFS Name,Pounds,Metric Tons,Dollars,Confidentiality,Collection,"
        "Scientific Name,Tsn,Source"
    )
    state = {"Year": 2018, "State": "VIRGINIA", "Confidentiality": "Public", "Source": "ACCSP"}
    state |= {"Collection": "Commercial", "Metric Tons": 1}
    crab = state | {"Scientific Name": "Callinectes sapidus", "Tsn": 1}
    lines = [
        state | {"NMFS Name": "SPOT", "Pounds": 50, "Scientific Name": "Leiostomus", "Tsn": 2},
        crab | {"NMFS Name": "CRAB, BLUE", "Pounds": "9,000", "Dollars": "12,000"},
        crab | {"NMFS Name": "CRAB, BLUE, PEELER", "Pounds": 300, "Dollars": 900},
        crab | {"NMFS Name": "CRAB, BLUE, SOFT", "Confidentiality": "Confidential"},
        state | {"NMFS Name": "WITHHELD FOR CONFIDENTIALITY", "Pounds": 700},
    ]
    assert rows(file_of(header, *lines), "landings") == [
        (2018, None, "VIRGINIA", None, 9300, 12900, None)
    ]


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        (
            "SPECNAME,YEAR,MONTH,NOAACODE,GEARCODE,GEARNAME,POUNDS,DOLLARS",
            lambda n: [25, n, f"G{n}"],
        ),
        (
            "SPECIES_NAME,YEAR_FSHD,MONTH_FSHD,SYSTEM,WATER_NAME,GEAR,SUM POUNDS,SUM VALUE",
            lambda n: ["A", f"W{n}", "POT"],
        ),
    ],
)
def test_a_states_workbook_of_every_species(header, labels):
    catches = [
        ("CATFISH", 1, 500),
        ("CRAB, BLUE", 1, 4000),
        ("CRAB, BLUE", 2, 1000),
        ("EEL", 2, 70),
    ]
    lines = [[name, 2018, 6, *labels(n), pounds, 2 * pounds] for name, n, pounds in catches]
    assert rows(workbook(Data=[header.split(","), *lines]), "landings", fleet="State") == [
        (2018, 6, "State", None, 5000, 10_000, None)
    ]
