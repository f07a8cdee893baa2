from datetime import date, datetime, time

import pytest

from tests.readers.files import reading, refusal, rows, warnings, workbook

CLEAN = "date,temperature_c\n2020-01-13,5.5\n2020-01-14,10\n2020-01-15,-0.5\n"
DAYS = [("2020-01-13", 5.5), ("2020-01-14", 10.0), ("2020-01-15", -0.5)]


def spelled(header, line, values=(5.5, 10, -0.5)):
    return "\n".join([header, *map(line.format, (13, 14, 15), values)]) + "\n"


SPELLINGS = {
    "semicolons and decimal commas": spelled("Date;Temp, °C", "2020-01-{};{}", ("5,5", 10, "-0,5")),
    "quoted decimal commas": spelled("date,temp C", '2020-01-{},"{}"', ("5,500", 10, "−0,5")),
    "tabs": spelled("DATE\tWater Temperature (deg C)", "2020-01-{}\t{}"),
    "bars": spelled("| date | tempC |\n|---|---|", "| 2020-01-{} | {} |"),
    "one space": spelled("date temp", "2020-01-{} {}"),
    "one space, with times": spelled("timestamp temp (C)", "2020-01-{} 12:00 {}"),
    "aligned": spelled(
        "Sample date    Water temp (C)   Site", "{} Jan 2020    {:<14}   York River"
    ),
    "aligned, with a blank": (
        "date        salinity  temp_c  ph\n2020-01-13      12.5     5.5   7\n"
        "2020-01-14              10.0   7\n"
        "2020-01-15      11.5    -0.5\n"
        "2020-01-16      11.5           7\n"
    ),
    "fahrenheit": spelled("date,Temp °F", "2020-01-{},{}", (41.9, 50, 31.1)),
    "fahrenheit, as windows mangles it": spelled(
        "date,Temp (Â°F)", "2020-01-{},{}", (41.9, 50, 31.1)
    ),
    "fahrenheit by its values": spelled("date,temp", "2020-01-{},{}", (41.9, 50, 31.1)),
    "fahrenheit in the cells": spelled("date,temp", "2020-01-{},{} °F", (41.9, 50, 31.1)),
    "a column of units": spelled("date,value,unit", "2020-01-{},{}", ("41.9,F", "10,C", "31.1,F")),
    "a row of units": spelled("date,temp\n,°F", "2020-01-{},{}", (41.9, 50, 31.1)),
    "kelvin": spelled("date,SST [K]", "2020-01-{},{}", (278.65, 283.15, 272.65)),
    "two units that agree": spelled(
        "date,temp_f,temp_c", "2020-01-{},{}", ("41.9,5.5", "50,10", "31.1,-.5")
    ),
    "air beside water": spelled("date,Air temp (C),Water temp (C)", "2020-01-{},20,{}"),
    "extremes beside the mean": spelled("date,Max temp,Min temp,Mean temp", "2020-01-{},20,-1,{}"),
    "short extremes": spelled("date,tmax,tmin,tmean", "2020-01-{},20,-1,{}"),
    "a unit inside the name": spelled("date,TEMP_F_MEAN", "2020-01-{},{}", (41.9, 50, 31.1)),
    "a depth in the name": spelled("date,Temp at 1 m (°C)", "2020-01-{},{}"),
    "a zone after a space": spelled("date,temp_c", "2020-01-{} 14:30:00 +0000 UTC,{}"),
    "no header": spelled("", "2020-01-{},{}"),
    "a header in a comment": spelled("# made up\n# date temp", "2020-01-{} {}"),
    "titles": "Water temperature, York River\nStation,A\nLatitude,37.2\n\n" + CLEAN,
    "a title with dates": "Exported,2020-02-01\nFrom 2020-01-13 to 2020-01-15\n" + CLEAN,
    "notes": CLEAN + "\nMean,5\nNote: the date is local, temperature in °C\nChecked 2020-02-01\n",
    "empty rows and columns": spelled(",,,\n,date,,temp_c,", ",2020-01-{},,{},\n,,,,"),
    "a remark beside a row": CLEAN.replace("5.5", "5.5,logger cleaned"),
    "files joined": CLEAN + "date,temperature_c\n2020-01-14,10\n",
    "missing values": CLEAN
    + "".join(
        f"2020-01-16,{code}\n" for code in ("", "NA", "MM", "NaN", "-", -999, 999, "99.0", "#N/A")
    ),
    "a short row": CLEAN + "2020-01-16\n",
    "a logger's panel": spelled("TIMESTAMP,PTemp_C,WaterTemp_Avg", "2020-01-{},21,{}"),
    "a column of flags": spelled("DateTimeStamp,Temp,F_Temp", "1/{}/2020 0:15,{},<0>"),
    "two rows of header": spelled("Date,Air,Water\n,Temp (C),Temp (C)", "2020-01-{},21,{}"),
    "in German": spelled("Datum,Lufttemperatur,Wassertemperatur", "{}.01.2020,21,{}"),
    "one station": spelled("station,date,temp_c", "A,2020-01-{},{}"),
    "parts": spelled("Year,Month,Day,Temp", "2020,Jan,{},{}"),
    "day of the year": spelled("year,doy,temp", "2020,{},{}"),
    "date and time apart": spelled("Date,Time,Temp", "1/{}/2020,11:30 PM,{}"),
    "R's row numbers": '"date" "temp"\n"1" 2020-01-13 5.5\n"2" 2020-01-14 10\n"3" 2020-01-15 -0.5',
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.replace("_c", " (°C)").encode("cp1252"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "xlsx": workbook(
        Notes=[["Made up"], ["Saved", date(2020, 2, 1)]],
        Data=[["Title"], [], ["Date", "Time", "Temp (°C)"]]
        + [[datetime.fromisoformat(day), time(9), value] for day, value in DAYS],
    ),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_clean_files_id(name):
    assert rows(SPELLINGS[name], "temperature") == DAYS
    assert (
        reading(SPELLINGS[name], "temperature").dataset.id
        == reading(CLEAN, "temperature").dataset.id
    )


@pytest.mark.parametrize(
    "pattern",
    [
        *("%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%d-%m-%Y", "%Y/%m/%d", "%Y%m%d"),
        *("%d-%b-%y", "%d%b%Y", "%b %d, %Y", "%A, %B %dth %Y", "%Y-%b-%d", "%a %b %d %H:%M:%S %Y"),
        *("%Y-%m-%dT%H:%M:%S.%fZ", "%Y-%m-%d %H:%M-05:00", "%Y%m%d%H%M", "%Y%m%dT%H%M%SZ"),
        *("%m/%d/%y %I:%M:%S %p", "%m/%d/%Y %I %p", "%Y-%m-%d %H:%M EST", "%Y%m%d %H:%M"),
        *("%Y-%m-%dT%H", "%Y-%m-%d %H%M", "%Y.%m.%d", "%d/%m/%Y, %H:%M"),
    ],
)
def test_the_usual_spellings_of_a_date_are_read(pattern):
    lines = [f'"{datetime.fromisoformat(day).replace(hour=23):{pattern}}",{c}' for day, c in DAYS]
    assert rows("\n".join(["date,temp", *lines]), "temperature") == DAYS
    assert rows("\n".join(["date,temp", *lines]), "temperature", time_column="date") == DAYS


@pytest.mark.parametrize("number", [43843, 43843.75, 1578916800, 1578916800000])
def test_serial_and_unix_times_are_read(number):
    assert rows(f"time,temp\n{number},5.5", "temperature") == DAYS[:1]


def test_two_digit_years_reach_back_to_1950():
    assert rows("date,temp\n1/13/65,1\n1/13/05,2", "temperature") == [
        ("1965-01-13", 1),
        ("2005-01-13", 2),
    ]


AMBIGUOUS = [
    ("date,temp\n01/01/2020,4\n01/02/2020,5", 3, {"date_order": "dmy"}, ("2020-02-01", 5)),
    ("date,temp\n20-01-13,4\n20-01-14,5", 2, {"date_order": "ymd"}, ("2020-01-14", 5)),
    ("date,temp\n2020-01-13,32\n2020-01-14,41", 2, {"unit": "F"}, ("2020-01-14", 5)),
    ("date,temp_c\n2020-07-13,77\n2020-07-14,86", 2, {"unit": "F"}, ("2020-07-14", 30)),
    (
        "date,top temp,bottom temp\n2020-01-13,4,5",
        1,
        {"value_column": "Bottom Temp"},
        ("2020-01-13", 5),
    ),
    ("date,air temp\n2020-01-13,5.5", 1, {"value_column": "2"}, DAYS[0]),
    ("site,date,temp\nA,2020-01-13,4\nB,2020-01-13,5.5", 3, {"station": "b"}, DAYS[0]),
    ("site,date,temp\nA,2020-01-12,4\nB,2020-01-13,5.5", 3, {"station": "B"}, DAYS[0]),
    ("date,depth_m,temp\n2020-01-13,1,4\n2020-01-13,5,5.5", 3, {"station": "5"}, DAYS[0]),
    ("id,date,temp\nA,2020-01-13,4\nB,2020-01-13,5.5", 3, {"station": "B"}, DAYS[0]),
    ("tank,date,temp\nA,2020-01-13,4\nB,2020-01-13,5.5", 3, {"station": "B"}, DAYS[0]),
    ("A\ndate,temp\n2020-01-13,4\nB\ndate,temp\n2020-01-13,5.5", 6, {"station": "B"}, DAYS[0]),
    ("set,hauled,temp\n2020-01-12,2020-01-13,5.5", 1, {"time_column": "hauled"}, DAYS[0]),
]


@pytest.mark.parametrize(("file", "line", "option", "last"), AMBIGUOUS)
def test_a_refusal_names_the_line_and_the_option_that_settles_it(file, line, option, last):
    message = refusal(file, "temperature")
    assert f"line {line}" in message
    assert next(iter(option)) in message
    assert rows(file, "temperature", **option)[-1] == last


@pytest.mark.parametrize("order", ["dmy", "DMY", "day-first", "dayfirst", "DD/MM/YYYY", "day"])
def test_date_order_has_many_spellings(order):
    assert rows("date,temp\n01/02/2020,5", "temperature", date_order=order) == [("2020-02-01", 5)]


@pytest.mark.parametrize("unit", ["F", "f", "°F", "degF", "deg_F", "Fahrenheit"])
def test_unit_has_many_spellings(unit):
    assert rows("date,temp\n2020-01-13,41.9", "temperature", unit=unit) == DAYS[:1]


@pytest.mark.parametrize(
    "option",
    ["unit", "date_order", "timezone", "value_column", "time_column", "station", "decimal_mark"],
)
def test_a_wrong_option_is_named(option):
    assert f'{option} is "knots"' in refusal(CLEAN, "temperature", **{option: "knots"})


def test_a_year_that_is_named_alone_does_not_hide_the_date():
    assert rows("a,date,temp\n6,2020-01-13,5.5", "temperature", columns="a=year") == DAYS[:1]


@pytest.mark.parametrize("name", ["Year", "Month", "Day"])
def test_time_column_may_name_any_part_of_a_date(name):
    file = "Year,Month,Day,Temp\n2020,2,13,5"
    assert rows(file, "temperature", time_column=name) == [("2020-02-13", 5)]


def test_a_header_may_state_the_date_order():
    assert rows("Date (dd/mm/yy),temp\n01/02/20,5", "temperature") == [("2020-02-01", 5)]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("date,temp\n13/01/2020,4\n01/14/2020,5", "line 3 cannot be day first"),
        ("date,temp\n2020-01-13,5,5\n2020-01-14,6,5", "Line 2 has 3 cells"),
        ('date,temp,note\n2020-01-13,5,"cold\n2020-01-14,6,\n', "quotation mark"),
        ("date,temp\n2020-01-13,5\n2020-01-14,6\n2020-01-15,50\n2020-01-16,51", "unit"),
        ("date,temp\n2020-01-13,MM\n2020-01-14,999", "No row has a temperature"),
        ("date,salinity\n2020-01-13,15", '"salinity"'),
        ("date,temp\nJan 13,5", 'line 2, "Jan 13"'),
        ("date,temp\n", "no rows"),
        ("", "empty"),
    ],
)
def test_what_cannot_be_read_is_refused_for_its_cause(file, words):
    assert words in refusal(file, "temperature")


def test_a_repeated_row_does_not_tilt_the_mean():
    file = "time,temp_c\n" + "2020-01-13 01:00,4\n" * 3 + "2020-01-13 02:00,7\n"
    assert rows(file, "temperature") == DAYS[:1]


def test_days_follow_the_files_clock_unless_a_zone_is_given():
    file = "time,temp_c\n2020-07-14T03:30Z,20\n2020-07-14T04:30Z,22\n"
    assert rows(file, "temperature") == [("2020-07-14", 21)]
    local = rows(file, "temperature", timezone="America/New_York")
    assert local == [("2020-07-13", 20), ("2020-07-14", 22)]
    assert rows(CLEAN, "temperature", timezone="America/New_York") == DAYS


def test_the_reply_accounts_for_columns_units_and_rows():
    file = (
        "Made up\n"
        "Day,Temp °F\n"
        "2020-01-13,41\n"
        "2020-02-30,41\n"
        "2020-01-14,warm\n"
        "2020-01-15,\n"
        "2020-01-16,200\n"
        "2020-01-13,41"
    )
    how = reading(file, "temperature").how
    assert [(c.name, c.source, c.unit) for c in how.columns] == [
        ("date", "Day", None),
        ("temperature_c", "Temp °F", "°F"),
    ]
    assert {dropped.reason: dropped.lines for dropped in how.dropped} == {
        "above the table": [1],
        "no date, or one that does not exist": [4],
        "not a number": [5],
        "no temperature": [6],
        "not within -5 to 45 °C": [7],
        "a repeat of an earlier row": [8],
    }
    assert reading(CLEAN, "temperature").warnings == []


@pytest.mark.parametrize(
    ("values", "words"), [((27, 0, 27), "from the day before"), ((38, 39, 37), "over 35 °C")]
)
def test_unlikely_days_are_named(values, words):
    assert words in warnings(spelled("date,temp_c", "2020-01-{},{}", values), "temperature")


@pytest.mark.parametrize(("depths", "is_mixed"), [((0.5, 10, 20), True), ((1.1, 1.4, 1.9), False)])
def test_a_lowered_probe_is_told_from_the_tide(depths, is_mixed):
    file = spelled("time,depth (m),temp_c", "2020-01-13 10:{},{},9", depths)
    assert ("one depth" in warnings(file, "temperature")) == is_mixed


@pytest.mark.parametrize("header", ["Time (sec)", "t", "seconds since 1970"])
def test_unix_time_needs_no_option(header):
    file = f"{header},T (deg C)\n1578916800,5\n1578920400,6\n"
    assert rows(file, "temperature") == DAYS[:1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_short_file_keeps_its_one_odd_letter(encoding):
    assert rows('date,temp C\n2020-01-15,"−0,5"'.encode(encoding), "temperature") == DAYS[2:]
