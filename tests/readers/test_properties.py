import csv
import io
import pickle
import subprocess
import sys
from contextlib import suppress
from datetime import date
from typing import get_args

from hypothesis import given, settings
from hypothesis import strategies as st

from api_schemas.datasets import DatasetKind
from api_schemas.survey import SurveyYear
from bluecrab.errors import UnreadableFile
from tests.readers.files import reading, rows, workbook


@st.composite
def saved(draw, header, lines):
    """The table as some program might save it."""
    order = draw(st.permutations(range(len(header))))
    table = [[line[n] for n in order] for line in [header, *draw(st.permutations(lines))]]
    table = draw(st.sampled_from([[], [["Made up, 2020"], []]])) + table
    table += draw(st.sampled_from([[], [[], ["Source: none at all"]]]))
    separator, mark = draw(st.sampled_from([",.", "\t.", ";,", "\t,", "x."]))
    if separator == "x":
        return workbook(Data=table)
    text = io.StringIO()
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    csv.writer(text, delimiter=separator, lineterminator=ending).writerows(
        [f"{cell:.2f}".replace(".", mark) if isinstance(cell, float) else cell for cell in line]
        for line in table
    )
    return text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


DAYS = st.dates(date(1950, 1, 1), date(2049, 12, 31))


@given(st.dictionaries(DAYS, st.integers(-20, 350), min_size=1, max_size=20), st.data())
def test_temperatures_survive_any_way_of_saving(tenths, data):
    pattern = data.draw(st.sampled_from(["%Y-%m-%d", "%d-%b-%y", "%B %d, %Y %I:%M %p"]))
    unit, scale, zero = data.draw(
        st.sampled_from([("°C", 1, 0), ("°F", 1.8, 32), ("K", 1, 273.15)])
    )
    lines = [[f"{day:{pattern}}", value / 10 * scale + zero] for day, value in tenths.items()]
    file = data.draw(saved(["Date", f"Temp ({unit})"], lines))
    assert rows(file, "temperature") == [(str(day), tenths[day] / 10) for day in sorted(tenths)]


CRABS = st.tuples(
    st.sampled_from("MF"), st.sampled_from(["York", "St Mary's"]), st.integers(1, 250)
)


@given(st.lists(CRABS, min_size=1, max_size=20), st.data())
def test_a_table_keeps_its_id_however_it_is_saved(crabs, data):
    clean = "sex,site,width_mm\n" + "".join(f"{sex},{site},{mm}\n" for sex, site, mm in crabs)
    lines = [[sex, site, mm / 10] for sex, site, mm in crabs]
    file = data.draw(saved(["Sex", "SITE", "Width (cm)"], lines))
    assert reading(file, "table").dataset.id == reading(clean, "table").dataset.id


NAMES = (
    "date,time,year,month,day,hh,mm,YY,MM,DD,WTMP,WSPD,temp,temp F,speed kts,dir,site,qc,unit,"
    "value,variable,juveniles,females,adults,% females harvested,width cm,sex,tz,ETRN,%,"
)
CELLS = (
    '|NA|0|1|4|13|-7|99|999|2020|43843|1e299|1e999|1.234|1,234|5%|5 cm|F|EST|calm|Total|# x|"|²|٣|'
    "2020-01-13|1/2/20|13/1/2020|2020-01-13T25:00|2020-01-13 10:00+99:99|9:30|0001-01-01"
)
TABLES = st.builds(
    lambda separator, names, lines: "\n".join(map(separator.join, [names, *lines])).encode(),
    st.sampled_from(",;\t "),
    st.lists(st.sampled_from(NAMES.split(",")), max_size=6),
    st.lists(
        st.lists(st.sampled_from(CELLS.split("|")) | st.text(max_size=3), max_size=6), max_size=5
    ),
)
OPTIONS = st.dictionaries(
    st.sampled_from(["time_column", "value_column", "unit", "date_order", "timezone", "station"]),
    st.sampled_from(["1", "2", "C", "knots", "cm", "ymd", "dmy", "UTC", "US/Eastern", "../x", "²"]),
    max_size=2,
)


@settings(max_examples=100)
@given(st.binary() | TABLES, OPTIONS)
def test_any_bytes_are_read_or_refused(file, options):
    for kind in get_args(DatasetKind):
        with suppress(UnreadableFile):
            read = reading(file, kind, **options)
            assert read.dataset.row_count > 0
            assert pickle.loads(pickle.dumps(read)).dataset.id == read.dataset.id
            for row in read.dataset.rows() if kind == "survey" else ():
                SurveyYear.model_validate(row)


def test_importing_the_readers_loads_no_heavy_library():
    code = "import sys, bluecrab.readers; print({'openpyxl', 'pandas', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
