import csv
import statistics

import pytest

from bluecrab.readers import read
from tests.readers.files import rows


@pytest.mark.parametrize(
    ("name", "kind", "count"),
    [
        ("temperature/tplm2h2020.txt", "temperature", 366),
        ("temperature/tplm2h2021.txt", "temperature", 358),
        ("temperature/tplm2_2022_07.txt", "temperature", 14),
        ("temperature/tplm2_realtime.txt", "temperature", 16),
        ("temperature/ChesapeakeBayWT.csv", "temperature", 3505),
        ("temperature/cbibs_YS_2019_07_15_00_07.csv", "temperature", 31),
        ("temperature/tplm2_realtime.txt", "wind", 1094),
        ("wind/723080TYA.CSV", "wind", 8760),
        ("survey/winter_dredge_1990_2020.csv", "survey", 31),
        ("survey/winter_dredge_ragged_tail.csv", "survey", 34),
        ("survey/survey_2021_on.csv", "survey", 5),
        ("growth/dungcrabs.csv", "table", 472),
        ("growth/sizemat_crabdata.csv", "table", 223),
        ("growth/synLFQ4.csv", "table", 1800),
        ("landings/mainstem_monthly_2002_2016.csv", "landings", 295),
        ("landings/noaa_by_state_1990_2019.csv", "landings", 60),
    ],
)
def test_real_files_give_every_row(shared_data, name, kind, count):
    assert read((shared_data / name).read_bytes(), kind).dataset.row_count == count


def test_a_daily_mean_is_the_mean_of_that_days_lines(shared_data):
    file = (shared_data / "temperature/tplm2_2022_07.txt").read_text()
    hours = [float(line.split()[14]) for line in file.splitlines() if line.startswith("2022 07 14")]
    mean = statistics.mean(value for value in hours if value != 999)
    assert rows(file, "temperature")[-1] == ("2022-07-14", pytest.approx(mean, abs=1e-4))


def test_the_kelvin_column_gives_the_celsius_columns_values(shared_data):
    file = (shared_data / "temperature/ChesapeakeBayWT.csv").read_text()
    celsius = {row["Date"]: float(row["WTMP"]) for row in csv.DictReader(file.splitlines())}
    from_kelvin = rows(file, "temperature", value_column="WTMP_K")
    assert dict(from_kelvin) == pytest.approx(celsius, abs=1e-4)
    assert from_kelvin == rows(file, "temperature")


def test_a_ragged_tail_puts_no_total_in_another_column(shared_data):
    years = rows((shared_data / "survey/winter_dredge_ragged_tail.csv").read_bytes(), "survey")
    assert years[0] == (1990, 463, 117, 159, 0.43, 104)
    assert years[30:32] == [(2020, 185, 141, 79, None, None), (2021, *[None] * 5)]
